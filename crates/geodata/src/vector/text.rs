//! Faults in text formats that GDAL passes over without a word.

use std::fs::File;
use std::io::{BufReader, Read};
use std::path::Path;

use offing_core::{Error, Result};
use offing_sheet::Sheet;

pub(super) const MOST_TABLE_BYTES: u64 = 20 << 20;

pub(super) fn check(path: &Path, driver: &str) -> Result<()> {
    match driver {
        "CSV" => {
            Sheet::read(path, MOST_TABLE_BYTES).map_or(Ok(()), |sheet| check_widths(&sheet, 0))
        }
        "GeoJSON" | "GeoJSONSeq" => check_coordinates(path),
        _ => Ok(()),
    }
}

/// A comma in a name or a number shifts the cells after it.
pub(super) fn check_widths(sheet: &Sheet, heading_row: usize) -> Result<()> {
    if sheet.len() <= heading_row || sheet.separator().is_none() {
        return Ok(());
    }
    let width = sheet.row(heading_row).len();
    let is_wider = |row: &usize| sheet.row(*row).skip(width).any(|cell| !cell.is_empty());
    (heading_row + 1..sheet.len()).find(is_wider).map_or(Ok(()), |row| {
        Err(Error::input(
            format!("the row has more cells than the {width} headings"),
            "Put quotes round text that holds the separator, and write decimals with a point.",
        )
        .at(sheet.place(row)))
    })
}

/// GDAL drops a ring or a part that has a null for a coordinate, and keeps the rest.
fn check_coordinates(path: &Path) -> Result<()> {
    const KEY: &[u8] = b"\"coordinates\"";
    let Ok(file) = File::open(path) else { return Ok(()) };
    let (mut matched, mut depth, mut line) = (0, 0_usize, 1);
    for byte in BufReader::new(file).bytes().map_while(Result::ok) {
        line += usize::from(byte == b'\n');
        match byte {
            _ if matched < KEY.len() => {
                matched =
                    if byte == KEY[matched] { matched + 1 } else { usize::from(byte == b'"') };
            }
            b'[' => depth += 1,
            b']' if depth > 1 => depth -= 1,
            b'u' if depth > 1 => {
                let error = Error::input("a coordinate is null", "Correct the point or remove it.");
                return Err(error.at(format!("line {line}")));
            }
            b']' | b'"' | b'}' => (matched, depth) = (0, 0),
            _ => {}
        }
    }
    Ok(())
}
