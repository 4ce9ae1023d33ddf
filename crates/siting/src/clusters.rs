//! The yield of the eligible sea when all of it is built. Pixels that share a side make one cluster,
//! which loses the more to wakes the larger it is.

use offing_core::PixelGrid;

use crate::MapFarms;

/// Joins pixels as they come, block by block, and holds only the patches that may still grow.
pub(crate) struct Clusters {
    grid: PixelGrid,
    farms: MapFarms,
    /// The last eligible pixel of each column of the map, and of each row.
    in_column: Vec<Option<Last>>,
    in_row: Vec<Option<Last>>,
    patches: Vec<Patch>,
    /// Area times capacity factor by class of the potential, of the clusters that are whole.
    closed_km2: Vec<f64>,
}

#[derive(Clone, Copy)]
struct Last {
    /// Its place along that column or row.
    at: usize,
    patch: usize,
}

#[derive(Default)]
struct Patch {
    /// The patch that it has become part of.
    merged_into: Option<usize>,
    area_km2: f64,
    parts: Vec<Part>,
}

/// Some sea of one class, with one best turbine.
#[derive(Clone, Copy)]
pub(crate) struct Part {
    pub(crate) class: usize,
    pub(crate) turbine: usize,
    /// Area times net capacity factor: without wakes, in the map's farm, and in the largest cluster.
    pub(crate) yielding_km2: [f64; 3],
}

impl Clusters {
    pub(crate) fn new(grid: PixelGrid, farms: MapFarms, classes: usize) -> Clusters {
        Clusters {
            grid,
            farms,
            in_column: vec![None; grid.columns],
            in_row: vec![None; grid.rows],
            patches: Vec::new(),
            closed_km2: vec![0.0; classes],
        }
    }

    /// A block's first column and row in the map.
    pub(crate) fn corner_of(&self, block: &PixelGrid) -> [usize; 2] {
        self.grid.locate(block.centre(0, 0)).map(|at| at as usize)
    }

    /// Adds an eligible pixel, after those to its north and west. One without a yield has no part.
    #[inline]
    pub(crate) fn add(&mut self, [column, row]: [usize; 2], area_km2: f64, part: Option<Part>) {
        let touching =
            |last: Option<Last>, at: usize| Some(last.filter(|own| own.at + 1 == at)?.patch);
        let sides = [touching(self.in_column[column], row), touching(self.in_row[row], column)];
        let patch = match sides.map(|side| side.map(|patch| self.root(patch))) {
            [Some(north), Some(west)] if north != west => {
                self.merge(north.min(west), north.max(west))
            }
            [Some(patch), _] | [_, Some(patch)] => patch,
            [None, None] => {
                self.patches.push(Patch::default());
                self.patches.len() - 1
            }
        };
        self.in_column[column] = Some(Last { at: row, patch });
        self.in_row[row] = Some(Last { at: column, patch });
        self.patches[patch].area_km2 += area_km2;
        if let Some(part) = part {
            self.patches[patch].add(part);
        }
    }

    /// Closes the patches that no later block can touch.
    pub(crate) fn end_block(&mut self, block: &PixelGrid) {
        let [left, top] = self.corner_of(block);
        let (mut open, mut moved_to) = (Vec::new(), vec![None; self.patches.len()]);
        let (mut in_column, mut in_row) =
            (std::mem::take(&mut self.in_column), std::mem::take(&mut self.in_row));
        let columns = in_column.iter_mut().flatten().filter(|last| last.at + 1 >= top);
        let rows = in_row[top..top + block.rows].iter_mut().flatten();
        for last in columns.chain(rows.filter(|last| last.at + 1 == left + block.columns)) {
            let root = self.root(last.patch);
            last.patch = *moved_to[root].get_or_insert_with(|| {
                open.push(std::mem::take(&mut self.patches[root]));
                open.len() - 1
            });
        }
        (self.in_column, self.in_row) = (in_column, in_row);
        for patch in std::mem::replace(&mut self.patches, open) {
            patch.close(&self.farms, &mut self.closed_km2);
        }
    }

    /// Area times capacity factor by class, once every block has been added.
    pub(crate) fn yielding_km2(&self) -> Vec<f64> {
        let mut sums_km2 = self.closed_km2.clone();
        self.patches.iter().for_each(|patch| patch.close(&self.farms, &mut sums_km2));
        sums_km2
    }

