//! Tables with the speeds in a row: one turbine's, or the Open Energy Database's many.

use offing_core::{Error, Notices, Result, text};
use offing_sheet::{Sheet, is_number};

use super::heading::{Heading, Quantity};
use super::stated::{Stated, check_count, peak};
use super::{CurveFile, metadata, quoted, table};

/// The first row that is a name followed by speeds.
pub(super) fn speed_row(sheet: &Sheet) -> Option<usize> {
    (0..sheet.len().min(500)).find(|&row| {
        let name = Heading::new(sheet.cell(row, 0));
        (name.quantity() == Quantity::Speed || name.letters() == "turbinetype")
            && sheet.row(row).skip(1).all(|cell| cell.is_empty() || is_number(cell))
            && sheet.row(row).filter(|cell| is_number(cell)).count() >= 4
    })
}

pub(super) fn refuse_turbine_list(sheet: &Sheet) -> Result<()> {
    if sheet.row(0).any(|cell| cell == "has_power_curve") {
        return Err(Error::input(
            "this is the Open Energy Database's list of turbine data, which has no power curves",
            "Use its power_curves.csv, and copy rotor_diameter from this list to diameter_m.",
        ));
    }
    Ok(())
}

pub(super) fn parse(
    sheet: &Sheet,
    row: usize,
    file: &CurveFile,
    notices: &mut Notices,
) -> Result<Stated> {
    check_count(sheet.row(row).len() - 1)?;
    if Heading::new(sheet.cell(row, 0)).quantity() != Quantity::Speed {
        return one_of_many(sheet, row, file);
    }
    let rows: Vec<usize> = (row..sheet.len()).take(100).collect();
    let mut stated = table::parse_turned(&sheet.transposed(&rows), &file.name(), notices)?;
    metadata::read(sheet, (0..row).map(|row| (row, 0)), &[], &mut stated)?;
    Ok(stated)
}

fn one_of_many(sheet: &Sheet, header: usize, file: &CurveFile) -> Result<Stated> {
    let turbines = header + 1..sheet.len();
    let names = || turbines.clone().map(|row| sheet.cell(row, 0));
    let id = file.name();
    let mut named = turbines.clone().filter(|&row| sheet.cell(row, 0) == id || turbines.len() == 1);
    let (found, repeated) = (named.next(), named.next());

    let row = found.unwrap_or(header + 1);
    let turned = sheet.transposed(&[header, row]);
    let rows: Vec<usize> = (1..turned.len()).collect();
    let pairs = turned.numbers(0, &rows)?.into_iter().zip(turned.numbers(1, &rows)?);
    let power: Vec<(f64, f64)> = pairs.filter_map(|(speed, power)| speed.zip(power)).collect();
    if !power.is_empty() && peak(&power) < 0.7 {
        return Err(Error::input(
            "this table has power coefficients (Cp), not powers",
            "Use the Open Energy Database's power_curves.csv.",
        ));
    }
    if found.is_none() {
        let hint = match text::nearest(&id, names().take(5000).filter(|name| name.len() < 100)) {
            Some(name) => format!("the nearest is {}", quoted(name)),
            None => format!("it has {}", text::list(names().map(quoted), 4)),
        };
        let count = text::count(turbines.len(), "turbine");
        return Err(Error::input(
            format!("the table holds {count}, and none is named {}", quoted(&id)),
            format!("Set this [[turbine]]'s id to a name from the first column; {hint}."),
        ));
    }
    if let Some(again) = repeated {
        let cause = format!("{} is listed twice", quoted(&id));
        return Err(Error::input(cause, "Keep one of its rows.").at(sheet.place(again)));
    }
    if sheet.separator().is_some() && sheet.row(row).len() != sheet.row(header).len() {
        return Err(Error::input(
            "the row does not have one cell for each speed",
            "If the file was cut short, copy it again.",
        )
        .at(sheet.place(row)));
    }
    Ok(Stated { power, power_lacks_unit: true, ..Stated::default() })
}
