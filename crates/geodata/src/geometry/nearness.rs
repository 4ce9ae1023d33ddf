//! Which pixels lie within a distance of some edges, without measuring from each.
//!
//! A distance changes no faster than the place moves. So one edge near its middle settles a whole
//! block of pixels, and a block hands its quarters only the edges that may still matter to them.

use offing_core::{Bounds, PixelGrid, Result, widened};
use rayon::prelude::*;

use super::ellipsoid::{Position, coord, geodesic_km, position};

/// More edges than this are not held for one block, whose quarters look for their own.
pub(crate) const MOST_EDGES: usize = 300_000;

/// What some edges mean for a block of pixels.
pub(crate) enum Sifted {
    /// Every pixel is within the limit.
    AllNear,
    /// Those that may be within the limit of some pixel.
    Edges(Vec<Chord>),
    TooMany,
}

/// An edge as a straight line through the Earth.
#[derive(Clone, Copy)]
pub(crate) struct Chord {
    from: Position,
    along: [f64; 3],
    per_km2: f64,
}

/// A block of pixels, as the edges see it.
pub(crate) struct Sieve {
    pub(crate) middle: Position,
    /// An edge this near the middle is within the limit of every pixel.
    pub(crate) sure_km: f64,
    /// One beyond this is within the limit of none.
    pub(crate) reach_km: f64,
    /// Holds every edge that matters.
    bounds: Bounds,
    limit_km: f64,
    pub(crate) is_one_pixel: bool,
}

/// Whether each pixel's centre is nearer than `limit_km`, over the ellipsoid, to the edges that
/// `find` passes through a sieve.
pub(crate) fn pixels_within(
    grid: &PixelGrid,
    limit_km: f64,
    find: impl Fn(&Sieve) -> Result<Sifted> + Sync,
) -> Result<Vec<bool>> {
    let mut near = vec![false; grid.pixels()];
    if limit_km <= 0.0 {
        return Ok(near);
    }
    // The chord of a distance lies between those on the Earth's tightest and flattest circles. An
    // edge's own chord runs up to a metre underground.
    let chord_km = |radius_km: f64| 2.0 * radius_km * (limit_km / 2.0 / radius_km).min(1.57).sin();
    let limit_chord_km = [chord_km(6335.0) - 0.001, chord_km(6400.0) + 0.001];
    let search = Search { grid, limit_km, limit_chord_km, find };
    for Block { corner: [column, row], size } in
        search.blocks(Block { corner: [0, 0], size: [grid.columns, grid.rows] })?
    {
        for row in row..row + size[1] {
            near[row * grid.columns + column..][..size[0]].fill(true);
        }
    }
    Ok(near)
}

impl Chord {
    pub(crate) fn between([from, to]: [Position; 2]) -> Chord {
        let along = [0, 1, 2].map(|axis| to[axis] - from[axis]);
        Chord { from, along, per_km2: 1.0 / dot(along, along).max(1e-20) }
    }

    /// From its nearest point to a position.
    #[inline]
    fn offset_km(&self, to: Position) -> [f64; 3] {
        let away = [0, 1, 2].map(|axis| to[axis] - self.from[axis]);
        let share = (dot(away, self.along) * self.per_km2).clamp(0.0, 1.0);
        [0, 1, 2].map(|axis| away[axis] - share * self.along[axis])
    }
}

impl Sieve {
    pub(crate) fn bounds(&self) -> Bounds {
        widened(self.bounds, self.limit_km + 0.01)
    }

    pub(crate) fn sift(&self, chords: impl IntoIterator<Item = Chord>) -> Sifted {
        let (sure_km2, reach_km2) = (self.sure_km.max(0.0).powi(2), self.reach_km.powi(2));
        let mut kept = Vec::new();
        for chord in chords {
            let offset_km = chord.offset_km(self.middle);
            match dot(offset_km, offset_km) {
                km2 if km2 >= reach_km2 => {}
                km2 if km2 < sure_km2 => return Sifted::AllNear,
                _ if self.is_one_pixel => {
                    let nearest = [0, 1, 2].map(|axis| self.middle[axis] - offset_km[axis]);
                    if geodesic_km(self.middle, nearest) < self.limit_km {
                        return Sifted::AllNear;
                    }
                }
                _ if kept.len() == MOST_EDGES => return Sifted::TooMany,
                _ => kept.push(chord),
            }
        }
        Sifted::Edges(kept)
    }
}

