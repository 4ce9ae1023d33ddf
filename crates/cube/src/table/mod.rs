//! Series in tables: ERA5's time-series product, the Copernicus Marine viewer's export, a buoy's log.

mod flags;
mod places;
mod quantities;

use std::path::Path;

use offing_core::{Error, Result};
use offing_sheet::{Sheet, Table, TimeKeys, Times, Wanted};
use serde::{Deserialize, Serialize};

use self::places::Place;
pub use self::quantities::Logged;
use self::quantities::{Quantities, Selection};
use crate::grid::Grid;
use crate::header::{Block, Field, Header, Request, Storage, changed};
use crate::steps::{Step, Steps};
use crate::variable::{Linear, Variable};

/// One variable's column, in the rows of one place.
///
/// A header that release 0.1 cached lacks some of these fields, and so is read afresh.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Column {
    /// The row of headings, and this column's cell in it.
    header: usize,
    heading: String,
    column: usize,
    /// The column of its quality flags.
    quality: Option<usize>,
    selection: Option<Selection>,
    place: usize,
    conversion: Linear,
    /// The file's own name for the variable.
    pub(crate) name: String,
    /// The columns that it is read from, as the end of a sentence.
    pub(crate) reading: String,
    /// What the file says of its time zone, if that is no one offset.
    pub(crate) unknown_zone: Option<String>,
    /// Names any flags that may mark rows as bad, and are not understood.
    pub(crate) unread_flags: Option<String>,
}

/// About five times 85 years of hours at one point.
const MOST_BYTES: u64 = 500 << 20;
/// What NOAA's buoys write under `WVHT` when they have no wave height.
const NDBC_MISSING: f64 = 99.0;

pub(crate) fn read_header(
    path: &Path,
    variables: &[Variable],
    logged: Option<&Logged>,
) -> Result<Header> {
    let names: Vec<String> = logged.and_then(|own| own.column.clone()).into_iter().collect();
    let is_wanted = |heading: &_| quantities::may_hold(heading, variables, logged);
    let sheet = read(path, |sheet| Table::is_in(sheet, &names, is_wanted))?;
    let table = Table::find(&sheet, &names, is_wanted).map_err(|_| not_a_series())?;
    let times = times(&table, logged)?;
    table.check_widths()?;
    check_end(&table)?;
    let quantities = Quantities::of(&table)?;
    let chosen = quantities.choose(variables, logged)?;
    let positions = places::columns(&table)?;
    let axes: Vec<usize> =
        times.columns().iter().copied().chain(positions.into_iter().flatten()).collect();
    let mut header = Header { others: quantities.others(&chosen, &axes), ..Header::default() };
    // All the columns of a row share its place and time.
    let mut shared: Option<Vec<(Grid, Steps)>> = None;
    for (variable, index) in chosen {
        let (column, selection) = quantities.place_of(index);
        let (heading, rows) = (&quantities.headings()[index], rows_of(&table, selection.as_ref()));
        let conversion = (quantities.conversion(index, &variables[variable], &rows))
            .map_err(|error| error.at(format!("column {}", heading.name())))?;
        let quality = flags::column_of(&table, column, &rows)?;
        let of_flags = flags::describe(&table, quality, &rows);
        let unread_flags = flags::unread(&table, column, quality, &rows);
        let own_axes = match shared.take().filter(|_| selection.is_none()) {
            Some(axes) => axes,
            None => (places::of(&table, rows)?.iter())
                .map(|place| axes_of(&table, &times, place))
                .collect::<Result<_>>()?,
        };
        let headings = table.headings();
        let reading = [
            Some(format!("{}, with times from {times}", quantities.describe(index))),
            positions.map(|[lon, lat]| {
                format!(", and positions from {} and {}", headings[lon], headings[lat])
            }),
            of_flags,
            Some(".".to_owned()),
            table.left_out().map(|sentence| format!(" {sentence}")),
        ];
        let first = Column {
            header: table.header(),
            heading: headings[column].text().to_owned(),
            column,
            quality,
            selection,
            place: 0,
            conversion,
            name: heading.name().to_owned(),
            reading: reading.into_iter().flatten().collect(),
            unknown_zone: times.unknown_zone().map(str::to_owned),
            unread_flags,
        };
        for (place, (grid, steps)) in shared.insert(own_axes).iter().cloned().enumerate() {
            let storage = Storage::Table(Column { place, ..first.clone() });
            header.fields.push(Field {
                variable,
                grid,
                steps,
                quantum: 0.0,
                member: None,
                storage,
            });
        }
    }
    Ok(header)
}

