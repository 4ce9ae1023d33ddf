//! Branch and bound: tiles, and within them blocks and bearings, are taken in the order of the
//! most that they could give. So few are ever summed exactly, whatever the rectangle's size.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};
use std::rc::Rc;

use offing_core::{Headway, PixelGrid, Result};

use super::Wanted;
use super::berth::{Berths, is_apart};
use super::ceiling::{Ceiling, Peaks};
use super::merits::{Merits, PATCH, RunningSums, Sea};
use super::stencil::{BLOCK, Stencil, TILE};
use crate::Rectangle;
use crate::rectangle::Flat;

/// The sums about one tile must fit in memory.
const LONGEST_REACH_PIXELS: f64 = 2000.0;
const MOST_STENCIL_BYTES: usize = 64 << 20;
const BLOCKS: usize = TILE / BLOCK;

/// A tile in the queue. Of equals, a rectangle comes before a bound, and then the first tile.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Entry {
    merit: Merit,
    is_rectangle: bool,
    row_and_column: Reverse<[usize; 2]>,
}

/// A centre and a bearing in a tile, or a bound for the block that starts there. Of equals, the
/// first bearing wins, and then the first centre.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Candidate {
    merit: Merit,
    bearing: Reverse<usize>,
    row_and_column: Reverse<[usize; 2]>,
}

/// An integer that sorts as a mean merit does.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Merit(i32);

impl Merit {
    fn of(sum: f64, stencil: &Stencil) -> Option<Merit> {
        let mean = (sum / stencil.pixels) as f32;
        let bits = mean.to_bits().cast_signed();
        (!mean.is_nan()).then_some(Merit(bits ^ ((bits >> 31).cast_unsigned() >> 1).cast_signed()))
    }
}

/// The best zone, then the best that keeps its distance from that, and so on.
pub(super) fn search(
    grid: PixelGrid,
    wanted: &Wanted,
    sea: &dyn Sea,
    headway: Headway,
) -> Result<Vec<Rectangle>> {
    let mut merits = Merits::new(sea, grid);
    let [mut of_tiles, mut of_blocks] = [TILE, BLOCK].map(|side| Peaks::new(&grid, side));
    let each_patch = headway.part(0.5).each_of(grid.corners([PATCH; 2]).count());
    for [column, top] in grid.corners([PATCH; 2]) {
        for (row, merits) in (top..).zip(merits.rows([column, top], false)?) {
            of_tiles.add([column, row], merits);
            of_blocks.add([column, row], merits);
        }
        each_patch.complete();
    }
    let ceiling = of_blocks.ceiling();
    drop(of_blocks);
    let mut search =
        Search { grid, wanted, merits, ceiling, stencils: HashMap::new(), found: Vec::new() };
    let queue = search.queue(&of_tiles);
    search.run(queue, headway.part(0.5))?;
    Ok(search.found)
}

struct Search<'a> {
    grid: PixelGrid,
    wanted: &'a Wanted,
    merits: Merits<'a>,
    ceiling: Ceiling,
    /// For each row of tiles, whose pixels have a width of their own.
    stencils: HashMap<usize, Rc<[Stencil]>>,
    found: Vec<Rectangle>,
}

enum Visit {
    Best(Merit, Rectangle),
    /// Its bound is lower than was thought, so other tiles come first.
    Later(Merit),
    Nothing,
}

