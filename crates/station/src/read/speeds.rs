//! Which columns hold the speed, at what height and in what unit.

use offing_core::text::list;
use offing_core::{Error, Notices, Result};

use super::Table;
use crate::IMPLAUSIBLE_MEAN;

/// Each name of a unit of speed, with its size in m/s.
pub const SPEED_UNITS: [(&str, f64); 13] = [
    ("m/s", 1.0),
    ("knots", KNOT_MS),
    ("km/h", 1.0 / 3.6),
    ("mph", 0.447_04),
    ("0.1 m/s", 0.1),
    ("0.1 knots", 0.1 * KNOT_MS),
    ("cm/s", 0.01),
    ("ft/s", 0.3048),
    ("ms", 1.0),
    ("kt", KNOT_MS),
    ("kn", KNOT_MS),
    ("knot", KNOT_MS),
    ("kmh", 1.0 / 3.6),
];
const KNOT_MS: f64 = 1852.0 / 3600.0;
const FASTEST_MS: f64 = 75.0;
const SET_UNIT: &str = "Set speed_unit to \"m/s\", \"knots\", \"km/h\", \"mph\", \"0.1 m/s\", \"0.1 knots\", \"cm/s\" or \"ft/s\".";

impl Table<'_> {
    /// Each with its height, the station's own first.
    pub(super) fn speed_columns(&self) -> Result<Vec<(usize, f64)>> {
        let file = self.file;
        let mut found: Vec<usize> = file
            .speed_columns
            .iter()
            .map(|name| self.named(name, "speed_column"))
            .collect::<Result<_>>()?;
        let stated_m = |column: &usize| self.headings[*column].height_m();
        let all: Vec<usize> =
            (0..self.headings.len()).filter(|column| self.headings[*column].is_speed()).collect();
        if found.is_empty() {
            let wanted_m = file
                .heights_m
                .first()
                .copied()
                .or(all.iter().filter_map(stated_m).reduce(f64::max));
            found = all
                .iter()
                .copied()
                .filter(|column| all.len() == 1 || stated_m(column) == wanted_m)
                .collect();
            if found.len() != 1 {
                let names = list(
                    all.iter().map(|column| format!("\"{}\"", self.headings[*column].text)),
                    12,
                );
                return Err(Error::input(
                    format!("it is not clear which column is the speed: {names}"),
                    if found.is_empty() && wanted_m.is_some() {
                        "Set speed_column, or height_m to one of theirs."
                    } else {
                        "Set speed_column to one of them."
                    },
                ));
            }
            let own = &self.headings[found[0]];
            if own.has("v") && self.headings.iter().any(|other| other.has("u") && !other.has("v")) {
                return Err(Error::input(
                    format!("\"{}\" seems to be one component of the wind, beside u", own.text),
                    "Add a column of speeds. If this is the speed, name it in speed_column.",
                ));
            }
            if let Some((own_m, given_m)) = stated_m(&found[0])
                .zip(wanted_m)
                .filter(|(own_m, given_m)| (given_m / own_m - 1.0).abs() > 0.1)
            {
                return Err(Error::input(
                    format!(
                        "\"{}\" is at {own_m} m, but height_m is {given_m}",
                        self.headings[found[0]].text
                    ),
                    "height_m is the sensor's: for another height use to_height_m. If the heading misleads, name it in speed_column.",
                ));
            }
        }
        let with_height = |(index, column): (usize, &usize)| {
            let cause = format!("the height of \"{}\" is not known", self.headings[*column].text);
            let height_m = file.heights_m.get(index).copied().or(stated_m(column));
            Ok((
                *column,
                height_m.ok_or_else(|| {
                    Error::input(cause, "Set height_m, with a height for each speed_column.")
                })?,
            ))
        };
        let mut columns: Vec<(usize, f64)> =
            found.iter().enumerate().map(with_height).collect::<Result<_>>()?;
        if columns.len() == 1 && stated_m(&columns[0].0) == Some(columns[0].1) {
            columns.extend(
                all.iter()
                    .filter(|column| **column != found[0])
                    .filter_map(|column| Some((*column, stated_m(column)?))),
            );
        }
        Ok(columns)
    }

    pub(super) fn unit_ms(&self, column: usize) -> Result<f64> {
        let heading = &self.headings[column];
        let stated = SPEED_UNITS.into_iter().find(|unit| Some(unit.0) == heading.speed_unit());
        match (self.file.unit_ms, stated) {
            (Some(given_ms), Some((name, own_ms))) if given_ms != own_ms => Err(Error::input(
                format!("\"{}\" is in {name}, which speed_unit contradicts", heading.text),
                "Remove speed_unit, or correct the file.",
            )),
            (Some(unit_ms), _) | (None, Some((_, unit_ms))) => Ok(unit_ms),
            // NOAA's older files have no row of units.
            (None, None) if self.is_buoy(column) && self.headings.len() >= 16 => Ok(1.0),
            (None, None) => Err(Error::input(
                format!("the unit of \"{}\" is not known", heading.text),
                SET_UNIT,
            )),
        }
    }

    /// NaN where missing or impossible.
    pub(super) fn speeds_ms(
        &self,
        column: usize,
        unit_ms: f64,
        rows: &[usize],
    ) -> Result<Vec<f64>> {
        let speed_ms = |(stored, row): (f64, &usize)| {
            // Only in km/h and smaller units is 99 a likely speed.
            let is_code =
                [99.0, 99.9, 99.99].contains(&stored) && self.step == 1.0 && unit_ms > 0.3;
            match stored * self.step * unit_ms {
                _ if self.sheet.cell(*row, column).eq_ignore_ascii_case("calm") => 0.0,
                own_ms if (0.0..=FASTEST_MS).contains(&own_ms) && !is_code => own_ms,
                _ => f64::NAN,
            }
        };
        Ok(self.numbers(Some(column), rows)?.into_iter().zip(rows).map(speed_ms).collect())
    }

    /// Catches a wrong unit. No site's yearly mean is over 25 m/s, and few are over 15.
    pub(super) fn review_mean(
        &self,
        id: &str,
        column: usize,
        speeds_ms: &[f64],
        notices: &mut Notices,
    ) -> Result<()> {
        let mean_ms = speeds_ms.iter().sum::<f64>() / speeds_ms.len() as f64;
        let cause =
            format!("the mean of \"{}\" would be {mean_ms:.1} m/s", self.headings[column].text);
        if mean_ms > 25.0 {
            return Err(Error::input(cause + ", so its unit must be another", SET_UNIT));
        }
        if !(0.8..=15.0).contains(&mean_ms) {
            notices.warn(IMPLAUSIBLE_MEAN, format!("Station {id}: {cause}. Check speed_unit."));
        }
        Ok(())
    }
}
