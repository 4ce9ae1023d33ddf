//! The pixels' merits, worked out once, and their exact sums under a rectangle.

use std::ops::{AddAssign, Sub};

use multiversion::multiversion;
use offing_core::{PixelGrid, Result};

use super::kept::Kept;
use super::stencil::BLOCK;
use crate::rectangle::Spans;

pub(super) const PATCH: usize = 256;

/// The sea to search.
pub(crate) trait Sea {
    /// Each pixel's merit; NaN where its centre is not eligible.
    fn merits(&self, part: PixelGrid) -> Result<Vec<f32>>;
    /// Whether each pixel is eligible throughout, which is dearer to tell.
    fn is_clear(&self, part: PixelGrid) -> Result<Vec<bool>>;
}

pub(crate) struct Merits<'a> {
    sea: &'a dyn Sea,
    grid: PixelGrid,
    /// By their corners.
    patches: Kept<Patch>,
}

struct Patch {
    merits: Vec<f32>,
    /// Whether the pixels that are eligible only in part have been taken out.
    is_strict: bool,
}

/// For each row of a window, the sum of the merits and the count of the gaps before each column.
pub(super) struct RunningSums {
    /// The window's, in the grid.
    corner: [isize; 2],
    stride: usize,
    merits: Vec<f64>,
    /// Empty if there are none.
    gaps: Vec<f32>,
}

impl<'a> Merits<'a> {
    pub(crate) fn new(sea: &'a dyn Sea, grid: PixelGrid) -> Merits<'a> {
        Merits { sea, grid, patches: Kept::within_mb(128) }
    }

    /// The rows of the patch at a corner. Unless strict, they may let more pixels through.
    pub(super) fn rows(
        &mut self,
        corner: [usize; 2],
        is_strict: bool,
    ) -> Result<std::slice::Chunks<'_, f32>> {
        let part = self.grid.block(corner, [PATCH; 2]);
        let mut patch = match self.patches.take(corner) {
            Some(patch) => patch,
            None => Patch { merits: self.sea.merits(part)?, is_strict: false },
        };
        if is_strict && !patch.is_strict {
            let pixels = patch.merits.iter_mut().zip(self.sea.is_clear(part)?);
            pixels.filter(|(_, is_clear)| !is_clear).for_each(|(merit, _)| *merit = f32::NAN);
            patch.is_strict = true;
        }
        let bytes = size_of_val(&patch.merits[..]);
        Ok(self.patches.put(corner, patch, bytes).merits.chunks(part.columns))
    }

    pub(super) fn running_sums(
        &mut self,
        corner: [isize; 2],
        size: [usize; 2],
    ) -> Result<RunningSums> {
        Ok(RunningSums::of(&self.window(corner, size)?, corner, size[0]))
    }

    /// The strict merits in a window. It may reach beyond the grid, where every pixel is a gap.
    pub(crate) fn window(&mut self, corner: [isize; 2], size: [usize; 2]) -> Result<Vec<f32>> {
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
        Ok(window)
    }
}

impl RunningSums {
    fn of(window: &[f32], corner: [isize; 2], columns: usize) -> RunningSums {
        let merits = running(window, columns, |own| if own.is_nan() { 0.0 } else { own.into() });
        let gaps = match window.iter().fold(false, |any, own| any | own.is_nan()) {
            true => running(window, columns, |own| if own.is_nan() { 1.0 } else { 0.0 }),
            false => Vec::new(),
        };
        RunningSums { corner, stride: columns + 1, merits, gaps }
    }

    /// For each centre in the block at a corner of the grid: the sum of the merits in some spans.
    pub(super) fn merits(&self, corner: [usize; 2], spans: &Spans) -> [[f64; BLOCK]; BLOCK] {
        under(&self.merits, self.stride, self.index(corner), spans)
    }

    /// The same for the gaps.
    pub(super) fn gaps(&self, corner: [usize; 2], spans: &Spans) -> [[f32; BLOCK]; BLOCK] {
        match self.gaps.is_empty() {
            true => Default::default(),
            false => under(&self.gaps, self.stride, self.index(corner), spans),
        }
    }

    fn index(&self, pixel: [usize; 2]) -> usize {
        let [column, row] = [0, 1].map(|axis| pixel[axis].wrapping_add_signed(-self.corner[axis]));
        row * self.stride + column
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.merits[..]) + size_of_val(&self.gaps[..])
    }
}

fn running<T: Copy + Default + AddAssign>(
    window: &[f32],
    columns: usize,
    term: impl Fn(f32) -> T,
) -> Vec<T> {
    let mut sums = Vec::with_capacity(window.len() / columns * (columns + 1));
    for row in window.chunks(columns) {
        let mut sum = T::default();
        sums.push(sum);
        sums.extend(row.iter().map(|own| {
            sum += term(*own);
            sum
        }));
    }
    sums
}

/// Most of a search's time goes here. The loops are by index so that they become vector instructions.
#[multiversion(targets("x86_64+avx2", "aarch64+neon"))]
#[allow(clippy::needless_range_loop)]
fn under<T: Copy + Default + AddAssign + Sub<Output = T>>(
    running: &[T],
    stride: usize,
    first_centre: usize,
    spans: &Spans,
) -> [[T; BLOCK]; BLOCK] {
    let mut sums = [[T::default(); BLOCK]; BLOCK];
    let length = (BLOCK - 1) * stride + BLOCK;
    for (south, east) in spans {
        let row = first_centre.wrapping_add_signed(south * stride as isize);
        let starts = &running[row.wrapping_add_signed(east.start)..][..length];
        let ends = &running[row.wrapping_add_signed(east.end)..][..length];
        for down in 0..BLOCK {
            let first = down * stride;
            let (start, end) = (&starts[first..first + BLOCK], &ends[first..first + BLOCK]);
            for across in 0..BLOCK {
                sums[down][across] += end[across] - start[across];
            }
        }
    }
    sums
}
