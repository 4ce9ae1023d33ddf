//! The wind atlas, the bathymetry and a survey of seabirds.

use std::path::Path;

use offing_core::{Field, PixelGrid, Result};
use offing_cube::GridWriter;
use rayon::prelude::*;

use crate::LABEL;
use crate::coast::{EAST_DEG, NORTH_DEG, Place, SOUTH_DEG, WEST_DEG, centres_deg, places};
use crate::weather::{Hour, Weather};

/// The rasters reach so far beyond the ERA5 cells, except inland. They then fill the map about
/// the outer zones.
const MARGIN_DEG: f64 = 0.25;

pub(crate) fn write_atlas(speed: &Path, power_density: &Path, weather: &Weather) -> Result<()> {
    let (atlas, (grid, centres)) = (Atlas::new(weather), pixels_of(0.0025));
    let pixels: Vec<_> = centres.par_iter().map(|&at| atlas.at(at)).collect();
    let layers = [(speed, "mean wind speed, m/s"), (power_density, "mean power density, W/m2")];
    for (layer, (path, meaning)) in layers.into_iter().enumerate() {
        let field = Field { grid, values: pixels.iter().map(|pixel| pixel[layer]).collect() };
        let title = format!("{LABEL}: {meaning}, at 100 m");
        let metadata = [("TIFFTAG_IMAGEDESCRIPTION", title.as_str())];
        offing_geodata::write_geotiff(path, &field, &metadata)?;
    }
    Ok(())
}

pub(crate) fn write_birds(path: &Path) -> Result<()> {
    let (grid, centres) = pixels_of(0.01);
    let values = centres.iter().map(|at| at.birds_per_km2() as f32).collect();
    let title = format!("{LABEL}: seabirds per km2");
    offing_geodata::write_geotiff(
        path,
        &Field { grid, values },
        &[("TIFFTAG_IMAGEDESCRIPTION", &title)],
    )
}

/// As in the Global Wind Atlas, the pixels have their centres, not their edges, on round degrees.
fn pixels_of(step_deg: f64) -> (PixelGrid, Vec<Place>) {
    let (west_deg, north_deg) =
        (WEST_DEG - MARGIN_DEG - step_deg / 2.0, NORTH_DEG + MARGIN_DEG + step_deg / 2.0);
    let lats_deg = centres_deg(north_deg, SOUTH_DEG - step_deg / 2.0, step_deg);
    let lons_deg = centres_deg(west_deg, EAST_DEG + MARGIN_DEG + step_deg / 2.0, step_deg);
    let (columns, rows) = (lons_deg.len(), lats_deg.len());
    let grid = PixelGrid {
        west_deg,
        north_deg,
        lon_step_deg: step_deg,
        lat_step_deg: step_deg,
        columns,
        rows,
    };
    (grid, places(&lats_deg, &lons_deg))
}

pub(crate) fn write_bathymetry(path: &Path) -> Result<()> {
    // GEBCO's 15 seconds of arc are too coarse for the limit on slope.
    const PIXEL_DEG: f64 = 9.0 / 3600.0;
    // Further north, so that each zone is nearer to the shore than to the grid's edge.
    let lats_deg = centres_deg(SOUTH_DEG, NORTH_DEG + 1.5 * MARGIN_DEG, PIXEL_DEG);
    let lons_deg = centres_deg(WEST_DEG - MARGIN_DEG, EAST_DEG + MARGIN_DEG, PIXEL_DEG);
    let elevations_m: Vec<f32> =
        places(&lats_deg, &lons_deg).par_iter().map(|place| place.elevation_m() as f32).collect();
    let title = format!("{LABEL}: elevation in the layout of GEBCO");
    GridWriter { title: &title, lats_deg: &lats_deg, lons_deg: &lons_deg }
        .write_elevation(path, &elevations_m)
}

/// The long-term means of the open sea, from which those of any place follow.
pub(crate) struct Atlas {
    speed_ms: f64,
    power_density_wm2: f64,
}

impl Atlas {
    pub(crate) fn new(weather: &Weather) -> Self {
        /// The atlas runs a little above the reanalysis, which gives the bias correction a job.
        const OVER_REANALYSIS: f64 = 1.025;
        const AIR_DENSITY_KGM3: f64 = 1.21;
        let speed_ms = |hour: &Hour| OVER_REANALYSIS * hour.speed_ms();
        Self {
            speed_ms: weather.mean(speed_ms),
            power_density_wm2: 0.5 * AIR_DENSITY_KGM3 * weather.mean(|hour| speed_ms(hour).powi(3)),
        }
    }

    /// The mean speed in m/s and the mean power density in W/m2.
    pub(crate) fn at(&self, place: Place) -> [f32; 2] {
        let exposure = place.exposure();
        [self.speed_ms * exposure, self.power_density_wm2 * exposure.powi(3)].map(|v| v as f32)
    }
}
