//! Dates and times in any country's order.

use std::borrow::Cow;

use offing_core::{Result, time};

use crate::Sheet;
use crate::serial::Serials;

impl Sheet {
    /// A column's cells in `rows` as seconds since 1970, in UTC unless a cell states an offset.
    ///
    /// Dates that end in the year are day-first or month-first as the whole column allows. If it
    /// allows both and they differ, that is an error. Two-digit years stand for 1950 to 2049.
    pub fn instants(&self, column: usize, rows: &[usize]) -> Result<Vec<i64>> {
        self.instants_by(&self.clock(vec![column]), None, rows)
    }

    /// The time held by a date's column, perhaps with a time's or with an hour's and a minute's; or
    /// by the year's, month's and day's, perhaps with the hour's and the minute's.
    pub fn clock(&self, columns: Vec<usize>) -> Clock {
        self.clock_of(columns, 0..self.len())
    }

    /// The same, judging how the time is written by some rows alone.
    pub(crate) fn clock_of(
        &self,
        columns: Vec<usize>,
        mut rows: impl Iterator<Item = usize>,
    ) -> Clock {
        let is_hhmm = match columns[..] {
            [_, time] | [_, _, _, time] => rows.any(|row| {
                self.cell(row, time).parse::<u16>().is_ok_and(|own| (100..=2400).contains(&own))
            }),
            _ => false,
        };
        let starts_with_date =
            columns.len() == 3 && rows.any(|row| is_instant(self.cell(row, columns[0])));
        Clock { columns, is_hhmm, starts_with_date, serials: None }
    }

    /// Whether a row holds a date in some order.
    pub fn has_instant(&self, clock: &Clock, row: usize) -> bool {
        is_instant(&self.stamp_text(clock, row))
    }

    /// Whether a row's time says how it stands to UTC.
    pub fn states_offset(&self, clock: &Clock, row: usize) -> bool {
        Stamp::parse(&self.stamp_text(clock, row)).is_some_and(|stamp| stamp.has_offset)
    }

    /// The same as [`Self::instants`] for a time that may be spread over several columns, or whose
    /// order is known.
    pub fn instants_by(
        &self,
        clock: &Clock,
        order: Option<Order>,
        rows: &[usize],
    ) -> Result<Vec<i64>> {
        let column = clock.columns[0];
        let not_a_date = |row| self.refuse(row, column, "is not a date and time", USE_ISO);
        let stamp = |&row: &usize| {
            Stamp::parse(&self.stamp_text(clock, row)).ok_or_else(|| not_a_date(row))
        };
        let stamps = rows.iter().map(stamp).collect::<Result<Vec<Stamp>>>()?;
        let read = |order| -> std::result::Result<Vec<i64>, usize> {
            stamps
                .iter()
                .enumerate()
                .map(|(index, stamp)| stamp.instant(order).ok_or(index))
                .collect()
        };
        let (mut found, mut furthest) = (None::<Vec<i64>>, 0);
        for &order in order.as_ref().map_or_else(|| possible_orders(&stamps), std::slice::from_ref)
        {
            match (read(order), &found) {
                (Err(index), _) => furthest = furthest.max(index),
                (Ok(instants), None) => found = Some(instants),
                (Ok(instants), Some(others)) => {
                    if let Some(index) = (0..rows.len()).find(|&i| instants[i] != others[i]) {
                        let (one, other) = (time::iso(others[index]), time::iso(instants[index]));
                        let fault = format!("is ambiguous: it could be {one} or {other}");
                        return Err(self.refuse(rows[index], column, &fault, USE_ISO));
                    }
                }
            }
        }
        found.ok_or_else(|| {
            let fault = "is not a date in the order of day, month and year of the rows above";
            match self.has_instant(clock, rows[furthest]) {
                true => self.refuse(rows[furthest], column, fault, USE_ISO),
                false => not_a_date(rows[furthest]),
            }
        })
    }

