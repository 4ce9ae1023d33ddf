//! A zone's turbines: their hubs, and what follows from their yields.

use offing_core::{Notices, Record, Result, WindYear};
use offing_extremes::Crest;
use offing_turbine::Hub;

use super::Stage;
use crate::stages::periods::{Installed, TurbineYield};
use crate::stages::{Assessment, costs, farm, hourly};
use crate::{LOW_AIR_GAP, UNTESTED_LIMIT};

impl<'a> Stage<'a, '_> {
    /// Adds to each turbine's yield its clearance, its farm and its cost.
    pub(super) fn develop(
        &self,
        zone: &Assessment,
        record: &Record<WindYear>,
        speed_doubt: f64,
        yields: &mut [TurbineYield],
        notices: &mut Notices,
    ) -> Result<()> {
        if let Some(hs50_m) = zone.sea.as_ref().and_then(|sea| sea.extremes.fifty_year()) {
            let depth_m = zone.site.sea_depth().map(|depth| depth.max_m);
            let crest = Crest::of(hs50_m, self.config.waves.tide_and_surge_m, depth_m);
            for result in yields.iter_mut() {
                let Installed { turbine, hub } = result.installed;
                result.crest_gap_m = Some(crest.gap_m(
                    (&zone.zone.id, turbine.id()),
                    hub.lowest_tip_m(turbine),
                    notices,
                ));
            }
        } else if self.config.waves.tide_and_surge_m > 0.0 && !yields.is_empty() {
            notices.warn(
                UNTESTED_LIMIT,
                "The blades' clearance of the 50-year crest is not tested, so tide_m and surge_m \
                 have no effect. It needs five complete years of a wave series under [waves].",
            );
        }
        if let Some(settings) = &self.config.farm {
            farm::Stage {
                settings,
                neighbours: &self.plan.neighbours,
                zone: zone.zone,
                usable: zone.usable.as_ref(),
                record,
                speed_doubt,
            }
            .assess(yields, notices)?;
        }
        if let Some(settings) = &self.config.costs {
            costs::assess(settings, zone, &self.plan.machines, yields, notices);
        }
        for result in yields.iter_mut().filter(|_| self.config.hydrogen.is_some()) {
            let installed = result.installed;
            let steps = record.pooled().flat_map(|year| {
                hourly::operate(&installed, &year.series).into_iter().zip(year.weights())
            });
            result
                .make_hydrogen(self.config, steps.map(|(step, (_, hours))| (step.power_kw, hours)));
        }
        Ok(())
    }

    pub(super) fn install(
        &self,
        zone: &Assessment,
        notices: &mut Notices,
    ) -> Result<Vec<Installed<'a>>> {
        let allowance_m = zone.sea.as_ref().map(|sea| sea.state.allowance_m());
        let least_gap_m = self.config.waves.min_air_gap_m;
        let mut installed = Vec::new();
        for machine in &self.plan.machines {
            let turbine = &machine.turbine;
            let hub = Hub::choose(turbine, machine.hub_height_m, allowance_m, least_gap_m)?;
            if let (Some(false), Some(gap_m)) = (hub.clears, hub.air_gap_m) {
                // Down, or a near miss would print as the gap that was asked for.
                let gap_m = (gap_m * 100.0).floor() / 100.0;
                notices.warn(
                    LOW_AIR_GAP,
                    format!(
                        "Zone {}: {} leaves {gap_m} m above the wave allowance, under the \
                         {least_gap_m} m asked for, so it cannot be the best turbine. Raise its \
                         hub_height_m, or leave that out.",
                        zone.zone.id,
                        turbine.id()
                    ),
                );
            }
            installed.push(Installed { turbine, hub });
        }
        Ok(installed)
    }
}
