use std::ops::RangeInclusive;

use offing_cube::{Measure, Timing, Variable};

/// The variables that Offing reads from ERA5 as the Climate Data Store gives it.
pub const VARIABLES: &[Variable] = ALL_VARIABLES.split_at(SPEED_100M).0;

/// [`VARIABLES`], and then those that other tools work out from the wind's components.
pub const ALL_VARIABLES: &[Variable] = &[
    wind(&["u100", "100u", "100m_u_component_of_wind"]),
    wind(&["v100", "100v", "100m_v_component_of_wind"]),
    wind(&["u10", "10u", "10m_u_component_of_wind"]),
    wind(&["v10", "10v", "10m_v_component_of_wind"]),
    series(&["t2m", "2t", "2m_temperature"], Measure::Temperature, 170.0..=345.0, 0.02),
    series(&["d2m", "2d", "2m_dewpoint_temperature"], Measure::Temperature, 150.0..=320.0, 0.02),
    series(&["sp", "surface_pressure"], Measure::Pressure, 40_000.0..=112_000.0, 3.0),
    Variable {
        timing: Timing::Constant,
        ..series(&["lsm", "land_sea_mask"], Measure::Share, -0.01..=1.01, 0.01)
    },
    speed(&["ws100", "si100", "100si", "wnd100m", "ws100m", "wind_speed_100m", "100m_wind_speed"]),
    speed(&["ws10", "si10", "10si", "wnd10m", "ws10m", "wind_speed_10m", "10m_wind_speed"]),
    // Near a calm the exponent can be far from its usual 0.1.
    series(&["wnd_shear_exp"], Measure::Share, -6.0..=6.0, 0.1),
    Variable::in_degrees(&[
        "wd100",
        "wdir100",
        "100wdir",
        "wd100m",
        "wind_direction_100m",
        "100m_wind_direction",
    ]),
    Variable::in_degrees(&[
        "wd10",
        "wdir10",
        "10wdir",
        "wd10m",
        "wind_direction_10m",
        "10m_wind_direction",
    ]),
    Variable::in_radians(&["wnd_azimuth"]),
];

pub(crate) const U100: usize = 0;
pub(crate) const V100: usize = 1;
pub(crate) const U10: usize = 2;
pub(crate) const V10: usize = 3;
pub(crate) const TEMPERATURE: usize = 4;
pub(crate) const DEW_POINT: usize = 5;
pub(crate) const PRESSURE: usize = 6;
pub(crate) const LAND_SHARE: usize = 7;
pub(crate) const SPEED_100M: usize = 8;
pub(crate) const SPEED_10M: usize = 9;
/// The power-law exponent between the two heights, as atlite keeps it.
pub(crate) const SHEAR: usize = 10;
pub(crate) const DIRECTION_100M: usize = 11;
pub(crate) const DIRECTION_10M: usize = 12;
/// Where the wind at 100 m goes, clockwise from north, as atlite keeps it.
pub(crate) const AZIMUTH: usize = 13;
pub(crate) const COMPONENTS: [usize; 4] = [U100, V100, U10, V10];
/// Those that show a cell to have wind.
pub(crate) const WINDS: [usize; 6] = [U100, V100, U10, V10, SPEED_100M, SPEED_10M];

/// ERA5's strongest winds are under 90 m/s; the bound also catches the fill value 99.
const fn wind(names: &'static [&'static str]) -> Variable {
    series(names, Measure::Speed, -98.0..=98.0, 0.01)
}

/// Packing can put a calm just below 0.
const fn speed(names: &'static [&'static str]) -> Variable {
    series(names, Measure::Speed, -0.01..=98.0, 0.01)
}

const fn series(
    names: &'static [&'static str],
    measure: Measure,
    plausible: RangeInclusive<f32>,
    noise: f32,
) -> Variable {
    Variable { names, measure, plausible, noise, timing: Timing::Series }
}
