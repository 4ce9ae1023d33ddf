//! Which columns hold the time.

use std::cmp::Reverse;
use std::fmt;

use offing_core::text::list;
use offing_core::{Error, Result};

use super::zone::Zone;
use super::{Heading, Table, Wanted};
use crate::serial::Serials;
use crate::{Clock, DateOrder, Sheet, has_time, is_instant};

/// What a config says of a table's times. What it leaves out is found in the file.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct TimeKeys {
    /// `time_column`: one column, or a date's and a time's, or a year's, month's, day's, hour's and
    /// minute's.
    pub columns: Vec<String>,
    /// `date_order`.
    pub order: Option<DateOrder>,
    /// `utc_offset_h`, which overrides a time zone that the file's titles or headings state.
    pub utc_offset_h: Option<f64>,
}

/// A table's times. It is shown as the columns and the time zone that they are read by.
#[derive(Clone, Debug)]
pub struct Times<'a> {
    sheet: &'a Sheet,
    clock: Clock,
    order: Option<DateOrder>,
    zone: Zone,
    /// Of its columns.
    headings: String,
}

const KEY: &str = "time_column";
const TIME: &str = "time timestamp date datetime stamp datum zeit zeitstempel fecha";
const HOUR: &str = "hour hh hr heure hhmm hrmn h";
/// So many rows show what a column holds.
const EARLY_ROWS: usize = 20;

