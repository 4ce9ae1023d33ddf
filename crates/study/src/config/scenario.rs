//! `[[scenario]]`, as it is written.

use offing_core::{Error, Result};

use super::keys::{self, scenario};
use super::overrides;
use super::section::Section;
use super::tree::{Node, Origin, Place, Value};

/// What the results call the study itself.
pub(crate) const BASE: &str = "base";

/// Sections and keys that a scenario cannot set, each group with why.
const FIXED: [(&[&str], &str); 3] = [
    (&["zone", "station"], "that is one of the inputs"),
    (&["map", "discover"], "a scenario ranks the study's own zones, and makes no map"),
    (
        &["name", "out", "allow", "synthetic", "fetch", "cache", "slurm", "rotor", "scenario"],
        "that key is of the whole run",
    ),
];

pub(crate) struct ScenarioEntry {
    pub(crate) name: String,
    /// Each key, split at its dots, with its value.
    set: Vec<(Vec<String>, Node)>,
    unset: Vec<String>,
    origin: Origin,
}

impl ScenarioEntry {
    pub(super) fn read_all(top: &Section) -> Result<Vec<ScenarioEntry>> {
        let mut taken = std::collections::HashSet::from([BASE.to_owned()]);
        top.each(&scenario::SECTION, |_, section| match ScenarioEntry::read(section)? {
            entry if taken.insert(entry.name.trim().to_lowercase()) => Ok(entry),
            entry => Err(section.error(
                scenario::NAME.name,
                format!("the name \"{}\" is taken", entry.name),
                format!(
                    "Give each [[scenario]] a name of its own. The study itself is \"{BASE}\"."
                ),
            )),
        })
    }

    fn read(section: &Section) -> Result<ScenarioEntry> {
        let mut entry = ScenarioEntry {
            name: section.get(scenario::NAME)?,
            set: Vec::new(),
            unset: section.get(scenario::UNSET)?,
            origin: section.origin(scenario::NAME.name),
        };
        section.get(scenario::SET).map_err(|error| entry.blame(error))?;
        section.node(scenario::SET.name).into_iter().for_each(|table| entry.add(&[], table));
        match entry.set.is_empty() && entry.unset.is_empty() {
            true => Err(entry.blame(section.lacks(&scenario::SET))),
            false => Ok(entry),
        }
    }

    /// TOML makes tables of dotted keys. So a table adds to its section, and never replaces it.
    fn add(&mut self, within: &[String], table: &Node) {
        for (name, node) in table.entries() {
            let path = [within, &overrides::parts(name)].concat();
            match node.entries() {
                [] => self.set.push((path, node.clone().of_a_scenario())),
                _ => self.add(&path, node),
            }
        }
    }

    /// Changes a study's values into this scenario's.
    pub(super) fn apply(&self, config: &mut Node) -> Result<()> {
        for key in &self.unset {
            let path = overrides::parts(key);
            refuse_fixed(&path)?;
            overrides::remove(config, &keys::top::SECTION, &path, &self.place())?;
        }
        for (path, value) in &self.set {
            let at_value = Origin { place: value.place.clone(), ..self.origin.clone() };
            // An empty table switches its section on, and takes nothing from one that is there.
            let is_there = matches!((&value.value, &path[..]), (Value::Table(_), [name]) if config.get(name).is_some());
            refuse_fixed(path).map_err(|error| at_value.blame(error))?;
            if !is_there {
                overrides::put(config, &keys::top::SECTION, path, value.clone())
                    .map_err(|error| at_value.blame(error))?;
            }
        }
        Ok(())
    }

    /// Whether it gives a key of a section, even at the study's own value.
    pub(super) fn sets(&self, section: &str, key: &str) -> bool {
        self.set.iter().any(|(path, _)| *path == [section, key])
    }

    /// Names the scenario in an error, and points at it unless that has a place of its own.
    pub(crate) fn blame(&self, error: Error) -> Error {
        self.origin.blame(error).within(&format!("the scenario \"{}\" cannot be run", self.name))
    }

    fn place(&self) -> Place {
        self.origin.place.clone().of_a_scenario()
    }
}

fn refuse_fixed(path: &[String]) -> Result<()> {
    let [first, last] = [path.first(), path.last()].map(|own| own.map_or("", String::as_str));
    let fixed = FIXED.iter().find(|(names, _)| names.contains(&first));
    match fixed.filter(|_| last != keys::zone::CANDIDATES.name) {
        Some((_, why)) => Err(elsewhere(format!("it changes {}, and {why}", path.join(".")))),
        None => Ok(()),
    }
}

/// The error for a change that only another run can make.
pub(super) fn elsewhere(cause: String) -> Error {
    Error::input(
        cause,
        "Run that study with --set and another --out, and compare with `offing diff`.",
    )
}
