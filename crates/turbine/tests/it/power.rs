use offing_testkit::{assert_close, read_csv, reference, seeded};
use offing_turbine::{Curve, HubWind, Point, Rotor, annual_energy_gwh};
use offing_weibull::Weibull;
use proptest::prelude::*;

use crate::{csv, ideal, read};

#[test]
#[ignore = "needs OFFING_REFERENCE"]
fn matches_the_table_of_rotor_factors() {
    for row in read_csv(&reference("tables/rews.csv")) {
        let rotor = Rotor::new(&ideal(3000.0, row.number("diameter")), row.number("hub"));
        let (shear, expected) = (row.number("alpha"), row.number("factor_5_segments"));
        assert_close(rotor.weibull_speed_factor(shear, 1.225), expected, 1e-6);
        let wind = HubWind {
            speed_100m_ms: &[1.0; 24],
            shear: &[shear; 24],
            hub_density_kgm3: &[1.0; 24],
        };
        assert_close(rotor.operate(&wind).rews_ms, expected, 1e-6);
    }
}

#[test]
#[ignore = "needs OFFING_REFERENCE"]
fn matches_the_table_of_weibull_yields() {
    let turbine = ideal(3000.0, 130.0);
    for row in read_csv(&reference("tables/yield_reference.csv")) {
        let [shape, scale_ms, location_ms] = ["k", "c", "location"].map(|name| row.number(name));
        let rotor = Rotor::new(&turbine, 100.0);
        let factor = rotor.weibull_speed_factor(row.number("alpha"), row.number("rho"));
        let weibull = Weibull { shape, scale_ms, location_ms }.scaled(factor);
        let gross_kw = turbine.curve().mean_power_kw(|speed| weibull.cdf(speed));
        assert_close(factor, row.number("s"), 1e-6);
        assert_close(gross_kw, row.number("gross_kw"), 1e-6);
        assert_close(annual_energy_gwh(0.85 * gross_kw), row.number("net_gwh"), 1e-6);
    }
}

#[test]
#[ignore = "needs OFFING_REFERENCE"]
fn matches_the_capacity_factors_of_commercial_curves() {
    let curves = read_csv(&reference("data/turbines/oedb_power_curves.csv"));
    let mut table = read_csv(&reference("tables/offshore_real_curves.csv"));
    table.retain(|row| row.text("note").contains("OEDB"));
    assert_eq!(table.len(), 20);
    for row in table {
        let cells = curves.iter().find(|curve| curve.text("turbine_type") == row.text("turbine"));
        let numbers = cells.unwrap().0.iter().filter_map(|(speed, watts)| {
            Some((speed.parse::<f64>().ok()?, watts.parse::<f64>().ok()? / 1e3))
        });
        let mut points: Vec<_> = numbers.collect();
        points.sort_by(|a, b| a.0.total_cmp(&b.0));
        let rated_kw = row.number("rated_kw");
        let (turbine, _) = read(csv(points), Some(rated_kw), row.number("diameter")).unwrap();
        let factor = Rotor::new(&turbine, 100.0).weibull_speed_factor(0.08, 1.2);
        for (shape, scale_ms) in [(1.575, 6.06), (1.949, 6.06), (1.575, 6.74), (1.949, 6.74)] {
            let weibull = Weibull { shape, scale_ms, location_ms: 0.0 }.scaled(factor);
            let percent = 85.0 * turbine.curve().mean_power_kw(|v| weibull.cdf(v)) / rated_kw;
            let expected = row.number(&format!("netcf_k{shape}_c{scale_ms}"));
            assert!((percent - expected).abs() <= 0.005, "{percent} in {row:?}");
        }
    }
}