impl<'a> Table<'a> {
    /// `None` for a table without times. A time that cannot be read, or a tie, is an error.
    pub fn times(&self, keys: &TimeKeys) -> Result<Option<Times<'a>>> {
        let named = |name: &String| {
            Wanted::new("the time", KEY).named(Some(name)).among(&self.headings, |_| Some(()))
        };
        let given: Vec<usize> =
            keys.columns.iter().map(named).filter_map(Result::transpose).collect::<Result<_>>()?;
        let is_shifted = keys.utc_offset_h.is_some_and(|given_h| given_h != 0.0);
        let columns = if given.is_empty() { self.time_columns(is_shifted)? } else { given };
        let Some(&first) = columns.first() else { return Ok(None) };
        let headings = list(columns.iter().map(|column| &self.headings[*column]), 6);
        let serials = self.serials(&columns);
        let mut clock = self.sheet.clock_of(columns, self.rows.iter().copied());
        clock.serials = serials;
        let Some(&dated) = self.rows.iter().find(|row| self.sheet.has_instant(&clock, **row))
        else {
            return Err(self.undated(first));
        };
        let zone = match (self.sheet.states_offset(&clock, dated), keys.utc_offset_h) {
            (true, Some(given_h)) if given_h != 0.0 => {
                let error = Error::input(
                    "its times state their own offset from UTC, so utc_offset_h would shift them twice",
                    "Remove utc_offset_h.",
                );
                return Err(error.at(self.sheet.place(dated)));
            }
            (true, _) => Zone::InEachTime,
            (false, Some(given_h)) => Zone::Given(given_h),
            (false, None) => self.zone(clock.columns()),
        };
        Ok(Some(Times { sheet: self.sheet, clock, order: keys.order, zone, headings }))
    }

    /// A plain timestamp beats a year, month, day and hour in columns of their own, and those beat
    /// any other date. `is_shifted` says that the config gives the clock an offset from UTC.
    fn time_columns(&self, is_shifted: bool) -> Result<Vec<usize>> {
        let (date, fields) = (self.date_column(is_shifted)?, self.date_fields());
        let by_fields = self.with_time_of_day(fields);
        if let Some(whole) = date.filter(|column| self.is_timed(*column)) {
            let heading = &self.headings[whole];
            let is_plain = is_plain_time(heading) && !(is_shifted && is_in_utc(heading));
            if is_plain || by_fields.as_ref().is_ok_and(|columns| columns.len() <= 3) {
                return Ok(vec![whole]);
            }
        }
        match (by_fields?, date) {
            (columns, _) if !columns.is_empty() => Ok(columns),
            (_, Some(date)) => self.with_time_of_day(vec![date]),
            (none, None) => {
                let undated = self.headings.iter().position(|heading| heading.has(TIME));
                undated.map_or(Ok(none), |column| Err(self.undated(column)))
            }
        }
    }

    fn with_time_of_day(&self, mut columns: Vec<usize>) -> Result<Vec<usize>> {
        if columns.is_empty() {
            return Ok(columns);
        }
        let Some(hour) = self.hour_column(&columns)? else { return Ok(columns) };
        // Beside a date, `Min` is more likely a minimum.
        let is_minute = |column: &usize| {
            let (heading, is_field) =
                (&self.headings[*column], columns.len() == 3 && *column == hour + 1);
            heading.is("minute") || (is_field && heading.is("min mm mn mi"))
        };
        let minute = (0..self.headings.len())
            .find(is_minute)
            .filter(|_| !self.early(hour).any(is_time_of_day));
        columns.extend([hour].into_iter().chain(minute));
        Ok(columns)
    }

    /// Of equals, such as a step's start and its end, the first.
    fn date_column(&self, is_shifted: bool) -> Result<Option<usize>> {
        let is_date = |column: &usize| {
            self.early(*column).any(is_instant)
                || (self.headings[*column].has(TIME) && self.serials(&[*column]).is_some())
        };
        let dates: Vec<usize> = (0..self.headings.len()).filter(is_date).collect();
        let cells = |column: usize| self.rows.iter().map(move |row| self.sheet.cell(*row, column));
        let rank = |column: usize| {
            let heading = &self.headings[column];
            let is_copy = || {
                let first = &self.headings[dates[0]];
                column != dates[0]
                    && first.is_named(heading.text())
                    && cells(column).eq(cells(dates[0]))
            };
            (dates.contains(&column) && !is_copy()).then(|| {
                let merits = [
                    heading.is_reading(),
                    self.is_timed(column) || self.early(column + 1).any(is_time_of_day),
                    heading.has("valid"),
                    is_in_utc(heading) != is_shifted,
                    is_plain_time(heading),
                    heading.has(TIME) || column == 0,
                ];
                Reverse(merits)
            })
        };
        let wanted = Wanted::new("the time", KEY).under_any_heading();
        wanted.first_among(&self.headings, rank, &mut Vec::new())
    }

    /// Whether a column of dates has their times of day too.
    fn is_timed(&self, column: usize) -> bool {
        // Eight digits are a date, and any more are its time.
        let is_compact = |cell: &str| cell.len() > 8 && !cell.contains(['-', '/', '.', ' ']);
        match self.early(column).any(is_instant) {
            true => self.early(column).any(|own| has_time(own) || is_compact(own)),
            false => self.rows.iter().any(|row| has_fraction(self.sheet.cell(*row, column))),
        }
    }

    /// The year's, month's and day's, or none. The names of each are in order of preference, since
    /// `DD` may head a direction.
    fn date_fields(&self) -> Vec<usize> {
        let field = |names: &str| {
            names.split(' ').find_map(|name| self.headings.iter().position(|own| own.is(name)))
        };
        let fields = ["year yyyy yy yr", "month mo mm m", "day dy dd d"].map(field);
        fields.into_iter().collect::<Option<_>>().unwrap_or_default()
    }

    /// The time of day that goes with the columns of a date.
    fn hour_column(&self, date: &[usize]) -> Result<Option<usize>> {
        let rank = |column: usize| {
            let heading = &self.headings[column];
            let is_next = date.contains(&column.wrapping_sub(1));
            let is_hour = heading.without_unit().is(HOUR) && (is_next || !heading.is("h"));
            let kind = match self.early(column).any(is_time_of_day) {
                _ if date.contains(&column) => return None,
                _ if is_hour && date.len() == 3 => 0,
                true => 1,
                false if is_hour => 2,
                false => heading.without_unit().is("time").then_some(3)?,
            };
            Some((kind, !is_next))
        };
        Wanted::new("the time of day", KEY).first_among(&self.headings, rank, &mut Vec::new())
    }

    /// How to read a date's column of a spreadsheet's day numbers, if that is what it holds.
    fn serials(&self, columns: &[usize]) -> Option<Serials> {
        let cells = |index: usize| -> Vec<&str> {
            let column = columns.get(index);
            self.rows.iter().filter_map(|row| Some(self.sheet.cell(*row, *column?))).collect()
        };
        let has_own_epoch =
            self.headings[columns[0]].has_unit("since mjd julian juld s sec seconds minutes hours");
        let may_be =
            columns.len() <= 2 && !has_own_epoch && !self.early(columns[0]).any(is_instant);
        may_be.then(|| Serials::of(&cells(0), &cells(1))).flatten()
    }

    fn early(&self, column: usize) -> impl Iterator<Item = &str> {
        self.rows.iter().take(EARLY_ROWS).map(move |row| self.sheet.cell(*row, column))
    }

    fn undated(&self, column: usize) -> Error {
        let row = self.rows.first().copied().unwrap_or(self.header);
        let (heading, cell) = (&self.headings[column], self.sheet.cell(row, column));
        Error::input(
            format!("{heading} holds no dates that can be read, but the like of \"{cell}\""),
            "Write them as 2020-01-31 23:00, with a time zone as +02:00, or set time_column.",
        )
        .at(self.sheet.place(row))
    }
}

