//! Time x latitude x longitude sources, merged into one series for each cell and year.
//!
//! This is the only crate that calls NetCDF and HDF5. A [`Header`] says what one file holds; a
//! [`Catalog`] of headers finds cells and reads their values.

mod angle;
mod archive;
mod catalog;
mod grib;
mod grid;
mod header;
mod merge;
mod nc;
mod product;
mod steps;
mod table;
mod variable;
mod vet;
mod write;

pub use catalog::{Catalog, Holding, NearCell, Sink, Span, Swept};
pub use header::Header;
pub use merge::{CellYear, Flaw, FlawKind};
pub use nc::point::read_point;
pub use table::Logged;
pub use variable::{Measure, Timing, Variable};
pub use vet::WARNINGS;
pub use write::GridWriter;
