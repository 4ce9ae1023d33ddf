//! The disk beneath the files.

use std::fs::File;
use std::io;
use std::path::Path;

use crate::system;

/// The bytes that may still be written on a folder's disk, if the system says.
pub fn free_bytes(folder: &Path) -> Option<u64> {
    // Some network file systems give no sizes at all.
    let disk = fs4::statvfs(folder).ok().filter(|disk| disk.total_space() > 0)?;
    Some(disk.available_space())
}

/// Waits until a file's content is on its disk. Windows needs the file to be open for writing.
pub fn send_to_disk(file: &File) -> io::Result<()> {
    system::sync(file)
}
