//! `[[station]]`, `[hydrogen]` and `[pumping]`.

use offing_core::{LonLat, Period, Result};
use offing_economics::Electrolyser;
use offing_station::{DateOrder, Given, SPEED_UNITS, StationFile};
use offing_weibull::Weibull;

use super::data::position;
use super::section::{Origin, Section};

pub(crate) struct StationEntry {
    pub(crate) id: String,
    pub(crate) source: StationSource,
    pub(crate) place: Option<LonLat>,
    pub(crate) shear: Option<f64>,
    pub(crate) altitude_m: Option<f64>,
    pub(crate) to_heights_m: Vec<f64>,
    pub(crate) origin: Origin,
}

pub(crate) enum StationSource {
    File(Box<StationFile>),
    Given { height_m: f64, periods: Vec<Given> },
}

pub(crate) struct Pumping {
    pub(crate) heads_m: Vec<f64>,
    pub(crate) efficiency: f64,
}

/// The keys that go with a distribution. All the others describe a file.
const GIVEN_KEYS: [&str; 8] =
    ["id", "height_m", "lon", "lat", "altitude_m", "to_height_m", "shear", "weibull"];

impl StationEntry {
    pub(super) fn read((index, section): (usize, &Section)) -> Result<StationEntry> {
        let mut file_keys = super::keys::of("station");
        file_keys.retain(|key| !GIVEN_KEYS.contains(key));
        section.exclude("weibull", &file_keys, "A station is a file or a given distribution.")?;
        let (heights_m, altitude_m) = (
            section.numbers("height_m", 1.0..=400.0)?,
            section.number("altitude_m", -450.0..=5500.0)?,
        );
        let source = match section.has("weibull") {
            true => StationSource::Given {
                height_m: section.need("height_m", heights_m.first().copied(), "10")?,
                periods: given(section)?,
            },
            false => StationSource::File(Box::new(StationFile {
                path: section.need(
                    "path",
                    section.path("path")?,
                    "\"mast.csv\", or give weibull",
                )?,
                speed_columns: section.texts("speed_column")?,
                heights_m,
                unit_ms: section.choice("speed_unit", &SPEED_UNITS)?,
                direction_column: section.text("direction_column")?,
                temperature_column: section.text("temperature_column")?,
                pressure_column: section.text("pressure_column")?,
                time_columns: section.texts("time_column")?,
                date_order: section.choice(
                    "date_order",
                    &[("dmy", DateOrder::Dmy), ("mdy", DateOrder::Mdy), ("ymd", DateOrder::Ymd)],
                )?,
                utc_offset_h: section.number_or("utc_offset_h", -14.0..=14.0, 0.0)?,
                missing: section.numbers("missing", f64::MIN..=f64::MAX)?,
                altitude_m,
            })),
        };
        Ok(StationEntry {
            id: section.or("id", section.text("id")?, format!("S{}", index + 1)),
            source,
            place: (section.has("lon") || section.has("lat"))
                .then(|| position(section))
                .transpose()?,
            shear: section.number("shear", -0.3..=0.6)?,
            altitude_m,
            to_heights_m: section.numbers("to_height_m", 1.0..=400.0)?,
            origin: section.origin("id"),
        })
    }
}

/// In the order of the results.
fn given(station: &Section) -> Result<Vec<Given>> {
    let periods: Vec<(String, Period)> =
        Period::sequence([]).map(|period| (period.to_string(), period)).collect();
    let names: Vec<(&str, Period)> =
        periods.iter().map(|(name, period)| (name.as_str(), *period)).collect();
    let read = |own: &Section| {
        let shape = own.need("shape", own.number("shape", 0.5..=10.0)?, "2.1")?;
        let scale_ms = own.need("scale_ms", own.number("scale_ms", 0.1..=30.0)?, "7.2")?;
        let (period, calm_share) = (
            own.choice_or("period", &names, Period::All)?,
            own.number_or("calm_share", 0.0..=0.99, 0.0)?,
        );
        Ok(Given { period, weibull: Weibull { shape, scale_ms, location_ms: 0.0 }, calm_share })
    };
    let mut all: Vec<Given> =
        station.children("weibull", names.len())?.iter().map(read).collect::<Result<_>>()?;
    all.sort_by_key(|own| names.iter().position(|name| name.1 == own.period));
    match all.first().is_some_and(|first| first.period == Period::All) && all.windows(2).all(|pair| pair[0].period != pair[1].period) {
        true => Ok(all),
        false => Err(station.error("weibull", "weibull needs one distribution for the whole year, and at most one for any other period", "Leave period out of exactly one.")),
    }
}

/// The defaults are those of Douak and Settou (2015).
pub(super) fn electrolyser(section: &Section) -> Result<Electrolyser> {
    let own = ["capex_per_kw", "operation_share", "replacement_share", "replacement_years"];
    section.exclude(
        "electrolyser_cost_per_kg",
        &own,
        "Give the electrolyser's cost for a kg, or its parts.",
    )?;
    Ok(Electrolyser {
        kwh_per_kg: section.number_or("kwh_per_kg", 33.3..=200.0, 52.5)?,
        converter_efficiency: section.number_or("converter_efficiency", 0.3..=1.0, 1.0)?,
        rating_share: section.number_or("electrolyser_share", 0.01..=2.0, 1.0)?,
        capex_per_kw: section.number_or(own[0], 0.0..=1e9, 368.0)?,
        operation_share: section.number_or(own[1], 0.0..=1.0, 0.02)?,
        replacement_share: section.number_or(own[2], 0.0..=1.0, 0.25)?,
        replacement_years: section.or(own[3], section.integer(own[3], 1..=100)?, 7),
        given_cost_per_kg: section.number("electrolyser_cost_per_kg", 0.0..=1e6)?,
        is_levelised: section.flag_or("levelised", true)?,
    })
}

impl Pumping {
    pub(super) fn read(section: &Section) -> Result<Pumping> {
        let heads_m =
            Some(section.numbers("head_m", 0.1..=3000.0)?).filter(|heads_m| !heads_m.is_empty());
        Ok(Pumping {
            heads_m: section.need("head_m", heads_m, "[25, 45]")?,
            efficiency: section.number_or("efficiency", 0.01..=1.0, 0.55)?,
        })
    }
}
