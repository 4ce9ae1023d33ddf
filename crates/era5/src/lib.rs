//! ERA5 on single levels (Hersbach et al. 2020), as a wind series for each cell.

mod archive;
mod area;
mod forms;
mod land;
mod series;
mod variables;

pub use archive::{Archive, Settings, WindCell};
pub use forms::require_directions;
pub use land::{CELL_SIDE_DEG, MOST_LAND_SHARE, warn_of_map_on_land};
pub use variables::{ALL_VARIABLES, VARIABLES};

offing_core::warning_codes! {
    ASSUMED_SHEAR = "assumed-shear": "Some ERA5 time steps lack the wind at a height that others have, so `shear` was used for them.";
    COASTAL_CELL = "coastal-cell": "The zone's ERA5 cell is over a tenth land. Or its land share is unknown, and either the land-sea mask misses the cell or its wind shear is typical of land.";
    INCOMPLETE_YEAR = "incomplete-year": "A year has under 98 % of its wind time steps, and is left out of the period `all`.";
    MISSING_YEAR = "missing-year": "A year in the study's span has no wind at the zone's cell.";
    NO_COMPLETE_YEAR = "no-complete-year": "No year of wind is complete, so the period `all` uses all the data there is.";
    NO_DIRECTION = "no-direction": "A year of wind has speeds but no directions, so it is missing from the wind rose.";
    NO_WIND_CELL = "no-wind-cell": "No ERA5 sea cell with wind lies within `max_cell_km` of the zone.";
    PARTIAL_STEPS = "partial-steps": "ERA5 time steps that lack a wind component, a height or a direction were left out.";
    SHORT_RECORD = "short-record": "The period `all` has fewer than ten years of wind.";
    STUCK_WIND = "stuck-wind": "The wind does not change for three days or more, as where a gap was filled.";
    WEATHER_ELSEWHERE = "weather-elsewhere": "The ERA5 temperature or pressure does not cover a zone's cell or the map at all, so standard air density is used.";
}
