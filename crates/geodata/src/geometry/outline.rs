use geo::Coord;
use rstar::RTree;
use rstar::primitives::Line;

use super::ellipsoid::{Position, position};
use super::planar::densify;

/// Edges and points, indexed to find the nearest.
pub(crate) struct Outline(RTree<Line<Position>>);

impl Outline {
    /// Edges are split to this length, at which the chord stays within about a metre of them.
    pub(crate) const LONGEST_EDGE_DEG: f64 = 0.05;

    /// An edge from a point to itself stands for that point.
    pub(crate) fn new(edges: impl IntoIterator<Item = [Coord; 2]>) -> Self {
        let mut chords = Vec::new();
        for edge in edges {
            let points = densify(&edge, Self::LONGEST_EDGE_DEG);
            chords.extend(points.windows(2).map(|p| Line::new(position(p[0]), position(p[1]))));
        }
        // rstar divides by a chord's length.
        for chord in chords.iter_mut().filter(|chord| chord.length_2() < MILLIMETRE_KM.powi(2)) {
            chord.to[2] = chord.from[2] + MILLIMETRE_KM;
        }
        Self(RTree::bulk_load(chords))
    }

    /// The nearest point on any edge. An outline without edges gives `to` itself.
    pub(crate) fn nearest(&self, to: Position) -> Position {
        self.0.nearest_neighbor(to).map_or(to, |chord| chord.nearest_point(&to))
    }

    /// The ends of the edges that come within `reach_km` of `centre`.
    pub(crate) fn edges_near(
        &self,
        centre: Position,
        reach_km: f64,
    ) -> impl Iterator<Item = [Position; 2]> {
        let near = self.0.locate_within_distance(centre, reach_km * reach_km);
        near.map(|chord| [chord.from, chord.to])
    }

    /// The ends of every edge.
    pub(crate) fn edges(&self) -> impl Iterator<Item = [Position; 2]> {
        self.0.iter().map(|chord| [chord.from, chord.to])
    }

    /// The start of every edge, which for closed rings is every vertex.
    pub(crate) fn vertices(&self) -> impl Iterator<Item = Position> {
        self.0.iter().map(|chord| chord.from)
    }
}

const MILLIMETRE_KM: f64 = 1e-6;
