//! Power curve files. Each format's module only parses; the checks are the same for all.

mod across;
mod document;
mod heading;
mod iec;
mod metadata;
mod pow;
mod stated;
mod table;
mod wtg;
mod yaml;

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use offing_core::text::{list, nearest};
use offing_core::{Error, Notices, Result};
use offing_probe::{Format, probe};
use offing_sheet::{Sheet, decode_text};

use crate::{CURVE_DIAMETER, Turbine, checks};
use stated::Stated;

/// A user's own turbine: a power curve file, and what the config says about it.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct CurveFile {
    /// The name in the results; by default the file's stem. It also picks one of many turbines.
    pub id: Option<String>,
    /// A CSV or XLSX table, a `.wtg` or `.pow` file, IEC 61400-16 JSON, or FLORIS, windIO or atlite YAML.
    pub path: PathBuf,
    /// By default the file's, else the curve's peak.
    pub rated_kw: Option<f64>,
    /// By default the file's. Needed if it states none.
    pub diameter_m: Option<f64>,
}

impl CurveFile {
    /// Reads the curve and holds it against physics, which shows wrong units and lost rows.
    pub fn read(&self, notices: &mut Notices) -> Result<Turbine> {
        self.read_mode(None, notices)
    }

    /// As [`Self::read`], for one operating mode of a file that has several. `None` is its default.
    pub fn read_mode(&self, mode: Option<&str>, notices: &mut Notices) -> Result<Turbine> {
        self.turbine(mode, notices).map_err(|error| error.in_file(&self.path))
    }

    fn turbine(&self, mode: Option<&str>, notices: &mut Notices) -> Result<Turbine> {
        let id = self.name();
        let mut stated = self.parse(mode, notices)?;
        stated.check_size()?;
        let diameter_m = self.diameter_m(stated.diameter_m)?;
        if let Some(own_m) = stated.diameter_m.filter(|m| (m / diameter_m - 1.0).abs() > 0.03) {
            let message = format!(
                "Turbine {id} has diameter_m = {diameter_m}, but its file says {own_m} m. The \
                 config's is used. Leave diameter_m out to use the file's."
            );
            notices.warn(CURVE_DIAMETER, message);
        }
        stated.settle_units(&id, diameter_m, self.rated_kw, notices);
        let curve = stated.curve(&id, notices)?;
        let rated_kw = self.rated_kw.or(stated.rated_kw);
        let turbine = Turbine {
            id,
            rated_kw: rated_kw.unwrap_or_else(|| curve.peak_kw()),
            diameter_m,
            reference_hub_m: None,
            shaped_by_ms: None,
            curve,
        };
        checks::check(&turbine, rated_kw.is_some(), notices)?;
        Ok(Turbine { curve: stated.with_thrust(&turbine.curve)?, ..turbine })
    }

    fn parse(&self, mode: Option<&str>, notices: &mut Notices) -> Result<Stated> {
        match (read_text(&self.path)?, mode) {
            (Some(text), _) if wtg::is_xml(&text) => wtg::parse(&text, &self.name(), mode, notices),
            (Some(text), _) if iec::is_meant(&text) => {
                iec::parse(&text, &self.name(), mode, notices)
            }
            (text, None) => self.parse_only_curve(text, notices),
            (_, Some(_)) => Err(Error::input(
                "mode is set, but only IEC 61400-16 JSON and .wtg files have operating modes",
                "Leave mode out, and give the file of the mode that you want.",
            )),
        }
    }

    /// `text` is `None` for a workbook.
    fn parse_only_curve(&self, text: Option<String>, notices: &mut Notices) -> Result<Stated> {
        let Some(text) = text else {
            let sheet = Sheet::read_where(&self.path, LARGEST_BYTES, table::holds_curve)?;
            return table::parse(&sheet, self, notices);
        };
        let extension = self.path.extension().unwrap_or_default().to_ascii_lowercase();
        let stated = if yaml::has_curve_key(&text) || yaml::has_design_key(&text) {
            yaml::parse(&text, self, notices)?
        } else if let Some(stated) = pow::parse(&text, extension == "pow")? {
            stated
        } else {
            let sheet = Sheet::parse(&text, &self.path)?;
            if (extension == "yaml" || extension == "yml") && !table::holds_curve(&sheet) {
                return yaml::parse(&text, self, notices);
            }
            table::parse(&sheet, self, notices)?
        };
        if text.ends_with(|last: char| last.is_ascii_digit()) {
            stated.check_last_number()?;
        }
        Ok(stated)
    }

    fn name(&self) -> String {
        let stem = || self.path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        self.id.clone().unwrap_or_else(stem)
    }

    fn diameter_m(&self, stated_m: Option<f64>) -> Result<f64> {
        self.diameter_m.or(stated_m).ok_or_else(|| {
            Error::input(
                "the file does not state the rotor's diameter",
                "Add diameter_m to this [[turbine]].",
            )
        })
    }
}

const LARGEST_BYTES: u64 = 10_000_000;

/// The file's text, or `None` for a workbook or a packed table.
fn read_text(path: &Path) -> Result<Option<String>> {
    if matches!(probe(path)?, Format::Zip | Format::Gzip) {
        return Ok(None);
    }
    let mut bytes = Vec::new();
    File::open(path)
        .and_then(|file| file.take(LARGEST_BYTES + 1).read_to_end(&mut bytes))
        .map_err(|error| Error::reading(path, &error))?;
    if bytes.len() as u64 > LARGEST_BYTES {
        return Err(Error::input(
            format!(
                "the file is over {} MB, too large for a power curve",
                LARGEST_BYTES / 1_000_000
            ),
            "Check that curve names the right file.",
        ));
    }
    // The container of Excel's older workbooks, which the table reader refuses by name.
    if bytes.starts_with(b"\xd0\xcf\x11\xe0") {
        return Ok(None);
    }
    let text = decode_text(&bytes)?;
    if text.trim().is_empty() {
        return Err(Error::input("the file is empty", "Export or copy the power curve again."));
    }
    Ok(Some(text))
}

fn no_such_mode<'a>(wanted: &str, modes: impl Iterator<Item = &'a str>) -> Error {
    let mut modes: Vec<&str> = modes.filter(|mode| !mode.is_empty()).collect();
    modes.dedup();
    let remedy = match nearest(wanted, modes.iter().copied()) {
        Some(near) => format!("Did you mean mode = {}?", quoted(near)),
        None if modes.is_empty() => "Its modes have no names, so leave mode out.".to_owned(),
        None => format!("Set mode to one of {}.", list(modes.into_iter().map(quoted), 12)),
    };
    Error::input(format!("the file has no operating mode {}", quoted(wanted)), remedy)
}

fn finite(text: &str) -> Option<f64> {
    text.trim().parse().ok().filter(|value: &f64| value.is_finite())
}

/// A user's text, short enough for a message.
fn quoted(text: &str) -> String {
    format!("{:?}", text.chars().take(60).collect::<String>())
}
