//! Expands the config's paths, and says all that is missing in one error.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use offing_core::text::list;
use offing_core::{Error, Notices, Result};
use offing_fetch::Product;
use offing_geodata::VectorSource;
use offing_probe::{Format, probe};

use super::advice;
use super::fetching::arrival::is_still_arriving;
use crate::config::{
    Config, CriterionSource, FileSet, Folder, NeighbourTurbine, Target, TurbineSource,
    ViewpointEntry, WaveSource, ZoneSource,
};

/// The input files, all of which exist.
#[derive(Default)]
pub(crate) struct Files {
    pub(crate) bathymetry: Vec<PathBuf>,
    pub(crate) era5: Vec<PathBuf>,
    pub(crate) waves: Vec<PathBuf>,
    pub(super) prices: Vec<PathBuf>,
    /// The atlas, the vector files with their sidecars, and the power curves.
    others: Vec<PathBuf>,
}

const BATHYMETRY: &str = "Download the GEBCO grid from download.gebco.net; `offing fetch --dry-run` \
                          gives the area.";
const BOUNDARY: &str = "Download the territorial sea or EEZ from marineregions.org.";
const STATION: &str = "Put the file there. Download airports' series from \
                       ncei.noaa.gov/pub/data/noaa/isd-lite, and buoys' from ndbc.noaa.gov.";
const PRICES: &str =
    "Export the day-ahead prices of your bidding zone from transparency.entsoe.eu, as CSV.";
const OWN: &str = "Put the file there.";

/// In a folder or a glob, a file with one of these endings is data even if it is broken.
const SERIES_ENDINGS: &[&str] =
    &["nc", "nc4", "netcdf", "grib", "grb", "grib1", "grib2", "grb2", "zip", "gz", "csv"];
const RASTER_ENDINGS: &[&str] =
    &["nc", "nc4", "tif", "tiff", "asc", "grd", "img", "xyz", "bag", "zip"];
const TABLE_ENDINGS: &[&str] = &["csv", "tsv", "xlsx", "gz"];
const UNFINISHED_ENDINGS: &[&str] = &["part", "partial", "crdownload", "tmp", "bak"];

impl Files {
    pub(crate) fn locate(config: &Config, notices: &mut Notices) -> Result<Files> {
        let mut search = Search { missing: Vec::new(), notices };
        let mut files = Files::default();
        let atlas = &config.atlas;
        for (layer, path) in [("wind speed", &atlas.speed), ("power density", &atlas.power_density)]
        {
            let remedy = advice::atlas(config, layer);
            files
                .others
                .extend(path.as_ref().and_then(|path| search.file(path, "[atlas]", &remedy)));
        }
        if let Some(bathymetry) = &config.bathymetry {
            files.bathymetry = search.set(
                &bathymetry.tiles,
                Vec::new(),
                RASTER_ENDINGS,
                "[bathymetry]",
                BATHYMETRY,
            )?;
        }
        if let Some(era5) = &config.era5 {
            let (folder, advice) = (&config.fetch.era5, advice::era5(era5.settings));
            let is_awaited = config.atlas.yields.is_some()
                && is_still_arriving(config, &series_on_disk(&era5.files, folder, &Product::Wind)?);
            if is_awaited {
                let paths = list(era5.files.0.iter().map(|path| path.display()), 3);
                search.notices.note(format!(
                    "There is no year of ERA5 in {paths} yet, so the atlas gives the yields. `offing fetch` \
                     gets it with a free Climate Data Store key."
                ));
            } else {
                let fetched = fetched(folder, &Product::Wind);
                files.era5 = search.set(&era5.files, fetched, SERIES_ENDINGS, "[era5]", &advice)?;
            }
        }
        if let Some(WaveSource::Files { files: set, .. }) = &config.waves.source {
            let fetched = fetched(&config.fetch.waves, &Product::Waves);
            files.waves =
                search.set(set, fetched, SERIES_ENDINGS, "[waves]", &advice::waves(config))?;
        }
        let zones = config.zones.iter().map(|zone| match &zone.source {
            ZoneSource::File { file, .. } => (Some(file), "[[zone]]", OWN),
            ZoneSource::Rectangle { .. } => (None, "", ""),
        });
        let layers = [
            (config.boundary.as_ref(), "[boundary]", BOUNDARY),
            (config.shore.as_ref(), "[shore]", OWN),
            (config.power_grid.as_ref(), "[power_grid]", OWN),
            (config.port.as_ref(), "[port]", OWN),
            (config.cables.as_ref().and_then(|own| own.landfalls.as_ref()), "[cables]", OWN),
        ];
        let layouts = config.zones.iter().flat_map(|zone| [&zone.layout, &zone.substations]);
        let layouts = layouts.map(|points| (points.as_ref(), "[[zone]]", OWN));
        let neighbours = config.farm.iter().flat_map(|farm| &farm.neighbours);
        let neighbours =
            neighbours.map(|neighbour| (Some(&neighbour.layout), "[[neighbour]]", OWN));
        for (layer, section, remedy) in
            layers.into_iter().chain(zones).chain(layouts).chain(neighbours).chain(
                config.exclusions.iter().map(|entry| (Some(&entry.file), "[[exclusion]]", OWN)),
            )
        {
            files
                .others
                .extend(layer.into_iter().flat_map(|own| search.layer(own, section, remedy)));
        }
        for criterion in config.criteria.scored() {
            files.others.extend(match &criterion.source {
                CriterionSource::Figure(_) => Vec::new(),
                CriterionSource::Raster { path, .. } => {
                    Vec::from_iter(search.file(path, "[[criterion]]", OWN))
                }
                CriterionSource::Distance(file) | CriterionSource::Overlap { file, .. } => {
                    search.layer(file, "[[criterion]]", OWN)
                }
            });
        }
        for file in config.viewpoints.iter().filter_map(ViewpointEntry::file) {
            files.others.extend(search.layer(file, "[[viewpoint]]", OWN));
        }
        let listed = config.turbines.iter().map(|turbine| (&turbine.source, "[[turbine]]"));
        let of_neighbours =
            config.farm.iter().flat_map(|farm| &farm.neighbours).filter_map(|own| {
                match &own.turbine {
                    NeighbourTurbine::Own(source) => Some((source, "[[neighbour]]")),
                    NeighbourTurbine::Named(_) => None,
                }
            });
        for (source, section) in listed.chain(of_neighbours) {
            if let TurbineSource::File { curve, .. } = source {
                files.others.extend(search.file(&curve.path, section, OWN));
            }
        }
        for meter in config.zones.iter().flat_map(|zone| &zone.metered) {
            files.others.extend(search.file(meter, "[[zone]]", OWN));
        }
        for station in &config.stations {
            if let crate::config::StationSource::File(file, _) = &station.source {
                files.others.extend(search.file(&file.path, "[[station]]", STATION));
            }
        }
        if let Some((set, _)) = config.assumptions.price_tables() {
            files.prices = search.set(set, Vec::new(), TABLE_ENDINGS, "[finance]", PRICES)?;
            files.others.extend(files.prices.clone());
        }
        for (path, _, remedy) in &mut search.missing {
            if let Some(Target { source, .. }) =
                config.fetch.targets().find(|own| own.path == *path)
            {
                *remedy = format!(
                    "Run `offing fetch`, or download {} from {}.",
                    source.title, source.page
                );
            }
        }
        search.finish(&config.path)?;
        Ok(files)
    }

