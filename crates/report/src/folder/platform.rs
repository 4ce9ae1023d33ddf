//! What only Unix is asked. Elsewhere the answers are those that hold nothing up.

use std::path::Path;

/// The bytes that may still be written on a folder's disk.
pub(super) fn free_bytes(folder: &Path) -> Option<u64> {
    #[cfg(unix)]
    // Some network file systems give no sizes at all.
    return (rustix::fs::statvfs(folder).ok().filter(|disk| disk.f_blocks > 0))
        .map(|disk| disk.f_bavail.saturating_mul(disk.f_frsize));
    #[cfg(not(unix))]
    None
}

/// Whether another program has a database open. With a log, SQLite locks it all the while.
pub(super) fn is_in_use(database: &Path) -> bool {
    #[cfg(unix)]
    return std::fs::File::options().write(true).open(database).is_ok_and(|file| {
        use rustix::fs::{FlockOperation, fcntl_lock};
        use rustix::io::Errno;
        let lock = fcntl_lock(file, FlockOperation::NonBlockingLockExclusive);
        matches!(lock, Err(Errno::AGAIN | Errno::ACCESS))
    });
    #[cfg(not(unix))]
    false
}
