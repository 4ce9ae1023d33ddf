//! The stations, read.

use std::sync::Arc;

use offing_core::{Error, LonLat, Notices, Result, Subject};
use offing_station::Station;

use crate::config::{Config, StationEntry, StationSource};

pub(crate) struct StationInput {
    pub(crate) id: String,
    pub(crate) place: Option<LonLat>,
    pub(crate) wind: Station,
    pub(crate) to_heights_m: Vec<f64>,
}

impl StationInput {
    pub(super) fn read(entry: &StationEntry, notices: &mut Notices) -> Result<StationInput> {
        let (StationEntry { id, shear, altitude_m, .. }, mut said) = (entry, Notices::default());
        let wind = match &entry.source {
            StationSource::File(file) => (file.read(id, &mut said))
                .map(|series| Station::measured(id, series, (*shear, *altitude_m), &mut said)),
            StationSource::Given { height_m, periods } => {
                Ok(Station::given(*height_m, periods.clone(), (*shear, *altitude_m)))
            }
        };
        notices.append_about(&Subject::station(id), said);
        let to_heights_m = entry.to_heights_m.clone();
        Ok(StationInput { id: id.clone(), place: entry.place, wind: wind?, to_heights_m })
    }
}

/// The stations that can correct a zone, each with its position.
pub(crate) fn able_to_correct<'a>(
    config: &Config,
    stations: &'a [Arc<StationInput>],
) -> Result<Vec<(&'a StationInput, LonLat)>> {
    let timed = stations.iter().filter(|station| !station.wind.series.times_s.is_empty());
    let able: Vec<_> = timed.filter_map(|station| Some((&**station, station.place?))).collect();
    match able.is_empty() {
        false => Ok(able),
        true => Err(Error::input(
            "bias_correction is \"station\", but no station can correct the wind",
            "Add a [[station]] with a timed series, lon and lat.",
        )
        .in_file(&config.path)),
    }
}
