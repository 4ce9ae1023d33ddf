//! A farm of each turbine in a zone: its layout, its wakes and its cables.

use std::ops::Range;

use offing_core::text::count;
use offing_core::{Error, Headway, LonLat, Notices, Record, Result, Subject, WindYear};
use offing_farm::{Kind, Placed, Stand};

use super::layout::{Plot, Prices, Usable};
use super::plant::{FarmDesign, Made, Tower, TurbineDesign, ZoneDesign};
use super::selling::Market;
use super::wakes::{Built, Frame, Upwind, kind};
use super::wiring::{Unwired, Wiring};
use crate::config::{self, Config, Limit};
use crate::inputs::Zone;
use crate::inputs::cache::Cache;
use crate::survey::{ZoneSurvey, screen};
use crate::warnings::{TOO_DEEP, TOO_SHALLOW, TOO_STEEP};

/// What every farm of a zone is designed with.
#[derive(Clone, Copy)]
pub(super) struct Brief<'a> {
    pub(super) config: &'a Config,
    pub(super) settings: &'a config::Farm,
    pub(super) prices: &'a dyn Prices,
    pub(super) cache: &'a Cache,
    pub(super) market: Option<Market<'a>>,
}

/// What the farms of one zone share. Points are in metres from its centre.
pub(super) struct FarmSite<'a> {
    brief: Brief<'a>,
    survey: &'a ZoneSurvey,
    zone: &'a Zone,
    hours: &'a Record<WindYear>,
    usable: Usable,
    frame: Frame<'a>,
    neighbours: Upwind<'a>,
    /// The same, for a layout to keep clear of.
    neighbours_stands: Vec<Stand<'a>>,
    wiring: Option<Wiring<'a>>,
}

/// One farm of a zone, before it has positions.
struct Order<'a> {
    id: &'a str,
    /// All of the zone's.
    turbines: &'a [TurbineDesign],
    made_of: Range<usize>,
    kinds: Vec<Kind<'a>>,
}

/// A farm, and what there is to say of it if it is chosen.
struct Draft {
    farm: FarmDesign,
    said: Notices,
}

