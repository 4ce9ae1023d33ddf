//! The estimators, the posterior and the tests of fit.

use offing_testkit::{assert_close, read_csv, reference};
use offing_weibull::{Estimator, Posterior, TestSample, Weibull, fit_statistics, sorted};
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;

const TRUE: Weibull = Weibull { shape: 1.9, scale_ms: 7.0, location_ms: 0.0 };

fn draw(count: usize, random: &mut Pcg64Mcg) -> Vec<f64> {
    (0..count).map(|_| TRUE.quantile(random.random())).collect()
}

#[test]
#[ignore = "needs OFFING_REFERENCE"]
fn every_estimator_and_the_posterior_match_the_table() {
    let speeds = sorted(
        read_csv(&reference("tables/estimator_sample.csv"))
            .iter()
            .map(|row| row.number("speed"))
            .collect(),
    );
    let table = read_csv(&reference("tables/estimator_reference.csv"));
    let value =
        |name: &str| table.iter().find(|row| row.text("quantity") == name).unwrap().number("value");
    for (name, estimator) in Estimator::ALL {
        let (own, tolerance) =
            (estimator.estimate(&speeds).unwrap(), if name == "mle3" { 1e-4 } else { 1e-5 });
        assert_close(own.shape, value(&format!("{name}_k")), tolerance);
        assert_close(own.scale_ms, value(&format!("{name}_c")), tolerance);
    }
    assert_close(
        Estimator::Likelihood3.estimate(&speeds).unwrap().location_ms,
        value("mle3_location"),
        1e-4,
    );
    let [ks, ad] = fit_statistics(&speeds, &Estimator::Likelihood.estimate(&speeds).unwrap());
    assert_close(ks, value("ks_d"), 1e-5);
    assert_close(ad, value("ad_a2"), 1e-5);

    // The table is by quadrature. The tolerances are about four Monte Carlo errors.
    let posterior = Posterior::of(&speeds).unwrap();
    for name in ["k", "c"] {
        let figure = |own: &Weibull| if name == "k" { own.shape } else { own.scale_ms };
        assert_close(posterior.mean(figure), value(&format!("posterior_mean_{name}")), 0.007);
        assert_close(posterior.interval(figure)[0], value(&format!("posterior_{name}_q2.5")), 0.02);
        assert_close(
            posterior.interval(figure)[1],
            value(&format!("posterior_{name}_q97.5")),
            0.02,
        );
    }
}

#[test]
fn gibbs_agrees_with_quadrature_on_a_large_sample() {
    let speeds = sorted(draw(3000, &mut Pcg64Mcg::seed_from_u64(1)));
    let log_density = |k: f64| {
        2999.0 * k.ln() + k * speeds.iter().map(|v| v.ln()).sum::<f64>()
            - 3000.0 * speeds.iter().map(|v| v.powf(k)).sum::<f64>().ln()
    };
    let weights: Vec<(f64, f64)> = (0..300)
        .map(|step| 1.6 + f64::from(step) * 0.002)
        .map(|k| (k, (log_density(k) - log_density(1.9)).exp()))
        .collect();
    let moment = |order: i32| {
        weights.iter().map(|(k, weight)| k.powi(order) * weight).sum::<f64>()
            / weights.iter().map(|pair| pair.1).sum::<f64>()
    };
    let posterior = Posterior::of(&speeds).unwrap();
    assert_close(posterior.mean(|own| own.shape), moment(1), 6e-4);
    assert_close(
        posterior.mean(|own| (own.shape - moment(1)).powi(2)),
        moment(2) - moment(1).powi(2),
        0.06,
    );
}

#[test]
fn about_one_true_sample_in_twenty_is_rejected_even_when_rounded() {
    let mut random = Pcg64Mcg::seed_from_u64(2);
    for (estimator, step_ms) in [
        (Estimator::Likelihood, 1e-9),
        (Estimator::Likelihood, 0.5),
        (Estimator::Graphical, 1e-9),
        (Estimator::Empirical, 1e-9),
    ] {
        let mut rejected = [0; 2];
        for _ in 0..400 {
            let rounded: Vec<f64> = draw(40, &mut random)
                .iter()
                .map(|v| (v / step_ms).round() * step_ms)
                .filter(|v| *v > 0.0)
                .collect();
            let p_values = TestSample::of(&rounded, true).p_values(estimator).unwrap();
            rejected = [0, 1].map(|test| rejected[test] + usize::from(p_values[test] <= 0.05));
        }
        // 20 are expected, give or take 4.4.
        assert!(
            rejected.iter().all(|count| (8..=33).contains(count)),
            "{estimator:?} {step_ms}: {rejected:?}"
        );
    }
    let two_winds: Vec<f64> = draw(300, &mut random)
        .iter()
        .zip([0.0, 15.0].iter().cycle())
        .map(|(v, more)| v + more)
        .collect();
    assert_eq!(TestSample::of(&two_winds, false).p_values(Estimator::Likelihood), Some([0.001; 2]));
}

/// Each test's modified statistic for many true samples of a size, ascending.
fn null_statistics(count: usize) -> [Vec<f64>; 2] {
    let mut random = Pcg64Mcg::seed_from_u64(count as u64);
    let statistics = |_| {
        let speeds = sorted(draw(count, &mut random));
        Estimator::Likelihood
            .estimate(&speeds)
            .map_or([f64::NAN; 2], |own| fit_statistics(&speeds, &own))
    };
    let all: Vec<[f64; 2]> = (0..10_000).map(statistics).collect();
    let root = (count as f64).sqrt();
    [(0, root), (1, 1.0 + 0.2 / root)]
        .map(|(test, factor)| sorted(all.iter().map(|own| own[test] * factor).collect()))
}

#[test]
#[ignore = "needs OFFING_REFERENCE"]
fn the_critical_values_are_those_of_the_table_and_reject_twelve_of_djelfas_fits() {
    let table = read_csv(&reference("tables/fit_test_critical_values.csv"));
    for rows in table.chunks(4) {
        let [ks, ad] = null_statistics(rows[0].number("n") as usize);
        for row in rows {
            let rank = ((1.0 - row.number("level")) * 10_000.0) as usize;
            assert_close(ks[rank], row.number("sqrt_n_d_estimated"), 0.03);
            assert_close(ad[rank], row.number("a2_modified_simulated"), 0.06);
        }
    }
    let limit = null_statistics(155)[1][9500];
    let djelfa = read_csv(&reference("tables/djelfa_fit_tests.csv"));
    let rejected: Vec<_> = djelfa.iter().filter(|row| row.number("a2_modified") > limit).collect();
    assert!(
        rejected.len() == 12
            && rejected.iter().all(|row| row.text("decision_estimated_params") == "reject")
    );
}
