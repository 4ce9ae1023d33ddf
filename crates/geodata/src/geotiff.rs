use std::path::Path;

use gdal::errors::GdalError;
use gdal::raster::{Buffer, RasterCreationOptions};
use gdal::spatial_ref::SpatialRef;
use gdal::{Dataset, DriverManager, Metadata};
use offing_core::{Field, PixelGrid, Result};

use crate::library::write_with_gdal;

/// ZSTD is quick, and is what Global Wind Atlas 4 uses.
const LAYOUT: [&str; 7] = [
    "BIGTIFF=YES",
    "COMPRESS=ZSTD",
    "ZSTD_LEVEL=1",
    "PREDICTOR=3",
    "TILED=YES",
    "BLOCKXSIZE=512",
    "BLOCKYSIZE=512",
];

/// Writes a field on EPSG:4326 as a tiled GeoTIFF of 32-bit floats, with NaN for no data.
pub fn write_geotiff(path: &Path, field: &Field, metadata: &[(&str, &str)]) -> Result<()> {
    write_with_gdal(path, |path| {
        let dataset = create(path, &field.grid, &LAYOUT, metadata)?;
        let size = (field.grid.columns, field.grid.rows);
        dataset.rasterband(1)?.write((0, 0), size, &mut Buffer::new(size, field.values.clone()))?;
        dataset.close()
    })
}

/// The well-known text of an EPSG code.
pub fn crs_wkt(epsg: u32) -> Result<String> {
    crate::library::with_gdal(|| SpatialRef::from_epsg(epsg)?.to_wkt()).map_err(|error| {
        offing_core::Error::failure(
            format!("PROJ does not know EPSG:{epsg}: {error}"),
            "Check that PROJ is installed whole.",
        )
    })
}

pub(crate) fn create(
    path: &Path,
    grid: &PixelGrid,
    layout: &[&str],
    metadata: &[(&str, &str)],
) -> Result<Dataset, GdalError> {
    let options = RasterCreationOptions::from_iter(layout.iter().copied());
    let mut dataset = DriverManager::get_driver_by_name("GTiff")?
        .create_with_band_type_with_options::<f32, _>(path, grid.columns, grid.rows, 1, &options)?;
    let PixelGrid { west_deg, north_deg, lon_step_deg, lat_step_deg, .. } = *grid;
    dataset.set_geo_transform(&[west_deg, lon_step_deg, 0.0, north_deg, 0.0, -lat_step_deg])?;
    dataset.set_spatial_ref(&SpatialRef::from_epsg(4326)?)?;
    for (key, value) in metadata {
        dataset.set_metadata_item(key, value, "")?;
    }
    dataset.rasterband(1)?.set_no_data_value(Some(f64::NAN))?;
    Ok(dataset)
}
