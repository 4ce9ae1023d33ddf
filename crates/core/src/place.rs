use std::fmt;
use std::sync::LazyLock;

use geographiclib_rs::{DirectGeodesic, Geodesic, InverseGeodesic};
use serde::{Deserialize, Serialize};

/// A position on WGS 84, in degrees.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct LonLat {
    /// Degrees east.
    pub lon: f64,
    /// Degrees north.
    pub lat: f64,
}

static WGS84: LazyLock<Geodesic> = LazyLock::new(Geodesic::wgs84);

impl LonLat {
    /// The length of the shortest path over the ellipsoid (Karney 2013).
    ///
    /// ```
    /// use offing_core::LonLat;
    ///
    /// let degree = LonLat { lon: 179.5, lat: 0.0 }.distance_km(LonLat { lon: -179.5, lat: 0.0 });
    /// assert!((degree - 111.319_491).abs() < 1e-6);
    /// ```
    pub fn distance_km(self, other: LonLat) -> f64 {
        let metres: f64 = WGS84.inverse(self.lat, self.lon, other.lat, other.lon);
        metres / 1000.0
    }

    /// The same place with its longitude within -180 to 180, and its latitude no further than a pole.
    #[must_use]
    pub fn on_earth(self) -> LonLat {
        LonLat { lon: wrap_lon_deg(self.lon), lat: self.lat.clamp(-90.0, 90.0) }
    }

    /// Metres east and north of here, in the azimuthal equidistant projection about here.
    pub fn offset_m(self, other: LonLat) -> [f64; 2] {
        let (metres, bearing_deg, _, _): (f64, f64, f64, f64) =
            WGS84.inverse(self.lat, self.lon, other.lat, other.lon);
        let (sin, cos) = bearing_deg.to_radians().sin_cos();
        [metres * sin, metres * cos]
    }

    /// The reverse of [`Self::offset_m`].
    ///
    /// ```
    /// let here = offing_core::LonLat { lon: 179.99, lat: 55.0 };
    /// let [east, north] = here.offset_m(here.moved_m([3000.0, -400.0]));
    /// assert!((east - 3000.0).hypot(north + 400.0) < 1e-6);
    /// ```
    #[must_use]
    pub fn moved_m(self, [east, north]: [f64; 2]) -> LonLat {
        let (lat, lon) =
            WGS84.direct(self.lat, self.lon, east.atan2(north).to_degrees(), east.hypot(north));
        LonLat { lon, lat }
    }
}

impl fmt::Display for LonLat {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let lon = wrap_lon_deg(self.lon);
        let east_west = if lon < 0.0 { 'W' } else { 'E' };
        let north_south = if self.lat < 0.0 { 'S' } else { 'N' };
        write!(f, "{:.2}{east_west} {:.2}{north_south}", lon.abs(), self.lat.abs())
    }
}

/// The same meridian, from -180 up to but not including 180.
#[inline]
pub fn wrap_lon_deg(lon: f64) -> f64 {
    if (-180.0..180.0).contains(&lon) { lon } else { (lon + 180.0).rem_euclid(360.0) - 180.0 }
}
