//! The whole sea in coarse cells, on which every seed can be tried.

use offing_core::{Headway, PixelGrid, Result};

use super::WantedPolygons;
use super::flood::{Window, Worth};
use crate::discover::Sea;

/// Along the side of a square zone.
const CELLS_ACROSS: f64 = 8.0;
/// Along the side of a cell.
const SAMPLES_ACROSS: usize = 3;
const CELLS_AT_ONCE: [usize; 2] = [128; 2];
/// Samples measure a narrow sea roughly, so a seed is kept though its cells fall somewhat short.
const LEAST_SHARE_OF_AREA: f64 = 0.85;

pub(super) struct Cells {
    pub(super) grid: PixelGrid,
    /// The fine pixels in a cell, across and down.
    pixels: [usize; 2],
    /// For each, the mean merit of its eligible part, and that part's share.
    merits_and_shares: Vec<[f32; 2]>,
    /// For each row.
    sides_km: Vec<[f64; 2]>,
}

impl Cells {
    pub(super) fn of(
        fine: &PixelGrid,
        wanted: &WantedPolygons,
        sea: &dyn Sea,
        headway: Headway,
    ) -> Result<Cells> {
        let pixels = (fine.pixel_km(fine.rows / 2))
            .map(|side_km| ((wanted.side_km() / CELLS_ACROSS / side_km).round() as usize).max(1));
        let grid = fine.grouped(pixels);
        let mut sums = vec![[0.0_f64; 2]; grid.pixels()];
        let each = headway.each_of(grid.corners(CELLS_AT_ONCE).count());
        for corner @ [left, top] in grid.corners(CELLS_AT_ONCE) {
            // The last cells may reach beyond the map.
            let samples = grid.block(corner, CELLS_AT_ONCE).split([SAMPLES_ACROSS; 2]);
            let within = |count: usize, first: usize, all: usize, axis: usize| {
                count.min(((all - first * pixels[axis]) * SAMPLES_ACROSS / pixels[axis]).max(1))
            };
            let samples = PixelGrid {
                columns: within(samples.columns, left, fine.columns, 0),
                rows: within(samples.rows, top, fine.rows, 1),
                ..samples
            };
            let merits = sea.merits(samples)?;
            for (sample, merit) in merits.iter().enumerate().filter(|own| !own.1.is_nan()) {
                let [x, y] = [sample % samples.columns, sample / samples.columns];
                let sum = &mut sums
                    [(top + y / SAMPLES_ACROSS) * grid.columns + left + x / SAMPLES_ACROSS];
                *sum = [sum[0] + f64::from(*merit), sum[1] + 1.0];
            }
            each.complete();
        }
        let mean = |[sum, count]: [f64; 2]| [sum / count, count / SAMPLES_ACROSS.pow(2) as f64];
        Ok(Cells {
            merits_and_shares: sums
                .into_iter()
                .map(|own| mean(own).map(|own| own as f32))
                .collect(),
            sides_km: (0..grid.rows).map(|row| grid.pixel_km(row)).collect(),
            grid,
            pixels,
        })
    }

    pub(super) fn is_open(&self, cell: usize) -> bool {
        self.merits_and_shares[cell][1] > 0.0
    }

    pub(super) fn close(&mut self, [column, row]: [usize; 2]) {
        self.merits_and_shares[row * self.grid.columns + column] = [f32::NAN, 0.0];
    }

    pub(super) fn place(&self, cell: usize) -> [usize; 2] {
        [cell % self.grid.columns, cell / self.grid.columns]
    }

    /// The fine pixel in the middle of a cell.
    pub(super) fn middle(&self, cell: usize) -> [usize; 2] {
        [0, 1].map(|axis| self.place(cell)[axis] * self.pixels[axis] + self.pixels[axis] / 2)
    }

    /// From its middle to a corner.
    pub(super) fn radius_km(&self, cell: usize) -> f64 {
        let [wide_km, high_km] = self.sides_km[self.place(cell)[1]];
        wide_km.hypot(high_km) / 2.0
    }

    /// About what a zone that grows from a cell would be worth, if there is room for one.
    pub(super) fn estimate(&self, seed: usize, area_km2: f64, reach_km: f64) -> Option<Worth> {
        let [column, row] = self.place(seed);
        let window = Window::around(reach_km, self.sides_km[row]);
        let cell = |pixel: usize| {
            let [east, south] = window.offset(pixel);
            let column = column.checked_add_signed(east).filter(|own| *own < self.grid.columns)?;
            self.merits_and_shares.get(row.checked_add_signed(south)? * self.grid.columns + column)
        };
        let merit = |pixel| cell(pixel).map_or(f64::NAN, |own| own[0].into());
        let taken = window.flood(window.pixels() / 2, reach_km, merit);
        let taken = taken.filter_map(|pixel| Some((pixel, *cell(pixel)?)));
        let (worth, filled_km2) = Worth::of(&window, taken, area_km2)?;
        (filled_km2 >= LEAST_SHARE_OF_AREA * area_km2).then_some(worth)
    }
}
