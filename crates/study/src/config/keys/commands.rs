//! The sections that say how a command works, or that one command alone reads.

use std::path::PathBuf;

use super::siting::bounds;
use crate::config::choices::{BoundarySource, DepthSource, Era5Form, LayerSource};
use crate::config::declare::{Key, KeySpec, SectionSpec, key, once, section};
use crate::config::needs::Need;

const fn count(name: &'static str, help: &'static str) -> KeySpec {
    key(name, help).range(1.0, 1e6)
}

section! {
    export = once("export", "Each zone's wind and farm, for other programs.");
    HOURLY: bool = key("hourly", "Writes each zone's hourly wind series, with each turbine's power").or_flag(false)
        .needs(&[Need::Zones]);
    TAB: bool = key("tab", "Writes each zone's wind climate as a WAsP `.tab` file, at 100 m and at each hub height").or_flag(false).needs(&[Need::Zones]);
    WINDIO: bool = key("windio", "Writes each zone's best farm in windIO format").or_flag(false)
        .needs(&[Need::Farms, Need::FarmSection]);
    CRS: Option<String> = key("crs", "The projected CRS, in metres, of the turbines' `x_m` and `y_m` and of the windIO files")
        .otherwise("Each zone's UTM zone").example("\"EPSG:25832\"").needs(&[Need::Farms, Need::FarmSection]);
}

section! {
    fetch = once("fetch", "What `offing fetch` downloads. The years are those of `[era5]`: without `first_year` \
        the last ten whole years, and without `last_year` up to the present. \
        A run reads the fetched files whether or not `paths` matches them. In a folder that `era5_dir` or \
        `waves_dir` names, it also reads every other NetCDF and GRIB file.");
    BOUNDS: Vec<f64> = bounds("West, south, east and north, rounded outward to 0.5 degrees. An east below the west crosses 180. Zones outside it are fetched too")
        .otherwise("Those of `[map]`, else the cells within `max_cell_km` of the zones")
        .needs(&[Need::SeriesToFetch]);
    ERA5: Era5Form = key("era5", "`grid` gets the wind over a box, a year at a time. `points` gets each zone's cell in one request, which is much quicker")
        .or_text("grid").needs(&[Need::ZonesAlone]);
    ERA5_DIR: Option<PathBuf> = key("era5_dir", "Where wind goes").otherwise("The folder of the first of `[era5] paths`, else `era5`");
    WAVES_DIR: Option<PathBuf> = key("waves_dir", "Where waves go").otherwise("The folder of the first of `[waves] paths`, else `waves`")
        .needs(&[Need::WaveFiles]);
    ATLAS_COUNTRY: Option<String> = key("atlas_country", "A three-letter ISO code, or `\"auto\"` for the country in whose sea the study lies. The layers that `[atlas]` names are fetched if they are missing");
    BATHYMETRY: Option<DepthSource> = key("bathymetry", "Whose depths go to the path of `[bathymetry]`, as a GeoTIFF");
    BOUNDARY: Option<BoundarySource> = key("boundary", "Which sea of Marine Regions goes to the path of `[boundary]`, as GeoJSON");
    COUNTRY: Option<String> = key("country", "The three-letter ISO code of the country whose boundary and substations are fetched")
        .otherwise("`atlas_country`, else all in the study's area").needs(&[Need::LayersToFetch]);
    LAYERS: Vec<LayerSource> = key("layers", "Open layers. Each goes to `layers_dir` as `NAME.geojson`, and `ship_density` as `ship_density.tif`");
    LAYERS_DIR: PathBuf = key("layers_dir", "Where those layers go").or_text("data").needs(&[Need::LayersToFetch]);
    MARGIN_KM: f64 = key("margin_km", "How far round the study depths and layers are fetched. It has to take in the coast and the substations")
        .range(0.0, 1000.0).or(200.0).unit("km").needs(&[Need::LayersToFetch]);
    WAVES_DATASET: Option<String> = key("waves_dataset", "`\"era5\"`, or the id of a Copernicus Marine dataset");
    WAIT_MINUTES: f64 = key("wait_minutes", "How long one call waits for queued jobs before it ends with status 75")
        .range(0.0, 10_080.0).or(1.0).unit("min").needs(&[Need::SeriesToFetch]);
}

section! {
    cache = once("cache", "The cache, which keeps work from one run for the next.");
    DIR: PathBuf = key("dir", "The cache folder. Studies may share one").or_text(".offing-cache")
        .needs(&[Need::LargeInputs]);
}

