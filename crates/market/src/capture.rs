//! What a farm's power meets of the prices.

use offing_core::text::years;
use offing_core::time::{YEAR_H, year_month};
use offing_core::{Error, Notices, Result};

use crate::PRICE_SEASONS;
use crate::prices::{Hour, Prices};

/// Prices and wind both follow the seasons, so less than this says little of a year.
const LEAST_SHARED_H: f64 = 7000.0;
/// The share of the hours that would have to move to another month to make the months even.
const MOST_UNEVENNESS: f64 = 0.1;

/// Sums over the hours that a farm's power and the prices share.
#[derive(Clone, Copy, Debug, Default)]
pub struct Capture {
    hours: f64,
    price_hours: f64,
    energy: f64,
    revenue: f64,
    /// These two leave out the time of negative prices.
    paid_energy: f64,
    paid_revenue: f64,
}

/// What a farm sells, and for how much.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Sales {
    /// The share of its energy that it sells.
    pub sold_share: f64,
    /// Its revenue over the energy sold.
    pub capture_price_per_mwh: f64,
    /// The mean over time, whatever the wind.
    pub mean_price_per_mwh: f64,
}

impl Prices {
    /// Each step is an instant, the hours that it stands for, and a power in any unit. It takes the
    /// price of the hour that starts at it, or that it lies in.
    pub fn capture(&self, steps: impl IntoIterator<Item = (i64, f64, f64)>) -> Capture {
        let mut sums = Capture::default();
        for (time_s, hours, power) in steps {
            let Some(Hour { price, paid_price, paid_share }) = self.at(time_s) else { continue };
            let energy = power * hours;
            sums.hours += hours;
            sums.price_hours += price * hours;
            sums.energy += energy;
            sums.revenue += energy * price;
            sums.paid_energy += energy * paid_share;
            sums.paid_revenue += energy * paid_price;
        }
        sums
    }

    /// Refuses a record of wind that shares too little with the prices. Each of its steps is an
    /// instant and the hours that it stands for.
    pub fn require_overlap(&self, steps: impl IntoIterator<Item = (i64, f64)>) -> Result<()> {
        self.overlap(steps).require(self)
    }

    /// The same, and says which hours are shared.
    pub fn review_overlap(
        &self,
        steps: impl IntoIterator<Item = (i64, f64)>,
        notices: &mut Notices,
    ) -> Result<()> {
        let overlap = self.overlap(steps);
        overlap.require(self)?;
        let hours = overlap.hours();
        let shared = format!("{hours:.0} hours of {}", years(overlap.shared_years.iter().copied()));
        notices.note(format!(
            "The prices meet the wind in {shared}. The price that a farm captures there is taken for \
             all its years."
        ));
        let excess = overlap.by_month_h.iter().map(|own_h| (own_h / hours - 1.0 / 12.0).max(0.0));
        if excess.sum::<f64>() > MOST_UNEVENNESS {
            let message = format!(
                "The {shared} that prices and wind share hold some months more often than others, \
                 which sways the capture price. Give prices and wind of whole years."
            );
            notices.warn(PRICE_SEASONS, message);
        }
        Ok(())
    }

    fn overlap(&self, steps: impl IntoIterator<Item = (i64, f64)>) -> Overlap {
        let mut overlap = Overlap::default();
        for (time_s, hours) in steps {
            let (year, month) = year_month(time_s);
            add_year(&mut overlap.wind_years, year);
            if self.at(time_s).is_some() {
                overlap.by_month_h[usize::from(month) - 1] += hours;
                add_year(&mut overlap.shared_years, year);
            }
        }
        overlap
    }
}

#[derive(Default)]
struct Overlap {
    by_month_h: [f64; 12],
    shared_years: Vec<i32>,
    wind_years: Vec<i32>,
}

impl Overlap {
    fn hours(&self) -> f64 {
        self.by_month_h.iter().sum()
    }

    fn require(&self, prices: &Prices) -> Result<()> {
        if self.hours() >= LEAST_SHARED_H {
            return Ok(());
        }
        let cause = format!(
            "the prices share only {:.0} hours with the wind, and at least {LEAST_SHARED_H} of a year's \
             {YEAR_H} must overlap. The prices are {}, and the wind is of {}",
            self.hours(),
            prices.span(),
            years(self.wind_years.iter().copied())
        );
        let remedy = "Give hourly prices of a year that the wind has, or add the prices' year to the \
                      wind. Or give a flat price_per_mwh.";
        Err(prices.blame(Error::input(cause, remedy)))
    }
}

fn add_year(years: &mut Vec<i32>, year: i32) {
    years.extend((years.last() != Some(&year)).then_some(year));
}

impl Capture {
    /// `None` if there is no power to sell.
    pub fn sales(&self, stops_at_negative_prices: bool) -> Option<Sales> {
        let (energy, revenue) = match stops_at_negative_prices {
            true => (self.paid_energy, self.paid_revenue),
            false => (self.energy, self.revenue),
        };
        (self.energy > 0.0).then(|| Sales {
            sold_share: energy / self.energy,
            capture_price_per_mwh: if energy > 0.0 { revenue / energy } else { 0.0 },
            mean_price_per_mwh: self.price_hours / self.hours,
        })
    }
}

impl Sales {
    /// All the energy, at one price.
    pub fn flat(price_per_mwh: f64) -> Sales {
        Sales {
            sold_share: 1.0,
            capture_price_per_mwh: price_per_mwh,
            mean_price_per_mwh: price_per_mwh,
        }
    }

    /// With every price multiplied by a positive factor.
    #[must_use]
    pub fn times(self, factor: f64) -> Sales {
        Sales {
            capture_price_per_mwh: self.capture_price_per_mwh * factor,
            mean_price_per_mwh: self.mean_price_per_mwh * factor,
            ..self
        }
    }

    /// The capture price over the mean price, if that is positive.
    pub fn capture_rate(&self) -> Option<f64> {
        let mean = self.mean_price_per_mwh;
        (mean > 0.0).then(|| self.capture_price_per_mwh / mean)
    }
}
