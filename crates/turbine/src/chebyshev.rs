use std::f64::consts::PI;
use std::ops::RangeInclusive;

/// How many values [`Chebyshev::evaluate`] takes at once: few enough to stay in registers.
pub(crate) const LANES: usize = 8;

/// A polynomial that stands in for a smooth function of order 1, to about 1e-10 over a range.
///
/// It needs only sums and products, so it vectorises and gives the same bits on every processor.
#[derive(Clone, Debug)]
pub(crate) struct Chebyshev {
    centre: f64,
    per_half_width: f64,
    coefficients: Vec<f64>,
}

impl Chebyshev {
    pub(crate) fn new(range: &RangeInclusive<f64>, function: impl Fn(f64) -> f64) -> Self {
        let centre = f64::midpoint(*range.start(), *range.end());
        let half_width = range.end() - centre;
        // Fitting the change from the centre keeps a constant function exact.
        let central = function(centre);
        let mut coefficients = vec![0.0; NODES];
        for node in 0..NODES {
            let x = libm::cos(PI * (node as f64 + 0.5) / NODES as f64);
            let share = (function(centre + half_width * x) - central) * 2.0 / NODES as f64;
            let (mut term, mut next) = (1.0, x);
            for coefficient in &mut coefficients {
                *coefficient += share * term;
                (term, next) = (next, 2.0 * x * next - term);
            }
        }
        coefficients[0] = coefficients[0] / 2.0 + central;
        let last = coefficients.iter().rposition(|coefficient| coefficient.abs() > NEGLIGIBLE);
        coefficients.truncate(last.unwrap_or(0) + 1);
        Self { centre, per_half_width: 1.0 / half_width, coefficients }
    }

    /// Clenshaw's recurrence, for values within the range.
    #[inline]
    pub(crate) fn evaluate(&self, values: &[f64; LANES]) -> [f64; LANES] {
        let twice = values.map(|value| 2.0 * (value - self.centre) * self.per_half_width);
        let (mut last, mut before) = ([0.0; LANES], [0.0; LANES]);
        for coefficient in self.coefficients[1..].iter().rev() {
            let next = std::array::from_fn(|i| twice[i] * last[i] + (coefficient - before[i]));
            (before, last) = (last, next);
        }
        std::array::from_fn(|i| 0.5 * twice[i] * last[i] + (self.coefficients[0] - before[i]))
    }
}

const NODES: usize = 32;
const NEGLIGIBLE: f64 = 5e-11;
