//! From a reanalysis's smooth extremes to ten-minute ones, by the spectral correction of Larsén,
//! Ott, Badger, Hahmann and Mann (2012). Frequencies are in cycles a day.

use offing_core::time::{DAY_S, HOUR_S};
use offing_core::{Mean, Notices};
use realfft::RealFftPlanner;

use crate::COARSE_EXTREMES;

/// Above this the model's spectrum falls short of the real one, and is replaced.
const CUT_PER_DAY: f64 = 0.8;
/// The band that sets the level of the replacement. These two are PyWAsP's choices.
const FITTED_PER_DAY: std::ops::RangeInclusive<f64> = 0.6..=0.9;
/// The highest frequency that ten-minute means hold.
const TEN_MINUTES_PER_DAY: f64 = 72.0;
const DAYS_A_YEAR: f64 = 365.25;

/// What a series' return levels are multiplied by to give those of ten-minute means. It is at least 1.
///
/// The years are as for [`Extremes::of`](crate::Extremes::of). `None` if the wind never varies.
pub fn ten_minute_factor(years: &[(&[i64], Vec<f32>)]) -> Option<f64> {
    let even: Vec<Even> = years.iter().filter_map(|year| Even::of(year.0, &year.1)).collect();
    let mean_ms = Mean::of(
        even.iter()
            .flat_map(|year| year.speeds_ms.iter().map(|speed_ms| (*speed_ms, year.step_days))),
    )
    .value()?;
    let (mut planner, mut level) = (RealFftPlanner::new(), Mean::default());
    let [mut whole, mut below_cut] = [Moments::default(); 2];
    let share = 1.0 / even.len() as f64;
    for year in even {
        let spacing_per_day = 1.0 / (year.speeds_ms.len() as f64 * year.step_days);
        for (index, variance) in year.variances(mean_ms, &mut planner)?.into_iter().enumerate() {
            let per_day = index as f64 * spacing_per_day;
            whole.add(per_day, variance * share);
            if per_day <= CUT_PER_DAY {
                below_cut.add(per_day, variance * share);
            }
            if FITTED_PER_DAY.contains(&per_day) {
                level.add(variance / spacing_per_day * libm::pow(per_day, 5.0 / 3.0), 1.0);
            }
        }
    }
    let factor = below_cut.with_tail(level.value()?).peak_ms(mean_ms) / whole.peak_ms(mean_ms);
    factor.is_finite().then_some(factor.max(1.0))
}

/// Warns of steps longer than an hour. The correction restores only part of the peaks that they miss.
pub fn warn_of_coarse_steps(longest_step_h: f64, notices: &mut Notices) {
    if longest_step_h > 1.0 {
        let message = format!(
            "The wind record has steps of {longest_step_h} hours, which miss the peaks of storms. The \
             50-year winds, the ten-minute one too, and the IEC class may be too low. Download every hour."
        );
        notices.warn(COARSE_EXTREMES, message);
    }
}

/// Of a spectrum: its integral, and that of it times the square of the frequency.
#[derive(Clone, Copy, Default)]
struct Moments {
    zeroth: f64,
    second: f64,
}

impl Moments {
    fn add(&mut self, per_day: f64, variance: f64) {
        self.zeroth += variance;
        self.second += variance * per_day * per_day;
    }

    /// With `level` times the frequency to the -5/3, from the cut up to ten minutes.
    fn with_tail(self, level: f64) -> Moments {
        let integral = |power: f64| {
            level * (libm::pow(TEN_MINUTES_PER_DAY, power) - libm::pow(CUT_PER_DAY, power)) / power
        };
        Moments {
            zeroth: self.zeroth + integral(-2.0 / 3.0),
            second: self.second + integral(4.0 / 3.0),
        }
    }

    /// The yearly peak of a Gaussian process. Real winds peak higher, so only a ratio of two is used.
    fn peak_ms(self, mean_ms: f64) -> f64 {
        let crossings_a_year = DAYS_A_YEAR * (self.second / self.zeroth).sqrt();
        mean_ms + (2.0 * self.zeroth * libm::log(crossings_a_year)).sqrt()
    }
}

/// A year at its finest step, with straight lines across its gaps.
struct Even {
    step_days: f64,
    speeds_ms: Vec<f64>,
}

