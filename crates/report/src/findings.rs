//! Whether the first zone pays, and how it fares in the scenarios, in words that the terminal and
//! the report share.

use offing_core::text::{count, list};

use crate::ranking::Ranking;
use crate::rows::{Row, Rows};
use crate::shown::shown;
use crate::{Results, column};

/// None where the first zone pays and covers its loan.
pub(crate) fn finance_lines(results: &Results) -> Vec<String> {
    let ranking = Ranking::of(results);
    let Some(first) = ranking.zones.first() else { return Vec::new() };
    let (id, mut lines) = (first.text(column::zone), Vec::new());
    let pays = |zone: Row| zone.number(column::npv).map(|npv| npv >= 0.0);
    if pays(first) == Some(false) {
        let who = match ranking.zones.iter().any(|zone| pays(zone) == Some(true)) {
            true => format!("{id} does not pay"),
            false => "No zone pays".to_owned(),
        };
        let strike = shown(column::strike_per_mwh, "", &ranking.per_mwh, 1).with_unit(first);
        lines.push(format!("{who} what the owners ask. The strike price of {id} is {strike}."));
    }
    let own = results.of_best("finance", first);
    if own.and_then(|own| own.number(column::min_dscr)).is_some_and(|cover| cover < 1.0) {
        lines.push(format!("In some year the income of {id} does not cover its loan."));
    }
    lines
}

/// A scenario that cannot move the ranks, or that no zone passes, is no win for the first zone.
pub(crate) fn scenario_lines(results: &Results) -> Vec<String> {
    let (rows, zones) = (results.rows("scenarios"), results.rows("zones").0.len());
    let mut scenarios = rows.0.chunks(zones.max(1));
    let Some(base) = scenarios.next() else { return Vec::new() };
    let (id, mut by_outcome) = (base[0].text(column::zone), <[Rows; 4]>::default());
    let [wins, upsets, barren, idle] = &mut by_outcome;
    for own in scenarios {
        let outcome = match own[0] {
            _ if own.iter().zip(base).all(|(a, b)| ranks_alike(*a, *b)) => &mut *idle,
            first if first.denies(column::passes) => &mut *barren,
            first if first.text(column::zone) == id => &mut *wins,
            _ => &mut *upsets,
        };
        outcome.0.push(own[0]);
    }
    let names =
        |rows: &Rows| list(rows.iter().map(|row| format!("\"{}\"", row.text(column::scenario))), 2);
    let mut lines = Vec::new();
    match (wins.0.len(), wins.0.len() + upsets.0.len() + barren.0.len()) {
        (_, 0) => {}
        (won, all) if won == all && idle.is_empty() => {
            lines.push(format!("{id} stays first in every scenario."));
        }
        (won, all) => {
            lines.push(format!("{id} stays first in {won} of {}.", count(all, "scenario")))
        }
    }
    for winner in upsets.distinct(column::zone).into_iter().take(2) {
        lines.push(format!("{winner} is first in {}.", names(&upsets.with(column::zone, winner))));
    }
    lines.extend((!barren.is_empty()).then(|| format!("No zone passes in {}.", names(barren))));
    lines.extend((!idle.is_empty()).then(|| {
        format!(
            "The figure that ranks is unchanged in {}, so that does not test the order.",
            names(idle)
        )
    }));
    lines
}

/// Whether two rows of `scenarios` agree in all that gives a zone its rank.
fn ranks_alike(one: Row, other: Row) -> bool {
    let figure = match one.text(column::rank_basis) {
        "lcoe" => column::lcoe_per_mwh,
        "npv" => column::npv,
        "irr" => column::irr,
        "score" => column::score,
        "farm_net_cf" => column::farm_p50_gwh,
        "net_cf" | "net_aep" => column::net_aep_gwh,
        _ => column::rank,
    };
    let columns = [column::zone, column::rank_basis, column::passes, figure];
    columns.into_iter().all(|own| one.value(own) == other.value(own))
}
