use offing_core::{Notices, Subject};
use offing_economics::{CostModel, Costing, Plant, Price, Setting, Works};
use offing_testkit::{assert_close, seeded};
use offing_transmission::Transmission;
use proptest::prelude::*;

use crate::{components, connection, costing, plant, priced, setting, turbine};

/// Turbines 7 D apart at these depths, 20 km from the grid and 60 from port.
fn works<'a>(turbines: &[(Plant<'a>, f64)]) -> Works<'a> {
    let capacity_mw = turbines.iter().map(|own| own.0.turbine.rated_kw() / 1000.0).sum();
    let mut works =
        Works::new(&connection(&Transmission::default(), None, capacity_mw, [18.0, 2.0]));
    for (plant, depth_m) in turbines {
        works.turbine(plant, setting(*depth_m, 20.0, 60.0));
        works.array_link(7.0 * plant.turbine.diameter_m(), 450.0, 400.0);
    }
    works
}

fn part(price: &Price, name: &str) -> [f64; 2] {
    let found = price.parts(1.0).into_iter().find(|part| part.name == name);
    found.map_or([0.0; 2], |part| [part.quantity, part.cost])
}

#[test]
fn each_turbine_has_its_own_price_and_foundation() {
    let (large, small) = (turbine(15.0, 240.0), turbine(8.0, 164.0));
    let (large, small) = (plant(&large), Plant { price: Some(9e6), ..plant(&small) });
    let price = |turbines: &[_]| priced(&components(), &works(turbines)).0.unwrap();
    let all = price(&[(large, 25.0), (small, 55.0), (large, 90.0)]);
    assert_eq!(all.foundations, [Some("fixed"), Some("fixed"), Some("floating")]);
    assert_eq!(all.cost.foundation, Some("mixed"));
    assert_close(part(&all, "turbine")[1], 2.0 * 15_000.0 * 1300.0 + 9e6, 1e-12);
    let alone = [(large, 25.0), (small, 55.0)].map(|own| part(&price(&[own]), "monopile")[0]);
    assert_close(part(&all, "monopile")[0], alone[0] + alone[1], 1e-12);
    assert_eq!(part(&all, "anchor")[0], 4.0);
}

#[test]
fn a_link_gains_two_risers_and_its_slack() {
    let turbine = turbine(15.0, 240.0);
    let slack = costing(CostModel::Components, &[("cable_slack_share", &[0.05])]);
    let [km, cost] =
        part(&priced(&slack, &works(&[(plant(&turbine), 40.0)])).0.unwrap(), "array_cable");
    assert_close(km, 1.68 * 1.05 + 0.08, 1e-12);
    assert_close(cost, km * 450e3, 1e-12);
}

#[test]
fn a_small_farm_is_dear_but_not_wrecked_and_is_warned_of() {
    let turbine = turbine(10.0, 198.0);
    let of = |count| priced(&components(), &works(&vec![(plant(&turbine), 30.0); count]));
    let per_kw = |count| of(count).0.unwrap().cost.capital.total();
    assert!(per_kw(3) > per_kw(100) && per_kw(3) < 2.0 * per_kw(100), "{}", per_kw(3));
    assert!(of(3).1.contains("a designed one is smaller"));
    assert!(of(500).1.contains("a designed one is larger"));
    assert_eq!(of(30).1 + &of(250).1, "");
}

