//! The corrected rotor speed of many steps at once, in single precision.
//!
//! These are the formulas of `offing_climate::Air` and `offing_turbine::Rotor`, arranged for vector
//! instructions. A test holds them to those.

use std::f32::consts::LOG10_E;

use multiversion::multiversion;
use offing_core::fast::{at_least, at_most, exp, ln};

/// The wind and the weather at some steps. A weather slice may be empty, or hold NaN.
#[derive(Clone, Copy)]
pub struct Surface<'a> {
    /// The speed at 100 m.
    pub speed_100m_ms: &'a [f32],
    /// The speed at 10 m.
    pub speed_10m_ms: &'a [f32],
    /// Temperature and dew point at 2 m in K, and pressure in Pa.
    pub weather: [&'a [f32]; 3],
}

/// The rotors of a study, and the height at which the mean speed is wanted.
#[derive(Clone, Debug)]
pub struct Kernel {
    /// Hub height and diameter, each pair once.
    pub(crate) rotors: Vec<[f64; 2]>,
    shear_factors: Vec<[f32; TERMS]>,
    mean_height_m: f64,
}

/// The buffers of one thread.
#[derive(Default)]
pub(crate) struct Work {
    shear: Vec<f32>,
    unknown: Vec<f32>,
    /// See [`surface_air`].
    air: [Vec<f32>; 3],
    density_factor: Vec<f32>,
    pub(crate) speeds_ms: Vec<f32>,
}

const TERMS: usize = 9;
const LAPSE_K_PER_M: f32 = 0.0065;
const VAPOUR_PER_K: f32 = 0.063_184_6;

impl Kernel {
    /// From each turbine's hub height and diameter.
    pub fn new(rotors: impl IntoIterator<Item = [f64; 2]>, mean_height_m: f64) -> Kernel {
        let mut rotors: Vec<[f64; 2]> = rotors.into_iter().collect();
        rotors.sort_by(|a, b| a[0].total_cmp(&b[0]).then(a[1].total_cmp(&b[1])));
        rotors.dedup();
        let factor = |&[hub_m, diameter_m]: &[f64; 2]| {
            interpolant(|shear| offing_turbine::shear_factor(hub_m, diameter_m, shear))
        };
        Kernel { shear_factors: rotors.iter().map(factor).collect(), rotors, mean_height_m }
    }

    /// How many distinct rotors there are.
    pub fn rotor_count(&self) -> usize {
        self.rotors.len()
    }

    /// All that its results depend on.
    pub fn identity(&self) -> String {
        format!("{:?} {}", self.rotors, self.mean_height_m)
    }

    /// Calls `visit` with each rotor's speeds, and then, without a rotor, those at the mean's height.
    pub(crate) fn run(
        &self,
        surface: &Surface,
        work: &mut Work,
        mut visit: impl FnMut(Option<usize>, &[f32]),
    ) {
        let steps = surface.speed_100m_ms.len();
        let Work { shear, unknown, air, density_factor, speeds_ms } = work;
        for buffer in air.iter_mut().chain([&mut *shear, unknown, density_factor, speeds_ms]) {
            buffer.resize(steps, f32::NAN);
        }
        shears(surface.speed_100m_ms, surface.speed_10m_ms, shear);
        surface_air(
            surface.weather.map(|own| if own.is_empty() { &unknown[..] } else { own }),
            air,
        );
        for (index, (rotor, terms)) in self.rotors.iter().zip(&self.shear_factors).enumerate() {
            if index == 0 || self.rotors[index - 1][0] != rotor[0] {
                density_factors(rotor[0] as f32, air, density_factor);
            }
            rotor_speeds(terms, [surface.speed_100m_ms, shear, density_factor], speeds_ms);
            visit(Some(index), speeds_ms);
        }
        match self.mean_height_m {
            100.0 => visit(None, surface.speed_100m_ms),
            10.0 => visit(None, surface.speed_10m_ms),
            height_m => {
                let log_height = (height_m / 100.0).ln() as f32;
                for ((out, speed_ms), shear) in
                    speeds_ms.iter_mut().zip(surface.speed_100m_ms).zip(shear.iter())
                {
                    *out = speed_ms * exp(shear * log_height);
                }
                visit(None, speeds_ms);
            }
        }
    }
}

