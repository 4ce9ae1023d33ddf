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
    /// Until the content is known, this is made from the path and the stamp.
    digest: String,
    is_known: bool,
    read: AtomicBool,
}

impl Digests {
    pub(crate) fn compute(
        files: &Files,
        cache: &Cache,
        progress: &dyn Progress,
    ) -> Result<Digests> {
        let mut digests = Digests::recall(files, cache)?;
        progress.begin("Checksums", digests.inputs.len());
        let learn = |input: &mut Input| input.learn(cache).map(|()| progress.advance());
        digests
            .inputs
            .par_iter_mut()
            .map(learn)
            .collect::<Vec<_>>()
            .into_iter()
            .collect::<Result<()>>()?;
        Ok(digests)
    }

    /// Reads no file. One that the cache does not know gets a digest that no content has.
    pub(crate) fn recall(files: &Files, cache: &Cache) -> Result<Digests> {
        let paths = files.all();
        let series: BTreeSet<&Path> =
            files.era5.iter().chain(&files.waves).map(PathBuf::as_path).collect();
        let recall = |path: &&Path| {
            let input = Input::recall(path, cache).map_err(|error| Error::reading(path, &error))?;
            // Only series are cached; every other input is read on every run.
            input.read.store(!series.contains(path), Ordering::Relaxed);
            Ok(input)
        };
        let inputs: Vec<Result<Input>> = paths.par_iter().map(recall).collect();
        let index =
            paths.iter().enumerate().map(|(index, path)| (path.to_path_buf(), index)).collect();
        Ok(Digests { inputs: inputs.into_iter().collect::<Result<_>>()?, index })
    }

    /// Gives some of the files their true digests.
    pub(crate) fn complete<'a>(
        &mut self,
        paths: impl Iterator<Item = &'a PathBuf>,
        cache: &Cache,
    ) -> Result<()> {
        let wanted: BTreeSet<usize> =
            paths.filter_map(|path| self.index.get(path).copied()).collect();
        let own = self.inputs.par_iter_mut().enumerate().filter(|pair| wanted.contains(&pair.0));
        own.try_for_each(|(_, input)| input.learn(cache))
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
        let describe = |Input { absolute, stamp, digest, read, .. }: &Input| {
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
    fn recall(path: &Path, cache: &Cache) -> io::Result<Input> {
        let (absolute, stamp) = (std::path::absolute(path)?, Stamp::of(path)?);
        let known = cache.digest(&absolute, stamp);
        let is_known = known.is_some();
        let digest = known.unwrap_or_else(|| format!("{} {stamp:?}", absolute.display()));
        Ok(Input { absolute, stamp, digest, is_known, read: AtomicBool::new(false) })
    }

    fn learn(&mut self, cache: &Cache) -> Result<()> {
        let Input { absolute, stamp, .. } = &*self;
        let read = || -> io::Result<String> {
            let is_settled = stamp.is_settled();
            let digest =
                blake3::Hasher::new().update_reader(File::open(absolute)?)?.finalize().to_string();
            if is_settled && Stamp::of(absolute)? == *stamp {
                cache.remember_digest(absolute, *stamp, &digest);
            }
            Ok(digest)
        };
        if !self.is_known {
            // Another task may have read it meanwhile.
            let digest = cache.digest(absolute, *stamp).map_or_else(read, Ok);
            self.digest = digest.map_err(|error| Error::reading(absolute, &error))?;
            self.is_known = true;
        }
        Ok(())
    }
}