#[test]
fn a_cut_out_reads_the_same_with_a_closing_zero() {
    let open = [(3.0, 30.0), (12.0, 3000.0), (25.0, 3000.0)];
    for curve in [curve(&open), curve(&[&open[..], &[(25.0, 0.0), (30.0, 0.0)]].concat())] {
        let powers = [2.999, 3.0, 7.5, 25.0, 25.001, 99.0].map(|speed| curve.power_kw(speed));
        assert_eq!(powers, [0.0, 30.0, 1515.0, 3000.0, 0.0, 0.0]);
        assert!(curve.power_kw(f64::NAN).is_nan());
        // Uniform on 20..30 m/s: the last bin reaches to 25.25.
        assert_close(curve.mean_power_kw(|v| (v / 10.0 - 2.0).clamp(0.0, 1.0)), 1575.0, 1e-12);
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn the_lookup_is_linear_interpolation(
        steps in prop::collection::vec((prop_oneof![Just(0.0), 0.0..0.01, 0.0..3.0], 1.0..3e3), 1..40),
        speeds in prop::collection::vec(-1.0..50.0, 50),
    ) {
        let mut points = vec![(1.0, 0.0), (2.0, 5.0)];
        for (step, power_kw) in steps {
            points.push((points[points.len() - 1].0 + step, power_kw));
        }
        let curve = curve(&points);
        let corners = points.iter().flat_map(|&(v, _): &(f64, f64)| [v.next_down(), v, v.next_up()]);
        for speed in corners.chain(speeds) {
            prop_assert!((curve.power_kw(speed) - plain_power_kw(curve.points(), speed)).abs() < 1e-9);
        }
    }

    #[test]
    fn operation_follows_the_plain_formulas(
        diameter_m in 60.0..280.0_f64,
        tip_clearance_m in prop_oneof![Just(0.01), 0.0..200.0],
        steps in prop::collection::vec((0.0..30.0, -0.35..0.65, 0.85..1.55), 1..40),
    ) {
        let turbine = ideal(0.25 * diameter_m * diameter_m, diameter_m);
        let hub_m = diameter_m / 2.0 + tip_clearance_m;
        let mut expected = [0.0; 4];
        for &(speed, shear, density) in &steps {
            let at = |height_m: f64| speed * f64::powf(height_m / 100.0, shear);
            let area = |y: f64| (y * (1.0 - y * y).sqrt() + y.asin()) / std::f64::consts::PI;
            let cubes = [(-1.0, -0.6), (-0.6, -0.2), (-0.2, 0.2), (0.2, 0.6), (0.6, 1.0)].map(|(a, b)| {
                (area(b) - area(a)) * f64::powi(at(hub_m + diameter_m * (a + b) / 4.0), 3)
            });
            let rews = cubes.iter().sum::<f64>().cbrt();
            let corrected = rews * f64::cbrt(density / 1.225);
            let step = [at(hub_m), rews, corrected, plain_power_kw(turbine.curve().points(), corrected)];
            expected.iter_mut().zip(step).for_each(|(mean, value)| *mean += value / steps.len() as f64);
        }
        let (speeds, shears, densities): (Vec<_>, Vec<_>, Vec<_>) = steps.into_iter().collect();
        let wind = HubWind { speed_100m_ms: &speeds, shear: &shears, hub_density_kgm3: &densities };
        let operation = Rotor::new(&turbine, hub_m).operate(&wind);
        assert_close(operation.hub_speed_ms, expected[0], 1e-9);
        assert_close(operation.rews_ms, expected[1], 1e-9);
        assert_close(operation.rews_corrected_ms, expected[2], 1e-9);
        assert_close(operation.power_kw, expected[3], 1e-9);
    }
}

fn curve(rows: &[(f64, f64)]) -> Curve {
    let point = |&(speed_ms, power_kw)| Point { speed_ms, power_kw, thrust_coefficient: None };
    Curve::new(rows.iter().map(point).collect()).unwrap()
}

/// The highest power of any segment that holds the speed.
fn plain_power_kw(points: &[Point], speed: f64) -> f64 {
    let holding =
        points.windows(2).filter(|pair| (pair[0].speed_ms..=pair[1].speed_ms).contains(&speed));
    let powers = holding.map(|pair| {
        let (a, b) = (pair[0], pair[1]);
        if a.speed_ms == b.speed_ms {
            return a.power_kw.max(b.power_kw);
        }
        a.power_kw + (b.power_kw - a.power_kw) * (speed - a.speed_ms) / (b.speed_ms - a.speed_ms)
    });
    powers.fold(0.0, f64::max)
}
