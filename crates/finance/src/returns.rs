//! The figures that sum a cash flow up.

use std::fmt;

use offing_core::solve::{bisect, polynomial};

use crate::cash_flow::{Venture, Year};
use crate::terms::Terms;

/// What a farm returns to its owners, after tax and debt.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Returns {
    /// The present value in year 0.
    pub npv: f64,
    /// The rate at which that would be nothing.
    pub irr: Result<f64, NoIrr>,
    /// The price of year 1 that gives the target IRR, if anything is sold.
    pub strike_per_mwh: Option<f64>,
    /// The least of a year's revenue less operation over its debt service, if there is debt.
    pub min_dscr: Option<f64>,
    /// From year 0 until the owners have their money back for good, undiscounted.
    pub payback_years: Option<f64>,
}

/// Why a cash flow has no internal rate of return. It is shown as a clause.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum NoIrr {
    /// No year brings the owners anything.
    NoIncome,
    /// The owners put nothing in.
    NoOutlay,
    /// The present value keeps its sign at every rate that was tried.
    NoRoot,
    /// Late payments make it change sign at several.
    SeveralRoots,
}

/// The rates that are searched, and the steps between them, which are even in the logarithm.
const RATES: [f64; 2] = [-0.99, 100.0];
const SCANS: usize = 1000;

impl Venture {
    /// All of them, from its cash flow.
    pub fn returns(&self, terms: &Terms) -> Returns {
        let years = self.cash_flow(terms);
        let flows: Vec<f64> = years.iter().map(Year::equity_flow).collect();
        let indebted = years.iter().filter(|year| year.debt_service > 0.0);
        let covers = indebted.map(|year| (year.revenue - year.operation) / year.debt_service);
        Returns {
            npv: present_value(&flows, terms.discount_rate),
            irr: irr(&flows),
            strike_per_mwh: self.strike_per_mwh(terms),
            min_dscr: covers.reduce(f64::min),
            payback_years: payback_years(&flows),
        }
    }

    /// The NPV at each of some rates.
    pub fn npvs(&self, terms: &Terms, rates: &[f64]) -> Vec<f64> {
        let flows = self.equity_flows(terms);
        rates.iter().map(|rate| present_value(&flows, *rate)).collect()
    }

    fn equity_flows(&self, terms: &Terms) -> Vec<f64> {
        self.cash_flow(terms).iter().map(Year::equity_flow).collect()
    }

    fn strike_per_mwh(&self, terms: &Terms) -> Option<f64> {
        let worth = |price_per_mwh: f64| {
            present_value(
                &self.selling(self.sold_mwh, price_per_mwh).equity_flows(terms),
                terms.target_irr,
            )
        };
        // The value is straight in the price, but bends down wherever a year's tax begins. So secants
        // from below never overshoot, and end on the root's own stretch.
        let first = Some(1e-3 * self.capital / self.sold_mwh).filter(|own| own.is_normal())?;
        let (mut last, mut price_per_mwh) = ([0.0, worth(0.0)], first);
        for _ in 0..100 {
            let value = worth(price_per_mwh);
            let step = value * (last[0] - price_per_mwh) / (value - last[1]);
            if !step.is_finite() || step.abs() < 1e-12 * price_per_mwh {
                break;
            }
            (last, price_per_mwh) = ([price_per_mwh, value], price_per_mwh + step);
        }
        Some(price_per_mwh)
    }
}

fn present_value(flows: &[f64], rate: f64) -> f64 {
    polynomial(flows, 1.0 / (1.0 + rate))
}

/// A last year's payment, as for decommissioning, always adds a root far below zero. So that one is
/// passed over, and the IRR is where the value falls through zero as the rate rises.
fn irr(flows: &[f64]) -> Result<f64, NoIrr> {
    if !flows.iter().any(|flow| *flow > 0.0) {
        return Err(NoIrr::NoIncome);
    }
    if !flows.iter().any(|flow| *flow < 0.0) {
        return Err(NoIrr::NoOutlay);
    }
    let turns = flows.windows(2).filter(|pair| (pair[0] < 0.0) != (pair[1] < 0.0)).count();
    // By Descartes's rule, flows that turn once have one root.
    let scans = if turns == 1 { 1 } else { SCANS };
    let growth = libm::pow((1.0 + RATES[1]) / (1.0 + RATES[0]), 1.0 / scans as f64);
    let value = |rate: f64| present_value(flows, rate);
    let (mut low, mut was_positive) = (RATES[0], value(RATES[0]) > 0.0);
    let mut roots = Vec::new();
    for _ in 0..scans {
        let high = (1.0 + low) * growth - 1.0;
        let is_positive = value(high) > 0.0;
        if was_positive != is_positive && (was_positive || high > 0.0) {
            roots.push((bisect(low, high, value), was_positive));
        }
        (low, was_positive) = (high, is_positive);
    }
    match roots[..] {
        [(rate, true)] => Ok(rate),
        [] | [_] => Err(NoIrr::NoRoot),
        _ => Err(NoIrr::SeveralRoots),
    }
}

/// A year's flow is taken as spread through it.
fn payback_years(flows: &[f64]) -> Option<f64> {
    let sums = flows.iter().scan(0.0, |sum, flow| {
        *sum += flow;
        Some(*sum)
    });
    let (year, lacking) = sums.enumerate().filter(|(_, sum)| *sum < 0.0).last()?;
    Some(year as f64 - lacking / flows.get(year + 1)?)
}

impl fmt::Display for NoIrr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            NoIrr::NoIncome => "no year brings the owners any money",
            NoIrr::NoOutlay => "the owners put no money in",
            NoIrr::NoRoot => "no rate brings the present value to zero",
            NoIrr::SeveralRoots => "late payments bring the present value to zero at several rates",
        })
    }
}

#[cfg(test)]
mod tests {
    use offing_testkit::assert_close;

    use super::*;

    /// The first two are the examples of numpy-financial's `irr`.
    #[test]
    fn a_rate_is_given_only_where_one_means_something() {
        assert_close(irr(&[-100.0, 39.0, 59.0, 55.0, 20.0]).unwrap(), 0.28095, 1e-4);
        assert_close(irr(&[-100.0, 0.0, 0.0, 74.0]).unwrap(), -0.0955, 1e-3);
        assert_close(irr(&[-100.0, 160.0, -55.0]).unwrap(), 0.1, 1e-9);
        assert_eq!(irr(&[-100.0, 230.0, -132.0]), Err(NoIrr::SeveralRoots));
        assert_eq!(irr(&[-100.0, 50.0, -60.0]), Err(NoIrr::NoRoot));
        assert_eq!(irr(&[-100.0, -1.0, 0.0]), Err(NoIrr::NoIncome));
        assert_eq!(irr(&[0.0, 1.0]), Err(NoIrr::NoOutlay));
    }

    #[test]
    fn money_is_back_only_when_it_stays_back() {
        assert_eq!(payback_years(&[-100.0, 40.0, 40.0, 40.0]), Some(2.5));
        assert_eq!(payback_years(&[-100.0, 150.0, -60.0, 20.0]), Some(2.5));
        assert_eq!(payback_years(&[-100.0, 150.0, -60.0]), None);
    }
}
