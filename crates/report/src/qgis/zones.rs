//! How the zones and their turbines look.

use maud::{Markup, html};

use super::rules::{Label, Placement, Rule, in_class, labels, renderer};
use super::symbols::{INK, Lettering, Stroke, WHITE, at_centre, fading_fill, fill, hatch, marker};
use super::text::{fails, figure_with_unit, shortened};
use crate::draw::{Classes, Colour, FAILED, UNKNOWN, ZONE_OPACITY};
use crate::ranking::Ranking;
use crate::rows::{Row, Rows};
use crate::{Results, column};

/// Zones after these are labelled by rank alone. Where there are such, only the first has its figure.
const MOST_NAMED: usize = 10;

/// Rules rather than ranges, since ranges would not draw a zone without a value.
pub(super) fn zones(results: &Results) -> Markup {
    let ranking = Ranking::of(results);
    let (passes, colours) = (column::passes, ranking.colours());
    let standing_of = |zone: Row| match (zone.denies(passes), zone.is_empty(passes)) {
        (true, _) => format!("{passes} IS FALSE"),
        (_, true) => format!("{passes} IS NULL"),
        _ => format!("{passes} IS TRUE"),
    };
    let mut rules = Vec::new();
    let mut is_plain = "TRUE".to_owned();
    if let Some((colours, first)) = colours.as_ref().zip(ranking.zones.first()) {
        let (column, standing) = (colours.figure.column, standing_of(first));
        rules.extend(colours.used().into_iter().map(|class| Rule {
            filter: format!("{standing} AND {}", in_class(column, &colours.classes, class)),
            label: colours.classes.0[class].label.clone(),
            symbol: shaded(colours.classes.0[class].colour, "solid"),
        }));
        is_plain = format!("NOT ({standing} AND {column} IS NOT NULL)");
    }
    let plain =
        ranking.zones.keep(|zone| colours.as_ref().and_then(|own| own.colour_of(*zone)).is_none());
    let noun = ranking.figure().title.to_lowercase();
    if plain.iter().any(|zone| !zone.denies(passes) && !zone.is_empty(passes)) {
        rules.push(Rule {
            filter: format!("{is_plain} AND {passes} IS TRUE"),
            label: if colours.is_some() { format!("No {noun}") } else { "Zone".to_owned() },
            symbol: shaded(UNKNOWN, "solid"),
        });
    }
    if plain.iter().any(|zone| zone.is_empty(passes)) {
        rules.push(Rule {
            filter: format!("{is_plain} AND {passes} IS NULL"),
            label: "Not tested against every limit".to_owned(),
            symbol: shaded(WHITE, "dash"),
        });
    }
    if ranking.zones.iter().any(|zone| zone.denies(passes)) {
        let is_coloured = ranking.zones.first().is_some_and(|first| first.denies(passes));
        rules.push(Rule {
            filter: format!("{passes} IS FALSE"),
            label: "Fails screening".to_owned(),
            symbol: html! {
                (fill(WHITE, if is_coloured { 0.0 } else { 0.5 }, Stroke::solid(FAILED, 0.25)))
                (hatch(FAILED, 45, 1.2)) (hatch(FAILED, 135, 1.2))
                (at_centre(FAILED, "cross2", &stand_in_mm()))
            },
        });
    }
    if ranking.winner().is_some() && ranking.zones.0.len() > 1 {
        rules.push(Rule {
            filter: format!("{} = 1", column::rank),
            label: format!("First by {noun}"),
            symbol: fill(WHITE, 0.0, Stroke::solid(INK, 0.7)),
        });
    }
    if !ranking.tied().is_empty() {
        rules.push(Rule {
            filter: format!("{} IS TRUE", column::tied_with_first),
            label: "Tied with the first".to_owned(),
            symbol: fill(WHITE, 0.0, Stroke { colour: INK, width_mm: 0.6, pen: "dot" }),
        });
    }
    html! { (renderer("fill", &rules, None)) (names(&ranking)) }
}

/// A zone has a farm for each turbine, and only the best is drawn. From afar it would hide the zone.
pub(super) fn turbines(results: &Results, turbines: &Rows) -> Markup {
    let classes = Classes::of_wake_loss(&turbines.keep(|row| !row.denies(column::is_best)));
    let rule = |index: usize| Rule {
        filter: format!("{} AND {}", column::is_best, in_class(column::wake_loss, &classes, index)),
        label: format!("{} wake loss", classes.0[index].label),
        symbol: marker(classes.0[index].colour, "circle", 1.7, FAILED),
    };
    renderer(
        "marker",
        &(0..classes.0.len()).map(rule).collect::<Vec<_>>(),
        Some(close_scale(results)),
    )
}

/// The widest scale at which a farm's parts are drawn: where the largest zone is still 4 cm across,
/// as on its page of the atlas.
pub(super) fn close_scale(results: &Results) -> u32 {
    let largest_km2 =
        results.rows("zones").numbers(column::area_km2).into_iter().fold(0.0, f64::max);
    (largest_km2.sqrt() * 25_000.0).max(250_000.0) as u32
}

fn shaded(colour: Colour, pen: &'static str) -> Markup {
    html! {
        // Close up, what lies in a zone matters more than its colour.
        (fading_fill(colour, ZONE_OPACITY, Stroke { colour: INK, width_mm: 0.25, pen }, &format!("{} > 40", across_mm())))
        (at_centre(colour, "circle", &stand_in_mm()))
    }
}

/// An expression for the size of the dot that stands in for a zone too small to see.
fn stand_in_mm() -> String {
    format!("if({} < 2, 3, 0)", across_mm())
}

/// An expression for a zone's width on the map.
fn across_mm() -> String {
    format!("sqrt({}) * 1e6 / @map_scale", column::area_km2)
}

fn names(ranking: &Ranking) -> Markup {
    let (rank, figure_shown) = (column::rank, ranking.figure());
    let name = format!("{rank} || '. ' || {}", shortened(&column::zone.to_string(), 40));
    let (passes, value) = (column::passes, figure_with_unit(figure_shown));
    // Where all are untested, the title says so once.
    let untested = match ranking.zones.first().is_some_and(|first| first.is_empty(passes)) {
        true => value.clone(),
        false => format!("concat({value} || ', ', 'untested')"),
    };
    let remark = format!(
        "CASE WHEN {passes} IS NULL THEN {untested} WHEN {passes} THEN {value} ELSE {} END",
        fails()
    );
    let in_full = format!("concat({name}, '\\n' || {remark})");
    let label = |filter, expression, lettering, priority| Label {
        filter,
        expression,
        lettering,
        placement: Placement::OutsidePolygon,
        priority,
    };
    let first =
        if ranking.winner().is_some() { Lettering::bold(10.0) } else { Lettering::plain(8.0) };
    let rivals = format!("{rank} > 1 AND {rank} <= {MOST_NAMED}");
    let rest = label(format!("{rank} > {MOST_NAMED}"), rank.to_string(), Lettering::plain(7.0), 8);
    labels(&[
        label(format!("{rank} = 1"), in_full.clone(), first, 10),
        match ranking.zones.0.len() <= MOST_NAMED {
            true => label(rivals, in_full, Lettering::plain(8.0), 10),
            false => label(rivals, name, Lettering::plain(8.0), 9),
        },
        Label { placement: Placement::InsidePolygon, ..rest },
    ])
}
