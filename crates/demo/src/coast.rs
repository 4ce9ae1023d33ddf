//! The shape of the land and the sea floor, and how they shelter the wind.
//!
//! Land lies to the south. From west to east come a sandbank, a bay, a cape and a wide gulf.

use std::f64::consts::TAU;
use std::sync::LazyLock;

use offing_core::LonLat;

// The edges are those of 6 x 3 ERA5 cells.
pub(crate) const WEST_DEG: f64 = -31.125;
pub(crate) const EAST_DEG: f64 = -29.625;
pub(crate) const SOUTH_DEG: f64 = 44.875;
pub(crate) const NORTH_DEG: f64 = 45.625;

/// A place, measured from the south-west corner.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Place {
    pub(crate) east_km: f64,
    pub(crate) north_km: f64,
}

impl Place {
    pub(crate) fn at(lon_deg: f64, lat_deg: f64) -> Self {
        Self {
            east_km: (lon_deg - WEST_DEG) * KM_PER_DEG_LON,
            north_km: (lat_deg - SOUTH_DEG) * KM_PER_DEG_LAT,
        }
    }

    /// The point of the shoreline that lies this far east.
    pub(crate) fn on_shore(east_km: f64) -> Self {
        let headland = |at_km: f64, width_km: f64| bell((east_km - at_km) / width_km);
        let cove = |length_km: f64, phase: f64| (TAU * east_km / length_km + phase).sin();
        let outline = 21.0 - 8.0 * headland(30.0, 7.0) + 21.0 * headland(50.0, 7.5)
            - 11.0 * headland(82.0, 16.0)
            + 6.0 * headland(110.0, 6.0);
        let coves = 1.1 * cove(13.0, 1.0) + 0.6 * cove(5.3, 0.0) + 0.25 * cove(2.3, 2.0);
        Self { east_km, north_km: outline + coves }
    }

    pub(crate) fn lon_lat(self) -> LonLat {
        LonLat {
            lon: WEST_DEG + self.east_km / KM_PER_DEG_LON,
            lat: SOUTH_DEG + self.north_km / KM_PER_DEG_LAT,
        }
    }

    pub(crate) fn is_land(self) -> bool {
        self.north_km < Self::on_shore(self.east_km).north_km
    }

    /// The distance to the shoreline, negative on land.
    pub(crate) fn offshore_km(self) -> f64 {
        static SHORELINE: LazyLock<Vec<Place>> = LazyLock::new(|| {
            (-60..360).map(|step| Place::on_shore(f64::from(step) * 0.4)).collect()
        });
        // The nearest point can be no farther east or west than the shore is to the north or south.
        let reach_km = (self.north_km - Self::on_shore(self.east_km).north_km).abs();
        let index = |east_km| SHORELINE.partition_point(|shore| shore.east_km < east_km);
        let nearest_km2 = SHORELINE[index(self.east_km - reach_km)..index(self.east_km + reach_km)]
            .iter()
            .fold(reach_km * reach_km, |least, &shore| least.min(self.distance_km2(shore)));
        if self.is_land() { -nearest_km2.sqrt() } else { nearest_km2.sqrt() }
    }

    /// Height above the sea: hills, then a shelf that narrows eastwards, then a slope.
    pub(crate) fn elevation_m(self) -> f64 {
        let offshore_km = self.offshore_km();
        if offshore_km < 0.0 {
            return 1.0 + 320.0 * (-offshore_km / 9.0).tanh() * (1.0 + 0.45 * self.relief());
        }
        let shelf_edge_km = 44.0 - 0.14 * self.east_km + 2.5 * self.relief();
        let shelf_m = 9.0 * offshore_km.tanh() + 2.6 * offshore_km;
        let slope_m = 170.0 * (1.0 + ((offshore_km - shelf_edge_km) / 6.0).tanh());
        let silting = 1.0 - 0.45 * self.nearness(SANDBANK, 10.0) - 0.3 * self.nearness(GULF, 16.0);
        -1.0 - (shelf_m * (1.0 + 0.08 * self.relief()) + slope_m) * silting
    }

