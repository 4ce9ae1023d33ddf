//! Screens the zones, picks each one's best turbine, and orders them.

use offing_core::text::list;
use offing_core::{Notices, Subject};
use offing_ranking::{Entrant, Offer, Verdict};

use super::merit;
use crate::appraise::{Appraisal, TurbineAppraisal};
use crate::config::{Basis, Criteria};
use crate::design::{Choice, Design, Make, TurbineDesign};
use crate::survey::{Survey, ZoneSurvey, screen};
use crate::warnings::{NO_TURBINE_CLEARS, UNTESTED_LIMIT};

pub(crate) struct Decision {
    pub(crate) basis: Basis,
    /// In the order of the config.
    pub(crate) zones: Vec<Standing>,
}

pub(crate) struct Standing {
    pub(crate) verdict: Verdict,
    /// Its index among the zone's turbines.
    pub(crate) best_turbine: Option<usize>,
    /// From 1.
    pub(crate) rank: usize,
}

impl Decision {
    pub(crate) fn choices(&self) -> Vec<Choice> {
        let choice = |own: &Standing| Choice {
            best_turbine: own.best_turbine,
            fails: own.verdict.passes() == Some(false),
        };
        self.zones.iter().map(choice).collect()
    }
}

/// With the `settled` choices of an earlier decision, each zone keeps its turbine: the others' wakes rest on it.
pub(crate) fn decide(
    survey: &Survey,
    design: &Design,
    appraisal: &Appraisal,
    criteria: &Criteria,
    settled: Option<&[Choice]>,
    notices: &mut Notices,
) -> Decision {
    let basis = merit::basis(criteria, survey, appraisal, notices);
    let (mut entrants, mut choices) = (Vec::new(), Vec::new());
    for ((zone, design), turbines) in survey.zones.iter().zip(&design.zones).zip(&appraisal.zones) {
        let verdict = verdict(zone, criteria, notices);
        let best = best_turbine(zone.id(), &design.turbines, turbines, basis, notices);
        let best = settled.map_or(best, |earlier| earlier[choices.len()].best_turbine);
        let atlas_ms = zone.site.atlas_speed_ms();
        let merit = match basis {
            Basis::AtlasSpeed => atlas_ms,
            _ => best.and_then(|best| merit::of_turbine(basis, &turbines[best])),
        };
        entrants.push(Entrant::new(zone.id(), verdict.passes(), merit).with_tie_break(atlas_ms));
        choices.push((verdict, best));
    }
    let zones = (choices.into_iter().zip(Entrant::ranks(&entrants)))
        .map(|((verdict, best_turbine), rank)| Standing { verdict, best_turbine, rank });
    Decision { basis, zones: zones.collect() }
}

fn verdict(zone: &ZoneSurvey, criteria: &Criteria, notices: &mut Notices) -> Verdict {
    let mut verdict = screen(&zone.site, criteria);
    if verdict.fails().is_empty() && zone.ground.is_all_taken() {
        verdict.fail("excluded");
    }
    if verdict.passes().is_none() {
        let limits = criteria.limits.iter().map(|(limit, _)| limit);
        let untested = (limits.filter(|limit| verdict.untested().contains(&limit.name())))
            .map(|limit| format!("{} (needs {})", limit.name(), limit.needs()));
        let message =
            format!("Zone {} has no data to test {}.", zone.id(), list(untested, usize::MAX));
        notices.warn_about(Subject::zone(zone.id()), UNTESTED_LIMIT, message);
    }
    verdict
}

fn best_turbine(
    zone_id: &str,
    designs: &[TurbineDesign],
    appraisals: &[TurbineAppraisal],
    basis: Basis,
    notices: &mut Notices,
) -> Option<usize> {
    let offer = |(design, appraisal): (&TurbineDesign, &TurbineAppraisal)| {
        Offer::new(appraisal.energy().net_cf)
            .with_merit(merit::of_turbine(basis, appraisal))
            .with_farm(design.farm.is_some())
            .clearing(design.installed.hub.clears)
    };
    let parts = designs.iter().filter(|own| own.make == Make::Part).count();
    let offers: Vec<Offer> = designs.iter().zip(appraisals).skip(parts).map(offer).collect();
    let best = Offer::best(&offers).map(|index| parts + index);
    if best.is_none() && !offers.is_empty() {
        let message = format!(
            "Zone {zone_id}: no turbine clears the waves, so it ranks after those with a yield."
        );
        notices.warn_about(Subject::zone(zone_id), NO_TURBINE_CLEARS, message);
    }
    best
}
