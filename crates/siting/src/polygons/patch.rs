//! One zone on fine pixels. It is painted with a round brush, so no part of it is narrower than that.

use offing_core::{PixelGrid, Rings};
use offing_geodata::Shape;

use super::WantedPolygons;
use super::flood::{Window, Worth};
use super::rings::trace;
use super::simplify::{Size, Tolerance, simplified};

/// The merit is averaged this far round, over the side of a square zone, so that an outline follows
/// the sea and not its noise.
const SMOOTHING: f64 = 0.08;
/// Straightening an outline mostly cuts it, so more is grown than is wanted.
const MOST_GROWN: f64 = 1.4;
/// The error in the area that ends the tries.
const AREA_TOLERANCE: f64 = 0.002;
const MOST_TRIES: usize = 8;

/// The sea about a seed.
pub(super) struct Ground {
    pub(super) window: Window,
    /// Its pixels on the Earth.
    pub(super) grid: PixelGrid,
    /// NaN where no zone may be.
    pub(super) merits: Vec<f32>,
}

/// A zone as it grew.
pub(super) struct Patch {
    ground: Ground,
    /// In the order of painting, so that any first part is a smaller zone.
    pixels: Vec<usize>,
    brush_km: f64,
}

impl Ground {
    /// The brush starts as near to the seed as it fits, if that is within `start_km`.
    pub(super) fn grow(
        self,
        wanted: &WantedPolygons,
        reach_km: f64,
        start_km: f64,
    ) -> Option<Patch> {
        let (window, brush) = (self.window, self.brush(wanted.brush_km() / 2.0));
        let under = |pixel: usize| brush.iter().map(move |step| pixel.wrapping_add_signed(*step));
        let is_open = |own: usize| self.merits.get(own).is_some_and(|merit| !merit.is_nan());
        let fits = |pixel: usize| under(pixel).all(is_open);
        let start = window.flood(window.pixels() / 2, start_km, |_| 0.0).find(|own| fits(*own))?;

        let smooth = self.smoothed(SMOOTHING * wanted.side_km());
        let merit = |pixel: usize| if fits(pixel) { smooth[pixel] } else { f64::NAN };
        let most = (MOST_GROWN * wanted.area_km2 / window.pixel_km2()) as usize;
        let mut is_painted = vec![false; window.pixels()];
        let strokes = window.flood(start, reach_km, merit).flat_map(under);
        let pixels = strokes.filter(|own| !std::mem::replace(&mut is_painted[*own], true));
        let pixels = pixels.take(most).collect();
        Some(Patch { ground: self, pixels, brush_km: wanted.brush_km() })
    }

    /// The steps from a pixel to each within a radius, the nearest first.
    fn brush(&self, radius_km: f64) -> Vec<isize> {
        let middle = self.window.pixels() / 2;
        self.window
            .flood(middle, radius_km, |_| 0.0)
            .map(|own| own as isize - middle as isize)
            .collect()
    }

    /// The mean of the merits in a box about each pixel.
    fn smoothed(&self, reach_km: f64) -> Vec<f64> {
        let [columns, rows] = self.window.size();
        let [across, down] =
            self.window.pixel_km.map(|side_km| (reach_km / side_km).round() as usize);
        // The sum and the count of the merits above and left of each corner of a pixel.
        let mut before = vec![[0.0; 2]; (columns + 1) * (rows + 1)];
        for (row, merits) in self.merits.chunks(columns).enumerate() {
            let mut along = [0.0; 2];
            for (above, merit) in (row * (columns + 1) + 1..).zip(merits) {
                if !merit.is_nan() {
                    along = [along[0] + f64::from(*merit), along[1] + 1.0];
                }
                before[above + columns + 1] = [0, 1].map(|own| before[above][own] + along[own]);
            }
        }
        let mean = |pixel: usize| {
            let (column, row) = (pixel % columns, pixel / columns);
            let [left, right] = [column.saturating_sub(across), columns.min(column + across + 1)];
            let [top, bottom] =
                [row.saturating_sub(down), rows.min(row + down + 1)].map(|own| own * (columns + 1));
            let [sum, count] = [0, 1].map(|own| {
                before[bottom + right][own] - before[bottom + left][own] - before[top + right][own]
                    + before[top + left][own]
            });
            sum / count
        };
        (0..columns * rows).map(mean).collect()
    }
}

impl Patch {
    /// `None` if it reached less than `room` times the area.
    pub(super) fn worth(&self, area_km2: f64, room: f64) -> Option<Worth> {
        let (window, merits) = (&self.ground.window, &self.ground.merits);
        let has_room = self.pixels.len() as f64 * window.pixel_km2() >= room * area_km2;
        let pixels = self.pixels.iter().map(|own| (*own, [merits[*own], 1.0]));
        Worth::of(window, pixels, area_km2).filter(|_| has_room).map(|own| own.0)
    }

    /// The polygon on open pixels that comes nearest to that area, with its error as a share of it.
    pub(super) fn outline(&self, area_km2: f64, tolerance: Tolerance) -> Option<(Shape, f64)> {
        let (all, mut count) =
            (self.pixels.len() as f64, area_km2 / self.ground.window.pixel_km2());
        let mut tried = Vec::new();
        for _ in 0..MOST_TRIES {
            let Some(shape) = self.polygon(count.min(all) as usize, tolerance) else { break };
            let share = shape.area_km2() / area_km2;
            tried.push((shape, (share - 1.0).abs()));
            if (share - 1.0).abs() <= AREA_TOLERANCE || (count >= all && share < 1.0) {
                break;
            }
            count = count.min(all) / share;
        }
        tried.into_iter().min_by(|a, b| a.1.total_cmp(&b.1))
    }

    fn polygon(&self, count: usize, tolerance: Tolerance) -> Option<Shape> {
        let Ground { window, grid, merits } = &self.ground;
        let rings = trace(&self.pixels[..count], window.size()[0], merits);
        let size = Size {
            area: count as f64,
            least_width: self.brush_km / 2.0 / window.pixel_km2().sqrt(),
        };
        let is_open = |[column, row]: [usize; 2]| !merits[row * grid.columns + column].is_nan();
        let on_earth =
            |ring: Vec<[f64; 2]>| ring.into_iter().map(|[x, y]| grid.place(x, y)).collect();
        let rings: Rings =
            simplified(&rings, size, tolerance, is_open).into_iter().map(on_earth).collect();
        Shape::of_rings(&rings)
    }
}
