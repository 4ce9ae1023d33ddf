//! Reads typed values from one TOML table, with errors that point at the line.

use std::cell::RefCell;
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use offing_core::text::{list, nearest};
use offing_core::{Error, Result};
use serde::Serialize;
use serde_json::{Value as Json, json};
use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::keys;
use super::source::Source;

/// A table whose keys are all known. It notes each value that it hands out, defaults included.
pub(super) struct Section<'a> {
    source: &'a Source,
    name: &'static str,
    table: Option<&'a DeTable<'a>>,
    start: usize,
    resolved: &'a RefCell<Json>,
    /// Where this section is in `resolved`, as a JSON pointer.
    pointer: String,
}

/// Where in the config something was written, for an error that is found later.
#[derive(Clone, Debug)]
pub(crate) struct Origin {
    file: PathBuf,
    line: usize,
}

impl Origin {
    /// Points an error here, unless it already names a file.
    pub(crate) fn blame(&self, error: Error) -> Error {
        if error.has_file() {
            error
        } else {
            error.at(format!("line {}", self.line)).in_file(&self.file)
        }
    }
}

impl<'a> Section<'a> {
    pub(super) fn top(
        source: &'a Source,
        table: &'a DeTable<'a>,
        resolved: &'a RefCell<Json>,
    ) -> Result<Self> {
        Section { source, name: "", table: Some(table), start: 0, resolved, pointer: String::new() }
            .checked()
    }

