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
        ..repeated("station", 1000, "Measured wind at `path`, or a given `weibull`.")
    };
    ID: Option<String> = key("id", "Unique among zones and stations").otherwise("`S1`, `S2` and so on");
    PATH: Option<PathBuf> = key("path", "The series").example("\"mast.csv\", or give weibull");
    HEIGHT_M: Vec<f64> = key("height_m", "The sensor's. It picks the column at that height. A list gives the heights of several `speed_column`")
        .range(1.0, 400.0).unit("m").otherwise("From the heading").example("10");
    SPEED_COLUMN: Vec<String> = key("speed_column", "A heading, or a list whose first is the station's speed. Here and below, a column's number from 1 will do for its heading").otherwise("The highest");
    SPEED_UNIT: Option<SpeedUnit> = key("speed_unit", "Of the speeds").otherwise("From the heading");
    DIRECTION_COLUMN: Option<String> = key("direction_column", "A heading").otherwise("The nearest in height");
    TEMPERATURE_COLUMN: Option<String> = key("temperature_column", "A heading, for the air's density").otherwise("Found");
    PRESSURE_COLUMN: Option<String> = key("pressure_column", "A heading, for the air's density").otherwise("Found");
    DEW_POINT_COLUMN: Option<String> = key("dew_point_column", "A heading, for the air's density").otherwise("Found");
    TIME_COLUMN: Vec<String> = TIME_COLUMNS;
    DATE_ORDER: Option<DateOrder> = ORDER_OF_DATES;
    UTC_OFFSET_H: Option<f64> = CLOCK_OFFSET_H;
    MISSING: Vec<f64> = key("missing", "More numbers that mean missing");
    LON: Option<f64> = lon("Needed to correct ERA5, and to show it on the map");
    LAT: Option<f64> = lat("With `lon`");
    ALTITUDE_M: Option<f64> = key("altitude_m", "Of the ground, for the air's density").range(-450.0, 5500.0).unit("m");
    SHEAR: Option<f64> = key("shear", "The power law's exponent, to other heights").range(-0.3, 0.6).otherwise("Measured");
    TO_HEIGHT_M: Vec<f64> = key("to_height_m", "Further heights for `stations.csv`").range(1.0, 400.0).unit("m");
}

section! {
    weibull = repeated("weibull", PERIODS, "Write `weibull = { shape = 2.15, scale_ms = 7.2 }`. In a list of these, all but one name their `period`.");
    SHAPE: f64 = key("shape", "k").range(0.5, 10.0).example("2.1");
    SCALE_MS: f64 = key("scale_ms", "A").range(0.1, 30.0).unit("m/s").example("7.2");
    CALM_SHARE: f64 = key("calm_share", "The share of the time with no wind").range(0.0, 0.99).or(0.0);
    PERIOD: Period = key("period", "The year, a month or a season").or_text("all");
}
