//! What the rasters say of ERA5's cells: which are land, and the atlas's speed in each.

use std::collections::HashMap;

use offing_climate::CellAtlas;
use offing_core::text::some_cells;
use offing_core::{LonLat, Notices, Result};
use offing_era5::{CELL_SIDE_DEG, MOST_LAND_SHARE};

use crate::config::{Config, Correction};
use crate::inputs::{Layers, Plan};

/// The Global Wind Atlas has so many pixels along a cell's side.
const ATLAS_SAMPLES: usize = 100;

/// It is read before the rasters are closed, when it is not yet known which cells will serve.
#[derive(Default)]
pub(crate) struct CellMaps(HashMap<[u64; 2], CellMap>);

#[derive(Clone, Copy, Default)]
pub(super) struct CellMap {
    /// By the depth grid, if the ERA5 files have no mask.
    pub(super) land_share: Option<f32>,
    /// For `atlas_ratio`.
    pub(super) atlas: Option<CellAtlas>,
}

impl CellMaps {
    /// Of every cell within reach of a zone, or of a station that corrects one.
    pub(crate) fn near_zones(
        config: &Config,
        plan: &Plan,
        layers: &Layers,
        notices: &mut Notices,
    ) -> Result<CellMaps> {
        let Some(era5) = &plan.era5 else { return Ok(CellMaps::default()) };
        let stations = plan.stations.iter().filter(|_| config.correction() == Correction::Station);
        let places = plan
            .zones
            .iter()
            .map(|zone| zone.shape.centre())
            .chain(stations.filter_map(|own| own.place));
        let cells = places.flat_map(|place| era5.cells_near(place)).map(|cell| cell.centre);
        CellMaps::of(config, era5, layers, cells, "the zones", notices)
    }

    /// A note says that the cells are `near` something.
    pub(super) fn of(
        config: &Config,
        era5: &offing_era5::Archive,
        layers: &Layers,
        cells: impl Iterator<Item = LonLat>,
        near: &str,
        notices: &mut Notices,
    ) -> Result<CellMaps> {
        let depths = layers.bathymetry.as_ref().filter(|_| !era5.has_land_mask());
        let atlas = layers.speed.as_ref().filter(|_| config.correction() == Correction::AtlasRatio);
        let (mut maps, mut on_land) = (CellMaps::default(), Vec::new());
        if depths.is_none() && atlas.is_none() {
            return Ok(maps);
        }
        for cell in cells {
            if maps.0.contains_key(&key(cell)) {
                continue;
            }
            let land_share = depths.map(|grid| grid.land_share_around(cell, CELL_SIDE_DEG));
            let speeds_ms =
                atlas.map(|own| own.mosaic().samples_around(cell, CELL_SIDE_DEG, ATLAS_SAMPLES));
            let own = CellMap {
                land_share: land_share.transpose()?.flatten(),
                atlas: speeds_ms.transpose()?.and_then(|own| CellAtlas::of(&own)),
            };
            on_land.extend(own.is_land().then_some(cell));
            maps.0.insert(key(cell), own);
        }
        if !on_land.is_empty() {
            notices.note(format!(
                "Of ERA5's cells near {near}, the depth grid shows land at {}. A cell at sea is used \
                 instead, where one is within max_cell_km.",
                some_cells(&on_land)
            ));
        }
        Ok(maps)
    }

    pub(super) fn at(&self, cell: LonLat) -> CellMap {
        self.0.get(&key(cell)).copied().unwrap_or_default()
    }
}

impl CellMap {
    pub(super) fn is_land(self) -> bool {
        self.land_share.is_some_and(|share| share >= MOST_LAND_SHARE)
    }
}

fn key(cell: LonLat) -> [u64; 2] {
    [cell.lon, cell.lat].map(|degrees| (degrees + 0.0).to_bits())
}
