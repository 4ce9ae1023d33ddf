//! Checks each download, puts it in place, and removes the fetched files that it outdates.

use std::collections::HashSet;
use std::fs;
use std::path::{Path, PathBuf};

use offing_core::text::count;
use offing_core::time::HOUR_S;
use offing_core::{Error, LonLat, Result};
use offing_cube::{Catalog, Header, Span};
use offing_fetch::{Ledger, Month, Order, Product, Receipt, Recipient};

use super::needs::LASTING_GAP_PAUSE_DAYS;
use super::publication::{can_be_final, provisional_months};
use super::stock::{ordered_variables, variables};
use crate::config::Config;

pub(crate) struct Depot<'a> {
    config: &'a Config,
    now_s: i64,
    say: &'a dyn Fn(&str),
    /// Whether any download lacked hours that have been published.
    pub(crate) has_gaps: bool,
}

/// The hours of an order that a file holds, for the variable that has fewest.
#[derive(Default)]
struct Tally {
    hours: usize,
    provisional: usize,
    has_gaps: bool,
}

impl<'a> Depot<'a> {
    pub(crate) fn new(config: &'a Config, now_s: i64, say: &'a dyn Fn(&str)) -> Self {
        Depot { config, now_s, say, has_gaps: false }
    }

    /// Removes each earlier file of ours whose every hour is in later ones, and no less final.
    fn retire(&self, ledger: &mut Ledger, new: &Order) -> Result<()> {
        let folder = self.folder(new);
        let overlap = |a: &Order, b: &Order| {
            a.product == b.product
                && (a.product.is_timeless() || (a.first <= b.last && b.first <= a.last))
        };
        let mut index = 0;
        while index + 1 < ledger.receipts.len() {
            let old = &ledger.receipts[index];
            let path = old.file.as_ref().map(|name| folder.join(name));
            let is_gone = match path {
                _ if !overlap(&old.order, new) => false,
                None => new.area.union(old.order.area) == new.area,
                Some(path) if path.parent() != Some(&folder) || !path.exists() => true,
                Some(path) if old.matches(&path) => {
                    let later = ledger.receipts[index + 1..].iter();
                    let later = later.filter(|receipt| overlap(&receipt.order, &old.order));
                    let later: Vec<_> =
                        later.filter_map(|r| Some(folder.join(r.file.as_ref()?))).collect();
                    let outdated = is_outdated(&old.order, &path, &later);
                    if outdated {
                        offing_platform::require_replaceable(std::slice::from_ref(&path))?;
                        fs::remove_file(&path).map_err(|error| Error::writing(&path, &error))?;
                        self.say(&format!("Removed {}, which this replaces.", path.display()));
                    }
                    outdated
                }
                // It has changed, so it may be the user's work. A run passes over this ending.
                Some(path) if catalog(&old.order, std::slice::from_ref(&path)).is_err() => {
                    let aside = path.with_added_extension("bak");
                    let moved = !aside.exists() && fs::rename(&path, &aside).is_ok();
                    if moved {
                        self.say(&format!("The damaged file is now {}.", aside.display()));
                    }
                    moved
                }
                Some(_) => true,
            };
            if is_gone {
                ledger.receipts.remove(index);
            } else {
                index += 1;
            }
        }
        ledger.save()
    }
}

impl Recipient for Depot<'_> {
    fn folder(&self, order: &Order) -> PathBuf {
        let fetch = &self.config.fetch;
        if order.product.is_waves() { &fetch.waves } else { &fetch.era5 }.path.clone()
    }

    fn receive(&mut self, ledger: &mut Ledger, order: &Order, file: Option<&Path>) -> Result<()> {
        let mut receipt = Receipt {
            order: order.clone(),
            file: None,
            digest: String::new(),
            received_s: self.now_s,
            has_gaps: false,
            earlier_tries: 0,
        };
        let Some(file) = file else {
            self.say(&format!("Not published yet: {order}."));
            ledger.receipts.retain(|old| old.file.is_some() || old.order != *order);
            ledger.receipts.push(receipt);
            return ledger.save();
        };
        let tally = tally(order, file).map_err(|reason| {
            Error::failure(
                format!("the download of {order} is unusable: {reason}"),
                "It was not kept. Run `offing fetch` again to ask anew.",
            )
        })?;
        let range = order.range_s();
        let end_s = range.start + tally.hours as i64 * HOUR_S;
        let is_hourly = !order.product.is_marine() && !order.product.is_timeless();
        let ends_early = end_s < range.end && can_be_final(Month::of(end_s), self.now_s);
        receipt.has_gaps = tally.has_gaps || (is_hourly && ends_early);
        let earlier = ledger.receipts.iter().rfind(|old| old.order == *order && old.file.is_some());
        receipt.earlier_tries =
            earlier.filter(|old| old.has_gaps).map_or(0, |old| old.earlier_tries + 1);
        self.has_gaps |= receipt.has_gaps && !receipt.has_lasting_gaps();
        let when = match receipt.has_lasting_gaps() {
            true => format!("a call in {LASTING_GAP_PAUSE_DAYS} days"),
            false => "a later call".to_owned(),
        };
        let unmarked = provisional_months(&receipt);
        let path = ledger.shelve(file, receipt)?;
        let whole = ((range.end - range.start) / HOUR_S) as usize;
        let mut extent = match tally.hours {
            _ if order.product.is_timeless() => String::new(),
            steps if order.product.is_marine() => format!(": {}", count(steps, "step")),
            hours if hours == whole => format!(": all {whole} hours"),
            hours => format!(": only {hours} of {whole} hours, so {when} asks again"),
        };
        if tally.provisional > 0 {
            extent += &format!("; {} are provisional (ERA5T)", tally.provisional);
        } else if let Some(months) = unmarked {
            extent += &format!("; those from {} on count as provisional (ERA5T)", months.start());
        }
        self.say(&format!("Saved {}{extent}.", path.display()));
        self.retire(ledger, order)
    }

    fn say(&self, sentence: &str) {
        (self.say)(sentence);
    }
}

