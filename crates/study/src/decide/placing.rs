//! A decision in brief: all that is kept of a scenario.

use super::decision::{Decision, Standing};
use crate::appraise::Appraisal;
use crate::config::{Basis, Config};
use crate::design::Design;

pub(crate) struct Placings {
    pub(crate) scenario: String,
    pub(crate) basis: Basis,
    /// With `[costs]`, its currency and its year.
    pub(crate) money: Option<(String, i32)>,
    /// In the order of the config.
    pub(crate) zones: Vec<Placing>,
}

/// The figures are its best turbine's.
pub(crate) struct Placing {
    pub(crate) rank: usize,
    pub(crate) passes: Option<bool>,
    pub(crate) best_turbine: Option<String>,
    pub(crate) net_aep_gwh: Option<f64>,
    pub(crate) farm_p50_gwh: Option<f64>,
    pub(crate) farm_p90_gwh: Option<f64>,
    pub(crate) lcoe_per_mwh: Option<f64>,
    pub(crate) npv: Option<f64>,
    pub(crate) irr: Option<f64>,
    pub(crate) score: Option<f64>,
}

impl Placings {
    pub(crate) fn of(
        scenario: &str,
        config: &Config,
        design: &Design,
        appraisal: &Appraisal,
        decision: &Decision,
    ) -> Placings {
        let placing = |(zone, standing): (usize, &Standing)| {
            let best = standing.best_turbine.map(|own| &appraisal.zones[zone][own]);
            let (farm, returns) =
                (best.and_then(|own| own.farm.as_ref()), best.and_then(|own| own.returns()));
            let id = |own: usize| design.zones[zone].turbines[own].turbine().id().to_owned();
            Placing {
                rank: standing.rank,
                passes: standing.verdict.passes(),
                best_turbine: standing.best_turbine.map(id),
                net_aep_gwh: best.map(|own| own.energy().net_aep_gwh),
                farm_p50_gwh: farm.map(|own| own.p50_gwh()),
                farm_p90_gwh: farm.map(|own| own.lifetime_gwh(offing_farm::Uncertainty::Z_90)),
                lcoe_per_mwh: best.and_then(|own| own.lcoe_per_mwh()),
                npv: returns.map(|own| own.npv),
                score: standing.rating.score,
                irr: returns.and_then(|own| own.irr.ok()),
            }
        };
        Placings {
            scenario: scenario.to_owned(),
            basis: decision.basis,
            money: config
                .assumptions
                .costs
                .as_ref()
                .map(|own| (own.currency.clone(), own.price_year)),
            zones: decision.zones.iter().enumerate().map(placing).collect(),
        }
    }
}
