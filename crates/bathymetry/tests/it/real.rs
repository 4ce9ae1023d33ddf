use offing_testkit::{Row, assert_close, read_csv, reference};

use super::*;

fn number(table: &toml::Value, key: &str, default: f64) -> f64 {
    table.get(key).map_or(default, |value| value.clone().try_into().unwrap())
}

#[track_caller]
fn check(row: &Row, column: &str, found: Option<f64>, absolute: f64, relative: f64) {
    let expected: Option<f64> = row.0.get(column).and_then(|cell| cell.parse().ok());
    let agrees = match (found, expected) {
        (Some(found), Some(expected)) => (found - expected).abs() <= absolute + relative * expected,
        _ => found == expected,
    };
    assert!(agrees, "{} {column}: {found:?} against {expected:?}", row.text("zone"));
}

#[test]
#[ignore = "needs OFFING_REFERENCE"]
fn the_reference_studies_agree() {
    for case in ["belgian-coast", "cap-de-fer", "galicia", "horns-rev"] {
        let (folder, mut notices) = (reference(&format!("cases/{case}")), Notices::default());
        let study: toml::Table =
            std::fs::read_to_string(folder.join("study.toml")).unwrap().parse().unwrap();
        let section = &study["bathymetry"];
        let (shallow_m, deep_m) =
            (number(section, "shallow_m", 50.0), number(section, "deep_m", 100.0));
        let path = folder.join(section["path"].as_str().unwrap());
        let grid = Bathymetry::open(&[path], Settings { shallow_m, deep_m, ..AUTO }, &mut notices)
            .unwrap();
        for row in read_csv(&folder.join("expected/zones.csv")) {
            let id = row.text("zone");
            let zone =
                study["zone"].as_array().unwrap().iter().find(|z| z["id"].as_str() == Some(id));
            let key = |key, default| number(zone.unwrap(), key, default);
            let centre = LonLat { lon: row.number("lon"), lat: row.number("lat") };
            let shape = Shape::rectangle(
                centre,
                key("length_km", 6.7),
                key("width_km", 3.0),
                key("bearing_deg", 90.0),
            )
            .unwrap();
            let depth = grid.assess(id, &shape, &mut notices).unwrap();
            let (sea, shore) = (depth.sea, grid.shore(id, &shape, &mut notices).unwrap());
            check(&row, "depth_coverage", Some(depth.coverage), 0.005, 0.0);
            check(&row, "land_share", depth.land_share, 0.005, 0.0);
            check(&row, "shallow_share", sea.map(|sea| sea.shallow_share), 0.005, 0.0);
            check(&row, "intermediate_share", sea.map(|sea| sea.intermediate_share), 0.005, 0.0);
            check(&row, "deep_share", sea.map(|sea| sea.deep_share), 0.005, 0.0);
            check(&row, "depth_min_m", sea.map(|sea| sea.min_m), 1.0, 0.1);
            check(&row, "depth_mean_m", sea.map(|sea| sea.mean_m), 1e-4, 1e-3);
            check(&row, "depth_max_m", sea.map(|sea| sea.max_m), 1.0, 0.1);
            check(&row, "shore_km", shore.map(|shore| shore.centre_km), 0.05, 1e-3);
            check(&row, "shore_min_km", shore.map(|shore| shore.nearest_km), 0.05, 1e-3);
            let foundation = sea.map(|sea| sea.foundation.to_string()).unwrap_or_default();
            assert_eq!(foundation, row.text("foundation"));
        }
    }
}

/// Each depth is rasterio's reading of one pixel.
#[test]
#[ignore = "needs OFFING_REFERENCE"]
fn providers_files_are_read() {
    for (file, lon, lat, depth_m) in [
        ("gebco_2025_n57.0_s53.0_w9.0_e14.0.nc", 13.10208, 54.90208, 44.0),
        ("gebco_2024_n52.8999_s52.15_w-4.7859_e-4.0361.asc", -4.49792, 52.55208, 23.0),
        ("gebco_2020_n56.53355_s56.34059_w-5.786025_e-5.562533.tif", -5.59792, 56.41875, 175.0),
        ("emodnet_dtm_black_sea.nc", 29.60052, 41.24010, 49.60373),
    ] {
        let grid = open(&reference(&format!("data/bathymetry/{file}"))).unwrap();
        let dot = Shape::rectangle(LonLat { lon, lat }, 0.01, 0.01, 0.0).unwrap();
        let depth = grid.assess("A", &dot, &mut Notices::default()).unwrap();
        assert_close(depth.sea.unwrap().mean_m, depth_m, 1e-6);
    }
}
