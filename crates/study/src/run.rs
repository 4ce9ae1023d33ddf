//! `offing run`: the five steps in their order.

use std::collections::BTreeSet;
use std::path::Path;

use offing_core::text::list;
use offing_core::{Error, Headway, Notices, Record, Result, WindYear};
use offing_report::ResultsFolder;
use offing_siting::Tally;

use crate::appraise::appraise;
use crate::config::{Config, Purpose};
use crate::decide::decide;
use crate::design::{Design, Designer};
use crate::inputs::cache::Cache;
use crate::inputs::fetching::provenance;
use crate::inputs::store::Reader;
use crate::inputs::{Digests, Files, Plan, Watch};
use crate::map::{Mapped, Mapper};
use crate::options::Options;
use crate::progress::{Progress, under_bar};
use crate::publish::manifest::manifest;
use crate::publish::{Exporter, Findings, Outcome, Publisher, Scene, Steps};
use crate::stopwatch::Stopwatch;
use crate::survey::cluster::Frozen;
use crate::survey::map::MapYears;
use crate::survey::{Sited, Survey, Surveyor, ZoneSurvey, open_layers};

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
    let out = options.out.as_ref().unwrap_or(&config.out);
    let folder = ResultsFolder::claim(out)?;
    folder.vet(&files.all())?;
    let cache = Cache::open((files.has_large() && !options.no_cache).then_some(&config.cache_dir));
    let watch = Watch::begin(files);
    let digests = Digests::recall(files, &cache)?;
    let reader = Reader { cache: &cache, digests: &digests, progress };
    watch.confirm(reader.identify(config, files))?;
    provenance::review(config, files, &digests, notices)?;
    stopwatch.lap("digests");
    let Grounded { plan, sited, scene, tally, map_years } =
        watch.confirm(Grounded::read(config, files, reader, &folder, &mut stopwatch, notices))?;
    if let Some(hours) = Exporter::bulk(config, &plan) {
        hours
            .require_room(&folder, progress)
            .map_err(|error| error.at("[export]").in_file(&config.path))?;
    }

    let has_slow_zones = Designer { config, plan: &plan }.is_slow();
    let surveyor = Surveyor { config, plan: &plan, reader, has_slow_zones };
    let (survey, design) = survey_and_design(&surveyor, sited, &folder, &mut stopwatch, notices)?;
    let appraisal = appraise(&survey, &design, &config.assumptions, notices);
    let decision = decide(&survey, &design, &appraisal, &config.criteria, notices);
    cache.report(notices);
    if options.strict {
        refuse_warnings(config, notices)?;
    }

    let steps = Steps { survey, design, appraisal, decision };
    let manifest = manifest(config, &digests, notices);
    let publisher = Publisher { config, out, folder, stopwatch, manifest, map_years };
    let outcome = under_bar(progress, "Writing", |headway| {
        let findings = Findings::new(config, &plan, &steps, tally.as_ref());
        publisher.publish(&findings, scene, headway, notices)
    })?;
    cache.prune(digests.all());
    Ok(outcome)
}

/// All that comes of the rasters and vectors, which are then closed to leave memory for the series.
struct Grounded {
    plan: Plan,
    sited: Vec<Sited>,
    scene: Scene,
    tally: Option<Tally>,
    map_years: Option<MapYears>,
}

impl Grounded {
    fn read(
        config: &Config,
        files: &Files,
        reader: Reader,
        folder: &ResultsFolder,
        stopwatch: &mut Stopwatch,
        notices: &mut Notices,
    ) -> Result<Grounded> {
        let mut plan = Plan::open(config, files, reader, notices)?;
        let layers = open_layers(config, files, &plan, reader.progress, notices)?;
        stopwatch.lap("headers");

        let mapper = |settings| Mapper { config, settings, plan: &plan, layers: &layers, reader };
        let map = config.map.as_ref().map(|map| mapper(map).run(folder, stopwatch, notices));
        let (map_layers, tally, found, map_years) = match map.transpose()? {
            Some(Mapped { layers, tally, found, years }) => {
                (Some(layers), Some(tally), found, years)
            }
            None => Default::default(),
        };
        let given = plan.zones.len();
        plan.add_found(&found)?;
        for (entry, layer) in config.exclusions.iter().zip(&layers.exclusions) {
            layer.review_found(entry, &plan.zones[given..], notices);
        }
        plan.review_neighbours(config, map_layers.as_ref().map(|map| map.bounds), notices)?;
        let sited = Sited::all(config, &plan, &layers, reader.progress, notices)?;
        stopwatch.lap("screening");
        let scene = under_bar(reader.progress, "Clipping", |headway| {
            let scene = Scene::around(&plan, &sited, map_layers);
            scene.clip(config, &plan, &layers, folder, headway, notices)
        })?;
        stopwatch.lap("clipping");
        Ok(Grounded { plan, sited, scene, tally, map_years })
    }
}

/// A zone is designed, and its hours exported, while the survey has those in memory.
fn survey_and_design(
    surveyor: &Surveyor,
    sited: Vec<Sited>,
    folder: &ResultsFolder,
    stopwatch: &mut Stopwatch,
    notices: &mut Notices,
) -> Result<(Survey, Design)> {
    let Surveyor { config, plan, .. } = *surveyor;
    let (designer, exporter) = (Designer { config, plan }, Exporter::new(config, plan, folder));
    let with_hours = |index,
                      zone: &ZoneSurvey,
                      hours: &Record<WindYear>,
                      headway: Headway,
                      notices: &mut Notices| {
        let design = designer.zone(zone, hours, headway.part(0.9), notices)?;
        exporter.write(index, zone, &design, hours).map(|()| design)
    };
    let (survey, zones) = surveyor.survey(sited, &with_hours, stopwatch, notices)?;
    let design = designer.complete(&survey, zones, notices)?;
    stopwatch.lap("stations");
    Ok((survey, design))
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
