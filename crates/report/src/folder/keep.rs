//! Moves what the user saved out of a rerun's way.

use std::fs;
use std::io;
use std::path::{MAIN_SEPARATOR, Path, PathBuf};
use std::time::SystemTime;

use offing_core::text::list;
use offing_platform::is_database_open;
use rayon::prelude::*;

use super::earlier::{Earlier, beside, digest, has_log_entries, is_inside};
use super::relink::{RELINKED, write_relinked};
use super::{ignore_absent, make_parent};

const EDITED: &str = "edited";
/// A program that has a database open goes on saving into it after it is replaced. So each such
/// waits in a folder of its own here, until it is seen to be edited or closed.
const OPEN: &str = ".offing-open";
const OPEN_FILE: &str = "database";
/// Beside it: its digest, a blank, and its name as a result.
const OPEN_RECORD: &str = "record";

/// What a GIS keeps beside a file. Read with the new file, they would corrupt or misstate it.
const COMPANIONS: [&str; 6] = ["-wal", "-shm", "-journal", ".aux.xml", ".ovr", ".msk"];

/// What is to become of the earlier results.
pub(super) struct Keeping {
    folder: PathBuf,
    moves: Vec<Move>,
    /// Folders in `OPEN` that hold nothing of the user's once the moves are made.
    spent: Vec<PathBuf>,
    /// The results that stay in place until they are replaced.
    untouched: Vec<PathBuf>,
}

struct Move {
    name: String,
    from: PathBuf,
    /// Within the results folder.
    to: PathBuf,
    why: Why,
}

#[derive(PartialEq)]
enum Why {
    Edited,
    Open { digest: String },
}

impl Keeping {
    /// Changes nothing yet.
    pub(super) fn plan(folder: &Path, earlier: &Earlier) -> Keeping {
        let mut keeping = Keeping {
            folder: folder.to_owned(),
            moves: Vec::new(),
            spent: Vec::new(),
            untouched: Vec::new(),
        };
        let (edited, open) = (keeping.unused(EDITED), keeping.unused(OPEN));
        let is_edited = |name: &String| {
            let path = folder.join(name);
            path.is_file() && (earlier.is_edited(folder, name) || has_users_companion(&path))
        };
        let verdicts: Vec<bool> = earlier.names.par_iter().map(is_edited).collect();
        for (name, is_edited) in earlier.names.iter().zip(verdicts) {
            let (name, from) = (name.clone(), folder.join(name));
            if is_edited {
                keeping.moves.push(Move { to: edited.join(&name), name, from, why: Why::Edited });
            } else if beside(&from, "-wal").exists()
                && is_database_open(&from)
                && let Ok(digest) = digest(&from)
            {
                let (to, why) = (open.join(OPEN_FILE), Why::Open { digest });
                keeping.moves.push(Move { name, from, to, why });
            } else {
                keeping.untouched.push(from);
            }
        }
        keeping.review_open();
        keeping
    }

    /// Where the edited results will be, within the results folder, with `/` on every system.
    pub(super) fn edited(&self) -> Vec<String> {
        self.moves_of_edits()
            .map(|own| own.to.to_string_lossy().replace(MAIN_SEPARATOR, "/"))
            .collect()
    }

    pub(super) fn notes(&self) -> Vec<String> {
        let edits: Vec<&Move> = self.moves_of_edits().collect();
        let mut notes = Vec::new();
        for together in edits.chunk_by(|a, b| a.kept_in() == b.kept_in()) {
            let names = list(together.iter().map(|own| &own.name), 8);
            let (was, it) =
                if together.len() == 1 { ("was", "it is") } else { ("were", "they are") };
            let kept_in = self.folder.join(together[0].kept_in());
            let mut note = format!(
                "{names} {was} changed after being written, so {it} kept in {}.",
                kept_in.display()
            );
            if together.iter().any(|own| own.is_project()) {
                note += &format!(
                    " {RELINKED} there is that project with its paths mended, and takes from the \
                     new results any layer that was not kept."
                );
                note += &self.earlier_package_remark(together).unwrap_or_default();
            }
            notes.push(note);
        }
        notes.extend(self.moves.iter().filter(|own| own.why != Why::Edited).map(|own| {
            format!(
                "{} is open in another program, which shows the earlier results until you reopen \
                 it. If you save to it before that, the next run puts your copy under {EDITED}.",
                own.name
            )
        }));
        notes
    }

    /// All that needs room on the disk.
    pub(super) fn prepare(&self) -> io::Result<()> {
        for own in &self.moves {
            let to = self.folder.join(&own.to);
            make_parent(&to)?;
            if let Why::Open { digest } = &own.why {
                fs::write(to.with_file_name(OPEN_RECORD), format!("{digest} {}", own.name))?;
            }
        }
        Ok(())
    }

