//! What the survey gives.

use std::sync::Arc;

use offing_climate::AtlasWind;
use offing_yield::PeriodClimate;

use super::access::Windows;
use super::ground::Ground;
use super::references::Reference;
use super::sea::Sea;
use super::site::Site;
use super::stations::StationSurvey;
use super::wind::{Era5Wind, Origin, Wind, YieldSource};
use crate::inputs::{Viewpoint, Zone};

/// Zones and stations are in the order of the config, here and in every later step's value.
pub(crate) struct Survey {
    pub(crate) zones: Vec<ZoneSurvey>,
    pub(crate) stations: Vec<StationSurvey>,
    pub(crate) viewpoints: Vec<Viewpoint>,
    /// Empty unless stations correct the wind.
    pub(crate) references: Vec<Reference>,
}

pub(crate) struct ZoneSurvey {
    pub(crate) zone: Arc<Zone>,
    pub(crate) site: Site,
    pub(crate) ground: Ground,
    pub(crate) sea: Option<Sea>,
    pub(crate) wind: Option<Wind>,
    pub(crate) access: Vec<Windows>,
}

impl ZoneSurvey {
    pub(crate) fn id(&self) -> &str {
        &self.zone.id
    }

    pub(crate) fn era5(&self) -> Option<&Era5Wind> {
        match &self.wind.as_ref()?.origin {
            Origin::Era5(own) => Some(own),
            Origin::Atlas(_) => None,
        }
    }

    /// Its wind, if that is from the atlas alone.
    pub(crate) fn atlas_wind(&self) -> Option<&AtlasWind> {
        match &self.wind.as_ref()?.origin {
            Origin::Atlas(own) => Some(own),
            Origin::Era5(_) => None,
        }
    }

    pub(crate) fn yield_source(&self) -> Option<YieldSource> {
        self.wind.as_ref().map(Wind::source)
    }

    /// `all` comes first. There are none without wind.
    pub(crate) fn climates(&self) -> &[PeriodClimate] {
        self.wind.as_ref().map_or(&[], |wind| &wind.climates)
    }

    /// The mean over the ground on which turbines may stand.
    pub(crate) fn usable_depth_m(&self) -> Option<f64> {
        let of_part = self.ground.usable.as_ref().and_then(|usable| usable.buildable_depth_m());
        of_part.or(self.site.sea_depth().map(|sea| sea.mean_m))
    }

    /// The greatest there.
    pub(crate) fn usable_deepest_m(&self) -> Option<f64> {
        let of_part = self.ground.usable.as_ref().and_then(|usable| usable.buildable_deepest_m());
        of_part.or(self.site.sea_depth().map(|sea| sea.max_m))
    }

    /// The atlas's mean in the zone, if its wind follows the atlas.
    pub(crate) fn followed_atlas_ms(&self) -> Option<f64> {
        let is_scaled = self.era5().is_some_and(|own| own.bias.applied_scale.is_some());
        self.site.atlas_speed_ms().filter(|_| is_scaled || self.atlas_wind().is_some())
    }

    /// At 100 m over `all`, after any correction.
    pub(crate) fn mean_speed_ms(&self) -> Option<f64> {
        self.climates().first()?.climate.mean_speed_ms
    }
}
