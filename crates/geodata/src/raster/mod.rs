//! Rasters, read by window.

mod axes;
mod band;
mod choice;
mod cover;
mod derive;
mod fill;
mod fringe;
mod grid;
mod mosaic;
pub(crate) mod near;
mod probe;
mod resample;
mod search;

pub use band::{Raster, Sample};
pub use choice::RasterKind;
pub use derive::Neighbourhood;
pub use fringe::Tracer;
pub use mosaic::Mosaic;
pub use search::{Found, PixelSearch, Target};
