//! The zones' way through the first four steps, which a study and its scenarios share.

use offing_core::{Bounds, Headway, Notices, Record, Result, WindYear};

use crate::appraise::{Appraisal, appraise};
use crate::config::Config;
use crate::decide::{Decision, Given, decide};
use crate::design::{Choice, Design, Designer, ZoneDesign};
use crate::inputs::store::Reader;
use crate::inputs::{Layers, Plan};
use crate::progress::under_bar;
use crate::publish::zone_figure;
use crate::stopwatch::Stopwatch;
use crate::survey::{
    CellMaps, ExportSurface, Router, Sampled, Sited, Survey, Surveyor, ZoneSurvey,
    atlas_at_neighbours,
};

/// What the survey and the design need of the rasters and vectors, so that those can be closed.
pub(crate) struct FromRasters {
    pub(crate) sited: Vec<Sited>,
    cell_maps: CellMaps,
    atlas_at_neighbours: Vec<Sampled>,
    /// The box round each route.
    pub(crate) courses: Vec<Bounds>,
}

/// A survey, with all that it takes to design its zones again.
pub(crate) struct Surveyed<'a> {
    pub(crate) plan: &'a Plan,
    pub(crate) reader: Reader<'a>,
    pub(crate) surveyor: Surveyor<'a>,
    pub(crate) survey: Survey,
    atlas_at_neighbours: Vec<Sampled>,
}

pub(crate) struct Concluded {
    pub(crate) design: Design,
    pub(crate) appraisal: Appraisal,
    pub(crate) decision: Decision,
}

/// What is done with a zone's design while its hours are in memory. The first argument is the zone's index.
type Export<'a> =
    dyn Fn(usize, &ZoneSurvey, &ZoneDesign, &Record<WindYear>) -> Result<()> + Sync + 'a;

impl FromRasters {
    /// Zones on the `map` keep its routes.
    pub(crate) fn read(
        config: &Config,
        plan: &Plan,
        layers: &Layers,
        map: Option<(Bounds, ExportSurface)>,
        reader: Reader,
        stopwatch: &mut Stopwatch,
        notices: &mut Notices,
    ) -> Result<FromRasters> {
        let mut sited = Sited::all(config, plan, layers, reader.progress, notices)?;
        let cell_maps = CellMaps::near_zones(config, plan, layers, notices)?;
        let atlas_at_neighbours = atlas_at_neighbours(config, plan, layers)?;
        stopwatch.lap("screening");
        let mut courses = Vec::new();
        if let Some(router) =
            Router::new(config, layers, reader.cache).filter(|_| !sited.is_empty())
        {
            let routed = under_bar(reader.progress, "Routing", |headway| {
                router.for_zones(&plan.zones, map, headway, notices)
            })?;
            courses.extend(routed.iter().flat_map(|own| &own.courses));
            sited = sited.into_iter().zip(routed).map(|(own, routed)| own.with(routed)).collect();
            stopwatch.lap("routes");
        }
        Ok(FromRasters { sited, cell_maps, atlas_at_neighbours, courses })
    }

    /// Surveys the zones, and designs each alone while the survey has its hours in memory.
    pub(crate) fn survey<'a>(
        self,
        config: &'a Config,
        plan: &'a Plan,
        reader: Reader<'a>,
        export: &Export,
        stopwatch: &mut Stopwatch,
        notices: &mut Notices,
    ) -> Result<(Surveyed<'a>, Design)> {
        let FromRasters { sited, cell_maps, atlas_at_neighbours, .. } = self;
        let surveyor = Surveyor::new(config, plan, reader, cell_maps);
        let designer = Designer::new(
            config,
            plan,
            &atlas_at_neighbours,
            &config.assumptions,
            reader.cache,
            notices,
        );
        let with_hours = |index,
                          zone: &ZoneSurvey,
                          hours: &Record<WindYear>,
                          headway: Headway,
                          notices: &mut Notices| {
            let design = designer.zone(zone, hours, headway.part(0.9), notices)?;
            export(index, zone, &design, hours).map(|()| design)
        };
        let (survey, zones) =
            surveyor.survey(sited, &with_hours, designer.is_slow(), stopwatch, notices)?;
        let design = designer.complete(&survey.stations, zones, notices)?;
        stopwatch.lap("stations");
        Ok((Surveyed { plan, reader, surveyor, survey, atlas_at_neighbours }, design))
    }
}

impl Surveyed<'_> {
    /// Lets the hours go.
    pub(crate) fn into_survey(self) -> Survey {
        self.survey
    }

    /// What there is to say of the neighbours was said during the survey.
    pub(crate) fn designer<'a>(&'a self, config: &'a Config) -> Designer<'a> {
        let (prices, cache, unheard) =
            (&config.assumptions, self.reader.cache, &mut Notices::default());
        Designer::new(config, self.plan, &self.atlas_at_neighbours, prices, cache, unheard)
    }

    /// Takes the zones that were designed `alone` as a whole, appraises them and decides.
    pub(crate) fn conclude(
        &self,
        config: &Config,
        alone: Design,
        stopwatch: &mut Stopwatch,
        notices: &mut Notices,
    ) -> Result<Concluded> {
        let (design, settled) = match config.farm.is_some() {
            true => {
                let (designer, choices) =
                    (self.designer(config), self.choose_alone(config, &alone));
                let design =
                    designer.as_a_whole(&self.surveyor, &self.survey, alone, &choices, notices)?;
                stopwatch.lap("wakes_between");
                (design, Some(choices))
            }
            false => (alone, None),
        };
        let (appraisal, decision) = self.judge(config, &design, settled.as_deref(), notices);
        Ok(Concluded { design, appraisal, decision })
    }

    /// Each zone's turbine, by its farms taken alone. What there is to say is said of the whole design.
    pub(crate) fn choose_alone(&self, config: &Config, alone: &Design) -> Vec<Choice> {
        self.judge(config, alone, None, &mut Notices::default()).1.choices()
    }

    /// Appraises and decides, which reads no file and no hour.
    pub(crate) fn judge(
        &self,
        config: &Config,
        design: &Design,
        settled: Option<&[Choice]>,
        notices: &mut Notices,
    ) -> (Appraisal, Decision) {
        let appraisal = appraise(&self.survey, design, &config.assumptions, notices);
        let given =
            Given { survey: &self.survey, design, appraisal: &appraisal, figure: zone_figure };
        let decision = decide(given, &config.criteria, settled, notices);
        (appraisal, decision)
    }
}
