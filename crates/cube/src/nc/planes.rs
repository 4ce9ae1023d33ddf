//! Whole chunks of several variables side by side, in the order in which they are stored.

use std::cell::RefCell;
use std::ops::{Range, RangeInclusive};

use libdeflater::Decompressor;
use multiversion::multiversion;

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
/// Values handed over at once, which stay in the processor's nearest caches.
const STRIP: usize = 2048;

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
}

thread_local! {
    /// Kept between chunks: mapping fresh megabytes costs as much as inflating into them.
    static BUFFERS: RefCell<(Vec<u8>, Vec<Vec<u8>>, Decompressor)> = RefCell::default();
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
    BUFFERS.with_borrow_mut(|(stored, chunks, decompressor)| {
        chunks.resize_with(chunks.len().max(sources.len()), Vec::new);
        for steps in cut(&(first..first + steps), chunk_steps) {
            let origin = steps.start / chunk_steps * chunk_steps;
            for (Source { dataset, .. }, bytes) in sources.iter().zip(chunks.iter_mut()) {
                dataset.read_chunk(
                    &[origin, row, column],
                    if dataset.deflated { stored } else { bytes },
                )?;
                if dataset.deflated {
                    bytes.resize(dataset.chunk_bytes, 0);
                    let written = decompressor.zlib_decompress(stored, bytes).ok()?;
                    bytes.truncate(written);
                }
                (bytes.len() == dataset.chunk_bytes).then_some(())?;
            }
            for strip in cut(&steps, (STRIP / places).max(1)) {
                for (source, bytes) in sources.iter().zip(chunks.iter()) {
                    let out = &mut values[source.variable];
                    out.resize(strip.len() * places, 0.0);
                    let start = (strip.start - origin) * plane;
                    if places == plane {
                        decode(source, bytes, start, out, is_flawed);
                        continue;
                    }
                    for (step, out) in out.chunks_exact_mut(places).enumerate() {
                        let mut done = 0;
                        for run in runs {
                            let own = done..done + run.len();
                            done = own.end;
                            decode(
                                source,
                                bytes,
                                start + step * plane + run.start,
                                &mut out[own.clone()],
                                &mut is_flawed[own],
                            );
                        }
                    }
                }
                visit(strip.start - first..strip.end - first, values);
            }
        }
        Some(())
    })
}

#[multiversion(targets("x86_64+avx2", "aarch64+neon"))]
fn decode(source: &Source, bytes: &[u8], first: usize, out: &mut [f32], is_flawed: &mut [u32]) {
    let ([scale, offset], [low, high]) = (source.scale_and_offset, source.plausible);
    if source.dataset.shuffled {
        let [a, b, c, d] =
            [0, 1, 2, 3].map(|byte| &bytes[byte * bytes.len() / 4 + first..][..out.len()]);
        for (value, (((a, b), c), d)) in out.iter_mut().zip(a.iter().zip(b).zip(c).zip(d)) {
            let bits =
                u32::from(*a) | u32::from(*b) << 8 | u32::from(*c) << 16 | u32::from(*d) << 24;
            *value = f32::from_bits(bits) * scale + offset;
        }
    } else {
        for (value, bytes) in out.iter_mut().zip(bytes[4 * first..].as_chunks().0) {
            *value = f32::from_le_bytes(*bytes) * scale + offset;
        }
    }
    for step in out.chunks_exact(is_flawed.len()) {
        for (flag, value) in is_flawed.iter_mut().zip(step) {
            *flag |= 1 - u32::from((*value >= low) & (*value <= high));
        }
    }
}
