//! What a zone's turbines must withstand: the extreme wind at each hub, and the highest crest.

use offing_climate::speed_at_ms;
use offing_core::{Notices, Record, WindYear};
use offing_extremes::{Crest, Extremes, SpikeTest, Spikes, ten_minute_factor, warn_of_cyclones};
use offing_yield::Installed;
use rayon::prelude::*;

use super::plant::ExtremeWinds;
use crate::config::Config;
use crate::survey::{ZoneSurvey, is_long_enough};
use crate::warnings::UNTESTED_LIMIT;

/// The return levels at 100 m and then at each other hub height, and the factor that makes them
/// those of ten-minute means.
pub(super) fn winds(
    zone: &ZoneSurvey,
    hours: &Record<WindYear>,
    turbines: &[Installed],
    notices: &mut Notices,
) -> (Vec<ExtremeWinds>, Option<f64>) {
    if !hours.is_dated() {
        return (Vec::new(), None);
    }
    let spikes = spikes(hours, notices);
    if !is_long_enough(hours, "wind", notices) {
        return (Vec::new(), None);
    }
    warn_of_cyclones(zone.id(), zone.zone.shape.centre(), notices);
    let steps_h = hours.pooled().flat_map(|year| &year.sampling.months).map(|month| month.step_h);
    offing_extremes::warn_of_coarse_steps(steps_h.fold(0.0, f64::max), notices);
    let mut heights_m = vec![100.0];
    for hub_m in turbines.iter().map(|installed| installed.hub.height_m) {
        heights_m.extend((!heights_m.contains(&hub_m)).then_some(hub_m));
    }
    let years_at = |height_m: f64| -> Vec<_> {
        let years = hours.pooled().map(|year| {
            let speeds = year.series.speed_100m_ms.iter().zip(&year.series.speed_10m_ms);
            let speeds_ms = speeds.map(|(high, low)| speed_at_ms(height_m, *high, *low) as f32);
            let times_s = &year.series.times_s[..];
            (times_s, spikes.removed_from(times_s, speeds_ms.collect()))
        });
        years.collect()
    };
    let at_height = |height_m: f64| {
        let mut said = Notices::default();
        let name = format!("the wind at {height_m:.0} m");
        let levels = Extremes::explained(&name, &years_at(height_m), &mut said);
        (ExtremeWinds { height_m, levels }, said)
    };
    let ((winds, said), factor): ((_, Vec<_>), _) = rayon::join(
        || heights_m.into_par_iter().map(at_height).unzip(),
        || ten_minute_factor(&years_at(100.0)),
    );
    said.into_iter().for_each(|own| notices.append(own));
    (winds, factor)
}

/// A hub's wind rests on both heights, so a spike at either counts.
fn spikes(hours: &Record<WindYear>, notices: &mut Notices) -> Spikes {
    let mut find = |name, speeds_ms: fn(&WindYear) -> &[f64]| {
        let steps = hours.0.iter().map(|year| &year.series).flat_map(|wind| {
            wind.times_s.iter().copied().zip(speeds_ms(wind).iter().map(|speed| *speed as f32))
        });
        SpikeTest::WIND.find(name, steps, notices)
    };
    let high = find("the wind at 100 m", |wind| &wind.speed_100m_ms);
    high.and(find(
        "the wind at 10 m",
        |wind| if wind.assumed_10m { &[] } else { &wind.speed_10m_ms },
    ))
}

/// For each turbine, from the 50-year crest to its lowest blade tip.
pub(super) fn crest_gaps_m(
    config: &Config,
    zone: &ZoneSurvey,
    turbines: &[Installed],
    notices: &mut Notices,
) -> Vec<Option<f64>> {
    let (rise_m, depth_m) =
        (config.waves.tide_and_surge_m, zone.site.sea_depth().map(|sea| sea.max_m));
    let hs50_m = zone.sea.as_ref().and_then(|sea| sea.extremes.fifty_year());
    let crest = hs50_m.map(|hs50_m| Crest::of(hs50_m, rise_m, depth_m));
    if crest.is_none() && rise_m > 0.0 && !turbines.is_empty() {
        notices.warn(
            UNTESTED_LIMIT,
            "The blades' clearance of the 50-year crest is not tested, so tide_m and surge_m \
             have no effect. It needs five complete years of a wave series under [waves].",
        );
    }
    let gap_m = |Installed { turbine, hub, .. }: &Installed| {
        Some(crest?.gap_m((zone.id(), turbine.id()), hub.lowest_tip_m(turbine), notices))
    };
    turbines.iter().map(gap_m).collect()
}
