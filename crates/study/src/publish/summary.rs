//! What each run leaves in `run.json`, for another to be compared with.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use offing_farm::Uncertainty;
use offing_geodata::Shape;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::findings::ZoneRow;
use super::matching::{Outline, stored_shapes};
use crate::survey::Fingerprints;
use crate::survey::map::MapYears;

/// One side of a comparison. Its zones are in the order of their ranks.
pub(crate) struct Run<'a> {
    pub(super) manifest: &'a Value,
    pub(super) summary: Summary,
    pub(super) shapes: Option<Vec<Shape>>,
}

/// A run's answer in brief.
#[derive(Debug, Serialize, Deserialize)]
pub(super) struct Summary {
    pub(super) zones: Vec<Standing>,
    /// The map's, in a sentence.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) potential: Option<String>,
    /// For each ERA5 cell, a fingerprint of each year's values.
    pub(super) era5: BTreeMap<String, Fingerprints>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Standing {
    pub(super) zone: String,
    pub(super) rank: usize,
    pub(super) passes: Option<bool>,
    pub(super) best_turbine: Option<String>,
    pub(super) net_aep_gwh: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) farm_p50_gwh: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) lcoe_per_mwh: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) npv: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) irr: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) strike_per_mwh: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) farm_p90_gwh: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) tied_with_first: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) score: Option<f64>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(super) from_atlas: bool,
}

impl<'a> Run<'a> {
    /// `None` if its `run.json` has no summary, as that of a rotor has not.
    pub(crate) fn stored(folder: &Path, manifest: &'a Value) -> Option<Run<'a>> {
        let summary = Summary::deserialize(&manifest["summary"]).ok()?;
        let count = summary.zones.len();
        let shapes = (count > 0).then(|| stored_shapes(folder, count)).flatten();
        Some(Run { manifest, summary, shapes })
    }

    pub(super) fn outlines(&self) -> Vec<Outline<'_>> {
        let finds_zones = self.manifest["config"]["discover"].is_object();
        let is_numbered =
            |id: &str| id.strip_prefix('D').is_some_and(|own| own.parse::<u32>().is_ok());
        let zones = self.summary.zones.iter().enumerate();
        let outlines = zones.map(|(index, Standing { zone, .. })| Outline {
            id: zone,
            shape: self.shapes.as_ref().map(|all| &all[index]),
            is_found: finds_zones && is_numbered(zone),
        });
        outlines.collect()
    }
}

impl Standing {
    /// What only one of two runs recorded is taken as unchanged. Release 0.1 had neither of these.
    pub(super) fn comparable_with(&self, other: &Standing) -> Standing {
        Standing {
            farm_p90_gwh: other.farm_p90_gwh.map(|others| self.farm_p90_gwh.unwrap_or(others)),
            tied_with_first: other
                .tied_with_first
                .map(|others| self.tied_with_first.unwrap_or(others)),
            ..self.clone()
        }
    }
}

impl Summary {
    pub(super) fn of(
        ranked: &[&ZoneRow],
        potential: Option<String>,
        map: Option<MapYears>,
    ) -> Summary {
        let printed = |figure: Option<f64>| offing_core::Value::from(figure).as_f64();
        let standing = |zone: &&ZoneRow| Standing {
            zone: zone.survey.id().to_owned(),
            rank: zone.standing.rank,
            passes: zone.standing.verdict.passes(),
            best_turbine: zone.best().map(|best| best.turbine_id().to_owned()),
            net_aep_gwh: printed(zone.best().map(|best| best.appraisal.energy().net_aep_gwh)),
            farm_p50_gwh: printed(zone.best_farm().map(|farm| farm.p50_gwh())),
            lcoe_per_mwh: printed(zone.best().and_then(|best| best.appraisal.lcoe_per_mwh())),
            npv: printed(zone.best().and_then(|best| Some(best.appraisal.returns()?.npv))),
            irr: printed(zone.best().and_then(|best| best.appraisal.returns()?.irr.ok())),
            strike_per_mwh: printed(
                zone.best().and_then(|best| best.appraisal.returns()?.strike_per_mwh),
            ),
            farm_p90_gwh: printed(
                zone.best_farm().map(|farm| farm.lifetime_gwh(Uncertainty::Z_90)),
            ),
            score: printed(zone.standing.rating.score),
            tied_with_first: zone.is_tied_with_first(),
            from_atlas: zone.best().and(zone.survey.atlas_wind()).is_some(),
        };
        let winds = ranked.iter().filter_map(|zone| zone.survey.era5());
        Summary {
            potential,
            zones: ranked.iter().map(standing).collect(),
            era5: winds
                .map(|wind| (wind.cell.near.centre.to_string(), wind.fingerprints.clone()))
                .chain(map.map(|map| (map.name, map.fingerprints)))
                .collect(),
        }
    }

    pub(super) fn years(&self) -> BTreeSet<i32> {
        self.era5.values().flat_map(BTreeMap::keys).copied().collect()
    }
}
