//! ERA5: the weather of the open sea, slowed and warmed by the land in and around each cell.

use std::path::Path;

use offing_core::{LonLat, Result};
use offing_cube::GridWriter;
use rand::SeedableRng;
use rand_pcg::Pcg64Mcg;
use rayon::prelude::*;

use crate::LABEL;
use crate::coast::{EAST_DEG, NORTH_DEG, Place, SOUTH_DEG, WEST_DEG, centres_deg, places};
use crate::noise::Drift;
use crate::weather::{Hour, SECTORS, Weather, hours_of, instant_s, sector_rad};

/// One cell's hours, each holding the [`VARIABLES`].
pub(crate) type Series = Vec<[f32; VARIABLES.len()]>;

/// The series of all cells, row by row from the north-west.
pub(crate) fn simulate(weather: &Weather) -> Vec<Series> {
    let (lats_deg, lons_deg) = axes_deg();
    places(&lats_deg, &lons_deg)
        .into_par_iter()
        .enumerate()
        .map(|(index, centre)| Cell::new(centre, weather).series(weather, index as u64))
        .collect()
}

pub(crate) fn write_year(path: &Path, cells: &[Series], year: i32) -> Result<()> {
    let times_s: Vec<i64> = hours_of(year).map(instant_s).collect();
    let values: [Vec<f32>; VARIABLES.len()] = std::array::from_fn(|variable| {
        hours_of(year).flat_map(|hour| cells.iter().map(move |cell| cell[hour][variable])).collect()
    });
    let variables: Vec<_> = VARIABLES.into_iter().zip(values.iter().map(Vec::as_slice)).collect();
    let (lats_deg, lons_deg) = axes_deg();
    let title = format!("{LABEL}: hourly weather in the layout of ERA5");
    GridWriter { title: &title, lats_deg: &lats_deg, lons_deg: &lons_deg }
        .write_era5(path, &times_s, &variables)
}

const VARIABLES: [&str; 8] = ["u100", "v100", "u10", "v10", "t2m", "d2m", "sp", "lsm"];
const CELL_DEG: f64 = 0.25;

fn axes_deg() -> (Vec<f64>, Vec<f64>) {
    (centres_deg(NORTH_DEG, SOUTH_DEG, CELL_DEG), centres_deg(WEST_DEG, EAST_DEG, CELL_DEG))
}

/// The coast as a model sees it, averaged over one cell.
struct Cell {
    land_share: f64,
    altitude_m: f64,
    /// Weather comes from the west, so it reaches eastern cells later.
    delay_h: usize,
    /// The speed over that of the open sea, by the sector that the wind comes from.
    speed_ratios: [f64; SECTORS],
}

impl Cell {
    fn new(centre: Place, weather: &Weather) -> Self {
        let LonLat { lon, lat } = centre.lon_lat();
        let across = |deg: f64| centres_deg(deg - CELL_DEG / 2.0, deg + CELL_DEG / 2.0, 0.025);
        let samples = places(&across(lat), &across(lon));
        let mean = |quantity: &dyn Fn(Place) -> f64| {
            samples.iter().map(|&place| quantity(place)).sum::<f64>() / samples.len() as f64
        };

        let shelter: [f64; SECTORS] = std::array::from_fn(|sector| {
            0.75 + 0.25 * mean(&|place| place.openness(sector_rad(sector)))
        });
        // Shelter shapes the rose, but the mean speed must stay that of the atlas's coast.
        let mean_shelter = weather.mean(|hour| hour.speed_ms() * shelter[hour.sector])
            / weather.mean(Hour::speed_ms);
        let exposure = mean(&Place::exposure);
        Self {
            land_share: mean(&|place| place.is_land().into()),
            altitude_m: mean(&|place| place.elevation_m().max(0.0)),
            delay_h: (centre.east_km / 40.0) as usize,
            speed_ratios: shelter.map(|shelter| exposure * shelter / mean_shelter),
        }
    }

