//! The first page, which stands alone: the best zone, why it is, what that rests on and what to
//! distrust. It names no key of the config and no column.

use std::collections::BTreeSet;

use maud::{Markup, html};

use super::appendix::{items, text};
use super::table::{RANK, ZONE, table};
use super::{doubts, maps, premises, wakes};
use crate::ranking::{Basis, Ranking};
use crate::rows::{Row, Rows};
use crate::shown::shown;
use crate::{Results, column};

const MOST_ZONES: usize = 5;
const MOST_CHANGES: usize = 4;
/// Beside those of what was fetched. Those of the map's data come first.
const MOST_CREDITS: usize = 4;
const MOST_STATIONS: usize = 8;

pub(super) fn first_page(results: &Results) -> Markup {
    let ranking = Ranking::of(results);
    let premises = premises::premises(results, &ranking);
    let fetched = items(&results.manifest["sources"]).iter();
    let providers: BTreeSet<&str> = fetched.map(|own| text(&own["credit"])).collect();
    html! {
        section.answer {
            @match ranking.zones.first() {
                Some(best) => (answer(results, &ranking, best)),
                None => @for line in results.potential().into_iter().chain(results.station_lines()).take(MOST_STATIONS) { h3 { (line) } },
            }
        }
        @if let Some(map) = maps::lead(results, &ranking) { div.lead { (map) } }
        @if ranking.zones.0.len() > 1 { (leaders(&ranking)) }
        div.halves {
            @if !premises.is_empty() {
                section {
                    h3 { "What it assumes" }
                    dl.premises { @for premise in &premises { dt { (premise.topic) } dd { bdi { (premise.words) } } } }
                }
            }
            section {
                h3 { "What to distrust" }
                ul {
                    (doubts::on_the_answer(results, &ranking.zones))
                    @if results.potential().is_some() && items(&results.manifest["config"]["exclusion"]).is_empty() {
                        li { "No protected area or other use of the sea was excluded, so the map may offer sea that is not free." }
                    }
                    (wakes::taken_alone(&ranking.zones))
                    @if !ranking.zones.is_empty() { li { (caveat(ranking.basis)) } }
                    li { "This is a screening study. It does not replace measurement at the site and at the hub's height." }
                }
            }
        }
        (changes(results))
        p.credits { @for credit in items(&results.manifest["credits"]).iter().take(MOST_CREDITS + providers.len()) { (text(credit)) " " } }
    }
}

/// All of them, where the first page does not give that.
pub(super) fn all_changes(results: &Results) -> Option<Markup> {
    let lines = items(&results.manifest["changes_in_words"]);
    (lines.len() > MOST_CHANGES || lines != items(&results.manifest["changes_in_brief"]))
        .then(|| html! { ul { @for line in lines { li { (text(line)) } } } })
}

fn answer(results: &Results, ranking: &Ranking, best: Row) -> Markup {
    let turbine = best.text(column::best_turbine);
    html! {
        h2 {
            (ranking.verdict(best)) ": " bdi { (best.text(column::zone)) }
            @match turbine { "" => {}, "mixed" => ", with its own mix of turbines", _ => { ", with " bdi { (turbine) } } }
        }
        dl.facts {
            @for fact in ranking.figures().into_iter().filter(|fact| best.number(fact.column).is_some()) {
                div { dt { (fact.title) } dd { (fact.of(best)) small { "\u{a0}" (fact.unit) } } }
            }
        }
        p {
            @if ranking.merit(best).is_some() { (reason(results, ranking, best)) }
            @if !best.text(column::untested).is_empty() {
                " " strong { "The data cannot tell whether " bdi { (best.text(column::zone)) } " is " (shown(column::untested, "", "", 0).of(best)) "." }
            }
            @for line in results.finance_lines() { " " strong { bdi { (line) } } }
            @if let Some(potential) = results.potential() { " " (potential) }
        }
        @let (confidence, scenarios) = (results.confidence_lines(), results.scenario_lines());
        @let of_weights = results.suitability_lines().into_iter().next().filter(|_| ranking.basis == Basis::Score);
        @if !confidence.is_empty() || !scenarios.is_empty() || of_weights.is_some() {
            p { @for (index, line) in confidence.iter().chain(&of_weights).chain(&scenarios).enumerate() {
                @if index == 0 && !ranking.tied().is_empty() { strong { bdi { (line) } } } @else { bdi { (line) } } " "
            } }
        }
    }
}

