//! Areas and positions on the WGS 84 ellipsoid.

use geo::{Coord, LineString, Polygon};
use offing_core::LonLat;

/// A point in Earth-centred coordinates, in km.
///
/// The straight line between two has no seam or pole to mind, and ranks neighbours as the
/// geodesic does: the orders differ by about 10 m at 1000 km. So searches compare chords, and
/// measure only the winner along the ellipsoid.
pub(crate) type Position = [f64; 3];

pub(crate) fn position(point: Coord) -> Position {
    let (sin_lat, cos_lat) = point.y.to_radians().sin_cos();
    let (sin_lon, cos_lon) = point.x.to_radians().sin_cos();
    let normal_km = RADIUS_KM / (1.0 - E2 * sin_lat * sin_lat).sqrt();
    [normal_km * cos_lat * cos_lon, normal_km * cos_lat * sin_lon, normal_km * (1.0 - E2) * sin_lat]
}

/// The place of a position on, or within metres of, the surface.
pub(crate) fn place([x, y, z]: Position) -> LonLat {
    LonLat { lon: y.atan2(x).to_degrees(), lat: z.atan2((1.0 - E2) * x.hypot(y)).to_degrees() }
}

pub(crate) fn coord(place: LonLat) -> Coord {
    Coord { x: place.lon, y: place.lat }
}

pub(crate) fn chord_km(a: Position, b: Position) -> f64 {
    ((a[0] - b[0]).powi(2) + (a[1] - b[1]).powi(2) + (a[2] - b[2]).powi(2)).sqrt()
}

pub(crate) fn geodesic_km(a: Position, b: Position) -> f64 {
    place(a).distance_km(place(b))
}

/// The area of the small parallelogram that has a corner at `origin` and its neighbours at `a`
/// and `b`.
pub(crate) fn parallelogram_km2(origin: Position, a: Position, b: Position) -> f64 {
    let [u, v] = [a, b].map(|end| [0, 1, 2].map(|axis| end[axis] - origin[axis]));
    let cross = [u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]];
    chord_km(cross, [0.0; 3])
}

pub(crate) fn area_km2<'a>(polygons: impl IntoIterator<Item = &'a Polygon>) -> f64 {
    polygons.into_iter().fold(0.0, |sum, polygon| {
        sum + ring_km2(polygon.exterior()) - polygon.interiors().iter().map(ring_km2).sum::<f64>()
    })
}

const RADIUS_KM: f64 = 6378.137;
const FLATTENING: f64 = 1.0 / 298.257_223_563;
/// The eccentricity, squared.
const E2: f64 = FLATTENING * (2.0 - FLATTENING);

/// Green's theorem, with Simpson's rule along each edge.
fn ring_km2(ring: &LineString) -> f64 {
    let Some(first) = ring.0.first() else { return 0.0 };
    let base = band_km2_per_radian(first.y);
    let edges = ring.lines().map(|edge| {
        let [start, middle, end] = [edge.start.y, (edge.start.y + edge.end.y) / 2.0, edge.end.y]
            .map(|lat| band_km2_per_radian(lat) - base);
        edge.dx().to_radians() * (start + 4.0 * middle + end) / 6.0
    });
    edges.sum::<f64>().abs()
}

/// The area between the equator and a parallel (Snyder 1987, equation 3-12).
fn band_km2_per_radian(lat_deg: f64) -> f64 {
    let (sin, e) = (lat_deg.to_radians().sin(), E2.sqrt());
    RADIUS_KM.powi(2) * (1.0 - E2) / 2.0 * (sin / (1.0 - E2 * sin * sin) + (e * sin).atanh() / e)
}
