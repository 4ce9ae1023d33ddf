//! Which stations correct the zones.

use offing_climate::Correlation;
use offing_core::{LonLat, Notices, Result};

use super::{Stage, cells_for};
use crate::config::Correction;
use crate::stages::stations::{self, Reference};

impl Stage<'_, '_> {
    /// Correlates each station that is some zone's nearest with its own cell.
    pub(crate) fn correlate(&mut self, notices: &mut Notices) -> Result<()> {
        if self.config.correction() != Correction::Station {
            return Ok(());
        }
        let able = stations::able_to_correct(self.config, &self.plan.stations)?;
        let nearest = |place: LonLat| {
            able.iter()
                .min_by(|a, b| a.1.distance_km(place).total_cmp(&b.1.distance_km(place)))
                .map(|own| &own.0.id)
        };
        for &(station, place) in able.iter().filter(|own| {
            self.plan.zones.iter().any(|zone| nearest(zone.shape.centre()) == Some(&own.0.id))
        }) {
            let blame = |error: offing_core::Error| {
                error.at(format!("station {}", station.id)).in_file(&self.config.path)
            };
            let cell = cells_for(&[place], self.era5, self.store)?[0].ok_or_else(|| {
                blame(offing_core::Error::input(
                    "no ERA5 cell at sea lies within max_cell_km of it",
                    "Download its area too, or check its lon and lat.",
                ))
            })?;
            let (record, series) =
                (self.record(cell.near.centre, notices)?.0, &station.wind.series);
            let correlation = Correlation::fit(
                (&station.id, series.height_m),
                (&series.times_s, &series.speeds_ms),
                &record,
                notices,
            )
            .map_err(blame)?;
            self.references.push(Reference { id: &station.id, place, correlation });
        }
        Ok(())
    }
}
