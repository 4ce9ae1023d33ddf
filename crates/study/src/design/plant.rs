//! What the design gives.

use offing_core::LonLat;
use offing_extremes::Extremes;
use offing_farm::{Output, Variation, Wake};
use offing_turbine::{Operation, Turbine};
use offing_yield::{GrossYield, Installed, PowerDuration};

/// Turbines are in the order of the config.
pub(crate) struct Design {
    pub(crate) zones: Vec<ZoneDesign>,
    pub(crate) stations: Vec<Vec<TurbineDesign>>,
}

/// It is empty for a zone without wind.
#[derive(Default)]
pub(crate) struct ZoneDesign {
    pub(crate) turbines: Vec<TurbineDesign>,
    /// At 100 m, then at each other hub height.
    pub(crate) extreme_winds: Vec<ExtremeWinds>,
}

/// One kind of turbine at a zone or a station.
pub(crate) struct TurbineDesign {
    pub(crate) installed: Installed,
    /// Of one turbine in each of the survey's periods. `all` comes first.
    pub(crate) yields: Vec<GrossYield>,
    pub(crate) crest_gap_m: Option<f64>,
    /// With `[farm]`, if there is room for it.
    pub(crate) farm: Option<FarmDesign>,
    /// With `[hydrogen]`.
    pub(crate) power_duration: Option<PowerDuration>,
}

pub(crate) struct FarmDesign {
    pub(crate) wake: Wake,
    pub(crate) places: Vec<LonLat>,
    /// At each place, where the grid has sea there.
    pub(crate) depths_m: Vec<Option<f64>>,
    /// After the wakes, and no other loss.
    pub(crate) waked: Output,
    pub(crate) variation: Variation,
}

pub(crate) struct ExtremeWinds {
    pub(crate) height_m: f64,
    pub(crate) levels: Extremes,
}

impl ZoneDesign {
    pub(crate) fn wind50_ms(&self, height_m: f64) -> Option<f64> {
        self.extreme_winds.iter().find(|winds| winds.height_m == height_m)?.levels.fifty_year()
    }
}

impl TurbineDesign {
    pub(crate) fn turbine(&self) -> &Turbine {
        &self.installed.turbine
    }

    /// Over `all`.
    pub(crate) fn operation(&self) -> Operation {
        self.yields[0].operation
    }
}
