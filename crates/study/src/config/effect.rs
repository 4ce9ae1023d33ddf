//! Says which keys and sections were given, but do nothing or less than they seem to.

use offing_core::Notices;
use offing_core::text::currency_in;
use offing_farm::Wake;

use super::cables::Cables;
use super::choices::Basis;
use super::costs::Costs;
use super::data::WaveSource;
use super::declare::{Literal, SectionSpec};
use super::finance::Financing;
use super::items::ZoneEntry;
use super::keys::{cables, coefficient, costs, discover, farm, fetch, finance, hydrogen, top};
use super::needs::Need;
use super::study::Config;
use super::suitability::Suitability;
use super::tree::{Node, Value};
use super::values::is_given;
use crate::warnings::COST_CURRENCY;

/// What the config is read for.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Purpose {
    /// `offing run` alone.
    Run,
    /// Any command, as for `offing check`, or a run that `offing submit` made.
    Any,
}

struct Review<'a> {
    config: &'a Config,
    purpose: Purpose,
}

impl Config {
    pub(crate) fn review(&self, purpose: Purpose, notices: &mut Notices) {
        let review = Review { config: self, purpose };
        review.section(&top::SECTION, &self.typed, notices);
        self.assumptions.costs.iter().for_each(|costs| review.currency(costs, notices));
        self.assumptions.financing.iter().for_each(|own| review.financing(own, notices));
        self.cables.iter().for_each(|cables| review.cables(cables, notices));
        self.criteria.suitability.iter().for_each(|own| review.suitability(own, notices));
        review.found_farms(notices);
    }

    /// The same for the one section that `offing fetch` is about.
    pub(crate) fn review_fetch(&self, notices: &mut Notices) {
        let (review, spec) = (Review { config: self, purpose: Purpose::Any }, &fetch::SECTION);
        self.typed
            .get(spec.name)
            .into_iter()
            .for_each(|typed| review.section(spec, typed, notices));
    }
}

