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
    zone = repeated("zone", MOST_ZONES, "A rectangle about `lon` and `lat`, or one zone for each feature of the vector file at `path`.");
    ID: Option<String> = key("id", "Any text, unique in the study. With `path`, it names a lone feature and numbers several")
        .otherwise("`Z1`, `Z2` and so on");
    LON: Option<f64> = lon("A rectangle's centre");
    LAT: Option<f64> = lat("A rectangle's centre");
    LENGTH_KM: f64 = key("length_km", "One side").range(0.001, 1000.0).or(ZONE_LENGTH_KM).unit("km");
    WIDTH_KM: f64 = key("width_km", "The other side").range(0.001, 1000.0).or(ZONE_WIDTH_KM).unit("km");
    BEARING_DEG: f64 = key("bearing_deg", "Of the length, clockwise from north").range(-360.0, 360.0).or(90.0).unit("°");
    PATH: Option<PathBuf> = key("path", "A vector file of polygons, in place of a rectangle");
    LAYER: Option<String> = vector::LAYER.spec;
    WHERE: Option<String> = vector::WHERE.spec;
    CRS: Option<String> = vector::CRS.spec;
    ID_FIELD: Option<String> = key("id_field", "The field that names the features").otherwise("One called zone, name or id");
    LAYOUT: Option<PathBuf> = key("layout", "The zone's own turbine positions: a vector file of points, or a table with columns `lon` and `lat`, or `x` and `y`. Where `path` gives several zones, each takes the points inside it")
        .needs(&[Need::Farms]);
    LAYOUT_LAYER: Option<String> = key("layout_layer", "The layout's layer, if its file has several");
    LAYOUT_WHERE: Option<String> = key("layout_where", "An OGR filter of the layout's rows or features, such as `\"id <> 'OSS'\"`");
    LAYOUT_CRS: Option<String> = key("layout_crs", "The layout's coordinate system, such as `\"EPSG:25832\"`; only for a file that states none");
    LAYOUT_COLUMNS: Vec<String> = key("layout_columns", "The headings or numbers of a table's two columns of position: east, then north").otherwise("Found");
    LAYOUT_TURBINE_FIELD: Option<String> = key("layout_turbine_field", "The layout's column or field that names each position's turbine: the id of a `[[turbine]]`, or a built-in model. The zone then has that one farm")
        .needs(&[Need::Farms]);
    SUBSTATIONS: Option<PathBuf> = key("substations", "The positions of its offshore substations, in a layout's forms")
        .otherwise("Placed by Offing").needs(&[Need::Farms]);
    SUBSTATIONS_LAYER: Option<String> = key("substations_layer", "Their layer, if the file has several");
    SUBSTATIONS_WHERE: Option<String> = key("substations_where", "An OGR filter of their rows or features");
    SUBSTATIONS_CRS: Option<String> = key("substations_crs", "Their coordinate system; only for a file that states none");
    SUBSTATIONS_COLUMNS: Vec<String> = key("substations_columns", "Their table's two columns of position").otherwise("Found");
    CANDIDATES: Vec<String> = key("candidates", "The turbines to try in this zone: ids of `[[turbine]]`s, or built-in models").otherwise("Every `[[turbine]]`")
        .needs(&[Need::ZoneYields]);
    METERED: Option<PathBuf> = key("metered", "The farm's meter: a table with the columns `period`, and `net_cf` or an energy such as `net_gwh`")
        .needs(&[Need::Farms]);
}

