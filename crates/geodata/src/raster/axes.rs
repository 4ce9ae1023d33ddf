//! Checks a NetCDF variable's coordinates. GDAL takes the last dimension for x whatever it is,
//! and lays an uneven axis out evenly, both of which would put values in the wrong place.

use gdal::cpl::CslStringList;
use gdal::raster::Group;
use gdal::{Dataset, DatasetOptions, GdalOpenFlags};
use offing_core::{Error, Result};

use crate::library::LONGEST_AXIS;

/// Which way a grid is stored.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Storage {
    /// A row runs along x, as usual.
    RowsAlongX,
    /// A row runs along y.
    Transposed,
}

/// How a variable lies in its file.
pub(super) struct Layout {
    pub(super) storage: Storage,
    /// Whether the coordinate rises from one stored row to the next, where the file has one.
    pub(super) rows_ascend: Option<bool>,
}

/// Refuses uneven axes, and finds which way the variable is stored.
pub(super) fn inspect(dataset: &Dataset, name: &str, variable: &str) -> Result<Layout> {
    if dataset.driver().short_name() != "netCDF" {
        return Ok(Layout { storage: Storage::RowsAlongX, rows_ascend: None });
    }
    let open_flags = GdalOpenFlags::GDAL_OF_MULTIDIM_RASTER;
    let arrays = Dataset::open_ex(name, DatasetOptions { open_flags, ..Default::default() });
    let root = arrays.as_ref().ok().and_then(|arrays| arrays.root_group().ok());
    let axes = root.and_then(|root| read_axes(&root, variable)).unwrap_or_default();
    if let Some(axis) = axes.iter().find(|axis| !is_even(&axis.values)) {
        return Err(Error::input(
            format!("the axis {} is not evenly spaced", axis.name),
            "Resample the grid to even steps, such as with cdo remapbil or gmt grdsample.",
        ));
    }
    let storage = match axes.first() {
        Some(last) if last.is_northing => Storage::Transposed,
        _ => Storage::RowsAlongX,
    };
    let rows_ascend = axes.get(1).map(|rows| rows.values.first() < rows.values.last());
    Ok(Layout { storage, rows_ascend })
}

/// Runs `open` with GDAL told to leave a NetCDF file's rows in their stored order.
pub(super) fn in_stored_order<T>(open: impl FnOnce() -> T) -> T {
    const KEY: &str = "GDAL_NETCDF_BOTTOMUP";
    // These fail only for text with a NUL in it.
    let _ = gdal::config::set_thread_local_config_option(KEY, "NO");
    let opened = open();
    let _ = gdal::config::clear_thread_local_config_option(KEY);
    opened
}

struct Axis {
    name: String,
    is_northing: bool,
    values: Vec<f64>,
}

/// The last two axes, last first.
fn read_axes(root: &Group, variable: &str) -> Option<Vec<Axis>> {
    let array = root.open_md_array(variable, CslStringList::new()).ok()?;
    let dimensions = array.dimensions().ok()?;
    let axes = dimensions.iter().rev().take(2).map(|dimension| {
        let (name, size) = (dimension.name(), dimension.size());
        let axis = root.open_md_array(&name, CslStringList::new()).ok()?;
        if axis.num_dimensions() != 1 || size > LONGEST_AXIS {
            return None;
        }
        let lower = name.to_lowercase();
        let is_northing =
            lower.starts_with("lat") || lower == "y" || axis.unit().ends_with("north");
        Some(Axis { name, is_northing, values: axis.read_as(vec![0], vec![size]).ok()? })
    });
    axes.collect()
}

fn is_even(values: &[f64]) -> bool {
    let [first, _, .., last] = *values else { return true };
    let is_even_with = |turn: f64| {
        let step = (last + turn - first) / (values.len() - 1) as f64;
        // Axes are often stored as 32-bit floats, or rounded to a few decimals.
        let slack = step.abs() / 4.0 + first.abs().max(last.abs()) * f64::from(f32::EPSILON);
        values.iter().enumerate().all(|(index, &value)| {
            let unwrapped = if value < first { value + turn } else { value };
            (unwrapped - first - step * index as f64).abs() <= slack
        })
    };
    // Longitudes may jump from 180 to -180 midway.
    is_even_with(0.0) || is_even_with(360.0)
}
