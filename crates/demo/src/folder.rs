//! Puts the demo's files into a folder without harming what is already there.
//!
//! A manifest in the folder holds the digest of every file that a demo wrote. A file is replaced
//! only when its content is listed, which protects the user's own files and edited ones alike.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io;
use std::path::Path;

use offing_core::{Error, Result};

use crate::{CONFIG, DATA, RESULTS, STATIONS_CONFIG};

/// Has `write` make the files `names` in a staging folder, then moves them into `folder`.
pub(crate) fn fill(
    folder: &Path,
    names: &[String],
    write: impl FnOnce(&Path) -> Result<()>,
) -> Result<()> {
    let mut manifest = vet(folder, names)?;

    let cannot_write = |error: io::Error| Error::writing(folder, &error);
    fs::create_dir_all(folder.join(DATA)).map_err(cannot_write)?;
    let staging = tempfile::TempDir::with_prefix_in(".offing-demo-", folder);
    let staging = staging.map_err(cannot_write)?;
    let (staging, to_remove) = (staging.path(), staging.path().to_owned());
    let _on_interruption = offing_interrupt::Undo::by(move || drop(fs::remove_dir_all(to_remove)));
    fs::create_dir(staging.join(DATA)).map_err(cannot_write)?;
    write(staging)?;

    for name in names {
        manifest.insert(entry(staging, name).map_err(cannot_write)?);
    }
    let lines: String = manifest.iter().map(|line| format!("{line}\n")).collect();
    fs::write(staging.join(MANIFEST), format!("{HEADING}{lines}")).map_err(cannot_write)?;

    let replaced: Vec<_> = names.iter().map(|name| folder.join(name)).collect();
    offing_platform::require_replaceable(&replaced)?;
    // The manifest goes first and keeps its old lines, so an interrupted demo can be run again.
    std::iter::once(MANIFEST)
        .chain(names.iter().map(String::as_str))
        .try_for_each(|name| fs::rename(staging.join(name), folder.join(name)))
        .map_err(cannot_write)
}

const MANIFEST: &str = ".offing-demo";
const HEADING: &str = "# BLAKE3 digests of the files that offing demo wrote and may replace.\n";
const ELSEWHERE: &str = "Give the demo a folder of its own: offing demo NEW_FOLDER.";

/// Returns the manifest's lines, if nothing of the user's is in the way.
fn vet(folder: &Path, names: &[String]) -> Result<BTreeSet<String>> {
    let data = folder.join(DATA);
    if let Some(file) = data.ancestors().find(|path| is_taken(path) && !path.is_dir()) {
        return Err(
            Error::input("the demo needs a folder here, not a file", ELSEWHERE).in_file(file)
        );
    }
    let manifest = read_manifest(&folder.join(MANIFEST))?;

    for name in names {
        let path = folder.join(name);
        let is_ours = || entry(folder, name).is_ok_and(|line| manifest.contains(&line));
        if !is_taken(&path) || is_ours() {
            continue;
        }
        if [CONFIG, STATIONS_CONFIG].contains(&name.as_str()) && !manifest.is_empty() {
            return Err(Error::input(
                "this config has been edited, and a new demo would replace it",
                format!(
                    "Run it as it is with: offing run {}. To start afresh, rename or delete it.",
                    path.display()
                ),
            )
            .in_file(path));
        }
        return Err(not_ours(&path));
    }

    let results = folder.join(RESULTS);
    if manifest.is_empty() && fs::read_dir(&results).is_ok_and(|mut files| files.next().is_some()) {
        let cause = "the demo's results would replace the files in this folder";
        return Err(Error::input(cause, ELSEWHERE).in_file(results));
    }
    Ok(manifest)
}

fn read_manifest(path: &Path) -> Result<BTreeSet<String>> {
    if !is_taken(path) {
        return Ok(BTreeSet::new());
    }
    if !path.is_file() {
        return Err(not_ours(path));
    }
    let bytes = fs::read(path).map_err(|error| Error::reading(path, &error))?;
    let lines = bytes.strip_prefix(HEADING.as_bytes()).ok_or_else(|| not_ours(path))?;
    Ok(String::from_utf8_lossy(lines).lines().map(String::from).collect())
}

