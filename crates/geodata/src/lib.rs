//! Rasters and vectors through GDAL and PROJ.
//!
//! Whatever its file's coordinate system, everything leaves this crate on WGS 84. A longitude may
//! run past 180 so that a shape stays in one piece.

mod crs;
mod geometry;
mod geotiff;
mod library;
mod raster;
mod vector;

pub use geometry::Shape;
pub use geotiff::write_geotiff;
pub use raster::{Found, Mosaic, PixelSearch, Raster, RasterKind, Sample, Target};
pub use vector::{Features, MOST_ZONES, Region, VectorSource, read_zones};

offing_core::warning_codes! {
    REPAIRED_GEOMETRY = "repaired-geometry":
        "A polygon's ring crosses itself or another, and was repaired.";
    SKIPPED_FEATURES = "skipped-features":
        "Features without a usable geometry were left out.";
    IMPOSSIBLE_VALUES = "impossible-values":
        "A raster holds impossible values that it does not declare as nodata. They count as missing.";
}
