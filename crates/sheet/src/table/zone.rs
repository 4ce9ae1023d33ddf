//! What a table says of its own time zone.

use std::collections::BTreeSet;
use std::fmt;

use offing_core::Notices;
use offing_core::text::list;

use super::{Heading, Table};

/// How a table's times stand to UTC. Offsets are in hours ahead of it.
#[derive(Clone, Debug)]
pub(super) enum Zone {
    Unstated,
    InEachTime,
    Given(f64),
    Stated(f64),
    /// What the file says, which is a name such as CET, more offsets than one, or a hint.
    Unknown(String),
}

/// A time zone as a title, a heading or a column gives it.
struct Statement {
    text: String,
    offset_h: Option<f64>,
    /// Whether it is of the place, which need not be the clock's.
    is_of_site: bool,
}

/// Each ends a label, which a value follows or stands under.
const LABELS: [&str; 10] = [
    "time zone",
    "timezone",
    "utc offset",
    "utcoffset",
    "gmt offset",
    "time offset",
    "offset from utc",
    "offset to utc",
    "zeitzone",
    "fuseau horaire",
];
const LOCAL: &str = "local lst cet cest mez mesz eet bst est edt cst cdt mst mdt pst pdt jst aest";

/// The words of a title on the file itself, whose time may be by another clock.
const OF_EXPORT: &str = "export exported created generated downloaded printed requested saved";
const MOST_REMARKS: usize = 400;

/// Warns that the times of `source`, which is a station or some files, are read as UTC.
pub fn warn_of_zone(source: &str, unknown_zone: &str, notices: &mut Notices) {
    let message = format!(
        "{source}: the times are read as UTC, since {unknown_zone} does not settle their offset \
         from it. Set utc_offset_h, to 0 if that is right."
    );
    notices.warn(crate::UNKNOWN_TIME_ZONE, message);
}

impl Table<'_> {
    /// By the headings of the time's `columns`, or else by the remarks and a column of zones.
    pub(super) fn zone(&self, columns: &[usize]) -> Zone {
        let headings = || columns.iter().map(|column| &self.headings[*column]);
        let whole = |own: &Heading| format!("{} {}", own.text(), own.listed_unit());
        if let Some(offset_h) = headings().find_map(|own| offset_from_utc_h(&whole(own))) {
            return Zone::Stated(offset_h);
        }
        if headings().any(|own| self.is_said_in_utc(own)) {
            return Zone::Stated(0.0);
        }
        let mut said: Vec<Statement> = self.remarks().flat_map(|row| self.titled(row)).collect();
        for (column, heading) in self.headings.iter().enumerate() {
            if !columns.contains(&column) && after_label(heading.text()).is_some() {
                let cells: BTreeSet<&str> =
                    self.rows.iter().map(|row| self.sheet.cell(*row, column)).collect();
                said.extend(cells.into_iter().map(|cell| Statement::new(heading.text(), cell)));
            }
        }
        said.retain(|own| !own.text.is_empty());
        if said.iter().any(|own| !own.is_of_site) {
            said.retain(|own| !own.is_of_site);
        }
        let offsets_h: Vec<f64> = said.iter().filter_map(|own| own.offset_h).collect();
        match offsets_h[..] {
            [first_h, ..] if offsets_h.iter().all(|own_h| *own_h == first_h) => {
                Zone::Stated(first_h)
            }
            _ if !said.is_empty() => {
                Zone::Unknown(list(said.iter().map(|own| format!("\"{}\"", own.text)), 3))
            }
            _ => match headings().find(|own| own.has_unit(LOCAL)) {
                Some(heading) => Zone::Unknown(format!("\"{}\"", whole(heading).trim())),
                None => self
                    .remarks()
                    .find_map(|row| self.hint(row))
                    .map_or(Zone::Unstated, Zone::Unknown),
            },
        }
    }

    /// The rows of titles, comments and footnotes.
    fn remarks(&self) -> impl Iterator<Item = usize> {
        let is_remark = |row: &usize| *row != self.header && self.rows.binary_search(row).is_err();
        (0..self.sheet.len()).filter(is_remark).take(MOST_REMARKS)
    }

    /// As by "Units: time in UTC, local_time in Europe/Berlin".
    fn is_said_in_utc(&self, heading: &Heading) -> bool {
        let phrase = format!("{} in UTC", heading.text());
        let mut cells = self.remarks().flat_map(|row| self.sheet.row(row));
        cells.any(|cell| {
            cell.rsplit(": ").next().is_some_and(|own| own.eq_ignore_ascii_case(&phrase))
        })
    }

    /// A remark that gives an offset without saying of what.
    fn hint(&self, row: usize) -> Option<String> {
        let line = self.sheet.row(row).collect::<Vec<_>>().join(" ");
        let is_hint = offset_from_utc_h(&line).is_some_and(|own_h| own_h != 0.0)
            && !Heading::new(&line, "").has(OF_EXPORT);
        is_hint.then(|| format!("\"{}\"", line.trim().chars().take(60).collect::<String>()))
    }

    /// What one remark says.
    fn titled(&self, row: usize) -> Vec<Statement> {
        let sheet = self.sheet;
        // A title was split like the data, so its cells are put together again.
        let joint = if sheet.separator() == Some(' ') { " " } else { "\t" };
        let line = sheet.row(row).collect::<Vec<_>>().join(joint);
        let is_names = row + 1 < self.header
            && sheet.row(row).len() == sheet.row(row + 1).len()
            && (sheet.row(row).filter(|cell| !cell.is_empty()).count() > 2
                || sheet.row(row).filter_map(after_label).count() > 1)
            && !line.contains(|letter: char| letter.is_ascii_digit() || ":=".contains(letter));
        let cells: Vec<&str> =
            if joint == " " && !is_names { vec![&line] } else { sheet.row(row).collect() };
        let labelled = cells.iter().enumerate().filter_map(|(column, cell)| {
            let rest = after_label(cell)?;
            let label = &cell[..cell.len() - rest.len()];
            Some(
                match rest
                    .split_once([':', '='])
                    .filter(|(unit, _)| !unit.contains(char::is_numeric))
                {
                    _ if is_names => Statement::new(cell, sheet.cell(row + 1, column)),
                    Some((unit, value)) if !value.trim().is_empty() => {
                        Statement::new(&format!("{label}{unit}"), value)
                    }
                    None if rest.contains(char::is_numeric) || cells.len() == 1 => {
                        Statement::new(label, rest)
                    }
                    _ => Statement::new(cell, cells.get(column + 1).unwrap_or(&"")),
                },
            )
        });
        let mut said: Vec<Statement> = labelled.collect();
        // A sentence such as "All times are in UTC+1", but not the date of the export.
        let sentence = Heading::new(&line, "");
        let is_year = |word: &String| word.parse().is_ok_and(|own: u32| own >= 1900);
        let is_dated = sentence.words().iter().any(is_year);
        let is_of_clock = sentence.has("times timestamps stamps tz")
            || sentence.mentions(&[
                "time sync",
                "time reference",
                "time standard",
                "time is",
                "time in",
                "in lst",
            ])
            || (!is_dated && sentence.has("time timestamp clock zeit"));
        if said.is_empty() && is_of_clock && (sentence.has("utc gmt") || sentence.has(LOCAL)) {
            let text = line.replace('\t', " ").trim().chars().take(60).collect();
            said.push(Statement { text, offset_h: offset_from_utc_h(&line), is_of_site: false });
        }
        said
    }
}