fn tally(order: &Order, file: &Path) -> Result<Tally, String> {
    let unreadable = |error: Error| error.instead_in_file("the file").summary();
    let catalog = catalog(order, &[file.to_owned()]).map_err(unreadable)?;
    let (range, span) = (order.range_s(), first_span(order));
    let (mut tallies, mut years_of_cell) = (Vec::new(), Vec::new());
    for (variable, name) in wanted(order) {
        let cells = cells(order, &catalog, variable);
        let is_covered = |cell: &LonLat| !catalog.sources_of(*cell, span, variable).is_empty();
        let Some(cell) = cells.first().filter(|_| cells.iter().all(is_covered)) else {
            return Err(format!("it lacks {name} for the period or the area"));
        };
        let Held { times_s, provisional } = Held::of(order, &catalog, *cell, variable);
        if times_s.is_empty() && !order.product.is_timeless() {
            return Err(format!("it has no hour of {name} in the period"));
        }
        if order.product == Product::Wind {
            // Headers do not show blank or damaged fields, which must not replace sound ones.
            if years_of_cell.is_empty() {
                let years: Vec<_> = order.years().map(|year| (*cell, Span::Year(year))).collect();
                years_of_cell = catalog.read(&years, &|_| {}).map_err(unreadable)?;
            }
            let values = years_of_cell.iter().flat_map(|merged| &merged.values[variable]);
            if values.filter(|value| !value.is_nan()).count() < times_s.len() {
                return Err(format!("some hours of {name} hold no value"));
            }
        }
        let hourly = (0..).map(|hour| range.start + hour * HOUR_S);
        tallies.push(Tally {
            hours: times_s.len(),
            provisional,
            has_gaps: !order.product.is_marine() && hourly.zip(times_s).any(|(a, b)| a != b),
        });
    }
    let has_gaps = tallies.iter().any(|tally| tally.has_gaps);
    Ok(Tally {
        has_gaps,
        ..tallies.into_iter().min_by_key(|tally| tally.hours).unwrap_or_default()
    })
}

fn is_outdated(order: &Order, path: &Path, later: &[PathBuf]) -> bool {
    let (Ok(old), Ok(new)) = (catalog(order, &[path.to_owned()]), catalog(order, later)) else {
        return false;
    };
    let all = catalog(order, &[later, &[path.to_owned()]].concat());
    let Ok(all) = all else { return false };
    let span = first_span(order);
    wanted(order).into_iter().all(|(variable, _)| {
        let mut compared = HashSet::new();
        cells(order, &old, variable).into_iter().all(|cell| {
            let sources = new.sources_of(cell, span, variable);
            if sources.is_empty() || !compared.insert(sources.clone()) {
                return !sources.is_empty();
            }
            // The old file is outdated if having it as well adds no hour and makes none final.
            Held::of(order, &new, cell, variable) == Held::of(order, &all, cell, variable)
        })
    })
}

/// What some files hold of an order, for one cell and variable.
#[derive(PartialEq)]
struct Held {
    times_s: Vec<i64>,
    provisional: usize,
}

impl Held {
    fn of(order: &Order, catalog: &Catalog, cell: LonLat, variable: usize) -> Held {
        let (mut held, range) = (Held { times_s: Vec::new(), provisional: 0 }, order.range_s());
        for holding in order.years().map(|year| catalog.holding(cell, year, variable)) {
            held.times_s.extend(holding.times_s.into_iter().filter(|own| range.contains(own)));
            held.provisional += holding.provisional;
        }
        held
    }
}

fn first_span(order: &Order) -> Span {
    if order.product.is_timeless() { Span::Timeless } else { Span::Year(order.first.year()) }
}

fn catalog(order: &Order, paths: &[PathBuf]) -> Result<Catalog> {
    let variables = variables(&order.product);
    let files = paths.iter().map(|path| Ok((path.clone(), Header::read(path, variables)?)));
    Ok(Catalog::new(variables, files.collect::<Result<_>>()?))
}

fn wanted(order: &Order) -> Vec<(usize, &'static str)> {
    let mut variables = ordered_variables(&order.product);
    variables.retain(|variable| order.variables.iter().any(|name| name == variable.1));
    variables
}

/// Cells all over an order's area. A Copernicus Marine grid is known only from its file.
fn cells(order: &Order, catalog: &Catalog, variable: usize) -> Vec<LonLat> {
    let on_grid = |point| match order.product.is_marine() {
        true => catalog.cell_towards(point, &[variable]).map(|cell| cell.centre),
        false => Some(point),
    };
    order.area.points().filter_map(on_grid).collect()
}
