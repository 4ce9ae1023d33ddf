//! Finds the grid cell that serves each zone.

use offing_core::{LonLat, Result};
use offing_cube::{CellYear, NearCell, Span};
use offing_era5::{Archive, WindCell};

use crate::plan::Zone;
use crate::store::Store;

/// For each place, the ERA5 cells within reach that are not land, nearest first.
pub(crate) fn sea_cells(
    era5: &Archive,
    store: &Store,
    places: &[LonLat],
) -> Result<Vec<Vec<WindCell>>> {
    let near: Vec<Vec<NearCell>> = places.iter().map(|place| era5.cells_near(*place)).collect();
    let centres: Vec<LonLat> = near.iter().flatten().map(|cell| cell.centre).collect();
    store.prepare(&centres, &[Span::Timeless])?;
    let at_sea = |cell: NearCell| {
        store.get(cell.centre, Span::Timeless).map(|maps| Archive::at_sea(cell, &maps)).transpose()
    };
    near.into_iter().map(|cells| cells.into_iter().filter_map(at_sea).collect()).collect()
}

/// For each list of candidates, the first whose values pass `holds` in some span.
///
/// Only reading shows which cells hold values: land has none, and sea ice hides some for a season.
/// The first candidate nearly always does, so they are read in ever larger rounds, the first of
/// `first_round`.
pub(crate) fn first_holding<C: Copy>(
    store: &Store,
    candidates: &[Vec<C>],
    centre: fn(&C) -> LonLat,
    (spans, holds): (&[Span], fn(&CellYear) -> bool),
    first_round: usize,
) -> Result<Vec<Option<C>>> {
    let holds_values = |cell: &C| -> Result<bool> {
        for &span in spans {
            let year = store.get(centre(cell), span)?;
            // A cell with flaws is kept, so that they are reported rather than stepped round.
            if holds(&year)
                || year.flaws.iter().any(|flaw| flaw.kind == offing_cube::FlawKind::WrongUnit)
            {
                return Ok(true);
            }
        }
        Ok(false)
    };
    let mut chosen: Vec<Option<C>> = vec![None; candidates.len()];
    let mut round = 0..first_round;
    loop {
        let untried = |zone: usize| candidates[zone].iter().take(round.end).skip(round.start);
        let open: Vec<usize> = (0..chosen.len()).filter(|zone| chosen[*zone].is_none()).collect();
        let centres: Vec<LonLat> =
            open.iter().flat_map(|zone| untried(*zone)).map(centre).collect();
        if centres.is_empty() {
            return Ok(chosen);
        }
        store.prepare(&centres, spans)?;
        for zone in open {
            for cell in untried(zone) {
                if holds_values(cell)? {
                    chosen[zone] = Some(*cell);
                    break;
                }
            }
        }
        round = round.end..round.end * 4;
    }
}

/// Each zone's id and centre beside its cell, as the stages review them.
pub(crate) fn beside_zones<'a, C: Copy>(
    zones: &'a [Zone],
    cells: &[Option<C>],
) -> Vec<(&'a str, LonLat, Option<C>)> {
    zones
        .iter()
        .zip(cells)
        .map(|(zone, cell)| (zone.id.as_str(), zone.shape.centre(), *cell))
        .collect()
}
