//! Distances from every pixel of a block, without measuring from each.

use offing_core::PixelGrid;
use offing_geodata::Features;
use rayon::prelude::*;

/// Whether each pixel's centre is within a distance of the features' lines, points and outlines.
///
/// A distance changes no faster than the place moves, so most squares are settled from their middle.
pub(crate) fn within(features: &Features, limit_km: f64, grid: &PixelGrid) -> Vec<bool> {
    const BAND: usize = 64;
    let mut near = vec![false; grid.pixels()];
    let pixel_km = grid.widest_pixel_km();
    near.par_chunks_mut(BAND * grid.columns).enumerate().for_each(|(band, near)| {
        let mut squares: Vec<([usize; 2], usize)> =
            (0..grid.columns).step_by(BAND).map(|column| ([column, 0], BAND)).collect();
        let rows = near.len() / grid.columns;
        while let Some(([column, row], side)) = squares.pop() {
            if column >= grid.columns || row >= rows {
                continue;
            }
            let size = [side.min(grid.columns - column), side.min(rows - row)];
            let middle = grid.place(
                column as f64 + size[0] as f64 / 2.0,
                (band * BAND + row) as f64 + size[1] as f64 / 2.0,
            );
            let reach_km = (pixel_km[0] * (size[0] - 1) as f64)
                .hypot(pixel_km[1] * (size[1] - 1) as f64)
                / 2.0;
            let distance_km = features.distance_km(middle);
            if distance_km + reach_km < limit_km {
                (row..row + size[1])
                    .for_each(|row| near[row * grid.columns + column..][..size[0]].fill(true));
            } else if distance_km - reach_km < limit_km {
                let half = side / 2;
                squares.extend(
                    [[0, 0], [half, 0], [0, half], [half, half]]
                        .map(|[right, down]| ([column + right, row + down], half)),
                );
            }
        }
    });
    near
}

/// Each pixel's distance, measured about every 2 km and interpolated between.
pub(crate) fn distances_km(features: &Features, grid: &PixelGrid) -> Vec<f32> {
    let leap = ((2.0 / grid.widest_pixel_km()[1]) as usize).max(1);
    let [columns, rows] = [grid.columns, grid.rows].map(|count| (count - 1) / leap + 2);
    let measure = |node: usize| {
        features.distance_km(grid.centre(node % columns * leap, node / columns * leap).on_earth())
            as f32
    };
    let nodes: Vec<f32> = (0..columns * rows).into_par_iter().map(measure).collect();
    let mut distances_km = Vec::with_capacity(grid.pixels());
    for row in 0..grid.rows {
        let (above, down) = (&nodes[row / leap * columns..], (row % leap) as f32 / leap as f32);
        let line: Vec<f32> = (0..columns)
            .map(|node| above[node] + (above[columns + node] - above[node]) * down)
            .collect();
        let between = line.windows(2).flat_map(|pair| {
            (0..leap).map(|step| pair[0] + (pair[1] - pair[0]) * step as f32 / leap as f32)
        });
        distances_km.extend(between.take(grid.columns));
    }
    distances_km
}
