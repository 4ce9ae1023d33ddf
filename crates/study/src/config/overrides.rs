//! `--set KEY=VALUE`: puts a value into the config as if the file had it.

use offing_core::text::list;
use offing_core::{Error, Result};
use toml::de::{DeTable, DeValue};

use super::declare::SectionSpec;
use super::keys::{exclusion, top, turbine, unknown_key};
use super::tree::{Node, Place, Value};
use super::windows_paths::with_forward_slashes;

pub(super) const MOST_OVERRIDES: usize = 1000;

/// The keys by whose value one of several sections can be picked, in the order tried.
const NAMING_KEYS: [&str; 3] =
    [turbine::ID.spec.name, exclusion::NAME.spec.name, turbine::MODEL.spec.name];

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
fn parts(path: &str) -> Vec<String> {
    let line = format!("{path} = 0");
    let Ok(parsed) = DeTable::parse(&line) else {
        return path.trim().split('.').map(str::to_owned).collect();
    };
    let first = parsed.get_ref().iter().next();
    std::iter::successors(first, |(_, value)| value.get_ref().as_table()?.iter().next())
        .map(|(part, _)| part.get_ref().to_string())
        .collect()
}

fn put(table: &mut Node, spec: &SectionSpec, path: &[String], value: Node) -> Result<()> {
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
        None => Err(Error::input(format!("{name} is a key, not a section"), "End the name there.")),
        Some(section) if section.most_items.is_none() => put(node, section, rest, value),
        Some(section) => {
            // All before the key or an inner section is the name, which may have dots, as SWT-3.6-120 has.
            let is_inner = |part: &String| section.sections.iter().any(|own| own.name == part);
            let (name, rest) =
                rest.split_at(rest.iter().position(is_inner).unwrap_or(rest.len() - 1));
            let pick = (!name.is_empty()).then(|| name.join("."));
            put(picked(node.items_mut(), section, pick.as_deref())?, section, rest, value)
        }
    }
}

/// The one that is named, else the one at that place from 1. A lone one needs no `pick`.
fn picked<'a>(
    items: &'a mut [Node],
    spec: &SectionSpec,
    pick: Option<&str>,
) -> Result<&'a mut Node> {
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
    let names = (1..).zip(&*items).map(|(place, item)| name_of(item).unwrap_or(place.to_string()));
    let remedy = format!(
        "Write {}.WHICH.KEY, where WHICH is its place from 1, or one of: {}.",
        spec.name,
        list(names, 8)
    );
    index.and_then(|index| items.get_mut(index)).ok_or_else(|| match pick {
        Some(pick) => Error::input(format!("there is no {heading} \"{pick}\""), remedy),
        None => Error::input(format!("there are {count} of {heading}"), remedy),
    })
}
