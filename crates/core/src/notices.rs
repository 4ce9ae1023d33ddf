use std::collections::HashMap;

use serde::Serialize;

use crate::text::{count, list};
use crate::{LonLat, Result};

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

/// What a stage has to say besides its result.
///
/// A warning casts doubt on a figure and stops a strict run. A note records a sound choice, such
/// as the sign of a depth grid. Saying the same thing twice says it once.
#[derive(Clone, Debug, Default)]
pub struct Notices {
    warnings: Vec<Warning>,
    notes: Vec<String>,
}

impl Notices {
    /// Adds a warning.
    pub fn warn(&mut self, code: Code, message: impl Into<String>) {
        push_once(&mut self.warnings, Warning { code: code.name, message: message.into() });
    }

    /// Adds a note.
    pub fn note(&mut self, message: impl Into<String>) {
        push_once(&mut self.notes, message.into());
    }

    /// Takes over what another stage or thread had to say.
    pub fn append(&mut self, other: Notices) {
        other.warnings.into_iter().for_each(|warning| push_once(&mut self.warnings, warning));
        other.notes.into_iter().for_each(|note| push_once(&mut self.notes, note));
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

    /// Takes over what was said for each zone. What holds for some of them alone, and does not
    /// start by naming its own, gets their names.
    ///
    /// ```
    /// let [mut all, mut a, mut b] = <[offing_core::Notices; 3]>::default();
    /// a.note("Short.");
    /// a.note("Calm.");
    /// b.note("Calm.");
    /// all.append_by_zone(vec![("A", a), ("B", b)]);
    /// assert_eq!(all.notes(), ["Short. This concerns zone A.", "Calm."]);
    /// ```
    pub fn append_by_zone(&mut self, by_zone: Vec<(&str, Notices)>) {
        let mut zones_of: HashMap<&str, Vec<&str>> = HashMap::new();
        for (zone, said) in &by_zone {
            for text in said.warnings.iter().map(|warning| &warning.message).chain(&said.notes) {
                zones_of.entry(text).or_default().push(zone);
            }
        }
        let mut once = |text: &str| {
            Some(match &zones_of.remove(text)?[..] {
                zones if zones.len() == by_zone.len() || text.starts_with("Zone") => text.into(),
                [zone] => format!("{text} This concerns zone {zone}."),
                zones => format!("{text} This concerns zones {}.", list(zones, 10)),
            })
        };
        for (_, said) in &by_zone {
            let warnings = (said.warnings.iter())
                .filter_map(|said| Some(Warning { message: once(&said.message)?, ..*said }))
                .collect();
            let notes = said.notes.iter().filter_map(|note| once(note)).collect();
            self.append(Notices { warnings, notes });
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
            notes.into_iter().for_each(|note| all.note(note));
            for warning in warnings {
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
            all.warnings.push(Warning { code, message });
        }
        all
    }

    /// The warnings, in the order given.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// The notes, in the order given.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }
}

fn push_once<T: PartialEq>(items: &mut Vec<T>, item: T) {
    if !items.contains(&item) {
        items.push(item);
    }
}
