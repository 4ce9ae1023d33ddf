//! Reads one section's keys, with errors that point at where they were typed.

use std::cell::RefCell;
use std::path::Path;

use offing_core::{Error, Result};
use serde::Serialize;
use serde_json::{Value as Json, json};

use super::declare::{Key, KeySpec, SectionSpec, Typed};
use super::keys::{top, unknown_key};
use super::source::Source;
use super::tree::{Node, Origin, Place, Value};
use super::values::{checked, is_given, to_json};

/// A table whose keys are all known. It notes each value that it hands out, defaults included.
pub(super) struct Section<'a> {
    source: &'a Source,
    spec: &'static SectionSpec,
    /// `None` for a section that is absent.
    table: Option<&'a Node>,
    resolved: &'a RefCell<Json>,
    /// Where this section is in `resolved`, as a JSON pointer.
    pointer: String,
}

impl<'a> Section<'a> {
    pub(super) fn top(
        source: &'a Source,
        table: &'a Node,
        resolved: &'a RefCell<Json>,
    ) -> Result<Self> {
        let pointer = String::new();
        Section { source, spec: &top::SECTION, table: Some(table), resolved, pointer }.known()
    }

    /// Reads a section, if it is there.
    pub(super) fn if_given<T>(
        &self,
        spec: &'static SectionSpec,
        read: impl FnOnce(&Section) -> Result<T>,
    ) -> Result<Option<T>> {
        self.has(spec.name).then(|| read(&self.child(spec)?)).transpose()
    }

