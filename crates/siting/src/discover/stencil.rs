//! A rectangle at each bearing, as the pixels and the cells that it covers.

use offing_core::LonLat;

use crate::Rectangle;
use crate::rectangle::{Flat, Spans};

/// Centres are searched a tile at a time, and within that a block at a time. Sides are in pixels.
pub(super) const TILE: usize = 32;
pub(super) const BLOCK: usize = 8;
pub(super) const BEARINGS: usize = 24;

pub(super) struct Stencil {
    pub(super) bearing_deg: f64,
    pub(super) shape: Flat,
    /// The pixels whose centres it holds, which give its merit.
    pub(super) held: Spans,
    pub(super) pixels: f64,
    /// Those that it touches, which must be eligible.
    pub(super) touched: Spans,
    /// How many columns and rows those reach from its centre.
    reach: [usize; 2],
    pub(super) by_tile: Vec<Weight>,
    pub(super) by_block: Vec<Weight>,
}

/// How many of the held pixels lie in a square cell, when the centre is a cell's first pixel.
pub(super) struct Weight {
    /// In cells east and south of the centre's.
    pub(super) offset: [isize; 2],
    pub(super) pixels: f64,
}

impl Stencil {
    /// From east round to west, so that a tie goes to a zone's usual bearing.
    pub(super) fn all(size_km: [f64; 2], pixel_km: [f64; 2]) -> Vec<Stencil> {
        let at_bearing = |step: usize| {
            let bearing_deg = (90.0 + step as f64 * 180.0 / BEARINGS as f64) % 180.0;
            let shape = Rectangle { centre: LonLat { lon: 0.0, lat: 0.0 }, bearing_deg, size_km };
            let [held, touched] = shape.footprints(pixel_km);
            Stencil {
                bearing_deg,
                shape: shape.flat(),
                reach: reach_of(&touched),
                pixels: held.iter().map(|span| span.1.len()).sum::<usize>() as f64,
                by_tile: weights(&held, TILE as isize),
                by_block: weights(&held, BLOCK as isize),
                held,
                touched,
            }
        };
        (0..BEARINGS).map(at_bearing).collect()
    }

    /// How many columns and rows any of them reaches from its centre.
    pub(super) fn reach(stencils: &[Stencil]) -> [usize; 2] {
        [0, 1].map(|axis| stencils.iter().map(|own| own.reach[axis]).max().unwrap_or(0))
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.held[..])
            + size_of_val(&self.touched[..])
            + size_of_val(&self.by_block[..])
    }
}

fn reach_of(spans: &Spans) -> [usize; 2] {
    spans.iter().fold([0, 0], |[columns, rows], (south, east)| {
        let furthest = east.start.unsigned_abs().max(east.end.unsigned_abs());
        [columns.max(furthest), rows.max(south.unsigned_abs())]
    })
}

fn weights(spans: &Spans, side: isize) -> Vec<Weight> {
    let mut weights = Vec::new();
    for band in spans.chunk_by(|a, b| a.0.div_euclid(side) == b.0.div_euclid(side)) {
        let west = band.iter().map(|span| span.1.start).min().unwrap_or(0);
        let east = band.iter().map(|span| span.1.end).max().unwrap_or(0);
        for cell in west.div_euclid(side)..=(east - 1).div_euclid(side) {
            let shared = |(_, own): &(isize, std::ops::Range<isize>)| {
                (own.start.max(cell * side)..own.end.min((cell + 1) * side)).len()
            };
            let pixels = band.iter().map(shared).sum::<usize>() as f64;
            let offset = [cell, band[0].0.div_euclid(side)];
            weights.extend((pixels > 0.0).then_some(Weight { offset, pixels }));
        }
    }
    weights
}
