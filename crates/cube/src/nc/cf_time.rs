//! Time as the CF conventions encode it: "hours since 1900-01-01 00:00:00.0".

use offing_core::time::{DAY_S, HOUR_S, instant};
use offing_core::{Error, Result};

pub(super) fn decode(values: &[f64], units: &str, calendar: &str) -> Result<Vec<i64>> {
    let remedy = "Use the provider's original file.";
    let calendar = calendar.to_lowercase();
    if !["", "standard", "gregorian", "proleptic_gregorian"].contains(&calendar.as_str()) {
        return Err(Error::input(
            format!("the calendar \"{calendar}\" is not the real one"),
            remedy,
        ));
    }
    let (unit_s, mut epoch_s) = parse_units(&units.to_lowercase()).ok_or_else(|| {
        Error::input(
            format!("the time units \"{units}\" are not \"hours since DATE\" or the like"),
            remedy,
        )
    })?;
    // The standard calendar is Julian before 1582, which puts the year 1 two days earlier.
    if calendar != "proleptic_gregorian" && Some(epoch_s) == instant(1, 1, 1, 0) {
        epoch_s -= 2 * DAY_S;
    }
    // Single precision cannot hit the hour, decades from its epoch.
    let is_single = values.iter().all(|value| f64::from(*value as f32) == *value);
    let precision = if is_single { f64::from(f32::EPSILON) / 2.0 } else { 0.0 };
    let to_instant = |value: &f64| match (value * unit_s).round() {
        seconds if seconds.abs() < 1e12 => {
            let time_s = epoch_s + seconds as i64;
            let hour_s = (time_s + HOUR_S / 2).div_euclid(HOUR_S) * HOUR_S;
            let is_rounded = ((time_s - hour_s).abs() as f64) < seconds.abs() * precision;
            Ok(if is_rounded { hour_s } else { time_s })
        }
        _ => {
            Err(Error::input("a time step has no time", "The file is damaged: download it again."))
        }
    };
    values.iter().map(to_instant).collect()
}

/// The seconds in a unit of time.
pub(super) fn unit_s(unit: &str) -> Option<f64> {
    Some(match unit.trim().trim_end_matches('s') {
        "day" | "d" => DAY_S as f64,
        "hour" | "hr" | "h" => HOUR_S as f64,
        "minute" | "min" => 60.0,
        "second" | "sec" | "" => 1.0,
        "millisecond" => 1e-3,
        "microsecond" => 1e-6,
        "nanosecond" => 1e-9,
        _ => return None,
    })
}

fn parse_units(units: &str) -> Option<(f64, i64)> {
    let (unit, epoch) = units.split_once(" since ")?;
    let epoch = epoch.trim();
    // The date ends with the digits of its day, since a zone's sign may follow them at once.
    let day_starts = epoch.match_indices('-').nth(1)?.0 + 1;
    let rest = epoch[day_starts..].trim_start_matches(|c: char| c.is_ascii_digit());
    let date = epoch.strip_suffix(rest)?;
    let [year, month, day] = date.split('-').collect::<Vec<_>>()[..] else { return None };
    let rest = rest.trim_start_matches([' ', 't']);
    let zone = rest.trim_start_matches(|c: char| c.is_ascii_digit() || ":.".contains(c));
    let (clock, zone_s) = (rest.strip_suffix(zone)?, zone_s(zone)?);
    let second = clock_s(clock)? - zone_s;
    Some((
        unit_s(unit)?,
        instant(year.parse().ok()?, month.parse().ok()?, day.parse().ok()?, second)?,
    ))
}

/// Seconds east of UTC, from "+01:00", "+0100", "+1", "1:00", "utc+1", "z" or nothing.
fn zone_s(zone: &str) -> Option<i64> {
    let offset = ["utc", "gmt", "z"].iter().fold(zone.trim(), |rest, name| {
        rest.strip_prefix(name).or(rest.strip_suffix(name)).unwrap_or(rest).trim()
    });
    let digits = offset.strip_prefix(['+', '-']).unwrap_or(offset);
    if !digits.chars().all(|c| c.is_ascii_digit() || c == ':') {
        return None;
    }
    let (hours, minutes) = match digits.split_once(':') {
        Some(parts) => parts,
        None if digits.len() > 2 => digits.split_at(digits.len() - 2),
        None => (digits, ""),
    };
    let east_s = clock_s(&format!("0{hours}:{minutes}")).filter(|east_s| *east_s <= 14 * HOUR_S)?;
    Some(if offset.starts_with('-') { -east_s } else { east_s })
}

