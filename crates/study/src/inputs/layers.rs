//! Opens the maps that a config names.

use std::path::PathBuf;
use std::sync::Arc;

use offing_atlas::{Layer, Quantity};
use offing_bathymetry::{Bathymetry, Slopes};
use offing_core::{Headway, LonLat, Notices, Result};
use offing_geodata::{Features, LayoutKeys, NamedLine, Region, Shape, SwapCheck, VectorSource};

use super::criteria::Gauged;
use super::exclusions::Excluded;
use super::fetching::fitness;
use super::fetching::wanted::Ground;
use super::locate::Files;
use super::zones::Zone;
use crate::config::Config;

/// The rasters and vectors. They stay on one thread.
pub(crate) struct Layers {
    pub(crate) speed: Option<Layer>,
    pub(crate) power_density: Option<Layer>,
    pub(crate) bathymetry: Option<Bathymetry>,
    pub(crate) slopes: Option<Slopes>,
    pub(crate) boundary: Option<Region>,
    pub(crate) shore: Option<Features>,
    pub(crate) power_grid: Option<Features>,
    pub(crate) port: Option<Features>,
    /// With `[cables]`: the power grid again, with its names, as far as a route may reach.
    pub(crate) grid_lines: Vec<NamedLine>,
    pub(crate) landfalls: Option<Vec<LonLat>>,
    /// The boundary again, where pixels are tested against it.
    pub(crate) boundary_outline: Option<Features>,
    /// In the order of the config.
    pub(crate) exclusions: Vec<Excluded>,
    /// Likewise. A figure has none.
    pub(crate) criteria: Vec<Option<Gauged>>,
}

impl Layers {
    /// All but those that are read by window: the exclusions, the criteria and `grid_lines`.
    pub(crate) fn open(
        config: &Config,
        files: &Files,
        zones: &[Arc<Zone>],
        headway: Headway,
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
        let measured = [&config.shore, &config.power_grid, &config.port];
        let each = headway.each_of(measured.into_iter().flatten().count());
        let mut features = |source: &Option<VectorSource>| {
            let source = source.as_ref().filter(|own| !fitness::is_rightly_empty(&own.path));
            source.map(|source| Features::read_with(source, each, notices)).transpose()
        };
        let layers = Layers {
            speed,
            power_density,
            slopes: bathymetry.as_ref().map(Bathymetry::slopes).transpose()?,
            bathymetry,
            boundary_outline: boundary
                .as_ref()
                .filter(|_| config.has_siting())
                .cloned()
                .map(Features::of_region),
            exclusions: Vec::new(),
            criteria: Vec::new(),
            boundary,
            shore: features(&config.shore)?,
            power_grid: features(&config.power_grid)?,
            port: features(&config.port)?,
            grid_lines: Vec::new(),
            landfalls: landfalls(config, notices)?,
        };
        let atlas_paths = [&config.atlas.speed, &config.atlas.power_density];
        let atlas_paths = atlas_paths.into_iter().flatten().map(PathBuf::as_path);
        offing_atlas::review_heights(atlas_paths, config.atlas.height_m, notices);
        let around = layers.boundary.as_ref().and_then(Region::bounds);
        let ground = Ground::of(config, zones.iter().map(|zone| zone.shape.bounds()), around);
        fitness::review(config, files, ground, notices);
        let zones: Vec<_> = zones.iter().map(|zone| (zone.id.as_str(), &zone.shape)).collect();
        layers.check_axis_order(config, files, &zones, notices)?;
        if let Some(grid) = &layers.bathymetry {
            grid.confirm_sign(&zones)?;
        }
        Ok(layers)
    }

    /// Rasters come first: they are rarely swapped, so a misfit there points to the zones.
    fn check_axis_order(
        &self,
        config: &Config,
        files: &Files,
        zones: &[(&str, &Shape)],
        notices: &mut Notices,
    ) -> Result<()> {
        let check = SwapCheck::new(zones.iter().copied());
        for (layer, path) in
            [(&self.speed, &config.atlas.speed), (&self.power_density, &config.atlas.power_density)]
        {
            if let (Some(layer), Some(path)) = (layer, path) {
                check.against_area(path, |shape| layer.covers(shape), notices)?;
            }
        }
        if let (Some(grid), Some(path)) = (&self.bathymetry, files.bathymetry.first()) {
            check.against_area(path, |shape| grid.covers(shape), notices)?;
        }
        if let (Some(region), Some(source)) = (&self.boundary, &config.boundary) {
            check.against_area(&source.path, |shape| region.share_of(shape) > 0.0, notices)?;
        }
        for (features, source) in [
            (&self.shore, &config.shore),
            (&self.power_grid, &config.power_grid),
            (&self.port, &config.port),
        ] {
            if let (Some(features), Some(source)) = (features, source) {
                check.against_features(&source.path, features, notices)?;
            }
        }
        Ok(())
    }
}

fn landfalls(config: &Config, notices: &mut Notices) -> Result<Option<Vec<LonLat>>> {
    let mut keys = LayoutKeys::default();
    (keys.prefix, keys.other_noun) = ("landfalls_", Some("landfall"));
    let source = config.cables.as_ref().and_then(|cables| cables.landfalls.as_ref());
    source.map(|source| offing_geodata::read_layout(source, &keys, notices)).transpose()
}
