use offing_core::{MonthSpan, Period, Record, SampledYear, WindYear};
use rayon::prelude::*;

/// A record's months, and the periods that they make up.
pub(crate) struct Calendar<'a> {
    months: Vec<Month<'a>>,
    /// Every period that holds a step, in the order of the results, with its months' indices.
    periods: Vec<(Period, Vec<usize>)>,
}

#[derive(Clone, Copy)]
pub(crate) struct Month<'a> {
    pub(crate) year: &'a SampledYear<WindYear>,
    pub(crate) span: &'a MonthSpan,
}

impl<'a> Calendar<'a> {
    pub(crate) fn of(record: &'a Record<WindYear>) -> Calendar<'a> {
        let months: Vec<Month> = (record.0.iter())
            .flat_map(|year| year.sampling.months.iter().map(move |span| Month { year, span }))
            .collect();
        let pooled_years: Vec<i32> = record.pooled().map(|year| year.year).collect();
        let with_months = |period: Period| {
            let is_held = |index: &usize| {
                let Month { year, span } = months[*index];
                period.holds(year.year, span.month, pooled_years.contains(&year.year))
            };
            (period, (0..months.len()).filter(is_held).collect::<Vec<_>>())
        };
        let periods = Period::sequence(record.0.iter().map(|year| year.year))
            .filter(|period| *period == Period::All || record.is_dated())
            .map(with_months);
        Calendar { periods: periods.filter(|(_, held)| !held.is_empty()).collect(), months }
    }

    /// Sums each month once, then gives `pool` each period's index, name and sums.
    pub(crate) fn pool<Sums: Send + Sync, Pooled: Send>(
        &self,
        sum: impl Fn(Month) -> Sums + Sync,
        pool: impl Fn(usize, Period, &[&Sums]) -> Pooled + Sync,
    ) -> Vec<Pooled> {
        let sums: Vec<Sums> = self.months.par_iter().map(|month| sum(*month)).collect();
        let of_period = |(index, (period, months)): (usize, &(Period, Vec<usize>))| {
            pool(index, *period, &months.iter().map(|month| &sums[*month]).collect::<Vec<_>>())
        };
        self.periods.par_iter().enumerate().map(of_period).collect()
    }
}
