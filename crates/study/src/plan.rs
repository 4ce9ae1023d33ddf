//! Opens every input that a config names, reading headers and small files but no gridded values.

use std::collections::HashSet;
use std::path::PathBuf;

use offing_core::{Error, LonLat, Notices, Result};
use offing_geodata::{MOST_ZONES, Shape};
use offing_turbine::{Hub, Turbine};

use crate::config::{
    Config, Origin, TurbineEntry, TurbineSource, WaveSource, ZoneEntry, ZoneSource,
};
use crate::inputs::Files;
use crate::stages::farm::NEIGHBOUR_REACH_KM;
use crate::stages::stations::{self, Opened};
use crate::store::{Dataset, Reader};

pub(crate) struct Plan {
    pub(crate) zones: Vec<Zone>,
    pub(crate) machines: Vec<Machine>,
    pub(crate) neighbours: Vec<Neighbour>,
    pub(crate) stations: Vec<Opened>,
    pub(crate) era5: Option<offing_era5::Archive>,
    pub(crate) waves: Option<(offing_waves::Archive, Dataset)>,
}

pub(crate) struct Zone {
    pub(crate) id: String,
    pub(crate) shape: Shape,
    /// The id as a file name.
    pub(crate) file_stem: String,
    pub(crate) layout: Option<Layout>,
}

/// The user's own positions.
pub(crate) struct Layout {
    pub(crate) path: PathBuf,
    pub(crate) places: Vec<LonLat>,
}

/// A farm whose wakes reach the zones.
pub(crate) struct Neighbour {
    pub(crate) places: Vec<LonLat>,
    pub(crate) turbine: Turbine,
    pub(crate) hub_height_m: f64,
}

/// A turbine, with the hub that the user chose for it.
pub(crate) struct Machine {
    pub(crate) turbine: Turbine,
    pub(crate) hub_height_m: Option<f64>,
    pub(crate) price: Option<f64>,
}

impl Plan {
    pub(crate) fn open(
        config: &Config,
        files: &Files,
        reader: Reader,
        notices: &mut Notices,
    ) -> Result<Plan> {
        let zones = zones(config, notices)?;
        let machines = machines(&config.turbines, notices)?;
        let neighbours = config.farm.iter().flat_map(|farm| &farm.neighbours);
        let neighbours =
            neighbours.map(|entry| neighbour(entry, &machines, notices)).collect::<Result<_>>()?;
        let mut ids: HashSet<String> = zones.iter().map(|zone| zone.id.clone()).collect();
        let station = |entry: &crate::config::StationEntry| {
            claim_id(&mut ids, &entry.id, "zone or station", &entry.origin)?;
            Opened::read(entry, notices)
        };
        let stations: Vec<Opened> = config.stations.iter().map(station).collect::<Result<_>>()?;
        if config.correction() == crate::config::Correction::Station {
            stations::able_to_correct(config, &stations)?;
        }
        reader.progress.begin("Headers", files.era5.len() + files.waves.len());
        let era5 = config.era5.as_ref().map(|era5| {
            let catalog = reader.catalog(Dataset::ERA5, &files.era5)?;
            offing_era5::Archive::new(catalog, era5.settings, notices)
        });
        let era5 = era5.transpose()?;
        let waves = match config.waves.source {
            Some(WaveSource::Files { max_cell_km, buoy, .. }) => {
                let catalog = reader.catalog(Dataset::waves(buoy), &files.waves)?;
                Some((
                    offing_waves::Archive::new(catalog, max_cell_km, notices)?,
                    Dataset::waves(buoy),
                ))
            }
            _ => None,
        };
        Ok(Plan { zones, machines, neighbours, stations, era5, waves })
    }

    /// Refuses a neighbour that is listed twice, and warns of one that reaches no zone.
    pub(crate) fn review_neighbours(&self, config: &Config, notices: &mut Notices) -> Result<()> {
        let entries = config.farm.iter().flat_map(|farm| &farm.neighbours);
        for (index, (own, entry)) in self.neighbours.iter().zip(entries).enumerate() {
            let earlier = self.neighbours[..index].iter().flat_map(|other| &other.places);
            let mut others = earlier.chain(&own.places[1..]);
            if others
                .any(|place| place.distance_km(own.places[0]) * 1000.0 < own.turbine.diameter_m())
            {
                let cause = format!(
                    "two neighbouring turbines at {} are closer than a rotor diameter",
                    own.places[0]
                );
                return Err(entry
                    .origin
                    .blame(Error::input(cause, "List each farm and each position once.")));
            }
            if !self.zones.iter().any(|zone| {
                own.places.iter().any(|place| zone.shape.reach_km(*place) < NEIGHBOUR_REACH_KM)
            }) {
                let message = format!(
                    "The neighbour {} is over {NEIGHBOUR_REACH_KM} km from every zone, so it casts no wake. Are lon and lat swapped?",
                    entry.layout.path.display()
                );
                notices.warn(crate::FAR_NEIGHBOUR, message);
            }
        }
        Ok(())
    }

