//! The setting in which a zone, a station or a pixel is priced. The price itself is always
//! `economics`'s.

use offing_core::{Notices, Subject};
use offing_economics::{NotionalFarm, Plant, Price, Setting, Tariff, Works};
use offing_geodata::Features;
use offing_yield::Installed;

use crate::config::{Assumptions, Costs, ImaginedFarm};
use crate::design::{Cabling, FarmDesign, TurbineDesign, Way};
use crate::survey::ZoneSurvey;
use crate::warnings::NO_WAKE_LOSS;

/// `[costs]`, with the turbines' prices.
#[derive(Clone, Copy)]
pub(crate) struct Pricing<'a> {
    assumptions: &'a Assumptions,
    costs: &'a Costs,
}

/// What a map's pixels can measure.
pub(crate) struct MapSources<'a> {
    pub(crate) has_depth: bool,
    pub(crate) has_waves: bool,
    pub(crate) power_grid: Option<&'a Features>,
    pub(crate) port: Option<&'a Features>,
    pub(crate) shore: Option<&'a Features>,
}

impl<'a> Pricing<'a> {
    pub(crate) fn of(assumptions: &'a Assumptions) -> Option<Pricing<'a>> {
        Some(Pricing::with(assumptions, assumptions.costs.as_ref()?))
    }

    /// With other costs than those of the assumptions.
    pub(super) fn with(assumptions: &'a Assumptions, costs: &'a Costs) -> Pricing<'a> {
        Pricing { assumptions, costs }
    }

    /// Each turbine of a farm is priced at its own depth, and one alone at the usable area's.
    pub(super) fn zone(
        &self,
        zone: &ZoneSurvey,
        turbines: &[TurbineDesign],
        design: &TurbineDesign,
        notices: &mut Notices,
    ) -> Option<Price> {
        let (costing, subject) = (&self.costs.costing, Subject::zone(zone.id()));
        let is_off_the_grid = zone.site.depth.is_some() && zone.usable_depth_m().is_none();
        if let Some(depth_m) =
            self.costs.fallback.depth_m.filter(|_| is_off_the_grid && costing.needs_site())
        {
            let message = format!(
                "Zone {}: the depth grid gives it no depth, so its whole cost and its rank rest on \
                 depth_m under [costs], {depth_m} m.",
                zone.id()
            );
            notices.note_about(subject.clone(), message);
        }
        let Some(farm) = &design.farm else {
            let price = self.undesigned(&subject, design, self.setting(zone, None), notices)?;
            if self.assumptions.farm.is_none() {
                self.review_one_turbine(zone, &price, notices);
            }
            return Some(price);
        };
        let price = self.farm(zone, turbines, farm, notices)?;
        let (id, all) = (design.turbine().id(), farm.depths_m.len());
        costing.review_farm_size(&subject, id, farm.made.waked.capacity_mw, notices);
        let unknown = farm.depths_m.iter().filter(|depth_m| depth_m.is_none()).count();
        let has_depths = unknown < all || zone.usable_depth_m().is_some();
        let of_zone_m = self.setting(zone, Some(farm)).depth_m;
        if let Some(depth_m) =
            of_zone_m.filter(|_| unknown > 0 && has_depths && costing.needs_site())
        {
            let message = format!(
                "Zone {}: the depth grid has land or no value at {unknown} of the {all} turbines of \
                 {id}, so those are priced at the zone's mean depth, {depth_m:.0} m.",
                zone.id()
            );
            notices.note_about(subject.with_turbine(id), message);
        }
        Some(price)
    }

    /// A farm of some of the zone's `turbines`.
    pub(super) fn farm(
        &self,
        zone: &ZoneSurvey,
        turbines: &[TurbineDesign],
        farm: &FarmDesign,
        notices: &mut Notices,
    ) -> Option<Price> {
        self.stretched(zone, turbines, farm, 1.0, notices)
    }

