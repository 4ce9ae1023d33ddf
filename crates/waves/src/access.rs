//! Weather windows: runs of hours in which a vessel can work.

use offing_core::time::{HOUR_S, month_start, year_month};
use offing_core::{Mean, Period, SampledYear};

/// Whether a limit is kept, hour by hour. An hour without a value does not keep it.
#[derive(Clone, Debug, Default)]
pub struct Calm {
    /// Stretches of consecutive years: the first hour since 1970, and each hour from it.
    stretches: Vec<(i64, Vec<bool>)>,
}

/// Access in one period for work of one length.
#[derive(Clone, Copy, Debug)]
pub struct Access {
    /// `all`, or a calendar month.
    pub period: Period,
    /// The length of the work.
    pub window_h: usize,
    /// The share of the time that lies in runs at least that long.
    pub share: f64,
    /// The share of the hours at which such work can start at once.
    pub start_share: f64,
    /// The mean wait until it can start. Hours with no later window on record are left out.
    pub mean_wait_h: Option<f64>,
}

impl Calm {
    /// From each year's instants and values. A value holds for its time step, and within an hour
    /// every value must keep the limit.
    pub fn of<'a, T: 'a>(
        years: impl IntoIterator<Item = (&'a SampledYear<T>, &'a [i64], Vec<bool>)>,
    ) -> Calm {
        let mut stretches: Vec<(i64, Vec<Option<bool>>)> = Vec::new();
        let mut last_year = None;
        for (year, times_s, is_kept) in years {
            if last_year.replace(year.year) != Some(year.year - 1) {
                stretches.push((times_s[0].div_euclid(HOUR_S), Vec::new()));
            }
            let Some((first_hour, hours)) = stretches.last_mut() else { continue };
            for (step, step_h) in year.weights() {
                let from = (times_s[step].div_euclid(HOUR_S) - *first_hour) as usize;
                let to = from + step_h.ceil() as usize;
                hours.resize(hours.len().max(to), None);
                hours[from..to]
                    .iter_mut()
                    .for_each(|hour| *hour = Some(hour.unwrap_or(true) && is_kept[step]));
            }
        }
        let known = |(first, hours): (i64, Vec<Option<bool>>)| {
            (first, hours.iter().map(|hour| *hour == Some(true)).collect())
        };
        Calm { stretches: stretches.into_iter().map(known).collect() }
    }

    /// The same over all the time of `axis`, where the hours that this lacks are not calm.
    pub(crate) fn across(&self, axis: &Calm) -> Calm {
        let filled = |(first, hours): &(i64, Vec<bool>)| {
            let mut hours = vec![false; hours.len()];
            for (own_first, own) in &self.stretches {
                let skipped = |from: &i64| (first.max(own_first) - from) as usize;
                let own = own.iter().skip(skipped(own_first));
                hours.iter_mut().skip(skipped(first)).zip(own).for_each(|(to, own)| *to = *own);
            }
            (*first, hours)
        };
        Calm { stretches: axis.stretches.iter().map(filled).collect() }
    }

    /// Both limits at once, over the time that the two records share.
    #[must_use]
    pub fn and(&self, other: &Calm) -> Calm {
        let pairs = self
            .stretches
            .iter()
            .flat_map(|own| other.stretches.iter().map(move |other| (own, other)));
        let shared = pairs.map(|(own, other)| {
            let first = own.0.max(other.0);
            let both = own
                .1
                .iter()
                .skip((first - own.0) as usize)
                .zip(other.1.iter().skip((first - other.0) as usize));
            (first, both.map(|(a, b)| *a && *b).collect::<Vec<bool>>())
        });
        Calm { stretches: shared.filter(|stretch| !stretch.1.is_empty()).collect() }
    }

