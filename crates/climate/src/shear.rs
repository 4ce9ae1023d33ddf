use std::f64::consts::LN_10;

/// The least and the most that one step's exponent may be: light winds give wild ratios.
pub const HOURLY_SHEARS: [f64; 2] = [-0.3, 0.6];

/// One step's power-law exponent between 10 m and 100 m.
///
/// It is kept within [`HOURLY_SHEARS`], and is 0 in a calm.
///
/// ```
/// assert!((offing_climate::hourly_shear(10.0, 8.0) - 0.096_91).abs() < 1e-5);
/// assert_eq!(offing_climate::hourly_shear(10.0, 0.1), 0.6);
/// assert_eq!(offing_climate::hourly_shear(10.0, 0.0), 0.0);
/// ```
#[inline]
pub fn hourly_shear(speed_100m_ms: f64, speed_10m_ms: f64) -> f64 {
    let [least, most] = HOURLY_SHEARS;
    exponent(speed_100m_ms, speed_10m_ms).map_or(0.0, |exponent| exponent.clamp(least, most))
}

/// One step's speed at a height, by its own shear.
#[inline]
pub fn speed_at_ms(height_m: f64, speed_100m_ms: f64, speed_10m_ms: f64) -> f64 {
    match height_m {
        100.0 => speed_100m_ms,
        10.0 => speed_10m_ms,
        _ => speed_100m_ms * (height_m / 100.0).powf(hourly_shear(speed_100m_ms, speed_10m_ms)),
    }
}

/// The stability label of a mean exponent, by the land bounds of Wharton and Lundquist (2012).
pub fn shear_class(shear: f64) -> &'static str {
    // An assumed shear of exactly 0.1 comes back from the speeds a rounding away from it.
    const ROUNDING: f64 = 1e-9;
    match shear {
        _ if shear < 0.1 - ROUNDING => "unstable",
        _ if shear <= 0.2 + ROUNDING => "near-neutral",
        _ => "stable",
    }
}

#[inline]
pub(crate) fn exponent(speed_100m_ms: f64, speed_10m_ms: f64) -> Option<f64> {
    (speed_100m_ms > 0.0 && speed_10m_ms > 0.0).then(|| (speed_100m_ms / speed_10m_ms).ln() / LN_10)
}
