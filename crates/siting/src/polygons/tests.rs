//! On invented seas, where the best answer is known.
#![allow(clippy::unwrap_used, reason = "a failed step here is a failed test")]

use offing_core::{Headway, LonLat, PixelGrid, Result};
use offing_geodata::Shape;
use proptest::prelude::*;

use super::WantedPolygons;
use super::search::{Found, search};
use crate::discover::Sea;

/// 60 km square in pixels of 200 m, across 180°.
const GRID: PixelGrid = PixelGrid {
    west_deg: 179.6,
    north_deg: 55.27,
    lon_step_deg: 0.003_125,
    lat_step_deg: 0.001_8,
    columns: 300,
    rows: 300,
};

/// A merit for the km east and south of the grid's middle, alike all over a pixel of it.
struct Invented<F>(F);

impl<F: Fn([f64; 2]) -> f64> Invented<F> {
    fn at(&self, place: LonLat) -> f64 {
        self.0(GRID.locate(place).map(|own| (own.floor() - 149.5) * 0.2))
    }

    fn find(&self, count: usize, min_separation_km: f64) -> Vec<Found> {
        let wanted = WantedPolygons { count, area_km2: 100.0, min_separation_km, elongation: 4.0 };
        search(GRID, &wanted, self, Headway::UNSEEN).unwrap()
    }

    /// NaN if any of it is closed.
    fn mean_under(&self, shape: &Shape) -> f64 {
        let grid = GRID.subdivided(0.05).over(shape.bounds());
        let inside = shape.covered(&grid).into_iter().enumerate().filter(|own| own.1);
        let merits: Vec<f64> = inside
            .map(|(own, _)| self.at(grid.centre(own % grid.columns, own / grid.columns)))
            .collect();
        merits.iter().sum::<f64>() / merits.len() as f64
    }
}

impl<F: Fn([f64; 2]) -> f64> Sea for Invented<F> {
    fn merits(&self, part: PixelGrid) -> Result<Vec<f32>> {
        let merit =
            |own: usize| self.at(part.centre(own % part.columns, own / part.columns)) as f32;
        Ok((0..part.pixels()).map(merit).collect())
    }

    fn is_clear(&self, part: PixelGrid) -> Result<Vec<bool>> {
        Ok(vec![true; part.pixels()])
    }
}

/// With the four that a cut at 180° adds.
fn corners(shape: &Shape) -> usize {
    shape.polygons().iter().flatten().map(|ring| ring.len() - 1).sum()
}

#[test]
fn a_curved_band_gives_a_zone_that_follows_it() {
    let sea = Invented(|[x, y]: [f64; 2]| match (18.0..20.6).contains(&x.hypot(y)) && y < 0.0 {
        true => 9.0 + x / 100.0,
        false => f64::NAN,
    });
    let [zone] = &sea.find(2, 1.0)[..] else { panic!("there is room for just one") };
    assert!(zone.is_stretched && (zone.shape.area_km2() - 100.0).abs() < 2.0);
    assert!(sea.mean_under(&zone.shape) > 9.03 && corners(&zone.shape) <= 36);
}

#[test]
fn an_even_sea_gives_round_zones_that_keep_their_distance() {
    let zones = Invented(|_| 9.0).find(3, 5.0);
    assert_eq!(zones.len(), 3);
    for (index, Found { shape, .. }) in zones.iter().enumerate() {
        let [_, south, _, north] = shape.bounds();
        assert!((10.5..12.5).contains(&((north - south) * 111.3)), "{:?}", shape.bounds());
        assert!(zones[..index].iter().all(|other| !other.shape.is_within_km(5.0, shape)));
    }
}

proptest! {
    #![proptest_config(offing_testkit::seeded(12))]

    #[test]
    fn on_a_hill_no_rectangle_beats_it(ratio in 1.0..4.0_f64, bearing_deg in 0.0..180.0_f64) {
        let (sin, cos) = bearing_deg.to_radians().sin_cos();
        let sea = Invented(|[x, y]: [f64; 2]| {
            let [along, across] = [x * sin - y * cos, x * cos + y * sin];
            9.0 - (along * along / ratio + across * across * ratio) / 1000.0
        });
        let [length_km, width_km] = [10.0 * ratio.sqrt(), 10.0 / ratio.sqrt()];
        let best = Shape::rectangle(GRID.place(150.0, 150.0), length_km, width_km, bearing_deg).unwrap();
        let zone = &sea.find(1, 0.0)[0];
        prop_assert!(sea.mean_under(&zone.shape) > sea.mean_under(&best));
        prop_assert!(!zone.is_stretched && corners(&zone.shape) <= 34);
    }

    #[test]
    fn among_wrecks_and_noise_it_keeps_to_open_sea(
        wrecks in prop::collection::vec([-12.0..12.0, -12.0..12.0, 0.1..2.5], 0..25),
    ) {
        let sea = Invented(|[x, y]: [f64; 2]| {
            let is_closed = wrecks.iter().any(|own: &[f64; 3]| (x - own[0]).hypot(y - own[1]) < own[2]);
            if is_closed { f64::NAN } else { 9.0 - x.hypot(y) / 50.0 + (x * 37.0 + y * y * 91.0).sin() / 20.0 }
        });
        let zones = sea.find(2, 0.0);
        prop_assert!(zones.len() == 2 && zones[0].shape.shared_km2(&zones[1].shape) < 1e-6);
        for Found { shape, .. } in &zones {
            prop_assert!(sea.mean_under(shape) > 8.5 && (shape.area_km2() - 100.0).abs() <= 3.0);
        }
    }
}
