//! Hours by unscaled rotor speed, for each cell and rotor. They are whole numbers, so they add up
//! to the same in any order.

use std::ops::Range;

use multiversion::multiversion;
use offing_core::Sampling;
use offing_core::fast::{at_least, at_most};

use crate::lanes::{LANES, Lanes};
use crate::{Kernel, Sources, Surface};

pub(crate) const BINS_PER_MS: usize = 32;
/// The last bin takes all above 48 m/s.
pub(crate) const BINS: usize = 48 * BINS_PER_MS;
/// Bins that are handled side by side. It divides [`BINS`].
pub(crate) const GROUP: usize = 32;
/// Bins wait until there are this many steps, so that each histogram is fetched once for them all.
const STEPS_HELD: usize = 384;

/// One year of some places, while it is being summed.
pub struct TileSums<'a> {
    kernel: &'a Kernel,
    sampling: Sampling,
    places: usize,
    /// By rotor, place and bin.
    hours: Vec<u16>,
    speed_sums: Vec<f64>,
    /// For each rotor, the bins of the steps held, place by place within a step.
    held: Vec<Vec<u16>>,
    held_steps: Range<usize>,
    step_hours: Vec<u16>,
    /// The speeds at the mean's height, of the steps being added.
    speeds_ms: Vec<[f32; LANES]>,
}

