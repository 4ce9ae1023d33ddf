//! NetCDF, classic and HDF5-based.

mod attributes;
mod axes;
mod cf_time;
mod chunks;
mod claims;
mod fields;
pub(crate) mod hdf5;
mod library;
pub(crate) mod planes;
pub(crate) mod point;
mod slab;
mod squeezed;

use std::path::Path;

use offing_core::{Error, Result};
use rayon::prelude::*;

pub(crate) use self::fields::read_header;
pub(crate) use self::slab::{Slab, tiles};
use crate::header::{Block, Request};

/// Reads raw chunks where the storage allows it, and everything else through the NetCDF library.
pub(crate) fn read_blocks(path: &Path, requests: &[Request<Slab>]) -> Result<Vec<Block>> {
    // HDF5 may refuse to open one file twice, so this handle is closed before the library's opens.
    let quick: Vec<Option<Block>> = match hdf5::File::open(path) {
        Some(file) => requests.par_iter().map(|request| chunks::read(&file, request)).collect(),
        None => requests.iter().map(|_| None).collect(),
    };
    if quick.iter().all(Option::is_some) {
        return Ok(quick.into_iter().flatten().collect());
    }
    let file = open(path)?;
    let complete = |(block, request): (Option<Block>, _)| match block {
        Some(block) => Ok(block),
        None => library::read(&file, request),
    };
    quick.into_iter().zip(requests).map(complete).collect()
}

fn open(path: &Path) -> Result<netcdf::File> {
    hdf5::silence();
    // The library would fetch a relative path that looks like a URL. Nor does it take the form that
    // `canonicalize` gives on Windows.
    let path = path
        .metadata()
        .and_then(|_| std::path::absolute(path))
        .map_err(|error| Error::reading(path, &error))?;
    hdf5::check_variables(&path).and_then(|()| netcdf::open(path)).map_err(damaged)
}

fn damaged(error: netcdf::Error) -> Error {
    Error::input(
        format!("the NetCDF file is truncated or damaged ({error})"),
        "Download or copy it again.",
    )
}

#[cfg(test)]
mod tests;
