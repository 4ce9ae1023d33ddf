//! One table of prices, as ENTSO-E's Transparency Platform or an exchange exports it.

use std::collections::{BTreeSet, HashMap};
use std::path::Path;

use offing_core::text::{currency_in, list};
use offing_core::{Error, Notices, Result};
use offing_sheet::{Heading, Sheet, Table, Times, Wanted, is_missing, is_number, warn_of_zone};

use crate::clock::{Reading, TimeZone, start_of_interval};
use crate::prices::PriceKeys;

/// Twenty years by the quarter of an hour, in ENTSO-E's form.
const MOST_BYTES: u64 = 100_000_000;
const PRICE: &str = "price prices preis prix precio prijs pris lmp";
/// What loggers write for a missing value. No market has cleared at one.
const MARKS: [f64; 2] = [9999.0, 99_999.0];

pub(crate) struct PriceTable {
    pub(crate) quotes: Vec<Quote>,
    pub(crate) currency: Option<&'static str>,
    /// The bidding zone, as ENTSO-E names it.
    pub(crate) area: Option<String>,
}

/// The price from an instant on.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Quote {
    pub(crate) time_s: i64,
    pub(crate) price: f64,
}

impl PriceTable {
    pub(crate) fn read(path: &Path, keys: &PriceKeys, notices: &mut Notices) -> Result<PriceTable> {
        let names: Vec<String> = keys.column.iter().cloned().collect();
        let holds_prices = |sheet: &Sheet| Table::is_in(sheet, &names, is_price);
        let sheet = unwrapped(Sheet::read_where(path, MOST_BYTES, holds_prices)?, path)?;
        let cells = || (0..sheet.len()).flat_map(|row| sheet.row(row));
        let in_cells = cells().find_map(|cell| Some(amount(cell)?.1));
        let area = cells().find(|cell| cell.starts_with("BZN|")).map(str::to_owned);
        let sheet = sheet.with_cells(plain_cell);
        let table = Table::find(&sheet, &names, is_price)?;
        table.check_widths()?;
        let times = table.times(&keys.times)?.ok_or_else(|| {
            Error::input("it has no column of times", "Add one, or set time_column.")
        })?;
        let column = price_column(&table, &times, keys)?;
        let (heading, rows) = (&table.headings()[column], one_auction(&table)?);
        if !keys.is_converted && heading.mentions(&["kwh"]) {
            let remedy = "Set price_factor_to_currency under [finance]: 1000, or 10 for cents.";
            return Err(Error::input(format!("{heading} is for a kWh, and not a MWh"), remedy));
        }
        let prices = sheet.numbers(column, &rows)?;
        let zone = time_zone(&table, &times, keys, &rows);
        let quotes = quotes(&sheet, &rows, &times.instants(&rows)?, &prices, zone.as_ref())?;
        if quotes.is_empty() {
            return Err(Error::input(format!("{heading} holds no price"), "Export it again."));
        }

        let file = path.file_name().unwrap_or_default().to_string_lossy();
        let clock = match (&zone, times.unknown_zone()) {
            (Some(zone), _) => format!("local, with the summer time of {}", zone.name()),
            (None, unknown) => {
                unknown.iter().for_each(|said| warn_of_zone(&file, said, notices));
                times.to_string()
            }
        };
        let currency = currency_of(heading).or(in_cells).or_else(|| {
            let column = table.headings().iter().position(|own| own.is("currency"))?;
            rows.iter().find_map(|row| currency_in(sheet.cell(*row, column)))
        });
        let of_area = area.as_ref().map(|own| format!(" of {own}")).unwrap_or_default();
        notices.note(format!("The prices are {heading}{of_area}. Their times are {clock}."));
        if currency.is_none() && !keys.is_converted {
            notices.note("The prices state no currency, so they are taken to be in that of [costs], for a MWh.");
        }
        table.left_out().iter().for_each(|rows| notices.note(format!("{file}: {rows}")));
        Ok(PriceTable { quotes, currency, area })
    }
}

/// A spreadsheet that expects semicolons puts each line of an export into one cell, and saves it so.
fn unwrapped(sheet: Sheet, path: &Path) -> Result<Sheet> {
    if sheet.row(0).len() > 1 || !sheet.cell(0, 0).contains(",\"") {
        return Ok(sheet);
    }
    let lines: Vec<&str> = (0..sheet.len()).map(|row| sheet.cell(row, 0)).collect();
    Sheet::parse(&lines.join("\n"), path)
}

/// ENTSO-E gives each time as an interval, and marks a price that is "not expected".
fn plain_cell(cell: &str) -> &str {
    match amount(cell) {
        Some((number, _)) => number,
        None if cell.eq_ignore_ascii_case("n/e") => "",
        None => start_of_interval(cell).unwrap_or(cell),
    }
}

/// The number and the currency of a cell such as `56.56 EUR`, as ENTSO-E's oldest exports have.
fn amount(cell: &str) -> Option<(&str, &'static str)> {
    let (number, unit) = cell.rsplit_once(' ').filter(|(_, unit)| unit.len() == 3)?;
    Some((number, currency_in(unit).filter(|_| is_number(number))?))
}

fn is_price(heading: &Heading) -> bool {
    heading.has(PRICE) || heading.mentions(&["/mwh", "/kwh", "per mwh", "per_mwh", "_mwh"])
}

