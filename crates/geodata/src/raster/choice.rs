//! Finds the one band of a file that holds what the caller wants.

use gdal::raster::{ColorInterpretation, GdalDataType, RasterBand};
use gdal::{Dataset, Metadata};
use offing_core::{Error, Result, text};

use crate::library::{Content, open};

/// What a raster is meant to hold.
#[derive(Clone, Copy, Debug)]
pub struct RasterKind {
    /// Its name in messages, such as "wind speed".
    pub noun: &'static str,
    /// The names that its variable or band goes by, best first, in lower case with underscores.
    pub names: &'static [&'static str],
}

/// The dataset of the wanted variable, and the number of its band.
pub(super) fn choose(name: &str, kind: RasterKind) -> Result<(Dataset, usize)> {
    let mut dataset = open(name, Content::Raster)?;
    if dataset.raster_count() == 0 {
        dataset = open(&choose_subdataset(&dataset, kind)?, Content::Raster)?;
    }
    let band = choose_band(&dataset, kind)?;
    Ok((dataset, band))
}

/// The variable's name, else the band's description, which may be empty.
pub(super) fn name_of(band: &RasterBand) -> String {
    band.metadata_item("NETCDF_VARNAME", "").or_else(|| band.description().ok()).unwrap_or_default()
}

fn best_named(names: &[String], kind: RasterKind) -> Option<usize> {
    let plain = |name: &String| name.to_lowercase().replace(['-', ' '], "_");
    kind.names.iter().find_map(|wanted| {
        let mut matches = (0..names.len()).filter(|&index| plain(&names[index]) == *wanted);
        // Bands of one name are times or heights, and none is better than another.
        matches.next().filter(|_| matches.next().is_none())
    })
}

fn choose_subdataset(dataset: &Dataset, kind: RasterKind) -> Result<String> {
    let is_bounds = |name: &String| ["_bnds", "_bounds"].iter().any(|end| name.ends_with(end));
    let listing = dataset.metadata_domain("SUBDATASETS").unwrap_or_default();
    let mut subdatasets: Vec<String> = listing
        .iter()
        .filter_map(|entry| Some(entry.split_once("_NAME=")?.1.to_owned()))
        .filter(|name| !is_bounds(name))
        .collect();
    let variable = |name: &String| name.rsplit([':', '/']).next().unwrap_or(name).to_owned();
    let variables: Vec<String> = subdatasets.iter().map(variable).collect();
    match best_named(&variables, kind).or((variables.len() == 1).then_some(0)) {
        Some(index) => Ok(subdatasets.swap_remove(index)),
        None if variables.is_empty() => {
            Err(Error::input("the file holds no grid", format!("Give a raster of {}.", kind.noun)))
        }
        None => Err(Error::input(
            format!("no variable is plainly {}: it has {}", kind.noun, text::list(&variables, 12)),
            "Extract the right one: gdal_translate NETCDF:file.nc:variable out.tif",
        )),
    }
}

fn choose_band(dataset: &Dataset, kind: RasterKind) -> Result<usize> {
    let bands: Vec<RasterBand> = dataset.rasterbands().flatten().collect();
    let is_byte = |band: &RasterBand| band.band_type() == GdalDataType::UInt8;
    let is_colour = |band: &RasterBand| {
        use ColorInterpretation::{PaletteIndex, RedBand};
        matches!(band.color_interpretation(), RedBand | PaletteIndex)
    };
    if bands.iter().any(is_colour) || (bands.len() >= 3 && bands.iter().all(is_byte)) {
        return Err(Error::input(
            format!("this is a colour picture, not a grid of {}", kind.noun),
            "Download the data itself: a single band of numbers, as GeoTIFF or NetCDF.",
        ));
    }
    let is_alpha =
        |band: &RasterBand| band.color_interpretation() == ColorInterpretation::AlphaBand;
    if bands.len() == 1 || (bands.len() == 2 && is_alpha(&bands[1])) {
        return Ok(1);
    }
    let names: Vec<String> = bands.iter().map(name_of).collect();
    best_named(&names, kind).map(|index| index + 1).ok_or_else(|| {
        Error::input(
            format!("it has {} bands, and no single one is plainly {}", bands.len(), kind.noun),
            "Extract the right one: gdal_translate -b 1 in out.tif",
        )
    })
}
