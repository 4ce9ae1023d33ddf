//! `[losses]`, `[uncertainty]`, `[hydrogen]` and `[pumping]`, with `[costs]` and `[finance]`.

use offing_core::Result;
use offing_economics::Electrolyser;
use offing_farm::{Doubts, ENERGY_DOUBTS};
use offing_market::PriceKeys;

use super::costs::Costs;
use super::data::FileSet;
use super::declare::KeySpec;
use super::finance::{Financing, PowerPrice};
use super::items::TurbineEntry;
use super::keys::{finance, hydrogen, losses, pumping, uncertainty};
use super::section::Section;
use super::siting::ImaginedFarm;

pub(crate) struct Assumptions {
    /// The share of one turbine's gross yield that is lost.
    pub(crate) flat_loss: f64,
    /// A total is taken to include them.
    pub(crate) flat_loss_has_wakes: bool,
    pub(crate) farm: Option<FarmAssumptions>,
    pub(crate) costs: Option<Costs>,
    pub(crate) financing: Option<Financing>,
    pub(crate) rank_errors: RankErrors,
    /// With `[cables]`.
    pub(crate) imagined: Option<ImaginedFarm>,
    /// Of one of each `[[turbine]]`, where it is given.
    pub(crate) turbine_prices: Vec<Option<f64>>,
    /// Beside zones or a map, a mast on land is not expected to have the costs of a farm at sea.
    pub(crate) stations_need_costs: bool,
    pub(crate) hydrogen: Option<Electrolyser>,
    pub(crate) pumping: Option<Pumping>,
}

