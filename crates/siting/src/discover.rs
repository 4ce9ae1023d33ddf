//! The best rectangles, one after another.
//!
//! No rectangle's mean can pass the best pixel near it. So tiles are taken in the order of that
//! bound, and most are never searched.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use offing_core::text::count;
use offing_core::{Bounds, Error, LonLat, Notices, PixelGrid, Result};
use rayon::prelude::*;

use crate::rectangle::Spans;
use crate::{FEW_ZONES, Model, Rectangle, Tally};

/// What to look for.
#[derive(Clone, Copy, Debug)]
pub struct Wanted {
    /// How many zones.
    pub count: usize,
    /// Their length and width.
    pub size_km: [f64; 2],
    /// The least gap between two.
    pub min_separation_km: f64,
}

const TILE: usize = 32;
const BEARINGS: usize = 24;
const MOST_PIXELS: usize = 1_000_000_000;
const MOST_PIXELS_AGAIN: usize = 4_000_000;

/// The best zone, then the best that keeps its distance from that, and so on. `finest_km` is the
/// side of the finest raster's pixels, and `bounds` are the user's, which the map's may pass.
pub fn discover(
    model: &Model,
    (map, finest_km, bounds): (PixelGrid, f64, Option<Bounds>),
    tally: &Tally,
    wanted: &Wanted,
    notices: &mut Notices,
) -> Result<Vec<Rectangle>> {
    let narrow_km = wanted.size_km[0].min(wanted.size_km[1]);
    let [grid, finer] = [(narrow_km / 6.0).min(finest_km.max(narrow_km / 24.0)), narrow_km / 24.0]
        .map(|pixel_km| map.subdivided(pixel_km))
        .map(|grid| bounds.map_or(grid, |bounds| wholly_within(&grid, bounds)));
    if grid.pixels() > MOST_PIXELS {
        return Err(Error::input(
            "the map is too large to search for zones this small",
            "Set smaller bounds under [map].",
        )
        .at("[discover]"));
    }
    let merits = |part: PixelGrid, is_strict: bool| -> Result<Vec<f32>> {
        let block = model.block(part)?;
        let strict = is_strict.then(|| model.terrain.strict_flags(part)).transpose()?;
        let merit = |pixel: usize| match block.flags[pixel]
            | strict.as_ref().map_or(0, |flags| flags[pixel])
        {
            0 => block.best(pixel, tally.merit, &model.ratings_kw)[0],
            _ => f32::NAN,
        };
        Ok((0..part.pixels()).map(merit).collect())
    };
    let mut found = search(grid, wanted, merits)?;
    // Whole pixels must be eligible, so a tight fit shows on small ones alone.
    if found.is_empty() && (grid.pixels() + 1..MOST_PIXELS_AGAIN).contains(&finer.pixels()) {
        found = search(finer, wanted, merits)?;
    }
    if !found.is_empty() && grid.lat_step_deg < 0.9 * map.lat_step_deg {
        notices.note(
            "Zones are looked for on finer pixels than the map's, so eligible.tif may differ under \
             them. resolution_m under [map] shows the detail.",
        );
    }
    if found.len() < wanted.count {
        notices.warn(FEW_ZONES, explain(found.len(), wanted, tally));
    }
    Ok(found)
}

fn wholly_within(grid: &PixelGrid, [west, south, east, north]: Bounds) -> PixelGrid {
    let [wide, high] = [grid.lon_step_deg, grid.lat_step_deg].map(|step_deg| 0.999 * step_deg);
    grid.clipped([west + wide, south + high, east - wide, north - high])
}

fn explain(found: usize, wanted: &Wanted, tally: &Tally) -> String {
    let room = match found {
        0 => "length_km and width_km".to_owned(),
        _ => format!("min_separation_km ({})", wanted.min_separation_km),
    };
    let why = match tally.binding() {
        Some(rule) if rule.only_km2.unwrap_or(0.0) >= tally.eligible_km2 / 2.0 => {
            format!(
                "The binding limit is {}, which rules out {:.0} km². Ease that, or {room}",
                rule.name, rule.area_km2
            )
        }
        Some(rule) => format!(
            "The binding limit is {room}, and after that {}. Ease them, or widen the map",
            rule.name
        ),
        None => format!(
            "The binding limit is {room}, where there is wind data. Ease that, or widen the map"
        ),
    };
    format!(
        "Discovery found {found} of {}: {:.0} of the map's {:.0} km² of sea are eligible. {why}.",
        count(wanted.count, "zone"),
        tally.eligible_km2,
        tally.sea_km2
    )
}

