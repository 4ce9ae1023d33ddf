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
    ASSUMED_SHEAR = "assumed-shear": "Some steps lack a height that others have, and took `shear` instead.";
    COASTAL_CELL = "coastal-cell": "The zone's ERA5 cell is over a tenth land; or its land share is unknown, and the mask misses it or its shear is that of land.";
    INCOMPLETE_YEAR = "incomplete-year": "A year has under 98 % of its wind steps and stays out of `all`.";
    MISSING_YEAR = "missing-year": "A year in the study's span has no wind at the zone's cell.";
    NO_COMPLETE_YEAR = "no-complete-year": "No year of wind is complete, so `all` pools what there is.";
    NO_DIRECTION = "no-direction": "A year of wind has speeds but no directions, so it is missing from the wind rose.";
    NO_WIND_CELL = "no-wind-cell": "No ERA5 sea cell with wind lies within `max_cell_km` of the zone.";
    PARTIAL_STEPS = "partial-steps": "Steps that lack a wind component, a height or a direction were left out.";
    SHORT_RECORD = "short-record": "Fewer than ten years of wind are in `all`.";
    STUCK_WIND = "stuck-wind": "The wind does not change for three days or more, as where a gap was filled.";
    WEATHER_ELSEWHERE = "weather-elsewhere": "The files' temperature or pressure misses a zone's cell or the whole map, so air density is standard.";
}
