//! A layer of any size, sorted by place into pages on disk. Only their index stays in memory.

use std::io::{self, Read, Seek, SeekFrom, Write};
use std::ops::Range;
use std::sync::{Mutex, PoisonError};

use geo::{BoundingRect, Coord, LineString, Polygon, Rect};
use offing_core::{Bounds, Error, PixelGrid, Result};
use rayon::prelude::*;
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};
use tempfile::SpooledTempFile;

use super::pieces::Piece;
use crate::geometry::ellipsoid::{Position, position};
use crate::geometry::lines::rect;
use crate::geometry::longitude::turns_to_meet;
use crate::geometry::nearness::{BATCH_EDGES, Chord, Nearness};
use crate::geometry::pixels::fill;

/// A page is read whole, and a batch is sorted in memory.
const PAGE_VERTICES: usize = 1024;
const BATCH_VERTICES: usize = 500_000;
/// A layer smaller than this never reaches the disk.
const IN_MEMORY_BYTES: usize = 4 << 20;
/// Each takes 16 bytes of the temporary folder.
const MOST_VERTICES: usize = 500_000_000;

pub(super) struct Pages {
    file: Mutex<SpooledTempFile>,
    index: RTree<GeomWithData<Rectangle<[f64; 2]>, Page>>,
}

struct Page {
    bytes: Range<u64>,
    vertices: usize,
    bounds: Rect,
    /// A point on one of its edges. Under a wide buffer, these alone settle most pixels.
    sample: Option<Position>,
}

pub(super) struct PageWriter {
    file: SpooledTempFile,
    written_bytes: u64,
    pages: Vec<GeomWithData<Rectangle<[f64; 2]>, Page>>,
    batch: Vec<(Rect, Piece)>,
    batch_vertices: usize,
    vertices: usize,
}

impl PageWriter {
    pub(super) fn new() -> PageWriter {
        PageWriter {
            file: SpooledTempFile::new(IN_MEMORY_BYTES),
            written_bytes: 0,
            pages: Vec::new(),
            batch: Vec::new(),
            batch_vertices: 0,
            vertices: 0,
        }
    }

    pub(super) fn add(&mut self, bounds: Rect, piece: Piece) -> Result<()> {
        self.vertices += piece.vertices();
        if self.vertices > MOST_VERTICES {
            let millions = MOST_VERTICES / 1_000_000;
            return Err(Error::input(
                format!(
                    "near the study, the layer is over the limit of {millions} million vertices"
                ),
                "Simplify it (ogr2ogr -simplify), select less with `where`, or give it as a raster.",
            ));
        }
        // A lone point takes the memory of several vertices.
        self.batch_vertices += piece.vertices() + 8;
        self.batch.push((bounds, piece));
        if self.batch_vertices > BATCH_VERTICES { self.write_batch() } else { Ok(()) }
    }

    pub(super) fn finish(mut self) -> Result<Pages> {
        self.write_batch()?;
        Ok(Pages { file: Mutex::new(self.file), index: RTree::bulk_load(self.pages) })
    }

    fn write_batch(&mut self) -> Result<()> {
        self.batch_vertices = 0;
        let mut batch = std::mem::take(&mut self.batch);
        self.write_pages(&mut batch).map_err(|error| scratch_failure(&error))
    }

    /// Halves the pieces across their longer side until they fit a page.
    fn write_pages(&mut self, pieces: &mut [(Rect, Piece)]) -> io::Result<()> {
        let corners = pieces.iter().flat_map(|(bounds, _)| [bounds.min(), bounds.max()]);
        let Some(bounds) = corners.collect::<LineString>().bounding_rect() else { return Ok(()) };
        let vertices = pieces.iter().map(|(_, piece)| piece.vertices()).sum();
        if vertices > PAGE_VERTICES && pieces.len() > 1 {
            let is_wide = bounds.width() * bounds.center().y.to_radians().cos() > bounds.height();
            let along = |own: &Rect| if is_wide { own.center().x } else { own.center().y };
            let half = pieces.len() / 2;
            pieces.select_nth_unstable_by(half, |a, b| along(&a.0).total_cmp(&along(&b.0)));
            let (first, second) = pieces.split_at_mut(half);
            return self.write_pages(first).and_then(|()| self.write_pages(second));
        }
        let mut bytes = Vec::new();
        pieces.iter().for_each(|(_, piece)| encode(piece, &mut bytes));
        self.file.write_all(&bytes)?;
        let start = self.written_bytes;
        self.written_bytes += bytes.len() as u64;
        let page = Page {
            bytes: start..self.written_bytes,
            vertices,
            sample: pieces.iter().find_map(|(_, piece)| piece.point_on_edge()).map(position),
            bounds,
        };
        let envelope = Rectangle::from_corners(bounds.min().into(), bounds.max().into());
        self.pages.push(GeomWithData::new(envelope, page));
        Ok(())
    }
}

