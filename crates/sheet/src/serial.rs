//! Dates as spreadsheets count them: 44197.5 is noon on 1 January 2021.

use std::borrow::Cow;
use std::ops::Range;

use offing_core::time::{self, DAY_S, HOUR_S};

use crate::numbers::{lone_number, rounding};

/// 1940 to 2049.
const DAYS: Range<f64> = 14_611.0..54_789.0;
/// 1980, which a record must reach. Days since 1950 or 1970 fall short of it.
const RECENT_DAY: f64 = 29_221.0;

/// How a column of day numbers is read.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Serials {
    /// How far the digits that it was saved with may leave a time from the true one.
    rounding_s: f64,
    /// Whether a second column holds the time as a share of the day.
    has_shares: bool,
}

impl Serials {
    /// `None` unless every number among `dates` is such a day. `times` are a second column's cells.
    pub(crate) fn of(dates: &[&str], times: &[&str]) -> Option<Serials> {
        let all_in = |cells: &[&str], range: Range<f64>| {
            let mut numbers = cells.iter().filter_map(|cell| lone_number(cell)).peekable();
            numbers.peek().is_some() && numbers.all(|number| range.contains(&number))
        };
        let has_shares = all_in(times, 0.0..1.0);
        let timed = if has_shares { times } else { dates };
        let finest = timed.iter().map(|cell| rounding(cell)).fold(0.5, f64::min);
        let is_recent =
            dates.iter().filter_map(|cell| lone_number(cell)).any(|own| own >= RECENT_DAY);
        (is_recent && all_in(dates, DAYS))
            .then_some(Serials { rounding_s: finest * DAY_S as f64, has_shares })
    }

    /// In ISO 8601. Empty for a cell that is no number.
    pub(crate) fn date(self, cell: &str) -> String {
        let Some(days) = lone_number(cell) else { return String::new() };
        let seconds = seconds_of(days);
        let rounded = [HOUR_S, 600, 60].map(|step_s| (seconds + step_s / 2) / step_s * step_s);
        let is_meant = |own_s: &i64| (own_s - seconds).abs() as f64 <= self.rounding_s + 0.5;
        date_text(rounded.into_iter().find(is_meant).unwrap_or(seconds), false)
    }

    /// The second column's cell as a time of day.
    pub(crate) fn time(self, cell: &str) -> Cow<'_, str> {
        if self.has_shares { self.date(cell).into() } else { cell.into() }
    }
}

/// To the nearest second: fractions of a day seldom hit the hour exactly.
pub(crate) fn seconds_of(days: f64) -> i64 {
    (days.clamp(-1e6, 1e7) * DAY_S as f64).round() as i64
}

/// ISO 8601, or on the first day of all a time of day alone.
pub(crate) fn date_text(seconds: i64, is_1904: bool) -> String {
    if (0..DAY_S).contains(&seconds) {
        return format!("{:02}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60);
    }
    let days_to_1970 = if is_1904 { 24_107 } else { 25_569 };
    time::iso(seconds - days_to_1970 * DAY_S).trim_end_matches('Z').to_owned()
}
