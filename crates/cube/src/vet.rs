//! Turns what is wrong with merged values into errors and warnings that name the files.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use offing_core::text::{count, list};
use offing_core::time::{HOUR_S, iso};
use offing_core::{Error, LONGEST_STEP_S, LonLat, Notices, Result};

use crate::catalog::{Catalog, Span};
use crate::merge::{CellYear, FlawKind};

offing_core::warning_codes! {
    CONFLICTING_VALUES = "conflicting-values":
        "Two files, or two steps of one file, give different final values for one time.";
    IMPLAUSIBLE_JUMPS = "implausible-jumps":
        "Packed values jump across their whole range, as when files with different packing were joined under one scale and offset.";
    IMPLAUSIBLE_VALUES = "implausible-values":
        "Values that cannot occur in nature were taken as missing.";
}

impl Catalog {
    /// Refuses values in the wrong unit or too far apart in time, and warns of lesser flaws.
    pub fn vet(
        &self,
        cell: LonLat,
        span: Span,
        merged: &CellYear,
        notices: &mut Notices,
    ) -> Result<()> {
        let files = |variable: usize| {
            list(self.sources_of(cell, span, variable).iter().map(|path| path.display()), 4)
        };
        for flaw in &merged.flaws {
            let variable = &self.variables()[flaw.variable];
            let name = self.name_at(cell, span, flaw.variable);
            let (unit, example) = (variable.unit(), flaw.example);
            let (files, values) = (files(flaw.variable), count(flaw.count, "value"));
            let from = match span {
                Span::Timeless => String::new(),
                Span::Year(_) => format!(" from {}", iso(flaw.first_s)),
            };
            match flaw.kind {
                FlawKind::WrongUnit => {
                    return Err(Error::input(
                        format!(
                            "{values} such as {example} {unit} at {cell} cannot occur in nature"
                        ),
                        "The values are not in the unit that the file states, or are damaged. \
                         Correct its units attribute, or use the provider's original file.",
                    )
                    .at(format!("{files}, variable {name}")));
                }
                FlawKind::Implausible => notices.warn(
                    IMPLAUSIBLE_VALUES,
                    format!(
                        "{files}: {name} at {cell} has {values}{from} that cannot occur in nature, \
                         such as {example} {unit}. Such values count as missing."
                    ),
                ),
                FlawKind::Overflow => notices.warn(
                    IMPLAUSIBLE_JUMPS,
                    format!(
                        "{files}: {name} at {cell} leaps by about {example:.1} {unit} in one step, \
                         at {values}{from}. Files that were joined and saved with the first one's \
                         packing do this, and their extremes are lost. Use the original files."
                    ),
                ),
                FlawKind::Conflict => notices.warn(
                    CONFLICTING_VALUES,
                    format!(
                        "{files}: {name} at {cell} is given twice and differs in {values}{from}, \
                         by up to {example:.3} {unit}. The finer packing is used, else the first \
                         file. Remove the file that is out of date."
                    ),
                ),
            }
        }
        let shortest_s = merged.times_s.windows(2).map(|pair| pair[1] - pair[0]).min();
        match shortest_s {
            Some(step_s) if step_s > LONGEST_STEP_S && merged.times_s.len() > 4 => {
                let sources = self.sources(cell, span);
                Err(Error::input(
                    format!(
                        "the steps are {} hours apart or more, as in daily means",
                        step_s / HOUR_S
                    ),
                    "Download hourly data, or at least a step every 6 hours.",
                )
                .at(list(sources.iter().map(|path| path.display()), 4)))
            }
            _ => Ok(()),
        }
    }

    /// What the files hold, for a message about what they lack.
    pub fn describe_contents(&self) -> String {
        let describe = |(path, names, _): (&Path, Vec<&str>, bool)| match names[..] {
            [] => format!("{} holds no gridded variable", path.display()),
            _ => format!("{} holds {}", path.display(), list(names, 8)),
        };
        self.contents().take(3).map(describe).collect::<Vec<_>>().join("; ")
    }

    /// Names the columns that are read from tables, and says whether there are any. `noun` is what
    /// they hold, in the plural.
    pub fn note_columns(&self, noun: &str, notices: &mut Notices) -> bool {
        let mut alike: BTreeMap<_, BTreeSet<&Path>> = BTreeMap::new();
        for (path, column) in self.columns() {
            let said = (&column.reading, &column.unknown_zone, &column.unread_flags);
            alike.entry(said).or_default().insert(path);
        }
        for ((reading, unknown_zone, unread_flags), paths) in &alike {
            let files = list(paths.iter().map(|path| path.display()), 3);
            notices.note(format!("The {noun} in {files} are read from {reading}"));
            unknown_zone.iter().for_each(|zone| offing_sheet::warn_of_zone(&files, zone, notices));
            unread_flags.iter().for_each(|own| offing_sheet::warn_of_flags(&files, own, notices));
        }
        !alike.is_empty()
    }

    /// Notes the files that hold none of the variables wanted.
    pub fn note_unused(&self, notices: &mut Notices) {
        for (path, names, _) in self.contents().filter(|(_, _, used)| !used) {
            notices.note(format!(
                "{} is not used: it holds only {}.",
                path.display(),
                list(names, 8)
            ));
        }
    }
}
