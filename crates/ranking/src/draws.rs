//! Seeded errors. Each stream is seeded by what it is the error of, so no zone's depends on which
//! others there are, on their order, or on the threads.

use std::collections::BTreeMap;

use rand::{Rng, SeedableRng};
use rand_distr::StandardNormal;
use rand_pcg::Pcg64Mcg;
use twox_hash::XxHash3_128;

use crate::contender::Contender;
use crate::response::Lever;

/// A normal error could make a yield or a cost negative.
const LEAST_FACTOR: f64 = 0.05;

pub(crate) struct Draws {
    count: usize,
    /// For each doubt by name, the deviates that all zones share.
    shared: BTreeMap<&'static str, Vec<f64>>,
}

impl Draws {
    pub(crate) fn new(count: usize, zones: &[Contender]) -> Draws {
        let mut shared = BTreeMap::new();
        for doubt in zones.iter().flat_map(|zone| &zone.doubts) {
            let draw = || deviates(&["all", doubt.name]).take(count).collect();
            shared.entry(doubt.name).or_insert_with(draw);
        }
        Draws { count, shared }
    }

    /// For each draw, the factor on each lever.
    pub(crate) fn factors(&self, zone: &Contender) -> impl Iterator<Item = [f64; 3]> + use<> {
        let [energy, capital, operation] = Lever::ALL.map(|lever| self.on_lever(zone, lever));
        (0..self.count).map(move |draw| [energy[draw], capital[draw], operation[draw]])
    }

    /// What all share is a factor of its own, so that where it is alike it cannot change an order.
    fn on_lever(&self, zone: &Contender, lever: Lever) -> Vec<f64> {
        let (mut shared, mut local) = (vec![1.0; self.count], vec![1.0; self.count]);
        let mut own_variance = 0.0;
        for doubt in zone.doubts.iter().filter(|own| own.lever == lever) {
            let sigma_of = |share: f64| doubt.sigma * share.sqrt();
            add(
                &mut shared,
                sigma_of(doubt.shared_by_all),
                self.shared[doubt.name].iter().copied(),
            );
            let of_cell = deviates(&["cell", &zone.cell, doubt.name]);
            add(&mut local, sigma_of(doubt.shared_by_cell), of_cell);
            own_variance += sigma_of(doubt.own_share()).powi(2);
        }
        let name = ["energy", "capital", "operation"][lever as usize];
        add(&mut local, own_variance.sqrt(), deviates(&["zone", zone.id, name]));
        shared.iter().zip(local).map(|(a, b)| a.max(LEAST_FACTOR) * b.max(LEAST_FACTOR)).collect()
    }
}

fn add(sums: &mut [f64], sigma: f64, deviates: impl Iterator<Item = f64>) {
    if sigma > 0.0 {
        sums.iter_mut().zip(deviates).for_each(|(sum, deviate)| *sum += sigma * deviate);
    }
}

/// Each is followed by its mirror image, which about halves the variance of a share.
fn deviates(of: &[&str]) -> impl Iterator<Item = f64> + use<> {
    let seed = XxHash3_128::oneshot(of.join("\0").as_bytes());
    let deviates = Pcg64Mcg::from_seed(seed.to_le_bytes()).sample_iter(StandardNormal);
    deviates.flat_map(|own: f64| [own, -own])
}
