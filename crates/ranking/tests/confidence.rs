//! The draws against closed forms.
#![allow(clippy::unwrap_used, reason = "a failed step here is a failed test")]

use offing_ranking::{Confidence, Contender, Doubt, Lever, Response};
use offing_testkit::assert_close;
use proptest::prelude::*;

const DRAWS: usize = 10_000;
const IDS: [&str; 6] = ["a", "b", "c", "d", "e", "f"];

fn zone<'a>(id: &'a str, cell: &str, merit: Response, doubts: &[Doubt]) -> Contender<'a> {
    let mut zone = Contender::new(id, cell.to_owned(), Some(true));
    (zone.merit, zone.doubts) = (Some(merit), doubts.to_vec());
    zone
}

fn normal_cdf(z: f64) -> f64 {
    0.5 * libm::erfc(-z / std::f64::consts::SQRT_2)
}

fn energy(sigma: f64) -> Doubt {
    Doubt::new("wind", Lever::Energy, sigma)
}

/// Zone i is first with the chance ∫ φ(z) Π Φ((μᵢ + σᵢ z − μⱼ) / σⱼ) dz.
#[test]
fn independent_normal_errors_give_the_closed_form() {
    let (means, sigma) = ([1.0, 0.97, 0.95, 0.90], 0.04);
    let zones: Vec<_> = (IDS.iter().zip(means))
        .map(|(id, mean)| zone(id, id, Response::of_energy(mean), &[energy(sigma)]))
        .collect();
    for (index, own) in Confidence::of(&zones, DRAWS).iter().enumerate() {
        let density = |z: f64| {
            let others = means.iter().enumerate().filter(|(other, _)| *other != index);
            let below =
                |mean: f64| normal_cdf((means[index] * (1.0 + sigma * z) / mean - 1.0) / sigma);
            (-z * z / 2.0).exp() * others.map(|(_, mean)| below(*mean)).product::<f64>()
        };
        let sum: f64 = (-600..=600).map(|step| density(f64::from(step) / 100.0) / 100.0).sum();
        let expected = sum / std::f64::consts::TAU.sqrt();
        assert!((own.first_share.unwrap() - expected).abs() < 0.01, "{own:?} {expected}");
    }
}

#[test]
fn what_a_cell_shares_cancels_only_within_it() {
    let doubts = [energy(0.06).shared(0.5, 0.9)];
    let zones = [("a", "west", 1.0), ("b", "west", 0.96), ("c", "east", 0.96)]
        .map(|(id, cell, mean)| zone(id, cell, Response::of_energy(mean), &doubts));
    let sure = Confidence::of(&zones, DRAWS);
    for (other, unshared) in [(1, 0.05), (2, 0.5)] {
        let sigma = 0.06 * f64::sqrt(unshared * (1.0 + 0.96 * 0.96));
        let share = sure[other].behind_first_share.unwrap();
        assert!((share - normal_cdf(0.04 / sigma)).abs() < 0.01, "{share}");
        assert_close(zones[0].lead_sigma(&doubts[0], &zones[other]).unwrap(), sigma, 0.01);
    }
    assert_eq!(sure[0].tied_with, [2]);
}

#[test]
fn the_range_of_a_cost_is_that_of_its_p10_and_p90() {
    let mut lone = zone("a", "", Response::of_cost(60.0, 20.0), &[energy(0.1)]);
    lone.cost = lone.merit.clone();
    let sure = &Confidence::of(&[lone], 100_000)[0];
    let [low, high] = sure.cost_range.unwrap();
    assert_close(low, 80.0 / 1.128_155, 2e-3);
    assert_close(high, 80.0 / 0.871_845, 2e-3);
    assert_eq!(sure.first_share, None);
}

#[test]
fn equals_are_tied_even_without_errors_and_screening_comes_first() {
    let mut zones = IDS.map(|id| zone(id, "", Response::of_energy(1.0), &[]));
    zones[2].merit = None;
    zones[3..].iter_mut().for_each(|own| own.passes = Some(false));
    let sure = Confidence::of(&zones[..4], DRAWS);
    let shares: Vec<_> = sure.iter().map(|own| own.first_share).collect();
    assert_eq!(shares, [Some(0.5), Some(0.5), None, Some(0.0)]);
    assert_eq!([&sure[0].tied_with[..], &sure[3].tied_with], [&[1][..], &[]]);
}

proptest! {
    #![proptest_config(offing_testkit::seeded(12))]

    #[test]
    fn a_common_factor_changes_no_rank(costs in prop::collection::vec(80.0..90.0, 2..6), sigma in 0.01..0.3) {
        let sure = |common: f64| {
            let doubts = [energy(0.03), Doubt::new("model", Lever::Energy, common).shared(1.0, 0.0)];
            let of_cost = |(id, cost): (&&'static str, &f64)| zone(id, id, Response::of_cost(*cost, 9.0), &doubts);
            Confidence::of(&IDS.iter().zip(&costs).map(of_cost).collect::<Vec<_>>(), DRAWS)
        };
        let (without, with) = (sure(0.0), sure(sigma));
        prop_assert!((with.iter().flat_map(|own| own.first_share).sum::<f64>() - 1.0).abs() < 1e-9);
        for (without, with) in without.iter().zip(&with) {
            // Single precision may make a draw equal.
            prop_assert!((without.first_share.unwrap() - with.first_share.unwrap()).abs() < 2e-4);
            prop_assert_eq!(&without.tied_with, &with.tied_with);
        }
    }
}