    #[inline]
    fn root(&mut self, patch: usize) -> usize {
        let mut root = patch;
        while let Some(next) = self.patches[root].merged_into {
            root = next;
        }
        if root != patch {
            self.patches[patch].merged_into = Some(root);
        }
        root
    }

    fn merge(&mut self, into: usize, from: usize) -> usize {
        let merged = Patch { merged_into: Some(into), ..Patch::default() };
        let Patch { area_km2, parts, .. } = std::mem::replace(&mut self.patches[from], merged);
        self.patches[into].area_km2 += area_km2;
        parts.into_iter().for_each(|part| self.patches[into].add(part));
        into
    }
}

impl Patch {
    #[inline]
    fn add(&mut self, part: Part) {
        match self
            .parts
            .iter_mut()
            .find(|own| (own.class, own.turbine) == (part.class, part.turbine))
        {
            Some(own) => (0..3).for_each(|size| own.yielding_km2[size] += part.yielding_km2[size]),
            None => self.parts.push(part),
        }
    }

    fn close(&self, farms: &MapFarms, sums_km2: &mut [f64]) {
        for Part { class, turbine, yielding_km2 } in &self.parts {
            let farms = &farms.turbines[*turbine];
            let weights = farms.squares.blend(self.area_km2 * farms.per_km2);
            sums_km2[*class] +=
                weights.iter().zip(yielding_km2).map(|(weight, own)| weight * own).sum::<f64>();
        }
    }
}

#[cfg(test)]
mod tests {
    use offing_core::Notices;
    use offing_farm::Wake;
    use proptest::prelude::*;

    use super::*;

    const SIDE: usize = 14;

    /// The size of each eligible pixel's cluster, by flooding.
    fn sizes(is_eligible: &[bool]) -> Vec<usize> {
        let size = |first: usize| {
            let (mut found, mut next) = (vec![first], 0);
            while let Some(&pixel) = found.get(next) {
                let touches = |other: usize| {
                    (pixel % SIDE).abs_diff(other % SIDE) + (pixel / SIDE).abs_diff(other / SIDE)
                        == 1
                };
                let more: Vec<_> = (0..SIDE * SIDE)
                    .filter(|own| is_eligible[*own] && touches(*own) && !found.contains(own))
                    .collect();
                found.extend(more);
                next += 1;
            }
            found.len()
        };
        (0..SIDE * SIDE).filter(|pixel| is_eligible[*pixel]).map(size).collect()
    }

    proptest! {
        #![proptest_config(offing_testkit::seeded(12))]
        #[test]
        fn blocks_of_any_size_find_the_clusters_that_flooding_does(
            is_eligible in prop::collection::vec(prop::bool::weighted(0.58), SIDE * SIDE),
            size in [1..9usize, 1..9usize],
        ) {
            let turbine = offing_turbine::built_in("IEA-15-240").unwrap();
            let wake = Wake::Jensen { expansion: 0.04 };
            let farms = MapFarms::of(wake, &[(&turbine, 150.0)], 5.0, |_| 9.0, 0.0, &mut Notices::default());
            let grid = PixelGrid { west_deg: 179.9, north_deg: 50.0, lon_step_deg: 0.02, lat_step_deg: 0.02, columns: SIDE, rows: SIDE };
            let part = Part { class: 0, turbine: 0, yielding_km2: [3.0, 2.0, 1.0] };
            let mut clusters = Clusters::new(grid, farms.clone(), 1);
            for corner in grid.corners(size) {
                let block = grid.block(corner, size);
                let [left, top] = clusters.corner_of(&block);
                let pixels = (0..block.pixels()).map(|own| [left + own % block.columns, top + own / block.columns]);
                pixels.filter(|[x, y]| is_eligible[y * SIDE + x]).for_each(|pixel| clusters.add(pixel, 6.0, Some(part)));
                clusters.end_block(&block);
            }
            let own = |pixels: usize| farms.turbines[0].squares.blend(2.0 * pixels as f64);
            let expected: f64 = sizes(&is_eligible).into_iter().map(own).map(|[a, b, c]| 3.0 * a + 2.0 * b + c).sum();
            offing_testkit::assert_close(clusters.yielding_km2()[0], expected, 1e-9);
        }
    }
}
