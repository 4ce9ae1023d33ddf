//! Keeps the reference pages true to the code. `OFFING_WRITE_DOCS=1 cargo test` rewrites them.

use std::fmt::Write;

use offing_core::Table;
use offing_testkit::repository;

use crate::config::manual;
use crate::publish::Findings;
use crate::publish::tables::{Tables, context, rotor};
use crate::warnings::all_warnings;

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
        .chain(&rotor::all(&[], 0.0, &[]))
        .map(|table| (table.name, column_table(table)))
        .collect();
    let warnings =
        all_warnings().into_iter().map(|code| format!("| `{}` | {} |\n", code.name, code.meaning));
    blocks.push((
        "warnings",
        format!("| Code | Meaning |\n|---|---|\n{}", warnings.collect::<String>()),
    ));

    hold_page_to("docs/results.md", blocks);
}

#[test]
fn the_config_page_lists_every_key() {
    let blocks = vec![("keys", manual::keys()), ("cost_models", manual::cost_models())];
    hold_page_to("docs/config.md", blocks);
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
fn the_report_reads_only_columns_that_are_declared() {
    let (tables, of_rotor) = (Tables::new(&Findings::default()), rotor::all(&[], 0.0, &[]));
    let drawn = [
        context::neighbours(std::iter::empty()),
        context::exclusions("", &[]),
        context::land(std::iter::empty()),
    ];
    let columns = tables.all().chain(&of_rotor).chain(&drawn).flat_map(|table| &table.columns);
    let declared: Vec<&str> = columns.map(|column| column.name).collect();
    assert_eq!(offing_report::COLUMNS_READ.iter().find(|name| !declared.contains(name)), None);
}

#[test]
fn the_report_has_plain_words_for_every_warning() {
    let is_unsaid = |name: &&str| offing_report::warning_in_plain_words(name).is_none();
    assert_eq!(all_warnings().iter().map(|code| code.name).find(is_unsaid), None);
}

#[test]
fn no_two_warnings_share_a_code() {
    assert!(all_warnings().windows(2).all(|pair| pair[0].name != pair[1].name));
}
