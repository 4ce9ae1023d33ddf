//! The zones that a config gives, with their layouts.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use offing_core::text::{count, list};
use offing_core::{Error, LonLat, Notices, Reading, Result, Subject};
use offing_geodata::{LayoutPoint, MOST_ZONES, Shape};

use super::ids::claim_id;
use super::turbines::Candidate;
use crate::config::{Config, ZoneEntry, ZoneSource};

/// The id of a farm that has several kinds of turbine.
pub(crate) const MIXED: &str = "mixed";

/// Of one zone.
const MOST_SUBSTATIONS: usize = 50;

pub(crate) struct Zone {
    pub(crate) id: String,
    pub(crate) shape: Shape,
    pub(crate) layout: Option<Layout>,
    pub(crate) substations: Option<Substations>,
    /// Those that it or its layout names. Without any, it tries the study's.
    pub(crate) turbines: Vec<Candidate>,
    pub(crate) meter: Vec<Reading>,
    /// Whether `[discover]` proposed it.
    pub(crate) is_found: bool,
    /// What it was found for, which its farm then has.
    pub(crate) capacity_mw: Option<f64>,
}

/// The user's own positions.
pub(crate) struct Layout {
    pub(crate) path: PathBuf,
    pub(crate) places: Vec<LonLat>,
    /// If it names several turbines: for each position, the index of its own among the zone's.
    pub(crate) mix: Option<Vec<usize>>,
}

/// The user's own offshore substations.
pub(crate) struct Substations {
    pub(crate) path: PathBuf,
    pub(crate) places: Vec<LonLat>,
}

impl Zone {
    /// A zone that is a shape and no more.
    pub(crate) fn plain(id: String, shape: Shape) -> Zone {
        Zone {
            id,
            shape,
            layout: None,
            substations: None,
            turbines: Vec::new(),
            meter: Vec::new(),
            is_found: false,
            capacity_mw: None,
        }
    }

    pub(crate) fn mix(&self) -> Option<&[usize]> {
        self.layout.as_ref()?.mix.as_deref()
    }

    /// Gives it its layout, and with the study's `listed` turbines those that the layout names.
    fn with_layout(
        mut self,
        path: &Path,
        points: &[&LayoutPoint],
        listed: Option<&[Candidate]>,
    ) -> Result<Zone> {
        let places: Vec<LonLat> = points.iter().map(|point| point.place).collect();
        check_layout(&self.id, &self.shape, &places)?;
        let (mut mix, mut by_name) = (Vec::new(), HashMap::new());
        for point in points {
            let Some((name, listed)) = point.turbine.as_deref().zip(listed) else { break };
            if !by_name.contains_key(name) {
                let index =
                    self.add_turbine(name, listed).map_err(|error| error.at(point.row.clone()))?;
                by_name.insert(name, index);
            }
            mix.push(by_name[name]);
        }
        let mix = (by_name.values().any(|index| *index > 0)).then_some(mix);
        if mix.is_some() && self.turbines.iter().any(|own| own.turbine.id() == MIXED) {
            let cause =
                format!("a turbine has the id \"{MIXED}\", which is that of the whole farm");
            return Err(Error::input(cause, "Give it another."));
        }
        Ok(Zone { layout: Some(Layout { path: path.to_owned(), places, mix }), ..self })
    }

    /// Its index among the zone's turbines, which it joins unless it is there.
    fn add_turbine(&mut self, name: &str, listed: &[Candidate]) -> Result<usize> {
        if name.is_empty() {
            return Err(Error::input(
                "no turbine is named",
                "Name one, or leave the position out.",
            ));
        }
        let named = Candidate::named(name, listed)?;
        let known = self.turbines.iter().position(|own| own.turbine.id() == named.turbine.id());
        Ok(known.unwrap_or_else(|| {
            self.turbines.push(named);
            self.turbines.len() - 1
        }))
    }

