//! Where a field lies in a NetCDF variable, and how its stored numbers become values.

use std::collections::BTreeMap;
use std::ops::Range;

use serde::{Deserialize, Serialize};

use crate::grid::GridIndex;
use crate::variable::Linear;

/// A variable with every dimension but time, latitude and longitude held at one index.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Slab {
    pub(crate) name: String,
    /// The role of each of the variable's dimensions, in its order.
    pub(super) axes: Vec<Axis>,
    pub(super) unpack: Linear,
    pub(crate) is_16_bit: bool,
    /// The stored numbers that mean missing, NaN aside.
    pub(super) fills: Vec<f64>,
    /// The least and the greatest valid stored number, if that rules out any plausible value.
    pub(crate) valid: Option<[f64; 2]>,
    /// The variable that flags its bad values, as a buoy has.
    pub(super) quality: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(super) enum Axis {
    Time,
    Row,
    Column,
    Fixed(usize),
}

/// The cells that fall in one tile of the grid, each with its position in the request.
pub(crate) type Tile = Vec<(usize, GridIndex)>;

impl Slab {
    pub(super) fn value(&self, stored: f64) -> f32 {
        let is_invalid = self.valid.is_some_and(|[low, high]| stored < low || stored > high);
        if is_invalid || self.fills.contains(&stored) {
            f32::NAN
        } else {
            self.unpack.apply(stored) as f32
        }
    }

    /// The index of one value along each dimension.
    pub(super) fn position(&self, step: usize, cell: GridIndex) -> Vec<usize> {
        let index = |axis: &Axis| match axis {
            Axis::Time => step,
            Axis::Row => cell.row,
            Axis::Column => cell.column,
            Axis::Fixed(index) => *index,
        };
        self.axes.iter().map(index).collect()
    }

    /// The entry of `sizes` for one axis; 1 when the variable lacks that axis.
    pub(super) fn along(&self, axis: Axis, sizes: &[usize]) -> usize {
        self.axes.iter().zip(sizes).find(|pair| *pair.0 == axis).map_or(1, |pair| *pair.1)
    }

    /// Where a cell's `steps` lie in a row-major box that starts at `origin` and has `shape`.
    pub(super) fn offsets(
        &self,
        (origin, shape): (&[usize], &[usize]),
        steps: Range<usize>,
        cell: GridIndex,
    ) -> impl Iterator<Item = usize> + use<> {
        let offset = |step| {
            let dimensions = self.position(step, cell).into_iter().zip(origin).zip(shape);
            dimensions.fold(0, |offset, ((index, start), size)| offset * size + index - start)
        };
        let first = offset(steps.start);
        let stride = offset(steps.start + 1) - first;
        (0..steps.len()).map(move |step| first + step * stride)
    }
}

/// Groups cells by tiles of `rows` x `columns`.
pub(crate) fn tiles(cells: &[GridIndex], rows: usize, columns: usize) -> Vec<Tile> {
    let mut tiles: BTreeMap<(usize, usize), Tile> = BTreeMap::new();
    for (position, &cell) in cells.iter().enumerate() {
        tiles.entry((cell.row / rows, cell.column / columns)).or_default().push((position, cell));
    }
    tiles.into_values().collect()
}

/// Cuts a range at every multiple of `length`.
pub(super) fn cut(steps: &Range<usize>, length: usize) -> impl Iterator<Item = Range<usize>> {
    (steps.start / length..steps.end.div_ceil(length))
        .map(move |part| (part * length).max(steps.start)..((part + 1) * length).min(steps.end))
}
