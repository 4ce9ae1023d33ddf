use std::ops::Range;
use std::path::Path;

use offing_core::{Error, Result};
use offing_probe::{Format, probe};
use serde::{Deserialize, Serialize};

use crate::grid::{Grid, GridIndex};
use crate::nc;
use crate::steps::Steps;
use crate::variable::Variable;

/// What one file holds of the variables wanted, without their values. It names no path.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Header {
    pub(crate) fields: Vec<Field>,
    /// The file's other variables, for telling a user what was downloaded instead.
    pub(crate) others: Vec<String>,
}

/// One variable on one grid and one time axis.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Field {
    /// An index into the variables wanted.
    pub(crate) variable: usize,
    pub(crate) grid: Grid,
    /// Empty for a timeless variable.
    pub(crate) steps: Steps,
    /// The gap between neighbouring values that its packing can hold; 0 for floats.
    pub(crate) quantum: f64,
    pub(crate) storage: nc::Slab,
}

/// The values wanted from one field.
pub(crate) struct Request<'a> {
    pub(crate) field: &'a Field,
    pub(crate) steps: Range<usize>,
    pub(crate) cells: Vec<GridIndex>,
}

/// The answer to a [`Request`]: each cell's values in the stage's unit, NaN where missing.
pub(crate) type Block = Vec<Vec<f32>>;

impl Header {
    /// Reads what a file holds of `variables`.
    pub fn read(path: &Path, variables: &[Variable]) -> Result<Header> {
        match probe(path)? {
            Format::NetCdf3 | Format::Hdf5 => nc::read_header(path, variables),
            _ => Err(Error::input(
                "this is not a NetCDF file",
                "Download it again as NetCDF, or narrow `paths` so that it is left out.",
            )),
        }
        .map_err(|error| error.in_file(path))
    }
}

/// Answers requests for fields of one file.
pub(crate) fn read_blocks(path: &Path, requests: &[Request]) -> Result<Vec<Block>> {
    nc::read_blocks(path, requests).map_err(|error| error.in_file(path))
}
