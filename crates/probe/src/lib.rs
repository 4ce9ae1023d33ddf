//! Tells a file's format from its first bytes, because providers' file names lie, and refuses the
//! broken downloads that the format libraries would misread. Also gives a file's digest.

mod digest;
mod netcdf3;

use std::fs::File;
use std::io::{BufReader, Read, Seek};
use std::path::Path;

use offing_core::{Error, Result};

pub use self::digest::{digest, digest_of};

/// What a file's first bytes say it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// Classic NetCDF, in any of its three widths.
    NetCdf3,
    /// HDF5, the container of NetCDF-4.
    Hdf5,
    /// A zip archive, or an Office document.
    Zip,
    /// A gzip stream.
    Gzip,
    /// GRIB of either edition.
    Grib,
    /// Anything else, text included.
    Other,
}

/// Finds a file's format. A missing or empty file, a web page and a truncated NetCDF-3 are errors.
pub fn probe(path: &Path) -> Result<Format> {
    let unreadable = |error| Error::reading(path, &error);
    let metadata = std::fs::metadata(path).map_err(unreadable)?;
    // Windows would only say that access is denied.
    if metadata.is_dir() {
        return Err(unreadable(std::io::ErrorKind::IsADirectory.into()));
    }
    // Opening a pipe would wait for ever.
    if !metadata.is_file() {
        return Err(Error::input("this is not a regular file", "Save the data to a file first.")
            .in_file(path));
    }
    let mut file = File::open(path).map_err(unreadable)?;
    let mut start = Vec::new();
    (&file).take(1024).read_to_end(&mut start).map_err(unreadable)?;
    let format = identify(&start).map_err(|error| error.in_file(path))?;
    if format == Format::NetCdf3 {
        file.rewind().map_err(unreadable)?;
        netcdf3::check_length(BufReader::new(file), metadata.len())
            .map_err(|error| error.in_file(path))?;
    }
    Ok(format)
}

fn identify(start: &[u8]) -> Result<Format> {
    Ok(match start {
        [] => return Err(Error::input("the file is empty", "Download or save it again.")),
        [b'C', b'D', b'F', 1 | 2 | 5, ..] => Format::NetCdf3,
        [0x89, b'H', b'D', b'F', ..] => Format::Hdf5,
        [b'P', b'K', 3 | 5, 4 | 6, ..] => Format::Zip,
        [0x1f, 0x8b, ..] => Format::Gzip,
        [b'G', b'R', b'I', b'B', _, _, _, 1 | 2, ..] => Format::Grib,
        _ if is_web_page(start) => {
            return Err(Error::input(
                "this is an HTML page, not data: the download saved an error or login page",
                "Open it in a browser to see what the server said, then download the data again.",
            ));
        }
        _ => Format::Other,
    })
}

fn is_web_page(start: &[u8]) -> bool {
    let text = String::from_utf8_lossy(start).to_lowercase();
    let mut text = text.trim_start_matches('\u{feff}').trim_start();
    for (opening, closing) in [("<?xml", "?>"), ("<!--", "-->")] {
        if text.starts_with(opening) {
            text = text.split_once(closing).map_or("", |parts| parts.1).trim_start();
        }
    }
    ["<!doctype html", "<html", "<head", "<body", "<h1"].iter().any(|tag| text.starts_with(tag))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_web_page_is_refused_but_other_markup_is_not() {
        for page in ["\n<!DOCTYPE HTML><p>502", "<?xml version='1.0'?>\n<html>", "\u{feff}<HTML>"] {
            assert!(identify(page.as_bytes()).unwrap_err().summary().contains("HTML page"));
        }
        let kml = b"<?xml version='1.0'?><kml><description><![CDATA[<html>";
        assert_eq!(identify(kml).unwrap(), Format::Other);
    }

    #[test]
    fn missing_files_empty_files_and_folders_are_told_apart() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("wind.nc");
        assert!(probe(&path).unwrap_err().summary().contains("does not exist"));
        std::fs::write(&path, "").unwrap();
        assert!(probe(&path).unwrap_err().summary().contains("is empty"));
        assert!(probe(folder.path()).unwrap_err().summary().contains("is a folder"));
    }
}
