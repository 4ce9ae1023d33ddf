//! What moved between two runs, and why.

use std::collections::{BTreeMap, BTreeSet};

use offing_core::Value;
use offing_core::text::{count, list, years};
use serde::Serialize;

use super::causes::Causes;
use super::matching::{Match, matches};
use super::summary::{Run, Standing};

const MOST_ZONES: usize = 20;

/// The differences between two runs.
#[derive(Debug, Serialize)]
pub(crate) struct Changes {
    /// If the study's differs, `era5` or `atlas`.
    #[serde(skip_serializing_if = "Option::is_none")]
    previous_yield_source: Option<String>,
    years_added: Vec<i32>,
    years_revised: Vec<i32>,
    years_removed: Vec<i32>,
    zones_added: Vec<String>,
    zones_removed: Vec<String>,
    /// Those that are in both lists, since their id now names other ground.
    #[serde(skip)]
    moved: Vec<Moved>,
    /// The zones of both runs that changed.
    zones: Vec<ZoneChange>,
    #[serde(skip_serializing_if = "Option::is_none")]
    previous_potential: Option<String>,
    #[serde(skip)]
    potential: Option<String>,
    #[serde(skip)]
    has_common_zones: bool,
    #[serde(flatten)]
    causes: Causes,
}

#[derive(Debug)]
struct Moved {
    zone: String,
    km: f64,
}

#[derive(Debug, Serialize)]
struct ZoneChange {
    #[serde(flatten)]
    now: Standing,
    /// Where the same ground had another id.
    #[serde(skip_serializing_if = "Option::is_none")]
    previous_zone: Option<String>,
    /// Whether its outline changed.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    redrawn: bool,
    previous_rank: usize,
    previous_passes: Option<bool>,
    previous_best_turbine: Option<String>,
    previous_net_aep_gwh: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    previous_farm_p50_gwh: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    previous_lcoe_per_mwh: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    previous_npv: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    previous_score: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    previous_irr: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    previous_strike_per_mwh: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    previous_farm_p90_gwh: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    previous_tied_with_first: Option<bool>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    previous_from_atlas: bool,
    /// As a share of the previous yield.
    net_aep_change: Option<f64>,
}

impl Changes {
    pub(crate) fn between(earlier_run: &Run, later_run: &Run) -> Changes {
        let (earlier, later) = (&earlier_run.summary, &later_run.summary);
        let (now, then) = (later.years(), earlier.years());
        let is_revised = |year: &&i32| {
            let mut common =
                later.era5.iter().filter_map(|(cell, own)| Some((own, earlier.era5.get(cell)?)));
            common.any(|(own, before)| own.get(year) != before.get(year))
        };
        let earlier_ids: Vec<&str> = earlier.zones.iter().map(|zone| zone.zone.as_str()).collect();
        let matches = matches(&later_run.outlines(), &earlier_ids, earlier_run.shapes.as_deref());
        let paired = || later.zones.iter().zip(matches.iter().copied());
        let kept: BTreeSet<usize> = matches.iter().filter_map(|own| own.earlier()).collect();
        let gone = earlier_ids.iter().enumerate().filter(|(index, _)| !kept.contains(index));
        let zones_removed: Vec<String> = gone.map(|(_, id)| (*id).to_owned()).collect();
        let moved = |(now, own): (&Standing, Match)| match own {
            Match::Moved { km } => Some(Moved { zone: now.zone.clone(), km }),
            Match::Same { .. } | Match::New => None,
        };
        let change = |(now, own): (&Standing, Match)| {
            let Match::Same { earlier: index, is_redrawn } = own else { return None };
            let then = earlier.zones[index].comparable_with(now);
            let then = Some(&then).filter(|then| is_redrawn || *then != now)?;
            let ratio = now.net_aep_gwh.zip(then.net_aep_gwh).map(|(now, then)| now / then - 1.0);
            Some(ZoneChange {
                now: now.clone(),
                previous_zone: (then.zone != now.zone).then(|| then.zone.clone()),
                redrawn: is_redrawn,
                previous_rank: then.rank,
                previous_passes: then.passes,
                previous_best_turbine: then.best_turbine.clone(),
                previous_net_aep_gwh: then.net_aep_gwh,
                previous_farm_p50_gwh: then.farm_p50_gwh,
                previous_lcoe_per_mwh: then.lcoe_per_mwh,
                previous_npv: then.npv,
                previous_score: then.score,
                previous_irr: then.irr,
                previous_strike_per_mwh: then.strike_per_mwh,
                previous_farm_p90_gwh: then.farm_p90_gwh,
                previous_tied_with_first: then.tied_with_first,
                previous_from_atlas: then.from_atlas,
                net_aep_change: Value::from(ratio).as_f64(),
            })
        };
        let [source_then, source_now] =
            [earlier_run, later_run].map(|run| run.manifest["yield_source"].as_str());
        Changes {
            previous_yield_source: source_then
                .filter(|then| source_now.is_some_and(|now| now != *then))
                .map(str::to_owned),
            years_added: now.difference(&then).copied().collect(),
            years_revised: now.intersection(&then).filter(is_revised).copied().collect(),
            years_removed: then.difference(&now).copied().collect(),
            previous_potential: earlier
                .potential
                .clone()
                .filter(|_| earlier.potential != later.potential),
            potential: later.potential.clone(),
            has_common_zones: !kept.is_empty(),
            zones_added: paired()
                .filter(|pair| pair.1.earlier().is_none())
                .map(|pair| pair.0.zone.clone())
                .collect(),
            moved: paired()
                .filter_map(moved)
                .filter(|own| zones_removed.contains(&own.zone))
                .collect(),
            zones_removed,
            zones: paired().filter_map(change).collect(),
            causes: Causes::between(earlier_run.manifest, later_run.manifest),
        }
    }

