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
        let has_units = !holds_data(sheet, header + 1) && !is_comment(header + 1);
        let unit = |column| if has_units { sheet.cell(header + 1, column) } else { "" };
        let mut headings: Vec<Heading> =
            (sheet.row(header).zip(0..)).map(|(text, at)| Heading::new(text, unit(at))).collect();
        let next_data = |from: usize| {
            let mut below = from..sheet.len().min(from + 4);
            // Further rows without a number are gaps in the record, which a reader may count.
            below.find(|row| holds_data(sheet, *row)).unwrap_or(from + usize::from(has_units))
        };
        let mut first_row = next_data(header + 1);
        let heights_m: Vec<Option<f64>> =
            (0..width).map(|column| lone_number(sheet.cell(first_row, column))).collect();
        let is_labelled = Heading::new(sheet.cell(first_row, 0), "").has("height heights");
        if is_labelled || (has_units && is_srw(sheet, header, &headings, &heights_m)) {
            for (heading, height_m) in headings.iter_mut().zip(heights_m) {
                heading.listed_height_m = height_m.filter(|own_m| (1.0..=400.0).contains(own_m));
            }
            first_row += 1;
        }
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

/// The wind files of NREL's System Advisor Model have a line about the place, and then rows of
/// quantities, units and heights. A vane is within 10 m of an anemometer.
fn is_srw(sheet: &Sheet, header: usize, headings: &[Heading], heights_m: &[Option<f64>]) -> bool {
    let of = |quantity: &'static str| {
        let columns = headings.iter().zip(heights_m).filter(move |(own, _)| own.is(quantity));
        columns.filter_map(|(_, height_m)| *height_m)
    };
    let has_speed_near = |vane_m: f64| of("speed").any(|own_m| (own_m - vane_m).abs() <= 10.0);
    let has_place = header > 0 && sheet.row(0).filter(|cell| is_number(cell)).count() >= 2;
    headings.len() <= 200
        && of("temperature pressure speed direction").count() == headings.len()
        && (has_place || of("speed").count() > 1)
        && of("direction").next().is_some()
        && of("direction").all(has_speed_near)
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
        sheet.row(*row).any(|cell| !is_number(cell) && !is_missing(cell))
            && !sheet.row(*row).any(is_instant)
            && !follows_data
            && (0..sheet.row(*row).len()).any(|column| heads(sheet, *row, column))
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
