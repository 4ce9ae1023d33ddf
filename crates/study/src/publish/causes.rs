//! Why two runs may differ: the inputs, the keys and the version, from the `run.json` of each.

use std::collections::HashSet;

use offing_core::text::list;
use serde::Serialize;
use serde_json::Value;

use crate::config::{Difference, Recorded};

/// These say where things go, and bear on no figure.
const OF_PLACES: [&str; 4] = ["out", "cache", "slurm", "fetch"];
const MOST_KEYS: usize = 20;
const MOST_IN_BRIEF: usize = 3;
const MOST_FILES: usize = 8;
const MOST_LETTERS: usize = 60;

#[derive(Debug, Serialize)]
pub(crate) struct Causes {
    #[serde(skip_serializing_if = "Option::is_none")]
    previous_version: Option<String>,
    inputs: Vec<InputChange>,
    keys: Vec<KeyChange>,
}

#[derive(Debug, Serialize)]
struct InputChange {
    path: String,
    change: &'static str,
}

#[derive(Debug, Serialize)]
struct KeyChange {
    key: String,
    previous: Value,
    value: Value,
    /// False for a default, or one that follows from another key.
    given: bool,
    #[serde(skip)]
    is_path: bool,
}

#[derive(Clone, Copy)]
struct Input<'a> {
    path: &'a str,
    digest: &'a str,
}

impl Causes {
    pub(super) fn between(earlier: &Value, later: &Value) -> Causes {
        let is_other = earlier["version"] != later["version"];
        Causes {
            previous_version: earlier["version"].as_str().filter(|_| is_other).map(str::to_owned),
            inputs: changed_inputs(earlier, later),
            keys: changed_keys(earlier, later),
        }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.previous_version.is_none() && self.inputs.is_empty() && self.keys.is_empty()
    }

    /// In sentences. They name files without their folders, since the report gets mailed.
    pub(super) fn describe(&self) -> Vec<String> {
        let mut lines: Vec<String> =
            self.of_inputs(MOST_FILES).map(|own| format!("Inputs {own}.")).collect();
        let given: Vec<String> = self.of_given_keys(str::to_owned).collect();
        lines.extend(given.iter().take(MOST_KEYS).map(|own| format!("{own}.")));
        let more = given.len().saturating_sub(MOST_KEYS);
        lines.extend((more > 0).then(|| format!("Keys that differ besides: {more}.")));
        let derived = list(self.keys.iter().filter(|own| !own.given).map(|own| &own.key), 5);
        lines.extend((!derived.is_empty()).then(|| format!("Defaults that differ: {derived}.")));
        lines.extend(self.of_version().map(|own| format!("The {own}.")));
        lines
    }

    /// In one sentence for the first page, which has words in place of keys.
    pub(super) fn in_brief(&self) -> Option<String> {
        let inputs = self.of_inputs(MOST_IN_BRIEF).map(|own| format!("inputs {own}"));
        let mut parts: Vec<String> = inputs
            .chain(self.of_given_keys(|key| key.replace(['.', '_'], " ")))
            .chain(self.of_version())
            .collect();
        let more = parts.split_off(MOST_IN_BRIEF.min(parts.len())).len();
        parts.extend((more > 0).then(|| format!("and {more} more")));
        (!parts.is_empty()).then(|| format!("What differs: {}.", parts.join("; ")))
    }

    fn of_inputs(&self, most: usize) -> impl Iterator<Item = String> {
        ["changed", "added", "removed"].into_iter().filter_map(move |change| {
            let own = self.inputs.iter().filter(|own| own.change == change);
            let names = list(own.map(|own| file_name(&own.path)), most);
            (!names.is_empty()).then(|| format!("{change}: {names}"))
        })
    }

    fn of_given_keys(&self, name: fn(&str) -> String) -> impl Iterator<Item = String> {
        self.keys
            .iter()
            .filter(|own| own.given)
            .filter_map(move |own| own.describe(&name(&own.key)))
    }

    fn of_version(&self) -> Option<String> {
        self.previous_version.as_ref().map(|own| format!("earlier run was made by Offing {own}"))
    }
}