/// `merits` gives a part's pixels, NaN where not eligible: strictly so, or by a test that may
/// let more through.
fn search(
    grid: PixelGrid,
    wanted: &Wanted,
    merits: impl Fn(PixelGrid, bool) -> Result<Vec<f32>>,
) -> Result<Vec<Rectangle>> {
    let [across, down] = [grid.columns, grid.rows].map(|pixels| pixels.div_ceil(TILE));
    let mut peaks = vec![f32::NAN; across * down];
    for corner in grid.corners([16 * TILE; 2]) {
        let part = grid.block(corner, [16 * TILE; 2]);
        for (pixel, merit) in merits(part, false)?.into_iter().enumerate() {
            let peak = &mut peaks[(corner[1] + pixel / part.columns) / TILE * across
                + (corner[0] + pixel % part.columns) / TILE];
            *peak = peak.max(merit);
        }
    }
    let halo = |tile: usize| {
        let pixel_km = grid.pixel_km(tile / across * TILE + TILE / 2);
        pixel_km.map(|side_km| {
            ((wanted.size_km[0].hypot(wanted.size_km[1]) / 1.98 / side_km) as usize + 2).min(2000)
        })
    };
    let bound = |tile: usize| {
        let around = |at: usize, pixels: usize, end: usize| {
            at.saturating_sub(pixels.div_ceil(TILE))..end.min(at + pixels.div_ceil(TILE) + 1)
        };
        let [columns, rows] = [
            around(tile % across, halo(tile)[0], across),
            around(tile / across, halo(tile)[1], down),
        ];
        rows.flat_map(|row| &peaks[row * across..][columns.clone()])
            .copied()
            .fold(f32::NAN, f32::max)
    };
    // Of equals, a rectangle comes before a bound, and then the first tile.
    let open = (0..peaks.len()).filter(|tile| !peaks[*tile].is_nan());
    let mut queue: BinaryHeap<_> =
        open.map(|tile| (ordered(bound(tile)), false, Reverse(tile))).collect();
    let mut best_of_tile: Vec<Option<Rectangle>> = vec![None; peaks.len()];
    let mut found: Vec<Rectangle> = Vec::new();
    while let Some((merit, _, Reverse(tile))) = queue.pop().filter(|_| found.len() < wanted.count) {
        if let Some(best) = best_of_tile[tile].take().filter(|best| is_apart(best, &found, wanted))
        {
            found.push(best);
            queue.push((merit, false, Reverse(tile)));
            continue;
        }
        let ([column, row], [wide, high]) =
            ([tile % across * TILE, tile / across * TILE], halo(tile));
        let corner = [column.saturating_sub(wide), row.saturating_sub(high)];
        let part =
            grid.block(corner, [column + TILE + wide - corner[0], row + TILE + high - corner[1]]);
        let centres = [column - corner[0], row - corner[1]];
        if let Some((merit, best)) = best_in(&part, &merits(part, true)?, centres, wanted, &found) {
            best_of_tile[tile] = Some(best);
            queue.push((ordered(merit), true, Reverse(tile)));
        }
    }
    Ok(found)
}

/// The best rectangle centred in the tile at `corner` of a part.
fn best_in(
    part: &PixelGrid,
    merits: &[f32],
    corner: [usize; 2],
    wanted: &Wanted,
    found: &[Rectangle],
) -> Option<(f32, Rectangle)> {
    // For each row, the sum of the merits and the count of the gaps before each column.
    let running = |row: &[f32]| {
        let sums = row.iter().scan([0.0; 2], |sums, merit| {
            *sums = if merit.is_nan() {
                [sums[0], sums[1] + 1.0]
            } else {
                [sums[0] + f64::from(*merit), sums[1]]
            };
            Some(*sums)
        });
        std::iter::once([0.0; 2]).chain(sums).collect::<Vec<[f64; 2]>>()
    };
    let rows: Vec<_> = merits.chunks(part.columns).map(running).collect();
    let sum = |spans: &Spans, [column, row]: [usize; 2], which: usize| {
        spans.iter().try_fold(0.0, |sum, (south, east)| {
            let own = rows.get(row.checked_add_signed(*south)?)?;
            let at = |east: isize| Some(own.get(column.checked_add_signed(east)?)?[which]);
            Some(sum + at(east.end)? - at(east.start)?).filter(|sum| which == 0 || *sum == 0.0)
        })
    };
    let pixel_km = part.pixel_km(corner[1] + TILE / 2);
    let at_bearing = |step: usize| {
        // From east round to west, so that a tie goes to a zone's usual bearing.
        let bearing_deg = (90.0 + step as f64 * 180.0 / BEARINGS as f64) % 180.0;
        let shape = Rectangle {
            centre: LonLat { lon: 0.0, lat: 0.0 },
            bearing_deg,
            size_km: wanted.size_km,
        };
        let [held, touched] = shape.footprints(pixel_km);
        let pixels: usize = held.iter().map(|span| span.1.len()).sum();
        let centres =
            (0..TILE * TILE).map(|index| [corner[0] + index % TILE, corner[1] + index / TILE]);
        let fitting = centres.filter_map(|at| {
            Some(((sum(&touched, at, 1).and(sum(&held, at, 0))? / pixels as f64) as f32, at))
        });
        let mut best: Option<(f32, Rectangle)> = None;
        for (merit, [column, row]) in fitting {
            let own = Rectangle { centre: part.centre(column, row).on_earth(), ..shape };
            if best.is_none_or(|best| merit > best.0) && is_apart(&own, found, wanted) {
                best = Some((merit, own));
            }
        }
        best
    };
    let bests: Vec<_> = (0..BEARINGS).into_par_iter().filter_map(at_bearing).collect();
    bests.into_iter().rev().max_by(|a, b| a.0.total_cmp(&b.0))
}

