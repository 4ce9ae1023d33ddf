//! Depth classes, slope and distance to shore, from a grid of depth or elevation.
//!
//! Depth is positive down. A pixel is sea when its depth is above 0, and nodata is neither sea
//! nor land.

mod bathymetry;
mod depth;
mod seabed;
mod sign;
mod slope;
mod tile;

pub use bathymetry::{Bathymetry, Settings, Shore};
pub use depth::{Depth, Foundation, SeaDepth};
pub use seabed::Seabed;
pub use sign::Positive;
pub use slope::{Slope, Slopes};

offing_core::warning_codes! {
    DEPTH_COVERAGE = "depth-coverage": "Under 99 % of a zone lies on depth pixels that hold a value.";
    LAND_IN_ZONE = "land-in-zone": "Part of a zone is land on the depth grid.";
    COARSE_DEPTH = "coarse-depth": "A cost uses a doubtful depth: a zone is smaller than four pixels of the depth grid, or a map's depth pixels are over 5 km².";
    COARSE_SLOPE = "coarse-slope": "A limit or a criterion uses the slope of a depth grid whose pixels are over 300 m, which understates it.";
    DEPTH_SIGN = "depth-sign": "It is unclear whether a tile holds depths or elevations, so it is read like the other tiles.";
    DEPTH_PICTURE = "depth-picture": "A depth grid's values look like the grey levels of a picture, or GEBCO's source codes.";
    DEPTH_UNIT = "depth-unit": "A depth grid states a unit that is not known, and is read as metres.";
    SHORE_UNCERTAIN = "shore-uncertain":
        "The depth grid ends, or lacks values, nearer to a zone than its nearest land.";
}
