//! The zones that a config gives, with their layouts.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use offing_core::text::{count, list};
use offing_core::{Error, LonLat, Notices, Result, Subject};
use offing_geodata::{MOST_ZONES, Shape};

use crate::config::{Config, Origin, ZoneEntry, ZoneSource};

pub(crate) struct Zone {
    pub(crate) id: String,
    pub(crate) shape: Shape,
    pub(crate) layout: Option<Layout>,
    /// Whether `[discover]` proposed it.
    pub(crate) is_found: bool,
}

/// The user's own positions.
pub(crate) struct Layout {
    pub(crate) path: PathBuf,
    pub(crate) places: Vec<LonLat>,
}

pub(crate) fn read(config: &Config, notices: &mut Notices) -> Result<Vec<Zone>> {
    let mut zones = Vec::new();
    let mut ids = HashSet::new();
    for ZoneEntry { source, layout, layout_keys, origin } in &config.zones {
        let shapes = shapes(source, notices).map_err(|error| origin.blame(error))?;
        let places = layout
            .as_ref()
            .map(|file| offing_geodata::read_layout(file, layout_keys, notices))
            .transpose()?;
        let is_shared = shapes.len() > 1;
        if let (true, Some(file), Some(places)) = (is_shared, layout, &places) {
            review_shared_layout(&file.path, places, &shapes, notices);
        }
        for (id, shape) in shapes {
            claim_id(&mut ids, &id, "zone", origin)?;
            let layout = layout.as_ref().zip(places.as_ref()).map(|(file, places)| {
                let own = places.iter().filter(|place| !is_shared || shape.contains(**place));
                Layout { path: file.path.clone(), places: own.copied().collect() }
            });
            let layout = layout.filter(|layout| !layout.places.is_empty());
            if let Some(Layout { path, places }) = &layout {
                check_layout(&id, &shape, places).map_err(|error| error.in_file(path))?;
            }
            zones.push(Zone { id, shape, layout, is_found: false });
        }
        if zones.len() > MOST_ZONES {
            let cause = format!("the study has more zones than the limit of {MOST_ZONES}");
            return Err(
                origin.blame(Error::input(cause, "Split it, or select features with `where`."))
            );
        }
    }
    if !config.is_study() {
        let remedy = match config.has_rotor {
            true => "It describes a rotor: use `offing rotor`.",
            false => {
                "Add a [[zone]] with lon and lat or the path of a vector file; or a [[station]], [map] or [discover]. `offing init` writes a config to start from."
            }
        };
        return Err(Error::input("the study has no zone", remedy).in_file(&config.path));
    }
    Ok(zones)
}

/// Each zone of a file takes the positions inside it. Says what that leaves over.
fn review_shared_layout(
    path: &Path,
    places: &[LonLat],
    zones: &[(String, Shape)],
    notices: &mut Notices,
) {
    let (path, is_held) =
        (path.display(), |place: &&LonLat| zones.iter().any(|zone| zone.1.contains(**place)));
    let strays = places.len() - places.iter().filter(is_held).count();
    if strays > 0 {
        let all = count(places.len(), "position");
        notices.note(format!(
            "{strays} of the {all} of {path} lie in none of its zones, and are left out."
        ));
    }
    let empty = zones.iter().filter(|zone| !places.iter().any(|place| zone.1.contains(*place)));
    let ids: Vec<&str> = empty.map(|zone| zone.0.as_str()).collect();
    if !ids.is_empty() {
        let message = format!(
            "{path} has no position in {}, so [farm] lays out the farm there.",
            list(&ids, 8)
        );
        notices.note_about(Subject::zones(ids), message);
    }
}

/// Refuses a layout that cannot have its zone's wind, as when lon and lat are swapped.
fn check_layout(zone_id: &str, shape: &Shape, places: &[LonLat]) -> Result<()> {
    const FARTHEST_KM: f64 = 200.0;
    if places.len() > offing_farm::MOST_TURBINES {
        let cause = format!("it has over {} positions", offing_farm::MOST_TURBINES);
        return Err(Error::input(cause, "Split the farm."));
    }
    match places.iter().find(|place| shape.reach_km(**place) > FARTHEST_KM) {
        None => Ok(()),
        Some(place) => Err(Error::input(
            format!(
                "the position {place} is {:.0} km from zone {zone_id}",
                place.distance_km(shape.centre())
            ),
            "Check that it is this zone's layout, and that lon and lat are not swapped.",
        )),
    }
}

fn shapes(source: &ZoneSource, notices: &mut Notices) -> Result<Vec<(String, Shape)>> {
    match source {
        ZoneSource::Rectangle { id, centre, length_km, width_km, bearing_deg } => {
            Ok(vec![(id.clone(), Shape::rectangle(*centre, *length_km, *width_km, *bearing_deg)?)])
        }
        ZoneSource::File { file, id, id_field } => {
            let mut shapes = offing_geodata::read_zones(file, id_field.as_deref(), notices)?;
            match (id, &mut shapes[..]) {
                (None, _) => {}
                (Some(id), [only]) => only.0.clone_from(id),
                (Some(id), several) => {
                    (1..).zip(several).for_each(|(n, zone)| zone.0 = format!("{id}-{n}"))
                }
            }
            Ok(shapes)
        }
    }
}

pub(super) fn claim_id(
    taken: &mut HashSet<String>,
    id: &str,
    noun: &str,
    origin: &Origin,
) -> Result<()> {
    match taken.insert(id.to_owned()) {
        true => Ok(()),
        false => Err(origin.blame(Error::input(
            format!("the {noun} id \"{id}\" is used twice"),
            format!("Give each {noun} an id of its own."),
        ))),
    }
}