fn clock_s(clock: &str) -> Option<i64> {
    let parts = clock.trim().split(':').filter(|part| !part.is_empty()).zip([3600.0, 60.0, 1.0]);
    let seconds = parts.map(|(part, scale)| {
        part.parse::<f64>().ok().filter(|number| (0.0..=60.0).contains(number)).map(|n| n * scale)
    });
    seconds.sum::<Option<f64>>().map(|seconds| seconds.round() as i64)
}

#[cfg(test)]
mod tests {
    use offing_core::time::iso;
    use proptest::prelude::*;

    use super::*;

    /// The expected dates are cftime's.
    #[test]
    fn every_vintage_decodes() {
        for (value, units) in [
            (1_043_142.0, "hours since 1900-01-01 00:00:00.0"),
            (1_546_322_400.0, "seconds since 1970-01-01"),
            (25_202.25, "days since 1950-01-01T00:00:00Z"),
            (420.0, "minutes since 2019-1-1 0:00:00 +01:00"),
            (17_689_470.0, "hours since 1-1-1 00:00:0.0"),
        ] {
            assert_eq!(
                iso(decode(&[value], units, "").unwrap()[0]),
                "2019-01-01T06:00:00Z",
                "{units}"
            );
        }
        assert!(decode(&[1.0], "days since 2019-01-01", "360_day").is_err());
        assert!(decode(&[1.0], "months since 2019-01-01", "").is_err());
        assert!(decode(&[f64::NAN], "days since 2019-01-01", "").is_err());
    }

    #[test]
    fn a_zone_is_read_however_it_is_written() {
        for (epoch, east_minutes) in [
            ("2019-01-01 00:00:00 +0100", 60),
            ("2019-01-01T00:00:00+0030", 30),
            ("2019-01-01 00:00:00.0 -0530", -330),
            ("2019-01-01 00:00 +530", 330),
            ("2019-1-1 0:0:0 -6:00", -360),
            ("2019-01-01 00:00:00 1:00", 60),
            ("2019-01-01 00:00:00 UTC+1", 60),
            ("2019-01-01 00:00:00 +00:00 UTC", 0),
            ("2019-01-01 00:00:00 GMT", 0),
            ("2019-01-01 UTC", 0),
            ("2019-01-01-03", -180),
            ("2019-01-01 +10", 600),
        ] {
            let decoded = decode(&[0.0], &format!("hours since {epoch}"), "").unwrap();
            assert_eq!(decoded, [1_546_300_800 - east_minutes * 60], "{epoch}");
        }
        for zone in ["CET", "+2500", "+0175", "+-1"] {
            assert!(decode(&[0.0], &format!("hours since 2019-01-01 00:00 {zone}"), "").is_err());
        }
    }

    #[test]
    fn days_in_single_precision_fall_on_their_hours() {
        let days = [0.0, 1.0, 2.0].map(|hour: f64| f64::from((43_464.0 + hour / 24.0) as f32));
        let times_s = decode(&days, "days since 1900-01-01", "").unwrap();
        assert_eq!(times_s, [0, 1, 2].map(|hour| 1_546_300_800 + hour * HOUR_S));
    }

    proptest! {
        #![proptest_config(offing_testkit::seeded(1000))]

        #[test]
        fn garbled_units_are_refused_or_keep_hours_an_hour_apart(epoch in "[-0-9:+tzé .]{0,24}") {
            match decode(&[0.0, 1.0], &format!("hours since 19{epoch}"), "") {
                Ok(times) => prop_assert_eq!(times[1] - times[0], 3600),
                Err(error) => prop_assert!(error.summary().contains("time units")),
            }
        }
    }
}
