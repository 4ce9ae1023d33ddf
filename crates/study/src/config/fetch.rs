//! What `offing fetch` is to get, and where it puts it.

use std::path::{Path, PathBuf};
use std::time::Duration;

use offing_core::Result;
use offing_fetch::Source;

use super::area;
use super::choices::Era5Form;
use super::data::{Atlas, Folder};
use super::declare::{Key, KeySpec, SectionSpec};
use super::keys::{self, bathymetry, era5, fetch, map, waves};
use super::section::Section;

pub(crate) struct Fetch {
    pub(crate) bounds: Option<[f64; 4]>,
    pub(crate) era5: Folder,
    /// Whether the wind is to come cell by cell.
    pub(crate) by_points: bool,
    pub(crate) waves: Folder,
    pub(crate) atlas_country: Option<String>,
    /// Whether the atlas's country is to be looked up.
    pub(crate) finds_atlas_country: bool,
    /// Of the boundary and the substations.
    pub(crate) country: Option<String>,
    pub(crate) boundary: Option<Target>,
    pub(crate) depths: Option<Target>,
    pub(crate) layers: Vec<Target>,
    pub(crate) margin_km: f64,
    pub(crate) waves_dataset: Option<String>,
    pub(crate) patience: Duration,
}

/// An open layer, and the file that it goes to.
pub(crate) struct Target {
    pub(crate) source: &'static Source,
    pub(crate) path: PathBuf,
}

const AUTO: &str = "AUTO";
const ATLAS_HEIGHTS_M: [f64; 5] = [10.0, 50.0, 100.0, 150.0, 200.0];

impl Fetch {
    pub(crate) fn targets(&self) -> impl Iterator<Item = &Target> {
        self.boundary.iter().chain(&self.depths).chain(&self.layers)
    }

    pub(crate) fn gets_atlas(&self) -> bool {
        self.atlas_country.is_some() || self.finds_atlas_country
    }

    pub(super) fn read(top: &Section, atlas: &Atlas) -> Result<Fetch> {
        let section = top.child(&fetch::SECTION)?;
        let waves_dataset = section.get(fetch::WAVES_DATASET)?;
        let is_id = |id: &String| {
            !id.starts_with('-')
                && id.chars().all(|c| c.is_ascii_alphanumeric() || "_-.".contains(c))
        };
        if !waves_dataset.iter().all(is_id) {
            let remedy = "Give \"era5\", or a Copernicus Marine dataset such as \
                          \"cmems_mod_glo_wav_my_0.2deg_PT3H-i\".";
            return Err(section.error(
                fetch::WAVES_DATASET.name,
                "this is not a dataset id",
                remedy,
            ));
        }
        if waves_dataset.is_some() && top.child(&waves::SECTION)?.has(waves::HS99_M.name) {
            let cause = "waves_dataset and [waves] hs99_m cannot both be given";
            return Err(section.error(fetch::WAVES_DATASET.name, cause, "Remove one of them."));
        }
        let of_map = top.if_given(&map::SECTION, |own| area::read(own, map::BOUNDS))?.flatten();
        let folder = |key, data: &'static SectionSpec, paths: &KeySpec| {
            let given = top.if_given(data, |own| own.get_as::<Vec<PathBuf>>(paths))?;
            download_folder(&section, key, given.unwrap_or_default().first(), data.name)
        };
        let atlas_country = atlas_country(&section, atlas)?;
        let finds_atlas_country = atlas_country.as_deref() == Some(AUTO);
        let atlas_country = atlas_country.filter(|_| !finds_atlas_country);
        let country = section.get(fetch::COUNTRY)?;
        let country = country.map(|code| iso_code(&section, fetch::COUNTRY.name, &code));
        let depths = section.get(fetch::BATHYMETRY)?.map(|own| {
            let paths = top.if_given(&bathymetry::SECTION, |own| own.get(bathymetry::PATH))?;
            target(&section, own.0, fetch::BATHYMETRY.name, paths.unwrap_or_default(), "depths.tif")
        });
        let boundary = section.get(fetch::BOUNDARY)?.map(|own| {
            let path = top.if_given(&keys::BOUNDARY, |own| own.get(keys::vector::PATH))?;
            target(&section, own.0, fetch::BOUNDARY.name, Vec::from_iter(path), "boundary.geojson")
        });
        Ok(Fetch {
            country: country.transpose()?.or(atlas_country.clone()),
            finds_atlas_country,
            depths: depths.transpose()?,
            boundary: boundary.transpose()?,
            layers: layers(&section)?,
            margin_km: section.get(fetch::MARGIN_KM)?,
            bounds: area::read(&section, fetch::BOUNDS)?.or(of_map),
            era5: folder(fetch::ERA5_DIR, &era5::SECTION, &era5::PATHS)?,
            by_points: section.get(fetch::ERA5)? == Era5Form::Points,
            waves: folder(fetch::WAVES_DIR, &waves::SECTION, &waves::PATHS)?,
            atlas_country,
            waves_dataset,
            patience: Duration::from_secs_f64(section.get(fetch::WAIT_MINUTES)? * 60.0),
        })
    }
}

