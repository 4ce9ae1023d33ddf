//! A station's file into a series. What is ambiguous is refused, naming the key that settles it.

mod clock;
mod directions;
mod heading;
mod rows;
mod speeds;
mod stuck;
mod weather;

use std::path::PathBuf;

use offing_core::text::{count, list};
use offing_core::{Error, Notices, Result};
use offing_sheet::{DateOrder, Sheet, is_number};

use self::heading::Heading;
pub use self::speeds::SPEED_UNITS;
use crate::{REJECTED_ROWS, Series, UNREAD_FLAGS};

/// A station's file, and what the config says of it. What it leaves out is found in the file.
#[derive(Clone, Debug, Default)]
pub struct StationFile {
    /// A text table, gzipped or not, or a workbook.
    pub path: PathBuf,
    /// Headings. The first is the station's speed, and any others give its shear.
    pub speed_columns: Vec<String>,
    /// Their heights.
    pub heights_m: Vec<f64>,
    /// The size of their unit in m/s.
    pub unit_ms: Option<f64>,
    /// A heading.
    pub direction_column: Option<String>,
    /// A heading.
    pub temperature_column: Option<String>,
    /// A heading.
    pub pressure_column: Option<String>,
    /// One heading, or a date's and a time's, or a year's, month's, day's, hour's and minute's.
    pub time_columns: Vec<String>,
    /// The order of day, month and year.
    pub date_order: Option<DateOrder>,
    /// How far its clock is ahead of UTC.
    pub utc_offset_h: f64,
    /// Numbers that mean missing, besides the usual ones.
    pub missing: Vec<f64>,
    /// Of the ground, which carries a sea-level pressure up to it.
    pub altitude_m: Option<f64>,
}

const MOST_BYTES: u64 = 500 << 20;
const MOST_TITLE_ROWS: usize = 400;
/// NOAA's ISD-Lite has no headings. Its figures are in tenths, and its wind is at 10 m.
const ISD_LITE: [&str; 9] = [
    "year",
    "month",
    "day",
    "hour",
    "temperature",
    "dew point",
    "sea level pressure",
    "direction",
    "speed 10 m (m/s)",
];

struct Table<'a> {
    file: &'a StationFile,
    sheet: &'a Sheet,
    headings: Vec<Heading>,
    first_row: usize,
    /// What the speeds and the weather are stored as multiples of.
    step: f64,
}

impl StationFile {
    /// Reads it, counting the rows that it cannot use.
    pub fn read(&self, id: &str, notices: &mut Notices) -> Result<Series> {
        let sheet = Sheet::read_where(&self.path, MOST_BYTES, |sheet| self.table(sheet).is_ok())?;
        let series = self
            .table(&sheet)
            .inspect(|table| table.warn_of_flags(id, notices))
            .and_then(|table| table.series(id, notices))
            .map_err(|error| error.in_file(&self.path))?;
        let (rejected, all) = (series.rejected_rows, series.rejected_rows + series.speeds_ms.len());
        let message = format!(
            "Station {id}: {rejected} of {} left out for a missing, impossible or repeated time or speed.",
            count(all, "row")
        );
        match rejected {
            0 => {}
            _ if rejected * 20 > all => notices.warn(REJECTED_ROWS, message),
            _ => notices.note(message),
        }
        Ok(series)
    }

