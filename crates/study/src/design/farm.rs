//! A farm of each turbine in a zone: its layout and its wakes.

use std::ops::Range;

use offing_core::text::count;
use offing_core::{Error, Headway, LonLat, Notices, Record, Result, Subject, WindYear};
use offing_farm::{Ground, Kind, Placed, Point, RoughWind};

use super::plant::{FarmDesign, Tower, TurbineDesign, ZoneDesign};
use super::wakes::{Built, Frame, Upwind, kind};
use crate::config::{self, Config, Limit};
use crate::inputs::Zone;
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
    frame: Frame<'a>,
    neighbours: Upwind<'a>,
    /// The same, for a layout to keep clear of.
    placed_neighbours: Vec<Placed<'a>>,
}

impl<'a> FarmSite<'a> {
    pub(super) fn new(
        settings: &'a config::Farm,
        neighbours: &[&'a Built],
        survey: &'a ZoneSurvey,
        hours: &'a Record<WindYear>,
        notices: &mut Notices,
    ) -> FarmSite<'a> {
        let (zone, usable) = (&*survey.zone, survey.ground.usable.as_ref());
        let centre = zone.shape.centre();
        let in_metres = |places: &Vec<LonLat>| -> Vec<Point> {
            places.iter().map(|place| centre.offset_m(*place)).collect()
        };
        let rings: Vec<Vec<Point>> =
            zone.shape.polygons().iter().flatten().map(in_metres).collect();
        let ground = Ground::new(&rings, |point| {
            usable
                .is_none_or(|usable| usable.is_all_open() || usable.is_open(centre.moved_m(point)))
        });
        if let Some(layout) = &zone.layout {
            notices.note(
                "A zone with a layout takes its size and spacing from that, and not from [farm].",
            );
            offing_farm::warn_of_strays(&zone.id, &ground, &in_metres(&layout.places), notices);
        } else {
            let towers = neighbours.iter().flat_map(|neighbour| &neighbour.towers);
            let inside = towers.filter(|tower| zone.shape.contains(tower.place)).count();
            offing_farm::warn_of_neighbours_inside(&zone.id, inside, notices);
        }
        let frame = Frame { zone: survey, borrower: None };
        FarmSite {
            settings,
            survey,
            zone,
            hours,
            ground,
            area_km2: usable.map_or(zone.shape.area_km2(), |usable| usable.buildable_km2),
            frame,
            neighbours: Upwind::existing(frame, neighbours.iter().copied()),
            placed_neighbours: neighbours
                .iter()
                .flat_map(|own| frame.stands(own))
                .map(|own| own.placed)
                .collect(),
        }
    }

    /// The farm called `id`, of some of the zone's turbines. `None`, with a warning, if there is no room.
    pub(super) fn design(
        &self,
        id: &str,
        turbines: &[TurbineDesign],
        made_of: Range<usize>,
        headway: Headway,
        notices: &mut Notices,
    ) -> Result<Option<FarmDesign>> {
        let (turbines, wake) = (&turbines[made_of.clone()], self.settings.wake);
        let kinds: Vec<Kind> =
            turbines.iter().map(|own| kind(&own.installed, self.hours, notices)).collect();
        let given = self.zone.layout.as_ref().map(|layout| layout.places.clone());
        let Some(places) = given.or_else(|| self.lay_out(&kinds[0], headway.part(0.3), notices))
        else {
            return Ok(None);
        };
        let towers = self.towers(&places, notices);
        let place = |own: &Tower| Placed {
            at: self.frame.centre().offset_m(own.place),
            machine: &kinds[own.kind].machine,
        };
        let placed: Vec<Placed> =
            towers.iter().map(place).chain(self.placed_neighbours.iter().copied()).collect();
        offing_farm::check_spacing(&placed, towers.len()).map_err(|error| self.blame(error, id))?;

        let (production, waked_by) =
            self.frame.run(wake, &kinds, &towers, &self.neighbours, headway.part(0.7));
        let free_speed_ms =
            |own: &Tower| turbines[own.kind].operation().hub_speed_ms * self.frame.speed_ratio(own);
        Ok(Some(FarmDesign {
            wake,
            kinds: made_of,
            depths_m: self.survey.ground.depths_m.under(&places),
            free_speeds_ms: towers.iter().map(free_speed_ms).collect(),
            towers,
            made: production.into(),
            waked_by,
        }))
    }

    fn towers(&self, places: &[LonLat], notices: &mut Notices) -> Vec<Tower> {
        let speeds_ms = self.survey.ground.atlas_ms.under(places);
        let lacking = speeds_ms.iter().filter(|own| own.is_none()).count();
        if lacking > 0 && self.survey.followed_atlas_ms().is_some() {
            let (id, turbines) = (&self.zone.id, count(lacking, "turbine"));
            let message = format!(
                "Zone {id}: the atlas has no speed at {turbines}, where the zone's mean wind stands in."
            );
            notices.note_about(Subject::zone(id), message);
        }
        let tower = |(index, (&place, atlas_ms)): (usize, _)| Tower {
            place,
            kind: self.zone.mix().map_or(0, |mix| mix[index]),
            atlas_ms,
        };
        places.iter().zip(speeds_ms).enumerate().map(tower).collect()
    }

    fn lay_out(
        &self,
        Kind { turbine, machine, wind, .. }: &Kind,
        headway: Headway,
        notices: &mut Notices,
    ) -> Option<Vec<LonLat>> {
        let (id, config::Farm { arrangement, wake, .. }) = (self.zone.id.as_str(), self.settings);
        let (left, left_km2) = offing_farm::clear_of_neighbours(
            (id, &self.ground, self.area_km2),
            (machine, arrangement),
            &self.placed_neighbours,
            notices,
        );
        let mut no_room = Notices::default();
        let positions = offing_farm::lay_out_with(
            (id, &left, left_km2),
            (turbine, machine),
            arrangement,
            (*wake, &RoughWind::of(machine, wind.pooled_steps())),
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
        Some(positions?.into_iter().map(|at| self.frame.centre().moved_m(at)).collect())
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