impl<'a> TileSums<'a> {
    /// For places that share their instants.
    pub fn new(kernel: &'a Kernel, sampling: Sampling, places: usize) -> TileSums<'a> {
        let step_hours = sampling
            .months
            .iter()
            .flat_map(|month| month.steps.clone().map(|_| (month.step_h.round() as u16).max(1)))
            .collect();
        TileSums {
            kernel,
            sampling,
            places,
            hours: vec![0; places * kernel.rotor_count() * BINS],
            speed_sums: vec![0.0; places],
            held: vec![Vec::new(); kernel.rotor_count()],
            held_steps: 0..0,
            step_hours,
            speeds_ms: Vec::new(),
        }
    }

    /// Adds the next steps.
    pub fn add(&mut self, steps: Range<usize>, surface: &Surface) {
        let (start, groups) =
            (self.held_steps.len() * self.places, (steps.len() * self.places).div_ceil(LANES));
        for held in &mut self.held {
            held.resize(held.len().max(start + groups * LANES), 0);
        }
        self.speeds_ms.resize(groups, [0.0; LANES]);
        to_bins(self.kernel, surface, (&mut self.held, start), &mut self.speeds_ms);
        let step_hours = &self.step_hours[steps.clone()];
        add_speeds(self.speeds_ms.as_flattened(), step_hours, &mut self.speed_sums);
        self.held_steps.end = steps.end;
        if self.held_steps.len() >= STEPS_HELD || steps.end == self.step_hours.len() {
            self.count_held();
        }
    }

    fn count_held(&mut self) {
        let step_hours = &self.step_hours[self.held_steps.clone()];
        let by_rotor = self.hours.as_chunks_mut::<BINS>().0.chunks_mut(self.places);
        for (bins, histograms) in self.held.iter().zip(by_rotor) {
            let (fours, rest) = histograms.as_chunks_mut::<4>();
            let steps = || bins.chunks_exact(self.places).zip(step_hours);
            for (index, four) in fours.iter_mut().enumerate() {
                count(four, steps().map(|(step, step_h)| (&step[4 * index..], *step_h)));
            }
            for (one, place) in rest.as_chunks_mut::<1>().0.iter_mut().zip(4 * fours.len()..) {
                count(one, steps().map(|(step, step_h)| (&step[place..], *step_h)));
            }
        }
        self.held_steps.start = self.held_steps.end;
    }

    /// What a place came to, once every step has been added.
    pub fn bytes_of(&self, place: usize, sources: Sources) -> Vec<u8> {
        let total_h = f64::from(self.step_hours.iter().map(|hours| u32::from(*hours)).sum::<u32>());
        let histograms = self.hours.as_chunks::<BINS>().0.iter().skip(place).step_by(self.places);
        let used: Vec<&[u16]> = histograms.map(|hours| before_zeros(hours)).collect();
        let mut bytes =
            Vec::with_capacity(17 + used.iter().map(|hours| 2 + 2 * hours.len()).sum::<usize>());
        bytes.push(u8::from(self.sampling.is_complete()) | sources.0 << 1);
        bytes.extend([total_h, self.speed_sums[place]].into_iter().flat_map(f64::to_le_bytes));
        for hours in used {
            bytes.extend((hours.len() as u16).to_le_bytes());
            bytes.extend(hours.iter().flat_map(|own| own.to_le_bytes()));
        }
        bytes
    }
}

/// Some bins without the whole groups of zeros at their end: storms are rare, and yield nothing.
pub(crate) fn before_zeros<T: Default + PartialEq>(bins: &[T]) -> &[T] {
    let is_used = |group: &[T]| group.iter().fold(false, |any, bin| any | (*bin != T::default()));
    &bins[..bins.chunks(GROUP).rposition(is_used).map_or(0, |last| (last + 1) * GROUP)]
}

/// Several places at once, so that the processor waits for their histograms side by side.
fn count<'a, const PLACES: usize>(
    histograms: &mut [[u16; BINS]; PLACES],
    steps: impl Iterator<Item = (&'a [u16], u16)>,
) {
    for (bins, step_h) in steps {
        for (hours, bin) in histograms.iter_mut().zip(&bins[..PLACES]) {
            let own = &mut hours[usize::from(*bin)];
            *own = own.wrapping_add(step_h);
        }
    }
}

/// Fills `speeds_ms`, and each rotor's bins from `start` on.
#[multiversion(targets("x86_64+avx512f+avx512bw+avx512vl", "x86_64+avx2", "aarch64+neon"))]
fn to_bins(
    kernel: &Kernel,
    surface: &Surface,
    (bins, start): (&mut [Vec<u16>], usize),
    speeds_ms: &mut [[f32; LANES]],
) {
    for (first, speeds_ms) in (0..).step_by(LANES).zip(speeds_ms) {
        *speeds_ms = kernel
            .run(
                surface,
                first,
                #[inline(always)]
                |rotor, Lanes(rotor_ms)| {
                    for (out, speed_ms) in
                        bins[rotor][start + first..][..LANES].iter_mut().zip(rotor_ms)
                    {
                        *out = bin(speed_ms);
                    }
                },
            )
            .0;
    }
}

#[inline(always)]
fn bin(speed_ms: f32) -> u16 {
    let place = at_most(at_least(speed_ms * BINS_PER_MS as f32, 0.0), (BINS - 1) as f32);
    // Adding 2^23 leaves the nearest whole number in the low bits.
    (place + 8_388_608.0).to_bits() as u16
}

#[multiversion(targets("x86_64+avx2", "aarch64+neon"))]
fn add_speeds(speeds_ms: &[f32], step_hours: &[u16], sums: &mut [f64]) {
    for (step, step_h) in speeds_ms.chunks_exact(sums.len()).zip(step_hours) {
        for (sum, speed_ms) in sums.iter_mut().zip(step) {
            *sum += f64::from(speed_ms * f32::from(*step_h));
        }
    }
}

/// One year of each cell of a batch, from [`TileSums::bytes_of`]; empty for a cell without wind.
pub type CellYears = Vec<Vec<u8>>;

/// One cell over the years of `all`.
#[derive(Clone, Default)]
pub struct Pooled {
    /// By rotor and bin.
    pub(crate) hours: Vec<u32>,
    /// In order.
    years: Vec<Year>,
    /// Whether those years are complete. An incomplete one counts only while there is no other.
    pub is_complete: bool,
}

#[derive(Clone, Debug, PartialEq)]
struct Year {
    year: i32,
    hours: f64,
    /// Of speeds times hours.
    speed_sum: f64,
    sources: Sources,
}

impl Pooled {
    /// Adds a year, in any order. `None` if it has no wind.
    pub fn add(&mut self, year: i32, bytes: &[u8], rotors: usize) -> Option<()> {
        let (&flags, rest) = bytes.split_first()?;
        let (sums, mut rest) = rest.split_first_chunk::<16>()?;
        match (flags & 1 == 1, self.is_complete) {
            (false, true) => return Some(()),
            (true, false) => *self = Pooled { is_complete: true, ..Pooled::default() },
            _ => {}
        }
        let [hours, speed_sum] = [0, 1].map(|index| f64::from_le_bytes(sums.as_chunks().0[index]));
        let own = Year { year, hours, speed_sum, sources: Sources(flags >> 1) };
        self.years.insert(self.years.partition_point(|other| other.year < year), own);
        self.hours.resize(rotors * BINS, 0);
        for hours in self.hours.chunks_mut(BINS) {
            let (used, more) = rest.split_first_chunk()?;
            let (own, more) = more.split_at_checked(2 * usize::from(u16::from_le_bytes(*used)))?;
            hours
                .iter_mut()
                .zip(own.as_chunks().0)
                .for_each(|(sum, own)| *sum += u32::from(u16::from_le_bytes(*own)));
            rest = more;
        }
        Some(())
    }

