//! The exclusions, in a size that can be drawn and sent.

use offing_core::{Geometry, Headway, LonLat, Notices, Result, wrap_lon_deg};
use offing_geodata::{Sketch, SketchLimits};
use offing_report::{Role, VectorLayer};

use super::tables::context::{self, Drawn};
use crate::config::Config;
use crate::inputs::{Excluded, Layers};
use crate::survey::Surroundings;

/// For all the layers together: about 10 MB of the GeoPackage for their outlines, and as much for
/// their areas.
const MOST_VERTICES: usize = 500_000;
/// More would hide the map.
const MOST_RINGS: usize = 2000;

/// The layers' own outlines, and the areas that they rule out with their buffers. A point has no
/// outline, so its buffer's stands in.
pub(super) fn exclusions(
    config: &Config,
    layers: &Layers,
    surroundings: &Surroundings,
    headway: Headway,
    notices: &mut Notices,
) -> Result<[VectorLayer; 2]> {
    let limits = SketchLimits::new(MOST_VERTICES / layers.exclusions.len().max(2), MOST_RINGS);
    let (view, each) = (surroundings.view, headway.each_of(layers.exclusions.len()));
    let (mut outlined, mut outlines) = (Vec::new(), Vec::new());
    let (mut filled, mut areas) = (Vec::new(), Vec::new());
    for (entry, layer) in config.exclusions.iter().zip(&layers.exclusions) {
        let Sketch { mut lines, points, pixel_km, ground, .. } = match layer {
            Excluded::Vector(layer) => {
                layer.sketch(surroundings.beyond_view(), view, limits, each)?
            }
            Excluded::Raster(raster) => {
                let [min, max] = entry.range.unwrap_or_default().map(|end| end as f32);
                let is_excluded = |value| (min..=max).contains(&value);
                Sketch::of_raster(raster, is_excluded, entry.buffer_km, view, limits)?
            }
        };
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
            outlined.push(Drawn { entry, pixel_km });
            outlines.push(lines);
        }
        if !ground.polygons.is_empty() {
            filled.push(Drawn { entry, pixel_km: ground.pixel_km });
            areas.push(ground.polygons);
        }
    }
    let layer = |name, rows, geometry| VectorLayer {
        role: Role::Exclusions,
        table: context::exclusions(name, rows),
        geometry,
    };
    Ok([
        layer("exclusion_outlines", &outlined, Geometry::Lines(outlines)),
        layer("exclusion_areas", &filled, Geometry::Areas(areas)),
    ])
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
