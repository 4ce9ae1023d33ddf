//! Each zone's wind.

use maud::{Markup, html};

use super::table::{ZONE, shown, table};
use super::{charted, for_place, ranked_rows};
use crate::Results;
use crate::column;
use crate::draw::{Axis, Colour, Plot, SERIES, UNKNOWN, extent, rose};
use crate::rows::{Row, Rows};

const BARS: Colour = Colour(0x9ecae1);
const SPEED: &str = "Mean speed (m/s)";

pub(super) fn zones(results: &Results) -> Option<Markup> {
    let (all, of_atlas) = (results.rows("climate"), from_atlas(results));
    let climate = all.keep(|row| row.text(column::source) != "atlas");
    let (zones, note) = charted(results, &climate, "climate");
    let (roses, histograms) =
        (results.rows("wind_rose").with(column::period, "all"), results.rows("wind_histogram"));
    if zones.is_empty() {
        return of_atlas;
    }
    Some({
        html! {
            p.note {
                "At 100 m. Each rose shows where the wind comes from, as a share of the time, on its own scale."
                @if !climate.with(column::density_source, "standard").is_empty() { " Where temperature or pressure is lacking, air density is the standard atmosphere's." }
            }
            (note)
            @for (index, (zone, periods)) in zones.iter().enumerate() {
                (for_place(index, *zone, &html! {
                    div.figures {
                        @let bins = roses.with(column::zone, zone.text(column::zone));
                        @if !bins.is_empty() { (rose("Wind rose", &bins)) }
                        (histogram(&histograms.with(column::zone, zone.text(column::zone)), periods.first()))
                        (months(periods))
                        (years(periods))
                    }
                }))
            }
            @if let Some(own) = of_atlas { (own) }
        }
    })
}

/// There is nothing to chart of a wind that is only a distribution.
fn from_atlas(results: &Results) -> Option<Markup> {
    let rows = results.rows("climate").with(column::source, "atlas");
    let (rows, note) = ranked_rows(results, &rows, "climate")?;
    let columns = [
        ZONE,
        shown(column::mean_speed_ms, "Mean speed", "m/s", 2),
        shown(column::power_density_wm2, "Power density", "W/m²", 0),
        shown(column::weibull_a_ms, "Weibull A", "m/s", 2),
        shown(column::weibull_k, "Weibull k", "", 2),
        shown(column::shear, "Assumed shear", "", 2),
    ];
    Some(html! {
        p.note { "From the atlas alone, at 100 m. The assumed wind rose is even: every direction has the same share of the time, and the same speeds." }
        (note)
        (table(&rows, &columns))
    })
}

pub(super) fn histogram(bins: &Rows, all: Option<Row>) -> Markup {
    let percents = |column| -> Vec<[f64; 2]> {
        bins.pairs(column::speed_from_ms, column)
            .into_iter()
            .map(|[from, share]| [from + 0.5, share * 100.0])
            .collect()
    };
    let [observed, two, three] =
        [column::share, column::weibull_share, column::weibull3_share].map(percents);
    let heights = [&observed, &two, &three].into_iter().flatten().map(|point| point[1]);
    let mut plot = Plot::new(
        Axis::from_zero("Speed (m/s)", bins.numbers(column::speed_to_ms)),
        Axis::from_zero("Share of the time (%)", heights),
    );
    let is_given = all.is_some_and(|all| all.text(column::method) == "given");
    plot.bars(BARS, 0.9, &observed).key(BARS, if is_given { "Given" } else { "Observed" });
    let number = |column| all.and_then(|all| all.number(column));
    if let Some((scale, shape)) = number(column::weibull_a_ms).zip(number(column::weibull_k)) {
        plot.line(SERIES[1], &two)
            .key(SERIES[1], &format!("Weibull: A {scale:.2} m/s, k {shape:.2}"));
    }
    if !three.is_empty() {
        plot.dashed(SERIES[6], &three).key(SERIES[6], "Three-parameter Weibull");
    }
    plot.figure("Speeds")
}

pub(super) fn months(periods: &Rows) -> Markup {
    let speeds = periods.by_month(column::mean_speed_ms, 1.0);
    let mut plot =
        Plot::new(Axis::months(), Axis::from_zero(SPEED, speeds.iter().map(|point| point[1])));
    plot.bars(BARS, 0.8, &speeds).figure("By month")
}

pub(super) fn years(periods: &Rows) -> Markup {
    let year = |period: &str| period.parse().ok();
    let all = speeds_by(periods, year);
    let [first, last] = extent(all.iter().map(|point| point[0])).unwrap_or_default();
    let step = crate::draw::round_step(((last - first) / 5.0).max(1.0));
    let ticks = (first as i32..=last as i32).filter(|year| year % step as i32 == 0);
    let x = Axis::marked(
        "Year",
        [first - 0.6, last + 0.6],
        ticks.map(|year| (year.into(), year.to_string())),
    );
    let mut plot = Plot::new(
        x,
        Axis::over(SPEED, all.iter().flat_map(|point| [point[1] - 0.3, point[1] + 0.3])),
    );
    let complete = speeds_by(&periods.keep(|row| !row.denies(column::complete)), year);
    plot.line(SERIES[0], &complete).dots(SERIES[0], &complete);
    if complete.len() < all.len() {
        let incomplete = speeds_by(&periods.keep(|row| row.denies(column::complete)), year);
        plot.dots(UNKNOWN, &incomplete).key(UNKNOWN, "Incomplete year");
    }
    plot.figure("By year")
}

fn speeds_by(periods: &Rows, x: impl Fn(&str) -> Option<f64>) -> Vec<[f64; 2]> {
    periods
        .iter()
        .filter_map(|row| Some([x(row.text(column::period))?, row.number(column::mean_speed_ms)?]))
        .collect()
}
