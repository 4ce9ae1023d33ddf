use std::collections::HashSet;
use std::fmt;

use geo::{Coord, Intersects, Line, LineString};
use offing_core::{Bounds, Error, LonLat, Notices, Result, Subject, wrap_lon_deg};

use super::layer::{self, Need};
use super::{Region, VectorSource};
use crate::geometry::Outline;
use crate::geometry::ellipsoid::{Position, chord_km, coord, geodesic_km, place, position};
use crate::geometry::lines::chain;
use crate::geometry::longitude::turns_towards;
use crate::geometry::planar::rings;
use crate::{INSIDE_SHORE, Shape};

/// Points, lines or polygons to measure the distance to: a shore, a power grid, ports.
///
/// A polygon counts as its outline, so land polygons and a sea polygon give the same shore. Edges
/// that only cut a polygon into tiles, or at 180 degrees, are no part of the outline.
pub struct Features {
    outline: Outline,
    areas: Region,
    has_lines: bool,
}

impl Features {
    /// Reads and indexes the features.
    pub fn read(source: &VectorSource, notices: &mut Notices) -> Result<Self> {
        let (mut edges, mut polygons) = (Vec::new(), Vec::new());
        for record in layer::read(source, Need::Outlines, notices)?.records {
            for line in record.parts.lines {
                match line[..] {
                    [point] => edges.push([point, point]),
                    _ => edges.extend(line.windows(2).map(|edge| [edge[0], edge[1]])),
                }
            }
            polygons.extend(record.parts.polygons);
        }
        let areas = Region::new(polygons.into_iter());
        let has_lines = !edges.is_empty();
        edges.extend(outer_edges(&areas));
        if edges.is_empty() {
            let cause = "its polygons have no outline to measure to";
            return Err(Error::input(cause, "Check the file in a GIS.").in_file(&source.path));
        }
        Ok(Self { outline: Outline::new(edges), areas, has_lines })
    }

    /// A region's polygons.
    pub fn of_region(areas: Region) -> Features {
        Features { outline: Outline::new(outer_edges(&areas)), areas, has_lines: false }
    }