    /// A section whose defaults hold even when it is absent.
    pub(super) fn child(&self, spec: &'static SectionSpec) -> Result<Section<'a>> {
        let pointer = format!("{}/{}", self.pointer, spec.name);
        if self.resolved.borrow().pointer(&pointer).is_none() {
            self.note(spec.name, json!({}));
        }
        self.nested(spec, self.node(spec.name), pointer)
    }

    /// Reads each `[[name]]`, with its index. A lone `[name]` is taken as one of them.
    pub(super) fn each<T>(
        &self,
        spec: &'static SectionSpec,
        mut read: impl FnMut(usize, &Section) -> Result<T>,
    ) -> Result<Vec<T>> {
        let (name, most) = (spec.name, spec.most_items.unwrap_or(1));
        let items = self.node(name).map_or(&[][..], Node::items);
        if items.len() > most {
            let (count, heading) = (items.len(), spec.heading());
            let cause = format!("there are {count} of {heading}, over the limit of {most}");
            return Err(self.error(name, cause, "Split the study."));
        }
        self.note(name, vec![json!({}); items.len()]);
        let read = |(index, item)| {
            let pointer = format!("{}/{name}/{index}", self.pointer);
            read(index, &self.nested(spec, Some(item), pointer)?)
        };
        items.iter().enumerate().map(read).collect()
    }

    pub(super) fn has(&self, name: &str) -> bool {
        self.node(name).is_some()
    }

    /// The value given, or else the key's default.
    pub(super) fn get<T: Typed>(&self, key: Key<T>) -> Result<T> {
        self.get_as(&key)
    }

    /// The same for a key that is picked at run time.
    pub(super) fn get_as<T: Typed>(&self, key: &KeySpec) -> Result<T> {
        let value = checked(key, self.node(key.name), self.source)
            .map_err(|error| self.origin(key.name).blame(error))?;
        to_json(key, &value).into_iter().for_each(|json| self.note(key.name, json));
        T::of(value).ok_or_else(|| self.lacks(key))
    }

    /// For a key that is needed here, though not everywhere.
    pub(super) fn need<T: Typed>(&self, key: Key<Option<T>>) -> Result<T> {
        self.get_as(&key)
    }

    /// The value given, or else one that depends on other keys.
    pub(super) fn or<T: Typed + Serialize>(&self, key: Key<Option<T>>, default: T) -> Result<T> {
        let name = key.name;
        let value = self.get(key)?.unwrap_or(default);
        self.note(name, &value);
        Ok(value)
    }

    /// The value given, or else the default converted into other money.
    pub(super) fn converted<T: Typed + Serialize>(&self, key: &KeySpec, default: T) -> Result<T> {
        if self.node(key.name).is_some_and(|node| is_given(key, node)) {
            return self.get_as(key);
        }
        self.note(key.name, &default);
        Ok(default)
    }

    /// Refuses any of `others` beside `name`.
    pub(super) fn exclude(&self, name: &str, others: &[&str], remedy: &str) -> Result<()> {
        let Some(other) = others.iter().find(|other| self.has(name) && self.has(other)) else {
            return Ok(());
        };
        let cause = format!("{name} and {other} cannot both be given");
        let is_of_scenario = |key: &&str| matches!(self.origin(key).place, Place::Scenario(_));
        if let Some(set) = [name, other].into_iter().find(is_of_scenario) {
            let of_study = if set == name { other } else { name };
            let which = if self.spec.most_items.is_some() { ".WHICH" } else { "" };
            return Err(self.error(set, cause, remedy).and_remedy(&format!(
                "To drop the study's, add unset = [\"{}{which}.{of_study}\"] to the scenario.",
                self.spec.name
            )));
        }
        let is_set = |key: &&str| matches!(self.origin(key).place, Place::Set(_));
        Err(match [name, other].into_iter().find(is_set) {
            // An item has keys that it cannot do without, so it is not dropped whole.
            Some(set) if self.spec.most_items.is_some() => self.error(set, cause, remedy),
            Some(set) => self.error(set, cause, remedy).and_remedy(&format!(
                "To drop the file's keys, set the whole section, as in --set '{}={{ {set} = ... }}'.",
                self.spec.name
            )),
            None => self.error(other, cause, remedy),
        })
    }

    pub(super) fn lacks(&self, KeySpec { name, example, .. }: &KeySpec) -> Error {
        let cause = format!("{} has no {name}", self.spec.heading());
        self.error(name, cause, format!("Add it, such as {name} = {example}."))
    }

    /// An error at a key's place, or at the section's when the key is absent.
    pub(super) fn error(
        &self,
        name: &str,
        cause: impl Into<String>,
        remedy: impl Into<String>,
    ) -> Error {
        self.origin(name).blame(Error::input(cause, remedy))
    }

    pub(super) fn origin(&self, name: &str) -> Origin {
        let place = self.node(name).or(self.table).map_or(Place::Line(1), |own| own.place.clone());
        Origin { file: self.file().to_owned(), place }
    }

    pub(super) fn file(&self) -> &Path {
        self.source.path()
    }

    /// Records the value that is applied.
    pub(super) fn note(&self, name: &str, value: impl Serialize) {
        if let Some(Json::Object(section)) = self.resolved.borrow_mut().pointer_mut(&self.pointer) {
            section.insert(name.to_owned(), json!(value));
        }
    }

    /// Takes a value off the record, since another key has made it void.
    pub(super) fn forget(&self, name: &str) {
        if let Some(Json::Object(section)) = self.resolved.borrow_mut().pointer_mut(&self.pointer) {
            section.shift_remove(name);
        }
    }

    pub(super) fn node(&self, name: &str) -> Option<&'a Node> {
        self.table?.get(name)
    }

    fn nested(
        &self,
        spec: &'static SectionSpec,
        table: Option<&'a Node>,
        pointer: String,
    ) -> Result<Section<'a>> {
        if table.is_some_and(|table| !matches!(table.value, Value::Table(_))) {
            let (name, heading) = (spec.name, spec.heading());
            let remedy = format!("Write {heading} on a line of its own, with its keys below it.");
            let cause = format!("{name} is not written as the section {heading}");
            return Err(self.error(name, cause, remedy));
        }
        Section { spec, table, pointer, ..*self }.known()
    }

    fn known(self) -> Result<Self> {
        let known = self.spec.names();
        let mut typed = self.table.into_iter().flat_map(Node::entries);
        match typed.find(|entry| !known.contains(&entry.0.as_str())) {
            Some((name, node)) => {
                Err(self.origin(name).blame(unknown_key(name, self.spec, &node.place)))
            }
            None => Ok(self),
        }
    }
}
