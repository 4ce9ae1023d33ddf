//! Numbers in any country's notation.

use offing_core::Result;

use crate::Sheet;

impl Sheet {
    /// A column's cells in `rows` as numbers. Blanks, `NaN`, `NA` and the like are `None`.
    ///
    /// Whether `1.234` or `1,234` has a decimal mark is decided by the column's other cells, else
    /// by all cells from the first of `rows` on. Without such evidence it is an error.
    pub fn numbers(&self, column: usize, rows: &[usize]) -> Result<Vec<Option<f64>>> {
        let mut values = Vec::with_capacity(rows.len());
        let mut unsure = Vec::new();
        let mut evidence = Evidence::default();
        for &row in rows {
            values.push(match self.reading(row, column) {
                Reading::Either(value) => Some(value),
                Reading::Only(mark, value) => {
                    evidence.add(mark, row);
                    Some(value)
                }
                Reading::Unsure(unsure_number) => {
                    unsure.push((values.len(), unsure_number));
                    None
                }
                Reading::Text if is_missing(self.cell(row, column)) => None,
                Reading::Text => {
                    let remedy = "Write a plain number, such as 1250.5. If the file was cut short, \
                                  copy it again.";
                    return Err(self.refuse(row, column, "is not a number", remedy));
                }
            });
        }
        if let Evidence { point: Some(one), comma: Some(other) } = evidence {
            let fault = format!("has another decimal mark than {}", self.place(one.min(other)));
            let remedy = "Write the whole column with decimal points, or with decimal commas.";
            return Err(self.refuse(one.max(other), column, &fault, remedy));
        }
        let Some(&(first, example)) = unsure.first() else { return Ok(values) };
        let decimal = evidence.mark().or_else(|| self.decimal_mark(column, rows, example.mark));
        let decimal = decimal.ok_or_else(|| {
            let Unsure { as_decimal, as_thousands, .. } = example;
            let fault = format!("is ambiguous: it could be {as_decimal} or {as_thousands}");
            let remedy = "Save the table without thousands separators, and with decimal points \
                          and commas between the cells, or as .xlsx with cells that are numbers.";
            self.refuse(rows[first], column, &fault, remedy)
        })?;
        for (index, Unsure { mark, as_decimal, as_thousands }) in unsure {
            values[index] = Some(if mark == decimal { as_decimal } else { as_thousands });
        }
        Ok(values)
    }

    /// The numbers of a column in which each has a `%` after it, as a spreadsheet saves shares.
    pub fn percentages(&self, column: usize, rows: &[usize]) -> Option<Vec<Option<f64>>> {
        let number = |row: &usize| match self.cell(*row, column) {
            cell if is_missing(cell) => Some(None),
            cell => lone_number(cell.strip_suffix('%')?.trim_end()).map(Some),
        };
        rows.iter().map(number).collect()
    }

    fn reading(&self, row: usize, column: usize) -> Reading {
        let cell = self.cell(row, column);
        if self.is_stored_number(row, column) {
            return finite(cell).map_or(Reading::Text, Reading::Either);
        }
        read(cell)
    }

    /// The decimal mark of a column in which every cell with a mark is unsure.
    fn decimal_mark(&self, column: usize, rows: &[usize], seen: Mark) -> Option<Mark> {
        let mut evidence = Evidence::default();
        for row in *rows.iter().min()?..self.len() {
            for column in 0..self.row(row).len() {
                if let Reading::Only(mark, _) = self.reading(row, column) {
                    evidence.add(mark, row);
                }
            }
        }
        if evidence.point.is_some() || evidence.comma.is_some() {
            return evidence.mark();
        }
        if self.groups_thousands(column, rows) {
            return Some(seen.other());
        }
        (self.separator == Some(b',') && seen == Mark::Point).then_some(Mark::Point)
    }

    /// A format that pads `1,200` with zeros would not leave `790` bare, so there the mark groups
    /// thousands, unless `1200` is bare too.
    fn groups_thousands(&self, column: usize, rows: &[usize]) -> bool {
        let (mut padded, mut largest_bare) = (false, 0.0_f64);
        for &row in rows {
            match self.reading(row, column) {
                Reading::Unsure(_) => padded |= self.cell(row, column).ends_with('0'),
                Reading::Either(value) => largest_bare = largest_bare.max(value.abs()),
                _ => {}
            }
        }
        // 999 is a logger's mark for a missing value.
        padded && (100.0..999.0).contains(&largest_bare)
    }
}

/// Whether a cell is a finite number in some notation, which tells data rows from titles.
pub fn is_number(cell: &str) -> bool {
    !matches!(read(cell), Reading::Text)
}

