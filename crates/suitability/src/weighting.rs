//! The criteria's scores as one.

use crate::Scale;
use crate::topsis::Gaps;

/// How scores are put together.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// A good score makes up for a bad one.
    WeightedSum,
    /// The weighted geometric mean, in which one score of 0 is a veto.
    Geometric,
    /// Closeness to the best values among the sites compared, so a site has no score by itself.
    Topsis,
}

/// Criteria, with weights that add up to 1. One of weight 0 plays no part, even if it is unknown.
#[derive(Clone, Debug)]
pub struct Weighting {
    method: Method,
    scales: Vec<Scale>,
    weights: Vec<f64>,
}

impl Method {
    /// In the order of the manual.
    pub const ALL: &[Method] = &[Method::WeightedSum, Method::Geometric, Method::Topsis];

    /// As a config has it.
    pub fn name(self) -> &'static str {
        match self {
            Method::WeightedSum => "weighted_sum",
            Method::Geometric => "geometric",
            Method::Topsis => "topsis",
        }
    }
}

impl Weighting {
    /// From each criterion's scale and weight. `None` unless some weight is above 0.
    pub fn new(method: Method, scales: Vec<Scale>, weights: &[f64]) -> Option<Weighting> {
        let sum: f64 = weights.iter().sum();
        let weights = weights.iter().map(|weight| weight / sum).collect();
        (sum > 0.0).then_some(Weighting { method, scales, weights })
    }

    /// Its method.
    pub fn method(&self) -> Method {
        self.method
    }

    /// One criterion's scale.
    pub fn scale(&self, criterion: usize) -> Scale {
        self.scales[criterion]
    }

    /// One criterion's share of the weight.
    pub fn weight(&self, criterion: usize) -> f64 {
        self.weights[criterion]
    }

    /// The same without some criteria, whose weight the others share. `None` if none is left.
    pub fn without(&self, is_left_out: impl Fn(usize) -> bool) -> Option<Weighting> {
        let weight = |own: usize| if is_left_out(own) { 0.0 } else { self.weights[own] };
        let weights: Vec<f64> = (0..self.weights.len()).map(weight).collect();
        Weighting::new(self.method, self.scales.clone(), &weights)
    }

    /// The indices of the criteria that have weight.
    pub fn weighed(&self) -> impl Iterator<Item = usize> + '_ {
        (0..self.weights.len()).filter(|own| self.weights[*own] > 0.0)
    }

    /// Each site's score. One that lacks a value has none, and TOPSIS needs two that lack none.
    pub fn scores(&self, sites: &[&[f64]]) -> Vec<Option<f64>> {
        if self.method != Method::Topsis {
            let known = |site: &&[f64]| Some(self.score_alone(site)).filter(|own| !own.is_nan());
            return sites.iter().map(known).collect();
        }
        let weights: Vec<f64> = self.weighed().map(|own| self.weights[own]).collect();
        let gaps = Gaps::of_each(self, sites);
        gaps.iter().map(|own| Some(own.as_ref()?.closeness(&weights))).collect()
    }

    /// A site's score by itself, for which the weighted sum stands in for TOPSIS. NaN if it lacks a value.
    pub fn score_alone(&self, site: &[f64]) -> f64 {
        self.of_terms(self.weighed().map(|own| self.term(own, site[own])).sum())
    }

    /// The least and the most that it could score by itself, whatever its unknown values are.
    pub fn score_range(&self, site: &[f64]) -> [f64; 2] {
        let filled = |end: fn(&Scale) -> f64| -> Vec<f64> {
            let or_end = |(own, scale): (&f64, _)| if own.is_nan() { end(scale) } else { *own };
            site.iter().zip(&self.scales).map(or_end).collect()
        };
        [filled(|own| own.worst), filled(|own| own.best)].map(|own| self.score_alone(&own))
    }

    /// What one criterion adds to the sum that [`Self::of_terms`] turns into a score.
    #[inline]
    pub fn term(&self, criterion: usize, value: f64) -> f64 {
        self.weights[criterion] * self.unweighted_term(criterion, value)
    }

    /// The score, from the sum of the terms of the criteria that have weight.
    #[inline]
    pub fn of_terms(&self, sum: f64) -> f64 {
        if self.method == Method::Geometric { libm::exp(sum) } else { sum }
    }

    #[inline]
    pub(crate) fn unweighted_term(&self, criterion: usize, value: f64) -> f64 {
        let score = self.scales[criterion].score(value);
        if self.method == Method::Geometric { libm::log(score) } else { score }
    }

    pub(crate) fn is_whole(&self, site: &[f64]) -> bool {
        self.weighed().all(|own| !site[own].is_nan())
    }
}
