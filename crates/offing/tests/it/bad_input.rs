//! Bad input gives status 2 and a remedy, and leaves the earlier results whole.

use crate::support::{Study, ZONE_AND_TURBINE, contents, hours, wind};

/// Runs a good study, spoils it, and expects a refusal that changes no result.
#[track_caller]
fn refused_after(spoil: impl FnOnce(&Study), words: &[&str]) {
    let study = Study::with_wind();
    study.run();
    let before = contents(&study.path("results"), |_| true);
    spoil(&study);
    study.offing(&["run", "study.toml"]).refused(words);
    assert!(contents(&study.path("results"), |_| true) == before);
}

#[test]
fn a_misspelt_key() {
    refused_after(
        |study| study.configure("frist_year = 2019"),
        &["study.toml, line 3", "mean first_year?"],
    );
}

#[test]
fn a_value_out_of_range() {
    refused_after(|study| study.configure("[losses]\ntotal = 15"), &["line 4", "write 0.15"]);
}

#[test]
fn a_missing_file() {
    refused_after(
        |study| study.configure("[atlas]\nspeed = 'gone.tif'"),
        &["gone.tif does not exist", "download"],
    );
}

#[test]
fn an_empty_file() {
    refused_after(|study| study.write("era5/2020.nc", ""), &["2020.nc", "empty", "again"]);
}

#[test]
fn a_truncated_file() {
    let cut = |study: &Study| {
        let whole = std::fs::read(study.path("era5/2019.nc")).unwrap();
        study.write("era5/2019.nc", &whole[..whole.len() - 100]);
    };
    refused_after(cut, &["2019.nc", "truncated", "again"]);
}

#[test]
fn damage_inside_a_chunk() {
    let damage = |study: &Study| {
        let mut bytes = std::fs::read(study.path("era5/2019.nc")).unwrap();
        let near_end = bytes.len() - 9000;
        bytes[near_end..near_end + 64].fill(7);
        study.write("era5/2019.nc", bytes);
    };
    refused_after(damage, &["2019.nc", "damaged"]);
}

#[test]
fn era5_that_covers_no_zone() {
    let swap = |study: &Study| {
        study.write("study.toml", "[era5]\npaths = 'era5'\n[[zone]]\nlon = 55.2\nlat = 7.1")
    };
    refused_after(swap, &["cover no zone", "swapped", "max_cell_km"]);
}

#[test]
fn years_that_the_files_lack() {
    refused_after(|study| study.configure("first_year = 2021"), &["hold 2019", "first_year"]);
}

#[test]
fn one_height_without_a_shear() {
    let thin =
        |study: &Study| study.write_era5("era5/2019.nc", &hours(2019), &["u10", "v10"], wind);
    refused_after(thin, &["10 m alone", "shear = 0.1"]);
}

#[test]
fn a_power_curve_in_watts() {
    let add = |study: &Study| {
        study
            .write("curve.csv", "wind_speed_ms,power_kw\n3,0\n8,1400000\n12,3000000\n25,3000000\n");
        study.configure("[[turbine]]\ncurve = 'curve.csv'\ndiameter_m = 112");
    };
    refused_after(add, &["curve.csv", "kW"]);
}

#[test]
fn a_repeated_id() {
    let another = "[[zone]]\nid = 'A'\nlon = 7\nlat = 55";
    refused_after(|study| study.configure(another), &["zone id \"A\" is used twice"]);
    refused_after(
        |study| study.configure(ZONE_AND_TURBINE),
        &["turbine id \"V112\" is used twice"],
    );
}

#[test]
fn strict_refuses_what_is_not_allowed() {
    let study = Study::with_wind();
    study.offing(&["run", "study.toml", "--strict"]).refused(&["\"short-record\""]);
    assert!(!study.path("results").exists());
    let config = std::fs::read_to_string(study.path("study.toml")).unwrap();
    study.write("study.toml", format!("allow = ['short-record', 'weibull-fallback']\n{config}"));
    assert!(study.offing(&["run", "study.toml", "--strict"]).succeeded().warned("short-record"));
    assert_eq!(study.manifest()["warnings"][0]["code"], "short-record");
}
