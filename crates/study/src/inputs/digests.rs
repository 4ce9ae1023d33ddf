use std::collections::HashMap;
use std::fs::File;
use std::path::{Path, PathBuf};

use offing_core::{Error, Result};
use rayon::prelude::*;
use serde_json::json;

use crate::Progress;

/// The size and content digest of each input.
pub(crate) struct Digests {
    order: Vec<PathBuf>,
    known: HashMap<PathBuf, (u64, blake3::Hash)>,
}

impl Digests {
    pub(crate) fn compute(paths: &[&Path], progress: &dyn Progress) -> Result<Digests> {
        progress.begin("Checksums", paths.len());
        let digests: Vec<_> = (paths.par_iter())
            .map(|path| {
                let mut hasher = blake3::Hasher::new();
                let read = File::open(path).and_then(|file| hasher.update_reader(file).map(drop));
                read.map_err(|error| Error::reading(path, &error))?;
                progress.advance();
                Ok((path.to_path_buf(), (hasher.count(), hasher.finalize())))
            })
            .collect();
        let order = paths.iter().map(|path| path.to_path_buf()).collect();
        Ok(Digests { order, known: digests.into_iter().collect::<Result<_>>()? })
    }

    /// The `inputs` of `run.json`.
    pub(crate) fn to_json(&self) -> serde_json::Value {
        let describe = |path: &PathBuf| {
            let (bytes, digest) = self.known[path];
            let path = std::path::absolute(path).unwrap_or_else(|_| path.clone());
            json!({"path": path.to_string_lossy(), "bytes": bytes, "digest": format!("blake3:{digest}"), "read": true})
        };
        self.order.iter().map(describe).collect()
    }
}
