//! Curves in rows and columns, from text or a workbook.

mod layout;

use offing_core::{Error, Notices, Result, text};
use offing_sheet::{Sheet, is_number};

use super::heading::Quantity;
use super::stated::{Series, Stated, check_count, scaled};
use super::{CurveFile, across, finite, metadata, quoted};
use crate::checks::EARLIEST_USUAL_CUT_OUT_MS;
use layout::{Columns, Layout};

pub(super) fn holds_curve(sheet: &Sheet) -> bool {
    Layout::under_header(sheet).is_some() || across::speed_row(sheet).is_some()
}

pub(super) fn parse(sheet: &Sheet, file: &CurveFile, notices: &mut Notices) -> Result<Stated> {
    across::refuse_turbine_list(sheet)?;
    let layout = match (Layout::under_header(sheet), across::speed_row(sheet)) {
        (Some(layout), _) => layout,
        (None, Some(row)) => return across::parse(sheet, row, file, notices),
        (None, None) => Layout::without_header(sheet)?,
    };
    read(sheet, &layout, &file.name(), notices)
}

fn read(sheet: &Sheet, layout: &Layout, id: &str, notices: &mut Notices) -> Result<Stated> {
    let mut rows: Vec<usize> =
        (layout.first_row..sheet.len()).filter(|&row| !is_comment(sheet, row)).collect();
    let is_data = |row: usize| match layout.speed_column() {
        Some(column) => {
            starts_with_digit(sheet.cell(row, column))
                || numbers_in(sheet, row) >= 2
                || (numbers_in(sheet, row) == 1
                    && sheet.cell(row, column).chars().filter(|c| c.is_alphabetic()).count() <= 3)
        }
        None => sheet.row(row).find(|cell| !cell.is_empty()).is_some_and(is_number),
    };
    let footer = rows.split_off(rows.iter().rposition(|&row| is_data(row)).map_or(0, |i| i + 1));
    check_count(rows.len())?;
    rows.iter().try_for_each(|&row| check_width(sheet, row, layout.headings.len()))?;
    let Columns { speed, power, thrust } = layout.columns(sheet, &rows, id, notices)?;
    if let Some(&row) = footer.first() {
        let place = sheet.place(row);
        notices.note(format!("The curve of turbine {id} ends before {place}, which has no speed."));
    }

    let speeds = |column: usize| -> Result<Vec<Option<f64>>> {
        let to_ms = layout.headings[column].to_ms().unwrap_or(1.0);
        let values = sheet.numbers(column, &rows)?.into_iter();
        Ok(values.map(|speed| speed.map(|speed| scaled(speed, to_ms))).collect())
    };
    let heading = &layout.headings[power];
    let (speeds_ms, powers) = (speeds(speed)?, sheet.numbers(power, &rows)?);
    // Makers leave the power blank where the turbine stands still. Merged cells are blank too,
    // but start below any cut-out.
    let first = powers.iter().position(Option::is_some).unwrap_or(0);
    let is_cut_short =
        || sheet.ends_mid_line() && sheet.cell(rows[rows.len() - 1], power).is_empty();
    let stops_early = |last: usize| {
        powers[last] > Some(0.0)
            && speeds_ms[last] < Some(EARLIEST_USUAL_CUT_OUT_MS)
            && speeds_ms.get(last + 1) > Some(&speeds_ms[last])
    };
    let end = match powers.iter().rposition(Option::is_some) {
        Some(last) if !is_cut_short() && !stops_early(last) => last + 1,
        _ => rows.len(),
    };
    let mut stated = Stated { power_lacks_unit: heading.to_kw().is_none(), ..Stated::default() };
    for index in first..end {
        let missing = |name: &str, column| {
            let cell = quoted(sheet.cell(rows[index], column));
            Error::input(format!("the {name} is missing: its cell is {cell}"), FILL_IN)
                .at(sheet.place(rows[index]))
        };
        let speed_ms = speeds_ms[index].ok_or_else(|| missing("speed", speed))?;
        let value = powers[index].ok_or_else(|| missing("power", power))?;
        stated.power.push((speed_ms, scaled(value, heading.to_kw().unwrap_or(1.0))));
    }
    if let Some(&(start_ms, _)) = stated.power.first().filter(|point| first > 0 && point.1 > 0.0) {
        notices.note(format!(
            "The curve of turbine {id} has {} in place of a power at {}, so it stands still below {start_ms} m/s.",
            quoted(sheet.cell(rows[first - 1], power)),
            sheet.place(rows[first - 1])
        ));
    }
    if let Some((speed, thrust)) = thrust {
        let pairs = speeds(speed)?.into_iter().zip(sheet.numbers(thrust, &rows)?);
        stated.thrust = pairs.filter_map(|(speed, thrust)| speed.zip(thrust)).collect::<Series>();
    }
    let beside = |&row: &usize| {
        let is_label = |cell: &str| cell.starts_with(char::is_alphabetic) && !is_number(cell);
        let after = speed.max(power) + 1;
        Some((row, after + sheet.row(row).skip(after).position(is_label)?))
    };
    let around = (0..layout.first_row).chain(footer).map(|row| (row, 0));
    let around = around.chain(rows.iter().filter_map(beside));
    metadata::read(sheet, around, &layout.headings, &mut stated)?;
    stated.density_kgm3 =
        heading.density_kgm3().or(stated.density_kgm3).or(density_column(sheet, layout, &rows));
    Ok(stated)
}

