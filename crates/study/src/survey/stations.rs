//! Each station's statistics.

use std::sync::Arc;

use offing_climate::Rose;
use offing_core::{Headway, Notices, Result, Subject};
use offing_station::Summary;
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
