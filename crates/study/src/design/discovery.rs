//! The zones that Offing proposes.

use offing_core::{Notices, PixelGrid, Result};
use offing_siting::{Model, Rectangle, Tally, Wanted};

use crate::config;
use crate::inputs::Layers;
use crate::survey::map::finest_km;

/// A finished map to search. Its model has the prices, where they rank.
pub(crate) struct Discovery<'a> {
    pub(crate) settings: &'a config::Map,
    pub(crate) layers: &'a Layers,
    pub(crate) grid: PixelGrid,
    pub(crate) model: Model<'a>,
    pub(crate) tally: &'a Tally,
}

impl Discovery<'_> {
    pub(crate) fn find(self, wanted: &Wanted, notices: &mut Notices) -> Result<Vec<Rectangle>> {
        let Discovery { settings, layers, grid, model, tally } = self;
        let area = (grid, finest_km(layers, grid.bounds()), settings.bounds);
        offing_siting::discover(&model, area, tally, wanted, notices)
    }
}
