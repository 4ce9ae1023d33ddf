//! Where the headings are, and the units and heights under them.

use offing_core::{Error, Result};

use super::{Heading, Table};
use crate::numbers::{is_missing, lone_number};
use crate::{Sheet, is_instant, is_number};

const MOST_TITLE_ROWS: usize = 400;

impl<'a> Table<'a> {
    /// The table under the row with a heading that `is_wanted`, or that is one of the config's
    /// `names`, over numbers. Without such a row, that under the widest row of text.
    pub fn find(
        sheet: &'a Sheet,
        names: &[String],
        is_wanted: impl Fn(&Heading) -> bool,
    ) -> Result<Self> {
        let header = header_with(sheet, names, is_wanted).or_else(|| widest_text(sheet));
        header.map(|header| Table::under(sheet, header)).ok_or_else(|| {
            Error::input(
                "it has no row of headings with rows of numbers under it",
                "Export it again, with a heading over each column.",
            )
        })
    }

    /// Whether [`find`](Self::find) would see such a heading, which tells a workbook's sheets apart.
    pub fn is_in(sheet: &Sheet, names: &[String], is_wanted: impl Fn(&Heading) -> bool) -> bool {
        header_with(sheet, names, is_wanted).is_some()
    }

    /// The table under a row that is known to hold its headings.
    pub fn under(sheet: &'a Sheet, header: usize) -> Self {
        let width = sheet.row(header).len();
        let is_comment = |row| sheet.cell(row, 0).starts_with('#') && sheet.row(row).len() != width;
        let (mut units, mut heights, mut first_row) = (None, None, header + 1);
        // Further rows without a number are gaps in the record, which a reader may count.
        for row in header + 1..sheet.len().min(header + 5) {
            let is_srw = || units.is_some() && is_srw(sheet, header, row);
            if heights.is_none() && (lists_heights(sheet, row) || is_srw()) {
                (heights, first_row) = (Some(row), row + 1);
            } else if holds_data(sheet, row) {
                first_row = row;
                break;
            } else if units.is_none() && row == first_row && !is_comment(row) {
                (units, first_row) = (Some(row), row + 1);
            }
        }
        let heading = |(column, text)| {
            let mut heading = Heading::new(text, units.map_or("", |row| sheet.cell(row, column)));
            heading.listed_height_m = heights.and_then(|row| height_m(sheet.cell(row, column)));
            // Campbell's loggers say under the units how each column was made.
            heading.is_listed_as_statistic = (units.map_or(first_row, |row| row + 1)..first_row)
                .any(|row| !Heading::new(sheet.cell(row, column), "").is_mean());
            heading
        };
        let headings = sheet.row(header).enumerate().map(heading).collect();
        Table::new(sheet, header, headings, first_row)
    }

    /// The rows between the headings and the data, such as one of units.
    pub fn subheadings(&self) -> std::ops::Range<usize> {
        self.header + 1..self.first_row
    }
}

/// A row of units may have a 1, which is the unit of a share or a flag.
fn holds_data(sheet: &Sheet, row: usize) -> bool {
    let ones = sheet.row(row).filter(|cell| *cell == "1").count();
    let words = sheet.row(row).filter(|cell| !is_missing(cell) && !is_number(cell)).count();
    sheet
        .row(row)
        .any(|cell| is_instant(cell) || (is_number(cell) && (cell != "1" || ones >= words)))
}

/// Numbers after a label that says so, or cells such as `80 m`.
fn lists_heights(sheet: &Sheet, row: usize) -> bool {
    let is_in_metres = |cell: &str| cell.ends_with('m') && height_m(cell).is_some();
    let is_labelled = Heading::new(sheet.cell(row, 0), "").has("height heights");
    match holds_data(sheet, row) {
        true => is_labelled && !sheet.row(row).any(is_instant),
        false => {
            sheet.row(row).any(is_in_metres)
                && sheet.row(row).skip(1).all(|cell| is_in_metres(cell) || is_missing(cell))
        }
    }
}

fn height_m(cell: &str) -> Option<f64> {
    lone_number(cell.trim_end_matches('m').trim_end()).filter(|own_m| *own_m >= 1.0)
}

