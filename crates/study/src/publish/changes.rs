//! What a rerun changed, from a summary that each run leaves in `run.json` for the next.

use std::collections::{BTreeMap, BTreeSet};

use offing_core::Value;
use offing_core::text::{count, list, years};
use serde::{Deserialize, Serialize};

use super::findings::ZoneRow;
use crate::survey::Fingerprints;
use crate::survey::map::MapYears;

/// A run's answer in brief.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Summary {
    zones: Vec<Standing>,
    /// The map's, in a sentence.
    #[serde(skip_serializing_if = "Option::is_none")]
    potential: Option<String>,
    /// For each ERA5 cell, a fingerprint of each year's values.
    era5: BTreeMap<String, Fingerprints>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Standing {
    zone: String,
    rank: usize,
    passes: Option<bool>,
    best_turbine: Option<String>,
    net_aep_gwh: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    farm_p50_gwh: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    lcoe_per_mwh: Option<f64>,
}

/// The differences between two runs.
#[derive(Debug, Serialize)]
pub(crate) struct Changes {
    years_added: Vec<i32>,
    years_revised: Vec<i32>,
    years_removed: Vec<i32>,
    zones_added: Vec<String>,
    zones_removed: Vec<String>,
    /// The zones of both runs that changed.
    zones: Vec<ZoneChange>,
    #[serde(skip_serializing_if = "Option::is_none")]
    previous_potential: Option<String>,
    #[serde(skip)]
    has_zones: bool,
}

#[derive(Debug, Serialize)]
struct ZoneChange {
    #[serde(flatten)]
    now: Standing,
    previous_rank: usize,
    previous_passes: Option<bool>,
    previous_best_turbine: Option<String>,
    previous_net_aep_gwh: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    previous_farm_p50_gwh: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    previous_lcoe_per_mwh: Option<f64>,
    /// As a share of the previous yield.
    net_aep_change: Option<f64>,
}

impl Summary {
    pub(super) fn of(
        ranked: &[&ZoneRow],
        potential: Option<String>,
        map: Option<MapYears>,
    ) -> Summary {
        let printed = |figure: Option<f64>| Value::from(figure).as_f64();
        let standing = |zone: &&ZoneRow| Standing {
            zone: zone.survey.id().to_owned(),
            rank: zone.standing.rank,
            passes: zone.standing.verdict.passes(),
            best_turbine: zone.best().map(|best| best.turbine_id().to_owned()),
            net_aep_gwh: printed(zone.best().map(|best| best.appraisal.energy().net_aep_gwh)),
            farm_p50_gwh: printed(zone.best_farm().map(|farm| farm.p50_gwh())),
            lcoe_per_mwh: printed(zone.best().and_then(|best| best.appraisal.lcoe_per_mwh())),
        };
        let winds = ranked.iter().filter_map(|zone| zone.survey.wind.as_ref());
        Summary {
            potential,
            zones: ranked.iter().map(standing).collect(),
            era5: winds
                .map(|wind| (wind.cell.near.centre.to_string(), wind.fingerprints.clone()))
                .chain(map.map(|map| (map.name, map.fingerprints)))
                .collect(),
        }
    }

    pub(crate) fn changes_since(&self, earlier: &Summary) -> Changes {
        let (now, then) = (self.years(), earlier.years());
        let is_revised = |year: &&i32| {
            let mut common =
                self.era5.iter().filter_map(|(cell, own)| Some((own, earlier.era5.get(cell)?)));
            common.any(|(own, before)| own.get(year) != before.get(year))
        };
        let (zones, before) = (self.by_id(), earlier.by_id());
        let lacking = |summary: &Summary, other: &BTreeMap<&str, &Standing>| {
            summary
                .zones
                .iter()
                .map(|zone| zone.zone.clone())
                .filter(|id| !other.contains_key(id.as_str()))
                .collect()
        };
        let change = |now: &Standing| {
            let then = *before.get(now.zone.as_str()).filter(|then| **then != now)?;
            let ratio = now.net_aep_gwh.zip(then.net_aep_gwh).map(|(now, then)| now / then - 1.0);
            Some(ZoneChange {
                now: now.clone(),
                previous_rank: then.rank,
                previous_passes: then.passes,
                previous_best_turbine: then.best_turbine.clone(),
                previous_net_aep_gwh: then.net_aep_gwh,
                previous_farm_p50_gwh: then.farm_p50_gwh,
                previous_lcoe_per_mwh: then.lcoe_per_mwh,
                net_aep_change: Value::from(ratio).as_f64(),
            })
        };
        Changes {
            years_added: now.difference(&then).copied().collect(),
            years_revised: now.intersection(&then).filter(is_revised).copied().collect(),
            years_removed: then.difference(&now).copied().collect(),
            previous_potential: earlier
                .potential
                .clone()
                .filter(|_| earlier.potential != self.potential),
            has_zones: !self.zones.is_empty(),
            zones_added: lacking(self, &before),
            zones_removed: lacking(earlier, &zones),
            zones: self.zones.iter().filter_map(change).collect(),
        }
    }

