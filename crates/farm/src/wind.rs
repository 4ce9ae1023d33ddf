use offing_core::Mean;

use crate::Machine;

/// A direction in degrees, a speed in m/s, and the hours for which they hold.
pub type Step = (f32, f64, f64);

/// Time by direction and by `N` speeds.
#[derive(Clone, Debug)]
pub struct WindTable<const N: usize> {
    pub(crate) speeds_ms: [f64; N],
    pub(crate) directions_deg: Vec<f64>,
    /// For each direction, the share of all the time that each speed stands for.
    pub(crate) shares: Vec<[f64; N]>,
    /// For each direction, whether wakes must be worked out there.
    pub(crate) blows: Vec<bool>,
}

/// Coarser steps line up with a grid's rows, and overstate its wakes.
const DIRECTIONS: usize = 360;

impl<const N: usize> WindTable<N> {
    /// From each speed's share of the time, for evenly spaced directions that start at north.
    pub fn new(speeds_ms: [f64; N], shares: Vec<[f64; N]>) -> Self {
        let directions_deg = (0..shares.len()).map(|row| 360.0 * row as f64 / shares.len() as f64);
        let blows = shares.iter().map(|row| row.iter().any(|share| *share > 0.0)).collect();
        WindTable { speeds_ms, directions_deg: directions_deg.collect(), shares, blows }
    }

    /// The speeds span those at which the machine runs, and each step is shared between the two
    /// nearest. Each whole degree stands at the mean direction of its steps.
    pub fn of(machine: &Machine, steps: impl Iterator<Item = Step> + Clone) -> Self {
        Self::spanning(machine.running_ms, steps)
    }

    /// The same over the speeds from the first of `running_ms` to the last.
    pub(crate) fn spanning(
        running_ms: [f64; 2],
        steps: impl Iterator<Item = Step> + Clone,
    ) -> Self {
        let mut table =
            Self::new(speeds_for(running_ms, steps.clone()), vec![[0.0; N]; DIRECTIONS]);
        let (mut total_h, mut turns_deg) = (0.0, [Mean::default(); DIRECTIONS]);
        for (direction_deg, speed_ms, hours) in steps {
            total_h += hours;
            if let Some((row, above, beyond)) = table.locate(direction_deg, speed_ms) {
                table.blows[row] = true;
                table.shares[row][above - 1] += hours * (1.0 - beyond);
                table.shares[row][above] += hours * beyond;
                turns_deg[row].add((f64::from(direction_deg) + 0.5).fract() - 0.5, hours);
            }
        }
        table.shares.as_flattened_mut().iter_mut().for_each(|hours| *hours /= total_h);
        for (direction_deg, turn_deg) in table.directions_deg.iter_mut().zip(turns_deg) {
            *direction_deg += turn_deg.value().unwrap_or(0.0);
        }
        table
    }

    /// A wind's direction, the speed above it, and how far towards that it lies. `None` where the
    /// machine stands still.
    pub(crate) fn locate(&self, direction_deg: f32, speed_ms: f64) -> Option<(usize, usize, f64)> {
        let (above, beyond) = locate_speed(&self.speeds_ms, speed_ms)?;
        Some(((f64::from(direction_deg) + 0.5) as usize % DIRECTIONS, above, beyond))
    }

    /// Has wakes worked out for the directions of further steps too, which have no share of the time.
    pub(crate) fn cover(&mut self, steps: impl Iterator<Item = Step>) {
        for (direction_deg, speed_ms, _) in steps {
            if let Some((row, ..)) = self.locate(direction_deg, speed_ms) {
                self.blows[row] = true;
            }
        }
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
        self.directions_deg[index].to_radians()
    }
}

/// The index of the speed above one, and how far towards that it lies.
pub(crate) fn locate_speed<const N: usize>(
    speeds_ms: &[f64; N],
    speed_ms: f64,
) -> Option<(usize, f64)> {
    (speeds_ms[0]..=speeds_ms[N - 1]).contains(&speed_ms).then(|| {
        let above = speeds_ms.partition_point(|node| *node < speed_ms).clamp(1, N - 1);
        (above, (speed_ms - speeds_ms[above - 1]) / (speeds_ms[above] - speeds_ms[above - 1]))
    })
}

/// Closer at low speeds, where the wakes cost power.
pub(crate) fn spread_speeds_ms<const N: usize>(running_ms: [f64; 2]) -> [f64; N] {
    std::array::from_fn(|index| spread_ms(running_ms, index as f64 / (N - 1) as f64))
}

fn spread_ms([first_ms, last_ms]: [f64; 2], along: f64) -> f64 {
    (first_ms + (last_ms - first_ms) * along * (1.0 + along) / 2.0).min(last_ms)
}

/// Each inner speed moves to the mean of the steps nearest it, so that a steady wind is not read
/// across a bend of the power curve.
fn speeds_for<const N: usize>(running_ms: [f64; 2], steps: impl Iterator<Item = Step>) -> [f64; N] {
    let tops_ms: [f64; N] =
        std::array::from_fn(|index| spread_ms(running_ms, (index as f64 + 0.5) / (N - 1) as f64));
    let mut means = [Mean::default(); N];
    for (_, speed_ms, hours) in steps {
        means[tops_ms.partition_point(|top| *top < speed_ms).min(N - 1)].add(speed_ms, hours);
    }
    let mut speeds_ms = spread_speeds_ms(running_ms);
    for index in 1..N - 1 {
        speeds_ms[index] = means[index].value().unwrap_or(speeds_ms[index]);
    }
    speeds_ms
}
