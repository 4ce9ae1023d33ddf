//! The results folder: one writer, files staged and then renamed, the user's own files untouched.

mod earlier;
mod keep;
mod platform;
mod relink;

use std::collections::{BTreeMap, BTreeSet};
use std::fs::{self, File, TryLockError};
use std::io::{self, BufWriter, Read, Seek, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use offing_core::{Error, Notices, Result};
use offing_interrupt::{Undo, uninterrupted};
use rayon::prelude::*;
use same_file::Handle;
use serde_json::{Value, json};

use self::earlier::{DIGESTS, Earlier, MANIFEST, digest, ledger_lines};
use self::keep::Keeping;

/// The lock, and the list of the files that Offing wrote, with their digests. A name goes in before
/// its file does, so that what a killed run left is still known to be Offing's.
const LEDGER: &str = ".offing-files";
const STAGING: &str = ".offing-staging";

/// A results folder that this process alone may write.
///
/// Dropping it unpublished, or an interruption, leaves the earlier results as they were.
pub struct ResultsFolder {
    path: PathBuf,
    /// Dropped before the ledger, whose lock makes the staging folder ours to remove.
    _on_interruption: Undo,
    ledger: File,
    created: bool,
    staged: Mutex<BTreeSet<String>>,
}

impl ResultsFolder {
    /// Takes the folder, making it if need be. Another run that holds it is a reason to try later.
    pub fn claim(path: &Path) -> Result<ResultsFolder> {
        let folder = uninterrupted(|| ResultsFolder::lock(path))?;
        let failed = |error: io::Error| Error::writing(path, &error);
        ignore_absent(fs::remove_dir_all(folder.staging())).map_err(failed)?;
        uninterrupted(|| fs::create_dir(folder.staging())).map_err(failed)?;
        Ok(folder)
    }

    fn lock(path: &Path) -> Result<ResultsFolder> {
        if path.exists() && !path.is_dir() {
            return Err(Error::input(
                "the results folder is a file",
                "Name another folder with `out` or --out.",
            )
            .in_file(path));
        }
        let failed = |error: io::Error| Error::writing(path, &error);
        let created = !path.exists();
        fs::create_dir_all(path).map_err(failed)?;
        let ledger_path = path.join(LEDGER);
        let ledger = File::options()
            .read(true)
            .append(true)
            .create(true)
            .open(&ledger_path)
            .map_err(failed)?;
        let locked = match ledger.try_lock() {
            Err(TryLockError::WouldBlock) => false,
            // Some cluster file systems have no locks; refusing to run there would help nobody.
            Err(TryLockError::Error(error)) if error.kind() != io::ErrorKind::Unsupported => {
                return Err(failed(error));
            }
            // A run that failed may have removed the ledger between our opening and locking it.
            _ => {
                Handle::from_path(&ledger_path).ok()
                    == ledger.try_clone().and_then(Handle::from_file).ok()
            }
        };
        if !locked {
            return Err(Error::try_later(
                "another run is writing this results folder",
                "Wait for it to end, or name another folder with --out.",
            )
            .in_file(path));
        }
        let (path, to_tidy) = (path.to_owned(), path.to_owned());
        let _on_interruption = Undo::by(move || tidy(&to_tidy, created));
        Ok(ResultsFolder { path, _on_interruption, ledger, created, staged: Mutex::default() })
    }

    /// The last run's `run.json`, if it is there and is Offing's.
    pub fn earlier_manifest(&self) -> Option<serde_json::Value> {
        let manifest: serde_json::Value =
            serde_json::from_slice(&fs::read(self.path.join(MANIFEST)).ok()?).ok()?;
        (manifest["schema_version"].is_u64() && manifest["outputs"].is_array()).then_some(manifest)
    }

    /// The names staged so far, sorted.
    pub fn staged(&self) -> Vec<String> {
        self.staged.lock().unwrap_or_else(PoisonError::into_inner).iter().cloned().collect()
    }

    /// Before a study's work: refuses an input that it would replace, and a file in the way of those
    /// that every study writes.
    pub fn vet(&self, inputs: &[&Path]) -> Result<()> {
        let ours = self.earlier()?.names;
        let results: BTreeSet<PathBuf> =
            ours.iter().filter_map(|name| self.path.join(name).canonicalize().ok()).collect();
        let is_result =
            |input: &&&Path| input.canonicalize().is_ok_and(|own| results.contains(&own));
        if let Some(input) = inputs.iter().find(is_result) {
            return Err(Error::input(
                "this input is a result of an earlier run, which this run would replace",
                "Copy it out of the results folder, and name the copy in the config.",
            )
            .in_file(input));
        }
        self.refuse_foreign(["zones.csv", "report.html", MANIFEST], &ours)
    }

    /// The bytes that may still be written here, if the system says.
    pub fn free_bytes(&self) -> Option<u64> {
        platform::free_bytes(&self.path)
    }

    /// Renames the staged files into place, `run.json` last, and removes outdated results. Any that
    /// the user changed are first moved under `edited`.
    pub fn publish(self, manifest: &Value) -> Result<()> {
        self.publish_with(manifest.clone(), &mut Notices::default())
    }

    /// The same, with a note of what was moved.
    pub fn publish_with(self, mut manifest: Value, notices: &mut Notices) -> Result<()> {
        let (mut names, earlier) = (self.staged(), self.earlier()?);
        self.refuse_foreign(names.iter().map(String::as_str).chain([MANIFEST]), &earlier.names)?;
        let digests: Vec<_> = names.par_iter().map(|name| self.settle(name)).collect();
        let mut digests: BTreeMap<String, String> = digests.into_iter().collect::<Result<_>>()?;
        // As late as may be, since the user can save at any time.
        let keeping = Keeping::plan(&self.path, &earlier);
        if let Some(fields) = manifest.as_object_mut() {
            fields.insert(DIGESTS.to_owned(), json!(digests));
            fields.insert("edited".to_owned(), json!(keeping.edited()));
            if let Some(notes) = fields.get_mut("notes").and_then(Value::as_array_mut) {
                notes.extend(keeping.notes().into_iter().map(Value::from));
            }
        }
        self.write(MANIFEST, |file| writeln!(file, "{manifest:#}"))?;
        digests.extend([self.settle(MANIFEST)?]);
        names.push(MANIFEST.to_owned());
        let outdated: Vec<&String> =
            earlier.names.iter().filter(|name| !digests.contains_key(*name)).collect();
        uninterrupted(|| self.swap(&names, &ledger_lines(&digests), &outdated, &keeping))
            .map_err(|error| Error::writing(&self.path, &error))?;
        keeping.notes().into_iter().for_each(|note| notices.note(note));
        Ok(())
    }

    fn refuse_foreign<'a>(
        &self,
        names: impl IntoIterator<Item = &'a str>,
        ours: &BTreeSet<String>,
    ) -> Result<()> {
        let is_foreign = |name: &&str| match self.path.join(name).symlink_metadata() {
            Ok(existing) => existing.is_dir() || !ours.contains(*name),
            Err(_) => false,
        };
        names.into_iter().find(is_foreign).map_or(Ok(()), |name| {
            Err(Error::input(
                "a result would replace this, which no earlier run wrote",
                "Move it away, or name another results folder with `out` or --out.",
            )
            .in_file(self.path.join(name)))
        })
    }

    /// Stages a file.
    pub(crate) fn write(
        &self,
        name: &str,
        content: impl FnOnce(&mut BufWriter<File>) -> io::Result<()>,
    ) -> Result<()> {
        let path = self.stage(name)?;
        let written = File::create(path).map(BufWriter::new).and_then(|mut file| {
            content(&mut file)?;
            file.flush()
        });
        written.map_err(|error| Error::writing(&self.path.join(name), &error))
    }

    /// Stages a file that `write` makes at the path that it is given.
    pub fn write_with<T>(&self, name: &str, write: impl FnOnce(&Path) -> Result<T>) -> Result<T> {
        write(&self.stage(name)?).map_err(|error| self.blame(name, error))
    }

    /// Has an error name a result, and not its staged copy.
    pub fn blame(&self, name: &str, error: Error) -> Error {
        error.instead_in_file(self.path.join(name))
    }

    /// Where to write a file so that it is published as `name`.
    fn stage(&self, name: &str) -> Result<PathBuf> {
        let path = self.staging().join(name);
        uninterrupted(|| make_parent(&path))
            .map_err(|error| Error::writing(&self.path.join(name), &error))?;
        self.staged.lock().unwrap_or_else(PoisonError::into_inner).insert(name.to_owned());
        Ok(path)
    }

    /// Sends a staged file to the disk, and gives its name and digest. That can be slow, so it
    /// comes before the swap, which nothing may interrupt.
    fn settle(&self, name: &str) -> Result<(String, String)> {
        let path = self.staging().join(name);
        let digest =
            File::open(&path).and_then(|file| file.sync_data()).and_then(|()| digest(&path));
        Ok((
            name.to_owned(),
            digest.map_err(|error| Error::writing(&self.path.join(name), &error))?,
        ))
    }

    /// All that needs room on the disk comes before the first rename.
    fn swap(
        &self,
        names: &[String],
        lines: &str,
        outdated: &[&String],
        keeping: &Keeping,
    ) -> io::Result<()> {
        (&self.ledger).write_all(format!("\n{lines}").as_bytes())?;
        self.ledger.sync_data()?;
        names.iter().try_for_each(|name| make_parent(&self.path.join(name)))?;
        keeping.prepare()?;
        keeping.carry_out()?;
        let rename = |name: &String| fs::rename(self.staging().join(name), self.path.join(name));
        let (files, manifest) = names.split_at(names.len() - 1);
        files.iter().try_for_each(rename)?;
        for path in outdated.iter().map(|name| self.path.join(name)).filter(|path| !path.is_dir()) {
            ignore_absent(fs::remove_file(&path))?;
            if let Some(parent) = path.parent().filter(|parent| *parent != self.path) {
                // Only an empty folder goes.
                fs::remove_dir(parent).ok();
            }
        }
        manifest.iter().try_for_each(rename)?;
        // run.json now lists every file, so the ledger can start again.
        self.ledger.set_len(0)?;
        (&self.ledger).write_all(lines.as_bytes()).ok();
        keeping.finish();
        Ok(())
    }

    fn earlier(&self) -> Result<Earlier> {
        let mut ledger = Vec::new();
        (&self.ledger)
            .rewind()
            .and_then(|()| (&self.ledger).read_to_end(&mut ledger))
            .map_err(|error| Error::writing(&self.path, &error))?;
        let manifest = self.earlier_manifest();
        Ok(Earlier::of(&self.path, &String::from_utf8_lossy(&ledger), manifest.as_ref()))
    }

    fn staging(&self) -> PathBuf {
        self.path.join(STAGING)
    }
}

