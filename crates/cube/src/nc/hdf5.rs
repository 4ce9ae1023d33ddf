//! The few C calls that the netcdf crate does not offer.
//!
//! HDF5 is not thread-safe. Every call here holds the lock that the netcdf crate also takes.
#![allow(unsafe_code, reason = "this module is the crate's whole contact with C")]

use std::ffi::{CStr, CString, c_char, c_int, c_uint, c_void};
use std::path::Path;
use std::ptr::null_mut;

use hdf5_metno_sys::h5::{H5dont_atexit, H5open, herr_t, hsize_t};
use hdf5_metno_sys::h5i::{H5Idec_ref, hid_t};
use hdf5_metno_sys::h5p::H5P_DEFAULT;
use hdf5_metno_sys::{LOCK, h5d, h5e, h5f, h5p, h5t, h5z};
use netcdf::types::NcVariableType;

/// Larger chunks are left to the library.
const MOST_CHUNK_BYTES: usize = 1 << 28;

unsafe extern "C" {
    fn H5Dget_chunk_storage_size(set: hid_t, offset: *const hsize_t, size: *mut hsize_t) -> herr_t;
    fn nc_free_string(count: usize, strings: *mut *mut c_char) -> c_int;
    fn nc_open(path: *const c_char, mode: c_int, file: *mut c_int) -> c_int;
    fn nc_inq_nvars(file: c_int, count: *mut c_int) -> c_int;
    fn nc_inq_varnatts(file: c_int, variable: c_int, count: *mut c_int) -> c_int;
    fn nc_close(file: c_int) -> c_int;
}

/// An HDF5 file, open for reading.
pub(crate) struct File(Handle);

/// A chunked, little-endian dataset whose only filters are shuffle and deflate.
pub(super) struct Dataset {
    handle: Handle,
    pub(super) chunk: Vec<usize>,
    pub(super) chunk_bytes: usize,
    pub(super) element: Element,
    pub(super) shuffled: bool,
    pub(super) deflated: bool,
}

#[derive(Clone, Copy)]
pub(super) enum Element {
    I16,
    I32,
    F32,
    F64,
}

/// Stops HDF5 from printing its error stack. The setting belongs to the calling thread.
pub(crate) fn silence() {
    let _lock = LOCK.lock();
    // SAFETY: the lock is held, and a null handler is the documented way to turn printing off.
    unsafe {
        // After a damaged file its tidying at exit prints too. Every file is closed by then.
        H5dont_atexit();
        H5open();
        h5e::H5Eset_auto2(h5e::H5E_DEFAULT, None, null_mut());
    }
}

/// The library reads a variable's description only when asked for it, and the netcdf crate panics
/// if that fails. This asks for them all.
pub(super) fn check_variables(path: &Path) -> netcdf::Result<()> {
    const READ_ONLY: c_int = 0;
    let Ok(path) = CString::new(path.as_os_str().as_encoded_bytes()) else { return Ok(()) };
    let (mut file, mut variables, mut attributes) = (0, 0, 0);
    let _lock = LOCK.lock();
    // SAFETY: the lock is held, every pointer is to a live value, and the file is not used after its close.
    let failure = unsafe {
        // A second opening of a damaged file can succeed, so this one's failure must count.
        let opened = nc_open(path.as_ptr(), READ_ONLY, &raw mut file);
        if opened != 0 {
            return Err(netcdf::Error::Netcdf(opened));
        }
        let counted = nc_inq_nvars(file, &raw mut variables);
        let described = (0..variables).map(|id| nc_inq_varnatts(file, id, &raw mut attributes));
        let failure = std::iter::once(counted).chain(described).find(|status| *status != 0);
        nc_close(file);
        failure
    };
    failure.map_or(Ok(()), |status| Err(netcdf::Error::Netcdf(status)))
}

/// All the values of a string variable in one call; one call for each takes a hundred times longer.
pub(super) fn strings(variable: &netcdf::Variable) -> netcdf::Result<Vec<String>> {
    if variable.vartype() != NcVariableType::String {
        return Err(netcdf::Error::TypeMismatch);
    }
    let raw = variable.get_raw_values(..)?;
    let mut pointers: Vec<*mut c_char> = (raw.as_chunks().0.iter())
        .map(|bytes| std::ptr::with_exposed_provenance_mut(usize::from_ne_bytes(*bytes)))
        .collect();
    let text = |pointer: &*mut c_char| match pointer.is_null() {
        true => String::new(),
        // SAFETY: for a string variable the library returns pointers to C strings that we own.
        false => unsafe { CStr::from_ptr(*pointer) }.to_string_lossy().into_owned(),
    };
    let strings = pointers.iter().map(text).collect();
    // SAFETY: the library allocated these strings, they are freed once, and none is used again.
    unsafe { nc_free_string(pointers.len(), pointers.as_mut_ptr()) };
    Ok(strings)
}

impl File {
    pub(crate) fn open(path: &Path) -> Option<File> {
        let path = CString::new(path.as_os_str().as_encoded_bytes()).ok()?;
        let _lock = LOCK.lock();
        silence();
        // SAFETY: the lock is held and the path is a live C string.
        Handle::new(unsafe { h5f::H5Fopen(path.as_ptr(), h5f::H5F_ACC_RDONLY, H5P_DEFAULT) })
            .map(File)
    }

