//! The design as a whole, once each zone's turbine is chosen: zones that are built together wake each
//! other, and they wake the neighbours.

use offing_core::text::list;
use offing_core::{Error, Headway, Notices, Record, Result, Subject, WindYear};
use offing_farm::{Machine, Placed};
use offing_yield::Installed;

use super::designer::Designer;
use super::plant::{Design, FarmDesign, FarmId, Made, NeighbourDesign, TurbineDesign, ZoneDesign};
use super::selling::Market;
use super::wakes::{Built, Frame, Upwind, kind};
use crate::config;
use crate::inputs::NEIGHBOUR_REACH_KM;
use crate::survey::{Survey, Surveyor};

/// What was decided of a zone taken alone.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Choice {
    pub(crate) best_turbine: Option<usize>,
    pub(crate) fails: bool,
}

/// Within this, a large farm costs another half a per cent or more.
const NEAR_KM: f64 = 20.0;

struct Cluster<'a> {
    designer: &'a Designer<'a>,
    settings: &'a config::Farm,
    survey: &'a Survey,
    design: &'a Design,
    /// Each zone's best farm, if its wakes are wanted: with `together`, if it is built.
    zones: Vec<Option<Built>>,
    /// But for those that are also zones and are built as such.
    neighbours: Vec<&'a Built>,
}

/// What one zone's hours gave.
struct Rerun {
    /// For each of its turbines, if the zone is built.
    farms: Vec<Option<FarmDesign>>,
    /// Those that borrow its wind, by their indices.
    neighbours: Vec<(usize, NeighbourDesign)>,
}

impl Designer<'_> {
    pub(crate) fn as_a_whole(
        &self,
        surveyor: &Surveyor,
        survey: &Survey,
        mut design: Design,
        choices: &[Choice],
        notices: &mut Notices,
    ) -> Result<Design> {
        let Some(settings) = &self.config.farm else { return Ok(design) };
        let cluster = Cluster::new(self, settings, survey, &design, choices);
        if settings.together {
            cluster
                .check_gaps(notices)
                .map_err(|error| error.at("[farm] together").in_file(&self.config.path))?;
        }
        let taken_alone = cluster.taken_alone(choices, notices);
        let hosts: Vec<Option<usize>> =
            cluster.neighbours.iter().map(|own| cluster.host(own)).collect();
        let is_wanted = |zone: &usize| cluster.is_built(*zone) || hosts.contains(&Some(*zone));
        let wanted: Vec<usize> = (0..design.zones.len()).filter(is_wanted).collect();
        let reruns =
            surveyor.revisit(survey, &wanted, "Wakes between farms", |zone, hours, headway| {
                cluster.rerun(zone, &hosts, hours, headway)
            })?;
        for (zone, Rerun { farms, neighbours }) in reruns {
            design.zones[zone]
                .turbines
                .iter_mut()
                .zip(farms)
                .for_each(|(own, farm)| own.farm = farm);
            design.neighbours.extend(neighbours);
        }
        design
            .zones
            .iter_mut()
            .zip(taken_alone)
            .for_each(|(zone, is_so)| zone.is_taken_alone = is_so);
        Ok(design)
    }
}

impl<'a> Cluster<'a> {
    fn new(
        designer: &'a Designer<'a>,
        settings: &'a config::Farm,
        survey: &'a Survey,
        design: &'a Design,
        choices: &[Choice],
    ) -> Self {
        let built = |(index, (zone, choice)): (usize, (&ZoneDesign, &Choice))| {
            let is_wanted =
                if settings.together { !choice.fails } else { !designer.neighbours.is_empty() };
            let farm = zone.turbines[choice.best_turbine?].farm.as_ref().filter(|_| is_wanted)?;
            let machine = |own: &Installed| {
                Machine::new(&own.turbine, own.hub.height_m, &mut Notices::default())
            };
            Built::new(
                FarmId::Zone(index),
                zone.kinds_of(farm).map(machine).collect(),
                farm.towers.clone(),
            )
        };
        let zones = design.zones.iter().zip(choices).enumerate().map(built).collect();
        let mut cluster =
            Cluster { designer, settings, survey, design, zones, neighbours: Vec::new() };
        let is_a_zone = |farm: &Built| {
            (0..choices.len()).any(|zone| {
                cluster.is_built(zone) && designer.is_twin(farm, &survey.zones[zone].zone)
            })
        };
        cluster.neighbours = designer.neighbours.iter().filter(|farm| !is_a_zone(farm)).collect();
        cluster
    }

