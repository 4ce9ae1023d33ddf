//! The exact share of each pixel that a polygon covers.

use geo::{Coord, Polygon, Winding};

use super::grid::Window;
use crate::geometry::planar::{clip_ring, rings};

/// The covered share of each pixel in a window, row by row, for a polygon in pixel coordinates.
///
/// Each edge adds the signed area between itself and the right-hand end of the row. The pixels
/// that it crosses take their part of that, and a running sum carries the rest along the row.
pub(super) fn covered_shares(polygon: &Polygon, window: Window) -> Vec<f64> {
    let mut steps = vec![0.0; window.len()];
    let origin = window.rect().min();
    for (index, ring) in rings(polygon).enumerate() {
        let sign = if ring.is_ccw() == (index == 0) { -1.0 } else { 1.0 };
        for edge in clip_ring(&ring.0, window.rect()).windows(2) {
            add_edge(edge[0] - origin, edge[1] - origin, sign, window, &mut steps);
        }
    }
    for row in steps.chunks_mut(window.width) {
        let mut sum = 0.0;
        for step in row {
            sum += *step;
            *step = sum.clamp(0.0, 1.0);
        }
    }
    steps
}

fn add_edge(from: Coord, to: Coord, sign: f64, window: Window, steps: &mut [f64]) {
    let (low, high, sign) = if from.y < to.y { (from, to, sign) } else { (to, from, -sign) };
    let x_at = |y: f64| low.x + (high.x - low.x) * ((y - low.y) / (high.y - low.y));
    for row in low.y as usize..(high.y.ceil() as usize).min(window.height) {
        let (bottom, top) = (low.y.max(row as f64), high.y.min(row as f64 + 1.0));
        if top > bottom {
            let steps = &mut steps[row * window.width..][..window.width];
            let (a, b) = (x_at(bottom).max(0.0), x_at(top).max(0.0));
            add_within_row(a.min(b), a.max(b), sign * (top - bottom), steps);
        }
    }
}

fn add_within_row(left: f64, right: f64, rise: f64, steps: &mut [f64]) {
    for column in left as usize..(right as usize + 1).min(steps.len()) {
        let (start, end) = (left.max(column as f64), right.min(column as f64 + 1.0));
        let rise = if right > left { rise * (end - start) / (right - left) } else { rise };
        let share_to_the_left = (start + end) / 2.0 - column as f64;
        steps[column] += rise * (1.0 - share_to_the_left);
        if let Some(next) = steps.get_mut(column + 1) {
            *next += rise * share_to_the_left;
        }
    }
}

#[cfg(test)]
mod tests {
    use geo::{Area, BooleanOps, LineString};
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(offing_testkit::seeded(200))]

        #[test]
        fn shares_equal_a_general_polygon_overlay(
            radii in prop::collection::vec(1.0..6.0, 5..12),
            centre in (0.0..9.0, 0.0..9.0),
            direction in prop::sample::select(vec![-1.0, 1.0]),
        ) {
            let star = |scale: f64| -> LineString {
                let turn = direction * std::f64::consts::TAU / radii.len() as f64;
                let tip = |(index, radius): (usize, &f64)| {
                    let (sin, cos) = (turn * index as f64).sin_cos();
                    (centre.0 + scale * radius * cos, centre.1 + scale * radius * sin)
                };
                radii.iter().enumerate().map(tip).collect()
            };
            let polygon = Polygon::new(star(1.0), vec![star(0.4)]);
            let window = Window { column: 2, row: 1, width: 5, height: 6 };
            for (index, share) in covered_shares(&polygon, window).into_iter().enumerate() {
                let pixel = Window { column: 2 + index % 5, row: 1 + index / 5, width: 1, height: 1 };
                let expected = polygon.intersection(&pixel.rect().to_polygon()).unsigned_area();
                prop_assert!((share - expected).abs() < 1e-6, "{share} against {expected}");
            }
        }
    }
}
