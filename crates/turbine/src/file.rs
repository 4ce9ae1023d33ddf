//! Power curve files. Each format's module only parses; the checks are the same for all.

mod csv;

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use offing_core::{Error, Notices, Result};

use crate::{Curve, Turbine, checks};

/// A user's own turbine: a power curve file, and what the config says about it.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct CurveFile {
    /// The name in the results; by default the file's stem.
    pub id: Option<String>,
    /// A CSV file with `wind_speed_ms`, `power_kw` and optionally `thrust_coefficient`.
    pub path: PathBuf,
    /// By default the curve's peak.
    pub rated_kw: Option<f64>,
    /// Needed, since a CSV file does not state it.
    pub diameter_m: Option<f64>,
}

impl CurveFile {
    /// Reads the curve and holds it against physics, which shows wrong units and lost rows.
    pub fn read(&self, notices: &mut Notices) -> Result<Turbine> {
        self.turbine(notices).map_err(|error| error.in_file(&self.path))
    }

    fn turbine(&self, notices: &mut Notices) -> Result<Turbine> {
        let curve = Curve::new(csv::parse(&read_bytes(&self.path)?)?)?;
        let diameter_m = self.diameter_m.ok_or_else(|| {
            Error::input(
                "the file does not state the rotor's diameter",
                "Add diameter_m to this [[turbine]].",
            )
        })?;
        let stem = || self.path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        let turbine = Turbine {
            id: self.id.clone().unwrap_or_else(stem),
            rated_kw: self.rated_kw.unwrap_or_else(|| curve.peak_kw()),
            diameter_m,
            reference_hub_m: None,
            curve,
        };
        checks::check(&turbine, self.rated_kw.is_some(), notices)?;
        Ok(turbine)
    }
}

const LARGEST_MB: u64 = 10;

fn read_bytes(path: &Path) -> Result<Vec<u8>> {
    let limit = LARGEST_MB * 1_000_000;
    let mut bytes = Vec::new();
    File::open(path)
        .and_then(|file| file.take(limit + 1).read_to_end(&mut bytes))
        .map_err(|error| Error::reading(path, &error))?;
    if bytes.len() as u64 > limit {
        return Err(Error::input(
            format!("the file is over {LARGEST_MB} MB, too large for a power curve"),
            "Check that curve names the right file.",
        ));
    }
    if bytes.trim_ascii().is_empty() {
        return Err(Error::input("the file is empty", "Export or copy the power curve again."));
    }
    Ok(bytes)
}
