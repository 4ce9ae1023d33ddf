//! The sections that name input data.

use std::path::PathBuf;

use offing_climate::AtlasAssumptions;
use offing_core::{LonLat, Result};
use offing_cube::Logged;
use offing_geodata::{LayoutKeys, VectorSource};
use offing_sheet::TimeKeys;

use super::choices::Correction;
use super::declare::Key;
use super::keys::{ATLAS_HEIGHT_M, atlas, bathymetry, era5, vector, waves};
use super::section::Section;

pub(crate) struct Atlas {
    pub(crate) speed: Option<PathBuf>,
    pub(crate) power_density: Option<PathBuf>,
    pub(crate) height_m: f64,
    pub(crate) nodata: Option<f64>,
    /// With `yield`.
    pub(crate) yields: Option<AtlasAssumptions>,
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
        columns: Logged,
    },
}

/// Files, folders and globs.
pub(crate) struct FileSet(pub(crate) Vec<PathBuf>);

/// Where downloads go.
pub(crate) struct Folder {
    pub(crate) path: PathBuf,
    /// Whether the config names it, rather than implying it by `paths`.
    pub(crate) is_named: bool,
}

impl Default for Atlas {
    fn default() -> Self {
        Atlas {
            speed: None,
            power_density: None,
            height_m: ATLAS_HEIGHT_M,
            nodata: None,
            yields: None,
        }
    }
}

impl Atlas {
    pub(super) fn read(section: &Section) -> Result<Atlas> {
        let (speed, power_density) =
            (section.get(atlas::SPEED)?, section.get(atlas::POWER_DENSITY)?);
        if speed.is_none() && power_density.is_none() {
            return Err(section.lacks(&atlas::SPEED));
        }
        let height_m = section.get(atlas::HEIGHT_M)?;
        let assumed = AtlasAssumptions::new(
            height_m,
            section.get(atlas::SHEAR)?,
            section.get(atlas::WEIBULL_K)?,
        );
        let yields = section.get(atlas::YIELD)?.then_some(assumed);
        if yields.is_some() && speed.is_none() {
            let (cause, remedy) =
                ("yield needs the atlas's mean speed", "Add speed under [atlas].");
            return Err(section.error(atlas::YIELD.name, cause, remedy));
        }
        Ok(Atlas { speed, power_density, height_m, nodata: section.get(atlas::NODATA)?, yields })
    }
}

impl Bathymetry {
    pub(super) fn read(section: &Section) -> Result<Bathymetry> {
        let tiles = FileSet(section.get(bathymetry::PATH)?);
        let settings @ offing_bathymetry::Settings { shallow_m, deep_m, .. } =
            offing_bathymetry::Settings {
                positive: section.get(bathymetry::POSITIVE)?,
                shallow_m: section.get(bathymetry::SHALLOW_M)?,
                deep_m: section.get(bathymetry::DEEP_M)?,
                nodata: section.get(bathymetry::NODATA)?,
            };
        if shallow_m > deep_m {
            return Err(section.error(
                bathymetry::SHALLOW_M.name,
                format!("shallow_m ({shallow_m}) is more than deep_m ({deep_m})"),
                "Lower shallow_m or raise deep_m.",
            ));
        }
        Ok(Bathymetry { tiles, settings })
    }
}

impl Era5 {
    pub(super) fn read(section: &Section, atlas: &Atlas, fetched: Option<&Folder>) -> Result<Era5> {
        let files = FileSet::read(section, era5::PATHS, fetched)?;
        let (first_year, last_year) =
            (section.get(era5::FIRST_YEAR)?, section.get(era5::LAST_YEAR)?);
        if first_year.zip(last_year).is_some_and(|(first, last)| first > last) {
            let cause = "first_year is after last_year";
            return Err(section.error(era5::FIRST_YEAR.name, cause, "Exchange them."));
        }
        let has_atlas = atlas.speed.is_some();
        let usual = if has_atlas { "atlas" } else { "none" };
        let correction: Correction = section.get_as(&era5::BIAS_CORRECTION.or_text(usual))?;
        if correction.applies_atlas() && !has_atlas {
            let name = if correction == Correction::Atlas { "atlas" } else { "atlas_ratio" };
            return Err(section.error(
                era5::BIAS_CORRECTION.name,
                format!("bias_correction is \"{name}\" but there is no atlas speed"),
                "Add speed under [atlas], or set bias_correction = \"none\".",
            ));
        }
        let (max_cell_km, shear) = (section.get(era5::MAX_CELL_KM)?, section.get(era5::SHEAR)?);
        let settings = offing_era5::Settings { first_year, last_year, max_cell_km, shear };
        Ok(Era5 { files, settings, correction })
    }
}

