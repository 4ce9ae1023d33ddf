//! TOPSIS (Hwang and Yoon 1981), on the criteria's own values.

use crate::Weighting;

/// For each criterion that has weight, how far a site lies from the best and the worst of the
/// sites' values, as shares of the Euclidean norm of those values.
pub(crate) struct Gaps {
    to_best: Vec<f64>,
    pub(crate) to_worst: Vec<f64>,
}

impl Gaps {
    /// `None` for a site that lacks a value, and for all unless two lack none.
    pub(crate) fn of_each(weighting: &Weighting, sites: &[&[f64]]) -> Vec<Option<Gaps>> {
        let whole: Vec<&[f64]> =
            sites.iter().copied().filter(|own| weighting.is_whole(own)).collect();
        let columns: Vec<Column> =
            weighting.weighed().map(|own| Column::of(weighting, own, &whole)).collect();
        let gaps = |site: &[f64]| Gaps {
            to_best: columns.iter().map(|own| own.best - own.merit(site)).collect(),
            to_worst: columns.iter().map(|own| own.merit(site) - own.worst).collect(),
        };
        let is_compared = |site: &[f64]| whole.len() > 1 && weighting.is_whole(site);
        sites.iter().map(|site| is_compared(site).then(|| gaps(site))).collect()
    }

    /// From 0 at the worst of every criterion to 1 at the best. Sites that are all alike lie between.
    pub(crate) fn closeness(&self, weights: &[f64]) -> f64 {
        let [to_best, to_worst] = [&self.to_best, &self.to_worst].map(|gaps| {
            gaps.iter().zip(weights).map(|(gap, weight)| (gap * weight).powi(2)).sum::<f64>().sqrt()
        });
        if to_best + to_worst > 0.0 { to_worst / (to_best + to_worst) } else { 0.5 }
    }
}

/// One criterion's values, normalised so that more is better.
struct Column {
    criterion: usize,
    factor: f64,
    best: f64,
    worst: f64,
}

impl Column {
    fn of(weighting: &Weighting, criterion: usize, sites: &[&[f64]]) -> Column {
        let norm = sites.iter().map(|site| site[criterion].powi(2)).sum::<f64>().sqrt();
        let factor = if norm > 0.0 { weighting.scale(criterion).direction() / norm } else { 0.0 };
        let merits = || sites.iter().map(|site| site[criterion] * factor);
        let (best, worst) = (merits().fold(f64::MIN, f64::max), merits().fold(f64::MAX, f64::min));
        Column { criterion, factor, best, worst }
    }

    fn merit(&self, site: &[f64]) -> f64 {
        site[self.criterion] * self.factor
    }
}
