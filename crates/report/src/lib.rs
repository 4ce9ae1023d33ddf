//! Writes results, and puts them in place so that a reader never sees half a file.

mod folder;
mod geojson;
mod spreadsheet;

pub use folder::ResultsFolder;
pub use geojson::{Geometry, write_geojson};
pub use spreadsheet::write_csv;