impl Waves {
    pub(super) fn read(section: &Section, fetched: Option<&Folder>) -> Result<Waves> {
        let one_source = "Give wave files or one figure for every zone.";
        section.exclude(waves::PATHS.name, &[waves::HS99_M.name], one_source)?;
        let max_cell_km = section.get(waves::MAX_CELL_KM)?;
        let source = match section.get(waves::HS99_M)? {
            Some(hs99_m) => Some(WaveSource::Given { hs99_m }),
            None if section.has(waves::PATHS.name) || fetched.is_some() => {
                let files = FileSet::read(section, waves::PATHS, fetched)?;
                let buoy = position(section, waves::LON, waves::LAT)?;
                let mut times = TimeKeys::default();
                times.columns = section.get(waves::TIME_COLUMN)?;
                times.order = section.get(waves::DATE_ORDER)?;
                times.utc_offset_h = section.get(waves::UTC_OFFSET_H)?;
                let columns =
                    offing_waves::table_columns(section.get(waves::HEIGHT_COLUMN)?, times);
                Some(WaveSource::Files { files, max_cell_km, buoy, columns })
            }
            None => None,
        };
        Ok(Waves {
            source,
            tide_and_surge_m: section.get(waves::TIDE_M)? + section.get(waves::SURGE_M)?,
            min_air_gap_m: section.get(waves::MIN_AIR_GAP_M)?,
        })
    }
}

impl FileSet {
    /// The paths that are given, or else the folder that is fetched into.
    fn read(
        section: &Section,
        key: Key<Vec<PathBuf>>,
        fetched: Option<&Folder>,
    ) -> Result<FileSet> {
        match fetched {
            Some(folder) if !section.has(key.name) => Ok(FileSet(vec![folder.path.clone()])),
            _ => section.get_as(&key.required()).map(FileSet),
        }
    }
}

pub(super) fn vector(section: &Section) -> Result<VectorSource> {
    vector_at(section, section.get(vector::PATH)?)
}

/// A vector file, with the keys that select from it.
pub(super) fn vector_at(section: &Section, path: PathBuf) -> Result<VectorSource> {
    Ok(VectorSource {
        path,
        layer: section.get(vector::LAYER)?,
        filter: section.get(vector::WHERE)?,
        crs: section.get(vector::CRS)?,
    })
}

/// The keys that name a file of points, beside other keys of their section.
pub(super) struct PointKeys<'a> {
    pub(super) path: Key<Option<PathBuf>>,
    pub(super) layer: Key<Option<String>>,
    pub(super) filter: Key<Option<String>>,
    pub(super) crs: Key<Option<String>>,
    /// Those that also mean nothing without the file.
    pub(super) others: &'a [&'a str],
}

impl PointKeys<'_> {
    pub(super) fn read(self, section: &Section) -> Result<Option<VectorSource>> {
        let (file, of_file) = (self.path.name, [self.layer.name, self.filter.name, self.crs.name]);
        let stray = of_file.iter().chain(self.others).find(|name| section.has(name));
        match (section.get(self.path)?, stray) {
            (None, None) => Ok(None),
            (None, Some(name)) => Err(section.error(
                name,
                format!("{name} is given without {file}"),
                format!("Add {file}, or remove it."),
            )),
            (Some(path), _) => Ok(Some(VectorSource {
                path,
                layer: section.get(self.layer)?,
                filter: section.get(self.filter)?,
                crs: section.get(self.crs)?,
            })),
        }
    }
}

/// The key that names a layout's `columns`. What its name starts with, the layout's other keys do too.
pub(super) fn layout_keys(section: &Section, columns: Key<Vec<String>>) -> Result<LayoutKeys> {
    let (name, mut keys) = (columns.name, LayoutKeys::default());
    keys.prefix = name.trim_end_matches("columns");
    let given = section.get(columns)?;
    if !given.is_empty() {
        keys.columns = Some(given.try_into().map_err(|_| {
            let remedy = "Give the one that runs east and then the one that runs north.";
            section.error(name, format!("{name} does not list two columns"), remedy)
        })?);
    }
    Ok(keys)
}

/// Both keys, or neither.
pub(super) fn position(
    section: &Section,
    lon: Key<Option<f64>>,
    lat: Key<Option<f64>>,
) -> Result<Option<LonLat>> {
    (section.has(lon.name) || section.has(lat.name))
        .then(|| Ok(LonLat { lon: section.need(lon)?, lat: section.need(lat)? }))
        .transpose()
}
