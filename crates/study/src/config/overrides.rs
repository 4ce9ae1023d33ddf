//! `--set KEY=VALUE`: puts a value into the config as if the file had it.

use offing_core::text::list;
use offing_core::{Error, Result};
use toml::de::{DeTable, DeValue};

use super::declare::SectionSpec;
use super::keys::{criterion, exclusion, top, turbine, unknown_key};
use super::tree::{Node, Place, Value};
use super::windows_paths::with_forward_slashes;

pub(super) const MOST_OVERRIDES: usize = 1000;

/// The keys by whose value one of several sections can be picked, in the order tried.
pub(super) const NAMING_KEYS: [&str; 4] = [
    turbine::ID.spec.name,
    exclusion::NAME.spec.name,
    turbine::MODEL.spec.name,
    criterion::FIGURE.spec.name,
];

pub(super) fn apply(config: &mut Node, assignment: &str) -> Result<()> {
    let place = Place::Set(assignment.to_owned());
    let assignment = with_forward_slashes(assignment);
    let Some((path, typed)) = assignment.split_once('=') else {
        let remedy = "Write it as KEY=VALUE, such as --set costs.discount_rate=0.07.";
        return Err(Error::input("it has no value", remedy));
    };
    let typed = typed.trim();
    let value = match DeValue::parse(typed) {
        Ok(parsed) => Node::of(&parsed, typed, &|_| place.clone()),
        Err(_) => Node { value: Value::Text(typed.to_owned()), place, typed: typed.to_owned() },
    };
    put(config, &top::SECTION, &parts(path), value)
}

/// A dotted key. A part may be quoted, as in TOML, and need not be for the sake of a blank.
pub(super) fn parts(path: &str) -> Vec<String> {
    let line = format!("{path} = 0");
    let Ok(parsed) = DeTable::parse(&line) else {
        return path.trim().split('.').map(str::to_owned).collect();
    };
    let first = parsed.get_ref().iter().next();
    std::iter::successors(first, |(_, value)| value.get_ref().as_table()?.iter().next())
        .map(|(part, _)| part.get_ref().to_string())
        .collect()
}

pub(super) fn put(
    table: &mut Node,
    spec: &SectionSpec,
    path: &[String],
    value: Node,
) -> Result<()> {
    let (name, rest) = path.split_first().map_or(("", path), |(name, rest)| (name, rest));
    if !spec.names().contains(&name) {
        return Err(unknown_key(name, spec, &value.place));
    }
    // The file's own mistake is reported when the section is read.
    let Value::Table(entries) = &mut table.value else { return Ok(()) };
    let index = entries.iter().position(|entry| entry.0 == name).unwrap_or_else(|| {
        entries.push((name.to_owned(), Node { value: Value::Table(Vec::new()), ..value.clone() }));
        entries.len() - 1
    });
    let node = &mut entries[index].1;
    match spec.sections.iter().find(|section| section.name == name) {
        _ if rest.is_empty() => {
            *node = value;
            Ok(())
        }
        None => Err(not_a_section(name)),
        Some(section) if section.most_items.is_none() => put(node, section, rest, value),
        Some(section) => {
            let (pick, rest) = split_pick(section, rest);
            let items = node.items_mut();
            put(&mut items[picked(items, section, pick.as_deref())?], section, rest, value)
        }
    }
}

/// Takes out a key, a section or one of several, which must be there.
pub(super) fn remove(
    table: &mut Node,
    spec: &SectionSpec,
    path: &[String],
    place: &Place,
) -> Result<()> {
    let (name, rest) = path.split_first().map_or(("", path), |(name, rest)| (name, rest));
    if !spec.names().contains(&name) {
        return Err(unknown_key(name, spec, place));
    }
    let Value::Table(entries) = &mut table.value else { return Ok(()) };
    let index = entries.iter().position(|entry| entry.0 == name).ok_or_else(|| {
        let cause = format!("the study gives no {name} in {} to unset", spec.heading());
        Error::input(cause, "Remove it from unset.")
    })?;
    let node = &mut entries[index].1;
    match spec.sections.iter().find(|section| section.name == name) {
        _ if rest.is_empty() => drop(entries.remove(index)),
        None => return Err(not_a_section(name)),
        Some(section) if section.most_items.is_none() => remove(node, section, rest, place)?,
        Some(section) if rest.last().is_some_and(|own| section.names().contains(&own.as_str())) => {
            let (items, (pick, rest)) = (node.items_mut(), split_pick(section, rest));
            remove(&mut items[picked(items, section, pick.as_deref())?], section, rest, place)?;
        }
        Some(section) => {
            let mut items = node.items().to_vec();
            items.remove(picked(&items, section, Some(&rest.join(".")))?);
            node.value = Value::List(items);
        }
    }
    Ok(())
}

fn not_a_section(name: &str) -> Error {
    Error::input(format!("{name} is a key, not a section"), "End the name there.")
}

/// All before the key or an inner section is the name, which may have dots, as SWT-3.6-120 has.
fn split_pick<'a>(section: &SectionSpec, path: &'a [String]) -> (Option<String>, &'a [String]) {
    let is_inner = |part: &String| section.sections.iter().any(|own| own.name == part);
    let (name, rest) = path.split_at(path.iter().position(is_inner).unwrap_or(path.len() - 1));
    ((!name.is_empty()).then(|| name.join(".")), rest)
}

/// The index of the one that is named, else of the one at that place from 1. A lone one needs no `pick`.
fn picked(items: &[Node], spec: &SectionSpec, pick: Option<&str>) -> Result<usize> {
    let name_of = |item: &Node| {
        let node = NAMING_KEYS.iter().find_map(|key| item.get(key))?;
        Some(if let Value::Text(text) = &node.value { text } else { &node.typed }.clone())
    };
    let index = match pick {
        None => (items.len() == 1).then_some(0),
        Some(pick) => (items.iter().position(|item| name_of(item).as_deref() == Some(pick)))
            .or_else(|| pick.parse::<usize>().ok()?.checked_sub(1)),
    };
    let (count, heading) = (items.len(), spec.heading());
    let names = (1..).zip(items).map(|(place, item)| name_of(item).unwrap_or(place.to_string()));
    let remedy = format!(
        "Write {}.WHICH.KEY, where WHICH is its place from 1, or one of: {}.",
        spec.name,
        list(names, 8)
    );
    index.filter(|index| *index < count).ok_or_else(|| match pick {
        Some(pick) => Error::input(format!("there is no {heading} \"{pick}\""), remedy),
        None => Error::input(format!("there are {count} of {heading}"), remedy),
    })
}
