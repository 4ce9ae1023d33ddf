//! Worked figures, and what must hold of any farm.
#![allow(clippy::unwrap_used, reason = "a failed step here is a failed test")]

use offing_core::LonLat;
use offing_visibility::{Eye, Skyline};
use proptest::prelude::*;

const BEACH: LonLat = LonLat { lon: 179.9, lat: 55.0 };

/// Of turbines with tips at 270 m, each at a bearing and a distance from the beach.
fn skyline(places: &[(f64, f64)]) -> Skyline {
    let place = |(bearing_deg, km): (f64, f64)| {
        let (sin, cos) = bearing_deg.to_radians().sin_cos();
        BEACH.moved_m([sin, cos].map(|own| own * km * 1000.0))
    };
    let mut skyline = Skyline::around(place(places[0]));
    places.iter().for_each(|own| skyline.add(place(*own), 150.0, 240.0));
    skyline
}

#[test]
fn a_tip_of_270_m_from_10_m_up() {
    let eye = Eye::at_height_m(10.0);
    let at = |km| skyline(&[(80.0, km)]).sighting(BEACH, eye).unwrap();
    assert_eq!(format!("{:.2}", eye.horizon_km()), "12.10");
    assert_eq!(at(12.0).hidden_m, 0.0);
    assert_eq!(format!("{:.3}", at(20.0).vertical_deg), "0.761");
    assert_eq!(format!("{:.3} {:.1}", at(40.0).vertical_deg, at(40.0).hidden_m), "0.311 53.1");
    assert_eq!([74.95, 75.05].map(|km| at(km).tips_seen), [1, 0]);
    assert_eq!((at(75.05).vertical_deg, at(70.0).hubs_seen), (0.0, 0));
}

#[test]
fn a_farm_across_north_spans_its_own_sector_without_what_is_hidden() {
    let farm = skyline(&[(350.0, 30.0), (15.0, 25.0), (2.0, 60.0), (40.0, 90.0)]);
    let own = farm.sighting(BEACH, Eye::at_height_m(2.0)).unwrap();
    assert!((own.horizontal_deg - 25.0).abs() < 1e-6 && (own.nearest_km - 25.0).abs() < 1e-6);
    assert_eq!((own.tips_seen, own.hubs_seen, own.bearing_deg.round()), (3, 2, 15.0));
}

proptest! {
    #![proptest_config(offing_testkit::seeded(100))]

    #[test]
    fn a_higher_eye_never_sees_less(
        places in prop::collection::vec((100.0..140.0, 5.0..90.0), 1..20),
        low_m in 0.0..50.0,
    ) {
        let [low, high] = [low_m, low_m + 30.0]
            .map(|own| skyline(&places).sighting(BEACH, Eye::at_height_m(own)).unwrap());
        prop_assert!(high.tips_seen >= low.tips_seen && high.vertical_deg >= low.vertical_deg);
        prop_assert!((low.horizontal_deg..=40.0).contains(&high.horizontal_deg));
        let least_km = places.iter().map(|own| own.1).fold(f64::MAX, f64::min);
        prop_assert!((low.nearest_km - least_km).abs() < 0.002);
    }
}
