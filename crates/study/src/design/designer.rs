//! Designs each turbine at each zone and station.

use offing_core::{Headway, Notices, Record, Result, Subject, WindYear};
use offing_farm::MOST_TURBINES;
use offing_yield::{GrossYield, Installed, PowerDuration, StationRun};
use rayon::prelude::*;

use super::farm::{FarmSite, refuse_if_none_fits, review_depth_limit};
use super::plant::{Design, TurbineDesign, ZoneDesign};
use super::{extremes, hubs};
use crate::config::Config;
use crate::inputs::{Plan, StationInput};
use crate::survey::{StationSurvey, Survey, ZoneSurvey};

pub(crate) struct Designer<'a> {
    pub(crate) config: &'a Config,
    pub(crate) plan: &'a Plan,
}

impl Designer<'_> {
    /// Whether one zone may keep a user waiting: wakes grow with the square of the turbines.
    pub(crate) fn is_slow(&self) -> bool {
        const BRIEF_PAIRS: usize = 300 * 300;
        let Designer { config, plan } = *self;
        let Some(farm) = &config.farm else { return false };
        let neighbours: usize = plan.neighbours.iter().map(|other| other.places.len()).sum();
        plan.zones.iter().any(|zone| {
            let turbines = plan.candidates.iter().map(|candidate| match &zone.layout {
                Some(layout) => layout.places.len(),
                None => farm.arrangement.size.turbines(&candidate.turbine, zone.shape.area_km2()),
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
        let Designer { config, plan } = *self;
        let installed = hubs::at_zone(config, plan, zone, notices)?;
        let yields = GrossYield::of(hours, zone.climates(), &installed);
        let extreme_winds = extremes::winds(hours, &installed, notices);
        let crest_gaps_m = extremes::crest_gaps_m(config, zone, &installed, notices);
        if config.farm.is_some() {
            offing_era5::require_directions(hours, "[farm]")?;
        }
        let farm_site = (config.farm.as_ref())
            .map(|settings| FarmSite::new(settings, &plan.neighbours, zone, hours, notices));
        let each = headway.each_of(installed.len());
        let design = |((installed, yields), crest_gap_m): ((Installed, Vec<GrossYield>), _)| {
            let farm = match &farm_site {
                Some(site) => {
                    site.design(&installed, yields[0].operation.power_kw, each, notices)?
                }
                None => None,
            };
            let steps = hours.pooled().flat_map(|year| {
                let operated = installed.operate(&year.series).into_iter();
                operated.zip(year.weights()).map(|(step, (_, hours))| (step.power_kw, hours))
            });
            let power_duration = self.power_duration(&installed, steps);
            Ok(TurbineDesign { installed, yields, crest_gap_m, farm, power_duration })
        };
        let turbines = installed.into_iter().zip(yields).zip(crest_gaps_m).map(design);
        let turbines: Vec<TurbineDesign> = turbines.collect::<Result<_>>()?;
        review_depth_limit(config, zone, &turbines, notices);
        Ok(ZoneDesign { turbines, extreme_winds })
    }

    /// The whole design, from that of each zone that has wind.
    pub(crate) fn complete(
        &self,
        survey: &Survey,
        zones: Vec<Option<ZoneDesign>>,
        notices: &mut Notices,
    ) -> Result<Design> {
        let stations = survey.stations.par_iter().map(|station| self.station(station));
        let stations = notices.gather(stations.collect())?;
        let zones: Vec<ZoneDesign> = zones.into_iter().map(Option::unwrap_or_default).collect();
        refuse_if_none_fits(self.config, &zones, notices)?;
        Ok(Design { zones, stations })
    }

    fn station(&self, survey: &StationSurvey) -> Result<(Vec<TurbineDesign>, Notices)> {
        let StationInput { id, wind, .. } = &*survey.station;
        let [mut of_heights, mut notices] = <[Notices; 2]>::default();
        let design = |installed: Installed| {
            wind.review_height(id, installed.hub.height_m, &mut of_heights);
            let StationRun { yields, steps, .. } =
                StationRun::of(wind, &survey.summaries, &installed)?;
            let all = wind.stretches[0].steps.iter();
            let power_duration = self.power_duration(
                &installed,
                all.map(|&(step, hours)| (steps[step].power_kw, hours)),
            );
            Ok(TurbineDesign { installed, yields, crest_gap_m: None, farm: None, power_duration })
        };
        let installed = hubs::install(self.config, self.plan, None)?;
        let turbines = installed.into_iter().map(design).collect::<Result<_>>()?;
        notices.append_about(&Subject::station(id), of_heights);
        Ok((turbines, notices))
    }

    /// Losses only lower the power, so an electrolyser can be full only above its own rating.
    fn power_duration(
        &self,
        installed: &Installed,
        steps: impl Iterator<Item = (f64, f64)>,
    ) -> Option<PowerDuration> {
        let electrolyser = self.config.assumptions.hydrogen.as_ref()?;
        Some(PowerDuration::of(steps, electrolyser.rating_share * installed.turbine.rated_kw()))
    }
}
