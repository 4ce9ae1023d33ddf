//! Turns what was found into files, and into what is said of them.

use std::path::Path;

use offing_core::Result;
use offing_report::{Results, ResultsFolder, Role, VectorLayer};
use serde_json::{Value, json};

use super::Outcome;
use crate::changes::{MapYears, Summary};
use crate::config::{Config, Costs};
use crate::manifest::Stopwatch;
use crate::scene::{self, Scene};
use crate::tables::{Findings, Tables};

pub(super) struct Publisher<'a> {
    pub(super) config: &'a Config,
    pub(super) out: &'a Path,
    pub(super) folder: ResultsFolder,
    pub(super) stopwatch: Stopwatch,
    pub(super) manifest: Value,
    pub(super) map_years: Option<MapYears>,
}

impl Publisher<'_> {
    pub(super) fn publish(self, findings: &Findings, scene: Scene) -> Result<Outcome> {
        let Publisher { config, out, folder, mut stopwatch, mut manifest, map_years } = self;
        let tables = Tables::new(findings);
        let is_shown =
            |layer: &&VectorLayer| layer.role == Role::Zones || !layer.table.rows.is_empty();
        let own = tables.layers.iter().filter(is_shown).cloned();
        let results = Results {
            name: &config.name,
            synthetic: config.synthetic,
            tables: tables.written(),
            vectors: own
                .chain(scene::cells(findings.zones, config.synthetic))
                .chain(scene.vectors)
                .collect(),
            rasters: scene.rasters,
            view: scene.view,
            manifest: &manifest,
        };
        results.write(&folder)?;
        let (potential, stations) = (results.potential(), results.station_lines());
        stopwatch.lap("writing");

        let summary = Summary::of(findings.ranked, potential.clone(), map_years);
        let earlier = folder
            .earlier_manifest()
            .and_then(|mut run| serde_json::from_value(run["summary"].take()).ok());
        let changes = earlier.map(|earlier| summary.changes_since(&earlier));
        manifest["outputs"] = json!(folder.staged());
        manifest["seconds"] = stopwatch.seconds();
        manifest["changes"] = json!(changes);
        manifest["summary"] = json!(summary);
        folder.publish(&manifest)?;

        let has_costs =
            findings.ranked.iter().any(|zone| zone.best.is_some_and(|best| best.cost.is_some()));
        let basis = |costs: &Costs| {
            format!("{} of {}, by {}", costs.currency, costs.price_year, costs.costing.model.name)
        };
        Ok(Outcome {
            name: config.name.clone(),
            synthetic: config.synthetic,
            zones: tables.zones().clone(),
            potential,
            stations,
            cost_basis: config.costs.as_ref().filter(|_| has_costs).map(basis),
            folder: out.to_owned(),
            changes: changes.map(|changes| changes.describe()).unwrap_or_default(),
        })
    }
}
