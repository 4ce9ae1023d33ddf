//! `[finance]`.

use offing_core::Result;
use offing_core::text::currency_in;
use offing_finance::Terms;
use offing_market::{PriceKeys, TimeZone};

use super::costs::Costs;
use super::data::FileSet;
use super::keys::finance;
use super::section::Section;

const USUAL_DEBT_YEARS: usize = 15;

pub(crate) struct Financing {
    pub(crate) price: PowerPrice,
    /// Its level, times what converts it.
    pub(crate) price_factor: f64,
    pub(crate) terms: Terms,
    pub(crate) decommissioning_per_kw: f64,
}

pub(crate) enum PowerPrice {
    Flat { per_mwh: f64 },
    Hourly { files: FileSet, keys: PriceKeys, stops_at_negative_prices: bool },
}

impl Financing {
    pub(super) fn read(section: &Section, costs: &Costs) -> Result<Financing> {
        let price = price(section, costs)?;
        let to_currency = section.get(finance::PRICE_FACTOR_TO_CURRENCY)?;
        let to_currency = to_currency.filter(|_| matches!(price, PowerPrice::Hourly { .. }));
        Ok(Financing {
            price,
            price_factor: section.get(finance::PRICE_LEVEL)? * to_currency.unwrap_or(1.0),
            terms: terms(section, costs)?,
            decommissioning_per_kw: section.get(finance::DECOMMISSIONING_PER_KW)?,
        })
    }
}

fn price(section: &Section, costs: &Costs) -> Result<PowerPrice> {
    use finance::{PRICE_PER_MWH, PRICES, TIME_ZONE, UTC_OFFSET_H};
    section.exclude(PRICE_PER_MWH.name, &[PRICES.name], "Give a flat price or hourly ones.")?;
    let files = FileSet(section.get(PRICES)?);
    if files.0.is_empty() {
        return Ok(PowerPrice::Flat { per_mwh: section.need(PRICE_PER_MWH)? });
    }
    let one_clock = "Give the time zone, or for a clock without summer time its offset.";
    section.exclude(TIME_ZONE.name, &[UTC_OFFSET_H.name], one_clock)?;
    let mut keys = PriceKeys::default();
    keys.column = section.get(finance::PRICE_COLUMN)?;
    keys.times.columns = section.get(finance::TIME_COLUMN)?;
    keys.times.order = section.get(finance::DATE_ORDER)?;
    keys.times.utc_offset_h = section.get(UTC_OFFSET_H)?;
    keys.time_zone = (section.get(TIME_ZONE)?.as_deref().map(TimeZone::named).transpose())
        .map_err(|error| section.origin(TIME_ZONE.name).blame(error))?;
    keys.is_converted = section.has(finance::PRICE_FACTOR_TO_CURRENCY.name);
    keys.currency = currency_in(&costs.currency);
    let stops_at_negative_prices = section.get(finance::STOP_AT_NEGATIVE_PRICES)?;
    Ok(PowerPrice::Hourly { files, keys, stops_at_negative_prices })
}

fn terms(section: &Section, costs: &Costs) -> Result<Terms> {
    use finance::DEBT_YEARS;
    let lifetime_years = costs.costing.finance.lifetime_years.unsigned_abs() as usize;
    let mut terms = Terms::over(lifetime_years);
    terms.price_escalation = section.get(finance::PRICE_ESCALATION)?;
    terms.inflation = section.get(finance::INFLATION)?;
    let of_costs = Terms::nominal_rate(costs.real_discount_rate(), terms.inflation);
    terms.discount_rate = section.or(finance::DISCOUNT_RATE, of_costs)?;
    terms.target_irr = section.or(finance::TARGET_IRR, terms.discount_rate)?;
    terms.tax_rate = section.get(finance::TAX_RATE)?;
    terms.tax_losses = section.get(finance::TAX_LOSSES)?;
    terms.depreciation_years = section.get(finance::DEPRECIATION_YEARS)?;
    terms.debt_share = section.get(finance::DEBT_SHARE)?;
    terms.debt_rate = section.get(finance::DEBT_RATE)?;
    terms.debt_years = section.or(DEBT_YEARS, USUAL_DEBT_YEARS.min(lifetime_years))?;
    terms.construction_years = section.get(finance::CONSTRUCTION_YEARS)?;
    if terms.debt_share > 0.0 && terms.debt_years > lifetime_years {
        let cause = format!(
            "debt_years ({}) is above the lifetime ({lifetime_years}), so the loan is never repaid",
            terms.debt_years
        );
        let remedy = "Shorten it, or raise lifetime_years under [costs].";
        return Err(section.error(DEBT_YEARS.name, cause, remedy));
    }
    Ok(terms)
}
