//! A farm's meter: its net output by year or month.

use std::collections::BTreeMap;
use std::path::Path;

use offing_core::text::{count, list};
use offing_core::{CalendarPeriod, Error, Notices, Reading, Result};
use offing_sheet::{Heading, Sheet, Table, Wanted, is_period};

const MOST_BYTES: u64 = 5 << 20;
const PERIODS: &str = "period year month date time";
const ENERGY_UNITS: [(&str, f64); 4] = [("twh", 1e3), ("gwh", 1.0), ("mwh", 1e-3), ("kwh", 1e-6)];
/// The words of a heading over anything but what the farm delivered in the period.
const NOT_METERED: &str = "gross modelled modeled model expected budget budgeted forecast predicted \
    estimate estimated target plan planned guaranteed potential possible theoretical lost loss \
    losses curtailed curtailment import imported per cumulative ytd";
const EXCEEDANCES: [&str; 4] = ["p50", "p75", "p90", "p99"];
/// A few farms run a little over their rating.
const HIGHEST_CF: f64 = 1.05;

/// Reads a table with a column of periods, and one of net capacity factors or of energy. The
/// readings are in order of time.
pub fn read_meter(path: &Path, notices: &mut Notices) -> Result<Vec<Reading>> {
    let sheet = Sheet::read_where(path, MOST_BYTES, |own| header(own).is_some())?;
    read(&sheet, path, notices).map_err(|error| error.in_file(path))
}

fn read(sheet: &Sheet, path: &Path, notices: &mut Notices) -> Result<Vec<Reading>> {
    let table = Table::under(sheet, header(sheet).ok_or_else(|| lacking(sheet))?);
    table.check_widths()?;
    let (column, month_column) = period_columns(table.headings())?;
    // A first row without a plain number passes for a row of units.
    let first = table.subheadings().filter(|row| is_period(sheet.cell(*row, column)));
    let rows: Vec<usize> = first.chain(table.rows().iter().copied()).collect();
    let output = Wanted::new("the output", "").among(table.headings(), rank_as_output)?;
    let output = output.ok_or_else(|| lacking(sheet))?;
    let (values, unit) = figures(&table, output, &rows)?;
    let second = second_figures(&table, unit, &rows);
    let periods = sheet.periods(column, month_column, &rows)?;
    let mut by_period = BTreeMap::new();
    for (index, (period, row)) in periods.into_iter().zip(rows).enumerate() {
        let reading = values[index].map(|value| unit.reading(period, value)).transpose();
        let reading = reading.map_err(|error| error.at(sheet.place(row)))?;
        let other = second.as_ref().and_then(|(all, unit)| unit.reading(period, all[index]?).ok());
        let reading = reading.map(|own| own.seconded_by(other));
        if let Some((earlier, _)) = by_period.insert(period, (row, reading)) {
            let cause = format!("{period} is here and at {} too", sheet.place(earlier));
            return Err(Error::input(cause, "Give one row for each period, for the whole farm.")
                .at(sheet.place(row)));
        }
    }
    let readings: Vec<Reading> = by_period.values().filter_map(|own| own.1).collect();
    if readings.is_empty() {
        return Err(Error::input(
            "it has no period with a figure",
            "Give a row for each year or month.",
        ));
    }
    let blank = list(by_period.iter().filter(|own| own.1.1.is_none()).map(|own| own.0), 6);
    let blank = (!blank.is_empty()).then(|| format!("Left out for lack of a figure: {blank}."));
    let (path, heading) = (path.display(), &table.headings()[output]);
    let source =
        format!("{path} gives {} of a meter, from {heading}.", count(readings.len(), "period"));
    notices.note(
        [source].into_iter().chain(blank).chain(table.left_out()).collect::<Vec<_>>().join(" "),
    );
    Ok(readings)
}

fn figures(table: &Table, column: usize, rows: &[usize]) -> Result<(Vec<Option<f64>>, Unit)> {
    let unit = Unit::of(&table.headings()[column]);
    match table.sheet().percentages(column, rows) {
        Some(percentages) if !unit.is_energy() => Ok((percentages, Unit::Share(0.01))),
        _ => Ok((table.sheet().numbers(column, rows)?, unit)),
    }
}

