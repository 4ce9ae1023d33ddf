use std::collections::BTreeMap;
use std::ops::Range;

use crate::time::{HOUR_S, month_start, year_range};

/// The longest step that still samples the daily cycle. A longer interval is a gap.
pub const LONGEST_STEP_S: i64 = 6 * HOUR_S;

/// How one year of a series is sampled: each month's step, and how much of the year that covers.
#[derive(Clone, Debug, PartialEq)]
pub struct Sampling {
    /// The months that hold a step, in order.
    pub months: Vec<MonthSpan>,
    /// The share of the year that the steps cover.
    pub coverage: f64,
}

/// The steps of one month.
#[derive(Clone, Debug, PartialEq)]
pub struct MonthSpan {
    /// 1 to 12.
    pub month: u8,
    /// Its indices in the year's series.
    pub steps: Range<usize>,
    /// The time that each step stands for, and so its weight.
    pub step_h: f64,
}

impl Sampling {
    /// The share of a period that its steps must cover for it to count as complete.
    pub const COMPLETE: f64 = 0.98;

    /// Works out the sampling of ascending, distinct instants within `year`.
    ///
    /// The step is the commonest interval. A month keeps a step of its own only when nine of its
    /// intervals in ten agree on it, so that scattered gaps never pass for a coarser series.
    pub fn of(year: i32, times_s: &[i64]) -> Sampling {
        Sampling::with_steps_up_to(LONGEST_STEP_S, year, times_s)
    }

    /// The same for a series whose steps may be longer.
    pub fn with_steps_up_to(longest_s: i64, year: i32, times_s: &[i64]) -> Sampling {
        let commonest_interval = |times_s| commonest_interval(times_s, longest_s);
        let year_step_s = commonest_interval(times_s).map_or(HOUR_S, |(step_s, _)| step_s);
        let mut covered_s = 0;
        let mut months = Vec::new();
        for month in 1..=12 {
            let (start_s, end_s) = (month_start(year, month), month_start(year, month + 1));
            let steps =
                times_s.partition_point(|t| *t < start_s)..times_s.partition_point(|t| *t < end_s);
            if steps.is_empty() {
                continue;
            }
            let step_s = match commonest_interval(&times_s[steps.clone()]) {
                Some((own_s, _)) if own_s < year_step_s => own_s,
                Some((own_s, agreeing)) if agreeing * 10 >= steps.len() * 9 => own_s,
                _ => year_step_s,
            };
            covered_s += (steps.len() as i64 * step_s).min(end_s - start_s);
            months.push(MonthSpan { month, steps, step_h: step_s as f64 / HOUR_S as f64 });
        }
        let year_s = year_range(year);
        Sampling { months, coverage: covered_s as f64 / (year_s.end - year_s.start) as f64 }
    }

    /// Whether the year has 98 % of its steps.
    pub fn is_complete(&self) -> bool {
        self.coverage >= Sampling::COMPLETE
    }
}

/// The commonest interval that can be a step (the shorter of a tie), and how often it occurs.
fn commonest_interval(times_s: &[i64], longest_s: i64) -> Option<(i64, usize)> {
    let intervals: Vec<i64> = times_s.windows(2).map(|pair| pair[1] - pair[0]).collect();
    let mut counts = BTreeMap::new();
    for run in intervals.chunk_by(|a, b| a == b).filter(|run| run[0] <= longest_s) {
        *counts.entry(run[0]).or_insert(0) += run.len();
    }
    counts.into_iter().rev().max_by_key(|(_, count)| *count)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn every(year: i32, step_h: usize) -> Vec<i64> {
        year_range(year).step_by(step_h * HOUR_S as usize).collect()
    }

    #[test]
    fn a_leap_year_needs_98_percent_of_8784_hours() {
        let hours = every(2020, 1);
        assert!(Sampling::of(2020, &hours[..8609]).is_complete());
        assert!(!Sampling::of(2020, &hours[..8608]).is_complete());
    }

    #[test]
    fn months_may_differ_in_step() {
        let july = month_start(2019, 7);
        let mut times = every(2019, 1);
        times.retain(|t| *t < july || t % (3 * HOUR_S) == 0);
        let sampling = Sampling::of(2019, &times);
        assert_eq!(sampling.coverage, 1.0);
        assert_eq!((sampling.months[5].step_h, sampling.months[6].step_h), (1.0, 3.0));
    }

    #[test]
    fn one_value_a_day_is_not_a_complete_year() {
        assert!(Sampling::of(2019, &every(2019, 24)).coverage < 0.05);
    }

    proptest! {
        #![proptest_config(offing_testkit::seeded(32))]

        #[test]
        fn scattered_gaps_lower_the_coverage_by_their_share(
            kept in prop::collection::vec(prop::bool::weighted(0.6), 2920)
        ) {
            let times: Vec<i64> =
                every(2019, 3).into_iter().zip(&kept).filter(|p| *p.1).map(|p| p.0).collect();
            let coverage = Sampling::of(2019, &times).coverage;
            prop_assert!((coverage - times.len() as f64 / 2920.0).abs() < 1e-12);
        }
    }
}
