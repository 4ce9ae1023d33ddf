//! `offing run`: the five steps in their order.

use std::collections::BTreeSet;
use std::path::Path;

use offing_core::text::list;
use offing_core::{Error, Notices, Result};
use offing_report::ResultsFolder;
use offing_siting::Tally;

use crate::config::{Config, Purpose, Variant};
use crate::decide::assure;
use crate::inputs::cache::Cache;
use crate::inputs::fetching::provenance;
use crate::inputs::store::Reader;
use crate::inputs::{Digests, Files, Plan, Watch};
use crate::map::{Mapped, Mapper};
use crate::options::Options;
use crate::progress::{Progress, under_bar};
use crate::publish::manifest::manifest;
use crate::publish::{Exporter, Findings, Grids, Outcome, Publisher, Scene, Steps, vet_figures};
use crate::scenarios::{self, Base};
use crate::steps::{Concluded, FromRasters};
use crate::stopwatch::Stopwatch;
use crate::survey::cluster::Frozen;
use crate::survey::map::MapYears;
use crate::survey::open_layers;
use crate::warnings::ATLAS_STANDS_IN;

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
    config.review(if options.submission.is_some() { Purpose::Any } else { Purpose::Run }, notices);
    let variants = config.variants(notices)?;
    vet_figures(config, &variants)?;
    let out = options.out.as_ref().unwrap_or(&config.out);
    let folder = ResultsFolder::claim(out)?;
    folder.vet(&files.all())?;
    review_lost_era5(config, files, &folder, notices);
    let cache = Cache::open((files.has_large() && !options.no_cache).then_some(&config.cache_dir));
    let watch = Watch::begin(files);
    let digests = Digests::recall(files, &cache)?;
    let reader = Reader { cache: &cache, digests: &digests, progress };
    watch.confirm(reader.identify(config, files))?;
    provenance::review(config, files, &digests, notices)?;
    stopwatch.lap("digests");
    let grounded =
        Grounded::read(config, &variants, files, reader, &folder, &mut stopwatch, notices);
    let Grounded { plan, from_rasters, scene, tally, map_years } = watch.confirm(grounded)?;
    if let Some(hours) = Exporter::bulk(config, &plan) {
        hours
            .require_room(&folder, progress)
            .map_err(|error| error.at("[export]").in_file(&config.path))?;
    }
    let grids = Grids::open(config, &plan, notices)?;

    let exporter = Exporter::new(config, &plan, &folder);
    let export =
        |index, zone: &_, design: &_, hours: &_| exporter.write(index, zone, design, hours);
    let (surveyed, design) =
        from_rasters.survey(config, &plan, reader, &export, &mut stopwatch, notices)?;
    let is_together = config.farm.as_ref().is_some_and(|farm| farm.together);
    let alone = (is_together && !variants.is_empty()).then(|| design.clone());
    let concluded = surveyed.conclude(config, design, &mut stopwatch, notices)?;
    let Concluded { design, appraisal, decision } = &concluded;
    exporter.write_farms(
        &surveyed.surveyor,
        &surveyed.survey,
        design,
        decision,
        &grids,
        notices,
    )?;
    stopwatch.lap("appraisal");
    let assurance = assure(&surveyed.survey, design, appraisal, decision, config, notices);
    stopwatch.lap("confidence");
    let mut scenarios = Vec::new();
    if !variants.is_empty() {
        let base = Base { config, files, surveyed: &surveyed, concluded: &concluded, alone };
        scenarios = watch.confirm(base.vary(&variants, notices))?;
        stopwatch.lap("scenarios");
    }
    let (survey, Concluded { design, appraisal, decision }) = (surveyed.into_survey(), concluded);
    let steps = Steps { survey, design, appraisal, decision, assurance, scenarios };
    cache.report(notices);
    if options.strict {
        refuse_warnings(config, notices)?;
    }

    let manifest = manifest(config, files, &plan, &digests, notices);
    let publisher = Publisher { config, out, folder, stopwatch, manifest, map_years };
    let outcome = under_bar(progress, "Writing", |headway| {
        let findings = Findings::new(config, &plan, &steps, tally.as_ref(), &grids);
        publisher.publish(&findings, scene, headway, notices)
    })?;
    cache.prune(digests.all());
    Ok(outcome)
}

