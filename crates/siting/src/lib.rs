//! The map of a whole coast: which sea is eligible, what it would yield and cost, and the best zones.
//!
//! Hours times pixels would be too much work. So each ERA5 cell's hours become a histogram of rotor
//! speed, the histogram becomes capacity factor against the atlas's scale, and pixels look that up.

mod atlas_yields;
mod block;
mod cabling;
mod clusters;
mod densities;
mod discover;
mod enclosed;
mod exports;
mod farms;
mod footprint;
mod gauge;
mod histograms;
mod kernel;
mod lanes;
mod nearness;
mod ordered;
mod pixels;
mod polygons;
mod polynomial;
mod prospect;
mod rectangle;
mod review;
mod rules;
mod scoring;
mod tally;
mod untested;
mod usable;
mod windfield;

pub use atlas_yields::AtlasYields;
pub use block::{Block, Merit};
pub use cabling::CableLosses;
pub use densities::{Densities, Sources};
pub use discover::Wanted;
pub use enclosed::review_enclosed;
pub use exports::Unrouted;
pub use farms::MapFarms;
pub use footprint::Footprint;
pub use gauge::{Gauge, Measured};
pub use histograms::{CellYears, Pooled, TileSums};
pub use kernel::{Kernel, Surface};
pub use pixels::{Additions, Costs, Model};
pub use polygons::WantedPolygons;
pub use prospect::{Prospect, discover};
pub use rectangle::Rectangle;
pub use rules::{Rule, Terrain, Test};
pub use scoring::{PixelValue, Scoring};
pub use tally::{Potential, Removed, Step, Tally};
pub use untested::Untested;
pub use usable::Usable;
pub use windfield::{CellWind, WindField};

offing_core::warning_codes! {
    COARSE_MAP = "coarse-map": "The map's pixels are too coarse for its bounds, limits or exclusions.";
    EXCLUDED_ZONE = "excluded-zone": "Under half of a zone that passes screening is usable.";
    FEW_ZONES = "few-zones": "Fewer zones were found than `[discover]` asks for.";
    MAP_COVERAGE = "map-coverage": "Some eligible sea has no speed, yield, cost or score; or the map has no sea, or cannot tell it from land or a lake.";
}