/// The polynomial through a function of the shear at Chebyshev's nodes, by rising power.
fn interpolant(f: impl Fn(f64) -> f64) -> [f32; TERMS] {
    let nodes: [f64; TERMS] = std::array::from_fn(|node| {
        0.15 + 0.45 * libm::cos(std::f64::consts::PI * (node as f64 + 0.5) / TERMS as f64)
    });
    let mut differences = nodes.map(f);
    for order in 1..TERMS {
        for node in (order..TERMS).rev() {
            differences[node] =
                (differences[node] - differences[node - 1]) / (nodes[node] - nodes[node - order]);
        }
    }
    let mut terms = [0.0; TERMS];
    for node in (0..TERMS).rev() {
        terms = std::array::from_fn(|power| if power == 0 { differences[node] } else { terms[power - 1] } - nodes[node] * terms[power]);
    }
    terms.map(|term| term as f32)
}

#[multiversion(targets("x86_64+avx512f+avx512bw+avx512vl", "x86_64+avx2", "aarch64+neon"))]
pub(crate) fn magnitudes(east: &[f32], north: &[f32], out: &mut [f32]) {
    for (out, (east, north)) in out.iter_mut().zip(east.iter().zip(north)) {
        *out = (east * east + north * north).sqrt();
    }
}

#[multiversion(targets("x86_64+avx512f+avx512bw+avx512vl", "x86_64+avx2", "aarch64+neon"))]
fn shears(high_ms: &[f32], low_ms: &[f32], out: &mut [f32]) {
    for (out, (high, low)) in out.iter_mut().zip(high_ms.iter().zip(low_ms)) {
        let shear =
            at_most(at_least(ln(at_most(at_least(high / low, 0.1), 10.0)) * LOG10_E, -0.3), 0.6);
        *out = if (*high > 0.0) & (*low > 0.0) { shear } else { 0.0 };
    }
}

/// What every hub shares, so that none has to divide: one over the temperature, the cube root of the
/// dry density over the standard one, and the vapour's share of the pressure.
#[multiversion(targets("x86_64+avx512f+avx512bw+avx512vl", "x86_64+avx2", "aarch64+neon"))]
fn surface_air(weather: [&[f32]; 3], out: &mut [Vec<f32>; 3]) {
    let [per_kelvins, dry_roots, vapour_shares] = out;
    let inputs = weather[0].iter().zip(weather[1]).zip(weather[2]);
    for (((per_kelvin, dry_root), vapour_share), ((&at_2m_k, &dew_k), &own_pa)) in
        per_kelvins.iter_mut().zip(dry_roots).zip(vapour_shares).zip(inputs)
    {
        let log_humidity =
            17.502 * (273.16 - 32.19) * (dew_k - at_2m_k) / ((dew_k - 32.19) * (at_2m_k - 32.19));
        let own_k = at_2m_k + 2.0 * LAPSE_K_PER_M;
        let vapour_pa =
            0.000_020_5 * exp(at_most(log_humidity, 0.0) + VAPOUR_PER_K * at_most(own_k, 400.0));
        let is_standard = (at_2m_k + own_pa).is_nan();
        let surface_k = if is_standard { 288.15 } else { own_k };
        let pressure_pa = if is_standard { 101_325.0 } else { own_pa };
        let inverse = 1.0 / (surface_k * pressure_pa);
        *per_kelvin = pressure_pa * inverse;
        let share = vapour_pa * surface_k * inverse;
        *vapour_share = if is_standard | dew_k.is_nan() { 0.0 } else { share };
        // Three terms of the series, then a step of Halley's method.
        let ratio = pressure_pa * *per_kelvin * (1.0 / 287.05 / 1.225);
        let root = binomial::<3>(1.0 / 3.0, 1.0 - ratio);
        let cube = root * root * root;
        *dry_root = root * (cube + 2.0 * ratio) / (2.0 * cube + ratio);
    }
}

