//! The ground that an existing farm occupies.

use offing_core::{Bounds, KM_PER_DEG, LonLat, widened, wrap_lon_deg};
use offing_geodata::{Features, Shape};

use crate::Test;

/// The sea between a farm's turbines, and a margin of their own spacing around them.
///
/// Turbines that stand near each other are joined by lines, and the ground is what lies within the
/// margin of those. So it follows a farm of any shape, and leaves the sea between two farms open.
#[derive(Debug)]
pub struct Footprint {
    places: Vec<LonLat>,
    links: Features,
    margin_km: f64,
    longest_link_km: f64,
}

/// Wider than the rows of any built farm, in rotor diameters.
const LONGEST_LINK_D: f64 = 15.0;
/// The margin lies between these, as a new layout's distance from a neighbour does.
const MARGIN_D: [f64; 2] = [3.0, 10.0];

impl Footprint {
    /// `None` without a turbine.
    pub fn of(places: &[LonLat], diameter_m: f64) -> Option<Footprint> {
        let diameter_km = diameter_m / 1000.0;
        let longest_link_km = LONGEST_LINK_D * diameter_km;
        let mut places = places.to_vec();
        places.sort_by(|a, b| a.lat.total_cmp(&b.lat));
        let mut links: Vec<[LonLat; 2]> = places.iter().map(|place| [*place; 2]).collect();
        let mut nearest_km = vec![f64::INFINITY; places.len()];
        for (first, from) in places.iter().enumerate() {
            let shrink = from.lat.to_radians().cos();
            let north_km = |to: &LonLat| (to.lat - from.lat) * KM_PER_DEG;
            let band = places.iter().enumerate().skip(first + 1);
            for (second, to) in band.take_while(|(_, to)| north_km(to) <= longest_link_km) {
                let east_deg = wrap_lon_deg(to.lon - from.lon);
                let apart_km = north_km(to).hypot(east_deg * shrink * KM_PER_DEG);
                if apart_km <= longest_link_km {
                    links.push([*from, LonLat { lon: from.lon + east_deg, ..*to }]);
                    for end in [first, second] {
                        nearest_km[end] = nearest_km[end].min(apart_km);
                    }
                }
            }
        }
        nearest_km.retain(|km| km.is_finite());
        nearest_km.sort_by(f64::total_cmp);
        let spacing_km = nearest_km.get(nearest_km.len() / 2).copied().unwrap_or(0.0);
        let margin_km = spacing_km.clamp(MARGIN_D[0] * diameter_km, MARGIN_D[1] * diameter_km);
        Some(Footprint { places, links: Features::of_edges(links)?, margin_km, longest_link_km })
    }

    /// What rules its pixels out.
    pub fn test(&self) -> Test<'_> {
        Test::Nearer(&self.links, self.margin_km)
    }

    /// Whether it may reach into a box.
    pub fn is_near(&self, bounds: Bounds) -> bool {
        let [west, south, east, north] = widened(bounds, self.margin_km + self.longest_link_km);
        self.places.iter().any(|place| {
            (place.lon - west).rem_euclid(360.0) <= east - west
                && (south..=north).contains(&place.lat)
        })
    }

    /// Whether it takes any of a zone.
    pub fn overlaps(&self, zone: &Shape) -> bool {
        self.is_near(zone.bounds()) && self.links.distance_to_shape_km(zone) < self.margin_km
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(offing_testkit::seeded(30))]

        /// Two farms of five by five, with rotors of 100 m, the second 3 km east of the first.
        #[test]
        fn it_fills_each_farm_and_not_the_sea_between(
            lon in prop_oneof![-180.0..180.0, Just(179.99)],
            lat in -70.0..70.0,
            in_row_m in 300.0..700.0,
            between_rows_m in 700.0..1400.0,
            [east, north] in prop::array::uniform2(0.0..4.0),
        ) {
            let at = |east_m: f64, north_m: f64| LonLat { lon, lat }.moved_m([east_m, north_m]);
            let width_m = 4.0 * in_row_m;
            let turbine = |index: i32| {
                let [column, row, farm] = [index % 5, index / 5 % 5, index / 25].map(f64::from);
                at(column * in_row_m + farm * (width_m + 3000.0), row * between_rows_m)
            };
            let footprint = Footprint::of(&(0..50).map(turbine).collect::<Vec<_>>(), 100.0).unwrap();
            let holds = |place| footprint.links.distance_km(place) < footprint.margin_km;
            prop_assert!(holds(at(east * in_row_m, north * between_rows_m)));
            prop_assert!(holds(at(-0.98 * in_row_m, 0.0)) && !holds(at(-1.02 * in_row_m, 0.0)));
            prop_assert!(!holds(at(width_m + 1500.0, north * between_rows_m)));
        }
    }
}
