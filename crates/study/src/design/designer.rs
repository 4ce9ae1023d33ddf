//! Designs each turbine at each zone and station.

use offing_core::{Error, Headway, Mean, Notices, Record, Result, Subject, WindYear};
use offing_farm::MOST_TURBINES;
use offing_yield::{GrossYield, Installed, PowerDuration, StationRun};
use rayon::prelude::*;

use super::farm::{Brief, FarmSite, refuse_if_none_fits, review_seabed_limits};
use super::layout::{Prices, arrangement_in};
use super::plant::{Design, FarmId, Make, TurbineDesign, ZoneDesign};
use super::selling::Market;
use super::wakes::Built;
use super::{extremes, hubs};
use crate::config::Config;
use crate::inputs::cache::Cache;
use crate::inputs::{Candidate, MIXED, Plan, StationInput, Zone};
use crate::survey::{Sampled, StationSurvey, ZoneSurvey};

pub(crate) struct Designer<'a> {
    pub(super) config: &'a Config,
    pub(super) plan: &'a Plan,
    pub(super) neighbours: Vec<Built>,
    candidates: &'a [Candidate],
    prices: &'a dyn Prices,
    cache: &'a Cache,
}

impl<'a> Designer<'a> {
    /// `atlas_ms` has the atlas's speeds at each neighbour.
    pub(crate) fn new(
        config: &'a Config,
        plan: &'a Plan,
        atlas_ms: &[Sampled],
        prices: &'a dyn Prices,
        cache: &'a Cache,
        notices: &mut Notices,
    ) -> Self {
        // Without a zone's wind, a neighbour is only ground that is taken.
        let has_wakes = plan.has_wind(config) && !plan.zones.is_empty();
        let neighbours = plan.neighbours.iter().zip(atlas_ms).enumerate().filter(|_| has_wakes);
        let built = neighbours.filter_map(|(index, (own, atlas_ms))| {
            Built::of_neighbour(index, own, atlas_ms, notices)
        });
        let (neighbours, candidates) = (built.collect(), &plan.candidates);
        Designer { config, plan, neighbours, candidates, prices, cache }
    }

    /// With other turbines than the plan's, in the zones that name none.
    pub(crate) fn trying(self, candidates: &'a [Candidate]) -> Self {
        Designer { candidates, ..self }
    }

    /// Whether a farm is a neighbour that has the zone's own layout.
    pub(super) fn is_twin(&self, farm: &Built, zone: &Zone) -> bool {
        matches!(farm.id, FarmId::Neighbour(index) if self.plan.neighbours[index].is_layout_of(zone))
    }

    /// Whether one zone may keep a user waiting: searches do, and wakes grow with the square of the turbines.
    pub(crate) fn is_slow(&self) -> bool {
        const BRIEF_PAIRS: usize = 300 * 300;
        let Designer { config, plan, .. } = *self;
        let Some(farm) = &config.farm else { return false };
        if farm.search_effort.is_some() || config.cables.is_some() {
            return true;
        }
        let neighbours: usize = plan.neighbours.iter().map(|other| other.places.len()).sum();
        plan.zones.iter().any(|zone| {
            let turbines =
                zone.turbines_or(self.candidates).iter().map(|candidate| match &zone.layout {
                    Some(layout) => layout.places.len(),
                    None => arrangement_in(zone, farm, &candidate.turbine)
                        .size
                        .turbines(&candidate.turbine, zone.shape.area_km2()),
                });
            turbines.map(|own| (own.min(MOST_TURBINES) + neighbours).pow(2)).sum::<usize>()
                > BRIEF_PAIRS
        })
    }

    /// One zone, from its corrected hours.
    pub(crate) fn zone(
        &self,
        zone: &ZoneSurvey,
        hours: &Record<WindYear>,
        headway: Headway,
        notices: &mut Notices,
    ) -> Result<ZoneDesign> {
        let Designer { config, plan, .. } = *self;
        let market = Market::of(plan.prices.as_ref(), hours);
        market.map_or(Ok(()), |own| own.review(notices))?;
        let candidates = zone.zone.turbines_or(self.candidates);
        let installed = hubs::at_zone(config, candidates, zone, notices)?;
        let mut yields = GrossYield::of(hours, zone.climates(), &installed).into_iter();
        let (extreme_winds, ten_minute_factor) = extremes::winds(zone, hours, &installed, notices);
        let crest_gaps_m = extremes::crest_gaps_m(config, zone, &installed, notices);
        let design = |(index, installed): (usize, Installed)| TurbineDesign {
            make: if zone.zone.mix().is_some() { Make::Part } else { Make::Single },
            listed: candidates[index].listed,
            yields: yields.next().unwrap_or_default(),
            crest_gap_m: crest_gaps_m[index],
            farm: None,
            power_duration: self
                .power_duration(&installed, || powers_kw(&[(&installed, 1)], hours)),
            capture_alone: market.filter(|_| config.farm.is_none()).map(|own| {
                own.capture_by_year(|wind| {
                    installed.operate(wind).iter().map(|step| step.power_kw).collect()
                })
            }),
            installed,
        };
        let mut turbines: Vec<TurbineDesign> =
            installed.into_iter().enumerate().map(design).collect();
        if let Some(mix) = zone.zone.mix() {
            turbines.push(self.mean_turbine(&turbines, mix, hours)?);
        }
        self.add_farms(zone, hours, &mut turbines, headway, notices)?;
        review_seabed_limits(config, zone, &turbines, notices);
        Ok(ZoneDesign { turbines, extreme_winds, ten_minute_factor, is_taken_alone: false })
    }

