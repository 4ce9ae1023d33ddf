//! Each zone's values of the criteria, and its score.

use offing_core::Notices;
use offing_suitability::Method;

use crate::config::{Criterion, Suitability};
use crate::survey::ZoneSurvey;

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
    let mut scores = scores.into_iter();
    let rating = |own: Rated| Rating {
        score: is_compared(&own).then(|| scores.next().flatten()).flatten(),
        values: own.values,
    };
    zones.into_iter().map(rating).collect()
}
