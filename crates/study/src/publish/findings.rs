//! The steps' values side by side, as the tables read them.

use offing_core::Value;
use offing_siting::Tally;

use super::grids::Grids;
use crate::appraise::{Appraisal, FarmAppraisal, TurbineAppraisal};
use crate::config::{Basis, Config, Costs, Exclusion, Pumping, Suitability};
use crate::decide::{Assurance, Decision, Judged, Placings, RankError, Standing, ZoneAssurance};
use crate::design::{Design, Make, NeighbourDesign, TurbineDesign, ZoneDesign};
use crate::inputs::{Candidate, Neighbour, Plan, Viewpoint};
use crate::survey::{Reference, StationSurvey, Survey, YieldSource, ZoneSurvey};

/// What the first four steps gave.
pub(crate) struct Steps {
    pub(crate) survey: Survey,
    pub(crate) design: Design,
    pub(crate) appraisal: Appraisal,
    pub(crate) decision: Decision,
    pub(crate) assurance: Assurance,
    pub(crate) scenarios: Vec<Placings>,
}

#[derive(Default)]
pub(crate) struct Findings<'a> {
    /// In the order of the config.
    pub(super) zones: Vec<ZoneRow<'a>>,
    pub(super) stations: Vec<StationRow<'a>>,
    pub(super) references: &'a [Reference],
    pub(super) candidates: Vec<&'a Candidate>,
    pub(super) neighbours: Vec<NeighbourRow<'a>>,
    pub(super) exclusions: &'a [Exclusion],
    pub(super) suitability: Option<&'a Suitability>,
    pub(super) viewpoints: &'a [Viewpoint],
    pub(super) other_farm_loss: f64,
    pub(super) costs: Option<&'a Costs>,
    pub(super) pumping: Option<&'a Pumping>,
    pub(super) rank_errors: &'a [RankError],
    pub(super) scenarios: &'a [Placings],
    pub(super) tally: Option<&'a Tally>,
    /// That of the map.
    pub(super) yield_source: Option<YieldSource>,
    pub(super) grids: Option<&'a Grids>,
    pub(super) synthetic: bool,
}

pub(super) struct ZoneRow<'a> {
    pub(super) survey: &'a ZoneSurvey,
    pub(super) design: &'a ZoneDesign,
    pub(super) standing: &'a Standing,
    pub(super) assurance: &'a ZoneAssurance,
    pub(super) basis: Basis,
    pub(super) turbines: Vec<TurbineRow<'a>>,
}

pub(super) struct NeighbourRow<'a> {
    pub(super) input: &'a Neighbour,
    pub(super) design: Option<&'a NeighbourDesign>,
}

pub(super) struct StationRow<'a> {
    pub(super) survey: &'a StationSurvey,
    pub(super) turbines: Vec<TurbineRow<'a>>,
}

/// One kind of turbine at one zone or station.
#[derive(Clone, Copy)]
pub(super) struct TurbineRow<'a> {
    /// The zone's or the station's.
    pub(super) place_id: &'a str,
    pub(super) design: &'a TurbineDesign,
    /// All of that place's, which its farm may be made of.
    pub(super) all: &'a [TurbineDesign],
    pub(super) appraisal: &'a TurbineAppraisal,
    pub(super) is_best: bool,
    pub(super) source: Option<YieldSource>,
}

/// The speeds that a turbine's class is read from.
pub(super) struct DesignWinds {
    pub(super) fifty_year_ms: f64,
    pub(super) ten_minute_ms: Option<f64>,
    pub(super) mean_ms: f64,
}

