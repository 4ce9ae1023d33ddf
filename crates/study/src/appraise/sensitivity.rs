//! The cost of energy with one input at a time moved down and up.

use offing_core::Notices;
use offing_economics::Cost;
use offing_farm::Uncertainty;

use super::doubts::Appraised;
use super::pricing::Pricing;
use crate::config::Assumptions;

/// These two have no error of their own, so their ranges are our choice.
const RATE_STEP: f64 = 0.02;
const LIFETIME_STEP_YEARS: i32 = 5;

/// Low comes first in each pair.
pub(crate) struct Swing {
    pub(crate) input: &'static str,
    pub(crate) unit: &'static str,
    pub(crate) base: f64,
    pub(crate) values: [f64; 2],
    pub(crate) lcoes_per_mwh: [Option<f64>; 2],
}

impl Appraised<'_> {
    /// The widest first. An input that has an error spans its 10th to its 90th percentile.
    pub(crate) fn swings(self, assumptions: &Assumptions) -> Option<Vec<Swing>> {
        let (costs, cost, net_cf) =
            (assumptions.costs.as_ref()?, self.appraisal.cost()?, self.appraisal.delivered_cf?);
        self.appraisal.lcoe_per_mwh()?;
        let scaled = |input, unit, base: f64, sigma: f64, lcoe: &dyn Fn(f64) -> f64| {
            let factors = Uncertainty::deciles(sigma);
            let lcoes_per_mwh = factors.map(|own| Some(lcoe(own)).filter(|own| *own > 0.0));
            Swing { input, unit, base, values: factors.map(|own| own * base), lcoes_per_mwh }
        };
        let (errors, sensitivity) = (assumptions.rank_errors, self.sensitivity());
        let of_capital = |factor| cost.scaled(factor, 1.0).lcoe_per_mwh(net_cf);
        let of_operation = |factor| cost.scaled(1.0, factor).lcoe_per_mwh(net_cf);
        let of_yield = |factor: f64| cost.lcoe_per_mwh(net_cf * factor);
        let of_speed = |factor: f64| of_yield(1.0 + sensitivity * (factor - 1.0));
        let mut but_speed = self.uncertainty(assumptions);
        but_speed.0.retain(|part| part.name != Uncertainty::SPEED);
        let speed_ms = self.design.operation().hub_speed_ms;

        let (rate, years) = (costs.discount_rate, costs.costing.finance.lifetime_years);
        let priced = |rate: f64, years: i32| -> Option<Cost> {
            let (costs, unheard) = (&costs.discounted(rate, years), &mut Notices::default());
            let pricing = Pricing::with(assumptions, costs);
            Some(pricing.zone(self.zone, self.turbines, self.design, unheard)?.cost)
        };
        let rates = [(rate - RATE_STEP).max(rate.min(0.0)), rate + RATE_STEP];
        let lifetimes = [(years - LIFETIME_STEP_YEARS).max(1), years + LIFETIME_STEP_YEARS];
        let mut swings = vec![
            Swing {
                input: "discount_rate",
                unit: "",
                base: rate,
                values: rates,
                lcoes_per_mwh: rates.map(|own| Some(priced(own, years)?.lcoe_per_mwh(net_cf))),
            },
            Swing {
                input: "lifetime_years",
                unit: "years",
                base: years.into(),
                values: lifetimes.map(f64::from),
                lcoes_per_mwh: lifetimes.map(|own| Some(priced(rate, own)?.lcoe_per_mwh(net_cf))),
            },
            scaled("capex", "per kW", cost.capital.total(), errors.capex_sigma, &of_capital),
            scaled(
                "opex",
                "per kW and year",
                cost.opex_per_kw_year,
                errors.opex_sigma,
                &of_operation,
            ),
            scaled("wind_speed", "m/s", speed_ms, self.speed_sigma(assumptions), &of_speed),
            scaled("net_cf", "", net_cf, but_speed.total().sigma, &of_yield),
        ];
        swings.sort_by(|a, b| b.width().total_cmp(&a.width()));
        Some(swings)
    }
}

impl Swing {
    fn width(&self) -> f64 {
        let [low, high] = self.lcoes_per_mwh;
        low.zip(high).map_or(0.0, |(low, high)| (high - low).abs())
    }
}
