//! Roots and peaks in one dimension.

/// The root of a function whose sign differs at the two ends, to the precision of a float.
pub fn bisect(mut low: f64, mut high: f64, f: impl Fn(f64) -> f64) -> f64 {
    let is_negative_at_low = f(low) < 0.0;
    for _ in 0..60 {
        let middle = low.midpoint(high);
        if (f(middle) < 0.0) == is_negative_at_low { low = middle } else { high = middle }
    }
    low.midpoint(high)
}

/// Where a function is highest: the best of `scans` even steps, refined by golden sections.
///
/// ```
/// let peak = offing_core::solve::peak([0.0, 3.0], 6, 1e-6, f64::sin);
/// assert!((peak - std::f64::consts::FRAC_PI_2).abs() < 1e-6);
/// ```
pub fn peak([from, to]: [f64; 2], scans: usize, tolerance: f64, f: impl Fn(f64) -> f64) -> f64 {
    const GOLDEN: f64 = 0.618_033_988_749_895;
    let step = (to - from) / scans as f64;
    let scanned = (0..=scans).map(|scan| from + scan as f64 * step).map(|x| (x, f(x)));
    let best = scanned
        .filter(|pair| !pair.1.is_nan())
        .max_by(|a, b| a.1.total_cmp(&b.1))
        .map_or(from, |pair| pair.0);
    let (mut low, mut high) = ((best - step).max(from), (best + step).min(to));
    let probe = |x: f64| (x, f(x));
    let (mut left, mut right) =
        (probe(high - GOLDEN * (high - low)), probe(low + GOLDEN * (high - low)));
    while high - low > tolerance {
        if left.1 > right.1 {
            (high, right) = (right.0, left);
            left = probe(high - GOLDEN * (high - low));
        } else {
            (low, left) = (left.0, right);
            right = probe(low + GOLDEN * (high - low));
        }
    }
    low.midpoint(high)
}

/// A quantile, interpolated linearly between order statistics as numpy does. It reorders the values.
pub fn quantile<T: Copy + Into<f64>>(values: &mut [T], share: f64) -> Option<f64> {
    let rank = values.len().checked_sub(1)? as f64 * share;
    let by_size = |a: &T, b: &T| (*a).into().total_cmp(&(*b).into());
    let (_, below, higher) = values.select_nth_unstable_by(rank as usize, by_size);
    let below: f64 = (*below).into();
    let above = higher.iter().copied().min_by(by_size).map_or(below, Into::into);
    Some(below + (above - below) * rank.fract())
}

/// Each value as often as `unit` goes into its weight. What is left over passes to the next.
///
/// ```
/// let weighted = [('a', 2.0), ('b', 0.5), ('c', 0.5), ('d', 1.0)];
/// assert_eq!(offing_core::solve::by_weight(weighted, 1.0), ['a', 'a', 'b', 'd']);
/// ```
pub fn by_weight<T: Copy>(weighted: impl IntoIterator<Item = (T, f64)>, unit: f64) -> Vec<T> {
    let (mut values, mut due) = (Vec::new(), 0.5);
    for (value, weight) in weighted {
        due += weight / unit;
        values.resize(due as usize, value);
    }
    values
}

/// The indices of each run of equal values.
pub fn flat_runs(values: &[f64]) -> impl Iterator<Item = std::ops::Range<usize>> {
    values.chunk_by(|a, b| a == b).scan(0, |end, run| {
        *end += run.len();
        Some(*end - run.len()..*end)
    })
}

/// The mean, and the standard deviation with n - 1.
pub fn mean_and_deviation(values: &[f64]) -> (f64, f64) {
    let count = values.len() as f64;
    let mean = values.iter().sum::<f64>() / count;
    (mean, (values.iter().map(|value| (value - mean).powi(2)).sum::<f64>() / (count - 1.0)).sqrt())
}

/// A polynomial, from its coefficients by rising power.
#[inline]
pub fn polynomial(coefficients: &[f64], x: f64) -> f64 {
    coefficients.iter().rfold(0.0, |sum, coefficient| sum * x + coefficient)
}

/// A straight line by least squares.
#[derive(Clone, Copy, Debug)]
pub struct Line {
    /// Its rise for each unit of x.
    pub slope: f64,
    /// Its height at x = 0.
    pub intercept: f64,
    /// The square of the correlation.
    pub r2: f64,
}

impl Line {
    /// The line of y on x. With too few points its figures are NaN.
    pub fn through(points: &[[f64; 2]]) -> Line {
        let mean = [0, 1]
            .map(|axis| points.iter().map(|point| point[axis]).sum::<f64>() / points.len() as f64);
        let [xx, xy, yy] = [[0, 0], [0, 1], [1, 1]].map(|[a, b]| {
            points.iter().map(|point| (point[a] - mean[a]) * (point[b] - mean[b])).sum::<f64>()
        });
        Line { slope: xy / xx, intercept: mean[1] - mean[0] * xy / xx, r2: xy * xy / (xx * yy) }
    }
}
