//! Studies on real files, against the results of an independent xarray and scipy implementation.

use offing_testkit::{Row, read_csv, reference};

use crate::support::Study;

macro_rules! cases {
    ($($test:ident: $case:literal,)+) => {$(
        #[test]
        #[ignore = "needs OFFING_REFERENCE"]
        fn $test() {
            compare($case);
        }
    )+};
}

cases! {
    belgian_coast: "belgian-coast",
    berlin: "berlin",
    cap_de_fer: "cap-de-fer",
    galicia: "galicia",
    horns_rev: "horns-rev",
}

const KEYS: [&str; 5] = ["zone", "turbine", "period", "direction_deg", "speed_from_ms"];

fn compare(case: &str) {
    let folder = reference(&format!("cases/{case}"));
    let study = Study::empty();
    let config = folder.join("study.toml");
    study.offing(&["run", config.to_str().unwrap(), "--out", "results", "--no-cache"]).succeeded();
    let mut differences = Vec::new();
    for file in
        std::fs::read_dir(folder.join("expected")).unwrap().map(|entry| entry.unwrap().path())
    {
        let name = file.file_stem().unwrap().to_str().unwrap();
        let (expected, actual) = (read_csv(&file), study.table(name));
        let key = |row: &Row| KEYS.map(|column| row.0.get(column).cloned());
        assert!(actual.iter().map(key).eq(expected.iter().map(key)), "the rows of {name} differ");
        for (want, got) in expected.iter().zip(&actual) {
            let wrong = want.0.keys().filter(|column| !agrees(column, want, got));
            differences.extend(wrong.map(|c| {
                format!("{name} {:?} {c}: {} for {}", key(want), got.text(c), want.text(c))
            }));
        }
    }
    assert!(differences.is_empty(), "{}", differences.join("\n"));
}

/// The tolerances are those that come with the cases.
fn agrees(column: &str, want: &Row, got: &Row) -> bool {
    let (Ok(expected), Ok(actual)) =
        (want.text(column).parse::<f64>(), got.text(column).parse::<f64>())
    else {
        return want.text(column) == got.text(column);
    };
    let is_month_or_season =
        || want.text("period") != "all" && want.text("period").parse::<i32>().is_err();
    let (absolute, relative) = match column {
        _ if column.starts_with("weibull3_") && is_month_or_season() => return true,
        "weibull3_scale_ms" | "weibull3_location_ms" => (0.02, 0.0),
        "weibull3_shape" | "weibull3_r2" | "net_aep_weibull_gwh" | "net_cf_weibull" => (0.0, 0.003),
        "weibull3_rmse" => (0.0, 0.05),
        "depth_min_m" | "depth_max_m" => (1.0, 0.1),
        _ if column.ends_with("_share") || column.ends_with("_coverage") => (0.005, 0.0),
        _ if column.ends_with("_km") => (0.05, 0.001),
        _ => (0.0001, 0.001),
    };
    (actual - expected).abs() <= absolute + relative * expected.abs()
}
