use std::ops::RangeInclusive;

use offing_core::{Error, Result};
use serde::{Deserialize, Serialize};

/// Copernicus Marine's in-situ flags: bad but correctable, bad, and missing.
pub(crate) const BAD_QUALITY: [f64; 3] = [3.0, 4.0, 9.0];

/// A variable that a stage wants from its files.
#[derive(Debug)]
pub struct Variable {
    /// The names it goes by, in any case. Messages use a file's own, or else the first.
    pub names: &'static [&'static str],
    /// What it measures, which fixes the unit that its values arrive in.
    pub measure: Measure,
    /// Values outside this are undeclared fill values or damage.
    pub plausible: RangeInclusive<f32>,
    /// How far two downloads of one value may differ, since the provider packs each one anew.
    pub noise: f32,
    /// How it depends on time.
    pub timing: Timing,
}

/// How a variable depends on time.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Timing {
    /// It has a value at each step.
    Series,
    /// It has one value for each cell. A file with several steps is ambiguous.
    Map,
    /// It is the same at every step and in every file, so the first of each is enough.
    Constant,
}

/// A kind of quantity.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Measure {
    /// In m/s.
    Speed,
    /// In kelvin.
    Temperature,
    /// In pascals.
    Pressure,
    /// In metres.
    Length,
    /// From 0 to 1.
    Share,
}

impl Variable {
    /// The name that messages use.
    pub fn name(&self) -> &'static str {
        self.names.first().copied().unwrap_or_default()
    }

    pub(crate) fn is_called(&self, name: &str) -> bool {
        self.names.iter().any(|own| own.eq_ignore_ascii_case(name))
    }
}

/// `value * scale + offset`: packing and units are both of this form.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Linear {
    pub(crate) scale: f64,
    pub(crate) offset: f64,
}

impl Linear {
    pub(crate) fn apply(self, value: f64) -> f64 {
        value * self.scale + self.offset
    }

    pub(crate) fn then(self, next: Linear) -> Linear {
        Linear { scale: self.scale * next.scale, offset: next.apply(self.offset) }
    }
}

impl Measure {
    pub(crate) fn unit(self) -> &'static str {
        match self {
            Measure::Speed => "m/s",
            Measure::Temperature => "K",
            Measure::Pressure => "Pa",
            Measure::Length => "m",
            Measure::Share => "0-1",
        }
    }

    /// The conversion from a file's unit. A file that states none is taken to use the provider's.
    pub(crate) fn conversion(self, unit: &str) -> Result<Linear> {
        let spelling: String = unit
            .to_lowercase()
            .replace("per", "/")
            .replace("⁻¹", "-1")
            .chars()
            .filter(|c| !" *^._()[]{}°".contains(*c))
            .collect();
        let spelling = spelling
            .replace("meter", "metre")
            .replace("metres", "metre")
            .replace("metre", "m")
            .replace("second", "s")
            .replace("degrees", "")
            .replace("degree", "")
            .replace("deg", "");
        let (scale, offset) = match (self, spelling.as_str()) {
            (_, "")
            | (Measure::Speed, "ms-1" | "m/s" | "m/sec" | "mps")
            | (Measure::Temperature, "k" | "kelvin")
            | (Measure::Pressure, "pa" | "pascal" | "pascals" | "nm-2")
            | (Measure::Length, "m")
            | (Measure::Share, "0-1" | "1" | "fraction" | "proportion" | "~" | "-") => (1.0, 0.0),
            (Measure::Speed, "knots" | "knot" | "kt" | "kts" | "kn") => (1852.0 / 3600.0, 0.0),
            (Measure::Speed, "km/h" | "kmh-1" | "km/hr" | "kmh" | "kph") => (1.0 / 3.6, 0.0),
            (Measure::Speed, "mph") => (0.447_04, 0.0),
            (Measure::Temperature, "c" | "celsius") => (1.0, 273.15),
            (Measure::Temperature, "f" | "fahrenheit") => (5.0 / 9.0, 459.67 * 5.0 / 9.0),
            (Measure::Pressure, "hpa" | "mb" | "mbar" | "millibar" | "millibars") => (100.0, 0.0),
            (Measure::Pressure, "kpa") => (1000.0, 0.0),
            (Measure::Length, "ft" | "feet") => (0.3048, 0.0),
            (Measure::Speed, "cm/s" | "cms-1")
            | (Measure::Length, "cm" | "centim")
            | (Measure::Share, "%" | "/cent") => (0.01, 0.0),
            _ => {
                return Err(Error::input(
                    format!("the unit \"{unit}\" is not one that converts to {}", self.unit()),
                    "Use the provider's original file, or correct the variable's units.",
                ));
            }
        };
        Ok(Linear { scale, offset })
    }
}

#[cfg(test)]
mod tests {
    use offing_testkit::assert_close;

    use super::*;

    #[test]
    fn units_convert_however_they_are_spelt() {
        for (measure, unit, value, expected) in [
            (Measure::Speed, "m s**-1", 7.0, 7.0),
            (Measure::Speed, "meters per second", 7.0, 7.0),
            (Measure::Speed, "knots", 10.0, 5.144_444_4),
            (Measure::Speed, "km h-1", 36.0, 10.0),
            (Measure::Temperature, "degrees_Celsius", 15.0, 288.15),
            (Measure::Temperature, "°F", 59.0, 288.15),
            (Measure::Pressure, "hPa", 1013.25, 101_325.0),
            (Measure::Length, "centimeters", 250.0, 2.5),
            (Measure::Share, "(0 - 1)", 0.4, 0.4),
            (Measure::Share, "percent", 40.0, 0.4),
        ] {
            assert_close(measure.conversion(unit).unwrap().apply(value), expected, 1e-7);
        }
        assert!(Measure::Speed.conversion("K").is_err());
    }
}