    fn table<'a>(&'a self, sheet: &'a Sheet) -> Result<Table<'a>> {
        if sheet.row(0).len() == 12
            && sheet.row(0).all(|cell| cell.parse::<i32>().is_ok())
            && sheet.cell(0, 0).len() == 4
        {
            let headings = ISD_LITE.map(|text| Heading::new(text, "")).to_vec();
            return Ok(Table { file: self, sheet, headings, first_row: 0, step: 0.1 });
        }
        let is_speed = |cell: &str| {
            self.speed_columns
                .first()
                .map_or_else(|| Heading::new(cell, "").is_speed(), |name| is_named(cell, name))
        };
        // A title may speak of speed too, but has no run of numbers right below it.
        let heads_data = |row: &usize| {
            let width = sheet.row(*row).len();
            let below = |column| {
                (row + 1..sheet.len().min(row + 200)).filter(move |own| {
                    is_number(sheet.cell(*own, column))
                        && sheet.row(*own).len().abs_diff(width) <= 1
                })
            };
            sheet
                .row(*row)
                .enumerate()
                .any(|(column, cell)| is_speed(cell) && below(column).next().is_some())
        };
        let width = |row: usize| sheet.row(row).filter(|cell| !cell.is_empty()).count();
        let found: Vec<usize> = (0..sheet.len().min(MOST_TITLE_ROWS)).filter(heads_data).collect();
        let widest = found.iter().copied().max_by_key(|row| (width(*row), *row));
        // In files that were joined, the headings come again below the first rows.
        let first_of_joined = found.windows(2).find(|pair| {
            let is_record = |row: usize| {
                let is_timed = sheet.row(row).any(offing_sheet::is_instant);
                (is_timed || Some(width(pair[0])) == widest.map(width))
                    && (sheet.row(pair[0]).zip(sheet.row(row)))
                        .any(|(heading, cell)| is_speed(heading) && is_number(cell))
            };
            (pair[0] + 1..pair[1]).filter(|row| is_record(*row)).count() >= 3
        });
        let Some(header) = first_of_joined.map(|pair| pair[0]).or(widest) else {
            if !(0..sheet.len()).any(|row| sheet.row(row).any(is_number)) {
                return Err(Error::input("it has no rows of numbers", "Export the series again."));
            }
            let widest = (0..sheet.len().min(20))
                .rev()
                .max_by_key(|row| sheet.row(*row).filter(|cell| !is_number(cell)).count());
            let seen = list(widest.into_iter().flat_map(|row| sheet.row(row)), 12);
            let wanted = self
                .speed_columns
                .first()
                .map_or("of wind speeds".to_owned(), |name| format!("\"{name}\""));
            return Err(Error::input(
                format!("there is no column {wanted} with numbers under it (found: {seen})"),
                "Set speed_column to its heading.",
            ));
        };
        let is_data = |row: &usize| {
            sheet.row(*row).any(|cell| is_number(cell) || offing_sheet::is_instant(cell))
        };
        let first_row = (header + 1..sheet.len()).find(is_data).unwrap_or(sheet.len());
        let unit =
            |column| if first_row > header + 1 { sheet.cell(header + 1, column) } else { "" };
        let headings = sheet
            .row(header)
            .enumerate()
            .map(|(column, cell)| Heading::new(cell, unit(column)))
            .collect();
        Ok(Table { file: self, sheet, headings, first_row, step: 1.0 })
    }
}

impl Table<'_> {
    /// Loggers share no code for their flags, so which rows are bad cannot be told.
    fn warn_of_flags(&self, id: &str, notices: &mut Notices) {
        let varies = |column: usize| {
            let mut flags = (self.first_row..self.sheet.len())
                .filter(|row| self.sheet.row(*row).any(is_number))
                .map(|row| self.sheet.cell(row, column));
            flags.next().is_some_and(|first| flags.any(|flag| flag != first))
        };
        let names: Vec<String> = (self.headings.iter().enumerate())
            .filter(|(column, heading)| heading.is_flag() && varies(*column))
            .map(|(_, heading)| format!("\"{}\"", heading.text))
            .collect();
        if !names.is_empty() {
            let message = format!(
                "Station {id}: the flags under {} are not read, so flagged rows count like the \
                 others. Remove any bad rows from the file, and then the flags.",
                list(names, 4)
            );
            notices.warn(UNREAD_FLAGS, message);
        }
    }
}

fn is_named(cell: &str, name: &str) -> bool {
    cell.trim_start_matches('#').trim().to_lowercase()
        == name.trim_start_matches('#').trim().to_lowercase()
}
