//! A whole study's config.

use std::cell::RefCell;
use std::path::{Path, PathBuf};

use offing_core::Result;
use offing_core::text::nearest;
use offing_geodata::VectorSource;

use super::assumptions::Assumptions;
use super::cables::Cables;
use super::choices::Correction;
use super::costs::Costs;
use super::criteria::Criteria;
use super::data::{Atlas, Bathymetry, Era5, Waves, vector};
use super::farm::{Access, Farm};
use super::fetch::Fetch;
use super::items::{TurbineEntry, ZoneEntry};
use super::keys::{self, export, top};
use super::scenario::ScenarioEntry;
use super::section::Section;
use super::siting::{Exclusion, ImaginedFarm, Map};
use super::slurm;
use super::source::Source;
use super::stations::StationEntry;
use super::tree::{Node, Value};
use super::viewpoints::ViewpointEntry;
use crate::warnings::all_warnings;

pub(crate) struct Config {
    pub(crate) path: PathBuf,
    pub(crate) text: String,
    /// The arguments of `--set`.
    pub(crate) overrides: Vec<String>,
    pub(crate) name: String,
    pub(crate) out: PathBuf,
    pub(crate) cache_dir: PathBuf,
    pub(crate) allow: Vec<String>,
    pub(crate) synthetic: bool,
    pub(crate) atlas: Atlas,
    pub(crate) bathymetry: Option<Bathymetry>,
    pub(crate) era5: Option<Era5>,
    pub(crate) waves: Waves,
    pub(crate) boundary: Option<VectorSource>,
    pub(crate) shore: Option<VectorSource>,
    pub(crate) power_grid: Option<VectorSource>,
    pub(crate) port: Option<VectorSource>,
    pub(crate) zones: Vec<ZoneEntry>,
    pub(crate) turbines: Vec<TurbineEntry>,
    pub(crate) stations: Vec<StationEntry>,
    pub(crate) map: Option<Map>,
    pub(crate) exclusions: Vec<Exclusion>,
    pub(crate) viewpoints: Vec<ViewpointEntry>,
    pub(crate) farm: Option<Farm>,
    pub(crate) cables: Option<Cables>,
    pub(crate) access: Option<Access>,
    /// All that `appraise` takes of the config.
    pub(crate) assumptions: Assumptions,
    /// All that `decide` takes of it.
    pub(crate) criteria: Criteria,
    pub(crate) scenarios: Vec<ScenarioEntry>,
    pub(crate) export: Export,
    pub(crate) fetch: Fetch,
    pub(crate) slurm: offing_slurm::Settings,
    /// The file with the overrides, for telling what was given.
    pub(super) typed: Node,
    /// Whether it also describes a rotor.
    pub(crate) has_rotor: bool,
    /// Every value in use, defaults included, for `run.json`.
    pub(crate) resolved: serde_json::Value,
}

/// Which files each zone gets of its own.
pub(crate) struct Export {
    pub(crate) hourly: bool,
    pub(crate) tab: bool,
    pub(crate) windio: bool,
    pub(crate) crs: Option<String>,
}

impl Config {
    pub(crate) fn load(path: &Path, overrides: &[String]) -> Result<Config> {
        Config::parse(&Source::read(path)?, overrides)
    }

    /// The config that `path` once held.
    pub(crate) fn from_text(path: &Path, text: &str, overrides: &[String]) -> Result<Config> {
        Config::parse(&Source::new(path, text), overrides)
    }

    pub(crate) fn correction(&self) -> Correction {
        self.era5.as_ref().map_or(Correction::None, |era5| era5.correction)
    }

    /// Whether there is anything for `offing run` to assess.
    pub(crate) fn is_study(&self) -> bool {
        !self.zones.is_empty() || !self.stations.is_empty() || self.map.is_some()
    }

    /// Given ones, or ones to be found.
    pub(crate) fn has_zones(&self) -> bool {
        !self.zones.is_empty() || self.map.as_ref().is_some_and(|map| map.discover.is_some())
    }

    /// Whether limits and exclusions are applied pixel by pixel.
    pub(crate) fn has_siting(&self) -> bool {
        self.map.is_some() || !self.exclusions.is_empty()
    }

    /// A title, marked if the data are invented.
    pub(crate) fn labelled(&self, title: String) -> String {
        if self.synthetic { format!("{title} (synthetic)") } else { title }
    }

    fn parse(source: &Source, overrides: &[String]) -> Result<Config> {
        Config::of(source, source.parse(overrides)?, overrides)
    }

    /// The study as a scenario has it.
    pub(super) fn under(&self, scenario: &ScenarioEntry) -> Result<Config> {
        let is_kept = |entry: &&(String, Node)| entry.0 != keys::scenario::SECTION.name;
        let value = Value::Table(self.typed.entries().iter().filter(is_kept).cloned().collect());
        let mut table = Node { value, place: self.typed.place.clone(), typed: String::new() };
        scenario.apply(&mut table)?;
        Config::of(&Source::new(&self.path, ""), table, &[])
    }

    /// The values that were typed, for `run.json`.
    pub(crate) fn given(&self) -> serde_json::Value {
        self.typed.to_json()
    }

