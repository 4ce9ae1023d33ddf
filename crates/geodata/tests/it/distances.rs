use offing_core::{Headway, LonLat, Notices, PixelGrid};
use offing_geodata::{Features, Obstacles};
use offing_testkit::{assert_close, reference, seeded};
use proptest::prelude::*;

use crate::support::{Folder, box_wkt, source, zone_at};

fn features(wkts: &[&str]) -> Features {
    Features::read(&Folder::new().geojson(wkts), &mut Notices::default()).unwrap()
}

proptest! {
    #![proptest_config(seeded(30))]

    #[test]
    fn the_distance_to_an_edge_equals_a_search_along_it(
        lon in prop_oneof![-170.0..170.0, 179.0..180.0],
        lat in -70.0..70.0,
        offsets in prop::array::uniform4(-3.0..3.0f64),
    ) {
        let [a, b, c, d] = offsets;
        let wrap = offing_core::wrap_lon_deg;
        let line = format!("LINESTRING({} {},{} {})", wrap(lon + a), lat + b, wrap(lon + c), lat + d);
        let from = LonLat { lon, lat };
        let along = |step| {
            let t = f64::from(step) / 20_000.0;
            from.distance_km(LonLat { lon: lon + a + t * (c - a), lat: lat + b + t * (d - b) })
        };
        let expected = (0..=20_000).map(along).fold(f64::MAX, f64::min);
        prop_assert!((features(&[&line]).distance_km(from) - expected).abs() < 0.005);
    }

    #[test]
    fn the_pixels_within_a_buffer_are_those_that_measure_so(
        west_deg in prop_oneof![-170.0..170.0, Just(179.6)],
        north_deg in -70.0..80.0,
        step_deg in prop_oneof![Just(0.002), Just(0.03), Just(0.3)],
        buffer_pixels in 0.2..12.0,
        lines in prop::collection::vec(prop::collection::vec([-10.0..50.0f64, -10.0..40.0], 1..40), 1..4),
    ) {
        let (lon_step_deg, lat_step_deg) = (step_deg, step_deg);
        let grid = PixelGrid { west_deg, north_deg, lon_step_deg, lat_step_deg, columns: 41, rows: 23 };
        let wkt = |line: &Vec<[f64; 2]>| {
            let places = line.iter().map(|[column, row]| grid.place(*column, *row).on_earth());
            let vertices: Vec<_> = places.map(|own| format!("{} {}", own.lon, own.lat)).collect();
            format!("{}({})", if line.len() == 1 { "POINT" } else { "LINESTRING" }, vertices.join(","))
        };
        let (folder, wkts) = (Folder::new(), lines.iter().map(wkt).collect::<Vec<_>>());
        let file = folder.geojson(&wkts.iter().map(String::as_str).collect::<Vec<_>>());
        let (buffer_km, notices) = (buffer_pixels * step_deg * 50.0, &mut Notices::default());
        let whole = Features::read(&file, notices).unwrap();
        let paged = Obstacles::read(&file, grid.bounds(), buffer_km, Headway::UNSEEN, notices).unwrap();
        for features in [&whole, paged.features()] {
            for (pixel, is_near) in features.pixels_within(buffer_km, &grid).unwrap().into_iter().enumerate() {
                let own_km = whole.distance_km(grid.centre(pixel % grid.columns, pixel / grid.columns));
                prop_assert!(is_near == (own_km < buffer_km) || (own_km - buffer_km).abs() < 0.003);
            }
        }
    }
}

#[test]
fn the_distance_to_a_shape_is_from_its_nearest_point() {
    let zone = zone_at(5.0, 0.0);
    let north_km = zone.centre().distance_km(LonLat { lon: 5.0, lat: 0.1 });
    for beside in ["POINT(5 0.1)", "LINESTRING(4 0.1,6 0.1)", &box_wkt(4.0, 0.1, 6.0, 1.0)] {
        assert_close(features(&[beside]).distance_to_shape_km(&zone), north_km - 1.5, 1e-4);
    }
    for touching in ["POINT(5.01 0)", "LINESTRING(5.0123 -1,5.0123 1.02)"] {
        assert_eq!(features(&[touching]).distance_to_shape_km(&zone), 0.0);
    }
}

#[test]
fn a_sea_polygon_in_tiles_gives_the_distance_to_its_island() {
    let west =
        "POLYGON((170 -20,180 -20,180 20,170 20,170 -20),(177 -1,178 -1,178 1,177 1,177 -1))";
    let sea = features(&[
        west,
        &box_wkt(-180.0, -20.0, -179.5, 20.0),
        &box_wkt(-179.5, -20.0, -170.0, 20.0),
    ]);
    let from = LonLat { lon: -179.8, lat: 0.0 };
    assert_close(sea.distance_km(from), 2.2 * 111.319_491, 1e-6);
    assert!(sea.encloses(from) && !sea.encloses(LonLat { lon: 177.5, lat: 0.0 }));
}

#[test]
fn ports_may_come_as_csv() {
    let folder = Folder::new();
    let file = source(&folder.text("ports.csv", "name,lon,lat\nNear,1,0\nFar,3,0\n"));
    let ports = Features::read(&file, &mut Notices::default()).unwrap();
    assert_close(ports.distance_km(LonLat { lon: 0.0, lat: 0.0 }), 111.319_491, 1e-7);
}

/// pyproj gives 16.8254 km to the outline split every 0.0002 degrees.
#[test]
#[ignore = "needs OFFING_REFERENCE"]
fn the_north_sea_polygon_serves_as_a_shore() {
    let file = source(&reference("data/site-hornsrev/iho_north_sea/iho.shp"));
    let shore = Features::read(&file, &mut Notices::default()).unwrap();
    assert_close(shore.distance_km(LonLat { lon: 7.84, lat: 55.486 }), 16.8254, 1e-4);
}
