//! The wind that a wind atlas implies on its own, where there is no series.

use std::ops::RangeInclusive;

use offing_core::time::YEAR_H;
use offing_core::{MonthSpan, Notices, Record, SampledYear, Sampling, Subject, Weather, WindYear};
use offing_weibull::Weibull;

use crate::{ASSUMED_SHAPE, standard_density_kgm3};

/// What has to be assumed to make a wind of an atlas's means.
#[derive(Clone, Copy, Debug)]
pub struct AtlasAssumptions {
    height_m: f64,
    shear: f64,
    shape: f64,
}

/// A Weibull distribution with the atlas's mean, in standard air, that blows equally from all sides.
#[derive(Clone, Copy, Debug)]
pub struct AtlasWind {
    assumed: AtlasAssumptions,
    /// At the atlas's height.
    weibull: Weibull,
    is_shape_assumed: bool,
}

/// Each whole degree of the compass gets 48 speeds, which is more than a wake table has.
const STEPS: usize = 360 * 48;
/// From one speed to the next. It has no factor in common with 360, and is near the golden angle.
const TURN_DEG: usize = 137;

impl AtlasAssumptions {
    /// No sea has a long-term shape outside these, so layers that imply one do not belong together.
    pub const SHAPES: RangeInclusive<f64> = 1.0..=6.0;

    /// For an atlas at `height_m`. `shape` stands in where the power density gives none.
    pub fn new(height_m: f64, shear: f64, shape: f64) -> AtlasAssumptions {
        AtlasAssumptions { height_m, shear, shape }
    }

    /// The atlas's.
    pub fn height_m(self) -> f64 {
        self.height_m
    }

    /// The shape that stands in.
    pub fn shape(self) -> f64 {
        self.shape
    }

    /// The mean cube of the speed over the cube of its mean, from the atlas's two layers.
    #[inline]
    pub fn pattern_factor(self, mean_ms: f64, power_density_wm2: f64) -> f64 {
        power_density_wm2 / (0.5 * standard_density_kgm3(self.height_m) * mean_ms.powi(3))
    }

    /// The wind of some mean and shape.
    pub fn wind(self, mean_ms: f64, shape: f64) -> AtlasWind {
        let weibull = Weibull::with_mean(mean_ms, shape);
        AtlasWind { assumed: self, weibull, is_shape_assumed: false }
    }

    /// A zone's wind, with a warning if its shape has to be assumed.
    pub fn at_zone(
        self,
        zone_id: &str,
        mean_ms: f64,
        power_density_wm2: Option<f64>,
        notices: &mut Notices,
    ) -> AtlasWind {
        let factor = power_density_wm2.map(|own| self.pattern_factor(mean_ms, own));
        let shape = factor.map(Weibull::shape_of_pattern_factor);
        if let Some(shape) = shape.filter(|own| Self::SHAPES.contains(own)) {
            return self.wind(mean_ms, shape);
        }
        let message = format!("Zone {zone_id}: {}", self.why_assumed("", shape.is_some()));
        notices.warn_about(Subject::zone(zone_id), ASSUMED_SHAPE, message);
        AtlasWind { is_shape_assumed: true, ..self.wind(mean_ms, self.shape) }
    }

    /// The same warning for a `share` of a map's eligible sea.
    pub fn warn_of_map(self, share: f64, has_power_density: bool, notices: &mut Notices) {
        let extent = format!(" on {:.0} % of the eligible sea", share * 100.0);
        let message = format!("The map: {}", self.why_assumed(&extent, has_power_density));
        notices.warn(ASSUMED_SHAPE, message);
    }

    fn why_assumed(self, extent: &str, has_power_density: bool) -> String {
        let why = match has_power_density {
            false => {
                "there is no power density. Give a layer that covers it as power_density under [atlas]"
            }
            true => {
                "the atlas's power density is missing or does not fit its speed. Check that both layers are of the same area and height"
            }
        };
        format!("a Weibull shape of {} is assumed{extent}, since {why}.", self.shape)
    }

    /// Says what yields from the atlas alone rest on, and what they lack.
    pub fn explain(self, notices: &mut Notices) {
        notices.note(format!(
            "Yields from the atlas alone assume a Weibull distribution, wind that comes equally from \
             all directions, a shear of {} and standard air. They have no years, seasons or extreme \
             winds, and a wider uncertainty than those from ERA5.",
            self.shear
        ));
    }
}

impl AtlasWind {
    /// The standard deviation of its mean speed, as a share of it. With no second source to check
    /// it, it is trusted no more than uncorrected ERA5.
    pub const SPEED_DOUBT: f64 = crate::bias::UNSCALED_SPEED_DOUBT;

