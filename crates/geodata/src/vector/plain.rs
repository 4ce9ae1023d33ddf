//! Ordinary text files that GDAL cannot read as they stand. It is given a copy that it can.

use std::fs::File;
use std::io::{self, BufRead, BufReader, BufWriter, Read, Write};
use std::path::{Path, PathBuf};

use gdal::Dataset;
use offing_core::{Error, Result};
use tempfile::TempDir;

use super::text::{check_cells, with_zero_for_null_z};
use crate::library::{Content, locate, open};

/// An open vector file.
pub(super) struct Opened {
    pub(super) dataset: Dataset,
    /// Dropped after the dataset that reads from it.
    _copy: Option<TempDir>,
}

/// Call it inside `with_gdal`.
pub(super) fn open_vector(path: &Path) -> Result<Opened> {
    if is_wkt_alone(path) {
        return open_copy(path, |copy| {
            with_second_column(path, copy).map_err(|error| Error::reading(path, &error))
        });
    }
    let dataset = open(&locate(path, Content::Vector)?, Content::Vector)?;
    match dataset.driver().short_name().as_str() {
        "CSV" => check_cells(path)?,
        "GeoJSON" | "GeoJSONSeq" if with_zero_for_null_z(path, &mut io::sink())? => {
            return open_copy(path, |copy| with_zero_for_null_z(path, copy).map(drop));
        }
        _ => {}
    }
    Ok(Opened { dataset, _copy: None })
}

/// The copy has the file's name, which may be its layer's, and its coordinate system.
fn open_copy(
    path: &Path,
    write: impl FnOnce(&mut BufWriter<File>) -> Result<()>,
) -> Result<Opened> {
    let failed = |error: io::Error| Error::writing(&std::env::temp_dir(), &error);
    let folder = TempDir::new().map_err(failed)?;
    let beside =
        |own: &Path| -> PathBuf { folder.path().join(own.file_name().unwrap_or_default()) };
    let mut copy = BufWriter::new(File::create(beside(path)).map_err(failed)?);
    write(&mut copy)?;
    copy.flush().map_err(failed)?;
    let system = path.with_extension("prj");
    if system.is_file() {
        std::fs::copy(&system, beside(&system)).map_err(failed)?;
    }
    let dataset = open(&locate(&beside(path), Content::Vector)?, Content::Vector)?;
    Ok(Opened { dataset, _copy: Some(folder) })
}

/// GDAL takes a file of one column for no CSV.
fn is_wkt_alone(path: &Path) -> bool {
    let mut heading = String::new();
    let is_read = path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("csv"))
        && File::open(path)
            .and_then(|file| BufReader::new(file.take(64)).read_line(&mut heading))
            .is_ok();
    let heading = unquoted(&heading).to_lowercase();
    is_read && ["wkt", "geometry", "geom"].contains(&heading.as_str())
}

fn with_second_column(path: &Path, copy: &mut impl Write) -> io::Result<()> {
    writeln!(copy, "WKT,row")?;
    for (line, row) in BufReader::new(File::open(path)?).lines().skip(1).zip(1..) {
        let line = line?;
        if !unquoted(&line).is_empty() {
            writeln!(copy, "\"{}\",{row}", unquoted(&line).replace('"', "\"\""))?;
        }
    }
    Ok(())
}

fn unquoted(cell: &str) -> &str {
    cell.trim_matches(|own: char| own.is_whitespace() || ['"', '\u{feff}'].contains(&own))
}
