//! The part of each zone that can be built on.

use std::sync::Arc;

use offing_core::{Notices, Result};
use offing_siting::Usable;

use super::limits::screen;
use super::rules::Fringes;
use super::site::Site;
use crate::config::Config;
use crate::inputs::{Layers, Plan, Zone};
use crate::progress::Progress;

/// A zone with all that the rasters and vectors say of it, so that those can be closed.
pub(crate) struct Sited {
    pub(crate) zone: Arc<Zone>,
    pub(crate) site: Site,
    pub(crate) ground: Ground,
}

#[derive(Default)]
pub(crate) struct Ground {
    /// `None` where all of the zone can be built on.
    pub(crate) usable: Option<Usable>,
    /// Only where limits and exclusions are applied pixel by pixel.
    pub(crate) usable_area_km2: Option<f64>,
}

impl Sited {
    pub(crate) fn all(
        config: &Config,
        plan: &Plan,
        layers: &Layers,
        progress: &dyn Progress,
        notices: &mut Notices,
    ) -> Result<Vec<Sited>> {
        progress.begin("Screening", plan.zones.len());
        let sited = |zone: &Arc<Zone>| {
            let site = Site::of(layers, zone, notices)?;
            let ground = Ground::of(config, layers, zone, &site, notices)?;
            progress.advance();
            Ok(Sited { zone: Arc::clone(zone), site, ground })
        };
        plan.zones.iter().map(sited).collect()
    }
}

impl Ground {
    fn of(
        config: &Config,
        layers: &Layers,
        zone: &Zone,
        site: &Site,
        notices: &mut Notices,
    ) -> Result<Ground> {
        // Without a map or an exclusion, a farm needs it only to keep off land.
        let has_land = site.land_share().is_some_and(|share| share > 0.0);
        if !(config.has_siting() || (has_land && config.farm.is_some())) {
            return Ok(Ground::default());
        }
        let fails = screen(site, &config.criteria).passes() == Some(false);
        let fringes = Fringes::near_zone(config, layers, zone.shape.bounds())?;
        let usable = Usable::of(&fringes.terrain_for_zone(config, layers), &zone.shape, fails)?;
        if config.has_siting() && !fails {
            usable.review(&zone.id, &zone.shape, notices);
        }
        let usable_area_km2 = config.has_siting().then_some(usable.area_km2);
        Ok(Ground { usable: Some(usable), usable_area_km2 })
    }
}
