//! A wind series into its climate: shear, air density, wind roses and the bias against an atlas.

mod air;
mod atlas_wind;
mod bias;
mod correlation;
mod land;
mod ratio;
mod rose;
mod shear;
mod summary;

pub use air::{Air, DensitySource, standard_density_kgm3, standard_pressure_share};
pub use atlas_wind::{AtlasAssumptions, AtlasWind};
pub use bias::{AreaBias, Bias, compared_years, corrected, mean_speed_ms, warn_of_shared_cell};
pub use correlation::{Correlation, Sector};
pub use land::{JustusMikhail, power_class};
pub use ratio::CellAtlas;
pub use rose::{Rose, RoseBin, hours_by_sector};
pub use shear::{HOURLY_SHEARS, hourly_shear, shear_class, speed_at_ms};
pub use summary::{Climate, MonthClimate, warn_of_mixed_density};

offing_core::warning_codes! {
    ASSUMED_SHAPE = "assumed-shape": "A yield from the atlas alone takes `weibull_k`, since the power density is missing or does not fit the speed.";
    ATLAS_BIAS = "atlas-bias": "The atlas and ERA5 differ by over 2 %, and the wind was not corrected.";
    LARGE_CORRECTION = "large-correction": "The wind was scaled to the atlas or a station by over 20 %.";
    MIXED_DENSITY = "mixed-density": "Over 1 % of the time steps lack the weather data that others have, so their air density is less accurate.";
    SHARED_CELL = "shared-cell": "Uncorrected zones share an ERA5 cell, so their wind is the same.";
    WEAK_CORRELATION = "weak-correlation": "A station correlates poorly with ERA5, or overlaps it for under a year.";
    UNCORRECTED = "uncorrected": "The zone lies outside the atlas, so its wind was not corrected; or an ERA5 cell has no atlas values for `atlas_ratio`.";
}
