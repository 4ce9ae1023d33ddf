//! `[costs]`.

use offing_core::Result;
use offing_economics::{Coefficient, Coefficients, CostModel, Costing, Finance, Setting};
use offing_finance::Terms;

use super::keys::{INFLATION_RATE, coefficient, costs};
use super::section::Section;

#[derive(Clone)]
pub(crate) struct Costs {
    pub(crate) costing: Costing,
    pub(crate) currency: String,
    pub(crate) price_year: i32,
    /// From the model's money into that currency and year.
    pub(super) price_factor: Option<f64>,
    /// As given, or as the fixed charge rate implies.
    pub(crate) discount_rate: f64,
    /// Only `douak-2015` has one.
    inflation_rate: f64,
    /// What stands in where the inputs give no figure.
    pub(crate) fallback: Setting,
}

impl Costs {
    /// Whether it prices the designed cables.
    pub(crate) fn is_of_components(&self) -> bool {
        self.costing.kind() == CostModel::Components
    }

    /// The same costs, discounted otherwise.
    pub(crate) fn discounted(&self, discount_rate: f64, lifetime_years: i32) -> Costs {
        let finance = Finance::new(discount_rate, self.inflation_rate, lifetime_years);
        Costs {
            costing: Costing { finance, ..self.costing.clone() },
            discount_rate,
            ..self.clone()
        }
    }

    pub(super) fn real_discount_rate(&self) -> f64 {
        Terms::real_rate(self.discount_rate, self.inflation_rate)
    }

    pub(super) fn read(section: &Section) -> Result<Costs> {
        let kind = section.get(costs::MODEL)?;
        let model = kind.defaults();
        refuse_other_models_keys(section, kind)?;
        let price_factor = section.get(costs::PRICE_FACTOR_TO_CURRENCY)?;
        let chosen = (kind.coefficients().iter())
            .map(|own| Ok((own.key, numbers(section, own, price_factor.unwrap_or(1.0))?)));
        let chosen: Vec<(&str, Vec<f64>)> = chosen.collect::<Result<_>>()?;
        let chosen = |key: &str| chosen.iter().find(|own| own.0 == key).map(|own| &own.1[..]);
        let coefficients = Coefficients::of(model, |key, default| {
            Result::Ok(chosen(key).unwrap_or(default).into())
        })?;
        let lifetime_years = section.or(costs::LIFETIME_YEARS, model.lifetime_years)?;
        section.exclude(
            costs::FIXED_CHARGE_RATE.name,
            &[costs::DISCOUNT_RATE.name],
            "Each follows from the other: give one.",
        )?;
        let (discount_rate, inflation_rate) = match section.get(costs::FIXED_CHARGE_RATE)? {
            Some(rate) => {
                chosen(INFLATION_RATE).iter().for_each(|_| section.note(INFLATION_RATE, 0.0));
                (Finance::discount_rate_of(rate, lifetime_years), 0.0)
            }
            None => (
                section.or(costs::DISCOUNT_RATE, model.discount_rate)?,
                chosen(INFLATION_RATE).map_or(0.0, |rate| rate[0]),
            ),
        };
        let finance = Finance::new(discount_rate, inflation_rate, lifetime_years);
        Ok(Costs {
            costing: Costing { model, coefficients, finance },
            price_factor,
            discount_rate,
            inflation_rate,
            currency: section.or(costs::CURRENCY, model.currency.to_owned())?,
            price_year: section.or(costs::PRICE_YEAR, model.price_year)?,
            fallback: Setting {
                depth_m: section.get(costs::DEPTH_M)?,
                export_km: section.get(costs::GRID_KM)?,
                port_km: section.get(costs::PORT_KM)?,
                hs_mean_m: section.get(costs::HS_MEAN_M)?,
            },
        })
    }
}

fn numbers(section: &Section, own: &Coefficient, price_factor: f64) -> Result<Vec<f64>> {
    let (key, Coefficient { key: name, default, .. }) = (coefficient(own), *own);
    let converted = own.converted_default(price_factor);
    if !key.is_list {
        return Ok(vec![section.converted(&key, converted[0])?]);
    }
    let chosen: Vec<f64> = section.converted(&key, converted)?;
    match (name.ends_with("_terms"), chosen.len()) {
        (true, count) if count != default.len() => Err(section.error(
            name,
            format!("{name} needs {} numbers", default.len()),
            format!("Its default is {default:?}."),
        )),
        (false, 5..) => Err(section.error(
            name,
            format!("{name} has over four numbers"),
            "Give a polynomial up to the cube.",
        )),
        _ => Ok(chosen),
    }
}

fn refuse_other_models_keys(section: &Section, model: CostModel) -> Result<()> {
    let is_own = |key: &str| model.coefficients().iter().any(|own| own.key == key);
    for other in CostModel::ALL {
        let mut keys = other.coefficients().iter().map(|own| own.key);
        if let Some(key) = keys.find(|key| section.has(key) && !is_own(key)) {
            let [other, model] = [*other, model].map(|own| own.defaults().name);
            let cause = format!("{key} belongs to the model {other}, so {model} would ignore it");
            return Err(section.error(key, cause, "Remove it, or set model."));
        }
    }
    Ok(())
}