    /// Over all the time, then for each month that has any.
    pub fn access(&self, window_h: usize) -> Vec<Access> {
        let mut months = [[Mean::default(); 3]; 12];
        for (first_hour, hours) in &self.stretches {
            let runs = hours.chunk_by(|a, b| a == b);
            // For each hour: the length of its calm run, and how much of that is left.
            let calm_h = runs.flat_map(|run| {
                (1..=run.len())
                    .rev()
                    .map(move |left| if run[0] { (run.len(), left) } else { (0, 0) })
            });
            let (mut wait_h, mut month, mut month_start_s) = (f64::NAN, 0, i64::MAX);
            for (index, (run_h, left_h)) in calm_h.collect::<Vec<_>>().into_iter().enumerate().rev()
            {
                let time_s = (first_hour + index as i64) * HOUR_S;
                if time_s < month_start_s {
                    let (year, number) = year_month(time_s);
                    (month, month_start_s) = (usize::from(number) - 1, month_start(year, number));
                }
                wait_h = if left_h >= window_h { 0.0 } else { wait_h + 1.0 };
                let figures = [f64::from(run_h >= window_h), f64::from(left_h >= window_h), wait_h];
                months[month]
                    .iter_mut()
                    .zip(figures)
                    .for_each(|(mean, figure)| mean.add(figure, 1.0));
            }
        }
        let all = [0, 1, 2].map(|figure| Mean::pooled(months.iter().map(|month| month[figure])));
        let periods =
            std::iter::once((Period::All, all)).chain((1..=12).map(Period::Month).zip(months));
        let access = |(period, [share, start, wait]): (Period, [Mean; 3])| {
            Some(Access {
                period,
                window_h,
                share: share.value()?,
                start_share: start.value()?,
                mean_wait_h: wait.value(),
            })
        };
        periods.filter_map(access).collect()
    }
}

#[cfg(test)]
mod tests {
    use offing_core::Sampling;

    use super::*;

    /// January 1970, calm from 12:00 to midnight, at the instants that are not `missing`.
    fn afternoons(step_h: usize, missing: impl Fn(i64) -> bool) -> Calm {
        let times_s: Vec<i64> = (0..31 * 24)
            .step_by(step_h)
            .filter(|hour| !missing(*hour))
            .map(|hour| hour * HOUR_S)
            .collect();
        let year = SampledYear { year: 1970, sampling: Sampling::of(1970, &times_s), series: () };
        Calm::of([(
            &year,
            &times_s[..],
            times_s.iter().map(|time_s| time_s / HOUR_S % 24 >= 12).collect(),
        )])
    }

    #[test]
    fn windows_and_waits_are_those_of_the_construction_at_any_step() {
        for step_h in [1, 3] {
            let calm = afternoons(step_h, |_| false);
            let [six, twelve, longer] = [6, 12, 13].map(|window_h| calm.access(window_h)[1]);
            assert_eq!(
                (six.period, six.share, six.start_share),
                (Period::Month(1), 0.5, 7.0 / 24.0)
            );
            // Each night's waits run from 17 h down to 1, and the last five hours have no next window.
            assert_eq!(six.mean_wait_h, Some((30.0 * 153.0 + 78.0) / (744.0 - 5.0)));
            assert_eq!((twelve.share, twelve.start_share), (0.5, 1.0 / 24.0));
            assert_eq!((longer.share, longer.mean_wait_h), (0.0, None));
        }
    }

    #[test]
    fn ice_at_either_end_of_the_files_is_not_calm() {
        let open = afternoons(1, |hour| !(10 * 24..20 * 24).contains(&hour));
        assert_eq!(open.access(6)[0].share, 0.5);
        assert_eq!(open.across(&afternoons(3, |_| false)).access(6)[0].share, 5.0 / 31.0);
    }

    #[test]
    fn a_missing_hour_breaks_a_window() {
        let broken = afternoons(1, |hour| hour % 24 == 16);
        assert_eq!(broken.access(6)[0].share, 7.0 / 24.0);
        assert_eq!(afternoons(3, |_| false).and(&broken).access(12)[0].share, 0.0);
    }
}
