//! The ground about a study, for which its layers are read and drawn.

use offing_core::{Bounds, Headway, KM_PER_DEG, LonLat, Notices, Result, as_landscape, widened};
use offing_geodata::{NamedLine, bounds_of};

use super::map::grid;
use super::routes::routing_window;
use crate::config::Config;
use crate::inputs::{Excluded, Files, Gauged, Grounds, Layers, Plan};
use crate::progress::{Progress, under_bar};

/// The most that is shown beyond a zone, to take in the nearest coast.
pub(crate) const WIDEST_MARGIN_KM: f64 = 103.0;

/// A viewpoint further than this from every zone does not widen the maps.
const SHOWN_VIEWPOINT_KM: f64 = 60.0;

/// The parts of a study that are worth showing, and a view that holds them all.
pub(crate) struct Surroundings {
    pub(crate) parts: Vec<Bounds>,
    pub(crate) view: Bounds,
}

impl Surroundings {
    pub(crate) fn of(plan: &Plan, map: Option<Bounds>, margin_km: f64) -> Surroundings {
        let zones = plan.zones.iter().map(|zone| widened(zone.shape.bounds(), margin_km));
        let stations = plan.stations.iter().filter_map(|station| station.place);
        let stations = stations.map(|at| widened([at.lon, at.lat, at.lon, at.lat], 10.0));
        let mut parts: Vec<Bounds> = zones.chain(map).chain(stations).collect();
        let is_in_sight = |at: &LonLat| {
            plan.zones.iter().any(|zone| zone.shape.reach_km(*at) < SHOWN_VIEWPOINT_KM)
        };
        let viewpoints = plan.viewpoints.iter().map(|own| own.place).filter(is_in_sight);
        parts.extend(viewpoints.map(|at| widened([at.lon, at.lat, at.lon, at.lat], 3.0)));
        let whole = bounds_of(parts.iter().copied()).unwrap_or([-180.0, -90.0, 180.0, 90.0]);
        Surroundings { parts, view: as_landscape(whole) }
    }

    /// With the ground along some routes too, given the box round each.
    pub(crate) fn taking_in(mut self, courses: &[Bounds]) -> Surroundings {
        if courses.is_empty() {
            return self;
        }
        for &course @ [_, south, _, north] in courses {
            let room_km = ((north - south) * KM_PER_DEG / 4.0).clamp(10.0, 40.0);
            self.parts.push(as_landscape(widened(course, room_km)));
        }
        let view = bounds_of(self.parts.iter().copied().chain([self.view]));
        Surroundings { view: view.unwrap_or(self.view), ..self }
    }

    /// Lines that are cut here end out of sight.
    pub(crate) fn beyond_view(&self) -> Bounds {
        widened(self.view, (self.view[3] - self.view[1]) * KM_PER_DEG / 4.0)
    }
}

/// Opens every raster and vector. Exclusions and criteria come last, since the others say where they matter.
pub(crate) fn open_layers(
    config: &Config,
    files: &Files,
    plan: &Plan,
    progress: &dyn Progress,
    notices: &mut Notices,
) -> Result<Layers> {
    under_bar(progress, "Reading layers", |headway| {
        let criteria = config.criteria.scored();
        let each = headway.each_of(config.exclusions.len() + criteria.len() + 1);
        let mut layers = Layers::open(config, files, &plan.zones, each, notices)?;
        if let Some(slopes) = layers.slopes.as_ref().filter(|_| config.criteria.heeds_slope()) {
            let map = config
                .map
                .as_ref()
                .and_then(|own| grid(own, plan, &layers, &mut Notices::default()).ok());
            let zones = plan.zones.iter().map(|zone| zone.shape.bounds());
            slopes.review(zones.chain(map.map(|own| own.bounds())), notices);
        }
        if config.exclusions.is_empty() && criteria.is_empty() && config.cables.is_none() {
            return Ok(layers);
        }
        let map = config.map.as_ref().map(|map| grid(map, plan, &layers, &mut Notices::default()));
        let map = map.transpose()?;
        // Zones may be found at the map's very edge.
        let around_map = map.map(|map| widened(map.bounds(), WIDEST_MARGIN_KM));
        let mut window = Surroundings::of(plan, around_map, WIDEST_MARGIN_KM).beyond_view();
        if config.cables.is_some() {
            window =
                routing_window(config, &layers, &plan.zones, map.map(|own| own.bounds()), window);
            if let Some(source) = config.power_grid.as_ref().filter(|_| layers.power_grid.is_some())
            {
                // What there is to say of the file was said when it was first read.
                let unheard = &mut Notices::default();
                layers.grid_lines =
                    NamedLine::read_within(source, window, Headway::UNSEEN, unheard)?;
            }
        }
        let grounds = Grounds { zones: &plan.zones, map, window };
        for entry in &config.exclusions {
            layers.exclusions.push(Excluded::open(entry, &grounds, each, notices)?);
        }
        for criterion in criteria {
            layers.criteria.push(Gauged::open(criterion, &grounds, each, notices)?);
        }
        Ok(layers)
    })
}
