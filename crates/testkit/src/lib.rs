//! What the tests of all crates share. The product never links it.
#![allow(clippy::expect_used, clippy::panic, reason = "a failed step here is a failed test")]

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use proptest::test_runner::{Config, RngSeed};

/// A file in the folder of real data that `OFFING_REFERENCE` names.
///
/// A test that calls this is marked `#[ignore = "needs OFFING_REFERENCE"]`, so that without the
/// folder it is reported as skipped. `scripts/test` includes such tests when the variable is set.
pub fn reference(relative: &str) -> PathBuf {
    let folder = std::env::var_os("OFFING_REFERENCE").expect("OFFING_REFERENCE is not set");
    let path = repository().join(folder).join(relative);
    assert!(path.exists(), "{} does not exist", path.display());
    path
}

/// The top of the checkout.
pub fn repository() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

/// Settings for a property test that tries the same cases on every run.
pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

/// One row of a CSV file, by column name.
#[derive(Clone, Debug, PartialEq)]
pub struct Row(pub BTreeMap<String, String>);

impl Row {
    /// A cell as it is written.
    #[track_caller]
    pub fn text(&self, column: &str) -> &str {
        self.0.get(column).unwrap_or_else(|| panic!("no column {column} in {self:?}"))
    }

    /// A cell that must be a number.
    #[track_caller]
    pub fn number(&self, column: &str) -> f64 {
        self.text(column).parse().unwrap_or_else(|_| panic!("{column} is no number in {self:?}"))
    }
}

/// The rows of a CSV file that has at least one.
#[track_caller]
pub fn read_csv(path: &Path) -> Vec<Row> {
    let mut reader = csv::Reader::from_path(path).expect("the CSV file opens");
    let rows: Vec<Row> = reader.deserialize().map(|row| Row(row.expect("a CSV row"))).collect();
    assert!(!rows.is_empty(), "{} has no rows", path.display());
    rows
}

/// Asserts that `actual` is within a relative tolerance of `expected`.
#[track_caller]
pub fn assert_close(actual: f64, expected: f64, relative: f64) {
    assert!(
        (actual - expected).abs() <= relative * expected.abs(),
        "{actual} is not within {relative} (relative) of {expected}"
    );
}

/// Values indexed `[row, column]` on square pixels, from the outer corner of the first.
pub fn field(
    west_deg: f64,
    north_deg: f64,
    pixel_deg: f64,
    values: &ndarray::Array2<f32>,
) -> offing_core::Field {
    let (rows, columns) = values.dim();
    let grid = offing_core::PixelGrid {
        west_deg,
        north_deg,
        lon_step_deg: pixel_deg,
        lat_step_deg: pixel_deg,
        columns,
        rows,
    };
    offing_core::Field { grid, values: values.iter().copied().collect() }
}
