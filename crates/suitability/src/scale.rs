//! From a criterion's value to its score.

/// A straight line from 1 at the best value to 0 at the worst, and level beyond them.
///
/// ```
/// let depth_m = offing_suitability::Scale::new(10.0, 60.0).unwrap();
/// assert_eq!([5.0, 35.0, 90.0].map(|value| depth_m.score(value)), [1.0, 0.5, 0.0]);
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Scale {
    /// The value that scores 1.
    pub best: f64,
    /// The value that scores 0.
    pub worst: f64,
}

impl Scale {
    /// `None` unless there is a distance between the two.
    pub fn new(best: f64, worst: f64) -> Option<Scale> {
        (best - worst).is_normal().then_some(Scale { best, worst })
    }

    /// NaN for NaN.
    #[inline]
    pub fn score(self, value: f64) -> f64 {
        ((value - self.worst) / (self.best - self.worst)).clamp(0.0, 1.0) + 0.0
    }

    /// 1 where more is better, and else -1.
    pub(crate) fn direction(self) -> f64 {
        (self.best - self.worst).signum()
    }
}
