use offing_core::{Mean, Notices, Record, SampledYear};

use crate::SHORT_WAVE_RECORD;

/// The waves that a rotor has to clear.
#[derive(Clone, Copy, Debug)]
pub struct SeaState {
    /// The significant wave height that is exceeded 1 % of the time.
    pub hs99_m: f64,
    /// For a series, the share of its years' time that has a value. Sea ice lowers it.
    pub valid_share: Option<f64>,
    /// For a series, the mean significant height.
    pub mean_m: Option<f64>,
}

impl SeaState {
    /// A percentile that the user or a map gives.
    pub fn given(hs99_m: f64) -> SeaState {
        SeaState { hs99_m, valid_share: None, mean_m: None }
    }

    /// The mean of the complete years' 99th percentiles, as Copernicus Marine's indicator is
    /// defined; without a complete year, the percentile of all there is.
    pub fn of(record: &Record<Vec<f32>>, notices: &mut Notices) -> Option<SeaState> {
        let hs99_m = if record.is_complete() {
            let yearly = record.pooled().filter_map(|year| percentile(by_time(&[year]), 0.99));
            Mean::of(yearly.map(|height_m| (height_m, 1.0))).value()?
        } else {
            notices.warn(
                SHORT_WAVE_RECORD,
                format!(
                    "No year of waves is complete: {}. hs99_m is the percentile of what there is, \
                     and may miss the stormy season.",
                    record.describe_incomplete()?
                ),
            );
            percentile(by_time(&record.0.iter().collect::<Vec<_>>()), 0.99)?
        };
        let coverage = Mean::of(record.0.iter().map(|year| (year.sampling.coverage, 1.0)));
        let heights = record
            .pooled()
            .flat_map(|year| year.weights().map(|(step, hours)| (year.series[step].into(), hours)));
        Some(SeaState { hs99_m, valid_share: coverage.value(), mean_m: Mean::of(heights).value() })
    }

    /// Twice the 99th percentile: the screening rule of Khoudiri et al. (2026), not a design wave.
    pub fn allowance_m(&self) -> f64 {
        2.0 * self.hs99_m
    }
}

/// The heights, each as often as the shortest step goes into its own.
fn by_time(years: &[&SampledYear<Vec<f32>>]) -> Vec<f32> {
    let months = years.iter().flat_map(|year| &year.sampling.months);
    let shortest_h = months.map(|month| month.step_h).fold(f64::MAX, f64::min);
    let weighted = (years.iter())
        .flat_map(|year| year.weights().map(|(step, step_h)| (year.series[step], step_h)));
    offing_core::solve::by_weight(weighted, shortest_h)
}

fn percentile(mut values: Vec<f32>, share: f64) -> Option<f64> {
    offing_core::solve::quantile(&mut values, share)
}

#[cfg(test)]
mod tests {
    use offing_core::{MonthSpan, Sampling};
    use offing_testkit::assert_close;
    use proptest::prelude::*;

    use super::*;

    fn year(year: i32, coverage: f64, top: u16) -> SampledYear<Vec<f32>> {
        let series = (0..=top).map(f32::from).collect();
        let months = vec![MonthSpan { month: 1, steps: 0..usize::from(top) + 1, step_h: 1.0 }];
        SampledYear { year, sampling: Sampling { months, coverage }, series }
    }

    #[test]
    fn a_longer_step_counts_for_more() {
        let mut mixed = year(2019, 1.0, 499);
        mixed.sampling.months = vec![
            MonthSpan { month: 1, steps: 0..250, step_h: 1.0 },
            MonthSpan { month: 2, steps: 250..500, step_h: 3.0 },
        ];
        // The ten highest of the 1000 hours are three each of 499, 498 and 497, and one of 496.
        let sea = SeaState::of(&Record(vec![mixed]), &mut Notices::default()).unwrap();
        assert_close(sea.hs99_m, 496.0, 1e-12);
    }

    #[test]
    fn complete_years_are_averaged_and_the_rest_left_out() {
        let mut notices = Notices::default();
        let record = Record(vec![year(2019, 1.0, 10), year(2020, 1.0, 20), year(2021, 0.4, 90)]);
        let sea = SeaState::of(&record, &mut notices).unwrap();
        assert_close(sea.hs99_m, (9.9 + 19.8) / 2.0, 1e-12);
        assert_close(sea.valid_share.unwrap(), 0.8, 1e-12);
        assert_eq!(notices.warnings(), []);

        let sea = SeaState::of(&Record(vec![year(2021, 0.4, 90)]), &mut notices).unwrap();
        assert_close(sea.allowance_m(), 2.0 * 89.1, 1e-12);
        assert_eq!(notices.warnings()[0].code, "short-wave-record");
    }

    proptest! {
        #![proptest_config(offing_testkit::seeded(200))]

        #[test]
        fn one_value_in_a_hundred_is_higher(values in prop::collection::vec(0f32..20.0, 1..900)) {
            let level = percentile(values.clone(), 0.99).unwrap();
            let higher = values.iter().filter(|value| f64::from(**value) > level).count();
            prop_assert!((higher as f64 - values.len() as f64 / 100.0).abs() <= 1.0);
        }
    }
}
