//! What `offing fetch` is to get, and where it puts it.

use std::path::{Path, PathBuf};
use std::time::Duration;

use offing_core::Result;

use super::data::Atlas;
use super::section::Section;

pub(crate) struct Fetch {
    pub(crate) bounds: Option<[f64; 4]>,
    pub(crate) era5: Folder,
    pub(crate) waves: Folder,
    pub(crate) atlas_country: Option<String>,
    pub(crate) waves_dataset: Option<String>,
    pub(crate) patience: Duration,
}

/// Where downloads go.
pub(crate) struct Folder {
    pub(crate) path: PathBuf,
    /// Whether the config names it, rather than implying it by `paths`.
    pub(crate) is_named: bool,
}

const ATLAS_HEIGHTS_M: [f64; 5] = [10.0, 50.0, 100.0, 150.0, 200.0];

impl Fetch {
    pub(super) fn read(top: &Section, atlas: &Atlas) -> Result<Fetch> {
        let (era5, waves) = (top.child("era5")?, top.child_or_empty("waves")?);
        let section = top.child_or_empty("fetch")?;
        let waves_dataset = section.text("waves_dataset")?;
        let is_id = |id: &String| {
            !id.starts_with('-')
                && id.chars().all(|c| c.is_ascii_alphanumeric() || "_-.".contains(c))
        };
        if !waves_dataset.iter().all(is_id) {
            let remedy = "Give \"era5\", or a Copernicus Marine dataset such as \
                          \"cmems_mod_glo_wav_my_0.2deg_PT3H-i\".";
            return Err(section.error("waves_dataset", "this is not a dataset id", remedy));
        }
        if waves_dataset.is_some() && waves.has("hs99_m") {
            let cause = "waves_dataset and [waves] hs99_m cannot both be given";
            return Err(section.error("waves_dataset", cause, "Remove one of them."));
        }
        let wait_minutes = section.number("wait_minutes", 0.0..=10_080.0)?.unwrap_or(1.0);
        Ok(Fetch {
            bounds: bounds(&section)?.or(top
                .child("map")?
                .map(|map| bounds(&map))
                .transpose()?
                .flatten()),
            era5: Folder::read(&section, "era5_dir", era5.as_ref(), "era5")?,
            waves: Folder::read(&section, "waves_dir", Some(&waves), "waves")?,
            atlas_country: atlas_country(&section, atlas)?,
            waves_dataset,
            patience: Duration::from_secs_f64(wait_minutes * 60.0),
        })
    }
}

impl Folder {
    fn read(fetch: &Section, key: &str, data: Option<&Section>, usual: &str) -> Result<Folder> {
        if let Some(path) = fetch.path(key)? {
            return Ok(Folder { path, is_named: true });
        }
        let beside = fetch.file().parent().unwrap_or(Path::new(""));
        let paths = match data {
            Some(data) if data.has("paths") => data.paths("paths")?,
            _ => Vec::new(),
        };
        let implied = paths.first().and_then(|entry| folder_of(entry));
        let path = implied.filter(|path| *path != beside && !path.as_os_str().is_empty());
        Ok(Folder {
            path: path.map_or_else(|| beside.join(usual), Path::to_owned),
            is_named: false,
        })
    }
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

pub(super) fn bounds(section: &Section) -> Result<Option<[f64; 4]>> {
    if !section.has("bounds") {
        return Ok(None);
    }
    let numbers = section.numbers("bounds", -180.0..=360.0)?;
    let bounds = numbers.try_into().ok().filter(|bounds| crate::template::is_area(*bounds));
    bounds.map(Some).ok_or_else(|| {
        let remedy = "Give west, south, east and north in degrees, such as [7, 55, 8.5, 56].";
        section.error("bounds", "bounds is not an area", remedy)
    })
}

fn atlas_country(section: &Section, atlas: &Atlas) -> Result<Option<String>> {
    let Some(code) = section.text("atlas_country")? else { return Ok(None) };
    let refuse = |cause: String, remedy: &str| Err(section.error("atlas_country", cause, remedy));
    if code.len() != 3 || !code.bytes().all(|byte| byte.is_ascii_alphabetic()) {
        return refuse(
            format!("atlas_country cannot be \"{code}\""),
            "Give the three-letter ISO code, such as \"DNK\".",
        );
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
