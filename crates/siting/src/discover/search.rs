//! Branch and bound: tiles, and within them blocks and bearings, are taken in the order of the
//! most that they could give. So few are ever summed exactly, whatever the rectangle's size.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::rc::Rc;

use offing_core::{Headway, PixelGrid, Result};

use super::Wanted;
use super::berth::{Berths, is_apart};
use super::ceiling::{Ceiling, Peaks};
use super::kept::Kept;
use super::merits::{Merits, PATCH, RunningSums, Sea};
use super::stencil::{BEARINGS, BLOCK, Stencil, TILE};
use super::tile::{Candidate, Merit, Tile};
use crate::Rectangle;

/// The side of a square of tiles that share their running sums, most of which lie in their margins.
const DISTRICT: usize = 4 * TILE;
/// The sums about one district must fit in memory.
const LONGEST_REACH_PIXELS: f64 = 2000.0;

/// A tile in the queue, with the most that it can give. Of equals, the first tile wins.
type Entry = (Merit, Reverse<[usize; 2]>);

/// The best zone, then the best that keeps its distance from that, and so on.
pub(crate) fn search(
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
    let mut search = Search {
        grid,
        wanted,
        merits,
        ceiling,
        stencils: Kept::within_mb(64),
        begun: Kept::within_mb(64),
        sums: Kept::within_mb(96),
        found: Vec::new(),
        blocks_summed: 0,
    };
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
    stencils: Kept<Rc<[Stencil]>>,
    /// For each tile.
    begun: Kept<Begun>,
    /// For each district.
    sums: Kept<RunningSums>,
    found: Vec<Rectangle>,
    blocks_summed: usize,
}

/// How far the search of a tile has come.
struct Begun {
    candidates: BinaryHeap<Candidate>,
    berths: Berths,
    blocks_summed: usize,
}

impl Search<'_> {
    fn queue(&mut self, peaks: &Peaks) -> BinaryHeap<Entry> {
        let (ceiling, mut queue) = (peaks.ceiling(), BinaryHeap::new());
        let tiles = self.grid.corners([TILE; 2]).map(|corner| corner.map(|at| at / TILE));
        for [column, row] in tiles.filter(|tile| peaks.is_open(*tile)) {
            let bound = |own: &Stencil| {
                Merit::of(ceiling.sums::<1>([column, row], &own.by_tile)[0][0], own)
            };
            let merit = self.stencils(row).iter().filter_map(bound).max();
            queue.extend(merit.map(|merit| (merit, Reverse([row, column]))));
        }
        queue
    }

    fn run(&mut self, mut queue: BinaryHeap<Entry>, headway: Headway) -> Result<()> {
        let (blocks, mut told) = (queue.len() * (TILE / BLOCK).pow(2) * BEARINGS, 0.0);
        while let Some((_, tile)) = queue.pop().filter(|_| self.found.len() < self.wanted.count) {
            let left = self.visit(tile, queue.peek().copied())?;
            queue.extend(left.map(|merit| (merit, tile)));
            // On an even sea, every block is summed before the first zone is known.
            let share = (self.blocks_summed as f64 / blocks as f64)
                .max(self.found.len() as f64 / self.wanted.count as f64)
                .clamp(told, 1.0);
            headway.part(share - std::mem::replace(&mut told, share)).complete();
        }
        Ok(())
    }

    /// Works on a tile until it gives a zone or falls behind the `next`. Returns what it may still give.
    fn visit(&mut self, place: Reverse<[usize; 2]>, next: Option<Entry>) -> Result<Option<Merit>> {
        let Reverse([row, column]) = place;
        let (corner, stencils) = ([column * TILE, row * TILE], self.stencils(row));
        let (candidates, mut berths, blocks_summed) = match self.begun.take(corner) {
            Some(begun) => (Some(begun.candidates), begun.berths, begun.blocks_summed),
            None => (None, Tile::berths(self.grid, corner, self.wanted), 0),
        };
        berths.catch_up(&self.found, self.wanted);
        let tile = Tile::new(self.grid, corner, &stencils, self.wanted, &berths);
        let mut candidates = candidates.unwrap_or_else(|| tile.bounds(&self.ceiling));
        let district = corner.map(|at| at / DISTRICT * DISTRICT);
        // Each visit sums as many blocks as all before it, so that no tile is visited often.
        let (mut sums, mut summed, quota) = (self.sums.take(district), 0, blocks_summed.max(8));
        while let Some(&first) = candidates.peek() {
            let is_behind = Some((first.merit, place)) < next;
            if is_behind && (first.is_rectangle || summed == 0 || summed >= quota) {
                break;
            }
            if first.is_rectangle && self.is_free(&tile, &first) {
                self.found.push(tile.rectangle(&first));
                break;
            }
            candidates.pop();
            if tile.is_ruled_out(&first) {
                continue;
            }
            let sums = match &mut sums {
                Some(sums) => sums,
                None => sums.insert(self.running_sums(district)?),
            };
            // The exact gap waits until a rectangle comes first, as most never do.
            let passes = |own: &Candidate| !first.is_rectangle || self.is_free(&tile, own);
            candidates.extend(tile.best_of_block(&first, sums, passes));
            summed += 1;
        }
        self.blocks_summed += summed;
        if let Some(sums) = sums {
            let bytes = sums.bytes();
            self.sums.put(district, sums, bytes);
        }
        let Some(first) = candidates.peek().map(|first| first.merit) else { return Ok(None) };
        let bytes = candidates.capacity() * size_of::<Candidate>();
        let begun = Begun { candidates, berths, blocks_summed: blocks_summed + summed };
        self.begun.put(corner, begun, bytes);
        Ok(Some(first))
    }

    fn is_free(&self, tile: &Tile, candidate: &Candidate) -> bool {
        is_apart(&tile.rectangle(candidate), &self.found, self.wanted)
    }

    /// Of all that a rectangle can cover when it is centred in a district.
    fn running_sums(&mut self, district: [usize; 2]) -> Result<RunningSums> {
        let mut reach = [0, 0];
        for top in (district[1]..self.grid.rows.min(district[1] + DISTRICT)).step_by(TILE) {
            let own = Stencil::reach(&self.stencils(top / TILE));
            reach = [0, 1].map(|axis| reach[axis].max(own[axis]));
        }
        self.merits.running_sums(
            [0, 1].map(|axis| district[axis] as isize - reach[axis] as isize),
            reach.map(|pixels| DISTRICT + 2 * pixels),
        )
    }

    /// None where the rectangle is too large for the pixels.
    fn stencils(&mut self, row: usize) -> Rc<[Stencil]> {
        let stencils = self.stencils.take([0, row]).unwrap_or_else(|| {
            let (size_km, pixel_km) =
                (self.wanted.size_km, self.grid.pixel_km(row * TILE + TILE / 2));
            let reach = size_km[0].hypot(size_km[1]) / 2.0 / pixel_km[0].min(pixel_km[1]);
            if reach < LONGEST_REACH_PIXELS {
                Stencil::all(size_km, pixel_km).into()
            } else {
                Rc::default()
            }
        });
        let bytes = stencils.iter().map(Stencil::bytes).sum();
        Rc::clone(self.stencils.put([0, row], stencils, bytes))
    }
}
