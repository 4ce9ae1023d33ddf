//! `[map]`, `[[exclusion]]` and `[discover]`.

use offing_core::{Bounds, Result};
use offing_geodata::VectorSource;
use offing_siting::Wanted;

use super::data::vector;
use super::section::{Origin, Section};

pub(crate) struct Map {
    pub(crate) bounds: Option<Bounds>,
    pub(crate) resolution_m: Option<f64>,
    pub(crate) density_mw_km2: f64,
    pub(crate) discover: Option<Wanted>,
    pub(crate) origin: Origin,
}

pub(crate) struct Exclusion {
    pub(crate) name: String,
    pub(crate) file: VectorSource,
    pub(crate) buffer_km: f64,
    /// For a raster, the values that are excluded.
    pub(crate) range: Option<[f64; 2]>,
    pub(crate) origin: Origin,
}

/// With the limits, they must fit the bits of one word.
const MOST_EXCLUSIONS: usize = 50;

impl Map {
    /// `[discover]` implies a map.
    pub(super) fn read(top: &Section, farm_density: Option<f64>) -> Result<Option<Map>> {
        if !top.has("map") && !top.has("discover") {
            return Ok(None);
        }
        let section = top.child_or_empty("map")?;
        Ok(Some(Map {
            bounds: super::fetch::bounds(&section)?.map(|[west, south, east, north]| {
                [west, south, if east < west { east + 360.0 } else { east }, north]
            }),
            resolution_m: section.number("resolution_m", 10.0..=1e5)?,
            density_mw_km2: section.number_or(
                "capacity_density_mw_km2",
                0.01..=100.0,
                farm_density.unwrap_or(5.0),
            )?,
            discover: top.child("discover")?.map(|section| wanted(&section)).transpose()?,
            origin: section.origin("bounds"),
        }))
    }
}

fn wanted(section: &Section) -> Result<Wanted> {
    Ok(Wanted {
        count: section.or("count", section.integer("count", 1..=1000)?, 4) as usize,
        size_km: [
            section.number_or("length_km", 0.2..=200.0, 6.7)?,
            section.number_or("width_km", 0.2..=200.0, 3.0)?,
        ],
        min_separation_km: section.number_or("min_separation_km", 0.0..=2000.0, 10.0)?,
    })
}

impl Exclusion {
    pub(super) fn read_all(top: &Section) -> Result<Vec<Exclusion>> {
        let mut all: Vec<Exclusion> = Vec::new();
        for section in top.children("exclusion", MOST_EXCLUSIONS)? {
            let own = Exclusion::read(&section)?;
            if own.name == "total" || all.iter().any(|other| other.name == own.name) {
                return Err(section.error(
                    "name",
                    format!("the name \"{}\" is taken", own.name),
                    "Give each [[exclusion]] a name of its own.",
                ));
            }
            all.push(own);
        }
        Ok(all)
    }

    fn read(section: &Section) -> Result<Exclusion> {
        let file = vector(section)?;
        let [min, max] = [
            section.number("min", f64::MIN..=f64::MAX)?,
            section.number("max", f64::MIN..=f64::MAX)?,
        ];
        let range = (min.is_some() || max.is_some())
            .then(|| [min.unwrap_or(f64::MIN), max.unwrap_or(f64::MAX)]);
        let ending = file.path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        if range.is_none() && ["tif", "tiff", "asc", "grd", "img"].contains(&ending.as_str()) {
            return Err(section.error(
                "path",
                "a raster needs min or max",
                "Give the values to exclude, such as min = 1.",
            ));
        }
        if range.is_some_and(|[min, max]| min > max) {
            return Err(section.error(
                "min",
                "min is above max, so nothing would be excluded",
                "Exchange them.",
            ));
        }
        for key in ["min", "max"] {
            section.exclude(
                key,
                &["layer", "where", "crs"],
                "min and max are for a raster, and the others for a vector file.",
            )?;
        }
        let stem = file.path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        Ok(Exclusion {
            name: section.or("name", section.text("name")?, stem),
            buffer_km: section.number_or("buffer_km", 0.0..=500.0, 0.0)?,
            origin: section.origin("path"),
            file,
            range,
        })
    }
}
