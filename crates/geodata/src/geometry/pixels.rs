//! Shapes against the pixels of a grid.

use geo::{LineString, Polygon};
use offing_core::PixelGrid;

use super::ellipsoid::area_km2;
use super::lines::rect;
use super::planar::rings;

/// The area on the ellipsoid of each pixel in a row.
pub fn pixel_area_km2(grid: &PixelGrid, row: usize) -> f64 {
    let [south, north] =
        [row + 1, row].map(|edge| grid.place(0.0, edge as f64).lat.clamp(-90.0, 90.0));
    area_km2([&rect([0.0, south, grid.lon_step_deg, north]).to_polygon()])
}

/// Whether each pixel's centre lies in any of some polygons, whose holes run against their shells.
/// Each comes with the degrees by which it lies east of the grid.
pub(crate) fn covered<'a>(
    polygons: impl Iterator<Item = (f64, &'a Polygon)>,
    grid: &PixelGrid,
) -> Vec<bool> {
    let mut inside = vec![false; grid.pixels()];
    polygons.for_each(|(shift_deg, polygon)| fill(polygon, shift_deg, grid, &mut inside));
    inside
}

/// Adds one such polygon. Taken on its own, a twisted one cannot cancel another that it overlaps.
pub(crate) fn fill(polygon: &Polygon, shift_deg: f64, grid: &PixelGrid, inside: &mut [bool]) {
    // The row, the first pixel east of the edge, and which way the edge runs.
    let mut crossings: Vec<(usize, usize, i32)> = Vec::new();
    for edge in rings(polygon).flat_map(LineString::lines) {
        let [from, to] = [edge.start, edge.end].map(|end| {
            [
                (end.x - shift_deg - grid.west_deg) / grid.lon_step_deg - 0.5,
                (grid.north_deg - end.y) / grid.lat_step_deg - 0.5,
            ]
        });
        // Two polygons that share the edge then round it alike.
        let (top, bottom, turn) = if to[1] > from[1] { (from, to, 1) } else { (to, from, -1) };
        for row in top[1].ceil() as usize..grid.rows.min(bottom[1].ceil() as usize) {
            let x = top[0] + (bottom[0] - top[0]) * (row as f64 - top[1]) / (bottom[1] - top[1]);
            crossings.push((row, grid.columns.min(x.ceil() as usize), turn));
        }
    }
    crossings.sort_unstable();
    // The turns of each row sum to 0.
    let mut winding = 0;
    for &[(row, first, turn), (_, end, _)] in crossings.array_windows() {
        winding += turn;
        if winding != 0 {
            inside[row * grid.columns..][first..end].fill(true);
        }
    }
}