fn is_apart(own: &Rectangle, found: &[Rectangle], wanted: &Wanted) -> bool {
    let [length_km, width_km] = wanted.size_km;
    found.iter().all(|other| {
        let shrink = own.centre.lat.midpoint(other.centre.lat).to_radians().cos();
        let rough_km = (offing_core::wrap_lon_deg(own.centre.lon - other.centre.lon) * shrink)
            .hypot(own.centre.lat - other.centre.lat)
            * offing_core::KM_PER_DEG;
        let clear_km = rough_km - wanted.min_separation_km;
        // The exact gap is dear, and needed only in a ring about the other.
        clear_km - 0.02 * rough_km > length_km.hypot(width_km)
            || (clear_km + 0.02 * rough_km > length_km.min(width_km)
                && own.gap_km(other) > wanted.min_separation_km * 1.002)
    })
}

/// An integer that sorts as the number does.
fn ordered(merit: f32) -> i32 {
    let bits = merit.to_bits().cast_signed();
    bits ^ ((bits >> 31).cast_unsigned() >> 1).cast_signed()
}

#[cfg(test)]
mod tests {
    use offing_core::Field;
    use rand::{Rng, SeedableRng};

    use super::*;

    /// Every centre and bearing, with each pixel tested on its own.
    fn brute_force(field: &Field, wanted: &Wanted, found: &[Rectangle]) -> Option<f64> {
        let (grid, mut best) = (field.grid, None::<f64>);
        for (centre, bearing) in
            (0..grid.pixels()).flat_map(|pixel| (0..BEARINGS).map(move |bearing| (pixel, bearing)))
        {
            let own = Rectangle {
                centre: grid.centre(centre % grid.columns, centre / grid.columns),
                bearing_deg: bearing as f64 * 7.5,
                size_km: wanted.size_km,
            };
            let merit =
                mean_under(field, &own).filter(|merit| best.is_none_or(|best| *merit > best));
            if merit.is_some()
                && found.iter().all(|other| own.gap_km(other) > wanted.min_separation_km * 1.002)
            {
                best = merit;
            }
        }
        best
    }

    fn mean_under(field: &Field, own: &Rectangle) -> Option<f64> {
        let [x, y] = field.grid.locate(own.centre);
        let [held, touched] = own.footprints([1.1132, 1.1057]).map(|spans| {
            let pixels = spans
                .into_iter()
                .flat_map(|(row, columns)| columns.map(move |column| (column, row)));
            pixels
                .map(|(column, row)| field.at(field.grid.place(x + column as f64, y + row as f64)))
                .collect::<Option<Vec<f32>>>()
        });
        touched.and(held).map(|values| {
            values.iter().map(|value| f64::from(*value)).sum::<f64>() / values.len() as f64
        })
    }

    #[test]
    fn each_zone_is_the_best_that_brute_force_finds() {
        let grid = PixelGrid {
            west_deg: 10.0,
            north_deg: 0.2,
            lon_step_deg: 0.01,
            lat_step_deg: 0.01,
            columns: 70,
            rows: 40,
        };
        let mut random = rand_pcg::Pcg64Mcg::seed_from_u64(3);
        let merit = |pixel: usize| {
            if random.random_bool(0.02) {
                f32::NAN
            } else {
                random.random::<f32>() - 5.0 + (pixel % 70) as f32 / 100.0
            }
        };
        let field = Field { grid, values: (0..grid.pixels()).map(merit).collect() };
        let wanted = Wanted { count: 6, size_km: [9.0, 4.0], min_separation_km: 7.0 };
        let part_of = |part: PixelGrid, _| {
            Ok((0..part.pixels())
                .map(|i| {
                    field.at(part.centre(i % part.columns, i / part.columns)).unwrap_or(f32::NAN)
                })
                .collect())
        };
        let found = search(grid, &wanted, part_of).unwrap();
        assert_eq!(found.len(), 6);
        for (index, own) in found.iter().enumerate() {
            offing_testkit::assert_close(
                mean_under(&field, own).unwrap(),
                brute_force(&field, &wanted, &found[..index]).unwrap(),
                1e-6,
            );
        }
    }
}
