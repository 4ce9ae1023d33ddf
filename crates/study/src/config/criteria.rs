//! `[screening]` and `rank_by`.

use offing_core::Result;

use super::assumptions::Assumptions;
use super::choices::Basis;
use super::declare::Key;
use super::keys::{screening, top};
use super::section::Section;

pub(crate) struct Criteria {
    /// Each limit that is set, with its value.
    pub(crate) limits: Vec<(Limit, f64)>,
    /// As given, or as `[costs]` or `[farm]` implies.
    pub(crate) rank_by: Option<Basis>,
}

/// A key of `[screening]`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Limit {
    MinSpeed,
    MinPowerDensity,
    MaxDepth,
    MaxGrid,
    MinShore,
    MaxShore,
    MaxLandShare,
}

impl Criteria {
    pub(super) fn read(top: &Section, assumptions: &Assumptions) -> Result<Criteria> {
        let section = top.child(&screening::SECTION)?;
        let mut limits = Vec::new();
        for limit in Limit::ALL {
            limits.extend(section.get(limit.key())?.map(|bound| (limit, bound)));
        }
        let by_cost = assumptions.costs.as_ref().map(|_| Basis::Lcoe);
        let implied = by_cost.or(assumptions.farm.as_ref().map(|_| Basis::FarmNetCf));
        let criteria = Criteria { limits, rank_by: top.get(top::RANK_BY)?.or(implied) };
        match (criteria.bound(Limit::MinShore), criteria.bound(Limit::MaxShore)) {
            (Some(least), Some(most)) if least > most => Err(section.error(
                Limit::MinShore.name(),
                format!(
                    "min_shore_km ({least}) is above max_shore_km ({most}), so no zone can pass"
                ),
                "Exchange them.",
            )),
            _ => Ok(criteria),
        }
    }

    pub(crate) fn bound(&self, limit: Limit) -> Option<f64> {
        self.limits.iter().find(|own| own.0 == limit).map(|own| own.1)
    }
}

impl Limit {
    /// In the order of `fails`.
    pub(crate) const ALL: [Limit; 7] = [
        Limit::MinSpeed,
        Limit::MinPowerDensity,
        Limit::MaxDepth,
        Limit::MaxGrid,
        Limit::MinShore,
        Limit::MaxShore,
        Limit::MaxLandShare,
    ];

    pub(crate) fn name(self) -> &'static str {
        self.key().name
    }

    /// The input that gives its figure.
    pub(crate) fn needs(self) -> &'static str {
        match self {
            Limit::MinSpeed => "[atlas] speed",
            Limit::MinPowerDensity => "[atlas] power_density",
            Limit::MaxDepth => "sea in [bathymetry]",
            Limit::MaxGrid => "[power_grid]",
            Limit::MinShore | Limit::MaxShore => "[shore], or land in [bathymetry]",
            Limit::MaxLandShare => "[bathymetry]",
        }
    }

    fn key(self) -> Key<Option<f64>> {
        match self {
            Limit::MinSpeed => screening::MIN_SPEED_MS,
            Limit::MinPowerDensity => screening::MIN_POWER_DENSITY_WM2,
            Limit::MaxDepth => screening::MAX_DEPTH_M,
            Limit::MaxGrid => screening::MAX_GRID_KM,
            Limit::MinShore => screening::MIN_SHORE_KM,
            Limit::MaxShore => screening::MAX_SHORE_KM,
            Limit::MaxLandShare => screening::MAX_LAND_SHARE,
        }
    }
}
