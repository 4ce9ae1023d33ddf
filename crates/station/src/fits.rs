//! One period of a station, by every estimator.

use offing_core::Headway;
use offing_weibull::{Estimator, Posterior, TestSample, Weibull, fit_statistics, sorted};
use rayon::prelude::*;

use crate::{Station, Stretch};

/// A period's wind at one height.
#[derive(Clone, Debug)]
pub struct Summary {
    /// The height.
    pub height_m: f64,
    /// The speeds used, calms included; `None` for a given distribution.
    pub count: Option<usize>,
    /// The share of the time that is calm.
    pub calm_share: f64,
    /// The mean speed, calms included.
    pub mean_speed_ms: f64,
    /// The mean of half the density times the speed cubed.
    pub power_density_wm2: f64,
    /// The mean air density.
    pub density_kgm3: f64,
    /// By each method, the likelihood's first. With too few speeds, one without figures.
    pub estimates: Vec<Estimate>,
}

/// One method's result.
#[derive(Clone, Debug, Default)]
pub struct Estimate {
    /// Its name in the results.
    pub method: &'static str,
    /// Of the speeds above 0.
    pub weibull: Option<Weibull>,
    /// The mean speed and power density that it implies, with the calms.
    pub implied: Option<[f64; 2]>,
    /// 95 % credible intervals of the shape, the scale, the mean speed and the power density.
    pub intervals: Option<[[f64; 2]; 4]>,
    /// Kolmogorov-Smirnov's D and Anderson-Darling's A², at the height measured.
    pub statistics: Option<[f64; 2]>,
    /// Their p-values, and the size of the thinned sample that those are for.
    pub p_values: Option<([f64; 2], usize)>,
}

const FEWEST_SPEEDS: usize = 10;

impl Station {
    /// For each period, its summary at the station's height and then at each of `to_heights_m`.
    /// It also says whether successive speeds are alike, which makes credible intervals too narrow.
    pub fn summaries(&self, to_heights_m: &[f64]) -> (Vec<Vec<Summary>>, bool) {
        self.summaries_with(to_heights_m, Headway::UNSEEN)
    }

    /// The same, and says how far it has come.
    pub fn summaries_with(
        &self,
        to_heights_m: &[f64],
        headway: Headway,
    ) -> (Vec<Vec<Summary>>, bool) {
        let heights_m: Vec<f64> = std::iter::once(self.series.height_m)
            .chain(to_heights_m.iter().copied().filter(|own_m| *own_m != self.series.height_m))
            .collect();
        // A short series has several periods with the same steps.
        let first_like = |index: usize| {
            self.stretches
                .iter()
                .position(|other| other.steps == self.stretches[index].steps)
                .unwrap_or(index)
        };
        let own =
            |index: usize| (first_like(index) == index).then(|| self.summarise(index, &heights_m));
        let distinct: Vec<_> = (0..self.stretches.len())
            .into_par_iter()
            .map(own)
            .inspect(|_| headway.each_of(self.stretches.len()).complete())
            .collect();
        let summaries = (0..distinct.len())
            .filter_map(|index| Some(distinct[first_like(index)].as_ref()?.0.clone()));
        (summaries.collect(), distinct.iter().flatten().any(|own| own.1))
    }

