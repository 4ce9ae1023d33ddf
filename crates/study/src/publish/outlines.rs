//! The exclusions' outlines, in a size that can be drawn and sent.

use offing_core::{Geometry, Headway, LonLat, Notices, Result, wrap_lon_deg};
use offing_geodata::{Sketch, SketchLimits};
use offing_report::{Role, VectorLayer};

use super::tables::context::{self, Outlined};
use super::tables::label;
use crate::config::Config;
use crate::inputs::{Excluded, Layers};
use crate::survey::Surroundings;

/// For all the layers together: about 10 MB of the GeoPackage.
const MOST_VERTICES: usize = 500_000;
/// More would hide the map.
const MOST_RINGS: usize = 2000;

/// A layer's own outlines leave out its buffer, which `map/eligible.tif` shows. A point has no
/// outline, so its buffer's stands in.
pub(super) fn outlines(
    config: &Config,
    layers: &Layers,
    surroundings: &Surroundings,
    headway: Headway,
    notices: &mut Notices,
) -> Result<Option<VectorLayer>> {
    let vectors: Vec<_> = (config.exclusions.iter().zip(&layers.exclusions))
        .filter_map(|(entry, layer)| match layer {
            Excluded::Vector(layer) => Some((entry, layer)),
            Excluded::Raster(_) => None,
        })
        .collect();
    let limits = SketchLimits::new(MOST_VERTICES / vectors.len().max(2), MOST_RINGS);
    let (mut rows, mut shapes) = (Vec::new(), Vec::new());
    for (entry, layer) in &vectors {
        let Sketch { mut lines, points, pixel_km, .. } = layer.sketch(
            surroundings.beyond_view(),
            surroundings.view,
            limits,
            headway.each_of(vectors.len()),
        )?;
        lines.extend(points.into_iter().map(|point| ring(point, entry.buffer_km.max(0.05))));
        if let Some(pixel_km) = pixel_km {
            notices.note(format!(
                "The exclusion \"{}\" has too many features to draw, so exclusion_outlines shows the \
                 ground that it rules out, on pixels of {pixel_km:.2} km. Every figure comes from the \
                 features themselves.",
                entry.name
            ));
        }
        if !lines.is_empty() {
            rows.push(Outlined { entry, pixel_km });
            shapes.push(lines);
        }
    }
    let mut table = context::exclusions(&rows);
    label(&mut table, config.synthetic);
    let geometry = Geometry::Lines(shapes);
    Ok((!rows.is_empty()).then_some(VectorLayer { role: Role::Exclusions, table, geometry }))
}

fn ring(centre: LonLat, radius_km: f64) -> Vec<LonLat> {
    let corner = |step: u8| {
        let (east, north) = (f64::from(step % 36) * 10.0).to_radians().sin_cos();
        let own = centre.moved_m([east, north].map(|share| share * radius_km * 1000.0));
        // Not cut at 180 degrees, where it would cross the whole map.
        LonLat { lon: centre.lon + wrap_lon_deg(own.lon - centre.lon), ..own }
    };
    (0..=36).map(corner).collect()
}
