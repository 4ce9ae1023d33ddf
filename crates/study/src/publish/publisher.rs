//! Turns what was found into files, and into what is said of them.

use std::path::{Path, PathBuf};

use offing_core::{Headway, Notices, Result, Table};
use offing_report::{Results, ResultsFolder, Role, VectorLayer};
use serde_json::{Value, json};

use super::changes::Changes;
use super::findings::{Findings, ZoneRow};
use super::manifest::record_applied;
use super::scene::{self, Scene};
use super::summary::{Run, Summary};
use super::tables::Tables;
use crate::config::{Config, Costs};
use crate::stopwatch::Stopwatch;
use crate::survey::map::MapYears;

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
    /// Whether the first zone is tied, and what would separate it, in sentences.
    pub confidence: Vec<String>,
    /// How far the best score rests on the weights, and which zones are worth their cost, in sentences.
    pub suitability: Vec<String>,
    /// That the first zone does not pay or does not cover its loan, in sentences.
    pub finance: Vec<String>,
    /// Which zone is first under the scenarios, in sentences.
    pub scenarios: Vec<String>,
    /// Which yields are from the atlas alone, if any are, in a sentence.
    pub from_atlas: Option<String>,
    /// Where the results are.
    pub folder: PathBuf,
    /// What changed since the last run into that folder, in sentences; none after a first run.
    pub changes: Vec<String>,
    /// What became of the earlier results that the user had changed or still has open, in sentences.
    pub edits: Vec<String>,
}

pub(crate) struct Publisher<'a> {
    pub(crate) config: &'a Config,
    pub(crate) out: &'a Path,
    pub(crate) folder: ResultsFolder,
    pub(crate) stopwatch: Stopwatch,
    pub(crate) manifest: Value,
    pub(crate) map_years: Option<MapYears>,
}

impl Publisher<'_> {
    pub(crate) fn publish(
        self,
        findings: &Findings,
        scene: Scene,
        headway: Headway,
        notices: &mut Notices,
    ) -> Result<Outcome> {
        let Publisher { config, out, folder, mut stopwatch, mut manifest, map_years } = self;
        record_applied(&mut manifest["config"], findings, out);
        let tables = Tables::new(findings);
        let is_shown =
            |layer: &&VectorLayer| layer.role == Role::Zones || !layer.table.rows.is_empty();
        let computed = tables.layers.iter().filter(is_shown).cloned();
        let results = Results {
            name: &config.name,
            synthetic: config.synthetic,
            tables: tables.written(),
            vectors: computed
                .chain(scene::cells(&findings.zones, config.synthetic))
                .chain(scene.vectors)
                .collect(),
            rasters: scene.rasters,
            view: scene.view,
            manifest: &manifest,
        };
        let (potential, stations) = (results.potential(), results.station_lines());
        let from_atlas = results.atlas_line();

        let (confidence, scenarios) = (results.confidence_lines(), results.scenario_lines());
        let (finance, suitability) = (results.finance_lines(), results.suitability_lines());

        let ranked = findings.ranked();
        let shapes = Some(ranked.iter().map(|zone| zone.survey.zone.shape.clone()).collect());
        let summary = Summary::of(&ranked, potential.clone(), map_years);
        let now = Run { manifest: &manifest, summary, shapes };
        let earlier = folder.earlier_manifest();
        let earlier = earlier.as_ref().and_then(|manifest| Run::stored(out, manifest));
        let changes = earlier.map(|earlier| Changes::between(&earlier, &now));
        let changes_in_words = changes.as_ref().map(Changes::describe).unwrap_or_default();
        let mut manifest = manifest.clone();
        manifest["changes_in_words"] = json!(changes_in_words);
        manifest["changes_in_brief"] =
            json!(changes.as_ref().map(Changes::in_brief).unwrap_or_default());
        Results { manifest: &manifest, ..results }.write_with(&folder, headway.part(0.95))?;
        stopwatch.lap("writing");

        manifest["outputs"] = json!(folder.staged());
        manifest["seconds"] = stopwatch.seconds();
        manifest["changes"] = json!(changes);
        manifest["summary"] = json!(now.summary);
        let mut of_edits = Notices::default();
        folder.publish_with(manifest, &mut of_edits)?;
        let edits = of_edits.notes().to_vec();
        notices.append(of_edits);

        let mut bests = findings.zones.iter().filter_map(ZoneRow::best);
        let has_costs = bests.any(|best| best.appraisal.price.is_some());
        let basis = |costs: &Costs| {
            format!("{} of {}, by {}", costs.currency, costs.price_year, costs.costing.model.name)
        };
        Ok(Outcome {
            name: config.name.clone(),
            synthetic: config.synthetic,
            zones: tables.zones().clone(),
            potential,
            stations,
            confidence,
            suitability,
            finance,
            scenarios,
            from_atlas,
            cost_basis: findings.costs.filter(|_| has_costs).map(basis),
            folder: out.to_owned(),
            changes: changes_in_words,
            edits,
        })
    }
}
