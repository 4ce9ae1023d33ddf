//! The part of `docs/config.md` that lists the keys.

use offing_economics::CostModel;

use super::declare::{KeySpec, Kind, Literal, SectionSpec};
use super::keys::{coefficient, costs, top};

/// Sections that have the same keys share one table.
pub(crate) fn keys() -> String {
    let same_keys = |a: &&SectionSpec, b: &&SectionSpec| a.names() == b.names();
    top::SECTION.and_within().chunk_by(same_keys).map(sections).collect()
}

pub(crate) fn cost_models() -> String {
    let model = |kind: &CostModel| {
        let own = kind.defaults();
        format!(
            "\n### {}\n\nIn {} of {}, at a discount rate of {} over {} years.\n\n{}",
            own.name,
            own.currency,
            own.price_year,
            own.discount_rate,
            own.lifetime_years,
            table(&kind.coefficients().iter().map(coefficient).collect::<Vec<_>>())
        )
    };
    CostModel::ALL.iter().map(model).collect()
}

fn sections(alike: &[&SectionSpec]) -> String {
    let mut title = alike.iter().map(|own| own.heading()).collect::<Vec<_>>().join(", ");
    title[..1].make_ascii_uppercase();
    let help = match alike {
        [one] => one.help.to_owned(),
        _ => {
            let line = |own: &&SectionSpec| format!("- `{}`: {}", own.heading(), own.help);
            alike.iter().map(line).collect::<Vec<_>>().join("\n")
        }
    };
    let most = alike[0].most_items.map(|most| format!(" There may be {most}.")).unwrap_or_default();
    // Each cost model has a table of its own.
    let keys = if alike[0].name == costs::SECTION.name {
        alike[0].keys.to_vec()
    } else {
        alike[0].all_keys()
    };
    format!("\n### {title}\n\n{help}{most}\n\n{}", table(&keys))
}

fn table(keys: &[KeySpec]) -> String {
    let row = |key: &KeySpec| {
        format!("| `{}` | {} | {} | {} |\n", key.name, takes(key), default(key), key.help)
    };
    let rows: String = keys.iter().map(row).collect();
    format!("| Key | Takes | Default | Meaning |\n|---|---|---|---|\n{rows}")
}

fn takes(key: &KeySpec) -> String {
    let range = format!("{} to {} {}", key.least, key.most, key.unit).trim_end().to_owned();
    let one = match key.kind {
        Kind::Number if key.most == f64::INFINITY => format!("From {}, or `inf`", key.least),
        Kind::Number if key.most >= 1e9 => "A number".to_owned(),
        Kind::Number => range,
        Kind::Integer => format!("{range}, whole"),
        Kind::Ratio => "Numbers from 1/9 to 9, a fraction in quotes".to_owned(),
        Kind::Flag => "`true`, `false`".to_owned(),
        Kind::Text => "Text".to_owned(),
        Kind::Path => "A path".to_owned(),
        Kind::Keys => "A table".to_owned(),
        Kind::Choice(names) => format!("`{}`", names().join("`, `")),
    };
    if key.is_list && !matches!(key.kind, Kind::Ratio) { format!("{one}; or a list") } else { one }
}

fn default(key: &KeySpec) -> String {
    match key.default {
        Some(Literal::Number(number)) => number.to_string(),
        Some(Literal::Numbers(numbers)) => format!("[{}]", offing_core::text::list(numbers, 9)),
        Some(Literal::Flag(flag)) => format!("`{flag}`"),
        Some(Literal::Text(text)) => format!("`{text}`"),
        None if key.is_required => "Needed".to_owned(),
        None => key.otherwise.to_owned(),
    }
}