    fn is_built(&self, zone: usize) -> bool {
        self.settings.together && self.zones[zone].is_some()
    }

    fn farms(&self) -> impl Iterator<Item = (usize, &Built)> {
        self.zones.iter().enumerate().filter_map(|(zone, farm)| Some((zone, farm.as_ref()?)))
    }

    /// The zone whose wind a neighbour is run in: the nearest, if any is in reach.
    fn host(&self, neighbour: &Built) -> Option<usize> {
        let away_km = |farm: &Built| farm.extent.centre.distance_km(neighbour.extent.centre);
        let near = self
            .farms()
            .filter(|(_, farm)| farm.extent.is_within(NEIGHBOUR_REACH_KM, neighbour.extent));
        near.min_by(|a, b| away_km(a.1).total_cmp(&away_km(b.1))).map(|(zone, _)| zone)
    }

    fn rerun(
        &self,
        zone: usize,
        hosts: &[Option<usize>],
        hours: &Record<WindYear>,
        headway: Headway,
    ) -> Rerun {
        let guests: Vec<&Built> = self
            .neighbours
            .iter()
            .zip(hosts)
            .filter(|own| *own.1 == Some(zone))
            .map(|own| *own.0)
            .collect();
        let turbines =
            if self.is_built(zone) { &self.design.zones[zone].turbines[..] } else { &[] };
        let each = headway.each_of(turbines.len() + guests.len());
        let frame = Frame { zone: &self.survey.zones[zone], borrower: None };
        let others = self.zones[zone]
            .as_ref()
            .filter(|_| self.is_built(zone))
            .map(|own| self.others(frame, own));
        let farm = |turbine: &TurbineDesign| {
            let farm = turbine.farm.as_ref()?;
            // Whatever there is to say of a turbine was said when the zone was taken alone.
            let kinds: Vec<_> = self.design.zones[zone]
                .kinds_of(farm)
                .map(|own| kind(own, hours, &mut Notices::default()))
                .collect();
            let (production, waked_by) =
                frame.run(farm.wake, &kinds, &farm.towers, others.as_ref()?, each);
            let market = Market::of(self.designer.plan.prices.as_ref(), hours);
            Some(FarmDesign {
                made: Made::of(production, &kinds, market),
                waked_by,
                ..farm.clone()
            })
        };
        let neighbour = |farm: &Built| {
            let FarmId::Neighbour(index) = farm.id else { return None };
            let (own, frame) = (
                &self.designer.plan.neighbours[index],
                Frame { borrower: Some(farm.extent), ..frame },
            );
            let installed = Installed::new(own.turbine.clone(), own.hub);
            let kinds = [kind(&installed, hours, &mut Notices::default())];
            let (production, waked_by) = frame.run(
                self.settings.wake,
                &kinds,
                &farm.towers,
                &self.others(frame, farm),
                each,
            );
            Some((index, NeighbourDesign { waked: production.output.losses, waked_by }))
        };
        Rerun {
            farms: turbines.iter().map(farm).collect(),
            neighbours: guests.into_iter().filter_map(neighbour).collect(),
        }
    }