    fn years(&self) -> BTreeSet<i32> {
        self.era5.values().flat_map(BTreeMap::keys).copied().collect()
    }

    fn by_id(&self) -> BTreeMap<&str, &Standing> {
        self.zones.iter().map(|zone| (zone.zone.as_str(), zone)).collect()
    }
}

impl Changes {
    /// In sentences, at least one.
    pub(crate) fn describe(&self) -> Vec<String> {
        const MOST_ZONES: usize = 20;
        let mut lines = Vec::new();
        for (verb, which) in [
            ("added", &self.years_added),
            ("revised", &self.years_revised),
            ("removed", &self.years_removed),
        ] {
            lines.extend(
                (!which.is_empty())
                    .then(|| format!("ERA5 years {verb}: {}.", years(which.iter().copied()))),
            );
        }
        for (verb, which) in [("added", &self.zones_added), ("removed", &self.zones_removed)] {
            lines
                .extend((!which.is_empty()).then(|| format!("Zones {verb}: {}.", list(which, 10))));
        }
        lines.extend(
            self.previous_potential
                .iter()
                .map(|then| format!("The map has changed. Before: {then}")),
        );
        lines.extend(self.zones.iter().take(MOST_ZONES).map(ZoneChange::describe));
        match self.zones.len() {
            0 if lines.is_empty() => {
                lines.push("No change in the years, the yields or the ranks.".to_owned())
            }
            0 if !self.has_zones => {}
            0 => lines.push("No zone's yield or rank changed.".to_owned()),
            1..=MOST_ZONES => {}
            all => lines.push(format!(
                "run.json lists {} that changed.",
                count(all - MOST_ZONES, "more zone")
            )),
        }
        lines
    }
}

impl ZoneChange {
    fn describe(&self) -> String {
        let Standing { zone, rank, passes, best_turbine, net_aep_gwh, farm_p50_gwh, lcoe_per_mwh } =
            &self.now;
        let figures = [
            ("net yield", self.previous_net_aep_gwh, *net_aep_gwh, "GWh/yr"),
            ("farm yield", self.previous_farm_p50_gwh, *farm_p50_gwh, "GWh/yr"),
            ("cost", self.previous_lcoe_per_mwh, *lcoe_per_mwh, "per MWh"),
        ];
        let mut parts = Vec::new();
        for (noun, then, now, unit) in figures.into_iter().filter(|figure| figure.1 != figure.2) {
            parts.push(match (then, now) {
                (Some(then), Some(now)) => {
                    let change = (now / then - 1.0) * 100.0;
                    format!("{noun} from {then:.2} to {now:.2} {unit} ({change:+.2} %)")
                }
                (None, Some(now)) => format!("{noun} now {now:.2} {unit}"),
                _ => format!("no {noun} now"),
            });
        }
        if *passes != self.previous_passes {
            parts.push(String::from(match passes {
                Some(true) => "now meets every limit",
                Some(false) => "now misses a limit",
                None => "now has a limit that cannot be tested",
            }));
        }
        if *rank != self.previous_rank {
            parts.push(format!("rank from {} to {rank}", self.previous_rank));
        }
        if *best_turbine != self.previous_best_turbine {
            parts.push(format!("best turbine now {}", best_turbine.as_deref().unwrap_or("none")));
        }
        format!("{zone}: {}.", parts.join(", "))
    }
}
