//! Features cut into pieces small enough to be read one by one.

use geo::orient::Direction;
use geo::{BoundingRect, Coord, CoordsIter, LineString, Orient, Polygon, Rect};
use offing_core::Result;

use super::parts::Parts;
use crate::geometry::Outline;
use crate::geometry::ellipsoid::position;
use crate::geometry::longitude::turns_to_meet;
use crate::geometry::nearness::Chord;
use crate::geometry::planar::{clip_ring, densify, rings};

/// Short enough that a ship's track has a tight box.
const LINE_EDGES: usize = 16;
const MOST_POLYGON_VERTICES: usize = 4096;

#[derive(Clone)]
pub(super) enum Piece {
    /// A point is a line of one vertex.
    Line(LineString),
    /// A whole polygon, whose holes run against its shell.
    Area(Polygon),
    /// A tile of a large polygon, whose outline is kept as lines.
    Interior(Polygon),
}

impl Piece {
    pub(super) fn polygon(&self) -> Option<&Polygon> {
        match self {
            Piece::Line(_) => None,
            Piece::Area(polygon) | Piece::Interior(polygon) => Some(polygon),
        }
    }

    /// The line, or the rings.
    pub(super) fn lines(&self) -> impl Iterator<Item = &LineString> {
        let line = if let Piece::Line(line) = self { Some(line) } else { None };
        line.into_iter().chain(self.polygon().into_iter().flat_map(rings))
    }

    pub(super) fn vertices(&self) -> usize {
        self.lines().map(|line| line.0.len()).sum()
    }

    pub(super) fn bounds(&self) -> Option<Rect> {
        self.lines().next()?.bounding_rect()
    }

    pub(super) fn point_on_edge(&self) -> Option<Coord> {
        self.outline().next()?.0.first().copied()
    }

    /// Of its outline, for the edges whose boxes are wanted.
    pub(super) fn add_chords(&self, is_wanted: impl Fn(Rect) -> bool, chords: &mut Vec<Chord>) {
        for line in self.outline() {
            if let [point] = line.0[..] {
                chords.push(Chord::between([position(point); 2]));
            }
            let mut last_end = None;
            for &[from, to] in densify(&line.0, Outline::LONGEST_EDGE_DEG).array_windows() {
                let start = last_end.take();
                if is_wanted(Rect::new(from, to)) {
                    let end = *last_end.insert(position(to));
                    chords.push(Chord::between([start.unwrap_or_else(|| position(from)), end]));
                }
            }
        }
    }

    fn outline(&self) -> impl Iterator<Item = &LineString> {
        self.lines().filter(|_| !matches!(self, Piece::Interior(_)))
    }
}

/// Passes on the pieces that may reach into a window, each with its box.
pub(super) struct Cutter<F> {
    pub(super) window: Rect,
    pub(super) keep: F,
}

impl<F: FnMut(Rect, Piece) -> Result<()>> Cutter<F> {
    pub(super) fn cut(&mut self, parts: Parts) -> Result<()> {
        parts.lines.iter().try_for_each(|line| self.cut_line(line))?;
        for polygon in parts.polygons {
            if !self.meets(polygon.bounding_rect()) {
                continue;
            }
            let polygon = polygon.orient(Direction::Default);
            if polygon.coords_count() <= MOST_POLYGON_VERTICES {
                self.offer(Piece::Area(polygon))?;
            } else {
                rings(&polygon).try_for_each(|ring| self.cut_line(&ring.0))?;
                self.tile(polygon)?;
            }
        }
        Ok(())
    }

    fn cut_line(&mut self, line: &[Coord]) -> Result<()> {
        let dense = densify(line, Outline::LONGEST_EDGE_DEG);
        (0..dense.len().saturating_sub(1).max(1)).step_by(LINE_EDGES).try_for_each(|start| {
            let run = &dense[start..dense.len().min(start + LINE_EDGES + 1)];
            self.offer(Piece::Line(LineString(run.to_vec())))
        })
    }

    /// Clipping keeps each point's winding number, so the tiles cover what the polygon does.
    fn tile(&mut self, polygon: Polygon) -> Result<()> {
        /// So that rounding leaves no seam between two tiles.
        const OVERLAP: Coord = Coord { x: 1e-10, y: 1e-10 };
        /// About 100 m. Below this, vertices may lie too thick ever to be parted.
        const SMALLEST_DEG: f64 = 1e-3;
        let Some(bounds) = polygon.bounding_rect().filter(|own| self.meets(Some(*own))) else {
            return Ok(());
        };
        let (vertices, side_deg) = (polygon.coords_count(), bounds.width().max(bounds.height()));
        if vertices <= MOST_POLYGON_VERTICES || side_deg < SMALLEST_DEG {
            return self.offer(Piece::Interior(polygon));
        }
        let halves = if bounds.width() == side_deg { bounds.split_x() } else { bounds.split_y() };
        let tiles = halves.map(|half| {
            let half = Rect::new(half.min() - OVERLAP, half.max() + OVERLAP);
            let clip = |ring: &LineString| LineString(clip_ring(&ring.0, half));
            let holes = polygon.interiors().iter().map(clip).filter(|hole| !hole.0.is_empty());
            Polygon::new(clip(polygon.exterior()), holes.collect())
        });
        // A scribble's long edges cross every cut, and would only multiply.
        if tiles.iter().map(CoordsIter::coords_count).sum::<usize>() > vertices * 3 / 2 {
            return self.offer(Piece::Interior(polygon));
        }
        drop(polygon);
        tiles.into_iter().try_for_each(|tile| self.tile(tile))
    }

    fn offer(&mut self, piece: Piece) -> Result<()> {
        let bounds = piece.bounds().filter(|own| self.meets(Some(*own)));
        bounds.map_or(Ok(()), |bounds| (self.keep)(bounds, piece))
    }

    fn meets(&self, bounds: Option<Rect>) -> bool {
        bounds.is_some_and(|bounds| turns_to_meet(self.window, bounds).next().is_some())
    }
}
