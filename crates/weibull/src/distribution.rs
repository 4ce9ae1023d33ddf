/// A Weibull distribution of wind speed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Weibull {
    /// The shape, k.
    pub shape: f64,
    /// The scale, A.
    pub scale_ms: f64,
    /// The speed at which the distribution starts: 0 in the two-parameter form.
    pub location_ms: f64,
}

impl Weibull {
    /// The share of speeds at or below `speed_ms`.
    pub fn cdf(&self, speed_ms: f64) -> f64 {
        if speed_ms <= self.location_ms {
            return 0.0;
        }
        let reduced = (speed_ms - self.location_ms) / self.scale_ms;
        -libm::expm1(-libm::exp(self.shape * libm::log(reduced)))
    }

    /// The distribution of the same speeds, each multiplied by a positive `factor`.
    #[must_use]
    pub fn scaled(&self, factor: f64) -> Self {
        Self {
            shape: self.shape,
            scale_ms: self.scale_ms * factor,
            location_ms: self.location_ms * factor,
        }
    }
}