/// All that comes of the rasters and vectors, which are then closed to leave memory for the series.
struct Grounded {
    plan: Plan,
    from_rasters: FromRasters,
    scene: Scene,
    tally: Option<Tally>,
    map_years: Option<MapYears>,
}

impl Grounded {
    fn read(
        config: &Config,
        variants: &[Variant],
        files: &Files,
        reader: Reader,
        folder: &ResultsFolder,
        stopwatch: &mut Stopwatch,
        notices: &mut Notices,
    ) -> Result<Grounded> {
        let mut plan = Plan::open(config, files, reader, notices)?;
        let layers = open_layers(config, files, &plan, reader.progress, notices)?;
        scenarios::vet(variants, files, reader)?;
        stopwatch.lap("headers");

        let mapper = |settings| Mapper { config, settings, plan: &plan, layers: &layers, reader };
        let map = config.map.as_ref().map(|map| mapper(map).run(folder, stopwatch, notices));
        let (map_layers, tally, found, map_years, exports) = match map.transpose()? {
            Some(Mapped { layers, tally, found, years, exports }) => {
                (Some(layers), Some(tally), found, years, exports)
            }
            None => Default::default(),
        };
        let given = plan.zones.len();
        plan.add_found(found, config.map.as_ref().and_then(|map| map.discover?.capacity_mw()));
        for (entry, layer) in config.exclusions.iter().zip(&layers.exclusions) {
            layer.review_found(entry, &plan.zones[given..], notices);
        }
        plan.review_neighbours(config, map_layers.as_ref().map(|map| map.bounds), notices)?;
        let map = map_layers.as_ref().map(|map| map.bounds).zip(exports);
        let from_rasters =
            FromRasters::read(config, &plan, &layers, map, reader, stopwatch, notices)?;
        let scene = under_bar(reader.progress, "Clipping", |headway| {
            let scene =
                Scene::around(&plan, &from_rasters.sited, &from_rasters.courses, map_layers);
            scene.clip(config, &plan, &layers, folder, headway, notices)
        })?;
        stopwatch.lap("clipping");
        Ok(Grounded { plan, from_rasters, scene, tally, map_years })
    }
}

fn locate(config: &Path, options: &Options, notices: &mut Notices) -> Result<(Config, Files)> {
    if let Some(folder) = options.submission.as_deref().map(offing_slurm::Folder::at) {
        let frozen = Frozen::load(&folder)?;
        frozen.require_tasks_done(&folder)?;
        let (config, files) = frozen.thaw(notices)?;
        frozen.review_edits(&folder, options.out.as_ref().unwrap_or(&config.out), notices)?;
        return Ok((config, files));
    }
    let config = Config::load(config, &options.set)?;
    let files = Files::locate(&config, notices)?;
    Ok((config, files))
}

/// A scheduled run must not fall back to the atlas unnoticed, as when a disk is not mounted.
fn review_lost_era5(config: &Config, files: &Files, folder: &ResultsFolder, notices: &mut Notices) {
    let had_era5 = || folder.earlier_manifest().is_some_and(|own| own["yield_source"] == "era5");
    if config.era5.is_some() && files.era5.is_empty() && had_era5() {
        let message = "The last run had ERA5, but its files are gone, so the yields are now from \
                       the atlas alone. Put them back, or correct paths under [era5].";
        notices.warn(ATLAS_STANDS_IN, message);
    }
}

fn refuse_warnings(config: &Config, notices: &Notices) -> Result<()> {
    let codes = notices.warnings().iter().map(|warning| warning.code);
    let refused: BTreeSet<&str> =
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
