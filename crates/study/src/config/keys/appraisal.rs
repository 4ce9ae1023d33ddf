//! The sections that ask whether a farm pays, and what other assumptions would change.

use std::path::PathBuf;

use offing_finance::TaxLosses;
use offing_sheet::DateOrder;

use super::data::{CLOCK_OFFSET_H, ORDER_OF_DATES, TIME_COLUMNS};
use crate::config::declare::{Key, KeySpec, SectionSpec, key, once, repeated, section};
use crate::config::needs::Need;

const OF_PRICES: &[Need] = &[Need::HourlyPrices];

const fn years(name: &'static str, least: f64, most: f64, help: &'static str) -> KeySpec {
    key(name, help).range(least, most).unit("years")
}

section! {
    finance = once("finance", "Each farm's cash flow to its owners, in nominal terms and in the currency of `[costs]`. It implies `[costs]`. Give `price_per_mwh` or `prices`.")
        .needs(&[Need::ZoneYields]).switch();
    PRICE_PER_MWH: Option<f64> = key("price_per_mwh", "A flat electricity price per MWh, in year 1").range(0.0, 1e9).example("100, or give hourly prices");
    PRICES: Vec<PathBuf> = key("prices", "Tables of hourly or finer electricity prices, such as ENTSO-E's exports: files, folders or globs");
    PRICE_COLUMN: Option<String> = key("price_column", "The price column of the price tables: its heading, or its number from 1").otherwise("Detected from the file").needs(OF_PRICES);
    TIME_COLUMN: Vec<String> = TIME_COLUMNS.needs(OF_PRICES);
    DATE_ORDER: Option<DateOrder> = ORDER_OF_DATES.needs(OF_PRICES);
    TIME_ZONE: Option<String> = key("time_zone", "The time zone of the price tables, with its daylight saving, such as `\"Europe/Copenhagen\"`")
        .otherwise("As the heading states").needs(OF_PRICES);
    UTC_OFFSET_H: Option<f64> = CLOCK_OFFSET_H.needs(OF_PRICES);
    PRICE_FACTOR_TO_CURRENCY: Option<f64> = key("price_factor_to_currency", "Converts the hourly prices into the currency of `[costs]` per MWh. If it is set, the tables' own currency and unit are not checked")
        .range(1e-6, 1e6).needs(OF_PRICES);
    PRICE_LEVEL: f64 = key("price_level", "A multiplier on the electricity price, flat or hourly: 0.9 for prices that are 10 % lower").range(0.01, 100.0).or(1.0);
    STOP_AT_NEGATIVE_PRICES: bool = key("stop_at_negative_prices", "Sells no energy while the hourly price is below 0").or_flag(false).needs(OF_PRICES);
    PRICE_ESCALATION: f64 = key("price_escalation", "The yearly rise in the electricity price, as a fraction").range(-0.2, 0.5).or(0.0);
    INFLATION: f64 = key("inflation", "The yearly rise in OPEX, as a fraction. No other amount is inflated").range(0.0, 0.5).or(0.0);
    DISCOUNT_RATE: Option<f64> = key("discount_rate", "The nominal discount rate of the NPV: the owners' required return on equity").range(0.0, 0.5)
        .otherwise("The real rate of `[costs]`, with `inflation` added");
    TARGET_IRR: Option<f64> = key("target_irr", "The IRR for which the strike price is calculated").range(0.0, 0.5).otherwise("`discount_rate`");
    TAX_RATE: f64 = key("tax_rate", "The tax rate on profit").range(0.0, 0.9).or(0.0);
    TAX_LOSSES: TaxLosses = key("tax_losses", "How a year's tax loss is treated: `carried` sets it against later profits, and `refunded` saves tax at once").or_text("carried").needs(&[Need::Tax]);
    DEPRECIATION_YEARS: usize = years("depreciation_years", 1.0, 100.0, "The period of straight-line depreciation, with half a year's share in the first and last years").or(15.0).needs(&[Need::Tax]);
    DEBT_SHARE: f64 = key("debt_share", "The share of CAPEX that is borrowed").range(0.0, 0.95).or(0.0);
    DEBT_RATE: f64 = key("debt_rate", "The interest rate of the loan").range(0.0, 0.5).or(0.05).needs(&[Need::Debt]);
    DEBT_YEARS: Option<usize> = years("debt_years", 1.0, 100.0, "The term of the loan, which is repaid in equal yearly payments").otherwise("15, or the lifetime if that is less").needs(&[Need::Debt]);
    CONSTRUCTION_YEARS: usize = years("construction_years", 0.0, 15.0, "The construction period over which CAPEX is spent. 0 spends it all in year 0").or(0.0);
    DECOMMISSIONING_PER_KW: f64 = key("decommissioning_per_kw", "The decommissioning cost per kW. It is paid in the last year, in that year's money").range(0.0, 1e9).or(0.0);
}

section! {
    scenario = repeated("scenario", 200, "Ranks the zones again with some keys changed. A scenario may not name another file, or change the zones, the stations or the map.")
        .needs(&[Need::Zones]);
    NAME: String = key("name", "The scenario's name. It must be unique in the study, and not `base`").example("\"Rate of 7 %\"");
    SET: Option<serde_json::Value> = key("set", "The keys that the scenario changes, named as for `--set`, with their values, such as `{ \"costs.discount_rate\" = 0.07 }`")
        .example("{ \"costs.discount_rate\" = 0.07 }");
    UNSET: Vec<String> = key("unset", "Keys, sections or items that the scenario removes before it applies `set`, such as `[\"farm.turbines\", \"exclusion.Reserve\"]`");
}
