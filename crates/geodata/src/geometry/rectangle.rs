//! A rectangle laid out in the azimuthal equidistant projection about its centre.

use geo::{Coord, LineString, Polygon};
use offing_core::{Error, LonLat, Result};
use proj::Proj;

use super::longitude::turns_towards;
use super::planar::densify;

/// `centre.lon` must be in -180..180.
pub(super) fn lay_out(
    centre: LonLat,
    length_km: f64,
    width_km: f64,
    bearing_deg: f64,
) -> Result<Polygon> {
    check(centre, length_km, width_km, bearing_deg)?;
    let (sin, cos) = bearing_deg.to_radians().sin_cos();
    let along = Coord { x: sin, y: cos } * (length_km * 500.0);
    let across = Coord { x: cos, y: -sin } * (width_km * 500.0);
    let corners_m =
        [along + across, along - across, -along - across, across - along, along + across];

    let failure = |reason: &dyn std::fmt::Display| {
        Error::failure(
            format!("PROJ cannot lay out a rectangle at {centre}: {reason}"),
            "Check that PROJ is installed whole.",
        )
    };
    let definition = format!("+proj=aeqd +ellps=WGS84 +lon_0={} +lat_0={}", centre.lon, centre.lat);
    let plane = Proj::new(&definition).map_err(|error| failure(&error))?;
    let ring = densify(&corners_m, LONGEST_EDGE_M).into_iter().map(|point| {
        let (lon, lat) = plane.project(point.x_y(), true).map_err(|error| failure(&error))?;
        let lon = lon.to_degrees();
        Ok(Coord { x: lon + turns_towards(lon, centre.lon), y: lat.to_degrees() })
    });
    Ok(Polygon::new(LineString(ring.collect::<Result<_>>()?), Vec::new()))
}

/// Over this length a side departs from a straight line in degrees by centimetres.
const LONGEST_EDGE_M: f64 = 1000.0;
const SHORTEST_SIDE_KM: f64 = 0.001;
const LONGEST_SIDE_KM: f64 = 2000.0;

fn check(centre: LonLat, length_km: f64, width_km: f64, bearing_deg: f64) -> Result<()> {
    if !(centre.lon.is_finite() && centre.lat.abs() <= 90.0 && bearing_deg.is_finite()) {
        return Err(Error::input(
            format!(
                "lon {}, lat {} and bearing {bearing_deg} do not place a rectangle",
                centre.lon, centre.lat
            ),
            "Give all three in degrees, with lat from -90 to 90. Are lon and lat swapped?",
        ));
    }
    let sides_km = SHORTEST_SIDE_KM..=LONGEST_SIDE_KM;
    if !(sides_km.contains(&length_km) && sides_km.contains(&width_km)) {
        return Err(Error::input(
            format!("a rectangle cannot measure {length_km} by {width_km} km"),
            format!("Give both sides in km, from {SHORTEST_SIDE_KM} to {LONGEST_SIDE_KM}."),
        ));
    }
    let pole = LonLat { lon: 0.0, lat: 90f64.copysign(centre.lat) };
    if centre.distance_km(pole) <= length_km.hypot(width_km) {
        return Err(Error::input(
            format!("the rectangle at {centre} is too near the pole"),
            "Move it or make it smaller. Are lon and lat swapped?",
        ));
    }
    Ok(())
}
