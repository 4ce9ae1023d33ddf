//! The waves at each zone.

use offing_core::{LonLat, Notices, Result};
use offing_cube::NearCell;
use offing_extremes::Extremes;
use offing_waves::{Archive, Calm, Heights, SeaState};
use rayon::prelude::*;

use super::extremes::is_long_enough;
use crate::cells::{beside_zones, first_holding};
use crate::config::Access;
use crate::plan::Zone;
use crate::store::Store;

/// Near a coast the nearest cell is often land, and its neighbours lie in the same chunks.
pub(crate) const FIRST_CELLS: usize = 4;

pub(crate) struct Sea {
    pub(crate) state: SeaState,
    /// `None` when the config gives the wave height.
    pub(crate) cell: Option<NearCell>,
    pub(crate) extremes: Extremes,
    /// With `[access]` and a series: when the waves suit a crew vessel, and a heavy lift.
    pub(crate) calms: Option<Box<[Calm; 2]>>,
}

impl Sea {
    pub(crate) fn given(hs99_m: f64) -> Sea {
        Sea {
            state: SeaState::given(hs99_m),
            cell: None,
            extremes: Extremes::default(),
            calms: None,
        }
    }

    fn of(
        (state, heights): (SeaState, Heights),
        (waves, cell): (&Archive, NearCell),
        access: Option<&Access>,
        notices: &mut Notices,
    ) -> Sea {
        let years = heights.record.0.iter().zip(&heights.times_s);
        let is_series = !heights.times_s.is_empty();
        let complete = years.filter(|(year, _)| year.sampling.is_complete());
        let extremes = match is_series && is_long_enough(&heights.record, "wave", notices) {
            true => Extremes::of(
                &complete
                    .map(|(year, times_s)| (&times_s[..], year.series.clone()))
                    .collect::<Vec<_>>(),
            ),
            false => Extremes::default(),
        };
        let calms = access.filter(|_| is_series).map(|access| {
            Box::new(waves.calms(cell.centre, &heights, [access.crew_hs_m, access.lift_hs_m]))
        });
        Sea { state, cell: Some(cell), extremes, calms }
    }
}

pub(crate) fn assess(
    waves: &Archive,
    store: &Store,
    zones: &[Zone],
    access: Option<&Access>,
    notices: &mut Notices,
) -> Result<Vec<Option<Sea>>> {
    let spans = waves.spans();
    let candidates: Vec<_> =
        zones.iter().map(|zone| waves.cells_near(zone.shape.centre())).collect();
    let cells = first_holding(
        store,
        &candidates,
        |cell| cell.centre,
        (&spans, Archive::holds_waves),
        FIRST_CELLS,
    )?;
    waves.review_cells(&beside_zones(zones, &cells), notices)?;
    let assessed: Vec<Result<(Option<Sea>, Notices)>> = (cells.par_iter())
        .map(|cell| {
            let mut notices = Notices::default();
            let Some(near) = cell else { return Ok((None, notices)) };
            let values = spans.iter().map(|&span| Ok((span, store.get(near.centre, span)?)));
            let state = waves.sea_state(near.centre, values, &mut notices)?;
            Ok((state.map(|state| Sea::of(state, (waves, *near), access, &mut notices)), notices))
        })
        .collect();
    let (seas, said): (Vec<_>, Vec<_>) =
        assessed.into_iter().collect::<Result<Vec<_>>>()?.into_iter().unzip();
    let by_zone = zones.iter().zip(&cells).zip(said).filter(|((_, cell), _)| cell.is_some());
    notices.append_by_zone(by_zone.map(|((zone, _), said)| (zone.id.as_str(), said)).collect());
    Ok(seas)
}

/// The mean significant height at the wave cell nearest each place.
pub(crate) fn mean_heights_m(
    waves: &Archive,
    store: &Store,
    places: &[LonLat],
) -> Result<Vec<Option<f64>>> {
    let spans = waves.spans();
    let candidates: Vec<_> = places.par_iter().map(|place| waves.cells_near(*place)).collect();
    let cells =
        first_holding(store, &candidates, |cell| cell.centre, (&spans, Archive::holds_waves), 1)?;
    let mean_m = |cell: &Option<NearCell>| {
        let Some(NearCell { centre, .. }) = *cell else { return Ok(None) };
        let values = spans.iter().map(|&span| Ok((span, store.get(centre, span)?)));
        Ok(waves
            .sea_state(centre, values, &mut Notices::default())?
            .and_then(|(state, _)| state.mean_m))
    };
    cells.par_iter().map(mean_m).collect::<Vec<_>>().into_iter().collect()
}