    /// The mean speed at 100 m as a share of that on the open sea.
    pub(crate) fn exposure(self) -> f64 {
        let offshore_km = self.offshore_km();
        let land_drag = 0.15 * (1.0 - ((offshore_km + 1.0) / 4.0).tanh());
        let coastal_drag = 0.13 * (-offshore_km.max(0.0) / 18.0).exp();
        let hilltop = 0.12 * self.relief() * (-offshore_km / 4.0).tanh().max(0.0);
        let cape_speed_up = 0.05 * self.nearness(OFF_THE_CAPE, 13.0);
        let lee_of_cape = 0.11 * self.nearness(GULF, 20.0);
        1.0 - land_drag - coastal_drag + hilltop + cape_speed_up - lee_of_cape
    }

    /// Seabirds feed over the sandbank, and fewer all along the shore.
    pub(crate) fn birds_per_km2(self) -> f64 {
        1.0 + 16.0 * self.nearness(SANDBANK, 11.0) + 5.0 * bell(self.offshore_km() / 9.0)
    }

    /// The share of open water in the 60 km towards a bearing, the nearest counting most.
    pub(crate) fn openness(self, bearing_rad: f64) -> f64 {
        const DISTANCES_KM: [f64; 10] = [2.0, 4.0, 7.0, 10.0, 14.0, 19.0, 25.0, 33.0, 45.0, 60.0];
        let (east, north) = bearing_rad.sin_cos();
        let is_sea = |km: &&f64| {
            !Self { east_km: self.east_km + *km * east, north_km: self.north_km + *km * north }
                .is_land()
        };
        DISTANCES_KM.iter().filter(is_sea).count() as f64 / DISTANCES_KM.len() as f64
    }

    /// Ridges and hollows, between -1 and 1.
    fn relief(self) -> f64 {
        let Self { east_km: x, north_km: y } = self;
        0.6 * (0.23 * x + 1.7 * (0.19 * y).sin()).sin() * (0.21 * y + 0.07 * x).cos()
            + 0.3 * (0.53 * x - 0.37 * y + 1.3 * (0.31 * x).sin()).sin()
            + 0.1 * (0.71 * x + 0.83 * y + 2.0 * (0.23 * y - 0.17 * x).sin()).sin()
    }

    fn nearness(self, other: Self, radius_km: f64) -> f64 {
        bell(self.distance_km2(other).sqrt() / radius_km)
    }

    fn distance_km2(self, other: Self) -> f64 {
        let (east, north) = (self.east_km - other.east_km, self.north_km - other.north_km);
        east * east + north * north
    }
}

/// The centres of the cells of width `step_deg` that fill a span.
pub(crate) fn centres_deg(from_deg: f64, to_deg: f64, step_deg: f64) -> Vec<f64> {
    let step_deg = step_deg.copysign(to_deg - from_deg);
    let count = ((to_deg - from_deg) / step_deg).round() as u32;
    (0..count).map(|index| from_deg + (f64::from(index) + 0.5) * step_deg).collect()
}

/// The places of a grid, row by row.
pub(crate) fn places(lats_deg: &[f64], lons_deg: &[f64]) -> Vec<Place> {
    lats_deg.iter().flat_map(|&lat| lons_deg.iter().map(move |&lon| Place::at(lon, lat))).collect()
}

/// A Gaussian curve that peaks at 1.
pub(crate) fn bell(x: f64) -> f64 {
    (-x * x).exp()
}

const KM_PER_DEG_LON: f64 = 78.5;
const KM_PER_DEG_LAT: f64 = 111.1;

const SANDBANK: Place = Place { east_km: 13.0, north_km: 38.0 };
const OFF_THE_CAPE: Place = Place { east_km: 50.0, north_km: 51.0 };
const GULF: Place = Place { east_km: 78.0, north_km: 24.0 };
