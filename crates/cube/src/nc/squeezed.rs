//! The old Climate Data Store wrote waves (0.5 degrees) into the wind's grid (0.25 degrees) when
//! both were asked for at once, so that they fill its north-west quarter, each in the wrong place.

use offing_core::{Error, Result};

use super::library;
use super::slab::Slab;
use crate::grid::{Grid, GridIndex};
use crate::header::Request;

/// Variables of ERA5's atmosphere. With one of these, the grid is the atmosphere's.
const ATMOSPHERE: [&str; 12] =
    ["u10", "v10", "u100", "v100", "t2m", "d2m", "sp", "msl", "lsm", "sst", "tp", "i10fg"];
/// Rows or columns looked at; a larger grid is thinned.
const MOST_SAMPLED: usize = 200;

pub(super) fn check(file: &netcdf::File, slab: &Slab, grid: &Grid, steps: usize) -> Result<()> {
    let (rows, columns) = (grid.rows_from_north(), grid.columns());
    if steps == 0 || !grid.has_spacing(0.25) || rows.len().min(columns) < 3 {
        return Ok(());
    }
    // The quarter's last row and column are always among those looked at.
    let (last_row, last_column) = ((rows.len() - 1) / 2, (columns - 1) / 2);
    let sampled = |count: usize, last: usize| {
        let stride = count.div_ceil(MOST_SAMPLED);
        (last % stride..count).step_by(stride)
    };
    let places: Vec<(usize, usize)> = sampled(rows.len(), last_row)
        .flat_map(|row| sampled(columns, last_column).map(move |column| (row, column)))
        .collect();
    let cells: Vec<GridIndex> =
        places.iter().map(|&(row, column)| GridIndex { row: rows[row], column }).collect();
    let mut furthest: Option<(usize, usize)> = None;
    for step in [0, steps / 2] {
        let block =
            library::read(file, &Request { storage: slab, steps: step..step + 1, cells: &cells })?;
        for (&(row, column), _) in
            places.iter().zip(block).filter(|(_, values)| !values[0].is_nan())
        {
            furthest = Some(
                furthest.map_or((row, column), |known| (known.0.max(row), known.1.max(column))),
            );
        }
    }
    let beside_atmosphere = ATMOSPHERE.iter().any(|name| file.variable(name).is_some());
    let squeezed = furthest.is_some_and(|(row, column)| match beside_atmosphere {
        true => row <= last_row && column <= last_column,
        false => (row, column) == (last_row, last_column),
    });
    match squeezed {
        true => Err(Error::input(
            "the waves are squeezed into the north-west corner of the wind's grid, so every wave \
             cell is in the wrong place",
            "This happens when wind and waves are requested in one NetCDF file. Download the \
             waves separately.",
        )),
        false => Ok(()),
    }
}
