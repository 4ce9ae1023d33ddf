//! The config file, resolved once into checked values.

mod costs;
mod data;
mod farm;
mod fetch;
mod items;
pub(crate) mod keys;
pub(crate) mod rotor;
mod section;
mod siting;
mod slurm;
mod source;
mod stations;
mod windows_paths;

use std::cell::RefCell;
use std::path::{Path, PathBuf};

use offing_core::Result;
use offing_core::text::nearest;
use offing_geodata::{MOST_ZONES, VectorSource};

pub(crate) use self::costs::Costs;
pub(crate) use self::data::{Atlas, Bathymetry, Correction, Era5, FileSet, WaveSource, Waves};
pub(crate) use self::farm::{Access, Farm, Neighbour};
pub(crate) use self::fetch::{Fetch, Folder};
pub(crate) use self::items::{TurbineEntry, TurbineSource, ZoneEntry, ZoneSource};
pub(crate) use self::section::Origin;
use self::section::Section;
pub(crate) use self::siting::{Exclusion, Map};
use self::source::Source;
pub(crate) use self::stations::{Pumping, StationEntry, StationSource};
use crate::stages::ranking::Basis;
use crate::stages::screening::{LIMITS, Limit};

const MOST_TURBINES: usize = 200;

pub(crate) struct Config {
    pub(crate) path: PathBuf,
    pub(crate) text: String,
    pub(crate) name: String,
    pub(crate) out: PathBuf,
    pub(crate) cache_dir: PathBuf,
    pub(crate) rank_by: Option<Basis>,
    pub(crate) allow: Vec<String>,
    pub(crate) synthetic: bool,
    pub(crate) atlas: Atlas,
    pub(crate) bathymetry: Option<Bathymetry>,
    pub(crate) era5: Option<Era5>,
    pub(crate) waves: Waves,
    pub(crate) fetch: Fetch,
    pub(crate) slurm: offing_slurm::Settings,
    pub(crate) export: Export,
    pub(crate) stations: Vec<StationEntry>,
    pub(crate) hydrogen: Option<offing_economics::Electrolyser>,
    pub(crate) pumping: Option<Pumping>,
    /// Whether it also describes a rotor.
    pub(crate) has_rotor: bool,
    pub(crate) map: Option<Map>,
    pub(crate) exclusions: Vec<Exclusion>,
    pub(crate) farm: Option<Farm>,
    pub(crate) access: Option<Access>,
    pub(crate) costs: Option<Costs>,
    pub(crate) boundary: Option<VectorSource>,
    pub(crate) shore: Option<VectorSource>,
    pub(crate) power_grid: Option<VectorSource>,
    pub(crate) port: Option<VectorSource>,
    /// Each limit that is set, with its value.
    pub(crate) limits: Vec<(&'static Limit, f64)>,
    /// The share of one turbine's gross yield that is lost.
    pub(crate) loss: f64,
    pub(crate) zones: Vec<ZoneEntry>,
    pub(crate) turbines: Vec<TurbineEntry>,
    /// Every value in use, defaults included, for `run.json`.
    pub(crate) resolved: serde_json::Value,
}

/// Which files each zone gets of its own.
pub(crate) struct Export {
    pub(crate) hourly: bool,
    pub(crate) tab: bool,
}

impl Config {
    pub(crate) fn load(path: &Path) -> Result<Config> {
        Config::parse(&Source::read(path)?)
    }

    /// The config that `path` once held.
    pub(crate) fn from_text(path: &Path, text: &str) -> Result<Config> {
        Config::parse(&Source::new(path, text))
    }

    pub(crate) fn correction(&self) -> Correction {
        self.era5.as_ref().map_or(Correction::None, |era5| era5.correction)
    }

    /// Whether there is anything for `offing run` to assess.
    pub(crate) fn is_study(&self) -> bool {
        !self.zones.is_empty() || !self.stations.is_empty() || self.map.is_some()
    }

    /// Whether limits and exclusions are applied pixel by pixel.
    pub(crate) fn has_siting(&self) -> bool {
        self.map.is_some() || !self.exclusions.is_empty()
    }

    pub(crate) fn depth_theme(&self) -> Option<offing_report::Theme> {
        let settings = self.bathymetry.as_ref()?.settings;
        Some(offing_report::Theme::Depth { shallow_m: settings.shallow_m, deep_m: settings.deep_m })
    }

    /// A title, marked if the data are invented.
    pub(crate) fn labelled(&self, title: String) -> String {
        if self.synthetic { format!("{title} (synthetic)") } else { title }
    }