impl Search<'_> {
    fn queue(&mut self, peaks: &Peaks) -> BinaryHeap<Entry> {
        let (ceiling, mut queue) = (peaks.ceiling(), BinaryHeap::new());
        let tiles = self.grid.corners([TILE; 2]).map(|corner| corner.map(|at| at / TILE));
        for [column, row] in tiles.filter(|tile| peaks.is_open(*tile)) {
            let bound = |own: &Stencil| {
                Merit::of(ceiling.sums::<1>([column, row], &own.by_tile)[0][0], own)
            };
            let row_and_column = Reverse([row, column]);
            let merit = self.stencils(row).iter().filter_map(bound).max();
            queue.extend(merit.map(|merit| Entry { merit, is_rectangle: false, row_and_column }));
        }
        queue
    }

    fn run(&mut self, mut queue: BinaryHeap<Entry>, headway: Headway) -> Result<()> {
        let mut best_of_tile: HashMap<[usize; 2], Rectangle> = HashMap::new();
        let (tiles, mut told) = (queue.len(), 0.0);
        while let Some(entry) = queue.pop().filter(|_| self.found.len() < self.wanted.count) {
            let Reverse([row, column]) = entry.row_and_column;
            let best = best_of_tile.remove(&[column, row]);
            if let Some(best) = best.filter(|best| is_apart(best, &self.found, self.wanted)) {
                self.found.push(best);
                queue.push(Entry { is_rectangle: false, ..entry });
                continue;
            }
            match self.visit([column, row], queue.peek().map(|next| next.merit))? {
                Visit::Best(merit, best) => {
                    best_of_tile.insert([column, row], best);
                    queue.push(Entry { merit, is_rectangle: true, ..entry });
                }
                Visit::Later(merit) => queue.push(Entry { merit, is_rectangle: false, ..entry }),
                Visit::Nothing => {}
            }
            // On an even sea, every tile is searched before the first zone is known.
            let searched = (tiles - queue.len() + best_of_tile.len()) as f64 / tiles as f64;
            let share = searched.max(self.found.len() as f64 / self.wanted.count as f64).max(told);
            headway.part(share - std::mem::replace(&mut told, share)).complete();
        }
        Ok(())
    }

    /// The best rectangle centred in a tile, unless none can reach `next`.
    fn visit(&mut self, [column, row]: [usize; 2], next: Option<Merit>) -> Result<Visit> {
        let stencils = self.stencils(row);
        let tile = Tile::new(self, [column * TILE, row * TILE], &stencils);
        let mut blocks = tile.bounds(&self.ceiling);
        let mut blocks = std::iter::from_fn(|| blocks.pop())
            .filter(|block| !tile.is_too_near(block, BLOCK))
            .peekable();
        match blocks.peek() {
            None => return Ok(Visit::Nothing),
            Some(first) if Some(first.merit) < next => return Ok(Visit::Later(first.merit)),
            Some(_) => {}
        }
        let reach = Stencil::reach(&stencils);
        let corner = [0, 1].map(|axis| tile.corner[axis] as isize - reach[axis] as isize);
        let sums = self.merits.running_sums(corner, reach.map(|pixels| TILE + 2 * pixels))?;
        let mut best: Option<Candidate> = None;
        while let Some(block) = blocks.next().filter(|block| Some(*block) > best) {
            let mut fitting = tile.better_in(&block, best, &sums, reach);
            let is_free = |own: &Candidate| {
                !tile.is_too_near(own, 1)
                    && is_apart(&tile.rectangle(own), &self.found, self.wanted)
            };
            best = std::iter::from_fn(|| fitting.pop()).find(is_free).or(best);
        }
        Ok(best.map_or(Visit::Nothing, |best| Visit::Best(best.merit, tile.rectangle(&best))))
    }

    /// None where the rectangle is too large for the pixels.
    fn stencils(&mut self, row: usize) -> Rc<[Stencil]> {
        if let Some(known) = self.stencils.get(&row) {
            return Rc::clone(known);
        }
        let (size_km, pixel_km) = (self.wanted.size_km, self.grid.pixel_km(row * TILE + TILE / 2));
        let reach = size_km[0].hypot(size_km[1]) / 2.0 / pixel_km[0].min(pixel_km[1]);
        let stencils: Rc<[Stencil]> = match reach < LONGEST_REACH_PIXELS {
            true => Stencil::all(size_km, pixel_km).into(),
            false => Rc::default(),
        };
        if stencils.iter().map(Stencil::bytes).sum::<usize>() * self.stencils.len()
            > MOST_STENCIL_BYTES
        {
            self.stencils.clear();
        }
        Rc::clone(self.stencils.entry(row).or_insert(stencils))
    }
}

/// A tile of centres.
struct Tile<'a> {
    grid: PixelGrid,
    corner: [usize; 2],
    pixel_km: [f64; 2],
    size_km: [f64; 2],
    stencils: &'a [Stencil],
    /// For each stencil.
    shapes: Vec<Flat>,
    /// About the tile's middle pixel.
    berths: Berths,
}

