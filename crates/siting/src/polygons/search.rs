//! Takes the seeds in the order of what they promise, until none can beat the best that was grown.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use offing_core::{Headway, PixelGrid, Result, widened};
use offing_geodata::{Features, Shape};
use rayon::prelude::*;

use super::WantedPolygons;
use super::cells::Cells;
use super::flood::{Window, Worth};
use super::patch::{Ground, Patch};
use super::simplify::Tolerance;
use crate::discover::{Merits, Sea};

/// Where no compact zone fits, its circle is widened. Last come the seas that barely hold one.
const PASSES: [Pass; 7] = [
    Pass { stretch: 1.0, room: ROOMY },
    Pass { stretch: 1.5, room: ROOMY },
    Pass { stretch: 2.25, room: ROOMY },
    Pass { stretch: 3.5, room: ROOMY },
    Pass { stretch: 5.0, room: ROOMY },
    Pass { stretch: 1.0, room: LEAST_SHARE_OF_AREA },
    Pass { stretch: 5.0, room: LEAST_SHARE_OF_AREA },
];
/// It leaves something to cut when the outline is straightened.
const ROOMY: f64 = 1.05;
/// Where the sea holds no more, a zone may be this much of what is wanted.
const LEAST_SHARE_OF_AREA: f64 = 0.97;
/// A smaller error in the area is not worth more corners.
const NEAR_ENOUGH: f64 = 0.01;
/// The later ones are for a sea so tight that the first cuts away too much.
const OUTLINES: [Tolerance; 4] = [
    Tolerance { least_share: 0.007, most_corners: 24 },
    Tolerance { least_share: 0.003, most_corners: 32 },
    Tolerance { least_share: 0.001, most_corners: 50 },
    Tolerance { least_share: 0.0003, most_corners: 100 },
];
/// A zone that fills its circle may pass it by this much, to make up for what is cut.
const LEEWAY: f64 = 1.2;
/// Of more open cells than this, only some are seeds.
const MOST_SEEDS: usize = 200_000;
/// For one zone. The cells' estimates run a little high, so many seeds promise more than the best gives.
const MOST_GROWN: usize = 150;
/// Likewise, of the seeds that prove to have no room. An outline that fails counts as many.
const MOST_FAILED: usize = 6000;
const FAILED_OUTLINE: usize = 100;

pub(crate) struct Found {
    pub(crate) shape: Shape,
    /// Whether it needed a wider circle than a compact zone has.
    pub(crate) is_stretched: bool,
}

#[derive(Clone, Copy)]
struct Pass {
    /// Of the circle, over a compact zone's.
    stretch: f64,
    /// The sea that a seed must reach, over a zone's area.
    room: f64,
}

/// Of equals, the first cell wins.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Seed {
    worth: Worth,
    cell: Reverse<usize>,
    /// How many zones had been found when its worth was estimated.
    found: usize,
}

struct Search<'a> {
    grid: PixelGrid,
    wanted: &'a WantedPolygons,
    cells: Cells,
    merits: Merits<'a>,
    found: Vec<Found>,
    /// Of those.
    taken: Option<Features>,
}

/// On `grid`, whose pixels are small beside a zone.
pub(crate) fn search(
    grid: PixelGrid,
    wanted: &WantedPolygons,
    sea: &dyn Sea,
    headway: Headway,
) -> Result<Vec<Found>> {
    let (cells, merits) =
        (Cells::of(&grid, wanted, sea, headway.part(0.4))?, Merits::new(sea, grid));
    let mut search = Search { grid, wanted, cells, merits, found: Vec::new(), taken: None };
    let each = headway.part(0.6).each_of(wanted.count);
    for Pass { stretch, room } in PASSES {
        if search.found.len() == wanted.count {
            break;
        }
        let reach_km = stretch * wanted.compact_reach_km();
        let mut seeds = search.seeds(reach_km);
        while search.found.len() < wanted.count
            && let Some(shape) = search.best(&mut seeds, reach_km, room)?
        {
            search.take(Found { shape, is_stretched: stretch > 1.0 })?;
            each.complete();
        }
    }
    Ok(search.found)
}

