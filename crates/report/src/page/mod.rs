//! `report.html`: one page that needs nothing but itself.

mod answer;
mod appendix;
mod assurance;
mod climate;
mod coast;
mod doubts;
mod farms;
mod finance;
mod maps;
mod meters;
mod plain;
mod plant;
mod premises;
mod rotor;
mod stations;
mod suitability;
mod table;
mod turbines;
mod views;
mod wakes;
mod weather;
mod zones;

use std::io::Write;

use maud::{DOCTYPE, Markup, PreEscaped, html};
use offing_core::Result;

pub(crate) use self::coast::summary as potential;
pub use self::plain::warning_in_plain_words;
pub use self::rotor::write_rotor;
pub(crate) use self::stations::lines as station_lines;
use crate::column;
use crate::names::without_controls;
use crate::rows::{Row, Rows};
use crate::{Results, ResultsFolder};

/// Beyond the best this many, zones are in tables only, which keeps the page small.
const MOST_ZONES_CHARTED: usize = 10;
/// The page runs no script but `sort.js`. When that changes, the browser's complaint in
/// `test_report.py` gives its new digest.
const SCRIPT_DIGEST: &str = "sha256-96f1TVf71zY1AKj2yWD1er8ccVNeLbiUqvFcHy4C6VQ=";

pub(crate) fn write(folder: &ResultsFolder, results: &Results) -> Result<()> {
    let sections: Vec<(&str, Markup)> = [
        ("Changes", answer::all_changes(results)),
        ("Warnings", doubts::warnings(results)),
        ("Ranking", zones::ranking(results)),
        ("Suitability", suitability::suitability(results)),
        ("Confidence", assurance::confidence(results)),
        ("Scenarios", assurance::scenarios(results)),
        ("Maps", maps::maps(results)),
        ("Visibility", views::visibility(results)),
        ("Stations", stations::stations(results)),
        ("The whole coast", coast::coast(results)),
        ("Depth", maps::depth_classes(results)),
        ("Cost", farms::costs(results)),
        ("Sensitivity", assurance::sensitivity(results)),
        ("Finance", finance::finance(results)),
        ("Farms", farms::farms(results)),
        ("Plant", plant::plant(results)),
        ("Wakes between farms", wakes::between(results)),
        ("Meters", meters::meters(results)),
        ("Yield", turbines::yields(results)),
        ("Turbines", turbines::turbines(results)),
        ("Wind", climate::zones(results)),
        ("Hydrogen", stations::hydrogen(results)),
        ("Pumping", stations::pumping(results)),
        ("Extremes", weather::extremes(results)),
        ("Access", weather::access(results)),
        ("Assumptions", Some(appendix::assumptions(results))),
        ("Inputs and credits", Some(appendix::inputs(results))),
    ]
    .into_iter()
    .filter_map(|(title, body)| Some((title, body?)))
    .collect();
    let anchor = |title: &str| title.to_lowercase().replace(' ', "-");
    let body = html! {
        header.first-page {
            h1 { bdi { (results.name) } }
            @if results.synthetic { p.banner { "Synthetic data: these figures describe no real place." } }
            @if let Some(line) = results.atlas_line() { p.banner { bdi { (line) } } }
            (answer::first_page(results))
        }
        nav { b { "In detail" } @for (title, _) in &sections { a href={ "#" (anchor(title)) } { (title) } } }
        @for (title, body) in &sections { section id=(anchor(title)) { h2 { (title) } (body) } }
    };
    write_page(folder, &results.title(), &body)
}

fn write_page(folder: &ResultsFolder, title: &str, body: &Markup) -> Result<()> {
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                meta http-equiv="Content-Security-Policy" content={ "default-src 'none'; style-src 'unsafe-inline'; img-src data:; script-src '" (SCRIPT_DIGEST) "'" };
                link rel="icon" href="data:,";
                title { (title) }
                style { (PreEscaped(include_str!("style.css"))) (table::card_rules()) }
            }
            body { (body) script { (PreEscaped(include_str!("sort.js"))) } }
        }
    };
    folder.write("report.html", |file| file.write_all(without_controls(&page.0).as_bytes()))
}

/// The best zones that have rows in a table, each with those rows, and a note if some are left out.
fn charted<'a>(
    results: &'a Results,
    rows: &Rows<'a>,
    table: &str,
) -> (Vec<(Row<'a>, Rows<'a>)>, Markup) {
    let count = rows.distinct(column::zone).len();
    let places = [results.rows("zones").0, results.rows("station_records").0].concat();
    let own = places.into_iter().map(|place| (place, rows.with(column::zone, id_of(place))));
    let note = html! {
        @if count > MOST_ZONES_CHARTED {
            p.note { "These are the best " (MOST_ZONES_CHARTED) " of " (count) " zones. " code { (table) ".csv" } " holds them all." }
        }
    };
    (own.filter(|(_, rows)| !rows.is_empty()).take(MOST_ZONES_CHARTED).collect(), note)
}

/// The same rows as one list, if there are any.
fn ranked_rows<'a>(
    results: &'a Results,
    rows: &Rows<'a>,
    table: &str,
) -> Option<(Rows<'a>, Markup)> {
    let (zones, note) = charted(results, rows, table);
    let rows = Rows(zones.into_iter().flat_map(|(_, rows)| rows.0).collect());
    (!rows.is_empty()).then_some((rows, note))
}

/// Of a row of zones or of stations.
fn id_of(place: Row<'_>) -> &str {
    Some(place.text(column::zone))
        .filter(|id| !id.is_empty())
        .unwrap_or(place.text(column::station))
}

/// What a reader opens only if they want it. That needs no script.
fn folded(summary: &str, body: &Markup) -> Markup {
    html! { details { summary { (summary) } (body) } }
}

/// A part that comes again for each zone or station. Only the first is open.
fn for_place(index: usize, place: Row, body: &Markup) -> Markup {
    html! {
        details.place open[index == 0] {
            summary { h3 { @if let Some(rank) = place.number(column::rank) { (rank) ". " } bdi { (id_of(place)) } } }
            (body)
        }
    }
}

/// A table of each zone's best turbine, and folded away, one of the others that were tried.
fn by_turbine(results: &Results, rows: &Rows, table: impl Fn(&Rows) -> Markup) -> Markup {
    let zones = results.rows("zones");
    let has_lost = |row: &Row| {
        let zone = zones.iter().find(|zone| zone.text(column::zone) == row.text(column::zone));
        zone.is_some_and(|zone| {
            !["", "mixed", row.text(column::turbine)].contains(&zone.text(column::best_turbine))
        })
    };
    let others = rows.keep(has_lost);
    html! {
        (table(&rows.keep(|row| !has_lost(row))))
        @if !others.is_empty() { (folded("The other turbines that were tried", &table(&others))) }
    }
}