impl Times<'_> {
    /// The columns that hold them.
    pub fn columns(&self) -> &[usize] {
        self.clock.columns()
    }

    /// Whether a row has a time.
    pub fn is_in(&self, row: usize) -> bool {
        self.sheet.has_instant(&self.clock, row)
    }

    /// Whether they are read as they stand, and the file gives no reason not to.
    pub fn is_plain(&self) -> bool {
        self.zone.offset_h() == 0.0 && self.unknown_zone().is_none()
    }

    /// What the file says of its time zone, if that is no one offset. See [`warn_of_zone`](crate::warn_of_zone).
    pub fn unknown_zone(&self) -> Option<&str> {
        if let Zone::Unknown(said) = &self.zone { Some(said) } else { None }
    }

    /// Those of some rows, in seconds since 1970 in UTC.
    pub fn instants(&self, rows: &[usize]) -> Result<Vec<i64>> {
        let advise = |error: Error| match error.cause().contains("is not a date and time") {
            true => error,
            false => error.and_remedy("Or set date_order to \"dmy\" or \"mdy\"."),
        };
        let mut times_s = self.sheet.instants_by(&self.clock, self.order, rows).map_err(advise)?;
        let offset_s = (self.zone.offset_h() * 3600.0).round() as i64;
        for (time_s, row) in times_s.iter_mut().zip(rows) {
            if offset_s != 0 && !self.sheet.states_offset(&self.clock, *row) {
                *time_s -= offset_s;
            }
        }
        Ok(times_s)
    }
}

impl fmt::Display for Times<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let form =
            if self.clock.serials.is_some() { " as a spreadsheet's day numbers" } else { "" };
        write!(f, "{}{form}, {}", self.headings, self.zone)
    }
}

/// A data frame's index has no heading.
fn is_plain_time(heading: &Heading) -> bool {
    let name = heading.without_unit();
    name.words().is_empty() || name.has_only(&format!("{TIME} valid utc gmt"))
}

fn is_in_utc(heading: &Heading) -> bool {
    heading.has_unit("utc gmt") && !heading.mentions(&["+", "utc-", "gmt-", "utc -", "gmt -"])
}

fn is_time_of_day(cell: &str) -> bool {
    cell.contains(':')
        && cell.len() <= 14
        && cell.starts_with(char::is_numeric)
        && !is_instant(cell)
}

fn has_fraction(cell: &str) -> bool {
    crate::numbers::lone_number(cell).is_some_and(|days| days.fract() != 0.0)
}
