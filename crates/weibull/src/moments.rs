/// A speed with the weight that it stands for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Node {
    pub(crate) speed_ms: f64,
    pub(crate) weight: f64,
}

/// Weighted sums of the powers 0 to 3 of some speeds' offsets from a nearby origin.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Moments([f64; 4]);

impl Moments {
    pub(crate) fn add(&mut self, offset_ms: f64, weight: f64) {
        let first = weight * offset_ms;
        let second = first * offset_ms;
        self.merge(&Self([weight, first, second, second * offset_ms]));
    }

    pub(crate) fn merge(&mut self, other: &Self) {
        for (sum, part) in self.0.iter_mut().zip(other.0) {
            *sum += part;
        }
    }

    pub(crate) fn weight(&self) -> f64 {
        self.0[0]
    }

    /// Appends at most two nodes that have these moments: the speeds' own Gauss rule.
    ///
    /// A sum over the nodes equals the sum over the speeds for any cubic, so for a smooth
    /// function the error falls with the fourth power of the speeds' spread.
    pub(crate) fn push_nodes(&self, origin_ms: f64, nodes: &mut Vec<Node>) {
        let weight = self.weight();
        if weight <= 0.0 {
            return;
        }
        let [_, mean, square, cube] = self.0.map(|sum| sum / weight);
        let variance = square - mean * mean;
        // Below this the variance is rounding error.
        if variance <= 1e-9 * square {
            nodes.push(Node { speed_ms: origin_ms + mean, weight });
            return;
        }
        let lean = (cube - mean * (3.0 * variance + mean * mean)) / (2.0 * variance);
        let reach = (lean * lean + variance).sqrt();
        for side in [-1.0, 1.0] {
            nodes.push(Node {
                speed_ms: origin_ms + mean + lean + side * reach,
                weight: weight * (reach - side * lean) / (2.0 * reach),
            });
        }
    }
}
