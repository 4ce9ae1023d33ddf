//! What is known of each fetched layer, kept in a hidden file beside it.

use std::fs;
use std::path::{Path, PathBuf};

use offing_core::{Bounds, Error, Result};
use serde::{Deserialize, Serialize};

use super::Source;

/// The part of a source that is asked for.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Scope {
    /// Its east is over 180 if it crosses there. `None` stands for anywhere.
    pub area: Option<Bounds>,
    /// The ISO 3166 three-letter code of the one country that it is of.
    pub country: Option<String>,
    /// Whether a country's far islands are left out.
    pub is_main_sea: bool,
}

/// A file that was fetched, and so may be replaced and has to be credited.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Record {
    file: String,
    /// The names of its sources. The first is the one that was asked for.
    pub sources: Vec<String>,
    /// What was asked for.
    pub scope: Scope,
    /// The file's digest as it was saved.
    pub digest: String,
    /// When it came.
    pub received_s: i64,
    /// Whether the provider has nothing there.
    pub is_empty: bool,
}

impl Scope {
    /// Whether it is the same part as `other`, over at least the same area.
    pub fn holds(&self, other: &Scope) -> bool {
        const ROUNDING_DEG: f64 = 1e-6;
        let holds_area = match (self.area, other.area) {
            (Some([west, south, east, north]), Some(inner)) => {
                let from_west = (inner[0] - west + ROUNDING_DEG).rem_euclid(360.0);
                let fits = from_west + inner[2] - inner[0] <= east - west + 2.0 * ROUNDING_DEG;
                (fits || east - west >= 360.0)
                    && south <= inner[1] + ROUNDING_DEG
                    && inner[3] <= north + ROUNDING_DEG
            }
            (own, _) => own.is_none(),
        };
        holds_area && self.country == other.country && self.is_main_sea == other.is_main_sea
    }
}

impl Record {
    /// Of a download that has passed its checks.
    pub fn new(sources: &[&Source], scope: Scope, received_s: i64, is_empty: bool) -> Record {
        let sources = sources.iter().map(|source| source.name.to_owned()).collect();
        Record { file: String::new(), sources, scope, digest: String::new(), received_s, is_empty }
    }

    /// The records of all that was fetched to a path. One holds only while its digest is the file's.
    pub fn all_of(path: &Path) -> Vec<Record> {
        read(path).into_iter().filter(|record| record.file == name(path)).collect()
    }

    /// The record of the file that is there now, unless it is the user's own.
    pub fn of(path: &Path) -> Option<Record> {
        let records = Some(Record::all_of(path)).filter(|all| !all.is_empty())?;
        let digest = offing_probe::digest(path).ok()?;
        records.into_iter().rfind(|record| record.digest == digest)
    }

    /// Gives a draft its name. Only a file that was fetched, and has not changed since, gives way.
    pub fn shelve(mut self, draft: &Path, path: &Path) -> Result<()> {
        let failed = |error| Error::writing(path, &error);
        let earlier = Record::of(path);
        if path.symlink_metadata().is_ok() {
            if earlier.is_none() {
                let cause = "a file of your own has appeared here, so the download was not saved";
                return Err(Error::input(cause, "Move it away to fetch this.").in_file(path));
            }
            offing_platform::require_replaceable(&[path.to_owned()])?;
        }
        (self.file, self.digest) = (name(path), offing_probe::digest(draft).map_err(failed)?);
        // The old record stays beside the new, so the file is known whenever this is cut short.
        let mut records = read(path);
        records.retain(|record| record.file != self.file);
        records.extend(earlier.into_iter().chain([self]));
        let list = list_beside(path);
        let write = || {
            fs::write(list.with_extension("tmp"), serde_json::to_vec_pretty(&records)?)?;
            offing_platform::send_to_disk(&fs::File::options().append(true).open(draft)?)?;
            fs::rename(list.with_extension("tmp"), &list)?;
            fs::rename(draft, path)
        };
        write().map_err(failed)
    }
}

/// Without a readable list every file counts as the user's own, which harms none.
fn read(path: &Path) -> Vec<Record> {
    serde_json::from_slice(&fs::read(list_beside(path)).unwrap_or_default()).unwrap_or_default()
}

fn list_beside(path: &Path) -> PathBuf {
    path.with_file_name(".offing-sources.json")
}

fn name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(offing_testkit::seeded(300))]

        #[test]
        fn an_area_holds_what_lies_inside_at_any_turn(west in -180.0..180.0, shift in -8.0..8.0f64, turn in -1..=1) {
            let scope = |area| Scope { area: Some(area), ..Scope::default() };
            let inner_west = west + 4.0 + shift + 360.0 * f64::from(turn);
            let inner = scope([inner_west, 1.0, inner_west + 2.0, 2.0]);
            prop_assert_eq!(scope([west, 0.0, west + 10.0, 3.0]).holds(&inner), shift.abs() <= 4.0);
            prop_assert!(!scope([west, 1.5, west + 10.0, 3.0]).holds(&inner));
        }
    }
}
