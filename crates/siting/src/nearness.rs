//! Distances from every pixel of a block, without measuring from each.

use offing_core::PixelGrid;
use offing_geodata::Features;
use rayon::prelude::*;

const USUAL_STEP_KM: f64 = 2.0;
const TILE: [usize; 2] = [64; 2];

/// Each pixel's distance, measured about every 2 km and interpolated between.
pub(crate) fn distances_km(features: &Features, grid: &PixelGrid) -> Vec<f32> {
    interpolated_km(features, grid, leap(grid, USUAL_STEP_KM))
}

/// The same at another step. A tile that lies wholly beyond `reach_km` has its middle's distance.
pub(crate) fn distances_every_km(
    features: &Features,
    grid: &PixelGrid,
    step_km: f64,
    reach_km: f64,
) -> Vec<f32> {
    let (leap, [wide_km, high_km]) = (leap(grid, step_km), grid.widest_pixel_km());
    let radius_km = (wide_km * TILE[0] as f64).hypot(high_km * TILE[1] as f64) / 2.0;
    let mut distances_km = vec![0.0; grid.pixels()];
    distances_km.par_chunks_mut(grid.columns * TILE[1]).enumerate().for_each(|(band, lines)| {
        for left in (0..grid.columns).step_by(TILE[0]) {
            let tile = grid.block([left, band * TILE[1]], TILE);
            let own = match features
                .distance_km(tile.centre(tile.columns / 2, tile.rows / 2).on_earth())
            {
                km if km - radius_km > reach_km => vec![km as f32; tile.pixels()],
                _ => interpolated_km(features, &tile, leap),
            };
            for (line, own) in lines.chunks_mut(grid.columns).zip(own.chunks(tile.columns)) {
                line[left..][..own.len()].copy_from_slice(own);
            }
        }
    });
    distances_km
}

fn leap(grid: &PixelGrid, step_km: f64) -> usize {
    ((step_km / grid.widest_pixel_km()[1]) as usize).max(1)
}

/// Measured at every `leap`th pixel each way.
fn interpolated_km(features: &Features, grid: &PixelGrid, leap: usize) -> Vec<f32> {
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
