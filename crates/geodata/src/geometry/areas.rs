//! Areas to fill, from a field.

use geo::bool_ops::FillRule;
use geo::{BooleanOps, Coord, LineString, MultiPolygon, Polygon};
use offing_core::{Field, KM_PER_DEG, LonLat, PixelGrid, Rings};

use super::ellipsoid::coord;
use super::lines::{rect, without_straights, zero_contour};
use super::longitude::{cut_at_180, gather};
use super::planar::{densify, map_rings};
use super::wound_rings;

/// Ground to fill on a map.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Ground {
    /// Its polygons.
    pub polygons: Vec<Rings>,
    /// If it was traced from pixels, their side.
    pub pixel_km: Option<f64>,
}

impl Ground {
    /// Where a field is above 0, on pixels as fine as `most_vertices` allows.
    pub fn above_zero(field: &Field, most_vertices: usize) -> Ground {
        let mut leap = 1;
        loop {
            let framed = framed(field, leap);
            // Traced on a plain sheet, where no ring is cut at 180 degrees.
            let step_deg = 80.0 / framed.grid.columns.max(framed.grid.rows) as f64;
            let grid = framed.grid;
            let sheet = PixelGrid {
                west_deg: 0.0,
                north_deg: 0.0,
                lon_step_deg: step_deg,
                lat_step_deg: step_deg,
                ..grid
            };
            let mut rings = zero_contour(&Field { grid: sheet, values: framed.values });
            rings.iter_mut().for_each(without_straights);
            if rings.iter().map(Vec::len).sum::<usize>() > most_vertices.max(16) {
                leap += leap.div_ceil(2);
                continue;
            }
            let filled = |ring: Vec<LonLat>| Polygon::new(line(&ring), Vec::new());
            let rings: MultiPolygon = rings.into_iter().map(filled).collect();
            let nested = (rect(sheet.bounds()).to_polygon())
                .intersection_with_fill_rule(&rings, FillRule::EvenOdd);
            let on_earth = |ring: &[Coord]| {
                let place = |own: Coord| coord(grid.place(own.x / step_deg, -own.y / step_deg));
                // A long edge must bend with the grid when it is projected.
                Some(densify(ring, 2.0).into_iter().map(place).collect())
            };
            let polygons = nested.iter().filter_map(|polygon| map_rings(polygon, on_earth));
            let pixel_km = Some(grid.lat_step_deg * KM_PER_DEG);
            return Ground { pixel_km, ..Ground::of(polygons.collect()) };
        }
    }

    pub(crate) fn of(polygons: Vec<Polygon>) -> Ground {
        Ground { polygons: wound_rings(&cut_at_180(&gather(polygons))), pixel_km: None }
    }
}

pub(crate) fn line(places: &[LonLat]) -> LineString {
    places.iter().copied().map(coord).collect()
}

/// Every `leap`th pixel, in a frame so that each ring closes. The frame and any gap mirror the value
/// beside them, which puts a ring on the pixels' edge there.
fn framed(field: &Field, leap: usize) -> Field {
    let corner = field.grid.place(-(leap as f64), -(leap as f64));
    let [columns, rows] = [field.grid.columns, field.grid.rows].map(|own| own.div_ceil(leap) + 2);
    let grid = PixelGrid {
        west_deg: corner.lon,
        north_deg: corner.lat,
        lon_step_deg: field.grid.lon_step_deg * leap as f64,
        lat_step_deg: field.grid.lat_step_deg * leap as f64,
        columns,
        rows,
    };
    let sample = |column: usize, row: usize| {
        if !(1..columns - 1).contains(&column) || !(1..rows - 1).contains(&row) {
            return f32::NAN;
        }
        let own = |at: usize, count: usize| ((at - 1) * leap + leap / 2).min(count - 1);
        field.values
            [own(row, field.grid.rows) * field.grid.columns + own(column, field.grid.columns)]
    };
    let value = |column: usize, row: usize| match sample(column, row) {
        gap if gap.is_nan() => {
            let [left, up] = [column, row].map(|at| at.saturating_sub(1));
            let beside = [[left, row], [column + 1, row], [column, up], [column, row + 1]];
            -beside.into_iter().map(|[x, y]| sample(x, y)).fold(f32::MIN_POSITIVE, f32::max)
        }
        value => value,
    };
    let values = (0..rows).flat_map(|row| (0..columns).map(move |column| value(column, row)));
    Field { grid, values: values.collect() }
}

#[cfg(test)]
mod tests {
    use geo::Contains;
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(offing_testkit::seeded(64))]

        #[test]
        fn the_polygons_hold_just_the_pixels_above_zero(
            values in prop::collection::vec(prop::sample::select(vec![-3.0, -1.0, 2.0, 5.0, f32::NAN]), 72),
            west_deg in prop::sample::select(vec![-3.0, 179.02]),
        ) {
            let grid = PixelGrid {
                west_deg, north_deg: 55.0, lon_step_deg: 0.25, lat_step_deg: 0.1, columns: 9, rows: 8,
            };
            let field = Field { grid, values };
            let polygon = |rings: &Rings| Polygon::new(line(&rings[0]), rings[1..].iter().map(|own| line(own)).collect());
            let ground: MultiPolygon = Ground::above_zero(&field, 1000).polygons.iter().map(polygon).collect();
            for (pixel, value) in field.values.iter().enumerate() {
                let centre = coord(grid.centre(pixel % 9, pixel / 9).on_earth());
                prop_assert_eq!(ground.contains(&centre), *value > 0.0);
            }
            let coarse = Ground::above_zero(&field, 20).polygons;
            prop_assert!(coarse.len() <= 6);
        }
    }
}
