//! Depth grids, synthetic and real.
#![allow(clippy::unwrap_used, reason = "a failed step here is a failed test")]

mod forms;
mod real;
mod shore;

use std::path::{Path, PathBuf};

use ndarray::Array2;
use offing_bathymetry::{Bathymetry, Positive, Settings};
use offing_core::{LonLat, Notices, Result};
use offing_geodata::{Shape, write_geotiff};

const AUTO: Settings =
    Settings { positive: Positive::Auto, shallow_m: 50.0, deep_m: 100.0, nodata: None };

fn open(path: &Path) -> Result<Bathymetry> {
    Bathymetry::open(&[path.to_owned()], AUTO, &mut Notices::default())
}

fn zone_at(lon: f64, lat: f64) -> Shape {
    Shape::rectangle(LonLat { lon, lat }, 6.7, 3.0, 90.0).unwrap()
}

/// 100 by 100 pixels of 0.01 degrees, south from 52 N, with a value for each column.
fn tile(path: PathBuf, west: f64, value: impl Fn(usize) -> f32) -> PathBuf {
    let values = Array2::from_shape_fn((100, 100), |(_, column)| value(column));
    write_geotiff(&path, &offing_testkit::field(west, 52.0, 0.01, &values), &[]).unwrap();
    path
}

fn codes(notices: &Notices) -> Vec<&str> {
    notices.warnings().iter().map(|warning| warning.code).collect()
}
