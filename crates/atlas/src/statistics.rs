/// A layer's figures for one zone. Each pixel weighs by the area that it shares with the zone.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Statistics {
    /// The share of the zone on pixels that hold a value.
    pub coverage: f64,
    /// The mean over the covered area, if there is any.
    pub mean: Option<f64>,
    /// The mean over the highest tenth of the covered area. The pixel at the edge counts in part.
    pub top10: Option<f64>,
}

impl Statistics {
    /// From pairs of a value and its area.
    pub(crate) fn new(coverage: f64, mut pixels: Vec<(f64, f64)>) -> Self {
        pixels.sort_unstable_by(|a, b| b.0.total_cmp(&a.0).then(b.1.total_cmp(&a.1)));
        let area: f64 = pixels.iter().map(|pixel| pixel.1).sum();
        let mean_of_highest = |share: f64| {
            // Summing differences from the peak makes the mean of equal values exact.
            let peak = pixels.first()?.0;
            let (mut wanted, mut sum) = (share * area, 0.0);
            for &(value, area) in &pixels {
                let taken = area.min(wanted);
                sum += (value - peak) * taken;
                wanted -= taken;
            }
            Some(peak + sum / (share * area))
        };
        Self { coverage, mean: mean_of_highest(1.0), top10: mean_of_highest(0.1) }
    }
}

#[cfg(test)]
mod tests {
    use offing_testkit::assert_close;

    use super::*;

    #[test]
    fn the_pixel_at_the_edge_of_the_best_tenth_counts_in_part() {
        let statistics = Statistics::new(1.0, vec![(6.0, 76.0), (10.0, 4.0), (8.0, 20.0)]);
        assert_close(statistics.mean.unwrap(), 6.56, 1e-12);
        assert_close(statistics.top10.unwrap(), (10.0 * 4.0 + 8.0 * 6.0) / 10.0, 1e-12);
    }
}
