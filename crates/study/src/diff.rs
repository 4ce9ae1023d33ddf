//! `offing diff`: two results folders, side by side.

use std::path::{Path, PathBuf};

use offing_core::{Error, Result};
use serde_json::{Value, json};

use crate::publish::manifest::SCHEMA_VERSION;
use crate::publish::{Changes, Run};

/// A study of the most zones has under a tenth of this.
const MOST_BYTES: u64 = 200_000_000;

/// What differs between two runs.
#[derive(Debug)]
#[non_exhaustive]
pub struct Diff {
    /// The inputs and keys that differ, and then what moved, in sentences.
    pub lines: Vec<String>,
    /// All of that, as `changes` in `run.json` has it.
    pub changes: Value,
}

/// Compares the results in a later folder with those in an earlier one. It writes nothing.
pub fn diff(earlier: &Path, later: &Path) -> Result<Diff> {
    let ((earlier, first), (later, second)) = (manifest_in(earlier)?, manifest_in(later)?);
    let run = |folder, manifest| {
        Run::stored(folder, manifest).ok_or_else(|| {
            Error::input(
                "it has no summary of a study's zones",
                "Name the results of `offing run`.",
            )
            .in_file(folder.join("run.json"))
        })
    };
    let changes = Changes::between(&run(&earlier, &first)?, &run(&later, &second)?);
    Ok(Diff { lines: changes.describe(), changes: json!(changes) })
}

/// The folder, and its `run.json`. The path may name either.
fn manifest_in(path: &Path) -> Result<(PathBuf, Value)> {
    let is_file = path.file_name().is_some_and(|name| name == "run.json");
    let folder = path.parent().filter(|_| is_file).unwrap_or(path);
    let file = folder.join("run.json");
    let refuse = |cause: &str, remedy: &str| Err(Error::input(cause, remedy).in_file(&file));
    let Some(bytes) = file.metadata().ok().map(|own| own.len()) else {
        let remedy = "Name two results folders of `offing run`, the earlier first.";
        return refuse("there is no such file, so that is no results folder", remedy);
    };
    if bytes > MOST_BYTES {
        return refuse("it is over the limit of 200 MB", "Name the results of `offing run`.");
    }
    let bytes = std::fs::read(&file).map_err(|error| Error::reading(&file, &error))?;
    let manifest: Value =
        serde_json::from_str(&offing_sheet::decode_text(&bytes).unwrap_or_default())
            .unwrap_or_default();
    match manifest["schema_version"].as_u64() {
        None => refuse("it is damaged, or not Offing's", "Run that study again."),
        Some(schema) if schema > SCHEMA_VERSION.into() => {
            refuse("it was written by a later Offing, in another form", "Use that version.")
        }
        Some(_) => Ok((folder.to_owned(), manifest)),
    }
}
