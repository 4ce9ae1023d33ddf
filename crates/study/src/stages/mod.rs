//! The stages, each of which hands typed values to a stage crate and keeps what comes back.

pub(crate) mod access;
mod costs;
mod export;
mod extremes;
pub(crate) mod farm;
mod hourly;
pub(crate) mod periods;
pub(crate) mod ranking;
pub(crate) mod screening;
pub(crate) mod sea;
pub(crate) mod site;
pub(crate) mod stations;
pub(crate) mod wind;

use self::periods::{PeriodResult, TurbineYield};
use self::screening::Verdict;
use self::sea::Sea;
use self::site::Site;
use self::wind::Wind;
use crate::plan::Zone;

/// All that is known of one zone.
pub(crate) struct Assessment<'a> {
    pub(crate) zone: &'a Zone,
    pub(crate) site: Site,
    pub(crate) verdict: Verdict,
    pub(crate) usable: Option<offing_siting::Usable>,
    /// Only where limits and exclusions are applied pixel by pixel.
    pub(crate) usable_area_km2: Option<f64>,
    pub(crate) sea: Option<Sea>,
    pub(crate) wind: Option<Wind<'a>>,
    /// Each limit's name with its figures.
    pub(crate) access: Vec<(&'static str, offing_waves::Access)>,
}

impl<'a> Assessment<'a> {
    /// The period `all`.
    pub(crate) fn overall(&self) -> Option<&PeriodResult<'a>> {
        self.periods().first()
    }

    pub(crate) fn periods(&self) -> &[PeriodResult<'a>] {
        self.wind.as_ref().map_or(&[], |wind| &wind.periods)
    }

    /// The 50-year wind speed at a height.
    pub(crate) fn wind50_ms(&self, height_m: f64) -> Option<f64> {
        self.wind.as_ref()?.extremes.iter().find(|levels| levels.0 == height_m)?.1.fifty_year()
    }

    /// Each turbine's yield over `all`.
    pub(crate) fn yields(&self) -> &[TurbineYield<'a>] {
        self.overall().map_or(&[], |all| &all.yields)
    }
}
