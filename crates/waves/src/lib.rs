//! Significant wave height from Copernicus Marine or ERA5, and the allowance that it calls for.

mod access;
mod archive;
mod columns;
mod percentile;

pub use access::{Access, Calm};
pub use archive::{Archive, Heights, VARIABLES};
pub use columns::table_columns;
pub use percentile::SeaState;

offing_core::warning_codes! {
    NO_WAVE_CELL = "no-wave-cell": "No wave cell with values lies within `max_cell_km` of the zone.";
    SHORT_WAVE_RECORD = "short-wave-record": "No year of wave data is complete, so `hs99_m` is computed from the data there is.";
    WAVE_GAPS = "wave-gaps": "Years of wave data are missing or incomplete at the zone's cell, or hold a fill value such as 9.99 m. Those data were left out.";
}
