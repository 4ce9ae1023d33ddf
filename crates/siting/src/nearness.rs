//! Distances from every pixel of a block, without measuring from each.

use offing_core::PixelGrid;
use offing_geodata::Features;
use rayon::prelude::*;

/// In pixels. A power of two, so that it can be halved to one.
const TILE: usize = 64;

/// How closely distances are wanted.
#[derive(Clone, Copy)]
pub(crate) struct Accuracy {
    pub(crate) within_km: f64,
    /// Those beyond this need only be known to be so.
    pub(crate) up_to_km: f64,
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

/// The same, measured the more closely the more the distance bends, as it does beside a feature.
pub(crate) fn close_distances_km(
    features: &Features,
    grid: &PixelGrid,
    accuracy: Accuracy,
) -> Vec<f32> {
    let [wide_km, high_km] = grid.widest_pixel_km();
    let mut distances_km = vec![0.0; grid.pixels()];
    distances_km.par_chunks_mut(grid.columns * TILE).enumerate().for_each(|(band, lines)| {
        for left in (0..grid.columns).step_by(TILE) {
            let mut tile = Tile {
                features,
                grid: grid.block([left, band * TILE], [TILE; 2]),
                accuracy,
                diagonal_km: wide_km.hypot(high_km),
                measured_km: vec![f32::NAN; (TILE + 1).pow(2)],
            };
            let mut set =
                |[column, row]: [usize; 2], km| lines[row * grid.columns + left + column] = km;
            tile.fill([0, 0], TILE, &mut set);
        }
    });
    distances_km
}

struct Tile<'a> {
    features: &'a Features,
    grid: PixelGrid,
    accuracy: Accuracy,
    /// Of a pixel.
    diagonal_km: f64,
    /// With one more column and row; NaN until measured.
    measured_km: Vec<f32>,
}

impl Tile<'_> {
    /// Interpolates a square if its middle and those of its sides bear that out, and else takes each quarter in turn.
    fn fill(
        &mut self,
        [left, top]: [usize; 2],
        side: usize,
        set: &mut impl FnMut([usize; 2], f32),
    ) {
        /// A feature might hide from the checks in a square that is more than so many errors across.
        const WIDEST: f64 = 40.0;
        if left >= self.grid.columns || top >= self.grid.rows {
            return;
        }
        if side == 1 {
            return set([left, top], self.measure([left, top]));
        }
        let [a, b, c, d] = [[0, 0], [side, 0], [0, side], [side, side]]
            .map(|[x, y]| self.measure([left + x, top + y]));
        let between = |x: usize, y: usize| {
            let [east, south] = [x, y].map(|own| own as f32 / side as f32);
            (a + (b - a) * east) * (1.0 - south) + (c + (d - c) * east) * south
        };
        let (half, across_km, Accuracy { within_km, up_to_km }) =
            (side / 2, self.diagonal_km * side as f64, self.accuracy);
        let is_beyond = f64::from(a.min(b).min(c).min(d)) - across_km / 2.0 > up_to_km;
        let mut bears_out = |[x, y]: [usize; 2]| {
            f64::from(self.measure([left + x, top + y]) - between(x, y)).abs() < within_km
        };
        if is_beyond
            || across_km < 3.0 * within_km
            || (across_km < WIDEST * within_km
                && [[half, half], [half, 0], [0, half], [side, half], [half, side]]
                    .into_iter()
                    .all(&mut bears_out))
        {
            for y in 0..side.min(self.grid.rows - top) {
                (0..side.min(self.grid.columns - left))
                    .for_each(|x| set([left + x, top + y], between(x, y)));
            }
            return;
        }
        for [x, y] in [[0, 0], [half, 0], [0, half], [half, half]] {
            self.fill([left + x, top + y], half, set);
        }
    }

    fn measure(&mut self, [column, row]: [usize; 2]) -> f32 {
        let km = &mut self.measured_km[row * (TILE + 1) + column];
        if km.is_nan() {
            *km = self.features.distance_km(self.grid.centre(column, row).on_earth()) as f32;
        }
        *km
    }
}

#[cfg(test)]
mod tests {
    use offing_core::LonLat;
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(offing_testkit::seeded(10))]

        #[test]
        fn close_distances_are_those_measured_from_each_pixel(
            edges in prop::collection::vec([0.0..0.5, 50.0..50.3, -0.05..0.05, -0.05..0.05], 1..12),
        ) {
            let edge = |&[lon, lat, east, north]: &[f64; 4]| [LonLat { lon, lat }, LonLat { lon: lon + east, lat: lat + north }];
            let features = Features::of_edges(edges.iter().map(edge).collect()).unwrap();
            let grid = PixelGrid { west_deg: 0.0, north_deg: 50.3, lon_step_deg: 0.003, lat_step_deg: 0.002, columns: 150, rows: 131 };
            let all_km = close_distances_km(&features, &grid, Accuracy { within_km: 0.1, up_to_km: 10.0 });
            for (pixel, km) in all_km.into_iter().enumerate() {
                let true_km = features.distance_km(grid.centre(pixel % 150, pixel / 150));
                prop_assert!((f64::from(km).min(10.0) - true_km.min(10.0)).abs() < 0.3, "{km} for {true_km}");
            }
        }
    }
}
