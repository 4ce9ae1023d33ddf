//! Every key that a config may hold, each declared once.

mod appraisal;
mod assumptions;
mod commands;
mod connection;
mod data;
mod plant;
mod siting;
mod stations;
mod suitability;

use std::path::PathBuf;

use offing_core::Error;
use offing_core::text::{list, nearest};

pub(crate) use self::appraisal::*;
pub(crate) use self::assumptions::*;
pub(crate) use self::commands::*;
pub(crate) use self::connection::*;
pub(crate) use self::data::*;
pub(crate) use self::plant::*;
pub(crate) use self::siting::*;
pub(crate) use self::stations::*;
pub(crate) use self::suitability::*;
use super::choices::Basis;
use super::declare::{Key, SectionSpec, key, once, section};
use super::tree::Place;
use crate::config::needs::Need;

section! {
    top = SectionSpec { sections: SECTIONS, ..once("", "These keys go above the first section.") };
    NAME: Option<String> = key("name", "The study's title").otherwise("The file's stem");
    OUT: PathBuf = key("out", "The results folder").or_text("results");
    RANK_BY: Option<Basis> = key("rank_by", "The figure that ranks the zones")
        .otherwise("`lcoe` with `[costs]`, else `farm_net_cf` with `[farm]`, else `net_cf`, else `atlas_speed`")
        .needs(&[Need::Sea, Need::FigureOnTheMap]);
    ALLOW: Vec<String> = key("allow", "The warning codes that `--strict` lets through");
    SYNTHETIC: bool = key("synthetic", "Labels every result as made from invented data").or_flag(false);
}

/// In the order of the manual.
const SECTIONS: &[&SectionSpec] = &[
    &atlas::SECTION,
    &bathymetry::SECTION,
    &era5::SECTION,
    &waves::SECTION,
    &BOUNDARY,
    &SHORE,
    &POWER_GRID,
    &PORT,
    &zone::SECTION,
    &turbine::SECTION,
    &screening::SECTION,
    &losses::SECTION,
    &farm::SECTION,
    &cables::SECTION,
    &neighbour::SECTION,
    &uncertainty::SECTION,
    &access::SECTION,
    &costs::SECTION,
    &finance::SECTION,
    &scenario::SECTION,
    &map::SECTION,
    &exclusion::SECTION,
    &discover::SECTION,
    &criterion::SECTION,
    &score::SECTION,
    &viewpoint::SECTION,
    &station::SECTION,
    &hydrogen::SECTION,
    &pumping::SECTION,
    &export::SECTION,
    &fetch::SECTION,
    &cache::SECTION,
    &slurm::SECTION,
    &rotor::SECTION,
];

/// Says what may have been meant, or where the key belongs.
pub(super) fn unknown_key(name: &str, section: &SectionSpec, place: &Place) -> Error {
    let mut homes = top::SECTION.and_within();
    homes.retain(|home| home.keys.iter().any(|key| key.name == name));
    let own_keys = list(section.names(), usize::MAX);
    let remedy = match (nearest(name, section.names()), &homes[..]) {
        (_, [_, ..]) if matches!(place, Place::Set(_) | Place::Scenario(_)) => {
            let whole =
                |home: &&SectionSpec| [home.name, name].join(".").trim_matches('.').to_owned();
            format!("Did you mean {}?", homes.iter().map(whole).collect::<Vec<_>>().join(" or "))
        }
        // A key of the same name elsewhere may mean something else.
        (_, [first, ..]) if first.name.is_empty() => format!(
            "Move it to the top of the file, above the first section. Or use one of {own_keys}."
        ),
        (Some(near), [home]) => format!("Did you mean {near}? Or move it to {}.", home.heading()),
        (Some(near), _) if differ_in_unit(name, near) => {
            format!("Did you mean {near}? Its unit is another, so convert the value.")
        }
        (Some(near), _) => format!("Did you mean {near}?"),
        (None, [home]) => format!("Move it to {}. Or use one of {own_keys}.", home.heading()),
        (None, _) => format!("The keys there are {own_keys}."),
    };
    Error::input(format!("unknown key \"{name}\" in {}", section.heading()), remedy)
}

/// Renaming `buffer_m = 500` to `buffer_km` would be a thousand times out.
fn differ_in_unit(typed: &str, known: &str) -> bool {
    const UNITS: [&str; 12] =
        ["m", "km", "nm", "ft", "m2", "km2", "kw", "mw", "gw", "ms", "kmh", "kt"];
    let unit = |key: &str| UNITS.into_iter().find(|unit| key.rsplit('_').next() == Some(unit));
    unit(typed).zip(unit(known)).is_some_and(|(typed, known)| typed != known)
}
