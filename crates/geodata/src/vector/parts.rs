//! From OGR's geometries to lines and polygons on WGS 84.

use std::path::Path;

use gdal::cpl::CslStringList;
use gdal::vector::{Geometry, OGRwkbGeometryType as Kind, ToGdal, geometry_type_flatten};
use geo::{Area, Coord, Polygon};
use offing_core::{Error, LonLat, Notices, Result};

use crate::REPAIRED_GEOMETRY;
use crate::crs::Crs;
use crate::geometry::Outline;
use crate::geometry::longitude::{unwrap_line, unwrap_polygon};
use crate::geometry::planar::{densified_count, densify};
use crate::library::take_complaints;

/// A feature's geometry, each part in one piece across 180 degrees.
#[derive(Default)]
pub(super) struct Parts {
    /// A point is a line of one vertex.
    pub(super) lines: Vec<Vec<Coord>>,
    pub(super) polygons: Vec<Polygon>,
}

/// Converts the geometries of one layer, within one budget of vertices.
pub(super) struct Converter<'a> {
    crs: &'a Crs,
    path: &'a Path,
    vertices: f64,
    repairs: usize,
    /// The longitudes of an edge that could go either way round the Earth.
    long_edge_deg: Option<[f64; 2]>,
}

impl<'a> Converter<'a> {
    pub(super) fn new(crs: &'a Crs, path: &'a Path) -> Self {
        Self { crs, path, vertices: 0.0, repairs: 0, long_edge_deg: None }
    }

    pub(super) fn add(&mut self, geometry: &Geometry, parts: &mut Parts) -> Result<()> {
        let members = (0..geometry.geometry_count()).map(|index| geometry.get_geometry(index));
        match geometry_type_flatten(geometry.geometry_type()) {
            _ if geometry.is_empty() => {}
            Kind::wkbPoint | Kind::wkbLineString => {
                parts.lines.push(unwrap_line(&self.vertices_of(geometry)?));
            }
            Kind::wkbPolygon | Kind::wkbTriangle => {
                let rings: Result<Vec<_>> = members.map(|ring| self.vertices_of(&ring)).collect();
                parts.polygons.extend(unwrap_polygon(&rings?));
            }
            Kind::wkbMultiPoint
            | Kind::wkbMultiLineString
            | Kind::wkbMultiPolygon
            | Kind::wkbGeometryCollection
            | Kind::wkbPolyhedralSurface
            | Kind::wkbTIN => {
                for member in members {
                    self.add(&member, parts)?;
                }
            }
            _ => {
                return Err(Error::input(
                    format!("a {} inside a collection cannot be read", geometry.geometry_name()),
                    "Convert the file with ogr2ogr -nlt CONVERT_TO_LINEAR.",
                ));
            }
        }
        Ok(())
    }

    /// Makes each polygon valid. Parts may still overlap each other.
    pub(super) fn repair(
        &mut self,
        parts: &mut Parts,
        number: usize,
        notices: &mut Notices,
    ) -> Result<()> {
        let beyond_repair = |error| {
            Error::input(
                format!("its polygon is invalid and cannot be repaired: {error}"),
                "Correct it in a GIS, such as with Fix Geometries in QGIS.",
            )
            .at(format!("feature {number}"))
        };
        for polygon in std::mem::take(&mut parts.polygons) {
            // Fewer points than a closed triangle enclose nothing, and GEOS refuses them.
            let (shell, mut holes) = polygon.into_inner();
            holes.retain(|hole| hole.0.len() >= 4);
            if shell.0.len() < 4 {
                continue;
            }
            let polygon = Polygon::new(shell, holes);
            let geometry = polygon.to_gdal().map_err(beyond_repair)?;
            take_complaints();
            if geometry.is_valid() {
                parts.polygons.push(polygon);
                continue;
            }
            self.warn_of_repair(number, notices);
            let valid = geometry.make_valid(&CslStringList::new()).and_then(|v| v.to_geo());
            collect_polygons(valid.map_err(beyond_repair)?, &mut parts.polygons);
        }
        parts.polygons.retain(|polygon| polygon.unsigned_area() > 0.0);
        Ok(())
    }

    /// Says that the geometries so far are no longer in memory.
    pub(super) fn release_vertices(&mut self) {
        self.vertices = 0.0;
    }

    /// Call it after adding each feature.
    pub(super) fn warn_of_long_edge(&mut self, number: usize, notices: &mut Notices) {
        if let Some([from, to]) = self.long_edge_deg.take() {
            let message = format!(
                "{}, feature {number}: the edge from longitude {from} to {to} is taken the short \
                 way round the Earth. If it goes the long way, add a vertex in its middle.",
                self.path.display()
            );
            notices.warn(REPAIRED_GEOMETRY, message);
        }
    }

