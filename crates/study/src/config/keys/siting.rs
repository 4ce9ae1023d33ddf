//! The sections that say where to build.

use std::path::PathBuf;

use offing_geodata::MOST_ZONES;

use super::data::{lat, lon, vector};
use crate::config::declare::{Key, KeySpec, SectionSpec, key, once, repeated, section};
use crate::config::needs::Need;

/// With the limits, they must fit the bits of one word.
const MOST_EXCLUSIONS: usize = 50;
const ZONE_LENGTH_KM: f64 = 6.7;
const ZONE_WIDTH_KM: f64 = 3.0;
pub(crate) const USUAL_DENSITY_MW_KM2: f64 = 5.0;

pub(super) const fn bounds(help: &'static str) -> KeySpec {
    key("bounds", help).range(-180.0, 360.0).unit("°")
}

pub(super) const fn capacity_density(help: &'static str) -> KeySpec {
    key("capacity_density_mw_km2", help).range(0.01, 100.0).unit("MW/km²")
}

const fn distance_limit(name: &'static str, help: &'static str) -> KeySpec {
    key(name, help).range(0.0, 20_000.0).unit("km")
}

section! {
    zone = repeated("zone", MOST_ZONES, "A zone to assess: a rectangle centred on `lon` and `lat`, or one zone for each feature of the vector file at `path`.");
    ID: Option<String> = key("id", "The zone's id: any text, unique in the study. With `path`, a single feature takes this id, and several are numbered after it")
        .otherwise("`Z1`, `Z2` and so on");
    LON: Option<f64> = lon("The longitude of a rectangular zone's centre");
    LAT: Option<f64> = lat("The latitude of a rectangular zone's centre");
    LENGTH_KM: f64 = key("length_km", "The length of a rectangular zone, along `bearing_deg`").range(0.001, 1000.0).or(ZONE_LENGTH_KM).unit("km");
    WIDTH_KM: f64 = key("width_km", "The width of a rectangular zone, across `bearing_deg`").range(0.001, 1000.0).or(ZONE_WIDTH_KM).unit("km");
    BEARING_DEG: f64 = key("bearing_deg", "The bearing of a rectangular zone's length, clockwise from north").range(-360.0, 360.0).or(90.0).unit("°");
    PATH: Option<PathBuf> = key("path", "A vector file of zone polygons, instead of a rectangle");
    LAYER: Option<String> = vector::LAYER.spec;
    WHERE: Option<String> = vector::WHERE.spec;
    CRS: Option<String> = vector::CRS.spec;
    ID_FIELD: Option<String> = key("id_field", "The field that holds each zone's id").otherwise("One called zone, name or id");
    LAYOUT: Option<PathBuf> = key("layout", "The zone's own turbine positions: a vector file of points, or a table with columns `lon` and `lat`, or `x` and `y`. Where `path` gives several zones, each takes the points inside it")
        .needs(&[Need::Farms]);
    LAYOUT_LAYER: Option<String> = key("layout_layer", "The layout's layer, if its file has several");
    LAYOUT_WHERE: Option<String> = key("layout_where", "An OGR filter of the layout's rows or features, such as `\"id <> 'OSS'\"`");
    LAYOUT_CRS: Option<String> = key("layout_crs", "The layout's CRS, such as `\"EPSG:25832\"`; only for a file that states none");
    LAYOUT_COLUMNS: Vec<String> = key("layout_columns", "The headings or numbers of the layout table's two coordinate columns: east, then north").otherwise("Detected from the file");
    LAYOUT_TURBINE_FIELD: Option<String> = key("layout_turbine_field", "The layout's column or field that names each position's turbine: the id of a `[[turbine]]`, or a built-in model. The zone then has that one farm")
        .needs(&[Need::Farms]);
    SUBSTATIONS: Option<PathBuf> = key("substations", "The positions of the zone's offshore substations, in the same formats as `layout`")
        .otherwise("Placed by Offing").needs(&[Need::Farms]);
    SUBSTATIONS_LAYER: Option<String> = key("substations_layer", "The layer of the `substations` file, if it has several");
    SUBSTATIONS_WHERE: Option<String> = key("substations_where", "An OGR filter of the rows or features of the `substations` file");
    SUBSTATIONS_CRS: Option<String> = key("substations_crs", "The CRS of the `substations` file; only for a file that states none");
    SUBSTATIONS_COLUMNS: Vec<String> = key("substations_columns", "The headings or numbers of the `substations` table's two coordinate columns: east, then north").otherwise("Detected from the file");
    CANDIDATES: Vec<String> = key("candidates", "The turbines to try in this zone: ids of `[[turbine]]`s, or built-in models").otherwise("Every `[[turbine]]`")
        .needs(&[Need::ZoneYields]);
    METERED: Option<PathBuf> = key("metered", "The farm's metered production: a table with the columns `period`, and `net_cf` or an energy such as `net_gwh`")
        .needs(&[Need::Farms]);
}

