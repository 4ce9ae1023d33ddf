//! One zone's climate and yield by period. Each month is summed once; periods pool those sums.

use offing_climate::{Air, Climate, MonthClimate, hourly_shear};
use offing_core::text::list;
use offing_core::{Mean, MonthSpan, Notices, Period, Record, SampledYear, WindYear};
use offing_turbine::{Energy, Hub, HubWind, Operation, Rotor, Turbine};
use offing_weibull::{Fit, Histogram, fit};
use rayon::prelude::*;

use super::farm::Farm;
use crate::WEIBULL_FALLBACK;

/// A turbine on its hub at one zone.
#[derive(Clone, Copy)]
pub(crate) struct Installed<'a> {
    pub(crate) turbine: &'a Turbine,
    pub(crate) hub: Hub,
}

pub(crate) struct PeriodResult<'a> {
    pub(crate) period: Period,
    pub(crate) complete: bool,
    pub(crate) climate: Climate,
    pub(crate) calm_share: f64,
    /// For `all` alone: the shares of the speeds above 0, in bins of 1 m/s.
    pub(crate) speed_shares: Vec<f64>,
    /// `None` when there are too few speeds to fit.
    pub(crate) fit: Option<Fit>,
    pub(crate) yields: Vec<TurbineYield<'a>>,
}

pub(crate) struct TurbineYield<'a> {
    pub(crate) installed: Installed<'a>,
    pub(crate) operation: Operation,
    pub(crate) hourly: Energy,
    pub(crate) by_weibull: Option<Energy>,
    /// The capacity factor that pays: with `[farm]` the farm's, if there is room for it.
    pub(crate) delivered_cf: Option<f64>,
    /// These four are for `all` alone.
    pub(crate) crest_gap_m: Option<f64>,
    pub(crate) farm: Option<Box<Farm>>,
    pub(crate) cost: Option<Box<offing_economics::Cost>>,
    pub(crate) hydrogen: Option<Box<offing_economics::Hydrogen>>,
}

impl<'a> TurbineYield<'a> {
    pub(crate) fn new(
        installed: Installed<'a>,
        operation: Operation,
        by_weibull: Option<Energy>,
        loss: f64,
    ) -> Self {
        let hourly = Energy::of(installed.turbine, operation.power_kw, loss);
        let delivered_cf = Some(hourly.net_cf);
        TurbineYield {
            installed,
            operation,
            hourly,
            by_weibull,
            delivered_cf,
            crest_gap_m: None,
            farm: None,
            cost: None,
            hydrogen: None,
        }
    }

    /// With `[hydrogen]`, from each step's gross power and length.
    pub(crate) fn make_hydrogen(
        &mut self,
        config: &crate::config::Config,
        steps: impl Iterator<Item = (f64, f64)>,
    ) {
        let (Some(electrolyser), Some(net_cf)) = (&config.hydrogen, self.delivered_cf) else {
            return;
        };
        let rated_kw = self.installed.turbine.rated_kw();
        let cost =
            self.cost.as_deref().zip(config.costs.as_ref().map(|costs| costs.costing.finance));
        self.hydrogen = Some(Box::new(electrolyser.assess(
            steps,
            [self.operation.power_kw, rated_kw],
            net_cf,
            cost,
        )));
    }

    pub(crate) fn lcoe_per_mwh(&self) -> Option<f64> {
        Some(self.cost.as_ref()?.lcoe_per_mwh(self.delivered_cf?)).filter(|cost| cost.is_finite())
    }
}

/// Every period that holds a step, in the order of the results.
pub(crate) fn assess<'a>(
    zone_id: &str,
    record: &Record<WindYear>,
    installed: &[Installed<'a>],
    loss: f64,
    notices: &mut Notices,
) -> Vec<PeriodResult<'a>> {
    let rotors = installed.iter().map(|one| Rotor::new(one.turbine, one.hub.height_m)).collect();
    let zone = ZoneModel { installed, rotors, loss };
    let spans: Vec<_> = record
        .0
        .iter()
        .flat_map(|year| year.sampling.months.iter().map(move |month| (year, month)))
        .collect();
    let months: Vec<Month> =
        spans.par_iter().map(|(year, month)| zone.sum_month(year, month)).collect();

    let pooled_years: Vec<i32> = record.pooled().map(|year| year.year).collect();
    let periods: Vec<Period> = Period::sequence(record.0.iter().map(|year| year.year)).collect();
    let results: Vec<PeriodResult> = (periods.into_par_iter())
        .filter_map(|period| {
            let held = |month: &&Month| {
                period.holds(month.year, month.month, pooled_years.contains(&month.year))
            };
            let own: Vec<&Month> = months.iter().filter(held).collect();
            (!own.is_empty()).then(|| zone.pool(period, &own))
        })
        .collect();

    let fallbacks = results.iter().filter(|result| result.fit.is_some_and(|fit| fit.fell_back));
    let fallbacks = list(fallbacks.map(|result| result.period), 8);
    if !fallbacks.is_empty() {
        notices.warn(
            WEIBULL_FALLBACK,
            format!(
                "Zone {zone_id}: no three-parameter Weibull fits {fallbacks}, so the two-parameter \
                 fit stands in. The hourly yield does not depend on it."
            ),
        );
    }
    if let Some(all) = results.first() {
        all.climate.review_density(notices);
    }
    results
}

