//! The posterior under the prior 1 / (k lambda), where lambda is the scale to the power k, by Gibbs
//! sampling (Taoussi et al. 2018; Kundu 2008).

use offing_core::solve::quantile;
use rand::{Rng, SeedableRng};
use rand_distr::{Distribution, Gamma};
use rand_pcg::Pcg64Mcg;

use crate::{Estimator, Weibull};

/// Draws from the posterior. The same speeds give the same draws.
#[derive(Clone, Debug)]
pub struct Posterior(Vec<Weibull>);

const BURN_IN: usize = 1000;
const DRAWS: usize = 20_000;

impl Posterior {
    /// From ascending speeds above 0, taken as independent. `None` unless they differ.
    pub fn of(sorted_ms: &[f64]) -> Option<Posterior> {
        let mut shape = Estimator::Likelihood.estimate(sorted_ms)?.shape;
        let count = sorted_ms.len() as f64;
        // About their geometric mean the logs sum to 0, and successive draws are far less alike.
        let mean_log = sorted_ms.iter().map(|speed_ms| speed_ms.ln()).sum::<f64>() / count;
        let sums = PowerSums::new(
            sorted_ms.iter().map(|speed_ms| speed_ms.ln() - mean_log).collect(),
            shape,
        );
        let (gamma, width) = (Gamma::new(count, 1.0).ok()?, 2.0 * shape / count.sqrt());
        let mut random = Pcg64Mcg::seed_from_u64(sorted_ms.len() as u64);
        let draws = (0..BURN_IN + DRAWS).map(|_| {
            let lambda = sums.at(shape) / gamma.sample(&mut random);
            shape = slice_step(shape, width, &mut random, |shape| {
                (count - 1.0) * shape.ln() - sums.at(shape) / lambda
            });
            // Each draw has its own scale: that of the mean lambda and mean shape would be far off.
            Weibull { shape, scale_ms: (mean_log + lambda.ln() / shape).exp(), location_ms: 0.0 }
        });
        Some(Posterior(draws.collect::<Vec<_>>().split_off(BURN_IN)))
    }

    /// The posterior mean of a figure.
    pub fn mean(&self, figure: impl Fn(&Weibull) -> f64) -> f64 {
        self.0.iter().map(figure).sum::<f64>() / self.0.len() as f64
    }

    /// Its central 95 % credible interval.
    pub fn interval(&self, figure: impl Fn(&Weibull) -> f64) -> [f64; 2] {
        let mut values: Vec<f64> = self.0.iter().map(figure).collect();
        [0.025, 0.975].map(|share| quantile(&mut values, share).unwrap_or(f64::NAN))
    }
}

/// The sum of the speeds to any power. Near one power it is a Taylor series, whatever their number.
struct PowerSums {
    logs: Vec<f64>,
    centre: f64,
    reach: f64,
    terms: [f64; 28],
}

impl PowerSums {
    fn new(logs: Vec<f64>, centre: f64) -> PowerSums {
        let mut terms = [0.0; 28];
        for log in &logs {
            let mut term = (centre * log).exp();
            for (order, sum) in terms.iter_mut().enumerate() {
                *sum += term;
                term *= log / (order + 1) as f64;
            }
        }
        PowerSums {
            reach: 4.0 / logs.iter().fold(0.0, |most, log| log.abs().max(most)),
            logs,
            centre,
            terms,
        }
    }

    fn at(&self, power: f64) -> f64 {
        match (power - self.centre).abs() < self.reach {
            true => offing_core::solve::polynomial(&self.terms, power - self.centre),
            false => self.logs.iter().map(|log| (power * log).exp()).sum(),
        }
    }
}

/// Neal's (2003) slice sampler, for a concave log density above 0.
fn slice_step(
    from: f64,
    width: f64,
    random: &mut Pcg64Mcg,
    log_density: impl Fn(f64) -> f64,
) -> f64 {
    let level = log_density(from) + random.random_range(f64::EPSILON..1.0).ln();
    let is_in = |x: f64| x > 0.0 && log_density(x) > level;
    let mut low = from - width * random.random::<f64>();
    let mut high = low + width;
    while is_in(low) {
        low -= width;
    }
    while is_in(high) {
        high += width;
    }
    for _ in 0..100 {
        match low + (high - low) * random.random::<f64>() {
            next if is_in(next) => return next,
            next if next < from => low = next,
            next => high = next,
        }
    }
    from
}
