//! Each farm as it was designed: its layout's gain, its cables, and its capital by part.

use maud::{Markup, html};

use super::farms::{bars, words};
use super::table::{TURBINE, ZONE, bar, shown, table};
use super::{by_turbine, charted, for_place, ranked_rows};
use crate::draw::{Map, SERIES, figure};
use crate::rows::{Row, Rows};
use crate::{Results, column};

/// The zones that get figures, which keeps the page small.
const MOST_DRAWN: usize = 5;
/// A route that skirts an exclusion may graze it.
const LEAST_CROSSING_KM: f64 = 0.05;

pub(super) fn plant(results: &Results) -> Option<Markup> {
    let figures = [column::layout_gain, column::array_km, column::export_sea_km];
    let designed = results.rows("farm").keep(|row| figures.iter().any(|own| !row.is_empty(*own)));
    let (rows, note) = ranked_rows(results, &designed, "farm")?;
    let has_cables = results.manifest["config"]["cables"].is_object();
    let columns = [
        ZONE,
        TURBINE,
        shown(column::layout_gain, "Layout's gain", "%", 1),
        shown(column::array_km, "Array cables", "km", 1),
        shown(column::platforms, "Platforms", "", 0),
        shown(column::export_system, "Export", "", 0),
        shown(column::export_sea_km, "At sea", "km", 1),
        shown(column::export_land_km, "On land", "km", 1),
        shown(column::grid_point, "Grid point", "", 0),
        shown(column::electrical_loss, "Electrical loss", "%", 1),
    ];
    let columns = &columns[..if has_cables { columns.len() } else { 3 }];
    let drawn = |(index, (zone, _)): (usize, (Row<'_>, Rows))| {
        let route = Map::of_route(results, zone).map(|mut map| map.figure("The export route"));
        let figures: Vec<Markup> = route.into_iter().chain(capital(results, zone)).collect();
        let body = html! { div.figures.wide { @for own in &figures { div { (own) } } } };
        (!figures.is_empty()).then(|| for_place(index, zone, &body))
    };
    let places: Vec<Markup> = charted(results, &rows, "farm")
        .0
        .into_iter()
        .take(MOST_DRAWN)
        .enumerate()
        .filter_map(drawn)
        .collect();
    Some(html! {
        p.note {
            @if rows.has(column::layout_gain) {
                "A layout's gain is over the best regular grid, in "
                @if results.rows("costs").is_empty() { "net energy. " } @else { "energy for the money. " }
            }
            @if has_cables { (on_the_cables(&rows)) }
        }
        (note)
        (by_turbine(results, &rows, |own| table(own, columns)))
        (crossings(results))
        @for place in places { (place) }
    })
}

/// Whether a farm's electrical loss is that of its own cables, and not a given or a default one.
pub(super) fn has_own_loss(farm: Row) -> bool {
    match [column::array_loss, column::export_loss, column::electrical_loss]
        .map(|own| farm.number(own))
    {
        [Some(array), Some(export), Some(applied)] => {
            ((1.0 - array) * (1.0 - export) - (1.0 - applied)).abs() < 1e-9
        }
        _ => false,
    }
}

fn on_the_cables(farms: &Rows) -> Markup {
    let computed = farms.keep(|farm| has_own_loss(*farm));
    html! {
        "Lengths have nothing for slack. "
        @match computed.0.len() {
            0 => "The electrical loss is assumed, and is not that of these cables. ",
            all if all == farms.0.len() => "The electrical loss is that of the cables, at the power that they carry. ",
            _ => "The electrical loss is that of the cables where all were designed, and else is assumed. ",
        }
        @if farms.numbers(column::platforms).contains(&0.0) {
            "A farm without a platform sends its power ashore at the array's voltage, from a joint at sea."
        }
    }
}

fn crossings(results: &Results) -> Markup {
    let all = results.of_best_farms("crossings");
    let crossed =
        all.keep(|row| row.number(column::length_km).is_some_and(|km| km >= LEAST_CROSSING_KM));
    let columns = [
        ZONE,
        shown(column::substation, "From", "", 0),
        shown(column::exclusion, "Export route crosses", "", 0),
        shown(column::length_km, "For", "km", 1),
        shown(column::cable_factor, "Counted", "times", 1),
    ];
    html! {
        @if let Some((rows, _)) = ranked_rows(results, &crossed, "crossings") { (table(&rows, &columns)) }
        @else if !all.is_empty() { p.note { "No export route of a zone's best farm runs for " (LEAST_CROSSING_KM * 1000.0) "\u{a0}m in an exclusion." } }
    }
}

/// Only where the model has parts of its own: the others' five are under Cost.
fn capital(results: &Results, zone: Row) -> Option<Markup> {
    let of_farm = |table| {
        let rows = results.rows(table).with(column::zone, zone.text(column::zone));
        rows.with(column::turbine, zone.text(column::best_turbine))
    };
    let costs = of_farm("costs").with(column::model, "components").first()?;
    let (total, mut parts) = (costs.number(column::capex_total)?, of_farm("capex").0);
    let cost = |part: &Row| part.number(column::cost).unwrap_or(0.0);
    parts.retain(|part| cost(part) > 0.0);
    parts.sort_by(|a, b| cost(b).total_cmp(&cost(a)));
    let largest = cost(parts.first()?);
    let line = |part: &Row| {
        let millions = format!("{:.1}", cost(part) / 1e6);
        (words(part.text(column::part)), millions, bar([(SERIES[0], cost(part) / largest)]))
    };
    let title = format!(
        "Capital by part, of {:.1} million {} in all",
        total / 1e6,
        costs.text(column::currency)
    );
    Some(figure(&title, &bars(parts.iter().map(line)), &[]))
}
