//! Each station's statistics.

use std::sync::Arc;

use offing_climate::Rose;
use offing_core::text::list;
use offing_core::{Headway, Notices, Result, Subject};
use offing_station::{Estimate, Summary};
use offing_weibull::Histogram;
use rayon::prelude::*;

use crate::inputs::StationInput;
use crate::progress::{Progress, under_bar};

pub(crate) struct StationSurvey {
    pub(crate) station: Arc<StationInput>,
    /// These two follow the station's periods.
    pub(crate) summaries: Vec<Vec<Summary>>,
    pub(crate) roses: Vec<Option<Rose>>,
    /// For `all`: the shares of the speeds above 0, in bins of 1 m/s.
    pub(crate) speed_shares: Vec<f64>,
}

impl StationSurvey {
    pub(super) fn all(
        stations: &[Arc<StationInput>],
        progress: &dyn Progress,
        notices: &mut Notices,
    ) -> Result<Vec<StationSurvey>> {
        if stations.is_empty() {
            return Ok(Vec::new());
        }
        under_bar(progress, "Stations", |headway| {
            let survey = |station| Ok(StationSurvey::of(station, headway.each_of(stations.len())));
            notices.gather(stations.par_iter().map(survey).collect())
        })
    }

    fn of(station: &Arc<StationInput>, headway: Headway) -> (StationSurvey, Notices) {
        let StationInput { id, wind, to_heights_m, .. } = &**station;
        let [mut of_heights, mut notices] = <[Notices; 2]>::default();
        to_heights_m.iter().for_each(|height_m| wind.review_height(id, *height_m, &mut of_heights));
        notices.append_about(&Subject::station(id), of_heights);
        let (summaries, is_correlated) = wind.summaries_with(to_heights_m, headway);
        review_fits(station, &summaries, &mut notices);
        if is_correlated {
            notices.note("A station's successive speeds are alike. Its tests of fit are on a thinned series, and its credible intervals are too narrow.");
        }
        let survey = StationSurvey {
            station: Arc::clone(station),
            summaries,
            roses: wind.stretches.iter().map(|stretch| wind.rose(stretch)).collect(),
            speed_shares: Histogram::of(&wind.windy_ms(&wind.stretches[0]), 1.0).whole_ms_shares(),
        };
        (survey, notices)
    }
}

/// Says which periods lack a fit, or the fit with three parameters, and why.
fn review_fits(station: &StationInput, summaries: &[Vec<Summary>], notices: &mut Notices) {
    let StationInput { id, wind, .. } = station;
    let mut note = |applies: fn(&Estimate) -> bool, what: &str, why: &str| {
        let periods = wind.stretches.iter().zip(summaries);
        let periods = periods.filter(|(_, by_height)| by_height[0].estimates.iter().any(applies));
        let periods = list(periods.map(|(stretch, _)| stretch.period), 8);
        if !periods.is_empty() {
            let message = format!("Station {id} has {what} for {periods}: {why}");
            notices.note_about(Subject::station(id), message);
        }
    };
    note(
        |own| own.weibull.is_none(),
        "no Weibull fit",
        "a fit needs 10 speeds above 0 that are not all the same.",
    );
    note(
        |own| own.method == "mle3" && own.weibull.is_some_and(|fit| fit.location_ms == 0.0),
        "two parameters under mle3",
        "the likelihood with three has no maximum.",
    );
}
