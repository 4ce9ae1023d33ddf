//! Lays a turbine's or a farm's power beside the prices, while its hours are in memory.

use offing_core::{Notices, Record, Result, WindYear};
use offing_market::{Capture, Prices};

/// Hourly prices, with one zone's wind.
#[derive(Clone, Copy)]
pub(super) struct Market<'a> {
    prices: &'a Prices,
    hours: &'a Record<WindYear>,
}

impl<'a> Market<'a> {
    pub(super) fn of(prices: Option<&'a Prices>, hours: &'a Record<WindYear>) -> Option<Self> {
        Some(Market { prices: prices?, hours })
    }

    /// Refuses prices that share too few hours with the wind.
    pub(super) fn review(self, notices: &mut Notices) -> Result<()> {
        self.prices.review_overlap(self.steps(), notices)
    }

    /// `powers_kw` are of each step that the record samples, in order.
    pub(super) fn capture(self, powers_kw: impl IntoIterator<Item = f64>) -> Capture {
        let steps = self.steps().zip(powers_kw);
        self.prices.capture(steps.map(|((time_s, hours), power_kw)| (time_s, hours, power_kw)))
    }

    /// Of a turbine alone, whose power in each of a year's steps `powers_kw` gives.
    pub(super) fn capture_by_year(self, powers_kw: impl Fn(&WindYear) -> Vec<f64>) -> Capture {
        self.capture(self.hours.0.iter().flat_map(|year| {
            let powers_kw = powers_kw(&year.series);
            year.weights().map(move |(step, _)| powers_kw[step])
        }))
    }

    /// Years that are too incomplete for the long-term yield count too: the newest prices are of those.
    fn steps(self) -> impl Iterator<Item = (i64, f64)> {
        let years = self.hours.0.iter();
        years
            .flat_map(|year| year.weights().map(|(step, hours)| (year.series.times_s[step], hours)))
    }
}