fn leaders(ranking: &Ranking) -> Markup {
    let zones = Rows(ranking.zones.iter().take(MOST_ZONES).collect());
    let names = [
        RANK,
        ZONE,
        shown(column::passes, "Passes", "", 0),
        shown(column::best_turbine, "Turbine", "", 0),
    ];
    html! {
        (table(&zones, &[&names[..], &ranking.figures(), &[shown(column::fails, "Why not", "", 0)]].concat()))
        @if ranking.zones.0.len() > MOST_ZONES { p.note { "The first " (MOST_ZONES) " of " a href="#ranking" { (ranking.zones.0.len()) " zones" } "." } }
    }
}

fn changes(results: &Results) -> Markup {
    let lines = items(&results.manifest["changes_in_brief"]);
    html! {
        section.changes {
            h3 { "Since the last run" }
            @if lines.is_empty() { p { "There is no earlier run to compare with." } } @else {
                ul {
                    @for line in lines.iter().take(MOST_CHANGES) { li { (text(line)) } }
                    @if lines.len() > MOST_CHANGES { li { "There are " a href="#changes" { "more changes" } "." } }
                }
            }
        }
    }
}

fn caveat(basis: Basis) -> &'static str {
    match basis {
        Basis::Cost => {
            "Costs are a generic model's. They compare zones, and are no estimate for a bid."
        }
        Basis::Npv => {
            "Present value favours large farms where they pay, and small ones where they do not. Costs are a generic model's, and no estimate for a bid."
        }
        Basis::Irr => {
            "Costs are a generic model's. The returns compare zones, and are no estimate for a bid."
        }
        Basis::FarmCapacityFactor => {
            "Capacity factor favours large rotors and thinly spread farms, since it does not count their cost."
        }
        Basis::CapacityFactor => {
            "Capacity factor favours large rotors, since it does not count their cost. Yields are for one turbine with a flat loss."
        }
        Basis::Yield => {
            "Yield favours large turbines, since it does not count their cost. Yields are for one turbine with a flat loss."
        }
        Basis::Score => {
            "The score rests on the criteria, their scales and their weights, which are judgements."
        }
        Basis::AtlasWind => "No yield ranks the zones, so neither turbines nor costs are counted.",
    }
}

/// Excluding most of a zone can make it the best.
fn favoured_by_size(results: &Results, basis: Basis, best: Row, next: Row) -> Markup {
    let is_by_money = matches!(basis, Basis::Cost | Basis::Npv | Basis::Irr);
    let counts_size =
        is_by_money && text(&results.manifest["config"]["costs"]["model"]) == "components";
    let sizes_mw = best.number(column::capacity_mw).zip(next.number(column::capacity_mw));
    let is_by_farm = is_by_money || basis == Basis::FarmCapacityFactor;
    html! {
        @if let Some((own_mw, next_mw)) = sizes_mw.filter(|(own, next)| is_by_farm && *own < next / 2.0) {
            @let sizes = format!("Its farm has only {own_mw:.0}\u{a0}MW against {next_mw:.0}");
            @if counts_size {
                strong { (sizes) "." } " The cost counts what size does to wakes and to prices. "
            } @else {
                strong { (sizes) ", which flatters it." } " A small farm loses less to wakes"
                @if is_by_money { ", and its higher price for each MW is not counted" }
                ". "
            }
        }
    }
}

fn reason(results: &Results, ranking: &Ranking, best: Row) -> Markup {
    let (zones, basis, merit) = (&ranking.zones, ranking.figure(), |zone| ranking.merit(zone));
    let better = zones.iter().find(|zone| merit(*zone) > merit(best));
    let fails = shown(column::fails, "", "", 0);
    html! {
        @if zones.0.len() > 1 { "The zones are ranked by " (basis.title.to_lowercase()) ". " }
        @if let Some(next) = ranking.runner_up() {
            bdi { (best.text(column::zone)) } " has " (basis.with_unit(best)) " against " (basis.with_unit(next))
            " for the next, " bdi { (next.text(column::zone)) } ". "
            (favoured_by_size(results, ranking.basis, best, next))
        }
        @if let Some(better) = better {
            bdi { (better.text(column::zone)) } " has " (basis.with_unit(better)) ", but "
            @if better.denies(column::passes) { "is " (fails.of(better)) "." } @else { "could not be tested against every limit." }
        }
        @if best.denies(column::passes) { " " bdi { (best.text(column::zone)) } " is " (fails.of(best)) "." }
    }
}
