//! A farm of each turbine in a zone: its layout and its wakes.

use offing_core::{Error, Headway, LonLat, Notices, Record, Result, Subject, WindYear};
use offing_farm::{Ground, Machine, Output, Placed, Point, RoughWind, Step, Variation};
use offing_turbine::Turbine;
use offing_yield::Installed;

use super::plant::{FarmDesign, TurbineDesign, ZoneDesign};
use crate::config::{self, Config, Limit};
use crate::inputs::{NEIGHBOUR_REACH_KM, Neighbour, Zone};
use crate::survey::{MOST_LAND_SHARE, ZoneSurvey, screen};
use crate::warnings::TOO_DEEP;

/// What the farms of one zone share. Points are in metres from its centre.
pub(super) struct FarmSite<'a> {
    settings: &'a config::Farm,
    survey: &'a ZoneSurvey,
    zone: &'a Zone,
    hours: &'a Record<WindYear>,
    ground: Ground,
    area_km2: f64,
    given_layout: Option<Vec<Point>>,
    neighbours: Vec<(Machine, Vec<Point>)>,
}

impl<'a> FarmSite<'a> {
    pub(super) fn new(
        settings: &'a config::Farm,
        neighbours: &[Neighbour],
        survey: &'a ZoneSurvey,
        hours: &'a Record<WindYear>,
        notices: &mut Notices,
    ) -> FarmSite<'a> {
        let (zone, usable) = (&*survey.zone, survey.ground.usable.as_ref());
        let centre = zone.shape.centre();
        let in_metres =
            |places: &Vec<LonLat>| places.iter().map(|place| centre.offset_m(*place)).collect();
        let rings: Vec<Vec<Point>> =
            zone.shape.polygons().iter().flatten().map(in_metres).collect();
        let ground = Ground::new(&rings, |point| {
            usable
                .is_none_or(|usable| usable.is_all_open() || usable.is_open(centre.moved_m(point)))
        });
        let given_layout = zone.layout.as_ref().map(|layout| in_metres(&layout.places));
        if let Some(positions) = &given_layout {
            notices.note(
                "A zone with a layout takes its size and spacing from that, and not from [farm].",
            );
            offing_farm::warn_of_strays(&zone.id, &ground, positions, notices);
        } else {
            let places = neighbours.iter().flat_map(|neighbour| &neighbour.places);
            let inside = places.filter(|place| zone.shape.contains(**place)).count();
            offing_farm::warn_of_neighbours_inside(&zone.id, inside, notices);
        }
        let within_reach = |neighbour: &Neighbour| {
            let is_near = |place: &LonLat| zone.shape.reach_km(*place) < NEIGHBOUR_REACH_KM;
            (
                Machine::new(&neighbour.turbine, neighbour.hub_height_m, notices),
                in_metres(&neighbour.places.iter().copied().filter(is_near).collect()),
            )
        };
        let others = neighbours.iter().filter(|neighbour| !neighbour.is_layout_of(zone));
        FarmSite {
            settings,
            survey,
            zone,
            hours,
            ground,
            area_km2: usable.map_or(zone.shape.area_km2(), |usable| usable.buildable_km2),
            given_layout,
            neighbours: others.map(within_reach).collect(),
        }
    }

    /// `None`, with a warning, if there is no room. `free_power_kw` is the mean of one turbine alone.
    pub(super) fn design(
        &self,
        installed: &Installed,
        free_power_kw: f64,
        headway: Headway,
        notices: &mut Notices,
    ) -> Result<Option<FarmDesign>> {
        let (turbine, wake) = (&*installed.turbine, self.settings.wake);
        let machine = Machine::new(turbine, installed.hub.height_m, notices);
        let years = self.rotor_winds(installed);
        let steps = || years.iter().flatten().copied();
        let positions = (self.given_layout.clone()).or_else(|| {
            self.lay_out(
                turbine,
                &machine,
                &RoughWind::of(&machine, steps()),
                headway.part(0.3),
                notices,
            )
        });
        let Some(positions) = positions else { return Ok(None) };
        let farm = positions.iter().map(|&at| Placed { at, machine: &machine });
        let placed: Vec<Placed> = farm.chain(self.placed_neighbours()).collect();
        offing_farm::check_spacing(&placed, positions.len())
            .map_err(|error| self.blame(error, turbine.id()))?;

        let powers_kw = [turbine.rated_kw(), free_power_kw];
        let (waked, curve) = Output::of_with(
            (wake, steps()),
            (&placed, positions.len()),
            powers_kw,
            &[],
            headway.part(0.7),
        );
        let complete = years.iter().filter(|_| self.hours.is_complete());
        let variation = Variation {
            sensitivity: curve.sensitivity(steps()),
            yearly_kw: complete.filter_map(|year| curve.mean_kw(year.iter().copied())).collect(),
            record_years: self.hours.pooled().map(|year| year.sampling.coverage).sum(),
        };
        let places: Vec<LonLat> = match &self.zone.layout {
            Some(layout) => layout.places.clone(),
            None => positions.iter().map(|at| self.zone.shape.centre().moved_m(*at)).collect(),
        };
        let depths_m = self.survey.ground.depths.under(&places);
        Ok(Some(FarmDesign { wake, places, depths_m, waked, variation }))
    }

    /// For each pooled year, the wind that a turbine's power curve sees.
    fn rotor_winds(&self, installed: &Installed) -> Vec<Vec<Step>> {
        let years = self.hours.pooled().map(|year| {
            let operated = installed.operate(&year.series);
            let step = |(step, hours): (usize, f64)| {
                (year.series.direction_deg[step], operated[step].rews_corrected_ms, hours)
            };
            year.weights().map(step).collect()
        });
        years.collect()
    }

    fn lay_out(
        &self,
        turbine: &Turbine,
        machine: &Machine,
        wind: &RoughWind,
        headway: Headway,
        notices: &mut Notices,
    ) -> Option<Vec<Point>> {
        let (id, config::Farm { arrangement, wake, .. }) = (self.zone.id.as_str(), self.settings);
        let (left, left_km2) = offing_farm::clear_of_neighbours(
            (id, &self.ground, self.area_km2),
            (machine, arrangement),
            &self.placed_neighbours().collect::<Vec<_>>(),
            notices,
        );
        let mut no_room = Notices::default();
        let positions = offing_farm::lay_out_with(
            (id, &left, left_km2),
            (turbine, machine),
            arrangement,
            (*wake, wind),
            headway,
            &mut no_room,
        );
        // Advice to enlarge a zone is no use where it lacks room for other reasons.
        let land = self.survey.site.land_share().filter(|share| *share > MOST_LAND_SHARE);
        let taken_by = (land.map(|share| format!("{:.0} % land", share * 100.0))).or(self
            .survey
            .ground
            .is_all_taken()
            .then(|| "wholly excluded".to_owned()));
        match taken_by.filter(|_| positions.is_none()) {
            Some(what) => notices.note_about(
                Subject::zone(id),
                format!(
                    "Zone {id} is {what}, which leaves no room for a farm of {}.",
                    turbine.id()
                ),
            ),
            None => notices.append(no_room),
        }
        positions
    }

    fn placed_neighbours(&self) -> impl Iterator<Item = Placed<'_>> {
        (self.neighbours.iter())
            .flat_map(|(machine, points)| points.iter().map(move |&at| Placed { at, machine }))
    }

    fn blame(&self, error: Error, turbine_id: &str) -> Error {
        let error = error.at(format!("zone {}, with {turbine_id}", self.zone.id));
        match &self.zone.layout {
            Some(layout) => error.in_file(&layout.path),
            None => error,
        }
    }
}

