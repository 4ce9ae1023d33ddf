//! The corrected rotor speed of many steps at once, in single precision.
//!
//! These are the formulas of `offing_climate::Air` and `offing_turbine::Rotor`, arranged for vector
//! instructions. A test holds them to those.

use std::f32::consts::LOG10_E;

use offing_climate::HOURLY_SHEARS;
use offing_core::fast::{at_least, at_most, exp, ln};

use crate::lanes::Lanes;
use crate::polynomial::Polynomial;

/// The wind and the weather at some steps. A weather slice may be empty, or hold NaN.
#[derive(Clone, Copy)]
pub struct Surface<'a> {
    /// Eastward and northward at 100 m, and then at 10 m.
    pub wind_ms: [&'a [f32]; 4],
    /// Temperature and dew point at 2 m in K, and pressure in Pa.
    pub weather: [&'a [f32]; 3],
}

/// The rotors of a study, and the height at which the mean speed is wanted.
#[derive(Clone, Debug)]
pub struct Kernel {
    /// Hub height and diameter, each pair once.
    pub(crate) rotors: Vec<[f64; 2]>,
    factors: Vec<Factors>,
    mean_height_m: f64,
    /// Of that height over 100 m.
    log_mean_height: f32,
}

/// What turns the speed at 100 m and the air at the surface into a rotor's corrected speed.
#[derive(Clone, Debug)]
struct Factors {
    /// Of the shear: the equivalent speed over that at 100 m.
    height: Polynomial,
    /// Of one over the temperature: the cube root of the hub's dry density over the surface's.
    thinning: Polynomial,
    /// Of the same: the share of the hub's density lost, over the surface's share of vapour.
    lightening: Polynomial,
}

const SHEARS: [f32; 2] = [HOURLY_SHEARS[0] as f32, HOURLY_SHEARS[1] as f32];
/// The series of `(1 - x)^(1/3)`.
const CUBE_ROOT: [f32; 4] = [1.0, -1.0 / 3.0, -1.0 / 9.0, -5.0 / 81.0];
const LAPSE_K_PER_M: f32 = 0.0065;
const VAPOUR_PER_K: f32 = 0.063_184_6;

impl Kernel {
    /// From each turbine's hub height and diameter.
    pub fn new(rotors: impl IntoIterator<Item = [f64; 2]>, mean_height_m: f64) -> Kernel {
        let mut rotors: Vec<[f64; 2]> = rotors.into_iter().collect();
        rotors.sort_by(|a, b| a[0].total_cmp(&b[0]).then(a[1].total_cmp(&b[1])));
        rotors.dedup();
        let factors = rotors.iter().map(Factors::new).collect();
        let log_mean_height = libm::log(mean_height_m / 100.0) as f32;
        Kernel { rotors, factors, mean_height_m, log_mean_height }
    }

    /// How many distinct rotors there are.
    pub fn rotor_count(&self) -> usize {
        self.rotors.len()
    }

    /// All that its results depend on.
    pub fn identity(&self) -> String {
        format!("{:?} {}", self.rotors, self.mean_height_m)
    }

    /// Calls `visit` with each rotor's speeds at the steps from `first` on, and returns those at the
    /// mean's height. It takes on the vector instructions of its caller.
    #[inline(always)]
    pub(crate) fn run(
        &self,
        surface: &Surface,
        first: usize,
        mut visit: impl FnMut(usize, Lanes),
    ) -> Lanes {
        let [high_east, high_north, low_east, low_north] = surface.wind_ms;
        let high_ms = magnitude(Lanes::at(high_east, first), Lanes::at(high_north, first));
        let low_ms = magnitude(Lanes::at(low_east, first), Lanes::at(low_north, first));
        let shear = shear(high_ms, low_ms);
        let [temperature_k, dew_point_k, pressure_pa] = surface.weather;
        let air = SurfaceAir::new(
            Lanes::at(temperature_k, first),
            Lanes::at(dew_point_k, first),
            Lanes::at(pressure_pa, first),
        );
        let dry_ms = high_ms * air.dry_root;
        for (index, rotor) in self.factors.iter().enumerate() {
            let lightness = air.vapour_share * rotor.lightening.at(air.per_kelvin);
            let moist_ms = dry_ms * lightness.polynomial(&CUBE_ROOT);
            let hub_ms = moist_ms * rotor.thinning.at(air.per_kelvin);
            visit(index, hub_ms * rotor.height.at(shear));
        }
        match self.mean_height_m {
            100.0 => high_ms,
            10.0 => low_ms,
            _ => high_ms * (shear * self.log_mean_height).map(exp),
        }
    }
}

impl Factors {
    fn new(&[hub_m, diameter_m]: &[f64; 2]) -> Factors {
        const PRESSURE_EXPONENT: f64 = 5.255_93;
        const PER_KELVINS: [f64; 2] = [1.0 / 345.0, 1.0 / 170.0];
        let cooling_k = f64::from(LAPSE_K_PER_M) * hub_m;
        let cooled = |per_kelvin: f64, exponent| libm::pow(1.0 - cooling_k * per_kelvin, exponent);
        let lightening = libm::exp(-f64::from(VAPOUR_PER_K) * cooling_k) * (1.0 - 287.05 / 461.5);
        Factors {
            height: Polynomial::fit(HOURLY_SHEARS, 1e-6, |shear| {
                offing_turbine::shear_factor(hub_m, diameter_m, shear)
            }),
            thinning: Polynomial::fit(PER_KELVINS, 1e-6, |per_kelvin| {
                cooled(per_kelvin, (PRESSURE_EXPONENT - 1.0) / 3.0)
            }),
            // Vapour changes a speed by a hundredth at most, so it needs two digits fewer.
            lightening: Polynomial::fit(PER_KELVINS, 1e-4, |per_kelvin| {
                lightening * cooled(per_kelvin, -PRESSURE_EXPONENT)
            }),
        }
    }
}

#[inline(always)]
fn magnitude(east: Lanes, north: Lanes) -> Lanes {
    (east * east + north * north).map(f32::sqrt)
}

#[inline(always)]
fn shear(high_ms: Lanes, low_ms: Lanes) -> Lanes {
    let ratio = (high_ms / low_ms).map(|ratio| at_most(at_least(ratio, 0.1), 10.0));
    let shear =
        (ratio.map(ln) * LOG10_E).map(|shear| at_most(at_least(shear, SHEARS[0]), SHEARS[1]));
    Lanes::each(|i| if (high_ms.0[i] > 0.0) & (low_ms.0[i] > 0.0) { shear.0[i] } else { 0.0 })
}

/// What every hub shares, so that none has to divide.
struct SurfaceAir {
    per_kelvin: Lanes,
    /// The cube root of the dry density over the standard one.
    dry_root: Lanes,
    /// The vapour's share of the pressure.
    vapour_share: Lanes,
}

impl SurfaceAir {
    #[inline(always)]
    fn new(at_2m_k: Lanes, dew_k: Lanes, own_pa: Lanes) -> SurfaceAir {
        let log_humidity =
            (dew_k - at_2m_k) * (17.502 * (273.16 - 32.19)) / ((dew_k - 32.19) * (at_2m_k - 32.19));
        let own_k = at_2m_k + 2.0 * LAPSE_K_PER_M;
        let log_vapour = log_humidity.map(|log| at_most(log, 0.0))
            + own_k.map(|own_k| at_most(own_k, 400.0)) * VAPOUR_PER_K;
        let vapour_pa = log_vapour.map(exp) * 0.000_020_5;
        let is_standard = |i: usize| at_2m_k.0[i].is_nan() | own_pa.0[i].is_nan();
        let surface_k = Lanes::each(|i| if is_standard(i) { 288.15 } else { own_k.0[i] });
        let pressure_pa = Lanes::each(|i| if is_standard(i) { 101_325.0 } else { own_pa.0[i] });
        let inverse = (surface_k * pressure_pa).map(f32::recip);
        let per_kelvin = pressure_pa * inverse;
        let share = vapour_pa * surface_k * inverse;
        // Three terms of the series, then a step of Halley's method.
        let ratio = pressure_pa * per_kelvin * (1.0 / 287.05 / 1.225);
        let root = ratio.map(|ratio| 1.0 - ratio).polynomial(&CUBE_ROOT);
        let cube = root * root * root;
        SurfaceAir {
            per_kelvin,
            dry_root: root * (cube + ratio * 2.0) / (cube * 2.0 + ratio),
            vapour_share: Lanes::each(|i| {
                if is_standard(i) | dew_k.0[i].is_nan() { 0.0 } else { share.0[i] }
            }),
        }
    }
}

#[cfg(test)]
mod tests {
    use offing_climate::{Air, hourly_shear, speed_at_ms};
    use offing_core::Weather;
    use proptest::prelude::*;

    use super::*;
    use crate::lanes::LANES;

    fn or_unknown(range: std::ops::Range<f32>) -> impl Strategy<Value = f32> {
        prop_oneof![9 => range, 1 => Just(f32::NAN)]
    }

    proptest! {
        #![proptest_config(offing_testkit::seeded(3000))]
        #[test]
        fn the_kernel_agrees_with_the_plain_formulas(
            speeds in [prop_oneof![9 => 0.01..45f32, 1 => Just(0f32)], prop_oneof![9 => 0.01..40f32, 1 => Just(0f32)]],
            weather in [or_unknown(230.0..320.0), or_unknown(220.0..305.0), or_unknown(55e3..107e3)],
            (diameter_m, clearance_m) in (2.0..400.0, 1.0..200.0),
            bearing in 0.0..std::f32::consts::TAU,
        ) {
            let hub_m: f64 = diameter_m / 2.0 + clearance_m;
            let [high, low] = speeds.map(f64::from);
            let air = Air::at(hub_m, Weather { temperature_k: weather[0], dew_point_k: weather[1], pressure_pa: weather[2] });
            let plain = high * offing_turbine::shear_factor(hub_m, diameter_m, hourly_shear(high, low)) * (air.density_kgm3 / 1.225).cbrt();
            let [a, b, c] = weather.map(|value| [value; 3]);
            let [high_ms, low_ms] = speeds.map(|speed| [[speed * bearing.sin(); 3], [speed * bearing.cos(); 3]]);
            let surface = Surface { wind_ms: [&high_ms[0], &high_ms[1], &low_ms[0], &low_ms[1]], weather: [&a, &b, &c] };
            let mut rotor = Lanes([f32::NAN; LANES]);
            let mean = Kernel::new([[hub_m, diameter_m]], 150.0).run(&surface, 0, |_, own| rotor = own);
            for (Lanes(tuned), plain) in [(rotor, plain), (mean, speed_at_ms(150.0, high, low))] {
                prop_assert_eq!(tuned[0], tuned[2]);
                prop_assert!((f64::from(tuned[0]) - plain).abs() <= 1e-5 * plain, "{} {}", tuned[0], plain);
            }
        }
    }
}
