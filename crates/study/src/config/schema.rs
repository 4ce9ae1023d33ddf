//! The config's JSON Schema, for editors and forms.

use serde_json::{Map, Value, json};

use super::declare::{KeySpec, Kind, Literal, SectionSpec};
use super::keys::top;

/// The JSON Schema of a config, with each key's help, range, unit and default.
///
/// It checks each key on its own. Which keys go together is for [`check`](crate::check) to say.
pub fn schema() -> String {
    let mut schema = json!({
        // The newest draft that TOML editors read.
        "$schema": "http://json-schema.org/draft-07/schema#",
        "title": format!("A study for Offing {}", env!("CARGO_PKG_VERSION")),
    });
    extend(&mut schema, section(&top::SECTION));
    format!("{schema:#}\n")
}

fn section(spec: &SectionSpec) -> Value {
    let keys = spec.all_keys();
    let properties: Map<String, Value> = (keys.iter().map(|own| (own.name.to_owned(), key(own))))
        .chain(spec.sections.iter().map(|own| (own.name.to_owned(), section(own))))
        .collect();
    let required: Vec<&str> =
        keys.iter().filter(|key| key.is_required).map(|key| key.name).collect();
    let table = json!({
        "description": spec.help,
        "type": "object",
        "properties": properties,
        "required": required,
        "additionalProperties": false,
    });
    match spec.most_items {
        Some(most) => or_list(table, json!({ "maxItems": most })),
        None => table,
    }
}

fn key(spec: &KeySpec) -> Value {
    let mut schema = match spec.kind {
        Kind::Number => json!({ "type": "number" }),
        Kind::Integer => json!({ "type": "integer" }),
        Kind::Ratio => json!({ "type": ["number", "string"], "pattern": "^[0-9./ ]+$" }),
        Kind::Flag => json!({ "type": "boolean" }),
        Kind::Text => json!({ "type": ["string", "integer"], "pattern": "\\S" }),
        Kind::Path => json!({ "type": "string", "pattern": "\\S", "x-path": true }),
        Kind::Keys => json!({ "type": "object" }),
        Kind::Choice(names) => json!({ "type": "string", "enum": names() }),
    };
    let number = |number: f64| match spec.kind {
        Kind::Integer => json!(number as i64),
        _ => json!(number),
    };
    if spec.most < f64::MAX {
        extend(&mut schema, json!({ "minimum": number(spec.least), "maximum": number(spec.most) }));
    } else if spec.most == f64::INFINITY {
        schema["minimum"] = number(spec.least);
    }
    if matches!(spec.kind, Kind::Ratio) {
        schema = or_list(schema, json!({}));
    }
    if spec.is_list {
        schema = or_list(schema, json!({ "minItems": u8::from(spec.is_required) }));
    }
    let mut description = format!("{}.", spec.help);
    if !spec.unit.is_empty() {
        description += &format!(" Unit: {}.", spec.unit);
        schema["x-unit"] = json!(spec.unit);
    }
    if !spec.otherwise.is_empty() {
        description += &format!(" Default: {}.", spec.otherwise);
    }
    schema["description"] = json!(description);
    if let Some(default) = spec.default {
        schema["default"] = match default {
            Literal::Number(one) => number(one),
            Literal::Numbers(all) => all.iter().copied().map(number).collect(),
            Literal::Flag(flag) => json!(flag),
            Literal::Text(text) => json!(text),
        };
    }
    schema
}

/// Also takes a list of the same. A keyword binds only the type that it is for, so no `anyOf` is
/// needed, and a validator can name the very key that is wrong.
fn or_list(one: Value, of_list: Value) -> Value {
    let mut types = one["type"].as_array().cloned().unwrap_or_else(|| vec![one["type"].clone()]);
    types.extend((!types.contains(&json!("array"))).then(|| json!("array")));
    let mut schema = one.clone();
    // This one binds every type.
    if let Some(names) = schema.as_object_mut().and_then(|own| own.remove("enum")) {
        extend(&mut schema, json!({ "if": { "type": "string" }, "then": { "enum": names } }));
    }
    extend(&mut schema, json!({ "type": types, "items": one }));
    extend(&mut schema, of_list);
    schema
}

fn extend(schema: &mut Value, more: Value) {
    if let (Value::Object(schema), Value::Object(more)) = (schema, more) {
        schema.extend(more);
    }
}