pub(crate) fn read_blocks(path: &Path, requests: &[Request<Column>]) -> Result<Vec<Block>> {
    let first = requests[0].storage;
    let sheet = read(path, |sheet| sheet.cell(first.header, first.column) == first.heading)?;
    let table = Table::under(&sheet, first.header);
    let mut blocks = Vec::new();
    for requests in requests.chunk_by(|a, b| a.storage.selection == b.storage.selection) {
        let places = places::of(&table, rows_of(&table, requests[0].storage.selection.as_ref()))?;
        for Request { storage, steps, .. } in requests {
            let rows = places.get(storage.place).and_then(|place| place.rows.get(steps.clone()));
            blocks.push(vec![storage.values(&sheet, rows.ok_or_else(changed)?)?]);
        }
    }
    Ok(blocks)
}

impl Column {
    fn values(&self, sheet: &Sheet, rows: &[usize]) -> Result<Vec<f32>> {
        let is_ndbc = self.name.eq_ignore_ascii_case("WVHT");
        let value = |(number, row): (Option<f64>, &usize)| {
            let is_bad = self.quality.is_some_and(|own| flags::is_bad(sheet.cell(*row, own)));
            let number = number.filter(|number| !(is_bad || is_ndbc && *number == NDBC_MISSING));
            number.map_or(f32::NAN, |number| self.conversion.apply(number) as f32)
        };
        Ok(sheet.numbers(self.column, rows)?.into_iter().zip(rows).map(value).collect())
    }
}

fn read(path: &Path, holds_table: impl Fn(&Sheet) -> bool) -> Result<Sheet> {
    Sheet::read_where(path, MOST_BYTES, holds_table).map_err(|error| {
        error.and_remedy(
            "Series are read from NetCDF, GRIB, CSV, and zip or gzip archives of those.",
        )
    })
}

fn times<'a>(table: &Table<'a>, logged: Option<&Logged>) -> Result<Times<'a>> {
    match (table.times(logged.map_or(&TimeKeys::default(), |own| &own.times))?, logged) {
        (Some(times), None) if !times.is_plain() => Err(Error::input(
            "the table says that its times are not in UTC, as the provider's are",
            "Use the provider's original file, or write each time with its offset, as +02:00.",
        )),
        (Some(times), _) => Ok(times),
        (None, Some(_)) => Err(Wanted::new("the time", "time_column")
            .lacking(table.headings())
            .and_remedy("If it is no series, narrow `paths` so that it is left out.")),
        (None, None) => Err(not_a_series()),
    }
}

fn not_a_series() -> Error {
    Error::input(
        "this is not NetCDF, GRIB, or a table with a column of times and rows of data",
        "If the download failed, repeat it. Otherwise narrow `paths` so that it is left out.",
    )
}

/// Each row above the headings, as one text.
fn titles(table: &Table) -> impl Iterator<Item = String> {
    (0..table.header()).map(|row| table.sheet().row(row).collect::<Vec<_>>().join(" "))
}

fn rows_of(table: &Table, selection: Option<&Selection>) -> Vec<usize> {
    let is_its = |row: &usize| selection.is_none_or(|own| own.holds(table.sheet(), *row));
    table.rows().iter().copied().filter(is_its).collect()
}

/// A download that broke off leaves a last row that lacks cells, or whose last cell lacks digits.
fn check_end(table: &Table) -> Result<()> {
    let sheet = table.sheet();
    let Some((&last, earlier)) = table.rows().split_last() else { return Ok(()) };
    let last_cell = |row: &usize| sheet.row(*row).last().unwrap_or_default();
    let is_word = last_cell(&last).starts_with(char::is_alphabetic);
    let is_short = || {
        sheet.row(last).len() < table.headings().len()
            || (!is_word && earlier.iter().all(|row| last_cell(&last).len() < last_cell(row).len()))
    };
    match sheet.ends_mid_line() && last + 1 == sheet.len() && is_short() {
        false => Ok(()),
        true => Err(Error::input(
            "the file is truncated within its last row",
            "Download it again. If the row is whole, end it with a line break.",
        )
        .at(sheet.place(last))),
    }
}

fn axes_of(table: &Table, times: &Times, place: &Place) -> Result<(Grid, Steps)> {
    let grid = place.lon_lat.map_or(Ok(Grid::default()), |(lon, lat)| Grid::new(&[lon], &[lat]))?;
    let versions = match table.headings().iter().position(|own| own.is("expver")) {
        Some(column) => table.sheet().numbers(column, &place.rows)?,
        None => vec![None; place.rows.len()],
    };
    let step = |(time_s, version)| Step { time_s, provisional: version == Some(5.0) };
    Ok((grid, Steps::new(times.instants(&place.rows)?.into_iter().zip(versions).map(step))?))
}