fn currency_of(heading: &Heading) -> Option<&'static str> {
    currency_in(&format!("{} {}", heading.words().join(" "), heading.unit()))
        .or_else(|| currency_in(heading.text()))
}

/// The day-ahead price before any other, and then the one in the costs' currency.
fn price_column(table: &Table, times: &Times, keys: &PriceKeys) -> Result<usize> {
    let (sheet, headings) = (table.sheet(), table.headings());
    let rank = |column: usize| {
        let heading = &headings[column];
        let has_numbers = table.rows().iter().any(|row| is_number(sheet.cell(*row, column)));
        let may_be = is_price(heading) || headings.len() == times.columns().len() + 1;
        (may_be && !times.columns().contains(&column)).then(|| {
            let is_foreign = currency_of(heading) != keys.currency;
            (heading.has("intraday"), !has_numbers, !heading.has(PRICE), is_foreign)
        })
    };
    let wanted = Wanted::new("the price", "price_column").named(keys.column.as_deref());
    wanted.among_columns(headings, rank)?.ok_or_else(|| wanted.lacking(headings))
}

/// The rows of one bidding zone's main auction. Germany and Austria have a second, small one.
fn one_auction(table: &Table) -> Result<Vec<usize>> {
    let (sheet, mut rows) = (table.sheet(), table.rows().to_vec());
    let column = |name: &str| table.headings().iter().position(|own| own.is(name));
    let distinct = |rows: &[usize], column: usize| -> BTreeSet<&str> {
        rows.iter().map(|row| sheet.cell(*row, column)).filter(|own| !is_missing(own)).collect()
    };
    if let Some(areas) = column("area").map(|own| distinct(&rows, own)).filter(|own| own.len() > 1)
    {
        let cause = format!("it holds the prices of several areas: {}", list(areas, 5));
        return Err(Error::input(cause, "Keep the rows of one."));
    }
    if let Some(sequence) = column("sequence").filter(|own| distinct(&rows, *own).len() > 1) {
        let is_later = |cell: &str| cell.ends_with(['2', '3']) && !is_number(cell);
        rows.retain(|row| !is_later(sheet.cell(*row, sequence)));
    }
    Ok(rows)
}

/// `None` where the times state their offset, or keep one all the year.
fn time_zone(table: &Table, times: &Times, keys: &PriceKeys, rows: &[usize]) -> Option<TimeZone> {
    let (sheet, columns) = (table.sheet(), times.columns());
    let clock = sheet.clock(columns.to_vec());
    if keys.times.utc_offset_h.is_some() || sheet.states_offset(&clock, *rows.first()?) {
        return None;
    }
    let headings = || columns.iter().map(|column| &table.headings()[*column]);
    let in_headings = || {
        headings().find_map(|own| TimeZone::mentioned(&format!("{} {}", own.text(), own.unit())))
    };
    let in_titles = || {
        let mut titles = (0..table.header()).flat_map(|row| sheet.row(row));
        titles.find_map(TimeZone::mentioned).filter(|_| !headings().any(|own| own.has("utc gmt")))
    };
    keys.time_zone.clone().or_else(in_headings).or_else(in_titles)
}

/// `clock_s` and `prices` go with `rows`.
fn quotes(
    sheet: &Sheet,
    rows: &[usize],
    clock_s: &[i64],
    prices: &[Option<f64>],
    zone: Option<&TimeZone>,
) -> Result<Vec<Quote>> {
    let readings = match zone {
        Some(zone) => zone.read(clock_s),
        None => clock_s.iter().copied().map(Reading::Plain).collect(),
    };
    let repeats_an_hour =
        readings.iter().any(|own| matches!(own, Reading::Repeated { is_again: true, .. }));
    let (mut quotes, mut earlier) = (Vec::new(), HashMap::new());
    for ((&row, reading), price) in rows.iter().zip(readings).zip(prices) {
        let refuse = |cause: String, remedy| Err(Error::input(cause, remedy).at(sheet.place(row)));
        let (time_s, price) = match (reading, *price) {
            (_, None) => continue,
            (_, Some(price)) if MARKS.contains(&price.abs()) => {
                return refuse(format!("{price} is no price"), "Leave a missing price blank.");
            }
            (Reading::Plain(time_s) | Reading::Repeated { time_s, .. }, Some(price)) => {
                (time_s, price)
            }
            // The autumn shows that the clock does change, so this is a filler.
            (Reading::Skipped, _) if repeats_an_hour => continue,
            (Reading::Skipped, _) => {
                let zone = zone.map_or("", TimeZone::name);
                return refuse(
                    format!("this hour has a price, but the summer time of {zone} skips it"),
                    "If the clock keeps one offset all the year, set utc_offset_h. Else remove the row.",
                );
            }
        };
        match earlier.insert(time_s, (row, price)) {
            None => quotes.push(Quote { time_s, price }),
            Some((_, other)) if other == price => {}
            Some((other_row, _)) => {
                return refuse(
                    format!("its time has another price in {}", sheet.place(other_row)),
                    "If the clock is local and repeats an hour in autumn, set time_zone, such as \
                     \"Europe/Copenhagen\". Else keep the rows of one market.",
                );
            }
        }
    }
    Ok(quotes)
}
