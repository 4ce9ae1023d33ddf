use geo::{Bearing, Geodesic, LineString, Point, Winding};
use offing_core::LonLat;
use offing_geodata::Shape;
use offing_testkit::{assert_close, seeded};
use proptest::prelude::*;

use crate::support::{assert_refused, box_wkt, shape, zone_at};

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn a_rectangle_has_its_size_and_bearing_anywhere(
        lon in prop_oneof![-180.0..360.0, 179.9..180.1],
        lat in -80.0..80.0,
        (length, width) in (0.1..40.0f64, 0.1..40.0f64),
        bearing in 0.0..360.0f64,
    ) {
        let centre = LonLat { lon, lat };
        let zone = Shape::rectangle(centre, length, width, bearing).unwrap();
        assert_close(zone.area_km2(), length * width, 1e-4);
        let expected = bearing + (width / length).atan().to_degrees();
        let is_corner = |point: &LonLat| {
            let seen = Geodesic.bearing(Point::new(lon, lat), Point::new(point.lon, point.lat));
            (centre.distance_km(*point) - length.hypot(width) / 2.0).abs() < 1e-4
                && (seen - expected).to_radians().cos() > 1.0 - 1e-8
        };
        let points = zone.polygons().concat().concat();
        prop_assert!(points.iter().any(is_corner));
        prop_assert!(points.iter().all(|point| point.lon.abs() <= 180.0));
    }
}

#[test]
fn a_zone_across_180_is_cut_and_wound_for_geojson() {
    let zone = zone_at(-180.0, -17.0);
    let [west, _, east, _] = zone.bounds();
    assert!(west > 179.9 && (180.0..180.1).contains(&east));
    assert_eq!(zone.polygons().len(), 2);
    for polygon in zone.polygons() {
        let ring: LineString = polygon[0].iter().map(|point| (point.lon, point.lat)).collect();
        assert!(ring.is_closed() && ring.is_ccw());
        assert!(ring.coords().any(|point| point.x.abs() == 180.0));
    }
}

/// The areas are pyproj's, of outlines split every 0.001 degrees.
#[test]
fn areas_are_ellipsoidal_and_leave_out_holes() {
    assert_close(shape(&box_wkt(3.0, 51.0, 4.0, 52.0)).area_km2(), 7_725.699_592, 1e-8);
    let holed =
        "POLYGON((3 51,3 52,4 52,4 51,3 51),(3.25 51.25,3.5 51.25,3.5 51.5,3.25 51.5,3.25 51.25))";
    assert_close(shape(holed).area_km2(), 7_725.699_592 - 484.171_557, 1e-8);
}

#[test]
fn every_way_to_write_a_zone_across_180_gives_the_same_zone() {
    for wkt in [
        &box_wkt(179.75, 51.0, -179.25, 52.0),
        &box_wkt(179.75, 51.0, 180.75, 52.0),
        "POLYGON((179.75 51,180 51,-180 51,-179.25 51,-179.25 52,-180 52,180 52,179.75 52,179.75 51))",
        "MULTIPOLYGON(((-180 51,-179.25 51,-179.25 52,-180 52,-180 51)),\
         ((179.75 51,180 51,180 52,179.75 52,179.75 51)))",
    ] {
        let zone = shape(wkt);
        assert_close(zone.area_km2(), 7_725.699_592, 1e-7);
        assert_close(zone.centre().lon, -179.75, 1e-9);
        assert_close(zone.bounds()[2], 180.75, 1e-9);
    }
}

#[test]
fn a_zone_written_in_0_to_360_may_cross_greenwich() {
    let zone = shape(&box_wkt(359.5, 51.0, 0.5, 52.0));
    assert_eq!(zone.bounds(), [-0.5, 51.0, 0.5, 52.0]);
}

#[test]
fn swapping_exchanges_the_axes_where_it_can() {
    assert_eq!(
        shape(&box_wkt(51.0, 3.0, 52.0, 4.0)).swapped().unwrap().bounds(),
        [3.0, 51.0, 4.0, 52.0]
    );
    assert!(zone_at(120.0, 24.0).swapped().is_none());
}

#[test]
fn impossible_rectangles_are_refused() {
    let at = |lat, length| Shape::rectangle(LonLat { lon: 3.0, lat }, length, 3.0, 0.0);
    assert_refused(at(120.0, 5.0), "swapped");
    assert_refused(at(89.99, 5.0), "pole");
    for length in [0.0, -1.0, 6700.0, f64::NAN] {
        assert_refused(at(50.0, length), "in km");
    }
}
