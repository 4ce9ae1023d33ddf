//! Markets keep local time, which skips an hour in spring and repeats one in autumn.

use std::collections::HashMap;

use jiff::Timestamp;
use jiff::tz::{AmbiguousOffset, Offset};
use offing_core::{Error, Result};
use offing_sheet::Heading;

/// A clock with its summer time.
#[derive(Clone, Debug)]
pub struct TimeZone(jiff::tz::TimeZone);

/// How a reading of the clock stands to UTC.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Reading {
    Plain(i64),
    /// In the hour that is repeated: its second time round, if `is_again`.
    Repeated {
        time_s: i64,
        is_again: bool,
    },
    /// In the hour that is skipped.
    Skipped,
}

/// The names that exports give Europe's clocks, and a place that keeps each. ENTSO-E's older
/// exports say CET all the year.
const CLOCKS: [(&str, &str); 4] = [
    ("cet cest mez mesz", "Europe/Brussels"),
    ("eet eest", "Europe/Helsinki"),
    ("wet", "Europe/Lisbon"),
    ("bst", "Europe/London"),
];

impl TimeZone {
    /// By its name in the tz database, such as `Europe/Copenhagen`, or as in `CET/CEST`.
    pub fn named(name: &str) -> Result<TimeZone> {
        let known = jiff::tz::TimeZone::get(name.trim()).ok().map(TimeZone);
        known.or_else(|| TimeZone::mentioned(name)).ok_or_else(|| {
            let remedy = "Use a name of the tz database, such as \"Europe/Copenhagen\".";
            Error::input(format!("there is no time zone \"{name}\""), remedy)
        })
    }

    /// The one that a heading or a title speaks of.
    pub(crate) fn mentioned(text: &str) -> Option<TimeZone> {
        let words = Heading::new(text, "");
        let (_, place) = CLOCKS.iter().find(|(names, _)| words.has(names))?;
        jiff::tz::TimeZone::get(place).ok().map(TimeZone)
    }

    pub(crate) fn name(&self) -> &str {
        self.0.iana_name().unwrap_or("UTC")
    }

    /// `clock_s` are readings counted as if they were UTC. A table that runs forward has the
    /// repeated hour in summer time first.
    pub(crate) fn read(&self, clock_s: &[i64]) -> Vec<Reading> {
        let runs_back = clock_s.first() > clock_s.last();
        let mut seen: HashMap<i64, bool> = HashMap::new();
        let read = |&reading_s: &i64| {
            let civil =
                Offset::UTC.to_datetime(Timestamp::from_second(reading_s).unwrap_or_default());
            let in_utc = |offset: Offset| reading_s - i64::from(offset.seconds());
            match self.0.to_ambiguous_timestamp(civil).offset() {
                AmbiguousOffset::Unambiguous { offset } => Reading::Plain(in_utc(offset)),
                AmbiguousOffset::Gap { .. } => Reading::Skipped,
                AmbiguousOffset::Fold { before, after } => {
                    let is_again =
                        *seen.entry(reading_s).and_modify(|own| *own = !*own).or_default();
                    let time_s = in_utc(if is_again == runs_back { before } else { after });
                    Reading::Repeated { time_s, is_again }
                }
            }
        };
        clock_s.iter().map(read).collect()
    }
}

/// Of a cell such as `27/10/2024 02:00:00 (CEST) - 27/10/2024 02:15:00 (CEST)`, the reading at its
/// start. Only the rows about a change of the clock carry its name, so that is left out.
pub(crate) fn start_of_interval(cell: &str) -> Option<&str> {
    let (start, _) = cell.split_once(" - ").or_else(|| cell.split_once(" \u{2013} "))?;
    let start = start.split_once('(').map_or(start, |(reading, _)| reading).trim();
    (start.starts_with(char::is_numeric) && start.contains(':')).then_some(start)
}
