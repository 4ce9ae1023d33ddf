//! The cost of each turbine at a zone.

use offing_core::Notices;
use offing_economics::{Plant, Setting};

use super::Assessment;
use super::periods::TurbineYield;
use crate::config::Costs;
use crate::plan::Machine;

pub(crate) fn assess(
    costs: &Costs,
    zone: &Assessment,
    machines: &[Machine],
    yields: &mut [TurbineYield],
    notices: &mut Notices,
) {
    let shore_km = zone.site.shore.map(|shore| shore.centre_km);
    for (result, machine) in yields.iter_mut().zip(machines) {
        let plant = Plant {
            turbine: result.installed.turbine,
            hub_height_m: result.installed.hub.height_m,
            price: machine.price,
        };
        let setting = Setting {
            depth_m: zone.site.sea_depth().map(|depth| depth.mean_m).or(costs.fallback.depth_m),
            export_km: zone.site.grid_km.or(costs.fallback.export_km).or(shore_km),
            port_km: zone.site.port_km.or(costs.fallback.port_km).or(shore_km),
            hs_mean_m: zone
                .sea
                .as_ref()
                .and_then(|sea| sea.state.mean_m)
                .or(costs.fallback.hs_mean_m),
        };
        result.cost = costs
            .costing
            .assess(&format!("Zone {}", zone.zone.id), &plant, &setting, notices)
            .map(Box::new);
    }
}