section! {
    slurm = once("slurm", "The resources that `offing submit` asks Slurm for. A key that is left out takes the cluster's default.")
        .needs(&[Need::Command("submit")]);
    PARTITION: Option<String> = key("partition", "The Slurm partition, as for sbatch");
    ACCOUNT: Option<String> = key("account", "The Slurm account, as for sbatch");
    TIME: Option<String> = key("time", "The time limit of each Slurm job, such as `\"02:00:00\"`").example("\"02:00:00\" or \"1-12\"");
    MEMORY: Option<String> = key("memory", "The memory for each Slurm job, such as `\"2G\"`").example("\"4G\" or \"1500M\"");
    CPUS: Option<usize> = count("cpus", "The number of CPUs for each Slurm job");
    CONCURRENCY: Option<usize> = count("concurrency", "The most tasks that run at once");
    MAX_TASKS: Option<usize> = count("max_tasks", "The most tasks in the array, if your account may queue fewer than the cluster allows");
    OPTIONS: Vec<String> = key("options", "More of sbatch's long options, such as `[\"--qos=long\"]`");
    RUN_OPTIONS: Vec<String> = key("run_options", "More of sbatch's long options for the last job alone, such as `[\"--mem=16G\"]`. They override the other keys of `[slurm]`");
}

section! {
    rotor = once("rotor", "The rotor that `offing rotor` designs or analyses; no other command reads it. Give one of `radius_m`, `blade` and `aerodyn`.")
        .needs(&[Need::Command("rotor")]);
    RADIUS_M: Option<f64> = key("radius_m", "The rotor radius for which to design a blade").range(0.25, 250.0).unit("m").example("3, or give blade or aerodyn");
    BLADE: Option<PathBuf> = key("blade", "A table that describes a blade to analyse");
    AERODYN: Option<PathBuf> = key("aerodyn", "The AeroDyn 15 main file of a blade to analyse");
    POLAR: Vec<PathBuf> = key("polar", "An airfoil polar file, or one for each of the blade's airfoils");
    DESIGN_LIFT: f64 = key("design_lift", "The design lift coefficient of the thin airfoil that is used without a `polar`. That airfoil never stalls").range(0.1, 2.5).or(0.8);
    DRAG: f64 = key("drag", "The drag coefficient of the thin airfoil that is used without a `polar`").range(0.0, 0.5).or(0.01);
    HUB_RADIUS_M: Option<f64> = key("hub_radius_m", "The hub radius. An AeroDyn blade needs it").range(0.001, 50.0).unit("m").otherwise("A tenth of the radius");
    BLADES: usize = key("blades", "The number of blades").range(1.0, 24.0).or(3.0);
    ELEMENTS: usize = key("elements", "The number of elements along a designed or a plain blade").range(3.0, 200.0).or(20.0);
    TIP_SPEED_RATIO: Option<f64> = key("tip_speed_ratio", "The tip-speed ratio at which the blade is designed and its loads are computed").range(0.5, 25.0).otherwise("7; a given blade's best");
    WIND_MS: f64 = key("wind_ms", "The wind speed at which the blade loads are computed").range(0.5, 50.0).or(8.0).unit("m/s");
    PLAIN_CHORD_M: Option<f64> = key("plain_chord_m", "The chord of a plain blade, without taper or twist, that is added for comparison").range(0.001, 20.0).unit("m").example("0.3");
    PLAIN_TWIST_DEG: f64 = key("plain_twist_deg", "The constant twist angle of the plain comparison blade").range(-20.0, 60.0).or(5.0).unit("°");
    TIP_LOSS: bool = key("tip_loss", "Applies Prandtl's tip loss factor").or_flag(true);
    HUB_LOSS: bool = key("hub_loss", "Applies Prandtl's hub loss factor").or_flag(false);
    RATED_KW: Option<f64> = key("rated_kw", "The turbine's rated power").range(0.01, 100_000.0).unit("kW").otherwise("The power at 11 m/s");
    CUT_IN_MS: f64 = key("cut_in_ms", "The turbine's cut-in wind speed").range(0.5, 8.0).or(3.0).unit("m/s");
    CUT_OUT_MS: f64 = key("cut_out_ms", "The turbine's cut-out wind speed").range(12.0, 40.0).or(25.0).unit("m/s");
    EFFICIENCY: f64 = key("efficiency", "The drivetrain efficiency, from the rotor to the electrical terminals").range(0.3, 1.0).or(0.94);
    MAX_TIP_SPEED_MS: f64 = key("max_tip_speed_ms", "The highest blade tip speed, which limits the rotor speed").range(5.0, 150.0).or(90.0).unit("m/s");
    OUT: PathBuf = key("out", "The results folder. In a config that is not also a study, the top-level `out` will do").or_text("rotor-results");
}
