use offing_core::{Notices, Subject};

use crate::LOW_CREST_GAP;

/// The mildest class of IEC 61400-1 whose 50-year and mean speeds at the hub are not passed; `S`
/// beyond class I.
///
/// ```
/// use offing_extremes::iec_class;
///
/// assert_eq!([iec_class(37.0, 7.0), iec_class(37.0, 9.0), iec_class(51.0, 7.0)], ["III", "I", "S"]);
/// ```
pub fn iec_class(fifty_year_ms: f64, mean_ms: f64) -> &'static str {
    let classes = [("III", 37.5, 7.5), ("II", 42.5, 8.5), ("I", 50.0, 10.0)];
    classes
        .into_iter()
        .find(|class| fifty_year_ms <= class.1 && mean_ms <= class.2)
        .map_or("S", |class| class.0)
}

/// The highest water in 50 years, above mean sea level.
#[derive(Clone, Copy, Debug)]
pub struct Crest {
    /// With the tide and the surge.
    pub height_m: f64,
}

impl Crest {
    /// The highest of 1000 waves is 1.86 times the significant height, unless it breaks at 0.78 of
    /// the depth. Its crest is 0.65 of its height.
    ///
    /// ```
    /// use offing_extremes::Crest;
    ///
    /// assert!((Crest::of(10.0, 2.0, None).height_m - 14.09).abs() < 1e-9);
    /// assert!((Crest::of(10.0, 2.0, Some(8.0)).height_m - 7.07).abs() < 1e-9);
    /// ```
    pub fn of(hs50_m: f64, tide_and_surge_m: f64, depth_m: Option<f64>) -> Crest {
        let breaking_m = depth_m.map_or(f64::MAX, |depth_m| 0.78 * (depth_m + tide_and_surge_m));
        Crest { height_m: 0.65 * (1.86 * hs50_m).min(breaking_m) + tide_and_surge_m }
    }

    /// The gap up to the lowest blade tip, with a warning if there is none.
    pub fn gap_m(
        self,
        (zone_id, turbine_id): (&str, &str),
        lowest_tip_m: f64,
        notices: &mut Notices,
    ) -> f64 {
        if lowest_tip_m < self.height_m {
            let message = format!(
                "Zone {zone_id}: the blade tip of {turbine_id}, at {lowest_tip_m:.1} m, would not clear the 50-year \
                 crest with tide and surge, at {:.1} m. Raise its hub_height_m.",
                self.height_m
            );
            notices.warn_about(
                Subject::zone(zone_id).with_turbine(turbine_id),
                LOW_CREST_GAP,
                message,
            );
        }
        lowest_tip_m - self.height_m
    }
}