/// A cell on its own, in which a lone mark is a decimal one.
pub(crate) fn lone_number(cell: &str) -> Option<f64> {
    match read(cell) {
        Reading::Either(value) | Reading::Only(_, value) => Some(value),
        Reading::Unsure(unsure) => Some(unsure.as_decimal),
        Reading::Text => None,
    }
}

/// Half of a number's last digit.
pub(crate) fn rounding(cell: &str) -> f64 {
    let decimals = cell.rsplit_once(['.', ',']).map_or(0, |(_, digits)| digits.len());
    0.5 / 10f64.powi(decimals.min(15) as i32)
}

#[derive(Clone, Copy, PartialEq)]
enum Mark {
    Point,
    Comma,
}

impl Mark {
    fn other(self) -> Self {
        if self == Self::Point { Self::Comma } else { Self::Point }
    }
}

enum Reading {
    /// The same with either decimal mark.
    Either(f64),
    /// A number only with this decimal mark.
    Only(Mark, f64),
    Unsure(Unsure),
    Text,
}

#[derive(Clone, Copy)]
struct Unsure {
    mark: Mark,
    as_decimal: f64,
    as_thousands: f64,
}

/// The first row that needs each decimal mark.
#[derive(Clone, Copy, Default)]
struct Evidence {
    point: Option<usize>,
    comma: Option<usize>,
}

impl Evidence {
    fn add(&mut self, mark: Mark, row: usize) {
        if mark == Mark::Point { &mut self.point } else { &mut self.comma }.get_or_insert(row);
    }

    fn mark(self) -> Option<Mark> {
        match (self.point, self.comma) {
            (Some(_), None) => Some(Mark::Point),
            (None, Some(_)) => Some(Mark::Comma),
            _ => None,
        }
    }
}

fn read(cell: &str) -> Reading {
    // Nearly every cell is a plain number that cannot have a thousands mark.
    if let Some(value) = finite(cell) {
        match cell.bytes().rev().position(|byte| byte == b'.') {
            None => return Reading::Either(value),
            Some(3) => {}
            Some(_) => return Reading::Only(Mark::Point, value),
        }
    }
    match (with_decimal_mark(cell, '.', ','), with_decimal_mark(cell, ',', '.')) {
        (None, None) => Reading::Text,
        (Some(value), None) => Reading::Only(Mark::Point, value),
        (None, Some(value)) => Reading::Only(Mark::Comma, value),
        (Some(point), Some(comma)) if point == comma => Reading::Either(point),
        (Some(as_decimal), Some(as_thousands)) if cell.contains('.') => {
            Reading::Unsure(Unsure { mark: Mark::Point, as_decimal, as_thousands })
        }
        (Some(as_thousands), Some(as_decimal)) => {
            Reading::Unsure(Unsure { mark: Mark::Comma, as_decimal, as_thousands })
        }
    }
}

fn with_decimal_mark(cell: &str, decimal: char, thousands: char) -> Option<f64> {
    // A leading apostrophe is how a spreadsheet keeps a cell as text.
    let cell = cell.strip_prefix('\'').unwrap_or(cell);
    let (sign, unsigned) = match cell.strip_prefix(['-', '\u{2212}']) {
        Some(unsigned) => (-1.0, unsigned),
        None => (1.0, cell.strip_prefix('+').unwrap_or(cell)),
    };
    if !unsigned.starts_with(|first: char| first.is_ascii_digit() || first == decimal) {
        return None;
    }
    let (whole, fraction) = unsigned.split_at(unsigned.find(decimal).unwrap_or(unsigned.len()));
    let marks = [thousands, ' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '\u{2019}'];
    let mut plain = String::with_capacity(unsigned.len());
    if let Some(mark) = whole.chars().find(|letter| marks.contains(letter)) {
        for (index, group) in whole.split(mark).enumerate() {
            let fits = match index {
                0 => (1..=3).contains(&group.len()) && !group.starts_with('0'),
                _ => group.len() == 3,
            };
            if !fits || !group.bytes().all(|byte| byte.is_ascii_digit()) {
                return None;
            }
            plain.push_str(group);
        }
    } else {
        plain.push_str(whole);
    }
    if let Some(digits) = fraction.strip_prefix(decimal) {
        plain.extend([".", digits]);
    }
    finite(&plain).map(|value| sign * value)
}

fn finite(text: &str) -> Option<f64> {
    text.parse().ok().filter(|value: &f64| value.is_finite())
}

/// Whether a cell is blank, a dash, `NaN`, `NA` or the like.
pub fn is_missing(cell: &str) -> bool {
    let words = ["nan", "-nan", "na", "n/a", "n.a.", "#n/a", "#nv", "<na>", "null", "none", "mm"];
    cell.chars().all(|letter| matches!(letter, '-' | '\u{2013}' | '\u{2014}'))
        || words.iter().any(|word| cell.eq_ignore_ascii_case(word))
}
