//! Which of a site's figures each limit tests.
//!
//! `decide` passes or fails a zone by this. The survey needs it too, since a zone that fails is
//! built on whole.

use offing_ranking::Verdict;

use super::site::Site;
use crate::config::{Criteria, Limit};

/// A zone drawn along the boundary may stray over it by a sliver.
const LEAST_BOUNDARY_SHARE: f64 = 0.99;

pub(crate) fn screen(site: &Site, criteria: &Criteria) -> Verdict {
    let mut verdict = Verdict::default();
    for &(limit, bound) in &criteria.limits {
        let name = limit.name();
        match limit {
            Limit::MinSpeed => verdict.at_least(name, site.atlas_speed_ms(), bound),
            Limit::MinPowerDensity => verdict.at_least(name, site.atlas_power_density_wm2(), bound),
            Limit::MaxDepth => verdict.at_most(name, site.sea_depth().map(|sea| sea.mean_m), bound),
            Limit::MaxGrid => verdict.at_most(name, site.grid_km, bound),
            Limit::MinShore => verdict.at_least(name, site.shore.map(|to| to.nearest_km), bound),
            Limit::MaxShore => verdict.at_most(name, site.shore.map(|to| to.centre_km), bound),
            Limit::MaxLandShare => verdict.at_most(name, site.land_share(), bound),
        }
    }
    if site.boundary_share.is_some_and(|share| share < LEAST_BOUNDARY_SHARE) {
        verdict.fail("boundary");
    }
    verdict
}
