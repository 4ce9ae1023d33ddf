use std::path::Path;

use gdal::errors::GdalError;
use gdal::raster::{Buffer, RasterCreationOptions};
use gdal::spatial_ref::SpatialRef;
use gdal::{DriverManager, Metadata};
use ndarray::ArrayView2;
use offing_core::{Error, Result};

use crate::library::{take_complaints, with_gdal};

/// Writes a grid on EPSG:4326 as Global Wind Atlas 4 does: a tiled BigTIFF of 32-bit floats,
/// compressed with ZSTD, with NaN for no data.
///
/// `values` is indexed `[row, column]`, north row first. `west_deg` and `north_deg` are the outer
/// edges of the first pixel, not its centre.
pub fn write_geotiff(
    path: &Path,
    west_deg: f64,
    north_deg: f64,
    pixel_deg: f64,
    values: ArrayView2<f32>,
    metadata: &[(&str, &str)],
) -> Result<()> {
    // An absolute path cannot be mistaken for one of GDAL's connection strings.
    let absolute = std::path::absolute(path).map_err(|error| Error::writing(path, &error))?;
    let size = (values.ncols(), values.nrows());
    let write = || -> Result<(), GdalError> {
        let mut dataset = DriverManager::get_driver_by_name("GTiff")?
            .create_with_band_type_with_options::<f32, _>(
                &absolute,
                size.0,
                size.1,
                1,
                &RasterCreationOptions::from_iter(ATLAS_LAYOUT),
            )?;
        dataset.set_geo_transform(&[west_deg, pixel_deg, 0.0, north_deg, 0.0, -pixel_deg])?;
        dataset.set_spatial_ref(&SpatialRef::from_epsg(4326)?)?;
        for (key, value) in metadata {
            dataset.set_metadata_item(key, value, "")?;
        }
        let mut band = dataset.rasterband(1)?;
        band.set_no_data_value(Some(f64::NAN))?;
        band.write((0, 0), size, &mut Buffer::new(size, values.iter().copied().collect()))?;
        dataset.close()
    };
    with_gdal(|| {
        let outcome = write();
        // Before GDAL 3.7, a failure on closing shows only as a complaint.
        match take_complaints().first_failure.or(outcome.err().map(|error| error.to_string())) {
            Some(reason) => Err(Error::writing(path, &reason)),
            None => Ok(()),
        }
    })
}

const ATLAS_LAYOUT: [&str; 6] = [
    "BIGTIFF=YES",
    "COMPRESS=ZSTD",
    "PREDICTOR=3",
    "TILED=YES",
    "BLOCKXSIZE=512",
    "BLOCKYSIZE=512",
];