    /// The years pooled.
    pub fn years(&self) -> Vec<i32> {
        self.years.iter().map(|own| own.year).collect()
    }

    /// Each year pooled, with its mean speed and its hours.
    pub fn yearly_speeds_ms(&self) -> impl Iterator<Item = (i32, f64, f64)> {
        self.years.iter().map(|own| (own.year, own.speed_sum / own.hours, own.hours))
    }

    pub(crate) fn sources(&self) -> impl Iterator<Item = (i32, Sources)> {
        self.years.iter().map(|own| (own.year, own.sources))
    }

    /// The mean speed over the years by which the atlas is compared.
    pub(crate) fn mean_speed_ms(&self) -> Option<f64> {
        let compared = offing_climate::compared_years(&self.years(), self.is_complete);
        let own = self.yearly_speeds_ms().filter(|own| compared.contains(&own.0));
        offing_core::Mean::of(own.map(|(_, speed_ms, hours)| (speed_ms, hours))).value()
    }
}

#[cfg(test)]
mod tests {
    use offing_core::time::month_start;
    use proptest::prelude::*;

    use super::*;

    /// The first hours of a year at one place, added some steps at a time.
    fn summed(kernel: &Kernel, year: i32, speeds_ms: &[f32], at_once: usize) -> Vec<u8> {
        let times_s: Vec<i64> =
            (0..speeds_ms.len() as i64).map(|hour| month_start(year, 1) + 3600 * hour).collect();
        let mut sums = TileSums::new(kernel, Sampling::of(year, &times_s), 1);
        for (index, own) in speeds_ms.chunks(at_once).enumerate() {
            let surface = Surface { wind_ms: [own; 4], weather: [&[]; 3] };
            sums.add(index * at_once..index * at_once + own.len(), &surface);
        }
        sums.bytes_of(0, Sources(4))
    }

    proptest! {
        #![proptest_config(offing_testkit::seeded(40))]
        #[test]
        fn every_hour_counts_once_whatever_the_strips_and_the_order_of_the_years(
            years in prop::collection::vec(prop::collection::vec(0.0..60f32, 2..1500), 2..5),
            at_once in 1..500usize,
        ) {
            let kernel = Kernel::new([[100.0, 120.0], [150.0, 240.0]], 100.0);
            let [mut forwards, mut backwards] = <[Pooled; 2]>::default();
            for (year, speeds_ms) in (2001..2005).zip(&years) {
                forwards.add(year, &summed(&kernel, year, speeds_ms, 1500), 2).unwrap();
            }
            for (year, speeds_ms) in (2001..2005).zip(&years).rev() {
                backwards.add(year, &summed(&kernel, year, speeds_ms, at_once), 2).unwrap();
            }
            prop_assert_eq!(&forwards.years, &backwards.years);
            prop_assert!(forwards.hours == backwards.hours);
            for hours in forwards.hours.chunks(BINS) {
                prop_assert_eq!(hours.iter().sum::<u32>() as usize, years.concat().len());
            }
        }
    }
}