impl<'a> Tile<'a> {
    fn new(search: &Search, corner: [usize; 2], stencils: &'a [Stencil]) -> Tile<'a> {
        let Search { grid, wanted, found, .. } = search;
        let [column, row] = corner.map(|at| at + TILE / 2);
        let (middle, pixel_km) = (grid.centre(column, row).on_earth(), grid.pixel_km(row));
        let reach_km = pixel_km[0].hypot(pixel_km[1]) * TILE as f64 / 2.0;
        let size_km = wanted.size_km;
        let shape = |own: &Stencil| {
            Rectangle { centre: middle, bearing_deg: own.bearing_deg, size_km }.flat()
        };
        Tile {
            grid: *grid,
            corner,
            pixel_km,
            size_km,
            stencils,
            shapes: stencils.iter().map(shape).collect(),
            berths: Berths::around(middle, reach_km, found, wanted),
        }
    }

    /// For each block and bearing at which a rectangle may fit.
    fn bounds(&self, ceiling: &Ceiling) -> BinaryHeap<Candidate> {
        let mut bounds = Vec::new();
        for (bearing, stencil) in self.stencils.iter().enumerate() {
            let at = |merit, row, column| Candidate {
                merit,
                bearing: Reverse(bearing),
                row_and_column: Reverse([row * BLOCK, column * BLOCK]),
            };
            if self.is_too_near(&at(Merit(0), 0, 0), TILE) {
                continue;
            }
            let sums = ceiling.sums::<BLOCKS>(self.corner.map(|at| at / BLOCK), &stencil.by_block);
            for (index, sum) in sums.as_flattened().iter().enumerate() {
                let merit = Merit::of(*sum, stencil);
                bounds.extend(merit.map(|merit| at(merit, index / BLOCKS, index % BLOCKS)));
            }
        }
        bounds.into()
    }

    /// The centres of a block at which the rectangle fits and beats `best`. The tile starts at
    /// `origin` in the sums.
    fn better_in(
        &self,
        block: &Candidate,
        best: Option<Candidate>,
        sums: &RunningSums,
        origin: [usize; 2],
    ) -> BinaryHeap<Candidate> {
        let (stencil, Reverse([row, column])) =
            (&self.stencils[block.bearing.0], block.row_and_column);
        let corner = [origin[0] + column, origin[1] + row];
        let merits = sums.merits(corner, &stencil.held);
        let candidate = |(index, sum): (usize, &f64)| {
            let row_and_column = Reverse([row + index / BLOCK, column + index % BLOCK]);
            Some(Candidate { merit: Merit::of(*sum, stencil)?, row_and_column, ..*block })
                .filter(|own| Some(*own) > best)
        };
        let mut better: Vec<_> =
            merits.as_flattened().iter().enumerate().filter_map(candidate).collect();
        if !better.is_empty() {
            let gaps = sums.gaps(corner, &stencil.touched);
            better.retain(|own| {
                gaps[own.row_and_column.0[0] - row][own.row_and_column.0[1] - column] == 0
            });
        }
        better.into()
    }

    /// Whether every centre in the square of a side that starts at a candidate is sure to be so.
    fn is_too_near(&self, first: &Candidate, side: usize) -> bool {
        let (Reverse([row, column]), half) = (first.row_and_column, (side - 1) as f64 / 2.0);
        let [east, south] = [column, row].map(|at| at as f64 + half - (TILE / 2) as f64);
        let [width_km, height_km] = self.pixel_km;
        let radius_km = half * (width_km * width_km + height_km * height_km).sqrt();
        let point_km = [east * width_km, -south * height_km];
        self.berths.rule_out(&self.shapes[first.bearing.0], point_km, radius_km)
    }

    fn rectangle(&self, own: &Candidate) -> Rectangle {
        let Reverse([row, column]) = own.row_and_column;
        Rectangle {
            centre: self.grid.centre(self.corner[0] + column, self.corner[1] + row).on_earth(),
            bearing_deg: self.stencils[own.bearing.0].bearing_deg,
            size_km: self.size_km,
        }
    }
}
