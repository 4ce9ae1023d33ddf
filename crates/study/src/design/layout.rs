//! Where a farm's turbines stand: on a grid, or wherever a search finds best.

use std::convert::Infallible;
use std::hash::Hasher;

use offing_core::{Headway, LonLat, Notices, Subject};
use offing_farm::{
    Arrangement, Ground, Kind, LayoutCosts, LayoutSearch, Placed, Point, RoughWind, Size, Stand,
    Wake, WindTable,
};
use offing_turbine::Turbine;

use super::plant::{FarmDesign, TurbineDesign};
use crate::config;
use crate::inputs::Zone;
use crate::inputs::cache::Cache;
use crate::inputs::memo::Content;
use crate::survey::{MOST_LAND_SHARE, ZoneSurvey};

/// What a design needs to know of money. The appraisal gives it, and so there is one price.
pub(crate) trait Prices: Sync {
    /// Of a farm of some of the zone's `turbines`.
    fn worth(&self, zone: &ZoneSurvey, turbines: &[TurbineDesign], farm: &FarmDesign) -> Worth;

    /// How the cost of a farm of one turbine would change with its layout. `farm` is one such, if
    /// any is known, and else `count` gives its size. `None` without costs.
    fn outlay(
        &self,
        zone: &ZoneSurvey,
        turbines: &[TurbineDesign],
        kind: usize,
        count: usize,
        farm: Option<&FarmDesign>,
    ) -> Option<Outlay>;
}

/// What layouts are compared by.
#[derive(Clone, Copy)]
pub(crate) struct Worth {
    pub(crate) net_gwh: f64,
    pub(crate) lcoe_per_mwh: Option<f64>,
}

/// A farm's cost over its lifetime, in parts.
pub(crate) struct Outlay {
    /// Of one turbine, by the depth under it. `None` where it cannot be built.
    pub(crate) turbine: Box<dyn Fn(Option<f64>) -> Option<f64> + Sync>,
    pub(crate) per_cable_m: f64,
    /// All the rest.
    pub(crate) shared: f64,
}

/// The ground that one kind of turbine has in a zone, in metres from the zone's centre.
pub(super) struct Plot<'a> {
    wake: Wake,
    arrangement: Arrangement,
    survey: &'a ZoneSurvey,
    kind: &'a Kind<'a>,
    neighbours: &'a [Stand<'a>],
    /// What the neighbours leave.
    ground: Ground,
    area_km2: f64,
}

impl Worth {
    /// How much better it is than another, as a share: by the energy for the money, or else by the
    /// energy. It is infinite where only one of them has a cost.
    pub(super) fn gain_over(self, other: Worth) -> f64 {
        match (self.lcoe_per_mwh, other.lcoe_per_mwh) {
            (Some(own), Some(theirs)) => theirs / own - 1.0,
            (Some(_), None) => f64::INFINITY,
            (None, Some(_)) => f64::NEG_INFINITY,
            (None, None) => self.net_gwh / other.net_gwh - 1.0,
        }
    }
}

