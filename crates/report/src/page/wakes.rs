//! Who wakes whom.

use maud::{Markup, html};
use offing_core::Value;
use offing_core::text::list;

use super::table::{shown, table};
use crate::Results;
use crate::column;
use crate::rows::{Row, Rows};

const MOST_PAIRS: usize = 30;
/// Less would print as nothing.
const LEAST_LOSS: f64 = 0.00005;

pub(super) fn between(results: &Results) -> Option<Markup> {
    let all = results.rows("wakes_between");
    all.first()?;
    let with_a_zone = |row: &Row| {
        [column::source_kind, column::target_kind].iter().any(|own| row.text(*own) == "zone")
    };
    let mut rows = all.keep(|row| with_a_zone(row) && row.number(column::loss) >= Some(LEAST_LOSS));
    let lost_gwh = |row: &Row| row.number(column::lost_net_gwh).unwrap_or(0.0);
    rows.0.sort_by(|a, b| lost_gwh(b).total_cmp(&lost_gwh(a)));
    let columns = [
        shown(column::source, "Wakes of", "", 0),
        shown(column::target, "Fall on", "", 0),
        shown(column::loss, "Its loss", "%", 2),
        shown(column::lost_net_gwh, "Net yield lost", "GWh/year", 1),
    ];
    let on_neighbours = match results.manifest["config"]["farm"]["together"].as_bool() {
        Some(true) => "The zones are built together, and share the loss that they add.",
        _ => {
            "Each zone is taken as the only one built, so the rows of different zones do not add up."
        }
    };
    let parts = [
        ("zone", "On the zones", ""),
        ("neighbour", "On the farms that stand already", on_neighbours),
    ];
    Some(html! {
        p.note {
            "The largest losses that one farm causes another. Wake models differ severalfold on these. "
            code { "wakes_between.csv" } " holds every pair."
            @if rows.is_empty() { " None that concerns a zone reaches 0.01 %." }
        }
        @for (kind, title, note) in parts {
            @let own = Rows(rows.with(column::target_kind, kind).iter().take(MOST_PAIRS).collect());
            @if !own.is_empty() {
                h3 { (title) }
                @if !note.is_empty() { p.note { (note) } }
                (table(&own, &columns))
            }
        }
    })
}

/// A list item, if the wakes between near zones are left out.
pub(super) fn taken_alone(zones: &Rows) -> Markup {
    let alone = zones.keep(|zone| *zone.value(column::taken_alone) == Value::Boolean(true));
    html! {
        @if !alone.is_empty() {
            li {
                "These zones lie within 20 km of another, but were each taken alone: " bdi { (list(alone.distinct(column::zone), 5)) }
                ". Built together they would wake each other, yield less, and might change rank."
            }
        }
    }
}
