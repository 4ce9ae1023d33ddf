//! A projection in which a study's maps keep their shapes and distances.

use gdal::spatial_ref::{AxisMappingStrategy, SpatialRef};
use geo::Coord;
use offing_core::{Bounds, Error, LonLat, Result, wrap_lon_deg};

use crate::crs::Crs;
use crate::geometry::ellipsoid::coord;
use crate::library::with_gdal;

/// This far from its meridian, in degrees of arc, UTM's scale is 0.5 % too large.
const UTM_REACH_DEG: f64 = 5.9;
/// A wider map would lean visibly in UTM, whatever its scale.
const UTM_WIDTH_DEG: f64 = 16.0;
const AZIMUTHAL_REACH_KM: f64 = 6000.0;
const EQUAL_EARTH: u32 = 8857;
/// Within this of its centre, Lambert's projection keeps lengths to 1 %.
const TRUE_TO_SCALE_KM: f64 = 1800.0;

/// UTM where one zone of it will do, else Lambert's equal-area projection about the middle, and for
/// much of the world Equal Earth.
pub struct MapProjection {
    crs: Crs,
    wkt: String,
    name: String,
    epsg: Option<u32>,
    is_true_to_scale: bool,
}

impl MapProjection {
    /// The one that suits a box.
    pub fn suiting([west, south, east, north]: Bounds) -> Result<MapProjection> {
        let middle = LonLat { lon: wrap_lon_deg(west.midpoint(east)), lat: south.midpoint(north) };
        let half_width_deg = (east - west) / 2.0;
        let zone = ((middle.lon + 180.0) / 6.0).floor().min(59.0);
        let off_meridian_deg = (middle.lon - (zone * 6.0 - 177.0)).abs() + half_width_deg;
        let fits_utm = off_meridian_deg * 0f64.clamp(south, north).to_radians().cos()
            < UTM_REACH_DEG
            && east - west < UTM_WIDTH_DEG
            && south > -80.0
            && north < 84.0;
        let corner = |lat| LonLat { lon: wrap_lon_deg(middle.lon + half_width_deg), lat };
        let reach_km = middle.distance_km(corner(south)).max(middle.distance_km(corner(north)));
        let epsg = match fits_utm {
            true => Some(if middle.lat < 0.0 { 32701 } else { 32601 } + zone as u32),
            false => (reach_km > AZIMUTHAL_REACH_KM).then_some(EQUAL_EARTH),
        };
        let [lon, lat] = [middle.lon, middle.lat].map(|degrees| degrees.round() + 0.0);
        let definition = match epsg {
            Some(code) => format!("EPSG:{code}"),
            None => format!("+proj=laea +lon_0={lon} +lat_0={lat} +datum=WGS84 +units=m"),
        };
        let unknown = |error| {
            Error::failure(
                format!("PROJ does not know {definition}: {error}"),
                "Check that PROJ is installed whole.",
            )
        };
        with_gdal(|| {
            let mut system = SpatialRef::from_definition(&definition).map_err(unknown)?;
            system.set_axis_mapping_strategy(AxisMappingStrategy::TraditionalGisOrder);
            let (mut name, mut wkt) =
                (crate::crs::name(&system), system.to_wkt().map_err(unknown)?);
            if epsg.is_none() {
                let centre = LonLat { lon, lat };
                name = format!("Lambert equal-area about {centre}");
                wkt = wkt.replacen("unknown", &name, 1);
            }
            let is_true_to_scale = fits_utm || reach_km < TRUE_TO_SCALE_KM;
            Ok(MapProjection { crs: Crs::new(&system)?, wkt, name, epsg, is_true_to_scale })
        })
    }

    /// Its well-known text.
    pub fn wkt(&self) -> &str {
        &self.wkt
    }

    /// Its name, for people.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its EPSG code, if it has one.
    pub fn epsg(&self) -> Option<u32> {
        self.epsg
    }

    /// Metres east and north. `None` if a place lies where the projection is not defined.
    pub fn project(&self, places: &[LonLat]) -> Option<Vec<[f64; 2]>> {
        let points = self.to_metres(places.iter().copied().map(coord).collect())?;
        Some(points.into_iter().map(Into::into).collect())
    }

    /// Whether one scale holds over the whole box, to about 1 %.
    pub fn is_true_to_scale(&self) -> bool {
        self.is_true_to_scale
    }

    pub(crate) fn to_metres(&self, points: Vec<Coord>) -> Option<Vec<Coord>> {
        with_gdal(|| self.crs.project(points))
    }

    pub(crate) fn to_degrees(&self, points: Vec<Coord>) -> Option<Vec<Coord>> {
        with_gdal(|| self.crs.unproject(points))
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn a_coast_gets_its_utm_zone_a_sea_its_own_centre_and_the_world_equal_earth() {
        let epsg = |bounds| MapProjection::suiting(bounds).unwrap().epsg();
        assert_eq!(epsg([7.0, 55.0, 8.5, 56.0]), Some(32632));
        assert_eq!(epsg([179.0, -17.0, 180.6, -16.0]), Some(32760));
        assert_eq!(epsg([-5.0, 50.0, 13.0, 62.0]), None);
        assert_eq!(epsg([10.0, 85.0, 12.0, 86.0]), None);
        assert_eq!(epsg([-180.0, -80.0, 180.0, 80.0]), Some(EQUAL_EARTH));
    }

    proptest! {
        #![proptest_config(offing_testkit::seeded(48))]

        #[test]
        fn a_kilometre_at_a_corner_is_a_kilometre_in_any_direction(
            west in -180.0..180.0f64, south in -78.0..68.0f64, side_deg in 0.1..12.0f64,
        ) {
            let bounds = [west, south, west + side_deg * 1.5, south + side_deg];
            let projection = MapProjection::suiting(bounds).unwrap();
            let corner = LonLat { lon: west, lat: south };
            for step_m in [[1000.0, 0.0], [0.0, 1000.0]] {
                let ends = projection.project(&[corner, corner.moved_m(step_m)]).unwrap();
                let length_m = (ends[0][0] - ends[1][0]).hypot(ends[0][1] - ends[1][1]);
                prop_assert!((length_m - 1000.0).abs() < 6.0, "{length_m}");
            }
        }
    }
}