impl Drop for ResultsFolder {
    fn drop(&mut self) {
        tidy(&self.path, self.created);
    }
}

/// Removes what is staged, and every trace of a run that published nothing. What cannot be tidied
/// now is tidied by the next run.
fn tidy(folder: &Path, was_created: bool) {
    // After an interruption, a thread that is still at work may add a file meanwhile.
    (0..5).find(|_| ignore_absent(fs::remove_dir_all(folder.join(STAGING))).is_ok());
    if folder.join(LEDGER).metadata().is_ok_and(|ledger| ledger.len() == 0) {
        fs::remove_file(folder.join(LEDGER)).ok();
        if was_created {
            fs::remove_dir(folder).ok();
        }
    }
}

fn make_parent(path: &Path) -> io::Result<()> {
    path.parent().map_or(Ok(()), fs::create_dir_all)
}

fn ignore_absent(outcome: io::Result<()>) -> io::Result<()> {
    outcome
        .or_else(|error| if error.kind() == io::ErrorKind::NotFound { Ok(()) } else { Err(error) })
}

#[cfg(test)]
mod tests {
    use offing_core::ErrorKind;

    use super::*;

    fn publish(path: &Path, names: &[&str], listed: &[&str]) -> Result<()> {
        let folder = ResultsFolder::claim(path)?;
        for name in names {
            folder.write(name, |file| write!(file, "ours"))?;
        }
        folder.publish(&json!({"schema_version": 1, "outputs": listed}))
    }

