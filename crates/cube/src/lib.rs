//! Gridded time series, merged across files.
