//! Longitudes that run on across 180 degrees, and back.

use geo::{BooleanOps, BoundingRect, Coord, Intersects, LineString, MapCoords};
use geo::{Polygon, Rect, Translate};

/// The whole turns, in degrees, that bring `lon` nearest to `near`.
pub(crate) fn turns_towards(lon: f64, near: f64) -> f64 {
    360.0 * ((near - lon) / 360.0).round()
}

/// The whole turns east, in degrees, at which a window meets a box.
pub(crate) fn turns_to_meet(window: Rect, bounds: Rect) -> impl Iterator<Item = f64> {
    let nearest = turns_towards(window.center().x, bounds.center().x);
    [nearest - 360.0, nearest, nearest + 360.0]
        .into_iter()
        .filter(move |&shift| bounds.intersects(&window.translate(shift, 0.0)))
}

/// Removes the jumps from a line that crosses the seam: each edge goes the short way round.
pub(crate) fn unwrap_line(points: &[Coord]) -> Vec<Coord> {
    let mut shift = 0.0;
    let unwrapped = points.iter().enumerate().map(|(index, point)| {
        if index > 0
            && (point.x - points[index - 1].x).abs() > 180.0
            && !spans_the_map(points, index)
        {
            shift += turns_towards(point.x, points[index - 1].x);
        }
        Coord { x: point.x + shift, y: point.y }
    });
    unwrapped.collect()
}

/// A polygon from its shell and holes, in one piece.
pub(crate) fn unwrap_polygon(rings: &[Vec<Coord>]) -> Option<Polygon> {
    let shell = unwrap_ring(rings.first()?);
    let middle = shell.bounding_rect()?.center().x;
    let holes = rings[1..].iter().filter_map(|ring| {
        let hole = unwrap_ring(ring);
        let shift = turns_towards(hole.bounding_rect()?.center().x, middle);
        Some(hole.translate(shift, 0.0))
    });
    Some(Polygon::new(shell, holes.collect()))
}

/// Moves parts by whole turns so that together they span the least longitude, from a west edge
/// in -180..180.
pub(crate) fn gather(parts: Vec<Polygon>) -> Vec<Polygon> {
    let spans: Vec<(f64, f64, Polygon)> = parts
        .into_iter()
        .filter_map(|part| {
            let bounds = part.bounding_rect()?;
            let shift = -360.0 * ((bounds.min().x + 180.0) / 360.0).floor();
            Some((bounds.min().x + shift, bounds.max().x + shift, part.translate(shift, 0.0)))
        })
        .collect();
    let mut order: Vec<(f64, f64)> = spans.iter().map(|span| (span.0, span.1)).collect();
    order.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut reached = order.iter().map(|span| span.1 - 360.0).fold(f64::MIN, f64::max);
    let (mut widest_gap, mut start) = (f64::MIN, -180.0);
    for (west, east) in order {
        if west - reached > widest_gap {
            (widest_gap, start) = (west - reached, west);
        }
        reached = reached.max(east);
    }
    let moved = |(west, _, part): (f64, f64, Polygon)| match west < start {
        true => part.translate(360.0, 0.0),
        false => part,
    };
    spans.into_iter().map(moved).collect()
}

/// Cuts gathered parts at 180 degrees, and brings every piece into -180..180.
pub(crate) fn cut_at_180(parts: &[Polygon]) -> Vec<Polygon> {
    let mut pieces = Vec::new();
    for part in parts {
        let Some(bounds) = part.bounding_rect() else { continue };
        if bounds.max().x <= 180.0 {
            pieces.push(part.clone());
        } else if bounds.min().x >= 180.0 {
            pieces.push(part.translate(-360.0, 0.0));
        } else {
            // The overlay rounds to a share of its extent, so the halves stay close to the part.
            let (min, max) = (bounds.min() - MARGIN, bounds.max() + MARGIN);
            let snap = |x: f64| if (x - 180.0).abs() < 1e-7 { 180.0 } else { x };
            let west = part.intersection(&Rect::new(min, (180.0, max.y).into()).to_polygon());
            let east = part.intersection(&Rect::new((180.0, min.y).into(), max).to_polygon());
            pieces.extend(west.map_coords(|c| Coord { x: snap(c.x).min(180.0), y: c.y }));
            pieces.extend(east.map_coords(|c| Coord { x: snap(c.x).max(180.0) - 360.0, y: c.y }));
        }
    }
    pieces
}

const MARGIN: Coord = Coord { x: 0.01, y: 0.01 };

fn unwrap_ring(points: &[Coord]) -> LineString {
    let mut closed = LineString(points.to_vec());
    closed.close();
    let mut ring = unwrap_line(&closed.0);
    if let (Some(&first), Some(&last)) = (ring.first(), ring.last())
        && (first.x - last.x).abs() > 180.0
    {
        // The ring went round the Earth, so it encloses the nearer pole.
        let pole = 90f64.copysign(ring.iter().map(|point| point.y).sum());
        ring.extend([Coord { x: last.x, y: pole }, Coord { x: first.x, y: pole }, first]);
    }
    LineString(ring)
}

/// Whether the edge that ends at `index` is the top or bottom of a world-wide polygon. Such an
/// edge runs a whole turn, along a pole or between two edges that follow the seam.
fn spans_the_map(points: &[Coord], index: usize) -> bool {
    let (start, end) = (points[index - 1], points[index]);
    let last = points.len() - 1;
    let before = points[if index >= 2 { index - 2 } else { last - 1 }];
    let after = points[if index < last { index + 1 } else { 1 }];
    let same = |a: f64, b: f64| (a - b).abs() < 1e-3;
    same((end.x - start.x).abs(), 360.0)
        && (same(start.y.abs(), 90.0) || (same(before.x, start.x) && same(after.x, end.x)))
}
