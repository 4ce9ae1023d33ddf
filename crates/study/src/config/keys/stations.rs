//! `[[station]]`.

use std::path::PathBuf;

use offing_core::Period;
use offing_station::DateOrder;

use super::data::{CLOCK_OFFSET_H, ORDER_OF_DATES, TIME_COLUMNS, lat, lon};
use crate::config::choices::SpeedUnit;
use crate::config::declare::{Key, SectionSpec, key, repeated, section};

/// The whole year, the months and the seasons.
const PERIODS: usize = 1 + 12 + 4;

section! {
    station = SectionSpec {
        sections: &[&weibull::SECTION],
        ..repeated("station", 1000, "A wind station: a measured series at `path`, or a given `weibull` distribution.")
    };
    ID: Option<String> = key("id", "The station's id, unique among zones and stations").otherwise("`S1`, `S2` and so on");
    PATH: Option<PathBuf> = key("path", "The file of the measured wind series").example("\"mast.csv\", or give weibull");
    HEIGHT_M: Vec<f64> = key("height_m", "The height of the wind speed sensor, which selects the column at that height. A list gives the height of each `speed_column`")
        .range(1.0, 400.0).unit("m").otherwise("From the heading").example("10");
    SPEED_COLUMN: Vec<String> = key("speed_column", "The wind speed column: its heading, or its number from 1. In a list, the first is the station's speed").otherwise("The highest");
    SPEED_UNIT: Option<SpeedUnit> = key("speed_unit", "The unit of the wind speeds in the file").otherwise("From the heading");
    DIRECTION_COLUMN: Option<String> = key("direction_column", "The wind direction column: its heading, or its number from 1").otherwise("The nearest in height");
    TEMPERATURE_COLUMN: Option<String> = key("temperature_column", "The temperature column, for air density: its heading, or its number from 1").otherwise("Detected from the file");
    PRESSURE_COLUMN: Option<String> = key("pressure_column", "The pressure column, for air density: its heading, or its number from 1").otherwise("Detected from the file");
    DEW_POINT_COLUMN: Option<String> = key("dew_point_column", "The dew point column, for air density: its heading, or its number from 1").otherwise("Detected from the file");
    TIME_COLUMN: Vec<String> = TIME_COLUMNS;
    DATE_ORDER: Option<DateOrder> = ORDER_OF_DATES;
    UTC_OFFSET_H: Option<f64> = CLOCK_OFFSET_H;
    MISSING: Vec<f64> = key("missing", "Further values that mark missing data in the file");
    LON: Option<f64> = lon("The station's longitude. A position is needed to correct ERA5, and to show the station on the map");
    LAT: Option<f64> = lat("The station's latitude. Give it with `lon`");
    ALTITUDE_M: Option<f64> = key("altitude_m", "The altitude of the ground at the station, for air density").range(-450.0, 5500.0).unit("m");
    SHEAR: Option<f64> = key("shear", "The power-law shear exponent that extrapolates the station's wind to other heights").range(-0.3, 0.6).otherwise("Measured");
    TO_HEIGHT_M: Vec<f64> = key("to_height_m", "Further heights at which `stations.csv` gives the wind statistics").range(1.0, 400.0).unit("m");
}

section! {
    weibull = repeated("weibull", PERIODS, "A given Weibull distribution, such as `weibull = { shape = 2.15, scale_ms = 7.2 }`. In a list of these, all but one name their `period`.");
    SHAPE: f64 = key("shape", "The Weibull shape k").range(0.5, 10.0).example("2.1");
    SCALE_MS: f64 = key("scale_ms", "The Weibull scale A").range(0.1, 30.0).unit("m/s").example("7.2");
    CALM_SHARE: f64 = key("calm_share", "The share of the time with no wind").range(0.0, 0.99).or(0.0);
    PERIOD: Period = key("period", "The period that the distribution describes: the whole year, a month or a season").or_text("all");
}
