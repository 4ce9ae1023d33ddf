//! Finds the grid cell that serves each zone.

use std::sync::Arc;

use offing_core::{LonLat, Notices, Result, Subject};
use offing_cube::{CellYear, NearCell, Span};
use offing_era5::{Archive, CELL_SIDE_DEG, WindCell};
use offing_fetch::cells_near;

use super::cell_maps::CellMaps;
use crate::config::Config;
use crate::inputs::fetching::points::Points;
use crate::inputs::store::Store;
use crate::inputs::{Plan, Zone};
use crate::warnings::{ATLAS_STANDS_IN, OUTGROWN_DOWNLOAD};

/// For each place, the ERA5 cells within reach that the files do not call land, nearest first. Those
/// that the depth grid calls land come last: it is the rougher guide, and the files may hold no other.
pub(crate) fn sea_cells(
    era5: &Archive,
    store: &Store,
    rasters: &CellMaps,
    places: &[LonLat],
) -> Result<Vec<Vec<WindCell>>> {
    let near: Vec<Vec<NearCell>> = places.iter().map(|place| era5.cells_near(*place)).collect();
    let centres: Vec<LonLat> = near.iter().flatten().map(|cell| cell.centre).collect();
    store.prepare(&centres, &[Span::Timeless])?;
    let at_sea = |cell: NearCell| {
        store.get(cell.centre, Span::Timeless).map(|maps| Archive::at_sea(cell, &maps)).transpose()
    };
    let of_place = |cells: Vec<NearCell>| {
        let mut cells: Vec<WindCell> =
            cells.into_iter().filter_map(at_sea).collect::<Result<_>>()?;
        for cell in &mut cells {
            cell.land_share = cell.land_share.or(rasters.at(cell.near.centre).land_share);
        }
        cells.sort_by_key(|cell| rasters.at(cell.near.centre).is_land());
        Ok(cells)
    };
    near.into_iter().map(of_place).collect()
}

/// Whether a zone without ERA5 takes its yield from the atlas. Hourly prices could not be set beside that.
pub(super) fn atlas_stands_in(config: &Config, plan: &Plan) -> bool {
    config.atlas.yields.is_some() && plan.prices.is_none()
}

/// Warns of each zone whose cell is doubtful or absent.
pub(crate) fn review_era5_cells(
    config: &Config,
    plan: &Plan,
    era5: &Archive,
    cells: &[Option<WindCell>],
    notices: &mut Notices,
) -> Result<()> {
    let mut zones = beside_zones(&plan.zones, cells);
    if let Some(points) = Points::of(config) {
        let near = |zone: &(_, LonLat, _)| cells_near(zone.1, era5.reach_km(), CELL_SIDE_DEG);
        let own_cells = points.cell_of_each(&zones.iter().map(near).collect::<Vec<_>>())?;
        for ((id, _, used), own) in zones.iter().zip(own_cells) {
            let is_held =
                |own: &LonLat| era5.cells_near(*own).iter().any(|held| held.distance_km < 1.0);
            if let Some((used, own)) = used.zip(own.filter(|own| !is_held(own))) {
                let message = format!(
                    "Zone {id} borrows the wind of an ERA5 cell {:.0} km away, since its own at {own} \
                     has not been fetched. Run `offing fetch`.",
                    used.near.distance_km
                );
                notices.warn_about(Subject::zone(id), OUTGROWN_DOWNLOAD, message);
            }
        }
    }
    if atlas_stands_in(config, plan) {
        for (id, place, _) in zones.extract_if(.., |zone| zone.2.is_none()) {
            let message = format!(
                "Zone {id} has no ERA5, so any yield that it has is from the atlas alone, and less \
                 certain: {}. `offing fetch` gets what is missing.",
                era5.why_no_cell(place)
            );
            notices.warn_about(Subject::zone(id), ATLAS_STANDS_IN, message);
        }
    }
    era5.review_cells(&zones, notices)
}

/// A search for cells that hold values.
///
/// Only reading shows which do: land has none, and sea ice hides some for a season. The first
/// candidate nearly always does, so they are read in ever larger rounds.
pub(super) struct Search<'a> {
    pub(super) store: &'a Store<'a>,
    pub(super) spans: &'a [Span],
    /// What a cell's values must pass in some span.
    pub(super) holds: fn(&CellYear) -> bool,
    /// How many of each place's candidates are read at first.
    pub(super) first_round: usize,
}

impl Search<'_> {
    /// The first of each list of candidates that holds values.
    pub(super) fn first_holding<C: Copy>(
        &self,
        candidates: &[Vec<C>],
        centre: fn(&C) -> LonLat,
    ) -> Result<Vec<Option<C>>> {
        let Search { store, spans, holds, first_round } = *self;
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
            let open: Vec<usize> =
                (0..chosen.len()).filter(|zone| chosen[*zone].is_none()).collect();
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
}

/// Each zone's id and centre beside its cell, as the stages review them.
pub(crate) fn beside_zones<'a, C: Copy>(
    zones: &'a [Arc<Zone>],
    cells: &[Option<C>],
) -> Vec<(&'a str, LonLat, Option<C>)> {
    zones
        .iter()
        .zip(cells)
        .map(|(zone, cell)| (zone.id.as_str(), zone.shape.centre(), *cell))
        .collect()
}
