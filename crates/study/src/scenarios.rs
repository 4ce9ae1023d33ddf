//! `[[scenario]]`: the zones ranked again, each time from the first step that its keys change.

use offing_core::text::list;
use offing_core::{Headway, Notices, Result};
use rayon::prelude::*;

use crate::config::{BASE, Config, Reach, Variant};
use crate::decide::Placings;
use crate::design::Design;
use crate::inputs::store::Reader;
use crate::inputs::{Candidate, Files, Plan};
use crate::progress::under_bar;
use crate::steps::{Concluded, FromRasters, Surveyed};
use crate::stopwatch::Stopwatch;
use crate::survey::map::grid;
use crate::survey::{Router, open_layers};
use crate::warnings::SCENARIO;

/// The study that the scenarios start from.
pub(crate) struct Base<'a> {
    pub(crate) config: &'a Config,
    pub(crate) files: &'a Files,
    pub(crate) surveyed: &'a Surveyed<'a>,
    pub(crate) concluded: &'a Concluded,
    /// With `together`: its zones before they waked each other.
    pub(crate) alone: Option<Design>,
}

/// Refuses a scenario whose turbines, years or filters the inputs do not bear out. It reads headers
/// and small files, as `offing check` does.
pub(crate) fn vet(variants: &[Variant], files: &Files, reader: Reader) -> Result<()> {
    let unheard = &mut Notices::default();
    for Variant { entry, config, reach, .. } in variants {
        let opened = match reach {
            Reach::Nothing | Reach::Appraise | Reach::Limits => Ok(()),
            Reach::Design => Candidate::read_all(&config.turbines, unheard).map(drop),
            Reach::Survey => Plan::open(config, files, reader, unheard).and_then(|plan| {
                open_layers(config, files, &plan, reader.progress, unheard).map(drop)
            }),
        };
        opened.map_err(|error| entry.blame(error))?;
    }
    Ok(())
}

