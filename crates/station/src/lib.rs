//! Measurements: loggers' wind as a series with its statistics by period, and farms' meters.

mod fits;
mod meter;
mod read;
mod series;
mod station;

pub use fits::{Estimate, Summary};
pub use meter::read_meter;
pub use offing_sheet::DateOrder;
pub use read::{MoreKeys, SPEED_UNITS, StationFile};
pub use series::{Series, Stretch};
pub use station::{Given, Station};

offing_core::warning_codes! {
    COARSE_STEPS = "coarse-steps": "A station's time steps are over 6 hours long. If the speeds are means, they understate the wind's power.";
    EXTRAPOLATION = "extrapolation": "A station's wind is extrapolated to another height by a rule that was not made for that height or for the sea, or by a measured shear outside 0 to 0.5.";
    IMPLAUSIBLE_DIRECTION = "implausible-direction": "A station's directions do not look like degrees.";
    IMPLAUSIBLE_MEAN = "implausible-mean": "A station's mean speed is under 0.8 or over 15 m/s, as with a wrong unit.";
    STUCK_SENSOR = "stuck-sensor": "A station's speed stays the same for so long that the sensor may be dead or iced.";
    PARTIAL_STATION = "partial-station": "A station has no complete year, so missing seasons may bias it.";
    REJECTED_ROWS = "rejected-rows": "Over a twentieth of a station's rows have no usable time or speed.";
}
