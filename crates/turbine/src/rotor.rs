use std::f64::consts::PI;
use std::ops::RangeInclusive;

use crate::chebyshev::{Chebyshev, LANES};
use crate::{Curve, STANDARD_DENSITY_KGM3, Turbine};

/// A turbine on its tower.
///
/// The wind is carried from 100 m to the hub by a power law, averaged in the cube over five
/// strips of the disc, and normalised to standard density, as IEC 61400-12-1 (2017) does for a
/// pitch-regulated turbine.
#[derive(Clone, Debug)]
pub struct Rotor {
    curve: Curve,
    disc: Disc,
    height_factor: Chebyshev,
    rotor_factor: Chebyshev,
    density_factor: Chebyshev,
}

/// The wind at each time step. The three slices have the same length.
#[derive(Clone, Copy, Debug)]
pub struct HubWind<'a> {
    /// The speed at 100 m.
    pub speed_100m_ms: &'a [f64],
    /// The power law's exponent.
    pub shear: &'a [f64],
    /// The air density at the hub.
    pub hub_density_kgm3: &'a [f64],
}

/// Means over time steps.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Operation {
    /// The speed at the hub.
    pub hub_speed_ms: f64,
    /// The rotor-equivalent speed.
    pub rews_ms: f64,
    /// The rotor-equivalent speed, normalised to standard density.
    pub rews_corrected_ms: f64,
    /// The power before losses.
    pub power_kw: f64,
}

impl Operation {
    /// The speed that the power curve sees, over the speed at the hub.
    pub fn speed_factor(&self) -> f64 {
        self.rews_corrected_ms / self.hub_speed_ms
    }

    /// The means over several spans, each with its length.
    pub fn pooled(spans: impl Iterator<Item = (Operation, f64)> + Clone) -> Operation {
        let mean = |field: fn(&Operation) -> f64| {
            let weighted = spans.clone().map(|(operation, length)| (field(&operation), length));
            offing_core::Mean::of(weighted).value().unwrap_or_default()
        };
        Operation {
            hub_speed_ms: mean(|operation| operation.hub_speed_ms),
            rews_ms: mean(|operation| operation.rews_ms),
            rews_corrected_ms: mean(|operation| operation.rews_corrected_ms),
            power_kw: mean(|operation| operation.power_kw),
        }
    }
}

impl Rotor {
    /// Prepares a turbine for a hub height above its radius, as [`Hub`](crate::Hub) gives.
    pub fn new(turbine: &Turbine, hub_height_m: f64) -> Self {
        let disc = Disc::new(hub_height_m, turbine.diameter_m());
        Self {
            curve: turbine.curve().clone(),
            height_factor: Chebyshev::new(&USUAL_SHEAR, |shear| disc.height_factor(shear)),
            rotor_factor: Chebyshev::new(&USUAL_SHEAR, |shear| disc.rotor_factor(shear)),
            density_factor: Chebyshev::new(&USUAL_DENSITY_KGM3, density_factor),
            disc,
        }
    }

    /// Runs the turbine through the time steps. With no steps, every mean is 0.
    ///
    /// # Panics
    ///
    /// If the slices differ in length.
    pub fn operate(&self, wind: &HubWind) -> Operation {
        let mut sum = Operation::default();
        self.each_step(wind, |step| {
            sum.hub_speed_ms += step.hub_speed_ms;
            sum.rews_ms += step.rews_ms;
            sum.rews_corrected_ms += step.rews_corrected_ms;
            sum.power_kw += step.power_kw;
        });
        let count = wind.speed_100m_ms.len().max(1) as f64;
        Operation {
            hub_speed_ms: sum.hub_speed_ms / count,
            rews_ms: sum.rews_ms / count,
            rews_corrected_ms: sum.rews_corrected_ms / count,
            power_kw: sum.power_kw / count,
        }
    }

