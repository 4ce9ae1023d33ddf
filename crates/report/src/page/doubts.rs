//! The run's warnings: all of them by code, and those that bear on the answer in plain words.

use std::collections::{BTreeSet, HashSet};

use maud::{Markup, html};
use offing_core::text::list;
use offing_core::{Subject, join_alike};

use super::appendix::{MOST_LISTED, abridged, items, text, without_folders};
use super::folded;
use super::plain::warning_in_plain_words;
use crate::rows::Rows;
use crate::{Results, column};

const MOST_LED_WITH: usize = 5;

struct Warning<'a> {
    code: &'a str,
    message: &'a str,
    /// Empty for one about the study, the map or a station.
    zones: Vec<&'a str>,
    station: Option<&'a str>,
    turbine: Option<&'a str>,
}

impl Warning<'_> {
    fn subject(&self) -> Subject {
        let place = match self.station {
            Some(id) if self.zones.is_empty() => Subject::station(id),
            _ => Subject::zones(self.zones.iter().copied()),
        };
        self.turbine.into_iter().fold(place, Subject::with_turbine)
    }
}

pub(super) fn warnings(results: &Results) -> Option<Markup> {
    let mut by_code: Vec<(&str, Vec<(String, Subject)>)> = Vec::new();
    for warning in all(results) {
        let said = (without_folders(results, warning.message), warning.subject());
        match by_code.iter_mut().find(|group| group.0 == warning.code) {
            Some(group) => group.1.push(said),
            None => by_code.push((warning.code, vec![said])),
        }
    }
    by_code.sort_by_key(|group| warning_in_plain_words(group.0));
    let joined = |said: &[(String, Subject)]| {
        join_alike(said.iter().map(|(message, subject)| (message.as_str(), subject)), MOST_LISTED)
    };
    let groups: Vec<_> = by_code.iter().map(|(code, said)| (code, joined(said))).collect();
    (!groups.is_empty()).then(|| html! {
        @for (code, messages) in &groups {
            p { code { b { (code) } } " " (messages[0]) }
            @if messages.len() > 1 {
                (folded(&format!("{} more of this kind", messages.len() - 1), &abridged(&messages[1..], MOST_LISTED)))
            }
        }
    })
}

/// List items for the first zone and the study as a whole. Another zone's warning would be taken for
/// its own, so those zones are only named.
pub(super) fn on_the_answer(results: &Results, zones: &Rows) -> Markup {
    let [zone, turbine] = [column::zone, column::best_turbine]
        .map(|own| zones.first().map_or("", |first| first.text(own)));
    let (its, others): (Vec<Warning>, Vec<Warning>) =
        all(results).partition(|own| own.zones.is_empty() || own.zones.contains(&zone));
    let is_of_its_turbine = |own: &&Warning| {
        own.turbine.is_none_or(|id| id == turbine || ["", "mixed"].contains(&turbine))
    };
    let sentences: BTreeSet<_> = its
        .iter()
        .filter(is_of_its_turbine)
        .filter_map(|own| warning_in_plain_words(own.code))
        .collect();
    // A doubt that the first zone has too is listed already.
    let is_new = |other: &&Warning| {
        !its.iter()
            .filter(is_of_its_turbine)
            .any(|own| own.code == other.code && !own.zones.is_empty())
    };
    let named: HashSet<&str> =
        others.iter().filter(is_new).flat_map(|own| own.zones.iter().copied()).collect();
    let rivals: Vec<&str> =
        zones.iter().map(|own| own.text(column::zone)).filter(|id| named.contains(id)).collect();
    html! {
        @for (_, sentence) in sentences.iter().take(MOST_LED_WITH) { li { (sentence) } }
        @if sentences.len() > MOST_LED_WITH || (sentences.is_empty() && !its.is_empty()) {
            li { "There are " a href="#warnings" { "further warnings" } "." }
        }
        @if !rivals.is_empty() {
            li { "Other zones have " a href="#warnings" { "warnings of their own" } ", which may change the order: " bdi { (list(&rivals, 5)) } "." }
        }
    }
}

fn all<'a>(results: &'a Results) -> impl Iterator<Item = Warning<'a>> {
    items(&results.manifest["warnings"]).iter().map(|given| {
        let zones = std::iter::once(&given["zone"]).chain(items(&given["zones"]));
        Warning {
            code: text(&given["code"]),
            message: text(&given["message"]),
            zones: zones.filter_map(|id| id.as_str()).collect(),
            station: given["station"].as_str(),
            turbine: given["turbine"].as_str(),
        }
    })
}
