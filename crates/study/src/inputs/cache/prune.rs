//! Removes what no run can use again, and keeps what any study that shares the folder still may.

use std::collections::{BTreeMap, BTreeSet};
use std::fs::{self, File};
use std::path::Path;
use std::time::{Duration, SystemTime};

use super::key::{FILES, SETS, SOURCES, Sources};
use super::remembered::Remembered;
use super::shelf::{Shelf, TEMPORARY_PREFIX};

/// Longer than the pause between yearly runs.
const UNUSED_FOR: Duration = Duration::from_secs(400 * 24 * 3600);

/// `used` are the sets that this run used, by folder, and `digests` those of its inputs.
pub(super) fn prune(
    shelf: &Shelf,
    used: &BTreeMap<String, Sources>,
    mut digests: BTreeSet<String>,
) {
    let root = shelf.root();
    for set in used.keys() {
        // Windows sets no time through a handle that only reads.
        File::options()
            .write(true)
            .open(root.join(set).join(SOURCES))
            .and_then(|file| file.set_modified(SystemTime::now()))
            .ok();
    }
    if !shelf.is_alone() {
        return;
    }
    for name in entries(root, FILES) {
        match shelf.get(&name).and_then(|bytes| serde_json::from_slice::<Remembered>(&bytes).ok()) {
            Some(file) if file.holds() => drop(digests.insert(file.digest)),
            _ => drop(fs::remove_file(root.join(name))),
        }
    }
    for set in entries(root, SETS) {
        let listing = format!("{set}/{SOURCES}");
        let is_wanted = || {
            let sources: Sources = serde_json::from_slice(&shelf.get(&listing)?).ok()?;
            let idle =
                root.join(&listing).metadata().ok()?.modified().ok()?.elapsed().unwrap_or_default();
            let alive = sources.digests.iter().all(|digest| digests.contains(digest));
            Some(
                alive
                    && idle < UNUSED_FOR
                    && !used.values().any(|newer| newer.supersedes(&sources)),
            )
        };
        if used.contains_key(&set) || is_wanted() == Some(true) {
            remove_temporaries(&root.join(set));
        } else {
            fs::remove_dir_all(root.join(set)).ok();
        }
    }
    remove_temporaries(&root.join(FILES));
}

/// The names in a folder of the shelf that are Offing's own: a digest each.
fn entries(root: &Path, folder: &str) -> Vec<String> {
    let ours = names(&root.join(folder)).filter(|name| blake3::Hash::from_hex(name).is_ok());
    ours.map(|name| format!("{folder}/{name}")).collect()
}

/// What a killed run left.
fn remove_temporaries(folder: &Path) {
    for name in names(folder).filter(|name| name.starts_with(TEMPORARY_PREFIX)) {
        fs::remove_file(folder.join(name)).ok();
    }
}

fn names(folder: &Path) -> impl Iterator<Item = String> + use<> {
    fs::read_dir(folder)
        .into_iter()
        .flatten()
        .filter_map(|entry| entry.ok()?.file_name().into_string().ok())
}
