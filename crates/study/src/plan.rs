//! Opens every input that a config names, reading headers and small files but no gridded values.

use std::collections::HashSet;

use offing_core::{Error, Notices, Result};
use offing_geodata::{MOST_ZONES, Shape};
use offing_turbine::{Hub, Turbine};

use crate::config::{
    Config, Origin, TurbineEntry, TurbineSource, WaveSource, ZoneEntry, ZoneSource,
};
use crate::inputs::Files;
use crate::store::{Dataset, Reader};

pub(crate) struct Plan {
    pub(crate) zones: Vec<Zone>,
    pub(crate) machines: Vec<Machine>,
    pub(crate) era5: Option<offing_era5::Archive>,
    pub(crate) waves: Option<(offing_waves::Archive, Dataset)>,
}

pub(crate) struct Zone {
    pub(crate) id: String,
    pub(crate) shape: Shape,
    /// The id as a file name.
    pub(crate) file_stem: String,
}

/// A turbine, with the hub that the user chose for it.
pub(crate) struct Machine {
    pub(crate) turbine: Turbine,
    pub(crate) hub_height_m: Option<f64>,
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
        Ok(Plan { zones, machines, era5, waves })
    }
}

pub(crate) fn zones(config: &Config, notices: &mut Notices) -> Result<Vec<Zone>> {
    let mut zones = Vec::new();
    let mut ids = HashSet::new();
    for ZoneEntry { source, origin } in &config.zones {
        for (id, shape) in shapes(source, notices).map_err(|error| origin.blame(error))? {
            claim_id(&mut ids, &id, "zone", origin)?;
            zones.push((id, shape));
        }
        if zones.len() > MOST_ZONES {
            let cause = format!("the study has more zones than the limit of {MOST_ZONES}");
            return Err(
                origin.blame(Error::input(cause, "Split it, or select features with `where`."))
            );
        }
    }
    if zones.is_empty() {
        let remedy = "Add a [[zone]] with lon and lat, or with the path of a vector file.";
        return Err(Error::input("the study has no zone", remedy).in_file(&config.path));
    }
    let stems = offing_report::file_stems(zones.iter().map(|zone| zone.0.as_str()));
    Ok(zones
        .into_iter()
        .zip(stems)
        .map(|((id, shape), file_stem)| Zone { id, shape, file_stem })
        .collect())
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
    let open = |TurbineEntry { source, hub_height_m, origin }: &TurbineEntry| {
        let turbine = match source {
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
        Ok(Machine { turbine, hub_height_m: *hub_height_m })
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
