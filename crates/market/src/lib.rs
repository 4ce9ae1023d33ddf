//! Hourly prices of power, and what a farm captures of them.

mod capture;
mod clock;
mod prices;
mod table;

pub use capture::{Capture, Sales};
pub use clock::TimeZone;
pub use prices::{PriceKeys, Prices};

offing_core::warning_codes! {
    PRICE_AREAS = "price-areas": "The files of hourly prices are of several bidding zones.";
    PRICE_CURRENCY = "price-currency": "The hourly prices are in another currency than the costs.";
    PRICE_SEASONS = "price-seasons": "The hours that have both a price and wind data are spread unevenly over the seasons.";
}
