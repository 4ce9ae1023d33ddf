//! Writes results, and puts them in place so that a reader never sees half a file.

mod column;
mod draw;
mod folder;
mod geojson;
mod names;
mod page;
mod qgis;
mod results;
mod rows;
mod spreadsheet;
mod wasp;

#[doc(hidden)]
pub use column::COLUMNS_READ;
pub use folder::ResultsFolder;
pub use names::file_stems;
pub use page::write_rotor;
pub use results::{RasterLayer, Results, Role, Theme, VectorLayer};
pub use spreadsheet::write_rows;
pub use wasp::write_tab;