impl Base<'_> {
    /// Its own placings, and then each scenario's. There are none without a zone.
    pub(crate) fn vary(
        &self,
        variants: &[Variant],
        notices: &mut Notices,
    ) -> Result<Vec<Placings>> {
        if self.surveyed.survey.zones.is_empty() {
            return Ok(Vec::new());
        }
        let quick: Vec<_> = under_bar(self.surveyed.reader.progress, "Scenarios", |headway| {
            let judge = |variant: &Variant| {
                let mut said = variant.warnings.clone();
                (headway.each_of(variants.len()).fill(|_| self.judged(variant, &mut said)), said)
            };
            Ok(variants.par_iter().map(judge).collect())
        })?;
        let (mut all, mut heard) = (vec![placings(BASE, self.config, self.concluded)], Vec::new());
        for (variant, (judged, mut said)) in variants.iter().zip(quick) {
            let own = judged.map_or_else(|| self.designed(variant, &mut said), Ok);
            all.push(own.map_err(|error| variant.entry.blame(error))?);
            heard.push((variant, said));
        }
        self.review(&heard, notices);
        Ok(all)
    }

    /// `None` if the study's design will not do.
    fn judged(&self, variant: &Variant, notices: &mut Notices) -> Option<Placings> {
        let (Variant { entry, config, .. }, design) = (variant, &self.concluded.design);
        if self.reach(variant) > Reach::Limits {
            return None;
        }
        let settled = self.alone.as_ref().map(|alone| self.surveyed.choose_alone(config, alone));
        // Another turbine in one zone casts other wakes on the rest.
        if settled.as_ref().is_some_and(|own| *own != self.concluded.decision.choices()) {
            return None;
        }
        let (appraisal, decision) =
            self.surveyed.judge(config, design, settled.as_deref(), notices);
        Some(Placings::of(&entry.name, config, design, &appraisal, &decision))
    }

    fn designed(&self, variant: &Variant, notices: &mut Notices) -> Result<Placings> {
        let (Variant { entry, config, .. }, untimed) = (variant, &mut Stopwatch::start());
        let concluded = match (self.reach(variant), &self.alone) {
            (Reach::Survey, _) => self.surveyed_again(config, notices)?,
            (Reach::Design, _) | (_, None) => {
                let alone = self.designed_again(variant, notices)?;
                self.surveyed.conclude(config, alone, untimed, notices)?
            }
            (_, Some(alone)) => self.surveyed.conclude(config, alone.clone(), untimed, notices)?,
        };
        Ok(placings(&entry.name, config, &concluded))
    }

    fn reach(&self, variant: &Variant) -> Reach {
        let is_shaped = || self.surveyed.survey.zones.iter().any(|own| own.ground.usable.is_some());
        if variant.reach == Reach::Limits && is_shaped() { Reach::Survey } else { variant.reach }
    }

    fn designed_again(
        &self,
        Variant { entry, config, .. }: &Variant,
        notices: &mut Notices,
    ) -> Result<Design> {
        let Surveyed { surveyor, survey, .. } = self.surveyed;
        let candidates = Candidate::read_all(&config.turbines, notices)?;
        let designer = self.surveyed.designer(config).trying(&candidates);
        let (all, bar): (Vec<usize>, _) =
            ((0..survey.zones.len()).collect(), format!("Scenario {}", entry.name));
        let design = |zone: usize, hours: &_, headway: Headway| {
            let mut said = Notices::default();
            Ok((designer.zone(&survey.zones[zone], hours, headway, &mut said)?, said))
        };
        let mut designed = surveyor.revisit(survey, &all, &bar, design)?;
        designed.sort_by_key(|(zone, _)| *zone);
        let (with_wind, designs): (Vec<_>, Vec<_>) = designed.into_iter().unzip();
        let mut zones = vec![None; all.len()];
        for (zone, design) in with_wind.into_iter().zip(notices.gather(designs)?) {
            zones[zone] = Some(design);
        }
        designer.complete(&[], zones, notices)
    }

    /// The zones that the study found stay where they are, so no map is made.
    fn surveyed_again(&self, config: &Config, notices: &mut Notices) -> Result<Concluded> {
        let (reader, untimed) = (self.surveyed.reader, &mut Stopwatch::start());
        let mut plan = Plan::open(config, self.files, reader, notices)?;
        let layers = open_layers(config, self.files, &plan, reader.progress, notices)?;
        let mut map = None;
        if let Some((settings, router)) =
            config.map.as_ref().zip(Router::new(config, &layers, reader.cache))
        {
            let bounds = grid(settings, &plan, &layers, notices)?.bounds();
            let exports = router.for_map(bounds, &plan.zones, reader.progress, notices)?;
            map = exports.map(|own| (bounds, own));
        }
        plan.zones.extend(self.surveyed.plan.zones.iter().filter(|zone| zone.is_found).cloned());
        let from_rasters =
            FromRasters::read(config, &plan, &layers, map, reader, untimed, notices)?;
        drop(layers);
        let (surveyed, alone) =
            from_rasters.survey(config, &plan, reader, &|_, _, _, _| Ok(()), untimed, notices)?;
        surveyed.conclude(config, alone, untimed, notices)
    }

    /// Passes on the first of each kind of warning that a scenario has and the study has not. They
    /// have a code of their own, since they cast no doubt on the study's figures.
    fn review(&self, heard: &[(&Variant, Notices)], notices: &mut Notices) {
        let mut found: Vec<(String, Vec<String>)> = Vec::new();
        for (Variant { entry, .. }, said) in heard {
            let mut codes: Vec<&str> = self.config.allow.iter().map(String::as_str).collect();
            for own in said.each_warning() {
                let is_known = notices.each_warning().any(|known| {
                    known.code == own.code
                        && (known.subject == own.subject || known.message == own.message)
                });
                let Some(code) = own.code.filter(|code| !is_known && !codes.contains(code)) else {
                    continue;
                };
                codes.push(code);
                let (message, name) =
                    (format!("[{code}] {}", own.message), format!("\"{}\"", entry.name));
                match found.iter_mut().find(|(other, _)| *other == message) {
                    Some((_, names)) => names.push(name),
                    None => found.push((message, vec![name])),
                }
            }
        }
        for (message, names) in found {
            let noun = if names.len() == 1 { "scenario" } else { "scenarios" };
            notices.warn(SCENARIO, format!("In the {noun} {}: {message}", list(names, 5)));
        }
        let searches = self.config.farm.as_ref().is_some_and(|farm| farm.search_effort.is_some());
        if searches && heard.iter().any(|(own, _)| self.reach(own) <= Reach::Limits) {
            notices.note(
                "Scenarios of costs, losses and finance keep the study's optimised layouts. A run with \
                 those keys would search again, and differ a little.",
            );
        }
    }
}

fn placings(name: &str, config: &Config, own: &Concluded) -> Placings {
    Placings::of(name, config, &own.design, &own.appraisal, &own.decision)
}
