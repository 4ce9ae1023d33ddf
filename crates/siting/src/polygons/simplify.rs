//! Straightens an outline by cutting from it, the least cut first. It never adds ground, so a
//! zone that was eligible stays so.

use super::rings::Ring;

type Point = [f64; 2];

/// A hole needs about so many corners besides.
const CORNERS_OF_A_HOLE: usize = 6;
/// In pixels, or square pixels: what is nearer than this touches.
const TOUCHING: f64 = 1e-7;

/// When to stop.
#[derive(Clone, Copy)]
pub(super) struct Tolerance {
    /// A corner that holds less of the area than this is always cut.
    pub(super) least_cut_share: f64,
    pub(super) most_corners: usize,
}

/// One corner fewer.
#[derive(Clone, Copy)]
struct Cut {
    ring: usize,
    /// The corner that goes.
    corner: usize,
    /// Where two corners turn away from the zone: the point to which the next moves, so that the
    /// sides before and after them meet.
    meeting: Option<Point>,
    triangle: [Point; 3],
    area: f64,
}

/// Of rings that enclose about `area`.
pub(super) fn simplified(mut rings: Vec<Ring>, area: f64, tolerance: Tolerance) -> Vec<Ring> {
    for ring in &mut rings {
        let turns = |corner: &usize| turn(around(ring, *corner)) != 0.0;
        *ring = (0..ring.len()).filter(turns).map(|corner| ring[corner]).collect();
    }
    let most_corners = tolerance.most_corners + CORNERS_OF_A_HOLE * rings.len().saturating_sub(1);
    loop {
        let has_too_many = rings.iter().map(Vec::len).sum::<usize>() > most_corners;
        let mut cuts: Vec<Cut> = (0..rings.len()).flat_map(|own| Cut::all(&rings, own)).collect();
        cuts.retain(|own| has_too_many || own.area < tolerance.least_cut_share * area);
        cuts.sort_by(|a, b| a.area.total_cmp(&b.area));
        let Some(cut) = cuts.into_iter().find(|own| own.is_clear(&rings)) else { return rings };
        let ring = &mut rings[cut.ring];
        if let Some(meeting) = cut.meeting {
            let next = (cut.corner + 1) % ring.len();
            ring[next] = meeting;
        }
        ring.remove(cut.corner);
    }
}

impl Cut {
    /// A ring keeps four corners, which makes a small hole a box.
    fn all(rings: &[Ring], index: usize) -> impl Iterator<Item = Cut> {
        let ring = &rings[index];
        (0..ring.len()).filter(|_| ring.len() > 4).filter_map(move |corner| {
            let [before, own, after] = around(ring, corner);
            let cut = |meeting, triangle| Cut {
                ring: index,
                corner,
                meeting,
                triangle,
                area: turn(triangle).abs() / 2.0,
            };
            if turn([before, own, after]) >= -TOUCHING {
                return Some(cut(None, [before, own, after]));
            }
            let beyond = ring[(corner + 2) % ring.len()];
            let (side, next_side) = (step(before, own), step(after, beyond));
            let (turn_of_both, is_next_away) =
                (cross(side, next_side), turn([own, after, beyond]) < 0.0);
            (is_next_away && turn_of_both < -TOUCHING).then(|| {
                let along = cross(step(own, after), next_side) / turn_of_both;
                let meeting = [0, 1].map(|axis| own[axis] + along * side[axis]);
                cut(Some(meeting), [own, meeting, after])
            })
        })
    }

    /// Whether no other part of the outline reaches into it.
    fn is_clear(&self, rings: &[Ring]) -> bool {
        let [a, b, c] = self.triangle;
        let holds = |point: Point| {
            [[a, b], [b, c], [c, a]].iter().all(|&[from, to]| turn([from, to, point]) >= -TOUCHING)
        };
        let crosses = |[from, to]: [Point; 2]| {
            let parts = |[p, q]: [Point; 2], [r, s]: [Point; 2]| {
                turn([p, q, r]) * turn([p, q, s]) < -TOUCHING
            };
            [[a, b], [b, c]].iter().any(|side| parts(*side, [from, to]) && parts([from, to], *side))
        };
        let is_in_the_way = |ring: &Ring, corner: usize| {
            let [_, own, after] = around(ring, corner);
            (!self.triangle.contains(&own) && holds(own)) || crosses([own, after])
        };
        self.area < TOUCHING
            || !rings.iter().any(|ring| (0..ring.len()).any(|corner| is_in_the_way(ring, corner)))
    }
}

/// A corner between its neighbours.
fn around(ring: &Ring, corner: usize) -> [Point; 3] {
    [ring.len() - 1, 0, 1].map(|step| ring[(corner + step) % ring.len()])
}

/// Twice the area of three points; positive where they turn towards the inside.
fn turn([a, b, c]: [Point; 3]) -> f64 {
    cross(step(a, b), step(b, c))
}

fn step(from: Point, to: Point) -> Point {
    [to[0] - from[0], to[1] - from[1]]
}

fn cross(a: Point, b: Point) -> f64 {
    a[0] * b[1] - a[1] * b[0]
}
