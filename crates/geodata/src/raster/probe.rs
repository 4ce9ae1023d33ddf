//! A raster's values at single places, and over a small box.

use offing_core::{LonLat, PixelGrid, Result};

use super::Mosaic;

impl Mosaic {
    /// The value of the pixel under a place.
    pub fn value_at(&self, place: LonLat) -> Result<Option<f64>> {
        let value = self.samples_around(place, 1e-7, 1)?[0];
        Ok((!value.is_nan()).then_some(value.into()))
    }

    /// The values at `count` by `count` evenly spread places in a box of `side_deg` about a centre;
    /// NaN where there is none.
    pub fn samples_around(&self, centre: LonLat, side_deg: f64, count: usize) -> Result<Vec<f32>> {
        let step_deg = side_deg / count as f64;
        let grid = PixelGrid {
            west_deg: offing_core::wrap_lon_deg(centre.lon) - side_deg / 2.0,
            north_deg: centre.lat + side_deg / 2.0,
            lon_step_deg: step_deg,
            lat_step_deg: step_deg,
            columns: count,
            rows: count,
        };
        Ok(self.resample(grid)?.values)
    }
}
