//! Picks each zone's best turbine and orders the zones.

use std::cmp::Ordering;

use offing_core::{Notices, Value};

use super::Assessment;
use super::periods::TurbineYield;
use crate::{NO_TURBINE_CLEARS, UNRANKED};

/// The figure that zones are ranked by.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Basis {
    NetCf,
    NetAep,
    AtlasSpeed,
}

/// A zone with its place in the ranking.
pub(crate) struct Ranked<'a> {
    pub(crate) zone: &'a Assessment<'a>,
    /// From 1.
    pub(crate) rank: usize,
    pub(crate) basis: Basis,
    pub(crate) best: Option<&'a TurbineYield<'a>>,
}

impl Basis {
    pub(crate) const NAMES: &[(&str, Basis)] =
        &[("net_cf", Basis::NetCf), ("net_aep", Basis::NetAep), ("atlas_speed", Basis::AtlasSpeed)];

    pub(crate) fn name(self) -> &'static str {
        Basis::NAMES.iter().find(|pair| pair.1 == self).map_or("", |pair| pair.0)
    }

    /// Higher is better. The atlas says nothing of turbines, so capacity factor picks among them.
    fn merit(self, result: &TurbineYield) -> f64 {
        match self {
            Basis::NetAep => result.hourly.net_aep_gwh,
            Basis::NetCf | Basis::AtlasSpeed => result.hourly.net_cf,
        }
    }
}

/// The zones, best first.
pub(crate) fn rank<'a>(
    zones: &'a [Assessment<'a>],
    asked: Option<Basis>,
    notices: &mut Notices,
) -> Vec<Ranked<'a>> {
    let has_yields = zones.iter().any(|zone| !zone.yields().is_empty());
    let basis = if has_yields { asked.unwrap_or(Basis::NetCf) } else { Basis::AtlasSpeed };
    if let Some(asked) = asked.filter(|asked| *asked != basis) {
        notices.warn(
            UNRANKED,
            format!(
                "rank_by = \"{}\" needs [era5] and a [[turbine]], so atlas speed ranks the zones.",
                asked.name()
            ),
        );
    }
    let mut ranked: Vec<Ranked> = zones
        .iter()
        .map(|zone| Ranked { zone, rank: 0, basis, best: best_turbine(zone, basis, notices) })
        .collect();
    ranked.sort_by(Ranked::order);
    (1..).zip(&mut ranked).for_each(|(rank, zone)| zone.rank = rank);
    ranked
}

/// The first of a tie wins.
fn best_turbine<'a>(
    zone: &'a Assessment<'a>,
    basis: Basis,
    notices: &mut Notices,
) -> Option<&'a TurbineYield<'a>> {
    let clearing =
        zone.yields().iter().rev().filter(|result| result.installed.hub.clears != Some(false));
    let best = clearing.max_by(|a, b| basis.merit(a).total_cmp(&basis.merit(b)));
    if best.is_none() && !zone.yields().is_empty() {
        notices.warn(
            NO_TURBINE_CLEARS,
            format!(
                "Zone {}: no turbine clears the waves, so it ranks after those with a yield.",
                zone.zone.id
            ),
        );
    }
    best
}

impl Ranked<'_> {
    fn score(&self) -> Option<f64> {
        match self.basis {
            Basis::AtlasSpeed => self.zone.site.atlas_speed_ms(),
            basis => self.best.map(|best| basis.merit(best)),
        }
    }

    fn order(&self, other: &Self) -> Ordering {
        let group = |ranked: &Self| match ranked.zone.verdict.passes {
            Some(true) => 0,
            None => 1,
            Some(false) => 2,
        };
        // Figures that print alike tie, so that rounding noise never decides.
        let higher_first = |figure: fn(&Self) -> Option<f64>| {
            let printed =
                |ranked| Value::from(figure(ranked)).as_f64().unwrap_or(f64::NEG_INFINITY);
            printed(other).total_cmp(&printed(self))
        };
        (group(self).cmp(&group(other)))
            .then_with(|| higher_first(Self::score))
            .then_with(|| higher_first(|ranked| ranked.zone.site.atlas_speed_ms()))
            .then_with(|| self.zone.zone.id.cmp(&other.zone.zone.id))
    }
}
