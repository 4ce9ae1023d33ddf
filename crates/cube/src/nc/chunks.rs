//! The quick read path: raw HDF5 chunks, inflated on all cores.
//!
//! The NetCDF library inflates under one global lock. Here only the fetch of a chunk's stored bytes
//! holds it, and only the values wanted are unshuffled.

use std::cell::RefCell;
use std::ops::Range;

use libdeflater::Decompressor;
use rayon::prelude::*;

use super::hdf5::{self, Dataset, Element};
use super::slab::{Axis, Slab, Tile, cut, tiles};
use crate::header::{Block, Request};

/// Steps in one task, where chunks are short in time.
const TASK_STEPS: usize = 256;

/// `None` when anything about the storage is unusual; the library then reads it, or says why not.
pub(super) fn read(file: &hdf5::File, request: &Request<Slab>) -> Option<Block> {
    let slab = Some(request.storage).filter(|slab| slab.quality.is_none())?;
    let dataset = file.dataset(&slab.name).filter(|set| set.chunk.len() == slab.axes.len())?;
    let [chunk_steps, rows, columns] =
        [Axis::Time, Axis::Row, Axis::Column].map(|axis| slab.along(axis, &dataset.chunk));
    let tiles = tiles(request.cells, rows, columns);
    let task_steps = TASK_STEPS.next_multiple_of(chunk_steps);
    let tasks: Vec<(&Tile, Range<usize>)> = (tiles.iter())
        .flat_map(|tile| cut(&request.steps, task_steps).map(move |steps| (tile, steps)))
        .collect();
    let parts: Vec<Block> = (tasks.par_iter())
        .map(|(tile, steps)| {
            let mut part = vec![Vec::with_capacity(steps.len()); tile.len()];
            SCRATCH.with_borrow_mut(|scratch| {
                cut(steps, chunk_steps)
                    .try_for_each(|steps| scratch.extract(&dataset, slab, tile, steps, &mut part))
            })?;
            Some(part)
        })
        .collect::<Option<_>>()?;
    let mut block: Block =
        request.cells.iter().map(|_| Vec::with_capacity(request.steps.len())).collect();
    for ((tile, _), part) in tasks.iter().zip(parts) {
        tile.iter().zip(part).for_each(|((position, _), values)| block[*position].extend(values));
    }
    Some(block)
}

thread_local! {
    static SCRATCH: RefCell<Scratch> = RefCell::default();
}

/// Buffers kept between chunks: mapping fresh megabytes costs as much as inflating into them.
#[derive(Default)]
struct Scratch {
    stored: Vec<u8>,
    inflated: Vec<u8>,
    decompressor: Decompressor,
}

impl Scratch {
    /// Appends to `part` the tile's values for `steps`, which lie in one chunk.
    fn extract(
        &mut self,
        dataset: &Dataset,
        slab: &Slab,
        tile: &Tile,
        steps: Range<usize>,
        part: &mut Block,
    ) -> Option<()> {
        let inside = slab.position(steps.start, tile[0].1);
        let origin: Vec<usize> =
            inside.iter().zip(&dataset.chunk).map(|(i, n)| i / n * n).collect();
        dataset.read_chunk(&origin, &mut self.stored)?;
        let length = dataset.chunk_bytes;
        let bytes = if dataset.deflated {
            self.inflated.resize(self.inflated.len().max(length), 0);
            let out = &mut self.inflated[..length];
            let written = self.decompressor.zlib_decompress(&self.stored, out).ok()?;
            &self.inflated[..written]
        } else {
            &self.stored[..]
        };
        if bytes.len() != length {
            return None;
        }
        let shuffled = dataset.shuffled;
        for ((_, cell), values) in tile.iter().zip(part) {
            let offsets = slab.offsets((&origin, &dataset.chunk), steps.clone(), *cell);
            values.extend(offsets.map(|at| {
                slab.value(match dataset.element {
                    Element::I16 => i16::from_le_bytes(element(bytes, at, shuffled)).into(),
                    Element::I32 => i32::from_le_bytes(element(bytes, at, shuffled)).into(),
                    Element::F32 => f32::from_le_bytes(element(bytes, at, shuffled)).into(),
                    Element::F64 => f64::from_le_bytes(element(bytes, at, shuffled)),
                })
            }));
        }
        Some(())
    }
}

/// A shuffled chunk holds the first bytes of all its elements, then the second bytes, and so on.
fn element<const N: usize>(bytes: &[u8], index: usize, shuffled: bool) -> [u8; N] {
    let (first, stride) = if shuffled { (index, bytes.len() / N) } else { (index * N, 1) };
    std::array::from_fn(|byte| bytes[first + byte * stride])
}
