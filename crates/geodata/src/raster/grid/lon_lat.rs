//! A raster's grid against a grid of longitude and latitude.

use geo::{BoundingRect, Coord, MultiPoint};
use offing_core::{Bounds, KM_PER_DEG, LonLat, PixelGrid, wrap_lon_deg};

use super::Grid;
use crate::geometry::ellipsoid::coord;
use crate::geometry::longitude::turns_towards;
use crate::geometry::planar::densify;

/// Between points this far apart a projection is straight to within metres.
const LONGEST_LEAP_DEG: f64 = 0.05;

impl Grid {
    /// A box that holds the whole raster.
    pub(in crate::raster) fn bounds(&self) -> Option<Bounds> {
        let ring = self.extent.to_polygon().exterior().0.clone();
        let mut edge = self.crs.unproject(densify(&ring, self.extent.width() / 32.0))?;
        if self.is_projected() {
            let middle_deg = self.crs.unproject(vec![self.extent.center()])?.first()?.x;
            edge.iter_mut().for_each(|point| point.x += turns_towards(point.x, middle_deg));
        } else {
            for index in 1..edge.len() {
                edge[index].x += turns_towards(edge[index].x, edge[index - 1].x);
            }
        }
        let rect = MultiPoint::from(edge).bounding_rect()?;
        Some([rect.min().x, rect.min().y.max(-90.0), rect.max().x, rect.max().y.min(90.0)])
    }

    /// The least grid of pixels like this one's that covers a box, if the raster meets the box.
    pub(in crate::raster) fn over(&self, [west, south, east, north]: Bounds) -> Option<PixelGrid> {
        let own = self.bounds().unwrap_or([-180.0, -90.0, 180.0, 90.0]);
        let turn = turns_towards((own[0] + own[2]) / 2.0, (west + east) / 2.0);
        if own[0] + turn >= east || own[2] + turn <= west || own[1] >= north || own[3] <= south {
            return None;
        }
        let to_map = &self.to_map;
        let (origin, [lon_step_deg, lat_step_deg]) = if self.is_projected() {
            let side_deg = to_map.a().hypot(to_map.d()) * self.crs.unit_km / KM_PER_DEG;
            (Coord::zero(), [side_deg / ((south + north) / 2.0).to_radians().cos(), side_deg])
        } else {
            let origin = Coord { x: to_map.xoff() + turn, y: to_map.yoff() };
            (origin, [to_map.a().hypot(to_map.b()), to_map.d().hypot(to_map.e())])
        };
        let unit = PixelGrid {
            west_deg: origin.x,
            north_deg: origin.y,
            lon_step_deg,
            lat_step_deg,
            columns: 1,
            rows: 1,
        };
        Some(unit.over([west, south, east, north]))
    }

    /// The column under each column of another grid, and the row under each row. `None` unless
    /// this grid is upright on WGS 84, and holds the other in one piece of at most `most_pixels`.
    pub(in crate::raster) fn lines_under(
        &self,
        other: &PixelGrid,
        most_pixels: usize,
    ) -> Option<(Vec<usize>, Vec<usize>)> {
        (self.crs.is_wgs84() && self.to_map.b() == 0.0 && self.to_map.d() == 0.0).then_some(())?;
        let pixel = |column, row| self.pixel_of(coord(other.centre(column, row)));
        let columns: Vec<usize> =
            (0..other.columns).map(|column| Some(pixel(column, 0)?[0])).collect::<Option<_>>()?;
        let rows: Vec<usize> =
            (0..other.rows).map(|row| Some(pixel(0, row)?[1])).collect::<Option<_>>()?;
        let span = |lines: &[usize]| lines[0].abs_diff(lines[lines.len() - 1]) + 1;
        (columns.is_sorted() && span(&columns) * span(&rows) <= most_pixels)
            .then_some((columns, rows))
    }

    /// The column and row under the centre of each pixel of another grid.
    pub(in crate::raster) fn pixels_under(&self, other: &PixelGrid) -> Vec<Option<[usize; 2]>> {
        let leap = ((LONGEST_LEAP_DEG / other.lon_step_deg) as usize).clamp(1, 64);
        let mut pixels = Vec::with_capacity(other.pixels());
        for row in 0..other.rows {
            let mut from = self.on_map(other.centre(0, row));
            for column in (0..other.columns).step_by(leap) {
                let to = self.on_map(other.centre(column + leap, row));
                // A leap over the projection's seam spans the map.
                let is_smooth =
                    |(from, to): &(Coord, Coord)| (to.x - from.x).abs() * self.crs.unit_km < 100.0;
                let line = from.zip(to).filter(is_smooth);
                pixels.extend((0..leap.min(other.columns - column)).map(|step| {
                    self.pixel_of(match line {
                        Some((from, to)) => from + (to - from) * (step as f64 / leap as f64),
                        None => self.on_map(other.centre(column + step, row))?,
                    })
                }));
                from = to;
            }
        }
        pixels
    }

    fn on_map(&self, place: LonLat) -> Option<Coord> {
        let point = coord(LonLat { lon: wrap_lon_deg(place.lon), ..place });
        self.crs.project(vec![point])?.pop()
    }

    fn pixel_of(&self, mut on_map: Coord) -> Option<[usize; 2]> {
        if let Some(turn) = self.crs.full_turn
            && !(self.extent.min().x..self.extent.max().x).contains(&on_map.x)
        {
            on_map.x += turn * ((self.extent.center().x - on_map.x) / turn).round();
        }
        let Coord { x, y } = self.to_pixel.apply(on_map);
        let inside = (0.0..self.whole.width as f64).contains(&x)
            && (0.0..self.whole.height as f64).contains(&y);
        inside.then_some([x as usize, y as usize])
    }
}
