//! From one turbine to a farm: layouts, wakes, losses and uncertainty. Positions are in metres east
//! and north of the zone's centre.

mod cluster;
mod flow;
mod gross;
mod ground;
mod lattice;
mod layout;
mod losses;
mod machine;
mod meter;
mod meter_doubts;
mod output;
mod plant;
mod record;
mod search;
mod sectors;
mod square;
mod uncertainty;
mod wake;
mod wind;

pub use cluster::Surroundings;
pub use flow::{Placed, Stand, mean_powers_kw};
pub use ground::Ground;
pub use layout::{
    Arrangement, MOST_TURBINES, RoughWind, Size, check_gap, check_spacing, clear_of_neighbours,
    lay_out, lay_out_with, warn_of_neighbours_inside, warn_of_strays,
};
pub use losses::{Loss, Losses, USUAL_LOSSES};
pub use machine::Machine;
pub use meter::{Compared, compare_with_meter};
pub use meter_doubts::{warn_of_assumed_farm, warn_of_meter_in_scaled_wind};
pub use output::{FarmCurve, Output};
pub use plant::{Kind, PeriodYield, Position, Production};
pub use record::RotorWind;
pub use search::{LayoutCosts, LayoutSearch};
pub use sectors::Sectors;
pub use square::SquareFarms;
pub use uncertainty::{Doubts, ENERGY_DOUBTS, Part, Uncertainty, Variation};
pub use wake::Wake;
pub use wind::{Step, WindTable};

/// Metres east and north.
pub type Point = [f64; 2];

offing_core::warning_codes! {
    ASSUMED_VARIABILITY = "assumed-variability":
        "The wind record has under five complete years, so P90 uses an assumed interannual variability.";
    CROWDED = "crowded": "The map's capacity density, or zones that are built together, put turbines closer than `min_spacing_d`.";
    GENERIC_THRUST = "generic-thrust": "A power curve has no thrust coefficients, so wakes use generic ones.";
    LAYOUT_OUTSIDE = "layout-outside": "Some turbines of a given layout lie outside the zone, or on ground that is not usable.";
    DOUBTFUL_METER = "doubtful-meter": "The comparison with metered production may be unfair: the metered figures, or the modelled farm, may not be the ones meant.";
    NEIGHBOUR_INSIDE = "neighbour-inside": "A neighbouring farm stands in the zone, so the layout keeps to the rest of it.";
    NO_ROOM = "no-room": "The farm that was asked for cannot be laid out in the zone.";
}