impl Search<'_> {
    fn seeds(&self, reach_km: f64) -> BinaryHeap<Seed> {
        let (cells, area_km2, found) = (&self.cells, self.wanted.area_km2, self.found.len());
        let mut open: Vec<usize> =
            (0..cells.grid.pixels()).filter(|own| cells.is_open(*own)).collect();
        let leap = (open.len() / MOST_SEEDS).isqrt() + 1;
        open.retain(|cell| cells.place(*cell).iter().all(|own| own % leap == 0));
        let seed = |cell: usize| {
            Some(Seed {
                worth: cells.estimate(cell, area_km2, reach_km)?,
                cell: Reverse(cell),
                found,
            })
        };
        open.into_par_iter().filter_map(seed).collect::<Vec<_>>().into()
    }

    /// The next zone. The seeds that were grown and lost go back, at what they were worth.
    fn best(
        &mut self,
        seeds: &mut BinaryHeap<Seed>,
        reach_km: f64,
        room: f64,
    ) -> Result<Option<Shape>> {
        let (area_km2, found) = (self.wanted.area_km2, self.found.len());
        let (mut grown, mut failed) = (BinaryHeap::<Seed>::new(), 0);
        loop {
            let may_grow = grown.len() < MOST_GROWN && failed < MOST_FAILED;
            let promises = |own: &&Seed| grown.peek().is_none_or(|best| own.worth > best.worth);
            if let Some(&seed) = seeds.peek().filter(promises).filter(|_| may_grow) {
                seeds.pop();
                if seed.found < found {
                    let worth = self.cells.estimate(seed.cell.0, area_km2, reach_km);
                    seeds.extend(worth.map(|worth| Seed {
                        worth: worth.min(seed.worth),
                        found,
                        ..seed
                    }));
                    continue;
                }
                match self.grow(seed, reach_km)?.and_then(|own| own.worth(area_km2, room)) {
                    Some(worth) => grown.push(Seed { worth, ..seed }),
                    None => failed += 1,
                }
                continue;
            }
            let Some(best) = grown.pop() else { return Ok(None) };
            if let Some(shape) = self.outline(best, reach_km)? {
                seeds.append(&mut grown);
                return Ok(Some(shape));
            }
            failed += FAILED_OUTLINE;
        }
    }

    /// With as few corners as the sea allows.
    fn outline(&mut self, seed: Seed, reach_km: f64) -> Result<Option<Shape>> {
        let patches = [self.grow(seed, reach_km)?, self.grow(seed, LEEWAY * reach_km)?];
        let mut last = None;
        for tolerance in OUTLINES {
            for patch in patches.iter().flatten() {
                match patch.outline(self.wanted.area_km2, tolerance) {
                    Some((shape, error)) if error <= NEAR_ENOUGH => return Ok(Some(shape)),
                    Some((shape, error)) if error <= 1.0 - LEAST_SHARE_OF_AREA => {
                        last = Some(shape)
                    }
                    _ => {}
                }
            }
        }
        Ok(last)
    }

    fn grow(
        &mut self,
        Seed { cell: Reverse(cell), .. }: Seed,
        reach_km: f64,
    ) -> Result<Option<Patch>> {
        let (seed, start_km) = (self.cells.middle(cell), self.cells.radius_km(cell));
        let radius_km = reach_km + self.wanted.brush_km() / 2.0;
        let window = Window::around(radius_km, self.grid.pixel_km(seed[1]));
        let corner = [0, 1].map(|axis| seed[axis] as isize - window.reach[axis] as isize);
        let (first, [columns, rows]) =
            (self.grid.place(corner[0] as f64, corner[1] as f64), window.size());
        let grid =
            PixelGrid { west_deg: first.lon, north_deg: first.lat, columns, rows, ..self.grid };
        let mut merits = self.merits.window(corner, window.size())?;
        if let Some(taken) = &self.taken {
            // No part of a pixel may come too near.
            let [wide_km, high_km] = grid.widest_pixel_km();
            let gap_km = self.wanted.min_separation_km + wide_km.hypot(high_km) / 2.0;
            let pixels = merits.iter_mut().zip(taken.pixels_near(gap_km, &grid)?);
            pixels.filter(|pixel| pixel.1).for_each(|pixel| *pixel.0 = f32::NAN);
        }
        Ok(Ground { window, grid, merits }.grow(self.wanted, reach_km, start_km))
    }

    fn take(&mut self, zone: Found) -> Result<()> {
        let (all, gap_km) = (self.cells.grid, self.wanted.min_separation_km);
        let around = all.clipped(widened(zone.shape.bounds(), gap_km));
        let [left, top] = all.locate(around.centre(0, 0)).map(|own| own as usize);
        if let Some(own) = Features::of_shapes([&zone.shape].into_iter()) {
            let is_near = own.pixels_near(gap_km, &around)?;
            let near = (0..around.pixels()).filter(|cell| is_near[*cell]);
            let places =
                near.map(|cell| [left + cell % around.columns, top + cell / around.columns]);
            for place in places.filter(|own| own[0] < all.columns && own[1] < all.rows) {
                self.cells.close(place);
            }
        }
        self.found.push(zone);
        self.taken = Features::of_shapes(self.found.iter().map(|own| &own.shape));
        Ok(())
    }
}