    fn warn_of_repair(&mut self, number: usize, notices: &mut Notices) {
        self.repairs += 1;
        let path = self.path.display();
        let message = if self.repairs > MOST_REPAIRS_NAMED {
            format!("{path}: further invalid polygons were repaired.")
        } else {
            let fault = take_complaints().warnings.iter().find_map(|text| describe_fault(text));
            format!(
                "{path}, feature {number}: an invalid polygon was repaired{}. Check its outline in \
                 a GIS.",
                fault.unwrap_or_default()
            )
        };
        notices.warn(REPAIRED_GEOMETRY, message);
    }

    fn vertices_of(&mut self, line: &Geometry) -> Result<Vec<Coord>> {
        self.check_room_for(line.point_count() as f64)?;
        let mut points = Vec::new();
        line.get_points(&mut points);
        let mut points: Vec<Coord> = points.into_iter().map(|(x, y, _)| Coord { x, y }).collect();
        if self.crs.full_turn.is_some() {
            check_degrees(&points)?;
            let mut edges_deg = points.windows(2).map(|pair| [pair[0].x, pair[1].x]);
            // A box as tall as the tropics that ends near 180 is more likely the world than a strip.
            let is_tall = points.iter().any(|point| (point.y - points[0].y).abs() > 45.0);
            let longest_deg = if is_tall { 359.999 } else { 340.0 };
            let is_long =
                |[from, to]: &[f64; 2]| (180.001..longest_deg).contains(&(to - from).abs());
            self.long_edge_deg = self.long_edge_deg.or(edges_deg.find(is_long));
            self.spend(densified_count(&unwrap_line(&points), Outline::LONGEST_EDGE_DEG))?;
        } else {
            // An edge is straight in the file's projection, so it bends in degrees.
            let longest = LONGEST_PROJECTED_EDGE_KM / self.crs.unit_km;
            self.spend(densified_count(&points, longest))?;
            points = densify(&points, longest);
        }
        self.crs.unproject(points).ok_or_else(|| {
            Error::input(
                "its coordinates lie outside the coordinate system",
                "Check the file's coordinate system, or `crs` if you set it.",
            )
        })
    }

    fn spend(&mut self, vertices: f64) -> Result<()> {
        self.check_room_for(vertices)?;
        self.vertices += vertices;
        Ok(())
    }

    fn check_room_for(&self, vertices: f64) -> Result<()> {
        if self.vertices + vertices > MOST_VERTICES {
            return Err(Error::input(
                format!("the layer is over the limit of {} million vertices", MOST_VERTICES / 1e6),
                "Clip it to the study area (ogr2ogr -clipsrc), or select less with `where`.",
            ));
        }
        Ok(())
    }
}

/// Counted after long edges are split.
const MOST_VERTICES: f64 = 20e6;
const MOST_REPAIRS_NAMED: usize = 5;
const LONGEST_PROJECTED_EDGE_KM: f64 = 1.0;

fn check_degrees(points: &[Coord]) -> Result<()> {
    // World-wide files overshoot by rounding.
    let is_place = |lon: f64, lat: f64| lon.abs() <= 360.001 && lat.abs() <= 90.001;
    match points.iter().find(|point| !is_place(point.x, point.y)) {
        None => Ok(()),
        Some(Coord { x, y }) if !(x + y).is_finite() => Err(Error::input(
            format!("the point ({x}, {y}) is not a pair of numbers"),
            "Correct it or remove it.",
        )),
        Some(&Coord { x, y }) if is_place(y, x) => Err(Error::input(
            format!("the point ({x}, {y}) has a latitude beyond 90: the axes look swapped"),
            "Write longitude first, such as with Swap X and Y Coordinates in QGIS.",
        )),
        Some(Coord { x, y }) => Err(Error::input(
            format!("the point ({x}, {y}) is not in degrees, and the file states no projection"),
            "Name the projection with `crs`, such as crs = \"EPSG:25832\", or restore the .prj file.",
        )),
    }
}

/// Rewords GEOS's "Self-intersection at or near point 3.5 51.5".
fn describe_fault(complaint: &str) -> Option<String> {
    let (fault, point) = complaint.split_once(" at or near point ")?;
    let mut numbers = point.split_whitespace().map(str::parse);
    let place = LonLat { lon: numbers.next()?.ok()?, lat: numbers.next()?.ok()? };
    Some(format!(" ({} near {place})", fault.to_lowercase()))
}

fn collect_polygons(geometry: geo::Geometry, polygons: &mut Vec<Polygon>) {
    match geometry {
        geo::Geometry::Polygon(polygon) => polygons.push(polygon),
        geo::Geometry::MultiPolygon(several) => polygons.extend(several),
        geo::Geometry::GeometryCollection(members) => {
            members.into_iter().for_each(|member| collect_polygons(member, polygons));
        }
        _ => {}
    }
}
