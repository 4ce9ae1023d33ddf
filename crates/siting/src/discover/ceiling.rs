//! Bounds on the merit of a rectangle, for all the centres in a square cell at once.
//!
//! While the centre moves about its cell, each pixel of the rectangle stays within two cells by
//! two. So the mean cannot pass the mean of the best values of those.

use offing_core::PixelGrid;

use super::stencil::Weight;

/// For each cell its best pixel; NaN where none is eligible.
pub(super) struct Peaks {
    side: usize,
    columns: usize,
    values: Vec<f32>,
}

/// For each cell, the best pixel in it and in those east, south and south-east of it.
pub(super) struct Ceiling(Peaks);

/// Cells of NaN all round, so that a square which reaches over the edge needs no test of its own.
const MARGIN: usize = 4;

impl Peaks {
    pub(super) fn new(grid: &PixelGrid, side: usize) -> Peaks {
        let [columns, rows] = [grid.columns, grid.rows].map(|own| own.div_ceil(side) + 2 * MARGIN);
        Peaks { side, columns, values: vec![f32::NAN; columns * rows] }
    }

    /// Adds a row of pixels that starts at a cell's edge.
    pub(super) fn add(&mut self, [column, row]: [usize; 2], merits: &[f32]) {
        let first = (row / self.side + MARGIN) * self.columns + column / self.side + MARGIN;
        for (peak, merits) in self.values[first..].iter_mut().zip(merits.chunks(self.side)) {
            *peak = merits.iter().copied().fold(*peak, f32::max);
        }
    }

    pub(super) fn is_open(&self, [column, row]: [usize; 2]) -> bool {
        !self.values[(row + MARGIN) * self.columns + column + MARGIN].is_nan()
    }

    pub(super) fn ceiling(&self) -> Ceiling {
        let at = |cell: usize| self.values.get(cell).copied().unwrap_or(f32::NAN);
        let highest = |cell: usize| {
            let [upper, lower] = [cell, cell + self.columns].map(|own| at(own).max(at(own + 1)));
            upper.max(lower)
        };
        Ceiling(Peaks { values: (0..self.values.len()).map(highest).collect(), ..*self })
    }
}

impl Ceiling {
    /// The most that the held pixels can sum to, for each of N by N cells from a corner. NaN where
    /// some of them cannot be eligible. N is at most `MARGIN`.
    pub(super) fn sums<const N: usize>(
        &self,
        corner: [usize; 2],
        weights: &[Weight],
    ) -> [[f64; N]; N] {
        let Peaks { columns, values, .. } = &self.0;
        let mut sums = [[0.0; N]; N];
        for Weight { offset, pixels } in weights {
            let [column, row] =
                [0, 1].map(|axis| (corner[axis] + MARGIN).wrapping_add_signed(offset[axis]));
            if column > columns - N || row > values.len() / columns - N {
                return [[f64::NAN; N]; N];
            }
            for (sums, row) in sums.iter_mut().zip(row..) {
                for (sum, peak) in sums.iter_mut().zip(&values[row * columns + column..][..N]) {
                    *sum += pixels * f64::from(*peak);
                }
            }
        }
        sums
    }
}
