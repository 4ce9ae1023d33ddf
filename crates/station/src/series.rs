use offing_core::solve::Line;
use offing_core::time::{DAY_S, HOUR_S, year_month};
use offing_core::{Period, Sampling, Weather};

/// A station's usable rows, in the order of time.
#[derive(Clone, Debug, Default)]
pub struct Series {
    /// Of the speeds.
    pub height_m: f64,
    /// Empty for a plain list of speeds.
    pub times_s: Vec<i64>,
    /// 0 is a calm.
    pub speeds_ms: Vec<f64>,
    /// The rows that were left out.
    pub rejected_rows: usize,
    /// NaN where unknown. Like the next two, it is empty for a given distribution.
    pub(crate) directions_deg: Vec<f32>,
    pub(crate) weather: Vec<Weather>,
    pub(crate) other_heights: Vec<(f64, Vec<f64>)>,
    pub(crate) is_buoy: bool,
}

/// One period of a series.
#[derive(Clone, Debug, PartialEq)]
pub struct Stretch {
    /// Which.
    pub period: Period,
    /// Whether its years each have 98 % of their steps; `None` without times.
    pub complete: Option<bool>,
    /// Each step's index, with the time that it stands for.
    pub steps: Vec<(usize, f64)>,
}

impl Series {
    /// Every period that holds a step, by the same rules as a zone's.
    pub(crate) fn stretches(&self) -> Vec<Stretch> {
        if self.times_s.is_empty() {
            return vec![Stretch {
                period: Period::All,
                complete: None,
                steps: (0..self.speeds_ms.len()).map(|step| (step, 1.0)).collect(),
            }];
        }
        let mut years: Vec<(i32, usize, Sampling)> = Vec::new();
        let mut first = 0;
        while let Some(&time_s) = self.times_s.get(first) {
            let year = year_month(time_s).0;
            let end = self
                .times_s
                .partition_point(|own_s| *own_s < offing_core::time::year_range(year).end);
            years.push((
                year,
                first,
                Sampling::with_steps_up_to(DAY_S, year, &self.times_s[first..end]),
            ));
            first = end;
        }
        let any_complete = years.iter().any(|year| year.2.is_complete());
        let months = years.iter().flat_map(|year| &year.2.months);
        let weights_h =
            self.weights_h(months.flat_map(|month| month.steps.clone().map(|_| month.step_h)));
        let stretch = |period: Period| {
            let months = years.iter().flat_map(|(year, first, sampling)| {
                sampling
                    .months
                    .iter()
                    .map(move |month| (*year, *first, sampling.is_complete(), month))
            });
            let own = months.filter(|(year, _, complete, month)| {
                period.holds(*year, month.month, *complete || !any_complete)
            });
            let steps = own
                .clone()
                .flat_map(|(_, first, _, month)| month.steps.clone().map(move |step| first + step));
            Stretch {
                period,
                complete: Some(own.clone().all(|month| month.2)),
                steps: steps.map(|step| (step, weights_h[step])).collect(),
            }
        };
        Period::sequence(years.iter().map(|year| year.0))
            .map(stretch)
            .filter(|own| !own.steps.is_empty())
            .collect()
    }

    /// The time that each row stands for: its month's step, or the time to the next row if that is
    /// shorter, as after an airport's special report, or if it recurs as a slower logger's does.
    fn weights_h(&self, usual_h: impl Iterator<Item = f64>) -> Vec<f64> {
        const STEADY_RUN: usize = 8;
        let gaps_s: Vec<i64> = self.times_s.windows(2).map(|pair| pair[1] - pair[0]).collect();
        let gaps = gaps_s.chunk_by(|a, b| a == b).flat_map(|run| {
            let is_steady = run.len() >= STEADY_RUN && run[0] <= DAY_S;
            std::iter::repeat_n((run[0] as f64 / HOUR_S as f64, is_steady), run.len())
        });
        let weight_h = |(usual_h, (gap_h, is_steady)): (f64, (f64, bool))| {
            if is_steady || gap_h < 0.9 * usual_h { gap_h } else { usual_h }
        };
        usual_h.zip(gaps.chain([(f64::MAX, false)])).map(weight_h).collect()
    }

    /// The power law through the mean speeds at each height, over the rows that have them all.
    pub(crate) fn shear(&self) -> Option<f64> {
        let mostly_held = self.other_heights.iter().filter(|own| {
            own.1.iter().filter(|speed_ms| speed_ms.is_nan()).count() * 2 < own.1.len()
        });
        let heights: Vec<(f64, &Vec<f64>)> = mostly_held
            .map(|own| (own.0, &own.1))
            .chain([(self.height_m, &self.speeds_ms)])
            .collect();
        let common = (0..self.speeds_ms.len()).filter(|step| {
            // A 0 beside a wind is a logger's gap.
            let speeds_ms = || heights.iter().map(|own| own.1[*step]);
            !speeds_ms().any(|own_ms| {
                own_ms.is_nan() || (own_ms == 0.0 && speeds_ms().any(|other_ms| other_ms > 4.0))
            })
        });
        let points: Vec<[f64; 2]> = heights
            .iter()
            .map(|(height_m, speeds_ms)| {
                [height_m.ln(), common.clone().map(|step| speeds_ms[step]).sum::<f64>().ln()]
            })
            .collect();
        Some(Line::through(&points).slope)
            .filter(|shear| shear.is_finite() && heights.iter().any(|own| own.0 != self.height_m))
    }
}