/// The energy beside a capacity factor that is `taken`, or the reverse. It only checks that one, so
/// a fault in it refuses nothing.
fn second_figures(table: &Table, taken: Unit, rows: &[usize]) -> Option<(Vec<Option<f64>>, Unit)> {
    let rank = |own: &Heading| rank_as_output(own).filter(|own| own.is_energy != taken.is_energy());
    let column = Wanted::new("the output", "").among(table.headings(), rank).ok()??;
    figures(table, column, rows).ok()
}

/// The first row that heads both a period and an output. The output's unit may stand under it.
fn header(sheet: &Sheet) -> Option<usize> {
    (0..sheet.len().min(400)).find(|&row| {
        let heading = |(column, cell)| Heading::new(cell, sheet.cell(row + 1, column));
        let headings: Vec<Heading> = sheet.row(row).enumerate().map(heading).collect();
        let is_output = |own: &Heading| !own.text().is_empty() && rank_as_output(own).is_some();
        headings.iter().any(is_output)
            && headings.iter().any(|own| own.has(PERIODS) && !is_output(own))
    })
}

fn lacking(sheet: &Sheet) -> Error {
    let first =
        (!sheet.is_empty()).then(|| list(sheet.row(0).map(|cell| format!("{cell:.40}")), 12));
    Error::input(
        format!(
            "no row heads both a period and a net output (its first row: {})",
            first.unwrap_or_default()
        ),
        "Head one column period, and another net_cf, or net_gwh or net_mwh for energy.",
    )
}

/// The periods' column; or that of the years, with that of the months.
fn period_columns(headings: &[Heading]) -> Result<(usize, Option<usize>)> {
    let find = |noun, words: &str| {
        let rank = |own: &Heading| {
            (own.has(words) && rank_as_output(own).is_none()).then(|| !own.is(words))
        };
        Wanted::new(noun, "").among(headings, rank)
    };
    let (year, month) = (find("the year", "year")?, find("the month", "month")?);
    match (find("the period", "period")?, year, month) {
        (None, Some(year), Some(month)) if year != month => Ok((year, Some(month))),
        (Some(column), ..) => Ok((column, None)),
        _ => match find("the date", "date time")?.or(month).or(year) {
            Some(column) => Ok((column, None)),
            None => Err(Error::input("no column seems to be the period", "Head it period.")),
        },
    }
}

/// The column with the lowest is the output.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    may_be_planned: bool,
    is_energy: bool,
    may_be_gross: bool,
}

fn rank_as_output(heading: &Heading) -> Option<Rank> {
    let is_factor =
        heading.has("cf ncf") || (heading.has("capacity load") && heading.has("factor"));
    let is_energy = Unit::of(heading).is_energy();
    let is_other = heading.has(NOT_METERED) || heading.mentions(&EXCEEDANCES);
    ((is_factor || is_energy) && !is_other).then(|| Rank {
        may_be_planned: !heading.has("actual actuals measured metered"),
        is_energy,
        may_be_gross: !heading.has("net ncf"),
    })
}

/// What a column's 1 is.
#[derive(Clone, Copy)]
enum Unit {
    Share(f64),
    Gwh(f64),
}

impl Unit {
    fn of(heading: &Heading) -> Unit {
        let is_percent = heading.mentions(&["%"]) || heading.has_unit("percent pct");
        match ENERGY_UNITS.into_iter().find(|(name, _)| heading.has_unit(name)) {
            Some((_, gwh)) => Unit::Gwh(gwh),
            None => Unit::Share(if is_percent { 0.01 } else { 1.0 }),
        }
    }

    fn is_energy(self) -> bool {
        matches!(self, Unit::Gwh(_))
    }

    fn reading(self, period: CalendarPeriod, value: f64) -> Result<Reading> {
        match self {
            _ if value < 0.0 => Err(Error::input(
                format!("its output of {value} is below 0"),
                "Leave the cell blank if the figure is missing, or write 0.",
            )),
            Unit::Share(share) if value * share > HIGHEST_CF => Err(Error::input(
                format!("its capacity factor of {value} is more than a farm can make"),
                "Give shares of 1, or put % in the column's heading.",
            )),
            Unit::Share(share) => Ok(Reading::of_capacity_factor(period, value * share)),
            Unit::Gwh(gwh) => Ok(Reading::of_energy(period, value * gwh)),
        }
    }
}
