//! The price of a turbine or a farm, with warnings of what is missing or out of the model's range.

use offing_core::text::list;
use offing_core::{Mean, Notices, Subject};

use crate::caveats::Extent;
use crate::coefficients::DEA;
use crate::{COST_MISSING, COST_RANGE, Caveats, Cost, CostModel, Costing, Plant, Setting, Tariff};

/// What some turbines of one kind cost.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Price {
    /// Their mean. Its foundation is `mixed` if theirs differ.
    pub cost: Cost,
    /// The mean of their depths, where the model uses that.
    pub depth_m: Option<f64>,
    /// Each one's foundation, where the model has foundations.
    pub foundations: Vec<Option<&'static str>>,
}

impl Price {
    /// Of a farm of several kinds of turbine, from each kind's price and rating. `kinds` gives each
    /// position's index among them. Each kW counts alike.
    pub fn mixed(prices: &[(Price, f64)], kinds: &[usize]) -> Option<Price> {
        let count = |price: &Price| price.foundations.len() as f64;
        let costs: Vec<_> =
            prices.iter().map(|(own, rated_kw)| (own.cost, rated_kw * count(own))).collect();
        let depths_m = prices.iter().filter_map(|(own, _)| Some((own.depth_m?, count(own))));
        let mut foundations: Vec<_> =
            prices.iter().map(|(own, _)| own.foundations.iter()).collect();
        Some(Price {
            cost: Cost::mean(&costs)?,
            depth_m: Mean::of(depths_m).value(),
            foundations: kinds
                .iter()
                .map(|kind| foundations.get_mut(*kind)?.next().copied())
                .collect::<Option<_>>()?,
        })
    }
}

impl Costing {
    /// Prices a turbine in each of some settings, by [`Tariff::quote`]. There is no price unless
    /// every one of them has a cost.
    pub fn price(
        &self,
        subject: &Subject,
        plant: &Plant,
        settings: &[Setting],
        notices: &mut Notices,
    ) -> Option<Price> {
        self.price_named(&subject.place_name(), subject, plant, settings, notices)
    }

    /// The cost in one setting. `subject` starts a sentence, as "Zone A" does.
    #[deprecated = "`price` takes a farm's settings, and gives its warnings their subject"]
    pub fn assess(
        &self,
        subject: &str,
        plant: &Plant,
        setting: &Setting,
        notices: &mut Notices,
    ) -> Option<Cost> {
        Some(self.price_named(subject, &Subject::default(), plant, &[*setting], notices)?.cost)
    }

    /// The tariff for a map, unless `known` lacks a figure that it needs. It warns as
    /// [`Self::price`] does of all that does not depend on the pixel.
    pub fn map_tariff(
        &self,
        plant: &Plant,
        known: &Setting,
        notices: &mut Notices,
    ) -> Option<Tariff> {
        self.checked_tariff("The map", &Subject::default(), plant, &[*known], notices)
    }

    /// Says so if a zone's farm of some turbine is far from the size that the model was made for.
    pub fn review_farm_size(
        &self,
        zone: &Subject,
        turbine_id: &str,
        capacity_mw: f64,
        notices: &mut Notices,
    ) {
        let made_for = match self.kind() {
            CostModel::Nrel2023 => "a farm of 600 MW",
            CostModel::Dea2022 => "a large farm",
            CostModel::Douak2015 => return,
        };
        let basis = format!("{} prices each kW as in {made_for}", self.model.name);
        if capacity_mw < 50.0 {
            let message = format!(
                "{}: its farm of {turbine_id} has {capacity_mw:.0} MW, but {basis}. One under 50 MW \
                 bears its export cable and its installation nearly alone, and costs far more.",
                zone.place_name()
            );
            notices.warn_about(zone.clone().with_turbine(turbine_id), COST_RANGE, message);
        } else if capacity_mw < 300.0 {
            notices.note(format!("{basis}, so it understates the cost of one under 300 MW."));
        } else if capacity_mw > 1500.0 {
            notices
                .note(format!("{basis}, so it misses what one over 1,500 MW gains by its size."));
        }
    }

    /// Says so if a zone is priced as fixed by its mean depth, though part of it is too deep for that.
    pub fn review_mean_depth(
        &self,
        zone: &Subject,
        price: &Price,
        deepest_m: f64,
        notices: &mut Notices,
    ) {
        let Some(mean_m) = price.depth_m else { return };
        let limit_m = self.coefficients.one("max_fixed_depth_m");
        if mean_m <= limit_m && deepest_m > limit_m {
            let message = format!(
                "{} is priced at its mean depth of {mean_m:.0} m, but reaches {deepest_m:.0} m, and \
                 fixed foundations end at {limit_m} m. With [farm], each turbine is priced at its own.",
                zone.place_name()
            );
            notices.note_about(zone.clone(), message);
        }
    }

