//! What is doubtful in a criterion's values, or in its scale.

use offing_core::text::list;
use offing_core::{Notices, Subject};
use offing_siting::Measured;
use offing_suitability::{Method, Scale, Weighting};

use super::scores::Rated;
use super::sway::is_more_better;
use crate::config::{Criterion, Suitability};
use crate::warnings::{CRITERION_DATA, CRITERION_RANGE};

/// A raster that was cut to a zone may miss a sliver of it.
const LEAST_COVERAGE: f64 = 0.98;
/// A scale in metres for a distance in km leaves scores under this.
const NEXT_TO_NOTHING: f64 = 0.02;
/// Numbers that files hold for no data, but that may also be data.
const CODES: [f64; 9] = [-1.0, -9.0, -99.0, -999.0, -99_999.0, -128.0, 255.0, 999.0, 99_999.0];
/// Any other pixel is doubted if it lies so many times the scale's length beyond it.
const FAR_SCALES: f64 = 50.0;
const MOST_NAMED: usize = 6;

/// One criterion at every zone.
struct Review<'a> {
    weighting: &'a Weighting,
    criterion: &'a Criterion,
    index: usize,
    scale: Scale,
    zones: &'a [Rated<'a>],
}

pub(super) fn review(
    Suitability { criteria, weighting, .. }: &Suitability,
    zones: &[Rated],
    notices: &mut Notices,
) {
    for index in weighting.weighed() {
        let own = Review {
            weighting,
            criterion: &criteria[index],
            index,
            scale: weighting.scale(index),
            zones,
        };
        own.gaps(notices);
        own.odd_pixels(notices);
        own.direction(notices);
        if weighting.method() != Method::Topsis {
            own.range(notices);
        }
    }
}

impl Review<'_> {
    fn gaps(&self, notices: &mut Notices) {
        let (weighting, has_fill) = (self.weighting, self.criterion.has_fill());
        let with_range = |own: &Rated| {
            own.values[self.index].is_nan().then(|| match weighting.score_range(&own.values) {
                _ if weighting.method() == Method::Topsis => own.zone.id().to_owned(),
                [least, most] => format!("{} (it could be {least:.2} to {most:.2})", own.zone.id()),
            })
        };
        let remedy = match self.criterion.figure() {
            Some(name) if name.starts_with("depth") || name.starts_with("slope") => {
                "Use a [bathymetry] that reaches there"
            }
            Some(_) => "That column of zones.csv is empty there: give the inputs that it needs",
            None => "Use a raster that has values there. If a blank means none, give it a fill",
        };
        self.warn(
            with_range,
            |zones| format!("lacks a value, so there is no score for {zones}. {remedy}"),
            notices,
        );

        let part = |share: fn(Measured) -> f64| {
            move |own: &Rated| {
                let share = share(self.measured(own).filter(|own| own.value.is_some())?);
                (share < LEAST_COVERAGE)
                    .then(|| format!("{:.0} % of {}", (100.0 * share).ceil() as u8, own.zone.id()))
            }
        };
        if has_fill {
            let say = |zones| {
                format!(
                    "reaches only {zones}, and its fill stands for the rest. Use a raster that covers the study"
                )
            };
            self.warn(part(|own| own.reach), say, notices);
        } else {
            let say = |zones| {
                format!(
                    "has values on only {zones}, and that part stands for the whole. If a blank means none, give it a fill"
                )
            };
            self.warn(part(|own| own.coverage), say, notices);
        }
    }

    /// One such pixel can carry a zone's mean to the end of the scale.
    fn odd_pixels(&self, notices: &mut Notices) {
        let Scale { best, worst, .. } = self.scale;
        let is_odd = |value: &f64| {
            let beyond = (best.min(worst) - value).max(value - best.max(worst));
            beyond > if CODES.contains(value) { 0.0 } else { FAR_SCALES * (best - worst).abs() }
        };
        let odd = |own: &Rated| {
            let value = self.measured(own)?.extremes?.into_iter().find(is_odd)?;
            Some(format!("{} in {}", value as f32, own.zone.id()))
        };
        let say = |zones| {
            format!(
                "counts pixels beyond its scale as data: {zones}. If such a value means no data, give it as nodata"
            )
        };
        self.warn(odd, say, notices);
    }

    fn direction(&self, notices: &mut Notices) {
        let Scale { best, worst, .. } = self.scale;
        if self.criterion.figure().and_then(is_more_better).is_some_and(|own| own != (best > worst))
        {
            let message = format!(
                "{} has its best at {best} and its worst at {worst}, so it favours the worse zones. Exchange them.",
                self.named()
            );
            notices.warn(CRITERION_RANGE, message);
        }
    }

    /// A scale in another unit than its source puts every zone at one end.
    fn range(&self, notices: &mut Notices) {
        let (name, scale) = (&self.criterion.name, self.scale);
        let values =
            || self.zones.iter().map(|own| own.values[self.index]).filter(|own| !own.is_nan());
        let Some((least, most)) = values().reduce(f64::min).zip(values().reduce(f64::max)) else {
            return;
        };
        let mut span = [least, most]
            .map(|own| format!("{own:.2e}").parse().unwrap_or(own).to_string())
            .to_vec();
        span.dedup();
        let said = format!(
            "on the criterion \"{name}\": their values are {}, its best is {} and its worst {}",
            span.join(" to "),
            scale.best,
            scale.worst
        );
        let scores = [least, most].map(|own| scale.score(own));
        if scores.iter().all(|own| *own < NEXT_TO_NOTHING) {
            notices.warn(
                CRITERION_RANGE,
                format!(
                    "All zones score about 0 {said}. Widen best and worst, or check their unit."
                ),
            );
        } else if scores.iter().all(|own| *own > 1.0 - NEXT_TO_NOTHING) && self.zones.len() > 1 {
            notices.note(format!(
                "All zones score about 1 {said}. So it hardly parts them; check their unit."
            ));
        }
        let vetoed = self.zones.iter().filter(|own| scale.score(own.values[self.index]) == 0.0);
        let vetoed: Vec<&str> = vetoed.map(|own| own.zone.id()).collect();
        if self.weighting.method() == Method::Geometric && !vetoed.is_empty() {
            let message = format!(
                "The criterion \"{name}\" vetoes {}, whose score is then 0.",
                list(&vetoed, MOST_NAMED)
            );
            notices.note_about(Subject::zones(vetoed), message);
        }
    }

    /// Once for all the zones that `describe` has words for, if any.
    fn warn(
        &self,
        describe: impl Fn(&Rated) -> Option<String>,
        say: impl FnOnce(String) -> String,
        notices: &mut Notices,
    ) {
        let (ids, words): (Vec<&str>, Vec<String>) =
            self.zones.iter().filter_map(|own| Some((own.zone.id(), describe(own)?))).unzip();
        if !ids.is_empty() {
            let message = format!("{} {}.", self.named(), say(list(words, MOST_NAMED)));
            notices.warn_about(Subject::zones(ids), CRITERION_DATA, message);
        }
    }

    fn measured(&self, zone: &Rated) -> Option<Measured> {
        *zone.zone.site.measured.get(self.index)?
    }

    fn named(&self) -> String {
        format!("The criterion \"{}\" ({})", self.criterion.name, self.criterion.typed_source)
    }
}
