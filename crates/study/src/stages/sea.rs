//! The waves at each zone.

use offing_core::{Notices, Result};
use offing_cube::NearCell;
use offing_waves::{Archive, SeaState};
use rayon::prelude::*;

use crate::cells::{beside_zones, first_holding};
use crate::plan::Zone;
use crate::store::Store;

#[derive(Clone, Copy)]
pub(crate) struct Sea {
    pub(crate) state: SeaState,
    /// `None` when the config gives the wave height.
    pub(crate) cell: Option<NearCell>,
}

pub(crate) fn assess(
    waves: &Archive,
    store: &Store,
    zones: &[Zone],
    notices: &mut Notices,
) -> Result<Vec<Option<Sea>>> {
    let spans = waves.spans();
    let candidates: Vec<_> =
        zones.iter().map(|zone| waves.cells_near(zone.shape.centre())).collect();
    // Near a coast the nearest cell is often land, and its neighbours lie in the same chunks.
    let cells =
        first_holding(store, &candidates, |cell| cell.centre, (&spans, Archive::holds_waves), 4)?;
    waves.review_cells(&beside_zones(zones, &cells), notices)?;
    let assessed: Vec<Result<(Option<Sea>, Notices)>> = (cells.par_iter())
        .map(|cell| {
            let mut notices = Notices::default();
            let Some(near) = cell else { return Ok((None, notices)) };
            let values = spans.iter().map(|&span| Ok((span, store.get(near.centre, span)?)));
            let state = waves.sea_state(near.centre, values, &mut notices)?;
            Ok((state.map(|state| Sea { state, cell: *cell }), notices))
        })
        .collect();
    notices.gather(assessed)
}
