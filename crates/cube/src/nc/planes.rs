//! Whole chunks of several variables side by side, in the order in which they are stored.

use std::cell::{Cell, RefCell};
use std::ops::{Range, RangeInclusive};

use libdeflater::Decompressor;
use multiversion::multiversion;
use rayon::prelude::*;

use super::hdf5::{Dataset, Element, File};
use super::slab::{Axis, Slab, cut};

/// One variable over some steps of one file.
pub(crate) struct Source {
    pub(crate) variable: usize,
    pub(crate) first_step: usize,
    dataset: Dataset,
    scale_and_offset: [f32; 2],
    plausible: [f32; 2],
}

const LARGEST_CHUNK_BYTES: usize = 32 << 20;
/// The least inflating that is worth handing to an idle core.
const SHARED_BYTES: usize = 256 << 10;
/// Values handed over at once, which stay in the processor's nearest caches.
const STRIP: usize = 6144;

impl Source {
    /// `None` unless the values are floats in chunks, by time, row and column.
    pub(crate) fn open(
        file: &File,
        slab: &Slab,
        (variable, plausible): (usize, &RangeInclusive<f32>),
        first_step: usize,
    ) -> Option<Self> {
        let hides_fill =
            slab.fills.iter().any(|fill| plausible.contains(&(slab.unpack.apply(*fill) as f32)));
        let dataset = file.dataset(&slab.name)?;
        let is_plain = slab.axes == [Axis::Time, Axis::Row, Axis::Column]
            && slab.quality.is_none()
            && slab.valid.is_none()
            && !hides_fill
            && matches!(dataset.element, Element::F32)
            && dataset.chunk.len() == 3
            && dataset.chunk_bytes <= LARGEST_CHUNK_BYTES;
        let offset = slab.unpack.apply(0.0);
        let scale_and_offset =
            [slab.unpack.apply(1.0) - offset, offset].map(|number| number as f32);
        is_plain.then(|| Source {
            variable,
            first_step,
            dataset,
            scale_and_offset,
            plausible: [*plausible.start(), *plausible.end()],
        })
    }

    /// Steps, rows and columns.
    pub(crate) fn chunk(&self) -> &[usize] {
        &self.dataset.chunk
    }

    #[inline(always)]
    fn is_plausible(&self, value: f32) -> bool {
        (value >= self.plausible[0]) & (value <= self.plausible[1])
    }

    fn inflate(&self, origin: &[usize], bytes: &mut Vec<u8>) -> Option<()> {
        let dataset = &self.dataset;
        let written = INFLATER.with_borrow_mut(|(stored, decompressor)| {
            if !dataset.deflated {
                return dataset.read_chunk(origin, bytes).map(|()| bytes.len());
            }
            dataset.read_chunk(origin, stored)?;
            bytes.resize(dataset.chunk_bytes, 0);
            decompressor.zlib_decompress(stored, bytes).ok()
        })?;
        (written == dataset.chunk_bytes).then_some(())
    }
}

thread_local! {
    // Both are kept between chunks: mapping fresh megabytes costs as much as inflating into them.
    static CHUNKS: Cell<Vec<Vec<u8>>> = Cell::default();
    static INFLATER: RefCell<(Vec<u8>, Decompressor)> = RefCell::default();
}

/// Calls `visit` with each strip of steps, counted from the sources' first, of the chunks at a
/// corner. The sources share their chunks' shape and their first step. It hands over the `runs` of places
/// in the chunk's plane, end to end, and marks those at which any value is missing or implausible.
pub(crate) fn read(
    sources: &[Source],
    ([row, column], steps): ([usize; 2], usize),
    runs: &[Range<usize>],
    (values, is_flawed): (&mut [Vec<f32>], &mut [u32]),
    mut visit: impl FnMut(Range<usize>, &[Vec<f32>]),
) -> Option<()> {
    let &[chunk_steps, rows, columns] = sources[0].chunk() else { return None };
    let (plane, places, first) = (rows * columns, is_flawed.len(), sources[0].first_step);
    // Taken and not borrowed, since this thread may start another tile while it waits for a chunk.
    let mut chunks = CHUNKS.take();
    chunks.resize_with(chunks.len().max(sources.len()), Vec::new);
    let least_shared = SHARED_BYTES.div_ceil(sources[0].dataset.chunk_bytes);
    for steps in cut(&(first..first + steps), chunk_steps) {
        let origin = steps.start / chunk_steps * chunk_steps;
        (sources.par_iter().zip(&mut chunks).with_min_len(least_shared))
            .try_for_each(|(source, bytes)| source.inflate(&[origin, row, column], bytes))?;
        for strip in cut(&steps, (STRIP / places).max(1)) {
            for (source, bytes) in sources.iter().zip(&chunks) {
                let out = &mut values[source.variable];
                out.resize(strip.len() * places, 0.0);
                let start = (strip.start - origin) * plane;
                decode(source, bytes, (start, plane, runs), out, is_flawed);
            }
            visit(strip.start - first..strip.end - first, values);
        }
    }
    CHUNKS.set(chunks);
    Some(())
}

/// Fills `out` with the runs of each step, from the value `start` of a chunk on.
#[multiversion(targets("x86_64+avx2", "aarch64+neon"))]
fn decode(
    source: &Source,
    bytes: &[u8],
    (start, plane, runs): (usize, usize, &[Range<usize>]),
    out: &mut [f32],
    is_flawed: &mut [u32],
) {
    let places = is_flawed.len();
    let mut is_sound = true;
    if places == plane {
        is_sound = unpack(source, bytes, start, out);
    } else {
        for (step, mut out) in out.chunks_exact_mut(places).enumerate() {
            for run in runs {
                let own;
                (own, out) = out.split_at_mut(run.len());
                is_sound &= unpack(source, bytes, start + step * plane + run.start, own);
            }
        }
    }
    if !is_sound {
        for step in out.chunks_exact(places) {
            for (flag, value) in is_flawed.iter_mut().zip(step) {
                *flag |= u32::from(!source.is_plausible(*value));
            }
        }
    }
}

/// Returns whether all the values are plausible.
#[inline(always)]
fn unpack(source: &Source, bytes: &[u8], first: usize, out: &mut [f32]) -> bool {
    let ([scale, offset], count) = (source.scale_and_offset, out.len());
    let mut flaws = 0u32;
    let mut put = |value: &mut f32, bits: u32| {
        *value = f32::from_bits(bits) * scale + offset;
        flaws += u32::from(!source.is_plausible(*value));
    };
    if source.dataset.shuffled {
        let plane = |byte: usize| &bytes[byte * bytes.len() / 4 + first..][..count];
        let (a, b, c, d) = (plane(0), plane(1), plane(2), plane(3));
        for (value, (((a, b), c), d)) in out.iter_mut().zip(a.iter().zip(b).zip(c).zip(d)) {
            let bits =
                u32::from(*a) | u32::from(*b) << 8 | u32::from(*c) << 16 | u32::from(*d) << 24;
            put(value, bits);
        }
    } else {
        for (value, bytes) in out.iter_mut().zip(bytes[4 * first..].as_chunks().0) {
            put(value, u32::from_le_bytes(*bytes));
        }
    }
    flaws == 0
}
