//! Which pixels lie within a distance of some edges, without measuring from each.
//!
//! A distance changes no faster than the place moves. So one edge near its middle settles a whole
//! block of pixels, and a block hands its quarters only the edges that may still matter to them.
//! Edges come in batches, and where they lie thick the first few leave the rest nothing to do.

use std::ops::Range;

use geo::{Coord, Rect};
use offing_core::{Bounds, PixelGrid, widened};
use rayon::prelude::*;

use super::ellipsoid::{Position, coord, geodesic_km, position};
use super::lines::rect;
use super::longitude::turns_to_meet;

/// Enough to be worth a pass over the pixels.
pub(crate) const BATCH_EDGES: usize = 30_000;

/// The pixels whose centres are nearer than a limit, over the ellipsoid, to the edges added so far.
pub(crate) struct Nearness<'a> {
    grid: &'a PixelGrid,
    limit_km: f64,
    /// The least and the most that the limit can be as a chord.
    limit_chord_km: [f64; 2],
    /// The most that it can be in degrees.
    limit_deg: Coord,
    near: Vec<bool>,
    /// At each corner between pixels, how many to its north-west are near. Empty while none is.
    counts: Vec<u32>,
}

/// An edge as a straight line through the Earth.
#[derive(Clone, Copy)]
pub(crate) struct Chord {
    from: Position,
    along: [f64; 3],
    per_km2: f64,
}

#[derive(Clone, Copy)]
struct Block {
    corner: [usize; 2],
    size: [usize; 2],
}

/// A block of pixels, as the edges see it.
struct Sieve {
    middle: Position,
    /// An edge this near the middle is within the limit of every pixel.
    sure_km: f64,
    /// One beyond this is within the limit of none.
    reach_km: f64,
    /// For a block of one pixel, the limit itself.
    exact_km: Option<f64>,
}

