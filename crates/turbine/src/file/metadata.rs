//! Lines such as `Rotor diameter;115,7;m` above or below a table.

use offing_core::{Error, Result};
use offing_sheet::{Sheet, is_number};

use super::heading::Heading;
use super::stated::{Stated, scaled};
use super::{finite, quoted};

pub(super) fn read(
    sheet: &Sheet,
    rows: impl Iterator<Item = usize>,
    into: &mut Stated,
) -> Result<()> {
    for row in rows {
        let cells: Vec<&str> = sheet.row(row).filter(|cell| !cell.is_empty()).take(8).collect();
        let Some((key, value, unit)) = key_value_unit(&cells) else { continue };
        let (name, unit) = (Heading::new(&key).letters(), Heading::new(&format!("{key} {unit}")));
        let is = |names: &[&str]| names.iter().any(|start| name.starts_with(start));
        let is_rating = is(&["capacity", "ratedpower", "ratedkw", "nominalpower", "nennleistung"])
            && !name.contains("factor");
        let is_density = is(&["airdensity", "density", "luftdichte", "referenceairdensity"]);
        // 1,225 is a density, but 3,000 may be 3 or 3000; the curve's peak settles that.
        let Some(number) = finite(&value.replace(',', ".")) else { continue };
        let has_group = value.rsplit_once(['.', ',']).is_some_and(|parts| parts.1.len() == 3);
        let (slot, factor) = if is_rating {
            let to_kw = unit.to_kw().filter(|_| !has_group);
            into.rating_lacks_unit = to_kw.is_none();
            (&mut into.rated_kw, to_kw.unwrap_or(1.0))
        } else if is(&["rotordiameter", "diameter", "rotordurchmesser"]) {
            (&mut into.diameter_m, if unit.has(&["ft", "feet"]) { 0.3048 } else { 1.0 })
        } else if is(&["cutout"]) {
            (&mut into.cut_out_ms, unit.to_ms().unwrap_or(1.0))
        } else if is_density {
            (&mut into.density_kgm3, 1.0)
        } else {
            continue;
        };
        let number = scaled(number, factor);
        if slot.replace(number).is_some_and(|earlier| earlier != number) {
            return Err(Error::input(
                format!("{} is stated twice, with different values", quoted(&key)),
                "Keep one turbine in the file.",
            )
            .at(sheet.place(row)));
        }
    }
    Ok(())
}

/// Splits a line that has exactly one number after its name.
fn key_value_unit(cells: &[&str]) -> Option<(String, String, String)> {
    let line = cells.join(" ").replace([':', '='], " ");
    let words: Vec<&str> = line.split_whitespace().collect();
    let at = words.iter().position(|word| is_number(word))?;
    let rest = &words[at + 1..];
    let is_alone = !rest.iter().any(|word| is_number(word));
    is_alone.then(|| (words[..at].join(" "), words[at].to_owned(), rest.join(" ")))
}