section! {
    screening = once("screening", "There is no limit unless one is given. A zone that fails is still assessed.")
        .needs(&[Need::Sea]);
    MIN_SPEED_MS: Option<f64> = key("min_speed_ms", "Tests `atlas_speed_ms`").range(0.0, 30.0).unit("m/s");
    MIN_POWER_DENSITY_WM2: Option<f64> = key("min_power_density_wm2", "Tests `atlas_power_density_wm2`")
        .range(0.0, 10_000.0).unit("W/m²");
    MAX_DEPTH_M: Option<f64> = key("max_depth_m", "Tests `depth_mean_m`").range(0.0, 11_000.0).unit("m");
    MIN_DEPTH_M: Option<f64> = key("min_depth_m", "Tests `depth_mean_m`").range(0.0, 11_000.0).unit("m");
    MAX_SLOPE_DEG: Option<f64> = key("max_slope_deg", "Tests `slope_deg`").range(0.0, 90.0).unit("°");
    MAX_GRID_KM: Option<f64> = distance_limit("max_grid_km", "Tests `grid_km`");
    MIN_SHORE_KM: Option<f64> = distance_limit("min_shore_km", "Tests `shore_edge_km`");
    MAX_SHORE_KM: Option<f64> = distance_limit("max_shore_km", "Tests `shore_km`");
    MAX_LAND_SHARE: Option<f64> = key("max_land_share", "Tests `land_share`. A zone that is over half land fails in any case, unless this allows more").range(0.0, 1.0)
        .needs(&[Need::Zones]);
}

section! {
    map = once("map", "Works out every pixel of the sea.");
    BOUNDS: Vec<f64> = bounds("West, south, east and north. An east below the west crosses 180. `offing fetch` needs it")
        .otherwise("The boundary's, else the atlas's, else ERA5's");
    RESOLUTION_M: Option<f64> = key("resolution_m", "Splits pixels evenly to at most this size").range(10.0, 1e5).unit("m");
    CAPACITY_DENSITY: Option<f64> = capacity_density("For the potential, and for the wakes of the map's farms").otherwise("That of `[farm]`");
    FARM_MW: Option<f64> = key("farm_mw", "With `[farm]`, the size of the square farm that each pixel stands for").range(0.001, 1e5).unit("MW")
        .otherwise("The size under `[farm]`, else that of the zones to be found, else 1000").needs(&[Need::MapFarms]);
}

section! {
    exclusion = repeated("exclusion", MOST_EXCLUSIONS, "Ground on which nothing may be built.")
        .needs(&[Need::Sea]);
    NAME: Option<String> = key("name", "Its name in the results").otherwise("The file's stem");
    PATH: PathBuf = KeySpec { help: "A vector file, or a raster", ..vector::PATH.spec };
    LAYER: Option<String> = vector::LAYER.spec;
    WHERE: Option<String> = vector::WHERE.spec;
    CRS: Option<String> = vector::CRS.spec;
    MIN: Option<f64> = key("min", "For a raster: the least value that is **excluded**. Give this, `max` or both");
    MAX: Option<f64> = key("max", "For a raster: the greatest value that is excluded");
    BUFFER_KM: f64 = key("buffer_km", "Also excludes all within this distance. Lines and points need it")
        .range(0.0, 500.0).or(0.0).unit("km");
    CABLE_FACTOR: f64 = key("cable_factor", "Multiplies the cost of an export route there, buffer included. `inf` bars every cable")
        .range(0.1, f64::INFINITY).or(1.0).needs(&[Need::Cables]);
}

section! {
    discover = once("discover", "Proposes zones `D1`, `D2` and so on: rectangles, or with `capacity_mw` polygons. It implies `[map]`.");
    COUNT: usize = key("count", "How many").range(1.0, 1000.0).or(4.0);
    LENGTH_KM: f64 = key("length_km", "One side").range(0.2, 200.0).or(ZONE_LENGTH_KM).unit("km");
    WIDTH_KM: f64 = key("width_km", "The other side").range(0.2, 200.0).or(ZONE_WIDTH_KM).unit("km");
    CAPACITY_MW: Option<f64> = key("capacity_mw", "In place of the sides: each zone is a polygon that follows the eligible sea, with room for this at the capacity density")
        .range(1.0, 1e5).unit("MW");
    MAX_ELONGATION: f64 = key("max_elongation", "Such a polygon reaches no further than a rectangle of its area that is so many times as long as wide, while any fits so")
        .range(1.0, 50.0).or(4.0).needs(&[Need::Polygons]);
    MIN_SEPARATION_KM: f64 = key("min_separation_km", "Between their edges, and from those of your own zones")
        .range(0.0, 2000.0).or(10.0).unit("km").needs(&[Need::SeveralZones]);
}
