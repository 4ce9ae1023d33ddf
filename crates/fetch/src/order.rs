use std::fmt;

use offing_core::time::{month_start, year_month};
use serde::{Deserialize, Serialize};

use crate::Area;

/// One request to a provider: whole months of one year; or for one cell, of any number of years.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Order {
    /// What is asked for.
    pub product: Product,
    /// The provider's names of the variables.
    pub variables: Vec<String>,
    /// Where.
    pub area: Area,
    /// The first month.
    pub first: Month,
    /// The last month.
    pub last: Month,
}

/// A kind of data.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Product {
    /// ERA5's hourly wind and air.
    Wind,
    /// ERA5's land-sea mask, of which one hour is enough.
    Mask,
    /// ERA5's hourly waves, which have a grid of their own.
    Waves,
    /// A Copernicus Marine series, by dataset id.
    Marine(String),
    /// A Copernicus Marine map, which has no time axis.
    MarineMap(String),
}

/// A calendar month.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Month(i32);

impl Month {
    /// `number` is 1 for January.
    pub fn new(year: i32, number: u8) -> Month {
        Month(year * 12 + i32::from(number) - 1)
    }

    /// The month of an instant.
    pub fn of(instant_s: i64) -> Month {
        let (year, number) = year_month(instant_s);
        Month::new(year, number)
    }

    /// Its year.
    pub fn year(self) -> i32 {
        self.0.div_euclid(12)
    }

    /// A later month, or an earlier one.
    #[must_use]
    pub fn plus(self, months: i32) -> Month {
        Month(self.0 + months)
    }

    /// Its instants.
    pub fn range_s(self) -> std::ops::Range<i64> {
        month_start(self.year(), self.number())..month_start(self.year(), self.number() + 1)
    }

    /// It and every month up to `last`.
    pub fn through(self, last: Month) -> impl Iterator<Item = Month> {
        (self.0..=last.0).map(Month)
    }

    pub(crate) fn number(self) -> u8 {
        self.0.rem_euclid(12) as u8 + 1
    }
}

impl Product {
    /// How the names of fetched wind and mask files begin.
    pub const ERA5_PREFIXES: &[&str] = &["era5-wind_", "era5-mask_"];
    /// How the names of fetched wave files begin.
    pub const WAVE_PREFIXES: &[&str] = &["era5-waves_", "marine-waves_"];

    /// Whether it has one value for all time.
    pub fn is_timeless(&self) -> bool {
        matches!(self, Product::Mask | Product::MarineMap(_))
    }

    /// Whether it comes from Copernicus Marine rather than the Climate Data Store.
    pub fn is_marine(&self) -> bool {
        matches!(self, Product::Marine(_) | Product::MarineMap(_))
    }

    /// Whether it belongs with the wave files.
    pub fn is_waves(&self) -> bool {
        !matches!(self, Product::Wind | Product::Mask)
    }

    /// ERA5's grid spacing; for Copernicus Marine, that of its regional grids, for estimates.
    pub fn spacing_deg(&self) -> f64 {
        match self {
            Product::Wind | Product::Mask => 0.25,
            Product::Waves => 0.5,
            Product::Marine(_) | Product::MarineMap(_) => 1.0 / 24.0,
        }
    }
}

impl Order {
    /// Its instants.
    pub fn range_s(&self) -> std::ops::Range<i64> {
        self.first.range_s().start..self.last.range_s().end
    }

    /// The calendar years that it touches.
    pub fn years(&self) -> std::ops::RangeInclusive<i32> {
        self.first.year()..=self.last.year()
    }

    /// About how large its file is, at 16 bits a value and with a GRIB header for each field. A cell's
    /// is NetCDF, at 32 bits.
    pub fn estimated_bytes(&self) -> u64 {
        let range = self.range_s();
        let hours = if self.product.is_timeless() { 1 } else { (range.end - range.start) / 3600 };
        let field_bytes = match self.area.cell() {
            Some(_) => 4,
            None => 2 * self.area.cell_count(self.product.spacing_deg()) + 108,
        };
        hours.unsigned_abs() * self.variables.len() as u64 * field_bytes
    }

    /// Its file's name, without the ending.
    pub fn file_stem(&self) -> String {
        let prefix = match self.product {
            Product::Wind => Product::ERA5_PREFIXES[0],
            Product::Mask => Product::ERA5_PREFIXES[1],
            Product::Waves => Product::WAVE_PREFIXES[0],
            Product::Marine(_) | Product::MarineMap(_) => Product::WAVE_PREFIXES[1],
        };
        let [west, south, east, north] = self.area.bounds();
        let area = match self.area.cell() {
            Some(cell) => format!("E{}N{}", cell.lon, cell.lat),
            None => format!("W{west}S{south}E{east}N{north}"),
        };
        match self.product.is_timeless() {
            true => format!("{prefix}{area}"),
            false => format!("{prefix}{}_{}_{area}", self.first, self.last),
        }
    }

    /// Two orders for the same data: split by months, and a single month by variables.
    pub(crate) fn halves(&self) -> Option<[Order; 2]> {
        let (mut early, mut late) = (self.clone(), self.clone());
        if self.first < self.last {
            early.last = self.first.plus((self.last.0 - self.first.0) / 2);
            late.first = early.last.plus(1);
        } else if self.variables.len() > 1 {
            late.variables = early.variables.split_off(self.variables.len() / 2);
        } else {
            return None;
        }
        Some([early, late])
    }
}

impl fmt::Display for Month {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}-{:02}", self.year(), self.number())
    }
}

impl fmt::Display for Order {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match &self.product {
            Product::Wind => "ERA5 wind and air",
            Product::Mask => "ERA5 land-sea mask",
            Product::Waves => "ERA5 waves",
            Product::Marine(dataset) | Product::MarineMap(dataset) => dataset,
        })?;
        self.area.cell().map_or(Ok(()), |cell| write!(f, " at {cell}"))?;
        match self.first == self.last {
            _ if self.product.is_timeless() => Ok(()),
            true => write!(f, " for {}", self.first),
            false => write!(f, " for {} to {}", self.first, self.last),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn halving_ends_in_each_month_of_each_variable_once() {
        let mut open = vec![Order {
            product: Product::Wind,
            variables: ["a", "b", "c"].map(String::from).to_vec(),
            area: Area::around([7.0, 55.0, 8.0, 56.0]),
            first: Month::new(2020, 2),
            last: Month::new(2020, 12),
        }];
        let mut pieces = Vec::new();
        while let Some(order) = open.pop() {
            match order.halves() {
                Some(halves) => open.extend(halves),
                None => pieces.push((order.first.number(), order.variables.concat())),
            }
        }
        pieces.sort();
        let expected = (2..=12).flat_map(|month| ["a", "b", "c"].map(|v| (month, v.to_owned())));
        assert_eq!(pieces, expected.collect::<Vec<_>>());
    }
}