    /// Whether there is anything worth a cache.
    pub(crate) fn has_large(&self) -> bool {
        !(self.era5.is_empty() && self.waves.is_empty() && self.bathymetry.is_empty())
    }

    pub(super) fn all_but_series(&self) -> impl Iterator<Item = &Path> {
        self.bathymetry.iter().chain(&self.others).map(PathBuf::as_path).filter(|own| own.is_file())
    }

    /// Every file, once.
    pub(crate) fn all(&self) -> Vec<&Path> {
        let mut seen = HashSet::new();
        let all = [&self.era5, &self.waves, &self.bathymetry, &self.others].into_iter().flatten();
        all.map(PathBuf::as_path).filter(|path| path.is_file() && seen.insert(*path)).collect()
    }
}

/// The series that a run would read, however few.
pub(crate) fn series_on_disk(set: &FileSet, folder: &Folder, of: &Product) -> Result<Vec<PathBuf>> {
    let mut search = Search { missing: Vec::new(), notices: &mut Notices::default() };
    search.set(set, fetched(folder, of), SERIES_ENDINGS, "", "")
}

/// Likewise of a raster's tiles.
pub(crate) fn rasters_on_disk(set: &FileSet) -> Result<Vec<PathBuf>> {
    let mut search = Search { missing: Vec::new(), notices: &mut Notices::default() };
    search.set(set, Vec::new(), RASTER_ENDINGS, "", "")
}

/// Whether a file, folder or glob stands for any file.
pub(crate) fn is_on_disk(entry: &Path) -> bool {
    entry.is_file() || expand(entry).is_ok_and(|files| !files.is_empty())
}

struct Search<'a> {
    /// Each path, with its section and the way to get it.
    missing: Vec<(PathBuf, &'static str, String)>,
    notices: &'a mut Notices,
}

