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
    let mut claims: Vec<(Claim, usize)> = Vec::new();
    for (row, first_column) in rows {
        let cells = sheet.row(row).skip(first_column).filter(|cell| !cell.is_empty()).take(16);
        for figure in figures(&cells.collect::<Vec<_>>().join(" ")) {
            let claim = figure.claim(&headed).map_err(|error| error.at(sheet.place(row)))?;
            claims.extend(claim.map(|claim| (claim, row)));
        }
    }
    let is_outranked = |claim: &Claim| {
        !claim.leads && claims.iter().any(|(other, _)| other.key == claim.key && other.leads)
    };
    for (claim, row) in claims.iter().filter(|(claim, _)| !is_outranked(claim)) {
        let slot = match claim.key {
            Key::Rating => {
                into.rating_lacks_unit = claim.lacks_unit;
                &mut into.rated_kw
            }
            Key::Diameter => &mut into.diameter_m,
            Key::CutOut => &mut into.cut_out_ms,
            Key::Density => &mut into.density_kgm3,
        };
        if slot.replace(claim.value).is_some_and(|earlier| earlier != claim.value) {
            return Err(Error::input(
                format!("{} is stated twice, with different values", quoted(&claim.label)),
                "Keep one turbine in the file, and state each figure once.",
            )
            .at(sheet.place(*row)));
        }
    }
    Ok(())
}

#[derive(Clone, Copy, PartialEq)]
enum Key {
    Rating,
    Diameter,
    CutOut,
    Density,
}

/// Each key's names, and the words that make a label mean something else.
#[rustfmt::skip]
const KEYS: [(Key, &str, &str); 4] = [
    (Key::Density, "airdensity density luftdichte referenceairdensity densité massevolumique",
        "powerdensity leistungsdichte capacitydensity"),
    (Key::Rating, "ratedpower ratedkw nominalpower nennleistung puissancenominale capacity",
        "factor speed sound noise schall specific spezifisch density generator transformer"),
    (Key::Diameter, "rotordiameter diameter rotordurchmesser diamètredurotor diamètrerotor rotorø",
        "hub nabe tower tip height höhe hauteur"),
    (Key::CutOut, "cutout abschaltwind abschaltgeschw ausschalt vitessedecoupure vitessedarrêt",
        "temp restart recut gust böe rafale hysteres"),
];

/// What a figure says of the turbine.
struct Claim {
    key: Key,
    label: String,
    value: f64,
    /// Whether the label starts with the key's name. One that only mentions it gives way.
    leads: bool,
    lacks_unit: bool,
}

/// A number with the words since the one before, and the word after it.
struct Figure {
    label: String,
    value: String,
    unit: String,
}

impl Figure {
    fn claim(self, headed_kgm3: &[f64]) -> Result<Option<Claim>> {
        // 1,225 is a density, but 3,000 may be 3 or 3000; the curve's peak settles that.
        let Some(number) = finite(&self.value.replace(',', ".")) else { return Ok(None) };
        let (label, unit) =
            (Heading::new(&self.label), Heading::new(&format!("{} {}", self.label, self.unit)));
        let name = label.letters();
        let has = |names: &str| names.split(' ').any(|part| name.contains(part));
        let is_density = label.has(&["rho", "ρ"]) || unit.has(&["kgm"]);
        let named = KEYS.into_iter().find(|own| has(own.1) && !has(own.2));
        let Some((key, names, _)) = named.or(is_density.then_some(KEYS[0])) else {
            return Ok(None);
        };
        let leads = names.split(' ').any(|start| name.starts_with(start));
        // Under a bare name, a value out of range is a mistake to refuse, not another figure.
        let is_bare = names.split(' ').any(|own| own == name);
        let has_group = self.value.rsplit_once(['.', ',']).is_some_and(|parts| parts.1.len() == 3);
        let to_kw = unit.to_kw().filter(|_| !has_group);
        let (factor, fits) = match key {
            Key::Density if is_number(&self.unit) && number == 1.0 => {
                return Err(Error::input(
                    format!("a comma splits the number after {}", quoted(&self.label)),
                    "Write it with a decimal point.",
                ));
            }
            Key::Density => {
                (1.0, (is_bare || (0.7..=1.6).contains(&number)) && !headed_kgm3.contains(&number))
            }
            _ if is_number(&self.unit) => return Ok(None),
            Key::Rating => {
                let is_other =
                    unit.to_ms().is_some() || unit.has(&["db", "dba", "wm", "percent", "rpm"]);
                (to_kw.unwrap_or(1.0), !is_other && (leads || unit.to_kw().is_some()))
            }
            Key::Diameter => {
                (if unit.has(&["ft", "feet"]) { 0.3048 } else { 1.0 }, leads || has("rotor"))
            }
            Key::CutOut => {
                let to_ms = unit.to_ms().unwrap_or(1.0);
                (to_ms, is_bare || (12.0..=45.0).contains(&(number * to_ms)))
            }
        };
        let value = scaled(number, factor);
        Ok(fits.then_some(Claim {
            key,
            label: self.label,
            value,
            leads,
            lacks_unit: to_kw.is_none(),
        }))
    }
}

/// Of a range, only the end counts, and only as a cut-out.
fn figures(line: &str) -> Vec<Figure> {
    let line = line.replace([':', '=', '(', ')', '[', ']', '@'], " ");
    let words: Vec<&str> = (line.split_whitespace())
        .flat_map(|word| split_unit(word.trim_end_matches([',', ';', '.'])))
        .filter(|word| !word.is_empty())
        .collect();
    let joins =
        |at: usize| words.get(at).is_some_and(|word| ["-", "–", "/", "to", "bis"].contains(word));
    let (mut figures, mut start, mut is_range) = (Vec::new(), 0, false);
    for (at, word) in words.iter().enumerate() {
        let next = words.get(at + 1).copied().unwrap_or_default();
        // As in "Cut-out (10 min mean) 25".
        if !is_number(word) || ["s", "sec", "min", "minute", "minutes"].contains(&next) {
            continue;
        }
        if joins(at + 1) && words.get(at + 2).is_some_and(|end| is_number(end)) {
            is_range = true;
            continue;
        }
        let label = words[start.min(at)..at].join(" ");
        let name = Heading::new(&label).letters();
        if !std::mem::take(&mut is_range) || (name.contains("cutin") && name.contains("cutout")) {
            figures.push(Figure { label, value: (*word).to_owned(), unit: next.to_owned() });
        }
        let unit = Heading::new(next);
        let is_unit = unit.to_ms().or(unit.to_kw()).is_some() || unit.has(&["m", "ft", "kgm"]);
        start = at + 1 + usize::from(is_unit);
    }
    figures
}

/// Parts "112m" into its number and its unit, and "3-25" into its ends.
fn split_unit(word: &str) -> Vec<&str> {
    let is_end = |at: usize| is_number(&word[..at]) && !is_number(word);
    match word.char_indices().find(|(_, own)| own.is_alphabetic() || "-–/".contains(*own)) {
        Some((at, own)) if is_end(at) && own.is_alphabetic() => vec![&word[..at], &word[at..]],
        Some((at, own)) if is_end(at) && is_number(&word[at + own.len_utf8()..]) => {
            vec![&word[..at], "-", &word[at + own.len_utf8()..]]
        }
        _ => vec![word],
    }
}
