//! Tables whose columns are declared once, and left out when empty.

use maud::{Markup, html};

use crate::column::{self, Column};
use crate::draw::{Colour, SERIES, legend};
use crate::rows::{Row, Rows};
pub(super) use crate::shown::{Shown, shown};

const MOST_COLUMNS: usize = 24;

pub(super) const RANK: Shown = shown(column::rank, "Rank", "", 0);
pub(super) const ZONE: Shown = shown(column::zone, "Zone", "", 0);
pub(super) const TURBINE: Shown = shown(column::turbine, "Turbine", "", 0);

pub(super) fn table(rows: &Rows, columns: &[Shown]) -> Markup {
    table_with(rows, columns, None)
}

/// A heading, and what goes under it for a row.
pub(super) type Extra<'a> = (&'a str, &'a dyn Fn(Row) -> Markup);

/// A table with a last column of the caller's making.
pub(super) fn table_with(rows: &Rows, columns: &[Shown], extra: Option<Extra>) -> Markup {
    let filled = columns.iter().filter(|shown| rows.iter().any(|row| !shown.of(row).is_empty()));
    let is_text = |shown: &Shown| rows.iter().any(|row| !row.text(shown.column).is_empty());
    let columns: Vec<(&Shown, bool)> = filled.map(|shown| (shown, is_text(shown))).collect();
    let titles = columns.iter().map(|(shown, _)| match shown.unit {
        "" => shown.title.to_owned(),
        unit => format!("{} ({unit})", shown.title),
    });
    let headings = card_headings(titles.chain(extra.map(|own| own.0.to_owned())));
    html! {
        div.scroll { table.cards style=(headings) {
            thead { tr {
                @for (shown, is_text) in &columns {
                    th class=[is_text.then_some("text")] { (shown.title) @if !shown.unit.is_empty() { small { (shown.unit) } } }
                }
                @if let Some((title, _)) = extra { th.text { (title) } }
            } }
            tbody {
                @for row in rows.iter() {
                    tr class=[(row.denies(column::passes) || row.denies(column::clears)).then_some("failed")] {
                        @for (shown, is_text) in &columns {
                            @let text = shown.of(row);
                            td class=[is_text.then_some("text")] {
                                @if *is_text && !text.is_empty() { bdi class=[fit(&text)] { (text) } } @else { (text) }
                            }
                        }
                        @if let Some((_, cell)) = extra { td { (cell(row)) } }
                    }
                }
            }
        } }
    }
}

/// A table of texts whose columns are no result's. A column of numbers goes right.
pub(super) fn grid(headings: &[String], rows: &[Vec<String>]) -> Markup {
    let class = |index: usize| {
        let is_text = |row: &Vec<String>| index == 0 || !row[index].starts_with(char::is_numeric);
        rows.iter().any(is_text).then_some("text")
    };
    let classes: Vec<Option<&str>> = (0..headings.len()).map(class).collect();
    html! {
        div.scroll { table.cards style=(card_headings(headings.iter().cloned())) {
            thead { tr { @for (heading, class) in headings.iter().zip(&classes) { th class=[class] { bdi class=[fit(heading)] { (heading) } } } } }
            tbody { @for row in rows {
                tr { @for (cell, class) in row.iter().zip(&classes) { td class=[class] { bdi class=[fit(cell)] { (cell) } } } }
            } }
        } }
    }
}

/// On a phone each cell shows its heading. The table holds them once, which keeps a long one small.
fn card_headings(titles: impl Iterator<Item = String>) -> String {
    let escaped = |letter: char| match letter.is_control() || "'\\".contains(letter) {
        true => format!("\\{:06x}", u32::from(letter)),
        false => letter.to_string(),
    };
    let property = |(number, title): (usize, String)| {
        format!("--h{number}:'{}';", title.chars().map(escaped).collect::<String>())
    };
    (1..).zip(titles).map(property).collect()
}

/// The rules that hand each cell its own of those headings.
pub(super) fn card_rules() -> String {
    let rule = |number| format!(".cards td:nth-child({number}){{--heading:var(--h{number})}}");
    (1..=MOST_COLUMNS).map(rule).collect()
}

/// A bar of coloured parts, each a share of the full width.
pub(super) fn bar(parts: impl IntoIterator<Item = (Colour, f64)>) -> Markup {
    html! {
        span.bar {
            @for (colour, share) in parts.into_iter().filter(|part| part.1 > 0.0) {
                i style=(format!("background:{colour};width:{:.1}%", share * 100.0)) {}
            }
        }
    }
}

/// A short text keeps to one line, and only a very long word may break.
fn fit(text: &str) -> Option<&'static str> {
    let has_long_word = text.split(' ').any(|word| word.chars().count() > 24);
    (text.chars().count() <= 16).then_some("short").or(has_long_word.then_some("long"))
}

/// A table that ends in a bar of some columns, each with its label, which add up to the column
/// `whole`. The longest bar of `all` the rows fills its cell.
pub(super) fn stacked(
    rows: &Rows,
    all: &Rows,
    columns: &[Shown],
    (whole, title): (Column, &str),
    parts: &[(Column, &str)],
) -> Markup {
    let keys: Vec<_> =
        SERIES.into_iter().zip(parts).map(|(colour, part)| (colour, part.1.to_owned())).collect();
    let largest = all.numbers(whole).into_iter().fold(0.0, f64::max);
    let stack = |row: Row| {
        bar(SERIES
            .into_iter()
            .zip(parts)
            .map(|(colour, part)| (colour, row.number(part.0).unwrap_or(0.0) / largest)))
    };
    html! {
        @if rows.has(whole) { (legend(&keys)) }
        (table_with(rows, columns, rows.has(whole).then_some((title, &stack))))
    }
}
