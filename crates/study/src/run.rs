//! The order of the stages.

use std::path::{Path, PathBuf};

use offing_core::text::list;
use offing_core::{Error, Notices, Result, Table};
use offing_report::{Results, ResultsFolder};
use serde_json::json;

use crate::Progress;
use crate::cache::Cache;
use crate::changes::Summary;
use crate::config::{Config, WaveSource};
use crate::inputs::{Digests, Files};
use crate::layers::Layers;
use crate::manifest::{Stopwatch, manifest};
use crate::plan::Plan;
use crate::scene::{self, Scene};
use crate::siting;
use crate::stages::ranking::rank;
use crate::stages::screening::screen;
use crate::stages::sea::{self, Sea};
use crate::stages::site::Site;
use crate::stages::{Assessment, access, farm, stations, wind};
use crate::store::{Dataset, Reader, Store};
use crate::tables::{Findings, Tables};

/// What the command line may change about a run.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The results folder, in place of the config's.
    pub out: Option<PathBuf>,
    /// Whether a warning that the config does not allow is an error.
    pub strict: bool,
    /// Whether to do without the cache.
    pub no_cache: bool,
}

/// A finished run.
#[derive(Debug)]
#[non_exhaustive]
pub struct Outcome {
    /// The study's name.
    pub name: String,
    /// Whether its inputs are invented.
    pub synthetic: bool,
    /// The rows of `zones.csv`.
    pub zones: Table,
    /// The currency, price year and model of the costs.
    pub cost_basis: Option<String>,
    /// The map's eligible sea, in a sentence.
    pub potential: Option<String>,
    /// Each station, in a sentence.
    pub stations: Vec<String>,
    /// Where the results are.
    pub folder: PathBuf,
    /// What changed since the last run into that folder, in sentences; none after a first run.
    pub changes: Vec<String>,
}

/// Runs the study that a config describes and publishes its results. On an error the earlier
/// results stay as they were, and `notices` holds what was noticed up to then.
pub fn run(
    config: &Path,
    options: &Options,
    progress: &dyn Progress,
    notices: &mut Notices,
) -> Result<Outcome> {
    let mut stopwatch = Stopwatch::start();
    let config = Config::load(config)?;
    let files = Files::locate(&config, notices)?;
    let out = options.out.as_ref().unwrap_or(&config.out);
    let folder = ResultsFolder::claim(out)?;
    let has_large_inputs =
        !(files.era5.is_empty() && files.waves.is_empty() && files.bathymetry.is_empty());
    let cache = Cache::open((has_large_inputs && !options.no_cache).then_some(&config.cache_dir));
    let digests = Digests::compute(&files, &cache, progress)?;
    let reader = Reader { cache: &cache, digests: &digests, progress };
    stopwatch.lap("digests");
    let mut plan = Plan::open(&config, &files, reader, notices)?;
    stopwatch.lap("headers");

    let layers = Layers::open(&config, &files, &plan.zones, notices)?;
    let stage = |settings| siting::Stage {
        config: &config,
        settings,
        plan: &plan,
        layers: &layers,
        reader,
    };
    let mapped = config
        .map
        .as_ref()
        .map(|map| stage(map).run(&folder, &mut |name| stopwatch.lap(name), notices))
        .transpose()?;
    plan.add_found(mapped.as_ref().map_or(&[], |map| &map.found))?;
    plan.review_neighbours(&config, notices)?;
    let mut zones = screen_zones(&config, &plan, &layers, progress, notices)?;
    stopwatch.lap("screening");
    let mut scene = Scene::clip(
        &config,
        &layers,
        (
            &zones,
            mapped
                .iter()
                .map(|map| map.bounds)
                .chain(plan.stations.iter().filter_map(|own| {
                    own.place.map(|at| offing_core::widened([at.lon, at.lat, at.lon, at.lat], 10.0))
                }))
                .collect(),
        ),
        &folder,
    )?;
    drop(layers);
    stopwatch.lap("clipping");
    let references =
        assess(&config, &plan, &mut zones, (reader, &folder), &mut stopwatch, notices)?;
    let stations = stations::assess(&config, &plan.stations, &plan.machines, notices)?;
    if !stations.is_empty() {
        stopwatch.lap("stations");
    }
    farm::refuse_if_none_fits(&config, &zones, notices)?;
    let ranked = rank(&zones, &config, notices);
    cache.report(notices);
    if options.strict {
        refuse_warnings(&config, notices)?;
    }

    progress.begin("Writing", 1);
    let tables = Tables::new(&Findings {
        zones: &zones,
        ranked: &ranked,
        stations: &stations,
        references: &references,
        pumping: config.pumping.as_ref(),
        machines: &plan.machines,
        costs: config.costs.as_ref(),
        tally: mapped.as_ref().map(|map| &map.tally),
        synthetic: config.synthetic,
    });
    let mut manifest = manifest(&config, &digests, notices);
    let mut vectors: Vec<_> = tables
        .layers
        .iter()
        .filter(|layer| layer.role == offing_report::Role::Zones || !layer.table.rows.is_empty())
        .cloned()
        .collect();
    scene.add_neighbours(&plan.neighbours, &config);
    vectors.extend(scene::cells(&zones, config.synthetic).into_iter().chain(scene.vectors));
    let results = Results {
        name: &config.name,
        synthetic: config.synthetic,
        tables: tables.written(),
        vectors,
        rasters: mapped.into_iter().flat_map(|map| map.rasters).chain(scene.rasters).collect(),
        view: scene.view,
        manifest: &manifest,
    };
    results.write(&folder)?;
    let (potential, station_lines) = (results.potential(), results.station_lines());
    stopwatch.lap("writing");
    let summary = Summary::of(&ranked, potential.clone());
    let earlier = folder
        .earlier_manifest()
        .and_then(|mut run| serde_json::from_value(run["summary"].take()).ok());
    let changes = earlier.map(|earlier| summary.changes_since(&earlier));
    manifest["outputs"] = json!(folder.staged());
    manifest["seconds"] = stopwatch.seconds();
    manifest["changes"] = json!(changes);
    manifest["summary"] = json!(summary);
    folder.publish(&manifest)?;
    cache.prune(digests.all());
    Ok(Outcome {
        name: config.name.clone(),
        synthetic: config.synthetic,
        zones: tables.zones().clone(),
        potential,
        stations: station_lines,
        cost_basis: config
            .costs
            .as_ref()
            .filter(|_| ranked.iter().any(|zone| zone.best.is_some_and(|best| best.cost.is_some())))
            .map(|costs| {
                format!(
                    "{} of {}, by {}",
                    costs.currency, costs.price_year, costs.costing.model.name
                )
            }),
        folder: out.clone(),
        changes: changes.map(|changes| changes.describe()).unwrap_or_default(),
    })
}

