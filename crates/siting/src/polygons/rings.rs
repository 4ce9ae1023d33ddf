//! The outline of some pixels, as rings that touch neither themselves nor each other.

use std::collections::BTreeMap;

use super::flood::beside;

/// Corners of pixels, across and down. The inside is on the right hand as a map shows it.
pub(super) type Ring = Vec<[f64; 2]>;

/// The shell, and then the holes. `pixels` lie clear of the edge of a raster of `merits`.
pub(super) fn trace(pixels: &[usize], columns: usize, merits: &[f32]) -> Vec<Ring> {
    let mut is_in = vec![false; merits.len()];
    pixels.iter().for_each(|own| is_in[*own] = true);
    fill_dips(&mut is_in, columns, merits);
    while part_corners(&mut is_in, columns) {}
    let largest = groups(&is_in, columns).into_iter().max_by_key(Vec::len).unwrap_or_default();

    // From each corner on the outline to the next, where a corner has the index of the pixel after it.
    let mut next = BTreeMap::new();
    for &pixel in &largest {
        let corners = [pixel, pixel + 1, pixel + 1 + columns, pixel + columns, pixel];
        let [above, left, right, below] = beside(pixel, columns);
        let sides = [above, right, below, left].into_iter().zip(corners.array_windows());
        next.extend(sides.filter(|side| !is_in[side.0]).map(|(_, &[from, to])| (from, to)));
    }
    // The first corner of all lies on the shell.
    let mut rings = Vec::new();
    while let Some((&first, _)) = next.first_key_value() {
        let corners =
            std::iter::successors(Some(first), |own| next.remove(own).filter(|to| *to != first));
        rings.push(corners.map(|own| [(own % columns) as f64, (own / columns) as f64]).collect());
    }
    rings
}

/// Takes in the sea that is enclosed, and was left out only for being a little worse.
fn fill_dips(is_in: &mut [bool], columns: usize, merits: &[f32]) {
    let is_out: Vec<bool> = is_in.iter().map(|own| !own).collect();
    // The first group holds the raster's first pixel, and so all that is outside.
    for hole in groups(&is_out, columns).into_iter().skip(1) {
        hole.into_iter().for_each(|own| is_in[own] = !merits[own].is_nan());
    }
}

/// Where two pixels meet only at a corner, drops one. Returns whether there was any such.
fn part_corners(is_in: &mut [bool], columns: usize) -> bool {
    let mut has_parted = false;
    for first in 0..is_in.len() - columns - 1 {
        let [a, b, c, d] = [0, 1, columns, columns + 1].map(|step| is_in[first + step]);
        if a == d && b == c && a != b {
            is_in[if a { first } else { first + 1 }] = false;
            has_parted = true;
        }
    }
    has_parted
}

/// Of the pixels that are set and share sides, in the order of their first pixels.
fn groups(is_set: &[bool], columns: usize) -> Vec<Vec<usize>> {
    let mut is_left = is_set.to_vec();
    let group = |first: usize| {
        let mut group = std::mem::take(&mut is_left[first]).then(|| vec![first])?;
        let mut done = 0;
        while let Some(&pixel) = group.get(done) {
            // A step off one side leads onto the other, which is outside too.
            let steps = [-1, 1, columns as isize, -(columns as isize)];
            let near = steps.into_iter().filter_map(|step| pixel.checked_add_signed(step));
            group.extend(near.filter(|own| is_left.get_mut(*own).is_some_and(std::mem::take)));
            done += 1;
        }
        Some(group)
    };
    (0..is_set.len()).filter_map(group).collect()
}
