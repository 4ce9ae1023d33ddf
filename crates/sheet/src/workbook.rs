//! XLSX workbooks, read cell by cell so that no declared size is allocated.

use std::fmt::Display;
use std::io::{self, Cursor, Read};
use std::path::Path;

use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx};
use offing_core::{Error, Result};
use zip::ZipArchive;

use crate::Sheet;
use crate::serial::{date_text, seconds_of};

/// The visible worksheets.
pub(crate) fn parse(bytes: &[u8], path: &Path, most_bytes: u64) -> Result<Vec<Sheet>> {
    check_archive(bytes, most_bytes)?;
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let listed = workbook.sheets_metadata().to_vec();
    if listed.len() > MOST_SHEETS {
        return Err(too_large(&format!("has over {MOST_SHEETS} sheets")));
    }
    let is_1904 = workbook.has_1904_epoch();
    // What the same cells would take as CSV.
    let mut csv_bytes = 0;
    let mut sheets = Vec::new();
    for entry in listed {
        if entry.visible != SheetVisible::Visible || entry.typ != SheetType::WorkSheet {
            continue;
        }
        let mut cells = workbook.worksheet_cells_reader(&entry.name).map_err(damaged)?;
        let mut sheet = Sheet::new(path);
        let (mut row, mut next_column) = (0, 0);
        while let Some(cell) = cells.next_cell().map_err(damaged)? {
            let (text, is_number) = text_of(cell.get_value(), is_1904);
            let (cell_row, column) = cell.get_position();
            if text.is_empty() {
                continue;
            }
            if (cell_row, column) < (row, next_column) {
                return Err(damaged("its cells are out of order"));
            }
            if cell_row > row {
                sheet.end_row(row + 1);
                (row, next_column) = (cell_row, 0);
            }
            csv_bytes += u64::from(column - next_column) + text.len() as u64 + 1;
            if csv_bytes > most_bytes {
                let limit_mb = most_bytes as f64 / 1e6;
                return Err(too_large(&format!("has more cells than fit in {limit_mb} MB of CSV")));
            }
            (next_column..column).for_each(|_| sheet.push_workbook_cell("", false));
            sheet.push_workbook_cell(&text, is_number);
            next_column = column + 1;
        }
        sheet.end_row(row.saturating_add(1));
        sheet.name = Some(entry.name);
        sheets.push(sheet);
    }
    Ok(sheets)
}

const MOST_SHEETS: usize = 200;
/// A worksheet's XML takes about six times the space of its CSV.
const MOST_EXPANSION: u64 = 8;

/// Unpacks every member once, since the sizes that an archive declares may be false.
fn check_archive(bytes: &[u8], most_bytes: u64) -> Result<()> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let limit = MOST_EXPANSION * most_bytes;
    let (mut unpacked, mut has_workbook) = (0, false);
    for index in 0..archive.len() {
        let member = archive.by_index(index).map_err(damaged)?;
        has_workbook |= member.name_raw().to_ascii_lowercase().ends_with(b"workbook.xml");
        unpacked +=
            io::copy(&mut member.take(limit - unpacked + 1), &mut io::sink()).map_err(damaged)?;
        if unpacked > limit {
            return Err(too_large(&format!("unpacks to over {} MB", limit as f64 / 1e6)));
        }
    }
    if !has_workbook {
        return Err(Error::input(
            "this is a zip archive or another kind of document, not an XLSX workbook",
            "Unpack it, or save the table as .xlsx or CSV.",
        ));
    }
    Ok(())
}

/// A cell as text, and whether it is stored as a number.
fn text_of(value: &DataRef<'_>, is_1904: bool) -> (String, bool) {
    match value {
        DataRef::Int(number) => (number.to_string(), true),
        DataRef::Float(number) => (number.to_string(), true),
        DataRef::DateTime(date) => (date_text(seconds_of(date.as_f64()), is_1904), false),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
            (text.clone(), false)
        }
        DataRef::SharedString(text) => ((*text).to_owned(), false),
        DataRef::Bool(truth) => (truth.to_string(), false),
        DataRef::Error(error) => (error.to_string(), false),
        DataRef::Empty => (String::new(), false),
    }
}

fn damaged(reason: impl Display) -> Error {
    Error::input(
        format!("the workbook is cut short or damaged: {reason}"),
        "Copy it again, or open it and save it as .xlsx or CSV.",
    )
}

fn too_large(fault: &str) -> Error {
    Error::input(
        format!("the workbook is over the limit: it {fault}"),
        "Save the table alone, as .xlsx or CSV.",
    )
}