    fn stamp_text(&self, clock: &Clock, row: usize) -> Cow<'_, str> {
        let field =
            |index: usize| clock.columns.get(index).map_or("0", |column| self.cell(row, *column));
        let date = || {
            let century = match field(0) {
                year if year.len() > 2 => "",
                year if year < "50" => "20",
                _ => "19",
            };
            format!("{century}{}-{}-{}", field(0), field(1), field(2))
        };
        let (first, second) = match &clock.serials {
            Some(serials) => (serials.date(field(0)).into(), serials.time(field(1))),
            None => (Cow::from(field(0)), Cow::from(field(1))),
        };
        match (clock.columns.len(), clock.is_hhmm) {
            (1, _) => first,
            (2, false) => format!("{} {second}", without_midnight(&first)).into(),
            (2, true) => format!("{} {second:0>4}", without_midnight(&first)).into(),
            (3, _) if clock.starts_with_date => {
                format!("{} {second:0>2}:{:0>2}", without_midnight(&first), field(2)).into()
            }
            (4, _) if field(3).contains(':') => format!("{} {}", date(), field(3)).into(),
            (_, false) => format!("{} {:0>2}:{:0>2}", date(), field(3), field(4)).into(),
            (_, true) => format!("{} {:0>4}", date(), field(3)).into(),
        }
    }
}

/// The columns that hold a row's time.
#[derive(Clone, Debug)]
pub struct Clock {
    columns: Vec<usize>,
    /// Whether 100 means 01:00.
    is_hhmm: bool,
    /// Whether three columns are a date, an hour and a minute.
    starts_with_date: bool,
    /// Set if its dates are a spreadsheet's day numbers.
    pub(crate) serials: Option<Serials>,
}

impl Clock {
    /// Those columns.
    pub fn columns(&self) -> &[usize] {
        &self.columns
    }
}

/// Whether a date has a time of day, other than the midnight that spreadsheets add.
pub fn has_time(cell: &str) -> bool {
    without_midnight(cell).contains(':')
}

fn without_midnight(date: &str) -> &str {
    let midnights = ["T00:00:00", " 00:00:00", " 00:00", " 0:00"];
    midnights.iter().find_map(|midnight| date.strip_suffix(midnight)).unwrap_or(date)
}

/// Whether a cell is a date in some order.
pub fn is_instant(cell: &str) -> bool {
    Stamp::parse(cell)
        .is_some_and(|stamp| ORDERS.iter().any(|&order| stamp.instant(order).is_some()))
}

const USE_ISO: &str = "Write dates with the year first, such as 2020-01-31 23:00.";
pub(crate) const ORDERS: [Order; 3] = [Order::Dmy, Order::Mdy, Order::Ymd];
#[rustfmt::skip]
pub(crate) const MONTHS: [&str; 12] = [
    "january", "february", "march", "april", "may", "june", "july", "august", "september",
    "october", "november", "december",
];

/// The order of a date's fields.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Order {
    /// Day, month, year.
    Dmy,
    /// Month, day, year.
    Mdy,
    /// Year, month, day.
    Ymd,
}

fn possible_orders(stamps: &[Stamp]) -> &'static [Order] {
    if stamps.iter().all(|stamp| stamp.order.is_some()) {
        return &ORDERS[..1];
    }
    // Of two-digit fields, the year is the one that changes least.
    let changes = |field: usize| {
        stamps.windows(2).filter(|pair| pair[0].fields[field] != pair[1].fields[field]).count()
    };
    match changes(0).cmp(&changes(2)) {
        _ if stamps.iter().any(|stamp| stamp.order.is_none() && stamp.fields[2] > 99) => {
            &ORDERS[..2]
        }
        std::cmp::Ordering::Greater => &ORDERS[..2],
        _ => &ORDERS,
    }
}

/// A date as written, with the seconds from its midnight in UTC.
struct Stamp {
    fields: [u16; 3],
    /// Set when the cell alone shows it.
    order: Option<Order>,
    seconds: i32,
    has_offset: bool,
}

impl Stamp {
    fn parse(cell: &str) -> Option<Self> {
        let mut text = Scanner(cell.strip_prefix('\'').unwrap_or(cell).as_bytes());
        let (fields, order) = text.date()?;
        text.skip(b" Tt_,:");
        let seconds = if text.starts_with_digit() { text.clock_s()? } else { 0 };
        let has_offset = !text.0.is_empty();
        let seconds = seconds - text.offset_s()?;
        text.0.is_empty().then_some(Self { fields, order, seconds, has_offset })
    }

    fn instant(&self, order: Order) -> Option<i64> {
        let [first, second, third] = self.fields;
        let (year, month, day) = match self.order.unwrap_or(order) {
            Order::Dmy => (third, second, first),
            Order::Mdy => (third, first, second),
            Order::Ymd => (first, second, third),
        };
        let year = match year {
            0..50 => year + 2000,
            50..100 => year + 1900,
            1800..2300 => year,
            _ => return None,
        };
        time::instant(
            year.into(),
            month.try_into().ok()?,
            day.try_into().ok()?,
            self.seconds.into(),
        )
    }
}