impl<'a> FarmSite<'a> {
    pub(super) fn new(
        brief: Brief<'a>,
        neighbours: &[&'a Built],
        survey: &'a ZoneSurvey,
        hours: &'a Record<WindYear>,
        notices: &mut Notices,
    ) -> FarmSite<'a> {
        let (zone, usable) = (&*survey.zone, Usable::of(survey));
        let frame = Frame { zone: survey, borrower: None };
        if let Some(layout) = &zone.layout {
            notices.note(match brief.settings.search_effort {
                None => "A zone with a layout takes its size and spacing from that, and not from [farm].",
                Some(_) => "A zone with a layout keeps it: [farm] neither sizes nor optimises that farm.",
            });
            let points: Vec<_> =
                layout.places.iter().map(|own| frame.centre().offset_m(*own)).collect();
            offing_farm::warn_of_strays(&zone.id, &usable.ground, &points, notices);
        } else {
            let towers = neighbours.iter().flat_map(|neighbour| &neighbour.towers);
            let inside = towers.filter(|tower| zone.shape.contains(tower.place)).count();
            offing_farm::warn_of_neighbours_inside(&zone.id, inside, notices);
        }
        let Config { cables, assumptions, .. } = brief.config;
        let given_km = assumptions.costs.as_ref().and_then(|costs| costs.fallback.export_km);
        FarmSite {
            brief,
            survey,
            zone,
            hours,
            usable,
            frame,
            neighbours: Upwind::existing(frame, neighbours.iter().copied()),
            neighbours_stands: neighbours.iter().flat_map(|own| frame.stands(own)).collect(),
            wiring: cables.as_ref().map(|own| Wiring::new(own, survey, given_km, brief.cache)),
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
        let kinds =
            turbines[made_of.clone()].iter().map(|own| kind(&own.installed, self.hours, notices));
        let order = Order { id, turbines, kinds: kinds.collect(), made_of };
        let draft = match &self.zone.layout {
            Some(layout) => Some(self.draft(&order, &layout.places, headway)?),
            None => self.lay_out(&order, headway, notices)?,
        };
        Ok(draft.map(|Draft { farm, said }| {
            notices.append(said);
            farm
        }))
    }

    /// The grid's farm, or an optimised one that is better in the end, with its cables and its price.
    fn lay_out(
        &self,
        order: &Order,
        headway: Headway,
        notices: &mut Notices,
    ) -> Result<Option<Draft>> {
        let (Brief { settings, prices, cache, .. }, survey) = (self.brief, self.survey);
        let plot = Plot::new(
            settings,
            survey,
            &self.usable,
            &order.kinds[0],
            &self.neighbours_stands,
            notices,
        );
        let of_grid = headway.part(if settings.search_effort.is_some() { 0.1 } else { 1.0 });
        let mut no_room = Notices::default();
        let places = plot.grid(cache, of_grid.part(0.3), &mut no_room);
        let grid =
            places.as_ref().map(|own| self.draft(order, own, of_grid.part(0.7))).transpose()?;
        let Some(effort) = settings.search_effort else {
            notices.append(no_room);
            return Ok(grid);
        };

        let grids_farm = grid.as_ref().map(|own| &own.farm);
        let outlay =
            prices.outlay(survey, order.turbines, order.made_of.start, plot.count(), grids_farm);
        let found =
            plot.search(effort, places.as_deref(), outlay.as_ref(), cache, headway.part(0.8));
        let found = found.map(|own| self.draft(order, &own, headway.part(0.1))).transpose()?;
        let worth = |own: &Draft| prices.worth(survey, order.turbines, &own.farm);
        Ok(match (found, grid) {
            (Some(found), Some(grid)) => {
                let gain = worth(&found).gain_over(worth(&grid));
                let (mut best, gain) = if gain > 0.0 { (found, gain) } else { (grid, 0.0) };
                best.farm.layout_gain = gain.is_finite().then_some(gain);
                Some(best)
            }
            (None, None) => {
                notices.append(no_room);
                None
            }
            (found, grid) => found.or(grid),
        })
    }

    fn draft(&self, order: &Order, places: &[LonLat], headway: Headway) -> Result<Draft> {
        let (Order { id, kinds, .. }, wake) = (order, self.brief.settings.wake);
        let (turbines, mut said) = (&order.turbines[order.made_of.clone()], Notices::default());
        let towers = self.towers(places, &mut said);
        let place = |own: &Tower| Placed {
            at: self.frame.centre().offset_m(own.place),
            machine: &kinds[own.kind].machine,
        };
        let neighbours = self.neighbours_stands.iter().map(|own| own.placed);
        let placed: Vec<Placed> = towers.iter().map(place).chain(neighbours).collect();
        offing_farm::check_spacing(&placed, towers.len()).map_err(|error| self.blame(error, id))?;

        let share = if self.wiring.is_some() { 0.5 } else { 1.0 };
        let (production, waked_by) =
            self.frame.run(wake, kinds, &towers, &self.neighbours, headway.part(share));
        let rated_mw = towers.iter().map(|own| kinds[own.kind].turbine.rated_kw() / 1000.0);
        let unwired = Unwired {
            id,
            places,
            rated_mw: &rated_mw.collect::<Vec<_>>(),
            diameter_m: kinds.iter().map(|own| own.turbine.diameter_m()).fold(0.0, f64::max),
        };
        let cabling =
            self.wiring.as_ref().map(|own| own.connect(&unwired, headway.part(share), &mut said));
        let cabling = cabling.transpose()?;
        let free_speed_ms =
            |own: &Tower| turbines[own.kind].operation().hub_speed_ms * self.frame.speed_ratio(own);
        let farm = FarmDesign {
            wake,
            kinds: order.made_of.clone(),
            depths_m: self.survey.ground.depths_m.under(places),
            free_speeds_ms: towers.iter().map(free_speed_ms).collect(),
            towers,
            made: Made::of(production, kinds, self.brief.market),
            waked_by,
            layout_gain: None,
            cabling,
        };
        Ok(Draft { farm, said })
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

    fn blame(&self, error: Error, turbine_id: &str) -> Error {
        let error = error.at(format!("zone {}, with {turbine_id}", self.zone.id));
        match &self.zone.layout {
            Some(layout) => error.in_file(&layout.path),
            None => error,
        }
    }
}

/// Without a map or an exclusion the limits only screen a zone, and do not shape its farm.
pub(super) fn review_seabed_limits(
    config: &Config,
    zone: &ZoneSurvey,
    turbines: &[TurbineDesign],
    notices: &mut Notices,
) {
    if config.has_siting() || screen(&zone.site, &config.criteria).passes() == Some(false) {
        return;
    }
    let mut warn = |code, limit: Limit, bound: f64, but: String| {
        let message = format!(
            "Zone {} meets {} ({bound}) by its mean {but}. With [map] or an [[exclusion]], a layout \
             keeps to the ground that meets the limits.",
            zone.id(),
            limit.name()
        );
        notices.warn_about(Subject::zone(zone.id()), code, message);
    };
    let farms = || turbines.iter().flat_map(|own| &own.farm);
    let depths_m = || farms().flat_map(|farm| &farm.depths_m).flatten().copied();
    let with = |limit: Limit, figure: Option<f64>| config.criteria.bound(limit).zip(figure);
    if let Some((limit_m, most_m)) = with(Limit::MaxDepth, depths_m().reduce(f64::max))
        && most_m as f32 > limit_m as f32
    {
        warn(
            TOO_DEEP,
            Limit::MaxDepth,
            limit_m,
            format!("depth, but has turbines in up to {most_m:.0} m"),
        );
    }
    if let Some((limit_m, least_m)) = with(Limit::MinDepth, depths_m().reduce(f64::min))
        && (least_m as f32) < limit_m as f32
    {
        warn(
            TOO_SHALLOW,
            Limit::MinDepth,
            limit_m,
            format!("depth, but has turbines in only {least_m:.1} m"),
        );
    }
    let steepest_deg = farms().next().and(zone.site.slope).map(|own| own.max_deg);
    if let Some((limit_deg, most_deg)) = with(Limit::MaxSlope, steepest_deg)
        && most_deg as f32 > limit_deg as f32
    {
        warn(
            TOO_STEEP,
            Limit::MaxSlope,
            limit_deg,
            format!("slope, but has ground of up to {most_deg:.1}°"),
        );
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