    /// In sentences, at least one: the causes, and then what moved.
    pub(crate) fn describe(&self) -> Vec<String> {
        let mut lines = self.causes.describe();
        if self.causes.is_empty() && !self.zones.is_empty() {
            lines.push(
                "No input or key differs. So Offing itself does, or a file that an input refers to."
                    .to_owned(),
            );
        }
        lines.extend(self.what_moved());
        lines
    }

    fn what_moved(&self) -> Vec<String> {
        let mut lines = self.of_the_study(true);
        lines.extend(self.zones.iter().take(MOST_ZONES).map(ZoneChange::describe));
        match self.zones.len() {
            0 if lines.is_empty() => {
                lines.push("No change in the years, the yields or the ranks.".to_owned())
            }
            0 if !self.has_common_zones => {}
            0 => lines.push("No zone that is in both runs changed its yield or rank.".to_owned()),
            1..=MOST_ZONES => {}
            all => lines.push(format!(
                "run.json lists {} that changed.",
                count(all - MOST_ZONES, "more zone")
            )),
        }
        lines
    }

    /// For the report's first page: what bears on the decision first, and the lesser changes by name alone.
    pub(crate) fn in_brief(&self) -> Vec<String> {
        let cause = self.causes.in_brief();
        if self.zones.is_empty() {
            return cause.into_iter().chain(self.what_moved()).collect();
        }
        let (first, others): (Vec<_>, Vec<_>) =
            self.zones.iter().partition(|own| own.now.rank == 1);
        let mut lines: Vec<String> = first.iter().map(|own| own.in_brief()).collect();
        lines.extend(cause);
        let mut groups: BTreeMap<(usize, &str), Vec<&str>> = BTreeMap::new();
        for change in others {
            groups.entry(change.gravest()).or_default().push(&change.now.zone);
        }
        let named = groups.iter().map(|((_, kind), zones)| format!("{kind}: {}.", list(zones, 5)));
        lines.extend((!groups.is_empty()).then(|| named.collect::<Vec<_>>().join(" ")));
        lines.extend(self.of_the_study(false));
        lines
    }

    /// All but the changes of single zones. The first page has the map's new summary already.
    fn of_the_study(&self, with_new_map: bool) -> Vec<String> {
        let mut lines = Vec::new();
        lines.extend(self.previous_yield_source.as_deref().map(|previous| match previous {
            "atlas" => {
                "Yields are now from hourly ERA5. They were from the atlas alone.".to_owned()
            }
            _ => "Yields are now from the atlas alone. They were from hourly ERA5.".to_owned(),
        }));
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
            let is_moved = |id: &&String| self.moved.iter().any(|moved| moved.zone == **id);
            let ids = list(which.iter().filter(|id| !is_moved(id)), 10);
            lines.extend((!ids.is_empty()).then(|| format!("Zones {verb}: {ids}.")));
        }
        lines.extend(self.moved.iter().take(MOST_ZONES).map(|Moved { zone, km }| {
            format!("{zone} now names other ground, {km:.0} km away, so it is not compared.")
        }));
        let now = self.potential.as_ref().filter(|_| with_new_map);
        let now = now.map(|own| format!(" Now: {own}")).unwrap_or_default();
        let of_map = |then: &String| format!("The map has changed. Before: {then}{now}");
        lines.extend(self.previous_potential.iter().map(of_map));
        lines
    }
}

