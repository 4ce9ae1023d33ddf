//! The run's warnings: all of them by code, and those that bear on the answer.

use maud::{Markup, html};
use offing_core::text::list;

use super::appendix::{MOST_LISTED, abridged, items, text, without_folders};
use crate::Results;
use crate::column;
use crate::rows::{Row, Rows};

const MOST_LED_WITH: usize = 5;

struct Warning<'a> {
    code: &'a str,
    message: String,
    /// Empty for one about the study, the map or a station.
    zones: Vec<&'a str>,
    turbine: Option<&'a str>,
}

pub(super) fn warnings(results: &Results) -> Option<Markup> {
    let groups = by_code(results);
    (!groups.is_empty()).then(|| html! {
        @for group in &groups {
            h3 { code { (group[0].code) } }
            (abridged(&group.iter().map(|own| own.message.clone()).collect::<Vec<_>>(), MOST_LISTED))
        }
    })
}

/// List items for a study without zones: the first of each kind.
pub(super) fn of_study(results: &Results) -> Markup {
    html! { @for group in by_code(results).iter().take(MOST_LED_WITH) { li { (group[0].message) } } }
}

/// List items for the best zone: one of each kind, its own before those of the whole study. Another
/// zone's would be taken for its own, so those zones are only named.
pub(super) fn of_best(results: &Results, zones: &Rows, best: Row) -> Markup {
    let (id, turbine) = (best.text(column::zone), best.text(column::best_turbine));
    let groups = by_code(results);
    let bears = |own: &&Warning| own.zones.is_empty() || own.zones.contains(&id);
    let remoteness =
        |own: &&Warning| (own.turbine.is_some_and(|own| own != turbine), own.zones.is_empty());
    let mut leading: Vec<&Warning> = groups
        .iter()
        .filter_map(|group| group.iter().filter(bears).min_by_key(remoteness))
        .collect();
    leading.sort_by_key(remoteness);
    leading.truncate(MOST_LED_WITH);

    let (its, others): (Vec<&Warning>, Vec<&Warning>) = groups.iter().flatten().partition(bears);
    let named: std::collections::HashSet<&str> =
        others.iter().flat_map(|own| own.zones.iter().copied()).collect();
    let rivals: Vec<&str> =
        zones.iter().map(|zone| zone.text(column::zone)).filter(|id| named.contains(id)).collect();
    html! {
        @for warning in &leading { li { (warning.message) } }
        @if its.len() > leading.len() { li { "There are " a href="#warnings" { "further warnings" } "." } }
        @if !rivals.is_empty() {
            li { "Other zones have " a href="#warnings" { "warnings of their own" } ", which may change the order: " bdi { (list(&rivals, 10)) } "." }
        }
    }
}

/// In the order given. No group is empty.
fn by_code<'a>(results: &'a Results) -> Vec<Vec<Warning<'a>>> {
    let mut groups: Vec<Vec<Warning>> = Vec::new();
    for given in items(&results.manifest["warnings"]) {
        let zones = std::iter::once(&given["zone"]).chain(items(&given["zones"]));
        let warning = Warning {
            code: text(&given["code"]),
            message: without_folders(results, text(&given["message"])),
            zones: zones.filter_map(|id| id.as_str()).collect(),
            turbine: given["turbine"].as_str(),
        };
        match groups.iter_mut().find(|group| group[0].code == warning.code) {
            Some(group) => group.push(warning),
            None => groups.push(vec![warning]),
        }
    }
    groups
}
