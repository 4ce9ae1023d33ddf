use crate::moments::{Moments, Node};

/// A summary of wind speeds that is enough to fit them, and that adds up across periods.
///
/// Each 0.25 m/s bin keeps its weight and three moments. The speeds in the lowest four bins are
/// also kept one by one, since the location of a three-parameter fit hangs on them. A month of
/// hourly wind takes about 3 kB.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Histogram {
    /// From 0 m/s to the highest occupied bin. Offsets are from each bin's lower edge.
    bins: Vec<Moments>,
    /// Every speed in the bins before `first_smooth_bin`.
    lowest: Vec<Node>,
    calm_weight: f64,
    /// The weight of values that no wind can have.
    impossible_weight: f64,
}

impl Histogram {
    /// Summarises speeds that each count for `weight`, such as the length of their time step.
    ///
    /// A speed of 0 is a calm: counted, but not fitted. NaN is a gap and is left out. A speed
    /// below 0 or above 1000 m/s leaves the histogram without a fit.
    pub fn of(speeds_ms: &[f64], weight: f64) -> Self {
        let mut histogram = Self::default();
        if !(weight.is_finite() && weight > 0.0) {
            return histogram;
        }
        let fitted = || speeds_ms.iter().copied().filter(|&speed_ms| is_fitted(speed_ms));
        let bin_count = fitted().map(|speed_ms| bin_of(speed_ms) + 1).max().unwrap_or(0);
        histogram.bins = vec![Moments::default(); bin_count];
        for &speed_ms in speeds_ms {
            if is_fitted(speed_ms) {
                let bin = bin_of(speed_ms);
                histogram.bins[bin].add(speed_ms - lower_edge_ms(bin), weight);
            } else if speed_ms == 0.0 {
                histogram.calm_weight += weight;
            } else if !speed_ms.is_nan() {
                histogram.impossible_weight += weight;
            }
        }
        let smooth_from_ms = lower_edge_ms(histogram.first_smooth_bin());
        let lowest = fitted().filter(|&speed_ms| speed_ms < smooth_from_ms);
        histogram.lowest = lowest.map(|speed_ms| Node { speed_ms, weight }).collect();
        histogram
    }

    /// The histogram of all the parts' speeds together.
    pub fn pooled<'a>(parts: impl IntoIterator<Item = &'a Histogram>) -> Self {
        let mut pool = Self::default();
        for part in parts {
            if pool.bins.len() < part.bins.len() {
                pool.bins.resize(part.bins.len(), Moments::default());
            }
            pool.bins.iter_mut().zip(&part.bins).for_each(|(sum, bin)| sum.merge(bin));
            pool.lowest.extend(&part.lowest);
            pool.calm_weight += part.calm_weight;
            pool.impossible_weight += part.impossible_weight;
        }
        let smooth_from_ms = lower_edge_ms(pool.first_smooth_bin());
        pool.lowest.retain(|node| node.speed_ms < smooth_from_ms);
        pool
    }

    /// The share of the weight at exactly 0 m/s; 0 for an empty histogram.
    pub fn calm_share(&self) -> f64 {
        if self.calm_weight == 0.0 {
            return 0.0;
        }
        self.calm_weight / (self.calm_weight + self.fitted_weight() + self.impossible_weight)
    }

    pub(crate) fn holds_impossible_speeds(&self) -> bool {
        self.impossible_weight > 0.0
    }

    /// The shares of the speeds above 0 in 1 m/s bins, from 0 to the highest occupied.
    pub fn whole_ms_shares(&self) -> Vec<f64> {
        let total = self.fitted_weight();
        let share = |bins: &[Moments]| bins.iter().map(Moments::weight).sum::<f64>() / total;
        self.bins.chunks(BINS_PER_MS).map(share).collect()
    }

    /// A few hundred weighted speeds that stand for all those above 0. The first is the lowest.
    pub(crate) fn nodes(&self) -> Vec<Node> {
        let mut lowest = self.lowest.clone();
        lowest.sort_by(|a, b| a.speed_ms.total_cmp(&b.speed_ms));
        let Some(minimum_ms) = lowest.first().map(|node| node.speed_ms) else {
            return Vec::new();
        };
        // A float's exponent and first two mantissa bits cut each doubling of the distance from
        // the minimum in four. So a group is narrow beside its distance from any location.
        // A steady wind lies wholly here, so a group is also narrow beside the range of speeds.
        let widest_ms = (lower_edge_ms(self.bins.len()) - minimum_ms) / 64.0;
        let group_of = |node: &Node| {
            let distance_ms = node.speed_ms - minimum_ms;
            (distance_ms.to_bits() >> 50, (distance_ms / widest_ms) as u32)
        };
        let mut nodes = Vec::new();
        for group in lowest.chunk_by(|a, b| group_of(a) == group_of(b)) {
            let origin_ms = group[0].speed_ms;
            let mut moments = Moments::default();
            group.iter().for_each(|node| moments.add(node.speed_ms - origin_ms, node.weight));
            moments.push_nodes(origin_ms, &mut nodes);
        }
        for (bin, moments) in self.bins.iter().enumerate().skip(self.first_smooth_bin()) {
            moments.push_nodes(lower_edge_ms(bin), &mut nodes);
        }
        nodes
    }

    fn fitted_weight(&self) -> f64 {
        self.bins.iter().map(Moments::weight).sum()
    }

    fn first_smooth_bin(&self) -> usize {
        self.bins.iter().position(|bin| bin.weight() > 0.0).unwrap_or(0) + EXACT_BINS
    }
}

/// A power of two, so that no speed is rounded across a whole m/s.
const BINS_PER_MS: usize = 4;
const EXACT_BINS: usize = 4;
const FASTEST_MS: f64 = 1000.0;

fn is_fitted(speed_ms: f64) -> bool {
    speed_ms > 0.0 && speed_ms <= FASTEST_MS
}

fn bin_of(speed_ms: f64) -> usize {
    (speed_ms * BINS_PER_MS as f64) as u32 as usize
}

fn lower_edge_ms(bin: usize) -> f64 {
    bin as f64 / BINS_PER_MS as f64
}