impl ZoneChange {
    /// The order of its gravest change, and a heading for the zones that share that.
    fn gravest(&self) -> (usize, &'static str) {
        match self.now.passes {
            _ if self.now.passes == self.previous_passes && self.now.rank == self.previous_rank => {
                (4, "Changed, at the same rank")
            }
            same if same == self.previous_passes => (3, "Changed in rank"),
            Some(false) => (0, "Now failing"),
            Some(true) => (1, "Now passing"),
            None => (2, "Now untested"),
        }
    }

    fn describe(&self) -> String {
        format!("{}: {}.", self.now.zone, self.parts(true).join(", "))
    }

    /// Of the first zone. Beside a farm's yield, one turbine's would only confuse.
    fn in_brief(&self) -> String {
        let standing = if self.previous_rank == 1 { "still" } else { "now" };
        let parts = self.parts(self.now.farm_p50_gwh.is_none());
        let colon = if parts.is_empty() { "" } else { ": " };
        format!("{} is {standing} first{colon}{}.", self.now.zone, parts.join(", "))
    }

    /// Either may be negative, so a change in per cent would mislead.
    fn of_returns(&self) -> impl Iterator<Item = String> {
        let figures = [
            ("NPV", self.previous_npv, self.now.npv, 1e-6, "million"),
            ("IRR", self.previous_irr, self.now.irr, 100.0, "%"),
        ];
        let changed = figures.into_iter().filter(|figure| figure.1 != figure.2);
        changed.map(|(noun, then, now, factor, unit)| {
            match [then, now].map(|own| own.map(|own| own * factor)) {
                [Some(then), Some(now)] => format!("{noun} from {then:.2} to {now:.2} {unit}"),
                [None, Some(now)] => format!("{noun} now {now:.2} {unit}"),
                _ => format!("no {noun} now"),
            }
        })
    }

    fn parts(&self, with_one_turbine: bool) -> Vec<String> {
        let Standing {
            rank, passes, best_turbine, net_aep_gwh, farm_p50_gwh, lcoe_per_mwh, ..
        } = &self.now;
        let of_turbine =
            if farm_p50_gwh.is_some() { "one turbine's net yield" } else { "net yield" };
        let mut figures = vec![
            (of_turbine, self.previous_net_aep_gwh, *net_aep_gwh, "GWh/yr"),
            ("farm yield", self.previous_farm_p50_gwh, *farm_p50_gwh, "GWh/yr"),
            ("cost", self.previous_lcoe_per_mwh, *lcoe_per_mwh, "per MWh"),
        ];
        // These two follow the others, so they are news only when they move alone.
        if self.previous_farm_p50_gwh == *farm_p50_gwh {
            figures.push(("P90", self.previous_farm_p90_gwh, self.now.farm_p90_gwh, "GWh/yr"));
        }
        if self.previous_npv == self.now.npv {
            let (then, now) = (self.previous_strike_per_mwh, self.now.strike_per_mwh);
            figures.push(("strike price", then, now, "per MWh"));
        }
        let mut parts: Vec<String> =
            self.previous_zone.iter().map(|id| format!("was {id}")).collect();
        parts.extend(self.redrawn.then(|| "outline changed".to_owned()));
        if self.previous_net_aep_gwh.and(*net_aep_gwh).is_some()
            && self.now.from_atlas != self.previous_from_atlas
        {
            let source = if self.now.from_atlas { "the atlas alone" } else { "ERA5" };
            parts.push(format!("now from {source}"));
        }
        let figures = figures.into_iter().skip(usize::from(!with_one_turbine));
        for (noun, then, now, unit) in figures.filter(|figure| figure.1 != figure.2) {
            parts.push(match (then, now) {
                (Some(then), Some(now)) => {
                    let change = (now / then - 1.0) * 100.0;
                    format!("{noun} from {then:.2} to {now:.2} {unit} ({change:+.2} %)")
                }
                (None, Some(now)) => format!("{noun} now {now:.2} {unit}"),
                _ => format!("no {noun} now"),
            });
        }
        parts.extend(self.of_returns());
        parts.extend(match (self.previous_score, self.now.score) {
            (then, now) if then == now => None,
            (Some(then), Some(now)) => Some(format!("score from {then:.3} to {now:.3}")),
            (None, Some(now)) => Some(format!("score now {now:.3}")),
            (_, None) => Some("no score now".to_owned()),
        });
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
        if *rank > 1 && self.now.tied_with_first != self.previous_tied_with_first {
            parts.push(String::from(match self.now.tied_with_first {
                Some(true) => "now tied with the first",
                _ => "no longer tied with the first",
            }));
        }
        if *best_turbine != self.previous_best_turbine {
            parts.push(format!("best turbine now {}", best_turbine.as_deref().unwrap_or("none")));
        }
        parts
    }
}