impl<'a> Findings<'a> {
    pub(crate) fn new(
        config: &'a Config,
        plan: &'a Plan,
        Steps { survey, design, appraisal, decision, assurance, scenarios }: &'a Steps,
        tally: Option<&'a Tally>,
        grids: &'a Grids,
    ) -> Findings<'a> {
        let zone = |(index, survey): (usize, &'a ZoneSurvey)| {
            let (design, standing) = (&design.zones[index], &decision.zones[index]);
            let zone = Judged { survey, design, appraisals: &appraisal.zones[index], standing };
            ZoneRow::new(&zone, &assurance.zones[index], decision.basis)
        };
        let station = |(index, survey): (usize, &'a StationSurvey)| {
            let (designs, appraisals) = (&design.stations[index], &appraisal.stations[index]);
            StationRow {
                survey,
                turbines: turbine_rows(
                    &survey.station.id,
                    Some(YieldSource::Station),
                    designs,
                    appraisals,
                    None,
                ),
            }
        };
        Findings {
            zones: survey.zones.iter().enumerate().map(zone).collect(),
            stations: survey.stations.iter().enumerate().map(station).collect(),
            references: &survey.references,
            candidates: plan.all_candidates(),
            neighbours: (plan.neighbours.iter().enumerate())
                .map(|(index, input)| NeighbourRow { input, design: design.neighbours.get(&index) })
                .collect(),
            exclusions: &config.exclusions,
            suitability: config.criteria.suitability.as_ref(),
            viewpoints: &survey.viewpoints,
            other_farm_loss: appraisal.other_farm_loss,
            costs: config.assumptions.costs.as_ref(),
            pumping: config.assumptions.pumping.as_ref(),
            rank_errors: &assurance.errors,
            scenarios,
            tally,
            yield_source: YieldSource::of_study(config, plan),
            grids: Some(grids),
            synthetic: config.synthetic,
        }
    }

    /// Best first.
    pub(super) fn ranked(&self) -> Vec<&ZoneRow<'a>> {
        let mut ranked: Vec<&ZoneRow> = self.zones.iter().collect();
        ranked.sort_by_key(|zone| zone.standing.rank);
        ranked
    }

    pub(super) fn zone_turbines(&self) -> impl Iterator<Item = TurbineRow<'a>> {
        self.zones.iter().flat_map(|zone| &zone.turbines).copied()
    }

    pub(super) fn station_turbines(&self) -> impl Iterator<Item = TurbineRow<'a>> {
        self.stations.iter().flat_map(|station| &station.turbines).copied()
    }
}

impl<'a> ZoneRow<'a> {
    pub(super) fn new(
        zone: &Judged<'a>,
        assurance: &'a ZoneAssurance,
        basis: Basis,
    ) -> ZoneRow<'a> {
        let Judged { survey, design, appraisals, standing } = *zone;
        let turbines = turbine_rows(
            survey.id(),
            survey.yield_source(),
            &design.turbines,
            appraisals,
            standing.best_turbine,
        );
        ZoneRow { survey, design, standing, assurance, basis, turbines }
    }

    pub(super) fn best(&self) -> Option<TurbineRow<'a>> {
        Some(self.turbines[self.standing.best_turbine?])
    }

    pub(super) fn is_tied_with_first(&self) -> Option<bool> {
        let confidence = &self.assurance.confidence;
        confidence.first_share.map(|_| confidence.tied_with.contains(&0))
    }

    pub(super) fn best_farm(&self) -> Option<&'a FarmAppraisal> {
        self.best()?.appraisal.farm.as_ref()
    }

    /// At the best turbine's hub, the highest in a mixed farm; or else at 100 m.
    pub(super) fn design_winds(&self) -> Option<DesignWinds> {
        let parts = self.design.turbines.iter().filter(|own| own.make == Make::Part);
        let highest =
            parts.max_by(|a, b| a.installed.hub.height_m.total_cmp(&b.installed.hub.height_m));
        let (height_m, mean_ms) = match self.best().map(|best| highest.unwrap_or(best.design)) {
            Some(best) => (best.installed.hub.height_m, best.operation().hub_speed_ms),
            None => (100.0, Value::from(self.survey.mean_speed_ms()).as_f64()?),
        };
        let fifty_year_ms = self.design.wind50_ms(height_m)?;
        let ten_minute_ms = self.design.ten_minute_factor.map(|factor| fifty_year_ms * factor);
        Some(DesignWinds { fifty_year_ms, ten_minute_ms, mean_ms })
    }
}

impl<'a> TurbineRow<'a> {
    pub(super) fn turbine_id(&self) -> &'a str {
        self.design.turbine().id()
    }
}

fn turbine_rows<'a>(
    place_id: &'a str,
    source: Option<YieldSource>,
    designs: &'a [TurbineDesign],
    appraisals: &'a [TurbineAppraisal],
    best: Option<usize>,
) -> Vec<TurbineRow<'a>> {
    let row = |(index, (design, appraisal))| TurbineRow {
        place_id,
        design,
        all: designs,
        appraisal,
        is_best: best == Some(index),
        source,
    };
    designs.iter().zip(appraisals).enumerate().map(row).collect()
}
