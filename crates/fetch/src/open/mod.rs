//! Open data that needs no account: depths, boundaries, ports, substations and uses of the sea.

mod collection;
mod maritime;
mod overpass;
mod pieces;
mod record;
mod sources;
mod tiles;
mod wfs;

pub use pieces::Pieces;
pub use record::{Record, Scope};
pub use sources::Source;
