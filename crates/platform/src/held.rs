//! Files that another program has open.

use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::time::Duration;

use offing_core::text::list;
use offing_core::{Error, Result};

use crate::system;

/// A virus scanner or an indexer lets go of a file within these.
const PAUSES: [Duration; 8] = [Duration::from_millis(250); 8];

/// Refuses files that cannot now be replaced, moved or removed, so that a caller can stop before it
/// changes the first. On Windows that is any that is open or read-only. Unix minds neither.
pub fn require_replaceable(paths: &[PathBuf]) -> Result<()> {
    require(paths, system::try_exclusive, &PAUSES)
}

/// Whether another program has a database open, and would go on saving into it once it is replaced.
pub fn is_database_open(database: &Path) -> bool {
    system::is_database_open(database)
}

fn require(
    paths: &[PathBuf],
    mut try_exclusive: impl FnMut(&Path) -> io::Result<()>,
    pauses: &[Duration],
) -> Result<()> {
    let mut pauses = pauses.iter();
    loop {
        let mut held = Vec::new();
        for path in paths.iter().filter(|path| path.is_file()) {
            match try_exclusive(path) {
                Err(error) if error.kind() == ErrorKind::ResourceBusy => held.push(path.as_path()),
                Err(error) if error.kind() != ErrorKind::NotFound => {
                    let cause = format!("this cannot be replaced: {error}");
                    let remedy = "Check its permissions, and that it is not marked read-only.";
                    return Err(Error::failure(cause, remedy).in_file(path));
                }
                _ => {}
            }
        }
        match (held.split_first(), pauses.next()) {
            (None, _) => return Ok(()),
            (Some(_), Some(pause)) => std::thread::sleep(*pause),
            (Some((first, others)), None) => return Err(refusal(first, others)),
        }
    }
}

fn refusal(first: &Path, others: &[&Path]) -> Error {
    let mut cause = "another program has this open, so it cannot be replaced".to_owned();
    if !others.is_empty() {
        let names = others.iter().map(|path| path.file_name().unwrap_or_default().display());
        cause += &format!(" (nor can {})", list(names, 6));
    }
    let remedy =
        "Close it there, or in QGIS close the project or remove its layers, and run again.";
    Error::try_later(cause, remedy).in_file(first)
}

#[cfg(test)]
mod tests {
    use std::fs::{self, File};

    use offing_core::ErrorKind::TryLater;

    use super::*;

    const NO_PAUSES: [Duration; 3] = [Duration::ZERO; 3];

    fn files(folder: &Path) -> [PathBuf; 3] {
        let paths = ["zones.csv", "offing.gpkg", "depth.tif"].map(|name| folder.join(name));
        paths.iter().for_each(|path| fs::write(path, "old").unwrap());
        paths
    }

    #[test]
    fn every_held_file_is_named_with_the_remedy() {
        let folder = tempfile::tempdir().unwrap();
        let paths = files(folder.path());
        let qgis = |path: &Path| match path == paths[0] {
            true => Ok(()),
            false => Err(ErrorKind::ResourceBusy.into()),
        };
        let error = require(&paths, qgis, &NO_PAUSES).unwrap_err();
        let text = error.to_string();
        assert_eq!(error.kind(), TryLater);
        assert!(
            ["offing.gpkg", "depth.tif", "QGIS"].iter().all(|own| text.contains(own)),
            "{text}"
        );
        assert!(!text.contains("zones.csv"), "{text}");
    }

    #[test]
    fn a_brief_hold_is_waited_out_and_a_read_only_file_is_not() {
        let folder = tempfile::tempdir().unwrap();
        let paths = files(folder.path());
        let failing = |kind: ErrorKind, times| {
            let mut failures = std::iter::repeat_n(kind, times);
            require(&paths, |_| failures.next().map_or(Ok(()), |own| Err(own.into())), &NO_PAUSES)
        };
        assert!(failing(ErrorKind::ResourceBusy, 5).is_ok());
        assert_ne!(failing(ErrorKind::PermissionDenied, 1).unwrap_err().kind(), TryLater);
    }

    #[test]
    fn only_windows_minds_an_open_file() {
        let folder = tempfile::tempdir().unwrap();
        let paths = files(folder.path());
        let open = File::open(&paths[1]).unwrap();
        let refusal = require(&paths, system::try_exclusive, &NO_PAUSES).err();
        assert_eq!(refusal.map(|error| error.kind()), cfg!(windows).then_some(TryLater));
        drop(open);
        assert!(require_replaceable(&paths).is_ok());
    }
}
