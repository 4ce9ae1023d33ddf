//! A synthetic coast in the data providers' formats.
//!
//! The coast lies in the middle of the North Atlantic, so that nobody takes it for a real one.

mod coast;
mod folder;
mod mast;
mod noise;
mod rasters;
mod reanalysis;
mod vectors;
mod waves;
mod weather;

use std::fs;
use std::path::{Path, PathBuf};

use offing_core::{Error, Result};

use crate::weather::Weather;

/// Writes the demo's inputs and configs into `folder`, and returns the path of the study's config.
/// `stations.toml` beside it is a second example, of a mast, hydrogen and pumping.
///
/// Every call writes the same files. It replaces only files that an earlier call wrote and that
/// have not changed since: anything else in the way is an input error, and nothing is written.
pub fn write(folder: &Path) -> Result<PathBuf> {
    folder::fill(folder, &file_names(), write_files)?;
    Ok(folder.join(CONFIG))
}

/// The start of the title of every data file.
const LABEL: &str = "SYNTHETIC data from offing demo, of no real place";

const CONFIG: &str = "study.toml";
/// The second example, which the user runs.
const STATIONS_CONFIG: &str = "stations.toml";
const DATA: &str = "data";
/// Where the config sends its results.
const RESULTS: &str = "results";

const ATLAS_SPEED: &str = "data/synthetic_wind-speed_100m.tif";
const ATLAS_POWER_DENSITY: &str = "data/synthetic_power-density_100m.tif";
const BATHYMETRY: &str = "data/synthetic_bathymetry.nc";
const BIRDS: &str = "data/synthetic_seabirds.tif";
const WAVES: &str = "data/synthetic_waves.nc";
const BOUNDARY: &str = "data/synthetic_boundary.geojson";
const POWER_GRID: &str = "data/synthetic_power_grid.geojson";
const RESTRICTIONS: &str = "data/synthetic_restrictions.geojson";
const MAST: &str = "data/synthetic_mast.csv";
const PORT: &str = "data/synthetic_port.geojson";

fn era5_name(year: i32) -> String {
    format!("data/synthetic_era5_{year}.nc")
}

fn file_names() -> Vec<String> {
    [
        CONFIG,
        STATIONS_CONFIG,
        ATLAS_SPEED,
        ATLAS_POWER_DENSITY,
        BATHYMETRY,
        BIRDS,
        WAVES,
        BOUNDARY,
        POWER_GRID,
        PORT,
        RESTRICTIONS,
        MAST,
    ]
    .map(String::from)
    .into_iter()
    .chain(weather::YEARS.map(era5_name))
    .collect()
}

fn write_files(folder: &Path) -> Result<()> {
    let weather = Weather::simulate(2019);
    let cells = reanalysis::simulate(&weather);
    for year in weather::YEARS {
        reanalysis::write_year(&folder.join(era5_name(year)), &cells, year)?;
    }
    waves::write(&folder.join(WAVES), &weather)?;
    rasters::write_atlas(&folder.join(ATLAS_SPEED), &folder.join(ATLAS_POWER_DENSITY), &weather)?;
    rasters::write_bathymetry(&folder.join(BATHYMETRY))?;
    rasters::write_birds(&folder.join(BIRDS))?;

    for (name, text) in [
        (BOUNDARY, vectors::boundary()),
        (POWER_GRID, vectors::power_grid()),
        (PORT, vectors::port()),
        (MAST, mast::log(&weather)),
        (RESTRICTIONS, vectors::restrictions()),
        (CONFIG, include_str!("study.toml").to_owned()),
        (STATIONS_CONFIG, include_str!("stations.toml").to_owned()),
    ] {
        let path = folder.join(name);
        fs::write(&path, text).map_err(|error| Error::writing(&path, &error))?;
    }
    Ok(())
}
