//! The sections that name input data.

use std::path::PathBuf;

use offing_bathymetry::Positive;
use offing_sheet::DateOrder;

use crate::config::choices::Correction;
use crate::config::declare::{Key, KeySpec, SectionSpec, key, once, section};
use crate::config::needs::Need;

const NO_DATA: KeySpec =
    key("nodata", "A stored value that means no data, besides any that the files declare");
const IN_DEGREES: &str =
    "Coordinates are decimal degrees, lon east and lat north: check that they are not swapped.";

pub(super) const TIME_COLUMNS: KeySpec = key(
    "time_column",
    "A heading; or the date's and the time's; or the year's, month's, day's, hour's and minute's",
)
.otherwise("Found");
pub(super) const ORDER_OF_DATES: KeySpec =
    key("date_order", "Of day, month and year").otherwise("Found");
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
    SPEED: Option<PathBuf> = key("speed", "Of the mean speed").example("\"DZA_wind-speed_100m.tif\"");
    POWER_DENSITY: Option<PathBuf> = key("power_density", "Of the mean power density");
    HEIGHT_M: f64 = key("height_m", "Their height, which the files do not state")
        .range(10.0, 300.0).or(ATLAS_HEIGHT_M).unit("m");
    NODATA: Option<f64> = NO_DATA;
    YIELD: bool = key("yield", "Gives yields, farms and costs [from the atlas alone](atlas.md) while there is no ERA5")
        .or_flag(false).needs(&[Need::Yields]);
    WEIBULL_K: f64 = key("weibull_k", "The Weibull shape for those yields, where `power_density` gives none")
        .range(1.0, 6.0).or(2.0).needs(&[Need::AtlasYield, Need::NoPowerDensity]);
    SHEAR: f64 = key("shear", "The power-law exponent that carries their wind to the rotor")
        .range(0.0, 0.6).or(0.1).needs(&[Need::AtlasYield]);
}

section! {
    bathymetry = once("bathymetry", "A grid of depth or elevation.").needs(&[Need::Sea]);
    PATH: Vec<PathBuf> = key("path", "A raster, or its tiles. Where tiles overlap, the first with a value wins")
        .required().example("\"gebco.nc\"");
    POSITIVE: Positive = key("positive", "`up` for elevations, `down` for depths").or_text("auto");
    SHALLOW_M: f64 = key("shallow_m", "Shallower than this suits fixed foundations")
        .range(0.0, 11_000.0).or(50.0).unit("m");
    DEEP_M: f64 = key("deep_m", "Deeper than this calls for floating ones")
        .range(0.0, 11_000.0).or(100.0).unit("m");
    NODATA: Option<f64> = NO_DATA;
}

section! {
    era5 = once("era5", "The hourly wind and air.").needs(&[Need::Sea]).switch();
    PATHS: Vec<PathBuf> = key("paths", "Files, folders (with their subfolders) or globs")
        .otherwise("With `[fetch]`, its folder").example("[\"era5/*.nc\"]");
    FIRST_YEAR: Option<i32> = key("first_year", "The first year to use")
        .range(1940.0, 2200.0).otherwise("The first found");
    LAST_YEAR: Option<i32> = key("last_year", "The last year to use")
        .range(1940.0, 2200.0).otherwise("The last found");
    MAX_CELL_KM: f64 = max_cell_km("How far a zone's cell may be from its centre");
    BIAS_CORRECTION: Option<Correction> =
        key("bias_correction", "`atlas` scales each zone to its atlas mean. `atlas_ratio` multiplies it by the atlas there over the atlas in its ERA5 cell, which keeps the level of the years used. `station` corrects it by its nearest station")
        .otherwise("`atlas`; without an atlas speed, `none`");
    SHEAR: Option<f64> = key("shear", "The power-law exponent for steps that hold one height only; about 0.1 at sea")
        .range(-0.3, 0.6);
}

section! {
    waves = once("waves", "The sea state, which sets how high the blades must pass.");
    PATHS: Vec<PathBuf> = key("paths", "A series of `VHM0` or `swh`, or Copernicus Marine's 99th-percentile map")
        .example("[\"waves/*.nc\"]").needs(&[Need::WavesInUse]);
    HS99_M: Option<f64> = key("hs99_m", "One 99th percentile for every zone, instead of `paths`")
        .range(0.0, 20.0).unit("m").needs(&[Need::ZonesOrMapYields]);
    MAX_CELL_KM: f64 = max_cell_km("How far a zone's wave cell may be from its centre")
        .needs(&[Need::WaveFiles, Need::WavesInUse]);
    LON: Option<f64> = lon("Where a series of one point, such as a buoy's, was measured").otherwise("As the files state")
        .needs(&[Need::WaveFiles, Need::WavesInUse]);
    LAT: Option<f64> = lat("With `lon`").otherwise("As the files state").needs(&[Need::WaveFiles, Need::WavesInUse]);
    HEIGHT_COLUMN: Option<String> = key("height_column", "A table's heading of significant wave height, or its column's number from 1; in long form, the variable's name")
        .otherwise("Found").needs(&[Need::WaveFiles, Need::WavesInUse]);
    TIME_COLUMN: Vec<String> = TIME_COLUMNS.needs(&[Need::WaveFiles, Need::WavesInUse]);
    DATE_ORDER: Option<DateOrder> = ORDER_OF_DATES.needs(&[Need::WaveFiles, Need::WavesInUse]);
    UTC_OFFSET_H: Option<f64> = CLOCK_OFFSET_H.needs(&[Need::WaveFiles, Need::WavesInUse]);
    MIN_AIR_GAP_M: f64 = key("min_air_gap_m", "The least room between the wave allowance and a blade tip")
        .range(0.0, 100.0).or(15.0).unit("m").needs(&[Need::Yields, Need::HubToCheck]);
    TIDE_M: f64 = key("tide_m", "Added to the 50-year crest").range(0.0, 15.0).or(0.0).unit("m")
        .needs(&[Need::ZoneYields]);
    SURGE_M: f64 = key("surge_m", "Added to the 50-year crest").range(0.0, 15.0).or(0.0).unit("m")
        .needs(&[Need::ZoneYields]);
}

section! {
    vector = once("", "");
    PATH: PathBuf = key("path", "A vector file").example("\"areas.gpkg\"");
    LAYER: Option<String> = key("layer", "The file's layer, if it has several");
    WHERE: Option<String> = key("where", "An OGR filter of its features, such as `\"iso_ter1 = 'DZA'\"`");
    CRS: Option<String> = key("crs", "Its coordinate system, such as `\"EPSG:25832\"`; only for a file that states none");
}

const fn vector_layer(name: &'static str, help: &'static str) -> SectionSpec {
    once(name, help).with_keys(vector::SECTION.keys).needs(&[Need::Sea])
}

pub(crate) const BOUNDARY: SectionSpec =
    vector_layer("boundary", "A zone must lie 99 % inside it to pass.");
pub(crate) const SHORE: SectionSpec =
    vector_layer("shore", "A coastline, or land. Without it, the shore is the depth grid's land.");
pub(crate) const POWER_GRID: SectionSpec =
    vector_layer("power_grid", "The lines or substations that a farm can connect to.");
pub(crate) const PORT: SectionSpec = vector_layer("port", "The ports that vessels sail from.");
