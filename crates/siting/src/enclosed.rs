//! Lakes and low ground, which a depth grid cannot tell from the sea.

use offing_core::{Field, Notices};
use offing_geodata::pixel_area_km2;

use crate::MAP_COVERAGE;

/// Warns if land encloses over 2 % of the eligible sea. Land has a depth of 0 or less.
pub fn review_enclosed(depth_m: &Field, eligible: &Field, notices: &mut Notices) {
    let waters = waters(depth_m, eligible);
    let all_km2: f64 = waters.iter().map(|water| water.eligible_km2).sum();
    // A map may hold a whole sea, as it may the Black Sea.
    let whole_sea = (waters.iter().map(|water| water.pixels).max())
        .filter(|pixels| 5 * pixels > depth_m.grid.pixels());
    let enclosed = || waters.iter().filter(|own| !own.is_open && Some(own.pixels) != whole_sea);
    let km2: f64 = enclosed().map(|water| water.eligible_km2).sum();
    let largest = enclosed().max_by(|a, b| a.eligible_km2.total_cmp(&b.eligible_km2));
    if let Some(Water { first, .. }) = largest.filter(|_| km2 > 0.02 * all_km2) {
        let grid = depth_m.grid;
        let message = format!(
            "About {km2:.0} of the {all_km2:.0} km² of eligible sea are enclosed by land, as at {}. \
             A depth grid shows lakes and ground below sea level as sea: keep them out with a \
             [boundary].",
            grid.centre(first % grid.columns, first / grid.columns)
        );
        notices.warn(MAP_COVERAGE, message);
    }
}

/// Pixels under water that touch, if only at a corner.
struct Water {
    first: usize,
    pixels: usize,
    eligible_km2: f64,
    /// Whether it reaches the edge of what is known.
    is_open: bool,
}

fn waters(depth_m: &Field, eligible: &Field) -> Vec<Water> {
    let grid = depth_m.grid;
    let row_km2: Vec<f64> = (0..grid.rows).map(|row| pixel_area_km2(&grid, row)).collect();
    let mut is_left: Vec<bool> = depth_m.values.iter().map(|depth_m| *depth_m > 0.0).collect();
    let flood = |first: usize| {
        let mut waiting = std::mem::take(&mut is_left[first]).then(|| vec![first])?;
        let mut water = Water { first, pixels: 0, eligible_km2: 0.0, is_open: false };
        while let Some(pixel) = waiting.pop() {
            let (column, row) = (pixel % grid.columns, pixel / grid.columns);
            let around = |at: usize, end: usize| at.saturating_sub(1)..end.min(at + 2);
            let (columns, rows) = (around(column, grid.columns), around(row, grid.rows));
            water.pixels += 1;
            water.eligible_km2 +=
                row_km2[row] * f64::from(eligible.at(grid.centre(column, row)) == Some(1.0));
            let near =
                rows.flat_map(|row| columns.clone().map(move |own| row * grid.columns + own));
            water.is_open |= near.clone().filter(|own| !depth_m.values[*own].is_nan()).count() < 9;
            waiting.extend(near.filter(|pixel| std::mem::take(&mut is_left[*pixel])));
        }
        Some(water)
    };
    (0..grid.pixels()).filter_map(flood).collect()
}
