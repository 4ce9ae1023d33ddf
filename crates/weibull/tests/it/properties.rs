use offing_testkit::{assert_close, seeded};
use offing_weibull::{Histogram, Weibull, fit};
use proptest::prelude::*;
use rand::{Rng, SeedableRng};

use crate::quantile;

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn no_location_is_more_likely(speeds in wind()) {
        let fit = fit(&Histogram::of(&speeds, 1.0)).unwrap();
        let (two, _) = plain_fit(&speeds, 0.0);
        assert_close(fit.two.shape, two.shape, 1e-5);
        assert_close(fit.two.scale_ms, two.scale_ms, 1e-5);

        let minimum = speeds.iter().copied().fold(f64::INFINITY, f64::min);
        let gaps = (-40..24).map(|step| (f64::from(step) / 4.0).exp());
        let scan: Vec<f64> = gaps.map(|gap| plain_fit(&speeds, minimum - gap).1).collect();
        for peak in scan.windows(3).filter(|three| three[1] > three[0].max(three[2])) {
            prop_assert!(!fit.fell_back);
            prop_assert!(log_likelihood(&speeds, fit.three) > peak[1] - 1e-9);
        }
        prop_assert!(fit.fell_back || fit.three.shape > 1.0 && fit.three.location_ms < minimum);
    }

    #[test]
    fn pooling_loses_nothing_and_a_weight_is_a_repeat(hourly in wind(), three_hourly in wind()) {
        let parts = [Histogram::of(&hourly, 1.0), Histogram::of(&three_hourly, 3.0)];
        let pooled = fit(&Histogram::pooled(&parts)).unwrap();
        let whole = fit(&Histogram::of(&[hourly, three_hourly.repeat(3)].concat(), 1.0)).unwrap();
        prop_assert_eq!(pooled.fell_back, whole.fell_back);
        assert_close(pooled.two.shape, whole.two.shape, 1e-9);
        assert_close(pooled.three.shape, whole.three.shape, 1e-6);
        assert_close(pooled.rmse, whole.rmse, 1e-6);
    }
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn any_speeds_give_a_sound_fit_or_none(speeds in prop::collection::vec(odd_speed(), 0..12)) {
        if let Some(fit) = fit(&Histogram::of(&speeds, 1.0)) {
            for Weibull { shape, scale_ms, location_ms } in [fit.two, fit.three] {
                prop_assert!(shape > 0.0 && scale_ms > 0.0);
                prop_assert!((shape + scale_ms + location_ms).is_finite());
            }
            prop_assert!(fit.rmse <= 1.0 && fit.r2.is_none_or(|r2| r2 <= 1.0));
        }
    }
}

fn odd_speed() -> impl Strategy<Value = f64> {
    prop_oneof![0.0..40.0, 7.9999..8.0001, (0..9).prop_map(f64::from), any::<f64>()]
}

fn wind() -> impl Strategy<Value = Vec<f64>> {
    let parameters = (20..800_usize, 0.9..5.0, 4.0..14.0, -2.0..2.0, any::<u64>());
    parameters.prop_map(|(count, shape, scale_ms, location_ms, seed)| {
        let mut random = rand_pcg::Pcg64::seed_from_u64(seed);
        let weibull = Weibull { shape, scale_ms, location_ms };
        let speeds = std::iter::repeat_with(|| quantile(weibull, random.random()));
        speeds.filter(|&speed| speed > 0.0).take(count).collect()
    })
}

/// The best fit at one location with its log-likelihood, by bisection over every sample.
fn plain_fit(speeds: &[f64], location_ms: f64) -> (Weibull, f64) {
    let count = speeds.len() as f64;
    let top = speeds.iter().copied().fold(0.0, f64::max) - location_ms;
    let logs: Vec<f64> = speeds.iter().map(|v| ((v - location_ms) / top).ln()).collect();
    let mean_log = logs.iter().sum::<f64>() / count;
    let powers = |shape: f64| logs.iter().map(move |log| (shape * log).exp());
    let (mut low, mut high) = (0.05_f64, 5000.0);
    for _ in 0..30 {
        let shape = (low * high).sqrt();
        let tilted: f64 = powers(shape).zip(&logs).map(|(power, log)| power * log).sum();
        if tilted / powers(shape).sum::<f64>() - mean_log < 1.0 / shape {
            low = shape;
        } else {
            high = shape;
        }
    }
    let scale_ms = top * (powers(low).sum::<f64>() / count).powf(1.0 / low);
    let weibull = Weibull { shape: low, scale_ms, location_ms };
    (weibull, log_likelihood(speeds, weibull))
}

fn log_likelihood(speeds: &[f64], Weibull { shape, scale_ms, location_ms }: Weibull) -> f64 {
    let reduced = speeds.iter().map(|v| (v - location_ms) / scale_ms);
    let terms = reduced.map(|x| (shape / scale_ms).ln() + (shape - 1.0) * x.ln() - x.powf(shape));
    terms.sum::<f64>() / speeds.len() as f64
}
