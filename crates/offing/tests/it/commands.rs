//! Each command's promise.

use std::process::Command;

use offing_testkit::repository;
use unicode_width::UnicodeWidthStr;

use crate::support::{Study, contents, tables};

#[test]
fn the_demo_is_labelled_typed_and_the_same_on_any_threads() {
    let study = Study::empty();
    let demo = study.offing(&["demo", "."]).succeeded();
    assert!(demo.stdout.contains("SYNTHETIC") && demo.stdout.contains("favours large rotors"));
    assert!(demo.stdout.contains("stations.toml") && !demo.stderr.contains("warning"));
    assert!(demo.stdout.lines().all(|line| line.width() <= 80), "{}", demo.stdout);
    let first = tables(&study.path("results"));
    for (name, bytes) in
        first.iter().chain(&contents(&study.path("results"), |name| name == "run.json"))
    {
        assert!(String::from_utf8_lossy(bytes).contains("synthetic"), "{name}");
    }
    let zones = study.table("zones");
    assert_eq!((zones.len(), zones[4].text("fails")), (5, "max_depth_m"));
    assert!(zones.iter().all(|zone| (0.3..0.6).contains(&zone.number("net_cf"))));

    for threads in ["1", "2"] {
        let arguments =
            ["run", "study.toml", "--strict", "--quiet", "--no-cache", "--threads", threads];
        assert_eq!(study.offing(&arguments).succeeded().stdout, "");
        assert!(tables(&study.path("results")) == first, "{threads} threads");
    }

    let geojson: serde_json::Value = serde_json::from_slice(&first["zones.geojson"]).unwrap();
    assert_eq!(geojson["features"][0]["properties"]["zone"], zones[0].text("zone"));
    let fields = |file: &str| {
        let ogrinfo =
            Command::new("ogrinfo").args(["-so", "-al"]).arg(study.path(file)).output().unwrap();
        String::from_utf8(ogrinfo.stdout).unwrap()
    };
    let (layer, table) = (fields("results/zones.geojson"), fields("results/zones.csv"));
    for field in ["zone: String", "rank: Integer", "boundary_share: Real", "net_cf: Real"] {
        assert!(layer.contains(field) && table.contains(field), "{field}\n{layer}\n{table}");
    }
    assert!(
        layer.contains("passes: Integer(Boolean)") && layer.contains("Geometry: Polygon"),
        "{layer}"
    );
}

#[test]
fn init_writes_a_config_that_names_its_downloads_and_never_overwrites() {
    let study = Study::empty();
    study.offing(&["init", "--bounds", "-10,42,-8,44"]).succeeded();
    study.offing(&["check"]).refused(&[
        "3 inputs are missing",
        "offing fetch",
        "noaa.gov",
        "globalwindatlas",
    ]);
    study.offing(&["init", "--bounds", "1,2,3,4"]).refused(&["exists already"]);
    study.offing(&["init", "b.toml", "--bounds", "1,5,3,4"]).refused(&["not an area"]);
    study.offing(&["init", "fiji.toml", "--bounds", "178,-18,-179,-16"]).succeeded();
    assert!(std::fs::read_to_string(study.path("fiji.toml")).unwrap().contains("lon = 179.5\n"));
}

#[test]
fn check_shows_the_years_and_writes_nothing() {
    let study = Study::with_wind();
    study.write_wind(2020, &crate::support::hours(2020)[..1000]);
    let rows = study.offing(&["check", "study.toml"]).succeeded().stdout;
    let rows: Vec<String> =
        rows.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ")).collect();
    assert!(rows.contains(&"2020 u100 v100 u10 v10 1000 1 h 7784 0 0".to_owned()), "{rows:#?}");
    assert_eq!(std::fs::read_dir(study.path("")).unwrap().count(), 2);
}

#[test]
fn turbines_lists_models_with_their_licences() {
    let listing = Study::empty().offing(&["turbines"]).succeeded().stdout;
    assert!(
        ["E-101", "NREL-5-126", "IEA-15-240", "BSD-3-Clause"]
            .iter()
            .all(|word| listing.contains(word))
    );
}

#[test]
fn every_shipped_config_is_in_order_or_lacks_only_downloads() {
    let configs = contents(&repository().join("configs"), |name| name.ends_with(".toml"));
    assert!(!configs.is_empty());
    for name in configs.keys() {
        let path = repository().join("configs").join(name);
        let checked = Study::empty().offing(&["check", path.to_str().unwrap()]);
        if checked.status != Some(0) {
            checked.refused(&["missing", "ownload"]);
        }
    }
}
