use std::collections::{BTreeSet, HashMap};
use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};

use offing_core::{Error, Result};
use rayon::prelude::*;
use serde_json::json;

use super::Files;
use crate::Progress;
use crate::cache::{Cache, Stamp};

/// What each input was when the run began, and whether its values have been read since.
#[derive(Default)]
pub(crate) struct Digests {
    inputs: Vec<Input>,
    index: HashMap<PathBuf, usize>,
}

struct Input {
    absolute: PathBuf,
    stamp: Stamp,
    digest: String,
    read: AtomicBool,
}

impl Digests {
    pub(crate) fn compute(
        files: &Files,
        cache: &Cache,
        progress: &dyn Progress,
    ) -> Result<Digests> {
        let paths = files.all();
        progress.begin("Checksums", paths.len());
        let series: BTreeSet<&Path> =
            files.era5.iter().chain(&files.waves).map(PathBuf::as_path).collect();
        let identify = |path: &&Path| {
            let input =
                Input::identify(path, cache).map_err(|error| Error::reading(path, &error))?;
            // Only series are cached; every other input is read on every run.
            input.read.store(!series.contains(path), Ordering::Relaxed);
            progress.advance();
            Ok(input)
        };
        let inputs: Vec<Result<Input>> = paths.par_iter().map(identify).collect();
        let index =
            paths.iter().enumerate().map(|(index, path)| (path.to_path_buf(), index)).collect();
        Ok(Digests { inputs: inputs.into_iter().collect::<Result<_>>()?, index })
    }

    /// What stands for a file in a key: its digest, or where none was computed, its path.
    pub(crate) fn of(&self, path: &Path) -> String {
        self.input(path).map_or_else(|| path.display().to_string(), |input| input.digest.clone())
    }

    pub(crate) fn all(&self) -> BTreeSet<String> {
        self.inputs.iter().map(|input| input.digest.clone()).collect()
    }

    pub(crate) fn mark_read(&self, path: &Path) {
        self.input(path).iter().for_each(|input| input.read.store(true, Ordering::Relaxed));
    }

    /// Call this after reading a file and before keeping what was read under its digest.
    pub(crate) fn confirm_unchanged(&self, path: &Path) -> Result<()> {
        match self.input(path) {
            Some(input) if Stamp::of(path).ok() != Some(input.stamp) => Err(Error::try_later(
                "the file changed during the run",
                "Run again once it has been written.",
            )
            .in_file(path)),
            _ => Ok(()),
        }
    }

    /// The `inputs` of `run.json`.
    pub(crate) fn to_json(&self) -> serde_json::Value {
        let describe = |Input { absolute, stamp, digest, read }: &Input| {
            json!({
                "path": absolute.to_string_lossy(),
                "bytes": stamp.bytes,
                "digest": format!("blake3:{digest}"),
                "read": read.load(Ordering::Relaxed),
            })
        };
        self.inputs.iter().map(describe).collect()
    }

    fn input(&self, path: &Path) -> Option<&Input> {
        self.index.get(path).map(|index| &self.inputs[*index])
    }
}

impl Input {
    fn identify(path: &Path, cache: &Cache) -> io::Result<Input> {
        let (absolute, stamp) = (std::path::absolute(path)?, Stamp::of(path)?);
        let digest = match cache.digest(&absolute, stamp) {
            Some(digest) => digest,
            None => {
                let is_settled = stamp.is_settled();
                let digest =
                    blake3::Hasher::new().update_reader(File::open(path)?)?.finalize().to_string();
                if is_settled && Stamp::of(path)? == stamp {
                    cache.remember_digest(&absolute, stamp, &digest);
                }
                digest
            }
        };
        Ok(Input { absolute, stamp, digest, read: AtomicBool::new(false) })
    }
}
