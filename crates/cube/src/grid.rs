use offing_core::{Error, LonLat, PixelGrid, Result, wrap_lon_deg};
use serde::{Deserialize, Serialize};

/// Coordinates this close name one cell. Single precision errs by up to 3e-5 degrees, and GRIB
/// keeps thousandths.
pub(crate) const SAME_CELL_DEG: f64 = 6e-4;

/// Along one axis. A global grid of 15 arc-seconds has 86,400.
pub(crate) const MOST_AXIS_CELLS: usize = 100_000;

/// The cell centres of a field, in the file's order.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Grid {
    lons: Vec<f64>,
    lats: Vec<f64>,
}

/// A cell's place in a [`Grid`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct GridIndex {
    pub(crate) row: usize,
    pub(crate) column: usize,
}

impl Grid {
    pub(crate) fn new(lons: &[f64], lats: &[f64]) -> Result<Grid> {
        let in_range = |values: &[f64], limit: f64| values.iter().all(|value| value.abs() <= limit);
        if lons.is_empty() || lats.is_empty() {
            return Err(Error::input("the grid has no cells", "Download a larger area."));
        }
        if lons.len().max(lats.len()) > MOST_AXIS_CELLS {
            return Err(too_large());
        }
        if !in_range(lats, 90.001) && in_range(lats, 360.0) && in_range(lons, 90.0) {
            return Err(Error::input(
                "latitudes run beyond 90 degrees, so latitude and longitude are swapped",
                "Use the provider's original file, or exchange the two coordinates.",
            ));
        }
        if !in_range(lats, 90.001) || !in_range(lons, 540.0) {
            return Err(Error::input(
                "the coordinates are not degrees of longitude and latitude",
                "Use the provider's original file, on its latitude-longitude grid.",
            ));
        }
        let repeats = |axis: &[f64]| {
            axis.windows(2).any(|pair| (pair[1] - pair[0]).abs() < 3.0 * SAME_CELL_DEG)
        };
        if repeats(lons) || repeats(lats) {
            return Err(Error::input(
                "neighbouring cells have the same coordinates",
                "The file is damaged: download it again.",
            ));
        }
        let tidy = |degrees: f64| (degrees * 1e4).round() / 1e4;
        Ok(Grid {
            lons: lons.iter().map(|lon| tidy(wrap_lon_deg(tidy(*lon)))).collect(),
            lats: lats.iter().map(|lat| tidy(*lat)).collect(),
        })
    }

    pub(crate) fn cell_count(&self) -> usize {
        self.lons.len() * self.lats.len()
    }

    pub(crate) fn columns(&self) -> usize {
        self.lons.len()
    }

    pub(crate) fn rows_from_north(&self) -> Vec<usize> {
        let mut rows: Vec<usize> = (0..self.lats.len()).collect();
        rows.sort_by(|a, b| self.lats[*b].total_cmp(&self.lats[*a]));
        rows
    }

    pub(crate) fn has_spacing(&self, degrees: f64) -> bool {
        self.lats.windows(2).all(|pair| ((pair[1] - pair[0]).abs() - degrees).abs() < SAME_CELL_DEG)
    }

    pub(crate) fn centre(&self, index: GridIndex) -> LonLat {
        LonLat { lon: self.lons[index.column], lat: self.lats[index.row] }
    }

    /// The cells as pixels, at their least spacing; ERA5's where there is only one.
    pub(crate) fn pixels(&self) -> Option<PixelGrid> {
        let step = |axis: &[f64]| {
            axis.windows(2)
                .map(|pair| lon_gap_deg(pair[0], pair[1]))
                .reduce(f64::min)
                .unwrap_or(0.25)
        };
        let (lon_step_deg, lat_step_deg) = (step(&self.lons), step(&self.lats));
        let is_west_edge = |lon: &&f64| {
            self.lons.iter().all(|other| lon_gap_deg(*other, **lon - lon_step_deg) > SAME_CELL_DEG)
        };
        let west = self
            .lons
            .iter()
            .find(is_west_edge)
            .or(self.lons.iter().min_by(|a, b| a.total_cmp(b)))?;
        let north = self.lats.iter().copied().reduce(f64::max)?;
        let (west_deg, north_deg) = (west - lon_step_deg / 2.0, north + lat_step_deg / 2.0);
        Some(PixelGrid {
            west_deg,
            north_deg,
            lon_step_deg,
            lat_step_deg,
            columns: self.lons.len(),
            rows: self.lats.len(),
        })
    }

    pub(crate) fn index_of(&self, cell: LonLat) -> Option<GridIndex> {
        let row = self.lats.iter().position(|lat| (lat - cell.lat).abs() < SAME_CELL_DEG)?;
        let column =
            self.lons.iter().position(|lon| lon_gap_deg(*lon, cell.lon) < SAME_CELL_DEG)?;
        Some(GridIndex { row, column })
    }

    /// Every cell within `radius_km` of `centre`, and some a little beyond.
    pub(crate) fn cells_around(&self, centre: LonLat, radius_km: f64) -> Vec<LonLat> {
        let reach_deg = radius_km / 110.0;
        let narrowest = (centre.lat.abs() + reach_deg).min(90.0).to_radians().cos();
        let lons: Vec<f64> = (self.lons.iter().copied())
            .filter(|lon| lon_gap_deg(*lon, centre.lon) * narrowest <= reach_deg)
            .collect();
        let lats = self.lats.iter().filter(|lat| (*lat - centre.lat).abs() <= reach_deg);
        lats.flat_map(|&lat| lons.iter().map(move |&lon| LonLat { lon, lat })).collect()
    }

    /// The cell on the nearest row and the nearest column.
    pub(crate) fn cell_towards(&self, point: LonLat) -> Option<LonLat> {
        let least = |values: &[f64], gap: &dyn Fn(f64) -> f64| {
            values.iter().copied().min_by(|a, b| gap(*a).total_cmp(&gap(*b)))
        };
        Some(LonLat {
            lon: least(&self.lons, &|lon| lon_gap_deg(lon, point.lon))?,
            lat: least(&self.lats, &|lat| (lat - point.lat).abs())?,
        })
    }
}

pub(crate) fn too_large() -> Error {
    Error::input(
        format!("the grid declares more cells along one axis than the limit of {MOST_AXIS_CELLS}"),
        "The file is probably damaged: download it again.",
    )
}

pub(crate) fn is_same_cell(a: LonLat, b: LonLat) -> bool {
    (a.lat - b.lat).abs() < SAME_CELL_DEG && lon_gap_deg(a.lon, b.lon) < SAME_CELL_DEG
}

fn lon_gap_deg(a: f64, b: f64) -> f64 {
    wrap_lon_deg(a - b).abs()
}
