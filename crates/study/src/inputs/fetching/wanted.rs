//! Which open layers a config asks for, over which area, and to which files.

use std::path::Path;

use offing_core::{Bounds, widened, wrap_lon_deg};
use offing_fetch::{Scope, Source};
use offing_geodata::bounds_of;

use crate::config::{Config, CriterionSource, Target, ZoneSource};

/// The ground of a study.
#[derive(Clone, Copy)]
pub(crate) struct Ground {
    /// Round the zones and the bounds that the config gives.
    pub(crate) given: Option<Bounds>,
    /// With the boundary of a map that has no bounds. `None` until that boundary is there.
    pub(crate) whole: Option<Bounds>,
}

/// Downloads start and end on these lines, on which every source's pixels do.
const LATTICE_DEG: f64 = 0.25;

impl Ground {
    pub(crate) fn of(
        config: &Config,
        zones: impl Iterator<Item = Bounds>,
        boundary: Option<Bounds>,
    ) -> Ground {
        let typed = config.fetch.bounds.map(|[west, south, east, north]| {
            [west, south, if east < west { east + 360.0 } else { east }, north]
        });
        let of_map = config.map.as_ref().and_then(|map| map.bounds);
        let given = bounds_of(zones.chain(typed).chain(of_map));
        let whole = match follows_boundary(config) {
            true => boundary.and_then(|own| bounds_of(given.into_iter().chain([own]))),
            false => given,
        };
        Ground { given, whole }
    }

    /// What is asked of a source, with a margin round the study. `None` if the area is not known.
    pub(crate) fn scope(self, config: &Config, source: &Source, margin_km: f64) -> Option<Scope> {
        let mut scope = Scope::default();
        scope.country = config.fetch.country.clone().filter(|_| source.has_countries());
        if !Source::BOUNDARIES.contains(&source) {
            let area = self.whole.map(|whole| snapped(widened(whole, margin_km)));
            scope.area = if source.is_one_file() { None } else { Some(area?) };
        } else if scope.country.is_some() {
            scope.is_main_sea = follows_boundary(config);
        } else {
            // A zone may lie just outside its boundary. But a map would grow with each sea added.
            let margin_km = if follows_boundary(config) { 0.0 } else { margin_km };
            scope.area = Some(snapped(widened(self.given?, margin_km)));
        }
        Some(scope)
    }
}

/// Whether the map takes its bounds from `[boundary]`.
pub(crate) fn follows_boundary(config: &Config) -> bool {
    config.boundary.is_some() && config.map.as_ref().is_some_and(|map| map.bounds.is_none())
}

/// Whether all of an area lies where a source has data.
pub(crate) fn is_covered(source: &Source, area: Bounds) -> bool {
    source.extent.is_none_or(|extent| within(extent, area) == Some(turned(area)))
}

/// The part of an area in an extent that keeps away from 180 degrees.
pub(super) fn within(extent: Bounds, area: Bounds) -> Option<Bounds> {
    let [west, south, east, north] = turned(area);
    let part =
        [west.max(extent[0]), south.max(extent[1]), east.min(extent[2]), north.min(extent[3])];
    (part[0] < part[2] && part[1] < part[3]).then_some(part)
}

/// Whether any section of the config reads a fetched layer.
pub(super) fn is_used(config: &Config, layer: &Target) -> bool {
    let sections = [&config.boundary, &config.shore, &config.power_grid, &config.port];
    let zones = config.zones.iter().filter_map(|zone| match &zone.source {
        ZoneSource::File { file, .. } => Some(file),
        ZoneSource::Rectangle { .. } => None,
    });
    let vectors = (sections.into_iter().flatten())
        .chain(config.exclusions.iter().map(|entry| &entry.file))
        .chain(config.viewpoints.iter().filter_map(|entry| entry.file()))
        .chain(config.cables.iter().flat_map(|cables| &cables.landfalls))
        .chain(zones);
    let criteria = config.criteria.scored().iter().filter_map(|own| match &own.source {
        CriterionSource::Figure(_) => None,
        CriterionSource::Raster { path, .. } => Some(path),
        CriterionSource::Distance(file) | CriterionSource::Overlap { file, .. } => Some(&file.path),
    });
    vectors.map(|file| &file.path).chain(criteria).any(|path| is_same(path, &layer.path))
}

pub(crate) fn is_same(a: &Path, b: &Path) -> bool {
    let whole = |path: &Path| path.canonicalize().or_else(|_| std::path::absolute(path)).ok();
    whole(a) == whole(b)
}

fn turned([west, south, east, north]: Bounds) -> Bounds {
    let turn_deg = 360.0 * ((wrap_lon_deg(west) - west) / 360.0).round();
    [west + turn_deg, south, east + turn_deg, north]
}

fn snapped(area: Bounds) -> Bounds {
    let [west, south, east, north] = turned(area).map(|degrees| degrees / LATTICE_DEG);
    let [west, south, east, north] =
        [west.floor(), south.floor(), east.ceil(), north.ceil()].map(|own| own * LATTICE_DEG + 0.0);
    [west, south, east.min(west + 360.0), north]
}