pub(crate) struct FarmAssumptions {
    /// All but the wakes.
    pub(crate) losses: Vec<(&'static str, f64)>,
    pub(crate) has_given_electrical: bool,
    /// Without it, the uncertainty depends on how the wind was corrected.
    pub(crate) speed_sigma: Option<f64>,
    pub(crate) interannual_sigma: Option<f64>,
    pub(crate) energy_sigmas: Vec<(&'static str, f64)>,
    pub(crate) lifetime_years: f64,
}

/// What the draws of the ranking need besides a farm's own uncertainty.
#[derive(Clone, Copy)]
pub(crate) struct RankErrors {
    pub(crate) capex_sigma: f64,
    pub(crate) opex_sigma: f64,
    pub(crate) speed_shared: f64,
    pub(crate) cell_shared: f64,
    pub(crate) years_shared: f64,
    pub(crate) energy_shared: f64,
    pub(crate) capex_shared: f64,
    pub(crate) opex_shared: f64,
    pub(crate) draws: usize,
}

pub(crate) struct Pumping {
    pub(crate) heads_m: Vec<f64>,
    pub(crate) efficiency: f64,
}

pub(crate) const USUAL_LIFETIME_YEARS: i32 = 25;

impl Assumptions {
    /// With hourly prices.
    pub(crate) fn price_tables(&self) -> Option<(&FileSet, &PriceKeys)> {
        match &self.financing.as_ref()?.price {
            PowerPrice::Hourly { files, keys, .. } => Some((files, keys)),
            PowerPrice::Flat { .. } => None,
        }
    }

    pub(super) fn read(
        top: &Section,
        costs: Option<Costs>,
        turbines: &[TurbineEntry],
        has_farm: bool,
        stations_need_costs: bool,
    ) -> Result<Assumptions> {
        let lifetime_years =
            costs.as_ref().map_or(USUAL_LIFETIME_YEARS, |own| own.costing.finance.lifetime_years);
        let section = top.child(&losses::SECTION)?;
        let (flat_loss, has_parts) =
            (flat_loss(&section)?, loss_parts().any(|key| section.has(key.name)));
        let wake_loss =
            if has_parts { section.get(losses::WAKE)?.unwrap_or(0.0) } else { flat_loss };
        let farm = has_farm.then(|| FarmAssumptions::read(top, lifetime_years)).transpose()?;
        if has_farm {
            // The parts on record are now the farm's, so one turbine's loss is on record as the total.
            section.note(losses::TOTAL.name, offing_core::Value::from(flat_loss));
        }
        let rank_errors = RankErrors::read(&top.child(&uncertainty::SECTION)?)?;
        if !has_farm {
            // On record, that section would imply a farm.
            top.forget(uncertainty::SECTION.name);
        }
        let financing = |costs| top.if_given(&finance::SECTION, |own| Financing::read(own, costs));
        Ok(Assumptions {
            financing: costs.as_ref().map_or(Ok(None), financing)?,
            rank_errors,
            flat_loss,
            flat_loss_has_wakes: wake_loss > 0.0,
            farm,
            costs,
            imagined: None,
            turbine_prices: turbines.iter().map(|turbine| turbine.price).collect(),
            stations_need_costs,
            hydrogen: top.if_given(&hydrogen::SECTION, electrolyser)?,
            pumping: top.if_given(&pumping::SECTION, |own| {
                Ok(Pumping {
                    heads_m: own.get(pumping::HEAD_M)?,
                    efficiency: own.get(pumping::EFFICIENCY)?,
                })
            })?,
        })
    }
}

impl FarmAssumptions {
    pub(crate) const ELECTRICAL: &str = losses::ELECTRICAL.spec.name;

    /// The share of what the wakes leave that the other losses take.
    pub(crate) fn other_loss(&self) -> f64 {
        offing_turbine::combined_loss(self.losses.iter().map(|(_, share)| *share))
    }

    /// The survey's error of the speed stands unless one is given.
    pub(crate) fn doubts(&self, surveyed_speed_sigma: f64) -> Doubts {
        Doubts {
            speed: self.speed_sigma.unwrap_or(surveyed_speed_sigma),
            interannual: self.interannual_sigma,
            energy: self.energy_sigmas.clone(),
            lifetime_years: self.lifetime_years,
        }
    }

    /// `None` if the user gave it.
    pub(crate) fn default_electrical_loss(&self) -> Option<f64> {
        let own = self.losses.iter().find(|(name, _)| *name == Self::ELECTRICAL);
        own.filter(|_| !self.has_given_electrical).map(|(_, share)| *share)
    }

    fn read(top: &Section, lifetime_years: i32) -> Result<FarmAssumptions> {
        let sigmas = top.child(&uncertainty::SECTION)?;
        let losses = top.child(&losses::SECTION)?;
        let is_of_energy = |key: &&KeySpec| ENERGY_DOUBTS.iter().any(|(name, _)| *name == key.name);
        Ok(FarmAssumptions {
            losses: shares(&losses, loss_parts())?,
            has_given_electrical: losses.has(Self::ELECTRICAL),
            speed_sigma: sigmas.get(uncertainty::SPEED)?,
            interannual_sigma: sigmas.get(uncertainty::INTERANNUAL)?,
            energy_sigmas: shares(&sigmas, uncertainty::SECTION.keys.iter().filter(is_of_energy))?,
            lifetime_years: sigmas.or(uncertainty::LIFETIME_YEARS, lifetime_years.into())?,
        })
    }
}

impl RankErrors {
    fn read(section: &Section) -> Result<RankErrors> {
        Ok(RankErrors {
            capex_sigma: section.get(uncertainty::CAPEX)?,
            opex_sigma: section.get(uncertainty::OPEX)?,
            speed_shared: section.get(uncertainty::SPEED_SHARED)?,
            cell_shared: section.get(uncertainty::CELL_SHARED)?,
            years_shared: section.get(uncertainty::YEARS_SHARED)?,
            energy_shared: section.get(uncertainty::ENERGY_SHARED)?,
            capex_shared: section.get(uncertainty::CAPEX_SHARED)?,
            opex_shared: section.get(uncertainty::OPEX_SHARED)?,
            draws: section.get(uncertainty::DRAWS)?,
        })
    }
}

fn loss_parts() -> impl Iterator<Item = &'static KeySpec> {
    losses::SECTION.keys.iter().filter(|key| key.name != losses::TOTAL.name)
}

/// Those of some keys that have a fixed default, each with its value.
fn shares(
    section: &Section,
    keys: impl Iterator<Item = &'static KeySpec>,
) -> Result<Vec<(&'static str, f64)>> {
    keys.filter(|key| key.default.is_some())
        .map(|key| Ok((key.name, section.get_as(key)?)))
        .collect()
}

fn flat_loss(section: &Section) -> Result<f64> {
    let names: Vec<&str> = loss_parts().map(|key| key.name).collect();
    section.exclude(losses::TOTAL.name, &names, "Give the total or its parts.")?;
    if !names.iter().any(|name| section.has(name)) {
        return section.get(losses::TOTAL);
    }
    let parts = loss_parts().map(|key| section.get_as(&key.or(0.0)));
    Ok(offing_turbine::combined_loss(parts.collect::<Result<Vec<f64>>>()?))
}

fn electrolyser(section: &Section) -> Result<Electrolyser> {
    use hydrogen::{CAPEX_PER_KW, OPERATION_SHARE, REPLACEMENT_SHARE, REPLACEMENT_YEARS};
    let parts =
        [CAPEX_PER_KW.name, OPERATION_SHARE.name, REPLACEMENT_SHARE.name, REPLACEMENT_YEARS.name];
    let either = "Give the electrolyser's cost for a kg, or its parts.";
    section.exclude(hydrogen::COST_PER_KG.name, &parts, either)?;
    let electrolyser = Electrolyser {
        kwh_per_kg: section.get(hydrogen::KWH_PER_KG)?,
        converter_efficiency: section.get(hydrogen::CONVERTER_EFFICIENCY)?,
        rating_share: section.get(hydrogen::ELECTROLYSER_SHARE)?,
        capex_per_kw: section.get(CAPEX_PER_KW)?,
        operation_share: section.get(OPERATION_SHARE)?,
        replacement_share: section.get(REPLACEMENT_SHARE)?,
        replacement_years: section.get(REPLACEMENT_YEARS)?,
        given_cost_per_kg: section.get(hydrogen::COST_PER_KG)?,
        is_levelised: section.get(hydrogen::LEVELISED)?,
    };
    if electrolyser.given_cost_per_kg.is_some() {
        parts.iter().for_each(|name| section.forget(name));
    }
    Ok(electrolyser)
}