    fn price_named(
        &self,
        name: &str,
        subject: &Subject,
        plant: &Plant,
        settings: &[Setting],
        notices: &mut Notices,
    ) -> Option<Price> {
        let tariff = self.checked_tariff(name, subject, plant, settings, notices)?;
        let quotes: Vec<_> = settings.iter().map(|setting| tariff.quote(setting)).collect();
        let mut caveats = Caveats::default();
        quotes.iter().for_each(|quote| caveats.add(quote, 1.0));
        let is_level = settings.windows(2).all(|pair| pair[0].depth_m == pair[1].depth_m);
        let extent = if is_level { Extent::Place } else { Extent::Farm(plant.turbine.id()) };
        caveats.review(self, name, subject, extent, notices);
        let costs: Vec<_> =
            quotes.iter().map(|quote| Some((quote.cost()?, 1.0))).collect::<Option<_>>()?;
        let foundations = costs.iter().map(|(cost, _)| cost.foundation).collect();
        let depths_m = settings.iter().filter_map(|setting| Some((setting.depth_m?, 1.0)));
        let depth_m = Mean::of(depths_m).value().filter(|_| tariff.needs_site);
        Some(Price { cost: Cost::mean(&costs)?, depth_m, foundations })
    }

    fn checked_tariff(
        &self,
        name: &str,
        subject: &Subject,
        plant: &Plant,
        settings: &[Setting],
        notices: &mut Notices,
    ) -> Option<Tariff> {
        let (model, id) = (self.model.name, plant.turbine.id());
        let Some(tariff) = self.tariff(plant) else {
            let message =
                format!("Turbine {id} has no cost: {model} needs its price under [[turbine]].");
            notices.warn_about(Subject::turbine(id), COST_MISSING, message);
            return None;
        };
        if let Some(missing) = settings.iter().find_map(|setting| missing(&tariff, setting)) {
            let message = format!("{name} has no cost: {model} needs {missing}.");
            notices.warn_about(subject.clone(), COST_MISSING, message);
            return None;
        }
        self.review_turbine(plant, notices);
        Some(tariff)
    }

    fn review_turbine(&self, Plant { turbine, price, .. }: &Plant, notices: &mut Notices) {
        let least_kw = match self.kind() {
            CostModel::Nrel2023 => 8000.0,
            CostModel::Dea2022 | CostModel::Douak2015 => 0.0,
        };
        if turbine.rated_kw() < least_kw {
            let message = format!(
                "{} prices foundations, cables and operation for 15 MW turbines, so it flatters \
                 those under 8 MW. Use larger turbines, your own coefficients, or model = \"{}\".",
                self.model.name, DEA.name
            );
            notices.warn_about(Subject::turbine(turbine.id()), COST_RANGE, message);
        }
        if let Some(per_kw) =
            price.map(|price| price / turbine.rated_kw()).filter(|own| *own < 50.0)
        {
            let message = format!(
                "The price of turbine {} is {per_kw:.2} a kW. Give it in whole units of money, for \
                 one turbine.",
                turbine.id()
            );
            notices.warn_about(Subject::turbine(turbine.id()), COST_RANGE, message);
        }
    }
}

/// What a tariff needs and a setting lacks, each with the way to give it.
fn missing(tariff: &Tariff, setting: &Setting) -> Option<String> {
    let needs = [
        (
            tariff.needs_site && setting.depth_m.is_none(),
            "its depth ([bathymetry], or depth_m under [costs])",
        ),
        (
            tariff.needs_site && setting.export_km.is_none(),
            "its distance to the grid or shore ([power_grid], [shore], or grid_km under [costs])",
        ),
        (
            tariff.needs_sailing && setting.port_km.is_none(),
            "its distance to a port or shore ([port], [shore], or port_km under [costs])",
        ),
        (
            tariff.needs_sailing && setting.hs_mean_m.is_none(),
            "its mean wave height (a series under [waves], or hs_mean_m under [costs])",
        ),
    ];
    let missing = needs.into_iter().filter_map(|(is_missing, what)| is_missing.then_some(what));
    Some(list(missing, usize::MAX)).filter(|missing| !missing.is_empty())
}