    /// A section that may be absent.
    pub(super) fn child(&self, name: &'static str) -> Result<Option<Section<'a>>> {
        self.has(name).then(|| self.child_or_empty(name)).transpose()
    }

    /// A section whose defaults hold even when it is absent.
    pub(super) fn child_or_empty(&self, name: &'static str) -> Result<Section<'a>> {
        self.note(name, json!({}));
        self.nested(name, self.get(name), format!("{}/{name}", self.pointer))
    }

    /// Each `[[name]]`. A lone `[name]` is taken as one of them.
    pub(super) fn children(&self, name: &'static str, most: usize) -> Result<Vec<Section<'a>>> {
        let items = self.items(name);
        if items.len() > most {
            let cause = format!(
                "there are {} of {}, over the limit of {most}",
                items.len(),
                keys::heading(name)
            );
            return Err(self.error(name, cause, "Split the study."));
        }
        self.note(name, vec![json!({}); items.len()]);
        let nested = |(index, item)| {
            self.nested(name, Some(item), format!("{}/{name}/{index}", self.pointer))
        };
        items.into_iter().enumerate().map(nested).collect()
    }

    pub(super) fn has(&self, key: &str) -> bool {
        self.get(key).is_some()
    }

    pub(super) fn number(&self, key: &str, range: RangeInclusive<f64>) -> Result<Option<f64>> {
        let numbers = self.get(key).map(|value| self.number_in(key, value, &range));
        Ok(self.noted(key, numbers.transpose()?))
    }

    pub(super) fn numbers(&self, key: &str, range: RangeInclusive<f64>) -> Result<Vec<f64>> {
        let numbers = self.items(key).into_iter().map(|item| self.number_in(key, item, &range));
        numbers.collect::<Result<Vec<f64>>>().inspect(|numbers| self.note(key, numbers))
    }

    pub(super) fn number_or(
        &self,
        key: &str,
        range: RangeInclusive<f64>,
        default: f64,
    ) -> Result<f64> {
        Ok(self.or(key, self.number(key, range)?, default))
    }

    pub(super) fn integer(&self, key: &str, range: RangeInclusive<i32>) -> Result<Option<i32>> {
        match self.number(key, f64::from(*range.start())..=f64::from(*range.end()))? {
            Some(number) if number.fract() != 0.0 => {
                Err(self.error(key, format!("{key} is {number}, not a whole number"), "Round it."))
            }
            number => Ok(self.noted(key, number.map(|number| number as i32))),
        }
    }

    pub(super) fn flag_or(&self, key: &str, default: bool) -> Result<bool> {
        let flag = self.get(key).map(|value| {
            value
                .get_ref()
                .as_bool()
                .ok_or_else(|| self.wrong_type(key, value, "true or false, without quotes"))
        });
        Ok(self.or(key, flag.transpose()?, default))
    }

    /// Text that is not blank. A whole number is taken as its digits, as in `id = 7`.
    pub(super) fn text(&self, key: &str) -> Result<Option<String>> {
        let text = self.get(key).map(|value| self.text_of(key, value));
        Ok(self.noted(key, text.transpose()?))
    }

    /// A list of texts, or one alone.
    pub(super) fn texts(&self, key: &str) -> Result<Vec<String>> {
        let texts: Vec<String> = self
            .items(key)
            .into_iter()
            .map(|item| self.text_of(key, item))
            .collect::<Result<_>>()?;
        self.note(key, &texts);
        Ok(texts)
    }

    /// One of some named options.
    pub(super) fn choice<T: Copy>(&self, key: &str, options: &[(&str, T)]) -> Result<Option<T>> {
        let Some(typed) = self.text(key)? else { return Ok(None) };
        let found = options.iter().find(|option| option.0.eq_ignore_ascii_case(&typed));
        found.map(|option| Some(option.1)).ok_or_else(|| {
            let names = list(options.iter().map(|option| format!("\"{}\"", option.0)), usize::MAX);
            self.error(key, format!("{key} cannot be \"{typed}\""), format!("Use one of {names}."))
        })
    }

    pub(super) fn choice_or<T: Copy + PartialEq>(
        &self,
        key: &str,
        options: &[(&str, T)],
        default: T,
    ) -> Result<T> {
        let chosen = self.choice(key, options)?.unwrap_or(default);
        self.note(key, options.iter().find(|option| option.1 == chosen).map(|option| option.0));
        Ok(chosen)
    }

    /// A path, taken relative to the config.
    pub(super) fn path(&self, key: &str) -> Result<Option<PathBuf>> {
        self.text(key)?.map(|typed| self.resolve(key, &typed)).transpose()
    }

    pub(super) fn path_or(&self, key: &str, default: &str) -> Result<PathBuf> {
        self.resolve(key, &self.or(key, self.text(key)?, default.to_owned()))
    }

    pub(super) fn paths(&self, key: &str) -> Result<Vec<PathBuf>> {
        self.texts(key)?.iter().map(|typed| self.resolve(key, typed)).collect()
    }

    /// The value given, else the default, which is then noted as resolved.
    pub(super) fn or<T: Serialize>(&self, key: &str, given: Option<T>, default: T) -> T {
        let value = given.unwrap_or(default);
        self.note(key, &value);
        value
    }

    /// Insists on a key; `example` is a value for it.
    pub(super) fn need<T>(&self, key: &str, given: Option<T>, example: &str) -> Result<T> {
        given.ok_or_else(|| {
            let heading = keys::heading(self.name);
            self.error(
                key,
                format!("{heading} has no {key}"),
                format!("Add it, such as {key} = {example}."),
            )
        })
    }

    /// Refuses any of `others` beside `key`.
    pub(super) fn exclude(&self, key: &str, others: &[&str], remedy: &str) -> Result<()> {
        match others.iter().find(|other| self.has(key) && self.has(other)) {
            Some(other) => {
                Err(self.error(other, format!("{key} and {other} cannot both be given"), remedy))
            }
            None => Ok(()),
        }
    }

    /// An error at a key's line, or at the section's when the key is absent.
    pub(super) fn error(
        &self,
        key: &str,
        cause: impl Into<String>,
        remedy: impl Into<String>,
    ) -> Error {
        self.origin(key).blame(Error::input(cause, remedy))
    }

    pub(super) fn origin(&self, key: &str) -> Origin {
        let start = self.get(key).map_or(self.start, |value| value.span().start);
        Origin { file: self.source.path().to_owned(), line: self.source.line_of(start) }
    }

    pub(super) fn file(&self) -> &Path {
        self.source.path()
    }

    fn nested(
        &self,
        name: &'static str,
        value: Option<&'a Spanned<DeValue<'a>>>,
        pointer: String,
    ) -> Result<Section<'a>> {
        let table = value.map(|value| {
            value.get_ref().as_table().ok_or_else(|| {
                let heading = keys::heading(name);
                let remedy =
                    format!("Write {heading} on a line of its own, with its keys below it.");
                self.error(name, format!("{name} is not written as the section {heading}"), remedy)
            })
        });
        let start = value.map_or(0, |value| value.span().start);
        Section { name, table: table.transpose()?, start, pointer, ..*self }.checked()
    }

    fn resolve(&self, key: &str, typed: &str) -> Result<PathBuf> {
        self.source.resolve(typed).ok_or_else(|| {
            self.error(
                key,
                format!("{typed} is on a Windows drive that this machine does not have"),
                "Give the path relative to the config.",
            )
        })
    }

    fn checked(self) -> Result<Self> {
        let known = keys::of(self.name);
        let typed = self.table.into_iter().flat_map(|table| table.keys());
        let unknown = typed
            .filter(|key| !known.contains(&key.get_ref().as_ref()))
            .min_by_key(|key| key.span().start);
        let Some(key) = unknown.map(|key| key.get_ref().as_ref()) else { return Ok(self) };
        let homes: Vec<&str> = keys::SECTIONS
            .iter()
            .filter(|other| other.1.contains(&key))
            .map(|other| other.0)
            .collect();
        let remedy = match (nearest(key, known.iter().copied()), &homes[..]) {
            (_, [""] | ["", "rotor"]) => {
                "Move it to the top of the file, above the first section.".to_owned()
            }
            (Some(near), [home]) => {
                format!("Did you mean {near}? Or move it to {}.", keys::heading(home))
            }
            (Some(near), _) => format!("Did you mean {near}?"),
            (None, [home]) => format!("Move it to {}.", keys::heading(home)),
            (None, _) => format!("The keys there are {}.", list(known, usize::MAX)),
        };
        Err(self.error(
            key,
            format!("unknown key \"{key}\" in {}", keys::heading(self.name)),
            remedy,
        ))
    }

    fn number_in(
        &self,
        key: &str,
        value: &Spanned<DeValue>,
        range: &RangeInclusive<f64>,
    ) -> Result<f64> {
        let number = match value.get_ref() {
            DeValue::Integer(whole) => {
                i64::from_str_radix(whole.as_str(), whole.radix()).ok().map(|n| n as f64)
            }
            DeValue::Float(float) => float.as_str().parse().ok(),
            _ => None,
        };
        let number = number
            .ok_or_else(|| self.wrong_type(key, value, "a number, without quotes or a unit"))?;
        if range.contains(&number) {
            return Ok(number);
        }
        let (least, most) = (range.start(), range.end());
        let is_percentage =
            *least >= 0.0 && *most <= 1.0 && number >= 1.0 && range.contains(&(number / 100.0));
        let remedy = match is_percentage {
            true => format!(
                "It is a share from {least} to {most}: write {} for {number} %.",
                number / 100.0
            ),
            false => format!("Give a value from {least} to {most}."),
        };
        Err(self.error(key, format!("{key} is {number}, which is out of range"), remedy))
    }

    fn text_of(&self, key: &str, value: &Spanned<DeValue>) -> Result<String> {
        match value.get_ref() {
            DeValue::String(text) if text.trim().is_empty() => {
                Err(self.error(key, format!("{key} is empty"), "Fill it in, or remove it."))
            }
            DeValue::String(text) => Ok(text.to_string()),
            DeValue::Integer(_) => Ok(self.source.excerpt(value.span()).to_owned()),
            _ => Err(self.wrong_type(key, value, "text in quotes")),
        }
    }

    fn wrong_type(&self, key: &str, value: &Spanned<DeValue>, wanted: &str) -> Error {
        let typed: String = self.source.excerpt(value.span()).chars().take(60).collect();
        self.error(key, format!("{key} cannot be {typed}"), format!("Give {wanted}."))
    }

    fn get(&self, key: &str) -> Option<&'a Spanned<DeValue<'a>>> {
        self.table?.get(key)
    }

    fn items(&self, key: &str) -> Vec<&'a Spanned<DeValue<'a>>> {
        match self.get(key).map(|value| (value, value.get_ref())) {
            Some((_, DeValue::Array(items))) => items.iter().collect(),
            lone => lone.map(|pair| pair.0).into_iter().collect(),
        }
    }

    fn noted<T: Serialize>(&self, key: &str, value: Option<T>) -> Option<T> {
        value.inspect(|value| self.note(key, value))
    }

    fn note(&self, key: &str, value: impl Serialize) {
        if let Some(Json::Object(section)) = self.resolved.borrow_mut().pointer_mut(&self.pointer) {
            section.insert(key.to_owned(), json!(value));
        }
    }
}
