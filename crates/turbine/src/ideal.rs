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
        Ok(Turbine { id: id.to_owned(), rated_kw, diameter_m, reference_hub_m: None, curve })
    }
}
