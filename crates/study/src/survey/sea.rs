//! The waves at each zone.

use std::sync::Arc;

use offing_core::text::count;
use offing_core::{LonLat, Notices, Record, Result};
use offing_cube::NearCell;
use offing_extremes::Extremes;
use offing_waves::{Archive, Calm, Heights, SeaState};
use rayon::prelude::*;

use super::cells::{Search, beside_zones};
use crate::config::{Access, Config, WaveSource};
use crate::inputs::store::{Reader, Store};
use crate::inputs::{Plan, WaveFiles, Zone};

/// Near a coast the nearest cell is often land, and its neighbours lie in the same chunks.
pub(super) const FIRST_CELLS: usize = 4;

pub(crate) struct Sea {
    pub(crate) state: SeaState,
    /// `None` when the config gives the wave height.
    pub(crate) cell: Option<NearCell>,
    pub(crate) extremes: Extremes,
    /// With `[access]` and a series.
    pub(super) calms: Option<Box<Calms>>,
}

/// When the waves suit each kind of work.
pub(super) struct Calms {
    pub(super) crew: Calm,
    pub(super) heavy_lift: Calm,
}

impl Sea {
    /// For each zone of the plan.
    pub(super) fn all(
        config: &Config,
        plan: &Plan,
        reader: Reader,
        notices: &mut Notices,
    ) -> Result<Vec<Option<Sea>>> {
        let given = || match config.waves.source {
            Some(WaveSource::Given { hs99_m }) => Some(Sea::given(hs99_m)),
            Some(WaveSource::Files { .. }) | None => None,
        };
        match &plan.waves {
            Some(waves) => from_files(waves, reader, &plan.zones, config.access.as_ref(), notices),
            None => Ok(plan.zones.iter().map(|_| given()).collect()),
        }
    }

    pub(crate) fn given(hs99_m: f64) -> Sea {
        let state = SeaState::given(hs99_m);
        Sea { state, cell: None, extremes: Extremes::default(), calms: None }
    }
}

fn from_files(
    files: &WaveFiles,
    reader: Reader,
    zones: &[Arc<Zone>],
    access: Option<&Access>,
    notices: &mut Notices,
) -> Result<Vec<Option<Sea>>> {
    let (waves, store) = (&files.archive, &files.store(reader));
    let centres: Vec<LonLat> = zones.iter().map(|zone| zone.shape.centre()).collect();
    let cells = cells_for(waves, store, &centres, FIRST_CELLS)?;
    waves.review_cells(&beside_zones(zones, &cells), notices)?;
    let sea_at = |cell: &Option<NearCell>| {
        let mut said = Notices::default();
        let Some(cell) = *cell else { return Ok((None, said)) };
        let sea = sea_state(waves, store, cell, &mut said)?.map(|(state, heights)| {
            let is_series = !heights.times_s.is_empty();
            let calms = access.filter(|_| is_series).map(|access| {
                let limits_m = [access.crew_hs_m, access.lift_hs_m];
                let [crew, heavy_lift] = waves.calms(cell.centre, &heights, limits_m);
                Box::new(Calms { crew, heavy_lift })
            });
            Sea { state, cell: Some(cell), extremes: extremes(&heights, &mut said), calms }
        });
        Ok((sea, said))
    };
    let surveyed: Vec<Result<_>> = cells.par_iter().map(sea_at).collect();
    let (seas, said): (Vec<_>, Vec<_>) = surveyed.into_iter().collect::<Result<_>>()?;
    let by_zone = zones.iter().zip(&cells).zip(said).filter(|((_, cell), _)| cell.is_some());
    notices.append_by_zone(by_zone.map(|((zone, _), said)| (zone.id.as_str(), said)).collect());
    Ok(seas)
}

/// The mean significant height at the wave cell nearest each place.
pub(super) fn mean_heights_m(
    files: &WaveFiles,
    reader: Reader,
    places: &[LonLat],
) -> Result<Vec<Option<f64>>> {
    let (waves, store) = (&files.archive, &files.store(reader));
    let mean_m = |cell: &Option<NearCell>| {
        let Some(cell) = *cell else { return Ok(None) };
        let state = sea_state(waves, store, cell, &mut Notices::default())?;
        Ok(state.and_then(|(state, _)| state.mean_m))
    };
    let cells = cells_for(waves, store, places, 1)?;
    cells.par_iter().map(mean_m).collect::<Vec<_>>().into_iter().collect()
}

/// The waves, if a map's costs need them and they are a series.
pub(crate) fn waves_for_costs<'a>(config: &Config, plan: &'a Plan) -> Option<&'a WaveFiles> {
    let is_needed =
        config.assumptions.costs.as_ref().is_some_and(|own| own.costing.needs_sailing());
    plan.waves
        .as_ref()
        .filter(|waves| is_needed && waves.archive.spans() != [offing_cube::Span::Timeless])
}

/// Says so if a record is too short for return levels.
pub(crate) fn is_long_enough<T>(record: &Record<T>, noun: &str, notices: &mut Notices) -> bool {
    let complete = record.0.iter().filter(|year| year.sampling.is_complete()).count();
    if complete < Extremes::FEWEST_YEARS {
        notices.note(format!(
            "The {noun} record is too short for extremes: it has {}, and return levels need five.",
            count(complete, "complete year")
        ));
    }
    complete >= Extremes::FEWEST_YEARS
}

fn cells_for(
    waves: &Archive,
    store: &Store,
    places: &[LonLat],
    first_round: usize,
) -> Result<Vec<Option<NearCell>>> {
    let candidates: Vec<_> = places.par_iter().map(|place| waves.cells_near(*place)).collect();
    Search { store, spans: &waves.spans(), holds: Archive::holds_waves, first_round }
        .first_holding(&candidates, |cell| cell.centre)
}

fn sea_state(
    waves: &Archive,
    store: &Store,
    cell: NearCell,
    notices: &mut Notices,
) -> Result<Option<(SeaState, Heights)>> {
    let values = waves.spans().into_iter().map(|span| Ok((span, store.get(cell.centre, span)?)));
    waves.sea_state(cell.centre, values, notices)
}

fn extremes(heights: &Heights, notices: &mut Notices) -> Extremes {
    let years = heights.record.0.iter().zip(&heights.times_s);
    let steps = (years.clone())
        .flat_map(|(year, own)| own.iter().copied().zip(year.series.iter().copied()));
    let spikes = offing_extremes::SpikeTest::WAVES.find("the wave height", steps, notices);
    if heights.times_s.is_empty() {
        notices.note("The wave heights have no times, so they give no return levels.");
        return Extremes::default();
    }
    if !is_long_enough(&heights.record, "wave", notices) {
        return Extremes::default();
    }
    let complete = years.filter(|(year, _)| year.sampling.is_complete());
    let sound =
        complete.map(|(year, own)| (&own[..], spikes.removed_from(own, year.series.clone())));
    Extremes::explained("the wave height", &sound.collect::<Vec<_>>(), notices)
}
