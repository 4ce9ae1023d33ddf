//! The centres and bearings of one tile.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use offing_core::PixelGrid;

use super::Wanted;
use super::berth::Berths;
use super::ceiling::Ceiling;
use super::merits::RunningSums;
use super::stencil::{BLOCK, Stencil, TILE};
use crate::Rectangle;
use crate::ordered::Ordered;
use crate::rectangle::Flat;

const BLOCKS: usize = TILE / BLOCK;

/// A block of centres at one bearing: its best rectangle, or until that is known a bound. Of
/// equals, the first bearing wins, and then the first centre.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Candidate {
    pub(super) merit: Merit,
    bearing: Reverse<u8>,
    /// In the tile. For a bound, the block's first.
    row_and_column: Reverse<[u8; 2]>,
    pub(super) is_rectangle: bool,
}

/// The mean under a rectangle.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Merit(Ordered);

impl Merit {
    pub(super) fn of(sum: f64, stencil: &Stencil) -> Option<Merit> {
        let mean = sum / stencil.pixels;
        (!mean.is_nan()).then(|| Merit(Ordered::of(mean)))
    }
}

impl Candidate {
    fn new(merit: Merit, bearing: usize, [column, row]: [usize; 2], is_rectangle: bool) -> Self {
        let (bearing, row_and_column) =
            (Reverse(bearing as u8), Reverse([row as u8, column as u8]));
        Candidate { merit, bearing, row_and_column, is_rectangle }
    }

    fn bearing(&self) -> usize {
        self.bearing.0.into()
    }

    /// The column, then the row.
    fn centre(&self) -> [usize; 2] {
        [self.row_and_column.0[1].into(), self.row_and_column.0[0].into()]
    }

    fn block(&self) -> [usize; 2] {
        self.centre().map(|at| at / BLOCK * BLOCK)
    }
}

pub(super) struct Tile<'a> {
    grid: PixelGrid,
    corner: [usize; 2],
    pixel_km: [f64; 2],
    size_km: [f64; 2],
    stencils: &'a [Stencil],
    /// About the tile's middle pixel.
    berths: &'a Berths,
}

impl<'a> Tile<'a> {
    pub(super) fn new(
        grid: PixelGrid,
        corner: [usize; 2],
        stencils: &'a [Stencil],
        wanted: &Wanted,
        berths: &'a Berths,
    ) -> Tile<'a> {
        let pixel_km = grid.pixel_km(corner[1] + TILE / 2);
        Tile { grid, corner, pixel_km, size_km: wanted.size_km, stencils, berths }
    }

    /// For the tile at a corner, before any zone is found.
    pub(super) fn berths(grid: PixelGrid, corner: [usize; 2], wanted: &Wanted) -> Berths {
        let [column, row] = corner.map(|at| at + TILE / 2);
        let [width_km, height_km] = grid.pixel_km(row);
        let reach_km = width_km.hypot(height_km) * TILE as f64 / 2.0;
        Berths::around(grid.centre(column, row).on_earth(), reach_km, wanted)
    }

    /// For each block and bearing at which a rectangle may fit.
    pub(super) fn bounds(&self, ceiling: &Ceiling) -> BinaryHeap<Candidate> {
        let (mut bounds, first_cell) = (Vec::new(), self.corner.map(|at| at / BLOCK));
        for (bearing, stencil) in self.stencils.iter().enumerate() {
            if self.is_too_near(&stencil.shape, [0, 0], TILE) {
                continue;
            }
            let sums = ceiling.sums::<BLOCKS>(first_cell, &stencil.by_block);
            for (index, sum) in sums.as_flattened().iter().enumerate() {
                let block = [index % BLOCKS * BLOCK, index / BLOCKS * BLOCK];
                let merit = Merit::of(*sum, stencil);
                bounds.extend(merit.map(|merit| Candidate::new(merit, bearing, block, false)));
            }
        }
        bounds.into()
    }

    /// Whether all of a candidate's block is sure to be too near a zone that was found.
    pub(super) fn is_ruled_out(&self, own: &Candidate) -> bool {
        self.is_too_near(&self.stencils[own.bearing()].shape, own.block(), BLOCK)
    }

    /// The best rectangle of a candidate's block that fits, is not sure to be too near, and passes
    /// a test.
    pub(super) fn best_of_block(
        &self,
        own: &Candidate,
        sums: &RunningSums,
        passes: impl Fn(&Candidate) -> bool,
    ) -> Option<Candidate> {
        let (stencil, [column, row]) = (&self.stencils[own.bearing()], own.block());
        let corner = [self.corner[0] + column, self.corner[1] + row];
        let gaps = sums.gaps(corner, &stencil.touched);
        if !gaps.as_flattened().contains(&0.0) {
            return None;
        }
        let merits = sums.merits(corner, &stencil.held);
        let fitting = (0..BLOCK * BLOCK).filter(|index| gaps.as_flattened()[*index] == 0.0);
        let mut fitting: BinaryHeap<Candidate> = fitting
            .filter_map(|index| {
                let merit = Merit::of(merits.as_flattened()[index], stencil)?;
                let centre = [column + index % BLOCK, row + index / BLOCK];
                Some(Candidate::new(merit, own.bearing(), centre, true))
            })
            .collect();
        std::iter::from_fn(|| fitting.pop())
            .find(|own| !self.is_too_near(&stencil.shape, own.centre(), 1) && passes(own))
    }

    pub(super) fn rectangle(&self, own: &Candidate) -> Rectangle {
        let [column, row] = own.centre();
        Rectangle {
            centre: self.grid.centre(self.corner[0] + column, self.corner[1] + row).on_earth(),
            bearing_deg: self.stencils[own.bearing()].bearing_deg,
            size_km: self.size_km,
        }
    }

    /// Whether a shape is sure to be so at every centre in a square.
    fn is_too_near(&self, shape: &Flat, [column, row]: [usize; 2], side: usize) -> bool {
        let half = (side - 1) as f64 / 2.0;
        let from_middle = |at: usize| at as f64 + half - (TILE / 2) as f64;
        let [width_km, height_km] = self.pixel_km;
        let radius_km = half * (width_km * width_km + height_km * height_km).sqrt();
        let point_km = [from_middle(column) * width_km, -from_middle(row) * height_km];
        self.berths.rule_out(shape, point_km, radius_km)
    }
}
