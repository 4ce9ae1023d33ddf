//! A farm of each turbine in a zone.

use offing_core::{Error, LonLat, Notices, Record, Result, WindYear};
use offing_farm::{
    Doubts, Ground, Machine, Output, Placed, Point, Step, Uncertainty, Variation, Wake,
};

use super::hourly::operate;
use super::periods::TurbineYield;
use crate::config;
use crate::plan::{Neighbour, Zone};

pub(crate) struct Farm {
    pub(crate) wake: Wake,
    pub(crate) places: Vec<LonLat>,
    pub(crate) output: Output,
    pub(crate) uncertainty: Uncertainty,
}

impl Farm {
    /// Over the lifetime, and for one year.
    pub(crate) fn p90_gwh(&self) -> [f64; 2] {
        self.uncertainty.below(self.output.losses.net_gwh(), Uncertainty::Z_90)
    }
}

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
            let years: Vec<Vec<Step>> = (self.record.pooled())
                .map(|year| {
                    let operated = operate(&result.installed, &year.series);
                    let step = |(step, hours): (usize, f64)| {
                        (year.series.direction_deg[step], operated[step].rews_corrected_ms, hours)
                    };
                    year.weights().map(step).collect()
                })
                .collect();
            let steps = || years.iter().flatten().copied();
            let positions = given.clone().or_else(|| {
                let (id, arrangement) = (zone.id.as_str(), &self.settings.arrangement);
                let (left, left_km2) = offing_farm::clear_of_neighbours(
                    (id, &ground, area_km2),
                    (&machine, arrangement),
                    &near,
                    notices,
                );
                offing_farm::lay_out(
                    (id, &left, left_km2),
                    (turbine, &machine),
                    arrangement,
                    (self.settings.wake, &offing_farm::RoughWind::of(&machine, steps())),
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

            let wake = self.settings.wake;
            let (output, curve) = Output::of(
                (wake, steps()),
                (&placed, positions.len()),
                [turbine.rated_kw(), result.operation.power_kw],
                &self.settings.losses,
            );
            let complete = years.iter().filter(|_| self.record.is_complete());
            let variation = Variation {
                sensitivity: curve.sensitivity(steps()),
                yearly_kw: complete
                    .filter_map(|year| curve.mean_kw(year.iter().copied()))
                    .collect(),
                record_years: self.record.pooled().map(|year| year.sampling.coverage).sum(),
            };
            let uncertainty = Uncertainty::of(&self.doubts(), &variation, notices);
            let places = match &zone.layout {
                Some(layout) => layout.places.clone(),
                None => positions.iter().map(|at| centre.moved_m(*at)).collect(),
            };
            result.delivered_cf = Some(output.net_cf());
            result.farm = Some(Box::new(Farm { wake, places, output, uncertainty }));
        }
        Ok(())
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
