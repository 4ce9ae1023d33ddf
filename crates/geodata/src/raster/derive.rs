//! A raster that is worked out from another's pixels as it is read, such as a slope from depths.

use geo::Coord;
use offing_core::Result;

use super::grid::{Grid, Window};
use super::{Mosaic, Raster};
use crate::geometry::ellipsoid::{Position, chord_km};
use crate::library::with_gdal;

/// A pixel and the eight round it, as its file has them.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Neighbourhood {
    /// Row by row. NaN where there is no value, as beyond the file's edge.
    pub values: [[f64; 3]; 3],
    /// On the ground, from one column to the next and from one row to the next.
    pub steps_m: [f64; 2],
}

/// A pixel's new value.
pub(super) type Derivation = fn(&Neighbourhood) -> f64;

impl Mosaic {
    /// The same pixels, each with what `derivation` makes of it. Each tile is taken by itself.
    pub fn derived(&self, derivation: fn(&Neighbourhood) -> f64) -> Result<Mosaic> {
        let tiles = self.tiles().iter().map(|tile| tile.reopened_as(derivation));
        Ok(Mosaic::new(tiles.collect::<Result<_>>()?))
    }
}

impl Raster {
    pub(super) fn read_derived(&self, window: Window, derivation: Derivation) -> Result<Vec<f64>> {
        let wider = self.around(window, 1);
        let stored = self.read_stored(wider)?;
        let Some(steps) = with_gdal(|| Steps::of(&self.grid, window)) else {
            return Ok(vec![f64::NAN; window.len()]);
        };
        // With a frame of one pixel all round, where the file has none.
        let width = window.width + 2;
        let mut framed = vec![f64::NAN; width * (window.height + 2)];
        let [left, top] = [wider.column + 1 - window.column, wider.row + 1 - window.row];
        for (line, values) in framed.chunks_mut(width).skip(top).zip(stored.chunks(wider.width)) {
            let pairs = line[left..].iter_mut().zip(values);
            pairs.filter(|pair| pair.1.is_finite()).for_each(|(own, value)| *own = *value);
        }
        let derive = |column: usize, row: usize| {
            let three =
                |down: usize| [0, 1, 2].map(|own| framed[(row + down) * width + column + own]);
            derivation(&Neighbourhood {
                values: [0, 1, 2].map(three),
                steps_m: steps.at(column, row),
            })
        };
        let mut derived = Vec::with_capacity(window.len());
        for row in 0..window.height {
            derived.extend((0..window.width).map(|column| derive(column, row)));
        }
        Ok(derived)
    }
}

/// The steps in a window, as a row's factor times a column's. That is exact on grids of longitude
/// and latitude, and close wherever the scale changes slowly.
struct Steps {
    by_column_m: Vec<[f64; 2]>,
    by_row: Vec<[f64; 2]>,
}

impl Steps {
    fn of(grid: &Grid, window: Window) -> Option<Steps> {
        const STEP: f64 = 0.01;
        let steps_m = |centres: Vec<Coord>| -> Option<Vec<[f64; 2]>> {
            let corners = |own: Coord| [own, own + (STEP, 0.0).into(), own + (0.0, STEP).into()];
            let positions =
                grid.positions(&centres.into_iter().flat_map(corners).collect::<Vec<_>>())?;
            let steps =
                |own: &[Position]| [1, 2].map(|end| chord_km(own[0], own[end]) * 1000.0 / STEP);
            Some(positions.chunks(3).map(steps).collect())
        };
        let centre = |column: usize, row: usize| Coord {
            x: (window.column + column) as f64 + 0.5,
            y: (window.row + row) as f64 + 0.5,
        };
        let [middle_column, middle_row] = [window.width / 2, window.height / 2];
        let by_column_m = steps_m((0..window.width).map(|own| centre(own, middle_row)).collect())?;
        let by_row_m = steps_m((0..window.height).map(|own| centre(middle_column, own)).collect())?;
        let factors = |own: &[f64; 2]| [0, 1].map(|axis| own[axis] / by_row_m[middle_row][axis]);
        Some(Steps { by_row: by_row_m.iter().map(factors).collect(), by_column_m })
    }

    fn at(&self, column: usize, row: usize) -> [f64; 2] {
        [0, 1].map(|axis| self.by_column_m[column][axis] * self.by_row[row][axis])
    }
}
