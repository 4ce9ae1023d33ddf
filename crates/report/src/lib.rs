//! Writes results, and puts them in place so that a reader never sees half a file.

mod column;
mod confidence;
mod draw;
mod findings;
mod folder;
mod geojson;
mod layers;
mod names;
mod page;
mod plant;
mod qgis;
mod ranking;
mod results;
mod rows;
mod shown;
mod spreadsheet;
mod suitability;
mod view;
mod wasp;
mod yaml;

#[doc(hidden)]
pub use column::COLUMNS_READ;
pub use folder::ResultsFolder;
pub use names::file_stems;
#[doc(hidden)]
pub use page::warning_in_plain_words;
pub use page::write_rotor;
pub use results::{Quantity, RasterLayer, Results, Role, Theme, VectorLayer};
pub use spreadsheet::write_rows;
pub use wasp::write_tab;
pub use yaml::write_yaml;
