use crate::Machine;

/// Time by direction and by `N` speeds. The directions are evenly spaced, the first at north.
#[derive(Clone, Debug)]
pub struct WindTable<const N: usize> {
    /// The free speeds.
    pub speeds_ms: [f64; N],
    /// For each direction, the share of all the time that each speed stands for.
    pub shares: Vec<[f64; N]>,
}

/// Coarser steps line up with a grid's rows, and overstate its wakes.
const DIRECTIONS: usize = 360;

impl<const N: usize> WindTable<N> {
    /// From `(direction, speed, hours)`. The speeds span those at which the machine runs, and each
    /// step is shared between the two nearest.
    pub fn of(machine: &Machine, steps: impl Iterator<Item = (f32, f64, f64)>) -> Self {
        let [first_ms, last_ms] = machine.running_ms;
        // Closer at low speeds, where the wakes cost power.
        let speeds_ms = std::array::from_fn(|index| {
            let along = index as f64 / (N - 1) as f64;
            (first_ms + (last_ms - first_ms) * along * (1.0 + along) / 2.0).min(last_ms)
        });
        let (mut shares, mut total_h) = (vec![[0.0; N]; DIRECTIONS], 0.0);
        for (direction_deg, speed_ms, hours) in steps {
            total_h += hours;
            if (first_ms..=last_ms).contains(&speed_ms) {
                let row = &mut shares[(f64::from(direction_deg) + 0.5) as usize % DIRECTIONS];
                let above = speeds_ms.partition_point(|node| *node < speed_ms).clamp(1, N - 1);
                let beyond =
                    (speed_ms - speeds_ms[above - 1]) / (speeds_ms[above] - speeds_ms[above - 1]);
                row[above - 1] += hours * (1.0 - beyond);
                row[above] += hours * beyond;
            }
        }
        shares.as_flattened_mut().iter_mut().for_each(|hours| *hours /= total_h);
        WindTable { speeds_ms, shares }
    }

    /// The mean power of a machine that stands alone.
    pub fn free_power_kw(&self, machine: &Machine) -> f64 {
        let powers_kw = self.speeds_ms.map(|speed_ms| f64::from(machine.at(speed_ms as f32)[0]));
        self.shares
            .iter()
            .flat_map(|row| row.iter().zip(powers_kw))
            .map(|(share, power_kw)| share * power_kw)
            .sum()
    }

    /// The mean cosine and sine of twice the direction, weighted by the power that a wake can take.
    pub(crate) fn main_axis(&self, machine: &Machine) -> [f64; 2] {
        let at_stake = self.speeds_ms.map(|speed_ms| {
            let ([power_kw, thrust], [slowed_kw, _]) =
                (machine.at(speed_ms as f32), machine.at(speed_ms as f32 * 0.9));
            f64::from((power_kw - slowed_kw).max(0.0) * thrust)
        });
        let mut sums = [0.0, 0.0, f64::MIN_POSITIVE];
        for (index, row) in self.shares.iter().enumerate() {
            let weight: f64 = row.iter().zip(at_stake).map(|(share, stake)| share * stake).sum();
            let (sin, cos) = libm::sincos(2.0 * self.direction_rad(index));
            sums = [sums[0] + weight * cos, sums[1] + weight * sin, sums[2] + weight];
        }
        [sums[0] / sums[2], sums[1] / sums[2]]
    }

    pub(crate) fn direction_rad(&self, index: usize) -> f64 {
        std::f64::consts::TAU * index as f64 / self.shares.len() as f64
    }
}
