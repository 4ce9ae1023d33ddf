//! Each zone's values of the criteria, and its score.

use offing_core::text::list;
use offing_core::{Notices, Subject};
use offing_suitability::Method;

use crate::config::{Criterion, Suitability};
use crate::survey::ZoneSurvey;
use crate::warnings::{CRITERION_DATA, CRITERION_RANGE};

/// A raster that was cut to a zone may miss a sliver of it.
const LEAST_COVERAGE: f64 = 0.98;

#[derive(Default)]
pub(crate) struct Rating {
    /// For each criterion; NaN where it is unknown.
    pub(crate) values: Vec<f64>,
    pub(crate) score: Option<f64>,
}

/// A zone with its values.
pub(super) struct Rated<'a> {
    pub(super) zone: &'a ZoneSurvey,
    pub(super) fails: bool,
    pub(super) values: Vec<f64>,
}

/// `figure` gives a column of the zone's row.
pub(super) fn values(
    suitability: &Suitability,
    zone: &ZoneSurvey,
    figure: impl Fn(&str) -> Option<f64>,
) -> Vec<f64> {
    let value = |(index, criterion): (usize, &Criterion)| match criterion.figure() {
        Some(name) => figure(name),
        None => zone.site.measured[index]?.value,
    };
    suitability.criteria.iter().enumerate().map(|own| value(own).unwrap_or(f64::NAN)).collect()
}

pub(super) fn rate(
    suitability: &Suitability,
    zones: Vec<Rated>,
    notices: &mut Notices,
) -> Vec<Rating> {
    // A zone that cannot be built must not sway TOPSIS's order of those that can.
    let is_topsis = suitability.weighting.method() == Method::Topsis;
    let leaves_out_failed = is_topsis && zones.iter().any(|own| !own.fails);
    let is_compared = |own: &Rated| !(own.fails && leaves_out_failed);
    let sites: Vec<&[f64]> =
        zones.iter().filter(|own| is_compared(own)).map(|own| &own.values[..]).collect();
    let scores = suitability.weighting.scores(&sites);
    if is_topsis && !zones.is_empty() && scores.iter().all(Option::is_none) {
        notices.note("TOPSIS gives no score without two zones to compare, which have every value and do not fail.");
    } else if sites.len() < zones.len() {
        notices.note("TOPSIS compares the zones that do not fail, and gives the others no score.");
    }
    for criterion in suitability.weighting.weighed() {
        review_gaps(suitability, criterion, &zones, notices);
        review_range(suitability, criterion, &zones, notices);
    }
    let mut scores = scores.into_iter();
    let rating = |own: Rated| Rating {
        score: is_compared(&own).then(|| scores.next().flatten()).flatten(),
        values: own.values,
    };
    zones.into_iter().map(rating).collect()
}

fn review_gaps(suitability: &Suitability, index: usize, zones: &[Rated], notices: &mut Notices) {
    let (criterion, weighting) = (&suitability.criteria[index], &suitability.weighting);
    let named = format!("The criterion \"{}\" ({})", criterion.name, criterion.typed_source);
    let lacking: Vec<&Rated> = zones.iter().filter(|own| own.values[index].is_nan()).collect();
    if !lacking.is_empty() {
        let with_range = |own: &&Rated| match weighting.score_range(&own.values) {
            _ if weighting.method() == Method::Topsis => own.zone.id().to_owned(),
            [least, most] => format!("{} (it could be {least:.2} to {most:.2})", own.zone.id()),
        };
        let remedy = match criterion.figure() {
            Some(_) => "Give the inputs of that figure",
            None => "Use a raster that has values there, or give it a fill",
        };
        let message = format!(
            "{named} lacks a value, so there is no score for {}. {remedy}.",
            list(lacking.iter().map(with_range), 6)
        );
        notices.warn_about(
            Subject::zones(lacking.iter().map(|own| own.zone.id())),
            CRITERION_DATA,
            message,
        );
    }
    let coverage = |own: &Rated| own.zone.site.measured.get(index)?.map(|own| own.coverage);
    let is_partial = |own: &&Rated| {
        !own.values[index].is_nan() && coverage(own).is_some_and(|own| own < LEAST_COVERAGE)
    };
    let partial: Vec<&Rated> = zones.iter().filter(is_partial).collect();
    if !partial.is_empty() && !criterion.has_fill() {
        let share = |own: &&Rated| {
            format!("{:.0} % of {}", (100.0 * coverage(own).unwrap_or(0.0)).ceil(), own.zone.id())
        };
        let message = format!(
            "{named} has values on only {}, and that part stands for the whole. If a blank means none, give it a fill.",
            list(partial.iter().map(share), 6)
        );
        notices.warn_about(
            Subject::zones(partial.iter().map(|own| own.zone.id())),
            CRITERION_DATA,
            message,
        );
    }
}

/// A scale in another unit than its source puts every zone at one end.
fn review_range(suitability: &Suitability, index: usize, zones: &[Rated], notices: &mut Notices) {
    let (name, scale) = (&suitability.criteria[index].name, suitability.weighting.scale(index));
    let values = || zones.iter().map(|own| own.values[index]).filter(|own| !own.is_nan());
    let Some((least, most)) = values().reduce(f64::min).zip(values().reduce(f64::max)) else {
        return;
    };
    if suitability.weighting.method() == Method::Topsis {
        return;
    }
    let brief = |value: f64| format!("{value:.2e}").parse().unwrap_or(value);
    let span = if brief(least) == brief(most) {
        brief(least).to_string()
    } else {
        format!("{} to {}", brief(least), brief(most))
    };
    let said = format!(
        "on the criterion \"{name}\": their values are {span}, its best is {} and its worst {}",
        scale.best, scale.worst
    );
    match [least, most].map(|own| scale.score(own)) {
        [0.0, 0.0] => {
            notices.warn(CRITERION_RANGE, format!("All zones score 0 {said}. Check their unit."))
        }
        [1.0, 1.0] if zones.len() > 1 => {
            notices.note(format!("All zones score 1 {said}. So it does not part them."))
        }
        _ => {}
    }
}
