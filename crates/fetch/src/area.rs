use std::fmt;

use offing_core::{LonLat, wrap_lon_deg};
use serde::{Deserialize, Serialize};

/// A box whose edges are multiples of half a degree, and so lie on both of ERA5's grids; or one
/// cell of its wind.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Area {
    // In half degrees. `west` is from -360 to 359, and `east` is above it, so beyond 360 for a box
    // that crosses 180 degrees.
    west: i32,
    south: i32,
    east: i32,
    north: i32,
    /// If it is just that cell of the box: its longitude and latitude in quarter degrees.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    cell: Option<[i32; 2]>,
}

const TURN: i32 = 720;

impl Area {
    /// The least such box around west, south, east and north. An east below the west crosses 180.
    pub fn around([west, south, east, north]: [f64; 4]) -> Area {
        let width = if east < west { east + 360.0 - west } else { east - west };
        let west = wrap_lon_deg(west);
        let down = |degrees: f64| (degrees * 2.0 + 1e-9).floor() as i32;
        let up = |degrees: f64| (degrees * 2.0 - 1e-9).ceil() as i32;
        let south = down(south).clamp(-180, 179);
        Area {
            west: down(west),
            south,
            east: up(west + width).max(down(west) + 1),
            north: up(north).clamp(south + 1, 180),
            cell: None,
        }
        .at_most_global()
    }

    /// The cell of ERA5's wind that holds a place.
    pub fn of_cell(place: LonLat) -> Area {
        let around = Area::around([place.lon, place.lat, place.lon, place.lat]);
        Area { cell: Some(quarter_degrees(place)), ..around }
    }

    /// Its centre, if it is one cell.
    pub fn cell(self) -> Option<LonLat> {
        let [lon, lat] = self.cell?.map(|quarters| f64::from(quarters) / 4.0);
        Some(LonLat { lon, lat })
    }

    /// West, south, east and north in degrees. East is over 180 for a box that crosses there.
    pub fn bounds(self) -> [f64; 4] {
        let edges = [self.west, self.south, self.east, self.north].map(|own| f64::from(own) / 2.0);
        self.cell().map_or(edges, |LonLat { lon, lat }| [lon, lat, lon, lat])
    }

    /// The least box that holds both, whichever way round the globe that is.
    #[must_use]
    pub fn union(self, other: Area) -> Area {
        if self == other {
            return self;
        }
        let east_from =
            |a: Area, b: Area| a.east.max(a.west + (b.west - a.west).rem_euclid(TURN) + b.width());
        let (south, north) = (self.south.min(other.south), self.north.max(other.north));
        let ours = Area { west: self.west, south, east: east_from(self, other), north, cell: None };
        let theirs =
            Area { west: other.west, south, east: east_from(other, self), north, cell: None };
        if ours.width() <= theirs.width() { ours } else { theirs }.at_most_global()
    }

    /// Whether a place is inside or on the edge.
    pub fn contains(self, place: LonLat) -> bool {
        let [west, south, east, north] = self.bounds();
        (south..=north).contains(&place.lat) && (place.lon - west).rem_euclid(360.0) <= east - west
    }

    /// How many points of a grid it holds.
    pub fn cell_count(self, spacing_deg: f64) -> u64 {
        let along = |halves: i32| (f64::from(halves) / 2.0 / spacing_deg) as u64 + 1;
        if self.cell.is_some() { 1 } else { along(self.width()) * along(self.north - self.south) }
    }

    /// Its points at every half degree, or its one cell.
    pub fn points(self) -> impl Iterator<Item = LonLat> {
        let rows = (self.south..=self.north).filter(move |_| self.cell.is_none());
        let of_box = rows.flat_map(move |lat| {
            (self.west..=self.east).map(move |lon| LonLat {
                lon: wrap_lon_deg(f64::from(lon) / 2.0),
                lat: f64::from(lat) / 2.0,
            })
        });
        of_box.chain(self.cell())
    }

    fn width(self) -> i32 {
        self.east - self.west
    }

    fn at_most_global(self) -> Area {
        if self.width() < TURN { self } else { Area { west: -TURN / 2, east: TURN / 2, ..self } }
    }
}

fn quarter_degrees(place: LonLat) -> [i32; 2] {
    [wrap_lon_deg((place.lon * 4.0).round() / 4.0), place.lat].map(|own| (own * 4.0).round() as i32)
}

impl fmt::Display for Area {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.cell.is_some() {
            return f.write_str("one cell");
        }
        let [west, south, east, north] = self.bounds();
        write!(f, "west {west}, south {south}, east {east}, north {north}")
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn edges_round_outward_across_0_and_180() {
        for (given, expected) in [
            ([7.1, 55.0, 8.3, 55.6], [7.0, 55.0, 8.5, 56.0]),
            ([359.2, -0.1, 0.2, 0.1], [-1.0, -0.5, 0.5, 0.5]),
            ([179.6, -17.0, -179.9, -16.9], [179.5, -17.0, 180.5, -16.5]),
            ([0.0, -90.0, 360.0, 90.0], [-180.0, -90.0, 180.0, 90.0]),
        ] {
            assert_eq!(Area::around(given).bounds(), expected);
        }
    }

    proptest! {
        #![proptest_config(offing_testkit::seeded(300))]

        #[test]
        fn a_union_holds_both_the_short_way_round(a in -180.0..360.0, b in -180.0..360.0, lat in -89.0..88.0) {
            let [a, b] = [a, b].map(|lon: f64| Area::around([lon, lat, lon + 1.0, lat + 1.0]));
            let both = a.union(b);
            prop_assert!(a.points().chain(b.points()).all(|point| both.contains(point)));
            prop_assert!(both.width() <= TURN / 2 + 3);
        }
    }
}
