//! The pixels' merits, worked out once, and their exact sums under a rectangle.

use std::collections::HashMap;
use std::ops::{AddAssign, Sub};

use offing_core::{PixelGrid, Result};

use super::stencil::BLOCK;
use crate::rectangle::Spans;

pub(super) const PATCH: usize = 256;
/// 128 MB. Of a larger map, some are worked out again.
const MOST_PATCHES: usize = 512;

/// The sea to search.
pub(super) trait Sea {
    /// Each pixel's merit; NaN where its centre is not eligible.
    fn merits(&self, part: PixelGrid) -> Result<Vec<f32>>;
    /// Whether each pixel is eligible throughout, which is dearer to tell.
    fn is_clear(&self, part: PixelGrid) -> Result<Vec<bool>>;
}

pub(super) struct Merits<'a> {
    sea: &'a dyn Sea,
    grid: PixelGrid,
    /// By their corners.
    patches: HashMap<[usize; 2], Patch>,
}

struct Patch {
    merits: Vec<f32>,
    /// Whether the pixels that are eligible only in part have been taken out.
    is_strict: bool,
}

/// For each row of a window, the sum of the merits and the count of the gaps before each column.
pub(super) struct RunningSums {
    stride: usize,
    merits: Vec<f64>,
    gaps: Vec<i32>,
}

impl<'a> Merits<'a> {
    pub(super) fn new(sea: &'a dyn Sea, grid: PixelGrid) -> Merits<'a> {
        Merits { sea, grid, patches: HashMap::new() }
    }

    /// The rows of the patch at a corner. Unless strict, they may let more pixels through.
    pub(super) fn rows(
        &mut self,
        corner: [usize; 2],
        is_strict: bool,
    ) -> Result<std::slice::Chunks<'_, f32>> {
        let part = self.grid.block(corner, [PATCH; 2]);
        let mut patch = match self.patches.remove(&corner) {
            Some(patch) => patch,
            None => Patch { merits: self.sea.merits(part)?, is_strict: false },
        };
        if is_strict && !patch.is_strict {
            let pixels = patch.merits.iter_mut().zip(self.sea.is_clear(part)?);
            pixels.filter(|(_, is_clear)| !is_clear).for_each(|(merit, _)| *merit = f32::NAN);
            patch.is_strict = true;
        }
        if self.patches.len() == MOST_PATCHES {
            self.patches.clear();
        }
        Ok(self.patches.entry(corner).or_insert(patch).merits.chunks(part.columns))
    }

    /// Over a window that may reach beyond the grid, where every pixel is a gap.
    pub(super) fn running_sums(
        &mut self,
        corner: [isize; 2],
        size: [usize; 2],
    ) -> Result<RunningSums> {
        let mut window = vec![f32::NAN; size[0] * size[1]];
        let [columns, rows] = [(0, self.grid.columns), (1, self.grid.rows)].map(|(axis, end)| {
            corner[axis].max(0) as usize..end.min(size[axis].saturating_add_signed(corner[axis]))
        });
        for top in (rows.start / PATCH * PATCH..rows.end).step_by(PATCH) {
            for left in (columns.start / PATCH * PATCH..columns.end).step_by(PATCH) {
                let shared = columns.start.max(left)..columns.end.min(left + PATCH);
                let lines = (top..rows.end).zip(self.rows([left, top], true)?);
                for (row, merits) in lines.skip(rows.start.saturating_sub(top)) {
                    let [x, y] = [shared.start as isize - corner[0], row as isize - corner[1]];
                    window[y as usize * size[0] + x as usize..][..shared.len()]
                        .copy_from_slice(&merits[shared.start - left..shared.end - left]);
                }
            }
        }
        Ok(RunningSums::of(&window, size[0]))
    }
}

impl RunningSums {
    fn of(window: &[f32], columns: usize) -> RunningSums {
        let stride = columns + 1;
        let length = window.len() / columns * stride;
        let (mut merits, mut gaps) = (vec![0.0; length], vec![0; length]);
        let rows = merits.chunks_mut(stride).zip(gaps.chunks_mut(stride));
        for ((merits, gaps), own) in rows.zip(window.chunks(columns)) {
            let (mut sum, mut count) = (0.0, 0);
            for ((merits, gaps), own) in merits[1..].iter_mut().zip(&mut gaps[1..]).zip(own) {
                sum += if own.is_nan() { 0.0 } else { f64::from(*own) };
                count += i32::from(own.is_nan());
                (*merits, *gaps) = (sum, count);
            }
        }
        RunningSums { stride, merits, gaps }
    }

    /// For each centre in the block at a corner of the window: the sum of the merits in some spans.
    pub(super) fn merits(&self, corner: [usize; 2], spans: &Spans) -> [[f64; BLOCK]; BLOCK] {
        self.under(&self.merits, corner, spans)
    }

    /// The same for the gaps.
    pub(super) fn gaps(&self, corner: [usize; 2], spans: &Spans) -> [[i32; BLOCK]; BLOCK] {
        self.under(&self.gaps, corner, spans)
    }

    fn under<T: Copy + Default + AddAssign + Sub<Output = T>>(
        &self,
        running: &[T],
        [column, row]: [usize; 2],
        spans: &Spans,
    ) -> [[T; BLOCK]; BLOCK] {
        std::array::from_fn(|down| {
            let centre = (row + down) * self.stride + column;
            let mut sums = [T::default(); BLOCK];
            for (south, east) in spans {
                let [start, end] = [east.start, east.end].map(|east| {
                    &running[centre.wrapping_add_signed(south * self.stride as isize + east)..]
                        [..BLOCK]
                });
                (0..BLOCK).for_each(|across| sums[across] += end[across] - start[across]);
            }
            sums
        })
    }
}
