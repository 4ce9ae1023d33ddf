//! Finds the nearest pixel of a kind, reading no more of a raster than it must.
//!
//! The search is best-first over a tree of windows: the window that could hold the nearest pixel
//! is halved until it is one block, which is read, and then until it is a few pixels.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};
use std::sync::Arc;

use geo::{Coord, Destination, Geodesic, Point};
use offing_core::{LonLat, Result};

use super::grid::Window;
use super::{Mosaic, Raster};
use crate::Shape;
use crate::geometry::Outline;
use crate::geometry::ellipsoid::{Position, chord_km, coord, geodesic_km, place, position};
use crate::geometry::longitude::turns_towards;
use crate::library::with_gdal;

/// Where a distance is measured from.
#[derive(Clone, Copy, Debug)]
pub enum Target<'a> {
    /// A point.
    Place(LonLat),
    /// The nearest point of a shape's outline.
    Outline(&'a Shape),
}

/// How a search ended.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Found {
    /// The nearest wanted pixel.
    Pixel {
        /// The distance over the ellipsoid to its centre.
        distance_km: f64,
        /// The mosaic ends nearer than that.
        is_edge_nearer: bool,
        /// A pixel without a value lies nearer than that.
        is_gap_nearer: bool,
    },
    /// The mosaic holds no such pixel.
    Nothing,
    /// The search stopped at its limit of 64 million pixels.
    NothingWithin {
        /// No wanted pixel is nearer than this.
        distance_km: f64,
    },
}

/// Searches one mosaic for one kind of pixel, and remembers the blocks that it has read.
#[derive(Debug)]
pub struct PixelSearch {
    is_wanted: fn(f64) -> bool,
    blocks: HashMap<(usize, Window), Arc<Block>>,
}

impl PixelSearch {
    /// A search for the pixels whose value passes a test.
    pub fn new(is_wanted: fn(f64) -> bool) -> Self {
        Self { is_wanted, blocks: HashMap::new() }
    }

    /// Finds the wanted pixel whose centre is nearest. Pass the same mosaic every time.
    pub fn nearest(&mut self, mosaic: &Mosaic, target: Target) -> Result<Found> {
        let (centre, outline) = match target {
            Target::Place(place) => (position(coord(place)), None),
            Target::Outline(shape) => (position(coord(shape.centre())), Some(shape.outline())),
        };
        let foot = |to: Position| outline.as_ref().map_or(centre, |outline| outline.nearest(to));
        let gap_km = |to: Position| chord_km(foot(to), to);
        let least_km = |tile: &Raster, window| least_gap_km(tile, window, Extent::Centres, &gap_km);
        with_gdal(|| {
            let pixel = match self.search(mosaic, Class::Wanted, &least_km, f64::INFINITY)? {
                Ok(hit) => hit.centre,
                Err(found) => return Ok(found),
            };
            let distance_km = geodesic_km(foot(pixel), pixel);
            let mut origins: Vec<Position> =
                outline.as_ref().map_or(vec![centre], |outline| outline.vertices().collect());
            origins =
                origins.iter().copied().step_by(origins.len().div_ceil(MOST_ORIGINS)).collect();
            Ok(Found::Pixel {
                distance_km,
                is_edge_nearer: origins.iter().any(|&from| ends_within(mosaic, from, distance_km)),
                is_gap_nearer: self
                    .search(mosaic, Class::Missing, &least_km, gap_km(pixel))?
                    .is_ok(),
            })
        })
    }

    /// The distance from a shape's outline to the nearest side of a wanted pixel, which need not be
    /// the pixel with the nearest centre.
    pub fn nearest_side_km(&mut self, mosaic: &Mosaic, shape: &Shape) -> Result<Option<f64>> {
        let outline = shape.outline();
        let gap_km = |to: Position| chord_km(outline.nearest(to), to);
        let least_km = |tile: &Raster, window: Window| match window.len() {
            1 => side_km(tile, window, &outline),
            _ => least_gap_km(tile, window, Extent::Sides, &gap_km),
        };
        let found = with_gdal(|| self.search(mosaic, Class::Wanted, &least_km, f64::INFINITY))?;
        Ok(found.ok().map(|hit| hit.gap_km))
    }

