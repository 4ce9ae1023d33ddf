//! A folder with a study in it, and the binary run there.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::Command;

use offing_core::time::year_range;
use offing_cube::GridWriter;
use offing_testkit::{Row, read_csv};

pub(crate) struct Study(tempfile::TempDir);

pub(crate) struct Output {
    pub(crate) status: Option<i32>,
    pub(crate) stdout: String,
    pub(crate) stderr: String,
}

/// One zone near the north-west cell of [`Study::write_era5`], and a turbine.
pub(crate) const ZONE_AND_TURBINE: &str =
    "[[zone]]\nid = 'A'\nlon = 7.01\nlat = 55.24\n[[turbine]]\nmodel = 'V112'\n";

pub(crate) const WINDS: [&str; 4] = ["u100", "v100", "u10", "v10"];

pub(crate) fn hours(year: i32) -> Vec<i64> {
    year_range(year).step_by(3600).collect()
}

/// A synthetic wind that takes every speed and direction. Cells differ in strength.
pub(crate) fn wind(name: &str, time_s: i64, cell: usize) -> f32 {
    let hour = (time_s / 3600) as f64;
    let strength = (1.0 + 0.05 * cell as f64) * if name.ends_with("100") { 1.0 } else { 0.8 };
    let waves = |periods: [f64; 3]| periods.map(|period| (hour / period).sin()).iter().sum::<f64>();
    let component = match name {
        "u100" | "u10" => 3.0 + 5.0 * waves([7.3, 17.9, 61.0]),
        _ => 5.0 * waves([5.9, 23.1, 47.0]),
    };
    (strength * component) as f32
}

impl Study {
    pub(crate) fn empty() -> Study {
        Study(tempfile::tempdir().unwrap())
    }

    /// A year of wind in `era5/`, and a config of that with [`ZONE_AND_TURBINE`].
    pub(crate) fn with_wind() -> Study {
        let study = Study::empty();
        study.write_wind(2019, &hours(2019));
        study.configure("");
        study
    }

    /// Writes the config with more text after `[era5] paths`.
    pub(crate) fn configure(&self, more: &str) {
        self.write("study.toml", format!("[era5]\npaths = 'era5'\n{more}\n{ZONE_AND_TURBINE}"));
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), content).unwrap();
    }

    pub(crate) fn write_wind(&self, year: i32, times_s: &[i64]) {
        self.write_era5(&format!("era5/{year}.nc"), times_s, &WINDS, wind);
    }

    /// Four cells: 7.0 and 7.25 east, 55.25 and 55.0 north, numbered from the north-west.
    pub(crate) fn write_era5(
        &self,
        name: &str,
        times_s: &[i64],
        variables: &[&str],
        value: impl Fn(&str, i64, usize) -> f32,
    ) {
        let values = |name: &&str| -> Vec<f32> {
            times_s
                .iter()
                .flat_map(|time_s| [0, 1, 2, 3].map(|cell| value(name, *time_s, cell)))
                .collect()
        };
        let values: Vec<_> = variables.iter().map(values).collect();
        let named: Vec<(&str, &[f32])> =
            variables.iter().copied().zip(values.iter().map(Vec::as_slice)).collect();
        self.write_netcdf(name, |path| GRID.write_era5(path, times_s, &named));
    }

    /// On the cells of [`Study::write_era5`].
    pub(crate) fn write_waves(
        &self,
        name: &str,
        times_s: &[i64],
        height_m: impl Fn(usize, usize) -> f32,
    ) {
        let values: Vec<f32> =
            (0..times_s.len() * 4).map(|index| height_m(index / 4, index % 4)).collect();
        self.write_netcdf(name, |path| GRID.write_waves(path, times_s, &values));
    }

    /// By way of a copy: a child process of another test may inherit HDF5's lock on the original.
    fn write_netcdf(&self, name: &str, write: impl FnOnce(&Path) -> offing_core::Result<()>) {
        let original = tempfile::NamedTempFile::new().unwrap();
        write(original.path()).unwrap();
        self.write(name, std::fs::read(original.path()).unwrap());
    }

    pub(crate) fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_offing"));
        command.args(arguments).current_dir(self.0.path());
        command
    }

    pub(crate) fn offing(&self, arguments: &[&str]) -> Output {
        let output = self.command(arguments).output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Output {
            status: output.status.code(),
            stdout: text(output.stdout),
            stderr: text(output.stderr),
        }
    }

    /// Runs `study.toml`, which must succeed.
    #[track_caller]
    pub(crate) fn run(&self) -> Output {
        self.offing(&["run", "study.toml"]).succeeded()
    }

    #[track_caller]
    pub(crate) fn table(&self, name: &str) -> Vec<Row> {
        read_csv(&self.path(&format!("results/{name}.csv")))
    }

    pub(crate) fn manifest(&self) -> serde_json::Value {
        serde_json::from_slice(&std::fs::read(self.path("results/run.json")).unwrap()).unwrap()
    }
}

const GRID: GridWriter =
    GridWriter { title: "Synthetic", lats_deg: &[55.25, 55.0], lons_deg: &[7.0, 7.25] };

impl Output {
    #[track_caller]
    pub(crate) fn succeeded(self) -> Output {
        assert_eq!(self.status, Some(0), "{}", self.stderr);
        self
    }

    /// Asserts status 2 and a message with all of `words`.
    #[track_caller]
    pub(crate) fn refused(&self, words: &[&str]) {
        assert_eq!(self.status, Some(2), "{}", self.stderr);
        for word in words {
            assert!(self.stderr.contains(word), "no {word:?} in {}", self.stderr);
        }
        assert!(!self.stderr.contains("HDF5-DIAG"), "{}", self.stderr);
    }

    pub(crate) fn warned(&self, code: &str) -> bool {
        self.stderr.contains(&format!("warning[{code}]"))
    }
}

/// The content of each file in a folder whose name passes `keep`.
pub(crate) fn contents(folder: &Path, keep: impl Fn(&str) -> bool) -> BTreeMap<String, Vec<u8>> {
    let names = std::fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().file_name().into_string().unwrap());
    let kept = names.filter(|name| keep(name) && folder.join(name).is_file());
    kept.map(|name| (name.clone(), std::fs::read(folder.join(name)).unwrap())).collect()
}

/// The results whose bytes are promised to repeat.
pub(crate) fn tables(folder: &Path) -> BTreeMap<String, Vec<u8>> {
    let tables = contents(folder, |name| name.ends_with(".csv") || name.ends_with(".geojson"));
    assert!(tables.len() >= 5);
    tables
}
