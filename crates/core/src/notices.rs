use std::collections::HashMap;

use serde::Serialize;

use crate::text::{count, list};
use crate::{LonLat, Result, Subject};

/// The stable name of a kind of warning. Configs list these under `allow`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Code {
    /// The name, in kebab case.
    pub name: &'static str,
    /// One sentence for the results reference.
    pub meaning: &'static str,
}

/// Declares a crate's warning codes, and `WARNINGS`, the list of them all.
///
/// ```
/// offing_core::warning_codes! {
///     SHORT_RECORD = "short-record": "Fewer than ten complete years.";
/// }
/// assert_eq!(WARNINGS, [SHORT_RECORD]);
/// ```
#[macro_export]
macro_rules! warning_codes {
    ($($constant:ident = $name:literal: $meaning:literal;)+) => {
        $(pub(crate) const $constant: $crate::Code = $crate::Code { name: $name, meaning: $meaning };)+
        /// Every warning that this crate can give.
        pub const WARNINGS: &[$crate::Code] = &[$($constant),+];
    };
}

/// A reason to distrust a result.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize)]
pub struct Warning {
    /// The [`Code`]'s name.
    pub code: &'static str,
    /// What happened and what to do, in whole sentences.
    pub message: String,
}

/// A warning or a note with its subject, as `run.json` and other programs get it.
#[derive(Clone, Copy, Debug, Serialize)]
#[non_exhaustive]
pub struct Notice<'a> {
    /// The name of a warning's [`Code`]; `None` for a note.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub code: Option<&'static str>,
    /// In whole sentences.
    pub message: &'a str,
    /// What it is about.
    #[serde(flatten)]
    pub subject: &'a Subject,
}

/// What a stage has to say besides its result.
///
/// A warning casts doubt on a figure and stops a strict run. A note records a sound choice, such
/// as the sign of a depth grid. Saying the same thing twice says it once, of both subjects.
#[derive(Clone, Debug, Default)]
pub struct Notices {
    warnings: Said<Warning>,
    notes: Said<String>,
}

/// Distinct items in the order given, and the subject of each.
#[derive(Clone, Debug)]
struct Said<T> {
    items: Vec<T>,
    subjects: Vec<Subject>,
}

impl Notices {
    /// Adds a warning about the study as a whole.
    pub fn warn(&mut self, code: Code, message: impl Into<String>) {
        self.warn_about(Subject::default(), code, message);
    }

    /// Adds a warning about a zone, a station or a turbine, which its message names.
    pub fn warn_about(&mut self, subject: Subject, code: Code, message: impl Into<String>) {
        self.warnings.add(Warning { code: code.name, message: message.into() }, subject);
    }

    /// Adds a note about the study as a whole.
    pub fn note(&mut self, message: impl Into<String>) {
        self.note_about(Subject::default(), message);
    }

    /// Adds a note about a zone, a station or a turbine, which its message names.
    pub fn note_about(&mut self, subject: Subject, message: impl Into<String>) {
        self.notes.add(message.into(), subject);
    }

    /// Takes over what another stage or thread had to say.
    pub fn append(&mut self, other: Notices) {
        self.append_about(&Subject::default(), other);
    }

    /// The same, for work that was all about one subject.
    pub fn append_about(&mut self, subject: &Subject, other: Notices) {
        other
            .warnings
            .into_pairs()
            .for_each(|(item, own)| self.warnings.add(item, own.or(subject)));
        other.notes.into_pairs().for_each(|(item, own)| self.notes.add(item, own.or(subject)));
    }

    /// Unpacks work that was done in parallel, so that its notices and its first error come in the
    /// order of the work and not of the threads.
    pub fn gather<T>(&mut self, outcomes: Vec<Result<(T, Notices)>>) -> Result<Vec<T>> {
        let unpack = |(value, notices)| {
            self.append(notices);
            value
        };
        Ok(outcomes.into_iter().collect::<Result<Vec<_>>>()?.into_iter().map(unpack).collect())
    }

