//! The first step: what the inputs say of each zone's site, sea and wind, of each station, and of
//! the cells under the map.

mod access;
mod batches;
mod cell_maps;
pub(crate) mod cells;
pub(crate) mod cluster;
mod coast;
mod findings;
mod ground;
mod hours;
mod limits;
pub(crate) mod map;
mod references;
mod routes;
mod rules;
mod sea;
mod site;
mod stations;
mod surroundings;
mod wind;

pub(crate) use self::access::Windows;
pub(crate) use self::batches::Surveyor;
pub(crate) use self::cell_maps::CellMaps;
pub(crate) use self::findings::{Survey, ZoneSurvey};
pub(crate) use self::ground::{Sampled, Sited, atlas_at_neighbours};
pub(crate) use self::hours::Fingerprints;
pub(crate) use self::limits::{MOST_LAND_SHARE, screen};
pub(crate) use self::references::Reference;
pub(crate) use self::routes::{ExportRoute, ExportSurface, Router};
pub(crate) use self::rules::Rules;
pub(crate) use self::sea::{is_long_enough, waves_for_costs};
pub(crate) use self::stations::StationSurvey;
pub(crate) use self::surroundings::{Surroundings, WIDEST_MARGIN_KM, open_layers};
pub(crate) use self::wind::{Era5Wind, YieldSource};
#[cfg(test)]
pub(crate) use self::{ground::Ground, site::Site, wind::Origin, wind::Wind};
