//! Logarithm and exponential in single precision, without branches, so that loops over them
//! compile to vector instructions. No operation is fused, so every processor gives the same bits.

use std::f32::consts::{FRAC_1_SQRT_2, LN_2, LOG2_E};

/// The natural logarithm of a positive, normal number, to about 2e-7.
#[inline(always)]
pub fn ln(x: f32) -> f32 {
    let exponent = x.to_bits().wrapping_sub(FRAC_1_SQRT_2.to_bits()).cast_signed() >> 23;
    let mantissa = f32::from_bits(x.to_bits().wrapping_sub((exponent << 23).cast_unsigned()));
    // ln m = 2 atanh s
    let s = (mantissa - 1.0) / (mantissa + 1.0);
    let s2 = s * s;
    s * (2.0 + s2 * (2.0 / 3.0 + s2 * (0.4 + s2 * (2.0 / 7.0 + s2 * (2.0 / 9.0)))))
        + exponent as f32 * LN_2
}

/// The exponential of a number up to 80, to about 2e-7. Below -80 it stays at that of -80.
#[inline(always)]
pub fn exp(x: f32) -> f32 {
    /// Adding this leaves the nearest whole number in the low bits.
    const ROUNDER: f32 = 12_582_912.0;
    /// ln 2 in two parts, of which the first multiplies exactly.
    const LN_2_PARTS: [f32; 2] = [355.0 / 512.0, -2.121_944_4e-4];
    let x = if x < -80.0 { -80.0 } else { x };
    let shifted = x * LOG2_E + ROUNDER;
    let twos = shifted - ROUNDER;
    let r = x - twos * LN_2_PARTS[0] - twos * LN_2_PARTS[1];
    let tail = 1.0 / 24.0 + r * (1.0 / 120.0 + r * (1.0 / 720.0 + r * (1.0 / 5040.0)));
    let near_one = 1.0 + r * (1.0 + r * (0.5 + r * (1.0 / 6.0 + r * tail)));
    f32::from_bits(near_one.to_bits().wrapping_add(shifted.to_bits() << 23))
}

/// `x`, but no less than `low`. Unlike `f32::max`, this is one instruction; NaN gives `low`.
#[inline(always)]
pub fn at_least(x: f32, low: f32) -> f32 {
    if x > low { x } else { low }
}

/// `x`, but no more than `high`. NaN gives `high`.
#[inline(always)]
pub fn at_most(x: f32, high: f32) -> f32 {
    if x < high { x } else { high }
}

#[cfg(test)]
mod tests {
    #[test]
    fn both_agree_with_double_precision() {
        for x in (-7900..7900).map(|step| step as f32 / 100.3) {
            assert!((f64::from(super::exp(x)) / f64::from(x).exp() - 1.0).abs() < 2e-7, "{x}");
            let exact = f64::from(x.exp()).ln();
            assert!(
                (f64::from(super::ln(x.exp())) - exact).abs() < 2e-7 * exact.abs().max(0.3),
                "{x}"
            );
        }
    }
}
