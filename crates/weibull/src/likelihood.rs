//! The Weibull likelihood, profiled over the location.
//!
//! The location is written as a gap below the lowest speed. For a given gap the best shape is the
//! one root of a rising function, and the best scale follows from it (Stevens and Smulders 1979).

use libm::{exp, log};

use crate::Weibull;
use crate::moments::Node;

pub(crate) struct Likelihood {
    /// Speeds above the lowest one, with weights that sum to 1.
    nodes: Vec<Node>,
    minimum_ms: f64,
    range_ms: f64,
    deviation_ms: f64,
    /// For each node, the log of its distance from the location over the fastest node's.
    logs: Vec<f64>,
    /// For each node, its weight times `exp(shape * log)`.
    powers: Vec<f64>,
    /// The last shape times the spread of the logs. It varies little, so it starts the next solve.
    shape_by_spread: f64,
}

impl Likelihood {
    /// `None` when the speeds are as good as equal. The first node is the lowest.
    pub(crate) fn new(mut nodes: Vec<Node>) -> Option<Self> {
        let minimum_ms = nodes.first()?.speed_ms;
        let total: f64 = nodes.iter().map(|node| node.weight).sum();
        for node in &mut nodes {
            *node = Node { speed_ms: node.speed_ms - minimum_ms, weight: node.weight / total };
        }
        let range_ms = nodes.iter().map(|node| node.speed_ms).fold(0.0, f64::max);
        let (_, deviation_ms) = mean_and_deviation(&nodes, nodes.iter().map(|node| node.speed_ms));
        (range_ms > 1e-6 * minimum_ms.max(1.0)).then_some(Self {
            powers: vec![0.0; nodes.len()],
            nodes,
            minimum_ms,
            range_ms,
            deviation_ms,
            logs: Vec::new(),
            shape_by_spread: std::f64::consts::PI / 6.0_f64.sqrt(),
        })
    }

    pub(crate) fn two_parameter(&mut self) -> Weibull {
        self.profile(self.minimum_ms).weibull
    }

    /// The highest maximum at a finite location below the lowest speed, with a shape above 1.
    ///
    /// It walks in from far below, because a search from one starting point can run to either end.
    pub(crate) fn three_parameter(&mut self) -> Option<Weibull> {
        let mut best: Option<Profile> = None;
        let mut wider = self.profile(WIDEST_GAP * self.deviation_ms);
        // With a shape of 1 or less the likelihood only rises towards the lowest speed.
        while wider.weibull.shape > 1.0 && wider.gap_ms > NARROWEST_GAP * self.deviation_ms {
            let gap = wider.gap_ms / self.deviation_ms;
            if gap < SETTLED_GAP && wider.slope > 0.0 {
                break;
            }
            // Near a shape of 1 a maximum can lie close beside a minimum.
            let stride = if wider.weibull.shape < 1.6 { 1.3 } else { 3.0 };
            let narrower = self.profile(wider.gap_ms / stride);
            if narrower.slope > 0.0 && wider.slope <= 0.0 {
                let peak = self.peak_between(narrower, wider);
                if best.is_none_or(|best| peak.log_likelihood > best.log_likelihood) {
                    best = Some(peak);
                }
            }
            wider = narrower;
        }
        best.map(|peak| peak.weibull).filter(|weibull| weibull.shape > 1.0)
    }

    /// The root of the slope, by the Illinois form of false position on the log of the gap.
    fn peak_between(&mut self, rising: Profile, falling: Profile) -> Profile {
        let (mut other_log, mut other_slope) = (log(rising.gap_ms), rising.slope);
        let mut latest = falling;
        for _ in 0..MOST_STEPS {
            let latest_log = log(latest.gap_ms);
            let step = (other_log - latest_log) * latest.slope / (latest.slope - other_slope);
            if step.abs() < 1e-9 {
                break;
            }
            let next = self.profile(exp(latest_log + step));
            if (next.slope > 0.0) == (latest.slope > 0.0) {
                other_slope /= 2.0;
            } else {
                (other_log, other_slope) = (latest_log, latest.slope);
            }
            latest = next;
        }
        latest
    }

