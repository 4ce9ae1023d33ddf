use offing_testkit::reference;
use offing_turbine::{BuiltIn, built_in, catalogue};

use crate::{codes, csv, read, rows};

#[test]
fn every_curve_obeys_physics() {
    let catalogue = catalogue().unwrap();
    assert_eq!(catalogue.len(), 13);
    for BuiltIn { turbine, source, licence, .. } in catalogue {
        let (id, curve) = (turbine.id(), turbine.curve());
        let (_, notices) =
            read(csv(rows(&turbine)), Some(turbine.rated_kw()), turbine.diameter_m()).unwrap();
        assert_eq!(codes(&notices), [""; 0], "{id}");
        // Shaft power would peak 6 % high.
        assert!((curve.peak_kw() / turbine.rated_kw() - 1.0).abs() < 0.005, "{id}");
        assert!(turbine.reference_hub_m().unwrap() > turbine.diameter_m() / 2.0 + 15.0, "{id}");
        assert!(!source.is_empty() && !licence.is_empty(), "{id}");

        let wind_kw =
            |v: f64| 1.225 * std::f64::consts::PI / 8e3 * turbine.diameter_m().powi(2) * v.powi(3);
        assert!((0.40..0.49).contains(&(curve.power_kw(8.0) / wind_kw(8.0))), "{id}");
        for point in curve.points().iter().filter(|point| point.power_kw > 0.0) {
            let power_coefficient = point.power_kw / wind_kw(point.speed_ms);
            assert!(power_coefficient < 0.5, "{id} {point:?}");
            assert!(point.thrust_coefficient.is_some() || turbine.rated_kw() < 5000.0, "{id}");
            // Momentum theory: the power coefficient is the thrust coefficient times (1 - a).
            let plausible = |thrust| power_coefficient < thrust && thrust < 1.2;
            assert!(point.thrust_coefficient.is_none_or(plausible), "{id} {point:?}");
        }
    }
}

#[test]
fn no_curve_repeats_another() {
    let catalogue = catalogue().unwrap();
    for (index, BuiltIn { turbine: one, .. }) in catalogue.iter().enumerate() {
        for BuiltIn { turbine: other, .. } in &catalogue[..index] {
            let differs =
                |v| (one.curve().power_kw(v) / other.curve().power_kw(v) - 1.0).abs() > 0.03;
            assert!([5.0, 7.0, 9.0, 11.0].into_iter().any(differs), "{} {}", one.id(), other.id());
        }
    }
}

#[test]
fn finds_a_model_or_suggests_one() {
    for model in
        ["E-101", "E-115", "V112", "N131", "NREL-5-126", "IEA-10-198", "IEA-15-240", "IEA-22-284"]
    {
        assert_eq!(built_in(&model.to_lowercase()).unwrap().id(), model);
    }
    assert_eq!(built_in("V112").unwrap().with_id("mine").id(), "mine");
    assert!(built_in("IEA-15").unwrap_err().remedy().starts_with("Did you mean \"IEA-15-240\"?"));
}

#[test]
#[ignore = "needs OFFING_REFERENCE"]
fn the_e101_agrees_with_the_makers_power_table() {
    let text = std::fs::read_to_string(reference("data/turbines/Enercon_E101_3.0MW.pow")).unwrap();
    let lines = text.lines().skip(5).take(25);
    let powers: Vec<f64> =
        lines.map(|line| line.trim().trim_matches('"').parse().unwrap()).collect();
    assert_eq!(powers.len(), 25);
    let turbine = built_in("E-101").unwrap();
    // That table starts at a cut-in of 2.5 m/s.
    for (speed, expected_kw) in (1..).zip(powers).skip(2) {
        let power_kw = turbine.curve().power_kw(f64::from(speed));
        assert!((power_kw - expected_kw).abs() <= 2.0, "{speed}: {power_kw}");
    }
}
