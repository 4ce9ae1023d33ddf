//! Operations on coordinates as they stand, whatever their unit.

use geo::{Coord, LineString, Polygon, Rect};

/// How many points [`densify`] returns, found without making them.
pub(crate) fn densified_count(points: &[Coord], longest: f64) -> f64 {
    1.0 + points.windows(2).map(|edge| steps(edge[0], edge[1], longest)).sum::<f64>()
}

/// Splits edges evenly until none is longer than `longest`.
pub(crate) fn densify(points: &[Coord], longest: f64) -> Vec<Coord> {
    let mut dense = Vec::with_capacity(points.len());
    for edge in points.windows(2) {
        let steps = steps(edge[0], edge[1], longest);
        let along = |step| edge[0] + (edge[1] - edge[0]) * (step as f64 / steps);
        dense.extend((0..steps as usize).map(along));
    }
    dense.extend(points.last());
    dense
}

/// The shell, then the holes.
pub(crate) fn rings(polygon: &Polygon) -> impl Iterator<Item = &LineString> {
    std::iter::once(polygon.exterior()).chain(polygon.interiors())
}

/// Maps each ring as a whole, unless one fails.
pub(crate) fn map_rings(
    polygon: &Polygon,
    mut map: impl FnMut(&[Coord]) -> Option<Vec<Coord>>,
) -> Option<Polygon> {
    let mut mapped = rings(polygon).map(|ring| map(&ring.0).map(LineString));
    Some(Polygon::new(mapped.next()??, mapped.collect::<Option<_>>()?))
}

/// The part of a closed ring inside a box (Sutherland and Hodgman 1974).
///
/// Separate parts stay joined along the box's sides, so the result keeps the winding number of
/// every point inside, but is not a valid ring.
pub(crate) fn clip_ring(ring: &[Coord], window: Rect) -> Vec<Coord> {
    let ring = clip_to_side(ring, |point| point.x - window.min().x);
    let ring = clip_to_side(&ring, |point| window.max().x - point.x);
    let ring = clip_to_side(&ring, |point| point.y - window.min().y);
    clip_to_side(&ring, |point| window.max().y - point.y)
}

fn steps(start: Coord, end: Coord, longest: f64) -> f64 {
    let Coord { x, y } = end - start;
    // Most edges are short, and a layer may have millions.
    if x.abs() + y.abs() <= longest { 1.0 } else { (x.hypot(y) / longest).ceil().max(1.0) }
}

fn clip_to_side(ring: &[Coord], depth_inside: impl Fn(Coord) -> f64) -> Vec<Coord> {
    let mut kept = Vec::new();
    for edge in ring.windows(2) {
        let (from, to) = (depth_inside(edge[0]), depth_inside(edge[1]));
        if from >= 0.0 {
            kept.push(edge[0]);
        }
        if (from >= 0.0) != (to >= 0.0) {
            kept.push(edge[0] + (edge[1] - edge[0]) * (from / (from - to)));
        }
    }
    kept.extend(kept.first().copied());
    kept
}
