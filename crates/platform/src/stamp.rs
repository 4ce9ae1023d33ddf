//! Recognises an unchanged file without reading it.

use std::io;
use std::path::Path;
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use serde::{Deserialize, Serialize};

use crate::system;

/// What the file system says of a file. Copying tools restore size and modification time, but not
/// the time of the last change. Caches hold these fields by name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Stamp {
    pub(crate) bytes: u64,
    pub(crate) inode: u64,
    pub(crate) modified: Instant,
    pub(crate) changed: Instant,
}

/// Seconds since 1970, and nanoseconds.
type Instant = (i64, i64);

impl Stamp {
    /// Of a file or folder as it is now, through any link.
    pub fn of(path: &Path) -> io::Result<Stamp> {
        system::stamp(path)
    }

    /// The file's size.
    pub fn bytes(&self) -> u64 {
        self.bytes
    }

    /// Whether a later write is sure to alter the stamp. Within one tick of the file system's clock
    /// it need not.
    pub fn is_settled(&self) -> bool {
        let (seconds, nanoseconds) = self.changed;
        let tick = Duration::from_millis(if nanoseconds == 0 { 2000 } else { 20 });
        let changed = UNIX_EPOCH + Duration::new(seconds.max(0) as u64, nanoseconds as u32);
        SystemTime::now().duration_since(changed).is_ok_and(|age| age > tick)
    }
}

#[cfg(test)]
mod tests {
    use std::fs::{self, File};

    use super::*;

    #[test]
    fn other_content_shows_though_size_and_time_are_restored() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a.nc");
        fs::write(&path, "one").unwrap();
        let (before, written) = (Stamp::of(&path).unwrap(), path.metadata().unwrap().modified());
        while !before.is_settled() {
            std::thread::sleep(Duration::from_millis(5));
        }
        assert_eq!(Stamp::of(&path).unwrap(), before);

        fs::write(&path, "two").unwrap();
        File::options().write(true).open(&path).unwrap().set_modified(written.unwrap()).unwrap();
        let after = Stamp::of(&path).unwrap();
        assert_eq!((after.bytes(), after.modified), (3, before.modified));
        assert_ne!(after, before);
    }

    #[test]
    fn a_folder_has_one_as_a_file_geodatabase_needs() {
        let folder = tempfile::tempdir().unwrap();
        let now_s = UNIX_EPOCH.elapsed().unwrap().as_secs() as i64;
        assert!((Stamp::of(folder.path()).unwrap().modified.0 - now_s).abs() < 86_400);
    }

    #[test]
    fn the_stored_form_is_that_of_the_first_release() {
        let stored = r#"{"bytes":3,"inode":7,"modified":[1,2],"changed":[3,4]}"#;
        let stamp: Stamp = serde_json::from_str(stored).unwrap();
        assert_eq!(serde_json::to_string(&stamp).unwrap(), stored);
    }
}
