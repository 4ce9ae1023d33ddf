//! The second step: what would stand in each zone, and what it makes before any assumed loss.

mod barred;
mod cabling;
mod cluster;
mod designer;
mod discovery;
mod extremes;
mod farm;
mod given_plant;
mod hubs;
mod layout;
mod map_farms;
mod plant;
mod selling;
mod wakes;
mod wiring;

pub(crate) use self::cabling::{Cabling, Way};
pub(crate) use self::cluster::Choice;
pub(crate) use self::designer::Designer;
pub(crate) use self::discovery::Discovery;
pub(crate) use self::hubs::{map_ratings_kw, map_turbines};
pub(crate) use self::layout::{Outlay, Prices, Worth};
pub(crate) use self::map_farms::{map_cable_losses, map_farms};
pub(crate) use self::plant::{
    Design, FarmDesign, FarmId, Make, NeighbourDesign, TurbineDesign, Waking, ZoneDesign,
};
#[cfg(test)]
pub(crate) use self::plant::{Made, Tower};
pub(crate) use self::wakes::kind;
