//! What each farm returns to its owners.

use maud::{Markup, html};

use super::table::{TURBINE, ZONE, shown, table};
use super::{by_turbine, charted, folded, ranked_rows};
use crate::draw::{Axis, Plot, SERIES};
use crate::ranking::Ranking;
use crate::rows::{Row, Rows};
use crate::{Results, column};

const MOST_CHARTS_OPEN: usize = 3;

pub(super) fn finance(results: &Results) -> Option<Markup> {
    let (rows, note) = ranked_rows(results, &results.rows("finance"), "finance")?;
    let ranking = Ranking::of(results);
    let is_hourly = results.manifest["config"]["finance"]["price_per_mwh"].is_null();
    let of_prices = [
        shown(column::capture_price_per_mwh, "Capture price", &ranking.per_mwh, 1),
        shown(column::capture_rate, "Of the mean price", "%", 1),
        shown(column::sold_share, "Energy sold", "%", 1),
    ];
    let columns = [
        &[ZONE, TURBINE, ranking.npv(), shown(column::irr, "IRR", "%", 1)][..],
        &[shown(column::strike_per_mwh, "Strike price", &ranking.per_mwh, 1)],
        if is_hourly { &of_prices } else { &[] },
        &[
            shown(column::min_dscr, "Least cover ratio", "", 2),
            shown(column::payback_years, "Payback", "years", 1),
            shown(column::no_irr_reason, "No IRR, since", "", 0),
        ],
    ]
    .concat();
    let zones = charted(results, &results.rows("cashflow"), "cashflow").0;
    let charts: Vec<Markup> =
        zones.iter().filter_map(|(zone, years)| chart(*zone, years, &ranking)).collect();
    let figures =
        |charts: &[Markup]| html! { div.figures.thirds { @for chart in charts { (chart) } } };
    let (best, others) = charts.split_at(charts.len().min(MOST_CHARTS_OPEN));
    let target = results.manifest["config"]["finance"]["target_irr"].as_f64()?;
    Some(html! {
        p.note {
            "The owners' returns after tax and debt, at the P50 yield, in nominal money"
            @if results.rows("farm").is_empty() { ", for one turbine" } ". "
            "The strike price is the flat price that would return " (format!("{:.1}", target * 100.0)) " %. "
            @if is_hourly { "The hourly prices are those of the past, and more wind farms would lower what each captures." }
        }
        (note)
        (by_turbine(results, &rows, |own| table(own, &columns)))
        (figures(best))
        @if !others.is_empty() { (folded("The other zones", &figures(others))) }
    })
}

fn chart(zone: Row, years: &Rows, ranking: &Ranking) -> Option<Markup> {
    let years = years.with(column::turbine, zone.text(column::best_turbine));
    let (npv, flows) = (ranking.npv(), years.pairs(column::year, column::equity_flow));
    let flows: Vec<[f64; 2]> =
        flows.iter().map(|[year, flow]| [*year, flow * npv.factor()]).collect();
    let sums = flows.iter().scan(0.0, |sum, [year, flow]| {
        *sum += flow;
        Some([*year, *sum])
    });
    let (sums, last): (Vec<[f64; 2]>, f64) = (sums.collect(), flows.last()?[0]);
    let ticks = (0..=last as u32).step_by(if last > 40.0 { 20 } else { 5 });
    let x =
        Axis::marked("Year", [-1.0, last + 1.0], ticks.map(|own| (own.into(), own.to_string())));
    let y = Axis::from_zero(npv.unit, flows.iter().chain(&sums).map(|own| own[1]));
    let mut plot = Plot::new(x, y);
    plot.bars(SERIES[0], 0.7, &flows).key(SERIES[0], "Each year");
    plot.line(SERIES[1], &sums).key(SERIES[1], "Their sum");
    Some(plot.figure(&format!("The owners' cash flow in {}", zone.text(column::zone))))
}
