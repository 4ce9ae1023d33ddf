use offing_core::{Field, Headway, PixelGrid, Result};
use proptest::prelude::*;
use rand::{Rng, SeedableRng};

use super::Wanted;
use super::merits::Sea;
use super::search::search;
use super::stencil::{BEARINGS, TILE};
use crate::Rectangle;
use crate::rectangle::Spans;

/// A field of which one pixel is eligible at its centre alone.
struct Patchy(Field);

impl Patchy {
    fn is_spoilt(&self, column: usize, row: usize) -> bool {
        (column, row) == (self.0.grid.columns / 2, self.0.grid.rows / 3)
    }

    fn each<T>(&self, part: PixelGrid, of: impl Fn(usize, usize) -> T) -> Vec<T> {
        let [left, top] = self.0.grid.locate(part.centre(0, 0)).map(|at| at as usize);
        (0..part.pixels()).map(|at| of(left + at % part.columns, top + at / part.columns)).collect()
    }

    /// With each pixel tested on its own.
    fn mean_under(&self, [column, row]: [usize; 2], spans: &[Spans; 2]) -> Option<f64> {
        let Field { grid, values } = &self.0;
        let value = |(east, south): (isize, isize)| {
            let x = column.checked_add_signed(east).filter(|x| *x < grid.columns)?;
            let y = row.checked_add_signed(south).filter(|y| *y < grid.rows)?;
            let value = values[y * grid.columns + x];
            (!value.is_nan() && !self.is_spoilt(x, y)).then_some(f64::from(value))
        };
        let [held, touched] = spans.each_ref().map(|spans| {
            let pixels = spans.iter().flat_map(|(row, own)| own.clone().map(|east| (east, *row)));
            pixels.map(value).collect::<Option<Vec<f64>>>()
        });
        touched.and(held).map(|values| values.iter().sum::<f64>() / values.len() as f64)
    }

    /// Every centre and bearing at which a rectangle fits, the best first.
    fn brute_force(&self, size_km: [f64; 2]) -> Vec<(f64, Rectangle)> {
        let (grid, mut all) = (self.0.grid, Vec::new());
        for (row, step) in (0..grid.rows).flat_map(|row| (0..BEARINGS).map(move |at| (row, at))) {
            let at = |column| Rectangle {
                centre: grid.centre(column, row).on_earth(),
                bearing_deg: step as f64 * 7.5,
                size_km,
            };
            let spans = at(0).footprints(grid.pixel_km(row / TILE * TILE + TILE / 2));
            let fit = |column| Some((self.mean_under([column, row], &spans)?, at(column)));
            all.extend((0..grid.columns).filter_map(fit));
        }
        all.sort_by(|a, b| b.0.total_cmp(&a.0));
        all
    }
}

impl Sea for Patchy {
    fn merits(&self, part: PixelGrid) -> Result<Vec<f32>> {
        Ok(self.each(part, |column, row| self.0.values[row * self.0.grid.columns + column]))
    }

    fn is_clear(&self, part: PixelGrid) -> Result<Vec<bool>> {
        Ok(self.each(part, |column, row| !self.is_spoilt(column, row)))
    }
}

proptest! {
    #![proptest_config(offing_testkit::seeded(12))]

    #[test]
    fn each_zone_is_the_best_that_brute_force_finds(
        seed: u64,
        north_deg in prop_oneof![Just(0.2), -60.0..70.0],
        (columns, rows) in prop_oneof![Just((70, 40)), Just((270, 14))],
        size_km in prop_oneof![Just([9.0, 4.0]), Just([14.0, 2.5]), Just([3.0, 5.0])],
        min_separation_km in prop_oneof![Just(0.0), 0.0..9.0],
        noise in prop_oneof![Just(0.0f32), Just(0.01), Just(1.0)],
        gaps in prop_oneof![Just(0.0), Just(0.01)],
    ) {
        let (lon_step_deg, lat_step_deg) = (0.01, 0.01);
        let grid = PixelGrid { west_deg: 179.7, north_deg, lon_step_deg, lat_step_deg, columns, rows };
        let mut random = rand_pcg::Pcg64Mcg::seed_from_u64(seed);
        let merit = |pixel: usize| {
            let [x, y] = [pixel % columns, pixel / columns].map(|at| at as f32);
            let smooth = (x / 41.0).sin() + (y / 9.0 + x / 30.0).cos() / 4.0 - 5.0;
            if random.random_bool(gaps) { f32::NAN } else { smooth + noise * random.random::<f32>() }
        };
        let sea = Patchy(Field { grid, values: (0..grid.pixels()).map(merit).collect() });
        let wanted = Wanted { count: 6, size_km, min_separation_km };
        let found = search(grid, &wanted, &sea, Headway::UNSEEN).unwrap();

        let mut left = sea.brute_force(size_km);
        for zone in &found {
            let is_it = |own: &Rectangle| {
                own.bearing_deg == zone.bearing_deg && own.centre == zone.centre
            };
            let own = left.iter().find(|own| is_it(&own.1)).expect("it fits, and keeps its distance");
            offing_testkit::assert_close(own.0, left[0].0, 1e-6);
            left.retain(|own| own.1.gap_km(zone) > min_separation_km * 1.002);
        }
        prop_assert!(found.len() == wanted.count || left.is_empty());
    }
}

#[test]
fn on_an_even_sea_the_first_zone_lies_east_to_west_in_the_north_west() {
    let (lon_step_deg, lat_step_deg) = (0.01, 0.01);
    let grid = PixelGrid {
        west_deg: 0.0,
        north_deg: 0.3,
        lon_step_deg,
        lat_step_deg,
        columns: 90,
        rows: 60,
    };
    let sea = Patchy(Field { grid, values: vec![8.1; grid.pixels()] });
    let wanted = Wanted { count: 1, size_km: [9.0, 4.0], min_separation_km: 0.0 };
    let found = search(grid, &wanted, &sea, Headway::UNSEEN).unwrap();
    assert_eq!((found[0].centre, found[0].bearing_deg), (grid.centre(4, 2), 90.0));
}
