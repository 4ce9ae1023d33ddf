//! Measure, correlate, predict: a station against the reanalysis, over their common hours.

use std::collections::BTreeMap;

use offing_core::solve::{Line, mean_and_deviation};
use offing_core::time::{DAY_S, HOUR_S, YEAR_H};
use offing_core::{Error, Notices, Record, Result, Subject, WindYear};

use crate::rose::sector_of;
use crate::{LARGE_CORRECTION, WEAK_CORRELATION, speed_at_ms};

/// How a station's speeds stand to the reanalysis's at the same height.
#[derive(Clone, Debug)]
pub struct Correlation {
    /// Every direction together, and then each sector from north.
    pub sectors: Vec<Sector>,
    /// The standard deviation of the corrected mean speed at the station, as a share of it.
    doubt: f64,
}

/// The common steps from some directions.
#[derive(Clone, Copy, Debug)]
pub struct Sector {
    /// Its centre, by the reanalysis's direction; `None` for all together.
    pub direction_deg: Option<f64>,
    /// How many steps.
    pub steps: usize,
    /// The reanalysis's mean speed and the station's.
    pub means_ms: [f64; 2],
    /// What the reanalysis's speeds are multiplied by.
    pub factor: f64,
    /// The square of the correlation.
    pub r2: f64,
}

const SECTORS: usize = 12;
/// A sector with fewer steps takes the factor of all together.
const FEWEST_IN_SECTOR: usize = 30;
const FEWEST_STEPS: usize = 168;

impl Correlation {
    /// From the station's ascending instants and its speeds, which are averaged over the hour about
    /// each instant of the record.
    pub fn fit(
        (id, height_m): (&str, f64),
        (times_s, speeds_ms): (&[i64], &[f64]),
        record: &Record<WindYear>,
        notices: &mut Notices,
    ) -> Result<Correlation> {
        let mut pairs: Vec<(i64, f32, [f64; 2])> = Vec::new();
        for wind in record.0.iter().map(|year| &year.series) {
            for (step, &time_s) in wind.times_s.iter().enumerate() {
                let [first, end] = [-HOUR_S / 2, HOUR_S / 2]
                    .map(|edge_s| times_s.partition_point(|own_s| *own_s < time_s + edge_s));
                if first < end {
                    let modelled_ms =
                        speed_at_ms(height_m, wind.speed_100m_ms[step], wind.speed_10m_ms[step]);
                    pairs.push((
                        time_s,
                        wind.direction_deg[step],
                        [
                            modelled_ms,
                            speeds_ms[first..end].iter().sum::<f64>() / (end - first) as f64,
                        ],
                    ));
                }
            }
        }
        if pairs.len() < FEWEST_STEPS {
            return Err(Error::input(
                format!(
                    "station {id} and ERA5 have {} hours in common, and a correction needs {FEWEST_STEPS} at the very least",
                    pairs.len()
                ),
                "Download ERA5 for the station's years, and include them in first_year and last_year.",
            ));
        }
        let all = sector(None, pairs.iter().map(|pair| pair.2).collect());
        let own = |index: usize| {
            // Wind from an unknown direction is in no sector; a calm is in the first.
            let placed = pairs.iter().filter(|pair| !pair.1.is_nan() || pair.2[0] == 0.0);
            let within = placed.filter(|pair| sector_of(pair.1, SECTORS) == index);
            let own =
                sector(Some((index * 360 / SECTORS) as f64), within.map(|pair| pair.2).collect());
            Sector {
                factor: if own.steps < FEWEST_IN_SECTOR { all.factor } else { own.factor },
                ..own
            }
        };
        let mut fitted = Correlation {
            sectors: std::iter::once(all).chain((0..SECTORS).map(own)).collect(),
            doubt: 0.0,
        };
        let mut weeks: BTreeMap<i64, f64> = BTreeMap::new();
        for (time_s, direction_deg, [modelled_ms, measured_ms]) in &pairs {
            *weeks.entry(time_s.div_euclid(7 * DAY_S)).or_default() +=
                measured_ms - modelled_ms * fitted.factor(*direction_deg);
        }
        let misses: Vec<f64> = weeks.into_values().collect();
        let years = misses.len() as f64 * 7.0 * 24.0 / YEAR_H;
        let sampling = mean_and_deviation(&misses).1 * (misses.len() as f64).sqrt()
            / (pairs.len() as f64 * all.means_ms[1]);
        let parts = [
            0.03,
            sampling.max(0.0),
            0.04 * ((1.0 - all.r2) / years).sqrt(),
            0.02 * (100.0 / height_m).ln(),
        ];
        fitted.doubt = parts.iter().map(|part| part * part).sum::<f64>().sqrt();
        review(id, &all, years, notices);
        Ok(fitted)
    }

    /// What a speed from a direction is multiplied by. Without one it is the factor of all together.
    pub fn factor(&self, direction_deg: f32) -> f64 {
        let own = if direction_deg.is_nan() { 0 } else { 1 + sector_of(direction_deg, SECTORS) };
        self.sectors[own].factor
    }

    /// The standard deviation of the corrected mean speed at some distance, as a share of it.
    pub fn speed_doubt(&self, distance_km: f64) -> f64 {
        self.doubt.hypot((0.001 * distance_km).min(0.08))
    }
}

fn sector(direction_deg: Option<f64>, pairs: Vec<[f64; 2]>) -> Sector {
    let means_ms =
        [0, 1].map(|side| pairs.iter().map(|pair| pair[side]).sum::<f64>() / pairs.len() as f64);
    Sector {
        direction_deg,
        steps: pairs.len(),
        means_ms,
        factor: means_ms[1] / means_ms[0],
        r2: Line::through(&pairs).r2,
    }
}

fn review(id: &str, all: &Sector, years: f64, notices: &mut Notices) {
    if all.r2.is_nan() || all.r2 < 0.6 {
        let message = format!(
            "Station {id} follows ERA5 poorly (R² {:.2}), so the correction is doubtful. Check its position, its dates and its utc_offset_h.",
            all.r2
        );
        notices.warn_about(Subject::station(id), WEAK_CORRELATION, message);
    }
    if years < 0.9 {
        let message = format!(
            "Station {id} shares only {:.0} weeks with ERA5, so the correction misses some seasons. Use a whole year.",
            years * 52.0
        );
        notices.warn_about(Subject::station(id), WEAK_CORRELATION, message);
    }
    if (all.factor - 1.0).abs() > 0.2 {
        let message = format!(
            "ERA5's speeds are multiplied by {:.2} to meet station {id}. Check its height_m and speed_unit, and that it is as exposed as the zones.",
            all.factor
        );
        notices.warn_about(Subject::station(id), LARGE_CORRECTION, message);
    }
}
