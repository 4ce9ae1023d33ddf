//! Rectangles on a flat map, in km east and north.

use std::ops::Range;

use offing_core::LonLat;

/// A zone that was found.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rectangle {
    /// Its centre.
    pub centre: LonLat,
    /// Of its length, clockwise from north.
    pub bearing_deg: f64,
    /// Its length and its width.
    pub size_km: [f64; 2],
}

/// For each row south of a pixel, the columns east of it.
pub(crate) type Spans = Vec<(isize, Range<isize>)>;

impl Rectangle {
    /// The gap between two rectangles; 0 if they overlap.
    pub(crate) fn gap_km(&self, other: &Rectangle) -> f64 {
        let one_way = |own: &Rectangle, other: &Rectangle| {
            let offset = own.centre.offset_m(other.centre).map(|metres| metres / 1000.0);
            let corners = other
                .corners()
                .map(|corner| own.turned([corner[0] + offset[0], corner[1] + offset[1]]));
            let is_apart = (0..2).any(|axis| {
                [-1.0, 1.0].iter().any(|side| {
                    corners.iter().all(|corner| side * corner[axis] > own.size_km[axis] / 2.0)
                })
            });
            let beyond = |corner: &[f64; 2], axis: usize| {
                (corner[axis].abs() - own.size_km[axis] / 2.0).max(0.0)
            };
            (
                is_apart,
                corners
                    .iter()
                    .map(|corner| beyond(corner, 0).hypot(beyond(corner, 1)))
                    .fold(f64::MAX, f64::min),
            )
        };
        let (there, back) = (one_way(self, other), one_way(other, self));
        if there.0 || back.0 { there.1.min(back.1) } else { 0.0 }
    }

    /// The pixels whose centres it holds, and those that it touches, when centred on a pixel.
    pub(crate) fn footprints(&self, [width_km, height_km]: [f64; 2]) -> [Spans; 2] {
        // The slack covers the change of scale across a tile, and the Earth's curvature.
        const SLACK: f64 = 1.005;
        let (sin, cos) = self.bearing_deg.to_radians().sin_cos();
        let reach = [0, 1].map(|axis| {
            self.corners().iter().map(|corner| corner[axis] * SLACK).fold(0.0, f64::max)
        });
        let pixel_reach = [
            (width_km * sin.abs() + height_km * cos.abs()) / 2.0,
            (width_km * cos.abs() + height_km * sin.abs()) / 2.0,
        ];
        let [columns, rows] =
            [reach[0] / width_km, reach[1] / height_km].map(|pixels| (pixels + 0.5) as isize);
        [[0.0; 2], [0, 1].map(|axis| pixel_reach[axis] + self.size_km[axis] / 2.0 * (SLACK - 1.0))]
            .map(|margin: [f64; 2]| {
                let span = |row: isize| {
                    let mut held = (-columns..=columns).filter(|column| {
                        let own = self.turned([*column as f64 * width_km, -row as f64 * height_km]);
                        (0..2)
                            .all(|axis| own[axis].abs() <= self.size_km[axis] / 2.0 + margin[axis])
                    });
                    let first = held.next()?;
                    Some((row, first..held.next_back().unwrap_or(first) + 1))
                };
                (-rows..=rows).filter_map(span).collect()
            })
    }

    fn corners(&self) -> [[f64; 2]; 4] {
        [[1.0, 1.0], [1.0, -1.0], [-1.0, -1.0], [-1.0, 1.0]].map(|[along, across]| {
            self.turned([along * self.size_km[0] / 2.0, across * self.size_km[1] / 2.0])
        })
    }

    /// Between east and north and along and across, either way.
    fn turned(&self, [x, y]: [f64; 2]) -> [f64; 2] {
        let (sin, cos) = self.bearing_deg.to_radians().sin_cos();
        [x * sin + y * cos, x * cos - y * sin]
    }
}
