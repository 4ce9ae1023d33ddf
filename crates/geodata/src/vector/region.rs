use geo::bool_ops::FillRule;
use geo::orient::Direction;
use geo::{BooleanOps, BoundingRect, Coord, Intersects, LineString, MultiPolygon, Orient};
use geo::{Polygon, Rect, Translate};
use offing_core::{Bounds, LonLat, Notices, Result, wrap_lon_deg};

use super::VectorSource;
use super::layer::{self, Need};
use crate::Shape;
use crate::geometry::ellipsoid::{area_km2, coord};
use crate::geometry::lines::rect;
use crate::geometry::longitude::{cut_at_180, gather, turns_to_meet};
use crate::geometry::planar::{clip_ring, rings};
use crate::geometry::wound_rings;

/// The ground that a file's polygons cover, such as a territorial sea.
#[derive(Clone, Debug)]
pub struct Region {
    /// Shells run anticlockwise and holes clockwise, so winding numbers add up to the union.
    polygons: Vec<(Rect, Polygon)>,
}

impl Region {
    /// Reads the polygons, and repairs those that are invalid.
    pub fn read(source: &VectorSource, notices: &mut Notices) -> Result<Self> {
        let records = layer::read(source, Need::Areas, notices)?.records;
        Ok(Self::new(records.into_iter().flat_map(|record| record.parts.polygons)))
    }

    /// The share of a shape's area that lies in the region. Overlapping features count once.
    pub fn share_of(&self, shape: &Shape) -> f64 {
        let bounds = shape.bounding_rect();
        let margin = Coord { x: bounds.width(), y: bounds.height() } / 100.0;
        let window = Rect::new(bounds.min() - margin, bounds.max() + margin);
        let inside =
            shape.parts().intersection_with_fill_rule(&self.rings_in(window), FillRule::NonZero);
        let share = area_km2(&inside) / shape.area_km2();
        if share > 1.0 - ROUNDING { 1.0 } else { share }
    }

    /// Its outline within a box, without the edges that the box or 180 degrees would cut.
    pub fn outline_within(&self, bounds: Bounds) -> Vec<Vec<LonLat>> {
        let [west, south, east, north] = bounds;
        let inside = self.within(bounds);
        let is_cut = |[from, to]: &[LonLat; 2]| {
            let on = |off_deg: &dyn Fn(&LonLat) -> f64| {
                off_deg(from).abs().max(off_deg(to).abs()) < 1e-6
            };
            [west, east, 180.0].iter().any(|lon| on(&|end| wrap_lon_deg(end.lon - lon)))
                || [south, north].iter().any(|lat| on(&|end| end.lat - lat))
        };
        let mut lines: Vec<Vec<LonLat>> = Vec::new();
        for ring in wound_rings(&cut_at_180(&gather(inside.0))).into_iter().flatten() {
            for &[from, to] in ring.array_windows().filter(|edge| !is_cut(edge)) {
                match lines.last_mut().filter(|line| line.last() == Some(&from)) {
                    Some(line) => line.push(to),
                    None => lines.push(vec![from, to]),
                }
            }
        }
        lines
    }

    /// The narrowest box around it.
    pub fn bounds(&self) -> Option<Bounds> {
        crate::bounds_of(
            self.polygons
                .iter()
                .map(|(own, _)| [own.min().x, own.min().y, own.max().x, own.max().y]),
        )
    }

    /// Its part in a box, where overlapping features are merged.
    pub(super) fn within(&self, bounds: Bounds) -> MultiPolygon {
        let rings = self.rings_in(rect(bounds));
        rect(bounds).to_polygon().intersection_with_fill_rule(&rings, FillRule::NonZero)
    }

    pub(super) fn covered(&self, grid: &offing_core::PixelGrid) -> Vec<bool> {
        crate::geometry::pixels::covered(self.touching(rect(grid.bounds())), grid)
    }

    /// Clipping first keeps an overlay small, and its rounding a share of the window's size.
    fn rings_in(&self, window: Rect) -> MultiPolygon {
        let mut nearby = Vec::new();
        for (shift, polygon) in self.touching(window) {
            for ring in rings(polygon) {
                let clipped = LineString(clip_ring(&ring.0, window.translate(shift, 0.0)));
                if !clipped.0.is_empty() {
                    nearby.push(Polygon::new(clipped.translate(-shift, 0.0), Vec::new()));
                }
            }
        }
        MultiPolygon(nearby)
    }

    pub(super) fn new(polygons: impl Iterator<Item = Polygon>) -> Self {
        let bounded = polygons.filter_map(|polygon| {
            Some((polygon.bounding_rect()?, polygon.orient(Direction::Default)))
        });
        Self { polygons: bounded.collect() }
    }

    pub(super) fn polygons(&self) -> impl Iterator<Item = &Polygon> {
        self.polygons.iter().map(|(_, polygon)| polygon)
    }

    pub(super) fn contains(&self, place: LonLat) -> bool {
        let point = coord(place);
        self.touching(Rect::new(point, point))
            .any(|(shift, polygon)| polygon.intersects(&Coord { x: point.x + shift, y: point.y }))
    }

    /// The polygons whose bounds meet the window, each with the turns that bring the window there.
    fn touching(&self, window: Rect) -> impl Iterator<Item = (f64, &Polygon)> {
        self.polygons.iter().flat_map(move |(bounds, polygon)| {
            turns_to_meet(window, *bounds).map(move |shift| (shift, polygon))
        })
    }
}

/// The overlay moves vertices by about a billionth of the extent.
const ROUNDING: f64 = 1e-6;