    /// The zones of one `[[zone]]`.
    fn of_entry(
        entry: &ZoneEntry,
        listed: Option<&[Candidate]>,
        notices: &mut Notices,
    ) -> Result<Vec<Zone>> {
        let ZoneEntry { source, layout, layout_keys, origin, .. } = entry;
        let shapes = shapes(source, notices).map_err(|error| origin.blame(error))?;
        let is_shared = shapes.len() > 1;
        let mut zones: Vec<Zone> =
            shapes.into_iter().map(|(id, shape)| Zone::plain(id, shape)).collect();
        if let Some(file) = layout {
            let points = offing_geodata::read_layout_points(file, layout_keys, notices)?;
            if is_shared {
                review_shared_layout(&file.path, &points, &zones, notices);
            }
            let with_layout = |zone: Zone| {
                let own: Vec<_> = points
                    .iter()
                    .filter(|own| !is_shared || zone.shape.contains(own.place))
                    .collect();
                if own.is_empty() { Ok(zone) } else { zone.with_layout(&file.path, &own, listed) }
            };
            zones = zones
                .into_iter()
                .map(with_layout)
                .collect::<Result<_>>()
                .map_err(|error| error.in_file(&file.path))?;
        }
        if let Some(file) = &entry.substations {
            let places = offing_geodata::read_layout(file, &entry.substation_keys, notices)?;
            share_substations(&file.path, &places, &mut zones, notices)
                .map_err(|error| error.in_file(&file.path))?;
        }
        let Some(listed) = listed else { return Ok(zones) };
        let named = entry.candidates.iter().map(|name| Candidate::named(name, listed));
        let named = named
            .collect::<Result<Vec<_>>>()
            .map_err(|error| entry.candidates_origin.blame(error))?;
        for zone in &mut zones {
            for own in &named {
                zone.add_turbine(own.turbine.id(), &named)?;
            }
        }
        if let Some(path) = &entry.metered {
            let [zone] = &mut zones[..] else {
                let cause =
                    format!("metered is one farm's, but path gives {}", count(zones.len(), "zone"));
                return Err(origin.blame(Error::input(
                    cause,
                    "Write a [[zone]] for that one, chosen by `where`.",
                )));
            };
            zone.meter = offing_station::read_meter(path, notices)?;
            let tried = if zone.mix().is_some() { 1 } else { zone.turbines_or(listed).len() };
            offing_farm::warn_of_assumed_farm(&zone.id, zone.layout.is_some(), tried, notices);
        }
        Ok(zones)
    }

    /// Its own turbines, or else the study's.
    pub(crate) fn turbines_or<'a>(&'a self, listed: &'a [Candidate]) -> &'a [Candidate] {
        if self.turbines.is_empty() { listed } else { &self.turbines }
    }
}

/// Without the study's `listed` turbines, the zones get no turbines and no meters.
pub(crate) fn read(
    config: &Config,
    listed: Option<&[Candidate]>,
    notices: &mut Notices,
) -> Result<Vec<Zone>> {
    let mut zones = Vec::new();
    let mut ids = HashSet::new();
    for entry @ ZoneEntry { origin, .. } in &config.zones {
        for zone in Zone::of_entry(entry, listed, notices)? {
            claim_id(&mut ids, &zone.id, "zone", origin)?;
            zones.push(zone);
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
    places: &[LayoutPoint],
    zones: &[Zone],
    notices: &mut Notices,
) {
    let (path, is_held) = (path.display(), |own: &&LayoutPoint| {
        zones.iter().any(|zone| zone.shape.contains(own.place))
    });
    let strays = places.len() - places.iter().filter(is_held).count();
    if strays > 0 {
        let all = count(places.len(), "position");
        notices.note(format!(
            "{strays} of the {all} of {path} lie in none of its zones, and are left out."
        ));
    }
    let empty =
        zones.iter().filter(|zone| !places.iter().any(|own| zone.shape.contains(own.place)));
    let ids: Vec<&str> = empty.map(|zone| zone.id.as_str()).collect();
    if !ids.is_empty() {
        let message = format!(
            "{path} has no position in {}, so [farm] lays out the farm there.",
            list(&ids, 8)
        );
        notices.note_about(Subject::zones(ids), message);
    }
}

/// A substation often stands just outside its zone, so each goes to the nearest.
fn share_substations(
    path: &Path,
    places: &[LonLat],
    zones: &mut [Zone],
    notices: &mut Notices,
) -> Result<()> {
    const FARTHEST_KM: f64 = 30.0;
    let remedy =
        "Choose the zone's own with substations_where, and check that lon and lat are not swapped.";
    for &place in places {
        let edge_km = |zone: &Zone| match zone.shape.contains(place) {
            true => 0.0,
            // Zones' bounds may overlap, so their centres decide among those.
            false => zone.shape.reach_km(place) + 1e-6 * zone.shape.centre().distance_km(place),
        };
        let away = zones.iter_mut().map(|zone| (edge_km(zone), zone));
        let Some((away_km, zone)) = away.min_by(|a, b| a.0.total_cmp(&b.0)) else { break };
        if away_km > FARTHEST_KM {
            let cause = format!(
                "the substation at {place} is {away_km:.0} km from zone {}, over the limit of {FARTHEST_KM} km",
                zone.id
            );
            return Err(Error::input(cause, remedy));
        }
        let own = zone
            .substations
            .get_or_insert_with(|| Substations { path: path.to_owned(), places: Vec::new() });
        own.places.push(place);
        if own.places.len() > MOST_SUBSTATIONS {
            let cause = format!("it gives zone {} over {MOST_SUBSTATIONS} substations", zone.id);
            return Err(Error::input(cause, remedy));
        }
    }
    let without = zones.iter().filter(|zone| zone.substations.is_none());
    let ids: Vec<&str> = without.map(|zone| zone.id.as_str()).collect();
    if !ids.is_empty() {
        let (path, zones) = (path.display(), list(&ids, 8));
        let message = format!("{path} has no substation for {zones}, so Offing places those.");
        notices.note_about(Subject::zones(ids), message);
    }
    Ok(())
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
