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
    let mut turns = vec![0i32; grid.pixels()];
    for (shift_deg, polygon) in polygons {
        for edge in rings(polygon).flat_map(LineString::lines) {
            let [from, to] = [edge.start, edge.end].map(|end| {
                [
                    (end.x - shift_deg - grid.west_deg) / grid.lon_step_deg - 0.5,
                    (grid.north_deg - end.y) / grid.lat_step_deg - 0.5,
                ]
            });
            for row in from[1].min(to[1]).ceil() as usize
                ..grid.rows.min(from[1].max(to[1]).ceil() as usize)
            {
                let column = (from[0]
                    + (to[0] - from[0]) * (row as f64 - from[1]) / (to[1] - from[1]))
                    .ceil() as usize;
                if column < grid.columns {
                    turns[row * grid.columns + column] += if to[1] > from[1] { 1 } else { -1 };
                }
            }
        }
    }
    let winding = |sum: &mut i32, turn: &i32| {
        *sum += turn;
        Some(*sum != 0)
    };
    turns.chunks(grid.columns).flat_map(|row| row.iter().scan(0, winding)).collect()
}
