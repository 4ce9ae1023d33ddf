//! What a farm, or without `[farm]` one turbine, sells and returns.

use offing_core::Notices;
use offing_core::time::YEAR_H;
use offing_economics::{Part, Price};
use offing_finance::{Returns, Terms, Venture};
use offing_market::Sales;

use crate::config::{Costs, Financing, PowerPrice};
use crate::design::TurbineDesign;

pub(crate) struct Business {
    pub(crate) venture: Venture,
    pub(crate) terms: Terms,
    pub(crate) sales: Sales,
    pub(crate) returns: Returns,
}

/// `[finance]`, with the costs that it rests on.
#[derive(Clone, Copy)]
pub(super) struct Books<'a> {
    pub(super) financing: &'a Financing,
    pub(super) costs: &'a Costs,
}

impl Books<'_> {
    /// `None` if it makes no power in the hours that have a price.
    pub(super) fn business(
        self,
        design: &TurbineDesign,
        price: &Price,
        delivered_cf: f64,
        notices: &mut Notices,
    ) -> Option<Business> {
        let Financing { terms, decommissioning_per_kw, price_factor, .. } = *self.financing;
        let capacity_kw = design.priced_kw();
        let sales = match self.financing.price {
            PowerPrice::Flat { per_mwh } => Sales::flat(per_mwh),
            PowerPrice::Hourly { stops_at_negative_prices, .. } => {
                design.capture()?.sales(stops_at_negative_prices)?
            }
        };
        let (sales, capital) =
            (sales.times(price_factor), self.capital(price, capacity_kw, notices));
        let sold_mwh = delivered_cf * capacity_kw / 1000.0 * YEAR_H * sales.sold_share;
        let scrap = capital * self.costs.costing.scrap_share();
        let venture = Venture::costing(capital, price.cost.opex_per_kw_year * capacity_kw)
            .ending_with(decommissioning_per_kw * capacity_kw - scrap)
            .selling(sold_mwh, sales.capture_price_per_mwh);
        let returns = venture.returns(&terms);
        review(&returns, notices);
        Some(Business { venture, terms, sales, returns })
    }

    /// Less the lines that the cash flow counts for itself.
    fn capital(self, price: &Price, capacity_kw: f64, notices: &mut Notices) -> f64 {
        let (financing, costing) = (self.financing, &self.costs.costing);
        let counted = [
            (financing.terms.construction_years > 0, Part::FINANCING, "construction_years"),
            (
                financing.decommissioning_per_kw > 0.0,
                Part::DECOMMISSIONING,
                "decommissioning_per_kw",
            ),
        ];
        let mut capital = price.cost.capital.total() * capacity_kw;
        for (_, name, key) in counted.into_iter().filter(|own| own.0 && costing.has_soft_costs()) {
            match price.parts(capacity_kw).iter().find(|part| part.name == name) {
                Some(part) => {
                    capital -= part.cost;
                    notices.note(format!(
                        "With {key} under [finance], the cash flow leaves the part {name} out of the \
                         capital, so as not to count it twice."
                    ));
                }
                None if price.is_itemised() => {}
                None => notices.note(format!(
                    "[finance] {key}: the capital by {} already holds a few per cent for that, which \
                     cannot be taken out. So the returns err on the low side.",
                    costing.model.name
                )),
            }
        }
        capital
    }
}

fn review(returns: &Returns, notices: &mut Notices) {
    if let Err(why) = returns.irr {
        notices.note(format!("Some turbine in finance.csv has no IRR, since {why}."));
    }
    if returns.min_dscr.is_some_and(|cover| cover < 1.0) {
        notices.note(
            "Some turbine in finance.csv has a min_dscr under 1: a year's income does not cover its loan.",
        );
    }
}
