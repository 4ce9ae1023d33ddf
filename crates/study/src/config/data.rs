//! The sections that name input data.

use std::path::PathBuf;

use offing_bathymetry::Positive;
use offing_core::{LonLat, Result};
use offing_geodata::VectorSource;

use super::fetch::Folder;
use super::section::Section;

pub(crate) struct Atlas {
    pub(crate) speed: Option<PathBuf>,
    pub(crate) power_density: Option<PathBuf>,
    pub(crate) height_m: f64,
    pub(crate) nodata: Option<f64>,
}

pub(crate) struct Bathymetry {
    pub(crate) tiles: FileSet,
    pub(crate) settings: offing_bathymetry::Settings,
}

pub(crate) struct Era5 {
    pub(crate) files: FileSet,
    pub(crate) settings: offing_era5::Settings,
    pub(crate) correction: Correction,
}

/// What ERA5's speeds are made to meet.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Correction {
    Atlas,
    Station,
    None,
}

pub(crate) struct Waves {
    pub(crate) source: Option<WaveSource>,
    pub(crate) min_air_gap_m: f64,
    pub(crate) tide_and_surge_m: f64,
}

pub(crate) enum WaveSource {
    Given {
        hs99_m: f64,
    },
    /// `buoy` is where a series of one point was measured, whatever its files say.
    Files {
        files: FileSet,
        max_cell_km: f64,
        buoy: Option<LonLat>,
    },
}

/// Files, folders and globs.
pub(crate) struct FileSet(pub(crate) Vec<PathBuf>);

const ATLAS_HEIGHT_M: f64 = 100.0;

impl Default for Atlas {
    fn default() -> Self {
        Atlas { speed: None, power_density: None, height_m: ATLAS_HEIGHT_M, nodata: None }
    }
}

impl Atlas {
    pub(super) fn read(section: &Section) -> Result<Atlas> {
        let (speed, power_density) = (section.path("speed")?, section.path("power_density")?);
        section.need(
            "speed",
            speed.as_ref().or(power_density.as_ref()),
            "\"DZA_wind-speed_100m.tif\"",
        )?;
        let height_m = section.number_or("height_m", 10.0..=300.0, ATLAS_HEIGHT_M)?;
        Ok(Atlas { speed, power_density, height_m, nodata: nodata(section)? })
    }
}

impl Bathymetry {
    pub(super) fn read(section: &Section) -> Result<Bathymetry> {
        let tiles = FileSet::read(section, "path", "\"gebco.nc\"")?;
        let signs = [("auto", Positive::Auto), ("up", Positive::Up), ("down", Positive::Down)];
        let positive = section.choice_or("positive", &signs, Positive::Auto)?;
        let shallow_m = section.number_or("shallow_m", 0.0..=11_000.0, 50.0)?;
        let deep_m = section.number_or("deep_m", 0.0..=11_000.0, 100.0)?;
        if shallow_m > deep_m {
            return Err(section.error(
                "shallow_m",
                format!("shallow_m ({shallow_m}) is more than deep_m ({deep_m})"),
                "Lower shallow_m or raise deep_m.",
            ));
        }
        let nodata = nodata(section)?;
        Ok(Bathymetry {
            tiles,
            settings: offing_bathymetry::Settings { positive, shallow_m, deep_m, nodata },
        })
    }
}

impl Era5 {
    pub(super) fn read(section: &Section, atlas: &Atlas, fetched: Option<&Folder>) -> Result<Era5> {
        let files = FileSet::read_or(section, fetched, "[\"era5/*.nc\"]")?;
        let first_year = section.integer("first_year", 1940..=2200)?;
        let last_year = section.integer("last_year", 1940..=2200)?;
        if first_year.zip(last_year).is_some_and(|(first, last)| first > last) {
            return Err(section.error(
                "first_year",
                "first_year is after last_year",
                "Exchange them.",
            ));
        }
        let has_atlas = atlas.speed.is_some();
        let choices = [
            ("atlas", Correction::Atlas),
            ("none", Correction::None),
            ("station", Correction::Station),
        ];
        let correction = section.choice_or(
            "bias_correction",
            &choices,
            if has_atlas { Correction::Atlas } else { Correction::None },
        )?;
        if correction == Correction::Atlas && !has_atlas {
            return Err(section.error(
                "bias_correction",
                "bias_correction is \"atlas\" but there is no atlas speed",
                "Add speed under [atlas], or set bias_correction = \"none\".",
            ));
        }
        let (max_cell_km, shear) = (max_cell_km(section)?, section.number("shear", -0.3..=0.6)?);
        let settings = offing_era5::Settings { first_year, last_year, max_cell_km, shear };
        Ok(Era5 { files, settings, correction })
    }
}

impl Waves {
    pub(super) fn read(section: &Section, fetched: Option<&Folder>) -> Result<Waves> {
        section.exclude("paths", &["hs99_m"], "Give wave files or one figure for every zone.")?;
        let max_cell_km = max_cell_km(section)?;
        let source = match section.number("hs99_m", 0.0..=20.0)? {
            Some(hs99_m) => Some(WaveSource::Given { hs99_m }),
            None if section.has("paths") || fetched.is_some() => {
                let files = FileSet::read_or(section, fetched, "[\"waves/*.nc\"]")?;
                let buoy = (section.has("lon") || section.has("lat"))
                    .then(|| position(section))
                    .transpose()?;
                Some(WaveSource::Files { files, max_cell_km, buoy })
            }
            None => None,
        };
        let rise_m = |key| section.number_or(key, 0.0..=15.0, 0.0);
        Ok(Waves {
            source,
            tide_and_surge_m: rise_m("tide_m")? + rise_m("surge_m")?,
            min_air_gap_m: section.number_or("min_air_gap_m", 0.0..=100.0, 15.0)?,
        })
    }
}

impl FileSet {
    /// The section's `paths`, or else the folder that is fetched into.
    fn read_or(section: &Section, fetched: Option<&Folder>, example: &str) -> Result<FileSet> {
        match fetched {
            Some(folder) if !section.has("paths") => Ok(FileSet(vec![folder.path.clone()])),
            _ => FileSet::read(section, "paths", example),
        }
    }

    fn read(section: &Section, key: &str, example: &str) -> Result<FileSet> {
        section
            .need(key, Some(section.paths(key)?).filter(|paths| !paths.is_empty()), example)
            .map(FileSet)
    }
}

pub(super) fn vector(section: &Section) -> Result<VectorSource> {
    vector_at(section, "path")
}

pub(super) fn vector_at(section: &Section, key: &str) -> Result<VectorSource> {
    Ok(VectorSource {
        path: section.need(key, section.path(key)?, "\"areas.gpkg\"")?,
        layer: section.text("layer")?,
        filter: section.text("where")?,
        crs: section.text("crs")?,
    })
}

pub(super) fn position(section: &Section) -> Result<LonLat> {
    let in_degrees =
        "Coordinates are decimal degrees, lon east and lat north: check that they are not swapped.";
    let degrees = |key, range, example| {
        section.need(
            key,
            section.number(key, range).map_err(|e| e.and_remedy(in_degrees))?,
            example,
        )
    };
    Ok(LonLat {
        lon: degrees("lon", -180.0..=360.0, "7.84")?,
        lat: degrees("lat", -90.0..=90.0, "55.49")?,
    })
}

fn nodata(section: &Section) -> Result<Option<f64>> {
    section.number("nodata", f64::MIN..=f64::MAX)
}

fn max_cell_km(section: &Section) -> Result<f64> {
    section.number_or("max_cell_km", 0.001..=1000.0, 40.0)
}