    #[test]
    fn outdated_results_go_and_everything_else_stays() {
        let top = tempfile::tempdir().unwrap();
        let out = top.path().join("out");
        publish(&out, &["a.csv", "map/b.tif"], &["a.csv", "map/b.tif", "../outside"]).unwrap();
        for mine in [out.join("notes.txt"), top.path().join("outside")] {
            fs::write(mine, "mine").unwrap();
        }
        publish(&out, &["a.csv"], &["a.csv"]).unwrap();
        let left: BTreeSet<_> =
            fs::read_dir(&out).unwrap().map(|e| e.unwrap().file_name()).collect();
        assert_eq!(left, [LEDGER, "a.csv", "notes.txt", MANIFEST].map(Into::into).into());
        assert!(top.path().join("outside").exists());
    }

    #[test]
    fn a_file_of_the_users_is_never_replaced_but_ours_is_known_without_run_json() {
        let out = tempfile::tempdir().unwrap();
        publish(out.path(), &["a.csv"], &["a.csv"]).unwrap();
        fs::write(out.path().join(MANIFEST), "{").unwrap();
        publish(out.path(), &["a.csv"], &["a.csv"]).unwrap();

        fs::write(out.path().join("b.csv"), "mine").unwrap();
        let error = publish(out.path(), &["a.csv", "b.csv"], &[]).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Input);
        assert_eq!(fs::read_to_string(out.path().join("b.csv")).unwrap(), "mine");
    }

    #[test]
    fn a_result_cannot_be_an_input_of_the_run_that_replaces_it() {
        let out = tempfile::tempdir().unwrap();
        publish(out.path(), &["a.csv"], &["a.csv"]).unwrap();
        fs::write(out.path().join("b.csv"), "mine").unwrap();
        let vet = |name| ResultsFolder::claim(out.path())?.vet(&[&out.path().join(name)]);
        assert!(vet("b.csv").is_ok());
        assert!(vet("./a.csv").unwrap_err().summary().contains("result of an earlier run"));
    }

    #[test]
    fn a_second_writer_is_told_to_wait_and_a_failed_run_leaves_nothing() {
        let top = tempfile::tempdir().unwrap();
        let out = top.path().join("out");
        let first = ResultsFolder::claim(&out).unwrap();
        assert_eq!(ResultsFolder::claim(&out).err().unwrap().kind(), ErrorKind::TryLater);
        drop(first);
        assert!(!out.exists());
    }
}
