//! A config's values as they were typed, each with where.

use std::path::PathBuf;

use offing_core::Error;
use serde_json::{Value as Json, json};
use toml::Spanned;
use toml::de::DeValue;

#[derive(Clone, Debug)]
pub(super) struct Node {
    pub(super) value: Value,
    pub(super) place: Place,
    /// The start of its text, for a message.
    pub(super) typed: String,
}

#[derive(Clone, Debug)]
pub(super) enum Value {
    Integer(f64),
    Float(f64),
    Flag(bool),
    Text(String),
    List(Vec<Node>),
    Table(Vec<(String, Node)>),
    /// A date, or a number too large to hold. No key takes one.
    Other,
}

#[derive(Clone, Debug)]
pub(super) enum Place {
    Line(usize),
    /// The argument of a `--set`.
    Set(String),
    /// A line of a scenario.
    Scenario(usize),
}

/// Where in the config something was written, for an error that is found later.
#[derive(Clone, Debug)]
pub(crate) struct Origin {
    pub(super) file: PathBuf,
    pub(super) place: Place,
}

impl Node {
    /// `place_at` gives the place of an offset in `text`, which `parsed` is from.
    pub(super) fn of(
        parsed: &Spanned<DeValue>,
        text: &str,
        place_at: &dyn Fn(usize) -> Place,
    ) -> Node {
        let node = |parsed| Node::of(parsed, text, place_at);
        let value = match parsed.get_ref() {
            DeValue::Integer(whole) => i64::from_str_radix(whole.as_str(), whole.radix())
                .map_or(Value::Other, |whole| Value::Integer(whole as f64)),
            DeValue::Float(float) => float.as_str().parse().map_or(Value::Other, Value::Float),
            DeValue::Boolean(flag) => Value::Flag(*flag),
            DeValue::String(text) => Value::Text(text.to_string()),
            DeValue::Array(items) => Value::List(items.iter().map(node).collect()),
            DeValue::Table(table) => Value::Table(
                table.iter().map(|(key, own)| (key.get_ref().to_string(), node(own))).collect(),
            ),
            DeValue::Datetime(_) => Value::Other,
        };
        let typed = text.get(parsed.span()).unwrap_or_default().chars().take(60).collect();
        Node { value, place: place_at(parsed.span().start), typed }
    }

    /// As a value that a scenario sets.
    pub(super) fn of_a_scenario(self) -> Node {
        Node { place: self.place.of_a_scenario(), ..self }
    }

    pub(super) fn to_json(&self) -> Json {
        match &self.value {
            Value::Integer(whole) => json!(*whole as i64),
            Value::Float(number) if number.is_finite() => json!(number),
            Value::Flag(flag) => json!(flag),
            Value::Text(text) => json!(text),
            Value::List(items) => items.iter().map(Node::to_json).collect(),
            Value::Table(all) => {
                all.iter().map(|(key, own)| (key.clone(), own.to_json())).collect()
            }
            Value::Float(_) | Value::Other => json!(self.typed),
        }
    }

    /// Its keys and their values; none unless it is a table.
    pub(super) fn entries(&self) -> &[(String, Node)] {
        if let Value::Table(entries) = &self.value { entries } else { &[] }
    }

    pub(super) fn get(&self, key: &str) -> Option<&Node> {
        self.entries().iter().find(|entry| entry.0 == key).map(|entry| &entry.1)
    }

    /// A lone value is taken as a list of one.
    pub(super) fn items(&self) -> &[Node] {
        if let Value::List(items) = &self.value { items } else { std::slice::from_ref(self) }
    }

    pub(super) fn items_mut(&mut self) -> &mut [Node] {
        match self {
            Node { value: Value::List(items), .. } => items,
            lone => std::slice::from_mut(lone),
        }
    }
}

impl Place {
    pub(super) fn of_a_scenario(self) -> Place {
        if let Place::Line(line) = self { Place::Scenario(line) } else { self }
    }
}

impl Origin {
    /// Points an error here, unless it already names a file.
    pub(crate) fn blame(&self, error: Error) -> Error {
        let place = match &self.place {
            Place::Line(line) | Place::Scenario(line) => format!("line {line}"),
            Place::Set(typed) => format!("--set {}", typed.chars().take(80).collect::<String>()),
        };
        if error.has_file() { error } else { error.at(place).in_file(&self.file) }
    }
}
