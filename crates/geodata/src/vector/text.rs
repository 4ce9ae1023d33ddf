//! Faults in text formats that GDAL passes over without a word.

use std::fs::File;
use std::io::{BufReader, Read, Write};
use std::path::Path;

use offing_core::{Error, Result};
use offing_probe::{Format, probe};
use offing_sheet::too_many_cells;

/// Splits as GDAL does, for which a quote within a cell joins the rows up to the next.
pub(super) fn check_cells(path: &Path) -> Result<()> {
    if !matches!(probe(path), Ok(Format::Other)) {
        return Ok(());
    }
    let (mut separator, mut headings) = (None, None);
    let (mut cells, mut is_quoted, mut is_blank) = (1, false, true);
    for (byte, line) in bytes_by_line(path) {
        match byte {
            b'"' if is_blank || is_quoted => (is_quoted, is_blank) = (!is_quoted, true),
            b'"' => {
                let remedy = "Put quotes round the whole cell, and double the one inside.";
                return Err(
                    Error::input("a cell has a lone quote", remedy).at(format!("line {line}"))
                );
            }
            _ if is_quoted => {}
            b'\n' | b'\r' => (headings, cells, is_blank) = (headings.or(Some(cells)), 1, true),
            b',' | b';' | b'\t'
                if separator.or(headings.is_none().then_some(byte)) == Some(byte) =>
            {
                (separator, cells, is_blank) = (Some(byte), cells + 1, true);
            }
            // Blanks, and the bytes of a byte-order mark.
            b' ' | 0 | 0xef | 0xbb | 0xbf => {}
            _ => match headings.filter(|headings| cells > *headings) {
                Some(headings) => return Err(too_many_cells(headings).at(format!("line {line}"))),
                None => is_blank = false,
            },
        }
    }
    Ok(())
}

/// GDAL has opened the file, and reports what cannot be read.
fn bytes_by_line(path: &Path) -> impl Iterator<Item = (u8, usize)> {
    let bytes = File::open(path).into_iter().flat_map(|file| BufReader::new(file).bytes());
    bytes.map_while(Result::ok).scan(1, |line, byte| {
        *line += usize::from(byte == b'\n');
        Some((byte, *line))
    })
}

/// Copies GeoJSON with 0 for each height that is null, and says whether there was one. Any other
/// null coordinate is refused: GDAL would drop its ring or its part, and keep the rest.
pub(super) fn with_zero_for_null_z(path: &Path, copy: &mut impl Write) -> Result<bool> {
    const KEY: &[u8] = b"\"coordinates\"";
    let (mut matched, mut depth, mut has_null_z) = (0, 0_usize, false);
    // In a position, how many of its numbers are behind us; and what is left of a null to replace.
    let (mut numbers, mut stand_in) = (None, [].iter());
    for (byte, line) in bytes_by_line(path) {
        match byte {
            _ if matched < KEY.len() => {
                matched =
                    if byte == KEY[matched] { matched + 1 } else { usize::from(byte == b'"') };
            }
            b'[' => (depth, numbers) = (depth + 1, Some(0)),
            b']' if depth > 1 => (depth, numbers) = (depth - 1, None),
            b',' => numbers = numbers.map(|numbers| numbers + 1),
            b'n' if numbers >= Some(2) => (stand_in, has_null_z) = (b"0   ".iter(), true),
            b'u' if depth > 1 && stand_in.len() == 0 => {
                let error = Error::input("a coordinate is null", "Correct the point or remove it.");
                return Err(error.at(format!("line {line}")));
            }
            b']' | b'"' | b'}' => (matched, depth, numbers) = (0, 0, None),
            _ => {}
        }
        (copy.write_all(&[stand_in.next().copied().unwrap_or(byte)]))
            .map_err(|error| Error::writing(&std::env::temp_dir(), &error))?;
    }
    Ok(has_null_z)
}
