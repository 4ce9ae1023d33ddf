//! A farm of each turbine in a zone.

use offing_core::time::YEAR_H;
use offing_core::{Error, LonLat, Mean, Notices, Record, Result, WindYear};
use offing_farm::{
    Doubts, Ground, Losses, Machine, Placed, Point, Uncertainty, Variation, Wake, WindTable,
};
use offing_turbine::annual_energy_gwh;

use super::hourly::operate;
use super::periods::TurbineYield;
use crate::config;
use crate::plan::{Neighbour, Zone};

pub(crate) struct Farm {
    pub(crate) wake: Wake,
    pub(crate) turbines: Vec<FarmTurbine>,
    pub(crate) capacity_mw: f64,
    pub(crate) losses: Losses,
    pub(crate) uncertainty: Uncertainty,
}

pub(crate) struct FarmTurbine {
    pub(crate) place: LonLat,
    pub(crate) wake_loss: f64,
    pub(crate) external_wake_loss: f64,
    pub(crate) net_aep_gwh: f64,
}

impl Farm {
    /// Over the lifetime, and for one year.
    pub(crate) fn p90_gwh(&self) -> [f64; 2] {
        self.uncertainty.below(self.losses.net_gwh(), Uncertainty::Z_90)
    }

    pub(crate) fn net_cf(&self) -> f64 {
        self.losses.net_gwh() * 1000.0 / (self.capacity_mw * YEAR_H)
    }
}

/// The speeds at which wakes are worked out.
const SPEEDS: usize = 32;
/// The wake models say nothing useful beyond this.
pub(crate) const NEIGHBOUR_REACH_KM: f64 = 100.0;

/// What the farms of one zone share.
pub(crate) struct Stage<'a> {
    pub(crate) settings: &'a config::Farm,
    pub(crate) neighbours: &'a [Neighbour],
    pub(crate) zone: &'a Zone,
    pub(crate) usable: Option<&'a offing_siting::Usable>,
    pub(crate) record: &'a Record<WindYear>,
    /// Of the corrected mean speed, as a share of it.
    pub(crate) speed_doubt: f64,
}

