//! When vessels can work at a zone.

use offing_core::{Notices, Record, Subject, WindYear};
use offing_waves::{Access, Calm};

use super::sea::Sea;
use crate::config;
use crate::warnings::NO_ACCESS;

/// The figures of one vessel, length of work and period.
pub(crate) struct Windows {
    /// `crew` or `heavy_lift`.
    pub(crate) limit: &'static str,
    pub(crate) access: Access,
}

impl Windows {
    /// Heavy lift needs the wind as well as the waves.
    pub(super) fn of(
        settings: &config::Access,
        zone_id: &str,
        sea: Option<&Sea>,
        wind: Option<&Record<WindYear>>,
        notices: &mut Notices,
    ) -> Vec<Windows> {
        let mut warn = |lack: &str| {
            let message = format!("Zone {zone_id} has no {lack}.");
            notices.warn_about(Subject::zone(zone_id), NO_ACCESS, message);
        };
        let Some(calms) = sea.and_then(|sea| sea.calms.as_deref()) else {
            warn("weather windows: they need a wave series under [waves]");
            return Vec::new();
        };
        let light_wind = Calm::of(wind.iter().flat_map(|record| &record.0).map(|year| {
            let is_light =
                year.series.speed_100m_ms.iter().map(|speed_ms| *speed_ms <= settings.lift_wind_ms);
            (year, &year.series.times_s[..], is_light.collect())
        }));
        let windows = |limit, calm: &Calm| -> Vec<Windows> {
            let all = settings.windows_h.iter().flat_map(|window_h| calm.access(*window_h));
            all.map(|access| Windows { limit, access }).collect()
        };
        let lift = windows("heavy_lift", &calms.heavy_lift.and(&light_wind));
        if lift.is_empty() {
            warn("windows for heavy lift: they need [era5] and [waves] over the same time");
        }
        windows("crew", &calms.crew).into_iter().chain(lift).collect()
    }
}
