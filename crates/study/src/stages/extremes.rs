//! A zone's extreme winds.

use offing_climate::speed_at_ms;
use offing_core::text::count;
use offing_core::{Notices, Record, WindYear};
use offing_extremes::Extremes;
use rayon::prelude::*;

use super::periods::Installed;

/// The return levels at 100 m, then at each other hub height.
pub(crate) fn of_wind(
    record: &Record<WindYear>,
    installed: &[Installed],
    notices: &mut Notices,
) -> Vec<(f64, Extremes)> {
    if !is_long_enough(record, "wind", notices) {
        return Vec::new();
    }
    let mut heights_m = vec![100.0];
    for hub_m in installed.iter().map(|one| one.hub.height_m) {
        heights_m.extend((!heights_m.contains(&hub_m)).then_some(hub_m));
    }
    let at_height = |height_m: f64| {
        let years = record.pooled().map(|year| {
            let speeds = year.series.speed_100m_ms.iter().zip(&year.series.speed_10m_ms);
            (
                &year.series.times_s[..],
                speeds.map(|(high, low)| speed_at_ms(height_m, *high, *low) as f32).collect(),
            )
        });
        (height_m, Extremes::of(&years.collect::<Vec<_>>()))
    };
    heights_m.into_par_iter().map(at_height).collect()
}

/// Says so if a record is too short for return levels.
pub(crate) fn is_long_enough<T>(record: &Record<T>, noun: &str, notices: &mut Notices) -> bool {
    let complete = record.0.iter().filter(|year| year.sampling.is_complete()).count();
    if complete < Extremes::FEWEST_YEARS {
        notices.note(format!(
            "The {noun} record is too short for extremes: it has {}, and return levels need five.",
            count(complete, "complete year")
        ));
    }
    complete >= Extremes::FEWEST_YEARS
}