impl<'a> Nearness<'a> {
    pub(crate) fn new(grid: &'a PixelGrid, limit_km: f64) -> Nearness<'a> {
        // The chord of a distance lies between those on the Earth's tightest and flattest circles.
        // An edge's own chord runs up to a metre underground.
        let chord_km =
            |radius_km: f64| 2.0 * radius_km * (limit_km / 2.0 / radius_km).min(1.57).sin();
        let [_, south, _, north] = grid.bounds();
        let wide = widened([0.0, south, 0.0, north], limit_km + 0.01);
        Nearness {
            grid,
            limit_km,
            limit_chord_km: [chord_km(6335.0) - 0.001, chord_km(6400.0) + 0.001],
            limit_deg: Coord { x: wide[2], y: (south - wide[1]).max(wide[3] - north) },
            near: vec![false; grid.pixels()],
            counts: Vec::new(),
        }
    }

    /// A box that holds every edge that matters.
    pub(crate) fn bounds(&self) -> Bounds {
        widened(self.grid.bounds(), self.limit_km + 0.01)
    }

    /// The same as a ball: its middle, and its radius in km.
    pub(crate) fn ball(&self) -> (Position, f64) {
        let Sieve { middle, reach_km, .. } = self.sieve(self.whole());
        (middle, reach_km)
    }

    /// Whether edges in a box could bring any more pixels near.
    pub(crate) fn may_gain_from(&self, bounds: Rect) -> bool {
        let reach = Rect::new(bounds.min() - self.limit_deg, bounds.max() + self.limit_deg);
        let PixelGrid { west_deg, north_deg, lon_step_deg, lat_step_deg, columns, rows } =
            *self.grid;
        let centres = |ends_deg: [f64; 2], step_deg: f64, pixels: usize| {
            let [first, end] = ends_deg.map(|deg| ((deg / step_deg + 0.5) as usize).min(pixels));
            first..end
        };
        turns_to_meet(rect(self.grid.bounds()), reach).any(|shift_deg| {
            let east_deg = [reach.min().x, reach.max().x].map(|lon| lon - shift_deg - west_deg);
            let south_deg = [reach.max().y, reach.min().y].map(|lat| north_deg - lat);
            !self.are_all_near(
                centres(east_deg, lon_step_deg, columns),
                centres(south_deg, lat_step_deg, rows),
            )
        })
    }

    pub(crate) fn is_full(&self) -> bool {
        self.are_all_near(0..self.grid.columns, 0..self.grid.rows)
    }

    pub(crate) fn add(&mut self, chords: &[Chord]) {
        let (mut gained, columns) = (Vec::new(), self.grid.columns);
        self.settle(self.whole(), chords, &mut gained);
        let Some(top) = gained.iter().map(|block| block.corner[1]).min() else { return };
        for Block { corner: [column, row], size } in gained {
            for row in row..row + size[1] {
                self.near[row * columns + column..][..size[0]].fill(true);
            }
        }
        self.counts.resize((columns + 1) * (self.grid.rows + 1), 0);
        for (row, near) in self.near.chunks(columns).enumerate().skip(top) {
            let (above, own) = self.counts[row * (columns + 1) + 1..].split_at_mut(columns + 1);
            let mut in_row = 0;
            for ((count, above), is_near) in own.iter_mut().zip(&*above).zip(near) {
                in_row += u32::from(*is_near);
                *count = above + in_row;
            }
        }
    }

    pub(crate) fn into_pixels(self) -> Vec<bool> {
        self.near
    }

    fn whole(&self) -> Block {
        Block { corner: [0, 0], size: [self.grid.columns, self.grid.rows] }
    }

    fn are_all_near(&self, columns: Range<usize>, rows: Range<usize>) -> bool {
        let count = |column, row: usize| {
            self.counts.get(row * (self.grid.columns + 1) + column).map_or(0, |own| *own as usize)
        };
        let in_rows = |column| count(column, rows.end) - count(column, rows.start);
        in_rows(columns.end) - in_rows(columns.start) == columns.len() * rows.len()
    }

    /// Lists the parts of a block that the edges bring near.
    fn settle(&self, block: Block, chords: &[Chord], gained: &mut Vec<Block>) {
        const WORTH_A_THREAD_PIXELS: usize = 100 * 100;
        let Block { corner: [column, row], size } = block;
        if self.are_all_near(column..column + size[0], row..row + size[1]) {
            return;
        }
        let Some(chords) = self.sieve(block).sift(chords) else { return gained.push(block) };
        if chords.is_empty() {
            return;
        }
        if size[0] * size[1] < WORTH_A_THREAD_PIXELS {
            return block.parts().for_each(|part| self.settle(part, &chords, gained));
        }
        gained.par_extend(block.parts().collect::<Vec<_>>().into_par_iter().flat_map_iter(
            |part| {
                let mut gained = Vec::new();
                self.settle(part, &chords, &mut gained);
                gained
            },
        ));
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
            exact_km: (size == [1, 1]).then_some(self.limit_km),
        }
    }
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
    /// The edges that may be within the limit of some pixels. `None` if one is so of them all.
    fn sift(&self, chords: &[Chord]) -> Option<Vec<Chord>> {
        let (sure_km2, reach_km2) = (self.sure_km.max(0.0).powi(2), self.reach_km.powi(2));
        let mut kept = Vec::new();
        for chord in chords {
            let offset_km = chord.offset_km(self.middle);
            match (dot(offset_km, offset_km), self.exact_km) {
                (km2, _) if km2 >= reach_km2 => {}
                (km2, _) if km2 < sure_km2 => return None,
                (_, Some(limit_km)) => {
                    let nearest = [0, 1, 2].map(|axis| self.middle[axis] - offset_km[axis]);
                    if geodesic_km(self.middle, nearest) < limit_km {
                        return None;
                    }
                }
                (_, None) => kept.push(*chord),
            }
        }
        Some(kept)
    }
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

#[inline]
fn dot(a: [f64; 3], b: [f64; 3]) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}