impl KeyChange {
    /// `None` for a path of which only the folder differs. The inputs show if its content does.
    fn describe(&self, key: &str) -> Option<String> {
        let [previous, value] = [&self.previous, &self.value].map(|own| self.shown(own));
        Some(match (&self.previous, &self.value) {
            (Value::Null, Value::Object(_)) => format!("{key} was added"),
            (Value::Object(_), Value::Null) => format!("{key} was removed"),
            (Value::Null, _) => format!("{key} is now set, to {value}"),
            (_, Value::Null) => format!("{key} is no longer set, and was {previous}"),
            _ if self.is_path && previous == value => return None,
            _ => format!("{key} from {previous} to {value}"),
        })
    }

    fn shown(&self, value: &Value) -> String {
        let whole = match value {
            Value::String(path) if self.is_path => file_name(path).to_owned(),
            Value::Array(items) => {
                format!("[{}]", list(items.iter().map(|own| self.shown(own)), 6))
            }
            Value::Number(number) => number.as_f64().unwrap_or_default().to_string(),
            other => other.to_string(),
        };
        let start: String = whole.chars().take(MOST_LETTERS).collect();
        if start == whole { whole } else { start + "…" }
    }
}

/// A file whose content is in both runs is the same input, wherever it now lies.
fn changed_inputs(earlier: &Value, later: &Value) -> Vec<InputChange> {
    let [before, after] = [earlier, later].map(|run| {
        let all = run["inputs"].as_array().into_iter().flatten();
        all.filter_map(|own| {
            Some(Input { path: own["path"].as_str()?, digest: own["digest"].as_str()? })
        })
        .collect::<Vec<_>>()
    });
    let [mut gone, new] = [(&before, &after), (&after, &before)].map(|(own, others)| {
        let digests: HashSet<&str> = others.iter().map(|input| input.digest).collect();
        own.iter().copied().filter(|input| !digests.contains(input.digest)).collect::<Vec<_>>()
    });
    let mut changes = Vec::new();
    for Input { path, .. } in new {
        let of_name = || gone.iter().position(|own| file_name(own.path) == file_name(path));
        let earlier = gone.iter().position(|own| own.path == path).or_else(of_name);
        let change = earlier.map(|index| gone.remove(index)).map_or("added", |_| "changed");
        changes.push(InputChange { path: path.to_owned(), change });
    }
    let removed = |input: Input| InputChange { path: input.path.to_owned(), change: "removed" };
    changes.into_iter().chain(gone.into_iter().map(removed)).collect()
}

/// A default that only one run has is of a key that the other's version lacked, or of a section
/// that is named itself.
fn changed_keys(earlier: &Value, later: &Value) -> Vec<KeyChange> {
    let sides =
        [earlier, later].map(|run| Recorded { resolved: &run["config"], given: run.get("given") });
    let (mut changes, mut whole) = (Vec::new(), None::<Vec<String>>);
    for difference in Difference::between(sides) {
        let is_covered = whole.as_ref().is_some_and(|own| difference.path.starts_with(own));
        let is_noise = !difference.is_given && difference.values.iter().any(Value::is_null);
        // Release 0.1 recorded each part of the losses that was not given as 0.
        let [section, key] = difference.ends();
        let is_misrecorded = section == "losses"
            && earlier.get("given").is_none()
            && difference.values[0].as_f64() == Some(0.0)
            && later["given"][section][key].is_null();
        if is_misrecorded || is_covered || is_noise || OF_PLACES.contains(&section) {
            continue;
        }
        // A new zone's keys say nothing more, but a new section's say what it asks for.
        if difference.is_of_a_table() && difference.path.len() > 1 {
            whole = Some(difference.path.clone());
        }
        let Difference { path, values: [previous, value], is_given, is_path } = difference;
        changes.push(KeyChange { key: path.join("."), previous, value, given: is_given, is_path });
    }
    changes
}

/// Whichever system wrote the path.
fn file_name(path: &str) -> &str {
    path.rsplit(['/', '\\']).find(|part| !part.is_empty()).unwrap_or(path)
}
