//! A farm's output through time, and its meter beside it.

use maud::{Markup, html};

use super::table::{shown, table};
use super::{charted, for_place};
use crate::Results;
use crate::column::{self, Column};
use crate::draw::{Axis, Colour, Plot, SERIES, UNKNOWN};
use crate::rows::{Row, Rows};

const MODELLED: Colour = SERIES[0];
const METERED: Colour = SERIES[1];

/// The net capacity factor of one farm in each complete month and year. `None` without any.
pub(super) fn through_time(periods: &Rows) -> Option<Markup> {
    let complete = periods.keep(|row| !row.denies(column::complete));
    let mut plot = plot_over(&complete, &[column::net_cf])?;
    let (years, months) = years_and_months(&complete);
    for (rows, colour, label) in [(months, UNKNOWN, "Months"), (years, MODELLED, "Years")] {
        if draw(&mut plot, colour, &rows, column::net_cf) {
            plot.key(colour, label);
        }
    }
    Some(plot.figure("Net capacity factor through the record"))
}

pub(super) fn meters(results: &Results) -> Option<Markup> {
    let (zones, note) = charted(results, &results.rows("metered"), "metered");
    let columns = [
        shown(column::period, "Year", "", 0),
        shown(column::metered_cf, "Metered", "%", 1),
        shown(column::modelled_cf, "Modelled", "%", 1),
        shown(column::error, "Model over meter", "%", 1),
    ];
    (!zones.is_empty()).then(|| html! {
        p.note {
            "Net capacity factors, each modelled from the wind of its own period. The model is not fitted \
             to the meter, and takes the same losses in every period: outages and curtailment show as errors."
        }
        (note)
        @for (index, (zone, rows)) in zones.iter().enumerate() {
            @let (years, months) = years_and_months(rows);
            (for_place(index, *zone, &html! {
                p { (summary(&years, "year")) (summary(&months, "month")) }
                div.figures.wide { (beside(&years, "By year")) (beside(&months, "By month")) }
                @if !years.is_empty() { (table(&years, &columns)) }
            }))
        }
    })
}

/// Of the periods that have both figures.
fn summary(rows: &Rows, noun: &str) -> String {
    let pairs = rows.pairs(column::modelled_cf, column::metered_cf);
    let [modelled, metered] = [0, 1]
        .map(|side| 100.0 * pairs.iter().map(|pair| pair[side]).sum::<f64>() / pairs.len() as f64);
    match pairs.len() {
        0 => String::new(),
        all => format!(
            "Over {}, the model has a mean of {modelled:.1} % and the meter {metered:.1} %. ",
            offing_core::text::count(all, noun)
        ),
    }
}

fn beside(rows: &Rows, title: &str) -> Markup {
    let sides =
        [(column::metered_cf, METERED, "Metered"), (column::modelled_cf, MODELLED, "Modelled")];
    let Some(mut plot) = plot_over(rows, &sides.map(|side| side.0)) else { return html! {} };
    for (column, colour, label) in sides {
        if draw(&mut plot, colour, rows, column) {
            plot.key(colour, label);
        }
    }
    plot.figure(title)
}

fn years_and_months<'a>(rows: &Rows<'a>) -> (Rows<'a>, Rows<'a>) {
    let is_month = |row: &Row| row.text(column::period).contains('-');
    (rows.keep(|row| !is_month(row)), rows.keep(is_month))
}

/// When a period starts and ends, in years.
fn span(row: Row) -> Option<[f64; 2]> {
    let period = row.text(column::period);
    Some(match period.split_once('-') {
        None => period.parse().ok().map(|year: f64| [year, year + 1.0])?,
        Some((year, month)) => {
            let end = year.parse::<f64>().ok()? + month.parse::<f64>().ok()? / 12.0;
            [end - 1.0 / 12.0, end]
        }
    })
}

/// Axes of whole years, for capacity factors.
fn plot_over(rows: &Rows, columns: &[Column]) -> Option<Plot> {
    let middles = rows.iter().filter_map(span).map(|[from, to]| from.midpoint(to));
    let [first, last] = crate::draw::extent(middles)?.map(|year| year as i32);
    let range = [first, last + 1].map(f64::from);
    let time = match rows.iter().any(|row| row.text(column::period).contains('-')) && first == last
    {
        true => {
            let middle = |month: u8| range[0] + (f64::from(month) + 0.5) / 12.0;
            Axis::marked(
                &first.to_string(),
                range,
                (0..).map(middle).zip("JFMAMJJASOND".chars().map(String::from)),
            )
        }
        false => {
            let years = (first..=last).step_by((last - first) as usize / 6 + 1);
            Axis::marked("Year", range, years.map(|year| (f64::from(year) + 0.5, year.to_string())))
        }
    };
    let values = columns.iter().flat_map(|column| rows.numbers(*column)).map(|share| share * 100.0);
    Some(Plot::new(time, Axis::from_zero("Net capacity factor (%)", values)))
}

/// Lines join only periods that follow each other. Says whether anything was drawn.
fn draw(plot: &mut Plot, colour: Colour, rows: &Rows, column: Column) -> bool {
    let known: Vec<([f64; 2], f64)> =
        rows.iter().filter_map(|row| Some((span(row)?, row.number(column)? * 100.0))).collect();
    for run in known.chunk_by(|a, b| (b.0[0] - a.0[1]).abs() < 1e-6) {
        let points: Vec<[f64; 2]> =
            run.iter().map(|([from, to], value)| [from.midpoint(*to), *value]).collect();
        plot.line(colour, &points);
        if known.len() <= 36 || run.len() == 1 {
            plot.dots(colour, &points);
        }
    }
    !known.is_empty()
}
