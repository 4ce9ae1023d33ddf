//! The shore near some area, for its pixels to be measured from.

use offing_core::{Bounds, Headway, Result, widened};
use offing_geodata::Features;

use crate::config::{Config, Limit, Suitability};
use crate::inputs::Layers;

/// Beyond this from the map, the depth grid is not searched for a shore to lay cables to.
const SHORE_FOR_COSTS_KM: f64 = 200.0;

/// `[shore]`, or else what the depth grid shows within the reach of the limits and the costs.
#[derive(Default)]
pub(crate) struct Coast<'a> {
    line: Option<&'a Features>,
    bounds: Bounds,
    /// Of the land pixels beside the sea.
    land_centres: Option<Features>,
    /// Their outer sides, with `min_shore_km`.
    land_sides: Option<Features>,
    pub(super) half_pixel_km: f64,
    /// With a limit: where the grid's values stop, at its ends or at gaps.
    pub(super) data_edges: Option<Features>,
    /// For a map with a limit: the gaps alone. Some grids leave their land blank.
    pub(super) gaps: Option<Features>,
}

impl<'a> Coast<'a> {
    pub(super) fn for_zone(config: &Config, layers: &'a Layers, bounds: Bounds) -> Result<Self> {
        Coast::within(config, layers, bounds, None, Headway::UNSEEN)
    }

    /// A map's pixels may also need the shore for their costs, or their scores.
    pub(super) fn for_map(
        config: &Config,
        layers: &'a Layers,
        bounds: Bounds,
        headway: Headway,
    ) -> Result<Self> {
        let is_known =
            |layer: &Option<Features>, given_km: Option<f64>| layer.is_some() || given_km.is_some();
        let needs_shore = config.assumptions.costs.as_ref().is_some_and(|costs| {
            !(is_known(&layers.power_grid, costs.fallback.export_km)
                && is_known(&layers.port, costs.fallback.port_km))
        });
        let (for_costs_km, half) = (needs_shore.then_some(SHORE_FOR_COSTS_KM), headway.part(0.5));
        let reach_km = for_costs_km.into_iter().chain(widest_scale_km(config)).reduce(f64::max);
        let mut coast = Coast::within(config, layers, bounds, reach_km, half)?;
        if let (None, Some(grid), Some(limit_km)) =
            (coast.line, &layers.bathymetry, widest_limit_km(config))
        {
            let (around, depth) =
                (widened(bounds, limit_km + 1.0), grid.mosaic().tracer(half.each_of(2)));
            coast.gaps = depth.gaps(around)?;
            if coast.data_edges.is_none() {
                coast.data_edges = depth.outline(around, has_value)?;
            }
        }
        Ok(coast)
    }

    /// What `shore_km` is measured to.
    pub(crate) fn shore(&self) -> Option<&Features> {
        self.line.or(self.land_centres.as_ref())
    }

    /// What `shore_edge_km` is measured to.
    pub(super) fn edge(&self) -> Option<&Features> {
        self.line.or(self.land_sides.as_ref())
    }

    /// Whether the grid lacks values anywhere that near the area.
    pub(super) fn may_hide_land_within(&self, reach_km: f64) -> bool {
        self.data_edges.as_ref().is_none_or(|edges| {
            let (lines, _) = edges.within(widened(self.bounds, reach_km));
            !lines.is_empty()
        })
    }

    fn within(
        config: &Config,
        layers: &'a Layers,
        bounds: Bounds,
        wanted_km: Option<f64>,
        headway: Headway,
    ) -> Result<Self> {
        let mut coast = Coast { line: layers.shore.as_ref(), bounds, ..Coast::default() };
        let limit_km = widest_limit_km(config);
        let reach_km = limit_km.into_iter().chain(wanted_km).reduce(f64::max);
        let (None, Some(grid), Some(reach_km)) = (coast.line, &layers.bathymetry, reach_km) else {
            return Ok(coast);
        };
        let depth = grid.mosaic().tracer(headway.each_of(3));
        let around = |km: f64| widened(bounds, km + 1.0);
        let is_land = |depth_m: f32| depth_m <= 0.0;
        match (depth.fringe(around(reach_km), is_land)?, limit_km) {
            (Some((centres, half_km)), _) => {
                (coast.land_centres, coast.half_pixel_km) = (Some(centres), half_km);
            }
            (None, Some(limit_km)) => {
                coast.data_edges = depth.outline(around(limit_km), has_value)?
            }
            (None, None) => {}
        }
        if let Some(least_km) =
            config.criteria.bound(Limit::MinShore).filter(|_| limit_km.is_some())
        {
            coast.land_sides = depth.outline(around(least_km), is_land)?;
        }
        Ok(coast)
    }
}

/// Of those on the distance to shore that are applied pixel by pixel.
fn widest_limit_km(config: &Config) -> Option<f64> {
    let limits_km = [Limit::MinShore, Limit::MaxShore].map(|limit| config.criteria.bound(limit));
    limits_km.into_iter().flatten().reduce(f64::max).filter(|_| config.has_siting())
}

/// Of the criteria on the distance to shore.
fn widest_scale_km(config: &Config) -> Option<f64> {
    let Suitability { criteria, weighting, .. } = config.criteria.suitability.as_ref()?;
    let is_of_shore =
        |own: &usize| criteria[*own].figure().is_some_and(|name| name.starts_with("shore_"));
    let scales = weighting.weighed().filter(is_of_shore).map(|own| weighting.scale(own));
    scales.map(|own| own.best.max(own.worst).max(0.0)).reduce(f64::max)
}

fn has_value(depth_m: f32) -> bool {
    !depth_m.is_nan()
}
