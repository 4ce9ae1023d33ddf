//! Each zone's farm, and its cost.

use maud::{Markup, html};

use super::table::{TURBINE, ZONE, bar, shown, stacked, table};
use super::{by_turbine, charted, for_place, meters, ranked_rows};
use crate::Results;
use crate::column;
use crate::draw::{Classes, Colour, Map, SERIES, UNKNOWN, extent, figure};
use crate::ranking::Ranking;
use crate::rows::{Row, Rows};

const CLEAR: Colour = Colour(0xffffff);

pub(super) fn farms(results: &Results) -> Option<Markup> {
    let (rows, note) = ranked_rows(results, &results.rows("farm"), "farm")?;
    let columns = [
        ZONE,
        TURBINE,
        shown(column::turbines, "Turbines", "", 0),
        shown(column::capacity_mw, "Capacity", "MW", 0),
        shown(column::wake_loss, "Wake loss", "%", 1),
        shown(column::external_wake_loss, "Lost to other farms", "%", 1),
        shown(column::total_loss, "All losses", "%", 1),
        shown(column::farm_p50_gwh, "P50", "GWh/year", 1),
        shown(column::farm_p75_gwh, "P75", "GWh/year", 1),
        shown(column::farm_p90_gwh, "P90", "GWh/year", 1),
        shown(column::farm_net_cf, "Capacity factor", "%", 1),
    ];
    let (turbines, losses, doubts) =
        (results.rows("turbines"), results.rows("losses"), results.rows("uncertainty"));
    let has_others = rows.numbers(column::external_wake_loss).iter().any(|loss| *loss != 0.0);
    // A zone has one capacity factor in the report.
    let is_by_farm = Ranking::of(results).is_by_farm();
    let columns: Vec<_> = columns
        .into_iter()
        .filter(|own| has_others || own.column != column::external_wake_loss)
        .filter(|own| is_by_farm || own.column != column::farm_net_cf)
        .collect();
    let periods = results.rows("farm_periods");
    Some(html! {
        p.note { "Wakes are by the model " code { (rows.first()?.text(column::wake_model)) } ". P90 is the lifetime's mean yield that is reached with a chance of 90 %." }
        (note)
        (by_turbine(results, &rows, |own| table(own, &columns)))
        @for (index, (zone, own)) in charted(results, &rows, "farm").0.into_iter().enumerate() {
            @let id = own.with(column::turbine, zone.text(column::best_turbine)).first().or(own.first())?.text(column::turbine);
            @let [losses, doubts, periods] = [&losses, &doubts, &periods].map(|rows| rows.with(column::zone, zone.text(column::zone)).with(column::turbine, id));
            @let turbines = turbines.with(column::zone, zone.text(column::zone)).with(column::farm_turbine, id);
            (for_place(index, zone, &html! {
                div.figures.thirds {
                    (layout(results, zone, &turbines))
                    (waterfall(&losses))
                    (uncertainty(&doubts))
                    @if let Some(chart) = meters::through_time(&periods) { (chart) }
                }
            }))
        }
    })
}

pub(super) fn costs(results: &Results) -> Option<Markup> {
    let (rows, note) = ranked_rows(
        results,
        &results.rows("costs").keep(|row| row.number(column::capex_per_kw).is_some()),
        "costs",
    )?;
    let first = rows.first()?;
    let [per_kw, per_year, per_mwh] =
        ["kW", "kW/year", "MWh"].map(|unit| format!("{}/{unit}", first.text(column::currency)));
    let columns = [
        ZONE,
        TURBINE,
        shown(column::priced_foundation, "Foundation", "", 0),
        shown(column::priced_depth_m, "Mean depth", "m", 0),
        shown(column::lcoe_per_mwh, "Cost of energy", &per_mwh, 1),
        shown(column::opex_per_kw_year, "Operation", &per_year, 0),
        shown(column::capex_per_kw, "Capital", &per_kw, 0),
    ];
    let parts = [
        (column::turbine_per_kw, "Turbine"),
        (column::foundation_per_kw, "Foundation"),
        (column::array_per_kw, "Array cables"),
        (column::export_per_kw, "Grid connection"),
        (column::other_per_kw, "Installation and other"),
    ];
    Some(html! {
        p.note { "By the model " code { (first.text(column::model)) } ", in " (first.text(column::currency)) " of " (first.value(column::price_year)) ". Cost levels differ twofold between markets: compare zones, not models." }
        (note)
        (by_turbine(results, &rows, |own| stacked(own, &rows, &columns, (column::capex_per_kw, "Capital by part"), &parts)))
    })
}

