//! The map of the whole coast, and its potential.

use maud::{Markup, html};

use super::maps::over;
use super::table::{bar, shown, table, table_with};
use crate::column;
use crate::draw::{Axis, Plot, SERIES};
use crate::layers::Subject;
use crate::ranking::Ranking;
use crate::rows::{Row, Rows};
use crate::{Results, Theme};

pub(super) fn coast(results: &Results) -> Option<Markup> {
    let removed = results.rows("exclusions");
    removed.first()?;
    let map = |theme: Theme| {
        let raster = results.raster(theme)?;
        let mut map = over(results, Some(raster));
        if theme == Theme::Eligible {
            map.context(results, &[Subject::Exclusions, Subject::Boundary, Subject::Neighbours]);
        }
        Some(map.zones(results, None).figure(&raster.title))
    };
    let potential = results.rows("potential");
    let has_farms = potential.has(column::built_out_twh);
    let energy = match has_farms {
        true => shown(column::built_out_twh, "Net yield, built out", "TWh/year", 1),
        false => shown(column::energy_twh, "Net yield", "TWh/year", 1),
    };
    let share = |row: Row| bar([(SERIES[1], row.number(column::share).unwrap_or(0.0))]);
    Some(html! {
        p {
            (summary(results))
            @if has_farms { " That counts the wakes between adjoining farms, up to the size of cluster for which the wake model is trusted; a larger one would lose more. The maps and the supply curve are for one farm that stands alone at each place, with its own wakes and losses." }
            @else if potential.has(column::energy_twh) { " Figures are for one turbine with a flat loss." }
        }
        div.figures.wide {
            @for map in [Theme::Eligible, Theme::CapacityFactor, Theme::Cost].into_iter().filter_map(map) { (map) }
            @if let Some(curve) = supply_curve(results) { (curve) }
        }
        @if !potential.is_empty() {
            h3 { "Potential" }
            (table(&potential, &[
                shown(column::foundation, "Foundation", "", 0), shown(column::wind_class, "Mean wind", "", 0), shown(column::area_km2, "Area", "km²", 0),
                shown(column::capacity_gw, "Capacity", "GW", 2),
                energy,
            ]))
        }
        h3 { "Sea ruled out" }
        (table_with(&removed, &[
            shown(column::name, "By", "", 0), shown(column::area_km2, "On its own", "km²", 0), shown(column::only_km2, "By nothing else", "km²", 0), shown(column::share, "Of the sea", "%", 1),
        ], Some(("Share", &share))))
    })
}

/// The potential in a sentence.
pub(crate) fn summary(results: &Results) -> String {
    let potential = results.rows("potential");
    let sum = |column| potential.numbers(column).iter().fold(0.0, |sum, value| sum + value);
    let total = |column| potential.has(column).then(|| sum(column));
    let energy = match (total(column::built_out_twh), total(column::energy_twh)) {
        (Some(twh), _) => Some(format!("at most {twh:.1} TWh a year if all of it is built")),
        (None, Some(twh)) => Some(format!("{twh:.1} TWh a year")),
        (None, None) => None,
    };
    let (all_km2, capacity_gw) = (sum(column::area_km2), sum(column::capacity_gw));
    let room = format!("{all_km2:.0} km² of sea are eligible, with room for {capacity_gw:.1} GW");
    let with_yield = potential.keep(|row| !row.is_empty(column::energy_twh));
    let known_km2: f64 = with_yield.numbers(column::area_km2).iter().sum();
    match energy {
        None => format!("{room}."),
        Some(energy) if known_km2 > 0.99 * all_km2 => format!("{room} and {energy}."),
        Some(energy) => {
            format!("{room}. The yield is known on only {known_km2:.0} km², which give {energy}.")
        }
    }
}

fn supply_curve(results: &Results) -> Option<Markup> {
    let steps: Rows = results.rows("supply_curve");
    let (column, factor, title) = match steps.first()?.number(column::lcoe_per_mwh) {
        Some(_) => (column::lcoe_per_mwh, 1.0, format!("Cost ({})", Ranking::of(results).per_mwh)),
        None => (column::net_cf, 100.0, "Capacity factor (%)".to_owned()),
    };
    let points = steps.pairs(column::energy_twh, column);
    // The last hundredth is often far worse, and would flatten the rest.
    let shown = points.partition_point(|point| point[0] < 0.99 * points[points.len() - 1][0]) + 1;
    let starts = std::iter::once(0.0).chain(points.iter().map(|point| point[0]));
    let stairs: Vec<[f64; 2]> = starts
        .zip(&points)
        .take(shown)
        .flat_map(|(from, [to, level])| [[from, level * factor], [*to, level * factor]])
        .collect();
    let mut plot = Plot::new(
        Axis::from_zero("Net yield (TWh/year)", stairs.iter().map(|point| point[0])),
        Axis::over(&title, stairs.iter().map(|point| point[1])),
    );
    Some(plot.line(SERIES[0], &stairs).figure("Supply curve of the eligible sea, best first"))
}
