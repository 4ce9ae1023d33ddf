use std::sync::Arc;

use offing_climate::{Air, hourly_shear};
use offing_core::{Weather, WindYear};
use offing_turbine::{Hub, HubWind, Operation, Rotor, Turbine};

/// A turbine on its hub.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Installed {
    /// The turbine.
    pub turbine: Arc<Turbine>,
    /// Its hub.
    pub hub: Hub,
}

impl Installed {
    /// Puts a turbine on a hub.
    pub fn new(turbine: Arc<Turbine>, hub: Hub) -> Installed {
        Installed { turbine, hub }
    }

    /// Runs it through each step of a year.
    pub fn operate(&self, wind: &WindYear) -> Vec<Operation> {
        let mut steps = Vec::with_capacity(wind.times_s.len());
        let wind = HubWind {
            speed_100m_ms: &wind.speed_100m_ms,
            shear: &shears(&wind.speed_100m_ms, &wind.speed_10m_ms),
            hub_density_kgm3: &densities_kgm3(self.hub.height_m, &wind.weather),
        };
        self.rotor().each_step(&wind, |step| steps.push(step));
        steps
    }

    pub(crate) fn rotor(&self) -> Rotor {
        Rotor::new(&self.turbine, self.hub.height_m)
    }
}

pub(crate) fn shears(speeds_100m_ms: &[f64], speeds_10m_ms: &[f64]) -> Vec<f64> {
    speeds_100m_ms.iter().zip(speeds_10m_ms).map(|(high, low)| hourly_shear(*high, *low)).collect()
}

pub(crate) fn densities_kgm3(height_m: f64, weather: &[Weather]) -> Vec<f64> {
    weather.iter().map(|weather| Air::at(height_m, *weather).density_kgm3).collect()
}