    /// Calls `visit` with each time step's own figures, in order.
    ///
    /// # Panics
    ///
    /// If the slices differ in length.
    #[inline]
    pub fn each_step(&self, wind: &HubWind, mut visit: impl FnMut(Operation)) {
        let steps = wind.speed_100m_ms.len();
        assert!(wind.shear.len() == steps && wind.hub_density_kgm3.len() == steps);
        let (speeds, last_speeds) = wind.speed_100m_ms.as_chunks();
        let (shears, last_shears) = wind.shear.as_chunks();
        let (densities, last_densities) = wind.hub_density_kgm3.as_chunks();

        let mut add = |speed_100m_ms: f64, [height, rotor, density]: [f64; 3]| {
            let hub_speed_ms = speed_100m_ms * height;
            let rews_ms = hub_speed_ms * rotor;
            let rews_corrected_ms = rews_ms * density;
            let power_kw = self.curve.power_kw(rews_corrected_ms);
            visit(Operation { hub_speed_ms, rews_ms, rews_corrected_ms, power_kw });
        };
        for ((speed, shear), density) in speeds.iter().zip(shears).zip(densities) {
            let speed: &[f64; LANES] = speed;
            let height_factor = self.height_factor.evaluate(shear);
            let rotor_factor = self.rotor_factor.evaluate(shear);
            let density_factor = self.density_factor.evaluate(density);
            for i in 0..LANES {
                if USUAL_SHEAR.contains(&shear[i]) && USUAL_DENSITY_KGM3.contains(&density[i]) {
                    add(speed[i], [height_factor[i], rotor_factor[i], density_factor[i]]);
                } else {
                    add(speed[i], self.factors(shear[i], density[i]));
                }
            }
        }
        for ((&speed, &shear), &density) in last_speeds.iter().zip(last_shears).zip(last_densities)
        {
            add(speed, self.factors(shear, density));
        }
    }

    /// What turns a distribution of the speed at 100 m into that of the corrected rotor speed.
    pub fn weibull_speed_factor(&self, shear: f64, hub_density_kgm3: f64) -> f64 {
        self.factors(shear, hub_density_kgm3).iter().product()
    }

    /// The height, rotor and density factors by their plain formulas.
    fn factors(&self, shear: f64, density_kgm3: f64) -> [f64; 3] {
        [
            self.disc.height_factor(shear),
            self.disc.rotor_factor(shear),
            density_factor(density_kgm3),
        ]
    }
}

/// The rotor-equivalent speed over the speed at 100 m, under a power law.
pub fn shear_factor(hub_height_m: f64, diameter_m: f64, shear: f64) -> f64 {
    let disc = Disc::new(hub_height_m, diameter_m);
    disc.height_factor(shear) * disc.rotor_factor(shear)
}

/// Within these ranges polynomials stand in for the formulas.
const USUAL_SHEAR: RangeInclusive<f64> = -0.3..=0.6;
const USUAL_DENSITY_KGM3: RangeInclusive<f64> = 0.9..=1.5;
const STRIPS: usize = 5;

#[derive(Clone, Debug)]
struct Disc {
    log_hub_over_100m: f64,
    /// Each strip's share of the area, and the log of its centre's height over the hub's.
    strips: [(f64, f64); STRIPS],
}

impl Disc {
    fn new(hub_height_m: f64, diameter_m: f64) -> Self {
        let area_up_to = |y: f64| (y * (1.0 - y * y).sqrt() + libm::asin(y)) / PI;
        let edge = |index: usize| 2.0 * index as f64 / STRIPS as f64 - 1.0;
        let strips = std::array::from_fn(|index| {
            let (lower, upper) = (edge(index), edge(index + 1));
            let rise_m = f64::midpoint(lower, upper) * diameter_m / 2.0;
            (area_up_to(upper) - area_up_to(lower), libm::log1p(rise_m / hub_height_m))
        });
        Self { log_hub_over_100m: libm::log(hub_height_m / 100.0), strips }
    }

    fn height_factor(&self, shear: f64) -> f64 {
        libm::exp(shear * self.log_hub_over_100m)
    }

    fn rotor_factor(&self, shear: f64) -> f64 {
        let cubes = self.strips.iter().map(|(share, log)| share * libm::exp(3.0 * shear * log));
        libm::cbrt(cubes.sum())
    }
}

fn density_factor(density_kgm3: f64) -> f64 {
    libm::cbrt(density_kgm3 / STANDARD_DENSITY_KGM3)
}