    fn profile(&mut self, gap_ms: f64) -> Profile {
        let top_ms = self.range_ms + gap_ms;
        let log_of = |node: &Node| log(((node.speed_ms + gap_ms) / top_ms).max(f64::MIN_POSITIVE));
        self.logs.clear();
        self.logs.extend(self.nodes.iter().map(log_of));
        let (mean_log, spread) = mean_and_deviation(&self.nodes, self.logs.iter().copied());
        let shape = self.solve_shape(self.shape_by_spread / spread, mean_log);
        let mean_power: f64 = self.powers.iter().sum();
        self.shape_by_spread = shape * spread;

        let mut slope = 0.0;
        for (node, power) in self.nodes.iter().zip(&self.powers) {
            let pull = (shape - 1.0) * node.weight - power * (shape / mean_power);
            slope += pull * gap_ms / (node.speed_ms + gap_ms);
        }
        Profile {
            gap_ms,
            weibull: Weibull {
                shape,
                scale_ms: top_ms * exp(log(mean_power) / shape),
                location_ms: self.minimum_ms - gap_ms,
            },
            log_likelihood: log(shape / (top_ms * mean_power)) + (shape - 1.0) * mean_log - 1.0,
            slope,
        }
    }

    /// The best shape, by Newton's method in a bracket. Leaves `powers` at that shape.
    fn solve_shape(&mut self, mut shape: f64, mean_log: f64) -> f64 {
        let (mut too_low, mut too_high) = (0.0, f64::INFINITY);
        let mut steps = 0;
        loop {
            let (mut power, mut first, mut second) = (0.0, 0.0, 0.0);
            for ((node, log), kept) in self.nodes.iter().zip(&self.logs).zip(&mut self.powers) {
                let term = node.weight * exp(shape * log);
                *kept = term;
                power += term;
                first += term * log;
                second += term * log * log;
            }
            let tilted_mean = first / power;
            let tilted_variance = (second / power - tilted_mean * tilted_mean).max(0.0);
            let excess = tilted_mean - mean_log - 1.0 / shape;
            let step = -excess / (tilted_variance + 1.0 / (shape * shape));
            steps += 1;
            // What is left after so small a step is of the order of its square.
            if step.abs() < 1e-6 * shape || steps == MOST_STEPS {
                for (power, log) in self.powers.iter_mut().zip(&self.logs) {
                    *power *= 1.0 + step * log;
                }
                return shape + step;
            }
            if excess < 0.0 {
                too_low = shape;
            } else {
                too_high = shape;
            }
            shape += step;
            if shape <= too_low || shape >= too_high {
                shape = f64::midpoint(too_low, too_high);
            }
        }
    }
}

/// Gaps are in standard deviations of the speeds. At this one the shape is over 1000 and the
/// distribution is its Gumbel limit in all but name.
const WIDEST_GAP: f64 = 1e3;
/// This close, only the lowest few speeds bend the likelihood: once it falls it has no more peaks.
const SETTLED_GAP: f64 = 1e-2;
const NARROWEST_GAP: f64 = 1e-10;
const MOST_STEPS: usize = 100;

/// The best fit for one gap.
#[derive(Clone, Copy)]
struct Profile {
    gap_ms: f64,
    weibull: Weibull,
    /// For a unit of weight.
    log_likelihood: f64,
    /// Of the log-likelihood against the log of the gap.
    slope: f64,
}

fn mean_and_deviation(nodes: &[Node], values: impl Iterator<Item = f64> + Clone) -> (f64, f64) {
    let weighted = nodes.iter().map(|node| node.weight).zip(values);
    let mean: f64 = weighted.clone().map(|(weight, value)| weight * value).sum();
    let variance: f64 =
        weighted.map(|(weight, value)| weight * (value - mean) * (value - mean)).sum();
    (mean, variance.sqrt())
}