    /// `None` for a dataset stored in any other way than [`Dataset`] describes.
    pub(super) fn dataset(&self, name: &str) -> Option<Dataset> {
        let name = CString::new(name).ok()?;
        let _lock = LOCK.lock();
        silence();
        // SAFETY: the lock is held, every id is a live handle, and `sizes` has the room stated.
        let (handle, chunk, filters, (element, element_bytes)) = unsafe {
            let handle = Handle::new(h5d::H5Dopen2(self.0.0, name.as_ptr(), H5P_DEFAULT))?;
            let storage = Handle::new(h5d::H5Dget_create_plist(handle.0))?;
            let datatype = Handle::new(h5d::H5Dget_type(handle.0))?;
            let mut sizes = [0; 32];
            let rank = h5p::H5Pget_chunk(storage.0, 32, sizes.as_mut_ptr());
            let chunk = sizes.get(..usize::try_from(rank).ok()?)?.to_vec();
            let filters: Vec<_> = (0..c_uint::try_from(h5p::H5Pget_nfilters(storage.0)).ok()?)
                .map(|index| filter(&storage, index))
                .collect();
            let known = [
                (*h5t::H5T_STD_I16LE, (Element::I16, 2usize)),
                (*h5t::H5T_STD_I32LE, (Element::I32, 4)),
                (*h5t::H5T_IEEE_F32LE, (Element::F32, 4)),
                (*h5t::H5T_IEEE_F64LE, (Element::F64, 8)),
            ];
            let found =
                known.into_iter().find(|(id, _)| h5t::H5Tequal(datatype.0, id.get()) > 0)?;
            (handle, chunk, filters, found.1)
        };
        let (shuffled, deflated) = match filters[..] {
            [] => (false, false),
            [h5z::H5Z_FILTER_DEFLATE] => (false, true),
            [h5z::H5Z_FILTER_SHUFFLE] => (true, false),
            [h5z::H5Z_FILTER_SHUFFLE, h5z::H5Z_FILTER_DEFLATE] => (true, true),
            _ => return None,
        };
        let chunk: Vec<usize> = chunk.into_iter().map(|size| size as usize).collect();
        let chunk_bytes = chunk.iter().try_fold(element_bytes, |bytes, n| bytes.checked_mul(*n))?;
        let usable = (1..=MOST_CHUNK_BYTES).contains(&chunk_bytes);
        usable.then_some(Dataset { handle, chunk, chunk_bytes, element, shuffled, deflated })
    }
}

impl Dataset {
    /// The stored bytes of a chunk; `None` if it was never written or skipped a filter.
    pub(super) fn read_chunk(&self, origin: &[usize], bytes: &mut Vec<u8>) -> Option<()> {
        let origin: Vec<hsize_t> = origin.iter().map(|index| *index as hsize_t).collect();
        if origin.len() != self.chunk.len() {
            return None;
        }
        let (mut size, mut skipped_filters) = (0, 0);
        let _lock = LOCK.lock();
        silence();
        // SAFETY: the lock is held and `origin` has one entry for each dimension.
        let status =
            unsafe { H5Dget_chunk_storage_size(self.handle.0, origin.as_ptr(), &mut size) };
        if status < 0 || size == 0 || size > 2 * self.chunk_bytes as hsize_t + 1024 {
            return None;
        }
        bytes.resize(size as usize, 0);
        let buffer = bytes.as_mut_ptr().cast::<c_void>();
        // Without the 1, the name stands for a call with other arguments in HDF5 2.
        // SAFETY: as above, and the buffer has the size that HDF5 gave under this same lock.
        let status = unsafe {
            h5d::H5Dread_chunk1(
                self.handle.0,
                H5P_DEFAULT,
                origin.as_ptr(),
                &mut skipped_filters,
                buffer,
            )
        };
        (status >= 0 && skipped_filters == 0).then_some(())
    }
}

fn filter(storage: &Handle, index: c_uint) -> h5z::H5Z_filter_t {
    let (mut flags, mut parameters) = (0, 0);
    let _lock = LOCK.lock();
    // SAFETY: the lock is held, and lengths of zero tell HDF5 to write to none of the null buffers.
    unsafe {
        let (values, name, config) = (null_mut(), null_mut(), null_mut());
        h5p::H5Pget_filter2(storage.0, index, &mut flags, &mut parameters, values, 0, name, config)
    }
}

/// One of HDF5's own types, as hdf5-metno-sys gives it: an id, or from a DLL the id's address.
trait Predefined {
    /// # Safety
    /// This must be the value of one of the crate's `H5T_` statics, read after `H5open`.
    unsafe fn get(self) -> hid_t;
}

impl Predefined for hid_t {
    unsafe fn get(self) -> hid_t {
        self
    }
}

impl Predefined for usize {
    unsafe fn get(self) -> hid_t {
        // SAFETY: the loader put there the address of a variable of the DLL, which stays loaded.
        unsafe { *std::ptr::with_exposed_provenance(self) }
    }
}

/// An HDF5 id, released on drop.
struct Handle(hid_t);

impl Handle {
    fn new(id: hid_t) -> Option<Handle> {
        (id >= 0).then(|| Handle(id))
    }
}

impl Drop for Handle {
    fn drop(&mut self) {
        let _lock = LOCK.lock();
        // SAFETY: the lock is held, and this handle owns the one reference to a valid id.
        unsafe { H5Idec_ref(self.0) };
    }
}
