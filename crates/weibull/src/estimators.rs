//! Estimates from a sample of speeds above 0, in ascending order.

use offing_core::solve::mean_and_deviation;

use crate::{Histogram, Weibull, fit};

/// A way to estimate a Weibull distribution.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Estimator {
    /// Maximum likelihood (Stevens and Smulders 1979).
    Likelihood,
    /// The same with a free location. It falls back to two parameters.
    Likelihood3,
    /// The sample's mean and deviation, matched exactly.
    Moments,
    /// The same by the power law of Justus et al. (1978).
    Empirical,
    /// A straight line on Weibull paper, through Benard's median ranks.
    Graphical,
}

impl Estimator {
    /// Each with its name in the results.
    pub const ALL: [(&str, Estimator); 5] = [
        ("mle", Estimator::Likelihood),
        ("mle3", Estimator::Likelihood3),
        ("moments", Estimator::Moments),
        ("empirical", Estimator::Empirical),
        ("graphical", Estimator::Graphical),
    ];

    /// `None` unless the speeds differ.
    pub fn estimate(self, sorted_ms: &[f64]) -> Option<Weibull> {
        (sorted_ms.last()? / sorted_ms[0] > 1.0 + 1e-6).then_some(())?;
        let (mean_ms, deviation_ms) = mean_and_deviation(sorted_ms);
        let variation = deviation_ms / mean_ms;
        let with_mean = |shape: f64| (shape, Weibull::with_mean(mean_ms, shape).scale_ms);
        let (shape, scale_ms) = match self {
            Estimator::Likelihood => likelihood(sorted_ms, variation.powf(-1.086)),
            Estimator::Likelihood3 => {
                return fit(&Histogram::of(sorted_ms, 1.0)).map(|fit| fit.three);
            }
            Estimator::Moments => {
                let log_ratio = |shape: f64| {
                    libm::lgamma(1.0 + 2.0 / shape) - 2.0 * libm::lgamma(1.0 + 1.0 / shape)
                };
                with_mean(
                    offing_core::solve::bisect(-4.0, 12.0, |log: f64| {
                        log_ratio(log.exp()) - (variation * variation).ln_1p()
                    })
                    .exp(),
                )
            }
            Estimator::Empirical => with_mean(variation.powf(-1.086)),
            Estimator::Graphical => {
                let count = sorted_ms.len() as f64;
                let on_paper = |(rank, speed_ms): (usize, &f64)| {
                    [speed_ms.ln(), (-(-(rank as f64 + 0.7) / (count + 0.4)).ln_1p()).ln()]
                };
                let line = offing_core::solve::Line::through(
                    &sorted_ms.iter().enumerate().map(on_paper).collect::<Vec<_>>(),
                );
                (line.slope, (-line.intercept / line.slope).exp())
            }
        };
        (shape.is_finite() && scale_ms.is_finite()).then_some(Weibull {
            shape,
            scale_ms,
            location_ms: 0.0,
        })
    }
}

/// Newton's method on an equation that rises with the shape. Dividing by the highest speed keeps
/// the powers in range.
fn likelihood(sorted_ms: &[f64], mut shape: f64) -> (f64, f64) {
    let (highest_ms, count) = (sorted_ms[sorted_ms.len() - 1], sorted_ms.len() as f64);
    let logs: Vec<f64> = sorted_ms.iter().map(|speed_ms| (speed_ms / highest_ms).ln()).collect();
    let mean_log = logs.iter().sum::<f64>() / count;
    let mut scale_ms = f64::NAN;
    for _ in 0..100 {
        let sums = logs.iter().fold([0.0; 3], |sums, log| {
            let power = (shape * log).exp();
            [sums[0] + power, sums[1] + power * log, sums[2] + power * log * log]
        });
        let weighted = sums[1] / sums[0];
        let step = (weighted - 1.0 / shape - mean_log)
            / (sums[2] / sums[0] - weighted * weighted + 1.0 / (shape * shape));
        let next = (shape - step).max(shape / 2.0);
        scale_ms = highest_ms * (((sums[0] / count).ln() + weighted * (next - shape)) / next).exp();
        shape = next;
        if step.abs() < 1e-5 * shape {
            break;
        }
    }
    (shape, scale_ms)
}