impl Stage<'_> {
    pub(crate) fn assess(&self, yields: &mut [TurbineYield], notices: &mut Notices) -> Result<()> {
        let (zone, centre) = (self.zone, self.zone.shape.centre());
        let in_metres =
            |ring: &Vec<LonLat>| ring.iter().map(|place| centre.offset_m(*place)).collect();
        let rings: Vec<Vec<Point>> =
            zone.shape.polygons().iter().flatten().map(in_metres).collect();
        let ground = Ground::new(&rings, |point| {
            self.usable
                .is_none_or(|usable| usable.is_all_open() || usable.is_open(centre.moved_m(point)))
        });
        let area_km2 = self.usable.map_or(zone.shape.area_km2(), |usable| usable.buildable_km2);
        let given = zone.layout.as_ref().map(|layout| in_metres(&layout.places));
        if let Some(positions) = &given {
            notices.note(
                "A zone with a layout takes its size and spacing from that, and not from [farm].",
            );
            offing_farm::warn_of_strays(&zone.id, &ground, positions, notices);
        }
        let near: Vec<(Machine, Vec<Point>)> = (self.neighbours.iter())
            .filter(|neighbour| {
                zone.layout.as_ref().is_none_or(|own| own.places != neighbour.places)
            })
            .map(|neighbour| {
                let places = neighbour
                    .places
                    .iter()
                    .filter(|place| zone.shape.reach_km(**place) < NEIGHBOUR_REACH_KM);
                (
                    Machine::new(&neighbour.turbine, neighbour.hub_height_m, notices),
                    in_metres(&places.copied().collect()),
                )
            })
            .collect();
        let near: Vec<Placed> = near
            .iter()
            .flat_map(|(machine, points)| points.iter().map(move |&at| Placed { at, machine }))
            .collect();
        for result in yields {
            result.delivered_cf = None;
            let turbine = result.installed.turbine;
            let machine = Machine::new(turbine, result.installed.hub.height_m, notices);
            let years: Vec<_> = self
                .record
                .pooled()
                .map(|year| (year, operate(&result.installed, &year.series)))
                .collect();
            let steps = || {
                years.iter().flat_map(|(year, steps)| {
                    year.weights().map(|(step, hours)| {
                        (year.series.direction_deg[step], steps[step].rews_corrected_ms, hours)
                    })
                })
            };
            let positions = given.clone().or_else(|| {
                let wind = offing_farm::RoughWind::of(&machine, steps());
                let room = (zone.id.as_str(), &ground, area_km2);
                offing_farm::lay_out(
                    room,
                    (turbine, &machine),
                    &self.settings.arrangement,
                    (self.settings.wake, &wind),
                    notices,
                )
            });
            let Some(positions) = positions else { continue };
            let placed: Vec<Placed> = positions
                .iter()
                .map(|&at| Placed { at, machine: &machine })
                .chain(near.iter().copied())
                .collect();
            offing_farm::check_spacing(&placed, positions.len())
                .map_err(|error| self.blame(error, turbine.id()))?;

            let complete = years.iter().filter(|(year, _)| year.sampling.is_complete());
            let yearly_kw = complete.filter_map(|(year, steps)| {
                Mean::of(year.weights().map(|(step, hours)| (steps[step].power_kw, hours))).value()
            });
            let variation = Variation {
                sensitivity: turbine.curve().sensitivity(steps().map(|step| (step.1, step.2))),
                yearly_kw: yearly_kw.collect(),
                record_years: years.iter().map(|(year, _)| year.sampling.coverage).sum(),
            };
            let uncertainty = Uncertainty::of(&self.doubts(), &variation, notices);
            let farm = self.farm(
                result,
                &placed,
                positions.len(),
                &WindTable::of(&machine, steps()),
                uncertainty,
            );
            (result.delivered_cf, result.farm) = (Some(farm.net_cf()), Some(Box::new(farm)));
        }
        Ok(())
    }

    /// The first `own` of `placed` are the zone's.
    fn farm(
        &self,
        result: &TurbineYield,
        placed: &[Placed],
        own: usize,
        wind: &WindTable<SPEEDS>,
        uncertainty: Uncertainty,
    ) -> Farm {
        let wake = self.settings.wake;
        let free_kw = wind.free_power_kw(placed[0].machine);
        let alone_kw = offing_farm::mean_powers_kw(wake, &placed[..own], wind);
        let among_kw = if placed.len() > own {
            offing_farm::mean_powers_kw(wake, placed, wind)
        } else {
            alone_kw.clone()
        };
        let gross_gwh = annual_energy_gwh(result.operation.power_kw);
        let losses = |turbines: std::ops::Range<usize>| {
            let [alone_kw, among_kw] = [&alone_kw, &among_kw]
                .map(|powers_kw| powers_kw[turbines.clone()].iter().sum::<f64>());
            let count = turbines.len() as f64;
            Losses::of_farm(
                gross_gwh * count,
                [free_kw * count, alone_kw, among_kw],
                &self.settings.losses,
            )
        };
        let turbine = |index: usize| {
            let losses = losses(index..index + 1);
            FarmTurbine {
                place: match &self.zone.layout {
                    Some(layout) => layout.places[index],
                    None => self.zone.shape.centre().moved_m(placed[index].at),
                },
                wake_loss: losses.items[0].share,
                external_wake_loss: losses.items[1].share,
                net_aep_gwh: losses.net_gwh(),
            }
        };
        let capacity_mw = own as f64 * result.installed.turbine.rated_kw() / 1000.0;
        Farm {
            wake,
            turbines: (0..own).map(turbine).collect(),
            capacity_mw,
            losses: losses(0..own),
            uncertainty,
        }
    }

    fn doubts(&self) -> Doubts {
        Doubts {
            speed: self.settings.speed_doubt.unwrap_or(self.speed_doubt),
            interannual: self.settings.interannual_doubt,
            energy: self.settings.energy_doubts.clone(),
            lifetime_years: self.settings.lifetime_years,
        }
    }

    fn blame(&self, error: Error, turbine_id: &str) -> Error {
        let error = error.at(format!("zone {}, with {turbine_id}", self.zone.id));
        match &self.zone.layout {
            Some(layout) => error.in_file(&layout.path),
            None => error,
        }
    }
}

/// A farm that fits nowhere is a mistake in the config, unless exclusions are why.
pub(crate) fn refuse_if_none_fits(
    config: &config::Config,
    zones: &[super::Assessment],
    notices: &Notices,
) -> Result<()> {
    let has_farm = zones.iter().flat_map(|zone| zone.yields()).any(|result| result.farm.is_some());
    match notices
        .warnings()
        .iter()
        .find(|warning| warning.code == "no-room")
        .filter(|_| !has_farm && !config.has_siting())
    {
        Some(warning) => Err(Error::input("no zone has room for its farm", &warning.message)
            .at("[farm]")
            .in_file(&config.path)),
        None => Ok(()),
    }
}
