//! The stations, read.

use std::sync::Arc;

use offing_core::{Error, LonLat, Notices, Result, Subject};
use offing_probe::{Format, probe};
use offing_sheet::Sheet;
use offing_station::{Station, StationFile};

use crate::config::{Config, StationEntry, StationSource};

pub(crate) struct StationInput {
    pub(crate) id: String,
    pub(crate) place: Option<LonLat>,
    pub(crate) wind: Station,
    pub(crate) to_heights_m: Vec<f64>,
}

impl StationInput {
    pub(super) fn read(
        entry: &StationEntry,
        has_turbines: bool,
        notices: &mut Notices,
    ) -> Result<StationInput> {
        let (StationEntry { id, shear, altitude_m, .. }, mut said) = (entry, Notices::default());
        let wind = match &entry.source {
            StationSource::File(file, more) => cells(file)
                .and_then(|sheet| file.read_sheet(&sheet, more, id, &mut said))
                .map(|series| Station::measured(id, series, (*shear, *altitude_m), &mut said)),
            StationSource::Given { height_m, periods } => {
                Ok(Station::given(*height_m, periods.clone(), (*shear, *altitude_m)))
            }
        };
        wind.iter().for_each(|wind| review_keys(entry, wind, has_turbines, &mut said));
        notices.append_about(&Subject::station(id), said);
        let to_heights_m = entry.to_heights_m.clone();
        Ok(StationInput { id: id.clone(), place: entry.place, wind: wind?, to_heights_m })
    }
}

fn cells(file: &StationFile) -> Result<Sheet> {
    match probe(&file.path)? {
        Format::NetCdf3 | Format::Hdf5 => offing_cube::read_point(&file.path),
        Format::Grib => {
            let remedy = "Save the series of one point as CSV or NetCDF.";
            Err(Error::input("a station cannot be GRIB", remedy).in_file(&file.path))
        }
        Format::Zip | Format::Gzip | Format::Other => file.sheet(),
    }
}

/// Says which of its keys have no effect, as far as only its file can tell.
fn review_keys(entry: &StationEntry, wind: &Station, has_turbines: bool, notices: &mut Notices) {
    let mut note = |is_idle: bool, keys: &str, why: &str| {
        if is_idle {
            notices.note(format!("Station {}, {keys}: no effect {why}.", entry.id));
        }
    };
    note(entry.has_spare_heights, "height_m", "beyond one height for each speed_column");
    let is_carried =
        has_turbines || entry.to_heights_m.iter().any(|to_m| *to_m != wind.series.height_m);
    note(entry.shear.is_some() && !is_carried, "shear", "without a [[turbine]] or to_height_m");
    let StationSource::File(file, more) = &entry.source else { return };
    let is_untimed = wind.series.times_s.is_empty();
    note(is_untimed && file.date_order.is_some(), "date_order", "on a series without times");
    note(is_untimed && more.has_utc_offset, "utc_offset_h", "on a series without times");
    let (is_measured, needs_both) =
        (wind.density_source == "measured", "unless most rows have both temperature and pressure");
    note(!is_measured && file.temperature_column.is_some(), "temperature_column", needs_both);
    note(!is_measured && file.pressure_column.is_some(), "pressure_column", needs_both);
    note(!is_measured && more.dew_point_column.is_some(), "dew_point_column", needs_both);
    note(
        is_measured && file.altitude_m.is_some(),
        "altitude_m",
        "beside the measured air, unless its pressure is for sea level",
    );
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
