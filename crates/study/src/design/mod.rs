//! The second step: what would stand in each zone, and what it makes before any assumed loss.

mod designer;
mod discovery;
mod extremes;
mod farm;
mod hubs;
mod plant;

pub(crate) use self::designer::Designer;
pub(crate) use self::discovery::Discovery;
pub(crate) use self::hubs::{map_ratings_kw, map_turbines};
pub(crate) use self::plant::{Design, FarmDesign, TurbineDesign, ZoneDesign};
