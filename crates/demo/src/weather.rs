//! The hourly weather of the open sea, from which the reanalysis, the waves and the atlas all come.

use std::f64::consts::TAU;
use std::ops::{Range, RangeInclusive};

use offing_core::time::{HOUR_S, YEAR_H, year_range};
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;

use crate::coast::bell;
use crate::noise::Drift;

/// Ten years, the least from which Offing takes a yield without a warning.
pub(crate) const YEARS: RangeInclusive<i32> = 2012..=2021;

/// Shelter and fetch are worked out once for each of so many directions.
pub(crate) const SECTORS: usize = 72;

/// Every hour of [`YEARS`].
pub(crate) struct Weather {
    pub(crate) hours: Vec<Hour>,
}

/// One hour far from land. The wind is at 100 m.
#[derive(Clone, Copy)]
pub(crate) struct Hour {
    pub(crate) eastward_ms: f64,
    pub(crate) northward_ms: f64,
    /// Which of the [`SECTORS`] the wind comes from.
    pub(crate) sector: usize,
    pub(crate) sea_temperature_k: f64,
    /// Air that is warmer than the sea is stable, and has more shear.
    pub(crate) air_minus_sea_k: f64,
    pub(crate) dew_point_depression_k: f64,
    pub(crate) pressure_pa: f64,
    /// From -1 in late July to 1 in late January.
    pub(crate) winter: f64,
    /// From -1 before dawn to 1 in the afternoon.
    pub(crate) daytime: f64,
}

impl Hour {
    pub(crate) fn speed_ms(&self) -> f64 {
        self.eastward_ms.hypot(self.northward_ms)
    }

    /// Where the wind comes from, clockwise from north.
    pub(crate) fn direction_rad(&self) -> f64 {
        direction_rad([self.eastward_ms, self.northward_ms])
    }
}

impl Weather {
    /// Spells of west-south-westerlies and east-north-easterlies, with eddies and storms on top.
    pub(crate) fn simulate(seed: u64) -> Self {
        let mut random = Pcg64Mcg::seed_from_u64(seed);
        let [mut regime, mut eddy_east, mut eddy_north, mut warmth, mut dryness, mut pressure] =
            [130.0, 34.0, 26.0, 50.0, 20.0, 110.0].map(|hours| Drift::new(&mut random, hours));
        let mut wind_ms = [0.0_f64; 2];
        let mut easterly = 0.0;

        let hours = storminess(&mut random).into_iter().enumerate().map(|(index, storm)| {
            let winter = winter(index);
            let wants_easterly = regime.step() > 0.45 + 0.25 * winter;
            easterly += (f64::from(wants_easterly) - easterly) / 8.0;
            let strength = 1.0 + 0.14 * winter;
            let flow_ms = [8.4 - 16.0 * easterly, 2.8 - 6.0 * easterly];
            let target_ms = [
                strength * (flow_ms[0] + 4.8 * eddy_east.step()) + 12.0 * storm,
                strength * (flow_ms[1] + 4.6 * eddy_north.step()) - 3.0 * storm,
            ];
            // Inertia takes out the hour-to-hour jitter that a reanalysis does not have.
            wind_ms = [0, 1].map(|axis| 0.6 * wind_ms[axis] + 0.4 * target_ms[axis]);
            Hour {
                eastward_ms: wind_ms[0],
                northward_ms: wind_ms[1],
                sector: (direction_rad(wind_ms) / sector_rad(1)).round() as usize % SECTORS,
                sea_temperature_k: 288.0 - 3.8 * winter,
                air_minus_sea_k: -0.7 - 1.0 * winter + 0.22 * wind_ms[1] + 1.1 * warmth.step(),
                dew_point_depression_k: (3.0 + 1.6 * easterly) * (0.4 * dryness.step()).exp(),
                pressure_pa: 101_500.0 + 600.0 * (easterly + strength * pressure.step())
                    - 2400.0 * storm,
                winter,
                daytime: (TAU * (index as f64 - 16.0) / 24.0).cos(),
            }
        });
        Self { hours: hours.collect() }
    }

    /// The mean of a quantity over all hours.
    pub(crate) fn mean(&self, quantity: impl Fn(&Hour) -> f64) -> f64 {
        self.hours.iter().map(quantity).sum::<f64>() / self.hours.len() as f64
    }
}

/// The indices of a year's hours.
pub(crate) fn hours_of(year: i32) -> Range<usize> {
    let index = |instant: i64| ((instant - instant_s(0)) / HOUR_S) as usize;
    let instants = year_range(year);
    index(instants.start)..index(instants.end)
}

/// The instant of the hour at an index.
pub(crate) fn instant_s(index: usize) -> i64 {
    year_range(*YEARS.start()).start + index as i64 * HOUR_S
}

/// The bearing of the middle of one of the [`SECTORS`].
pub(crate) fn sector_rad(sector: usize) -> f64 {
    TAU * sector as f64 / SECTORS as f64
}

fn direction_rad([eastward_ms, northward_ms]: [f64; 2]) -> f64 {
    (-eastward_ms).atan2(-northward_ms).rem_euclid(TAU)
}

fn winter(index: usize) -> f64 {
    (TAU * (index as f64 - 25.0 * 24.0) / YEAR_H).cos()
}

/// For each hour, 0 in fair weather and about 1 at the height of a storm.
fn storminess(random: &mut Pcg64Mcg) -> Vec<f64> {
    const STORMS_PER_YEAR: f64 = 16.0;
    const REACH_H: usize = 48;

    let count = hours_of(*YEARS.end()).end;
    let mut storminess = vec![0.0_f64; count];
    for peak in 0..count {
        if random.random_bool(STORMS_PER_YEAR / YEAR_H * (1.0 + 0.85 * winter(peak))) {
            let (force, width_h) = (random.random_range(0.5..1.2), random.random_range(9.0..18.0));
            let hours = storminess.iter_mut().enumerate().take(peak + REACH_H);
            for (index, hour) in hours.skip(peak.saturating_sub(REACH_H)) {
                *hour = hour.max(force * bell(index.abs_diff(peak) as f64 / width_h));
            }
        }
    }
    storminess
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_wind_has_seasons_storms_and_two_directions() {
        let weather = Weather::simulate(2019);
        let share = |test: &dyn Fn(&Hour) -> bool| weather.mean(|hour| test(hour).into());
        let from = |deg: f64| share(&|h| (h.direction_rad().to_degrees() - deg).abs() < 20.0);

        assert_eq!(weather.hours.len(), (10 * 365 + 3) * 24);
        assert!((8.0..10.5).contains(&weather.mean(Hour::speed_ms)));
        assert!(weather.mean(|hour| hour.speed_ms() * hour.winter) > 0.5);
        assert!((0.0005..0.02).contains(&share(&|hour| hour.speed_ms() > 25.0)));
        assert!(from(250.0) > from(70.0) && from(70.0) > 2.0 * from(160.0).max(from(340.0)));
    }
}
