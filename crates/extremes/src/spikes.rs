//! Values that their neighbours in time make impossible. A storm builds and dies away over hours,
//! while a fault in a sensor or a file leaps up and straight back.

use std::ops::Range;

use offing_core::solve::quantile;
use offing_core::text::{count, list};
use offing_core::time::{HOUR_S, iso};
use offing_core::{LONGEST_STEP_S, Notices};

use crate::SPIKE;

/// How fast a quantity can rise and fall again in nature.
#[derive(Clone, Copy, Debug)]
pub struct SpikeTest {
    /// The most by which a peak stands over the values an hour before and after it.
    rise_in_an_hour: f64,
    /// What each further hour adds to that.
    rise_per_hour: f64,
    unit: &'static str,
}

/// The instants of a record that are not to be believed, ascending.
#[derive(Clone, Debug, Default)]
pub struct Spikes(Vec<i64>);

/// Three days of hours.
const MOST_STEPS: usize = 72;

impl SpikeTest {
    /// For wind in m/s. In ERA5 at wind farms around Britain and Denmark, the sharpest peaks stand
    /// 6.5 m/s over the hours beside them, and 15 m/s over steps of 6 hours.
    pub const WIND: SpikeTest =
        SpikeTest { rise_in_an_hour: 15.0, rise_per_hour: 8.0, unit: "m/s" };
    /// For significant wave heights in m. In a month of the FINO1 buoy, no peak stands more than
    /// 0.5 m over the half hours beside it.
    pub const WAVES: SpikeTest = SpikeTest { rise_in_an_hour: 3.0, rise_per_hour: 1.5, unit: "m" };

    /// Finds the spikes of a series, given as ascending instants with their values, and warns of
    /// them. `name` is the series's in a sentence, such as "the wind at 100 m".
    pub fn find(
        self,
        name: &str,
        steps: impl Iterator<Item = (i64, f32)>,
        notices: &mut Notices,
    ) -> Spikes {
        let steps: Vec<(i64, f32)> = steps.collect();
        let runs = self.runs(&steps);
        let describe = |run: &Range<usize>| {
            let around = &steps[run.start.saturating_sub(1)..steps.len().min(run.end + 1)];
            let values = list(around.iter().map(|step| format!("{:.1}", step.1)), usize::MAX);
            format!("{} ({values} {})", iso(steps[run.start].0), self.unit)
        };
        if !runs.is_empty() {
            let message = format!(
                "There is a leap in {name} that no weather makes, at {}. Extremes leave out {}; \
                 means and percentiles do not. Compare the file with the provider's original.",
                list(runs.iter().map(describe), 3),
                count(runs.iter().map(Range::len).sum(), "such value"),
            );
            notices.warn(SPIKE, message);
        }
        Spikes(runs.into_iter().flatten().map(|step| steps[step].0).collect())
    }

    fn runs(self, steps: &[(i64, f32)]) -> Vec<Range<usize>> {
        let mut noise = None;
        let (mut runs, mut start) = (Vec::new(), 0);
        while start < steps.len() {
            // Nearly every step ends here.
            let is_gentle = start > 0
                && steps[start].0 - steps[start - 1].0 <= LONGEST_STEP_S
                && f64::from(steps[start].1 - steps[start - 1].1) <= self.rise_in_an_hour;
            let longest = if is_gentle { 0 } else { MOST_STEPS.min(steps.len() - start) };
            let run = (1..=longest).map(|length| start..start + length).find(|run| {
                let rise = self.impossible_rise(steps, run);
                rise.is_some_and(|rise| rise > *noise.get_or_insert_with(|| noise_of(steps)))
            });
            start = run.as_ref().map_or(start + 1, |run| run.end);
            runs.extend(run);
        }
        runs
    }

    /// How far all of a run stands over the steps beside it, if that is too far.
    fn impossible_rise(self, steps: &[(i64, f32)], run: &Range<usize>) -> Option<f64> {
        let (first_s, last_s) = (steps[run.start].0, steps[run.end - 1].0);
        let before = steps[..run.start].last().filter(|step| first_s - step.0 <= LONGEST_STEP_S);
        let after = steps.get(run.end).filter(|step| step.0 - last_s <= LONGEST_STEP_S);
        let limit = |apart_s: i64| {
            let hours = apart_s as f64 / HOUR_S as f64;
            self.rise_in_an_hour + self.rise_per_hour * (hours - 1.0).max(0.0)
        };
        let (beside, limit) = match (before, after) {
            (Some(before), Some(after)) => {
                let beside = before.1.max(after.1);
                // However long a storm lasts, it does not both begin and end with a leap.
                let at_edges = 2.0 * limit((first_s - before.0).max(after.0 - last_s));
                let limit = limit((after.0 - before.0) / 2).min(at_edges);
                // Within a storm the limit is up to twice as wide, which keeps a cyclone's eyewall.
                (beside, f64::from(beside).clamp(limit, 2.0 * limit))
            }
            // Beside a gap only one side is seen, and a front can be steep.
            (Some(only), None) => (only.1, 2.0 * limit(last_s - only.0)),
            (None, Some(only)) => (only.1, 2.0 * limit(only.0 - first_s)),
            (None, None) => return None,
        };
        // From the end, where nearly every run that is tried fails.
        let mut rises = steps[run.clone()].iter().rev().map(|step| f64::from(step.1 - beside));
        rises.try_fold(f64::MAX, |least, rise| (rise > limit).then_some(least.min(rise)))
    }
}