fn layout(results: &Results, zone: Row, turbines: &Rows) -> Markup {
    let classes = Classes::of_wake_loss(turbines);
    let kinds = turbines.distinct(column::turbine).into_iter();
    let kinds: Vec<_> =
        kinds.map(|id| format!("{} of {id}", turbines.with(column::turbine, id).0.len())).collect();
    let winds = extent(turbines.numbers(column::free_speed_ms))
        .filter(|[least, most]| most - least >= 0.01);
    let winds =
        winds.map(|[least, most]| format!(". Free wind at the hubs {least:.2} to {most:.2} m/s"));
    let title = format!(
        "{}, by wake loss{}{}",
        kinds.join(" and "),
        winds.unwrap_or_default(),
        footing(turbines)
    );
    Map::of_layout(results, zone, turbines, &classes).figure(&title)
}

/// The depths and foundations of a farm's turbines, as sentences to follow a caption.
fn footing(turbines: &Rows) -> String {
    let depths = extent(turbines.numbers(column::depth_m)).map(|depths_m| {
        match depths_m.map(|depth_m| format!("{depth_m:.0}")) {
            [least, most] if least == most => format!(". In {least} m of water"),
            [least, most] => format!(". In {least} to {most} m of water"),
        }
    });
    let kinds = turbines.distinct(column::priced_foundation).into_iter();
    let counts: Vec<String> = (kinds.filter(|kind| !kind.is_empty()))
        .map(|kind| format!("{} {kind}", turbines.with(column::priced_foundation, kind).0.len()))
        .collect();
    let priced = (!counts.is_empty()).then(|| format!(". Priced as {}", counts.join(" and ")));
    depths.into_iter().chain(priced).collect()
}

fn waterfall(losses: &Rows) -> Markup {
    let gwh = |row: Row, column| row.number(column).unwrap_or(0.0);
    let gross = losses
        .first()
        .map_or(0.0, |first| gwh(first, column::lost_gwh) + gwh(first, column::remaining_gwh));
    let net = losses.0.last().map_or(0.0, |last| gwh(*last, column::remaining_gwh));
    let whole = |name: &str, energy: f64| {
        (name.to_owned(), format!("{energy:.1}"), bar([(SERIES[0], energy / gross)]))
    };
    let steps = losses.iter().filter(|loss| gwh(*loss, column::lost_gwh).abs() > 0.0).map(|loss| {
        let (lost, left) = (gwh(loss, column::lost_gwh), gwh(loss, column::remaining_gwh));
        (
            words(loss.text(column::loss)),
            format!("{:+.1}", -lost),
            bar([(CLEAR, left / gross), (SERIES[1], lost / gross)]),
        )
    });
    let lines = [whole("Gross", gross)].into_iter().chain(steps).chain([whole("Net, P50", net)]);
    figure("From gross to net (GWh/year)", &bars(lines), &[])
}

fn uncertainty(parts: &Rows) -> Markup {
    let total = parts.numbers(column::sigma).into_iter().fold(0.0, f64::max);
    let lines = parts.iter().map(|part| {
        let (sigma, name) = (part.number(column::sigma).unwrap_or(0.0), part.text(column::source));
        (
            words(name),
            format!("{:.1}", sigma * 100.0),
            bar([(if name == "total" { SERIES[0] } else { UNKNOWN }, sigma / total)]),
        )
    });
    figure("Uncertainty (% of yield, one deviation)", &bars(lines), &[])
}

pub(super) fn bars(lines: impl Iterator<Item = (String, String, Markup)>) -> Markup {
    html! { div.bars { @for (name, number, bar) in lines { span { (name) } b { (number) } (bar) } } }
}

pub(super) fn words(name: &str) -> String {
    let mut words = name.replace('_', " ");
    words[..1].make_ascii_uppercase();
    words
}