    /// Takes over what was said for each zone. What holds for some of them alone, and is not about
    /// a zone already, gets their names and has them for its subject.
    ///
    /// ```
    /// let [mut all, mut a, mut b] = <[offing_core::Notices; 3]>::default();
    /// a.note("Short.");
    /// a.note("Calm.");
    /// b.note("Calm.");
    /// all.append_by_zone(vec![("A", a), ("B", b)]);
    /// assert_eq!(all.notes(), ["Short. This concerns zone A.", "Calm."]);
    /// let about_a: Vec<bool> = all.each_note().map(|note| note.subject.has_zone("A")).collect();
    /// assert_eq!(about_a, [true, false]);
    /// ```
    pub fn append_by_zone(&mut self, by_zone: Vec<(&str, Notices)>) {
        let mut zones_of: HashMap<&str, Vec<&str>> = HashMap::new();
        for (zone, said) in &by_zone {
            for notice in said.each_warning().chain(said.each_note()) {
                zones_of.entry(notice.message).or_default().push(zone);
            }
        }
        for (_, said) in &by_zone {
            for Notice { code, message, subject } in said.each_warning().chain(said.each_note()) {
                let Some(zones) = zones_of.remove(message) else { continue };
                let (message, subject) = if subject.names_zones() || zones.len() == by_zone.len() {
                    (message.to_owned(), subject.clone())
                } else {
                    let noun = if zones.len() == 1 { "zone" } else { "zones" };
                    let message = format!("{message} This concerns {noun} {}.", list(&zones, 10));
                    (message, Subject::zones(zones).or(subject))
                };
                match code {
                    Some(code) => self.warnings.add(Warning { code, message }, subject),
                    None => self.notes.add(message, subject),
                }
            }
        }
    }

    /// Sums up what was said for each of a map's cells: of each kind of warning the first three
    /// wordings, each with its first cell and the number of others.
    ///
    /// ```
    /// # use offing_core::{LonLat, Notices};
    /// # offing_core::warning_codes! { GAP = "gap": "A gap."; }
    /// let said = ["A.", "B.", "A.", "C.", "D.", "E."].into_iter().zip(1..).map(|(text, lon)| {
    ///     let mut own = Notices::default();
    ///     own.warn(GAP, text);
    ///     (LonLat { lon: f64::from(lon), lat: 50.0 }, own)
    /// });
    /// let all = Notices::of_cells(said.collect());
    /// assert_eq!(all.warnings().iter().map(|own| &own.message).collect::<Vec<_>>(), [
    ///     "A. On the map this is the cell at 1.00E 50.00N, and the like at 1 other.",
    ///     "B. On the map this is the cell at 2.00E 50.00N.",
    ///     "C. On the map this is the cell at 4.00E 50.00N, and the like at 2 others.",
    /// ]);
    /// ```
    pub fn of_cells(by_cell: Vec<(LonLat, Notices)>) -> Notices {
        let mut all = Notices::default();
        let mut kinds: Vec<(Warning, Vec<LonLat>)> = Vec::new();
        for (cell, Notices { warnings, notes }) in by_cell {
            notes.items.into_iter().for_each(|note| all.note(note));
            for warning in warnings.items {
                let alike = kinds.iter_mut().filter(|(first, _)| first.code == warning.code);
                let is_its =
                    |(nth, (first, _)): &(usize, &mut (Warning, _))| *first == warning || *nth == 2;
                match alike.enumerate().find(is_its).map(|(_, kind)| kind) {
                    Some((_, cells)) if cells.last() == Some(&cell) => {}
                    Some((_, cells)) => cells.push(cell),
                    None => kinds.push((warning, vec![cell])),
                }
            }
        }
        for (Warning { code, message }, cells) in kinds {
            let (first, others) = (cells[0].to_string(), cells.len() - 1);
            let more = match (message.contains(&first), others) {
                (true, 0) => String::new(),
                (true, _) => format!(" The map has the like at {}.", count(others, "other cell")),
                (false, 0) => format!(" On the map this is the cell at {first}."),
                (false, _) => format!(
                    " On the map this is the cell at {first}, and the like at {}.",
                    count(others, "other")
                ),
            };
            let message = message + &more;
            all.warnings.add(Warning { code, message }, Subject::default());
        }
        all
    }

    /// The warnings, in the order given.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings.items
    }

    /// The notes, in the order given.
    pub fn notes(&self) -> &[String] {
        &self.notes.items
    }

    /// The warnings with their subjects.
    pub fn each_warning(&self) -> impl Iterator<Item = Notice<'_>> {
        let pairs = self.warnings.items.iter().zip(&self.warnings.subjects);
        pairs.map(|(own, subject)| Notice { code: Some(own.code), message: &own.message, subject })
    }

    /// The notes with their subjects.
    pub fn each_note(&self) -> impl Iterator<Item = Notice<'_>> {
        let pairs = self.notes.items.iter().zip(&self.notes.subjects);
        pairs.map(|(message, subject)| Notice { code: None, message, subject })
    }
}

impl<T: PartialEq> Said<T> {
    fn add(&mut self, item: T, subject: Subject) {
        match self.items.iter().position(|own| *own == item) {
            Some(index) => self.subjects[index].widen(subject),
            None => {
                self.items.push(item);
                self.subjects.push(subject);
            }
        }
    }

    fn into_pairs(self) -> impl Iterator<Item = (T, Subject)> {
        self.items.into_iter().zip(self.subjects)
    }
}

impl<T> Default for Said<T> {
    fn default() -> Self {
        Said { items: Vec::new(), subjects: Vec::new() }
    }
}
