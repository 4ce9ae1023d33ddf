//! Keeps the reference pages true to the code. `OFFING_WRITE_DOCS=1 cargo test` rewrites them.

use std::fmt::Write;

use offing_core::Table;
use offing_testkit::repository;

use crate::config::keys;
use crate::tables::{Findings, Tables};

fn column_table(table: &Table) -> String {
    let mut text = "| Column | Type | Unit | Meaning |\n|---|---|---|---|\n".to_owned();
    for column in &table.columns {
        let kind = format!("{:?}", column.kind).to_lowercase();
        writeln!(text, "| `{}` | {kind} | {} | {} |", column.name, column.unit, column.meaning)
            .unwrap();
    }
    text
}

#[test]
fn the_results_page_lists_every_column_and_warning() {
    let mut blocks: Vec<(&str, String)> = Tables::new(&Findings::default())
        .all()
        .chain(&crate::tables::rotor::all(&[], 0.0, &[]))
        .map(|table| (table.name, column_table(table)))
        .collect();
    let warnings = crate::all_warnings()
        .into_iter()
        .map(|code| format!("| `{}` | {} |\n", code.name, code.meaning));
    blocks.push((
        "warnings",
        format!("| Code | Meaning |\n|---|---|\n{}", warnings.collect::<String>()),
    ));

    hold_page_to("docs/results.md", blocks);
}

#[test]
fn the_config_page_lists_every_cost_coefficient() {
    let rows = offing_economics::MODELS.iter().flat_map(|model| {
        model.coefficients.iter().map(|(key, default)| {
            let default =
                if let [one] = default { one.to_string() } else { format!("{default:?}") };
            format!("| {} | `{key}` | `{default}` |\n", model.name)
        })
    });
    let table = format!("| Model | Key | Default |\n|---|---|---|\n{}", rows.collect::<String>());
    hold_page_to("docs/config.md", vec![("coefficients", table)]);
}

fn hold_page_to(name: &str, blocks: Vec<(&str, String)>) {
    let path = repository().join(name);
    let committed = std::fs::read_to_string(&path).unwrap();
    let mut page = committed.clone();
    for (name, block) in blocks {
        let opening = format!("<!-- generated: {name} -->\n");
        let start = page.find(&opening).unwrap_or_else(|| panic!("no {opening}")) + opening.len();
        let end = start + page[start..].find("<!-- end -->").unwrap();
        page.replace_range(start..end, &block);
    }
    if std::env::var_os("OFFING_WRITE_DOCS").is_some() {
        std::fs::write(&path, &page).unwrap();
    } else {
        assert!(page == committed, "{name} is out of date: run the tests with OFFING_WRITE_DOCS=1");
    }
}

#[test]
fn the_config_page_names_every_key_in_its_section() {
    let page = std::fs::read_to_string(repository().join("docs/config.md")).unwrap();
    for (section, keys) in keys::SECTIONS {
        let heading =
            if section.is_empty() { "Top level".to_owned() } else { keys::heading(section) };
        let part = page.split("\n## ").find(|part| {
            part.lines().next().unwrap().to_lowercase().contains(&heading.to_lowercase())
        });
        let part = part.unwrap_or_else(|| panic!("docs/config.md has no section {heading}"));
        for key in keys::of(section).iter().filter(|key| !section.is_empty() || keys.contains(key))
        {
            assert!(part.contains(&format!("`{key}`")), "docs/config.md lacks {key} in {heading}");
        }
    }
}

#[test]
fn no_two_warnings_share_a_code() {
    assert!(crate::all_warnings().windows(2).all(|pair| pair[0].name != pair[1].name));
}
