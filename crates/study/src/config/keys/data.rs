//! The sections that name input data.

use std::path::PathBuf;

use offing_bathymetry::Positive;
use offing_sheet::DateOrder;

use crate::config::choices::Correction;
use crate::config::declare::{Key, KeySpec, SectionSpec, key, once, section};
use crate::config::needs::Need;

const NO_DATA: KeySpec = key("nodata", "A NoData value, besides any that the raster files declare");
const IN_DEGREES: &str =
    "Coordinates are decimal degrees, lon east and lat north: check that they are not swapped.";

pub(super) const TIME_COLUMNS: KeySpec = key(
    "time_column",
    "The heading of the table's time column. A list names the date and time columns, or the year, month, day, hour and minute columns",
)
.otherwise("Detected from the file");
pub(super) const ORDER_OF_DATES: KeySpec =
    key("date_order", "The order of day, month and year in the table's dates")
        .otherwise("Detected from the file");
pub(super) const CLOCK_OFFSET_H: KeySpec =
    key("utc_offset_h", "How far a table's clock is ahead of UTC")
        .range(-14.0, 14.0)
        .unit("h")
        .otherwise("As the file states, else 0");

pub(crate) const ATLAS_HEIGHT_M: f64 = 100.0;

pub(super) const fn lon(help: &'static str) -> KeySpec {
    key("lon", help).range(-180.0, 360.0).unit("°E").example("7.84").hint(IN_DEGREES)
}

pub(super) const fn lat(help: &'static str) -> KeySpec {
    key("lat", help).range(-90.0, 90.0).unit("°N").example("55.49").hint(IN_DEGREES)
}

const fn max_cell_km(help: &'static str) -> KeySpec {
    key("max_cell_km", help).range(0.001, 1000.0).or(40.0).unit("km")
}

section! {
    atlas = once("atlas", "Rasters of the Global Wind Atlas. Give at least one.").needs(&[Need::Sea]);
    SPEED: Option<PathBuf> = key("speed", "The raster of mean wind speed").example("\"DZA_wind-speed_100m.tif\"");
    POWER_DENSITY: Option<PathBuf> = key("power_density", "The raster of mean wind power density");
    HEIGHT_M: f64 = key("height_m", "The height of the atlas rasters, which the files do not state")
        .range(10.0, 300.0).or(ATLAS_HEIGHT_M).unit("m");
    NODATA: Option<f64> = NO_DATA;
    YIELD: bool = key("yield", "Gives yields, farms and costs [from the atlas alone](atlas.md) while there is no ERA5")
        .or_flag(false).needs(&[Need::Yields]);
    WEIBULL_K: f64 = key("weibull_k", "The Weibull shape k for yields from the atlas alone, where `power_density` gives none")
        .range(1.0, 6.0).or(2.0).needs(&[Need::AtlasYield, Need::NoPowerDensity]);
    SHEAR: f64 = key("shear", "The power-law shear exponent that extrapolates the atlas wind to the rotor, for yields from the atlas alone")
        .range(0.0, 0.6).or(0.1).needs(&[Need::AtlasYield]);
}

section! {
    bathymetry = once("bathymetry", "A grid of depth or elevation.").needs(&[Need::Sea]);
    PATH: Vec<PathBuf> = key("path", "The depth or elevation raster, or its tiles. Where tiles overlap, the first with a value wins")
        .required().example("\"gebco.nc\"");
    POSITIVE: Positive = key("positive", "The sign of the raster's values: `up` for elevations, `down` for depths").or_text("auto");
    SHALLOW_M: f64 = key("shallow_m", "The depth up to which the sea is classed as suiting fixed foundations")
        .range(0.0, 11_000.0).or(50.0).unit("m");
    DEEP_M: f64 = key("deep_m", "The depth beyond which the sea is classed as needing floating foundations")
        .range(0.0, 11_000.0).or(100.0).unit("m");
    NODATA: Option<f64> = NO_DATA;
}