    /// The same, as if each array cable were `stretch` times as long.
    pub(super) fn stretched(
        &self,
        zone: &ZoneSurvey,
        turbines: &[TurbineDesign],
        farm: &FarmDesign,
        stretch: f64,
        notices: &mut Notices,
    ) -> Option<Price> {
        let (costing, subject) = (&self.costs.costing, Subject::zone(zone.id()));
        let (cabling, is_by_part) = (farm.cabling.as_ref(), self.costs.is_of_components());
        let lacks_array = is_by_part && cabling.is_some_and(|own| own.array.is_none());
        if costing.needs_site() && (lacks_array || cabling.is_some_and(Cabling::is_stranded)) {
            let message =
                format!("Zone {} has no cost where a farm of it cannot be connected.", zone.id());
            notices.note_about(subject, message);
            return None;
        }
        let of_zone = self.setting(zone, Some(farm));
        let at = |depth_m: &Option<f64>| {
            Setting { depth_m: *depth_m, ..Setting::default() }.or(&of_zone)
        };
        let plants: Vec<Plant> = turbines[farm.kinds.clone()]
            .iter()
            .map(|own| self.plant(own.listed, &own.installed))
            .collect();
        let kinds: Vec<usize> = farm.towers.iter().map(|tower| tower.kind).collect();
        let designed = cabling.and_then(|own| own.array.as_ref().zip(own.connection()));
        if let Some((array, connection)) = designed.filter(|_| is_by_part) {
            let mut works = Works::new(connection);
            for (kind, depth_m) in kinds.iter().zip(&farm.depths_m) {
                works.turbine(&plants[*kind], at(depth_m));
            }
            for (link, cable) in array.network.links().iter().zip(&array.cables) {
                for _ in 0..cable.in_parallel {
                    works.array_link(link.length_m * stretch, cable.price_per_m, cable.mm2);
                }
            }
            return costing.price_works(&subject, &works, notices);
        }
        let price_kind = |(kind, plant): (usize, &Plant)| {
            let depths_m = farm.depths_m.iter().zip(&kinds).filter(|pair| *pair.1 == kind);
            let settings: Vec<Setting> = depths_m.map(|(depth_m, _)| at(depth_m)).collect();
            Some((costing.price(&subject, plant, &settings, notices)?, plant.turbine.rated_kw()))
        };
        let prices: Vec<_> = plants.iter().enumerate().map(price_kind).collect();
        Price::mixed(&prices.into_iter().collect::<Option<Vec<_>>>()?, &kinds)
    }

    /// The zone's own, with the routed length of a farm that has one.
    pub(super) fn setting(&self, zone: &ZoneSurvey, farm: Option<&FarmDesign>) -> Setting {
        let (site, fallback) = (&zone.site, &self.costs.fallback);
        let shore_km = site.shore.map(|shore| shore.centre_km);
        let export = farm.and_then(|own| own.cabling.as_ref()?.export.as_ref());
        let routed_km = export.map(|export| export.mean(Way::length_km));
        let measured = Setting {
            depth_m: zone.usable_depth_m(),
            export_km: routed_km.or(target(site.grid_km, fallback.export_km, shore_km)),
            port_km: target(site.port_km, fallback.port_km, shore_km),
            hs_mean_m: zone.sea.as_ref().and_then(|sea| sea.state.mean_m),
        };
        measured.or(fallback)
    }

    /// Of a turbine in a square farm of some size.
    pub(super) fn tariff(&self, design: &TurbineDesign, farm_mw: f64) -> Option<Tariff> {
        let plant = self.plant(design.listed, &design.installed);
        self.costs.costing.notional_tariff(&plant, &self.notional(&plant, Some(farm_mw)))
    }

    /// Of one turbine that has no farm of its own.
    fn undesigned(
        &self,
        subject: &Subject,
        design: &TurbineDesign,
        setting: Setting,
        notices: &mut Notices,
    ) -> Option<Price> {
        let plant = self.plant(design.listed, &design.installed);
        let farm = self.notional(&plant, None);
        self.costs.costing.notional_price(subject, &plant, &farm, &[setting], 0.0, notices)
    }

