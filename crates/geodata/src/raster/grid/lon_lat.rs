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
        // A box that follows pixel edges gains no pixel from rounding.
        let cover = |low: f64, high: f64, step: f64| {
            let first = (low / step + 1e-6).floor();
            (first * step, ((high / step - 1e-6).ceil() - first).max(1.0) as usize)
        };
        let (to_west, columns) = cover(west - origin.x, east - origin.x, lon_step_deg);
        let (to_north, rows) = cover(origin.y - north, origin.y - south, lat_step_deg);
        let (west_deg, north_deg) = (origin.x + to_west, origin.y - to_north);
        Some(PixelGrid { west_deg, north_deg, lon_step_deg, lat_step_deg, columns, rows })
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
