//! Rasters and vectors through GDAL and PROJ.

mod geotiff;
mod library;

pub use geotiff::write_geotiff;
