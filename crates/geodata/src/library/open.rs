//! From a user's path to an open dataset. Call these inside `with_gdal`.

use std::collections::BTreeSet;
use std::io::Read;
use std::path::{Path, PathBuf};

use gdal::{Dataset, DatasetOptions, GdalOpenFlags};
use offing_core::{Error, Result, text};
use offing_probe::{Format, probe};

use super::{limits, take_complaints};

/// What a file is opened for.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Content {
    Raster,
    Vector,
}

/// Checks that a local file is there and whole, and returns GDAL's name for it.
pub(crate) fn locate(path: &Path, content: Content) -> Result<String> {
    // An absolute path that exists cannot be mistaken for a URL or a connection string.
    let absolute = std::path::absolute(path).map_err(|error| Error::reading(path, &error))?;
    let name = absolute.to_str().ok_or_else(|| {
        Error::input("GDAL cannot open a path that is not UTF-8", "Rename the file or its folder.")
    })?;
    // A file geodatabase and an ArcInfo grid are folders.
    if path.is_dir() {
        return Ok(name.to_owned());
    }
    let format = probe(path)?;
    if matches!(format, Format::NetCdf3 | Format::Hdf5) {
        if gdal::DriverManager::get_driver_by_name("netCDF").is_err() {
            return Err(Error::input(
                "the GDAL that Offing was built with has no netCDF driver",
                "Install it (libgdal-netcdf on conda-forge), or convert the file to GeoTIFF.",
            ));
        }
        limits::check_dimensions(name)?;
    }
    match format {
        Format::Zip => limits::check_zip(path).and_then(|()| locate_in_zip(name, content)),
        Format::Gzip => limits::check_gzip(path).map(|()| format!("/vsigzip/{name}")),
        Format::NetCdf3 | Format::Hdf5 if has_no_hdf5_extension(path) && !name.contains('"') => {
            Ok(format!("NETCDF:\"{name}\""))
        }
        Format::Other if content == Content::Raster => {
            check_virtual_raster(path, 0).map(|()| name.to_owned())
        }
        _ => Ok(name.to_owned()),
    }
}

/// Opens a name that [`locate`] returned, or one of its subdatasets.
pub(crate) fn open(name: &str, content: Content) -> Result<Dataset> {
    let (flag, options, noun, formats): (_, &[&str], _, _) = match content {
        Content::Raster => (GdalOpenFlags::GDAL_OF_RASTER, &[], "a raster", "GeoTIFF or NetCDF"),
        Content::Vector => (
            GdalOpenFlags::GDAL_OF_VECTOR,
            &VECTOR_OPTIONS,
            "a vector file",
            "GeoPackage, GeoJSON, KML or a shapefile with its .shx, .dbf and .prj",
        ),
    };
    let options = DatasetOptions {
        open_flags: flag | GdalOpenFlags::GDAL_OF_VERBOSE_ERROR,
        open_options: Some(options),
        ..DatasetOptions::default()
    };
    take_complaints();
    let opened = Dataset::open_ex(name, options);
    let complaints = take_complaints();
    let dataset = opened.map_err(|error| {
        let reason = complaints.first_failure.clone().unwrap_or_else(|| error.to_string());
        Error::input(
            format!("GDAL cannot open this as {noun}: {reason}"),
            format!("If it is cut short, download it again. Otherwise save it as {formats}."),
        )
    })?;
    if dataset.driver().short_name() == "VRT" && name.starts_with("/vsi") {
        return Err(Error::input("this is a virtual raster in an archive", "Unpack it first."));
    }
    // libtiff only warns of tags that lie past the end of the file.
    let lost_tag = complaints.warnings.into_iter().find(|warning| warning.contains("IO error"));
    let failure = complaints.first_failure.filter(|_| content == Content::Vector);
    lost_tag.or(failure).map_or(Ok(dataset), |reason| Err(damaged(&reason)))
}

/// The error for a file that opens but cannot be read through.
pub(crate) fn damaged(reason: &dyn std::fmt::Display) -> Error {
    Error::input(
        format!("the file is cut short or damaged: {reason}"),
        "Download or export it again.",
    )
}

/// The `@` keeps drivers that lack an option from complaining of it.
const VECTOR_OPTIONS: [&str; 4] = [
    "@WRITE_GFS=NO",
    "@DOWNLOAD_SCHEMA=NO",
    "@X_POSSIBLE_NAMES=lon,longitude,x",
    "@Y_POSSIBLE_NAMES=lat,latitude,y",
];
const DEEPEST_VIRTUAL_RASTER: usize = 4;

/// Given NetCDF-4 under a name it does not know, GDAL takes it for bare HDF5, without axes.
fn has_no_hdf5_extension(path: &Path) -> bool {
    !has_extension(path, &["bag", "h5", "kea"])
}

fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    path.extension().is_some_and(|own| extensions.iter().any(|e| own.eq_ignore_ascii_case(e)))
}

