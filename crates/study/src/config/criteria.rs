//! What decides between zones: `[screening]`, the criteria of their score, and `rank_by`.

use offing_core::Result;

use super::assumptions::Assumptions;
use super::choices::Basis;
use super::declare::Key;
use super::keys::{screening, top};
use super::section::Section;
use super::suitability::{Criterion, Suitability};

pub(crate) struct Criteria {
    /// Each limit that is set, with its value.
    pub(crate) limits: Vec<(Limit, f64)>,
    pub(crate) suitability: Option<Suitability>,
    /// As given, or as `[costs]` or `[farm]` implies.
    pub(crate) rank_by: Option<Basis>,
}

/// A key of `[screening]`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Limit {
    MinSpeed,
    MinPowerDensity,
    MaxDepth,
    MinDepth,
    MaxSlope,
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
        let (suitability, rank_by) = (Suitability::read(top)?, top.get(top::RANK_BY)?.or(implied));
        if rank_by == Some(Basis::Score) && suitability.is_none() {
            let remedy =
                "Add a [[criterion]] for each thing that counts, or rank by another figure.";
            return Err(top.error(top::RANK_BY.name, "there is no criterion to score by", remedy));
        }
        let criteria = Criteria { limits, suitability, rank_by };
        for pair in [[Limit::MinShore, Limit::MaxShore], [Limit::MinDepth, Limit::MaxDepth]] {
            if let [Some(least), Some(most)] = pair.map(|own| criteria.bound(own))
                && least > most
            {
                let [lower, upper] = pair.map(Limit::name);
                let cause =
                    format!("{lower} ({least}) is above {upper} ({most}), so no zone can pass");
                return Err(section.error(lower, cause, "Exchange them."));
            }
        }
        Ok(criteria)
    }

    /// Those of the score, if there is one.
    pub(crate) fn scored(&self) -> &[Criterion] {
        self.suitability.as_ref().map_or(&[], |own| &own.criteria)
    }

    /// Whether a limit or a criterion rests on the seabed's slope.
    pub(crate) fn heeds_slope(&self) -> bool {
        let is_of_slope = |own: &Suitability| own.has_figure(|name| name.starts_with("slope_"));
        self.bound(Limit::MaxSlope).is_some() || self.suitability.as_ref().is_some_and(is_of_slope)
    }

    pub(crate) fn bound(&self, limit: Limit) -> Option<f64> {
        self.limits.iter().find(|own| own.0 == limit).map(|own| own.1)
    }
}

impl Limit {
    /// In the order of `fails`.
    pub(crate) const ALL: [Limit; 9] = [
        Limit::MinSpeed,
        Limit::MinPowerDensity,
        Limit::MaxDepth,
        Limit::MinDepth,
        Limit::MaxSlope,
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
            Limit::MinDepth | Limit::MaxDepth | Limit::MaxSlope => "sea in [bathymetry]",
            Limit::MaxGrid => "[power_grid]",
            Limit::MinShore | Limit::MaxShore => "[shore], or land in [bathymetry]",
            Limit::MaxLandShare => "[bathymetry]",
        }
    }

    pub(crate) fn is_of_the_seabed(self) -> bool {
        matches!(self, Limit::MinDepth | Limit::MaxDepth | Limit::MaxSlope)
    }

    fn key(self) -> Key<Option<f64>> {
        match self {
            Limit::MinSpeed => screening::MIN_SPEED_MS,
            Limit::MinPowerDensity => screening::MIN_POWER_DENSITY_WM2,
            Limit::MaxDepth => screening::MAX_DEPTH_M,
            Limit::MinDepth => screening::MIN_DEPTH_M,
            Limit::MaxSlope => screening::MAX_SLOPE_DEG,
            Limit::MaxGrid => screening::MAX_GRID_KM,
            Limit::MinShore => screening::MIN_SHORE_KM,
            Limit::MaxShore => screening::MAX_SHORE_KM,
            Limit::MaxLandShare => screening::MAX_LAND_SHARE,
        }
    }
}
