//! Weibull distributions of wind speed, fitted by maximum likelihood.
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

mod distribution;
mod fit;
mod histogram;
mod likelihood;
mod moments;

pub use distribution::Weibull;
pub use fit::{Fit, fit};
pub use histogram::Histogram;
