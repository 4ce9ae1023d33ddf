//! The keys in which two resolved configs differ, whether of a scenario or of another run.

use std::collections::{HashMap, HashSet};

use serde_json::{Map, Value as Json, json};

use super::declare::{KeySpec, Kind, Literal, SectionSpec};
use super::keys::top;
use super::overrides::NAMING_KEYS;

/// A config as `run.json` has it.
#[derive(Clone, Copy)]
pub(crate) struct Recorded<'a> {
    /// Every value in use.
    pub(crate) resolved: &'a Json,
    /// Those that were typed. Release 0.1 did not record them.
    pub(crate) given: Option<&'a Json>,
}

/// Of a key; or of a section or an item that only one side has, which its keys then follow.
pub(crate) struct Difference {
    /// As `--set` names it, split at the dots.
    pub(crate) path: Vec<String>,
    /// Null on a side that lacks it.
    pub(crate) values: [Json; 2],
    /// Whether it was typed on either side. Else it is a default, or follows from another key.
    pub(crate) is_given: bool,
    pub(crate) is_path: bool,
}

impl Difference {
    pub(crate) fn between(sides: [Recorded; 2]) -> Vec<Difference> {
        let mut found = Vec::new();
        compare_tables(&[], &top::SECTION, sides, &mut found);
        found
    }

    /// The section and the key. For a key of the top level or a whole section, they are the same.
    pub(crate) fn ends(&self) -> [&str; 2] {
        [self.path.first(), self.path.last()].map(|own| own.map_or("", String::as_str))
    }

    pub(crate) fn is_of_a_table(&self) -> bool {
        self.values.iter().any(Json::is_object)
    }
}

impl<'a> Recorded<'a> {
    fn key(self, name: &str) -> Recorded<'a> {
        Recorded { resolved: &self.resolved[name], given: self.given.map(|own| &own[name]) }
    }

    /// A lone `[zone]` is typed as a table, and resolved as a list of one.
    fn item(self, index: Option<usize>) -> Recorded<'a> {
        let of = |all: &'a Json| match index {
            Some(0) if all.is_object() => all,
            Some(index) => &all[index],
            None => &Json::Null,
        };
        Recorded { resolved: of(self.resolved), given: self.given.map(of) }
    }

    /// By their ids, or by their places unless each has one of its own.
    fn item_names(self) -> Vec<String> {
        let items = self.resolved.as_array().map_or(&[][..], Vec::as_slice);
        let name_of = |(place, item): (usize, &Json)| {
            let name = NAMING_KEYS.iter().find_map(|key| item[key].as_str());
            name.map_or(place.to_string(), str::to_owned)
        };
        let names: Vec<String> = (1..).zip(items).map(name_of).collect();
        match HashSet::<&String>::from_iter(&names).len() == names.len() {
            true => names,
            false => (1..=names.len()).map(|place| place.to_string()).collect(),
        }
    }

    /// Without the record, what is not the default is taken as typed.
    fn is_given(self, default: Option<Literal>) -> bool {
        let is_default = || match default {
            Some(Literal::Number(number)) => self.resolved.as_f64() == Some(number),
            Some(Literal::Numbers(numbers)) => *self.resolved == json!(numbers),
            Some(Literal::Flag(flag)) => *self.resolved == flag,
            Some(Literal::Text(text)) => *self.resolved == text,
            None => self.resolved.as_object().is_some_and(Map::is_empty),
        };
        !is_void(self.resolved) && self.given.map_or_else(|| !is_default(), |own| !own.is_null())
    }
}

fn compare_tables(
    path: &[String],
    spec: &SectionSpec,
    sides: [Recorded; 2],
    found: &mut Vec<Difference>,
) {
    let [before, after] = sides.map(|side| side.resolved);
    if before == after {
        return;
    }
    if before.is_object() != after.is_object() {
        let values =
            [before, after].map(|own| if own.is_object() { json!({}) } else { Json::Null });
        let is_given = sides.iter().any(|side| side.is_given(None));
        found.push(Difference { path: path.to_vec(), values, is_given, is_path: false });
    }
    let keys: Vec<KeySpec> = spec.all_keys();
    let names = [after, before].into_iter().filter_map(Json::as_object).flat_map(Map::keys);
    let mut seen = HashSet::new();
    for name in names.filter(|name| before[name] != after[name] && seen.insert(*name)) {
        let (path, sides) =
            ([path, std::slice::from_ref(name)].concat(), sides.map(|own| own.key(name)));
        match spec.sections.iter().find(|inner| inner.name == name) {
            Some(inner) if inner.most_items.is_some() => compare_items(&path, inner, sides, found),
            Some(inner) => compare_tables(&path, inner, sides, found),
            None => {
                let key = keys.iter().find(|key| key.name == name);
                let values = sides.map(|own| {
                    if is_void(own.resolved) { Json::Null } else { own.resolved.clone() }
                });
                let is_given =
                    sides.iter().any(|side| side.is_given(key.and_then(|key| key.default)));
                let is_path = key.is_some_and(|key| matches!(key.kind, Kind::Path));
                found.extend((values[0] != values[1]).then_some(Difference {
                    path,
                    values,
                    is_given,
                    is_path,
                }));
            }
        }
    }
}

fn compare_items(
    path: &[String],
    spec: &SectionSpec,
    sides: [Recorded; 2],
    found: &mut Vec<Difference>,
) {
    let names = sides.map(Recorded::item_names);
    let places =
        names.each_ref().map(|own| HashMap::<&String, usize>::from_iter(own.iter().zip(0..)));
    let is_reordered = names[0].iter().zip(&names[1]).any(|(a, b)| a != b)
        && names[0].len() == names[1].len()
        && names[0].iter().all(|name| places[1].contains_key(name));
    if is_reordered {
        let values = names.each_ref().map(|own| json!(own));
        found.push(Difference { path: path.to_vec(), values, is_given: true, is_path: false });
    }
    let gone = names[0].iter().filter(|name| !places[1].contains_key(name));
    for name in names[1].iter().chain(gone) {
        let items = [0, 1].map(|side| sides[side].item(places[side].get(name).copied()));
        compare_tables(&[path, std::slice::from_ref(name)].concat(), spec, items, found);
    }
}

/// An empty list is as none.
fn is_void(value: &Json) -> bool {
    value.is_null() || value.as_array().is_some_and(Vec::is_empty)
}
