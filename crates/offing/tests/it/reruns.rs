//! A rerun reads only what is new, and gives the bytes of a fresh run.

use std::fs;
use std::path::{Path, PathBuf};

use offing_testkit::{reference, repository};
use serde_json::json;

use crate::support::{Study, WINDS, hours, tables, wind};

/// Runs the study, checks it against a run without the cache, and names the series files read.
#[track_caller]
fn rerun(study: &Study) -> Vec<String> {
    study.run();
    study.offing(&["run", "study.toml", "--no-cache", "--out", "fresh"]).succeeded();
    assert!(tables(&study.path("results")) == tables(&study.path("fresh")));
    let manifest = study.manifest();
    let read = manifest["inputs"].as_array().unwrap().iter().filter(|input| input["read"] == true);
    read.map(|input| input["path"].as_str().unwrap().rsplit(['/', '\\']).next().unwrap().to_owned())
        .collect()
}

fn files_under(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    paths.flat_map(|path| if path.is_dir() { files_under(&path) } else { vec![path] }).collect()
}

fn cached_years(study: &Study) -> Vec<PathBuf> {
    let mut files = files_under(&study.path(".offing-cache"));
    files.retain(|path| path.file_name().unwrap().to_str().unwrap().starts_with("20"));
    // Those of the inputs are named by digests, of which one in 256 starts so too.
    files.retain(|path| !path.parent().unwrap().ends_with("files"));
    files
}

#[test]
#[ignore = "needs OFFING_REFERENCE"]
fn three_more_real_years_read_their_file_alone() {
    let study = Study::empty();
    let add = |name: &str| {
        study.write(
            &format!("era5/{name}"),
            fs::read(reference(&format!("data/site-hornsrev/{name}"))).unwrap(),
        )
    };
    study.write(
        "study.toml",
        "[era5]\npaths = 'era5'\n[[zone]]\nlon = 7.84\nlat = 55.49\n[[turbine]]\nmodel = 'V112'",
    );
    ["1997-1999.nc", "2000-2002.nc"].into_iter().for_each(add);
    assert_eq!(rerun(&study).len(), 2);
    add("2003-2005.nc");
    assert_eq!(rerun(&study), ["2003-2005.nc"]);
    assert_eq!(study.manifest()["changes"]["years_added"], json!([2003, 2004, 2005]));
}

#[test]
fn turbines_losses_limits_and_file_names_read_no_values() {
    let study = Study::with_wind();
    study.write_era5("era5/mask.nc", &hours(2019)[..1], &["lsm"], |_, _, _| 0.0);
    study.write_waves("waves.nc", &hours(2019), |step, _| (step % 400) as f32 / 100.0);
    study.configure("[waves]\npaths = 'waves.nc'");
    assert_eq!(rerun(&study), ["2019.nc", "mask.nc", "waves.nc"]);
    assert!(study.manifest()["changes"].is_null());
    assert!(study.run().stdout.contains("No change"));

    fs::rename(study.path("era5/2019.nc"), study.path("era5/renamed.nc")).unwrap();
    study.configure("[waves]\npaths = 'waves.nc'\n[losses]\ntotal = 0.2\n[screening]\nmax_depth_m = 9\n[[turbine]]\nmodel = 'V90'");
    assert_eq!(rerun(&study), [""; 0]);
    let change = study.manifest()["changes"]["zones"][0]["net_aep_change"].as_f64().unwrap();
    assert!((change - (0.80 / 0.85 - 1.0)).abs() < 1e-7);
}

#[test]
fn a_file_replaced_under_its_old_date_redoes_its_year_and_the_old_entry_goes() {
    let study = Study::with_wind();
    study.write_wind(2020, &hours(2020));
    study.configure("[[zone]]\nid = 'B'\nlon = 7.25\nlat = 55.25");
    rerun(&study);
    let path = study.path("era5/2020.nc");
    let date = path.metadata().unwrap().modified().unwrap();
    study.write_era5("era5/2020.nc", &hours(2020), &WINDS, |name, time, cell| {
        wind(name, time, cell) / (1 + cell) as f32
    });
    fs::File::options().write(true).open(&path).unwrap().set_modified(date).unwrap();
    let printed = study.run().stdout;
    assert!(
        printed.contains("years revised: 2020.") && printed.contains("rank from 1 to 2"),
        "{printed}"
    );
    assert_eq!(study.manifest()["inputs"][0]["read"], false);
    assert_eq!((rerun(&study).len(), cached_years(&study).len()), (0, 4));
}

#[test]
fn a_growing_year_leaves_no_pile_of_entries_and_another_studys_are_kept() {
    let study = Study::with_wind();
    study.write_era5("other/2018.nc", &hours(2018)[..500], &WINDS, wind);
    study.write("other.toml", "out = 'b'\n[era5]\npaths = 'other'\n[[zone]]\nlon = 7\nlat = 55");
    study.offing(&["run", "other.toml"]).succeeded();
    for (part, times) in hours(2020).chunks(700).take(5).enumerate() {
        study.write_era5(&format!("era5/2020-{part}.nc"), times, &WINDS, wind);
        study.run();
    }
    // 2018, 2019, the latest 2020, and the first, which lies beside its file's header.
    assert_eq!(cached_years(&study).len(), 4);
}

#[test]
fn a_damaged_foreign_or_unwritable_cache_is_a_warning() {
    let warns = |study: &Study| {
        rerun(study).len() == 2 && study.manifest()["warnings"].to_string().contains("\"cache\"")
    };
    let study = Study::with_wind();
    study.write_wind(2020, &hours(2020));
    study.write(".offing-cache/thesis.txt", "mine");
    assert!(warns(&study));

    let [first, second] = &cached_years(&study)[..] else { panic!() };
    let mut bytes = fs::read(first).unwrap();
    fs::write(second, &bytes).unwrap();
    bytes[100_000] ^= 1;
    fs::write(first, bytes).unwrap();
    assert!(warns(&study));

    files_under(&study.path(".offing-cache/offing-v1"))
        .iter()
        .for_each(|path| fs::write(path, "").unwrap());
    assert!(warns(&study));
    assert!(!study.run().warned("cache") && study.path(".offing-cache/thesis.txt").exists());

    study.configure("[cache]\ndir = 'study.toml/cache'");
    assert!(warns(&study));
}

/// The fixture was written by the first release. Every later one must open it whole.
#[test]
fn the_first_releases_cache_and_results_still_open() {
    let (study, stored) = (Study::empty(), repository().join("fixtures/release-0.1"));
    for path in files_under(&stored) {
        study
            .write(path.strip_prefix(&stored).unwrap().to_str().unwrap(), fs::read(&path).unwrap());
    }
    assert_eq!(rerun(&study), [""; 0]);
    assert_eq!(study.manifest()["changes"]["years_revised"], json!([]));
    assert!(!study.manifest()["warnings"].to_string().contains("\"cache\""));
}