    /// The farm that `components` imagines about a turbine: of `farm_mw`, or else of the map's size.
    fn notional(&self, plant: &Plant, farm_mw: Option<f64>) -> NotionalFarm {
        let Some(ImaginedFarm { size, density_mw_km2, cables }) = &self.assumptions.imagined else {
            return NotionalFarm::default();
        };
        let rated_mw = plant.turbine.rated_kw() / 1000.0;
        let per_string = cables.per_string(rated_mw);
        NotionalFarm::new(
            farm_mw.unwrap_or(size.capacity_mw(rated_mw)),
            *density_mw_km2,
            &cables.transmission,
            cables.system,
            cables.catalogue.string_price_per_m(rated_mw, per_string),
            per_string,
        )
    }

    /// A station has no site, so only the figures under `[costs]` can price it.
    pub(super) fn station(
        &self,
        subject: &Subject,
        design: &TurbineDesign,
        notices: &mut Notices,
    ) -> Option<Price> {
        let (Costs { costing, fallback, .. }, plant) =
            (self.costs, self.plant(design.listed, &design.installed));
        let is_expected = self.assumptions.stations_need_costs
            || costing.tariff(&plant).is_none_or(|tariff| tariff.cost(fallback).is_some());
        if !is_expected {
            let (name, model) = (subject.place_name(), costing.model.name);
            let message = format!(
                "{name} has no cost: {model} prices a farm at sea, and [costs] gives no such site for it."
            );
            notices.note_about(subject.clone(), message);
            return None;
        }
        self.undesigned(subject, design, *fallback, notices)
    }

    /// `None`, with a warning, if an input is wholly lacking.
    pub(crate) fn map<'layers>(
        &self,
        sources: &MapSources<'layers>,
        turbines: &[Installed],
        notices: &mut Notices,
    ) -> Option<offing_siting::Costs<'layers>> {
        let Costs { costing, fallback, .. } = self.costs;
        let targets @ [grid, port] = [
            target(sources.power_grid, fallback.export_km, sources.shore),
            target(sources.port, fallback.port_km, sources.shore),
        ];
        let any = |is_measured: bool| is_measured.then_some(0.0);
        let known = Setting {
            depth_m: any(sources.has_depth),
            export_km: any(grid.is_some()),
            port_km: any(port.is_some()),
            hs_mean_m: any(sources.has_waves),
        };
        let tariff = |(index, installed)| {
            let plant = self.plant(Some(index), installed);
            costing.notional_map_tariff(
                &plant,
                &self.notional(&plant, None),
                &known.or(fallback),
                notices,
            )
        };
        let tariffs = turbines.iter().enumerate().map(tariff).collect::<Option<_>>()?;
        Some(offing_siting::Costs { tariffs, targets, fallback: *fallback })
    }

    /// Without `[farm]`, one turbine stands for a farm that the model prices.
    fn review_one_turbine(&self, zone: &ZoneSurvey, price: &Price, notices: &mut Notices) {
        let costing = &self.costs.costing;
        if let Some(deepest_m) = zone.usable_deepest_m() {
            costing.review_mean_depth(&Subject::zone(zone.id()), price, deepest_m, notices);
        }
        if costing.needs_site() && !self.assumptions.flat_loss_has_wakes {
            let message = format!(
                "The zones' costs are for a farm, but take a loss of {:.1} %, with nothing for \
                 wakes, so they are too low. Add [farm], or give wake under [losses].",
                self.assumptions.flat_loss * 100.0
            );
            notices.warn(NO_WAKE_LOSS, message);
        }
    }

    /// `listed` is its index among the `[[turbine]]`s.
    fn plant<'t>(&self, listed: Option<usize>, installed: &'t Installed) -> Plant<'t> {
        Plant {
            turbine: &installed.turbine,
            hub_height_m: installed.hub.height_m,
            price: listed.and_then(|index| self.assumptions.turbine_prices[index]),
        }
    }
}

/// What a distance is measured to: its own layer, or the shore unless `[costs]` gives a figure.
fn target<T>(layer: Option<T>, given_km: Option<f64>, shore: Option<T>) -> Option<T> {
    layer.or(shore.filter(|_| given_km.is_none()))
}