impl Pages {
    /// Calls `visit` with each piece that may reach into a box, and the degrees by which it lies
    /// east of that, for as long as `visit` returns true.
    pub(super) fn each_in(
        &self,
        bounds: Bounds,
        mut visit: impl FnMut(&Piece, f64) -> bool,
    ) -> Result<()> {
        for page in self.pages_in(bounds) {
            for (own, piece) in self.read(page)? {
                if !turns_to_meet(rect(bounds), own).all(|shift_deg| visit(&piece, shift_deg)) {
                    return Ok(());
                }
            }
        }
        Ok(())
    }

    /// Whether each pixel's centre lies in a polygon.
    pub(super) fn covered(&self, grid: &PixelGrid) -> Result<Vec<bool>> {
        let mut inside = vec![false; grid.pixels()];
        self.each_in(grid.bounds(), |piece, shift_deg| {
            piece.polygon().iter().for_each(|own| fill(own, shift_deg, grid, &mut inside));
            true
        })?;
        Ok(inside)
    }

    /// Adds their edges, but for those that lie where they would change nothing.
    pub(super) fn add_edges_to(&self, nearness: &mut Nearness) -> Result<()> {
        let mut pages = self.pages_in(nearness.bounds());
        pages.retain(|page| page.sample.is_some());
        let samples = pages.iter().filter_map(|page| Some(Chord::between([page.sample?; 2])));
        nearness.add(&samples.collect::<Vec<_>>());
        let mut left = pages.into_iter().peekable();
        while left.peek().is_some() {
            let (mut batch, mut vertices) = (Vec::new(), 0);
            while vertices < BATCH_EDGES
                && let Some(page) = left.find(|page| nearness.may_gain_from(page.bounds))
            {
                vertices += page.vertices;
                batch.push(page);
            }
            let of_page = |page: &Page| {
                let (mut chords, is_wanted) = (Vec::new(), |own| nearness.may_gain_from(own));
                for (_, piece) in self.read(page)?.iter().filter(|(bounds, _)| is_wanted(*bounds)) {
                    piece.add_chords(is_wanted, &mut chords);
                }
                Ok(chords)
            };
            let chords: Vec<_> = batch.into_par_iter().map(of_page).collect::<Result<_>>()?;
            nearness.add(&chords.concat());
        }
        Ok(())
    }

    /// In the order of the file, each once.
    fn pages_in(&self, [west, south, east, north]: Bounds) -> Vec<&Page> {
        let at_turn = |turn_deg: f64| {
            let window = AABB::from_corners([west + turn_deg, south], [east + turn_deg, north]);
            self.index.locate_in_envelope_intersecting(window).map(|page| &page.data)
        };
        let mut pages: Vec<&Page> =
            [-720.0, -360.0, 0.0, 360.0, 720.0].into_iter().flat_map(at_turn).collect();
        pages.sort_unstable_by_key(|page| page.bytes.start);
        pages.dedup_by_key(|page| page.bytes.start);
        pages
    }

    fn read(&self, page: &Page) -> Result<Vec<(Rect, Piece)>> {
        let mut bytes = vec![0; (page.bytes.end - page.bytes.start) as usize];
        let mut file = self.file.lock().unwrap_or_else(PoisonError::into_inner);
        (file.seek(SeekFrom::Start(page.bytes.start)).and_then(|_| file.read_exact(&mut bytes)))
            .map_err(|error| scratch_failure(&error))?;
        drop(file);
        let numbers = bytes.as_chunks().0.as_chunks().0.iter();
        let mut pairs = numbers.map(|pair: &[[u8; 8]; 2]| pair.map(f64::from_ne_bytes).into());
        let pieces = std::iter::from_fn(|| decode(&mut pairs));
        Ok(pieces.filter_map(|piece| Some((piece.bounds()?, piece))).collect())
    }
}

const LINE: f64 = 0.0;
const AREA: f64 = 1.0;
const INTERIOR: f64 = 2.0;

/// As pairs of numbers: the kind and the number of rings, then each ring's length and vertices.
fn encode(piece: &Piece, bytes: &mut Vec<u8>) {
    let mut push = |x: f64, y: f64| bytes.extend([x, y].map(f64::to_ne_bytes).as_flattened());
    let kind = match piece {
        Piece::Line(_) => LINE,
        Piece::Area(_) => AREA,
        Piece::Interior(_) => INTERIOR,
    };
    push(kind, piece.lines().count() as f64);
    for line in piece.lines() {
        push(line.0.len() as f64, 0.0);
        line.0.iter().for_each(|point| push(point.x, point.y));
    }
}

fn decode(pairs: &mut impl ExactSizeIterator<Item = Coord>) -> Option<Piece> {
    let Coord { x: kind, y: lines } = pairs.next()?;
    let mut line = || {
        let vertices = pairs.next()?.x as usize;
        Some(LineString(pairs.by_ref().take(vertices).collect()))
    };
    let first = line()?;
    if kind == LINE {
        return Some(Piece::Line(first));
    }
    let polygon = Polygon::new(first, (1..lines as usize).map_while(|_| line()).collect());
    Some(if kind == AREA { Piece::Area(polygon) } else { Piece::Interior(polygon) })
}

fn scratch_failure(error: &io::Error) -> Error {
    Error::failure(
        format!("a large layer cannot be kept in this temporary folder: {error}"),
        "Make room there, or name another folder with TMPDIR.",
    )
    .in_file(std::env::temp_dir())
}