struct Scanner<'a>(&'a [u8]);

impl<'a> Scanner<'a> {
    fn date(&mut self) -> Option<([u16; 3], Option<Order>)> {
        let run = self.0.iter().take_while(|byte| byte.is_ascii_digit()).count();
        if matches!(run, 8 | 10 | 12 | 14) {
            let fields = [self.digits(4)?, self.digits(2)?, self.digits(2)?];
            return (fields[0] > 99).then_some((fields, Some(Order::Ymd)));
        }
        let (mut fields, mut named) = ([0; 3], None);
        for (index, field) in fields.iter_mut().enumerate() {
            if index > 0 && !self.skip(b"-/., ") {
                return None;
            }
            *field = if self.starts_with_digit() {
                self.digits(if index == 1 { 2 } else { 4 })?
            } else {
                named = Some(index);
                self.month()?
            };
        }
        let order = match named {
            Some(2) => return None,
            _ if run == 4 => Some(Order::Ymd),
            Some(0) => Some(Order::Mdy),
            Some(_) => Some(Order::Dmy),
            None => None,
        };
        Some((fields, order))
    }

    fn month(&mut self) -> Option<u16> {
        let word = self.take_while(u8::is_ascii_alphabetic).to_ascii_lowercase();
        let index = MONTHS.iter().position(|name| name.as_bytes().starts_with(&word))?;
        (word.len() >= 3).then_some(index as u16 + 1)
    }

    fn clock_s(&mut self) -> Option<i32> {
        let mut parts = [0; 3];
        for (index, part) in parts.iter_mut().enumerate() {
            *part = i32::from(self.digits(2)?);
            if index == 2
                || !(self.skip(if index == 0 { b":h" } else { b":" }) || self.starts_with_digit())
            {
                // Only seconds may have a fraction.
                if index == 2 && self.skip(b".,") {
                    let fraction = self.take_while(u8::is_ascii_digit);
                    *part += i32::from(*fraction.first()? >= b'5');
                }
                break;
            }
        }
        let [mut hour, minute, second] = parts;
        self.skip(b" ");
        let afternoon = self.word("pm");
        if afternoon || self.word("am") {
            hour = (1..=12).contains(&hour).then_some(hour % 12 + 12 * i32::from(afternoon))?;
        }
        let seconds = 3600 * hour + 60 * minute + second;
        (minute < 60 && second <= 60 && i64::from(seconds) <= time::DAY_S).then_some(seconds)
    }

    fn offset_s(&mut self) -> Option<i32> {
        self.skip(b" ");
        let _ = self.word("z") || self.word("utc") || self.word("gmt");
        let sign = match self.0.first() {
            Some(b'+') => 1,
            Some(b'-') => -1,
            _ => return Some(0),
        };
        self.0 = &self.0[1..];
        let hours = self.digits(2)?;
        let minutes = if self.skip(b":") || self.starts_with_digit() { self.digits(2)? } else { 0 };
        (hours <= 14 && minutes < 60).then(|| sign * 60 * i32::from(60 * hours + minutes))
    }

    fn starts_with_digit(&self) -> bool {
        self.0.first().is_some_and(u8::is_ascii_digit)
    }

    fn digits(&mut self, most: usize) -> Option<u16> {
        let length = self.0.iter().take(most).take_while(|byte| byte.is_ascii_digit()).count();
        let (digits, rest) = self.0.split_at(length);
        self.0 = rest;
        digits.iter().map(|digit| u16::from(digit - b'0')).reduce(|sum, digit| 10 * sum + digit)
    }

    fn word(&mut self, word: &str) -> bool {
        match self.0.split_at_checked(word.len()) {
            Some((start, rest)) if start.eq_ignore_ascii_case(word.as_bytes()) => self.0 = rest,
            _ => return false,
        }
        true
    }

    fn skip(&mut self, bytes: &[u8]) -> bool {
        !self.take_while(|byte| bytes.contains(byte)).is_empty()
    }

    fn take_while(&mut self, wanted: impl Fn(&u8) -> bool) -> &'a [u8] {
        let (taken, rest) = self.0.split_at(self.0.iter().take_while(|byte| wanted(byte)).count());
        self.0 = rest;
        taken
    }
}