    fn of(source: &Source, table: Node, overrides: &[String]) -> Result<Config> {
        let resolved = RefCell::new(serde_json::json!({}));
        let top = Section::top(source, &table, &resolved)?;
        let (name, out) = (top.or(top::NAME, source.stem())?, top.get(top::OUT)?);
        let atlas = top.if_given(&keys::atlas::SECTION, Atlas::read)?.unwrap_or_default();
        let bathymetry = top.if_given(&keys::bathymetry::SECTION, Bathymetry::read)?;
        let fetch = Fetch::read(&top, &atlas)?;
        let fetched_era5 = top.has(keys::fetch::SECTION.name).then_some(&fetch.era5);
        let era5 = (top.has(keys::era5::SECTION.name) || fetch.era5.is_named)
            .then(|| Era5::read(&top.child(&keys::era5::SECTION)?, &atlas, fetched_era5))
            .transpose()?;
        let fetched_waves = fetch.waves_dataset.as_ref().map(|_| &fetch.waves);
        let waves = Waves::read(&top.child(&keys::waves::SECTION)?, fetched_waves)?;
        let zones = top.each(&keys::zone::SECTION, ZoneEntry::read)?;
        let turbines = top.each(&keys::turbine::SECTION, |_, own| TurbineEntry::read(own))?;
        let costs = (top.has(keys::costs::SECTION.name) || top.has(keys::finance::SECTION.name))
            .then(|| Costs::read(&top.child(&keys::costs::SECTION)?))
            .transpose()?;
        let has_substations = zones.iter().any(|zone| zone.substations.is_some());
        let by_part = costs.as_ref().filter(|own| own.is_of_components());
        let price_factor = by_part.and_then(|own| own.price_factor).unwrap_or(1.0);
        let cables = Cables::read(&top, has_substations || by_part.is_some(), price_factor)?;
        let farm = Farm::read(&top, cables.is_some() || zones.iter().any(ZoneEntry::implies_farm))?;
        let map = Map::read(&top, farm.as_ref())?;
        let has_sea = !zones.is_empty() || map.is_some();
        let imagined = farm
            .as_ref()
            .zip(cables.clone())
            .map(|(farm, cables)| ImaginedFarm::of(farm, map.as_ref(), cables));
        let assumptions = Assumptions {
            imagined,
            ..Assumptions::read(&top, costs, &turbines, farm.is_some(), !has_sea)?
        };
        Ok(Config {
            path: source.path().to_owned(),
            text: source.text().to_owned(),
            overrides: overrides.to_vec(),
            name,
            out,
            allow: allowed_warnings(&top)?,
            synthetic: top.get(top::SYNTHETIC)?,
            boundary: top.if_given(&keys::BOUNDARY, vector)?,
            shore: top.if_given(&keys::SHORE, vector)?,
            power_grid: top.if_given(&keys::POWER_GRID, vector)?,
            port: top.if_given(&keys::PORT, vector)?,
            criteria: Criteria::read(&top, &assumptions)?,
            access: top.if_given(&keys::access::SECTION, Access::read)?,
            map,
            exclusions: Exclusion::read_all(&top)?,
            viewpoints: ViewpointEntry::read_all(&top)?,
            stations: top.each(&keys::station::SECTION, StationEntry::read)?,
            export: Export::read(&top.child(&export::SECTION)?, era5.is_some())?,
            cache_dir: top.child(&keys::cache::SECTION)?.get(keys::cache::DIR)?,
            slurm: slurm::read(&top.child(&keys::slurm::SECTION)?)?,
            scenarios: ScenarioEntry::read_all(&top)?,
            has_rotor: top.has(keys::rotor::SECTION.name),
            atlas,
            bathymetry,
            era5,
            waves,
            zones,
            turbines,
            farm,
            cables,
            assumptions,
            fetch,
            resolved: resolved.take(),
            typed: table,
        })
    }
}

impl Export {
    fn read(section: &Section, has_era5: bool) -> Result<Export> {
        let flag = |key| match section.get_as(&key)? {
            true if !has_era5 => Err(section.error(
                key.name,
                "there is no wind series to export",
                "Add [era5], or leave this out.",
            )),
            flag => Ok(flag),
        };
        Ok(Export {
            hourly: flag(export::HOURLY.spec)?,
            tab: flag(export::TAB.spec)?,
            windio: flag(export::WINDIO.spec)?,
            crs: section.get(export::CRS)?,
        })
    }
}

fn allowed_warnings(top: &Section) -> Result<Vec<String>> {
    let allowed = top.get(top::ALLOW)?;
    let known: Vec<&str> = all_warnings().iter().map(|code| code.name).collect();
    match allowed.iter().find(|code| !known.contains(&code.as_str())) {
        None => Ok(allowed),
        Some(code) => Err(top.error(
            top::ALLOW.name,
            format!("\"{code}\" is not a warning code"),
            match nearest(code, known) {
                Some(near) => format!("Did you mean \"{near}\"?"),
                None => "A warning shows its code in square brackets.".to_owned(),
            },
        )),
    }
}
