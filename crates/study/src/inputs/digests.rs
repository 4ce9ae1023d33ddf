use std::collections::{BTreeSet, HashMap};
use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};

use offing_core::{Error, Headway, Result};
use offing_platform::Stamp;
use rayon::prelude::*;
use serde_json::json;

use super::cache::Cache;
use super::locate::Files;
use super::watch::changed;

/// What each input was when the run began, and whether its values have been read since.
#[derive(Default)]
pub(crate) struct Digests {
    inputs: Vec<Input>,
    index: HashMap<PathBuf, usize>,
}

struct Input {
    absolute: PathBuf,
    stamp: Stamp,
    digest: OnceLock<String>,
    read: AtomicBool,
}

impl Digests {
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

    /// Gives some of the files their true digests, and calls `then` after each.
    pub(crate) fn complete(
        &self,
        paths: &[&Path],
        cache: &Cache,
        headway: Headway,
        then: impl Fn(&Path) + Sync,
    ) -> Result<()> {
        // The last step of each file stands for what follows its reading.
        let steps = |input: &Input| input.stamp.bytes() as usize + (1 << 20);
        let all: usize = paths.iter().filter_map(|path| self.input(path)).map(steps).sum();
        let learn = |path: &&Path| {
            let Some(input) = self.input(path) else { return Ok(()) };
            headway
                .part(steps(input) as f64 / all as f64)
                .fill(|own| input.learn(cache, own.each_of(steps(input))).map(|()| then(path)))
        };
        // Collected first, so that the error reported does not depend on the threads.
        paths.par_iter().map(learn).collect::<Vec<_>>().into_iter().collect()
    }

    /// What stands for a file in a key: its digest, or where none was computed, its path.
    pub(crate) fn of(&self, path: &Path) -> String {
        self.input(path).map_or_else(|| path.display().to_string(), Input::digest)
    }

    pub(crate) fn all(&self) -> BTreeSet<String> {
        self.inputs.iter().map(Input::digest).collect()
    }

    pub(crate) fn mark_read(&self, path: &Path) {
        self.input(path).iter().for_each(|input| input.read.store(true, Ordering::Relaxed));
    }

    /// Call this after reading a file and before keeping what was read under its digest.
    pub(crate) fn confirm_unchanged(&self, path: &Path) -> Result<()> {
        match self.input(path) {
            Some(input) if Stamp::of(path).ok() != Some(input.stamp) => Err(changed(path)),
            _ => Ok(()),
        }
    }

    /// The `inputs` of `run.json`.
    pub(crate) fn to_json(&self) -> serde_json::Value {
        let describe = |input @ Input { absolute, stamp, read, .. }: &Input| {
            json!({
                "path": absolute.to_string_lossy(),
                "bytes": stamp.bytes(),
                "digest": input.digest(),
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
        let digest = cache.digest(&absolute, stamp).map_or_else(OnceLock::new, OnceLock::from);
        Ok(Input { absolute, stamp, digest, read: AtomicBool::new(false) })
    }

    /// Until the content is known, it is made from the path and the stamp.
    fn digest(&self) -> String {
        let stand_in = || format!("{} {:?}", self.absolute.display(), self.stamp);
        self.digest.get().cloned().unwrap_or_else(stand_in)
    }

    fn learn(&self, cache: &Cache, each_byte: Headway) -> Result<()> {
        let Input { absolute, stamp, .. } = self;
        let read = || -> io::Result<String> {
            let is_settled = stamp.is_settled();
            let digest = offing_probe::digest_of(File::open(absolute)?, |bytes| {
                each_byte.part(bytes as f64).complete();
            })?;
            if is_settled && Stamp::of(absolute)? == *stamp {
                cache.remember_digest(absolute, *stamp, &digest);
            }
            Ok(digest)
        };
        if self.digest.get().is_none() {
            // Another task may have read it meanwhile.
            let digest = cache.digest(absolute, *stamp).map_or_else(read, Ok);
            let digest = digest.map_err(|error| Error::reading(absolute, &error))?;
            self.digest.get_or_init(|| digest);
        }
        Ok(())
    }
}