    fn series(&self, weather: &Weather, seed: u64) -> Series {
        let mut random = Pcg64Mcg::seed_from_u64(seed);
        let [mut local_east, mut local_north] = [5.0; 2].map(|h| Drift::new(&mut random, h));
        let land = self.land_share;
        let hours = (0..weather.hours.len()).map(|index| {
            let hour = &weather.hours[index.saturating_sub(self.delay_h)];
            let ratio = self.speed_ratios[hour.sector];
            let u100 = ratio * hour.eastward_ms + 0.45 * local_east.step();
            let v100 = ratio * hour.northward_ms + 0.45 * local_north.step();

            // Shear grows with the waves' roughness, in stable air, and over land at night.
            let sea_shear = 0.066
                + 0.002 * ratio * hour.speed_ms()
                + 0.05 * (0.5 * hour.air_minus_sea_k).tanh();
            let shear = (1.0 - land) * sea_shear + land * (0.21 - 0.07 * hour.daytime);
            let to_10m = 0.1_f64.powf(shear);
            // Friction backs the surface wind in the northern hemisphere.
            let (sin, cos) = (0.5 * shear).sin_cos();

            let land_warmth_k = 3.5 * hour.daytime - 2.5 * hour.winter;
            let t2m = hour.sea_temperature_k + hour.air_minus_sea_k + land * land_warmth_k
                - 0.0065 * self.altitude_m;
            let d2m = t2m - hour.dew_point_depression_k * (1.0 + land * (0.3 + 0.7 * hour.daytime));
            [
                quantised(u100, 64.0),
                quantised(v100, 64.0),
                quantised(to_10m * (u100 * cos - v100 * sin), 64.0),
                quantised(to_10m * (u100 * sin + v100 * cos), 64.0),
                quantised(t2m, 16.0),
                quantised(d2m, 16.0),
                quantised(hour.pressure_pa * (-self.altitude_m / 8400.0).exp(), 0.125),
                land as f32,
            ]
        });
        hours.collect()
    }
}

/// Rounds to a binary fraction, as GRIB does. Steps coarser than ERA5's keep the files small.
fn quantised(value: f64, steps_per_unit: f64) -> f32 {
    ((value * steps_per_unit).round() / steps_per_unit) as f32
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rasters::Atlas;

    #[test]
    fn cells_at_sea_agree_with_the_atlas_and_have_marine_shear() {
        let weather = Weather::simulate(2019);
        let atlas = Atlas::new(&weather);
        let (lats_deg, lons_deg) = axes_deg();
        let mut cells_at_sea = 0;
        for (centre, series) in places(&lats_deg, &lons_deg).into_iter().zip(simulate(&weather)) {
            let mean = |quantity: &dyn Fn([f64; 8]) -> f64| {
                series.iter().map(|hour| quantity(hour.map(f64::from))).sum::<f64>()
                    / series.len() as f64
            };
            assert!(series.iter().all(|[.., t2m, d2m, _, _]| d2m <= t2m));
            if mean(&|[.., lsm]| lsm) > 0.1 {
                continue;
            }
            cells_at_sea += 1;
            let speed_ms = mean(&|[u, v, ..]| u.hypot(v));
            let power_wm2 = mean(&|[u, v, _, _, t2m, _, sp, _]| {
                0.5 * (sp - 1200.0) / (287.05 * t2m) * u.hypot(v).powi(3)
            });
            let [atlas_ms, atlas_wm2] = atlas.at(centre).map(f64::from);
            assert!((atlas_ms / speed_ms - 1.0).abs() < 0.05, "{centre:?}");
            assert!((atlas_wm2 / power_wm2 - 1.0).abs() < 0.15, "{centre:?}");
            let shear = (speed_ms / mean(&|[_, _, u, v, ..]| u.hypot(v))).log10();
            assert!((0.06..0.12).contains(&shear), "{shear} at {centre:?}");
        }
        assert!(cells_at_sea >= 10);
    }
}