    /// Equally likely speeds, spread evenly round the compass. Its steps have no times.
    pub fn record(&self) -> Record<WindYear> {
        let AtlasAssumptions { height_m, shear, .. } = self.assumed;
        let at = |wanted_m: f64| {
            let weibull = self.weibull.scaled((wanted_m / height_m).powf(shear));
            (0..STEPS).map(|step| weibull.quantile((step as f64 + 0.5) / STEPS as f64)).collect()
        };
        let unknown =
            Weather { temperature_k: f32::NAN, dew_point_k: f32::NAN, pressure_pa: f32::NAN };
        let series = WindYear {
            times_s: Vec::new(),
            speed_100m_ms: at(100.0),
            speed_10m_ms: at(10.0),
            assumed_10m: true,
            direction_deg: (0..STEPS).map(|step| (step * TURN_DEG % 360) as f32).collect(),
            weather: vec![unknown; STEPS],
            provisional: vec![false; STEPS],
        };
        let all = MonthSpan { month: 1, steps: 0..STEPS, step_h: YEAR_H / STEPS as f64 };
        let sampling = Sampling { months: vec![all], coverage: 1.0 };
        Record(vec![SampledYear { year: 1970, sampling, series }])
    }

    /// What the assumptions add to the doubt in a yield, as a standard deviation and a share of it.
    /// The yield grows by `sensitivity` per cent with 1 % of speed. The sizes are our own choice.
    pub fn yield_doubt(&self, hub_height_m: f64, sensitivity: f64) -> f64 {
        const OF_WAKES_IN_THE_ROSE: f64 = 0.02;
        const OF_THE_AIR: f64 = 0.015;
        const OF_THE_SHEAR_EXPONENT: f64 = 0.04;
        let of_distribution: f64 = if self.is_shape_assumed { 0.06 } else { 0.03 };
        let of_hub_speed = OF_THE_SHEAR_EXPONENT * (hub_height_m / self.assumed.height_m).ln();
        let parts = [of_distribution, OF_WAKES_IN_THE_ROSE, OF_THE_AIR, of_hub_speed * sensitivity];
        parts.iter().map(|own| own * own).sum::<f64>().sqrt()
    }
}

#[cfg(test)]
mod tests {
    use offing_core::Mean;
    use proptest::prelude::*;

    use super::*;
    use crate::speed_at_ms;

    proptest! {
        #![proptest_config(offing_testkit::seeded(20))]

        #[test]
        fn the_steps_have_the_atlass_mean_and_power_density_from_every_side(
            mean_ms in 4.0..14.0, factor in 1.2..3.5, height_m in 10.0..200.0, shear in 0.0..0.3,
        ) {
            let half_density = 0.5 * standard_density_kgm3(height_m);
            let wm2 = factor * half_density * f64::powi(mean_ms, 3);
            let mut notices = Notices::default();
            let assumed = AtlasAssumptions::new(height_m, shear, 2.0);
            let record = assumed.at_zone("A", mean_ms, Some(wm2), &mut notices).record();
            let wind = &record.0[0].series;
            let mean = |power: i32, from_deg: std::ops::Range<f32>| {
                let steps = (0..STEPS).filter(|step| from_deg.contains(&wind.direction_deg[*step]));
                let at = |step: usize| speed_at_ms(height_m, wind.speed_100m_ms[step], wind.speed_10m_ms[step]);
                Mean::of(steps.map(|step| (at(step).powi(power), 1.0))).value().unwrap()
            };
            prop_assert!(notices.warnings().is_empty() && !record.is_dated());
            prop_assert!((mean(1, 0.0..360.0) / mean_ms - 1.0).abs() < 1e-4);
            prop_assert!((mean(3, 0.0..360.0) * half_density / wm2 - 1.0).abs() < 2e-3);
            for from_deg in [0.0, 90.0, 200.0] {
                prop_assert!((mean(1, from_deg..from_deg + 30.0) / mean_ms - 1.0).abs() < 5e-3);
            }
        }
    }

    #[test]
    fn layers_that_do_not_belong_together_leave_the_shape_assumed() {
        let assumed = AtlasAssumptions::new(100.0, 0.1, 2.3);
        for wm2 in [None, Some(500.0), Some(5000.0)] {
            let mut notices = Notices::default();
            let wind = assumed.at_zone("A", 10.0, wm2, &mut notices);
            assert_eq!((wind.weibull.shape, notices.warnings().len()), (2.3, 1));
            assert!(wind.yield_doubt(100.0, 1.0) > assumed.wind(10.0, 2.3).yield_doubt(100.0, 1.0));
        }
    }
}
