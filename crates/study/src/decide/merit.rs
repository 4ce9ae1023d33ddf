//! The figure that each basis ranks by. Higher is better.

use offing_core::Notices;
use offing_siting::{Merit, Model};

use crate::appraise::{Appraisal, TurbineAppraisal};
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
    }
}

/// The basis that was asked for, or with a warning the next that some zone has a figure for.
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
    let mut bases = criteria.rank_by.into_iter().chain([Basis::FarmNetCf, Basis::NetCf]);
    let basis = bases.find(is_known).unwrap_or(Basis::AtlasSpeed);
    if let Some(asked) =
        criteria.rank_by.filter(|asked| !is_known(asked) && !appraisal.zones.is_empty())
    {
        let instead = if is_known(&basis) { basis.name() } else { "nothing" };
        let (name, needs) = (asked.name(), needs(asked));
        let message = format!("Ranking by {name} needs {needs}, so {instead} ranks the zones.");
        notices.warn(UNRANKED, message);
    }
    basis
}

/// What a map's pixels, and the turbines on each, are compared by.
pub(crate) fn map_merit(criteria: &Criteria, model: &Model) -> Merit {
    match criteria.rank_by {
        _ if model.ratings_kw.is_empty() => Merit::Speed,
        Some(Basis::AtlasSpeed) => Merit::Speed,
        Some(Basis::NetAep) => Merit::Energy,
        Some(Basis::Lcoe) if model.costs.is_some() => Merit::Cost,
        Some(Basis::Lcoe | Basis::NetCf | Basis::FarmNetCf) | None => Merit::CapacityFactor,
    }
}

fn needs(basis: Basis) -> &'static str {
    match basis {
        Basis::FarmNetCf => "[era5], a [[turbine]] and a [farm] that fits",
        Basis::Lcoe => "[era5], a [[turbine]] and [costs] that give some zone a cost",
        Basis::NetCf | Basis::NetAep => "[era5] and a [[turbine]]",
        Basis::AtlasSpeed => "[atlas] speed",
    }
}
