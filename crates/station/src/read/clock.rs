//! Which columns hold the time.

use offing_core::{Error, Result};
use offing_sheet::Clock;

use super::Table;

impl Table<'_> {
    /// `None` for a plain list of speeds.
    pub(super) fn clock(&self) -> Result<Option<Clock>> {
        let given: Vec<usize> = self
            .file
            .time_columns
            .iter()
            .map(|name| self.named(name, "time_column"))
            .collect::<Result<_>>()?;
        let mut after = 0;
        let mut next = |names: &str| {
            let column =
                (after..self.headings.len()).find(|column| self.headings[*column].is(names))?;
            after = column + 1;
            Some(column)
        };
        let fields: Vec<usize> = [
            "year yy yyyy yr",
            "month mm mo",
            "day dd dy",
            "hour hh hr hhmm hrmn",
            "minute min mm mn",
        ]
        .into_iter()
        .map_while(&mut next)
        .collect();
        let early = || self.first_row..self.sheet.len().min(self.first_row + 20);
        let holding = |test: &dyn Fn(&str) -> bool| {
            (0..self.headings.len())
                .find(|column| early().any(|row| test(self.sheet.cell(row, *column))))
        };
        let date = holding(&offing_sheet::is_instant);
        let has_own_time = date.is_some_and(|column| {
            early().any(|row| offing_sheet::has_time(self.sheet.cell(row, column)))
        });
        let is_time = |cell: &str| {
            cell.contains(':')
                && cell.len() <= 11
                && cell.starts_with(char::is_numeric)
                && !offing_sheet::is_instant(cell)
        };
        let hour =
            (0..self.headings.len()).find(|column| self.headings[*column].is("hour hh hr heure"));
        let with_time = |date: usize| {
            let named = (0..self.headings.len())
                .find(|column| *column != date && self.headings[*column].is("time hhmm hrmn"));
            let time = holding(&is_time).or(hour).or(named).filter(|_| !has_own_time);
            [date].into_iter().chain(time).collect()
        };
        let columns = match (given.len(), date) {
            (1.., _) => Some(given),
            _ if fields.len() > 3 || (fields.len() == 3 && !has_own_time) => Some(fields),
            (_, Some(date)) => Some(with_time(date)),
            (_, None) => match self
                .headings
                .iter()
                .position(|heading| heading.has("time timestamp date datetime"))
            {
                Some(column) => {
                    let cause = format!(
                        "\"{}\" holds no dates that can be read, but the like of \"{}\"",
                        self.headings[column].text,
                        self.sheet.cell(self.first_row, column)
                    );
                    let remedy = "Write them as 2020-01-31 23:00, with a time zone as +02:00, or set time_column.";
                    return Err(Error::input(cause, remedy).at(self.sheet.place(self.first_row)));
                }
                None => None,
            },
        };
        Ok(columns.map(|columns| self.sheet.clock(columns)))
    }

    /// What is still to be taken off the times to give UTC, by the config or else by their heading.
    pub(super) fn offset_s(&self, clock: &Clock, rows: &[usize]) -> Result<i64> {
        let given_h = self.file.utc_offset_h;
        match rows.first().filter(|row| self.sheet.states_offset(clock, **row)) {
            Some(row) if given_h != 0.0 => Err(Error::input(
                "its times state their own offset from UTC, so utc_offset_h would shift them twice",
                "Remove utc_offset_h.",
            )
            .at(self.sheet.place(*row))),
            Some(_) => Ok(0),
            None => {
                let stated = |column: &usize| self.headings[*column].utc_offset_h();
                let stated_h = clock.columns().iter().find_map(stated).filter(|_| given_h == 0.0);
                Ok((stated_h.unwrap_or(given_h) * 3600.0) as i64)
            }
        }
    }
}
