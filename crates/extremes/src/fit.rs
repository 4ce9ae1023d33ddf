//! Maximum-likelihood fits (Coles 2001).

use offing_core::solve::{mean_and_deviation, peak};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Gumbel {
    location: f64,
    scale: f64,
}

impl Gumbel {
    /// `None` if the maxima are all equal.
    pub(crate) fn fit(maxima: &[f64]) -> Option<Gumbel> {
        let (mean, deviation) = mean_and_deviation(maxima);
        let least = maxima.iter().copied().fold(f64::MAX, f64::min);
        let mut scale = (deviation > 1e-9 * mean.abs()).then_some(0.78 * deviation)?;
        let mut weights = 1.0;
        // Newton's method on: scale = mean - weighted mean, with weights exp(-x / scale).
        for _ in 0..50 {
            let mut sums = [0.0; 3];
            for excess in maxima.iter().map(|maximum| maximum - least) {
                let weight = libm::exp(-excess / scale);
                sums = [
                    sums[0] + weight,
                    sums[1] + weight * excess,
                    sums[2] + weight * excess * excess,
                ];
            }
            let weighted = sums[1] / sums[0];
            let slope = 1.0 + (sums[2] / sums[0] - weighted * weighted) / (scale * scale);
            let step = (scale - (mean - least) + weighted) / slope;
            (scale, weights) = ((scale - step).max(scale / 4.0), sums[0]);
            if step.abs() < 1e-10 * scale {
                break;
            }
        }
        Some(Gumbel { location: least - scale * libm::log(weights / maxima.len() as f64), scale })
    }

    /// The value that a share of the maxima lie below.
    pub(crate) fn quantile(self, share: f64) -> f64 {
        self.location - self.scale * libm::log(-libm::log(share))
    }
}

/// The generalised Pareto distribution of excesses over a threshold.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pareto {
    shape: f64,
    scale: f64,
}

impl Pareto {
    /// Grimshaw's (1993) reduction to one dimension, shape over scale. Below a shape of -1 the
    /// likelihood has no maximum, so the search stops there.
    pub(crate) fn fit(excesses: &[f64], tolerance: f64) -> Pareto {
        let largest = excesses.iter().copied().fold(0.0, f64::max);
        let at = |stretch: f64| {
            let ratio = libm::expm1(if stretch.abs() < 1e-5 { 1e-5 } else { stretch }) / largest;
            // One logarithm serves several terms.
            let logs = excesses
                .chunks(16)
                .map(|some| libm::log(some.iter().map(|excess| 1.0 + ratio * excess).product()));
            let shape = logs.sum::<f64>() / excesses.len() as f64;
            Pareto { shape, scale: shape / ratio }
        };
        at(peak([-6.0, 6.0], 12, tolerance, |stretch| match at(stretch) {
            Pareto { shape: ..-1.0, .. } => f64::MIN,
            Pareto { shape, scale } => -libm::log(scale) - shape,
        }))
    }

    /// Whether the search stopped at the least shape, and not at a maximum.
    pub(crate) fn is_at_limit(self) -> bool {
        self.shape < -0.999
    }

    /// The excess that one in so many passes.
    pub(crate) fn one_in(self, count: f64) -> f64 {
        self.scale / self.shape * libm::expm1(self.shape * libm::log(count))
    }
}