impl Review<'_> {
    fn section(&self, spec: &SectionSpec, typed: &Node, notices: &mut Notices) {
        let unmet = |needs: &[Need]| needs.iter().find_map(|need| self.unmet(*need));
        let heading = if spec.name.is_empty() { String::new() } else { spec.heading() };
        // An empty heading that switches nothing on, as the template has, asks for nothing.
        let is_blank = typed.entries().is_empty() && !spec.is_switch;
        if let Some(why) = unmet(spec.needs).filter(|_| !is_blank) {
            return notices.note(format!("{heading}: {why}."));
        }
        let mut by_reason: Vec<(String, Vec<&str>)> = Vec::new();
        for key in spec.all_keys() {
            // A flag that is spelt out at its default asks for nothing.
            let is_off = |node: &Node| matches!((&node.value, key.default), (Value::Flag(given), Some(Literal::Flag(usual))) if *given == usual);
            let given = typed.get(key.name).filter(|node| !is_off(node));
            let Some(why) = given.and_then(|_| unmet(key.needs)) else { continue };
            match by_reason.iter_mut().find(|(other, _)| *other == why) {
                Some((_, names)) => names.push(key.name),
                None => by_reason.push((why, vec![key.name])),
            }
        }
        for (why, names) in by_reason {
            notices.note(format!("{heading} {}: {why}.", names.join(", ")).trim_start());
        }
        for inner in spec.sections {
            for item in typed.get(inner.name).into_iter().flat_map(Node::items) {
                self.section(inner, item, notices);
            }
        }
    }

    /// `None` if it is met, and else what follows from that.
    fn unmet(&self, need: Need) -> Option<String> {
        let config = self.config;
        let costs = config.assumptions.costs.as_ref();
        let financing = config.assumptions.financing.as_ref();
        let suitability = config.criteria.suitability.as_ref();
        let (has_zones, has_map) = (config.has_zones(), config.map.is_some());
        let has_wind = config.era5.is_some() || config.atlas.yields.is_some();
        let has_sea_yields = has_wind && !config.turbines.is_empty();
        let names_turbines = config.zones.iter().any(ZoneEntry::names_turbines);
        let has_zone_yields = has_zones && (has_sea_yields || (has_wind && names_turbines));
        let has_map_yields = has_map && has_sea_yields;
        let has_station_yields = !config.stations.is_empty() && !config.turbines.is_empty();
        let has_wave_files = matches!(config.waves.source, Some(WaveSource::Files { .. }));
        let needs_sailing = costs.is_some_and(|costs| costs.costing.needs_sailing());
        let model = costs.map_or("", |costs| costs.costing.model.name);
        let without =
            |is_met: bool, what: &str| (!is_met).then(|| format!("no effect without {what}"));
        let stands_in = |is_given: bool, layer: &str| {
            is_given.then(|| {
                format!(
                    "it does not override {layer}, and stands in only where that gives no figure"
                )
            })
        };
        let beside = |is_given: bool, what: &str| {
            let but = if has_station_yields { ", but for stations" } else { "" };
            is_given.then(|| format!("no effect beside {what}{but}"))
        };
        match need {
            Need::Sea => without(has_zones || has_map, "a [[zone]], [discover] or [map]"),
            Need::Zones => without(has_zones, "a [[zone]] or [discover]"),
            Need::Yields => without(
                has_zone_yields || has_map_yields || has_station_yields,
                "a yield, which needs a [[turbine]], and [era5] or yield = true under [atlas] for zones or a map, or a [[station]]",
            ),
            Need::YieldsOffTheMap => without(
                has_zone_yields || has_station_yields,
                "a [[turbine]], and zones with [era5] or yield = true under [atlas], or a [[station]]",
            ),
            Need::ZoneYields => without(has_zone_yields, "zones, a [[turbine]], and [era5] or yield = true under [atlas]"),
            Need::AtlasYield => without(config.atlas.yields.is_some(), "yield = true"),
            Need::ZonesOrMapYields => {
                without(has_zones || has_map_yields, "zones, or a map with yields")
            }
            Need::Farms => (!has_zone_yields)
                .then(|| "no farm is laid out without zones, a [[turbine]], and [era5] or yield = true under [atlas]".to_owned()),
            Need::FarmSection => without(config.farm.is_some(), "[farm]"),
            Need::FarmsOrMapYields => self.unmet(Need::Farms).filter(|_| !has_map_yields),
            Need::MapFarms => without(config.farm.is_some() && has_map_yields, "[farm], a [[turbine]], and [era5] or yield = true under [atlas]"),
            Need::NoFarms => (config.farm.is_some() && (has_zone_yields || has_map_yields)).then(|| {
                "no effect on the farms or their costs, which take modelled wakes and the other \
                 parts of [losses]. It is for the figures of one turbine alone"
                    .to_owned()
            }),
            Need::TurbOPark => without(
                config
                    .farm
                    .as_ref()
                    .is_some_and(|farm| matches!(farm.wake, Wake::TurbOPark { .. })),
                "wake = \"turbopark\"",
            ),
            Need::OptimisedLayout => without(
                config.farm.as_ref().is_some_and(|farm| farm.search_effort.is_some()),
                "layout = \"optimised\"",
            ),
            Need::CablePrices => (!costs.is_some_and(Costs::is_of_components)).then(|| {
                "only for choosing cables and systems, since no cost but that of model = \"components\" \
                 uses it"
                    .to_owned()
            }),
            Need::Export(system) => {
                let other = config.cables.as_ref()?.system.filter(|given| *given != system)?;
                Some(format!("no effect beside export = \"{}\"", other.name()))
            }
            Need::Cables => without(config.cables.is_some(), "[cables]"),
            Need::WaveFiles => without(has_wave_files, "wave files under [waves]"),
            Need::WavesInUse => without(
                has_zones || (has_map_yields && needs_sailing),
                "zones, or a map whose costs depend on the waves",
            ),
            Need::HubToCheck => without(
                config.waves.source.is_some()
                    || names_turbines || config.turbines.iter().any(|own| own.hub_height_m.is_none()),
                "waves to clear, since every hub_height_m is given",
            ),
            Need::Costs => without(costs.is_some(), "[costs]"),
            Need::SiteCosts => (!costs.is_some_and(|costs| costs.costing.needs_site()))
                .then(|| format!("no effect, since {model} does not use it")),
            Need::SailingCosts => {
                (!needs_sailing).then(|| format!("no effect, since {model} does not use it"))
            }
            Need::NoBathymetry => stands_in(config.bathymetry.is_some(), "[bathymetry]"),
            Need::NoPowerDensity => stands_in(config.atlas.power_density.is_some(), "power_density"),
            Need::NoWaveFiles => stands_in(has_wave_files, "a series under [waves]"),
            Need::NoPowerGrid => beside(config.power_grid.is_some(), "[power_grid]"),
            Need::NoPort => beside(config.port.is_some(), "[port]"),
            Need::NoFixedChargeRate => {
                self.has(&costs::SECTION, costs::FIXED_CHARGE_RATE.name).then(|| {
                    "no effect beside fixed_charge_rate, which is taken as a real rate".to_owned()
                })
            }
            Need::UnpricedTurbine => (!config.assumptions.turbine_prices.contains(&None) && !names_turbines)
                .then(|| "no effect, since every [[turbine]] has its own price".to_owned()),
            Need::OwnPrices => {
                let costs = costs.filter(|costs| !self.unconverted_money(costs).is_empty())?;
                let year = costs.costing.model.price_year;
                (costs.price_year != year).then(|| {
                    format!("only a label. Nothing is converted, and the defaults of {model} are prices of {year}")
                })
            }
            Need::DefaultMoney => costs
                .filter(|costs| self.default_money(costs).is_empty())
                .map(|_| format!("no effect, since no default price of {model} is in use")),
            Need::HourlyPrices => without(config.assumptions.price_tables().is_some(), "prices"),
            Need::Tax => without(financing.is_some_and(|own| own.terms.tax_rate > 0.0), "tax_rate"),
            Need::Debt => {
                without(financing.is_some_and(|own| own.terms.debt_share > 0.0), "debt_share")
            }
            Need::FigureOnTheMap => {
                let has_figure = match config.criteria.rank_by? {
                    Basis::AtlasSpeed => config.atlas.speed.is_some() || config.era5.is_some(),
                    Basis::NetCf | Basis::NetAep => has_sea_yields,
                    Basis::Lcoe => has_sea_yields && costs.is_some(),
                    Basis::Npv | Basis::Irr => false,
                    Basis::Score => return self.unmet(Need::Zones),
                    Basis::FarmNetCf => has_sea_yields && config.farm.is_some(),
                };
                without(has_zones || has_figure, "zones, since the map does not have that figure")
            }
            Need::SeveralZones => without(
                !config.zones.is_empty()
                    || config.map.iter().flat_map(|map| map.discover).any(|own| own.count() > 1),
                "a second zone to keep clear of",
            ),
            Need::Polygons => without(self.has(&discover::SECTION, discover::CAPACITY_MW.name), "capacity_mw"),
            Need::Criteria => without(suitability.is_some(), "a [[criterion]]"),
            Need::Viewed => without(
                has_zones || suitability.is_some_and(|own| own.has_figure(|name| name.starts_with("view"))),
                "zones, or a criterion of the view",
            ),
            Need::LargeInputs => without(
                config.era5.is_some() || config.bathymetry.is_some() || has_wave_files,
                "[era5], [bathymetry] or wave files, since no cache is kept",
            ),
            Need::LayersToFetch => {
                without(config.fetch.targets().next().is_some(), "bathymetry, boundary or layers")
            }
            Need::SeriesToFetch => without(
                config.era5.is_some() || config.fetch.waves_dataset.is_some(),
                "[era5] or waves_dataset",
            ),
            Need::ZonesAlone => without(config.era5.is_some(), "[era5]").or_else(|| {
                (config.fetch.by_points && has_map).then(|| "no effect, since a map needs ERA5's grid".to_owned())
            }),
            Need::Command(name) => (self.purpose == Purpose::Run)
                .then(|| format!("no effect here: it is for `offing {name}`")),
        }
    }

    fn financing(&self, Financing { terms, .. }: &Financing, notices: &mut Notices) {
        if terms.debt_share > 0.0 && !self.has(&finance::SECTION, finance::DISCOUNT_RATE.name) {
            notices.note(format!(
                "[finance] debt_share: the NPV is at {:.1} %, from [costs]. That rate is for all the \
                 capital, and owners who borrow ask more of their own. Give discount_rate.",
                terms.discount_rate * 100.0
            ));
        }
    }

    fn suitability(&self, suitability: &Suitability, notices: &mut Notices) {
        if self.config.has_zones() && self.config.typed.get(top::RANK_BY.name).is_none() {
            notices.note("The criteria give each zone a score, which ranks them only with rank_by = \"score\".");
        }
        suitability.review_judgements(notices);
    }

    fn found_farms(&self, notices: &mut Notices) {
        if self.config.map.iter().any(|map| map.discover.is_some())
            && self.config.exclusions.is_empty()
        {
            notices.note(
                "There is no [[exclusion]], so the zones that are found may lie in protected areas, \
                 shipping lanes or other farms.",
            );
        }
        let sizes = [farm::TURBINES.name, farm::CAPACITY_MW.name];
        let size = sizes.into_iter().find(|key| self.has(&farm::SECTION, key));
        if let Some(key) = size.filter(|_| self.unmet(Need::Polygons).is_none()) {
            notices.note(format!("[farm] {key}: no effect on the zones that are found, which have capacity_mw of [discover]."));
        }
    }

    fn cables(&self, given: &Cables, notices: &mut Notices) {
        let has = |key: &str| self.has(&cables::SECTION, key);
        let (usual_kv, kv) = (offing_array::DEFAULT_KV, given.array_kv);
        if kv != usual_kv && !has(cables::ARRAY_PER_M.name) {
            notices.note(format!(
                "[cables] array_kv: the array cables run at {kv} kV, but have the prices of {usual_kv} kV \
                 ones. Give array_per_m."
            ));
        }
        for kind in ["ac", "dc", "dc_large"] {
            if has(&format!("{kind}_kv")) && !has(&format!("{kind}_per_m")) {
                notices.note(format!(
                    "[cables] {kind}_kv: prices do not follow the voltage. Give {kind}_per_m, and \
                     those of the substations."
                ));
            }
        }
        let costs = self.config.assumptions.costs.as_ref();
        if let Some(costs) = costs.filter(|own| own.costing.needs_site() && !own.is_of_components())
        {
            notices.note(format!(
                "{} prices cables by its own formulas, from the route's length alone. So AC or DC, the \
                 platforms and the array change a farm's losses, but not its capital. The model \
                 \"components\" prices them.",
                costs.costing.model.name
            ));
        }
    }

    /// Money in one currency under the label of another is a wrong figure.
    fn currency(&self, costs: &Costs, notices: &mut Notices) {
        let (label, model) = (&costs.currency, costs.costing.model);
        let (keys, own) = (self.unconverted_money(costs).join(", "), model.currency);
        if self.unmet(Need::Yields).is_none() && !keys.is_empty() && currency_in(label) != Some(own)
        {
            let message = format!(
                "Costs are labelled {label}, but nothing is converted, and the defaults of {} are in \
                 {own}. Set price_factor_to_currency, or give your own figures for {keys} under {}, or use {own} as \
                 the currency.",
                model.name,
                if costs.is_of_components() { "[costs] and [cables]" } else { "[costs]" }
            );
            notices.warn(COST_CURRENCY, message);
        }
        let prices = [hydrogen::CAPEX_PER_KW.name, hydrogen::COST_PER_KG.name];
        if self.config.assumptions.hydrogen.is_some()
            && self.unmet(Need::YieldsOffTheMap).is_none()
            && !prices.iter().any(|name| self.has(&hydrogen::SECTION, name))
            && currency_in(label) != Some("USD")
        {
            let message = format!(
                "The cost of hydrogen is labelled {label}, but the electrolyser's default price is in \
                 USD. Give capex_per_kw under [hydrogen], in {label}."
            );
            notices.warn(COST_CURRENCY, message);
        }
    }

    fn unconverted_money(&self, costs: &Costs) -> Vec<&'static str> {
        if costs.price_factor.is_some() { Vec::new() } else { self.default_money(costs) }
    }

    /// The model's amounts of money that are in use and were not given.
    fn default_money(&self, costs: &Costs) -> Vec<&'static str> {
        let money = costs.costing.kind().coefficients().iter().filter(|own| own.is_money);
        let of_cables = cables::SECTION
            .all_keys()
            .into_iter()
            .filter(|key| key.needs.contains(&Need::CablePrices));
        (money.map(|own| (&costs::SECTION, coefficient(own))))
            .chain(of_cables.map(|key| (&cables::SECTION, key)))
            .filter(|(_, key)| key.needs.iter().all(|need| self.unmet(*need).is_none()))
            .filter(|(section, key)| {
                !self.typed(section, key.name).is_some_and(|node| is_given(key, node))
            })
            .map(|(_, key)| key.name)
            .collect()
    }

    fn has(&self, section: &SectionSpec, key: &str) -> bool {
        self.typed(section, key).is_some()
    }

    fn typed(&self, section: &SectionSpec, key: &str) -> Option<&Node> {
        self.config.typed.get(section.name)?.get(key)
    }
}
