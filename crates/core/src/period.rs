use std::fmt;

use crate::time::{HOUR_S, month_start};

/// A part of a record that gets rows of its own in the results.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Period {
    /// The pooled years: the complete ones, or without any, whatever there is.
    All,
    /// One UTC year.
    Year(i32),
    /// One calendar month, 1 to 12, of the pooled years.
    Month(u8),
    /// Three calendar months of the pooled years.
    Season(Season),
}

/// A meteorological season, named by its months so that it fits both hemispheres.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Season {
    /// December, January and February.
    Djf,
    /// March, April and May.
    Mam,
    /// June, July and August.
    Jja,
    /// September, October and November.
    Son,
}

impl Period {
    /// Every period of a record with these years, in the order of the results.
    pub fn sequence(years: impl IntoIterator<Item = i32>) -> impl Iterator<Item = Period> {
        std::iter::once(Period::All)
            .chain(years.into_iter().map(Period::Year))
            .chain((1..=12).map(Period::Month))
            .chain(SEASONS.map(Period::Season))
    }

    /// Whether a month belongs to this period. `pooled` says whether its year is in [`Period::All`].
    pub fn holds(self, year: i32, month: u8, pooled: bool) -> bool {
        match self {
            Period::All => pooled,
            Period::Year(own) => own == year,
            Period::Month(own) => pooled && own == month,
            Period::Season(season) => pooled && season == SEASONS[usize::from(month % 12 / 3)],
        }
    }
}

impl fmt::Display for Period {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Period::All => f.write_str("all"),
            Period::Year(year) => write!(f, "{year}"),
            Period::Month(month) => write!(f, "m{month:02}"),
            Period::Season(season) => f.write_str(&format!("{season:?}").to_uppercase()),
        }
    }
}

/// One UTC year, or one month of it. A year sorts before its months.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct CalendarPeriod {
    year: i32,
    month: Option<u8>,
}

impl CalendarPeriod {
    /// A whole year.
    pub fn year(year: i32) -> CalendarPeriod {
        CalendarPeriod { year, month: None }
    }

    /// `None` unless the month is 1 to 12.
    pub fn month(year: i32, month: u8) -> Option<CalendarPeriod> {
        (1..=12).contains(&month).then_some(CalendarPeriod { year, month: Some(month) })
    }

    /// The year that it is, or lies in.
    #[must_use]
    pub fn whole_year(self) -> CalendarPeriod {
        CalendarPeriod::year(self.year)
    }

    /// Its length.
    ///
    /// ```
    /// use offing_core::CalendarPeriod;
    ///
    /// assert_eq!(CalendarPeriod::year(2020).hours(), 8784.0);
    /// assert_eq!(CalendarPeriod::month(2019, 2).map(CalendarPeriod::hours), Some(672.0));
    /// ```
    pub fn hours(self) -> f64 {
        let [first, last] = [1, 12].map(|whole_year| self.month.unwrap_or(whole_year));
        ((month_start(self.year, last + 1) - month_start(self.year, first)) / HOUR_S) as f64
    }
}

impl fmt::Display for CalendarPeriod {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.year)?;
        self.month.map_or(Ok(()), |month| write!(f, "-{month:02}"))
    }
}

const SEASONS: [Season; 4] = [Season::Djf, Season::Mam, Season::Jja, Season::Son];

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn periods_come_in_the_order_of_the_results() {
        let names: Vec<String> = Period::sequence([2019]).map(|p| p.to_string()).collect();
        assert_eq!(
            names.join(" "),
            "all 2019 m01 m02 m03 m04 m05 m06 m07 m08 m09 m10 m11 m12 DJF MAM JJA SON"
        );
    }

    #[test]
    fn december_is_winter_and_an_unpooled_year_counts_only_for_itself() {
        let holding = |pooled| -> Vec<Period> {
            Period::sequence([2019, 2020]).filter(|p| p.holds(2019, 12, pooled)).collect()
        };
        let year = Period::Year(2019);
        assert_eq!(
            holding(true),
            [Period::All, year, Period::Month(12), Period::Season(Season::Djf)]
        );
        assert_eq!(holding(false), [year]);
    }
}