fn screen_zones<'a>(
    config: &Config,
    plan: &'a Plan,
    layers: &Layers,
    progress: &dyn Progress,
    notices: &mut Notices,
) -> Result<Vec<Assessment<'a>>> {
    progress.begin("Screening", plan.zones.len());
    let mut zones = Vec::new();
    for zone in &plan.zones {
        let site = Site::assess(layers, zone, notices)?;
        let verdict = screen(&zone.id, &site, &config.limits, notices);
        let sea = match config.waves.source {
            Some(WaveSource::Given { hs99_m }) => Some(Sea::given(hs99_m)),
            _ => None,
        };
        let has_land = site.land_share().is_some_and(|share| share > 0.0);
        let usable =
            siting::usable(config, layers, zone, (verdict.passes == Some(false), has_land))?;
        if let Some(usable) =
            usable.as_ref().filter(|_| config.has_siting() && verdict.passes != Some(false))
        {
            usable.review(&zone.id, &zone.shape, notices);
        }
        let usable_area_km2 =
            usable.as_ref().filter(|_| config.has_siting()).map(|usable| usable.area_km2);
        zones.push(Assessment {
            zone,
            site,
            verdict,
            usable,
            usable_area_km2,
            sea,
            wind: None,
            access: Vec::new(),
        });
        progress.advance();
    }
    Ok(zones)
}

fn assess<'a>(
    config: &Config,
    plan: &'a Plan,
    zones: &mut [Assessment<'a>],
    (reader, folder): (Reader, &ResultsFolder),
    stopwatch: &mut Stopwatch,
    notices: &mut Notices,
) -> Result<Vec<stations::Reference<'a>>> {
    let (progress, mut references) = (reader.progress, Vec::new());
    if let Some((waves, dataset)) = &plan.waves {
        let store = Store::new(waves.catalog(), *dataset, reader);
        let seas = sea::assess(waves, &store, &plan.zones, config.access.as_ref(), notices)?;
        zones.iter_mut().zip(seas).for_each(|(zone, sea)| zone.sea = sea);
        stopwatch.lap("waves");
    }
    if let Some(era5) = &plan.era5 {
        let store = Store::new(era5.catalog(), Dataset::ERA5, reader);
        let cells = wind::read_cells(plan, era5, &store, notices)?;
        stopwatch.lap("era5");
        let mut stage =
            wind::Stage { config, plan, era5, store: &store, progress, folder, references };
        stage.correlate(notices)?;
        stage.assess(&cells, zones, notices)?;
        references = stage.references;
        stopwatch.lap("yield");
    }
    for zone in zones {
        zone.access = match (&mut zone.wind, &config.access) {
            (Some(wind), _) => std::mem::take(&mut wind.access),
            (None, Some(settings)) => access::assess(settings, zone, None, notices),
            (None, None) => Vec::new(),
        };
    }
    Ok(references)
}

fn refuse_warnings(config: &Config, notices: &Notices) -> Result<()> {
    let codes = notices.warnings().iter().map(|warning| warning.code);
    let refused: std::collections::BTreeSet<&str> =
        codes.filter(|code| !config.allow.iter().any(|allowed| allowed == code)).collect();
    if refused.is_empty() {
        return Ok(());
    }
    let quoted = list(refused.iter().map(|code| format!("\"{code}\"")), usize::MAX);
    Err(Error::input(
        "--strict stopped the run for its warnings, and no result was written",
        format!("Mend their causes, or accept them by adding {quoted} to allow = [...] at the top of the config."),
    )
    .in_file(&config.path))
}
