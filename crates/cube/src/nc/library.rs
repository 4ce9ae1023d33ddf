//! The read path that works for any NetCDF file: boxes of values through the NetCDF library.

use offing_core::Result;

use super::damaged;
use super::slab::{Axis, Slab, cut, tiles};
use crate::grid::GridIndex;
use crate::header::{Block, Request};
use crate::variable::BAD_QUALITY;

/// Values in one read.
const BOX_VALUES: usize = 1 << 20;
/// In unchunked storage, one box round cells this close is quicker than a read for each.
const TILE_CELLS: usize = 48;

pub(super) fn read(file: &netcdf::File, request: &Request<Slab>) -> Result<Block> {
    let slab = request.storage;
    let failed = |error| damaged(error).at(format!("variable {}", slab.name));
    let missing = || failed(netcdf::Error::NotFound(slab.name.clone()));
    let variable = file.variable(&slab.name).ok_or_else(missing)?;
    let quality = slab.quality.as_ref().and_then(|name| file.variable(name));
    let [chunk_steps, rows, columns] = match variable.chunking() {
        Ok(Some(chunk)) => {
            [Axis::Time, Axis::Row, Axis::Column].map(|a| slab.along(a, &chunk).max(1))
        }
        _ => [1, TILE_CELLS, TILE_CELLS],
    };
    let mut block: Block = vec![Vec::new(); request.cells.len()];
    for tile in tiles(request.cells, rows, columns) {
        let corner = |pick: fn(usize, usize) -> usize| {
            tile.iter().fold(tile[0].1, |corner, (_, cell)| GridIndex {
                row: pick(corner.row, cell.row),
                column: pick(corner.column, cell.column),
            })
        };
        let (low, high) = (corner(usize::min), corner(usize::max));
        let area = (high.row - low.row + 1) * (high.column - low.column + 1);
        let box_steps = (BOX_VALUES / area / chunk_steps).max(1) * chunk_steps;
        for steps in cut(&request.steps, box_steps) {
            let origin = slab.position(steps.start, low);
            let last = slab.position(steps.end - 1, high);
            let shape: Vec<usize> = last.iter().zip(&origin).map(|(z, a)| z - a + 1).collect();
            let extents = (&origin[..], &shape[..]);
            let mut stored: Vec<f64> = variable.get_values(extents).map_err(failed)?;
            if let Some(quality) = &quality {
                let flags: Vec<f64> = quality.get_values(extents).map_err(failed)?;
                let bad =
                    stored.iter_mut().zip(flags).filter(|(_, flag)| BAD_QUALITY.contains(flag));
                bad.for_each(|(value, _)| *value = f64::NAN);
            }
            for &(position, cell) in &tile {
                let offsets = slab.offsets((&origin, &shape), steps.clone(), cell);
                block[position].extend(offsets.map(|offset| slab.value(stored[offset])));
            }
        }
    }
    Ok(block)
}
