//! The fits against published values, scipy and the likelihood equations.

mod properties;
mod references;
mod samples;

use offing_weibull::Weibull;

fn quantile(weibull: Weibull, share: f64) -> f64 {
    weibull.location_ms + weibull.scale_ms * (-(1.0 - share).ln()).powf(1.0 / weibull.shape)
}

/// An even sample that any language can repeat: quantiles at multiples of the golden ratio.
fn golden_sample(count: u32, shape: f64, scale_ms: f64, location_ms: f64) -> Vec<f64> {
    let shares = (1..=count).map(|index| (f64::from(index) * 0.618_033_988_749_894_9).fract());
    let speeds = shares.map(|share| quantile(Weibull { shape, scale_ms, location_ms }, share));
    speeds.filter(|&speed| speed > 0.0).collect()
}