impl Even {
    fn of(times_s: &[i64], speeds_ms: &[f32]) -> Option<Even> {
        let finest_s = times_s.windows(2).map(|pair| pair[1] - pair[0]).min()?;
        let step_s = finest_s.max(HOUR_S / 6) as usize;
        // A spike that was left out reads as 0, and would add variance at every frequency.
        let known = times_s.iter().zip(speeds_ms).filter(|(_, speed_ms)| **speed_ms > 0.0);
        let known: Vec<(i64, f64)> = known.map(|(time_s, own)| (*time_s, (*own).into())).collect();
        let (first_s, last_s, mut next) = (known.first()?.0, known.last()?.0, 1);
        let at = |time_s: i64| {
            while known[next].0 < time_s {
                next += 1;
            }
            let ((from_s, from_ms), (to_s, to_ms)) = (known[next - 1], known[next]);
            from_ms + (to_ms - from_ms) * (time_s - from_s) as f64 / (to_s - from_s) as f64
        };
        (last_s > first_s).then(|| Even {
            step_days: step_s as f64 / DAY_S as f64,
            speeds_ms: (first_s..=last_s).step_by(step_s).map(at).collect(),
        })
    }

    /// The variance about `mean_ms` at each frequency, from 0 up.
    fn variances(mut self, mean_ms: f64, planner: &mut RealFftPlanner<f64>) -> Option<Vec<f64>> {
        let count = self.speeds_ms.len();
        self.speeds_ms.iter_mut().for_each(|speed_ms| *speed_ms -= mean_ms);
        let transform = planner.plan_fft_forward(count);
        let mut amplitudes = transform.make_output_vec();
        transform.process(&mut self.speeds_ms, &mut amplitudes).ok()?;
        let variances = amplitudes.iter().enumerate().map(|(index, amplitude)| {
            let sides = if index == 0 || 2 * index == count { 1.0 } else { 2.0 };
            sides * amplitude.norm_sqr() / (count as f64).powi(2)
        });
        Some(variances.collect())
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::TAU;

    use offing_core::time::year_range;
    use offing_testkit::assert_close;
    use proptest::prelude::*;

    use super::*;

    /// Waves of whole cycles a year whose spectrum is exactly 0.5 f^(-5/3), from 0.1 to 2 a day.
    fn factor(step_h: usize, scale: f64, is_kept: impl Fn(usize) -> bool) -> Option<f64> {
        let all = year_range(2019).step_by(step_h * 3600).enumerate();
        let times_s: Vec<i64> = all.filter(|step| is_kept(step.0)).map(|step| step.1).collect();
        let wave = |cycles: i32, days: f64| {
            let per_day = f64::from(cycles) / 365.0;
            let phase = f64::from(cycles * cycles) * 0.37;
            (per_day.powf(-5.0 / 3.0) / 365.0).sqrt() * (TAU * per_day * days + phase).cos()
        };
        let speed_ms = |time_s: &i64| {
            let waves = (37..730).map(|cycles| wave(cycles, *time_s as f64 / DAY_S as f64));
            (scale * (20.0 + waves.sum::<f64>())) as f32
        };
        ten_minute_factor(&[(&times_s, times_s.iter().map(speed_ms).collect())])
    }

    #[test]
    fn a_power_law_is_carried_on_to_ten_minutes() {
        let peak_ms = |top: f64| {
            let moment = |power: f64| 0.5 * (top.powf(power) - 0.1f64.powf(power)) / power;
            let (zeroth, second) = (moment(-2.0 / 3.0), moment(4.0 / 3.0));
            20.0 + (2.0 * zeroth * (365.25 * (second / zeroth).sqrt()).ln()).sqrt()
        };
        for step_h in [1, 3, 6] {
            assert_close(
                factor(step_h, 1.0, |_| true).unwrap(),
                peak_ms(72.0) / peak_ms(2.0),
                2e-4,
            );
        }
    }

    #[test]
    fn a_steady_wind_has_no_factor() {
        let times_s: Vec<i64> = year_range(2019).step_by(3600).collect();
        assert_eq!(ten_minute_factor(&[(&times_s, vec![8.0; 8760])]), None);
    }

    proptest! {
        #![proptest_config(offing_testkit::seeded(4))]
        #[test]
        fn neither_scaling_nor_a_gap_moves_it(scale in 0.5..2.0, gap in 0..2800usize) {
            let gapped = factor(3, scale, |step| !(gap..gap + 40).contains(&step)).unwrap();
            prop_assert!((gapped - factor(3, 1.0, |_| true).unwrap()).abs() < 0.003);
        }
    }
}