    fn summarise(&self, index: usize, heights_m: &[f64]) -> (Vec<Summary>, bool) {
        let stretch = &self.stretches[index];
        let (estimates, posterior, is_correlated) = match self.given.get(index) {
            Some(given) => (
                vec![Estimate {
                    method: "given",
                    weibull: Some(given.weibull),
                    ..Estimate::default()
                }],
                None,
                false,
            ),
            None => self.fit(stretch),
        };
        let calm_share = stretch.mean(|step| f64::from(self.series.speeds_ms[step] == 0.0));
        let at_height = |&height_m: &f64| {
            let density_kgm3 = stretch.mean(|step| self.density_kgm3(step, height_m));
            let figures = |own: &Weibull| {
                let own = self.weibull_at(own, height_m)?;
                Some([
                    own.shape,
                    own.scale_ms,
                    (1.0 - calm_share) * own.mean_ms(),
                    (1.0 - calm_share) * own.power_density_wm2(density_kgm3),
                ])
            };
            let carried = |estimate: &Estimate| {
                let mut own = Estimate {
                    weibull: estimate.weibull.and_then(|own| self.weibull_at(&own, height_m)),
                    implied: estimate
                        .weibull
                        .as_ref()
                        .and_then(figures)
                        .map(|own| [own[2], own[3]]),
                    statistics: estimate.statistics.filter(|_| height_m == self.series.height_m),
                    p_values: estimate.p_values.filter(|_| height_m == self.series.height_m),
                    ..estimate.clone()
                };
                if let Some(posterior) = posterior.as_ref().filter(|_| estimate.method == "bayes") {
                    let draws = [0, 1, 2, 3].map(|figure| {
                        move |draw: &Weibull| figures(draw).map_or(f64::NAN, |own| own[figure])
                    });
                    own.intervals = Some(draws.map(|figure| posterior.interval(figure)));
                    own.implied = Some([posterior.mean(draws[2]), posterior.mean(draws[3])]);
                }
                own
            };
            let estimates: Vec<Estimate> = estimates.iter().map(carried).collect();
            let [mean_speed_ms, power_density_wm2] =
                estimates[0].implied.filter(|_| !self.given.is_empty()).unwrap_or_else(|| {
                    let cube = |step| {
                        0.5 * self.density_kgm3(step, height_m)
                            * self.speed_at_ms(step, height_m).powi(3)
                    };
                    [stretch.mean(|step| self.speed_at_ms(step, height_m)), stretch.mean(cube)]
                });
            let count = self.given.is_empty().then_some(stretch.steps.len());
            Summary {
                height_m,
                count,
                calm_share,
                mean_speed_ms,
                power_density_wm2,
                density_kgm3,
                estimates,
            }
        };
        (heights_m.iter().map(at_height).collect(), is_correlated)
    }

    /// The speeds above 0 of a period, in the order of time. Where steps differ, they are thinned or
    /// repeated to the step that covers the middle of the time.
    pub fn windy_ms(&self, stretch: &Stretch) -> Vec<f64> {
        let weights = sorted(stretch.steps.iter().map(|step| step.1).collect());
        let mut left = weights.iter().sum::<f64>() / 2.0;
        let usual = weights.into_iter().find(|weight| {
            left -= weight;
            left <= 0.0
        });
        let weighted = stretch.steps.iter().map(|step| (self.series.speeds_ms[step.0], step.1));
        offing_core::solve::by_weight(weighted.filter(|step| step.0 > 0.0), usual.unwrap_or(1.0))
    }

    fn fit(&self, stretch: &Stretch) -> (Vec<Estimate>, Option<Posterior>, bool) {
        let windy_ms = self.windy_ms(stretch);
        let speeds_ms = sorted(windy_ms.clone());
        let Some(posterior) =
            (speeds_ms.len() >= FEWEST_SPEEDS).then(|| Posterior::of(&speeds_ms)).flatten()
        else {
            return (
                vec![Estimate { method: Estimator::ALL[0].0, ..Estimate::default() }],
                None,
                false,
            );
        };
        let sample = TestSample::of(&windy_ms, !self.series.times_s.is_empty());
        let tested = |method, weibull: Option<Weibull>, p_values| Estimate {
            method,
            weibull,
            statistics: weibull.map(|own| fit_statistics(&speeds_ms, &own)),
            p_values,
            ..Estimate::default()
        };
        let estimate = |&(name, estimator): &(&'static str, Estimator)| {
            tested(
                name,
                estimator.estimate(&speeds_ms),
                sample.p_values(estimator).map(|own| (own, sample.speeds_ms.len())),
            )
        };
        let mut estimates: Vec<Estimate> = Estimator::ALL.par_iter().map(estimate).collect();
        let mean = Weibull {
            shape: posterior.mean(|draw| draw.shape),
            scale_ms: posterior.mean(|draw| draw.scale_ms),
            location_ms: 0.0,
        };
        // Under this prior the posterior mean all but equals the likelihood's estimate.
        estimates.push(tested("bayes", Some(mean), estimates[0].p_values));
        (estimates, Some(posterior), sample.was_correlated)
    }
}
