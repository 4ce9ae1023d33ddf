//! Which of a site's figures each limit tests.
//!
//! `decide` passes or fails a zone by this. The survey needs it too, since a zone that fails is
//! built on whole.

use offing_ranking::Verdict;

use super::site::Site;
use crate::config::{Criteria, Limit};

/// A zone drawn along the boundary may stray over it by a sliver.
const LEAST_BOUNDARY_SHARE: f64 = 0.99;
/// With more, it is no offshore zone.
pub(crate) const MOST_LAND_SHARE: f64 = 0.5;

pub(crate) fn screen(site: &Site, criteria: &Criteria) -> Verdict {
    let mut verdict = Verdict::default();
    for &(limit, bound) in &criteria.limits {
        let name = limit.name();
        match limit {
            Limit::MinSpeed => verdict.at_least(name, site.atlas_speed_ms(), bound),
            Limit::MinPowerDensity => verdict.at_least(name, site.atlas_power_density_wm2(), bound),
            Limit::MaxDepth => verdict.at_most(name, site.sea_depth().map(|sea| sea.mean_m), bound),
            Limit::MinDepth => {
                verdict.at_least(name, site.sea_depth().map(|sea| sea.mean_m), bound)
            }
            Limit::MaxSlope => verdict.at_most(name, site.slope.map(|own| own.mean_deg), bound),
            Limit::MaxGrid => verdict.at_most(name, site.grid_km, bound),
            Limit::MinShore => verdict.at_least(name, site.shore_edge_km, bound),
            Limit::MaxShore => verdict.at_most(name, site.shore.map(|to| to.centre_km), bound),
            Limit::MaxLandShare => verdict.at_most(name, site.land_share(), bound),
        }
    }
    // A config that allows more land than that means it.
    let most_land =
        criteria.bound(Limit::MaxLandShare).map_or(MOST_LAND_SHARE, |own| own.max(MOST_LAND_SHARE));
    if site.land_share().is_some_and(|share| share as f32 > most_land as f32) {
        verdict.fail("land");
    }
    if site.boundary_share.is_some_and(|share| share < LEAST_BOUNDARY_SHARE) {
        verdict.fail("boundary");
    }
    verdict
}
