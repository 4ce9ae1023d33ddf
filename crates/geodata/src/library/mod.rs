//! The one way into GDAL: set up once, silent, offline, and never beside another user of HDF5.

mod conda;
mod copy;
mod field;
mod limits;
mod open;
mod setup;

use std::cell::RefCell;
use std::io;
use std::path::{MAIN_SEPARATOR, Path};
use std::sync::Once;

use gdal::errors::GdalError;
use offing_core::{Error, Result};

pub(crate) use copy::create_copy;
pub(crate) use field::add_boolean_field;
pub(crate) use limits::{LONGEST_AXIS, check_band, check_raw_grid, check_text_grid};
pub use open::raster_sources;
pub(crate) use open::{Content, damaged, locate, open};

/// Runs `work`, which may call GDAL.
///
/// GDAL's netCDF and HDF5 drivers call a library that is not thread-safe, and any dataset may
/// reach them through a virtual raster. So every open, read and close holds HDF5's lock.
pub(crate) fn with_gdal<T>(work: impl FnOnce() -> T) -> T {
    static SET_UP: Once = Once::new();
    let _hdf5 = hdf5_metno_sys::LOCK.lock();
    SET_UP.call_once(|| setup::configure(record));
    setup::silence_hdf5_on_this_thread();
    take_complaints();
    work()
}

/// Runs `write`, which makes the file at the path that it is given.
pub(crate) fn write_with_gdal<T>(
    path: &Path,
    write: impl FnOnce(&Path) -> Result<T, GdalError>,
) -> Result<T> {
    with_gdal(|| write_geotiff_with_gdal(path, write))
}

/// The same without the lock, for work on nothing but a GeoTIFF of our own.
pub(crate) fn write_geotiff_with_gdal<T>(
    path: &Path,
    write: impl FnOnce(&Path) -> Result<T, GdalError>,
) -> Result<T> {
    // An absolute path cannot be mistaken for one of GDAL's connection strings.
    let absolute = std::path::absolute(path).map_err(|error| Error::writing(path, &error))?;
    with_gdal(|| ());
    let outcome = write(&absolute).map_err(|error| error.to_string());
    // Before GDAL 3.7, a failure on closing shows only as a complaint.
    let Complaints { first_failure, lack_of_room, .. } = take_complaints();
    first_failure.map_or(outcome, Err).map_err(|why| match lack_of_room {
        Some(error) => Error::writing(path, &error),
        None => Error::writing(path, &in_brief(&why, &absolute)),
    })
}

/// GDAL's reason, without the SQL that met it or the folder in which the file is staged.
fn in_brief(reason: &str, path: &Path) -> String {
    let reason = reason.rsplit("failed: ").next().unwrap_or(reason);
    let folder = path.parent().map(|folder| format!("{}{MAIN_SEPARATOR}", folder.display()));
    reason.replace(&folder.unwrap_or_default(), "")
}

/// What GDAL would have printed. Many drivers report a damaged file only this way.
#[derive(Default)]
pub(crate) struct Complaints {
    pub(crate) first_failure: Option<String>,
    pub(crate) warnings: Vec<String>,
    /// What the system said of a failed write, which libtiff and SQLite put in words of their own.
    lack_of_room: Option<io::Error>,
}

/// GDAL's complaints on this thread since the last call.
pub(crate) fn take_complaints() -> Complaints {
    COMPLAINTS.take()
}

const MOST_WARNINGS_KEPT: usize = 32;

thread_local! {
    static COMPLAINTS: RefCell<Complaints> = RefCell::default();
}

fn record(is_failure: bool, message: &str) {
    use io::ErrorKind::{FileTooLarge, QuotaExceeded, StorageFull};
    let lack_of_room = Some(io::Error::last_os_error())
        .filter(|error| matches!(error.kind(), FileTooLarge | QuotaExceeded | StorageFull))
        .or_else(|| message.contains("disk is full").then(|| StorageFull.into()));
    let message = message.lines().next().unwrap_or_default().trim().trim_end_matches('.');
    // GDAL may complain while a thread ends, when there is nobody left to tell.
    let _ = COMPLAINTS.try_with(|complaints| {
        let mut complaints = complaints.borrow_mut();
        if is_failure {
            complaints.lack_of_room = complaints.lack_of_room.take().or(lack_of_room);
            complaints.first_failure.get_or_insert_with(|| message.to_owned());
        } else if complaints.warnings.len() < MOST_WARNINGS_KEPT {
            complaints.warnings.push(message.to_owned());
        }
    });
}
