//! A station's file into a series. What is ambiguous is refused, naming the key that settles it.

mod directions;
mod heading;
mod rows;
mod speeds;
mod stuck;
mod weather;

use std::path::PathBuf;

use offing_core::text::{count, list};
use offing_core::{Notices, Result};
use offing_sheet::{DateOrder, Heading, Sheet, Table, TimeKeys, warn_of_flags};

use self::heading::is_speed;
pub use self::speeds::SPEED_UNITS;
use crate::{REJECTED_ROWS, Series};

/// A station's file, and what the config says of it. What it leaves out is found in the file.
#[derive(Clone, Debug, Default)]
pub struct StationFile {
    /// A text table, gzipped or not, or a workbook.
    pub path: PathBuf,
    /// Each a heading or a column's number, as are the other columns. The first is the station's
    /// speed, and any others give its shear.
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

/// The keys of a station that [`StationFile`] has no place for.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct MoreKeys {
    /// A heading.
    pub dew_point_column: Option<String>,
    /// Whether `utc_offset_h` is given, so that even 0 overrides what the file says.
    pub has_utc_offset: bool,
}

const MOST_BYTES: u64 = 500 << 20;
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

struct Reader<'a> {
    file: &'a StationFile,
    more: &'a MoreKeys,
    table: &'a Table<'a>,
    sheet: &'a Sheet,
    headings: &'a [Heading],
    /// What the speeds and the weather are stored as multiples of.
    step: f64,
}

impl StationFile {
    /// Reads it, counting the rows that it cannot use.
    pub fn read(&self, id: &str, notices: &mut Notices) -> Result<Series> {
        self.read_sheet(&self.sheet()?, &MoreKeys::default(), id, notices)
    }

    /// Its cells. Of a workbook, those of the sheet that holds speeds.
    pub fn sheet(&self) -> Result<Sheet> {
        Sheet::read_where(&self.path, MOST_BYTES, |sheet| {
            is_isd_lite(sheet) || Table::is_in(sheet, &self.speed_columns, is_speed)
        })
    }

    /// The same as [`read`](Self::read), from cells that are at hand.
    pub fn read_sheet(
        &self,
        sheet: &Sheet,
        more: &MoreKeys,
        id: &str,
        notices: &mut Notices,
    ) -> Result<Series> {
        let (table, step) = match is_isd_lite(sheet) {
            true => (
                Ok(Table::headless(sheet, ISD_LITE.map(|text| Heading::new(text, "")).into())),
                0.1,
            ),
            false => (Table::find(sheet, &self.speed_columns, is_speed), 1.0),
        };
        let read = |table: Table| {
            let reader =
                Reader { file: self, more, table: &table, sheet, headings: table.headings(), step };
            reader.review_flags(id, notices);
            reader.series(id, notices)
        };
        let series = table.and_then(read).map_err(|error| error.in_file(&self.path))?;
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
}

impl Reader<'_> {
    fn time_keys(&self) -> TimeKeys {
        let (file, mut keys) = (self.file, TimeKeys::default());
        keys.columns.clone_from(&file.time_columns);
        keys.order = file.date_order;
        keys.utc_offset_h =
            Some(file.utc_offset_h).filter(|given_h| *given_h != 0.0 || self.more.has_utc_offset);
        keys
    }

    fn review_flags(&self, id: &str, notices: &mut Notices) {
        let names = list(self.table.varying_flags(self.table.rows()), 4);
        if !names.is_empty() {
            warn_of_flags(&format!("Station {id}"), &format!("the flags under {names}"), notices);
        }
    }
}

fn is_isd_lite(sheet: &Sheet) -> bool {
    sheet.row(0).len() == 12
        && sheet.row(0).all(|cell| cell.parse::<i32>().is_ok())
        && sheet.cell(0, 0).len() == 4
}
