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
    /// The two-parameter distribution with this mean.
    pub fn with_mean(mean_ms: f64, shape: f64) -> Weibull {
        Weibull { shape, scale_ms: mean_ms / libm::tgamma(1.0 + 1.0 / shape), location_ms: 0.0 }
    }

    /// The energy pattern factor: the mean cube of the speed over the cube of its mean.
    pub fn pattern_factor(&self) -> f64 {
        self.power_density_wm2(2.0) / self.mean_ms().powi(3)
    }

    /// The shape, from 0.1 to 100, of the two-parameter distribution that has such a factor.
    ///
    /// ```
    /// let of_rayleigh = 6.0 / std::f64::consts::PI;
    /// assert!((offing_weibull::Weibull::shape_of_pattern_factor(of_rayleigh) - 2.0).abs() < 1e-9);
    /// ```
    pub fn shape_of_pattern_factor(factor: f64) -> f64 {
        let excess = |shape| Weibull::with_mean(1.0, shape).pattern_factor() - factor;
        offing_core::solve::bisect(0.1, 100.0, excess)
    }

    /// The share of speeds at or below `speed_ms`.
    pub fn cdf(&self, speed_ms: f64) -> f64 {
        if speed_ms <= self.location_ms {
            return 0.0;
        }
        let reduced = (speed_ms - self.location_ms) / self.scale_ms;
        -libm::expm1(-libm::exp(self.shape * libm::log(reduced)))
    }

    /// The speed that a share of the speeds lie below.
    pub fn quantile(&self, share: f64) -> f64 {
        self.location_ms + self.scale_ms * (-(-share).ln_1p()).powf(1.0 / self.shape)
    }

    /// The mean speed.
    pub fn mean_ms(&self) -> f64 {
        self.location_ms + self.moment(1)
    }

    /// The mean of half the density times the speed cubed.
    pub fn power_density_wm2(&self, density_kgm3: f64) -> f64 {
        let terms = [self.moment(3), 3.0 * self.moment(2), 3.0 * self.moment(1), 1.0];
        0.5 * density_kgm3 * offing_core::solve::polynomial(&terms, self.location_ms)
    }

    /// About the location.
    fn moment(&self, order: i32) -> f64 {
        self.scale_ms.powi(order) * libm::tgamma(1.0 + f64::from(order) / self.shape)
    }

    /// The share of speeds from a whole number of m/s to the next.
    pub fn share_of_bin(&self, from_ms: usize) -> f64 {
        self.cdf(from_ms as f64 + 1.0) - self.cdf(from_ms as f64)
    }

    /// The same as [`Self::cdf`] for a wind that is calm for `calm_share` of the time and follows this distribution
    /// for the rest (Takle and Brown 1978).
    pub fn cdf_with_calms(&self, speed_ms: f64, calm_share: f64) -> f64 {
        let calms = if speed_ms >= 0.0 { calm_share } else { 0.0 };
        calms + (1.0 - calm_share) * self.cdf(speed_ms)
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
