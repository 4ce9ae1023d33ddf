//! Where a raster's pixels lie. In pixel coordinates, pixel (column, row) is the unit square whose
//! least corner is that point.

mod lon_lat;

use gdal::Dataset;
use geo::{AffineOps, AffineTransform, BoundingRect, Coord, Intersects, LineString, Polygon};
use geo::{Rect, Translate};
use offing_core::{Error, LonLat, Result, wrap_lon_deg};

use super::axes::Storage;
use crate::crs::{self, Crs};
use crate::geometry::ellipsoid::{Position, parallelogram_km2, position};
use crate::geometry::longitude::turns_towards;
use crate::geometry::planar::{densify, map_rings};

/// A block of pixels.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Window {
    pub(super) column: usize,
    pub(super) row: usize,
    pub(super) width: usize,
    pub(super) height: usize,
}

impl Window {
    pub(super) fn len(self) -> usize {
        self.width * self.height
    }

    pub(super) fn rect(self) -> Rect {
        let corner = |column, row| Coord { x: column as f64, y: row as f64 };
        let far = corner(self.column + self.width, self.row + self.height);
        Rect::new(corner(self.column, self.row), far)
    }
}

pub(super) struct Grid {
    pub(super) whole: Window,
    /// The file states no coordinate system, and its axes look like degrees.
    pub(super) is_assumed: bool,
    crs: Crs,
    to_map: AffineTransform,
    to_pixel: AffineTransform,
    /// In the file's coordinates.
    extent: Rect,
}

impl Grid {
    /// The turns of longitude at which a place may lie on a grid.
    pub(super) const TURNS: [f64; 3] = [0.0, -1.0, 1.0];

    /// `rows_ascend` overrules the dataset, which says north first even when read in stored order.
    pub(super) fn of(dataset: &Dataset, storage: Storage, rows_ascend: bool) -> Result<Self> {
        let unplaced = || {
            Error::input(
                "the file does not say where its pixels lie, or its grid is not regular",
                "Georeference it, or put it on a regular grid with gdalwarp.",
            )
        };
        let stated = dataset.geo_transform().ok().filter(|t| t.iter().all(|v| v.is_finite()));
        // Some drivers answer with the identity when they know nothing.
        let stated = stated.filter(|t| *t != [0.0, 1.0, 0.0, 0.0, 0.0, 1.0]);
        let [x0, xx, xy, mut y0, yx, mut yy] = stated.ok_or_else(unplaced)?;
        let (width, height) = dataset.raster_size();
        if rows_ascend && yy < 0.0 {
            (y0, yy) = (y0 + yy * height as f64, -yy);
        }
        let to_map = match storage {
            Storage::RowsAlongX => AffineTransform::new(xx, xy, x0, yx, yy, y0),
            Storage::Transposed => AffineTransform::new(yx, yy, y0, xx, xy, x0),
        };
        let to_pixel = to_map.inverse().ok_or_else(unplaced)?;
        let whole = Window { column: 0, row: 0, width, height };
        let corners = whole.rect().to_polygon().affine_transform(&to_map);
        let extent = corners.bounding_rect().ok_or_else(unplaced)?;

        let system = dataset.spatial_ref().ok().filter(crs::is_stated);
        let crs = system.as_ref().map_or(Ok(Crs::WGS84), Crs::new)?;
        let grid = Self { whole, is_assumed: system.is_none(), crs, to_map, to_pixel, extent };
        grid.check_degrees()?;
        Ok(grid)
    }

    pub(super) fn is_projected(&self) -> bool {
        self.crs.full_turn.is_none()
    }

    /// A polygon within -180..180 in pixel coordinates, if its bounds meet the grid at that turn.
    pub(super) fn place(&self, polygon: &Polygon, turn: f64) -> Option<Polygon> {
        let on_map = match self.crs.full_turn {
            Some(full_turn) => self.project_to_degrees(polygon, full_turn, turn)?,
            None if turn == 0.0 => map_rings(polygon, |ring| self.project_reversibly(ring))?,
            None => return None,
        };
        let placed = on_map.affine_transform(&self.to_pixel);
        placed.bounding_rect()?.intersects(&self.whole.rect()).then_some(placed)
    }

    /// The reverse of [`Self::place`], for a polygon that lay about `near_lon`.
    pub(super) fn unplace(&self, polygon: &Polygon, near_lon: f64) -> Option<Polygon> {
        let near = |c: Coord| Coord { x: c.x + turns_towards(c.x, near_lon), y: c.y };
        map_rings(polygon, |ring| {
            let ring: Vec<Coord> = ring.iter().map(|&pixel| self.to_map.apply(pixel)).collect();
            let ring = densify(&ring, LONGEST_EDGE_KM / self.crs.unit_km);
            Some(self.crs.unproject(ring)?.into_iter().map(near).collect())
        })
    }