    /// The nearest pixel of a class within `limit_km`, or else how the search ended. No pixel of a
    /// window may be nearer than `least_km` says, and for a single pixel that is its gap.
    fn search(
        &mut self,
        mosaic: &Mosaic,
        class: Class,
        least_km: &impl Fn(&Raster, Window) -> Option<f64>,
        limit_km: f64,
    ) -> Result<Result<Hit, Found>> {
        let tiles = mosaic.tiles();
        let mut queue = BinaryHeap::new();
        let enqueue = |queue: &mut BinaryHeap<_>, tile: usize, window| {
            if let Some(least_km) = least_km(&tiles[tile], window) {
                // The bits of numbers from 0 up are in the numbers' order.
                queue.push(Reverse((least_km.to_bits(), tile, window)));
            }
        };
        for (index, tile) in tiles.iter().enumerate() {
            enqueue(&mut queue, index, tile.grid.whole);
        }
        // Counts remembered blocks too, so that a result does not depend on earlier searches.
        let mut pixels_seen = 0;
        while let Some(Reverse((bits, index, window))) = queue.pop() {
            let (least_km, tile) = (f64::from_bits(bits), &tiles[index]);
            if least_km >= limit_km {
                break;
            }
            let block = block_at(tile, window);
            if window == block {
                pixels_seen += block.len();
                if pixels_seen > MOST_PIXELS_SEARCHED {
                    return Ok(Err(Found::NothingWithin { distance_km: least_km }));
                }
            }
            let is_in_block = window.width <= block.width && window.height <= block.height;
            if is_in_block && !self.block(index, tile, block)?.holds(class, window) {
                continue;
            }
            if window.len() > 1 {
                for half in halves(window, if is_in_block { (1, 1) } else { block_size(tile) }) {
                    enqueue(&mut queue, index, half);
                }
            } else if let Some(&[pixel]) = tile.grid.positions(&[window.rect().center()]).as_deref()
            {
                // Any tile fills a gap, but only an earlier one overrules a value.
                let rivals = if class == Class::Missing { tiles } else { &tiles[..index] };
                if !has_value(rivals, place(pixel))? {
                    return Ok(Ok(Hit { centre: pixel, gap_km: least_km }));
                }
            }
        }
        Ok(Err(Found::Nothing))
    }

    fn block(&mut self, index: usize, tile: &Raster, window: Window) -> Result<Arc<Block>> {
        if let Some(block) = self.blocks.get(&(index, window)) {
            return Ok(Arc::clone(block));
        }
        if self.blocks.len() >= MOST_BLOCKS_KEPT {
            self.blocks.clear();
        }
        let block = Arc::new(Block::new(window, &tile.read(window)?, self.is_wanted));
        self.blocks.insert((index, window), Arc::clone(&block));
        Ok(block)
    }
}

const MOST_PIXELS_SEARCHED: usize = 64_000_000;
/// At 16 kB each at most.
const MOST_BLOCKS_KEPT: usize = 2048;
const MOST_ORIGINS: usize = 12;

#[derive(Clone, Copy, PartialEq)]
enum Class {
    Wanted,
    Missing,
}

struct Hit {
    centre: Position,
    gap_km: f64,
}

/// How far a window is taken to reach.
#[derive(Clone, Copy, PartialEq)]
enum Extent {
    /// To its outer pixels' centres.
    Centres,
    Sides,
}

/// One bit a pixel for each class, or no bits if the block has none of it.
#[derive(Debug)]
struct Block {
    window: Window,
    wanted: Vec<u64>,
    missing: Vec<u64>,
}

impl Block {
    fn new(window: Window, values: &[f64], is_wanted: fn(f64) -> bool) -> Self {
        fn bits(values: &[f64], test: impl Fn(f64) -> bool) -> Vec<u64> {
            let word = |run: &[f64]| run.iter().rfold(0, |word, &v| word << 1 | u64::from(test(v)));
            let words: Vec<u64> = values.chunks(64).map(word).collect();
            if words.iter().all(|&word| word == 0) { Vec::new() } else { words }
        }
        Self {
            window,
            wanted: bits(values, |value| value.is_finite() && is_wanted(value)),
            missing: bits(values, |value| !value.is_finite()),
        }
    }

    fn holds(&self, class: Class, part: Window) -> bool {
        let words = if class == Class::Wanted { &self.wanted } else { &self.missing };
        let row_holds = |row: usize| {
            let start =
                (row - self.window.row) * self.window.width + part.column - self.window.column;
            let end = start + part.width;
            (start / 64..end.div_ceil(64)).any(|word| {
                let (low, high) = (start.max(word * 64) % 64, (end - word * 64).min(64));
                (words[word] << (64 - high)) >> (64 - high + low) != 0
            })
        };
        !words.is_empty() && (part.row..part.row + part.height).any(row_holds)
    }
}

