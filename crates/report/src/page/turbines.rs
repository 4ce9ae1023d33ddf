//! Yield by zone and turbine, power curves and hub clearance.

use maud::{Markup, html};

use super::by_turbine;
use super::table::{TURBINE, ZONE, bar, shown, table, table_with};
use crate::Results;
use crate::column;
use crate::draw::{Axis, Colour, Plot, SERIES, UNKNOWN, legend};
use crate::ranking::Ranking;
use crate::rows::{Row, Rows};

pub(super) fn yields(results: &Results) -> Option<Markup> {
    let (rows, note) = overall(results)?;
    let turbines = rows.distinct(column::turbine);
    let gross = [
        ZONE,
        TURBINE,
        shown(column::hub_speed_ms, "Wind at hub", "m/s", 2),
        shown(column::gross_aep_gwh, "Gross yield", "GWh/year", 2),
    ];
    let net = [
        shown(column::net_aep_gwh, "Net yield", "GWh/year", 2),
        shown(column::net_aep_weibull_gwh, "Net, by Weibull", "GWh/year", 2),
        shown(column::net_cf, "Net capacity factor", "%", 1),
    ];
    let share = |row: Row| {
        let index = turbines.iter().position(|id| *id == row.text(column::turbine)).unwrap_or(0);
        let net_cf = row.number(column::net_cf).unwrap_or(0.0).min(1.0);
        bar([(colour(index), net_cf), (Colour(0xedf0f3), 1.0 - net_cf)])
    };
    // A second net figure beside a farm's would leave the reader to guess which one counts.
    let ranking = Ranking::of(results);
    let farmed =
        if ranking.is_by_farm() { ranking.zones.distinct(column::zone) } else { Vec::new() };
    let [in_farms, alone] =
        [true, false].map(|side| rows.keep(|row| farmed.contains(&row.text(column::zone)) == side));
    Some(html! {
        (note)
        @if !in_farms.is_empty() {
            p.note { "For one turbine, before wakes and losses. Farms has the net figures." }
            (by_turbine(results, &in_farms, |own| table(own, &gross)))
        }
        @if !alone.is_empty() {
            p.note { "For one turbine. Net figures take the one flat loss under Assumptions, not a farm's own wakes and losses. The Weibull figure is a cross-check." }
            (by_turbine(results, &alone, |own| table_with(own, &[&gross[..], &net].concat(), Some(("Capacity factor, 0 to 100 %", &share)))))
        }
    })
}

pub(super) fn turbines(results: &Results) -> Option<Markup> {
    let (rows, _) = overall(results)?;
    let curves = results.rows("power_curves");
    let ids = curves.distinct(column::turbine);
    let chart = |ids: &[&str]| {
        let own = curves.keep(|row| ids.contains(&row.text(column::turbine)));
        let x = Axis::from_zero("Wind speed (m/s)", own.numbers(column::wind_speed_ms));
        let mut plot = Plot::new(
            x,
            Axis::from_zero(
                "Power (MW)",
                own.numbers(column::power_kw).into_iter().map(|kw| kw / 1e3),
            ),
        );
        for (index, id) in ids.iter().enumerate() {
            let mut points =
                own.with(column::turbine, id).pairs(column::wind_speed_ms, column::power_kw);
            points.iter_mut().for_each(|point| point[1] /= 1e3);
            points.extend(points.last().map(|last| [last[0], 0.0]));
            plot.line(colour(index), &points).key(colour(index), id);
        }
        plot.figure("Power curves at 1.225 kg/m³")
    };
    Some(html! {
        div.figures.wide { @for ids in ids.chunks(SERIES.len()) { (chart(ids)) } }
        h3 { "Hub clearance" }
        (clearance(results, &rows))
    })
}

fn clearance(results: &Results, rows: &Rows) -> Markup {
    let number = |row: Row, column| row.number(column).unwrap_or(0.0);
    let tip_m = |row: Row, side: f64| {
        number(row, column::hub_height_m) + side * number(row, column::diameter_m) / 2.0
    };
    let highest_m = rows.iter().map(|row| tip_m(row, 1.0)).fold(1.0, f64::max);
    let keys = [(SERIES[0], "Wave allowance"), (SERIES[4], "Air gap"), (UNKNOWN, "Rotor")]
        .map(|key| (key.0, key.1.to_owned()));
    let heights = |row: Row| {
        let gap_m = row.number(column::air_gap_m).unwrap_or(tip_m(row, -1.0)).max(0.0);
        let parts_m = [tip_m(row, -1.0) - gap_m, gap_m, number(row, column::diameter_m)];
        bar(keys.iter().zip(parts_m).map(|(key, part_m)| (key.0, part_m / highest_m)))
    };
    let columns = [
        ZONE,
        TURBINE,
        shown(column::rated_kw, "Rating", "kW", 0),
        shown(column::diameter_m, "Rotor", "m", 0),
        shown(column::hub_height_m, "Hub", "m", 0),
        shown(column::air_gap_m, "Air gap", "m", 1),
        shown(column::crest_gap_m, "Above the 50-year crest", "m", 1),
        shown(column::clears, "Clears", "", 0),
    ];
    html! {
        @if rows.has(column::air_gap_m) { (legend(&keys)) } @else {
            p.note { "Without waves, the gap is to the ground or still water, and clearance is untested." }
            (legend(&keys[1..]))
        }
        (by_turbine(results, rows, |own| table_with(own, &columns, Some((&format!("Height, 0 to {highest_m:.0} m"), &heights)))))
    }
}

/// The rows of `yield` over `all`, in the order of the ranking.
fn overall<'a>(results: &'a Results) -> Option<(Rows<'a>, Markup)> {
    super::ranked_rows(results, &results.rows("yield").with(column::period, "all"), "yield")
}

fn colour(turbine: usize) -> Colour {
    SERIES[turbine % SERIES.len()]
}