/// The key has the name of the section whose one path it fills.
fn target(
    section: &Section,
    source: &'static Source,
    key: &str,
    paths: Vec<PathBuf>,
    example: &str,
) -> Result<Target> {
    <[PathBuf; 1]>::try_from(paths).map(|[path]| Target { source, path }).map_err(|_| {
        let cause = format!("{key} is given, but not the one file that it is to go to");
        section.error(key, cause, format!("Give [{key}] one path, such as path = \"{example}\"."))
    })
}

fn layers(section: &Section) -> Result<Vec<Target>> {
    let (folder, mut layers) = (section.get(fetch::LAYERS_DIR)?, Vec::<Target>::new());
    for source in section.get(fetch::LAYERS)?.into_iter().map(|own| own.0) {
        let ending = if source.pixels_per_deg().is_some() { "tif" } else { "geojson" };
        if layers.iter().all(|layer| layer.source != source) {
            layers.push(Target { source, path: folder.join(format!("{}.{ending}", source.name)) });
        }
    }
    Ok(layers)
}

fn iso_code(section: &Section, key: &str, code: &str) -> Result<String> {
    if code.len() != 3 || !code.bytes().all(|byte| byte.is_ascii_alphabetic()) {
        let remedy = "Give the three-letter ISO code, such as \"DNK\".";
        return Err(section.error(key, format!("{key} cannot be \"{code}\""), remedy));
    }
    Ok(code.to_ascii_uppercase())
}

/// The folder that `key` names, else that of the data's first path, else one of the usual name.
fn download_folder(
    section: &Section,
    key: Key<Option<PathBuf>>,
    first_path: Option<&PathBuf>,
    usual: &str,
) -> Result<Folder> {
    if let Some(path) = section.get(key)? {
        return Ok(Folder { path, is_named: true });
    }
    let beside = section.file().parent().unwrap_or(Path::new(""));
    let implied = first_path.and_then(|entry| folder_of(entry));
    let path = implied.filter(|path| *path != beside && !path.as_os_str().is_empty());
    Ok(Folder { path: path.map_or_else(|| beside.join(usual), Path::to_owned), is_named: false })
}

/// The folder that an entry of `paths` names or lies in.
fn folder_of(entry: &Path) -> Option<&Path> {
    let is_pattern = |part: &Path| {
        !part.exists()
            && part.file_name().is_some_and(|name| name.to_string_lossy().contains(['*', '?', '[']))
    };
    match entry.ancestors().filter(|part| is_pattern(part)).last() {
        Some(pattern) => pattern.parent(),
        None if entry.is_dir() || (!entry.exists() && entry.extension().is_none()) => Some(entry),
        None => entry.parent(),
    }
}

fn atlas_country(section: &Section, atlas: &Atlas) -> Result<Option<String>> {
    let Some(code) = section.get(fetch::ATLAS_COUNTRY)? else { return Ok(None) };
    let refuse =
        |cause: String, remedy: &str| Err(section.error(fetch::ATLAS_COUNTRY.name, cause, remedy));
    if !code.eq_ignore_ascii_case(AUTO) {
        iso_code(section, fetch::ATLAS_COUNTRY.name, &code)?;
    }
    if atlas.speed.is_none() && atlas.power_density.is_none() {
        return refuse(
            "atlas_country is given, but no layer to fetch".to_owned(),
            "Add [atlas] with the path that the layer is to have, such as speed = \"speed.tif\".",
        );
    }
    if !ATLAS_HEIGHTS_M.contains(&atlas.height_m) {
        return refuse(
            format!("the Global Wind Atlas has no layer at {} m", atlas.height_m),
            "Set height_m under [atlas] to 10, 50, 100, 150 or 200.",
        );
    }
    Ok(Some(code.to_ascii_uppercase()))
}
