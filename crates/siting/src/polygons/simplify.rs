//! Straightens an outline corner by corner, the least change first. It takes in no closed pixel, so
//! a zone that was eligible stays so.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::rings::Ring;
use super::triangle::{Point, TOUCHING, Triangle, cross, step, turn};
use crate::ordered::Ordered;

/// A hole needs about so many corners besides.
const CORNERS_OF_A_HOLE: usize = 6;
/// That makes a small hole a box.
const FEWEST_CORNERS: usize = 4;

/// In square pixels. A smaller cut only smooths a staircase.
const LARGEST_STEP: f64 = 2.0;

/// When to stop.
#[derive(Clone, Copy)]
pub(super) struct Tolerance {
    /// A corner that holds less of the area than this always goes.
    pub(super) least_share: f64,
    pub(super) most_corners: usize,
}

/// How a corner goes.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Way {
    /// One that points out is cut off.
    Cut,
    /// One that points in is filled.
    Fill,
    /// Two that bend round an obstacle become one, where the sides before and after them meet.
    Join,
}

struct Corner {
    at: Point,
    before: usize,
    after: usize,
    ring: usize,
    is_gone: bool,
}

struct Outline {
    corners: Vec<Corner>,
    /// For each ring.
    counts: Vec<usize>,
    /// By their areas when they were offered. One that has changed since is offered anew.
    changes: BinaryHeap<Reverse<(Ordered, usize, Way)>>,
}

/// In pixels.
#[derive(Clone, Copy)]
pub(super) struct Size {
    /// About what the rings enclose.
    pub(super) area: f64,
    /// No cut may leave less across a neck.
    pub(super) least_width: f64,
}

/// `is_open` takes a pixel's column and row.
pub(super) fn simplified(
    rings: &[Ring],
    Size { area, least_width }: Size,
    tolerance: Tolerance,
    is_open: impl Fn([usize; 2]) -> bool,
) -> Vec<Ring> {
    let mut outline = Outline::of(rings);
    let most_corners = tolerance.most_corners + CORNERS_OF_A_HOLE * rings.len().saturating_sub(1);
    while let Some(Reverse((offered, corner, way))) = outline.changes.pop() {
        let Some(triangle) =
            outline.triangle(corner, way).filter(|own| Ordered::of(own.area()) == offered)
        else {
            continue;
        };
        if triangle.area() >= tolerance.least_share * area
            && outline.counts.iter().sum::<usize>() <= most_corners
        {
            break;
        }
        let [a, b, c] = triangle.0;
        let pinches =
            |side| triangle.area() > LARGEST_STEP && outline.comes_near(side, least_width);
        let is_blocked = || {
            let is_unfit = match way {
                Way::Cut => pinches([a, c]),
                Way::Fill => !triangle.lies_on(&is_open),
                Way::Join => pinches([c, b]) || pinches([b, a]),
            };
            is_unfit || triangle.meets(outline.sides())
        };
        if triangle.area() < TOUCHING || !is_blocked() {
            outline.remove(corner, (way == Way::Join).then_some(b));
        }
    }
    let mut rings = vec![Vec::new(); rings.len()];
    outline.corners.iter().filter(|own| !own.is_gone).for_each(|own| rings[own.ring].push(own.at));
    rings
}

impl Outline {
    fn of(rings: &[Ring]) -> Outline {
        let mut corners = Vec::new();
        for (ring, points) in rings.iter().enumerate() {
            let (first, count) = (corners.len(), points.len());
            corners.extend(points.iter().enumerate().map(|(index, at)| {
                let [before, after] = [count - 1, 1].map(|step| first + (index + step) % count);
                Corner { at: *at, before, after, ring, is_gone: false }
            }));
        }
        let mut outline = Outline {
            corners,
            counts: rings.iter().map(Vec::len).collect(),
            changes: BinaryHeap::new(),
        };
        (0..outline.corners.len()).for_each(|corner| outline.offer(corner));
        outline
    }

    fn sides(&self) -> impl Iterator<Item = [Point; 2]> {
        self.corners
            .iter()
            .filter(|own| !own.is_gone)
            .map(|own| [own.at, self.corners[own.after].at])
    }

    /// Whether a corner that points in faces a side from within, nearer than `width`.
    fn comes_near(&self, [from, to]: [Point; 2], width: f64) -> bool {
        let side @ [x, y] = step(from, to);
        let length = x.hypot(y);
        let is_near = |corner: &usize| {
            let offset = step(from, self.corners[*corner].at);
            let (along, within) =
                ((offset[0] * x + offset[1] * y) / length, cross(side, offset) / length);
            (TOUCHING..length - TOUCHING).contains(&along) && (TOUCHING..width).contains(&within)
        };
        (0..self.corners.len())
            .filter(|own| !self.corners[*own].is_gone)
            .filter(is_near)
            .any(|own| self.points_in(own))
    }

    fn points_in(&self, corner: usize) -> bool {
        let Corner { before, at, after, .. } = self.corners[corner];
        turn([self.corners[before].at, at, self.corners[after].at]) < -TOUCHING
    }

    /// What would be cut off or filled in, if the corner can go that way. A join's new corner is the second.
    fn triangle(&self, corner: usize, way: Way) -> Option<Triangle> {
        let own = Some(&self.corners[corner])
            .filter(|own| !own.is_gone && self.counts[own.ring] > FEWEST_CORNERS)?;
        let run = [own.before, corner, own.after, self.corners[own.after].after];
        let [before, own, after, beyond] = run.map(|own| self.corners[own].at);
        match (way, run.map(|own| self.points_in(own))) {
            (Way::Cut, [_, false, ..]) => Some(Triangle([before, own, after])),
            (Way::Fill, [_, true, ..]) => Some(Triangle([after, own, before])),
            (Way::Join, [is_before_in, true, true, is_beyond_in]) => {
                let (side, next_side) = (step(before, own), step(after, beyond));
                let [sin, cos] =
                    [-cross(side, next_side), side[0] * next_side[0] + side[1] * next_side[1]];
                // A sharp join on a staircase of pixels would only make larger steps.
                let is_fair = sin < cos / 2.0 || (is_before_in && is_beyond_in);
                let along = cross(next_side, step(own, after)) / sin;
                let meeting = [0, 1].map(|axis| own[axis] + along * side[axis]);
                (sin > TOUCHING && is_fair).then_some(Triangle([after, meeting, own]))
            }
            _ => None,
        }
    }

    fn offer(&mut self, corner: usize) {
        for way in [Way::Cut, Way::Fill, Way::Join] {
            let triangle = self.triangle(corner, way);
            self.changes
                .extend(triangle.map(|own| Reverse((Ordered::of(own.area()), corner, way))));
        }
    }

    fn remove(&mut self, corner: usize, next_at: Option<Point>) {
        let Corner { before, after, ring, .. } = self.corners[corner];
        self.corners[corner].is_gone = true;
        (self.corners[before].after, self.corners[after].before) = (after, before);
        self.corners[after].at = next_at.unwrap_or(self.corners[after].at);
        self.counts[ring] -= 1;
        // A join heeds the corners on either side of its own two.
        let mut near = (0..2).fold(before, |own, _| self.corners[own].before);
        for _ in 0..6 {
            self.offer(near);
            near = self.corners[near].after;
        }
    }
}
