//! Directions. [`Measure`] is closed to new kinds, so an angle is a pure number known by its range.

use std::f64::consts::TAU;
use std::ops::RangeInclusive;

use crate::variable::{Measure, Timing, Variable};

/// Both leave room for an angle that is counted from the south, or has been turned about.
const DEGREES: RangeInclusive<f32> = -180.1..=540.1;
const RADIANS: RangeInclusive<f32> = -3.15..=6.29;

impl Variable {
    /// A series of directions in degrees.
    pub const fn in_degrees(names: &'static [&'static str]) -> Variable {
        Variable::angle(names, DEGREES)
    }

    /// A series of directions in radians.
    pub const fn in_radians(names: &'static [&'static str]) -> Variable {
        Variable::angle(names, RADIANS)
    }

    const fn angle(names: &'static [&'static str], plausible: RangeInclusive<f32>) -> Variable {
        // Two downloads may fall either side of north, so no difference shows a conflict.
        let noise = f32::INFINITY;
        Variable { names, measure: Measure::Share, plausible, noise, timing: Timing::Series }
    }

    /// A full turn in its unit, if it is an angle.
    pub(crate) fn turn(&self) -> Option<f64> {
        let mut turns = [(DEGREES, 360.0), (RADIANS, TAU)].into_iter();
        turns.find(|(range, _)| *range == self.plausible).map(|(_, turn)| turn)
    }

    pub(crate) fn unit(&self) -> &'static str {
        match self.turn() {
            Some(360.0) => "degrees",
            Some(_) => "radians",
            None => self.measure.unit(),
        }
    }
}
