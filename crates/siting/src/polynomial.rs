//! Polynomials that stand in for smooth functions.

use std::f64::consts::PI;

use crate::lanes::Lanes;

const MOST_TERMS: usize = 10;

/// Its terms, by rising power.
#[derive(Clone, Debug)]
pub(crate) struct Polynomial(Vec<f32>);

impl Polynomial {
    /// The shortest that stays within a share of a function between two bounds.
    pub(crate) fn fit([low, high]: [f64; 2], share: f64, f: impl Fn(f64) -> f64) -> Polynomial {
        let is_close = |terms: &Vec<f64>| {
            (0..=40).map(|step| low + (high - low) * f64::from(step) / 40.0).all(|x| {
                let own = terms.iter().rev().fold(0.0, |sum, term| sum * x + term);
                (own / f(x) - 1.0).abs() <= share
            })
        };
        let with = |count| interpolant([low, high], count, &f);
        let terms = (2..MOST_TERMS).map(with).find(is_close).unwrap_or_else(|| with(MOST_TERMS));
        Polynomial(terms.into_iter().map(|term| term as f32).collect())
    }

    #[inline(always)]
    pub(crate) fn at(&self, x: Lanes) -> Lanes {
        x.polynomial(&self.0)
    }
}

/// The terms of the polynomial through a function at Chebyshev's nodes.
fn interpolant([low, high]: [f64; 2], count: usize, f: impl Fn(f64) -> f64) -> Vec<f64> {
    let node = |index: usize| {
        let angle = PI * (index as f64 + 0.5) / count as f64;
        f64::midpoint(low, high) + (high - low) / 2.0 * libm::cos(angle)
    };
    let nodes: Vec<f64> = (0..count).map(node).collect();
    let mut terms: Vec<f64> = nodes.iter().copied().map(f).collect();
    // Newton's divided differences, and then his form multiplied out.
    for order in 1..count {
        for index in (order..count).rev() {
            terms[index] =
                (terms[index] - terms[index - 1]) / (nodes[index] - nodes[index - order]);
        }
    }
    for order in (0..count - 1).rev() {
        for power in order..count - 1 {
            terms[power] -= nodes[order] * terms[power + 1];
        }
    }
    terms
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_fit_has_the_terms_of_a_cubic_and_no_more() {
        let fitted = Polynomial::fit([-1.0, 3.0], 1e-9, |x| 40.0 - 2.0 * x + 0.5 * x * x * x);
        assert_eq!(fitted.0.len(), 4);
        for (own, term) in fitted.0.iter().zip([40.0, -2.0, 0.0, 0.5]) {
            assert!((own - term).abs() < 1e-6, "{own} {term}");
        }
    }
}
