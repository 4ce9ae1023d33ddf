//! Where a table starts, and which of its columns are speed, power and thrust.

use offing_core::{Error, Notices, Result, text};
use offing_sheet::{Sheet, is_number};

use super::{is_comment, numbers_in, starts_with_digit};
use crate::file::heading::{Heading, Quantity};
use crate::file::quoted;
use crate::file::stated::is_standard;

pub(super) struct Layout {
    pub first_row: usize,
    /// One for each column; blank where the table has no header.
    pub headings: Vec<Heading>,
}

pub(super) struct Columns {
    pub speed: usize,
    pub power: usize,
    /// The column of its speeds, then its own.
    pub thrust: Option<(usize, usize)>,
}

impl Layout {
    /// The table under the first header that names a speed and a power.
    pub(super) fn under_header(sheet: &Sheet) -> Option<Self> {
        let end = sheet.len().min(MOST_TITLE_ROWS);
        let find = |has_data: &dyn Fn(usize, usize) -> bool| {
            (0..end).find_map(|row| {
                let first_row = (row + 1..=end).find(|&next| !is_comment(sheet, next))?;
                let layout = Self { first_row, headings: headings(sheet, row, first_row) };
                let speed = layout.speed_column()?;
                let is_value =
                    starts_with_digit(sheet.cell(row, speed)) && layout.headings[speed].is_unit();
                let has_power = !layout.all(Quantity::Power).is_empty();
                (has_power && !is_value && has_data(first_row, speed)).then_some(layout)
            })
        };
        // The second search keeps faulty first rows in the table, where they are refused.
        find(&|row, speed| is_number(sheet.cell(row, speed)) || row == sheet.len()).or_else(|| {
            find(&|row, speed| (row..row + 10).any(|row| starts_with_digit(sheet.cell(row, speed))))
        })
    }

    /// The first run of rows of numbers, under whatever heads it.
    pub(super) fn without_header(sheet: &Sheet) -> Result<Self> {
        let is_data = |row: usize| {
            // A title or a key has a real word; a faulty row has NaN or #REF! at most.
            let is_word = |cell: &str| cell.chars().filter(|c| c.is_alphabetic()).count() > 3;
            numbers_in(sheet, row) >= 1
                && sheet.row(row).len() >= 2
                && !is_comment(sheet, row)
                && !sheet.row(row).any(|cell| is_word(cell) && !is_number(cell))
        };
        let first_row = (0..sheet.len().min(MOST_TITLE_ROWS)).find(|&row| is_data(row));
        let first_row = first_row.ok_or_else(|| no_columns(sheet, 0))?;
        let width = sheet.row(first_row).len();
        let above = first_row.checked_sub(1).map(|row| headings(sheet, row, first_row));
        let named = above.filter(|above| {
            let is_named =
                |column: usize| above.get(column).is_some_and(|head| !head.text.is_empty());
            (0..width).all(|column| sheet.cell(first_row, column).is_empty() || is_named(column))
        });
        let mut headings = named.unwrap_or_default();
        headings.resize(width.min(MOST_COLUMNS), Heading::new(""));
        Ok(Self { first_row, headings })
    }

    pub(super) fn speed_column(&self) -> Option<usize> {
        self.all(Quantity::Speed).first().copied()
    }

    pub(super) fn columns(
        &self,
        sheet: &Sheet,
        rows: &[usize],
        id: &str,
        notices: &mut Notices,
    ) -> Result<Columns> {
        let (mut speeds, powers) = (self.all(Quantity::Speed), self.all(Quantity::Power));
        if speeds.is_empty() || powers.is_empty() {
            let columns = self.by_values(sheet, rows)?;
            let thrust = columns.thrust.map(|thrust| format!(", {} as thrust", thrust.1 + 1));
            notices.note(format!(
                "The curve of turbine {id} does not name its columns. By their values, column {} \
                 is read as speed{} and {} as power.",
                columns.speed + 1,
                thrust.unwrap_or_default(),
                columns.power + 1
            ));
            return Ok(columns);
        }
        let power = self.one_of(&powers, "power")?;
        if powers.len() > 1 {
            let heading = quoted(&self.headings[power].text);
            notices.note(format!("Turbine {id} takes its power from the column {heading}."));
        }
        let thrusts = self.all(Quantity::ThrustCoefficient);
        let thrust = (!thrusts.is_empty()).then(|| self.one_of(&thrusts, "thrust")).transpose()?;
        let own_speeds = thrust.filter(|&thrust| {
            speeds.len() == 2 && speeds[1] + 1 == thrust && (speeds[0]..speeds[1]).contains(&power)
        });
        let own_speeds = own_speeds.and_then(|_| speeds.pop());
        let speed = self.one_of(&speeds, "speed")?;
        Ok(Columns {
            speed,
            power,
            thrust: thrust.map(|thrust| (own_speeds.unwrap_or(speed), thrust)),
        })
    }

    fn all(&self, quantity: Quantity) -> Vec<usize> {
        (0..self.headings.len()).filter(|&i| self.headings[i].quantity() == quantity).collect()
    }

    fn one_of(&self, columns: &[usize], name: &str) -> Result<usize> {
        let preferences: [fn(&Heading) -> bool; 5] = [
            |_| true,
            |head| head.density_kgm3().is_some_and(is_standard),
            |head| {
                ["wind_speed_ms", "power_kw", "thrust_coefficient"].contains(&head.text.as_str())
            },
            |head| head.mentions(&["electric", "elektr", "generator"]) && head.to_kw().is_some(),
            |head| head.quantity() == Quantity::Speed && head.to_ms() == Some(1.0),
        ];
        for is_preferred in preferences {
            let mut found = columns.iter().filter(|&&column| is_preferred(&self.headings[column]));
            if let (Some(&column), None) = (found.next(), found.next()) {
                return Ok(column);
            }
        }
        let names =
            text::list(columns.iter().map(|&column| quoted(&self.headings[column].text)), 5);
        Err(Error::input(
            format!("two columns or more could be the {name}: {names}"),
            "Keep one of them, or name yours wind_speed_ms, power_kw and thrust_coefficient.",
        ))
    }

