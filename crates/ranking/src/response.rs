//! How a figure follows the errors in a zone's yield and costs, quickly enough for every draw.

use std::sync::Arc;

/// What an error multiplies.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Lever {
    /// The yield, or the wind where that is what ranks.
    Energy,
    /// The capital cost.
    Capital,
    /// The cost of operation.
    Operation,
}

/// How a figure follows a factor on each [`Lever`].
#[derive(Clone, Debug)]
pub struct Response(Form);

#[derive(Clone, Debug)]
enum Form {
    Cost {
        of_capital: f64,
        of_operation: f64,
    },
    Line(Plane),
    /// The present value at rising rates, of which the middle one is the rate of return.
    Rate {
        rates: Vec<f64>,
        values: Vec<Plane>,
    },
    Any(Formula),
}

#[derive(Clone)]
struct Formula(Arc<dyn Fn([f64; 3]) -> f64 + Send + Sync>);

impl std::fmt::Debug for Formula {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Formula").finish_non_exhaustive()
    }
}

/// The slopes are in the order of [`Lever::ALL`].
#[derive(Clone, Copy, Debug)]
struct Plane {
    figure: f64,
    slopes: [f64; 3],
}

/// The change of a factor over which a slope is taken.
const STEP: f64 = 0.001;
/// A rate of return is sought among so many rates on either side of the study's own.
const RATES_ASIDE: i32 = 40;

impl Lever {
    pub(crate) const ALL: [Lever; 3] = [Lever::Energy, Lever::Capital, Lever::Operation];
}

impl Response {
    /// A cost of energy, from its two parts. Lower is better.
    pub fn of_cost(of_capital: f64, of_operation: f64) -> Response {
        Response(Form::Cost { of_capital, of_operation })
    }

    /// A figure in proportion to the energy. Higher is better.
    pub fn of_energy(figure: f64) -> Response {
        Response(Form::Line(Plane { figure, slopes: [figure, 0.0, 0.0] }))
    }

    /// A present value, which `at` gives for factors on the energy, the capital and the operation.
    /// It is straight in each but for the tax, so its tangent stands for it.
    pub fn of_value(at: impl Fn([f64; 3]) -> f64) -> Response {
        Response(Form::Line(Plane::tangents(|factors| vec![at(factors)])[0]))
    }

    /// A rate of return, which is far from straight. `at` gives the present value at some rates.
    pub fn of_rate(rate: f64, at: impl Fn([f64; 3], &[f64]) -> Vec<f64>) -> Response {
        // Close together about the rate, and reaching from a quarter of 1 + rate to four times that.
        let aside =
            |step: i32| 1.0 + 3.0 * (f64::from(step.abs()) / f64::from(RATES_ASIDE)).powi(3);
        let growth = |step: i32| if step < 0 { 1.0 / aside(step) } else { aside(step) };
        let rates: Vec<f64> =
            (-RATES_ASIDE..=RATES_ASIDE).map(|step| (1.0 + rate) * growth(step) - 1.0).collect();
        Response(Form::Rate { values: Plane::tangents(|factors| at(factors, &rates)), rates })
    }

    /// Any other figure, which `at` gives for such factors in every draw. Higher is better.
    pub fn of_any(at: impl Fn([f64; 3]) -> f64 + Send + Sync + 'static) -> Response {
        Response(Form::Any(Formula(Arc::new(at))))
    }

    /// At such factors. Higher is better, so a cost is negative. A draw without a rate of return has the worst.
    #[inline]
    pub fn merit(&self, factors @ [energy, capital, operation]: [f64; 3]) -> f64 {
        match &self.0 {
            Form::Cost { of_capital, of_operation } => {
                -(of_capital * capital + of_operation * operation) / energy
            }
            Form::Any(Formula(at)) => at(factors),
            Form::Line(plane) => plane.at(factors),
            Form::Rate { rates, values } => {
                root(rates, |index| values[index].at(factors)).unwrap_or(-1.0)
            }
        }
    }

    pub(crate) fn slope(&self, lever: Lever) -> f64 {
        Plane::tangents(|factors| vec![self.merit(factors)])[0].slopes[lever as usize]
    }
}

impl Plane {
    /// Of each of some figures. The steps are towards the better side, where a rate goes on existing.
    fn tangents(at: impl Fn([f64; 3]) -> Vec<f64>) -> Vec<Plane> {
        let steps = [STEP, -STEP, -STEP];
        let moved = [0, 1, 2].map(|lever| {
            at(std::array::from_fn(|own| if own == lever { 1.0 + steps[own] } else { 1.0 }))
        });
        let plane = |(index, figure): (usize, f64)| Plane {
            figure,
            slopes: [0, 1, 2].map(|lever| (moved[lever][index] - figure) / steps[lever]),
        };
        at([1.0; 3]).into_iter().enumerate().map(plane).collect()
    }

    #[inline]
    fn at(&self, factors: [f64; 3]) -> f64 {
        (0..3).fold(self.figure, |sum, lever| sum + self.slopes[lever] * (factors[lever] - 1.0))
    }
}

/// Where a value falls through zero nearest the middle of the rates, or else the last if it never does.
fn root(rates: &[f64], value: impl Fn(usize) -> f64) -> Option<f64> {
    let middle = rates.len() / 2;
    let above = match value(middle) > 0.0 {
        true => (middle + 1..rates.len()).find(|index| value(*index) <= 0.0),
        false => Some((0..middle).rfind(|index| value(*index) > 0.0)? + 1),
    };
    let Some(above) = above else { return rates.last().copied() };
    let share = value(above - 1) / (value(above - 1) - value(above));
    Some(rates[above - 1] + share * (rates[above] - rates[above - 1]))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// An outlay of 1 that brings `income - 0.5` a year later.
    #[test]
    fn a_rate_of_return_is_found_again_in_each_draw() {
        let response = Response::of_rate(0.1, |[energy, capital, operation], rates| {
            let value = |rate: &f64| (1.6 * energy - 0.5 * operation) / (1.0 + rate) - capital;
            rates.iter().map(value).collect()
        });
        for (factors, rate) in [([1.0; 3], 0.1), ([1.1, 0.9, 1.0], 0.4), ([0.7, 1.0, 1.2], -0.48)] {
            assert!((response.merit(factors) - rate).abs() < 1e-3, "{factors:?}");
        }
        assert_eq!(response.merit([0.3, 1.0, 1.0]), -1.0);
    }
}