struct ZoneModel<'a, 'zone> {
    installed: &'zone [Installed<'a>],
    rotors: Vec<Rotor>,
    loss: f64,
}

struct Month {
    year: i32,
    month: u8,
    year_complete: bool,
    hours: f64,
    climate: MonthClimate,
    speeds: Histogram,
    /// For each turbine.
    operations: Vec<Operation>,
    hub_densities_kgm3: Vec<Mean>,
}

impl<'a> ZoneModel<'a, '_> {
    fn sum_month(&self, year: &SampledYear<WindYear>, span: &MonthSpan) -> Month {
        let (wind, steps) = (&year.series, span.steps.clone());
        let speed_100m_ms = &wind.speed_100m_ms[steps.clone()];
        let shear: Vec<f64> = steps
            .clone()
            .map(|i| hourly_shear(wind.speed_100m_ms[i], wind.speed_10m_ms[i]))
            .collect();
        let air_at = |height_m| {
            wind.weather[steps.clone()].iter().map(move |weather| Air::at(height_m, *weather))
        };
        let air: Vec<Air> = air_at(100.0).collect();

        // Turbines often share a hub height, and density is the dearest part.
        let mut densities: Vec<(f64, Vec<f64>)> =
            vec![(100.0, air.iter().map(|air| air.density_kgm3).collect())];
        let (mut operations, mut hub_densities_kgm3) = (Vec::new(), Vec::new());
        for (Installed { hub, .. }, rotor) in self.installed.iter().zip(&self.rotors) {
            let index =
                densities.iter().position(|known| known.0 == hub.height_m).unwrap_or_else(|| {
                    densities.push((
                        hub.height_m,
                        air_at(hub.height_m).map(|air| air.density_kgm3).collect(),
                    ));
                    densities.len() - 1
                });
            let hub_density_kgm3 = &densities[index].1;
            operations.push(rotor.operate(&HubWind {
                speed_100m_ms,
                shear: &shear,
                hub_density_kgm3,
            }));
            hub_densities_kgm3
                .push(Mean::of(hub_density_kgm3.iter().map(|density| (*density, span.step_h))));
        }
        Month {
            year: year.year,
            month: span.month,
            year_complete: year.sampling.is_complete(),
            hours: steps.len() as f64 * span.step_h,
            climate: MonthClimate::new(wind, span, &air),
            speeds: Histogram::of(speed_100m_ms, span.step_h),
            operations,
            hub_densities_kgm3,
        }
    }

    fn pool(&self, period: Period, months: &[&Month]) -> PeriodResult<'a> {
        let climate =
            Climate::pooled(&months.iter().map(|month| &month.climate).collect::<Vec<_>>());
        let speeds = Histogram::pooled(months.iter().map(|month| &month.speeds));
        let (fit, calm_share) = (fit(&speeds), speeds.calm_share());
        let turbine_yield = |(index, (&installed, rotor)): (usize, (&Installed<'a>, &Rotor))| {
            let turbine = installed.turbine;
            let operation = Operation::pooled(
                months.iter().map(|month| (month.operations[index], month.hours)),
            );
            let density =
                Mean::pooled(months.iter().map(|month| month.hub_densities_kgm3[index])).value();
            let by_weibull = fit.zip(climate.shear).zip(density).map(|((fit, shear), density)| {
                let at_rotor = fit.three.scaled(rotor.weibull_speed_factor(shear, density));
                Energy::by_distribution(
                    turbine,
                    |speed_ms| at_rotor.cdf_with_calms(speed_ms, calm_share),
                    self.loss,
                )
            });
            TurbineYield::new(installed, operation, by_weibull, self.loss)
        };
        let yields =
            self.installed.iter().zip(&self.rotors).enumerate().map(turbine_yield).collect();
        let complete = months.iter().all(|month| month.year_complete);
        let speed_shares =
            if period == Period::All { speeds.whole_ms_shares() } else { Vec::new() };
        PeriodResult { period, complete, climate, calm_share, speed_shares, fit, yields }
    }
}