section! {
    era5 = once("era5", "Hourly wind and weather from the ERA5 reanalysis.").needs(&[Need::Sea]).switch();
    PATHS: Vec<PathBuf> = key("paths", "The ERA5 data: files, folders (with their subfolders) or globs")
        .otherwise("With `[fetch]`, its folder").example("[\"era5/*.nc\"]");
    FIRST_YEAR: Option<i32> = key("first_year", "The first year of ERA5 to use")
        .range(1940.0, 2200.0).otherwise("The first found");
    LAST_YEAR: Option<i32> = key("last_year", "The last year of ERA5 to use")
        .range(1940.0, 2200.0).otherwise("The last found");
    MAX_CELL_KM: f64 = max_cell_km("The greatest distance from a zone's centre to its ERA5 cell");
    BIAS_CORRECTION: Option<Correction> =
        key("bias_correction", "How ERA5 is corrected: `atlas` scales each zone to its atlas mean, and `station` uses the nearest station. `atlas_ratio` multiplies by the atlas speed in the zone over that in its ERA5 cell, which keeps the level of the years used")
        .otherwise("`atlas`; without an atlas speed, `none`");
    SHEAR: Option<f64> = key("shear", "The power-law shear exponent for time steps that have wind at only one height; about 0.1 at sea")
        .range(-0.3, 0.6);
}

section! {
    waves = once("waves", "The sea state, which sets how high the blades must pass.");
    PATHS: Vec<PathBuf> = key("paths", "The wave files: a series of significant wave height (`VHM0` or `swh`), or Copernicus Marine's 99th-percentile map")
        .example("[\"waves/*.nc\"]").needs(&[Need::WavesInUse]);
    HS99_M: Option<f64> = key("hs99_m", "One 99th-percentile significant wave height for every zone, instead of `paths`")
        .range(0.0, 20.0).unit("m").needs(&[Need::ZonesOrMapYields]);
    MAX_CELL_KM: f64 = max_cell_km("The greatest distance from a zone's centre to its wave cell")
        .needs(&[Need::WaveFiles, Need::WavesInUse]);
    LON: Option<f64> = lon("The longitude at which a single-point wave series, such as a buoy's, was measured").otherwise("As the files state")
        .needs(&[Need::WaveFiles, Need::WavesInUse]);
    LAT: Option<f64> = lat("The latitude at which a single-point wave series, such as a buoy's, was measured").otherwise("As the files state").needs(&[Need::WaveFiles, Need::WavesInUse]);
    HEIGHT_COLUMN: Option<String> = key("height_column", "The table's column of significant wave height: its heading, or its number from 1. In a long-form table, the variable's name")
        .otherwise("Detected from the file").needs(&[Need::WaveFiles, Need::WavesInUse]);
    TIME_COLUMN: Vec<String> = TIME_COLUMNS.needs(&[Need::WaveFiles, Need::WavesInUse]);
    DATE_ORDER: Option<DateOrder> = ORDER_OF_DATES.needs(&[Need::WaveFiles, Need::WavesInUse]);
    UTC_OFFSET_H: Option<f64> = CLOCK_OFFSET_H.needs(&[Need::WaveFiles, Need::WavesInUse]);
    MIN_AIR_GAP_M: f64 = key("min_air_gap_m", "The smallest air gap allowed between the wave allowance and the lowest blade tip")
        .range(0.0, 100.0).or(15.0).unit("m").needs(&[Need::Yields, Need::HubToCheck]);
    TIDE_M: f64 = key("tide_m", "The tide height that is added to the 50-year wave crest").range(0.0, 15.0).or(0.0).unit("m")
        .needs(&[Need::ZoneYields]);
    SURGE_M: f64 = key("surge_m", "The storm surge that is added to the 50-year wave crest").range(0.0, 15.0).or(0.0).unit("m")
        .needs(&[Need::ZoneYields]);
}

section! {
    vector = once("", "");
    PATH: PathBuf = key("path", "A vector file").example("\"areas.gpkg\"");
    LAYER: Option<String> = key("layer", "The file's layer, if it has several");
    WHERE: Option<String> = key("where", "An OGR filter of the file's features, such as `\"iso_ter1 = 'DZA'\"`");
    CRS: Option<String> = key("crs", "The file's CRS, such as `\"EPSG:25832\"`; only for a file that states none");
}

const fn vector_layer(name: &'static str, help: &'static str) -> SectionSpec {
    once(name, help).with_keys(vector::SECTION.keys).needs(&[Need::Sea])
}

pub(crate) const BOUNDARY: SectionSpec = vector_layer(
    "boundary",
    "The boundary of the study's sea. A zone must lie 99 % inside it to pass screening.",
);
pub(crate) const SHORE: SectionSpec = vector_layer(
    "shore",
    "A coastline, or land polygons. Without it, the shore is the edge of the depth grid's land.",
);
pub(crate) const POWER_GRID: SectionSpec =
    vector_layer("power_grid", "The lines or substations that a farm can connect to.");
pub(crate) const PORT: SectionSpec = vector_layer("port", "The ports that vessels sail from.");
