//! Columns' names in words, for QGIS's tables and forms.

use maud::{Markup, html};
use offing_core::{ColumnSpec, Table};

pub(super) fn aliases(table: &Table) -> Markup {
    html! {
        aliases {
            @for column in &table.columns { alias field=(column.name) name=(alias(column)) {} }
        }
    }
}

/// A column's name in words, with its unit as people write it.
fn alias(column: &ColumnSpec) -> String {
    const UNITS: &str = "m km km2 ms wm2 gwh twh kw mw gw deg c hpa kgm3 h kv mm2";
    const SPELLINGS: [&str; 15] = [
        "AEP", "CF", "ERA5", "REWS", "RMSE", "LCOE", "IEC", "Hs", "Hs50", "Hs99", "Weibull",
        "Weibull3", "NPV", "IRR", "DSCR",
    ];
    let name = column
        .name
        .split_once("_per_")
        .filter(|_| column.unit.starts_with("per "))
        .map_or(column.name, |parts| parts.0);
    let stem = name.rsplit_once('_').filter(|(_, end)| UNITS.split(' ').any(|unit| unit == *end));
    let words = stem.map_or(name, |parts| parts.0).split('_');
    let words = words.map(|word| {
        SPELLINGS.into_iter().find(|own| own.eq_ignore_ascii_case(word)).unwrap_or(word)
    });
    let mut alias = words.collect::<Vec<_>>().join(" ");
    alias[..1].make_ascii_uppercase();
    if column.unit.is_empty() { alias } else { format!("{alias} ({})", column.unit) }
}
