//! The only calls that differ between systems.

use std::fs::{Metadata, Permissions};

/// Seconds since 1970, and nanoseconds.
pub(super) type Instant = (i64, i64);

/// What tells one state of a file from another, besides its size.
pub(super) struct Identity {
    pub(super) inode: u64,
    pub(super) modified: Instant,
    pub(super) changed: Instant,
}

#[cfg(unix)]
pub(super) fn identity(file: &Metadata) -> Identity {
    use std::os::unix::fs::MetadataExt;
    Identity {
        inode: file.ino(),
        modified: (file.mtime(), file.mtime_nsec()),
        changed: (file.ctime(), file.ctime_nsec()),
    }
}

/// Without a time of change, that of creation shows a file that was replaced.
#[cfg(not(unix))]
pub(super) fn identity(file: &Metadata) -> Identity {
    let instant = |time: std::io::Result<std::time::SystemTime>| {
        let since = time.ok().and_then(|time| time.duration_since(std::time::UNIX_EPOCH).ok());
        since.map_or((0, 0), |since| (since.as_secs() as i64, i64::from(since.subsec_nanos())))
    };
    let modified = instant(file.modified());
    Identity { inode: 0, modified, changed: modified.max(instant(file.created())) }
}

/// Those that any new file gets, where a temporary one would be its owner's alone.
pub(super) fn usual_permissions() -> Option<Permissions> {
    #[cfg(unix)]
    return Some(std::os::unix::fs::PermissionsExt::from_mode(0o666));
    #[cfg(not(unix))]
    None
}
