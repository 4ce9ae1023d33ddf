//! A sheet as headings over rows of data. Stations, series and layouts are all read through it.

mod choose;
mod flags;
mod header;
mod heading;
mod rows;
mod times;
mod zone;

use std::collections::HashMap;

pub use self::choose::Wanted;
pub use self::flags::warn_of_flags;
pub use self::heading::Heading;
pub use self::rows::too_many_cells;
pub use self::times::{TimeKeys, Times};
pub use self::zone::warn_of_zone;
use crate::Sheet;

/// The headings of a sheet, and the rows of data under them.
#[derive(Clone, Debug)]
pub struct Table<'a> {
    sheet: &'a Sheet,
    /// The row of headings; all before it are titles.
    header: usize,
    headings: Vec<Heading>,
    /// The first row below the headings, their units and their heights.
    first_row: usize,
    rows: Vec<usize>,
    /// Totals, footnotes and rows that are commented out.
    left_out: Vec<usize>,
}

impl<'a> Table<'a> {
    /// For a format that has no headings of its own.
    pub fn headless(sheet: &'a Sheet, headings: Vec<Heading>) -> Self {
        Table::new(sheet, 0, headings, 0)
    }

    /// Its cells.
    pub fn sheet(&self) -> &'a Sheet {
        self.sheet
    }

    /// The row that holds the headings.
    pub fn header(&self) -> usize {
        self.header
    }

    /// One for each column.
    pub fn headings(&self) -> &[Heading] {
        &self.headings
    }

    /// The rows of data: without units, comments, totals, footnotes and repeated headings.
    pub fn rows(&self) -> &[usize] {
        &self.rows
    }

    fn new(sheet: &'a Sheet, header: usize, mut headings: Vec<Heading>, first_row: usize) -> Self {
        let mut counts: HashMap<String, usize> = HashMap::new();
        for heading in &headings {
            *counts.entry(heading.text().to_lowercase()).or_default() += 1;
        }
        for (number, heading) in (1..).zip(&mut headings) {
            let is_clear =
                counts[&heading.text().to_lowercase()] == 1 && !heading.text().is_empty();
            heading.number = (!is_clear).then_some(number);
        }
        let (rows, left_out) = rows::sort(sheet, first_row, headings.len());
        Table { sheet, header, headings, first_row, rows, left_out }
    }
}
