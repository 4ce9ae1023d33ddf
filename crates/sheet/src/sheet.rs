use std::fs::File;
use std::io::{self, Read};
use std::ops::Range;
use std::path::{Path, PathBuf};

use flate2::read::MultiGzDecoder;
use offing_core::{Error, Result, text};
use offing_probe::{Format, probe};

use crate::{decode_text, delimited, workbook};

/// The rows of a text table or of one worksheet. Rows without content are left out.
#[derive(Clone, Debug, Default)]
pub struct Sheet {
    pub(crate) path: PathBuf,
    pub(crate) name: Option<String>,
    pub(crate) separator: Option<u8>,
    pub(crate) ends_mid_line: bool,
    is_transposed: bool,
    /// All cells, one after the other.
    text: String,
    cell_ends: Vec<u32>,
    /// For each cell, whether a workbook stores it as a number. Empty for text files.
    stored_numbers: Vec<bool>,
    rows: Vec<Row>,
}

impl Sheet {
    /// Reads a text table, gzipped or not, or an XLSX workbook with one sheet that has content.
    ///
    /// `most_bytes` limits the file and its text once unpacked.
    pub fn read(path: &Path, most_bytes: u64) -> Result<Self> {
        Self::read_where(path, most_bytes, |_| true)
    }

    /// Like [`read`](Self::read), but of several worksheets takes the one that `holds_table`.
    ///
    /// If none does, it takes the longest, so that the caller can say what that one lacks.
    pub fn read_where(
        path: &Path,
        most_bytes: u64,
        holds_table: impl Fn(&Self) -> bool,
    ) -> Result<Self> {
        read_all(path, most_bytes.min(MOST_BYTES))
            .and_then(|sheets| choose(sheets, holds_table))
            .map_err(|error| error.in_file(path))
    }

    /// Splits text at commas, semicolons, tabs, pipes or blanks. Errors will name `path`.
    pub fn parse(text: &str, path: &Path) -> Result<Self> {
        if text.len() as u64 > 3 * MOST_BYTES {
            return Err(too_large(MOST_BYTES).in_file(path));
        }
        Ok(delimited::parse(text, path))
    }

    /// The number of rows.
    pub fn len(&self) -> usize {
        self.rows.len()
    }

    /// Whether there are no rows.
    pub fn is_empty(&self) -> bool {
        self.rows.is_empty()
    }

    /// A row's trimmed cells. In a text file, empty cells at its end count.
    pub fn row(&self, row: usize) -> impl ExactSizeIterator<Item = &str> + Clone {
        self.cells_of(row).map(|index| self.text_of(index))
    }

    /// A trimmed cell, or "" where there is none.
    pub fn cell(&self, row: usize, column: usize) -> &str {
        self.cells_of(row).nth(column).map_or("", |index| self.text_of(index))
    }

    /// Where an editor shows a row: `line 12`, or `sheet "Data", row 12`.
    pub fn place(&self, row: usize) -> String {
        let number = self.rows.get(row).map_or(0, |row| row.number);
        match (&self.name, self.is_transposed) {
            (Some(name), false) => format!("sheet {name:?}, row {number}"),
            (Some(name), true) => format!("sheet {name:?}, column {number}"),
            (None, false) => format!("line {number}"),
            (None, true) => format!("column {number}"),
        }
    }

    /// The given rows as columns, for a table that runs across the page.
    #[must_use]
    pub fn transposed(&self, rows: &[usize]) -> Self {
        let (name, separator) = (self.name.clone(), self.separator);
        let mut turned = Self { name, separator, is_transposed: true, ..Self::new(&self.path) };
        for column in 0..rows.iter().map(|&row| self.row(row).len()).max().unwrap_or(0) {
            for &row in rows {
                turned
                    .push_workbook_cell(self.cell(row, column), self.is_stored_number(row, column));
            }
            turned.end_row(column as u32 + 1);
        }
        turned
    }

    /// The same with a part of each cell in place of the whole.
    #[must_use]
    pub fn with_cells(mut self, part: impl Fn(&str) -> &str) -> Self {
        let (mut text, mut start) = (String::with_capacity(self.text.len()), 0);
        for end in &mut self.cell_ends {
            text.push_str(part(&self.text[start..*end as usize]));
            (start, *end) = (*end as usize, text.len() as u32);
        }
        Self { text, ..self }
    }

    /// Whether the last row lacks a line break, so that its last cell may be cut short.
    pub fn ends_mid_line(&self) -> bool {
        self.ends_mid_line
    }

    /// What separates the cells of a text file; a space stands for any run of blanks.
    pub fn separator(&self) -> Option<char> {
        self.separator.map(char::from)
    }

    pub(crate) fn new(path: &Path) -> Self {
        Self { path: path.to_owned(), ..Self::default() }
    }