impl<'a> Plot<'a> {
    /// `usable` is the zone's ground, with its area.
    pub(super) fn new(
        settings: &'a config::Farm,
        survey: &'a ZoneSurvey,
        usable: &Usable,
        kind: &'a Kind<'a>,
        neighbours: &'a [Stand<'a>],
        notices: &mut Notices,
    ) -> Plot<'a> {
        let arrangement = arrangement_in(&survey.zone, settings, kind.turbine);
        review_capacity(&survey.zone, kind.turbine, notices);
        let placed: Vec<Placed> = neighbours.iter().map(|own| own.placed).collect();
        let (ground, area_km2) = offing_farm::clear_of_neighbours(
            (survey.id(), &usable.ground, usable.area_km2),
            (&kind.machine, &arrangement),
            &placed,
            notices,
        );
        Plot { wake: settings.wake, arrangement, survey, kind, neighbours, ground, area_km2 }
    }

    /// How many turbines are asked for.
    pub(super) fn count(&self) -> usize {
        self.arrangement.size.turbines(self.kind.turbine, self.area_km2)
    }

    /// `None` if there is no room, and `notices` then says why.
    pub(super) fn grid(
        &self,
        cache: &Cache,
        headway: Headway,
        notices: &mut Notices,
    ) -> Option<Vec<LonLat>> {
        let (id, Kind { turbine, machine, .. }) = (self.survey.id(), self.kind);
        let Plot { arrangement, wake, .. } = self;
        let wind = RoughWind::of(machine, self.kind.wind.pooled_steps());
        // A grid depends on what a plain search does, and on its arrangement.
        let mut content = Content::of("grid");
        LayoutSearch::new(&self.ground, machine, *wake, &wind, arrangement.min_spacing_d)
            .content(&mut content);
        content.write(format!("{} {arrangement:?}", self.count()).as_bytes());
        let mut no_room = Notices::default();
        let positions = headway.fill(|headway| {
            content.recall_or(cache, || {
                let (zone, kind) = ((id, &self.ground, self.area_km2), (*turbine, machine));
                offing_farm::lay_out_with(
                    zone,
                    kind,
                    arrangement,
                    (*wake, &wind),
                    headway,
                    &mut no_room,
                )
                .ok_or(())
            })
        });
        let positions = positions.ok();
        // Advice to enlarge a zone is no use where it lacks room for other reasons.
        let land = self.survey.site.land_share().filter(|share| *share > MOST_LAND_SHARE);
        let excluded = self.survey.ground.is_all_taken().then(|| "wholly excluded".to_owned());
        let taken_by = land.map(|share| format!("{:.0} % land", share * 100.0)).or(excluded);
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
        Some(self.in_degrees(positions?))
    }

    /// The best positions that a search finds, from the grid's if there is one. `None` if none fit.
    pub(super) fn search(
        &self,
        effort: f64,
        grid: Option<&[LonLat]>,
        outlay: Option<&Outlay>,
        cache: &Cache,
        headway: Headway,
    ) -> Option<Vec<LonLat>> {
        let Plot { wake, arrangement, survey, .. } = self;
        let centre = survey.zone.shape.centre();
        let wind = WindTable::<32>::of(&self.kind.machine, self.kind.wind.pooled_steps());
        let zone_ms = survey.followed_atlas_ms();
        let speed_ratio = |at: Point| {
            let own_ms = survey.ground.atlas_ms.at(centre.moved_m(at));
            own_ms.zip(zone_ms).map_or(1.0, |(own_ms, zone_ms)| own_ms / zone_ms)
        };
        let turbine_at =
            |at: Point| (outlay?.turbine)(survey.ground.depths_m.at(centre.moved_m(at)));
        // A search presses turbines up to the limit, which must still hold in the rounded degrees.
        let spacing_d = arrangement.min_spacing_d + 0.002;
        let mut search =
            LayoutSearch::new(&self.ground, &self.kind.machine, *wake, &wind, spacing_d)
                .effort(effort)
                .among(self.neighbours);
        if zone_ms.is_some() {
            search = search.speed_ratios(&speed_ratio);
        }
        if let Some(Outlay { shared, per_cable_m, .. }) = outlay {
            let costs = LayoutCosts::new(&turbine_at).shared(*shared).per_cable_m(*per_cable_m);
            search = search.costs(costs);
        }

        let start: Vec<Point> =
            grid.unwrap_or_default().iter().map(|own| centre.offset_m(*own)).collect();
        let mut content = Content::of("layout");
        search.content(&mut content);
        content.write_points(&start);
        content.write_usize(self.count());
        let found = headway.fill(|headway| {
            content.recall_or(cache, || match grid {
                Some(_) => Ok::<_, Infallible>(Some(search.improve(&start, headway))),
                None => Ok(search.place(self.count(), headway)),
            })
        });
        found.ok()?.filter(|own| !own.is_empty()).map(|own| self.in_degrees(own))
    }

    fn in_degrees(&self, positions: Vec<Point>) -> Vec<LonLat> {
        let centre = self.survey.zone.shape.centre();
        positions.into_iter().map(|at| centre.moved_m(at)).collect()
    }
}

/// A zone that was found for a capacity has the number of turbines that comes nearest to it.
pub(super) fn arrangement_in(
    zone: &Zone,
    settings: &config::Farm,
    turbine: &Turbine,
) -> Arrangement {
    let own = zone.capacity_mw.map(|mw| Size::Turbines(nearest_count(mw, turbine)));
    Arrangement { size: own.unwrap_or(settings.arrangement.size), ..settings.arrangement }
}

fn nearest_count(capacity_mw: f64, turbine: &Turbine) -> usize {
    ((capacity_mw * 1000.0 / turbine.rated_kw()).round() as usize).max(1)
}

fn review_capacity(zone: &Zone, turbine: &Turbine, notices: &mut Notices) {
    let Some(wanted_mw) = zone.capacity_mw else { return };
    let built_mw = nearest_count(wanted_mw, turbine) as f64 * turbine.rated_kw() / 1000.0;
    if (built_mw / wanted_mw - 1.0).abs() > 0.05 {
        notices.note(format!(
            "[discover] capacity_mw: whole turbines of {} come no nearer to {wanted_mw} MW than {built_mw:.1}.",
            turbine.id()
        ));
    }
}

/// A zone's ground before any neighbour is thought of.
pub(super) struct Usable {
    pub(super) ground: Ground,
    area_km2: f64,
}

impl Usable {
    pub(super) fn of(survey: &ZoneSurvey) -> Usable {
        let (shape, usable) = (&survey.zone.shape, survey.ground.usable.as_ref());
        let centre = shape.centre();
        let in_metres = |ring: &Vec<LonLat>| ring.iter().map(|own| centre.offset_m(*own)).collect();
        let rings: Vec<Vec<Point>> = shape.polygons().iter().flatten().map(in_metres).collect();
        let is_open = |point| {
            usable
                .is_none_or(|usable| usable.is_all_open() || usable.is_open(centre.moved_m(point)))
        };
        Usable {
            ground: Ground::new(&rings, is_open),
            area_km2: usable.map_or(shape.area_km2(), |usable| usable.buildable_km2),
        }
    }
}
