//! Refuses a file that would take too much memory or time, before GDAL is asked for its values.

use std::fs::File;
use std::io::{self, BufReader, Read};
use std::path::Path;

use gdal::cpl::CslStringList;
use gdal::raster::RasterBand;
use gdal::{Dataset, DatasetOptions, GdalOpenFlags};
use offing_core::{Error, Result};

use super::{damaged, take_complaints};

/// A global grid of 1 arc-second has 1.3 million columns.
pub(crate) const LONGEST_AXIS: usize = 10_000_000;

/// Checks a band's declared size, and that of the blocks in which it is unpacked.
pub(crate) fn check_band(band: &RasterBand) -> Result<()> {
    let (width, height) = band.size();
    check_axis(width.max(height))?;
    let (width, height) = band.block_size();
    if width * height * usize::from(band.band_type().bytes()) > MOST_BLOCK_BYTES {
        return Err(Error::input(
            format!(
                "its blocks of {width} by {height} pixels are over the limit of {} MB",
                MOST_BLOCK_BYTES / 1_000_000
            ),
            "Rewrite it in tiles: gdal_translate -co TILED=YES in out.tif",
        ));
    }
    Ok(())
}

/// GDAL reads a NetCDF file's axes whole on opening it as a raster, but not as arrays.
pub(super) fn check_dimensions(name: &str) -> Result<()> {
    let open_flags = GdalOpenFlags::GDAL_OF_MULTIDIM_RASTER;
    let Ok(arrays) = Dataset::open_ex(name, DatasetOptions { open_flags, ..Default::default() })
    else {
        return Ok(());
    };
    let Ok(root) = arrays.root_group() else { return Ok(()) };
    for name in root.array_names(CslStringList::new()) {
        let Ok(array) = root.open_md_array(&name, CslStringList::new()) else { continue };
        if array.num_dimensions() >= 2 {
            let dimensions = array.dimensions().unwrap_or_default();
            dimensions.iter().try_for_each(|dimension| check_axis(dimension.size()))?;
        }
    }
    Ok(())
}

/// Sent straight to a row past the end of a text grid, GDAL retries the rows before it for a time
/// that doubles with each. Row by row, it stops at the first that is missing.
pub(crate) fn check_text_grid(dataset: &Dataset) -> Result<()> {
    if !TEXT_GRID_DRIVERS.contains(&dataset.driver().short_name().as_str()) {
        return Ok(());
    }
    let band = dataset.rasterband(1).map_err(|error| damaged(&error))?;
    check_band(&band)?;
    take_complaints();
    for row in 0..band.size().1 as isize {
        if let Err(error) = band.read_as::<f64>((0, row), (1, 1), (1, 1), None) {
            return Err(damaged(&take_complaints().first_failure.unwrap_or(error.to_string())));
        }
    }
    Ok(())
}

/// GDAL reads what a bare grid of bytes lacks as zeros.
pub(crate) fn check_raw_grid(dataset: &Dataset, name: &str) -> Result<()> {
    let is_raw = ["ENVI", "EHdr"].contains(&dataset.driver().short_name().as_str());
    let (true, Ok(file), Ok(band)) = (is_raw, std::fs::metadata(name), dataset.rasterband(1))
    else {
        return Ok(());
    };
    let (width, height) = band.size();
    let bytes =
        (width * height * dataset.raster_count()) as u64 * u64::from(band.band_type().bytes());
    match file.len() < bytes {
        true => Err(damaged(&format!("it has {} of its {bytes} bytes", file.len()))),
        false => Ok(()),
    }
}

pub(super) const TEXT_GRID_DRIVERS: [&str; 3] = ["AAIGrid", "GRASSASCIIGrid", "ISG"];

/// Goes by the sizes that the archive declares, past which GDAL does not read.
pub(super) fn check_zip(path: &Path) -> Result<()> {
    let (file, limit) = open_archive(path)?;
    let mut archive = zip::ZipArchive::new(file).map_err(|error| damaged(&error))?;
    let mut bytes = 0_u64;
    for index in 0..archive.len() {
        let member = archive.by_index_raw(index).map_err(|error| damaged(&error))?;
        bytes = bytes.saturating_add(member.size());
    }
    check_unpacked(bytes, limit)
}

/// A gzip stream states its size only modulo 4 GB, so it is counted as it unpacks.
pub(super) fn check_gzip(path: &Path) -> Result<()> {
    let (file, limit) = open_archive(path)?;
    let mut stream = flate2::bufread::MultiGzDecoder::new(file).take(limit + 1);
    check_unpacked(io::copy(&mut stream, &mut io::sink()).map_err(|error| damaged(&error))?, limit)
}

const MOST_BLOCK_BYTES: usize = 500_000_000;
/// An archive may unpack to `MOST_EXPANSION` times its size, kept within these two.
const UNPACKED_BYTES: (u64, u64) = (200_000_000, 4_000_000_000);
const MOST_EXPANSION: u64 = 100;

fn check_axis(length: usize) -> Result<()> {
    if length <= LONGEST_AXIS {
        return Ok(());
    }
    Err(Error::input(
        format!("it declares {length} pixels along one side, over the limit of {LONGEST_AXIS}"),
        "If the file is sound, cut out the study area: gdal_translate -projwin",
    ))
}

/// The file, and the most bytes that it may unpack to.
fn open_archive(path: &Path) -> Result<(BufReader<File>, u64)> {
    let unreadable = |error| Error::reading(path, &error);
    let file = File::open(path).map_err(unreadable)?;
    let limit = file.metadata().map_err(unreadable)?.len().saturating_mul(MOST_EXPANSION);
    Ok((BufReader::new(file), limit.clamp(UNPACKED_BYTES.0, UNPACKED_BYTES.1)))
}

fn check_unpacked(bytes: u64, limit: u64) -> Result<()> {
    if bytes <= limit {
        return Ok(());
    }
    Err(Error::input(
        format!("the archive unpacks to over {} MB, the limit for its size", limit / 1_000_000),
        "If you trust it, unpack it and name the file you want.",
    ))
}
