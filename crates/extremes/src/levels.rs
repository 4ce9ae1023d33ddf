use offing_core::Notices;
use offing_core::solve::quantile;
use offing_core::time::HOUR_S;
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;

use crate::EQUAL_MAXIMA;
use crate::fit::{Gumbel, Pareto};

/// The return periods.
pub const RETURN_YEARS: [usize; 3] = [10, 50, 100];

/// How levels are estimated.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    /// Gumbel, on each year's highest value.
    Gumbel,
    /// Generalised Pareto, on the storms' peaks over the 99th percentile.
    Pareto,
}

/// A value that is passed once in so many years on average.
#[derive(Clone, Copy, Debug)]
pub struct Level {
    /// How it was estimated.
    pub method: Method,
    /// The return period.
    pub years: usize,
    /// The estimate.
    pub value: f64,
    /// Its 95 % interval, from refitting samples drawn from the fit.
    pub interval: [f64; 2],
    /// How many maxima or peaks it rests on.
    pub events: usize,
}

/// The return levels of one series, by each method that could be fitted.
#[derive(Clone, Debug, Default)]
pub struct Extremes(pub Vec<Level>);

const STORM_GAP_S: i64 = 48 * HOUR_S;
const FEWEST_PEAKS: usize = 10;
const RESAMPLES: usize = 400;

impl Extremes {
    /// With fewer complete years than this there are no levels.
    pub const FEWEST_YEARS: usize = 5;

    /// From complete years, each as its instants and its values.
    pub fn of(years: &[(&[i64], Vec<f32>)]) -> Extremes {
        Extremes::explained("the series", years, &mut Notices::default())
    }

    /// The same, and says why if a method fails. `name` is the series's in a sentence.
    pub fn explained(name: &str, years: &[(&[i64], Vec<f32>)], notices: &mut Notices) -> Extremes {
        if years.len() < Self::FEWEST_YEARS {
            return Extremes::default();
        }
        let maxima: Vec<f64> = years
            .iter()
            .map(|year| year.1.iter().copied().fold(f32::MIN, f32::max).into())
            .collect();
        let mut levels = Vec::new();
        if let Some(gumbel) = Gumbel::fit(&maxima) {
            let of_fit =
                |fit: Gumbel| RETURN_YEARS.map(|years| fit.quantile(1.0 - 1.0 / years as f64));
            let refit = |sample: &[f64]| of_fit(Gumbel::fit(sample).unwrap_or(gumbel));
            levels.extend(bootstrap(
                Method::Gumbel,
                of_fit(gumbel),
                maxima.len(),
                |share| gumbel.quantile(share),
                refit,
            ));
        }
        let (threshold, excesses) = storms(years);
        let has_storms = excesses.len() >= FEWEST_PEAKS;
        explain_missing(name, !levels.is_empty(), has_storms, notices);
        if has_storms {
            let per_year = excesses.len() as f64 / years.len() as f64;
            let of_fit = |fit: Pareto| {
                RETURN_YEARS.map(|years| threshold + fit.one_in(per_year * years as f64))
            };
            let pareto = Pareto::fit(&excesses, 1e-6);
            if pareto.is_at_limit() {
                notices.note(format!(
                    "The Pareto fit to the storms of {name} has no best shape, since their peaks \
                     crowd at the top. Its return levels stay near the highest value seen."
                ));
            }
            let refit = |sample: &[f64]| of_fit(Pareto::fit(sample, 0.01));
            levels.extend(bootstrap(
                Method::Pareto,
                of_fit(pareto),
                excesses.len(),
                |share| pareto.one_in(1.0 / share),
                refit,
            ));
        }
        Extremes(levels)
    }

    /// The higher of the methods' 50-year levels.
    pub fn fifty_year(&self) -> Option<f64> {
        self.0.iter().filter(|level| level.years == 50).map(|level| level.value).reduce(f64::max)
    }
}

fn explain_missing(name: &str, has_gumbel: bool, has_pareto: bool, notices: &mut Notices) {
    let equal = "every year has the same highest value";
    let few = format!("fewer than {FEWEST_PEAKS} separate storms pass its 99th percentile");
    match (has_gumbel, has_pareto) {
        (true, true) => {}
        (true, false) => notices.note(format!(
            "The return levels of {name} are Gumbel's alone. There is no Pareto fit, since {few}."
        )),
        (false, false) => {
            notices.note(format!("There are no return levels of {name}: {equal}, and {few}."));
        }
        (false, true) => notices.warn(
            EQUAL_MAXIMA,
            format!(
                "The return levels of {name} are Pareto's alone, and may be too low. There is no \
                 Gumbel fit, since {equal}, as when one year is repeated or the values are capped."
            ),
        ),
    }
}

/// The threshold, and by how much each storm passes it.
fn storms(years: &[(&[i64], Vec<f32>)]) -> (f64, Vec<f64>) {
    let mut all: Vec<f32> = years.iter().flat_map(|year| &year.1).copied().collect();
    let threshold = quantile(&mut all, 0.99).unwrap_or(f64::MAX);
    let steps = years.iter().flat_map(|(times_s, values)| times_s.iter().zip(values));
    let (mut excesses, mut last_s) = (Vec::<f64>::new(), 0);
    for (&time_s, excess) in steps
        .map(|(time_s, value)| (time_s, f64::from(*value) - threshold))
        .filter(|step| step.1 > 0.0)
    {
        match excesses.last_mut().filter(|_| time_s - last_s <= STORM_GAP_S) {
            Some(highest) => *highest = highest.max(excess),
            None => excesses.push(excess),
        }
        last_s = time_s;
    }
    (threshold, excesses)
}

fn bootstrap(
    method: Method,
    values: [f64; 3],
    events: usize,
    draw: impl Fn(f64) -> f64,
    refit: impl Fn(&[f64]) -> [f64; 3],
) -> [Level; 3] {
    let mut random = Pcg64Mcg::seed_from_u64(events as u64);
    let mut sample =
        || (0..events).map(|_| draw(random.random_range(f64::EPSILON..1.0))).collect::<Vec<f64>>();
    let refits: Vec<[f64; 3]> = (0..RESAMPLES).map(|_| refit(&sample())).collect();
    [0, 1, 2].map(|period| {
        let mut own: Vec<f64> = refits.iter().map(|levels| levels[period]).collect();
        let interval = [0.025, 0.975].map(|share| quantile(&mut own, share).unwrap_or(f64::NAN));
        Level { method, years: RETURN_YEARS[period], value: values[period], interval, events }
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_intervals_mostly_hold_the_true_level_of_exponential_storms() {
        let times_s: Vec<Vec<i64>> = (0..20)
            .map(|year| (0..1000).map(|step| (year * 1000 + step) * 2 * STORM_GAP_S).collect())
            .collect();
        let mut random = Pcg64Mcg::seed_from_u64(7);
        let (truth, mut held) = (50_000f64.ln(), [0; 2]);
        for _ in 0..40 {
            let years: Vec<_> = times_s
                .iter()
                .map(|times_s| {
                    (
                        &times_s[..],
                        (0..1000).map(|_| -random.random_range(1e-9..1f64).ln() as f32).collect(),
                    )
                })
                .collect();
            for level in Extremes::of(&years).0.iter().filter(|level| level.years == 50) {
                held[level.method as usize] +=
                    usize::from((level.interval[0]..level.interval[1]).contains(&truth));
            }
            assert!(Extremes::of(&years[..4]).0.is_empty());
        }
        assert!(held.iter().all(|count| *count >= 32), "{held:?}");
    }
}
