//! Turbines known only by three speeds.

use offing_core::{Error, Result};

use crate::{Curve, Point, Turbine};

/// Fine enough that the straight pieces change a yield by under 1e-5.
const PIECES: usize = 400;

impl Turbine {
    /// A turbine that holds its rating from the second of three speeds to the third.
    ///
    /// From the first speed to the second, power is the cube of the speed; or with a Weibull
    /// `shape` k, it rises from 0 as the speed to the power k.
    pub fn idealised(
        id: &str,
        rated_kw: f64,
        diameter_m: f64,
        speeds_ms: [f64; 3],
        shape: Option<f64>,
    ) -> Result<Turbine> {
        let [cut_in_ms, rated_ms, cut_out_ms] = speeds_ms;
        if !(cut_in_ms < rated_ms && rated_ms < cut_out_ms) {
            return Err(Error::input(
                format!(
                    "cut_in_ms, rated_ms and cut_out_ms ({cut_in_ms}, {rated_ms}, {cut_out_ms}) do not rise"
                ),
                "Give them in that order of size.",
            ));
        }
        let share = |speed_ms: f64| match shape {
            None => (speed_ms / rated_ms).powi(3),
            Some(k) => {
                (libm::pow(speed_ms, k) - libm::pow(cut_in_ms, k))
                    / (libm::pow(rated_ms, k) - libm::pow(cut_in_ms, k))
            }
        };
        let rising = (0..PIECES)
            .map(|piece| cut_in_ms + (rated_ms - cut_in_ms) * piece as f64 / PIECES as f64);
        let point = |speed_ms: f64| Point {
            speed_ms,
            power_kw: rated_kw * share(speed_ms).min(1.0),
            thrust_coefficient: None,
        };
        let curve = Curve::new(rising.chain([rated_ms, cut_out_ms]).map(point).collect())?;
        Ok(Turbine {
            id: id.to_owned(),
            rated_kw,
            diameter_m,
            reference_hub_m: None,
            curve,
            shaped_by_ms: shape.map(|_| speeds_ms),
        })
    }

    /// The turbine in a wind of some Weibull shape. Only a curve that follows the shape changes.
    pub fn for_shape(&self, shape: Option<f64>) -> Result<Turbine> {
        match self.shaped_by_ms.filter(|_| shape.is_some()) {
            Some(speeds_ms) => {
                Turbine::idealised(&self.id, self.rated_kw, self.diameter_m, speeds_ms, shape)
            }
            None => Ok(self.clone()),
        }
    }

    /// The rotor that gives a rating at a speed, with a power coefficient of 0.4.
    pub fn likely_diameter_m(rated_kw: f64, rated_ms: f64) -> f64 {
        let area_m2 =
            rated_kw * 1000.0 / (0.5 * crate::STANDARD_DENSITY_KGM3 * 0.4 * rated_ms.powi(3));
        (area_m2 / std::f64::consts::FRAC_PI_4).sqrt()
    }
}
