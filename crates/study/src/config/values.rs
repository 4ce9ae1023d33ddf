//! Holds a typed value to its key's declaration.

use offing_core::text::list;
use offing_core::{Error, Result};
use serde_json::{Value as Json, json};

use super::declare::{Checked, KeySpec, Kind, Literal};
use super::source::Source;
use super::tree::{Node, Place, Value};

/// An empty list is as none.
pub(super) fn is_given(key: &KeySpec, node: &Node) -> bool {
    !(key.is_list && node.items().is_empty())
}

/// The value given, or else the key's default.
pub(super) fn checked(key: &KeySpec, given: Option<&Node>, source: &Source) -> Result<Checked> {
    let checked = match given.filter(|node| is_given(key, node)) {
        Some(node) if matches!(key.kind, Kind::Ratio) => {
            let items =
                node.items().iter().flat_map(Node::items).map(|item| one(key, item, source));
            items.collect::<Result<_>>().map(Checked::List)
        }
        Some(node) if key.is_list => {
            let items = node.items().iter().map(|item| one(key, item, source));
            items.collect::<Result<_>>().map(Checked::List)
        }
        Some(node) => one(key, node, source),
        None => match key.default {
            Some(Literal::Number(number)) => Ok(Checked::Number(number)),
            Some(Literal::Numbers(all)) => {
                Ok(Checked::List(all.iter().copied().map(Checked::Number).collect()))
            }
            Some(Literal::Flag(flag)) => Ok(Checked::Flag(flag)),
            Some(Literal::Text(text)) => from_text(key, text, source),
            None if key.is_list && !key.is_required => Ok(Checked::List(Vec::new())),
            None => Ok(Checked::Absent),
        },
    };
    checked.map_err(|error| if key.hint.is_empty() { error } else { error.and_remedy(key.hint) })
}

/// As `run.json` has it.
pub(super) fn to_json(key: &KeySpec, value: &Checked) -> Option<Json> {
    Some(match value {
        Checked::Absent => return None,
        Checked::Number(number) if matches!(key.kind, Kind::Integer) => json!(*number as i64),
        // JSON has no such number.
        Checked::Number(f64::INFINITY) => json!("inf"),
        Checked::Number(number) => json!(number),
        Checked::Flag(flag) => json!(flag),
        Checked::Text(text) | Checked::Path { typed: text, .. } => json!(text),
        Checked::Keys(keys) => keys.clone(),
        Checked::List(items) => items.iter().filter_map(|item| to_json(key, item)).collect(),
    })
}

fn one(key: &KeySpec, node: &Node, source: &Source) -> Result<Checked> {
    let wanted = match (key.kind, &node.value) {
        (
            Kind::Number | Kind::Integer | Kind::Ratio,
            Value::Integer(number) | Value::Float(number),
        ) => {
            return from_number(key, *number);
        }
        (Kind::Ratio, Value::Text(text)) if let Some(number) = fraction(text) => {
            return from_number(key, number);
        }
        (Kind::Ratio, _) => "a list of numbers",
        (Kind::Number | Kind::Integer, _) => "a number, without quotes or a unit",
        (Kind::Flag, Value::Flag(flag)) => return Ok(Checked::Flag(*flag)),
        (Kind::Flag, _) => "true or false, without quotes",
        (Kind::Keys, Value::Table(_)) => return Ok(Checked::Keys(node.to_json())),
        (Kind::Keys, _) => &format!("keys in braces, such as {}", key.example),
        (_, Value::Text(text)) => return from_text(key, text, source),
        // A whole number is taken as its digits, as in `id = 7`.
        (_, Value::Integer(_)) => return from_text(key, &node.typed, source),
        // On a command line, text needs no quotes even if it looks like a number or a date.
        (_, Value::Float(_) | Value::Flag(_) | Value::Other)
            if matches!(node.place, Place::Set(_)) =>
        {
            return from_text(key, &node.typed, source);
        }
        (Kind::Text | Kind::Path | Kind::Choice(_), _) => "text in quotes",
    };
    Err(Error::input(format!("{} cannot be {}", key.name, node.typed), format!("Give {wanted}.")))
}

/// Such as `1/3`, or `3`.
fn fraction(text: &str) -> Option<f64> {
    let (above, below) = text.split_once('/').unwrap_or((text, "1"));
    Some(above.trim().parse::<f64>().ok()? / below.trim().parse::<f64>().ok()?)
}

fn from_number(key: &KeySpec, number: f64) -> Result<Checked> {
    let KeySpec { name, least, most, .. } = *key;
    let range = least..=most;
    if !range.contains(&number) {
        let share = number / 100.0;
        let remedy = match least >= 0.0 && most <= 1.0 && number >= 1.0 && range.contains(&share) {
            true => format!("It is a share from {least} to {most}: write {share} for {number} %."),
            false if most == f64::MAX => "Give a finite number.".to_owned(),
            false => format!("Give a value from {least} to {most}."),
        };
        return Err(Error::input(format!("{name} is {number}, which is out of range"), remedy));
    }
    if matches!(key.kind, Kind::Integer) && number.fract() != 0.0 {
        return Err(Error::input(format!("{name} is {number}, not a whole number"), "Round it."));
    }
    Ok(Checked::Number(number))
}

fn from_text(key: &KeySpec, typed: &str, source: &Source) -> Result<Checked> {
    let name = key.name;
    if typed.trim().is_empty() {
        return Err(Error::input(format!("{name} is empty"), "Fill it in, or remove it."));
    }
    match key.kind {
        Kind::Path => {
            let resolved = source.resolve(typed).ok_or_else(|| {
                Error::input(
                    format!("{typed} is on a Windows drive that this machine does not have"),
                    "Give the path relative to the config.",
                )
            })?;
            Ok(Checked::Path { typed: typed.to_owned(), resolved })
        }
        Kind::Choice(names) => {
            let chosen = names().into_iter().find(|own| own.eq_ignore_ascii_case(typed));
            chosen.map(Checked::Text).ok_or_else(|| {
                let names = list(names().iter().map(|own| format!("\"{own}\"")), usize::MAX);
                Error::input(
                    format!("{name} cannot be \"{typed}\""),
                    format!("Use one of {names}."),
                )
            })
        }
        Kind::Text | Kind::Number | Kind::Integer | Kind::Ratio | Kind::Flag | Kind::Keys => {
            Ok(Checked::Text(typed.to_owned()))
        }
    }
}
