//! Which rows under the headings are data.

use std::collections::HashSet;

use offing_core::text::list;
use offing_core::{Error, Result};

use super::{Heading, Table};
use crate::numbers::{lone_number, rounding};
use crate::{Sheet, is_instant, is_number};

const SUMMARY: &str = "total totals subtotal grand sum average averages avg mean median min minimum max maximum count std stdev sd summe gesamt mittelwert moyenne somme totaal gemiddelde promedio";
/// Those that may start a longer label, as in "Mean speed".
const TOTAL: &str = "total totals sum average mean summe gesamt";

impl Table<'_> {
    /// A sentence on the totals, footnotes and commented rows that were left out, if there are any.
    pub fn left_out(&self) -> Option<String> {
        let places = list(self.left_out.iter().map(|row| self.sheet.place(*row)), 4);
        (!places.is_empty()).then(|| format!("Left out as a total or a remark: {places}."))
    }

    /// The cells that a row has beyond the last heading.
    pub fn spare_cells(&self, row: usize) -> impl Iterator<Item = &str> {
        self.sheet.row(row).skip(self.headings.len()).filter(|cell| !cell.is_empty())
    }

    /// Refuses a row that has such cells, since a comma in a name or a number shifts those after it.
    pub fn check_widths(&self) -> Result<()> {
        match self.rows.iter().find(|row| self.spare_cells(**row).next().is_some()) {
            None => Ok(()),
            Some(row) => Err(too_many_cells(self.headings.len()).at(self.sheet.place(*row))),
        }
    }

    /// Whether a row repeats one of the titles, headings or units, as in files that were joined.
    pub fn is_repeat(&self, row: usize) -> bool {
        is_repeat(self.sheet, self.first_row, row)
    }
}

/// The error for a row with more cells than its table has `headings`.
pub fn too_many_cells(headings: usize) -> Error {
    Error::input(
        format!("the row has more cells than the {headings} headings"),
        "Put quotes round text that holds the separator, and write decimals with a point.",
    )
}

fn is_repeat(sheet: &Sheet, first_row: usize, row: usize) -> bool {
    (0..first_row).any(|above| sheet.row(above).eq(sheet.row(row)))
}

/// The rows of data from `first_row` on, and those that a reader might have taken for data.
pub(super) fn sort(sheet: &Sheet, first_row: usize, width: usize) -> (Vec<usize>, Vec<usize>) {
    let starts: HashSet<&str> = (0..first_row).map(|row| sheet.cell(row, 0)).collect();
    // The first cell settles nearly every row.
    let is_new =
        |row: &usize| !(starts.contains(sheet.cell(*row, 0)) && is_repeat(sheet, first_row, *row));
    let mut rows: Vec<usize> = (first_row..sheet.len()).filter(is_new).collect();
    let mut left_out = Vec::new();
    let is_id = |row: &&usize| {
        let number = sheet.cell(**row, 0).strip_prefix('#');
        number.is_some_and(|own| own.parse::<u16>().is_ok_and(|own| own < 1000))
    };
    // Ids such as #1 and #2 are no comments. Nor is what marks every row.
    let has_ids = rows.iter().filter(is_id).count() * 2 > rows.len();
    for is_marked in [is_comment, is_summary].into_iter().skip(usize::from(has_ids)) {
        let (marked, others): (Vec<_>, Vec<_>) =
            rows.iter().partition(|row| is_marked(sheet, **row));
        if others.iter().any(|row| sheet.row(*row).any(is_number)) {
            left_out.extend(marked.into_iter().filter(|row| sheet.row(*row).any(is_number)));
            rows = others;
        }
    }
    while let Some((&last, above)) = rows.split_last()
        && (is_footnote(sheet, last, width)
            || ends_in_total(sheet, last, above)
            || sums_up(sheet, last, above))
    {
        left_out.extend(rows.pop());
    }
    left_out.sort_unstable();
    (rows, left_out)
}

/// A spreadsheet's errors, such as `#REF!`, stand for data.
fn is_comment(sheet: &Sheet, row: usize) -> bool {
    let cell = sheet.cell(row, 0);
    let is_error =
        || cell.eq_ignore_ascii_case("#n/a") || (cell.ends_with(['!', '?']) && !cell.contains(' '));
    cell.starts_with('#') && !is_error()
}

fn label(sheet: &Sheet, row: usize) -> &str {
    sheet.row(row).find(|cell| !cell.is_empty()).unwrap_or_default()
}

/// Whether a last row's label starts as a total's does, unlike those of the rows `above`.
fn ends_in_total(sheet: &Sheet, row: usize, above: &[usize]) -> bool {
    let is_total = |row: &usize| {
        let first = label(sheet, *row).split([' ', ':']).next().unwrap_or_default();
        TOTAL.split(' ').any(|word| first.eq_ignore_ascii_case(word))
    };
    is_total(&row)
        && !sheet.row(row).any(is_instant)
        && above.get(above.len() / 2).is_some_and(|own| !is_total(own))
}

fn is_summary(sheet: &Sheet, row: usize) -> bool {
    let label = label(sheet, row);
    label.starts_with(char::is_alphabetic)
        && !label.contains(|letter: char| letter.is_ascii_digit())
        && Heading::new(label, "").has_only(SUMMARY)
        && !sheet.row(row).any(is_instant)
}

/// Words alone, in the first cell.
fn is_footnote(sheet: &Sheet, row: usize, width: usize) -> bool {
    let text = sheet.cell(row, 0);
    let is_sentence = text.split_whitespace().count() > 2 || text.contains(": ");
    // A lone id is a row that was cut short.
    let is_id = !text.contains(' ') && text.contains(char::is_numeric);
    sheet.row(row).skip(1).all(str::is_empty)
        && !text.starts_with(char::is_numeric)
        && !is_number(text)
        && !is_instant(text)
        && (is_sentence || (width > 1 && sheet.row(row).len() == 1 && !is_id))
}

/// Whether a row without a label is, in each of its numbers, the sum or the mean of those above.
fn sums_up(sheet: &Sheet, row: usize, above: &[usize]) -> bool {
    let agrees = |(column, cell): (usize, &str)| {
        let numbers = above.iter().filter_map(|row| lone_number(sheet.cell(*row, column)));
        let (sum, count) = numbers.fold((0.0, 0.0), |(sum, count), own| (sum + own, count + 1.0));
        let is_near = |own: f64, to: f64| (own - to).abs() <= rounding(cell) + 1e-9 * own.abs();
        lone_number(cell).is_some_and(|own| is_near(own, sum) || is_near(own, sum / count))
    };
    sheet.cell(row, 0).is_empty()
        && above.iter().all(|row| !sheet.cell(*row, 0).is_empty())
        && sheet.row(row).enumerate().filter(|(_, cell)| !cell.is_empty()).all(agrees)
}
