//! The stations that correct the zones.

use offing_climate::Correlation;
use offing_core::{Error, LonLat, Notices, Result};

use super::hours::Era5Store;
use crate::config::{Config, Correction};
use crate::inputs::{Plan, StationInput, able_to_correct};

pub(crate) struct Reference {
    pub(crate) station_id: String,
    pub(crate) place: LonLat,
    pub(crate) correlation: Correlation,
}

impl Reference {
    /// Correlates each station that is some zone's nearest with its own cell.
    pub(super) fn all(
        config: &Config,
        plan: &Plan,
        era5: Era5Store,
        notices: &mut Notices,
    ) -> Result<Vec<Reference>> {
        if config.correction() != Correction::Station {
            return Ok(Vec::new());
        }
        let able = able_to_correct(config, &plan.stations)?;
        let nearest_to = |centre: LonLat| {
            let away_km = |index: &usize| able[*index].1.distance_km(centre);
            (0..able.len()).min_by(|a, b| away_km(a).total_cmp(&away_km(b)))
        };
        let used: std::collections::BTreeSet<usize> =
            plan.zones.iter().filter_map(|zone| nearest_to(zone.shape.centre())).collect();
        let correlate = |index: usize| {
            let (station, place) = able[index];
            Reference::of(station, place, era5, config, notices)
        };
        used.into_iter().map(correlate).collect()
    }

    fn of(
        StationInput { id, wind, .. }: &StationInput,
        place: LonLat,
        era5: Era5Store,
        config: &Config,
        notices: &mut Notices,
    ) -> Result<Reference> {
        let blame = |error: Error| error.at(format!("station {id}")).in_file(&config.path);
        let cell = era5.cells_for(&[place])?[0].ok_or_else(|| {
            blame(Error::input(
                "no ERA5 cell at sea lies within max_cell_km of it",
                "Download its area too, or check its lon and lat.",
            ))
        })?;
        let (record, series) = (era5.hours(cell.near.centre, notices)?.record, &wind.series);
        let measured = (&series.times_s[..], &series.speeds_ms[..]);
        let correlation =
            Correlation::fit((id, series.height_m), measured, &record, notices).map_err(blame)?;
        Ok(Reference { station_id: id.clone(), place, correlation })
    }
}
