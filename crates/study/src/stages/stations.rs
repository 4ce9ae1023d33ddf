//! Each station's statistics and yields, by the same turbines and costs as a zone's.

use offing_climate::{Correlation, Rose};
use offing_core::{Error, LonLat, Notices, Result};
use offing_economics::Plant;
use offing_station::{Station, Summary};
use offing_turbine::{Energy, Hub, Operation};
use rayon::prelude::*;

use super::periods::{Installed, TurbineYield};
use crate::config::{Config, StationEntry, StationSource};
use crate::plan::Machine;

/// A station, read.
pub(crate) struct Opened {
    pub(crate) id: String,
    pub(crate) place: Option<LonLat>,
    pub(crate) wind: Station,
    to_heights_m: Vec<f64>,
}

pub(crate) struct Assessed<'a> {
    pub(crate) station: &'a Opened,
    /// These three follow the station's periods.
    pub(crate) summaries: Vec<Vec<Summary>>,
    pub(crate) roses: Vec<Option<Rose>>,
    pub(crate) yields: Vec<Vec<TurbineYield<'a>>>,
    /// For `all`: the shares of the speeds above 0, in bins of 1 m/s.
    pub(crate) speed_shares: Vec<f64>,
}

/// A station that corrects zones.
pub(crate) struct Reference<'a> {
    pub(crate) id: &'a str,
    pub(crate) place: LonLat,
    pub(crate) correlation: Correlation,
}

impl Opened {
    pub(crate) fn read(entry: &StationEntry, notices: &mut Notices) -> Result<Opened> {
        let known = (entry.shear, entry.altitude_m);
        let wind = match &entry.source {
            StationSource::File(file) => {
                Station::measured(&entry.id, file.read(&entry.id, notices)?, known, notices)
            }
            StationSource::Given { height_m, periods } => {
                Station::given(*height_m, periods.clone(), known)
            }
        };
        Ok(Opened {
            id: entry.id.clone(),
            place: entry.place,
            wind,
            to_heights_m: entry.to_heights_m.clone(),
        })
    }
}

/// The stations that can correct a zone, each with its position.
pub(crate) fn able_to_correct<'a>(
    config: &Config,
    stations: &'a [Opened],
) -> Result<Vec<(&'a Opened, LonLat)>> {
    let able: Vec<_> = stations
        .iter()
        .filter(|own| !own.wind.series.times_s.is_empty())
        .filter_map(|own| Some((own, own.place?)))
        .collect();
    match able.is_empty() {
        false => Ok(able),
        true => Err(Error::input(
            "bias_correction is \"station\", but no station can correct the wind",
            "Add a [[station]] with a timed series, lon and lat.",
        )
        .in_file(&config.path)),
    }
}

pub(crate) fn assess<'a>(
    config: &Config,
    stations: &'a [Opened],
    machines: &'a [Machine],
    notices: &mut Notices,
) -> Result<Vec<Assessed<'a>>> {
    notices
        .gather(stations.par_iter().map(|station| assess_one(config, station, machines)).collect())
}

fn assess_one<'a>(
    config: &Config,
    station: &'a Opened,
    machines: &'a [Machine],
) -> Result<(Assessed<'a>, Notices)> {
    let (Opened { id, wind, to_heights_m, .. }, mut notices) = (station, Notices::default());
    to_heights_m.iter().for_each(|height_m| wind.review_height(id, *height_m, &mut notices));
    let (summaries, is_correlated) = wind.summaries(to_heights_m);
    if is_correlated {
        notices.note("A station's successive speeds are alike. Its tests of fit are on a thinned series, and its credible intervals are too narrow.");
    }
    let mut yields: Vec<Vec<TurbineYield>> = wind.stretches.iter().map(|_| Vec::new()).collect();
    for machine in machines {
        let hub =
            Hub::choose(&machine.turbine, machine.hub_height_m, None, config.waves.min_air_gap_m)?;
        wind.review_height(id, hub.height_m, &mut notices);
        let at_hub = |period: usize| {
            wind.weibull_at(summaries[period][0].estimates[0].weibull.as_ref()?, hub.height_m)
        };
        let turbine = machine.turbine.for_shape(at_hub(0).map(|own| own.shape))?;
        let steps = wind.operate(&turbine, hub.height_m);
        for (period, (stretch, yields)) in wind.stretches.iter().zip(&mut yields).enumerate() {
            let operation = Operation::pooled(
                stretch.steps.iter().map(|&(step, weight)| (steps[step], weight)),
            );
            let by_weibull = at_hub(period).map(|own| {
                let (at_rotor, calm_share) =
                    (own.scaled(operation.speed_factor()), summaries[period][0].calm_share);
                Energy::by_distribution(
                    &turbine,
                    |speed_ms| at_rotor.cdf_with_calms(speed_ms, calm_share),
                    config.loss,
                )
            });
            let mut result = TurbineYield::new(
                Installed { turbine: &machine.turbine, hub },
                operation,
                by_weibull,
                config.loss,
            );
            if period == 0 {
                let plant =
                    Plant { turbine: &turbine, hub_height_m: hub.height_m, price: machine.price };
                // Beside zones, a mast on land is not expected to have the costs of a farm at sea.
                let is_costed = |costs: &&crate::config::Costs| {
                    config.zones.is_empty()
                        || costs
                            .costing
                            .tariff(&plant)
                            .is_none_or(|own| own.cost(&costs.fallback).is_some())
                };
                let costs = config.costs.as_ref().filter(is_costed);
                result.cost = costs
                    .and_then(|costs| {
                        costs.costing.assess(
                            &format!("Station {id}"),
                            &plant,
                            &costs.fallback,
                            &mut notices,
                        )
                    })
                    .map(Box::new);
                result.make_hydrogen(
                    config,
                    stretch.steps.iter().map(|&(step, weight)| (steps[step].power_kw, weight)),
                );
            }
            yields.push(result);
        }
    }
    let roses = wind.stretches.iter().map(|stretch| wind.rose(stretch)).collect();
    let speed_shares =
        offing_weibull::Histogram::of(&wind.windy_ms(&wind.stretches[0]), 1.0).whole_ms_shares();
    Ok((Assessed { station, summaries, roses, yields, speed_shares }, notices))
}
