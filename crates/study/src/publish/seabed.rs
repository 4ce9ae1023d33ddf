//! Land and depth contours, to draw.

use offing_core::{Bounds, Field, LonLat, Rings};
use offing_geodata::{Features, Ground, zero_contour};

/// About 5 MB of the GeoPackage.
const MOST_LAND_VERTICES: usize = 300_000;
/// Finer contours would only show the grid's noise.
const MOST_CONTOUR_PIXELS: usize = 200_000;
/// A shorter line rings a few pixels, and would be a speck.
const LEAST_CONTOUR_VERTICES: usize = 14;

pub(super) struct Contour {
    pub(super) depth_m: f64,
    pub(super) lines: Vec<Vec<LonLat>>,
}

/// The polygons of `[shore]` where they are seen to be land and no sea, or else the depth grid's land.
pub(super) fn land(
    shore: Option<&Features>,
    depth_m: Option<&Field>,
    zones: &[LonLat],
    bounds: Bounds,
) -> Vec<Rings> {
    let of_shore = shore.filter(|shore| is_land(shore, depth_m, zones));
    let of_shore = of_shore.map(|shore| shore.ground_within(bounds).polygons);
    let of_grid = |depth_m: &Field| {
        // A depth of exactly 0 is land.
        let values = depth_m.values.iter().map(|depth_m| f32::MIN_POSITIVE - depth_m).collect();
        Ground::above_zero(&Field { values, ..*depth_m }, MOST_LAND_VERTICES).polygons
    };
    of_shore.filter(|own| !own.is_empty()).or_else(|| depth_m.map(of_grid)).unwrap_or_default()
}

pub(super) fn contours(depth_m: &Field, levels_m: &[f64]) -> Vec<Contour> {
    let grid = depth_m.grid.coarsened(MOST_CONTOUR_PIXELS);
    let at = |pixel| depth_m.at(grid.centre(pixel % grid.columns, pixel / grid.columns));
    let depths_m: Vec<f32> =
        (0..grid.pixels()).map(|pixel| at(pixel).unwrap_or(f32::NAN)).collect();
    let contour = |&level_m: &f64| {
        let values = depths_m.iter().map(|depth_m| depth_m - level_m as f32).collect();
        let mut lines = zero_contour(&Field { grid, values });
        lines.retain(|line| line.len() >= LEAST_CONTOUR_VERTICES || line.first() != line.last());
        (!lines.is_empty()).then_some(Contour { depth_m: level_m, lines })
    };
    levels_m.iter().filter_map(contour).collect()
}

/// Whether the depth grid, or where it says nothing the zones, show a shore's polygons to be land.
fn is_land(shore: &Features, depth_m: Option<&Field>, zones: &[LonLat]) -> bool {
    let (mut dry, mut wet) = (0, 0);
    if let Some(depth_m) = depth_m {
        let inside = depth_m.values.iter().zip(shore.covered(&depth_m.grid)).filter(|own| own.1);
        for (depth_m, _) in inside {
            dry += usize::from(*depth_m <= 0.0);
            wet += usize::from(*depth_m > 0.0);
        }
    }
    let wet_zones = zones.iter().filter(|zone| shore.encloses(**zone)).count();
    // Many grids have no values on land.
    let has_no_sea = depth_m.is_some() && wet == 0;
    dry > wet || has_no_sea || 2 * wet_zones < zones.len()
}
