//! Linux and macOS.

use std::fs::File;
use std::io;
use std::os::unix::fs::MetadataExt;
use std::path::Path;

use rustix::fs::{FlockOperation, fcntl_lock};
use rustix::io::Errno;
pub(crate) use signal_hook::consts::SIGTERM as REQUEST_TO_END;

use crate::Stamp;

pub(crate) fn stamp(path: &Path) -> io::Result<Stamp> {
    let file = path.metadata()?;
    Ok(Stamp {
        bytes: file.len(),
        inode: file.ino(),
        modified: (file.mtime(), file.mtime_nsec()),
        changed: (file.ctime(), file.ctime_nsec()),
    })
}

/// On macOS the standard library asks for `F_FULLFSYNC`, which network shares refuse.
pub(crate) fn sync(file: &File) -> io::Result<()> {
    Ok(rustix::io::retry_on_intr(|| rustix::fs::fsync(file))?)
}

/// Whoever has a file open keeps the old one, and holds nothing up.
pub(crate) fn try_exclusive(_: &Path) -> io::Result<()> {
    Ok(())
}

/// With a log, SQLite locks a database all the while.
pub(crate) fn is_database_open(database: &Path) -> bool {
    File::options().write(true).open(database).is_ok_and(|file| {
        let lock = fcntl_lock(file, FlockOperation::NonBlockingLockExclusive);
        matches!(lock, Err(Errno::AGAIN | Errno::ACCESS))
    })
}

pub(crate) fn end_by_signal(number: i32) {
    signal_hook::low_level::emulate_default_handler(number).ok();
}