    fn parse(source: &Source) -> Result<Config> {
        let table = source.parse()?;
        let resolved = RefCell::new(serde_json::json!({}));
        let top = Section::top(source, &table, &resolved)?;
        let stem = top.file().file_stem().unwrap_or_default().to_string_lossy().into_owned();
        let vector = |name| top.child(name)?.map(|section| data::vector(&section)).transpose();
        let name = top.or("name", top.text("name")?, stem);
        let out = top.path_or("out", "results")?;
        let atlas = top
            .child("atlas")?
            .map(|section| Atlas::read(&section))
            .transpose()?
            .unwrap_or_default();
        let fetch = Fetch::read(&top, &atlas)?;
        let era5 = match fetch.era5.is_named {
            true => Some(top.child_or_empty("era5")?),
            false => top.child("era5")?,
        };
        let fetched_era5 = top.has("fetch").then_some(&fetch.era5);
        let fetched_waves = fetch.waves_dataset.as_ref().map(|_| &fetch.waves);
        let zones = top.children("zone", MOST_ZONES)?;
        let losses = top.child_or_empty("losses")?;
        let costs = top.child("costs")?.map(|section| Costs::read(&section)).transpose()?;
        let has_farm = ["farm", "neighbour", "uncertainty"].iter().any(|name| top.has(name))
            || zones.iter().any(|zone| zone.has("layout"));
        let lifetime_years = costs.as_ref().map(|costs| costs.costing.finance.lifetime_years);
        let farm = has_farm.then(|| Farm::read(&top, &losses, lifetime_years)).transpose()?;
        let density = farm.as_ref().and_then(|farm| match farm.arrangement.size {
            offing_farm::Size::DensityMwKm2(density) => Some(density),
            _ => None,
        });
        Ok(Config {
            stations: top
                .children("station", 1000)?
                .iter()
                .enumerate()
                .map(StationEntry::read)
                .collect::<Result<_>>()?,
            hydrogen: top
                .child("hydrogen")?
                .map(|section| stations::electrolyser(&section))
                .transpose()?,
            pumping: top.child("pumping")?.map(|section| Pumping::read(&section)).transpose()?,
            has_rotor: top.has("rotor"),
            map: Map::read(&top, density)?,
            exclusions: Exclusion::read_all(&top)?,
            farm,
            access: top.child("access")?.map(|section| Access::read(&section)).transpose()?,
            costs,
            path: source.path().to_owned(),
            text: source.text().to_owned(),
            slurm: slurm::read(&top.child_or_empty("slurm")?)?,
            name,
            out,
            cache_dir: top.child_or_empty("cache")?.path_or("dir", ".offing-cache")?,
            rank_by: top.choice("rank_by", Basis::NAMES)?,
            allow: allowed_warnings(&top)?,
            synthetic: top.flag_or("synthetic", false)?,
            bathymetry: top
                .child("bathymetry")?
                .map(|section| Bathymetry::read(&section))
                .transpose()?,
            era5: era5
                .as_ref()
                .map(|section| Era5::read(section, &atlas, fetched_era5))
                .transpose()?,
            atlas,
            waves: Waves::read(&top.child_or_empty("waves")?, fetched_waves)?,
            fetch,
            export: export(&top.child_or_empty("export")?, era5.is_some())?,
            boundary: vector("boundary")?,
            shore: vector("shore")?,
            power_grid: vector("power_grid")?,
            port: vector("port")?,
            limits: limits(&top.child_or_empty("screening")?)?,
            loss: loss(&losses)?,
            zones: zones.iter().enumerate().map(ZoneEntry::read).collect::<Result<_>>()?,
            turbines: top
                .children("turbine", MOST_TURBINES)?
                .iter()
                .map(TurbineEntry::read)
                .collect::<Result<_>>()?,
            resolved: resolved.take(),
        })
    }
}

fn allowed_warnings(top: &Section) -> Result<Vec<String>> {
    let allowed = top.texts("allow")?;
    let known: Vec<&str> = crate::all_warnings().iter().map(|code| code.name).collect();
    match allowed.iter().find(|code| !known.contains(&code.as_str())) {
        None => Ok(allowed),
        Some(code) => Err(top.error(
            "allow",
            format!("\"{code}\" is not a warning code"),
            match nearest(code, known) {
                Some(near) => format!("Did you mean \"{near}\"?"),
                None => "A warning shows its code in square brackets.".to_owned(),
            },
        )),
    }
}

fn export(section: &Section, has_era5: bool) -> Result<Export> {
    let flag = |key| match section.flag_or(key, false)? {
        true if !has_era5 => Err(section.error(
            key,
            "there is no wind series to export",
            "Add [era5], or leave this out.",
        )),
        flag => Ok(flag),
    };
    Ok(Export { hourly: flag("hourly")?, tab: flag("tab")? })
}

fn limits(section: &Section) -> Result<Vec<(&'static Limit, f64)>> {
    let mut limits = Vec::new();
    for limit in LIMITS {
        limits.extend(section.number(limit.key, 0.0..=limit.highest)?.map(|value| (limit, value)));
    }
    let value = |key| limits.iter().find(|(limit, _)| limit.key == key).map(|pair| pair.1);
    match (value("min_shore_km"), value("max_shore_km")) {
        (Some(least), Some(most)) if least > most => Err(section.error(
            "min_shore_km",
            format!("min_shore_km ({least}) is above max_shore_km ({most}), so no zone can pass"),
            "Exchange them.",
        )),
        _ => Ok(limits),
    }
}

/// A share over a half is nearly always an efficiency, given in place of its loss.
fn small_share(section: &Section, key: &str) -> Result<Option<f64>> {
    section.number(key, 0.0..=0.5).map_err(|error| {
        error.and_remedy(
            "Give the share that is lost or in doubt: 0.05 for an availability of 95 %.",
        )
    })
}

fn loss(section: &Section) -> Result<f64> {
    let names: Vec<&str> = keys::of("losses").into_iter().filter(|key| *key != "total").collect();
    section.exclude("total", &names, "Give the total or its parts.")?;
    if !names.iter().any(|name| section.has(name)) {
        return section.number_or("total", 0.0..=0.99, 0.15);
    }
    let parts = names.iter().map(|name| Ok(section.or(name, small_share(section, name)?, 0.0)));
    Ok(offing_turbine::combined_loss(parts.collect::<Result<Vec<f64>>>()?))
}

#[cfg(test)]
mod tests;
