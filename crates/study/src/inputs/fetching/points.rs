//! ERA5 by points: which cells the zones need. The time-series product has no land-sea mask, so the
//! depth grid tells land from sea, as it will in the run.

use offing_bathymetry::Bathymetry;
use offing_core::{Error, LonLat, Notices, Result};
use offing_era5::{CELL_SIDE_DEG, MOST_LAND_SHARE};

use crate::config::{self, Config};
use crate::inputs::locate::rasters_on_disk;

/// Each is a job in the store's queue. Beyond this, the grid comes sooner.
const MOST_CELLS: usize = 200;

#[derive(Clone, Copy)]
pub(crate) struct Points<'a> {
    depths: Option<&'a config::Bathymetry>,
}

impl<'a> Points<'a> {
    /// `None` if the wind is to come as a grid, as a map's must.
    pub(crate) fn of(config: &'a Config) -> Option<Points<'a>> {
        let depths = config.bathymetry.as_ref();
        (config.fetch.by_points && config.map.is_none()).then_some(Points { depths })
    }

    /// Of each place's cells, which come nearest first, the first at sea; or else the nearest.
    pub(crate) fn cell_of_each(self, near: &[Vec<LonLat>]) -> Result<Vec<Option<LonLat>>> {
        let depths = self.open_depths()?;
        let choose = |candidates: &Vec<LonLat>| {
            for cell in candidates {
                let share = depths.as_ref().map(|own| own.land_share_around(*cell, CELL_SIDE_DEG));
                if share.transpose()?.flatten().is_none_or(|share| share < MOST_LAND_SHARE) {
                    return Ok(Some(*cell));
                }
            }
            Ok(candidates.first().copied())
        };
        near.iter().map(choose).collect()
    }

    /// Those cells, each once.
    pub(super) fn cells(self, near: &[Vec<LonLat>]) -> Result<Vec<LonLat>> {
        let mut cells = Vec::new();
        for cell in self.cell_of_each(near)?.into_iter().flatten() {
            cells.extend((!cells.contains(&cell)).then_some(cell));
        }
        if cells.len() > MOST_CELLS {
            let cause = format!(
                "the zones lie on {} cells of ERA5, and at most {MOST_CELLS} are fetched by points",
                cells.len()
            );
            return Err(Error::input(cause, "Set era5 = \"grid\".").at("[fetch]"));
        }
        Ok(cells)
    }

    /// What there is to say of the grid is said in the run.
    fn open_depths(self) -> Result<Option<Bathymetry>> {
        let Some(depths) = self.depths else { return Ok(None) };
        let tiles = rasters_on_disk(&depths.tiles)?;
        let open = || Bathymetry::open(&tiles, depths.settings, &mut Notices::default());
        (!tiles.is_empty()).then(open).transpose()
    }
}