impl Search<'_> {
    fn file(&mut self, path: &Path, section: &'static str, remedy: &str) -> Option<PathBuf> {
        if !path.exists() {
            self.missing.push((path.to_owned(), section, remedy.to_owned()));
        }
        path.exists().then(|| path.to_owned())
    }

    /// A vector file with its sidecars.
    fn layer(&mut self, layer: &VectorSource, section: &'static str, remedy: &str) -> Vec<PathBuf> {
        self.file(&layer.path, section, remedy).map(|_| layer.files()).unwrap_or_default()
    }

    /// Each entry's files in name order, without those that an earlier entry gave, and then
    /// the `fetched` ones.
    fn set(
        &mut self,
        set: &FileSet,
        fetched: Vec<PathBuf>,
        endings: &[&str],
        section: &'static str,
        remedy: &str,
    ) -> Result<Vec<PathBuf>> {
        let mut files = Vec::new();
        for entry in &set.0 {
            if entry.exists() && !entry.is_dir() {
                files.push(entry.clone());
                continue;
            }
            let (data, other): (Vec<_>, Vec<_>) =
                expand(entry)?.into_iter().partition(|path| is_data(path, endings));
            let names_a_file = entry.extension().is_some() && !entry.is_dir() && !is_glob(entry);
            if data.is_empty() && !fetched.is_empty() && !names_a_file {
                if !fetched.iter().any(|path| path.parent() == entry.parent()) {
                    self.notices.note(format!("{section} {} holds no data.", entry.display()));
                }
            } else if data.is_empty() {
                self.missing.push((entry.clone(), section, remedy.to_owned()));
            } else if !other.is_empty() {
                let names = list(other.iter().map(|path| path.display()), 3);
                self.notices.note(format!("{section} passes over what is not data: {names}."));
            }
            files.extend(data);
        }
        files.extend(fetched);
        let mut seen = HashSet::new();
        files.retain(|path| seen.insert(path.canonicalize().unwrap_or_else(|_| path.clone())));
        Ok(files)
    }

    fn finish(self, config: &Path) -> Result<()> {
        if self.missing.is_empty() {
            return Ok(());
        }
        let lines = self.missing.iter().map(|(path, section, remedy)| {
            let state = match path {
                _ if path.is_dir() => "holds no data file",
                _ if is_glob(path) => "matches no file",
                _ => "does not exist",
            };
            format!("\n- {section} {} {state}. {remedy}", path.display())
        });
        let cause = match self.missing.len() {
            1 => "an input is missing".to_owned(),
            many => format!("{many} inputs are missing"),
        };
        let remedy = "Get what is missing, or correct its path, which is relative to the config:";
        Err(Error::input(cause, format!("{remedy}{}", lines.collect::<String>())).in_file(config))
    }
}

/// What `offing fetch` has put in a folder, whatever `paths` says. In a folder that the config
/// names for downloads, the user's own gridded files count too.
fn fetched(folder: &Folder, product: &Product) -> Vec<PathBuf> {
    let (own, other) = match product.is_waves() {
        true => (Product::WAVE_PREFIXES, Product::ERA5_PREFIXES),
        false => (Product::ERA5_PREFIXES, Product::WAVE_PREFIXES),
    };
    let is_wanted = |path: &PathBuf| {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let begins = |prefixes: &[&str]| prefixes.iter().any(|prefix| name.starts_with(prefix));
        match begins(own) {
            true => is_data(path, SERIES_ENDINGS),
            false => {
                folder.is_named && !name.starts_with('.') && !begins(other) && is_data(path, &[])
            }
        }
    };
    let entries = std::fs::read_dir(&folder.path).into_iter().flatten().flatten();
    let mut files: Vec<PathBuf> = entries.map(|entry| entry.path()).filter(is_wanted).collect();
    files.sort();
    files
}

/// The files that a folder holds or a glob matches, hidden ones aside.
fn expand(entry: &Path) -> Result<Vec<PathBuf>> {
    // The part that exists is literal, so that a folder called "study [old]" is no pattern.
    let literal = entry.ancestors().find(|part| part.exists()).unwrap_or(Path::new(""));
    let pattern = entry.strip_prefix(literal).unwrap_or(entry);
    let root = PathBuf::from(glob::Pattern::escape(&literal.to_string_lossy()));
    let pattern = root.join(if entry.is_dir() { Path::new("**/*") } else { pattern });
    let options =
        glob::MatchOptions { require_literal_leading_dot: true, ..glob::MatchOptions::new() };
    let matches = glob::glob_with(&pattern.to_string_lossy(), options).map_err(|error| {
        Error::input(
            format!("this is not a valid pattern: {}", error.msg),
            "Use * for any part of a name.",
        )
        .in_file(entry)
    })?;
    let mut files = Vec::new();
    for found in matches {
        let path = found.map_err(|error| Error::reading(error.path(), error.error()))?;
        match path.is_dir() {
            true if entry.is_dir() => {}
            true => files.extend(expand(&path)?),
            false => files.push(path),
        }
    }
    files.sort();
    Ok(files)
}

fn is_glob(path: &Path) -> bool {
    path.file_name().is_some_and(|name| name.to_string_lossy().contains(['*', '?', '[']))
}

fn is_data(path: &Path, endings: &[&str]) -> bool {
    let ending = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    endings.contains(&ending.as_str())
        || !UNFINISHED_ENDINGS.contains(&ending.as_str())
            && matches!(probe(path), Ok(Format::NetCdf3 | Format::Hdf5 | Format::Grib))
}