#[derive(Clone, Copy)]
struct Block {
    corner: [usize; 2],
    size: [usize; 2],
}

impl Block {
    /// A long block is only halved, so that the parts stay about square.
    fn parts(self) -> impl Iterator<Item = Block> {
        let Block { corner, size } = self;
        let halves = move |axis: usize| {
            let is_short = 2 * size[axis] <= size[1 - axis];
            let first = if is_short { size[axis] } else { size[axis].div_ceil(2) };
            [(corner[axis], first), (corner[axis] + first, size[axis] - first)]
                .into_iter()
                .filter(|half| half.1 > 0)
        };
        halves(1).flat_map(move |(row, rows)| {
            halves(0).map(move |(column, columns)| Block {
                corner: [column, row],
                size: [columns, rows],
            })
        })
    }
}

struct Search<'a, F> {
    grid: &'a PixelGrid,
    limit_km: f64,
    /// The least and the most that the limit can be as a chord.
    limit_chord_km: [f64; 2],
    find: F,
}

impl<F: Fn(&Sieve) -> Result<Sifted> + Sync> Search<'_, F> {
    /// The parts of a block that are near.
    fn blocks(&self, block: Block) -> Result<Vec<Block>> {
        let sifted = (self.find)(&self.sieve(block))?;
        if !matches!(sifted, Sifted::TooMany) {
            let mut near = Vec::new();
            self.settle(block, sifted, &mut near);
            return Ok(near);
        }
        let parts: Vec<Block> = block.parts().collect();
        let near: Result<Vec<_>> = parts.into_par_iter().map(|part| self.blocks(part)).collect();
        Ok(near?.concat())
    }

    fn settle(&self, block: Block, sifted: Sifted, near: &mut Vec<Block>) {
        const WORTH_A_THREAD_PIXELS: usize = 100 * 100;
        let chords = match sifted {
            Sifted::AllNear => return near.push(block),
            Sifted::Edges(chords) if !chords.is_empty() => chords,
            // No part keeps more edges than its block did.
            Sifted::Edges(_) | Sifted::TooMany => return,
        };
        let settle_part = |part: Block, near: &mut Vec<Block>| {
            self.settle(part, self.sieve(part).sift(chords.iter().copied()), near);
        };
        if block.size[0] * block.size[1] < WORTH_A_THREAD_PIXELS {
            return block.parts().for_each(|part| settle_part(part, near));
        }
        near.par_extend(block.parts().collect::<Vec<_>>().into_par_iter().flat_map_iter(|part| {
            let mut near = Vec::new();
            settle_part(part, &mut near);
            near
        }));
    }

    fn sieve(&self, Block { corner: [column, row], size }: Block) -> Sieve {
        /// No degree of latitude, nor of longitude over its cosine, is longer.
        const LONGEST_DEG_KM: f64 = 111.7;
        let first = self.grid.centre(column, row);
        let last = self.grid.centre(column + size[0] - 1, row + size[1] - 1);
        let middle = self
            .grid
            .place(column as f64 + size[0] as f64 / 2.0, row as f64 + size[1] as f64 / 2.0);
        let shrink = 0f64.min(first.lat).max(last.lat).to_radians().cos();
        let sides_deg = [(last.lon - first.lon) * shrink, first.lat - last.lat, 0.0];
        let radius_km = dot(sides_deg, sides_deg).sqrt() * LONGEST_DEG_KM / 2.0;
        Sieve {
            middle: position(coord(middle)),
            sure_km: self.limit_chord_km[0] - radius_km,
            reach_km: self.limit_chord_km[1] + radius_km,
            bounds: [first.lon, last.lat, last.lon, first.lat],
            limit_km: self.limit_km,
            is_one_pixel: size == [1, 1],
        }
    }
}

#[inline]
fn dot(a: [f64; 3], b: [f64; 3]) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}
