//! Series in CSV: ERA5's time-series product, the Copernicus Marine viewer's export, a buoy's log.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use offing_core::{Error, Result};
use offing_sheet::{Clock, Sheet};
use serde::{Deserialize, Serialize};

use crate::grid::Grid;
use crate::header::{Block, Field, Header, Request, Storage, changed};
use crate::steps::{Step, Steps};
use crate::variable::{BAD_QUALITY, Linear, Timing, Variable};

/// One variable's column, in the rows of one place.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Column {
    column: usize,
    /// The column of its quality flags.
    quality: Option<usize>,
    place: usize,
    conversion: Linear,
}

/// About five times 85 years of hours at one point.
const MOST_BYTES: u64 = 500 << 20;
const MOST_PLACES: usize = 1000;
const MOST_TITLE_ROWS: usize = 100;
const TIME_NAMES: [&str; 6] = ["valid_time", "time", "datetime", "date_time", "timestamp", "date"];

pub(crate) fn read_header(path: &Path, variables: &[Variable]) -> Result<Header> {
    let table = Table::read(path)?;
    let axes: Vec<(Grid, Steps)> =
        table.places.iter().map(|place| table.axes(place)).collect::<Result<_>>()?;
    let mut header = Header::default();
    for (column, (name, unit)) in table.headings.iter().enumerate() {
        let is_it =
            |variable: &Variable| variable.timing != Timing::Map && variable.is_called(name);
        let Some(variable) = variables.iter().position(is_it) else {
            let is_axis = [TIME_NAMES.as_slice(), &LON_NAMES, &LAT_NAMES]
                .concat()
                .contains(&name.to_lowercase().as_str());
            header.others.extend((!is_axis && !name.is_empty()).then(|| name.clone()));
            continue;
        };
        let measure = variables[variable].measure;
        let suits = |own: &&String| unit.is_empty() && measure.conversion(own).is_ok();
        let unit = table.loose_unit.as_ref().filter(suits).unwrap_or(unit);
        let conversion =
            measure.conversion(unit).map_err(|error| error.at(format!("column {name}")))?;
        let quality = table.flags_of(name);
        quality.map_or(Ok(()), |quality| table.check_flags(quality, name))?;
        for (place, (grid, steps)) in axes.iter().cloned().enumerate() {
            let storage = Storage::Table(Column { column, quality, place, conversion });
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
    let table = Table::read(path)?;
    let read = |Request { storage, steps, .. }: &Request<Column>| {
        let place = table.places.get(storage.place).ok_or_else(changed)?;
        let rows = place.rows.get(steps.clone()).ok_or_else(changed)?;
        let mut numbers = table.sheet.numbers(storage.column, rows)?;
        if let Some(quality) = storage.quality {
            for (number, row) in numbers.iter_mut().zip(rows) {
                number.take_if(|_| is_bad(table.sheet.cell(*row, quality)));
            }
        }
        let value = |number: Option<f64>| {
            number.map_or(f32::NAN, |number| storage.conversion.apply(number) as f32)
        };
        Ok(vec![numbers.into_iter().map(value).collect()])
    };
    requests.iter().map(read).collect()
}

const LON_NAMES: [&str; 2] = ["longitude", "lon"];
const LAT_NAMES: [&str; 2] = ["latitude", "lat"];

struct Table {
    sheet: Sheet,
    /// Each column's name and unit.
    headings: Vec<(String, String)>,
    /// A unit that stands in a title or in a column of its own.
    loose_unit: Option<String>,
    clock: Clock,
    places: Vec<Place>,
}

struct Place {
    lon_lat: Option<(f64, f64)>,
    rows: Vec<usize>,
}

impl Table {
    fn read(path: &Path) -> Result<Table> {
        let unknown = || {
            Error::input(
                "this is not NetCDF, GRIB, or a table with a column called valid_time or time",
                "If the download failed, repeat it. Otherwise narrow `paths` so that it is left out.",
            )
        };
        let sheet = Sheet::read(path, MOST_BYTES).map_err(|error| {
            error.and_remedy(
                "Series are read from NetCDF, GRIB, CSV, and zip or gzip archives of those.",
            )
        })?;
        let (heading_row, headings, clock) = (0..sheet.len().min(MOST_TITLE_ROWS))
            .find_map(|row| {
                let headings: Vec<_> = sheet.row(row).map(name_and_unit).collect();
                // NOAA's buoy files start with the year, month, day, hour and minute.
                let clock = match find(&headings, &["#YY"]) {
                    Some(0) => sheet.clock((0..5).collect()),
                    _ => sheet
                        .clock(vec![find(&headings, &TIME_NAMES).filter(|_| headings.len() > 1)?]),
                };
                Some((row, headings, clock))
            })
            .ok_or_else(unknown)?;
        let titled = (0..heading_row).find_map(|row| {
            let title = sheet.row(row).collect::<Vec<_>>().join(" ").to_lowercase();
            let rest = title.trim_start_matches(['#', ' ']).strip_prefix("unit")?;
            Some(rest.trim_start_matches(['s', ':', '=', ' ']).to_owned())
        });
        let listed = find(&headings, &["unit", "units"]).map(|at| sheet.cell(heading_row + 1, at));
        let loose_unit = listed.map(str::to_owned).or(titled);
        let mut table = Table { sheet, headings, loose_unit, clock, places: Vec::new() };
        let last_heading_row = heading_row + usize::from(table.take_units(heading_row + 1));
        table.places = table.places(last_heading_row)?;
        Ok(table)
    }

    /// Refuses flags that say only yes or no, since either may be the bad one. Under Copernicus
    /// Marine's own heading, 0 is unchecked and 1 is good.
    fn check_flags(&self, column: usize, variable: &str) -> Result<()> {
        let heading = &self.headings[column].0;
        let answer = |row: &usize| match &self.sheet.cell(*row, column).to_lowercase()[..] {
            "" => None,
            "0" | "0.0" | "0,0" | "false" | "no" | "n" => Some(Some(false)),
            "1" | "1.0" | "1,0" | "true" | "yes" | "y" => Some(Some(true)),
            _ => Some(None),
        };
        let rows = self.places.iter().flat_map(|place| &place.rows);
        let answers: BTreeSet<Option<bool>> = rows.filter_map(answer).collect();
        if answers != [Some(false), Some(true)].into() || *heading == format!("{variable}_QC") {
            return Ok(());
        }
        Err(Error::input(
            "its flags are only 0 and 1, or yes and no, and either could mark the bad rows",
            "Write them as good and bad, or remove the bad rows and this column.",
        )
        .at(format!("column {heading}")))
    }

    /// The column of a variable's quality flags: one that names it, or else one that names none.
    fn flags_of(&self, name: &str) -> Option<usize> {
        const FLAG: [&str; 4] = ["qc", "flag", "flags", "quality"];
        let flags_for = |variable: Option<&str>| {
            self.headings.iter().position(|(heading, _)| {
                let heading = heading.to_lowercase();
                let (flag, rest): (Vec<_>, Vec<_>) =
                    heading.split(['_', '-', ' ', '.']).partition(|word| FLAG.contains(word));
                !flag.is_empty() && rest.first().copied() == variable
            })
        };
        flags_for(Some(&name.to_lowercase())).or(flags_for(None))
    }

    /// Whether a row holds units, as under ERDDAP's headings. They serve where those state none.
    fn take_units(&mut self, row: usize) -> bool {
        let is_value = |cell: &str| cell.starts_with(|first: char| first.is_ascii_digit());
        let is_units = row + 1 < self.sheet.len()
            && !self.sheet.cell(row, 0).starts_with('#')
            && !self.clock.columns().iter().any(|column| is_value(self.sheet.cell(row, *column)))
            && !self.sheet.row(row).any(|cell| is_value(cell) && cell != "1")
            && !self.sheet.has_instant(&self.clock, row);
        if is_units {
            for ((_, unit), cell) in self.headings.iter_mut().zip(self.sheet.row(row)) {
                if unit.is_empty() && cell != "-" {
                    cell.clone_into(unit);
                }
            }
        }
        is_units
    }

    fn places(&self, heading_row: usize) -> Result<Vec<Place>> {
        let sheet = &self.sheet;
        let is_data = |row: &usize| {
            sheet.row(*row).any(|cell| !cell.is_empty()) && !sheet.cell(*row, 0).starts_with('#')
        };
        let rows: Vec<usize> = (heading_row + 1..sheet.len()).filter(is_data).collect();
        self.check_end(&rows)?;
        let (Some(lon), Some(lat)) =
            (find(&self.headings, &LON_NAMES), find(&self.headings, &LAT_NAMES))
        else {
            let titles = (0..heading_row).map(|row| sheet.row(row).collect::<Vec<_>>().join(" "));
            return Ok(vec![Place {
                lon_lat: titles.filter_map(|title| point(&title)).next(),
                rows,
            }]);
        };
        let mut places: BTreeMap<[u64; 2], Place> = BTreeMap::new();
        for ((lon, lat), &row) in
            sheet.numbers(lon, &rows)?.into_iter().zip(sheet.numbers(lat, &rows)?).zip(&rows)
        {
            let (lon, lat) = lon.zip(lat).filter(|_| places.len() <= MOST_PLACES).ok_or_else(|| {
                Error::input(
                    format!("the row has no position, or the table has over {MOST_PLACES} positions"),
                    "Give each row the latitude and longitude of its cell. Use NetCDF for a large grid.",
                )
                .at(sheet.place(row))
            })?;
            let blank = Place { lon_lat: Some((lon, lat)), rows: Vec::new() };
            places.entry([lon, lat].map(f64::to_bits)).or_insert(blank).rows.push(row);
        }
        Ok(places.into_values().collect())
    }

    /// A download that broke off leaves a last row that lacks cells, or whose last cell lacks digits.
    fn check_end(&self, rows: &[usize]) -> Result<()> {
        let remedy = "Download it again. If the row is whole, end it with a line break.";
        let filled = |row: usize| self.sheet.row(row).count();
        let last_cell = |row: usize| self.sheet.row(row).last().unwrap_or_default();
        match *rows {
            [] => Err(Error::input("the table has no rows of data", "Download it again.")),
            [ref earlier @ .., last] if self.sheet.ends_mid_line() => {
                let shortest =
                    earlier.iter().map(|row| last_cell(*row).len()).min().unwrap_or(usize::MAX);
                match filled(last) < self.headings.len() || last_cell(last).len() < shortest {
                    true => Err(Error::input("the file is truncated within its last row", remedy)
                        .at(self.sheet.place(last))),
                    false => Ok(()),
                }
            }
            _ => Ok(()),
        }
    }

    fn axes(&self, place: &Place) -> Result<(Grid, Steps)> {
        let grid =
            place.lon_lat.map_or(Ok(Grid::default()), |(lon, lat)| Grid::new(&[lon], &[lat]))?;
        let versions = match find(&self.headings, &["expver"]) {
            Some(column) => self.sheet.numbers(column, &place.rows)?,
            None => vec![None; place.rows.len()],
        };
        let times_s = self.sheet.instants_by(&self.clock, None, &place.rows)?;
        let step = |(time_s, version)| Step { time_s, provisional: version == Some(5.0) };
        Ok((grid, Steps::new(times_s.into_iter().zip(versions).map(step))?))
    }
}

fn is_bad(flag: &str) -> bool {
    flag.replace(',', ".").parse().is_ok_and(|code| BAD_QUALITY.contains(&code))
        || ["bad", "fail", "suspect", "missing"]
            .iter()
            .any(|word| flag.to_lowercase().contains(word))
}

/// The column with the earliest of `names`.
fn find(headings: &[(String, String)], names: &[&str]) -> Option<usize> {
    names
        .iter()
        .find_map(|name| headings.iter().position(|heading| heading.0.eq_ignore_ascii_case(name)))
}

/// Splits "u100 [m/s]" or "VHM0 (m)".
fn name_and_unit(heading: &str) -> (String, String) {
    let (name, unit) = heading.split_once(['[', '(']).unwrap_or((heading, ""));
    (name.trim().to_owned(), unit.trim_end_matches([']', ')']).to_owned())
}

/// The position in a title such as "# Geometry: POINT (4.53 59.27)".
fn point(title: &str) -> Option<(f64, f64)> {
    let inside = title.split_once("POINT")?.1.trim_start().strip_prefix('(')?.split_once(')')?.0;
    let (lon, lat) = inside.trim().split_once(' ')?;
    Some((lon.parse().ok()?, lat.trim().parse().ok()?))
}