    /// Speeds only rise or only fall, and seldom repeat; powers level off.
    fn by_values(&self, sheet: &Sheet, rows: &[usize]) -> Result<Columns> {
        let unclear = || no_columns(sheet, self.first_row.saturating_sub(1));
        let mut used: Vec<usize> = (0..self.headings.len())
            .filter(|&column| rows.iter().any(|&row| is_number(sheet.cell(row, column))))
            .collect();
        let values = |column| -> Result<Vec<f64>> {
            Ok(sheet.numbers(column, rows)?.into_iter().flatten().collect())
        };
        let highest = |values: &[f64]| values.iter().copied().fold(0.0, f64::max);
        let mut thrust = None;
        if let [_, _, third] = used[..] {
            // No power coefficient passes 0.6, and every thrust coefficient does somewhere.
            let peak = highest(&values(third)?);
            if peak > 2.0 {
                return Err(unclear());
            }
            let may_be = matches!(
                self.headings[third].quantity(),
                Quantity::Unknown | Quantity::ThrustCoefficient
            );
            thrust = (peak > 0.6 && may_be).then_some(third);
            used.pop();
        }
        let [left, right] = used[..] else { return Err(unclear()) };
        if [left, right].iter().any(|&i| self.headings[i].quantity() == Quantity::PowerCoefficient)
        {
            return Err(Error::input(
                "the table has power coefficients (Cp), not powers",
                "Give the turbine's power curve, in W, kW or MW.",
            ));
        }
        let steps = |column| -> Result<usize> {
            let values = values(column)?;
            let is_sorted = values.is_sorted() || values.iter().rev().is_sorted();
            let steps = values.windows(2).filter(|pair| pair[0] != pair[1]).count();
            Ok(if is_sorted && (10.0..=200.0).contains(&highest(&values)) { steps } else { 0 })
        };
        let is_swapped = match self.speed_column() {
            Some(column) => column == right,
            None => steps(right)? > steps(left)?,
        };
        let (speed, power) = if is_swapped { (right, left) } else { (left, right) };
        let may_be = |column: usize, quantity| {
            [quantity, Quantity::Unknown].contains(&self.headings[column].quantity())
        };
        if !may_be(speed, Quantity::Speed) || !may_be(power, Quantity::Power) {
            return Err(unclear());
        }
        Ok(Columns { speed, power, thrust: thrust.map(|thrust| (speed, thrust)) })
    }
}

const MOST_TITLE_ROWS: usize = 500;
const MOST_COLUMNS: usize = 500;

fn no_columns(sheet: &Sheet, row: usize) -> Error {
    let found = text::list(sheet.row(row).map(quoted), 5);
    Error::input(
        format!("no columns of wind speed and power were found; this row has {found}"),
        "Head the columns wind_speed_ms and power_kw (in m/s and kW), with thrust_coefficient if \
         you have it.",
    )
    .at(sheet.place(row))
}

/// A row's headings, joined to the names above them if it is a row of units.
fn headings(sheet: &Sheet, row: usize, data_row: usize) -> Vec<Heading> {
    let own = cells(sheet, row, data_row);
    let Some(above) = row.checked_sub(1).map(|above| cells(sheet, above, data_row)) else {
        return own;
    };
    let is_names = above.iter().filter(|head| !head.text.is_empty()).count() >= 2
        && numbers_in(sheet, row - 1) == 0;
    let is_value = |head: &Heading| is_number(&head.text) && head.density_kgm3().is_none();
    if !is_names || !own.iter().all(|head| head.is_unit() && !is_value(head)) {
        return own;
    }
    let text = |heads: &[Heading], column: usize| {
        heads.get(column).map_or(String::new(), |head| head.text.clone())
    };
    let joined = |column| Heading::new(&format!("{} {}", text(&above, column), text(&own, column)));
    (0..own.len().max(above.len())).map(joined).collect()
}

fn cells(sheet: &Sheet, row: usize, data_row: usize) -> Vec<Heading> {
    let words = sheet.row(row).take(MOST_COLUMNS).map(Heading::new);
    if sheet.separator() != Some(' ') {
        return words.collect();
    }
    let words: Vec<Heading> = words.filter(|word| !word.text.is_empty()).collect();
    let width = sheet.row(data_row).len();
    if words.len() == width && !words.iter().any(Heading::is_unit) {
        return words;
    }
    // Blanks part the words of one heading too: `Wind speed (m/s) Power (kW)`.
    let mut headings: Vec<Heading> = Vec::new();
    let mut is_closed = true;
    for word in &words {
        let continues = headings.last().is_some_and(|last| match word.is_unit() {
            true => !is_closed,
            false => {
                !is_closed
                    && (last.quantity() == Quantity::Unknown
                        || [Quantity::Unknown, last.quantity()].contains(&word.quantity()))
            }
        });
        is_closed = word.is_unit();
        match headings.last_mut() {
            Some(last) if continues => {
                *last = Heading::new(&format!("{} {}", last.text, word.text))
            }
            _ => headings.push(word.clone()),
        }
    }
    if headings.len() == width { headings } else { words }
}