fn locate_in_zip(archive: &str, content: Content) -> Result<String> {
    let root = format!("/vsizip/{{{archive}}}");
    let members = gdal::vsi::read_dir(&root, true).unwrap_or_default();
    if members.is_empty() {
        return Err(damaged(&"the zip archive lists no files"));
    }
    let extensions: &[&str] = match content {
        Content::Raster => &["tif", "tiff", "asc"],
        Content::Vector => &["shp", "gpkg", "geojson", "kml", "gml", "fgb", "gdb"],
    };
    let mut usable: Vec<_> = members
        .iter()
        .filter(|member| has_extension(member, extensions) && !member.starts_with("__MACOSX"))
        .collect();
    usable.sort();
    match usable[..] {
        [only] => Ok(format!("{root}/{}", only.display())),
        // Its main file links to the others.
        [_, ..] if has_extension(Path::new(archive), &["kmz"]) => Ok(archive.to_owned()),
        // The shapefiles of one folder are the layers of one dataset.
        [first, ..]
            if usable
                .iter()
                .all(|m| has_extension(m, &["shp"]) && m.parent() == first.parent()) =>
        {
            let folder = first.parent().unwrap_or(first);
            Ok(format!("{root}/{}", folder.display()).trim_end_matches('/').to_owned())
        }
        _ => Err(Error::input(
            format!(
                "the zip archive does not hold exactly one file that can be read in place: it has {}",
                text::list(members.iter().map(|member| member.display()), 6)
            ),
            "Unpack it, and name the file you want.",
        )),
    }
}

/// A virtual raster may name only local files that are whole. Its sources would otherwise escape
/// the check for truncation, and libnetcdf has a web client of its own that GDAL cannot turn off.
fn check_virtual_raster(path: &Path, depth: usize) -> Result<()> {
    let sources = virtual_sources(path)?;
    if depth > DEEPEST_VIRTUAL_RASTER && !sources.is_empty() {
        return Err(Error::input(
            "virtual rasters refer to each other in a loop, or too deeply",
            "Build one virtual raster from the tiles themselves.",
        ));
    }
    sources.iter().try_for_each(|source| {
        check_source(source, depth + 1)
            .map_err(|error| error.at(format!("its source {}", source.display())))
    })
}

/// The other files that a raster's values come from: a virtual raster's sources, and theirs.
pub fn raster_sources(path: &Path) -> Vec<PathBuf> {
    let (mut all, mut level) = (BTreeSet::new(), vec![path.to_owned()]);
    for _depth in 0..=DEEPEST_VIRTUAL_RASTER {
        // Opening the raster reports what is wrong with it.
        level = level.iter().flat_map(|own| virtual_sources(own).unwrap_or_default()).collect();
        level.retain(|source| all.insert(source.clone()));
    }
    all.into_iter().collect()
}

/// None if the file is no virtual raster.
fn virtual_sources(path: &Path) -> Result<BTreeSet<PathBuf>> {
    let unreadable = |error| Error::reading(path, &error);
    let mut file = std::fs::File::open(path).map_err(unreadable)?;
    let (mut bytes, mut sources) = (Vec::new(), BTreeSet::new());
    (&file).take(1024).read_to_end(&mut bytes).map_err(unreadable)?;
    if !String::from_utf8_lossy(&bytes).contains("<VRTDataset") {
        return Ok(sources);
    }
    file.read_to_end(&mut bytes).map_err(unreadable)?;
    for element in String::from_utf8_lossy(&bytes).split('<') {
        let Some((tag, source)) = element.split_once('>') else { continue };
        let tag = tag.to_lowercase();
        if !(tag.starts_with("sourcefilename") || tag.starts_with("sourcedataset")) {
            continue;
        }
        let source = source.trim().replace("&quot;", "\"").replace("&amp;", "&");
        // A subdataset's name holds the file's in quotes.
        let file = source.split('"').nth(1).unwrap_or(&source);
        let local = path.with_file_name(file);
        if source.contains("://") || !local.is_file() {
            return Err(Error::input(
                format!("the virtual raster's source {source} is not a file on this machine"),
                "Download the source, and build the virtual raster again.",
            ));
        }
        sources.insert(local);
    }
    Ok(sources)
}

fn check_source(path: &Path, depth: usize) -> Result<()> {
    if matches!(probe(path)?, Format::NetCdf3 | Format::Hdf5) {
        return limits::check_dimensions(&path.to_string_lossy());
    }
    check_virtual_raster(path, depth)?;
    let options = DatasetOptions {
        open_flags: GdalOpenFlags::GDAL_OF_RASTER,
        allowed_drivers: Some(&limits::TEXT_GRID_DRIVERS),
        ..DatasetOptions::default()
    };
    Dataset::open_ex(path, options).map_or(Ok(()), |grid| limits::check_text_grid(&grid))
}
