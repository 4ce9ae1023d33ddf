//! Weibull distributions of wind speed: estimators, and tests of fit.
//!
//! Speeds are summarised in a [`Histogram`], histograms are pooled into periods, and [`fit`]
//! takes the same short time for a month as for a century.
//!
//! ```
//! use offing_weibull::{Histogram, fit};
//!
//! let january = Histogram::of(&[3.1, 5.2, 7.9, 9.4, 12.6], 1.0);
//! let february = Histogram::of(&[0.0, 4.4, 6.3, 8.1, 10.2], 1.0);
//! let winter = Histogram::pooled([&january, &february]);
//! assert_eq!(winter.calm_share(), 0.1);
//! assert!(fit(&winter).is_some_and(|fit| fit.two.shape > 2.0));
//! ```

mod bayes;
mod distribution;
mod estimators;
mod fit;
mod goodness;
mod histogram;
mod likelihood;
mod moments;

pub use bayes::Posterior;
pub use distribution::Weibull;
pub use estimators::Estimator;
pub use fit::{Fit, fit};
pub use goodness::{TestSample, fit_statistics, sorted};
pub use histogram::Histogram;
