//! The figure that each basis ranks by. Higher is better.

use offing_core::Notices;
use offing_ranking::Response;
use offing_siting::{Merit, Model};

use crate::appraise::{Appraisal, Business, TurbineAppraisal};
use crate::config::{Basis, Criteria};
use crate::survey::Survey;
use crate::warnings::UNRANKED;

/// The atlas says nothing of turbines, so capacity factor picks among them.
pub(super) fn of_turbine(basis: Basis, turbine: &TurbineAppraisal) -> Option<f64> {
    match basis {
        Basis::NetAep => Some(turbine.energy().net_aep_gwh),
        Basis::NetCf | Basis::AtlasSpeed => Some(turbine.energy().net_cf),
        Basis::FarmNetCf => Some(turbine.farm.as_ref()?.output.net_cf()),
        Basis::Lcoe => Some(-turbine.lcoe_per_mwh()?),
        Basis::Npv => Some(turbine.returns()?.npv),
        Basis::Irr => turbine.returns()?.irr.ok(),
        Basis::Score => None,
    }
}

/// How that figure follows the errors in the turbine's yield and cost.
pub(super) fn response(basis: Basis, turbine: &TurbineAppraisal) -> Option<Response> {
    let figure = of_turbine(basis, turbine)?;
    match basis {
        Basis::NetAep | Basis::NetCf | Basis::FarmNetCf => Some(Response::of_energy(figure)),
        Basis::AtlasSpeed | Basis::Score => None,
        Basis::Lcoe => {
            let (cost, net_cf) = (turbine.cost()?, turbine.delivered_cf?);
            let [of_capital, of_operation] =
                [cost.scaled(1.0, 0.0), cost.scaled(0.0, 1.0)].map(|own| own.lcoe_per_mwh(net_cf));
            Some(Response::of_cost(of_capital, of_operation))
        }
        Basis::Npv | Basis::Irr => {
            let Business { venture, terms, .. } = turbine.business.as_ref()?;
            let npvs = |[energy, capital, operation]: [f64; 3], rates: &[f64]| {
                venture.scaled(energy, capital, operation).npvs(terms, rates)
            };
            Some(match basis {
                Basis::Npv => {
                    Response::of_value(|factors| npvs(factors, &[terms.discount_rate])[0])
                }
                _ => Response::of_rate(figure, npvs),
            })
        }
    }
}

/// The basis that was asked for, or with a warning the next that some zone has a figure for. A score
/// is no turbine's, so under it they are compared as if nothing had been asked.
pub(super) fn basis(
    criteria: &Criteria,
    survey: &Survey,
    appraisal: &Appraisal,
    notices: &mut Notices,
) -> Basis {
    let is_known = |basis: &Basis| match basis {
        Basis::AtlasSpeed => survey.zones.iter().any(|zone| zone.site.atlas_speed_ms().is_some()),
        _ => appraisal.zones.iter().flatten().any(|turbine| of_turbine(*basis, turbine).is_some()),
    };
    let by_cost = criteria
        .rank_by
        .filter(|asked| asked.is_of_finance() || *asked == Basis::Score)
        .map(|_| Basis::Lcoe);
    let mut bases =
        criteria.rank_by.into_iter().chain(by_cost).chain([Basis::FarmNetCf, Basis::NetCf]);
    let basis = bases.find(is_known).unwrap_or(Basis::AtlasSpeed);
    if let Some(asked) = criteria
        .rank_by
        .filter(|asked| *asked != Basis::Score && !is_known(asked) && !appraisal.zones.is_empty())
    {
        let instead = if is_known(&basis) { basis.name() } else { "nothing" };
        warn_unranked(asked, instead, notices);
    }
    basis
}

/// The score in place of the turbines' basis, if that was asked for and some zone scores above 0.
pub(super) fn or_score(
    basis: Basis,
    criteria: &Criteria,
    scores: &[Option<f64>],
    notices: &mut Notices,
) -> Basis {
    if criteria.rank_by != Some(Basis::Score) || scores.is_empty() {
        return basis;
    }
    if scores.iter().any(|own| *own > Some(0.0)) {
        return Basis::Score;
    }
    warn_unranked(Basis::Score, basis.name(), notices);
    basis
}

fn warn_unranked(asked: Basis, instead: &str, notices: &mut Notices) {
    let (name, needs) = (asked.name(), needs(asked));
    notices
        .warn(UNRANKED, format!("Ranking by {name} needs {needs}, so {instead} ranks the zones."));
}

/// What a map's pixels, and the turbines on each, are compared by.
pub(crate) fn map_merit(criteria: &Criteria, model: &Model) -> Merit {
    match criteria.rank_by {
        _ if model.ratings_kw.is_empty() => Merit::Speed,
        Some(Basis::AtlasSpeed) => Merit::Speed,
        Some(Basis::NetAep) => Merit::Energy,
        Some(Basis::Lcoe | Basis::Npv | Basis::Irr | Basis::Score) if model.costs.is_some() => {
            Merit::Cost
        }
        Some(
            Basis::Lcoe | Basis::Npv | Basis::Irr | Basis::Score | Basis::NetCf | Basis::FarmNetCf,
        )
        | None => Merit::CapacityFactor,
    }
}

fn needs(basis: Basis) -> &'static str {
    match basis {
        Basis::FarmNetCf => {
            "[era5] or yield = true under [atlas], a [[turbine]] and a [farm] that fits"
        }
        Basis::Lcoe => {
            "[era5] or yield = true under [atlas], a [[turbine]] and [costs] that give some zone a cost"
        }
        Basis::NetCf | Basis::NetAep => "[era5] or yield = true under [atlas], and a [[turbine]]",
        Basis::Npv => "[finance], and a zone that has a cost",
        Basis::Irr => "[finance], and a zone whose cash flow has an IRR",
        Basis::AtlasSpeed => "[atlas] speed",
        Basis::Score => "a zone whose score is above 0",
    }
}
