//! A zone's wind and its turbines, step by step.

use offing_climate::{Air, hourly_shear};
use offing_core::WindYear;
use offing_turbine::{HubWind, Operation, Rotor};

use super::periods::Installed;

/// One turbine through one year.
pub(crate) fn operate(installed: &Installed, wind: &WindYear) -> Vec<Operation> {
    let height_m = installed.hub.height_m;
    let speeds = wind.speed_100m_ms.iter().zip(&wind.speed_10m_ms);
    let shear: Vec<f64> = speeds.map(|(high, low)| hourly_shear(*high, *low)).collect();
    let densities: Vec<f64> =
        wind.weather.iter().map(|weather| Air::at(height_m, *weather).density_kgm3).collect();
    let mut steps = Vec::with_capacity(shear.len());
    let wind =
        HubWind { speed_100m_ms: &wind.speed_100m_ms, shear: &shear, hub_density_kgm3: &densities };
    Rotor::new(installed.turbine, height_m).each_step(&wind, |step| steps.push(step));
    steps
}
