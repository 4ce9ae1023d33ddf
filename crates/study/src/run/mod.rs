//! The order of the stages.

mod publish;
mod zones;

use std::path::{Path, PathBuf};

use offing_core::text::list;
use offing_core::{Error, Notices, Result, Table};
use offing_report::ResultsFolder;

use self::publish::Publisher;
use crate::cache::Cache;
use crate::cluster::Frozen;
use crate::config::Config;
use crate::fetching::provenance;
use crate::inputs::{Digests, Files};
use crate::layers::Layers;
use crate::manifest::{Stopwatch, manifest};
use crate::plan::Plan;
use crate::scene::Scene;
use crate::stages::ranking::rank;
use crate::stages::{farm, stations};
use crate::store::Reader;
use crate::tables::Findings;
use crate::{Progress, siting};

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
    /// The folder of a Slurm submission, whose frozen config and files are used.
    #[doc(hidden)]
    pub submission: Option<PathBuf>,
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
    let (config, files) = &locate(config, options, notices)?;
    let out = options.out.as_ref().unwrap_or(&config.out);
    let folder = ResultsFolder::claim(out)?;
    folder.vet(&files.all())?;
    let cache = Cache::open((files.has_large() && !options.no_cache).then_some(&config.cache_dir));
    let digests = Digests::recall(files, &cache)?;
    let reader = Reader { cache: &cache, digests: &digests, progress };
    reader.identify(files)?;
    provenance::review(config, files, &digests, notices)?;
    stopwatch.lap("digests");
    let mut plan = Plan::open(config, files, reader, notices)?;
    let layers = Layers::open(config, files, &plan.zones, notices)?;
    stopwatch.lap("headers");

    let stage = |settings| siting::Stage { config, settings, plan: &plan, layers: &layers, reader };
    let map = config.map.as_ref().map(|map| stage(map).run(&folder, &mut stopwatch, notices));
    let (tally, map) = map.transpose()?.unzip();
    plan.add_found(map.as_ref().map_or(&[], |map| &map.found))?;
    let map_years = map.as_ref().and_then(|map| map.years.clone());
    plan.review_neighbours(config, notices)?;
    let mut zones = zones::screen(config, &plan, &layers, progress, notices)?;
    stopwatch.lap("screening");
    let scene = Scene::clip(config, (&plan, layers), (&zones, map), &folder)?;
    stopwatch.lap("clipping");

    let references =
        zones::assess(config, &plan, &mut zones, (reader, &folder), &mut stopwatch, notices)?;
    let stations = stations::assess(config, &plan.stations, &plan.machines, notices)?;
    stopwatch.lap("stations");
    farm::refuse_if_none_fits(config, &zones, notices)?;
    let ranked = rank(&zones, config, notices);
    cache.report(notices);
    if options.strict {
        refuse_warnings(config, notices)?;
    }

    progress.begin("Writing", 1);
    let findings = Findings {
        zones: &zones,
        ranked: &ranked,
        stations: &stations,
        references: &references,
        pumping: config.pumping.as_ref(),
        machines: &plan.machines,
        costs: config.costs.as_ref(),
        tally: tally.as_ref(),
        synthetic: config.synthetic,
    };
    let manifest = manifest(config, &digests, notices);
    let outcome = Publisher { config, out, folder, stopwatch, manifest, map_years }
        .publish(&findings, scene)?;
    cache.prune(digests.all());
    Ok(outcome)
}

fn locate(config: &Path, options: &Options, notices: &mut Notices) -> Result<(Config, Files)> {
    if let Some(folder) = options.submission.as_deref().map(offing_slurm::Folder::at) {
        let frozen = Frozen::load(&folder)?;
        frozen.require_tasks_done(&folder)?;
        let (config, files) = frozen.thaw(notices)?;
        frozen.review_edits(&folder, options.out.as_ref().unwrap_or(&config.out), notices)?;
        return Ok((config, files));
    }
    let config = Config::load(config)?;
    let files = Files::locate(&config, notices)?;
    Ok((config, files))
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
