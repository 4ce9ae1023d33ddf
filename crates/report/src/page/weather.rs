//! Extremes and access.

use maud::{Markup, html};

use super::table::{ZONE, shown, table};
use super::{charted, for_place};
use crate::Results;
use crate::column::{self, Column};
use crate::draw::{Axis, Plot, SERIES};
use crate::rows::Rows;

pub(super) fn extremes(results: &Results) -> Option<Markup> {
    let (zones, note) = charted(results, &results.rows("extremes"), "extremes");
    let columns = [
        ZONE,
        shown(column::wind50_ms, "50-year wind at the hub, ERA5", "m/s", 1),
        shown(column::wind50_10min_ms, "The same over ten minutes", "m/s", 1),
        shown(column::hub_speed_ms, "Mean wind there", "m/s", 2),
        shown(column::iec_class, "IEC class", "", 0),
        shown(column::hs50_m, "50-year Hs", "m", 1),
    ];
    (!zones.is_empty()).then(|| html! {
        p.note {
            "The table takes the higher of the two methods; bars are 95 % intervals."
            @if zones.iter().any(|zone| !zone.0.text(column::iec_class).is_empty()) {
                " The class must allow both the ten-minute wind and the mean: 37.5 and 7.5 m/s for III, 42.5 and 8.5 \
                 for II, 50 and 10 for I. Beyond either of those it is S. The ten-minute wind is an estimate from the \
                 spectrum of ERA5's smoother one, so the class is only indicative."
            }
        }
        (table(&Rows(zones.iter().map(|zone| zone.0).collect()), &columns))
        (note)
        @for (index, (zone, levels)) in zones.iter().enumerate() {
            (for_place(index, *zone, &html! { div.figures {
                @let wind = levels.keep(|level| level.number(column::height_m) == Some(100.0));
                @for (levels, title) in [(wind, "ERA5's wind at 100 m (m/s)"), (levels.with(column::variable, "hs"), "Significant wave height (m)")] {
                    @if !levels.is_empty() { (return_levels(&levels, title).figure("Return levels")) }
                }
            } }))
        }
    })
}

pub(super) fn access(results: &Results) -> Option<Markup> {
    let (zones, note) = charted(results, &results.rows("access"), "access");
    (!zones.is_empty()).then(|| html! {
        p.note { "A window is a run of hours within a vessel's limits. Missing waves are never calm." }
        (note)
        @for (index, (zone, rows)) in zones.iter().enumerate() {
            (for_place(index, *zone, &html! {
                div.figures {
                    @for (limit, vessel) in [("crew", "Crew vessel"), ("heavy_lift", "Heavy lift")] {
                        @let rows = rows.with(column::limit, limit);
                        @if !rows.is_empty() { (by_month(&rows, (column::share, 100.0), "Time in windows (%)").figure(vessel)) }
                        @if rows.has(column::mean_wait_h) { (by_month(&rows, (column::mean_wait_h, 1.0 / 24.0), "Mean wait (days)").figure(vessel)) }
                    }
                }
            }))
        }
    })
}

fn return_levels(levels: &Rows, title: &str) -> Plot {
    let ticks = [10.0, 50.0, 100.0].map(|years: f64| (years.log10(), years.to_string()));
    let ends = [
        levels.numbers(column::lower),
        levels.numbers(column::upper),
        levels.numbers(column::value),
    ]
    .concat();
    let mut plot = Plot::new(
        Axis::marked("Return period (years)", [0.85, 2.15], ticks),
        Axis::over(title, ends),
    );
    for (colour, (method, label, shift)) in
        SERIES.into_iter().zip([("gumbel", "Gumbel", -0.02), ("gpd", "Generalised Pareto", 0.02)])
    {
        let own = levels.with(column::method, method);
        let points = |column| -> Vec<[f64; 2]> {
            own.pairs(column::return_years, column)
                .into_iter()
                .map(|[years, level]| [years.log10() + shift, level])
                .collect()
        };
        for (lower, upper) in points(column::lower).into_iter().zip(points(column::upper)) {
            plot.line(colour, &[lower, upper]);
        }
        if !own.is_empty() {
            plot.dashed(colour, &points(column::value))
                .dots(colour, &points(column::value))
                .key(colour, label);
        }
    }
    plot
}

fn by_month(rows: &Rows, (column, factor): (Column, f64), title: &str) -> Plot {
    let values = rows.numbers(column).into_iter().map(|value| value * factor);
    let mut plot = Plot::new(Axis::months(), Axis::from_zero(title, values.chain([1.0])));
    let windows = rows.0.chunk_by(|a, b| a.number(column::window_h) == b.number(column::window_h));
    for (colour, window) in SERIES.into_iter().zip(windows) {
        let points = Rows(window.to_vec()).by_month(column, factor);
        plot.line(colour, &points).key(colour, &format!("{} h", window[0].value(column::window_h)));
        if points.len() < 12 {
            plot.dots(colour, &points);
        }
    }
    plot
}