#[test]
fn what_is_missing_or_out_of_range_is_said() {
    let (usual, old) = (turbine(15.0, 240.0), turbine(2.0, 80.0));
    let farm = |plant, depth_m| works(&[(plant, depth_m); 40]);
    let said = |costing: &Costing, works: &Works, has_price: bool, words: &str| {
        let (price, warnings) = priced(costing, works);
        assert!(price.is_some() == has_price && warnings.contains(words), "{warnings}");
    };
    let own = components();
    said(&own, &farm(plant(&old), 10.0), true, "turbines of 6 to 22 MW");
    said(&own, &farm(plant(&usual), 1500.0), true, "1500 m deep at 40 of the 40 turbines");
    said(&own, &farm(plant(&usual), f64::NAN), false, "needs its depth");
    let no_port = Setting { port_km: None, ..setting(30.0, 20.0, 0.0) };
    said(&own, farm(plant(&usual), 30.0).turbine(&plant(&usual), no_port), false, "to a port");
    said(&own, farm(plant(&usual), 30.0).array_link(f64::NAN, 1.0, 1.0), false, "not a number");
    let negative = costing(CostModel::Components, &[("erection_h", &[-200.0])]);
    said(&negative, &farm(plant(&usual), 30.0), false, "negative");
    assert!(priced(&own, &works(&[])).0.is_none());
}

#[test]
fn every_coefficient_changes_the_cost() {
    let (large, small) = (turbine(15.0, 240.0), turbine(8.0, 164.0));
    let farm = works(&[(plant(&large), 58.0), (plant(&small), 200.0)]);
    let value = |costing: &Costing| priced(costing, &farm).0.unwrap().cost.present_value_per_kw;
    for own in CostModel::Components.coefficients() {
        let other: Vec<f64> = own.default.iter().map(|term| 0.9 * term + 0.01).collect();
        let changed = costing(CostModel::Components, &[(own.key, &other)]);
        assert_ne!(value(&changed), value(&components()), "{}", own.key);
    }
}

#[test]
fn keys_that_models_share_have_one_form() {
    let all: Vec<_> = CostModel::ALL.iter().flat_map(|model| model.coefficients()).collect();
    for (own, other) in all.iter().flat_map(|own| all.iter().map(move |other| (own, other))) {
        assert!(own.key != other.key || own.default.len() == other.default.len(), "{}", own.key);
    }
}

#[test]
fn older_models_price_works_turbine_by_turbine() {
    let turbine = turbine(15.0, 240.0);
    let plant = Plant { price: Some(2e7), ..plant(&turbine) };
    for kind in [CostModel::Nrel2023, CostModel::Dea2022, CostModel::Douak2015] {
        let (costing, settings) =
            (costing(kind, &[]), [20.0, 50.0].map(|m| setting(m, 20.0, 60.0)));
        let alone = costing.price(&Subject::zone("A"), &plant, &settings, &mut Notices::default());
        let price = priced(&costing, &works(&[(plant, 20.0), (plant, 50.0)])).0.unwrap();
        let parts = price.parts(30_000.0);
        assert_eq!(parts.len(), 5);
        let total: f64 = parts.iter().map(|part| part.cost).sum();
        assert_close(total, 30_000.0 * alone.unwrap().cost.capital.total(), 1e-12);
    }
}

proptest! {
    #![proptest_config(seeded(128))]

    #[test]
    fn the_parts_sum_to_a_plausible_total(
        rated_mw in 2.0..22.0_f64, farm_mw in 30.0..5000.0_f64, depths_m in [0.0..120.0, 0.0..400.0],
    ) {
        let turbine = turbine(rated_mw, 62.0 * rated_mw.sqrt());
        let count = (farm_mw / rated_mw).ceil() as usize;
        let turbines: Vec<_> = (0..count).map(|index| (plant(&turbine), depths_m[index % 2])).collect();
        let price = priced(&components(), &works(&turbines)).0.unwrap();
        let (capacity_kw, per_kw) = (count as f64 * turbine.rated_kw(), price.cost.capital.total());
        let parts = price.parts(capacity_kw);
        prop_assert!(parts.iter().all(|part| part.cost > 0.0 && part.quantity > 0.0));
        assert_close(parts.iter().map(|part| part.cost).sum(), per_kw * capacity_kw, 1e-12);
        prop_assert!((3000.0..16_000.0).contains(&per_kw), "{per_kw}");
    }
}
