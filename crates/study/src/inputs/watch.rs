//! Notices an input that is overwritten or replaced while it is being read.

use std::path::{Path, PathBuf};
use std::time::SystemTime;

use offing_core::{Error, Result};
use offing_platform::Stamp;

use super::locate::Files;

/// The inputs other than series, as they were when the run began. A raster is read window by
/// window, so a change would give a map of both files.
pub(crate) struct Watch(Vec<(PathBuf, State)>);

#[derive(PartialEq)]
enum State {
    File(Option<Stamp>),
    /// SQLite makes, touches and removes an empty log merely to read a GeoPackage.
    Log(Option<(u64, Option<SystemTime>)>),
}

impl Watch {
    pub(crate) fn begin(files: &Files) -> Watch {
        let with_sources = |path: &Path| {
            let is_database = path.extension().is_some_and(|own| own.eq_ignore_ascii_case("gpkg"));
            let log = is_database.then(|| format!("{}-wal", path.display()).into());
            [path.to_owned()].into_iter().chain(log).chain(offing_geodata::raster_sources(path))
        };
        let paths = files.all_but_series().flat_map(with_sources);
        Watch(paths.map(|path| (path.clone(), State::of(&path))).collect())
    }

    /// A change outranks whatever else came of the reading, since half a file looks damaged.
    pub(crate) fn confirm<T>(&self, outcome: Result<T>) -> Result<T> {
        match self.0.iter().find(|(path, state)| State::of(path) != *state) {
            Some((path, _)) => Err(changed(path)),
            None => outcome,
        }
    }
}

impl State {
    fn of(path: &Path) -> State {
        if !path.to_string_lossy().to_lowercase().ends_with(".gpkg-wal") {
            return State::File(Stamp::of(path).ok());
        }
        let log = path.metadata().ok().filter(|log| log.len() > 0);
        State::Log(log.map(|log| (log.len(), log.modified().ok())))
    }
}

pub(super) fn changed(path: &Path) -> Error {
    Error::try_later("the file changed during the run", "Run again once it has been written.")
        .in_file(path)
}