    /// The ground that some shapes cover. `None` without any.
    pub fn of_shapes<'a>(shapes: impl Iterator<Item = &'a Shape>) -> Option<Features> {
        let pieces: Vec<_> = shapes.flat_map(Shape::pieces).collect();
        (!pieces.is_empty()).then(|| Features::of_region(Region::new(pieces.into_iter())))
    }

    /// `None` without any. An edge with equal ends is a point.
    pub fn of_edges(edges: Vec<[LonLat; 2]>) -> Option<Features> {
        (!edges.is_empty()).then(|| Features {
            outline: Outline::new(edges.into_iter().map(|ends| ends.map(coord))),
            areas: Region::new(std::iter::empty()),
            has_lines: true,
        })
    }

    /// Whether any is a line or a point.
    pub fn has_lines(&self) -> bool {
        self.has_lines
    }

    /// Whether each pixel's centre lies in one of the polygons.
    pub fn covered(&self, grid: &offing_core::PixelGrid) -> Vec<bool> {
        self.areas.covered(grid)
    }

    /// The distance over the ellipsoid to the nearest point of any feature.
    pub fn distance_km(&self, from: LonLat) -> f64 {
        from.distance_km(place(self.outline.nearest(position(coord(from)))))
    }

    /// The distance from the shape's nearest point; 0 if a point, line or outline touches it.
    pub fn distance_to_shape_km(&self, shape: &Shape) -> f64 {
        let own = shape.outline();
        let centre = position(coord(shape.centre()));
        let radius_km = own.vertices().map(|vertex| chord_km(centre, vertex)).fold(0.0, f64::max);
        if self.outline.edges_near(centre, radius_km).any(|edge| touches(shape, edge)) {
            return 0.0;
        }
        // Two lines that do not cross are nearest at a vertex of one or the other.
        let length = |pair: &[Position; 2]| chord_km(pair[0], pair[1]);
        let shorter = |a: [Position; 2], b| if length(&b) < length(&a) { b } else { a };
        let from_own = own.vertices().map(|vertex| [vertex, self.outline.nearest(vertex)]);
        let Some(best) = from_own.reduce(shorter) else { return self.distance_km(shape.centre()) };
        let others = self.outline.edges_near(centre, radius_km + length(&best)).flatten();
        let [from, to] = others.map(|vertex| [own.nearest(vertex), vertex]).fold(best, shorter);
        geodesic_km(from, to)
    }

    /// The lines and outlines that reach into a box, and the points in it.
    pub fn within(&self, [west, south, east, north]: Bounds) -> (Vec<Vec<LonLat>>, Vec<LonLat>) {
        let inside = |end: &Position| {
            let end = place(*end);
            (end.lon - west).rem_euclid(360.0) <= east - west && (south..=north).contains(&end.lat)
        };
        let near = self.outline.edges().filter(|ends| ends.iter().any(inside));
        let (dots, edges): (Vec<_>, Vec<_>) =
            near.partition(|[from, to]| chord_km(*from, *to) < 2e-6);
        let lines = chain(edges.into_iter().map(|ends| ends.map(place)).collect());
        // A repeated vertex of a line is no point.
        let key = |point: &LonLat| [point.lon.to_bits(), point.lat.to_bits()];
        let vertices: HashSet<_> = lines.iter().flatten().map(key).collect();
        let points = dots.into_iter().map(|ends| place(ends[0]));
        (lines, points.filter(|point| !vertices.contains(&key(point))).collect())
    }

    /// Whether a place lies inside one of the polygons. For a shore, that is a place on land, or
    /// else in a sea polygon, whose limits in open water then count as shore too.
    pub fn encloses(&self, place: LonLat) -> bool {
        self.areas.contains(place)
    }

    /// Warns that a shore which [encloses](Self::encloses) a zone may give it a wrong distance,
    /// unless the distance from its centre to land on a depth grid bears that out.
    pub fn doubt_as_shore(
        &self,
        zone_id: &str,
        zone: &Shape,
        land_km: Option<f64>,
        notices: &mut Notices,
    ) {
        let own_km = self.distance_km(zone.centre());
        if land_km.is_some_and(|land_km| (land_km - own_km).abs() <= 1.0 + own_km / 10.0) {
            return;
        }
        let message = format!(
            "Zone {zone_id} lies inside a polygon of [shore], {own_km:.1} km from its outline. If \
             the polygon is land, so is the zone. If it is a sea, its limits in open water count \
             as shore too: give land polygons or a coastline instead."
        );
        notices.warn_about(Subject::zone(zone_id), INSIDE_SHORE, message);
    }
}

impl fmt::Debug for Features {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Features").finish_non_exhaustive()
    }
}

fn touches(shape: &Shape, edge: [Position; 2]) -> bool {
    let [mut start, mut end] = edge.map(|end| coord(place(end)));
    start.x += turns_towards(start.x, shape.bounding_rect().center().x);
    end.x += turns_towards(end.x, start.x);
    shape.parts().intersects(&Line::new(start, end))
}

/// The polygons' edges, less those with a polygon on both sides and those on the map's border.
fn outer_edges(areas: &Region) -> impl Iterator<Item = [Coord; 2]> {
    let edges = || areas.polygons().flat_map(rings).flat_map(LineString::lines);
    // Neighbours run along the edge that they share in opposite directions.
    let key = |point: Coord| [wrap_lon_deg(point.x), point.y].map(|deg| (deg * 1e7).round() as i32);
    let all: HashSet<_> = edges().map(|edge| (key(edge.start), key(edge.end))).collect();
    let on_seam = |point: Coord| wrap_lon_deg(point.x).abs() > 180.0 - 1e-4;
    let on_pole = |point: Coord| point.y.abs() > 90.0 - 1e-4;
    edges()
        .filter(move |edge| !all.contains(&(key(edge.end), key(edge.start))))
        .map(|edge| [edge.start, edge.end])
        .filter(move |ends| !ends.iter().all(|&end| on_seam(end)))
        .filter(move |ends| !ends.iter().all(|&end| on_pole(end)))
}
