//! Years and months, as people type them and as spreadsheets then rewrite them.

use std::collections::BTreeSet;

use offing_core::time::{DAY_S, month_start, year_month};
use offing_core::{CalendarPeriod, Result};

use crate::instants::{MONTHS, ORDERS};
use crate::{Sheet, is_instant};

const REMEDY: &str = "Write a year as 2019, and a month as 2019-03.";

impl Sheet {
    /// A column's cells in `rows` as years or months. With a `month_column`, it holds the years alone.
    ///
    /// A spreadsheet turns `2019-03` into a date, so dates stand for their months if all are a
    /// month's first day, or all its last.
    pub fn periods(
        &self,
        column: usize,
        month_column: Option<usize>,
        rows: &[usize],
    ) -> Result<Vec<CalendarPeriod>> {
        let dated: Vec<usize> =
            rows.iter().copied().filter(|row| is_instant(self.cell(*row, column))).collect();
        let mut of_dates = self.months_of_dates(column, &dated)?.into_iter();
        let period = |&row: &usize| {
            let (cell, month) =
                (self.cell(row, column), month_column.map_or("", |own| self.cell(row, own)));
            let read =
                if is_instant(cell) { of_dates.next() } else { parse(&format!("{cell} {month}")) };
            let fault = match month {
                "" => "is not a year or a month".to_owned(),
                _ => format!("with {month:?} is not a year and a month"),
            };
            read.ok_or_else(|| self.refuse(row, column, &fault, REMEDY))
        };
        rows.iter().map(period).collect()
    }

    fn months_of_dates(&self, column: usize, rows: &[usize]) -> Result<Vec<CalendarPeriod>> {
        let Some(&first) = rows.first() else { return Ok(Vec::new()) };
        let clock = self.clock(vec![column]);
        let in_order = |order| {
            let times_s = self.instants_by(&clock, Some(order), rows).ok()?;
            let months: Vec<(i32, u8)> = times_s.iter().copied().map(year_month).collect();
            let all_at = |edge_s: fn(i32, u8) -> i64| {
                times_s
                    .iter()
                    .zip(&months)
                    .all(|(time_s, &(year, month))| *time_s == edge_s(year, month))
            };
            // Dates that are never a month apart may as well stand for quarters or years.
            let counted: BTreeSet<i32> =
                months.iter().map(|&(year, month)| year * 12 + i32::from(month)).collect();
            let are_months = counted.iter().any(|own| counted.contains(&(own + 1)))
                && (all_at(month_start)
                    || all_at(|year, month| month_start(year, month + 1) - DAY_S));
            let periods = months.iter().map(|&(year, month)| CalendarPeriod::month(year, month));
            periods.collect::<Option<Vec<_>>>().filter(|_| are_months)
        };
        let mut readings: Vec<Vec<CalendarPeriod>> =
            ORDERS.into_iter().filter_map(in_order).collect();
        readings.dedup();
        match readings.pop().filter(|_| readings.is_empty()) {
            Some(months) => Ok(months),
            None => Err(self.refuse(
                first,
                column,
                "is a date, and the column does not show which year or month that stands for",
                REMEDY,
            )),
        }
    }
}

/// Whether a cell is a year, a month, or a date that may stand for one.
pub fn is_period(cell: &str) -> bool {
    is_instant(cell) || parse(cell).is_some()
}

fn parse(text: &str) -> Option<CalendarPeriod> {
    let text = text.trim().trim_start_matches('\'').to_lowercase();
    let year = |digits: &str| digits.parse().ok().filter(|year| (1900..2200).contains(year));
    let named = |word: &str| {
        let is_it = |name: &&str| word.len() >= 3 && name.starts_with(word);
        MONTHS.iter().position(is_it).map(|index| index as u8 + 1)
    };
    let month = |word: &str| word.parse().ok().or_else(|| named(word));
    let words: Vec<&str> =
        text.split([' ', '-', '/', '.', '_', ',']).filter(|own| !own.is_empty()).collect();
    match words[..] {
        [whole] if whole.len() == 4 => year(whole).map(CalendarPeriod::year),
        // 201903, and statistics offices' 2019M03.
        [whole] => {
            let (first, rest) = whole.split_at_checked(4)?;
            CalendarPeriod::month(
                year(first)?,
                rest.trim_start_matches('m').parse().ok().filter(|_| rest.len() > 1)?,
            )
        }
        [whole, "0"] if text.contains('.') => year(whole).map(CalendarPeriod::year),
        // As a number, October loses its 0 and passes for January.
        [_, "1"] if text.ends_with(".1") => None,
        [first, second] => match (year(first), year(second)) {
            (Some(year), None) => CalendarPeriod::month(year, month(second)?),
            (None, Some(year)) => CalendarPeriod::month(year, month(first)?),
            // Excel shows a month as Mar-19.
            (None, None) if second.len() == 2 => {
                let short: i32 = second.parse().ok()?;
                CalendarPeriod::month(short + if short < 50 { 2000 } else { 1900 }, named(first)?)
            }
            _ => None,
        },
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn read(cells: &[&str]) -> Option<String> {
        let rows: String = cells.iter().map(|cell| format!("{cell};1\n")).collect();
        let sheet = Sheet::parse(&format!("period;x\n{rows}"), "meter.csv".as_ref()).ok()?;
        let periods = sheet.periods(0, None, &(1..=cells.len()).collect::<Vec<_>>()).ok()?;
        Some(periods.iter().map(ToString::to_string).collect::<Vec<_>>().join(" "))
    }

    #[test]
    fn every_spelling_of_march_is_march() {
        for cell in
            ["2019-03", "2019/3", "03/2019", "03.2019", "201903", "2019M03", "Mar-19", "March 2019"]
        {
            assert_eq!(read(&[cell]).as_deref(), Some("2019-03"), "{cell}");
        }
        for dates in
            [["01/03/2019", "01/04/2019"], ["3/1/2019", "4/1/2019"], ["2019-03-31", "2019-04-30"]]
        {
            assert_eq!(
                read(&["2019.0", dates[0], dates[1]]).as_deref(),
                Some("2019 2019-03 2019-04")
            );
        }
    }

    #[test]
    fn what_could_be_another_period_is_refused() {
        let doubtful: [&[&str]; 8] = [
            &["2019-13"],
            &["2019-2020"],
            &["2019 Q1"],
            &["2019.1"],
            &["03-19"],
            &["2019-01-01", "2020-01-01"],
            &["2019-01-01", "2019-04-01", "2019-07-01"],
            &["2019-03-01", "2019-03-02", "2019-04-01"],
        ];
        for cells in doubtful {
            assert_eq!(read(cells), None, "{cells:?}");
        }
    }

    proptest! {
        #![proptest_config(offing_testkit::seeded(300))]
        #[test]
        fn a_period_reads_back_and_no_text_panics(year in 1900..2200, month in 0..13u8, text in "[0-9Mmarä ./-]{0,9}") {
            let period = CalendarPeriod::month(year, month).unwrap_or(CalendarPeriod::year(year));
            prop_assert_eq!(parse(&period.to_string()), Some(period));
            prop_assert!(parse(&text).is_none_or(|own| own.hours() >= 672.0));
        }
    }
}
