//! Copies a raster into another format, and says how far it has come.
#![allow(unsafe_code, reason = "the gdal crate passes no progress callback")]

use std::cell::Cell;
use std::ffi::{CString, c_char, c_int, c_void};
use std::path::Path;

use gdal::errors::GdalError;
use gdal::raster::RasterCreationOptions;
use gdal::{Dataset, Driver};
use offing_core::Headway;

struct Listener<'a> {
    headway: Headway<'a>,
    told: Cell<f64>,
}

pub(crate) fn create_copy(
    source: &Dataset,
    driver: &Driver,
    path: &Path,
    options: &RasterCreationOptions,
    headway: Headway,
) -> Result<Dataset, GdalError> {
    let name = CString::new(path.as_os_str().as_encoded_bytes())?;
    let listener = Listener { headway, told: Cell::new(0.0) };
    // SAFETY: every pointer outlives the call, and GDAL calls back on this thread alone. A dataset
    // that it returns is ours.
    unsafe {
        let copy = gdal_sys::GDALCreateCopy(
            driver.c_driver(),
            name.as_ptr(),
            source.c_dataset(),
            0,
            options.as_ptr(),
            Some(hear),
            std::ptr::from_ref(&listener).cast_mut().cast(),
        );
        match copy.is_null() {
            true => Err(GdalError::BadArgument("the copy could not be made".to_owned())),
            false => Ok(Dataset::from_c_dataset(copy)),
        }
    }
}

unsafe extern "C" fn hear(done: f64, _message: *const c_char, listener: *mut c_void) -> c_int {
    // SAFETY: it is the listener that `create_copy` passed, which is still waiting for GDAL.
    let Listener { headway, told } = unsafe { &*listener.cast::<Listener>() };
    headway.part(done.max(told.get()) - told.replace(done.max(told.get()))).complete();
    1
}
