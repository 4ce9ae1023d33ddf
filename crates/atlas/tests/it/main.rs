//! Atlas layers, synthetic and real.
#![allow(clippy::unwrap_used, reason = "a failed step here is a failed test")]

use std::path::Path;

use ndarray::Array2;
use offing_atlas::{Layer, Quantity};
use offing_core::{LonLat, Notices, Result};
use offing_geodata::{Shape, write_geotiff};
use offing_testkit::{assert_close, read_csv, reference};

/// A layer whose west and east halves meet at 3.1 E.
fn halves(
    path: &Path,
    quantity: Quantity,
    west: f32,
    east: f32,
    notices: &mut Notices,
) -> Result<Layer> {
    let values =
        Array2::from_shape_fn((80, 80), |(_, column)| if column < 40 { west } else { east });
    write_geotiff(path, &offing_testkit::field(3.0, 52.0, 0.0025, &values), &[]).unwrap();
    Layer::open(path, quantity, None, notices)
}

fn zone_at(lon: f64) -> Shape {
    Shape::rectangle(LonLat { lon, lat: 51.9 }, 6.7, 3.0, 90.0).unwrap()
}

fn codes(notices: &Notices) -> Vec<&str> {
    notices.warnings().iter().map(|warning| warning.code).collect()
}

#[test]
fn missing_and_impossible_values_lower_the_coverage_and_not_the_mean() {
    let folder = tempfile::tempdir().unwrap();
    for fill in [f32::NAN, -999.0, 0.0, 9999.0, f32::MAX] {
        let mut notices = Notices::default();
        let layer = halves(&folder.path().join("a.tif"), Quantity::Speed, fill, 9.0, &mut notices);
        let found = layer.unwrap().assess("A", &zone_at(3.1), &mut notices).unwrap();
        assert_close(found.coverage, 0.5, 1e-6);
        assert_eq!((found.mean, found.top10), (Some(9.0), Some(9.0)));
        assert!(codes(&notices).contains(&"atlas-coverage"));
        assert_eq!(codes(&notices).contains(&"undeclared-nodata"), !fill.is_nan());
    }
}

#[test]
fn a_zone_off_the_layer_has_no_figures() {
    let (folder, mut notices) = (tempfile::tempdir().unwrap(), Notices::default());
    let layer =
        halves(&folder.path().join("a.tif"), Quantity::Speed, 8.0, 9.0, &mut notices).unwrap();
    assert!(layer.covers(&zone_at(3.24)) && !layer.covers(&zone_at(3.26)));
    let found = layer.assess("A", &zone_at(3.26), &mut notices).unwrap();
    assert_eq!((found.coverage, found.mean, found.top10), (0.0, None, None));
    assert_eq!(codes(&notices), ["atlas-coverage"]);
}

#[test]
fn a_layer_of_another_quantity_is_refused_or_doubted() {
    let (folder, mut notices) = (tempfile::tempdir().unwrap(), Notices::default());
    for (quantity, value, words) in [
        (Quantity::Speed, 800.0, "look like power density"),
        (Quantity::Speed, 0.5, "capacity factor"),
        (Quantity::PowerDensity, 9.0, "look like wind speed"),
    ] {
        let outcome = halves(&folder.path().join("a.tif"), quantity, value, value, &mut notices);
        assert!(outcome.unwrap_err().summary().contains(words));
    }
    let path = folder.path().join("DNK_combined-Weibull-A_100m.tif");
    halves(&path, Quantity::Speed, 10.0, 11.0, &mut notices).unwrap();
    assert_eq!(codes(&notices), ["atlas-layer"]);
}

#[test]
#[ignore = "needs OFFING_REFERENCE"]
fn the_reference_studies_agree() {
    for case in ["belgian-coast", "cap-de-fer", "galicia", "horns-rev"] {
        let folder = reference(&format!("cases/{case}"));
        let study: toml::Table =
            std::fs::read_to_string(folder.join("study.toml")).unwrap().parse().unwrap();
        let path = folder.join(study["atlas"]["speed"].as_str().unwrap());
        let layer = Layer::open(&path, Quantity::Speed, None, &mut Notices::default()).unwrap();
        for row in read_csv(&folder.join("expected/zones.csv")) {
            let id = row.text("zone");
            let zone =
                study["zone"].as_array().unwrap().iter().find(|z| z["id"].as_str() == Some(id));
            let key = |key, default| {
                zone.unwrap().get(key).map_or(default, |v| v.clone().try_into().unwrap())
            };
            let centre = LonLat { lon: row.number("lon"), lat: row.number("lat") };
            let shape = Shape::rectangle(
                centre,
                key("length_km", 6.7),
                key("width_km", 3.0),
                key("bearing_deg", 90.0),
            )
            .unwrap();
            assert_close(shape.area_km2(), row.number("area_km2"), 1e-3);
            let found = layer.assess(id, &shape, &mut Notices::default()).unwrap();
            assert!((found.coverage - row.number("atlas_coverage")).abs() < 0.005);
            assert_close(found.mean.unwrap(), row.number("atlas_speed_ms"), 1e-3);
            assert_close(found.top10.unwrap(), row.number("atlas_speed_top10_ms"), 1e-3);
        }
    }
}

/// rasterio reads 6.865049 at this pixel.
#[test]
#[ignore = "needs OFFING_REFERENCE"]
fn a_custom_area_download_is_read() {
    let (path, mut notices) =
        (reference("data/gwa/altamont_custom_wind-speed_100m.tif"), Notices::default());
    let dot = Shape::rectangle(LonLat { lon: -121.69968, lat: 37.74952 }, 0.01, 0.01, 0.0).unwrap();
    let layer = Layer::open(&path, Quantity::Speed, None, &mut notices).unwrap();
    assert_close(layer.assess("A", &dot, &mut notices).unwrap().mean.unwrap(), 6.865_049, 1e-6);
}
