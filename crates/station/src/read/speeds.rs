//! Which columns hold the speed, at what height and in what unit.

use offing_core::text::list;
use offing_core::{Error, Notices, Result};
use offing_sheet::{Heading, Wanted};

use super::Reader;
use super::heading::{is_speed, speed_unit};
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
/// A model's higher levels are above any rotor, and would bend the shear.
const HIGHEST_M: f64 = 400.0;
const SET_UNIT: &str = "Set speed_unit to \"m/s\", \"knots\", \"km/h\", \"mph\", \"0.1 m/s\", \"0.1 knots\", \"cm/s\" or \"ft/s\".";

impl Reader<'_> {
    /// Each with its height, the station's own first.
    pub(super) fn speed_columns(&self) -> Result<Vec<(usize, f64)>> {
        let (file, headings) = (self.file, self.headings);
        let is_sensor =
            |column: &usize| is_speed(&headings[*column]) && headings[*column].is_reading();
        let sensors: Vec<usize> = (0..headings.len()).filter(is_sensor).collect();
        // The height settles a heading that several columns have.
        let named = |(index, name): (usize, &String)| {
            let given_m = file.heights_m.get(index).copied();
            let rank = |own: &Heading| given_m.map(|_| own.height_m() != given_m);
            let advise =
                |error: Error| match headings.iter().any(|own| own.listed_height_m().is_some()) {
                    true => error.and_remedy("height_m picks among columns of one heading."),
                    false => error,
                };
            wanted().named(Some(name)).among(headings, rank).map_err(advise).transpose()
        };
        let found: Vec<usize> = match file.speed_columns.is_empty() {
            true => vec![self.unnamed_speed(&sensors)?],
            false => {
                file.speed_columns.iter().enumerate().filter_map(named).collect::<Result<_>>()?
            }
        };
        let stated_m = |column: usize| headings[column].height_m();
        let with_height = |(index, &column): (usize, &usize)| {
            let height_m = file.heights_m.get(index).copied().or(stated_m(column));
            let heading = &headings[column];
            match (height_m, heading.listed_height_m()) {
                (Some(given_m), Some(own_m)) if is_apart(own_m, given_m) => Err(Error::input(
                    format!("the file lists {heading} at {own_m} m, but height_m is {given_m}"),
                    "height_m is the sensor's: for another height use to_height_m.",
                )),
                (Some(height_m), _) => Ok((column, height_m)),
                (None, _) => Err(Error::input(
                    format!("the height of {heading} is not known"),
                    "Set height_m, with a height for each speed_column.",
                )),
            }
        };
        let mut columns: Vec<(usize, f64)> =
            found.iter().enumerate().map(with_height).collect::<Result<_>>()?;
        if let [(own, height_m)] = columns[..]
            && stated_m(own) == Some(height_m)
        {
            let others = sensors.into_iter().filter(|column| *column != own);
            let others = others.filter_map(|column| Some((column, stated_m(column)?)));
            columns.extend(others.filter(|(_, own_m)| *own_m <= HIGHEST_M));
        }
        Ok(columns)
    }

    /// The only one of the `sensors`, or else the one at `height_m`, or else the highest.
    fn unnamed_speed(&self, sensors: &[usize]) -> Result<usize> {
        let sensors: Vec<&Heading> = sensors.iter().map(|column| &self.headings[*column]).collect();
        let heights_m = sensors.iter().filter_map(|own| own.height_m());
        let highest_m = heights_m.filter(|own_m| *own_m <= HIGHEST_M).reduce(f64::max);
        let wanted_m = self.file.heights_m.first().copied().or(highest_m);
        let is_any = sensors.len() == 1 || highest_m.is_none();
        let rank =
            |own: &Heading| (is_speed(own) && (is_any || own.height_m() == wanted_m)).then_some(());
        let column = match wanted().among(self.headings, rank)? {
            Some(column) => column,
            None if sensors.is_empty() => return Err(wanted().lacking(self.headings)),
            None => {
                return Err(Error::input(
                    format!("no speed is at height_m: there are {}", list(sensors, 12)),
                    "Set speed_column, or height_m to one of theirs.",
                ));
            }
        };
        let own = &self.headings[column];
        if own.has("v") && self.headings.iter().any(|other| other.has("u") && !other.has("v")) {
            return Err(Error::input(
                format!("{own} seems to be one component of the wind, beside u"),
                "Add a column of speeds. If this is the speed, name it in speed_column.",
            ));
        }
        match own.height_m().zip(wanted_m) {
            Some((own_m, given_m))
                if is_apart(own_m, given_m) && own.listed_height_m().is_none() =>
            {
                Err(Error::input(
                    format!("{own} is at {own_m} m, but height_m is {given_m}"),
                    "height_m is the sensor's: for another height use to_height_m. If the heading misleads, name it in speed_column.",
                ))
            }
            _ => Ok(column),
        }
    }

    pub(super) fn unit_ms(&self, column: usize) -> Result<f64> {
        let heading = &self.headings[column];
        let stated = SPEED_UNITS.into_iter().find(|unit| Some(unit.0) == speed_unit(heading));
        match (self.file.unit_ms, stated) {
            (Some(given_ms), Some((name, own_ms))) if given_ms != own_ms => Err(Error::input(
                format!("{heading} is in {name}, which speed_unit contradicts"),
                "Remove speed_unit, or correct the file.",
            )),
            (Some(unit_ms), _) | (None, Some((_, unit_ms))) => Ok(unit_ms),
            // NOAA's older files have no row of units.
            (None, None) if self.is_buoy(column) && self.headings.len() >= 16 => Ok(1.0),
            (None, None) => {
                Err(Error::input(format!("the unit of {heading} is not known"), SET_UNIT))
            }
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
        let cause = format!("the mean of {} would be {mean_ms:.1} m/s", self.headings[column]);
        if mean_ms > 25.0 {
            return Err(Error::input(cause + ", so its unit must be another", SET_UNIT));
        }
        if !(0.8..=15.0).contains(&mean_ms) {
            notices.warn(IMPLAUSIBLE_MEAN, format!("Station {id}: {cause}. Check speed_unit."));
        }
        Ok(())
    }
}

fn is_apart(own_m: f64, given_m: f64) -> bool {
    (given_m / own_m - 1.0).abs() > 0.1
}

fn wanted() -> Wanted<'static> {
    Wanted::new("the speed", "speed_column")
}
