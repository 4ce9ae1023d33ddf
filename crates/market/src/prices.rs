//! The prices of some files, as one series by the hour.

use std::collections::BTreeSet;
use std::path::PathBuf;

use offing_core::text::list;
use offing_core::time::{HOUR_S, iso};
use offing_core::{Error, Notices, Result};
use offing_sheet::TimeKeys;

use crate::clock::TimeZone;
use crate::table::{PriceTable, Quote};
use crate::{PRICE_AREAS, PRICE_CURRENCY};

/// What a config says of its tables of prices. What it leaves out is found in the files.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct PriceKeys {
    /// `price_column`.
    pub column: Option<String>,
    /// Those of the time.
    pub times: TimeKeys,
    /// `time_zone`.
    pub time_zone: Option<TimeZone>,
    /// Whether `price_factor_to_currency` is given, which is taken to convert their unit and currency.
    pub is_converted: bool,
    /// The ISO code of the costs' currency, if its label shows one.
    pub currency: Option<&'static str>,
}

/// Prices for each MWh, by the hour in UTC.
#[derive(Debug)]
pub struct Prices {
    /// Counted from 1970.
    first_hour: i64,
    hours: Vec<Option<Hour>>,
    first_file: PathBuf,
}

/// Means over the quarters of an hour, or whatever steps the market has.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Hour {
    pub(crate) price: f64,
    /// With each negative price as 0.
    pub(crate) paid_price: f64,
    /// The share of the time in which the price is not negative.
    pub(crate) paid_share: f64,
}

impl Prices {
    /// The most files of one series.
    const MOST_FILES: usize = 200;

    /// Files may overlap where they agree.
    pub fn read(paths: &[PathBuf], keys: &PriceKeys, notices: &mut Notices) -> Result<Prices> {
        if !(1..=Self::MOST_FILES).contains(&paths.len()) {
            let cause = format!("there are {} files of prices", paths.len());
            return Err(Error::input(cause, format!("Give 1 to {}.", Self::MOST_FILES)));
        }
        let read = |path: &PathBuf| {
            PriceTable::read(path, keys, notices).map_err(|error| error.in_file(path))
        };
        let tables: Vec<PriceTable> = paths.iter().map(read).collect::<Result<_>>()?;
        review_areas(&tables, notices);
        review_currencies(paths, &tables, keys, notices)?;
        let of_file = |(file, table): (usize, PriceTable)| {
            table.quotes.into_iter().map(move |quote| (quote, file))
        };
        let mut quotes: Vec<(Quote, usize)> =
            tables.into_iter().enumerate().flat_map(of_file).collect();
        quotes.sort_by_key(|(quote, _)| quote.time_s);
        quotes.dedup_by_key(|(quote, _)| *quote);
        if let Some([(one, first), (other, second)]) =
            quotes.windows(2).find(|pair| pair[0].0.time_s == pair[1].0.time_s)
        {
            let cause = format!(
                "{} has the price {} here, and {} in {}",
                iso(one.time_s),
                other.price,
                one.price,
                paths[*first].display()
            );
            let remedy = "Give the files of one market and one bidding zone.";
            return Err(Error::input(cause, remedy).in_file(&paths[*second]));
        }
        let quotes = quotes.iter().map(|(quote, _)| (quote.time_s, quote.price));
        Ok(Prices { first_file: paths[0].clone(), ..Prices::of(quotes) })
    }

    /// From instants in rising order, each with the price from then on.
    pub fn of(quotes: impl IntoIterator<Item = (i64, f64)>) -> Prices {
        let by_hour = quotes.into_iter().map(|(time_s, price)| (time_s.div_euclid(HOUR_S), price));
        let quotes: Vec<(i64, f64)> = by_hour.collect();
        let (first_hour, mut hours) = (quotes.first().map_or(0, |first| first.0), Vec::new());
        for own in quotes.chunk_by(|a, b| a.0 == b.0) {
            let mean = |of: fn(f64) -> f64| {
                own.iter().map(|(_, price)| of(*price)).sum::<f64>() / own.len() as f64
            };
            hours.resize(usize::try_from(own[0].0 - first_hour).unwrap_or_default(), None);
            hours.push(Some(Hour {
                price: mean(|price| price),
                paid_price: mean(|price| price.max(0.0)),
                paid_share: mean(|price| f64::from(price >= 0.0)),
            }));
        }
        Prices { first_hour, hours, first_file: PathBuf::new() }
    }

    pub(crate) fn at(&self, time_s: i64) -> Option<Hour> {
        *self.hours.get(usize::try_from(time_s.div_euclid(HOUR_S) - self.first_hour).ok()?)?
    }

    /// In words that follow "are".
    pub(crate) fn span(&self) -> String {
        let [first, last] =
            [0, self.hours.len() as i64 - 1].map(|hour| iso((self.first_hour + hour) * HOUR_S));
        format!("for {} hours from {first} to {last}", self.hours.iter().flatten().count())
    }

    pub(crate) fn blame(&self, error: Error) -> Error {
        error.in_file(&self.first_file)
    }
}

/// A zone may have been renamed, as Germany's was in 2018, so this is no error.
fn review_areas(tables: &[PriceTable], notices: &mut Notices) {
    let areas: BTreeSet<&str> = tables.iter().filter_map(|own| own.area.as_deref()).collect();
    if areas.len() > 1 {
        let message = format!(
            "The files of prices are of several bidding zones, and are pooled: {}. Give those of one.",
            list(areas, 5)
        );
        notices.warn(PRICE_AREAS, message);
    }
}

fn review_currencies(
    paths: &[PathBuf],
    tables: &[PriceTable],
    keys: &PriceKeys,
    notices: &mut Notices,
) -> Result<()> {
    let mut stated = paths.iter().zip(tables).filter_map(|(path, own)| Some((path, own.currency?)));
    let Some((_, first)) = stated.next() else { return Ok(()) };
    if let Some((path, other)) = stated.find(|(_, own)| *own != first) {
        let cause = format!("the files of prices are in {}", list([first, other], 2));
        return Err(Error::input(cause, "Give files of one currency.").in_file(path));
    }
    if !keys.is_converted && keys.currency != Some(first) {
        let message = format!(
            "The hourly prices are in {first}, but the costs are not, and nothing is converted. Under \
             [costs], set currency = \"{first}\" with price_factor_to_currency; or convert the prices \
             with the same key under [finance]."
        );
        notices.warn(PRICE_CURRENCY, message);
    }
    Ok(())
}
