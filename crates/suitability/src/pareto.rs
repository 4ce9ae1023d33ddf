//! The sites that are worth their cost.

/// For each site's cost and score: whether no other is as good in both, and better in one.
///
/// ```
/// let sites = [Some([80.0, 0.5]), Some([90.0, 0.7]), Some([95.0, 0.6]), None];
/// assert_eq!(offing_suitability::unbeaten(&sites), [Some(true), Some(true), Some(false), None]);
/// ```
pub fn unbeaten(costs_and_scores: &[Option<[f64; 2]>]) -> Vec<Option<bool>> {
    let is_unbeaten = |own @ [cost, score]: [f64; 2]| {
        let mut others = costs_and_scores.iter().flatten();
        !others.any(|other| other[0] <= cost && other[1] >= score && *other != own)
    };
    costs_and_scores.iter().map(|own| own.map(is_unbeaten)).collect()
}
