//! Against a worked example that numpy computed, and against what must hold of any sites.
#![allow(clippy::unwrap_used, reason = "a failed step here is a failed test")]

use offing_core::Notices;
use offing_suitability::{Method, Pairwise, Scale, Weighting};
use offing_testkit::{read_csv, reference};
use proptest::prelude::*;

fn weighting(method: Method, ends: &[[f64; 2]], weights: &[f64]) -> Weighting {
    let scales = ends.iter().map(|&[best, worst]| Scale::new(best, worst).unwrap());
    Weighting::new(method, scales.collect(), weights).unwrap()
}

#[test]
#[ignore = "needs OFFING_REFERENCE"]
fn the_four_sites_by_each_method() {
    let judged = Pairwise::new(4, &[3.0, 5.0, 7.0, 3.0, 5.0, 3.0]).unwrap();
    assert_eq!(format!("{:.4?}", judged.weights()), "[0.5650, 0.2622, 0.1175, 0.0553]");
    assert_eq!(format!("{:.4}", judged.consistency_ratio()), "0.0433");
    let rows = read_csv(&reference("plant/mcda_example.csv"));
    let columns = ["wind_ms", "depth_m", "grid_km", "ships_per_day"];
    let values: Vec<_> = rows.iter().map(|row| columns.map(|own| row.number(own))).collect();
    let sites: Vec<&[f64]> = values.iter().map(|own| &own[..]).collect();
    let by = |method, weights: &[f64]| {
        weighting(method, &[[11.0, 7.0], [10.0, 60.0], [0.0, 120.0], [0.0, 40.0]], weights)
    };
    let sum = by(Method::WeightedSum, judged.weights());
    for (column, figures, within) in [
        ("weighted_sum", sum.scores(&sites), 1e-4),
        ("geometric_mean", by(Method::Geometric, &[1.0; 4]).scores(&sites), 1e-4),
        ("weighted_geometric_mean", by(Method::Geometric, judged.weights()).scores(&sites), 1e-4),
        ("topsis", by(Method::Topsis, judged.weights()).scores(&sites), 1e-4),
        ("smaa_rank1", sum.first_shares(&sites), 0.01),
    ] {
        for (own, row) in figures.iter().zip(&rows) {
            assert!((own.unwrap() - row.number(column)).abs() <= within, "{column}: {own:?}");
        }
    }
}

#[test]
fn the_one_judgement_that_is_turned_round_is_named() {
    let mut notices = Notices::default();
    let judged = Pairwise::new(4, &[2.0, 4.0, 8.0, 2.0, 0.25, 2.0]).unwrap();
    judged.review(&["Wind", "Birds", "Ships", "View"], &mut notices);
    assert!(notices.warnings()[0].message.contains("\"Birds\" over \"View\": it is 0.25"));
}

/// With two criteria the first's weight is even on 0 to 1, and the sites' lines cross at 0.25.
#[test]
fn open_weights_give_the_share_of_the_line_and_equals_split_it() {
    let own = weighting(Method::WeightedSum, &[[1.0, 0.0]; 2], &[9.0, 1.0]);
    let sites: [&[f64]; 5] = [&[0.9, 0.4], &[0.3, 0.6], &[0.3, 0.6], &[0.2, 0.2], &[1.0, f64::NAN]];
    let shares = own.first_shares(&sites);
    for (own, expected) in shares.iter().zip([0.75, 0.125, 0.125, 0.0]) {
        assert!((own.unwrap() - expected).abs() < 0.005, "{shares:?}");
    }
    assert_eq!((shares[4], own.scores(&sites)[4]), (None, None));
    assert_eq!(own.score_range(sites[4]), [0.9, 1.0]);
}

#[test]
fn a_zero_vetoes_and_a_criterion_without_weight_does_not() {
    let own = weighting(Method::Geometric, &[[1.0, 0.0]; 3], &[1.0, 1.0, 0.0]);
    let scores = own.scores(&[&[0.0, 1.0, 1.0], &[1.0, 1.0, 0.0], &[1.0, 1.0, f64::NAN]]);
    assert_eq!(scores, [Some(0.0), Some(1.0), Some(1.0)]);
}

proptest! {
    #![proptest_config(offing_testkit::seeded(40))]

    #[test]
    fn judgements_that_agree_give_back_their_weights(weights in prop::collection::vec(1.0..9.0, 1..=10)) {
        let later = |row: usize| weights[row + 1..].iter().map(|own| weights[row] / own).collect::<Vec<f64>>();
        let triangle: Vec<f64> = (0..weights.len()).flat_map(later).collect();
        let judged = Pairwise::new(weights.len(), &triangle).unwrap();
        let sum: f64 = weights.iter().sum();
        prop_assert!(judged.weights().iter().zip(&weights).all(|(own, given)| (own - given / sum).abs() < 1e-12));
        prop_assert_eq!(judged.consistency_ratio(), 0.0);
    }

    #[test]
    fn a_site_that_is_worse_in_everything_never_wins(
        mut values in prop::collection::vec([1.0..9.0, 1.0..9.0, 1.0..9.0], 1..5),
        weights in [0.1..1.0, 0.1..1.0, 0.1..1.0],
        method in prop::sample::select(Method::ALL),
    ) {
        values.push([values[0][0] - 0.5, values[0][1] + 0.5, values[0][2] - 0.5]);
        let own = weighting(method, &[[10.0, 0.0], [0.0, 10.0], [10.0, 0.0]], &weights);
        let sites: Vec<&[f64]> = values.iter().map(|own| &own[..]).collect();
        let (scores, shares) = (own.scores(&sites), own.first_shares(&sites));
        prop_assert!(scores.iter().all(|own| (0.0..=1.0).contains(&own.unwrap())));
        prop_assert!(scores[sites.len() - 1] < scores[0] && shares[sites.len() - 1] == Some(0.0));
        prop_assert!((shares.iter().flatten().sum::<f64>() - 1.0).abs() < 1e-9);
    }
}
