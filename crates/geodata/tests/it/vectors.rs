use offing_core::Notices;
use offing_geodata::{Region, VectorSource, read_zones};
use offing_testkit::{assert_close, reference};

use crate::support::*;

const UTM_SQUARE: &str = "POLYGON Z((400000 6100000 1,410000 6100000 2,410000 6110000 3,400000 6110000 4,400000 6100000 1))";

fn region(source: &VectorSource) -> Region {
    Region::read(source, &mut Notices::default()).unwrap()
}

#[track_caller]
fn assert_is_utm_square(source: &VectorSource) {
    let zone = zones(source).unwrap().remove(0).1;
    // From pyproj.
    assert!(
        zone.centre().distance_km(offing_core::LonLat { lon: 7.511_777, lat: 55.082_646 }) < 0.005
    );
    assert_close(zone.area_km2(), 100.058, 1e-4);
}

#[test]
fn a_projected_zone_reads_alike_from_every_format() {
    let folder = Folder::new();
    for name in ["zone.shp", "zone.gpkg", "zone.kml"] {
        assert_is_utm_square(&folder.layers(name, &["zone"], 25832, &[UTM_SQUARE]));
    }
    assert_eq!(source(&folder.path("zone.shp")).files().len(), 4);
}

#[test]
fn projected_coordinates_need_a_crs() {
    let folder = Folder::new();
    let shapefile = folder.layers("zone.shp", &["zone"], 25832, &[UTM_SQUARE]);
    let with =
        |source: &VectorSource, crs: &str| VectorSource { crs: Some(crs.into()), ..source.clone() };
    assert_is_utm_square(&with(&shapefile, "EPSG:25832"));
    assert_refused(zones(&with(&shapefile, "EPSG:25833")), "Remove `crs`");
    std::fs::remove_file(folder.path("zone.prj")).unwrap();
    for bare in [shapefile, folder.geojson(&[UTM_SQUARE])] {
        assert_refused(zones(&bare), "Name the projection with `crs`");
        assert_refused(zones(&with(&bare, "UTM")), "EPSG code");
        assert_is_utm_square(&with(&bare, "EPSG:25832"));
    }
}

#[test]
fn the_old_crs_member_of_geojson_is_honoured() {
    let folder = Folder::new();
    let text = std::fs::read_to_string(folder.geojson(&[UTM_SQUARE]).path).unwrap();
    let member = r#"{"crs":{"type":"name","properties":{"name":"urn:ogc:def:crs:EPSG::25832"}},"#;
    assert_is_utm_square(&source(&folder.text("old.geojson", &text.replacen('{', member, 1))));
}

#[test]
fn a_multi_surface_is_read_as_polygons() {
    let wkt = "MULTISURFACE(CURVEPOLYGON(COMPOUNDCURVE((3 51,4 51,4 52),(4 52,3 52,3 51))))";
    let folder = Folder::new();
    let read = zones(&folder.layers("eez.gpkg", &["eez"], 4326, &[wkt])).unwrap();
    assert_eq!((read[0].0.as_str(), read[0].1.bounds()), ("eez-1", [3.0, 51.0, 4.0, 52.0]));
}

#[test]
fn a_ring_that_crosses_itself_is_repaired_with_its_place() {
    let mut notices = Notices::default();
    let folder = Folder::new();
    let file = folder.geojson(&["POLYGON((3 51,4 52,4 51,3 52,3 51))", "POINT(3 51)"]);
    let read = read_zones(&file, None, &mut notices).unwrap();
    assert_close(read[0].1.area_km2(), 7725.7 / 2.0, 1e-4);
    let [repaired, skipped] = notices.warnings() else { panic!("{notices:?}") };
    assert!(repaired.message.contains("self-intersection near 3.50E 51.50N"), "{repaired:?}");
    assert_eq!(skipped.code, "skipped-features");
}