fn block_size(tile: &Raster) -> (usize, usize) {
    if tile.is_striped && tile.grid.whole.width > 8192 { (2048, 32) } else { (256, 256) }
}

/// The block that holds a window's first pixel.
fn block_at(tile: &Raster, window: Window) -> Window {
    let (width, height) = block_size(tile);
    let (column, row) = (window.column / width * width, window.row / height * height);
    let whole = tile.grid.whole;
    Window {
        column,
        row,
        width: width.min(whole.width - column),
        height: height.min(whole.height - row),
    }
}

/// Splits a window of more than one unit between two units, across its longer side if it can.
fn halves(window: Window, (unit_width, unit_height): (usize, usize)) -> [Window; 2] {
    let Window { column, row, width, height } = window;
    if height <= unit_height || (width > unit_width && width >= height) {
        let left = width.div_ceil(unit_width) / 2 * unit_width;
        [
            Window { width: left, ..window },
            Window { column: column + left, width: width - left, ..window },
        ]
    } else {
        let top = height.div_ceil(unit_height) / 2 * unit_height;
        [
            Window { height: top, ..window },
            Window { row: row + top, height: height - top, ..window },
        ]
    }
}

/// Nothing of the window's extent is nearer than this. It is exact for a single pixel's centre, and
/// `None` if that is off the Earth.
fn least_gap_km(
    tile: &Raster,
    window: Window,
    extent: Extent,
    gap_km: &impl Fn(Position) -> f64,
) -> Option<f64> {
    let middle = window.rect().center();
    if window.len() == 1 {
        return Some(gap_km(*tile.grid.positions(&[middle])?.first()?));
    }
    let [x, y] = [window.width, window.height]
        .map(|pixels| (pixels - usize::from(extent == Extent::Centres)) as f64 / 2.0);
    let lattice = [0.0, -y, y].map(|y| [0.0, -x, x].map(|x| middle + Coord { x, y }));
    let Some(positions) = tile.grid.positions(lattice.as_flattened()) else { return Some(0.0) };
    let radius_km = positions.iter().map(|&p| chord_km(positions[0], p)).fold(0.0, f64::max);
    // Nine points bound a small window, but may miss the far side of one that wraps the Earth.
    let least_km = if radius_km < 2000.0 { gap_km(positions[0]) - 1.02 * radius_km } else { 0.0 };
    Some(if least_km > 0.0 { least_km } else { 0.0 })
}

/// From an outline to one pixel's sides, over the ellipsoid.
fn side_km(tile: &Raster, pixel: Window, outline: &Outline) -> Option<f64> {
    let corners = tile.grid.positions(&pixel.rect().to_polygon().exterior().0)?;
    let sides = Outline::new(corners.windows(2).map(|ends| {
        let [from, mut to] = [ends[0], ends[1]].map(|end| coord(place(end)));
        to.x += turns_towards(to.x, from.x);
        [from, to]
    }));
    // Two lines that do not cross are nearest at a vertex of one or the other.
    let length = |pair: &[Position; 2]| chord_km(pair[0], pair[1]);
    let shortest = |a: &[Position; 2], b: &[Position; 2]| length(a).total_cmp(&length(b));
    let best = sides.vertices().map(|vertex| [outline.nearest(vertex), vertex]).min_by(shortest)?;
    let reach_km = length(&best) + chord_km(corners[0], corners[2]);
    let near = outline.edges_near(corners[0], reach_km).flatten();
    let [from, to] =
        near.map(|vertex| [vertex, sides.nearest(vertex)]).chain([best]).min_by(shortest)?;
    Some(geodesic_km(from, to))
}

fn has_value(tiles: &[Raster], place: LonLat) -> Result<bool> {
    for tile in tiles {
        if let Some(pixel) = tile.grid.pixel_at(place)
            && tile.read(pixel)?.iter().all(|value| value.is_finite())
        {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Whether the mosaic ends within a distance, judged every 10 degrees round the circle.
fn ends_within(mosaic: &Mosaic, from: Position, distance_km: f64) -> bool {
    let from = Point(coord(place(from)));
    (0..36).any(|step| {
        let point = Geodesic.destination(from, f64::from(step) * 10.0, distance_km * 1000.0);
        !mosaic.reaches(LonLat { lon: point.x(), lat: point.y() })
    })
}
