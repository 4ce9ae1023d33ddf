//! Distances from every pixel of a block, without measuring from each.

use offing_core::PixelGrid;
use offing_geodata::Features;
use rayon::prelude::*;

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
