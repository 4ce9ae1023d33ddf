//! Recognises an unchanged file without reading it.

use std::io;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use serde::{Deserialize, Serialize};

use super::platform::{Identity, Instant, identity};

/// What the file system says of a file. Copying tools restore size and modification time, but none
/// can restore the time of the last change.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Stamp {
    pub(crate) bytes: u64,
    inode: u64,
    modified: Instant,
    changed: Instant,
}

/// A file's digest, good for as long as its stamp holds.
#[derive(Serialize, Deserialize)]
pub(super) struct Remembered {
    pub(super) path: PathBuf,
    pub(super) stamp: Stamp,
    pub(super) digest: String,
}

impl Stamp {
    pub(crate) fn of(path: &Path) -> io::Result<Stamp> {
        let file = path.metadata()?;
        let Identity { inode, modified, changed } = identity(&file);
        Ok(Stamp { bytes: file.len(), inode, modified, changed })
    }

    /// Whether a later write is sure to alter the stamp. Within one tick of the file system's clock
    /// it need not.
    pub(crate) fn is_settled(&self) -> bool {
        let (seconds, nanoseconds) = self.changed;
        let tick = Duration::from_millis(if nanoseconds == 0 { 2000 } else { 20 });
        let changed = UNIX_EPOCH + Duration::new(seconds.max(0) as u64, nanoseconds as u32);
        SystemTime::now().duration_since(changed).is_ok_and(|age| age > tick)
    }
}

impl Remembered {
    pub(super) fn holds(&self) -> bool {
        Stamp::of(&self.path).is_ok_and(|stamp| stamp == self.stamp)
    }
}