    /// After this, nothing of the user's lies under a result's name or beside it.
    pub(super) fn carry_out(&self) -> io::Result<()> {
        for Move { from, to, .. } in &self.moves {
            let to = self.folder.join(to);
            fs::rename(from, &to)?;
            for ending in COMPANIONS {
                ignore_absent(fs::rename(beside(from, ending), beside(&to, ending)))?;
            }
        }
        for path in self.untouched.iter().filter(|path| is_for_a_gis(path)) {
            for ending in COMPANIONS {
                ignore_absent(fs::remove_file(beside(path, ending)))?;
            }
        }
        Ok(())
    }

    /// What may fail without loss.
    pub(super) fn finish(&self) {
        for project in self.moves_of_edits().filter(|own| own.is_project()) {
            write_relinked(&self.folder.join(&project.to)).ok();
        }
        for folder in &self.spent {
            fs::remove_dir_all(folder).ok();
        }
        fs::remove_dir(self.folder.join(OPEN)).ok();
    }

    /// A project that is saved after a rerun may show layers that the user added before it.
    fn earlier_package_remark(&self, together: &[&Move]) -> Option<String> {
        let is_package = |path: &Path| path.extension().is_some_and(|own| own == "gpkg");
        let within = |folder: PathBuf| {
            folder.read_dir().into_iter().flatten().flatten().map(|entry| entry.path())
        };
        let kept = within(self.folder.join(EDITED)).flat_map(within);
        let latest = kept.filter(|path| is_package(path)).max()?;
        (!together.iter().any(|own| is_package(&own.to))).then(|| {
            format!(" A layer that you added to the GeoPackage is in {}.", latest.display())
        })
    }

    /// The databases that were open when earlier runs replaced them.
    fn review_open(&mut self) {
        let entries = self.folder.join(OPEN).read_dir().into_iter().flatten().flatten();
        for waiting in entries.map(|entry| entry.path()) {
            let from = waiting.join(OPEN_FILE);
            let record = fs::read_to_string(waiting.join(OPEN_RECORD)).unwrap_or_default();
            let Some((known, name)) =
                record.split_once(' ').filter(|own| is_inside(&self.folder, own.1))
            else {
                continue;
            };
            // Asked first, so that a last save cannot slip in between the two questions.
            let is_open = is_database_open(&from);
            let is_edited = has_log_entries(&from) || !digest(&from).is_ok_and(|own| own == known);
            if from.exists() && is_edited {
                let to = self.unused(EDITED).join(name);
                self.moves.push(Move { name: name.to_owned(), from, to, why: Why::Edited });
            }
            self.spent.extend((is_edited || !is_open).then_some(waiting));
        }
    }

    /// A new folder within another, named for the time.
    fn unused(&self, parent: &str) -> PathBuf {
        let now_s = SystemTime::UNIX_EPOCH.elapsed().map_or(0, |since| since.as_secs() as i64);
        let time = offing_core::time::iso(now_s).replace(':', "");
        let numbered = (2..).map(|number| format!("{time}-{number}"));
        let is_free = |own: &PathBuf| {
            !self.folder.join(own).exists()
                && !self.moves.iter().any(|other| other.to.starts_with(own))
        };
        let names = std::iter::once(time.clone()).chain(numbered);
        names.map(|name| Path::new(parent).join(name)).find(is_free).unwrap_or_default()
    }

    fn moves_of_edits(&self) -> impl Iterator<Item = &Move> {
        self.moves.iter().filter(|own| own.why == Why::Edited)
    }
}

impl Move {
    fn kept_in(&self) -> PathBuf {
        self.to.components().take(2).collect()
    }

    fn is_project(&self) -> bool {
        self.name.ends_with(".qgz")
    }
}

/// A result, and all beside it that a rerun would move or remove.
pub(super) fn with_companions(path: PathBuf) -> impl Iterator<Item = PathBuf> {
    let companions = COMPANIONS.map(|ending| beside(&path, ending));
    std::iter::once(path).chain(companions)
}

fn is_for_a_gis(path: &Path) -> bool {
    path.extension().is_some_and(|own| ["gpkg", "tif", "vrt"].iter().any(|ending| own == *ending))
}

/// QGIS notes a raster's statistics merely on showing it. Anything else there was asked for.
fn has_users_companion(path: &Path) -> bool {
    const OF_STATISTICS: [&str; 5] = ["PAM", "Metadata", "MDI key=\"STATISTICS_", "Hist", "?xml"];
    const OF_HISTOGRAMS: [&str; 3] = ["BucketCount", "IncludeOutOfRange", "Approximate"];
    let is_statistic = |tag: &str| {
        tag.starts_with('/')
            || OF_STATISTICS.iter().chain(&OF_HISTOGRAMS).any(|own| tag.starts_with(own))
    };
    is_for_a_gis(path)
        && ([".ovr", ".msk"].iter().any(|ending| beside(path, ending).exists())
            || fs::read(beside(path, ".aux.xml")).is_ok_and(|xml| {
                !String::from_utf8_lossy(&xml).split('<').skip(1).all(is_statistic)
            }))
}
