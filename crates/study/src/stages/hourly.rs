//! A zone's wind and its turbines, step by step.

use offing_climate::{Air, hourly_shear};
use offing_core::{SampledYear, WindYear};
use offing_turbine::{HubWind, Operation, Rotor};

use super::periods::Installed;

/// One turbine through one year, with the speeds multiplied by `scale`.
pub(crate) fn operate(installed: &Installed, wind: &WindYear, scale: f64) -> Vec<Operation> {
    let height_m = installed.hub.height_m;
    let speed_100m_ms: Vec<f64> = wind.speed_100m_ms.iter().map(|speed| speed * scale).collect();
    let speeds = wind.speed_100m_ms.iter().zip(&wind.speed_10m_ms);
    let shear: Vec<f64> = speeds.map(|(high, low)| hourly_shear(*high, *low)).collect();
    let densities: Vec<f64> =
        wind.weather.iter().map(|weather| Air::at(height_m, *weather).density_kgm3).collect();
    let mut steps = Vec::with_capacity(shear.len());
    let wind =
        HubWind { speed_100m_ms: &speed_100m_ms, shear: &shear, hub_density_kgm3: &densities };
    Rotor::new(installed.turbine, height_m).each_step(&wind, |step| steps.push(step));
    steps
}

/// Each step's index, with the hours that it stands for.
pub(crate) fn weights<T>(year: &SampledYear<T>) -> impl Iterator<Item = (usize, f64)> + '_ {
    year.sampling
        .months
        .iter()
        .flat_map(|month| month.steps.clone().map(|step| (step, month.step_h)))
}
