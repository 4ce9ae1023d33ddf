//! A scenario as a config of its own, and the first step that it changes.

use offing_core::{Error, Notices, Result};

use super::choices::Correction;
use super::costs::Costs;
use super::difference::{Difference, Recorded};
use super::effect::Purpose;
use super::finance::Financing;
use super::items::ZoneEntry;
use super::keys::costs;
use super::scenario::{ScenarioEntry, elsewhere};
use super::study::Config;

pub(crate) struct Variant<'a> {
    pub(crate) entry: &'a ScenarioEntry,
    pub(crate) config: Config,
    pub(crate) reach: Reach,
    /// What is doubtful in its config.
    pub(crate) warnings: Notices,
}

/// How far back a change reaches. Every later step is repeated too.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Reach {
    /// No figure of a scenario depends on it.
    Nothing,
    Appraise,
    /// The limits, which also shape the ground of a zone that has land or a neighbour in it.
    Limits,
    Design,
    Survey,
}

impl Config {
    /// Refuses a scenario that is no valid config, and says what in one has no effect.
    pub(crate) fn variants(&self, notices: &mut Notices) -> Result<Vec<Variant<'_>>> {
        let mut of_study = Notices::default();
        if !self.scenarios.is_empty() {
            self.review(Purpose::Any, &mut of_study);
        }
        let variant = |entry| {
            let mut variant = Variant::of(self, entry).map_err(|error| entry.blame(error))?;
            variant.review(self, &of_study, notices);
            Ok(variant)
        };
        self.scenarios.iter().map(variant).collect()
    }
}

impl<'a> Variant<'a> {
    fn of(study: &Config, entry: &'a ScenarioEntry) -> Result<Variant<'a>> {
        let mut config = study.under(entry)?;
        // Neither is among a scenario's results.
        config.assumptions.hydrogen = None;
        if config.correction() != Correction::Station {
            config.stations.clear();
        }
        let sides = [study, &config].map(|own| Recorded { resolved: &own.resolved, given: None });
        let mut differences = Difference::between(sides);
        differences.retain(|own| own.ends()[0] != "scenario");
        if let Some(file) = differences.iter().find(|own| own.is_path && !own.values[1].is_null()) {
            let key = file.path.join(".");
            return Err(elsewhere(format!(
                "it names another file as {key}, which changes the inputs"
            )));
        }
        refuse_inherited_factor(study, &config, entry)?;
        let reach = differences.iter().map(|own| reach(own, study, &config)).max();
        let reach = reach.unwrap_or(Reach::Nothing);
        Ok(Variant { entry, config, reach, warnings: Notices::default() })
    }

    fn review(&mut self, study: &Config, of_study: &Notices, notices: &mut Notices) {
        let (name, mut said) = (&self.entry.name, Notices::default());
        self.config.review(Purpose::Any, &mut said);
        for note in said.notes().iter().filter(|note| !of_study.notes().contains(note)) {
            notices.note(format!("The scenario \"{name}\", {note}"));
        }
        let [before, after] = [study, &self.config].map(|own| &own.assumptions);
        if before.flat_loss_has_wakes && !after.flat_loss_has_wakes {
            notices.note(format!(
                "The scenario \"{name}\" lists parts under [losses], so one turbine alone loses only \
                 those: {:.1} % in place of {:.1} %. So compare farms, which keep every other loss, \
                 and not its net_aep_gwh or net_cf.",
                after.flat_loss * 100.0,
                before.flat_loss * 100.0
            ));
        }
        if let Some((before, after)) = before
            .costs
            .as_ref()
            .zip(before.financing.as_ref())
            .zip(after.costs.as_ref().zip(after.financing.as_ref()))
        {
            review_finance(name, before, after, notices);
        }
        let has_polygons = study.map.as_ref().and_then(|map| map.discover?.capacity_mw()).is_some();
        let [before, after] =
            [study, &self.config].map(|own| Some(own.farm.as_ref()?.arrangement.size));
        if has_polygons && before != after {
            notices.note(format!(
                "The scenario \"{name}\" changes the size of farms, but the zones that were found keep \
                 their outlines and their capacity_mw."
            ));
        }
        if self.reach == Reach::Nothing {
            notices
                .note(format!("The scenario \"{name}\" changes nothing that a rank depends on."));
        }
        self.warnings = said;
    }
}

/// Says where a change of the costs does not do to the returns what it seems to.
fn review_finance(
    name: &str,
    (costs_before, before): (&Costs, &Financing),
    (costs, after): (&Costs, &Financing),
    notices: &mut Notices,
) {
    if costs.discount_rate != costs_before.discount_rate
        && after.terms.discount_rate == before.terms.discount_rate
    {
        notices.note(format!(
            "The scenario \"{name}\" changes the rate of the cost of energy. The NPV keeps \
             finance.discount_rate."
        ));
    }
    if costs.currency != costs_before.currency {
        notices.note(format!(
            "The scenario \"{name}\" has its costs in {}, so it takes the price of power to be in that too.",
            costs.currency
        ));
    }
}

/// The study's factor converts its own model's money, and would mislabel another's.
fn refuse_inherited_factor(study: &Config, config: &Config, entry: &ScenarioEntry) -> Result<()> {
    let key = costs::PRICE_FACTOR_TO_CURRENCY.name;
    let [before, after] = [study, config].map(|own| {
        let model =
            own.assumptions.costs.as_ref().filter(|own| own.price_factor.is_some())?.costing.model;
        Some(format!("{} of {}", model.currency, model.price_year))
    });
    match before.zip(after).filter(|(a, b)| a != b && !entry.sets(costs::SECTION.name, key)) {
        None => Ok(()),
        Some((before, after)) => Err(Error::input(
            format!("its model is in {after}, but {key} converts {before}"),
            format!("Set \"costs.{key}\" in the scenario too."),
        )),
    }
}

/// What is not known to need less is surveyed again.
fn reach(difference: &Difference, study: &Config, config: &Config) -> Reach {
    let has_prices = config.assumptions.price_tables().is_some();
    // Those turbines were looked up when the zones and the neighbours were read.
    let names_turbines = study.zones.iter().any(ZoneEntry::names_turbines)
        || study.farm.as_ref().is_some_and(|farm| !farm.neighbours.is_empty());
    match difference.ends() {
        ["hydrogen" | "pumping" | "access" | "export" | "fetch", _] => Reach::Nothing,
        ["costs", "grid_km"] if config.cables.is_some() => Reach::Survey,
        ["costs", "currency"] | ["finance", "price_factor_to_currency"] if has_prices => {
            Reach::Survey
        }
        [
            "finance",
            "price_column" | "time_column" | "date_order" | "time_zone" | "utc_offset_h",
        ] if has_prices => Reach::Survey,
        // The map's keys follow the farm's, and only an imagined farm's price reads them.
        ["rank_by" | "losses" | "uncertainty" | "costs" | "finance" | "map", _] => Reach::Appraise,
        ["score", _] | ["criterion", "weight" | "best" | "worst"] => Reach::Appraise,
        ["turbine", "price"] => Reach::Appraise,
        ["screening", _] if !config.has_siting() => Reach::Limits,
        ["turbine", _] if !names_turbines => Reach::Design,
        ["waves", "min_air_gap_m" | "tide_m" | "surge_m"] => Reach::Design,
        ["cables", key] if key.starts_with("land") => Reach::Survey,
        ["farm" | "cables", _] if !difference.is_of_a_table() => Reach::Design,
        _ => Reach::Survey,
    }
}
