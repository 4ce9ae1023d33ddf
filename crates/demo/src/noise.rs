//! Seeded randomness with a memory, as weather has.

use std::f64::consts::TAU;

use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;

/// An hourly first-order autoregression with mean 0 and standard deviation 1.
pub(crate) struct Drift {
    random: Pcg64Mcg,
    persistence: f64,
    value: f64,
}

impl Drift {
    /// A series whose correlation falls to 1/e in `memory_h`, seeded from `parent`.
    pub(crate) fn new(parent: &mut Pcg64Mcg, memory_h: f64) -> Self {
        let mut random = Pcg64Mcg::seed_from_u64(parent.random());
        let value = normal(&mut random);
        Self { random, persistence: (-1.0 / memory_h).exp(), value }
    }

    /// The value one hour on.
    pub(crate) fn step(&mut self) -> f64 {
        let renewal = (1.0 - self.persistence * self.persistence).sqrt();
        self.value = self.persistence * self.value + renewal * normal(&mut self.random);
        self.value
    }
}

/// Box and Muller's transform.
fn normal(random: &mut Pcg64Mcg) -> f64 {
    let radius = (-2.0 * (1.0 - random.random::<f64>()).ln()).sqrt();
    radius * (TAU * random.random::<f64>()).cos()
}
