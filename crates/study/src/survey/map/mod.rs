//! The map's pixels, and the wind of every cell under them.

mod atlas;
mod grid;
mod records;
mod sweeper;
mod untested;
mod winds;

pub(crate) use self::atlas::AtlasAlone;
pub(crate) use self::grid::{finest_km, grid};
pub(crate) use self::records::MapYears;
pub(crate) use self::sweeper::Sweeper;
pub(crate) use self::untested::UntestedLimits;
pub(crate) use self::winds::Winds;
