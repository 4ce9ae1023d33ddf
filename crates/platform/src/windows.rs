//! Windows.
#![allow(unsafe_code, reason = "the standard library does not wrap these calls")]

use std::fs::File;
use std::io;
use std::os::windows::fs::OpenOptionsExt;
use std::os::windows::io::AsRawHandle;
use std::path::Path;

pub(crate) use signal_hook::consts::SIGBREAK as REQUEST_TO_END;
use windows_sys::Win32::Foundation::ERROR_SHARING_VIOLATION;
use windows_sys::Win32::Storage::FileSystem::{
    FILE_BASIC_INFO, FILE_FLAG_BACKUP_SEMANTICS, FILE_READ_ATTRIBUTES, FileBasicInfo,
    GetFileInformationByHandleEx,
};
use windows_sys::Win32::System::Threading::{GetCurrentProcess, TerminateProcess};

use crate::Stamp;

pub(crate) fn stamp(path: &Path) -> io::Result<Stamp> {
    // This access conflicts with nobody's, and the flag lets a folder be opened.
    let file = File::options()
        .access_mode(FILE_READ_ATTRIBUTES)
        .custom_flags(FILE_FLAG_BACKUP_SEMANTICS)
        .open(path)?;
    let mut times = FILE_BASIC_INFO::default();
    let (buffer, size) = ((&raw mut times).cast(), size_of::<FILE_BASIC_INFO>() as u32);
    // SAFETY: the handle is open, and the buffer has the type and size that this class fills.
    if unsafe { GetFileInformationByHandleEx(file.as_raw_handle(), FileBasicInfo, buffer, size) }
        == 0
    {
        return Err(io::Error::last_os_error());
    }
    Ok(Stamp {
        bytes: file.metadata()?.len(),
        // On network and cloud drives a file's number need not last from one opening to the next.
        inode: 0,
        modified: since_1970(times.LastWriteTime),
        // FAT keeps no time of change. There, that of creation shows a file that was replaced.
        changed: since_1970(match times.ChangeTime {
            0 => times.CreationTime.max(times.LastWriteTime),
            known => known,
        }),
    })
}

/// Windows counts ticks of 100 ns from 1601.
fn since_1970(ticks: i64) -> (i64, i64) {
    (ticks.div_euclid(10_000_000) - 11_644_473_600, ticks.rem_euclid(10_000_000) * 100)
}

pub(crate) fn sync(file: &File) -> io::Result<()> {
    file.sync_data()
}

/// Even a program that lets its file be deleted blocks a rename over it on a network share. So this
/// shares with nobody. It asks to write since a read-only file cannot be replaced either.
pub(crate) fn try_exclusive(path: &Path) -> io::Result<()> {
    match File::options().write(true).share_mode(0).open(path) {
        Err(error) if error.raw_os_error() == Some(ERROR_SHARING_VIOLATION as i32) => {
            Err(io::ErrorKind::ResourceBusy.into())
        }
        opened => opened.map(drop),
    }
}

/// An open database is never replaced here.
pub(crate) fn is_database_open(_: &Path) -> bool {
    false
}

/// An ordinary exit runs GDAL's tidying, which could wait for a thread that was stopped within it.
pub(crate) fn end_by_signal(number: i32) {
    // SAFETY: both calls take plain values, and a process's handle to itself is always valid.
    unsafe { TerminateProcess(GetCurrentProcess(), 128 + number as u32) };
}
