//! Land and depth contours, to draw.

use offing_core::{Bounds, Field, KM_PER_DEG, LonLat, Rings};
use offing_geodata::{Features, Ground, zero_contour};

/// About 5 MB of the GeoPackage.
const MOST_LAND_VERTICES: usize = 300_000;
const LARGEST_SMOOTH_PIXEL_KM: f64 = 1.5;
/// Finer contours would only show the grid's noise.
const MOST_CONTOUR_PIXELS: usize = 200_000;
/// A shorter line rings a few pixels, and would be a speck.
const LEAST_CONTOUR_VERTICES: usize = 14;

pub(super) struct Contour {
    pub(super) depth_m: f64,
    pub(super) lines: Vec<Vec<LonLat>>,
}

/// What is filled as land.
pub(super) struct Land {
    pub(super) polygons: Vec<Rings>,
    /// Whether it takes in gaps of the depth grid, which may be sea that was never sounded.
    pub(super) has_gaps: bool,
}

/// The polygons of `[shore]`, if they are seen to be land and no sea.
pub(super) fn land_of_shore(
    shore: &Features,
    depth_m: Option<&Field>,
    zones: &[LonLat],
    bounds: Bounds,
) -> Option<Land> {
    let polygons = is_land(shore, depth_m, zones).then(|| shore.ground_within(bounds).polygons);
    polygons.filter(|own| !own.is_empty()).map(|polygons| Land { polygons, has_gaps: false })
}

/// `reach` is the box of the grid's files, beyond which a gap says nothing.
pub(super) fn land_of_depths(depth_m: &Field, reach: Bounds) -> Land {
    let mut values = dryness(depth_m);
    let gaps = dry_gaps(depth_m, reach);
    gaps.iter().for_each(|pixel| values[*pixel] = 1.0);
    let polygons = Ground::above_zero(&Field { values, ..*depth_m }, MOST_LAND_VERTICES).polygons;
    Land { polygons, has_gaps: !gaps.is_empty() }
}

pub(super) fn shore(depth_m: &Field) -> Vec<Vec<LonLat>> {
    zero_contour(&Field { values: dryness(depth_m), ..*depth_m })
}

/// Above 0 on land. Between large pixels a high coast would draw the line far out, over sea that the
/// figures count. So there it runs midway.
fn dryness(depth_m: &Field) -> Vec<f32> {
    let is_coarse = depth_m.grid.lat_step_deg * KM_PER_DEG > LARGEST_SMOOTH_PIXEL_KM;
    // A depth of exactly 0 is land.
    let heights_m = depth_m.values.iter().map(|own| f32::MIN_POSITIVE - own);
    heights_m.map(|own| if is_coarse { own.signum() } else { own }).collect()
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

/// Many grids have no values on land. These are the pixels of the gaps that the sea shoals towards.
fn dry_gaps(depth_m: &Field, [west, south, east, north]: Bounds) -> Vec<usize> {
    const SHOAL_M: f32 = 8.0;
    let (depths_m, columns) = (&depth_m.values, depth_m.grid.columns);
    let is_beyond = |pixel: usize| {
        let LonLat { lon, lat } = depth_m.grid.centre(pixel % columns, pixel / columns);
        (lon - west).rem_euclid(360.0) > east - west || !(south..=north).contains(&lat)
    };
    let is_done = |pixel: usize| !depths_m[pixel].is_nan() || is_beyond(pixel);
    let (mut is_seen, mut dry): (Vec<bool>, _) =
        ((0..depths_m.len()).map(is_done).collect(), Vec::new());
    for start in 0..depths_m.len() {
        if std::mem::replace(&mut is_seen[start], true) {
            continue;
        }
        let (mut gap, mut next, mut shoal, mut deep) = (vec![start], 0, 0, 0);
        while let Some(&pixel) = gap.get(next) {
            next += 1;
            let west = (pixel % columns > 0).then(|| pixel - 1);
            let east = (pixel % columns + 1 < columns).then_some(pixel + 1);
            let south = Some(pixel + columns).filter(|own| *own < depths_m.len());
            for beside in [west, east, pixel.checked_sub(columns), south].into_iter().flatten() {
                match depths_m[beside] {
                    SHOAL_M.. => deep += 1,
                    f32::MIN_POSITIVE.. => shoal += 1,
                    _ if !std::mem::replace(&mut is_seen[beside], true) => gap.push(beside),
                    _ => {}
                }
            }
        }
        if shoal > 2 * deep {
            dry.extend(gap);
        }
    }
    dry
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
