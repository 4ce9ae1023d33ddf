//! Rasters and vectors through GDAL and PROJ.
//!
//! Whatever its file's coordinate system, everything leaves this crate on WGS 84. A longitude may
//! run past 180 so that a shape stays in one piece.

mod cog;
mod crs;
mod geometry;
mod geopackage;
mod geotiff;
mod library;
mod map_grid;
mod projection;
mod raster;
mod swap;
mod vector;

pub use cog::CogWriter;
pub use geometry::Shape;
pub use geometry::areas::Ground;
pub use geometry::lines::{bounds_of, line_cut_at_180, zero_contour};
pub use geometry::pixels::pixel_area_km2;
pub use geopackage::{write_geopackage, write_geopackage_with};
pub use geotiff::{crs_wkt, write_geotiff};
pub use library::raster_sources;
pub use map_grid::{Distortion, MapGrid};
pub use projection::MapProjection;
pub use raster::{
    Found, Mosaic, Neighbourhood, PixelSearch, Raster, RasterKind, Sample, Target, Tracer,
};
pub use swap::SwapCheck;
pub use vector::{Features, Landmark, MOST_ZONES, Region, VectorSource, read_points, read_zones};
pub use vector::{
    LayoutKeys, LayoutPoint, NamedLine, Obstacles, Sketch, SketchLimits, read_layout,
    read_layout_points,
};

offing_core::warning_codes! {
    REPAIRED_GEOMETRY = "repaired-geometry":
        "A polygon's ring crosses itself or another, and was repaired; or an edge could go either way round the Earth.";
    SKIPPED_FEATURES = "skipped-features":
        "Features without a usable geometry were left out.";
    IGNORED_LAYOUT_KEY = "ignored-layout-key":
        "A key is ignored: a table of positions is given a layer, or a projected CRS though it holds only degrees.";
    SUBSTATION_IN_LAYOUT = "substation-in-layout":
        "A row of a layout counts as a turbine, but may be a substation or a mast.";
    UNDECLARED_NODATA = "undeclared-nodata":
        "A raster holds impossible values that it does not declare as nodata. They count as missing.";
    SWAPPED_AXES = "swapped-axes":
        "A map fits the zones better with latitude and longitude swapped, which may be chance.";
    SCATTERED_ZONE = "scattered-zone":
        "A zone's centroid, from which its cells and distances are taken, lies far outside it.";
    INSIDE_SHORE = "inside-shore":
        "A zone lies inside a `[shore]` polygon: on land, or in a sea whose open limits count as shore.";
}
