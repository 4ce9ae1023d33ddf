//! Screens the zones, picks each one's best turbine, scores them and orders them.

use offing_core::text::list;
use offing_core::{Notices, Subject};
use offing_ranking::{Entrant, Offer, Verdict};
use rayon::prelude::*;

use super::scores::{self, Rated, Rating};
use super::views::{self, View};
use super::{criteria, depths, merit};
use crate::appraise::{Appraisal, TurbineAppraisal};
use crate::config::{Basis, Criteria, Suitability};
use crate::design::{Choice, Design, Make, TurbineDesign, ZoneDesign};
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
    /// With viewpoints.
    pub(crate) view: Option<View>,
    pub(crate) rating: Rating,
}

/// What the earlier steps gave.
#[derive(Clone, Copy)]
pub(crate) struct Given<'a> {
    pub(crate) survey: &'a Survey,
    pub(crate) design: &'a Design,
    pub(crate) appraisal: &'a Appraisal,
    /// Reads a column of a zone's row. `publish` gives it, so a criterion is the figure that is published.
    pub(crate) figure: fn(&Judged, &str) -> Option<f64>,
}

/// One zone, with all but its score and its rank.
pub(crate) struct Judged<'a> {
    pub(crate) survey: &'a ZoneSurvey,
    pub(crate) design: &'a ZoneDesign,
    pub(crate) appraisals: &'a [TurbineAppraisal],
    pub(crate) standing: &'a Standing,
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
    given @ Given { survey, design, appraisal, .. }: Given,
    criteria: &Criteria,
    settled: Option<&[Choice]>,
    notices: &mut Notices,
) -> Decision {
    let of_turbines = merit::basis(criteria, survey, appraisal, notices);
    let mut zones = Vec::new();
    for ((zone, design), turbines) in survey.zones.iter().zip(&design.zones).zip(&appraisal.zones) {
        let verdict = verdict(zone, criteria, notices);
        let best = best_turbine(zone.id(), &design.turbines, turbines, of_turbines, notices);
        let best_turbine = settled.map_or(best, |earlier| earlier[zones.len()].best_turbine);
        zones.push(Standing {
            verdict,
            best_turbine,
            rank: 0,
            view: None,
            rating: Rating::default(),
        });
    }
    if !survey.viewpoints.is_empty() {
        add_views(given, &mut zones, notices);
    }
    if let Some(suitability) = &criteria.suitability {
        add_ratings(given, suitability, &mut zones, notices);
    }
    let scores: Vec<Option<f64>> = zones.iter().map(|own| own.rating.score).collect();
    let basis = merit::or_score(of_turbines, criteria, &scores, notices);
    let entrant = |(index, zone): (usize, &Standing)| {
        let (own, turbines) = (&survey.zones[index], &appraisal.zones[index]);
        let atlas_ms = own.site.atlas_speed_ms();
        let of_turbine = match of_turbines {
            Basis::AtlasSpeed => atlas_ms,
            _ => zone.best_turbine.and_then(|best| merit::of_turbine(of_turbines, &turbines[best])),
        };
        let [merit, tie_break] = match basis {
            Basis::Score => [zone.rating.score, of_turbine],
            _ => [of_turbine, atlas_ms],
        };
        Entrant::new(own.id(), zone.verdict.passes(), merit).with_tie_break(tie_break)
    };
    let ranks = Entrant::ranks(&zones.iter().enumerate().map(entrant).collect::<Vec<_>>());
    zones.iter_mut().zip(ranks).for_each(|(zone, rank)| zone.rank = rank);
    depths::review(survey, zones.iter().map(|own| own.rank), criteria, notices);
    Decision { basis, zones }
}

fn add_views(Given { survey, design, .. }: Given, zones: &mut [Standing], notices: &mut Notices) {
    zones.par_iter_mut().enumerate().for_each(|(index, zone)| {
        let (own, its_design) = (&survey.zones[index], &design.zones[index]);
        zone.view =
            Some(View::of(own, its_design, zone.best_turbine, &design.listed, &survey.viewpoints));
    });
    views::review(survey, &zones.iter().flat_map(|own| &own.view).collect::<Vec<_>>(), notices);
}

fn add_ratings(
    given: Given,
    suitability: &Suitability,
    zones: &mut [Standing],
    notices: &mut Notices,
) {
    let rated = |(index, standing): (usize, &Standing)| {
        let (survey, design) = (&given.survey.zones[index], &given.design.zones[index]);
        let judged = Judged { survey, design, appraisals: &given.appraisal.zones[index], standing };
        let values = scores::values(suitability, survey, |name| (given.figure)(&judged, name));
        Rated { zone: survey, fails: standing.verdict.passes() == Some(false), values }
    };
    let rated: Vec<Rated> = zones.iter().enumerate().map(rated).collect();
    criteria::review(suitability, &rated, notices);
    let ratings = scores::rate(suitability, rated, notices);
    zones.iter_mut().zip(ratings).for_each(|(zone, rating)| zone.rating = rating);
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