    /// Adds the zones that were found, as D1, D2 and so on, passing over ids that are taken.
    pub(crate) fn add_found(&mut self, found: &[offing_siting::Rectangle]) -> Result<()> {
        let taken: HashSet<String> = self
            .zones
            .iter()
            .map(|zone| &zone.id)
            .chain(self.stations.iter().map(|own| &own.id))
            .cloned()
            .collect();
        for (own, id) in found
            .iter()
            .zip((1..).map(|number| format!("D{number}")).filter(|id| !taken.contains(id)))
        {
            let shape =
                Shape::rectangle(own.centre, own.size_km[0], own.size_km[1], own.bearing_deg)?;
            self.zones.push(Zone { id, shape, layout: None, file_stem: String::new() });
        }
        name_files(&mut self.zones);
        Ok(())
    }
}

pub(crate) fn zones(config: &Config, notices: &mut Notices) -> Result<Vec<Zone>> {
    let mut zones = Vec::new();
    let mut ids = HashSet::new();
    for ZoneEntry { source, layout, origin } in &config.zones {
        let shapes = shapes(source, notices).map_err(|error| origin.blame(error))?;
        let places =
            layout.as_ref().map(|file| offing_geodata::read_points(file, notices)).transpose()?;
        let is_shared = shapes.len() > 1;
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
            zones.push(Zone { id, shape, layout, file_stem: String::new() });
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
    name_files(&mut zones);
    Ok(zones)
}

fn name_files(zones: &mut [Zone]) {
    let stems = offing_report::file_stems(zones.iter().map(|zone| zone.id.as_str()));
    zones.iter_mut().zip(stems).for_each(|(zone, stem)| zone.file_stem = stem);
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

fn neighbour(
    entry: &crate::config::Neighbour,
    machines: &[Machine],
    notices: &mut Notices,
) -> Result<Neighbour> {
    let blame = |error| entry.origin.blame(error);
    let own = machines.iter().find(|machine| machine.turbine.id() == entry.turbine);
    let turbine = match own {
        Some(machine) => machine.turbine.clone(),
        None => offing_turbine::built_in(&entry.turbine)
            .map_err(|error| blame(error.and_remedy("The id of a [[turbine]] will do too.")))?,
    };
    let given_m = entry.hub_height_m.or(own.and_then(|machine| machine.hub_height_m));
    let hub_height_m = Hub::choose(&turbine, given_m, None, 15.0).map_err(blame)?.height_m;
    Ok(Neighbour {
        places: offing_geodata::read_points(&entry.layout, notices)?,
        turbine,
        hub_height_m,
    })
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

fn machines(entries: &[TurbineEntry], notices: &mut Notices) -> Result<Vec<Machine>> {
    let mut ids = HashSet::new();
    let open = |TurbineEntry { source, hub_height_m, price, origin }: &TurbineEntry| {
        let turbine = match source {
            TurbineSource::Idealised(turbine) => Ok(turbine.clone()),
            TurbineSource::File(curve) => curve.read(notices),
            TurbineSource::BuiltIn { model, id } => {
                offing_turbine::built_in(model).map(|turbine| match id {
                    Some(id) => turbine.with_id(id),
                    None => turbine,
                })
            }
        };
        let turbine = turbine.map_err(|error| origin.blame(error))?;
        claim_id(&mut ids, turbine.id(), "turbine", origin)?;
        Hub::choose(&turbine, *hub_height_m, None, 0.0).map_err(|error| origin.blame(error))?;
        Ok(Machine { turbine, hub_height_m: *hub_height_m, price: *price })
    };
    entries.iter().map(open).collect()
}

fn claim_id(taken: &mut HashSet<String>, id: &str, noun: &str, origin: &Origin) -> Result<()> {
    match taken.insert(id.to_owned()) {
        true => Ok(()),
        false => Err(origin.blame(Error::input(
            format!("the {noun} id \"{id}\" is used twice"),
            format!("Give each {noun} an id of its own."),
        ))),
    }
}