    pub(crate) fn push_cell(&mut self, cell: &str) {
        self.text.push_str(cell.trim());
        self.cell_ends.push(self.text.len() as u32);
    }

    pub(crate) fn push_workbook_cell(&mut self, cell: &str, is_number: bool) {
        self.push_cell(cell);
        self.stored_numbers.push(is_number);
    }

    pub(crate) fn end_row(&mut self, number: u32) {
        let first = self.rows.last().map_or(0, |row| row.end_cell as usize);
        if self.start_of(first) == self.text.len() {
            self.cell_ends.truncate(first);
            self.stored_numbers.truncate(first);
        } else {
            self.rows.push(Row { end_cell: self.cell_ends.len() as u32, number });
        }
    }

    pub(crate) fn is_stored_number(&self, row: usize, column: usize) -> bool {
        let index = self.cells_of(row).nth(column);
        index.and_then(|index| self.stored_numbers.get(index)) == Some(&true)
    }

    /// An error that quotes a cell, followed by `fault`.
    pub(crate) fn refuse(&self, row: usize, column: usize, fault: &str, remedy: &str) -> Error {
        let cell: String = self.cell(row, column).chars().take(40).collect();
        let within =
            if self.is_transposed { String::new() } else { format!(" in column {}", column + 1) };
        Error::input(format!("{cell:?}{within} {fault}"), remedy)
            .at(self.place(row))
            .in_file(&self.path)
    }

    fn cells_of(&self, row: usize) -> Range<usize> {
        let Some(found) = self.rows.get(row) else { return 0..0 };
        let first = row.checked_sub(1).map_or(0, |before| self.rows[before].end_cell);
        first as usize..found.end_cell as usize
    }

    fn start_of(&self, index: usize) -> usize {
        index.checked_sub(1).map_or(0, |before| self.cell_ends[before] as usize)
    }

    fn text_of(&self, index: usize) -> &str {
        &self.text[self.start_of(index)..self.cell_ends[index] as usize]
    }
}

/// Offsets have 32 bits, and decoding can make three bytes of one.
const MOST_BYTES: u64 = 1_400_000_000;

#[derive(Clone, Copy, Debug)]
struct Row {
    end_cell: u32,
    /// Its line in a text file or its row in a worksheet, from 1.
    number: u32,
}

fn read_all(path: &Path, most_bytes: u64) -> Result<Vec<Sheet>> {
    let format = probe(path)?;
    let unreadable = |error| Error::reading(path, &error);
    let file = File::open(path).map_err(unreadable)?;
    if file.metadata().map_err(unreadable)?.len() > most_bytes {
        return Err(too_large(most_bytes));
    }
    let bytes = match format {
        Format::Gzip => read_up_to(MultiGzDecoder::new(file), most_bytes + 1).map_err(|error| {
            Error::input(
                format!("the gzip file is cut short or damaged: {error}"),
                "Download or copy it again.",
            )
        })?,
        _ => read_up_to(file, most_bytes + 1).map_err(unreadable)?,
    };
    if bytes.len() as u64 > most_bytes {
        return Err(too_large(most_bytes));
    }
    if bytes.starts_with(b"PK\x03\x04") {
        return workbook::parse(&bytes, path, most_bytes);
    }
    if bytes.starts_with(b"\xd0\xcf\x11\xe0") {
        return Err(Error::input(
            "this is an old Excel workbook (.xls), or one with a password",
            "Save it as .xlsx without a password, or as CSV.",
        ));
    }
    let text = decode_text(&bytes)?;
    drop(bytes);
    Ok(vec![Sheet::parse(&text, path)?])
}

fn read_up_to(reader: impl Read, most_bytes: u64) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    reader.take(most_bytes).read_to_end(&mut bytes)?;
    Ok(bytes)
}

fn choose(mut sheets: Vec<Sheet>, holds_table: impl Fn(&Sheet) -> bool) -> Result<Sheet> {
    sheets.retain(|sheet| !sheet.is_empty());
    if sheets.len() > 1 && sheets.iter().any(&holds_table) {
        sheets.retain(&holds_table);
        if sheets.len() > 1 {
            let names = sheets.iter().flat_map(|sheet| &sheet.name).map(|name| format!("{name:?}"));
            return Err(Error::input(
                format!("several sheets could hold the table: {}", text::list(names, 6)),
                "Save the one that you mean as a file of its own, or hide the others.",
            ));
        }
    }
    let longest = sheets.into_iter().max_by_key(Sheet::len);
    longest.ok_or_else(|| Error::input("the file is empty", "Export or copy it again."))
}

fn too_large(most_bytes: u64) -> Error {
    Error::input(
        format!("the table is over the limit of {} MB", most_bytes as f64 / 1e6),
        "Check that it is the right file, and leave out the rows and columns that are not needed.",
    )
}
