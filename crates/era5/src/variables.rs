use std::ops::RangeInclusive;

use offing_cube::{Measure, Timing, Variable};

/// The variables that Offing reads from ERA5.
pub const VARIABLES: &[Variable] = &[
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
];

pub(crate) const U100: usize = 0;
pub(crate) const V100: usize = 1;
pub(crate) const U10: usize = 2;
pub(crate) const V10: usize = 3;
pub(crate) const TEMPERATURE: usize = 4;
pub(crate) const DEW_POINT: usize = 5;
pub(crate) const PRESSURE: usize = 6;
pub(crate) const LAND_SHARE: usize = 7;
pub(crate) const WINDS: [usize; 4] = [U100, V100, U10, V10];

/// ERA5's strongest winds are under 90 m/s; the bound also catches the fill value 99.
const fn wind(names: &'static [&'static str]) -> Variable {
    series(names, Measure::Speed, -98.0..=98.0, 0.01)
}

const fn series(
    names: &'static [&'static str],
    measure: Measure,
    plausible: RangeInclusive<f32>,
    noise: f32,
) -> Variable {
    Variable { names, measure, plausible, noise, timing: Timing::Series }
}