/// The wind files of NREL's System Advisor Model have a line about the place, one about the source,
/// and then rows of quantities, units and heights. A vane is within 10 m of an anemometer.
fn is_srw(sheet: &Sheet, header: usize, row: usize) -> bool {
    let of = |quantity: &'static str| {
        let columns = sheet.row(header).zip(sheet.row(row));
        columns
            .filter(move |(own, _)| Heading::new(own, "").is(quantity))
            .filter_map(|(_, cell)| lone_number(cell))
    };
    let has_speed_near = |vane_m: f64| of("speed").any(|own_m| (own_m - vane_m).abs() <= 10.0);
    let has_place = header > 0 && sheet.row(0).filter(|cell| is_number(cell)).count() >= 2;
    let has_both_lines =
        has_place && header == 2 && sheet.row(0).filter(|cell| !cell.is_empty()).count() >= 8;
    let width = filled(sheet, header);
    row == header + 2
        && width <= 200
        && of("temperature pressure speed direction").count() == width
        && (has_both_lines
            || ((has_place || of("speed").count() > 1)
                && of("direction").next().is_some()
                && of("direction").all(has_speed_near)))
}

fn header_with(
    sheet: &Sheet,
    names: &[String],
    is_wanted: impl Fn(&Heading) -> bool,
) -> Option<usize> {
    // A column's number says nothing of its heading.
    let name = names.first().filter(|name| !is_number(name));
    let is_it = |cell: &str| {
        let heading = Heading::new(cell, "");
        match name {
            Some(name) => heading.is_named(name) || heading.name().eq_ignore_ascii_case(name),
            None => is_wanted(&heading) && heading.is_reading(),
        }
    };
    // A title may use the word too, but has no run of numbers right below it.
    let heads_data = |row: &usize| {
        let mut cells = sheet.row(*row).enumerate();
        cells.any(|(column, cell)| !is_number(cell) && is_it(cell) && heads(sheet, *row, column))
    };
    let found: Vec<usize> = (0..sheet.len().min(MOST_TITLE_ROWS)).filter(heads_data).collect();
    let widest = found.iter().copied().max_by_key(|row| (filled(sheet, *row), *row))?;
    // In files that were joined, the headings come again below the first rows.
    let first_of_joined = found.windows(2).find(|pair| {
        let is_record = |row: &usize| {
            let is_timed = sheet.row(*row).any(is_instant);
            (is_timed || filled(sheet, pair[0]) == filled(sheet, widest))
                && (sheet.row(pair[0]).zip(sheet.row(*row)))
                    .any(|(heading, cell)| is_number(cell) && is_it(heading))
        };
        (pair[0] + 1..pair[1]).filter(is_record).count() >= 3
    });
    let header = first_of_joined.map_or(widest, |pair| pair[0]);
    found.into_iter().find(|row| sheet.row(*row).eq(sheet.row(header)))
}

/// The first of the widest, since a row of units is as wide.
fn widest_text(sheet: &Sheet) -> Option<usize> {
    let is_heading = |row: &usize| {
        let follows_data = *row > 0
            && sheet.row(row - 1).len() == sheet.row(*row).len()
            && sheet.row(row - 1).filter(|cell| is_number(cell)).count() * 2 >= filled(sheet, *row);
        // In a table without headings, an id has other ids under it.
        let is_word = |cell: &str| !is_number(cell) && !is_missing(cell);
        !sheet.row(*row).any(is_instant)
            && !follows_data
            && sheet
                .row(*row)
                .zip(0..)
                .any(|(cell, column)| is_word(cell) && heads(sheet, *row, column))
    };
    let rows = (0..sheet.len().min(MOST_TITLE_ROWS)).rev().filter(is_heading);
    rows.max_by_key(|row| (!is_remark(sheet, *row), filled(sheet, *row)))
}

/// A sentence that was split at its blanks can be as wide as the table.
fn is_remark(sheet: &Sheet, row: usize) -> bool {
    sheet.cell(row, 0) == "#" || sheet.cell(row, 0).starts_with("# ")
}

/// Whether a cell has a number or a date under it, in a row about as wide as its own.
fn heads(sheet: &Sheet, row: usize, column: usize) -> bool {
    let width = sheet.row(row).len();
    (row + 1..sheet.len().min(row + 200)).any(|below| {
        let (cell, own) = (sheet.cell(below, column), sheet.row(below).len());
        // A workbook's row ends at its last value.
        (own.abs_diff(width) <= 1 || (own < width && (sheet.name.is_some() || below == row + 1)))
            && (is_number(cell) || is_instant(cell))
    })
}

fn filled(sheet: &Sheet, row: usize) -> usize {
    sheet.row(row).filter(|cell| !cell.is_empty()).count()
}
