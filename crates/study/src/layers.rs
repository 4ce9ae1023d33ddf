//! Opens the maps that a config names.

use std::path::PathBuf;

use offing_atlas::{Layer, Quantity};
use offing_bathymetry::Bathymetry;
use offing_core::{Notices, Result};
use offing_geodata::{Features, Region, VectorSource};

use crate::config::Config;
use crate::inputs::Files;
use crate::plan::Zone;

/// The rasters and vectors. They stay on one thread, and are closed before ERA5 is read.
pub(crate) struct Layers {
    pub(crate) speed: Option<Layer>,
    pub(crate) power_density: Option<Layer>,
    pub(crate) bathymetry: Option<Bathymetry>,
    pub(crate) boundary: Option<Region>,
    pub(crate) shore: Option<Features>,
    pub(crate) power_grid: Option<Features>,
    pub(crate) port: Option<Features>,
}

impl Layers {
    pub(crate) fn open(
        config: &Config,
        files: &Files,
        _zones: &[Zone],
        notices: &mut Notices,
    ) -> Result<Layers> {
        let mut atlas = |path: &Option<PathBuf>, quantity| {
            path.as_ref()
                .map(|path| Layer::open(path, quantity, config.atlas.nodata, notices))
                .transpose()
        };
        let speed = atlas(&config.atlas.speed, Quantity::Speed)?;
        let power_density = atlas(&config.atlas.power_density, Quantity::PowerDensity)?;
        let bathymetry = config
            .bathymetry
            .as_ref()
            .map(|b| Bathymetry::open(&files.bathymetry, b.settings, notices))
            .transpose()?;
        let boundary =
            config.boundary.as_ref().map(|source| Region::read(source, notices)).transpose()?;
        let mut features = |source: &Option<VectorSource>| {
            source.as_ref().map(|source| Features::read(source, notices)).transpose()
        };
        Ok(Layers {
            speed,
            power_density,
            bathymetry,
            boundary,
            shore: features(&config.shore)?,
            power_grid: features(&config.power_grid)?,
            port: features(&config.port)?,
        })
    }
}
