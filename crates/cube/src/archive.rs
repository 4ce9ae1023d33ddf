//! Zip and gzip. The Climate Data Store zips its files whenever there are several, under any name.

use std::fs::File;
use std::io::{self, Read, Write};
use std::path::Path;

use flate2::read::MultiGzDecoder;
use offing_core::{Error, Result};
use offing_interrupt::{Undo, uninterrupted};
use offing_probe::{Format, probe};
use zip::ZipArchive;

/// Weather packs far less than this, so what grows more than this is not weather.
const MOST_EXPANSION: u64 = 100;
/// A small file may expand further, as one of a steady wind does.
const FREE_EXPANSION_BYTES: u64 = 256 << 20;
const MOST_MEMBERS: usize = 10_000;
const NOT_DATA: &[&str] = &["txt", "md", "pdf", "html", "json", "xml", "png", "idx"];

pub(crate) fn is_workbook(path: &Path) -> bool {
    open_zip(path).is_ok_and(|zip| zip.index_for_name("xl/workbook.xml").is_some())
}

/// The indices of the members that should hold data.
pub(crate) fn data_members(path: &Path, format: Format) -> Result<Vec<usize>> {
    if format == Format::Gzip {
        return Ok(vec![0]);
    }
    let mut zip = open_zip(path)?;
    if zip.len() > MOST_MEMBERS {
        let cause =
            format!("the archive has {} members, over the limit of {MOST_MEMBERS}", zip.len());
        return Err(Error::input(cause, "Unpack it, and name the folder."));
    }
    let (mut members, mut bytes) = (Vec::new(), 0u64);
    for index in 0..zip.len() {
        let member = zip.by_index_raw(index).map_err(|error| damaged(&error))?;
        let name = String::from_utf8_lossy(member.name_raw()).to_lowercase();
        let own_name = name.rsplit('/').next().unwrap_or_default();
        let is_other =
            own_name.rsplit_once('.').is_some_and(|(_, ending)| NOT_DATA.contains(&ending));
        if !(member.is_dir() || own_name.starts_with('.') || is_other) {
            bytes = bytes.saturating_add(member.size());
            members.push(index);
        }
    }
    if bytes > most_bytes(path)? {
        return Err(expands_too_far());
    }
    if members.is_empty() {
        return Err(Error::input("the archive holds no data file", "Download it again."));
    }
    Ok(members)
}

/// Runs `work` on a temporary copy of a member, since the format libraries need to seek.
pub(crate) fn with_member<T>(
    path: &Path,
    index: usize,
    work: impl FnOnce(&Path) -> Result<T>,
) -> Result<T> {
    let no_room = |error: io::Error| {
        Error::writing(&std::env::temp_dir(), &error)
            .and_remedy("Archives are unpacked under TMPDIR, or on Windows TMP.")
    };
    let (mut copy, _on_interruption) = uninterrupted(|| {
        let copy = tempfile::Builder::new().prefix("offing-").tempfile().map_err(no_room)?;
        let path = copy.path().to_owned();
        Result::Ok((copy, Undo::by(move || drop(std::fs::remove_file(path)))))
    })?;
    let mut room = most_bytes(path)?;
    let mut unpack = |member: &mut dyn Read| {
        let mut buffer = vec![0; 1 << 18];
        loop {
            let length = member.read(&mut buffer).map_err(|error| damaged(&error))?;
            room = room.checked_sub(length as u64).ok_or_else(expands_too_far)?;
            match length {
                0 => return Ok(()),
                _ => copy.write_all(&buffer[..length]).map_err(no_room)?,
            }
        }
    };
    let name = if probe(path)? == Format::Gzip {
        let file = File::open(path).map_err(|error| Error::reading(path, &error))?;
        unpack(&mut MultiGzDecoder::new(file))?;
        path.display().to_string()
    } else {
        let mut zip = open_zip(path)?;
        let mut member = zip.by_index(index).map_err(|error| damaged(&error))?;
        unpack(&mut member)?;
        format!("{} ({})", path.display(), String::from_utf8_lossy(member.name_raw()))
    };
    work(copy.path()).map_err(|error| error.instead_in_file(name))
}

fn open_zip(path: &Path) -> Result<ZipArchive<File>> {
    let file = File::open(path).map_err(|error| Error::reading(path, &error))?;
    ZipArchive::new(file).map_err(|error| damaged(&error))
}

fn most_bytes(path: &Path) -> Result<u64> {
    let packed = path.metadata().map_err(|error| Error::reading(path, &error))?.len();
    Ok(packed.saturating_mul(MOST_EXPANSION).max(FREE_EXPANSION_BYTES))
}

fn expands_too_far() -> Error {
    Error::input(
        format!("the archive expands more than {MOST_EXPANSION} times, which is the limit"),
        "If it really is data, unpack it yourself and name the files.",
    )
}

fn damaged(reason: &dyn std::fmt::Display) -> Error {
    Error::input(format!("the archive is truncated or damaged ({reason})"), "Download it again.")
}
