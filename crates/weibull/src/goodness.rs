//! Kolmogorov-Smirnov and Anderson-Darling, with p-values that allow for the fitting.

use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;

use crate::{Estimator, Weibull};

/// The two statistics, D and A², of ascending speeds against a distribution.
pub fn fit_statistics(sorted_ms: &[f64], model: &Weibull) -> [f64; 2] {
    let count = sorted_ms.len() as f64;
    let (mut widest, mut sum) = (0f64, 0.0);
    for (rank, speed_ms) in (1..).map(f64::from).zip(sorted_ms) {
        let hazard =
            (((speed_ms - model.location_ms) / model.scale_ms).max(1e-12)).powf(model.shape);
        let share = -(-hazard).exp_m1();
        widest = widest.max(rank / count - share).max(share - (rank - 1.0) / count);
        sum += (2.0 * rank - 1.0) * share.max(f64::MIN_POSITIVE).ln()
            - (2.0 * (count - rank) + 1.0) * hazard;
    }
    [widest, -count - sum / count]
}

/// A series thinned until its speeds are nearly independent, as the tests need.
#[derive(Clone, Debug)]
pub struct TestSample {
    /// Ascending.
    pub speeds_ms: Vec<f64>,
    /// Whether the series' successive speeds were alike.
    pub was_correlated: bool,
    /// The step to which its speeds were rounded, if coarse enough to matter.
    resolution_ms: Option<f64>,
}

const MOST_TESTED: usize = 1000;
const RESAMPLES: usize = 999;
/// Three-parameter fits are dear, so their test ends once this many resamples fit worse (Besag and
/// Clifford 1991). Small p-values stay as exact.
const ENOUGH_WORSE: usize = 60;

impl TestSample {
    /// From speeds above 0 in the order of time. Pass `is_timed` only if that order is known.
    pub fn of(series_ms: &[f64], is_timed: bool) -> TestSample {
        let count = series_ms.len();
        let (mean_ms, deviation_ms) = offing_core::solve::mean_and_deviation(series_ms);
        let is_correlated = |lag: &usize| {
            let products = series_ms
                .iter()
                .zip(series_ms.iter().skip(*lag))
                .map(|(a, b)| (a - mean_ms) * (b - mean_ms));
            products.sum::<f64>() / (count as f64 * deviation_ms.powi(2))
                > 0.2f64.max(3.0 / (count as f64).sqrt())
        };
        let mut lags = std::iter::successors(Some(1), |lag| Some(lag + 1 + lag / 4))
            .take_while(|lag| is_timed && *lag < count);
        let lag = lags.find(|lag| !is_correlated(lag)).unwrap_or(1);
        let mut distinct = sorted(series_ms.to_vec());
        distinct.dedup();
        let mut gaps: Vec<f64> = distinct.windows(2).map(|pair| pair[1] - pair[0]).collect();
        let resolution_ms = offing_core::solve::quantile(&mut gaps, 0.25)
            .filter(|_| distinct.len() * 10 < count * 9);
        let kept = series_ms.iter().copied().step_by(lag.max(count.div_ceil(MOST_TESTED)));
        TestSample { speeds_ms: sorted(kept.collect()), was_correlated: lag > 1, resolution_ms }
    }

    /// The chance of a worse D, and of a worse A², from true Weibull samples of this size that are
    /// rounded and fitted alike.
    pub fn p_values(&self, estimator: Estimator) -> Option<[f64; 2]> {
        let model = estimator.estimate(&self.speeds_ms).filter(|_| self.speeds_ms.len() >= 8)?;
        let observed = fit_statistics(&self.speeds_ms, &model);
        let mut random = Pcg64Mcg::seed_from_u64(model.shape.to_bits());
        let enough = if estimator == Estimator::Likelihood3 { ENOUGH_WORSE } else { usize::MAX };
        let (mut worse, mut tried) = ([0; 2], 0);
        for _ in 0..RESAMPLES {
            let sample = self.simulate(&model, &mut random);
            let Some(own) =
                estimator.estimate(&sample).map(|refit| fit_statistics(&sample, &refit))
            else {
                continue;
            };
            (worse, tried) = (
                [0, 1].map(|test| worse[test] + usize::from(own[test] >= observed[test])),
                tried + 1,
            );
            if worse.iter().all(|count| *count >= enough) {
                break;
            }
        }
        Some(worse.map(|count| (count + 1) as f64 / f64::from(tried + 1)))
    }

    /// Rényi's spacings give the sample already in order.
    fn simulate(&self, model: &Weibull, random: &mut Pcg64Mcg) -> Vec<f64> {
        let mut hazard = 0.0;
        let next = |left: usize| {
            hazard -= random.random_range(f64::EPSILON..1.0).ln() / left as f64;
            let speed_ms = model.location_ms + model.scale_ms * hazard.powf(1.0 / model.shape);
            self.resolution_ms.map_or(speed_ms, |step_ms| (speed_ms / step_ms).round() * step_ms)
        };
        (1..=self.speeds_ms.len()).rev().map(next).filter(|speed_ms| *speed_ms > 0.0).collect()
    }
}

/// The same numbers, ascending.
pub fn sorted(mut numbers: Vec<f64>) -> Vec<f64> {
    numbers.sort_unstable_by(f64::total_cmp);
    numbers
}
