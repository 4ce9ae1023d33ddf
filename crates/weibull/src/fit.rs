use crate::likelihood::Likelihood;
use crate::{Histogram, Weibull};

/// Both maximum-likelihood fits to the speeds above 0.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Fit {
    /// The fit with its location held at 0.
    pub two: Weibull,
    /// The fit with a free location, or `two` if it `fell_back`.
    pub three: Weibull,
    /// The likelihood has no maximum in the location with a shape above 1.
    ///
    /// It then rises all the way to the lowest speed (speeds crowd at the bottom), or all the way
    /// to minus infinity (speeds are more skewed to the left than any Weibull).
    pub fell_back: bool,
    /// R² of `three` against the observed shares in 1 m/s bins, from 0 to the highest occupied.
    /// `None` when all those shares are equal.
    pub r2: Option<f64>,
    /// The root mean square error of the same shares.
    pub rmse: f64,
}

/// Fits two and three parameters by maximum likelihood.
///
/// Gives `None` unless two of the speeds above 0 differ by more than single-precision rounding.
pub fn fit(histogram: &Histogram) -> Option<Fit> {
    if histogram.holds_impossible_speeds() {
        return None;
    }
    let mut likelihood = Likelihood::new(histogram.nodes())?;
    let two = likelihood.two_parameter();
    let free = likelihood.three_parameter();
    let three = free.unwrap_or(two);
    let (r2, rmse) = compare(&histogram.whole_ms_shares(), &three);
    Some(Fit { two, three, fell_back: free.is_none(), r2, rmse })
}

fn compare(shares: &[f64], model: &Weibull) -> (Option<f64>, f64) {
    let count = shares.len() as f64;
    let (mut residual, mut spread) = (0.0, 0.0);
    for (bin, share) in shares.iter().enumerate() {
        let (miss, deviation) = (share - model.share_of_bin(bin), share - 1.0 / count);
        residual += miss * miss;
        spread += deviation * deviation;
    }
    ((spread > 1e-24).then(|| 1.0 - residual / spread), (residual / count).sqrt())
}
