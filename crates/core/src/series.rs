use crate::sampling::Sampling;

/// The air density for which power curves are stated.
pub const STANDARD_DENSITY_KGM3: f64 = 1.225;

/// One UTC year of wind at one place. Every step has a speed at both heights.
#[derive(Clone, Debug)]
pub struct WindYear {
    /// The instants, ascending; or none, see [`Record::is_dated`].
    pub times_s: Vec<i64>,
    /// The speed at 100 m.
    pub speed_100m_ms: Vec<f64>,
    /// The speed at 10 m.
    pub speed_10m_ms: Vec<f64>,
    /// Whether any 10 m speed was worked out from an assumed shear.
    pub assumed_10m: bool,
    /// Where the wind comes from, clockwise from north; NaN in a calm.
    pub direction_deg: Vec<f32>,
    /// The weather at the surface.
    pub weather: Vec<Weather>,
    /// Whether the step may still be revised.
    pub provisional: Vec<bool>,
}

/// The weather at the surface at one step. What is unknown is NaN.
#[derive(Clone, Copy, Debug)]
pub struct Weather {
    /// At 2 m.
    pub temperature_k: f32,
    /// At 2 m.
    pub dew_point_k: f32,
    /// At the surface.
    pub pressure_pa: f32,
}

/// A year of some series, with how it is sampled.
#[derive(Clone, Debug)]
pub struct SampledYear<T> {
    /// The UTC year.
    pub year: i32,
    /// Its months and its coverage.
    pub sampling: Sampling,
    /// Its values.
    pub series: T,
}

impl<T> SampledYear<T> {
    /// Each step's index, with the hours that it stands for.
    pub fn weights(&self) -> impl Iterator<Item = (usize, f64)> + '_ {
        self.sampling
            .months
            .iter()
            .flat_map(|month| month.steps.clone().map(|step| (step, month.step_h)))
    }
}

/// The years of a series, ascending. None is empty.
#[derive(Clone, Debug)]
pub struct Record<T>(pub Vec<SampledYear<T>>);

impl<T> Record<T> {
    /// Whether any year is complete.
    pub fn is_complete(&self) -> bool {
        self.0.iter().any(|year| year.sampling.is_complete())
    }

    /// The years that make up the period `all`: the complete ones, or without any, every one.
    pub fn pooled(&self) -> impl Iterator<Item = &SampledYear<T>> {
        let any_complete = self.is_complete();
        self.0.iter().filter(move |year| !any_complete || year.sampling.is_complete())
    }

    /// The incomplete years with their coverage, for a message: "2024 (41 %), 2025 (97 %)".
    pub fn describe_incomplete(&self) -> Option<String> {
        let incomplete = self.0.iter().filter(|year| !year.sampling.is_complete());
        let described = incomplete.map(|year| {
            format!("{} ({} %)", year.year, (year.sampling.coverage * 1000.0).floor() / 10.0)
        });
        Some(crate::text::list(described, 10)).filter(|list| !list.is_empty())
    }
}

impl Record<WindYear> {
    /// Whether its steps have times. Otherwise they only stand for a distribution, which has no
    /// years or months.
    pub fn is_dated(&self) -> bool {
        self.0.iter().all(|year| !year.series.times_s.is_empty())
    }
}

/// A weighted mean that is built up piece by piece, and passes over NaN.
#[derive(Clone, Copy, Debug, Default)]
pub struct Mean {
    sum: f64,
    weight: f64,
}

impl Mean {
    /// Adds a value.
    #[inline]
    pub fn add(&mut self, value: f64, weight: f64) {
        if !value.is_nan() {
            self.sum += value * weight;
            self.weight += weight;
        }
    }

    /// The mean of values with their weights.
    pub fn of(pairs: impl IntoIterator<Item = (f64, f64)>) -> Mean {
        let mut mean = Mean::default();
        pairs.into_iter().for_each(|(value, weight)| mean.add(value, weight));
        mean
    }

    /// The mean of all that went into some means.
    pub fn pooled(means: impl IntoIterator<Item = Mean>) -> Mean {
        let add = |a: Mean, b: Mean| Mean { sum: a.sum + b.sum, weight: a.weight + b.weight };
        means.into_iter().fold(Mean::default(), add)
    }

    /// The mean, if anything was added.
    pub fn value(self) -> Option<f64> {
        (self.weight > 0.0).then(|| self.sum / self.weight)
    }
}
