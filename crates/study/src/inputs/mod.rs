//! The files that a study reads: finding, fetching and opening them, and what is kept of them.

mod advice;
pub(crate) mod cache;
mod criteria;
mod digests;
mod exclusions;
pub(crate) mod fetching;
mod ids;
mod layers;
mod locate;
pub(crate) mod memo;
mod neighbours;
mod plan;
mod stations;
pub(crate) mod store;
mod turbines;
mod viewpoints;
mod watch;
pub(crate) mod zones;

pub(crate) use self::criteria::Gauged;
pub(crate) use self::digests::Digests;
pub(crate) use self::exclusions::{Excluded, Grounds};
pub(crate) use self::layers::Layers;
pub(crate) use self::locate::Files;
pub(crate) use self::neighbours::{NEIGHBOUR_REACH_KM, Neighbour};
pub(crate) use self::plan::{Plan, WaveFiles};
pub(crate) use self::stations::{StationInput, able_to_correct};
pub(crate) use self::turbines::Candidate;
pub(crate) use self::viewpoints::Viewpoint;
pub(crate) use self::watch::Watch;
pub(crate) use self::zones::{MIXED, Zone};
