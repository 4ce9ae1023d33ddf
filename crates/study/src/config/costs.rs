//! `[costs]`.

use offing_core::Result;
use offing_economics::{Coefficients, Costing, Finance, MODELS, Model};

use super::section::Section;

pub(crate) struct Costs {
    pub(crate) costing: Costing,
    pub(crate) currency: String,
    pub(crate) price_year: i32,
    /// What stands in where the inputs give no figure.
    pub(crate) fallback: offing_economics::Setting,
}

impl Costs {
    pub(super) fn read(section: &Section) -> Result<Costs> {
        let model =
            section.choice_or("model", &MODELS.map(|model| (model.name, model)), MODELS[0])?;
        refuse_other_models_keys(section, model)?;
        let mut inflation_rate = 0.0;
        let coefficients = Coefficients::of(model, |key, default| {
            let chosen = coefficient(section, key, default)?;
            if key == "inflation_rate" {
                inflation_rate = chosen[0];
            }
            Ok::<_, offing_core::Error>(chosen)
        })?;
        let lifetime_years = section.or(
            "lifetime_years",
            section.integer("lifetime_years", 1..=100)?,
            model.lifetime_years,
        );
        section.exclude(
            "fixed_charge_rate",
            &["discount_rate"],
            "Each follows from the other: give one.",
        )?;
        let finance = match section.number("fixed_charge_rate", 0.01..=1.0)? {
            Some(rate) => {
                Finance::new(Finance::discount_rate_of(rate, lifetime_years), 0.0, lifetime_years)
            }
            None => Finance::new(
                section.number_or("discount_rate", 0.0..=0.5, model.discount_rate)?,
                inflation_rate,
                lifetime_years,
            ),
        };
        Ok(Costs {
            costing: Costing { model, coefficients, finance },
            currency: section.or("currency", section.text("currency")?, model.currency.to_owned()),
            price_year: section.or(
                "price_year",
                section.integer("price_year", 1950..=2200)?,
                model.price_year,
            ),
            fallback: offing_economics::Setting {
                depth_m: section.number("depth_m", 0.0..=11_000.0)?,
                export_km: section.number("grid_km", 0.0..=2000.0)?,
                port_km: section.number("port_km", 0.0..=2000.0)?,
                hs_mean_m: section.number("hs_mean_m", 0.0..=10.0)?,
            },
        })
    }
}

fn coefficient(section: &Section, key: &str, default: &[f64]) -> Result<Vec<f64>> {
    if let [default] = default {
        let highest = if key.ends_with("_rate") || key.ends_with("_share") { 1.0 } else { 1e9 };
        return Ok(vec![section.number_or(key, 0.0..=highest, *default)?]);
    }
    let given = Some(section.numbers(key, -1e9..=1e9)?).filter(|given| !given.is_empty());
    let chosen = section.or(key, given, default.to_vec());
    match (key.ends_with("_terms"), chosen.len()) {
        (true, count) if count != default.len() => Err(section.error(
            key,
            format!("{key} needs {} numbers", default.len()),
            format!("Its default is {default:?}."),
        )),
        (false, 5..) => Err(section.error(
            key,
            format!("{key} has over four numbers"),
            "Give a polynomial up to the cube.",
        )),
        _ => Ok(chosen),
    }
}

fn refuse_other_models_keys(section: &Section, model: &Model) -> Result<()> {
    let is_own = |key: &str| model.coefficients.iter().any(|own| own.0 == key);
    for other in MODELS {
        if let Some((key, _)) =
            other.coefficients.iter().find(|(key, _)| section.has(key) && !is_own(key))
        {
            let cause = format!(
                "{key} belongs to the model {}, so {} would ignore it",
                other.name, model.name
            );
            return Err(section.error(key, cause, "Remove it, or set model."));
        }
    }
    Ok(())
}
