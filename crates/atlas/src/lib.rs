//! Global Wind Atlas screening: a zone's mean wind speed and power density, and those of its best
//! tenth.

mod height;
mod layer;
mod quantity;
mod statistics;

pub use height::review_heights;
pub use layer::Layer;
pub use quantity::Quantity;
pub use statistics::Statistics;

offing_core::warning_codes! {
    ATLAS_COVERAGE = "atlas-coverage": "Under 99 % of a zone lies on atlas pixels that hold a value.";
    ATLAS_HEIGHT = "atlas-height": "An atlas file's name states another height than `height_m`.";
    ATLAS_LAYER = "atlas-layer": "An atlas file's name says that it holds another quantity.";
}
