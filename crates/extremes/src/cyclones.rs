//! The seas in which tropical cyclones set the extremes.

use offing_core::{Bounds, LonLat, Notices, Subject};

use crate::TROPICAL_CYCLONES;

/// Our own boxes round the basins, drawn wide. They are for a warning, and enter no figure.
const BASINS: [(&str, Bounds); 8] = [
    ("North Atlantic", [-82.0, 9.0, -50.0, 46.0]),
    ("North Atlantic", [-50.0, 9.0, -22.0, 32.0]),
    ("Gulf of Mexico and eastern Pacific", [-115.0, 9.0, -82.0, 32.0]),
    ("eastern Pacific", [-180.0, 9.0, -115.0, 27.0]),
    ("western Pacific", [99.0, 5.0, 180.0, 45.0]),
    ("North Indian Ocean", [56.3, 5.0, 99.0, 26.0]),
    ("South Indian Ocean and South Pacific", [32.0, -30.0, 180.0, -8.0]),
    ("South Pacific", [-180.0, -30.0, -135.0, -8.0]),
];

/// Warns if a zone with extremes lies in a basin of tropical cyclones.
pub fn warn_of_cyclones(zone_id: &str, place: LonLat, notices: &mut Notices) {
    let LonLat { lon, lat } = place.on_earth();
    let holds = |&&(_, [west, south, east, north]): &&(&str, Bounds)| {
        (west..=east).contains(&lon) && (south..=north).contains(&lat)
    };
    if let Some((basin, _)) = BASINS.iter().find(holds) {
        let message = format!(
            "Zone {zone_id} lies among the tropical cyclones of the {basin}. ERA5 makes those far \
             too weak, so its 50-year wind and its IEC class may be much too low. Take them from a \
             study of cyclone tracks; class T is for 57 m/s."
        );
        notices.warn_about(Subject::zone(zone_id), TROPICAL_CYCLONES, message);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn is_warned_of([lon, lat]: [f64; 2]) -> bool {
        let mut notices = Notices::default();
        warn_of_cyclones("Z", LonLat { lon, lat }, &mut notices);
        !notices.warnings().is_empty()
    }

    #[test]
    fn typhoon_and_hurricane_coasts_are_warned_of_and_europe_is_not() {
        let [taiwan, akita, vietnam] = [[120.0, 24.0], [139.9, 39.8], [108.5, 10.8]];
        let [gujarat, texas, new_england] = [[71.5, 20.6], [-94.5, 28.5], [289.5, 41.0]];
        let [pilbara, hawaii] = [[117.0, -20.0], [-158.0, 21.0]];
        let stormy = [taiwan, akita, vietnam, gujarat, texas, new_england, pilbara, hawaii];
        assert!(stormy.into_iter().all(is_warned_of));
        let [horns_rev, algeria, california] = [[7.8, 55.5], [7.2, 37.1], [-121.8, 35.5]];
        let [ceara, gippsland, canaries] = [[-39.0, -3.0], [147.0, -38.8], [-15.4, 27.8]];
        assert!(
            ![horns_rev, algeria, california, ceara, gippsland, canaries]
                .into_iter()
                .any(is_warned_of)
        );
    }
}
