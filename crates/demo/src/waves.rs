//! Significant wave height: a wind sea that lags the wind and needs fetch, over an ocean swell.

use std::path::Path;

use offing_core::Result;
use offing_cube::GridWriter;
use rand::SeedableRng;
use rand_pcg::Pcg64Mcg;
use rayon::prelude::*;

use crate::LABEL;
use crate::coast::{Place, places};
use crate::noise::Drift;
use crate::weather::{SECTORS, Weather, instant_s, sector_rad};

pub(crate) fn write(path: &Path, weather: &Weather) -> Result<()> {
    // The nodes of the global wave reanalysis lie on multiples of 0.2 degrees.
    let axis_deg = |fifths: std::ops::RangeInclusive<i32>| -> Vec<f64> {
        fifths.map(|fifth| f64::from(fifth) / 5.0).collect()
    };
    let (lats_deg, lons_deg) = (axis_deg(225..=228), axis_deg(-155..=-149));
    let cells: Vec<Vec<f32>> =
        places(&lats_deg, &lons_deg).par_iter().map(|&place| heights_m(place, weather)).collect();

    let times_s: Vec<i64> = (0..weather.hours.len()).step_by(STEP_H).map(instant_s).collect();
    let values: Vec<f32> =
        (0..times_s.len()).flat_map(|step| cells.iter().map(move |cell| cell[step])).collect();
    let title = format!("{LABEL}: waves in the layout of Copernicus Marine");
    GridWriter { title: &title, lats_deg: &lats_deg, lons_deg: &lons_deg }
        .write_waves(path, &times_s, &values)
}

const STEP_H: usize = 3;
const SWELL_FROM_DEG: f64 = 290.0;
/// Steps that the sea takes to catch up with the wind.
const LAG_STEPS: f64 = 3.0;

fn heights_m(place: Place, weather: &Weather) -> Vec<f32> {
    let hours = weather.hours.iter().step_by(STEP_H);
    if place.is_land() {
        return vec![f32::NAN; hours.len()];
    }
    // One seed for all cells, since one swell reaches the whole coast.
    let mut swell = Drift::new(&mut Pcg64Mcg::seed_from_u64(1), 20.0);
    let swell_reach = 0.3 + 0.7 * place.openness(SWELL_FROM_DEG.to_radians());
    let exposure = place.exposure();
    let fetches: [f64; SECTORS] =
        std::array::from_fn(|sector| 0.3 + 0.7 * place.openness(sector_rad(sector)));
    let mut wind_sea_m = 0.0;
    hours
        .map(|hour| {
            let fetch = fetches[hour.sector];
            let steady_m = 0.03 * fetch * (exposure * hour.speed_ms()).powf(1.7);
            wind_sea_m += (steady_m - wind_sea_m) / LAG_STEPS;
            let swell_m = swell_reach * (0.9 + 0.3 * hour.winter) * (0.35 * swell.step()).exp();
            wind_sea_m.hypot(swell_m) as f32
        })
        .collect()
}
