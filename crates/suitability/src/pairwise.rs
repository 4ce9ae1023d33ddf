//! Weights from pairwise judgements, by the analytic hierarchy process (Saaty 1980).

use offing_core::Notices;

use crate::INCONSISTENT_WEIGHTS;

/// Saaty's mean consistency index of random judgements, for 3 to 10 criteria.
const RANDOM_INDEX: [f64; 8] = [0.58, 0.90, 1.12, 1.24, 1.32, 1.41, 1.45, 1.49];
const MOST_CONSISTENCY_RATIO: f64 = 0.1;
/// Even judgements that run in a circle settle in a few hundred.
const STEPS: usize = 2000;

/// How many times as much each criterion matters as each later one, and the weights that follow.
///
/// ```
/// let judged = offing_suitability::Pairwise::new(3, &[2.0, 4.0, 2.0]).unwrap();
/// assert!((judged.weights()[0] - 4.0 / 7.0).abs() < 1e-12 && judged.consistency_ratio() < 1e-12);
/// ```
#[derive(Clone, Debug)]
pub struct Pairwise {
    matrix: Vec<Vec<f64>>,
    weights: Vec<f64>,
    eigenvalue: f64,
}

impl Pairwise {
    /// For more, there is no index to judge consistency by.
    pub const MOST_CRITERIA: usize = RANDOM_INDEX.len() + 2;

    /// From the matrix's upper triangle, row by row. `None` unless it has a judgement for each pair.
    pub fn new(criteria: usize, upper_triangle: &[f64]) -> Option<Pairwise> {
        if criteria > Self::MOST_CRITERIA || pairs(criteria).count() != upper_triangle.len() {
            return None;
        }
        let mut matrix = vec![vec![1.0; criteria]; criteria];
        for ([row, column], judgement) in pairs(criteria).zip(upper_triangle) {
            (matrix[row][column], matrix[column][row]) = (*judgement, judgement.recip());
        }
        // The power method finds the principal eigenvector of a positive matrix.
        let (mut weights, mut eigenvalue) = (vec![1.0; criteria], 0.0);
        for _ in 0..STEPS {
            let product = |row: &Vec<f64>| row.iter().zip(&weights).map(|(a, b)| a * b).sum();
            let next: Vec<f64> = matrix.iter().map(product).collect();
            eigenvalue = next.iter().sum();
            weights = next.iter().map(|own| own / eigenvalue).collect();
        }
        Some(Pairwise { matrix, weights, eigenvalue })
    }

    /// They add up to 1.
    pub fn weights(&self) -> &[f64] {
        &self.weights
    }

    /// 0 where the judgements agree with each other, and about 1 where they are as good as random.
    pub fn consistency_ratio(&self) -> f64 {
        let criteria = self.weights.len();
        let Some(random) = criteria.checked_sub(3).map(|own| RANDOM_INDEX[own]) else { return 0.0 };
        let excess = (self.eigenvalue - criteria as f64).max(0.0);
        // Rounding leaves a trace of it where they agree.
        if excess < 1e-12 { 0.0 } else { excess / (criteria - 1) as f64 / random }
    }

    /// Warns if they contradict each other, and names the judgement that fits the rest least.
    pub fn review(&self, names: &[&str], notices: &mut Notices) {
        let implied = |[one, other]: [usize; 2]| self.weights[one] / self.weights[other];
        let misfit = |pair @ [one, other]: [usize; 2]| {
            libm::log(self.matrix[one][other] / implied(pair)).abs()
        };
        let ratio = self.consistency_ratio();
        let worst = pairs(names.len()).max_by(|a, b| misfit(*a).total_cmp(&misfit(*b)));
        let Some(pair @ [one, other]) = worst.filter(|_| ratio > MOST_CONSISTENCY_RATIO) else {
            return;
        };
        // Among three, each is as far from the other two as they are from it.
        let advice = match names.len() {
            3 => format!(
                "The second should be about the first times the third, which is {:.2}",
                self.matrix[0][1] * self.matrix[1][2]
            ),
            _ => format!(
                "Look first at \"{}\" over \"{}\": it is {:.2}, and the weights make it {:.2}",
                names[one],
                names[other],
                self.matrix[one][other],
                implied(pair)
            ),
        };
        let message = format!(
            "The judgements of pairwise contradict each other: their consistency ratio is {ratio:.4}, \
             over {MOST_CONSISTENCY_RATIO}. {advice}."
        );
        notices.warn(INCONSISTENT_WEIGHTS, message);
    }
}

fn pairs(criteria: usize) -> impl Iterator<Item = [usize; 2]> {
    (0..criteria).flat_map(move |row| (row + 1..criteria).map(move |column| [row, column]))
}