#[test]
fn layers_filters_and_ids_are_chosen_or_explained() {
    let folder = Folder::new();
    let square = box_wkt(3.0, 51.0, 4.0, 52.0);
    let two = folder.layers("two.gpkg", &["a", "b"], 4326, &[&square]);
    assert_refused(zones(&two), "several layers: a, b");
    assert_refused(zones(&VectorSource { layer: Some("c".into()), ..two.clone() }), "one of: a, b");
    let one = VectorSource { layer: Some("b".into()), ..two };
    assert_eq!(zones(&one).unwrap().len(), 1);

    let named = folder.geojson(&[&square, &square]);
    let only = |source: &VectorSource, filter: &str| {
        zones(&VectorSource { filter: Some(filter.into()), ..source.clone() })
    };
    assert_eq!(only(&named, "name = 'f2'").unwrap()[0].0, "f2");
    assert_refused(only(&named, "name = 'f3'"), "no feature matches");
    assert_refused(only(&named, "nam = 'f2'"), "The fields are: name");
    assert_refused(only(&one, "nam = 'f2'"), "`where` cannot be applied");
    assert_refused(read_zones(&named, Some("nam"), &mut Notices::default()), "\"name\"");

    let text = std::fs::read_to_string(&named.path).unwrap().replace("f2", "f1");
    let twins = source(&folder.text("twins.geojson", &text));
    assert_refused(
        read_zones(&twins, Some("name"), &mut Notices::default()),
        "also that of feature 1",
    );
    assert_eq!(zones(&twins).unwrap()[1].0, "twins-2");
}

#[test]
fn missing_empty_truncated_and_swapped_files_are_refused() {
    let square = box_wkt(3.0, 51.0, 4.0, 52.0);
    let squares = [square.as_str(); 20];
    for share in [0.0, 0.3, 0.6, 0.9] {
        for (name, part) in [
            ("a.shp", "a.shp"),
            ("a.shp", "a.shx"),
            ("a.shp", "a.dbf"),
            ("a.shp", "a.prj"),
            ("a.gpkg", "a.gpkg"),
            ("a.kml", "a.kml"),
        ] {
            let folder = Folder::new();
            let file = folder.layers(name, &["a"], 4326, &squares);
            cut_short(&folder.path(part), share);
            let outcome = zones(&file).map(|zones| zones.len());
            assert!(outcome.is_err(), "{part} cut to {share}");
            assert_refused(outcome, name);
        }
        let folder = Folder::new();
        let file = folder.geojson(&squares);
        cut_short(&file.path, share);
        assert_refused(zones(&file), "again");
    }
    let folder = Folder::new();
    assert_refused(zones(&source(&folder.path("none.shp"))), "does not exist");
    assert_refused(zones(&folder.geojson(&[&box_wkt(24.0, 120.0, 25.0, 121.0)])), "swapped");
    assert_refused(zones(&folder.geojson(&["LINESTRING(3 51,4 52)"])), "Give polygons");
}

#[test]
fn a_region_counts_overlaps_once_and_holes_not_at_all() {
    let folder = Folder::new();
    let zone = shape(&box_wkt(0.0, 50.0, 1.0, 51.0));
    let overlapping = [box_wkt(-5.0, 40.0, 0.5, 60.0), box_wkt(0.25, 60.0, 0.75, 40.0)];
    assert_close(
        region(&folder.geojson(&[&overlapping[0], &overlapping[1]])).share_of(&zone),
        0.75,
        1e-6,
    );
    let world =
        "POLYGON((-180 -80,180 -80,180 80,-180 80,-180 -80),(0.6 40,9 40,9 60,0.6 60,0.6 40))";
    let world = region(&folder.geojson(&[world]));
    assert_close(world.share_of(&zone), 0.6, 1e-6);
    assert_eq!(world.share_of(&zone_at(180.0, 10.0)), 1.0);
    assert_eq!(world.share_of(&zone_at(5.0, 50.0)), 0.0);
    let east = region(&folder.geojson(&[&box_wkt(-180.0, 0.0, -170.0, 20.0)]));
    assert_close(east.share_of(&zone_at(180.0, 10.0)), 0.5, 1e-6);
}

/// The areas are pyproj's.
#[test]
#[ignore = "needs OFFING_REFERENCE"]
fn marine_regions_downloads_have_their_areas() {
    for (file, area_km2) in [
        ("data/boundaries/eez_germany/eez.shp", 56_764.271),
        ("data/boundaries/ecs-6413d9a2.zip", 10_798.097),
        ("data/site-hornsrev/iho_north_sea/iho.shp", 527_219.256),
    ] {
        assert_close(zones(&source(&reference(file))).unwrap()[0].1.area_km2(), area_km2, 1e-6);
    }
}

#[test]
#[ignore = "needs OFFING_REFERENCE"]
fn horns_rev_is_danish() {
    let file = source(&reference("data/site-hornsrev/offshore_shapes.geojson"));
    for (filter, share) in [("name = 'DK'", 1.0), ("name = 'DE'", 0.0)] {
        let waters = region(&VectorSource { filter: Some(filter.into()), ..file.clone() });
        for (lon, lat) in [(7.84, 55.486), (7.58, 55.6), (7.69, 55.7)] {
            assert_eq!(waters.share_of(&zone_at(lon, lat)), share);
        }
    }
}
