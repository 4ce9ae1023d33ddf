//! The part of each zone that can be built on, and what the rasters say under its turbines.

use std::sync::Arc;

use offing_bathymetry::Seabed;
use offing_core::{Field, LonLat, Notices, Result};
use offing_geodata::Mosaic;
use offing_siting::{Footprint, Usable};

use super::limits::screen;
use super::routes::{BarredGround, Routed, Routes};
use super::rules::Rules;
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
    /// Only with a map, an exclusion, or a neighbour in the zone.
    pub(crate) usable_area_km2: Option<f64>,
    pub(crate) depths_m: Sampled,
    /// Only if the wind follows the atlas.
    pub(crate) atlas_ms: Sampled,
    /// With `[cables]`, unless `[costs] grid_km` stands in for a grid.
    pub(crate) routes: Option<Routes>,
    /// With `[cables]`, if anything in or about the zone bars them.
    pub(crate) barred: Option<BarredGround>,
}

/// What a farm's turbines will take some raster's values from.
#[derive(Default)]
pub(crate) enum Sampled {
    #[default]
    Unknown,
    Seabed(Seabed),
    Atlas(Field),
    /// At each position of the given layout, which may stray from the zone.
    OfLayout(Vec<Option<f64>>),
}

struct GroundSurvey<'a> {
    config: &'a Config,
    plan: &'a Plan,
    layers: &'a Layers,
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
            let ground = GroundSurvey { config, plan, layers }.ground(zone, &site, notices)?;
            progress.advance();
            Ok(Sited { zone: Arc::clone(zone), site, ground })
        };
        plan.zones.iter().map(sited).collect()
    }

    pub(crate) fn with(self, Routed { routes, barred, port_sea_km, .. }: Routed) -> Sited {
        let site = Site { port_sea_km, ..self.site };
        Sited { zone: self.zone, site, ground: Ground { routes, barred, ..self.ground } }
    }
}

impl Ground {
    /// Whether land, exclusions and neighbours leave nothing of the zone.
    pub(crate) fn is_all_taken(&self) -> bool {
        self.usable.as_ref().is_some_and(|usable| usable.buildable_km2 == 0.0)
    }
}

impl GroundSurvey<'_> {
    fn ground(&self, zone: &Zone, site: &Site, notices: &mut Notices) -> Result<Ground> {
        let GroundSurvey { config, plan, layers } = *self;
        let (depths_m, atlas_ms) = (self.depths_m(zone, notices)?, self.atlas_ms(zone)?);
        let others = plan.neighbours.iter().filter(|neighbour| !neighbour.is_layout_of(zone));
        let neighbours: Vec<&Footprint> = others
            .filter_map(|neighbour| neighbour.footprint.as_ref())
            .filter(|footprint| footprint.overlaps(&zone.shape))
            .collect();
        let is_measured = config.has_siting() || !neighbours.is_empty();
        // Otherwise a farm needs it only to keep off land.
        let has_land = site.land_share().is_some_and(|share| share > 0.0);
        if !(is_measured || (has_land && config.farm.is_some())) {
            return Ok(Ground { depths_m, atlas_ms, ..Ground::default() });
        }
        let fails = screen(site, &config.criteria).passes() == Some(false);
        let rules = Rules::for_zone(config, layers, zone.shape.bounds())?;
        let usable = |neighbours| Usable::of(&rules.zone_terrain(neighbours), &zone.shape, fails);
        let mut ground = usable(&neighbours)?;
        let usable_area_km2 = is_measured.then_some(ground.area_km2);
        // Given positions may well stand beside a neighbour's, or among them.
        if zone.layout.is_some() && !neighbours.is_empty() {
            ground = usable(&[])?;
        }
        if !fails && (config.has_siting() || (is_measured && zone.layout.is_none())) {
            ground.review(&zone.id, &zone.shape, notices);
        }
        Ok(Ground {
            usable: Some(ground),
            usable_area_km2,
            depths_m,
            atlas_ms,
            ..Ground::default()
        })
    }

    fn depths_m(&self, zone: &Zone, notices: &mut Notices) -> Result<Sampled> {
        let Some(grid) = &self.layers.bathymetry else { return Ok(Sampled::Unknown) };
        if self.config.assumptions.costs.as_ref().is_some_and(|costs| costs.costing.needs_site()) {
            grid.review_for_costs(&zone.id, &zone.shape, notices)?;
        }
        Ok(match (&self.config.farm, &zone.layout) {
            (None, _) => Sampled::Unknown,
            (Some(_), Some(layout)) => Sampled::OfLayout(
                layout.places.iter().map(|place| grid.depth_m(*place)).collect::<Result<_>>()?,
            ),
            (Some(_), None) => grid.seabed(&zone.shape)?.map_or(Sampled::Unknown, Sampled::Seabed),
        })
    }

    fn atlas_ms(&self, zone: &Zone) -> Result<Sampled> {
        /// A megabyte for a zone, as for its depths.
        const MOST_PIXELS: usize = 250_000;
        let Some(atlas) = followed_atlas(self.config, self.layers) else {
            return Ok(Sampled::Unknown);
        };
        Ok(match &zone.layout {
            Some(layout) => Sampled::OfLayout(values_at(atlas, &layout.places)?),
            None => atlas
                .detail(zone.shape.bounds(), MOST_PIXELS)?
                .map_or(Sampled::Unknown, Sampled::Atlas),
        })
    }
}

/// For each neighbour, what its turbines take the atlas's speed from.
pub(crate) fn atlas_at_neighbours(
    config: &Config,
    plan: &Plan,
    layers: &Layers,
) -> Result<Vec<Sampled>> {
    let atlas = followed_atlas(config, layers).filter(|_| !plan.zones.is_empty());
    let of_places = |places| {
        atlas.map_or(Ok(Sampled::Unknown), |own| values_at(own, places).map(Sampled::OfLayout))
    };
    plan.neighbours.iter().map(|neighbour| of_places(&neighbour.places)).collect()
}

/// The atlas, if there are farms whose turbines' wind follows it.
fn followed_atlas<'a>(config: &Config, layers: &'a Layers) -> Option<&'a Mosaic> {
    let is_followed = config.farm.is_some()
        && (config.correction().applies_atlas() || config.atlas.yields.is_some());
    Some(layers.speed.as_ref().filter(|_| is_followed)?.mosaic())
}

fn values_at(raster: &Mosaic, places: &[LonLat]) -> Result<Vec<Option<f64>>> {
    places.iter().map(|place| raster.value_at(*place)).collect()
}

impl Sampled {
    /// At each position of one of the farms.
    pub(crate) fn under(&self, places: &[LonLat]) -> Vec<Option<f64>> {
        match self {
            Sampled::OfLayout(values) => values.clone(),
            _ => places.iter().map(|place| self.at(*place)).collect(),
        }
    }

    /// Anywhere in a zone that has no layout of its own.
    pub(crate) fn at(&self, place: LonLat) -> Option<f64> {
        match self {
            Sampled::Unknown | Sampled::OfLayout(_) => None,
            Sampled::Seabed(seabed) => seabed.depth_m(place),
            Sampled::Atlas(field) => field.at(place).map(f64::from),
        }
    }
}
