use offing_core::{Error, Result};

use crate::Turbine;

/// A hub height, and the room that it leaves between the blades and the waves.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Hub {
    /// Above still water.
    pub height_m: f64,
    /// From the wave allowance up to the lowest blade tip. `None` without waves.
    pub air_gap_m: Option<f64>,
    /// Whether the air gap is as large as was asked. `None` without waves.
    pub clears: Option<bool>,
}

impl Hub {
    /// The given height, or else the lowest whole metre that leaves `min_air_gap_m`.
    ///
    /// A chosen hub is at least the turbine's reference height, or 100 m if it has none. Without
    /// waves the choice allows 12 m for them, as Khoudiri et al. (2026) do.
    pub fn choose(
        turbine: &Turbine,
        given_height_m: Option<f64>,
        wave_allowance_m: Option<f64>,
        min_air_gap_m: f64,
    ) -> Result<Self> {
        let radius_m = turbine.diameter_m() / 2.0;
        let height_m = given_height_m.unwrap_or_else(|| {
            let allowance_m = wave_allowance_m.unwrap_or(ASSUMED_ALLOWANCE_M);
            let clearing_m = (radius_m + allowance_m + min_air_gap_m - ROUNDING_M).ceil();
            let lowest_m = turbine.reference_hub_m().unwrap_or(LOWEST_HUB_M);
            clearing_m.max(lowest_m).max(radius_m.floor() + 1.0)
        });
        if !(height_m.is_finite() && height_m > radius_m) {
            return Err(Error::input(
                format!(
                    "a hub height of {height_m} m puts the blades of turbine {} in the water: \
                     its rotor's radius is {radius_m} m",
                    turbine.id()
                ),
                "Raise hub_height_m, or leave it out to get the lowest hub that clears the waves.",
            ));
        }
        let air_gap_m = wave_allowance_m.map(|allowance_m| height_m - radius_m - allowance_m);
        let clears = air_gap_m.map(|gap_m| gap_m >= min_air_gap_m - ROUNDING_M);
        Ok(Self { height_m, air_gap_m, clears })
    }

    /// How high above still water the blades pass.
    pub fn lowest_tip_m(&self, turbine: &Turbine) -> f64 {
        self.height_m - turbine.diameter_m() / 2.0
    }
}

const ASSUMED_ALLOWANCE_M: f64 = 12.0;
const LOWEST_HUB_M: f64 = 100.0;
const ROUNDING_M: f64 = 1e-9;
