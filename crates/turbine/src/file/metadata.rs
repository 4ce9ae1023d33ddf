//! What stands round a table, such as `Rotor diameter;115,7;m` or `Curve at 1.10 kg/m3`.

use offing_core::{Error, Result};
use offing_sheet::{Sheet, is_number};

use super::heading::{Heading, Quantity};
use super::stated::{Stated, scaled};
use super::{finite, quoted};

/// Reads each row from a column on. The table's own `headings` state nothing.
pub(super) fn read(
    sheet: &Sheet,
    rows: impl Iterator<Item = (usize, usize)>,
    headings: &[Heading],
    into: &mut Stated,
) -> Result<()> {
    let headed: Vec<f64> = (headings.iter().filter(|head| head.quantity() == Quantity::Power))
        .filter_map(Heading::density_kgm3)
        .collect();
    for (row, first_column) in rows {
        let cells = sheet.row(row).skip(first_column).filter(|cell| !cell.is_empty()).take(16);
        let figures = figures(&cells.collect::<Vec<_>>().join(" "));
        for figure in &figures {
            (figure.state(figures.len() == 1, &headed, into))
                .map_err(|error| error.at(sheet.place(row)))?;
        }
    }
    Ok(())
}

/// A number with the words since the one before, and the word after it.
struct Figure {
    label: String,
    value: String,
    unit: String,
}

impl Figure {
    /// Among other figures, one that is out of range is taken to mean something else.
    fn state(&self, is_alone: bool, headed_kgm3: &[f64], into: &mut Stated) -> Result<()> {
        let Figure { label, value, unit } = self;
        // 1,225 is a density, but 3,000 may be 3 or 3000; the curve's peak settles that.
        let Some(number) = finite(&value.replace(',', ".")) else { return Ok(()) };
        let (words, unit) = (Heading::new(label), Heading::new(&format!("{label} {unit}")));
        let name = words.letters();
        let starts = |names: &[&str]| names.iter().any(|start| name.starts_with(start));
        let has = |names: &[&str]| names.iter().any(|part| name.contains(part));
        let names_density = (has(&["density", "dichte", "densit"]) || words.has(&["rho", "ρ"]))
            && !has(&["powerdensity", "leistungsdichte"]);
        let is_plain = |starts_right: bool| is_alone && starts_right;

        let (slot, factor) = if names_density || unit.has(&["kgm"]) {
            let is_key = starts(&["airdensity", "density", "luftdichte", "referenceairdensity"]);
            if is_number(&self.unit) && number == 1.0 {
                return Err(Error::input(
                    format!("a comma splits the number after {}", quoted(label)),
                    "Write it with a decimal point.",
                ));
            }
            if headed_kgm3.contains(&number) || !(is_plain(is_key) || (0.7..=1.6).contains(&number))
            {
                return Ok(());
            }
            (&mut into.density_kgm3, 1.0)
        } else if is_number(&self.unit) {
            return Ok(());
        } else if (has(&["ratedpower", "ratedkw", "nominalpower", "nennleistung"])
            || starts(&["capacity"]))
            && !has(&["factor", "speed"])
            && unit.to_ms().is_none()
        {
            let has_group = value.rsplit_once(['.', ',']).is_some_and(|parts| parts.1.len() == 3);
            let to_kw = unit.to_kw().filter(|_| !has_group);
            into.rating_lacks_unit = to_kw.is_none();
            (&mut into.rated_kw, to_kw.unwrap_or(1.0))
        } else if has(&["rotordiameter", "rotordurchmesser"]) || starts(&["diameter"]) {
            (&mut into.diameter_m, if unit.has(&["ft", "feet"]) { 0.3048 } else { 1.0 })
        } else if has(&["cutout", "abschaltwind"]) && !has(&["cutin", "temp", "restart"]) {
            let to_ms = unit.to_ms().unwrap_or(1.0);
            if !(is_plain(starts(&["cutout"])) || (12.0..=45.0).contains(&(number * to_ms))) {
                return Ok(());
            }
            (&mut into.cut_out_ms, to_ms)
        } else {
            return Ok(());
        };
        let number = scaled(number, factor);
        if slot.replace(number).is_some_and(|earlier| earlier != number) {
            return Err(Error::input(
                format!("{} is stated twice, with different values", quoted(label)),
                "Keep one turbine in the file, and state each figure once.",
            ));
        }
        Ok(())
    }
}

fn figures(line: &str) -> Vec<Figure> {
    let line = line.replace([':', '=', '(', ')', '[', ']', '@'], " ");
    let words: Vec<&str> = (line.split_whitespace())
        .flat_map(|word| split_unit(word.trim_end_matches([',', ';', '.'])))
        .filter(|word| !word.is_empty())
        .collect();
    let (mut figures, mut start) = (Vec::new(), 0);
    for (at, word) in words.iter().enumerate() {
        let next = words.get(at + 1).copied().unwrap_or_default();
        // As in "Cut-out (10 min mean) 25".
        if !is_number(word) || ["s", "sec", "min", "minute", "minutes"].contains(&next) {
            continue;
        }
        let label = words[start.min(at)..at].join(" ");
        figures.push(Figure { label, value: (*word).to_owned(), unit: next.to_owned() });
        let unit = Heading::new(next);
        let is_unit = unit.to_ms().or(unit.to_kw()).is_some() || unit.has(&["m", "ft", "kgm"]);
        start = at + 1 + usize::from(is_unit);
    }
    figures
}

/// Parts "112m" into its number and its unit.
fn split_unit(word: &str) -> [&str; 2] {
    match word.find(char::is_alphabetic) {
        Some(at) if !is_number(word) && is_number(&word[..at]) => [&word[..at], &word[at..]],
        _ => [word, ""],
    }
}