impl Statement {
    fn new(label: &str, value: &str) -> Statement {
        let (label, value) = (Heading::new(label, ""), value.trim());
        let unit = value.split_whitespace().nth(1).unwrap_or_default();
        let states = |units| label.has(units) || Heading::new(unit, "").is(units);
        let first = value.split_whitespace().next().unwrap_or_default();
        let offset_h = match first.parse::<f64>() {
            Ok(seconds) if states("seconds sec") => Some(seconds / 3600.0),
            Ok(minutes) if states("minutes min") => Some(minutes / 60.0),
            _ if first.eq_ignore_ascii_case("z") => Some(0.0),
            _ => hours(first).or_else(|| offset_from_utc_h(value)),
        };
        Statement {
            text: value.chars().take(60).collect(),
            offset_h: offset_h.filter(|own_h| own_h.abs() <= 14.0),
            is_of_site: label.has("site local"),
        }
    }
}

impl Zone {
    pub(super) fn offset_h(&self) -> f64 {
        match self {
            Zone::Given(offset_h) | Zone::Stated(offset_h) => *offset_h,
            Zone::Unstated | Zone::InEachTime | Zone::Unknown(_) => 0.0,
        }
    }
}

impl fmt::Display for Zone {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Zone::Unstated | Zone::Unknown(_) => write!(f, "taken as UTC"),
            Zone::InEachTime => write!(f, "with their own offsets from UTC"),
            Zone::Given(offset_h) => write!(f, "at UTC{offset_h:+} by utc_offset_h"),
            Zone::Stated(offset_h) => write!(f, "at UTC{offset_h:+} as the file states"),
        }
    }
}

/// What follows the label of a time zone, if a text has one.
fn after_label(text: &str) -> Option<&str> {
    let plain = text.to_ascii_lowercase().replace(['_', '-'], " ");
    LABELS.iter().find_map(|label| Some(&text[plain.find(label)? + label.len()..]))
}

/// Of `UTC`, `Time (UTC+01:00)` or `GMT -5`. `Etc/GMT+5` is five hours behind, as POSIX has it.
fn offset_from_utc_h(text: &str) -> Option<f64> {
    let plain = text.to_lowercase().replace([' ', '\t'], "").replace('\u{2212}', "-");
    let (before, after) = plain.split_once("utc").or(plain.split_once("gmt"))?;
    if !after.starts_with(['+', '-']) || !after[1..].starts_with(char::is_numeric) {
        let words = Heading::new(text, "");
        return (words.has("utc gmt") && !words.has(LOCAL)).then_some(0.0);
    }
    let end = after[1..].find(|letter| !"0123456789:.".contains(letter));
    let offset_h = hours(after[..end.map_or(after.len(), |end| end + 1)].trim_end_matches('.'))?;
    Some(if before.ends_with("etc/") { -offset_h } else { offset_h })
}

/// Of `-5`, `08.0`, `+05:30` or `+0100`.
fn hours(text: &str) -> Option<f64> {
    let sign = if text.starts_with('-') { -1.0 } else { 1.0 };
    let digits = text.trim_start_matches(['+', '-']).replace(',', ".");
    let (hours, minutes) = match digits.split_once(':') {
        None if digits.len() == 4 && !digits.contains('.') => digits.split_at_checked(2)?,
        parts => parts.unwrap_or((&digits, "0")),
    };
    let offset_h = hours.parse::<f64>().ok()? + minutes.parse::<f64>().ok()? / 60.0;
    (offset_h <= 14.0).then_some(sign * offset_h + 0.0)
}
