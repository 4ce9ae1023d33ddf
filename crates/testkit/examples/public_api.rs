//! Prints what other programs can rely on, a promise to a line, from rustdoc's JSON files.
//!
//! `public-api` gives each item with its signature. A caller may also match all the fields of a
//! struct or the variants of an enum, or implement a trait, so those lists are lines too.
#![allow(clippy::print_stdout, reason = "printing is its job")]

use std::collections::BTreeSet;
use std::error::Error;

use rustdoc_types::{Attribute, Crate, Id, Item, ItemEnum, StructKind, VariantKind};

fn main() -> Result<(), Box<dyn Error>> {
    let mut lines = BTreeSet::new();
    for path in std::env::args().skip(1) {
        let api = public_api::Builder::from_rustdoc_json(&path).omit_blanket_impls(true).build()?;
        let docs: Crate = serde_json::from_slice(&std::fs::read(&path)?)?;
        for item in api.items() {
            let members = docs.index.get(&item.id()).and_then(|own| closed_list(own, &docs));
            lines.extend(members.map(|members| format!("{item} has just {{{members}}}")));
            lines.extend(Some(item.to_string()).filter(|line| !is_incidental(line)));
        }
    }
    lines.iter().for_each(|line| println!("{line}"));
    Ok(())
}

/// Stable Rust cannot name the first three, and a lack of `Send` or `Sync` promises nothing.
fn is_incidental(line: &str) -> bool {
    let traits = ["::Freeze for ", "::UnsafeUnpin for ", "::StructuralPartialEq for ", " !core::"];
    traits.iter().any(|name| line.contains(name))
}

/// The members of an item that cannot gain any.
fn closed_list(item: &Item, docs: &Crate) -> Option<String> {
    if item.attrs.contains(&Attribute::NonExhaustive) {
        return None;
    }
    let is_required = |id: &&Id| match docs.index.get(id).map(|member| &member.inner) {
        Some(ItemEnum::Function(method)) => !method.has_body,
        _ => true,
    };
    let members: Vec<&Id> = match &item.inner {
        ItemEnum::Struct(own) => match &own.kind {
            StructKind::Plain { fields, has_stripped_fields: false } => fields.iter().collect(),
            StructKind::Tuple(fields) => {
                fields.iter().map(Option::as_ref).collect::<Option<_>>()?
            }
            _ => return None,
        },
        ItemEnum::Variant(own) => match &own.kind {
            VariantKind::Struct { fields, .. } => fields.iter().collect(),
            _ => return None,
        },
        ItemEnum::Enum(own) => own.variants.iter().collect(),
        ItemEnum::Trait(own) => own.items.iter().filter(is_required).collect(),
        _ => return None,
    };
    let names = members.into_iter().filter_map(|id| docs.index.get(id)?.name.as_deref());
    Some(names.collect::<Vec<_>>().join(", "))
}
