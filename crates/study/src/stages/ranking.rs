//! Picks each zone's best turbine and orders the zones.

use std::cmp::Ordering;

use offing_core::{Notices, Value};

use super::Assessment;
use super::periods::TurbineYield;
use crate::config::Config;
use crate::{NO_TURBINE_CLEARS, UNRANKED};

/// The figure that zones are ranked by.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Basis {
    NetCf,
    NetAep,
    FarmNetCf,
    Lcoe,
    AtlasSpeed,
}

/// A zone with its place in the ranking.
pub(crate) struct Ranked<'a> {
    pub(crate) zone: &'a Assessment<'a>,
    /// Its place in the config.
    pub(crate) index: usize,
    /// From 1.
    pub(crate) rank: usize,
    pub(crate) basis: Basis,
    pub(crate) best: Option<&'a TurbineYield<'a>>,
}

impl Basis {
    pub(crate) const NAMES: &[(&str, Basis)] = &[
        ("net_cf", Basis::NetCf),
        ("net_aep", Basis::NetAep),
        ("farm_net_cf", Basis::FarmNetCf),
        ("lcoe", Basis::Lcoe),
        ("atlas_speed", Basis::AtlasSpeed),
    ];

    pub(crate) fn name(self) -> &'static str {
        Basis::NAMES.iter().find(|pair| pair.1 == self).map_or("", |pair| pair.0)
    }

    /// Higher is better. The atlas says nothing of turbines, so capacity factor picks among them.
    fn merit(self, result: &TurbineYield) -> Option<f64> {
        match self {
            Basis::NetAep => Some(result.hourly.net_aep_gwh),
            Basis::NetCf | Basis::AtlasSpeed => Some(result.hourly.net_cf),
            Basis::FarmNetCf => Some(result.farm.as_ref()?.output.net_cf()),
            Basis::Lcoe => Some(-result.lcoe_per_mwh()?),
        }
    }

    fn needs(self) -> &'static str {
        match self {
            Basis::FarmNetCf => "[era5], a [[turbine]] and a [farm] that fits",
            Basis::Lcoe => "[era5], a [[turbine]] and [costs] with all its figures",
            _ => "[era5] and a [[turbine]]",
        }
    }
}

/// The zones, best first.
pub(crate) fn rank<'a>(
    zones: &'a [Assessment<'a>],
    config: &Config,
    notices: &mut Notices,
) -> Vec<Ranked<'a>> {
    let implied = config
        .costs
        .as_ref()
        .map(|_| Basis::Lcoe)
        .or(config.farm.as_ref().map(|_| Basis::FarmNetCf));
    let asked = config.rank_by.or(implied);
    let is_known = |basis: &Basis| {
        zones.iter().flat_map(|zone| zone.yields()).any(|result| basis.merit(result).is_some())
    };
    let basis = asked
        .into_iter()
        .chain([Basis::FarmNetCf, Basis::NetCf])
        .find(is_known)
        .unwrap_or(Basis::AtlasSpeed);
    if let Some(asked) = asked.filter(|asked| *asked != basis && !zones.is_empty()) {
        let message = format!(
            "Ranking by {} needs {}, so {} ranks the zones.",
            asked.name(),
            asked.needs(),
            basis.name()
        );
        notices.warn(UNRANKED, message);
    }
    let mut ranked: Vec<Ranked> = zones
        .iter()
        .enumerate()
        .map(|(index, zone)| Ranked {
            zone,
            index,
            rank: 0,
            basis,
            best: best_turbine(zone, basis, notices),
        })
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
    // A turbine whose farm does not fit comes last. In a zone that lacks the figure, capacity factor still picks a turbine.
    let merit =
        |result: &TurbineYield| (result.farm.is_some(), basis.merit(result), result.hourly.net_cf);
    let best = clearing.max_by(|a, b| merit(a).partial_cmp(&merit(b)).unwrap_or(Ordering::Equal));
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
    /// The 50-year and the mean speed at the best turbine's hub, or else at 100 m.
    pub(crate) fn design_winds_ms(&self) -> Option<[f64; 2]> {
        let (height_m, mean_ms) = match self.best {
            Some(best) => (best.installed.hub.height_m, best.operation.hub_speed_ms),
            None => (100.0, Value::from(self.zone.overall()?.climate.mean_speed_ms).as_f64()?),
        };
        Some([self.zone.wind50_ms(height_m)?, mean_ms])
    }

    fn score(&self) -> Option<f64> {
        match self.basis {
            Basis::AtlasSpeed => self.zone.site.atlas_speed_ms(),
            basis => basis.merit(self.best?),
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
