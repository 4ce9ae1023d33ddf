//! The criteria, each zone's score by them, and that score against its cost.

use maud::{Markup, html};

use super::maps::over;
use super::table::{RANK, ZONE, bar, shown, table_with};
use super::{MOST_ZONES_CHARTED, charted, for_place};
use crate::draw::{Axis, Plot, SERIES, TRACK, UNKNOWN, legend};
use crate::layers::Subject;
use crate::ranking::{Ranking, SCORE};
use crate::rows::{Row, Rows};
use crate::shown::Shown;
use crate::suitability::is_unbeaten;
use crate::{Quantity, Results, column};

const WEIGHT: Shown = shown(column::weight, "Weight", "%", 1);
const CRITERION: Shown = shown(column::criterion, "Criterion", "", 0);

pub(super) fn suitability(results: &Results) -> Option<Markup> {
    let (weights, ranking) = (results.rows("weights"), Ranking::of(results));
    let method = weights.first()?.text(column::method);
    let scale = |row: Row| html! { (row.value(column::worst)) " → " (row.value(column::best)) };
    let source = |row: Row| match row.text(column::measure) {
        "figure" => row.text(column::source).to_owned(),
        measure => {
            let file = row.text(column::source).rsplit(['/', '\\']).next().unwrap_or_default();
            let how = if measure == "distance_km" {
                "km to"
            } else if measure == "overlap" {
                "share in"
            } else {
                "mean of"
            };
            format!("{how} {file}")
        }
    };
    let measured = |row: Row| html! { bdi.ties { (source(row)) ": " (scale(row)) } };
    let map = results.raster_of(Quantity::Score).map(|raster| {
        over(results, Some(raster))
            .context(results, &[Subject::Exclusions])
            .zones(results, None)
            .figure(&raster.title)
    });
    Some(html! {
        @let lines = results.suitability_lines();
        @if !lines.is_empty() { p { @for line in lines { bdi { (line) } " " } } }
        p.note {
            (in_words(method))
            @if let Some(ratio) = weights.first().and_then(|own| own.number(column::consistency_ratio)) {
                (format!(" The weights come from pairwise judgements, whose consistency ratio is {ratio:.3}; under 0.1 is accepted."))
            }
        }
        (table_with(&weights, &[CRITERION, WEIGHT], Some(("Measured as, from worst to best", &measured))))
        div.figures.wide {
            @for figure in [cost_against_score(&ranking), map].into_iter().flatten() { (figure) }
        }
        (scores(results, &ranking, &weights, method))
        (by_criterion(results))
    })
}

fn in_words(method: &str) -> &'static str {
    match method {
        "geometric" => {
            "Each criterion scores from 0 at its worst to 1 at its best. A zone's score is their weighted geometric mean, so one 0 is a veto."
        }
        "topsis" => {
            "A zone's score is its closeness to the best values among the zones compared (TOPSIS). It uses the values themselves, and adding a zone can reorder the others."
        }
        _ => {
            "Each criterion scores from 0 at its worst to 1 at its best. A zone's score is their weighted sum, so a good one makes up for a bad one."
        }
    }
}

fn cost_against_score(ranking: &Ranking) -> Option<Markup> {
    let point = |zone: Row| Some([zone.number(column::lcoe_per_mwh)?, zone.number(column::score)?]);
    let points = |zones: &Rows| zones.pairs(column::lcoe_per_mwh, column::score);
    let zones = ranking.zones.keep(|zone| point(*zone).is_some());
    let standing = zones.first().filter(|_| zones.0.len() > 1)?.value(column::passes);
    let padded = |axis: usize, by: f64| {
        points(&zones).into_iter().flat_map(move |own| [own[axis] - by, own[axis] + by])
    };
    let room = points(&zones)[0][0] / 200.0;
    let mut plot = Plot::new(
        Axis::over(&format!("Cost of energy ({})", ranking.per_mwh), padded(0, room)),
        Axis::over("Score", padded(1, 0.01).map(|own| own.clamp(0.0, 1.0))),
    );
    let mut front = points(&zones.keep(is_unbeaten));
    front.sort_by(|a, b| a[0].total_cmp(&b[0]));
    plot.dashed(SERIES[1], &front);
    let is_rival = |zone: &Row| zone.value(column::passes) == standing;
    for (colour, label, some) in [
        (UNKNOWN, "Behind by screening", zones.keep(|zone| !is_rival(zone))),
        (SERIES[0], "Beaten on both", zones.keep(|zone| is_rival(zone) && !is_unbeaten(zone))),
        (SERIES[1], "No zone beats it on both", zones.keep(is_unbeaten)),
    ] {
        if !some.is_empty() {
            plot.dots(colour, &points(&some)).key(colour, label);
        }
    }
    let named = zones.keep(is_unbeaten).0.into_iter().chain(zones.keep(|own| !is_unbeaten(own)).0);
    plot.names(
        named
            .take(MOST_ZONES_CHARTED)
            .filter_map(|own| Some((point(own)?, own.text(column::zone)))),
    );
    Some(plot.figure("Cost against score: up and to the left is better"))
}

/// With a bar of what each criterion adds, where they do add up and can each have a colour.
fn scores(results: &Results, ranking: &Ranking, weights: &Rows, method: &str) -> Markup {
    let (zones, rows) =
        (Rows(ranking.zones.iter().take(MOST_ZONES_CHARTED).collect()), results.rows("criteria"));
    let columns = [
        RANK,
        ZONE,
        SCORE,
        shown(column::weights_first_share, "Highest at random weights", "%", 0),
        ranking.cost(),
        shown(column::unbeaten, "Unbeaten on both", "", 0),
    ];
    let parts = |zone: Row| {
        let own = rows.with(column::zone, zone.text(column::zone));
        let parts =
            own.iter().map(|row| Some(row.number(column::score)? * row.number(column::weight)?));
        html! { @if !zone.is_empty(column::score) { (bar(SERIES.into_iter().zip(parts.map(Option::unwrap_or_default)))) } }
    };
    let is_stacked = method == "weighted_sum" && weights.0.len() <= SERIES.len();
    let keys: Vec<_> = SERIES
        .into_iter()
        .zip(weights.iter().map(|own| own.text(column::criterion).to_owned()))
        .collect();
    html! {
        @if zones.has(column::score) {
            h3 { "Scores" }
            @if is_stacked { (legend(&keys)) }
            (table_with(&zones, &columns, is_stacked.then_some(("What each criterion adds", &parts))))
        }
    }
}

fn by_criterion(results: &Results) -> Markup {
    let (zones, note) = charted(results, &results.rows("criteria"), "criteria");
    let columns = [CRITERION, shown(column::value, "Value", "", 2), SCORE, WEIGHT];
    let score = |row: Row| match row.number(column::score) {
        Some(score) => bar([(SERIES[0], score), (TRACK, 1.0 - score)]),
        None => html! { "No data" },
    };
    html! {
        @if !zones.is_empty() { h3 { "Each zone by criterion" } (note) }
        @for (index, (zone, rows)) in zones.iter().enumerate() {
            (for_place(index, *zone, &table_with(rows, &columns, Some(("From worst to best", &score)))))
        }
    }
}