/// The one value in a column of air density. A measured curve's varies, and is normalised already.
fn density_column(sheet: &Sheet, layout: &Layout, rows: &[usize]) -> Option<f64> {
    let column = layout.headings.iter().position(|head| {
        head.quantity() == Quantity::Unknown
            && (head.mentions(&["density", "dichte"]) || head.has(&["rho", "ρ"]))
    })?;
    let mut values =
        rows.iter().filter_map(|&row| finite(&sheet.cell(row, column).replace(',', ".")));
    values.next().filter(|first| (0.7..=1.6).contains(first) && values.all(|own| own == *first))
}

/// Reads a table that ran across the page, once its rows are columns.
pub(super) fn parse_turned(sheet: &Sheet, id: &str, notices: &mut Notices) -> Result<Stated> {
    let layout = Layout::under_header(sheet).map_or_else(|| Layout::without_header(sheet), Ok)?;
    read(sheet, &layout, id, notices)
}

const FILL_IN: &str = "Fill in the row. If the file was cut short, copy it again.";

fn is_comment(sheet: &Sheet, row: usize) -> bool {
    let first = sheet.cell(row, 0);
    // A spreadsheet's errors, such as #N/A and #REF!, are cells.
    let is_error = first == "#N/A" || (first.ends_with(['!', '?']) && !first.contains(' '));
    (first.starts_with('#') && !is_error) || first.starts_with("//")
}

fn starts_with_digit(cell: &str) -> bool {
    cell.starts_with(char::is_numeric)
}

fn numbers_in(sheet: &Sheet, row: usize) -> usize {
    sheet.row(row).filter(|cell| is_number(cell)).count()
}

/// A comma or a blank inside a number shifts the cells after it.
fn check_width(sheet: &Sheet, row: usize, width: usize) -> Result<()> {
    let cells = sheet.row(row).len();
    let is_last = row + 1 == sheet.len() && sheet.ends_mid_line();
    let remedy = if cells < width && (is_last || sheet.separator() == Some(' ')) {
        FILL_IN
    } else if matches!(sheet.separator(), Some(',' | ' '))
        && sheet.row(row).skip(width).any(is_number)
    {
        "Write numbers with a decimal point and no thousands separator."
    } else {
        return Ok(());
    };
    let cause = format!("the row has {}, but the table has {width}", text::count(cells, "cell"));
    Err(Error::input(cause, remedy).at(sheet.place(row)))
}