/// The cube root of the density over the standard one.
#[multiversion(targets("x86_64+avx512f+avx512bw+avx512vl", "x86_64+avx2", "aarch64+neon"))]
fn density_factors(hub_m: f32, air: &[Vec<f32>; 3], out: &mut [f32]) {
    const PRESSURE_EXPONENT: f32 = 5.255_93;
    let cooling_k = LAPSE_K_PER_M * hub_m;
    let lightening = exp(-VAPOUR_PER_K * cooling_k) * (1.0 - 287.05 / 461.5);
    for (out, ((per_kelvin, dry_root), vapour_share)) in
        out.iter_mut().zip(air[0].iter().zip(&air[1]).zip(&air[2]))
    {
        let cooling = cooling_k * per_kelvin;
        let lightness = vapour_share * lightening * binomial::<2>(-PRESSURE_EXPONENT, cooling);
        *out = dry_root
            * binomial::<2>((PRESSURE_EXPONENT - 1.0) / 3.0, cooling)
            * binomial::<3>(1.0 / 3.0, lightness);
    }
}

/// `(1 - x)^exponent`, to the power `ORDER` of x.
#[inline(always)]
fn binomial<const ORDER: usize>(exponent: f32, x: f32) -> f32 {
    let mut terms = [-exponent; ORDER];
    for power in 1..ORDER {
        terms[power] = terms[power - 1] * (power as f32 - exponent) / (power + 1) as f32;
    }
    1.0 + x * terms.into_iter().rev().reduce(|sum, term| sum * x + term).unwrap_or(0.0)
}

#[multiversion(targets("x86_64+avx512f+avx512bw+avx512vl", "x86_64+avx2", "aarch64+neon"))]
fn rotor_speeds(terms: &[f32; TERMS], inputs: [&[f32]; 3], out: &mut [f32]) {
    for (out, ((speed_ms, shear), density)) in
        out.iter_mut().zip(inputs[0].iter().zip(inputs[1]).zip(inputs[2]))
    {
        let mut factor = terms[TERMS - 1];
        for term in terms[..TERMS - 1].iter().rev() {
            factor = factor * shear + term;
        }
        *out = speed_ms * factor * density;
    }
}

#[cfg(test)]
mod tests {
    use offing_climate::{Air, hourly_shear, speed_at_ms};
    use offing_core::Weather;
    use proptest::prelude::*;

    use super::*;

    fn or_unknown(range: std::ops::Range<f32>) -> impl Strategy<Value = f32> {
        prop_oneof![9 => range, 1 => Just(f32::NAN)]
    }

    proptest! {
        #![proptest_config(offing_testkit::seeded(3000))]
        #[test]
        fn the_kernel_agrees_with_the_plain_formulas(
            speeds in [prop_oneof![9 => 0.01..45f32, 1 => Just(0f32)], prop_oneof![9 => 0.01..40f32, 1 => Just(0f32)]],
            weather in [or_unknown(230.0..320.0), or_unknown(220.0..305.0), or_unknown(55e3..107e3)],
            (diameter_m, clearance_m) in (10.0..350.0, 1.0..150.0),
        ) {
            let hub_m: f64 = diameter_m / 2.0 + clearance_m;
            let [high, low] = speeds.map(f64::from);
            let air = Air::at(hub_m, Weather { temperature_k: weather[0], dew_point_k: weather[1], pressure_pa: weather[2] });
            let plain = high * offing_turbine::shear_factor(hub_m, diameter_m, hourly_shear(high, low)) * (air.density_kgm3 / 1.225).cbrt();
            let [a, b, c] = weather.map(|value| [value; 33]);
            let surface = Surface { speed_100m_ms: &[speeds[0]; 33], speed_10m_ms: &[speeds[1]; 33], weather: [&a, &b, &c] };
            Kernel::new([[hub_m, diameter_m]], 150.0).run(&surface, &mut Work::default(), |rotor, tuned| {
                let plain = rotor.map_or(speed_at_ms(150.0, high, low), |_| plain);
                assert!(tuned.iter().all(|own| *own == tuned[0]));
                assert!((f64::from(tuned[0]) - plain).abs() <= 1e-5 * plain, "{} {plain}", tuned[0]);
            });
        }
    }
}
