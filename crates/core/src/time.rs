//! Instants, as seconds since 1970-01-01 UTC without leap seconds.

use jiff::civil::{Date, DateTime};
use jiff::tz::Offset;
use jiff::{Timestamp, fmt::temporal::Pieces};

/// Seconds in an hour.
pub const HOUR_S: i64 = 3600;
/// Seconds in a day.
pub const DAY_S: i64 = 24 * HOUR_S;
/// The hours that turn mean power into annual energy, in leap years too.
pub const YEAR_H: f64 = 8760.0;

/// The instant of a UTC date and time, if there is such a date.
pub fn instant(year: i32, month: u8, day: u8, second_of_day: i64) -> Option<i64> {
    let date =
        Date::new(year.try_into().ok()?, month.try_into().ok()?, day.try_into().ok()?).ok()?;
    Some(Offset::UTC.to_timestamp(date.into()).ok()?.as_second() + second_of_day)
}

/// The first instant of a month. Month 13 is the next January.
pub fn month_start(year: i32, month: u8) -> i64 {
    let (year, month) = if month > 12 { (year + 1, month - 12) } else { (year, month) };
    instant(year, month, 1, 0).unwrap_or(if year < 0 { i64::MIN } else { i64::MAX })
}

/// The instants of a UTC year.
pub fn year_range(year: i32) -> std::ops::Range<i64> {
    month_start(year, 1)..month_start(year, 13)
}

/// The UTC year and month of an instant.
pub fn year_month(instant_s: i64) -> (i32, u8) {
    let civil = civil(instant_s);
    (civil.year().into(), civil.month().unsigned_abs())
}

/// An instant in ISO 8601.
///
/// ```
/// assert_eq!(offing_core::time::iso(951_825_600), "2000-02-29T12:00:00Z");
/// ```
pub fn iso(instant_s: i64) -> String {
    format!("{}Z", civil(instant_s))
}

/// Reads an ISO 8601 date, with or without a time; UTC unless it states an offset.
///
/// ```
/// use offing_core::time::parse_iso;
///
/// assert_eq!(parse_iso("1970-01-02 01:00:00+01:00"), Some(86_400));
/// assert_eq!(parse_iso("01/02/1970"), None);
/// ```
pub fn parse_iso(text: &str) -> Option<i64> {
    let pieces = Pieces::parse(text.trim()).ok()?;
    let civil = pieces.date().to_datetime(pieces.time().unwrap_or_default());
    let offset = pieces.to_numeric_offset().unwrap_or(Offset::UTC);
    Some(offset.to_timestamp(civil).ok()?.as_second())
}

fn civil(instant_s: i64) -> DateTime {
    let limit = if instant_s < 0 { Timestamp::MIN } else { Timestamp::MAX };
    Offset::UTC.to_datetime(Timestamp::from_second(instant_s).unwrap_or(limit))
}
