//! How sure the ranking is: its draws, its errors, each zone's sensitivity, and the scenarios.

use maud::{Markup, html};
use offing_core::text::list;

use super::appendix::{items, text};
use super::farms::words;
use super::table::{RANK, ZONE, grid, shown, table, table_with};
use super::{MOST_ZONES_CHARTED, charted, folded};
use crate::draw::{Swing, tornado};
use crate::ranking::{Basis, Ranking};
use crate::rows::{Row, Rows};
use crate::{Results, column};

const MOST_ZONES_BY_SCENARIO: usize = 8;
const MOST_TORNADOES_OPEN: usize = 2;
/// A shorter record does not show the spread between years.
const FEWEST_YEARS: f64 = 5.0;

pub(super) fn confidence(results: &Results) -> Option<Markup> {
    let ranking = Ranking::of(results);
    let zones = Rows(ranking.zones.iter().take(MOST_ZONES_CHARTED).collect());
    let columns = [
        RANK,
        ZONE,
        ranking.figure(),
        shown(column::first_share, "First in", "%", 0),
        shown(column::behind_first_share, "Behind the first in", "%", 0),
        shown(column::lcoe_low_per_mwh, "Cost, low", &ranking.per_mwh, 1),
        shown(column::lcoe_high_per_mwh, "Cost, high", &ranking.per_mwh, 1),
    ];
    let ties =
        |zone: Row| html! { bdi.ties { (list(zone.text(column::tied_with).split(';'), 5)) } };
    let has_ties = zones.iter().any(|zone| !zone.text(column::tied_with).is_empty());
    (zones.has(column::first_share) || zones.has(column::lcoe_low_per_mwh)).then(|| html! {
        p.note {
            "The errors below were drawn many times, and the zones ranked again in each draw. Two zones are tied unless one is ahead in 90 % of the draws. "
            @if zones.has(column::lcoe_low_per_mwh) { "A cost lies between its low and its high in 80 %. Those ranges hold the errors that all zones share, so they may overlap where the order is sure. " }
            @if ranking.basis == Basis::Score { "They move the criteria of wind, yield and cost; the others, and the weights, are taken as exact. " }
            "Another cost model, turbine or price of power is no error but a choice, for a scenario to try."
        }
        (table_with(&zones, &columns, has_ties.then_some(("Tied with", &ties))))
        (errors(results, &ranking))
    })
}

fn errors(results: &Results, ranking: &Ranking) -> Markup {
    let (errors, figure) = (results.rows("rank_errors"), ranking.figure());
    let Some(rival) = errors.first().map(|own| own.text(column::rival)) else { return html! {} };
    let headings = [
        "Error",
        "One deviation (%)",
        "Shared by all (%)",
        "By one ERA5 cell (%)",
        "Each zone's own (%)",
    ];
    let unit = figure.unit_of_lead();
    let headings = headings
        .map(str::to_owned)
        .into_iter()
        .chain([format!("Doubt in the lead ({unit})").replace(" ()", ""), "Size from".to_owned()]);
    let row = |error: Row| {
        let percent = |column, decimals| shown(column, "", "%", decimals).of(error);
        let source = error.text(column::source);
        vec![
            in_words(source),
            percent(column::sigma, 1),
            percent(column::shared_by_all, 0),
            percent(column::shared_by_cell, 0),
            percent(column::own_share, 0),
            shown(column::lead_sigma, "", figure.unit, figure.decimals + 1).of(error),
            origin(results, source).to_owned(),
        ]
    };
    html! {
        h3 { "The errors" }
        p.note {
            "These are the first zone's, and the lead is that over " bdi { (rival) } ". A deviation is a share of the yield or of that cost, and the three shares are of its variance. "
            "No measurement sets those: unless the study gives its own, they are Offing's choice."
        }
        (grid(&headings.collect::<Vec<_>>(), &errors.iter().map(row).collect::<Vec<_>>()))
    }
}

/// Where an error's size is from.
fn origin(results: &Results, source: &str) -> &'static str {
    let is_of_years = ["record_length", "future_years"].contains(&source);
    let key = if is_of_years { "interannual" } else { source };
    let first = results.rows("zones").first();
    let by_station = first.is_some_and(|own| !own.is_empty(column::station_scale));
    let is_short = first.and_then(|own| own.number(column::record_years)) < Some(FEWEST_YEARS);
    match source {
        _ if !results.manifest["given"]["uncertainty"][key].is_null() => "The study",
        _ if is_of_years && is_short => "Offing's choice",
        _ if is_of_years => "The wind record",
        "speed" if by_station => "The station",
        "speed" | "capex" | "opex" | "atlas_alone" => "Offing's choice",
        _ => "NREL's SAM",
    }
}

