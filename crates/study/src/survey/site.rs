//! What the maps say about a zone.

use offing_atlas::{Layer, Statistics};
use offing_bathymetry::{Depth, SeaDepth, Shore, Slope};
use offing_core::{Notices, Result};
use offing_geodata::Features;
use offing_siting::Measured;

use crate::inputs::{Gauged, Layers, Zone};

#[derive(Default)]
pub(crate) struct Site {
    pub(crate) speed: Option<Statistics>,
    pub(crate) power_density: Option<Statistics>,
    pub(crate) depth: Option<Depth>,
    pub(crate) slope: Option<Slope>,
    pub(crate) shore: Option<Shore>,
    /// From the zone's nearest point to `[shore]`, or to the sides of the land pixels.
    pub(crate) shore_edge_km: Option<f64>,
    pub(crate) boundary_share: Option<f64>,
    pub(crate) grid_km: Option<f64>,
    pub(crate) port_km: Option<f64>,
    /// With `[cables]`: the same by sea, round land.
    pub(crate) port_sea_km: Option<f64>,
    /// For each criterion. A figure has none.
    pub(crate) measured: Vec<Option<Measured>>,
}

impl Site {
    pub(super) fn of(
        layers: &Layers,
        Zone { id, shape, .. }: &Zone,
        notices: &mut Notices,
    ) -> Result<Site> {
        let mut atlas = |layer: &Option<Layer>| {
            layer.as_ref().map(|layer| layer.assess(id, shape, notices)).transpose()
        };
        let (speed, power_density) = (atlas(&layers.speed)?, atlas(&layers.power_density)?);
        let depth =
            layers.bathymetry.as_ref().map(|grid| grid.assess(id, shape, notices)).transpose()?;
        let mut shore = match (&layers.shore, &layers.bathymetry) {
            (Some(line), _) => Some(Shore {
                centre_km: line.distance_km(shape.centre()),
                nearest_km: line.distance_to_shape_km(shape),
            }),
            (None, Some(grid)) => grid.shore(id, shape, notices)?,
            (None, None) => None,
        };
        if let Some(line) = layers.shore.as_ref().filter(|line| line.encloses(shape.centre())) {
            let on_grid = match &layers.bathymetry {
                Some(grid) => grid.shore(id, shape, &mut Notices::default())?,
                None => None,
            };
            line.doubt_as_shore(id, shape, on_grid.map(|shore| shore.centre_km), notices);
        }
        if let Some(shore) = &mut shore
            && depth.as_ref().and_then(|depth| depth.land_share).is_some_and(|share| share > 0.0)
        {
            shore.nearest_km = 0.0;
        }
        let shore_edge_km = match (shore, &layers.shore, &layers.bathymetry) {
            (Some(to_centres), None, Some(grid)) if to_centres.nearest_km > 0.0 => {
                grid.shore_edge_km(shape)?
            }
            _ => shore.map(|shore| shore.nearest_km),
        };
        let distance_km =
            |features: &Option<Features>| features.as_ref().map(|f| f.distance_km(shape.centre()));
        let measure = |layer: &Option<Gauged>| {
            layer.as_ref().map(|own| own.gauge().over_zone(shape, notices)).transpose()
        };
        Ok(Site {
            measured: layers.criteria.iter().map(measure).collect::<Result<_>>()?,
            slope: layers.slopes.as_ref().map(|own| own.under(shape)).transpose()?.flatten(),
            speed,
            power_density,
            depth,
            shore,
            shore_edge_km,
            boundary_share: layers.boundary.as_ref().map(|region| region.share_of(shape)),
            grid_km: distance_km(&layers.power_grid),
            port_km: distance_km(&layers.port),
            port_sea_km: None,
        })
    }

    pub(crate) fn atlas_speed_ms(&self) -> Option<f64> {
        self.speed?.mean
    }

    pub(crate) fn atlas_power_density_wm2(&self) -> Option<f64> {
        self.power_density?.mean
    }

    pub(crate) fn land_share(&self) -> Option<f64> {
        self.depth.as_ref()?.land_share
    }

    pub(crate) fn sea_depth(&self) -> Option<SeaDepth> {
        self.depth.as_ref()?.sea
    }
}
