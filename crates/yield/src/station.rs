use offing_core::Result;
use offing_station::{Station, Stretch, Summary};
use offing_turbine::Operation;

use crate::gross::weibull_power_kw;
use crate::{GrossYield, Installed};

/// A turbine in a station's wind.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct StationRun {
    /// In each of the station's periods.
    pub yields: Vec<GrossYield>,
    /// At each of its steps.
    pub steps: Vec<Operation>,
}

impl StationRun {
    /// `summaries` are the station's own, by period and height.
    pub fn of(
        station: &Station,
        summaries: &[Vec<Summary>],
        installed: &Installed,
    ) -> Result<StationRun> {
        let hub_m = installed.hub.height_m;
        let fit_at_hub = |by_height: &Vec<Summary>| {
            station.weibull_at(by_height.first()?.estimates.first()?.weibull.as_ref()?, hub_m)
        };
        let shape = summaries.first().and_then(fit_at_hub).map(|fit| fit.shape);
        let turbine = installed.turbine.for_shape(shape)?;
        let steps = station.operate(&turbine, hub_m);
        let of_period = |(stretch, by_height): (&Stretch, &Vec<Summary>)| {
            let operation =
                Operation::pooled(stretch.steps.iter().map(|&(step, hours)| (steps[step], hours)));
            let weibull_power_kw = fit_at_hub(by_height).map(|fit| {
                let at_rotor = fit.scaled(operation.speed_factor());
                weibull_power_kw(&turbine, at_rotor, by_height[0].calm_share)
            });
            GrossYield { operation, weibull_power_kw }
        };
        let yields = station.stretches.iter().zip(summaries).map(of_period).collect();
        Ok(StationRun { yields, steps })
    }
}