section! {
    screening = once("screening", "The limits that a zone must meet to pass. There is no limit unless one is given, and a zone that fails is still assessed.")
        .needs(&[Need::Sea]);
    MIN_SPEED_MS: Option<f64> = key("min_speed_ms", "The lowest mean atlas wind speed that passes screening (`atlas_speed_ms`)").range(0.0, 30.0).unit("m/s");
    MIN_POWER_DENSITY_WM2: Option<f64> = key("min_power_density_wm2", "The lowest mean atlas power density that passes screening (`atlas_power_density_wm2`)")
        .range(0.0, 10_000.0).unit("W/m²");
    MAX_DEPTH_M: Option<f64> = key("max_depth_m", "The greatest mean water depth that passes screening (`depth_mean_m`)").range(0.0, 11_000.0).unit("m");
    MIN_DEPTH_M: Option<f64> = key("min_depth_m", "The smallest mean water depth that passes screening (`depth_mean_m`)").range(0.0, 11_000.0).unit("m");
    MAX_SLOPE_DEG: Option<f64> = key("max_slope_deg", "The steepest mean seabed slope that passes screening (`slope_deg`)").range(0.0, 90.0).unit("°");
    MAX_GRID_KM: Option<f64> = distance_limit("max_grid_km", "The greatest distance from a zone's centre to the power grid that passes screening (`grid_km`)");
    MIN_SHORE_KM: Option<f64> = distance_limit("min_shore_km", "The smallest distance from a zone's nearest point to the shore that passes screening (`shore_edge_km`)");
    MAX_SHORE_KM: Option<f64> = distance_limit("max_shore_km", "The greatest distance from a zone's centre to the shore that passes screening (`shore_km`)");
    MAX_LAND_SHARE: Option<f64> = key("max_land_share", "The largest share of land in a zone that passes screening (`land_share`). A zone that is over half land always fails, unless this allows more").range(0.0, 1.0)
        .needs(&[Need::Zones]);
}

section! {
    map = once("map", "Assesses the whole sea area pixel by pixel, and writes the results as rasters.");
    BOUNDS: Vec<f64> = bounds("West, south, east and north. An east below the west crosses 180. `offing fetch` needs it, or a `[boundary]`")
        .otherwise("The boundary's, else the atlas's, else ERA5's");
    RESOLUTION_M: Option<f64> = key("resolution_m", "Splits pixels evenly to at most this size").range(10.0, 1e5).unit("m");
    CAPACITY_DENSITY: Option<f64> = capacity_density("The capacity density used for the map's potential, and for the wake losses of its farms").otherwise("That of `[farm]`");
    MAX_PIXELS: Option<usize> = key("max_pixels", "A map that would have more pixels takes every third, fifth and so on of them each way. Zones are still found and assessed on the finest data")
        .range(1e4, 2e9);
    FARM_MW: Option<f64> = key("farm_mw", "With `[farm]`, the size of the square farm that each pixel stands for").range(0.001, 1e5).unit("MW")
        .otherwise("The size under `[farm]`, else that of the zones to be found, else 1000").needs(&[Need::MapFarms]);
}

section! {
    exclusion = repeated("exclusion", MOST_EXCLUSIONS, "An area in which nothing may be built.")
        .needs(&[Need::Sea]);
    NAME: Option<String> = key("name", "The exclusion's name in the results").otherwise("The file's stem");
    PATH: PathBuf = KeySpec { help: "The vector file or raster of the excluded areas", ..vector::PATH.spec };
    LAYER: Option<String> = vector::LAYER.spec;
    WHERE: Option<String> = vector::WHERE.spec;
    CRS: Option<String> = vector::CRS.spec;
    MIN: Option<f64> = key("min", "For a raster: the least value that is **excluded**. Give this, `max` or both");
    MAX: Option<f64> = key("max", "For a raster: the greatest value that is excluded");
    BUFFER_KM: f64 = key("buffer_km", "The buffer distance that is also excluded around the features or pixels. Lines and points need one")
        .range(0.0, 500.0).or(0.0).unit("km");
    CABLE_FACTOR: f64 = key("cable_factor", "Multiplies the cost of an export route through this exclusion and its buffer. `inf` bars every cable")
        .range(0.1, f64::INFINITY).or(1.0).needs(&[Need::Cables]);
}

section! {
    discover = once("discover", "Proposes zones `D1`, `D2` and so on: rectangles, or with `capacity_mw` polygons. It implies `[map]`.");
    COUNT: usize = key("count", "The number of zones to propose").range(1.0, 1000.0).or(4.0);
    LENGTH_KM: f64 = key("length_km", "The length of each proposed rectangle").range(0.2, 200.0).or(ZONE_LENGTH_KM).unit("km");
    WIDTH_KM: f64 = key("width_km", "The width of each proposed rectangle").range(0.2, 200.0).or(ZONE_WIDTH_KM).unit("km");
    CAPACITY_MW: Option<f64> = key("capacity_mw", "The capacity of each proposed zone, instead of `length_km` and `width_km`. Each zone is then a polygon that follows the eligible sea, sized by the capacity density")
        .range(1.0, 1e5).unit("MW");
    MAX_ELONGATION: f64 = key("max_elongation", "Keeps a proposed polygon compact: it reaches no further than a rectangle of the same area with this length-to-width ratio. It is relaxed when no such polygon fits")
        .range(1.0, 50.0).or(4.0).needs(&[Need::Polygons]);
    MIN_SEPARATION_KM: f64 = key("min_separation_km", "The smallest edge-to-edge distance between proposed zones, and from them to your own zones")
        .range(0.0, 2000.0).or(10.0).unit("km").needs(&[Need::SeveralZones]);
}
