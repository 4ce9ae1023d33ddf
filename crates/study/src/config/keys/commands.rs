//! The sections that say how a command works, or that one command alone reads.

use std::path::PathBuf;

use super::siting::bounds;
use crate::config::choices::Era5Form;
use crate::config::declare::{Key, KeySpec, SectionSpec, key, once, section};
use crate::config::needs::Need;

const fn count(name: &'static str, help: &'static str) -> KeySpec {
    key(name, help).range(1.0, 1e6)
}

section! {
    export = once("export", "Each zone's wind and farm, for other programs.");
    HOURLY: bool = key("hourly", "Writes its series, with each turbine's power").or_flag(false)
        .needs(&[Need::Zones]);
    TAB: bool = key("tab", "Writes its WAsP `.tab`, at 100 m and at each hub").or_flag(false).needs(&[Need::Zones]);
    WINDIO: bool = key("windio", "Writes its best farm in windIO's format").or_flag(false)
        .needs(&[Need::Farms, Need::FarmSection]);
    CRS: Option<String> = key("crs", "The projected system, in metres, of the turbines' `x_m` and `y_m` and of windIO")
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
    ATLAS_COUNTRY: Option<String> = key("atlas_country", "A three-letter ISO code. The layers that `[atlas]` names are fetched if they are missing");
    WAVES_DATASET: Option<String> = key("waves_dataset", "`\"era5\"`, or the id of a Copernicus Marine dataset");
    WAIT_MINUTES: f64 = key("wait_minutes", "How long one call waits for queued jobs before it ends with status 75")
        .range(0.0, 10_080.0).or(1.0).unit("min").needs(&[Need::SeriesToFetch]);
}

section! {
    cache = once("cache", "What a run keeps for the next.");
    DIR: PathBuf = key("dir", "Its folder. Studies may share one").or_text(".offing-cache")
        .needs(&[Need::LargeInputs]);
}

section! {
    slurm = once("slurm", "What `offing submit` asks for. What is left out is the cluster's default.")
        .needs(&[Need::Command("submit")]);
    PARTITION: Option<String> = key("partition", "As for sbatch");
    ACCOUNT: Option<String> = key("account", "As for sbatch");
    TIME: Option<String> = key("time", "For each job, such as `\"02:00:00\"`").example("\"02:00:00\" or \"1-12\"");
    MEMORY: Option<String> = key("memory", "For each job, such as `\"2G\"`").example("\"4G\" or \"1500M\"");
    CPUS: Option<usize> = count("cpus", "For each job");
    CONCURRENCY: Option<usize> = count("concurrency", "The most tasks that run at once");
    MAX_TASKS: Option<usize> = count("max_tasks", "The most tasks in the array, if your account may queue fewer than the cluster allows");
    OPTIONS: Vec<String> = key("options", "More of sbatch's long options, such as `[\"--qos=long\"]`");
    RUN_OPTIONS: Vec<String> = key("run_options", "The same for the last job alone, such as `[\"--mem=16G\"]`. They override the keys above");
}

section! {
    rotor = once("rotor", "Only `offing rotor` reads it. Give one of `radius_m`, `blade` and `aerodyn`.")
        .needs(&[Need::Command("rotor")]);
    RADIUS_M: Option<f64> = key("radius_m", "Designs a blade").range(0.25, 250.0).unit("m").example("3, or give blade or aerodyn");
    BLADE: Option<PathBuf> = key("blade", "Analyses a blade from its table");
    AERODYN: Option<PathBuf> = key("aerodyn", "Analyses one from AeroDyn 15's main file");
    POLAR: Vec<PathBuf> = key("polar", "An airfoil's file, or one for each of the blade's airfoils");
    DESIGN_LIFT: f64 = key("design_lift", "Without a polar: the lift of a thin airfoil that never stalls").range(0.1, 2.5).or(0.8);
    DRAG: f64 = key("drag", "That airfoil's drag").range(0.0, 0.5).or(0.01);
    HUB_RADIUS_M: Option<f64> = key("hub_radius_m", "Needed for AeroDyn's blades").range(0.001, 50.0).unit("m").otherwise("A tenth of the radius");
    BLADES: usize = key("blades", "How many").range(1.0, 24.0).or(3.0);
    ELEMENTS: usize = key("elements", "Of a designed or a plain blade").range(3.0, 200.0).or(20.0);
    TIP_SPEED_RATIO: Option<f64> = key("tip_speed_ratio", "Of the design, and of the loads").range(0.5, 25.0).otherwise("7; a given blade's best");
    WIND_MS: f64 = key("wind_ms", "Of the loads").range(0.5, 50.0).or(8.0).unit("m/s");
    PLAIN_CHORD_M: Option<f64> = key("plain_chord_m", "Adds a blade without taper or twist, to compare").range(0.001, 20.0).unit("m").example("0.3");
    PLAIN_TWIST_DEG: f64 = key("plain_twist_deg", "Of that blade").range(-20.0, 60.0).or(5.0).unit("°");
    TIP_LOSS: bool = key("tip_loss", "Prandtl's, at the tip").or_flag(true);
    HUB_LOSS: bool = key("hub_loss", "Prandtl's, at the hub").or_flag(false);
    RATED_KW: Option<f64> = key("rated_kw", "Of the turbine").range(0.01, 100_000.0).unit("kW").otherwise("The power at 11 m/s");
    CUT_IN_MS: f64 = key("cut_in_ms", "Of the turbine").range(0.5, 8.0).or(3.0).unit("m/s");
    CUT_OUT_MS: f64 = key("cut_out_ms", "Of the turbine").range(12.0, 40.0).or(25.0).unit("m/s");
    EFFICIENCY: f64 = key("efficiency", "From the rotor to the terminals").range(0.3, 1.0).or(0.94);
    MAX_TIP_SPEED_MS: f64 = key("max_tip_speed_ms", "Limits the rotor's speed").range(5.0, 150.0).or(90.0).unit("m/s");
    OUT: PathBuf = key("out", "The results folder. In a config that is not also a study, the top-level `out` will do").or_text("rotor-results");
}
