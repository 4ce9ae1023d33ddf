use std::fmt;
use std::sync::LazyLock;

use geographiclib_rs::{Geodesic, InverseGeodesic};
use serde::{Deserialize, Serialize};

/// A position on WGS 84, in degrees.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct LonLat {
    /// Degrees east.
    pub lon: f64,
    /// Degrees north.
    pub lat: f64,
}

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
        static WGS84: LazyLock<Geodesic> = LazyLock::new(Geodesic::wgs84);
        let metres: f64 = WGS84.inverse(self.lat, self.lon, other.lat, other.lon);
        metres / 1000.0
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
pub fn wrap_lon_deg(lon: f64) -> f64 {
    if (-180.0..180.0).contains(&lon) { lon } else { (lon + 180.0).rem_euclid(360.0) - 180.0 }
}
