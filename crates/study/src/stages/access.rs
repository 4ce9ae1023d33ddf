//! When vessels can work at a zone.

use offing_core::{Notices, Record, WindYear};
use offing_waves::{Access, Calm};

use super::Assessment;
use crate::{NO_ACCESS, config};

/// Each limit's name with its figures. Heavy lift needs the wind as well as the waves.
pub(crate) fn assess(
    settings: &config::Access,
    zone: &Assessment,
    wind: Option<&Record<WindYear>>,
    notices: &mut Notices,
) -> Vec<(&'static str, Access)> {
    let id = &zone.zone.id;
    let Some([crew, lift]) = zone.sea.as_ref().and_then(|sea| sea.calms.as_deref()) else {
        notices.warn(
            NO_ACCESS,
            format!("Zone {id} has no weather windows: they need a wave series under [waves]."),
        );
        return Vec::new();
    };
    let light_wind = Calm::of(wind.iter().flat_map(|record| &record.0).map(|year| {
        let is_light =
            year.series.speed_100m_ms.iter().map(|speed_ms| *speed_ms <= settings.lift_wind_ms);
        (year, &year.series.times_s[..], is_light.collect())
    }));
    let windows = |calm: &Calm| {
        settings.windows_h.iter().flat_map(|window_h| calm.access(*window_h)).collect::<Vec<_>>()
    };
    let (crew, lift) = (windows(crew), windows(&lift.and(&light_wind)));
    if lift.is_empty() {
        notices.warn(NO_ACCESS, format!("Zone {id} has no windows for heavy lift: they need [era5] and [waves] over the same time."));
    }
    crew.into_iter()
        .map(|access| ("crew", access))
        .chain(lift.into_iter().map(|access| ("heavy_lift", access)))
        .collect()
}
