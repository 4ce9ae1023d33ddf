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

/// A rectangle about the origin of a flat map.
pub(crate) struct Flat {
    sin: f64,
    cos: f64,
    half_km: [f64; 2],
    corners: [[f64; 2]; 4],
}

impl Rectangle {
    /// The gap between two rectangles; 0 if they overlap.
    pub(crate) fn gap_km(&self, other: &Rectangle) -> f64 {
        let [there_km, back_km] = [(self, other), (other, self)]
            .map(|(from, to)| from.centre.offset_m(to.centre).map(|metres| metres / 1000.0));
        self.flat().clearance_km(&other.flat(), there_km, back_km).max(0.0)
    }

    /// The pixels whose centres it holds, and those that it touches, when centred on a pixel.
    pub(crate) fn footprints(&self, [width_km, height_km]: [f64; 2]) -> [Spans; 2] {
        // The slack covers the change of scale across a tile, and the Earth's curvature.
        const SLACK: f64 = 1.005;
        let Flat { sin, cos, half_km, corners } = self.flat();
        let reach = [0, 1]
            .map(|axis| corners.iter().map(|corner| corner[axis] * SLACK).fold(0.0, f64::max));
        let pixel_reach = [
            (width_km * sin.abs() + height_km * cos.abs()) / 2.0,
            (width_km * cos.abs() + height_km * sin.abs()) / 2.0,
        ];
        let [columns, rows] =
            [reach[0] / width_km, reach[1] / height_km].map(|pixels| (pixels + 0.5).floor());
        [half_km, [0, 1].map(|axis| pixel_reach[axis] + half_km[axis] * SLACK)].map(|half_km| {
            // In a row, each pair of sides leaves one run of columns between them.
            let span = |row: isize| {
                let north_km = -row as f64 * height_km;
                let (mut first, mut last) = (-columns, columns);
                for (half_km, by_east, by_north) in
                    [(half_km[0], sin, cos), (half_km[1], cos, -sin)]
                {
                    let ends = [-half_km, half_km]
                        .map(|side_km| (side_km - north_km * by_north) / by_east / width_km);
                    first = first.max(ends[0].min(ends[1]).ceil());
                    last = last.min(ends[0].max(ends[1]).floor());
                }
                (first <= last).then(|| (row, first as isize..last as isize + 1))
            };
            (-rows as isize..=rows as isize).filter_map(span).collect()
        })
    }

    pub(crate) fn flat(&self) -> Flat {
        let (sin, cos) = self.bearing_deg.to_radians().sin_cos();
        let half_km = self.size_km.map(|side_km| side_km / 2.0);
        let flat = Flat { sin, cos, half_km, corners: Default::default() };
        let corners = [[1.0, 1.0], [1.0, -1.0], [-1.0, -1.0], [-1.0, 1.0]]
            .map(|[along, across]| flat.turned([along * half_km[0], across * half_km[1]]));
        Flat { corners, ..flat }
    }
}

impl Flat {
    /// The gap to another; or if they overlap, less than 0 by the move that would part them. Each
    /// one's centre is given on the other's map.
    pub(crate) fn clearance_km(&self, other: &Flat, there_km: [f64; 2], back_km: [f64; 2]) -> f64 {
        let (there, back) = (self.sees(other, there_km), other.sees(self, back_km));
        match there.parted_km.max(back.parted_km) {
            parted_km if parted_km > 0.0 => there.corner_km2.min(back.corner_km2).sqrt(),
            overlap_km => overlap_km,
        }
    }

    fn sees(&self, other: &Flat, [east_km, north_km]: [f64; 2]) -> View {
        let (mut lowest, mut highest, mut corner_km2) = ([f64::MAX; 2], [f64::MIN; 2], f64::MAX);
        for [east, north] in other.corners {
            let corner = self.turned([east + east_km, north + north_km]);
            let beyond = [0, 1].map(|axis| (corner[axis].abs() - self.half_km[axis]).max(0.0));
            corner_km2 = corner_km2.min(beyond[0] * beyond[0] + beyond[1] * beyond[1]);
            lowest = [0, 1].map(|axis| lowest[axis].min(corner[axis]));
            highest = [0, 1].map(|axis| highest[axis].max(corner[axis]));
        }
        let parted_km = [0, 1].map(|axis| lowest[axis].max(-highest[axis]) - self.half_km[axis]);
        View { parted_km: parted_km[0].max(parted_km[1]), corner_km2 }
    }

    /// Between east and north and along and across, either way.
    fn turned(&self, [x, y]: [f64; 2]) -> [f64; 2] {
        [x * self.sin + y * self.cos, x * self.cos - y * self.sin]
    }
}

/// One rectangle's corners against another's sides.
struct View {
    /// How far they all lie beyond one side.
    parted_km: f64,
    /// The square of the nearest one's distance.
    corner_km2: f64,
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(offing_testkit::seeded(60))]

        #[test]
        fn the_spans_are_the_pixels_whose_centres_it_holds(
            step in 0..24u8,
            size_km in prop::array::uniform2(1.0..12.0),
            pixel_km in prop::array::uniform2(0.15..0.5),
        ) {
            let bearing_deg = f64::from(step) * 7.5;
            let own = Rectangle { centre: LonLat { lon: 0.0, lat: 0.0 }, bearing_deg, size_km };
            let [held, touched] = own.footprints(pixel_km);
            let has = |spans: &Spans, column, row| spans.iter().any(|own| own.0 == row && own.1.contains(&column));
            let holds = |x: f64, y: f64| {
                let [along, across] = own.flat().turned([x * pixel_km[0], -y * pixel_km[1]]);
                along.abs() <= size_km[0] / 2.0 && across.abs() <= size_km[1] / 2.0
            };
            for (column, row) in (-60..=60).flat_map(|column| (-60..=60).map(move |row| (column, row))) {
                let (x, y) = (column as f64, row as f64);
                prop_assert_eq!(has(&held, column, row), holds(x, y));
                let has_a_corner = [-0.5, 0.5].iter().any(|dx| holds(x + dx, y - 0.5) || holds(x + dx, y + 0.5));
                prop_assert!(!has_a_corner || has(&touched, column, row));
            }
        }
    }
}