pub(super) fn sensitivity(results: &Results) -> Option<Markup> {
    let (zones, note) = charted(results, &results.rows("sensitivity"), "sensitivity");
    let per_mwh = Ranking::of(results).per_mwh;
    let chart = |(zone, rows): &(Row, Rows)| {
        let (id, turbine) = (zone.text(column::zone), zone.text(column::best_turbine));
        let title = format!("Cost of energy in {id}, with {turbine} ({per_mwh})");
        let swings: Vec<Swing> = rows.iter().filter_map(swing).collect();
        tornado(&title, zone.number(column::lcoe_per_mwh).unwrap_or_default(), &swings)
    };
    let charts =
        |zones: &[(Row, Rows)]| html! { div.figures.wide { @for zone in zones { (chart(zone)) } } };
    let (best, others) = zones.split_at(zones.len().min(MOST_TORNADOES_OPEN));
    (!best.is_empty()).then(|| html! {
        p.note { "One input at a time is moved, and the plant stays as it is. The rate moves by 2 points and the lifetime by 5 years. Each other input spans 80 % of its error." }
        (charts(best))
        @if !others.is_empty() { (folded("The other zones", &html! { (note) (charts(others)) })) }
    })
}

fn swing(row: Row) -> Option<Swing> {
    let input = row.text(column::input);
    let (unit, decimals) = match (input, row.text(column::unit)) {
        (_, "") => ("%", 1),
        ("wind_speed", unit) => (unit, 1),
        ("opex", _) => ("per kW", 0),
        (_, unit) => (unit, 0),
    };
    let [low, high] = [column::low, column::high].map(|own| shown(own, "", unit, decimals));
    let of = if input == "net_cf" { "CF " } else { "" };
    Some(Swing {
        name: in_words(input),
        range: format!("{of}{} to {}", low.of(row), high.with_unit(row)),
        ends: [row.number(column::lcoe_low_per_mwh)?, row.number(column::lcoe_high_per_mwh)?],
    })
}

fn in_words(name: &str) -> String {
    words(match name {
        "capex" => "capital cost",
        "opex" => "yearly operation",
        "speed" | "wind_speed" => "mean wind speed",
        "lifetime_years" => "lifetime",
        "net_cf" => "other errors of the yield",
        "turbine" => "power curve",
        "atlas_alone" => "lack of hourly wind",
        other => other,
    })
}

pub(super) fn scenarios(results: &Results) -> Option<Markup> {
    let (rows, zones) = (results.rows("scenarios"), results.rows("zones"));
    rows.first()?;
    let by_scenario: Vec<&[Row]> = rows.0.chunks(zones.0.len()).collect();
    // Any zone that wins somewhere is shown, however low the study ranks it.
    let winners: Vec<&str> = by_scenario.iter().map(|own| own[0].text(column::zone)).collect();
    let mut ids = zones.distinct(column::zone);
    let mut room =
        MOST_ZONES_BY_SCENARIO.saturating_sub(ids.iter().filter(|id| winners.contains(id)).count());
    ids.retain(|id| {
        winners.contains(id) || room.checked_sub(1).inspect(|left| room = *left).is_some()
    });
    let ranks = |own: &&[Row]| -> Vec<String> {
        let rank = |id: &&str| {
            let row = own.iter().find(|row| row.text(column::zone) == *id)?;
            let fails = if row.denies(column::passes) { " (fails)" } else { "" };
            Some(format!("{}{fails}", row.value(column::rank)))
        };
        let name = own[0].text(column::scenario).to_owned();
        [name].into_iter().chain(ids.iter().map(|id| rank(id).unwrap_or_default())).collect()
    };
    let headings: Vec<String> =
        ["Scenario"].iter().chain(&ids).map(|own| (*own).to_owned()).collect();
    let firsts = Rows(by_scenario.iter().map(|own| own[0]).collect());
    let columns = [
        shown(column::scenario, "Scenario", "", 0),
        shown(column::zone, "First zone", "", 0),
        shown(column::best_turbine, "Turbine", "", 0),
        shown(column::farm_p50_gwh, "Yield, P50", "GWh/year", 0),
        shown(column::lcoe_per_mwh, "Cost of energy", "per MWh", 1),
        shown(column::score, "Score", "", 3),
        shown(column::npv, "NPV", "million", 0),
        shown(column::irr, "IRR", "%", 1),
        shown(column::currency, "Currency", "", 0),
        shown(column::price_year, "Price year", "", 0),
    ];
    Some(html! {
        p.note {
            "Each zone's rank, with some keys changed. " b { "base" } " is the study itself."
            @if ids.len() < zones.0.len() { " " code { "scenarios.csv" } " has all " (zones.0.len()) " zones." }
        }
        (grid(&headings, &by_scenario.iter().map(ranks).collect::<Vec<_>>()))
        (table(&firsts, &columns))
        (folded("What each changes", &html! {
            ul { @for own in items(&results.manifest["config"]["scenario"]) {
                li { b { bdi { (text(&own["name"])) } ": " } bdi {
                    @for (key, value) in own["set"].as_object().into_iter().flatten() { (key) " = " (value) "; " }
                    @for key in items(&own["unset"]) { "without " (key) "; " }
                } }
            } }
        }))
    })
}
