const SECTORS: usize = 16;
const CLASSES: usize = 5;
const SECTOR_DEG: f64 = 360.0 / SECTORS as f64;
const CLASS_MS: f64 = 4.0;

/// Time by direction and speed: 16 sectors, the first centred on north, and 4 m/s classes with the
/// last open. Sectors and classes include their lower edge. A calm is in no sector.
#[derive(Clone, Debug, Default)]
pub struct Rose {
    hours: [[f64; CLASSES]; SECTORS],
    total_h: f64,
}

/// One sector and speed class of a [`Rose`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct RoseBin {
    /// The sector's centre: where the wind comes from, clockwise from north.
    pub direction_deg: f64,
    /// The class's lower edge.
    pub speed_from_ms: f64,
    /// The class's upper edge, if it has one.
    pub speed_to_ms: Option<f64>,
    /// Its share of all the time.
    pub share: f64,
}

impl Rose {
    /// Every bin, by sector and then by class.
    pub fn bins(&self) -> impl Iterator<Item = RoseBin> {
        (0..SECTORS * CLASSES).map(|bin| {
            let (sector, class) = (bin / CLASSES, bin % CLASSES);
            RoseBin {
                direction_deg: sector as f64 * SECTOR_DEG,
                speed_from_ms: class as f64 * CLASS_MS,
                speed_to_ms: (class + 1 < CLASSES).then_some((class + 1) as f64 * CLASS_MS),
                share: self.hours[sector][class] / self.total_h,
            }
        })
    }

    /// The centre of the fullest sector, the first of a tie; `None` if it was always calm.
    pub fn main_direction_deg(&self) -> Option<f64> {
        let sectors = self.hours.iter().map(|classes| classes.iter().sum::<f64>()).enumerate();
        let (sector, hours) = sectors.rev().max_by(|a, b| a.1.total_cmp(&b.1))?;
        (hours > 0.0).then_some(sector as f64 * SECTOR_DEG)
    }

    /// Adds some time. A calm has NaN for its direction.
    #[inline]
    pub fn add(&mut self, direction_deg: f32, speed_ms: f64, hours: f64) {
        self.total_h += hours;
        if !direction_deg.is_nan() {
            let sector = sector_of(direction_deg, SECTORS);
            self.hours[sector][((speed_ms / CLASS_MS) as usize).min(CLASSES - 1)] += hours;
        }
    }

    pub(crate) fn merge(&mut self, other: &Rose) {
        self.total_h += other.total_h;
        let pairs = self.hours.as_flattened_mut().iter_mut().zip(other.hours.as_flattened());
        pairs.for_each(|(own, more)| *own += more);
    }
}

/// Adds up `(direction, speed, hours)` as `[sector][bin]`, in bins of 1 m/s. Calms are shared
/// evenly among the sectors.
pub fn hours_by_sector(
    steps: impl Iterator<Item = (f32, f64, f64)>,
    sectors: usize,
) -> Vec<Vec<f64>> {
    let mut table = vec![vec![0.0]; sectors];
    for (direction_deg, speed_ms, hours) in steps {
        if direction_deg.is_nan() {
            table.iter_mut().for_each(|bins| bins[0] += hours / sectors as f64);
        } else {
            let (bins, bin) = (&mut table[sector_of(direction_deg, sectors)], speed_ms as usize);
            bins.resize(bins.len().max(bin + 1), 0.0);
            bins[bin] += hours;
        }
    }
    table
}

/// The first sector is centred on north.
#[inline]
pub(crate) fn sector_of(direction_deg: f32, sectors: usize) -> usize {
    (f64::from(direction_deg) / (360.0 / sectors as f64) + 0.5) as usize % sectors
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lower_edges_are_included_and_a_calm_is_in_no_sector() {
        let mut rose = Rose::default();
        for (direction, speed) in [(348.75, 4.0), (11.25, 3.99), (360.0, 40.0), (f32::NAN, 0.0)] {
            rose.add(direction, speed, 3.0);
        }
        let filled = rose.bins().filter(|bin| bin.share > 0.0);
        let filled: Vec<_> =
            filled.map(|b| (b.direction_deg, b.speed_from_ms, b.speed_to_ms, b.share)).collect();
        assert_eq!(
            filled,
            [(0.0, 4.0, Some(8.0), 0.25), (0.0, 16.0, None, 0.25), (22.5, 0.0, Some(4.0), 0.25)]
        );
        assert_eq!(rose.main_direction_deg(), Some(0.0));
    }
}
