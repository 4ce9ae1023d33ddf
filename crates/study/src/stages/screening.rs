//! Tests a zone against the config's limits.

use offing_core::Notices;
use offing_core::text::list;

use super::site::Site;
use crate::UNTESTED_LIMIT;

/// A key of `[screening]`. One that starts with `min_` is a lower limit.
pub(crate) struct Limit {
    pub(crate) key: &'static str,
    /// The highest value that the key may have.
    pub(crate) highest: f64,
    figure: fn(&Site) -> Option<f64>,
    /// The input that gives the figure.
    pub(crate) needs: &'static str,
}

pub(crate) struct Verdict {
    /// `None` when no limit is missed but one cannot be tested.
    pub(crate) passes: Option<bool>,
    pub(crate) fails: Vec<&'static str>,
}

const SHORE: &str = "[shore], or land in [bathymetry]";
/// A zone drawn along the boundary may stray over it by a sliver.
const LEAST_BOUNDARY_SHARE: f64 = 0.99;

#[rustfmt::skip]
pub(crate) const LIMITS: &[Limit] = &[
    Limit { key: "min_speed_ms", highest: 30.0, figure: Site::atlas_speed_ms, needs: "[atlas] speed" },
    Limit { key: "min_power_density_wm2", highest: 10_000.0, figure: Site::atlas_power_density_wm2, needs: "[atlas] power_density" },
    Limit { key: "max_depth_m", highest: 11_000.0, figure: |site| Some(site.sea_depth()?.mean_m), needs: "sea in [bathymetry]" },
    Limit { key: "max_grid_km", highest: 20_000.0, figure: |site| site.grid_km, needs: "[power_grid]" },
    Limit { key: "min_shore_km", highest: 20_000.0, figure: |site| Some(site.shore.as_ref()?.nearest_km), needs: SHORE },
    Limit { key: "max_shore_km", highest: 20_000.0, figure: |site| Some(site.shore.as_ref()?.centre_km), needs: SHORE },
    Limit { key: "max_land_share", highest: 1.0, figure: Site::land_share, needs: "[bathymetry]" },
];

pub(crate) fn screen(
    zone_id: &str,
    site: &Site,
    limits: &[(&'static Limit, f64)],
    notices: &mut Notices,
) -> Verdict {
    let (mut fails, mut untested) = (Vec::new(), Vec::new());
    for &(limit, bound) in limits {
        // In a raster's own precision, so that a flat 7.1 m/s meets a limit of 7.1.
        let bound = bound as f32;
        match (limit.figure)(site).filter(|figure| figure.is_finite()).map(|figure| figure as f32) {
            Some(figure) if limit.key.starts_with("min_") && figure < bound => {
                fails.push(limit.key)
            }
            Some(figure) if limit.key.starts_with("max_") && figure > bound => {
                fails.push(limit.key)
            }
            Some(_) => {}
            None => untested.push(format!("{} (needs {})", limit.key, limit.needs)),
        }
    }
    fails.extend(
        site.boundary_share.filter(|share| *share < LEAST_BOUNDARY_SHARE).map(|_| "boundary"),
    );
    let passes = match (fails.is_empty(), untested.is_empty()) {
        (true, false) => {
            let untested = list(untested, usize::MAX);
            notices.warn(UNTESTED_LIMIT, format!("Zone {zone_id} has no data to test {untested}."));
            None
        }
        (none_missed, _) => Some(none_missed),
    };
    Verdict { passes, fails }
}
