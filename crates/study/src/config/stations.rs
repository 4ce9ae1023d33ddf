//! `[[station]]`.

use offing_core::{LonLat, Period, Result};
use offing_station::{Given, MoreKeys, StationFile};
use offing_weibull::Weibull;

use super::data::position;
use super::keys::{station, weibull};
use super::section::Section;
use super::tree::Origin;

pub(crate) struct StationEntry {
    pub(crate) id: String,
    pub(crate) source: StationSource,
    pub(crate) place: Option<LonLat>,
    pub(crate) shear: Option<f64>,
    pub(crate) altitude_m: Option<f64>,
    pub(crate) to_heights_m: Vec<f64>,
    /// Whether `height_m` lists more than there are speeds for.
    pub(crate) has_spare_heights: bool,
    pub(crate) origin: Origin,
}

pub(crate) enum StationSource {
    File(Box<StationFile>, MoreKeys),
    Given { height_m: f64, periods: Vec<Given> },
}

impl StationEntry {
    pub(super) fn read(index: usize, section: &Section) -> Result<StationEntry> {
        use station::{ALTITUDE_M, HEIGHT_M, ID, LAT, LON, SHEAR, TO_HEIGHT_M};
        let of_both = [
            ID.name,
            HEIGHT_M.name,
            LON.name,
            LAT.name,
            ALTITUDE_M.name,
            TO_HEIGHT_M.name,
            SHEAR.name,
        ];
        let names = station::SECTION.keys.iter().map(|key| key.name);
        let of_file: Vec<&str> = names.filter(|name| !of_both.contains(name)).collect();
        let either = "A station is a file or a given distribution.";
        section.exclude(weibull::SECTION.name, &of_file, either)?;
        let (heights_m, altitude_m) = (section.get(HEIGHT_M)?, section.get(ALTITUDE_M)?);
        let has_spare_heights = heights_m.len() > section.get(station::SPEED_COLUMN)?.len().max(1);
        let source = match section.has(weibull::SECTION.name) {
            true => StationSource::Given {
                height_m: *heights_m.first().ok_or_else(|| section.lacks(&HEIGHT_M))?,
                periods: given(section)?,
            },
            false => StationSource::File(
                Box::new(StationFile {
                    path: section.need(station::PATH)?,
                    speed_columns: section.get(station::SPEED_COLUMN)?,
                    heights_m,
                    unit_ms: section.get(station::SPEED_UNIT)?.map(|unit| unit.0),
                    direction_column: section.get(station::DIRECTION_COLUMN)?,
                    temperature_column: section.get(station::TEMPERATURE_COLUMN)?,
                    pressure_column: section.get(station::PRESSURE_COLUMN)?,
                    time_columns: section.get(station::TIME_COLUMN)?,
                    date_order: section.get(station::DATE_ORDER)?,
                    utc_offset_h: section.get(station::UTC_OFFSET_H)?.unwrap_or(0.0),
                    missing: section.get(station::MISSING)?,
                    altitude_m,
                }),
                more_keys(section)?,
            ),
        };
        Ok(StationEntry {
            id: section.or(ID, format!("S{}", index + 1))?,
            source,
            place: position(section, LON, LAT)?,
            shear: section.get(SHEAR)?,
            altitude_m,
            to_heights_m: section.get(TO_HEIGHT_M)?,
            has_spare_heights,
            origin: section.origin(ID.name),
        })
    }
}

fn more_keys(section: &Section) -> Result<MoreKeys> {
    let mut more = MoreKeys::default();
    more.dew_point_column = section.get(station::DEW_POINT_COLUMN)?;
    more.has_utc_offset = section.has(station::UTC_OFFSET_H.name);
    Ok(more)
}

/// In the order of the results.
fn given(station: &Section) -> Result<Vec<Given>> {
    let mut all = station.each(&weibull::SECTION, |_, section| {
        let (shape, scale_ms) = (section.get(weibull::SHAPE)?, section.get(weibull::SCALE_MS)?);
        Ok(Given {
            period: section.get(weibull::PERIOD)?,
            weibull: Weibull { shape, scale_ms, location_ms: 0.0 },
            calm_share: section.get(weibull::CALM_SHARE)?,
        })
    })?;
    all.sort_by_key(|given| Period::sequence([]).position(|period| period == given.period));
    let has_year = all.first().is_some_and(|first| first.period == Period::All);
    match has_year && all.windows(2).all(|pair| pair[0].period != pair[1].period) {
        true => Ok(all),
        false => Err(station.error(
            weibull::SECTION.name,
            "weibull needs one distribution for the whole year, and at most one for any other period",
            "Leave period out of exactly one.",
        )),
    }
}
