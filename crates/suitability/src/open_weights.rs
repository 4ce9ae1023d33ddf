//! How often each site wins when the weights are left open: the first-rank acceptability of SMAA
//! (Lahdelma, Hokkanen and Salminen 1998).

use rand::{Rng, SeedableRng};
use rand_distr::Exp1;
use rand_pcg::Pcg64Mcg;
use rayon::prelude::*;

use crate::topsis::Gaps;
use crate::{Method, Weighting};

/// So many draws give a share a standard deviation under 0.002.
const BATCHES: u64 = 100;
const DRAWS_IN_A_BATCH: u32 = 1000;

/// A site, ready to be scored under any weights.
enum Entrant {
    Terms(Vec<f64>),
    Gaps(Gaps),
}

impl Weighting {
    /// Each site's share of all sets of weights under which it scores highest, by this method.
    /// Equals split a draw. It needs two sites that have a score.
    pub fn first_shares(&self, sites: &[&[f64]]) -> Vec<Option<f64>> {
        let entrants = self.entrants(sites);
        let scored: Vec<(usize, &Entrant)> =
            (0..).zip(&entrants).filter_map(|(site, own)| Some((site, own.as_ref()?))).collect();
        if scored.len() < 2 {
            return vec![None; sites.len()];
        }
        let mut rivals = scored.clone();
        rivals.retain(|(_, own)| !scored.iter().any(|(_, other)| other.always_beats(own)));
        let batch = |seed| wins(&rivals, self.weighed().count(), seed);
        let batches: Vec<Vec<f64>> = (0..BATCHES).into_par_iter().map(batch).collect();

        let mut shares: Vec<Option<f64>> =
            entrants.iter().map(|own| own.as_ref().map(|_| 0.0)).collect();
        for (rival, (site, _)) in rivals.iter().enumerate() {
            let won: f64 = batches.iter().map(|own| own[rival]).sum();
            shares[*site] = Some(won / (BATCHES as f64 * f64::from(DRAWS_IN_A_BATCH)));
        }
        shares
    }

    fn entrants(&self, sites: &[&[f64]]) -> Vec<Option<Entrant>> {
        if self.method() == Method::Topsis {
            let gaps = Gaps::of_each(self, sites);
            return gaps.into_iter().map(|own| own.map(Entrant::Gaps)).collect();
        }
        let terms = |site: &[f64]| {
            Entrant::Terms(self.weighed().map(|own| self.unweighted_term(own, site[own])).collect())
        };
        sites.iter().map(|site| self.is_whole(site).then(|| terms(site))).collect()
    }
}

impl Entrant {
    /// It orders the sites as their scores do, whatever the weights add up to.
    fn merit(&self, weights: &[f64]) -> f64 {
        match self {
            Entrant::Terms(terms) => terms.iter().zip(weights).map(|(a, b)| a * b).sum(),
            Entrant::Gaps(gaps) => gaps.closeness(weights),
        }
    }

    fn parts(&self) -> &[f64] {
        match self {
            Entrant::Terms(terms) => terms,
            Entrant::Gaps(gaps) => &gaps.to_worst,
        }
    }

    /// Sites that are both vetoed are level, however they stand otherwise.
    fn always_beats(&self, other: &Entrant) -> bool {
        let (own, others) = (self.parts(), other.parts());
        own.iter().zip(others).all(|(a, b)| a >= b && a.is_finite()) && own != others
    }
}

/// The draws of one batch that each rival wins. Exponential deviates, once divided by their sum,
/// are spread evenly over all weights.
fn wins(rivals: &[(usize, &Entrant)], criteria: usize, seed: u64) -> Vec<f64> {
    let mut random = Pcg64Mcg::seed_from_u64(seed);
    let (mut wins, mut merits) = (vec![0.0; rivals.len()], vec![0.0; rivals.len()]);
    let mut weights = vec![0.0; criteria];
    for _ in 0..DRAWS_IN_A_BATCH {
        weights.fill_with(|| random.sample(Exp1));
        merits.iter_mut().zip(rivals).for_each(|(merit, own)| *merit = own.1.merit(&weights));
        let best = merits.iter().copied().fold(f64::NEG_INFINITY, f64::max);
        let winners = merits.iter().filter(|own| **own == best).count();
        for (won, _) in wins.iter_mut().zip(&merits).filter(|(_, own)| **own == best) {
            *won += 1.0 / winners as f64;
        }
    }
    wins
}
