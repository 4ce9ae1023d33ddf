//! GDAL's process-wide settings.
#![allow(unsafe_code, reason = "the gdal crate does not wrap these calls")]

use std::ffi::{CStr, CString, c_char, c_int, c_void};
use std::ptr::{null, null_mut};

use gdal::errors::CplErrType;
use gdal::{DriverManager, Metadata};

use super::conda;

/// Sends GDAL's messages to `record`, caps its memory and cuts it off from the network.
pub(super) fn configure(record: fn(is_failure: bool, message: &str)) {
    gdal::config::set_error_handler(move |class, _, message| match class {
        CplErrType::Failure | CplErrType::Fatal => record(true, message),
        CplErrType::Warning => record(false, message),
        CplErrType::None | CplErrType::Debug => {}
    });
    for (key, value) in OPTIONS {
        // This fails only for text with a NUL in it.
        let _ = gdal::config::set_config_option(key, value);
    }
    use_conda_files();
    DriverManager::register_all();
    remove_remote_drivers();
    block_remote_file_systems();
    // SAFETY: these take plain values, and a callback of the signature in cpl_http.h.
    unsafe {
        gdal_sys::GDALSetCacheMax64(BLOCK_CACHE_BYTES);
        gdal_sys::OSRSetPROJEnableNetwork(0);
        // Curves and multi-surfaces then arrive as plain lines and polygons.
        gdal_sys::OGRSetNonLinearGeometriesEnabledFlag(0);
        CPLHTTPSetFetchCallback(refuse_request, null_mut());
    }
}

/// HDF5 prints its error stack unless each thread tells it not to. Call under its lock.
pub(super) fn silence_hdf5_on_this_thread() {
    use hdf5_metno_sys::h5e::{H5E_DEFAULT, H5Eset_auto2};
    // SAFETY: the first call only sets a flag, and no handler is the documented way not to print.
    unsafe {
        // Its tidying at exit prints too, and only the call that starts HDF5 can forgo that.
        hdf5_metno_sys::h5::H5dont_atexit();
        H5Eset_auto2(H5E_DEFAULT, None, null_mut());
    }
}

const BLOCK_CACHE_BYTES: i64 = 32 << 20;

const OPTIONS: [(&str, &str); 7] = [
    ("COG_TMP_COMPRESSION", "NONE"),
    // A GeoPackage otherwise holds the time of writing, and so differs between equal runs.
    ("OGR_CURRENT_DATE", "2000-01-01T00:00:00.000Z"),
    ("CPL_VSIL_GZIP_WRITE_PROPERTIES", "NO"),
    ("GDAL_VRT_ENABLE_PYTHON", "NO"),
    ("GML_DOWNLOAD_WFS_SCHEMA", "NO"),
    // Axes named x and y, without attributes, are otherwise not read.
    ("GDAL_NETCDF_IGNORE_XY_AXIS_NAME_CHECKS", "YES"),
    // Esri ASCII grids are otherwise whole numbers if their first lines are.
    ("AAIGRID_DATATYPE", "Float64"),
];

/// Drivers that talk to a server, run a program, or open whatever a file tells them to.
const REMOTE_DRIVERS: &str = "HTTP WMS WMTS WCS WFS OAPIF OGCAPI CSW STACIT STACTA PLMOSAIC DAAS \
    NGW PostGISRaster PGeo OGR_OGDI GPSBabel GMLAS OGR_VRT GTI GDALG MRF DERIVED ADBC";

const LOCAL_FILE_SYSTEMS: [&CStr; 5] =
    [c"/vsimem/", c"/vsizip/", c"/vsigzip/", c"/vsitar/", c"/vsisubfile/"];

/// These outrank the variables, which under QGIS name the files of another GDAL and PROJ.
fn use_conda_files() {
    let Some(files) = conda::Files::of_this_program() else { return };
    for (key, value) in &files.gdal_options {
        let _ = gdal::config::set_config_option(key, value);
    }
    let Ok(proj_data) = CString::new(files.proj_data) else { return };
    // SAFETY: the list ends in a null pointer, and GDAL copies it.
    unsafe { gdal_sys::OSRSetPROJSearchPaths([proj_data.as_ptr(), null()].as_ptr()) };
}

fn remove_remote_drivers() {
    let remote: Vec<_> = DriverManager::all()
        .filter(|driver| {
            let name = driver.short_name();
            let only_connects = driver.metadata_item("DMD_CONNECTION_PREFIX", "").is_some()
                && driver.metadata_item("DMD_EXTENSIONS", "").is_none_or(|list| list.is_empty());
            only_connects || REMOTE_DRIVERS.split_whitespace().any(|remote| remote == name)
        })
        .collect();
    remote.iter().for_each(DriverManager::deregister_driver);
}

/// Replaces `/vsicurl/`, `/vsis3/` and their like by file systems that hold nothing.
fn block_remote_file_systems() {
    // GDAL leaves this spelling out of its own list.
    let mut prefixes = vec![c"/vsicurl?".to_owned()];
    // SAFETY: the list is ours, ends in a null pointer, and is copied before it is freed.
    unsafe {
        let list = gdal_sys::VSIGetFileSystemsPrefixes();
        for index in 0..gdal_sys::CSLCount(list) as usize {
            prefixes.push(CStr::from_ptr(*list.add(index)).to_owned());
        }
        gdal_sys::CSLDestroy(list);
    }
    prefixes.retain(|prefix| !LOCAL_FILE_SYSTEMS.contains(&prefix.as_c_str()));
    for prefix in prefixes {
        // SAFETY: GDAL allocates the zeroed callbacks and copies them. It keeps the prefix's
        // pointer, so that is leaked.
        unsafe {
            let callbacks = gdal_sys::VSIAllocFilesystemPluginCallbacksStruct();
            (*callbacks).open = Some(refuse_open);
            gdal_sys::VSIInstallPluginHandler(CString::into_raw(prefix), callbacks);
            gdal_sys::VSIFreeFilesystemPluginCallbacksStruct(callbacks);
        }
    }
}

extern "C" fn refuse_open(_: *mut c_void, _: *const c_char, _: *const c_char) -> *mut c_void {
    null_mut()
}

/// The first fields of `CPLHTTPResult`.
#[repr(C)]
struct HttpResult {
    status: c_int,
    content_type: *mut c_char,
    error: *mut c_char,
}

/// Several times the size of the whole `CPLHTTPResult`.
const HTTP_RESULT_BYTES: usize = 512;

type Opaque = *mut c_void;
type Fetch =
    extern "C" fn(*const c_char, Opaque, Opaque, Opaque, Opaque, Opaque, Opaque) -> *mut HttpResult;

unsafe extern "C" {
    fn CPLHTTPSetFetchCallback(callback: Fetch, user_data: Opaque);
}

extern "C" fn refuse_request(
    _url: *const c_char,
    _options: Opaque,
    _progress: Opaque,
    _progress_data: Opaque,
    _write: Opaque,
    _write_data: Opaque,
    _user_data: Opaque,
) -> *mut HttpResult {
    // SAFETY: CPLCalloc aborts rather than return null. GDAL frees both blocks with its own
    // allocator, and reads the zeroed fields as "no data".
    unsafe {
        let result = gdal_sys::CPLCalloc(1, HTTP_RESULT_BYTES).cast::<HttpResult>();
        (*result).status = 1;
        (*result).error = gdal_sys::CPLStrdup(c"input files may not use the network".as_ptr());
        result
    }
}