    /// The pixel that holds a place.
    pub(super) fn pixel_at(&self, place: LonLat) -> Option<Window> {
        let point = Coord { x: wrap_lon_deg(place.lon), y: place.lat };
        let dot = Polygon::new(LineString(vec![point]), Vec::new());
        let placed = Self::TURNS.iter().find_map(|&turn| self.place(&dot, turn))?;
        let pixel = placed.exterior().0.first()?;
        let column = (pixel.x as usize).min(self.whole.width - 1);
        let row = (pixel.y as usize).min(self.whole.height - 1);
        Some(Window { column, row, width: 1, height: 1 })
    }

    /// Points in pixel coordinates as positions, unless one is off the Earth.
    pub(super) fn positions(&self, pixels: &[Coord]) -> Option<Vec<Position>> {
        let on_map = pixels.iter().map(|&pixel| self.to_map.apply(pixel)).collect();
        Some(self.crs.unproject(on_map)?.into_iter().map(position).collect())
    }

    /// The ground area of a unit of pixel area, at each of some points.
    pub(super) fn pixel_areas_km2(&self, pixels: &[Coord]) -> Option<Vec<f64>> {
        const STEP: f64 = 0.01;
        let corners = |&p: &Coord| [p, p + (STEP, 0.0).into(), p + (0.0, STEP).into()];
        let positions = self.positions(&pixels.iter().flat_map(corners).collect::<Vec<_>>())?;
        let area = |c: &[Position]| parallelogram_km2(c[0], c[1], c[2]) / (STEP * STEP);
        Some(positions.chunks(3).map(area).collect())
    }

    fn project_to_degrees(&self, polygon: &Polygon, full_turn: f64, turn: f64) -> Option<Polygon> {
        let towards = |x: f64, near: f64| full_turn * ((near - x) / full_turn).round();
        // PROJ wraps longitudes, which would tear a ring that a change of datum moves over 180.
        let mut offset = None;
        let on_map = map_rings(polygon, |ring| {
            let ring = densify(ring, LONGEST_EDGE_DEG);
            let mut projected = self.crs.project(ring.clone())?;
            for (point, original) in projected.iter_mut().zip(ring) {
                let offset = *offset.get_or_insert(point.x - original.x);
                point.x += towards(point.x, original.x + offset);
            }
            Some(projected)
        })?;
        let nearest = towards(0.0, self.extent.center().x);
        Some(on_map.translate(nearest + turn * full_turn, 0.0))
    }

    /// Far from its home a projection may return nonsense, which then does not lead back.
    fn project_reversibly(&self, ring: &[Coord]) -> Option<Vec<Coord>> {
        let ring = densify(ring, LONGEST_EDGE_DEG);
        let projected = self.crs.project(ring.clone())?;
        let back = self.crs.unproject(projected.clone())?;
        let agrees =
            |(a, b): (&Coord, &Coord)| wrap_lon_deg(a.x - b.x).abs() + (a.y - b.y).abs() < 0.01;
        ring.iter().zip(&back).all(agrees).then_some(projected)
    }

    fn check_degrees(&self) -> Result<()> {
        let pixel =
            self.to_map.a().hypot(self.to_map.b()).max(self.to_map.d().hypot(self.to_map.e()));
        let (min, max) = (self.extent.min(), self.extent.max());
        // The outer pixels of a grid whose centres reach a pole stick out by half.
        let within = |low: f64, high: f64, limit: f64| low.abs().max(high.abs()) <= limit + pixel;
        if self.is_projected()
            || (pixel <= COARSEST_PIXEL_DEG
                && within(min.x, max.x, 540.0)
                && within(min.y, max.y, 90.0))
        {
            return Ok(());
        }
        Err(Error::input(
            format!(
                "the file states no projection, but its axes (x {:.0} to {:.0}, y {:.0} to {:.0}) \
                 are not longitude and latitude",
                min.x, max.x, min.y, max.y
            ),
            "Find its EPSG code from its provider, and assign it: gdal_translate -a_srs EPSG:CODE in out.tif",
        ))
    }
}

/// Edges this short stay straight, to within a metre, from one coordinate system to another.
const LONGEST_EDGE_KM: f64 = 2.0;
const LONGEST_EDGE_DEG: f64 = 0.02;
const COARSEST_PIXEL_DEG: f64 = 20.0;