    fn add_farms(
        &self,
        zone: &ZoneSurvey,
        hours: &Record<WindYear>,
        turbines: &mut [TurbineDesign],
        headway: Headway,
        notices: &mut Notices,
    ) -> Result<()> {
        let Some(settings) = &self.config.farm else { return Ok(()) };
        offing_era5::require_directions(hours, "[farm]")?;
        let neighbours: Vec<&Built> =
            self.neighbours.iter().filter(|own| !self.is_twin(own, &zone.zone)).collect();
        let Designer { config, plan, prices, cache, .. } = *self;
        let market = Market::of(plan.prices.as_ref(), hours);
        let brief = Brief { config, settings, prices, cache, market };
        let site = FarmSite::new(brief, &neighbours, zone, hours, notices);
        let each = headway.each_of(turbines.iter().filter(|own| own.make != Make::Part).count());
        for index in 0..turbines.len() {
            let made_of = match turbines[index].make {
                Make::Single => index..index + 1,
                Make::Mix => 0..index,
                Make::Part => continue,
            };
            turbines[index].farm =
                site.design(turbines[index].turbine().id(), turbines, made_of, each, notices)?;
        }
        Ok(())
    }

    /// What stands for a mixed farm wherever the results speak of one turbine.
    fn mean_turbine(
        &self,
        parts: &[TurbineDesign],
        mix: &[usize],
        hours: &Record<WindYear>,
    ) -> Result<TurbineDesign> {
        let counts = || (0..parts.len()).map(|part| mix.iter().filter(|own| **own == part).count());
        let kinds: Vec<_> = parts.iter().map(|own| &own.installed).zip(counts()).collect();
        let installed = Installed::mean_of(MIXED, &kinds).ok_or_else(|| {
            Error::input("the layout's turbines have no mean power curve", "Check their curves.")
        })?;
        let in_period = |period: usize| {
            GrossYield::mean_of(
                &parts.iter().map(|own| own.yields[period]).zip(counts()).collect::<Vec<_>>(),
            )
        };
        Ok(TurbineDesign {
            make: Make::Mix,
            listed: None,
            yields: (0..parts[0].yields.len()).map(in_period).collect(),
            crest_gap_m: parts.iter().filter_map(|own| own.crest_gap_m).reduce(f64::min),
            farm: None,
            power_duration: self.power_duration(&installed, || powers_kw(&kinds, hours)),
            capture_alone: None,
            installed,
        })
    }

    /// The whole design, from that of each zone that has wind.
    pub(crate) fn complete(
        &self,
        stations: &[StationSurvey],
        zones: Vec<Option<ZoneDesign>>,
        notices: &mut Notices,
    ) -> Result<Design> {
        let stations = stations.par_iter().map(|station| self.station(station));
        let stations = notices.gather(stations.collect())?;
        let zones: Vec<ZoneDesign> = zones.into_iter().map(Option::unwrap_or_default).collect();
        refuse_if_none_fits(self.config, &zones, notices)?;
        let viewed = if self.plan.viewpoints.is_empty() { &[] } else { self.candidates };
        let listed = hubs::install(self.config, viewed, None)?;
        Ok(Design { zones, stations, neighbours: Default::default(), listed })
    }

    fn station(&self, survey: &StationSurvey) -> Result<(Vec<TurbineDesign>, Notices)> {
        let StationInput { id, wind, .. } = &*survey.station;
        let [mut of_heights, mut notices] = <[Notices; 2]>::default();
        let design = |(index, installed): (usize, Installed)| {
            wind.review_height(id, installed.hub.height_m, &mut of_heights);
            let StationRun { yields, steps, .. } =
                StationRun::of(wind, &survey.summaries, &installed)?;
            let all = wind.stretches[0].steps.iter();
            let powers_kw = || all.map(|&(step, hours)| (steps[step].power_kw, hours)).collect();
            Ok(TurbineDesign {
                make: Make::Single,
                listed: Some(index),
                yields,
                crest_gap_m: None,
                farm: None,
                power_duration: self.power_duration(&installed, powers_kw),
                capture_alone: None,
                installed,
            })
        };
        let installed = hubs::install(self.config, self.candidates, None)?;
        let turbines = installed.into_iter().enumerate().map(design).collect::<Result<_>>()?;
        notices.append_about(&Subject::station(id), of_heights);
        Ok((turbines, notices))
    }

    /// Losses only lower the power, so an electrolyser can be full only above its own rating.
    fn power_duration(
        &self,
        installed: &Installed,
        steps: impl FnOnce() -> Vec<(f64, f64)>,
    ) -> Option<PowerDuration> {
        let electrolyser = self.config.assumptions.hydrogen.as_ref()?;
        Some(PowerDuration::of(
            steps().into_iter(),
            electrolyser.rating_share * installed.turbine.rated_kw(),
        ))
    }
}

/// Each pooled step's mean power of some kinds of turbine, each with its count, and the step's hours.
fn powers_kw(kinds: &[(&Installed, usize)], hours: &Record<WindYear>) -> Vec<(f64, f64)> {
    let mut steps = Vec::new();
    for year in hours.pooled() {
        let operated: Vec<_> =
            kinds.iter().map(|(own, count)| (own.operate(&year.series), *count as f64)).collect();
        let mean_kw = |step: usize| {
            Mean::of(operated.iter().map(|(own, count)| (own[step].power_kw, *count)))
        };
        steps.extend(
            year.weights().map(|(step, hours)| (mean_kw(step).value().unwrap_or(0.0), hours)),
        );
    }
    steps
}
