//! Wind turbines: power curves, hub heights, and the power that a wind gives.
//!
//! ```
//! use offing_turbine::{Hub, HubWind, Rotor, built_in};
//!
//! let turbine = built_in("IEA-15-240")?;
//! let hub = Hub::choose(&turbine, None, Some(9.0), 15.0)?;
//! let wind = HubWind {
//!     speed_100m_ms: &[14.0, 30.0],
//!     shear: &[0.1, 0.1],
//!     hub_density_kgm3: &[1.2, 1.2],
//! };
//! let operation = Rotor::new(&turbine, hub.height_m).operate(&wind);
//! assert_eq!((operation.power_kw / 100.0).round(), 75.0); // rated, then shut down
//! # Ok::<(), offing_core::Error>(())
//! ```

mod catalogue;
mod chebyshev;
mod checks;
mod curve;
mod energy;
mod file;
mod hub;
mod ideal;
mod rotor;
mod turbine;

use offing_core::STANDARD_DENSITY_KGM3;

pub use catalogue::{BuiltIn, built_in, catalogue};
pub use curve::{Curve, Point};
pub use energy::{Energy, annual_energy_gwh, combined_loss};
pub use file::CurveFile;
pub use hub::Hub;
pub use rotor::{HubWind, Operation, Rotor, shear_factor};
pub use turbine::Turbine;

offing_core::warning_codes! {
    CURVE_ABOVE_RATED = "curve-above-rated": "A power curve peaks over 5 % above the rated power.";
    CURVE_BELOW_RATED = "curve-below-rated": "A power curve peaks over 5 % below the rated power.";
    CURVE_EFFICIENCY = "curve-efficiency":
        "A power curve exceeds the Betz limit for its rotor, or is far too low for it.";
    CURVE_CUT_OUT = "curve-cut-out": "A power curve stops below 20 m/s or runs past 40 m/s.";
    CURVE_DENSITY = "curve-density": "A power curve was converted from another air density.";
    CURVE_DERIVED = "curve-derived":
        "A file has no power curve, so one was made from its Cp or its rated power and speeds.";
    CURVE_DIAMETER = "curve-diameter": "The config and a curve file differ on the rotor's diameter.";
    CURVE_DIP = "curve-dip": "A power curve has a sudden drop that looks like a typing error.";
}