/// The manifest's line for a file. Links and pipes have none, as the demo makes neither.
fn entry(folder: &Path, name: &str) -> io::Result<String> {
    let path = folder.join(name);
    if !path.symlink_metadata()?.is_file() {
        return Err(io::Error::other("not a plain file"));
    }
    let digest = blake3::Hasher::new().update_reader(File::open(path)?)?.finalize();
    Ok(format!("{digest}  {name}"))
}

/// Unlike `Path::exists`, this counts a broken link.
fn is_taken(path: &Path) -> bool {
    path.symlink_metadata().is_ok()
}

fn not_ours(path: &Path) -> Error {
    Error::input("the demo would replace this file, which is not as a demo wrote it", ELSEWHERE)
        .in_file(path)
}

#[cfg(test)]
mod tests {
    use offing_core::ErrorKind;

    use super::*;

    const GRID: &str = "data/grid.nc";

    fn fill_with(folder: &Path, text: &str) -> Result<()> {
        fill(folder, &[CONFIG.into(), GRID.into()], |staging| {
            [CONFIG, GRID].iter().for_each(|name| fs::write(staging.join(name), text).unwrap());
            Ok(())
        })
    }

    fn read(folder: &Path, name: &str) -> String {
        fs::read_to_string(folder.join(name)).unwrap()
    }

    #[test]
    fn an_earlier_demo_is_replaced_and_other_files_stay() {
        let folder = tempfile::tempdir().unwrap();
        let folder = folder.path();
        fs::write(folder.join("notes.txt"), "mine").unwrap();
        fill_with(folder, "old").unwrap();
        fs::create_dir_all(folder.join("results/map")).unwrap();
        fill_with(folder, "new").unwrap();
        assert_eq!([CONFIG, GRID, "notes.txt"].map(|n| read(folder, n)), ["new", "new", "mine"]);
    }

    #[test]
    fn a_file_in_the_way_is_refused_and_nothing_is_written() {
        for name in [CONFIG, GRID, DATA, MANIFEST, "results/zones.csv"] {
            let folder = tempfile::tempdir().unwrap();
            let folder = folder.path();
            fs::create_dir_all(folder.join(name).parent().unwrap()).unwrap();
            fs::write(folder.join(name), "mine").unwrap();
            assert_eq!(fill_with(folder, "new").unwrap_err().kind(), ErrorKind::Input, "{name}");
            assert_eq!(read(folder, name), "mine");
            assert_eq!(fs::read_dir(folder).unwrap().count(), 1, "{name}");
        }
    }

    #[test]
    fn an_edited_file_is_kept_until_it_is_moved_away() {
        for (name, advice) in [(CONFIG, "offing run"), (GRID, "offing demo NEW_FOLDER")] {
            let folder = tempfile::tempdir().unwrap();
            let folder = folder.path();
            fill_with(folder, "old").unwrap();
            fs::write(folder.join(name), "edited").unwrap();
            assert!(fill_with(folder, "new").unwrap_err().remedy().contains(advice));
            assert_eq!(read(folder, name), "edited");

            fs::remove_file(folder.join(name)).unwrap();
            fill_with(folder, "new").unwrap();
            assert_eq!(read(folder, name), "new");
        }
    }

    #[test]
    #[cfg_attr(windows, ignore = "making a link needs a privilege")]
    #[expect(deprecated, reason = "no other call makes a link on every system")]
    fn a_broken_link_is_the_users_too() {
        let folder = tempfile::tempdir().unwrap();
        fs::soft_link("unmounted/study.toml", folder.path().join(CONFIG)).unwrap();
        assert_eq!(fill_with(folder.path(), "new").unwrap_err().kind(), ErrorKind::Input);
    }
}