/// The rise that proves nothing in this series. It is below the limits for real weather, but in a
/// series of independent draws no value says anything of the next.
fn noise_of(steps: &[(i64, f32)]) -> f64 {
    let mut changes: Vec<f32> =
        steps.windows(2).map(|pair| (pair[1].1 - pair[0].1).abs()).collect();
    3.0 * quantile(&mut changes, 0.99).unwrap_or(0.0)
}

impl Spikes {
    /// Those of two series with the same instants.
    #[must_use]
    pub fn and(mut self, other: Spikes) -> Spikes {
        self.0.extend(other.0);
        self.0.sort_unstable();
        self
    }

    /// A year's values for [`Extremes::of`](crate::Extremes::of). Each spike becomes 0, which is
    /// neither a maximum nor over a threshold.
    pub fn removed_from(&self, times_s: &[i64], mut values: Vec<f32>) -> Vec<f32> {
        for step in self.0.iter().filter_map(|time_s| times_s.binary_search(time_s).ok()) {
            values[step] = 0.0;
        }
        values
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use rand::{Rng, SeedableRng};

    use super::*;

    /// The places in `event` that are spikes, when it follows and precedes a long quiet spell.
    fn found(test: SpikeTest, step_h: i64, event: &[f32]) -> Vec<i64> {
        let quiet = |value: f32| std::iter::repeat_n(value, 1000);
        let values =
            quiet(event[0]).chain(event.iter().copied()).chain(quiet(event[event.len() - 1]));
        let steps = (-1000..).map(|step| step * step_h * HOUR_S).zip(values);
        let spikes =
            test.find("it", steps.filter(|step| !step.1.is_nan()), &mut Notices::default());
        spikes.0.iter().map(|time_s| time_s / step_h / HOUR_S).collect()
    }

    #[test]
    fn leaps_are_found_alone_in_runs_in_storms_and_beside_gaps() {
        let wind = |event: &[f32]| found(SpikeTest::WIND, 1, event);
        assert_eq!(wind(&[2.5, 90.0, 4.6]), [1]);
        assert_eq!(wind(&[8.0, 60.0, 75.0, 60.0, 9.0]), [1, 2, 3]);
        assert_eq!(wind(&[28.0, 70.0, 29.0]), [1]);
        assert_eq!(wind(&[[8.0].as_slice(), &[50.0; 24], &[9.0]].concat()), Vec::from_iter(1..=24));
        assert_eq!(wind(&[[9.0, 70.0].as_slice(), &[f32::NAN; 20], &[9.0]].concat()), [1]);
        assert_eq!(found(SpikeTest::WAVES, 3, &[1.5, 12.0, 1.6]), [1]);
    }

    #[test]
    fn fronts_and_eyewalls_are_kept() {
        for event in [&[5.0, 30.0, 29.0, 27.0][..], &[20.0, 31.0, 52.0, 9.0, 50.0, 33.0, 21.0]] {
            assert_eq!(found(SpikeTest::WIND, 1, event), [0; 0]);
        }
    }

    #[test]
    fn a_storm_that_begins_with_a_leap_and_dies_away_is_kept() {
        let event: Vec<f32> = [5].into_iter().chain((5..40).rev()).map(|ms| ms as f32).collect();
        assert_eq!(found(SpikeTest::WIND, 1, &event), [0; 0]);
    }

    #[test]
    fn independent_draws_have_no_spikes() {
        let mut random = rand_pcg::Pcg64Mcg::seed_from_u64(3);
        let rayleigh =
            |step| (step * HOUR_S, 11.0 * (-random.random_range(1e-9..1f32).ln()).sqrt());
        let spikes =
            SpikeTest::WIND.find("it", (0..100_000).map(rayleigh), &mut Notices::default());
        assert_eq!(spikes.0, [0; 0]);
    }

    proptest! {
        #![proptest_config(offing_testkit::seeded(500))]

        /// Holland's (1980) profile, at sizes that ERA5's grid resolves, on any track past the cell.
        #[test]
        fn a_passing_cyclone_is_kept(
            peak_ms in 30.0..65f32,
            radius_km in 50.0..120f32,
            pace_kmh in 5.0..45f32,
            miss_km in 1.0..150f32,
            phase in 0.0..1f32,
            step_h in prop::sample::select(vec![1i64, 3, 6]),
        ) {
            let speed_ms = |step: i32| {
                let away_km = miss_km.hypot(pace_kmh * step_h as f32 * (step as f32 + phase));
                let depth = (radius_km / away_km).powf(1.5);
                peak_ms * (depth * (1.0 - depth).exp()).sqrt()
            };
            let event: Vec<f32> = (-100..100).map(speed_ms).collect();
            prop_assert_eq!(found(SpikeTest::WIND, step_h, &event), [0; 0]);
        }
    }
}
