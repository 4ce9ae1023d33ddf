use std::ops::Range;

use offing_core::time::{DAY_S, month_start, year_month, year_range};
use offing_core::{Error, Result};
use serde::{Deserialize, Serialize};

/// A field's time axis in the file's order, kept as evenly spaced runs so that headers stay small.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Steps(Vec<Run>);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Step {
    pub(crate) time_s: i64,
    /// From ERA5T, which the final release may still change.
    pub(crate) provisional: bool,
}

/// Never crosses a new year, so that a year's steps are whole runs.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Run {
    year: i32,
    start_s: i64,
    interval_s: i64,
    count: usize,
    provisional: bool,
}

const YEARS: Range<i32> = 1850..2301;

impl Steps {
    pub(crate) fn new(steps: impl IntoIterator<Item = Step>) -> Result<Steps> {
        let mut runs: Vec<Run> = Vec::new();
        let mut year_s = 0..0;
        for Step { time_s, provisional } in steps {
            if let Some(run) = runs.last_mut()
                && year_s.contains(&time_s)
                && run.provisional == provisional
            {
                if run.count == 1 {
                    run.interval_s = time_s - run.start_s;
                }
                if time_s == run.start_s + run.interval_s * run.count as i64 {
                    run.count += 1;
                    continue;
                }
            }
            let year = year_month(time_s).0;
            if !YEARS.contains(&year) {
                return Err(Error::input(
                    format!("a time step falls in the year {year}"),
                    "The time axis or its units are damaged: download the file again.",
                ));
            }
            year_s = year_range(year);
            runs.push(Run { year, start_s: time_s, interval_s: 0, count: 1, provisional });
        }
        let steps = Steps(runs);
        if steps.are_monthly() { Err(monthly_means()) } else { Ok(steps) }
    }

    pub(crate) fn count(&self) -> usize {
        self.0.iter().map(|run| run.count).sum()
    }

    /// The year of each run, so with repeats.
    pub(crate) fn years(&self) -> impl Iterator<Item = i32> {
        self.0.iter().map(|run| run.year)
    }

    /// The steps of one year, each with its index in the file.
    pub(crate) fn in_year(&self, year: i32) -> impl Iterator<Item = (usize, Step)> {
        let runs = self.indexed_runs().filter(move |(_, run)| run.year == year);
        runs.flat_map(|(indices, run)| indices.zip(run.steps()))
    }

    /// The stretches of the file's steps that fall in the years wanted.
    pub(crate) fn stretches(&self, wanted: impl Fn(i32) -> bool) -> Vec<Range<usize>> {
        // Reading a few steps too many is cheaper than starting another read.
        const NEAR: usize = 1000;
        let mut stretches: Vec<Range<usize>> = Vec::new();
        for (indices, _) in self.indexed_runs().filter(|(_, run)| wanted(run.year)) {
            match stretches.last_mut() {
                Some(last) if indices.start <= last.end + NEAR => last.end = indices.end,
                _ => stretches.push(indices),
            }
        }
        stretches
    }

    fn indexed_runs(&self) -> impl Iterator<Item = (Range<usize>, &Run)> {
        self.0.iter().scan(0, |next, run| {
            *next += run.count;
            Some((*next - run.count..*next, run))
        })
    }

    /// Monthly means, those by hour of day too, are all dated the first of their months.
    fn are_monthly(&self) -> bool {
        let times = || self.0.iter().flat_map(Run::steps).map(|step| step.time_s);
        let on_the_first = |time_s| {
            let (year, month) = year_month(time_s);
            time_s - month_start(year, month) < DAY_S
        };
        let first_month = times().next().map(year_month);
        times().all(on_the_first) && times().any(|time_s| Some(year_month(time_s)) != first_month)
    }
}

impl Run {
    fn steps(&self) -> impl Iterator<Item = Step> {
        (0..self.count as i64).map(|i| Step {
            time_s: self.start_s + i * self.interval_s,
            provisional: self.provisional,
        })
    }
}

pub(crate) fn monthly_means() -> Error {
    Error::input(
        "the file holds monthly means, in which opposing winds cancel and storms vanish",
        "Download hourly data instead: for ERA5, \"hourly data on single levels\".",
    )
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(offing_testkit::seeded(200))]

        #[test]
        fn runs_give_back_any_axis(jumps in prop::collection::vec((-2i64..4, 0u8..9), 1..200)) {
            let mut time_s = month_start(2020, 1) - 40 * 3600;
            let axis: Vec<Step> = jumps.iter().map(|&(hours, flag)| {
                time_s += hours * 3600;
                Step { time_s, provisional: flag == 0 }
            }).collect();
            let steps = Steps::new(axis.clone()).unwrap();
            let mut found: Vec<_> = steps.in_year(2019).chain(steps.in_year(2020)).collect();
            found.sort_by_key(|(index, _)| *index);
            prop_assert_eq!(found, axis.into_iter().enumerate().collect::<Vec<_>>());
        }
    }
}
