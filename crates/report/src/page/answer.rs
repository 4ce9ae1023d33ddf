//! The best zone, why it is, and what to distrust.

use maud::{Markup, html};

use super::table::{Shown, ZONE, shown, table};
use super::{doubts, wakes};
use crate::Results;
use crate::column;
use crate::rows::{Row, Rows};

const NET_CF: Shown = shown(column::net_cf, "Net capacity factor", "%", 1);
const NET_AEP: Shown = shown(column::net_aep_gwh, "Net yield of a turbine", "GWh/year", 2);
const FARM_CF: Shown = shown(column::farm_net_cf, "Farm capacity factor", "%", 1);
const CAPACITY: Shown = shown(column::capacity_mw, "Farm size", "MW", 0);
const P50: Shown = shown(column::farm_p50_gwh, "P50", "GWh/year", 0);
const P90: Shown = shown(column::farm_p90_gwh, "P90", "GWh/year", 0);
const WIND: Shown = shown(column::mean_speed_ms, "Wind at 100 m", "m/s", 2);
const ATLAS: Shown = shown(column::atlas_speed_ms, "Atlas wind", "m/s", 2);
const DEPTH: Shown = shown(column::depth_mean_m, "Depth", "m", 0);
const SHORE: Shown = shown(column::shore_km, "To shore", "km", 0);

pub(super) fn answer(results: &Results) -> Markup {
    let zones = results.rows("zones");
    let Some(best) = zones.first() else {
        return html! { section.answer { @for line in results.potential().into_iter().chain(results.station_lines()).take(12) { h3 { (line) } } ul { (doubts::of_study(results)) } } };
    };
    let per_mwh = per_mwh(results);
    let (basis, caveat) = basis(best, &per_mwh);
    let is_ranked = best.number(basis.column).is_some();
    html! {
        section.answer {
            h2 {
                @if best.denies(column::passes) { "No zone passes screening. First among them: " }
                @else if !is_ranked { "Nothing ranks the zones yet. First by screening and id: " }
                @else if is_untested(best) { "First, but not tested against every limit: " }
                @else if zones.0.len() == 1 { "The one zone: " }
                @else { "Best zone: " }
                bdi { (best.text(column::zone)) }
                @if !best.text(column::best_turbine).is_empty() { ", with " bdi { (best.text(column::best_turbine)) } }
            }
            dl.facts {
                @for fact in figures(&zones, &per_mwh).into_iter().filter(|fact| best.number(fact.column).is_some()) {
                    div { dt { (fact.title) } dd { (fact.with_unit(best)) } }
                }
            }
            @if is_ranked { (reason(&zones, best, basis)) }
            h3 { "What to distrust" }
            ul {
                (doubts::of_best(results, &zones, best))
                (wakes::taken_alone(&zones))
                li { (caveat) }
                li { "This is a screening study. It does not replace measurement at the site." }
            }
        }
    }
}

pub(super) fn ranking(results: &Results) -> Markup {
    let zones = results.rows("zones");
    let names = [
        shown(column::rank, "Rank", "", 0),
        ZONE,
        shown(column::passes, "Passes", "", 0),
        shown(column::best_turbine, "Best turbine", "", 0),
    ];
    let more = [shown(column::fails, "Limits missed", "", 0)];
    html! {
        p.note { "Zones that pass screening come first, then the untested, then those that fail." }
        (table(&zones, &[&names[..], &figures(&zones, &per_mwh(results)), &more].concat()))
        (table(&zones, &[
            ZONE, shown(column::area_km2, "Area", "km²", 1), shown(column::usable_area_km2, "Usable area", "km²", 1), SHORE,
            shown(column::shore_edge_km, "Least to shore", "km", 1), shown(column::grid_km, "To the grid", "km", 0),
            shown(column::port_km, "To port", "km", 0), shown(column::hs99_m, "Waves, Hs99", "m", 1), shown(column::atlas_scale, "Atlas over ERA5", "", 3),
            shown(column::atlas_ratio, "Atlas, zone over cell", "", 3),
        ]))
    }
}

fn is_untested(zone: Row) -> bool {
    *zone.value(column::passes) == offing_core::Value::Empty
}

pub(super) fn per_mwh(results: &Results) -> String {
    format!("{}/MWh", results.manifest["config"]["costs"]["currency"].as_str().unwrap_or_default())
}

fn cost(per_mwh: &str) -> Shown<'_> {
    shown(column::lcoe_per_mwh, "Cost of energy", per_mwh, 1)
}

fn figures<'a>(zones: &Rows, per_mwh: &'a str) -> Vec<Shown<'a>> {
    let is_by_farm = zones.has(FARM_CF.column)
        && zones.first().is_some_and(|zone| !zone.text(column::rank_basis).starts_with("net_"));
    let yields = if is_by_farm { vec![FARM_CF, CAPACITY, P50, P90] } else { vec![NET_CF, NET_AEP] };
    let is_same_wind = |zone: Row| WIND.of(zone) == ATLAS.of(zone);
    let atlas = (!zones.iter().all(is_same_wind)).then_some(ATLAS);
    [cost(per_mwh)].into_iter().chain(yields).chain([WIND]).chain(atlas).chain([DEPTH]).collect()
}

fn basis<'a>(zone: Row, per_mwh: &'a str) -> (Shown<'a>, &'static str) {
    match zone.text(column::rank_basis) {
        "lcoe" => (
            cost(per_mwh),
            "Costs are a generic model's. They compare zones, and are no estimate for a bid.",
        ),
        "farm_net_cf" => (
            FARM_CF,
            "Capacity factor favours large rotors and thinly spread farms, since it does not count their cost.",
        ),
        "net_cf" => (
            NET_CF,
            "Capacity factor favours large rotors, since it does not count their cost. Yields are for one turbine with a flat loss.",
        ),
        "net_aep" => (
            NET_AEP,
            "Yield favours large turbines, since it does not count their cost. Yields are for one turbine with a flat loss.",
        ),
        _ => (ATLAS, "No yield ranks the zones: that needs hourly ERA5 wind and a turbine."),
    }
}

fn reason(zones: &Rows, best: Row, basis: Shown) -> Markup {
    let sign = if basis.column == column::lcoe_per_mwh { -1.0 } else { 1.0 };
    let score = |zone: Row| Some(sign * zone.number(basis.column)?);
    let next = zones.iter().nth(1).filter(|next| {
        next.value(column::passes) == best.value(column::passes) && score(*next).is_some()
    });
    let better = zones.iter().find(|zone| score(*zone) > score(best));
    html! {
        p {
            "The zones are ranked by " (basis.title.to_lowercase()) ". "
            @if let Some(next) = next {
                bdi { (best.text(column::zone)) } " has " (basis.with_unit(best)) " against " (basis.with_unit(next))
                " for the next, " bdi { (next.text(column::zone)) } ". "
                @if score(next).zip(score(best)).is_some_and(|(next, best)| (next / best - 1.0).abs() < 0.01) {
                    "That is within 1 %, closer than the data can tell apart. "
                }
            }
            @if let Some(better) = better {
                bdi { (better.text(column::zone)) } " has " (basis.with_unit(better)) ", but "
                @if better.denies(column::passes) { "fails " (better.text(column::fails).replace(';', ", ")) "." } @else { "could not be tested against every limit." }
            }
            @if best.denies(column::passes) { " " bdi { (best.text(column::zone)) } " fails " (best.text(column::fails).replace(';', ", ")) "." }
        }
    }
}
