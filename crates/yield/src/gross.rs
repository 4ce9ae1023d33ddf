use std::collections::HashMap;

use offing_core::{Mean, Record, WindYear};
use offing_turbine::{Energy, HubWind, Operation, Rotor, Turbine};
use offing_weibull::Weibull;

use crate::calendar::{Calendar, Month};
use crate::installed::{densities_kgm3, shears};
use crate::{Installed, PeriodClimate};

/// What one turbine makes in one period, before any loss.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct GrossYield {
    /// Its means, step by step.
    pub operation: Operation,
    /// Its mean power by the period's Weibull fit instead, if there is one.
    pub weibull_power_kw: Option<f64>,
}

/// The same as energy, after a flat loss.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct NetYield {
    /// Step by step.
    pub hourly: Energy,
    /// By the Weibull fit.
    pub by_weibull: Option<Energy>,
}

/// One turbine in one month.
struct MonthSums {
    operation: Operation,
    hours: f64,
    hub_density_kgm3: Mean,
}

impl GrossYield {
    /// For each turbine, its yield in each of the record's periods, whose climates are `climates`.
    pub fn of(
        record: &Record<WindYear>,
        climates: &[PeriodClimate],
        turbines: &[Installed],
    ) -> Vec<Vec<GrossYield>> {
        if turbines.is_empty() {
            return Vec::new();
        }
        let rotors: Vec<Rotor> = turbines.iter().map(Installed::rotor).collect();
        let by_period: Vec<Vec<GrossYield>> = Calendar::of(record).pool(
            |month| sum_month(month, turbines, &rotors),
            |period, _, months| {
                let pooled = |index: usize| {
                    let sums = months.iter().map(|month| &month[index]);
                    pool(sums, climates.get(period), &turbines[index].turbine, &rotors[index])
                };
                (0..turbines.len()).map(pooled).collect()
            },
        );
        (0..turbines.len()).map(|index| by_period.iter().map(|own| own[index]).collect()).collect()
    }

    /// By how many per cent it grows when each speed grows by 1 %, from the Weibull fit of its
    /// period's `climate`.
    pub fn sensitivity(&self, turbine: &Turbine, climate: &PeriodClimate) -> Option<f64> {
        let (fit, to_rotor) =
            (climate.fit?, self.operation.rews_corrected_ms / climate.climate.mean_speed_ms?);
        let [slower_kw, faster_kw] = [0.98, 1.02].map(|factor| {
            weibull_power_kw(turbine, fit.three.scaled(to_rotor * factor), climate.calm_share)
        });
        Some((faster_kw - slower_kw) / (faster_kw + slower_kw) / 0.02).filter(|own| own.is_finite())
    }

    /// Takes the share `loss` from it.
    pub fn net(&self, turbine: &Turbine, loss: f64) -> NetYield {
        NetYield {
            hourly: Energy::of(turbine, self.operation.power_kw, loss),
            by_weibull: self.weibull_power_kw.map(|power_kw| Energy::of(turbine, power_kw, loss)),
        }
    }
}

/// `at_rotor` is the distribution of the speeds above 0 that the power curve sees.
pub(crate) fn weibull_power_kw(turbine: &Turbine, at_rotor: Weibull, calm_share: f64) -> f64 {
    turbine.curve().mean_power_kw(|speed_ms| at_rotor.cdf_with_calms(speed_ms, calm_share))
}

fn sum_month(month: Month, turbines: &[Installed], rotors: &[Rotor]) -> Vec<MonthSums> {
    let (wind, steps, step_h) = (&month.year.series, &month.span.steps, month.span.step_h);
    let speed_100m_ms = &wind.speed_100m_ms[steps.clone()];
    let shear = &shears(speed_100m_ms, &wind.speed_10m_ms[steps.clone()]);
    // Turbines often share a hub height, and density is the dearest part.
    let mut by_height: HashMap<u64, Vec<f64>> = HashMap::new();
    let sum = |(Installed { hub, .. }, rotor): (&Installed, &Rotor)| {
        let hub_density_kgm3 = by_height
            .entry(hub.height_m.to_bits())
            .or_insert_with(|| densities_kgm3(hub.height_m, &wind.weather[steps.clone()]));
        MonthSums {
            operation: rotor.operate(&HubWind { speed_100m_ms, shear, hub_density_kgm3 }),
            hours: steps.len() as f64 * step_h,
            hub_density_kgm3: Mean::of(hub_density_kgm3.iter().map(|density| (*density, step_h))),
        }
    };
    turbines.iter().zip(rotors).map(sum).collect()
}

fn pool<'a>(
    months: impl Iterator<Item = &'a MonthSums> + Clone,
    climate: Option<&PeriodClimate>,
    turbine: &Turbine,
    rotor: &Rotor,
) -> GrossYield {
    let density_kgm3 = Mean::pooled(months.clone().map(|month| month.hub_density_kgm3)).value();
    let by_weibull = |own: &PeriodClimate| {
        let factor = rotor.weibull_speed_factor(own.climate.shear?, density_kgm3?);
        Some(weibull_power_kw(turbine, own.fit?.three.scaled(factor), own.calm_share))
    };
    GrossYield {
        operation: Operation::pooled(months.map(|month| (month.operation, month.hours))),
        weibull_power_kw: climate.and_then(by_weibull),
    }
}
