//! Rasters and vectors through GDAL and PROJ.
