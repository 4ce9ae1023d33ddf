use offing_testkit::assert_close;
use offing_weibull::{Histogram, Weibull, fit};

use crate::golden_sample;

/// Expected: `scipy.stats.weibull_min.fit` on every sample, with `fmin` at an `xtol` of 1e-11.
#[test]
fn matches_scipy() {
    #[rustfmt::skip]
    let cases = [
        ((744, 2.2, 9.0, 0.0), [2.21436, 8.990382, 2.201208, 8.946232, 0.03822692, 0.9991108, 0.001079626]),
        ((8760, 2.4, 11.0, -0.4), [2.284791, 10.5509, 2.365984, 10.85506, -0.2658583, 0.9999292, 0.00027139]),
        ((744, 1.15, 5.0, 1.5), [1.660064, 7.036384, 1.151438, 4.973592, 1.507104, 0.9995963, 0.0009167406]),
        ((720, 12.0, 30.0, -18.0), [4.472309, 11.81064, 9.845963, 24.41263, -12.42547, 0.9994248, 0.001224745]),
        ((200, 3.0, 0.4, 8.0), [64.82672, 8.422872, 2.841166, 0.3783284, 8.021414, 1.0, 1.14845e-07]),
    ];
    for ((count, shape, scale, location), [k, a, k3, a3, g3, r2, rmse]) in cases {
        let fit = fit(&Histogram::of(&golden_sample(count, shape, scale, location), 1.0)).unwrap();
        assert!(!fit.fell_back);
        assert_close(fit.two.shape, k, 1e-5);
        assert_close(fit.two.scale_ms, a, 1e-5);
        assert_close(fit.three.shape, k3, 1e-5);
        assert_close(fit.three.scale_ms, a3, 1e-5);
        assert!((fit.three.location_ms - g3).abs() < 1e-5 * a3, "{fit:?}");
        assert_close(fit.r2.unwrap(), r2, 1e-5);
        assert!((fit.rmse - rmse).abs() < 1e-7, "{fit:?}");
    }
}

#[test]
fn the_distribution_has_its_textbook_values() {
    let weibull = Weibull { shape: 2.0, scale_ms: 8.0, location_ms: -1.0 };
    assert_eq!(weibull.cdf(-3.0), 0.0);
    assert_close(weibull.cdf(7.0), 1.0 - (-1.0_f64).exp(), 1e-14);
    assert_close(weibull.scaled(1.5).cdf(22.5), 1.0 - (-4.0_f64).exp(), 1e-14);
    assert_eq!(weibull.cdf(f64::INFINITY), 1.0);
}

#[test]
fn falls_back_when_the_likelihood_runs_to_either_end() {
    let crowded_low = golden_sample(744, 0.8, 5.0, 0.0);
    let skewed_left = golden_sample(744, 1.0, 2.0, 0.0).iter().map(|v| 20.0 - v).collect();
    for speeds in [crowded_low, skewed_left, vec![4.0, 9.0]] {
        let fit = fit(&Histogram::of(&speeds, 1.0)).unwrap();
        assert!(fit.fell_back);
        assert_eq!(fit.three, fit.two);
        assert_eq!(fit.two.location_ms, 0.0);
    }
}

#[test]
fn has_no_fit_without_two_distinct_speeds_or_with_an_impossible_one() {
    let cases: [&[f64]; 7] = [
        &[],
        &[0.0, 0.0],
        &[0.0, 7.3, 7.3],
        &[8.0, 8.000_001, 7.999_999],
        &[3.0, 5.0, 9.0, 1e30],
        &[3.0, 5.0, 9.0, f64::INFINITY],
        &[3.0, 5.0, 9.0, -1.0],
    ];
    for speeds in cases {
        assert_eq!(fit(&Histogram::of(speeds, 1.0)), None, "{speeds:?}");
    }
}

#[test]
fn calms_are_counted_and_gaps_are_not() {
    let with = Histogram::of(&[0.0, 3.0, f64::NAN, 5.0, 9.0], 3.0);
    assert_eq!(with.calm_share(), 0.25);
    assert_eq!(fit(&with), fit(&Histogram::of(&[3.0, 5.0, 9.0], 3.0)));
    assert_eq!(Histogram::default().calm_share(), 0.0);
}

#[test]
fn a_whole_speed_belongs_to_the_bin_above_it() {
    let r2 = |speeds: &[f64]| fit(&Histogram::of(speeds, 1.0)).unwrap().r2;
    assert_eq!(r2(&[0.5, 1.0, 2.0]), None, "one speed in each bin");
    assert!(r2(&[0.5, 1.0_f64.next_down(), 2.0]).is_some());
}