/// Without a map or an exclusion the limits only screen a zone, and do not shape its farm.
pub(super) fn review_depth_limit(
    config: &Config,
    zone: &ZoneSurvey,
    turbines: &[TurbineDesign],
    notices: &mut Notices,
) {
    let limit_m = config.criteria.bound(Limit::MaxDepth).filter(|_| !config.has_siting());
    let Some(limit_m) = limit_m else { return };
    let depths_m = turbines.iter().flat_map(|own| &own.farm).flat_map(|farm| &farm.depths_m);
    let deepest_m = depths_m.flatten().copied().fold(0.0, f64::max);
    let passes = screen(&zone.site, &config.criteria).passes() != Some(false);
    if passes && deepest_m as f32 > limit_m as f32 {
        let message = format!(
            "Zone {} meets max_depth_m ({limit_m}) by its mean depth, but has turbines in up to \
             {deepest_m:.0} m. With [map] or an [[exclusion]], a layout keeps to the ground that \
             meets the limits.",
            zone.id()
        );
        notices.warn_about(Subject::zone(zone.id()), TOO_DEEP, message);
    }
}

/// A farm that fits nowhere is a mistake in the config, unless exclusions are why.
pub(super) fn refuse_if_none_fits(
    config: &Config,
    zones: &[ZoneDesign],
    notices: &Notices,
) -> Result<()> {
    let has_farm = zones.iter().flat_map(|zone| &zone.turbines).any(|own| own.farm.is_some());
    let no_room = notices.warnings().iter().find(|warning| warning.code == "no-room");
    match no_room.filter(|_| !has_farm && !config.has_siting()) {
        Some(warning) => Err(Error::input("no zone has room for its farm", &warning.message)
            .at("[farm]")
            .in_file(&config.path)),
        None => Ok(()),
    }
}