    /// Every farm but `own`. Taken alone, a zone that is also a neighbour stands already.
    fn others(&self, frame: Frame, own: &Built) -> Upwind<'_> {
        let is_other = |farm: &&Built| {
            farm.id != own.id && farm.extent.is_within(2.0 * NEIGHBOUR_REACH_KM, own.extent)
        };
        let stands_already = |zone: usize| {
            self.neighbours
                .iter()
                .any(|farm| self.designer.is_twin(farm, &self.survey.zones[zone].zone))
        };
        let zones = self.farms().filter(|(zone, farm)| is_other(farm) && !stands_already(*zone));
        Upwind::existing(frame, self.neighbours.iter().copied().filter(is_other)).and_zones(
            frame,
            zones.map(|(_, farm)| farm),
            self.settings.together,
        )
    }

    /// Refuses zones that cannot all be built, and warns of those that crowd each other.
    fn check_gaps(&self, notices: &mut Notices) -> Result<()> {
        for (index, (first, one)) in self.farms().enumerate() {
            let near = self
                .farms()
                .skip(index + 1)
                .filter(|(_, other)| one.extent.is_within(NEAR_KM, other.extent));
            for (second, other) in near {
                let [a, b] = [first, second].map(|zone| &self.survey.zones[zone]);
                for (zone, intruder, towers) in
                    [(&a.zone, b, &other.towers), (&b.zone, a, &one.towers)]
                {
                    if zone.layout.is_none()
                        && towers.iter().any(|tower| zone.shape.contains(tower.place))
                    {
                        return Err(Error::input(
                            format!(
                                "turbines of zone {} stand in zone {}, so both cannot be built",
                                intruder.id(),
                                zone.id
                            ),
                            "Zones that overlap are alternatives: remove one, or set together = false.",
                        ));
                    }
                }
                let frame = Frame { zone: a, borrower: None };
                let placed = [one, other].map(|farm| {
                    frame.stands(farm).iter().map(|own| own.placed).collect::<Vec<Placed>>()
                });
                let is_laid_out = a.zone.layout.is_none() || b.zone.layout.is_none();
                let arrangement = is_laid_out.then_some(&self.settings.arrangement);
                offing_farm::check_gap(
                    [(a.id(), &placed[0]), (b.id(), &placed[1])],
                    arrangement,
                    notices,
                )?;
            }
        }
        Ok(())
    }

    /// For each zone, whether the wakes of one near it are left out. It says so too.
    fn taken_alone(&self, choices: &[Choice], notices: &mut Notices) -> Vec<bool> {
        let has_farm = |zone: usize| {
            choices[zone]
                .best_turbine
                .is_some_and(|best| self.design.zones[zone].turbines[best].farm.is_some())
        };
        let (all, input) = (0..choices.len(), |zone: usize| &*self.survey.zones[zone].zone);
        let is_neighbour = |zone: usize| {
            self.designer.neighbours.iter().any(|farm| self.designer.is_twin(farm, input(zone)))
        };
        let rivals: Vec<usize> = all
            .clone()
            .filter(|zone| has_farm(*zone) && !choices[*zone].fails && !is_neighbour(*zone))
            .collect();
        let is_alone = |zone: usize| {
            let is_near = |other: &usize| {
                *other != zone && input(zone).shape.is_within_km(NEAR_KM, &input(*other).shape)
            };
            has_farm(zone) && !self.is_built(zone) && rivals.iter().any(is_near)
        };
        let are_alone: Vec<bool> = all.clone().map(is_alone).collect();
        let ids = |is_so: &dyn Fn(usize) -> bool| -> Vec<&str> {
            all.clone().filter(|zone| is_so(*zone)).map(|zone| input(zone).id.as_str()).collect()
        };
        let (alone, built, unbuilt) = (
            ids(&|zone| are_alone[zone]),
            ids(&|zone| self.is_built(zone)),
            ids(&|zone| has_farm(zone) && !self.is_built(zone)),
        );
        if self.settings.together {
            let built = if built.is_empty() { "none".to_owned() } else { list(built, 20) };
            let unbuilt = (!unbuilt.is_empty()).then(|| {
                format!(
                    " Those that fail screening are not built, and are each taken alone: {}.",
                    list(unbuilt, 20)
                )
            });
            notices
                .note(format!("The zones built together: {built}.{}", unbuilt.unwrap_or_default()));
        } else if !alone.is_empty() {
            let message = format!(
                "Each zone is taken alone, though another lies within {NEAR_KM} km of {}. Built together they \
                 would yield less, and might change rank: set together = true under [farm].",
                list(&alone, 8)
            );
            notices.note_about(Subject::zones(alone), message);
        }
        are_alone
    }
}
