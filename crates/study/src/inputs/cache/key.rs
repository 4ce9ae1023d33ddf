//! The names of the cache's entries.

use serde::{Deserialize, Serialize};

/// Raise this when the same files would give another header or other merged values.
const ALGORITHM: u32 = 1;

pub(super) const FILES: &str = "files";
pub(super) const SETS: &str = "sets";
pub(super) const SOURCES: &str = "sources";

/// The files that some entries were made from.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Sources {
    algorithm: u32,
    /// What was read from them, such as "era5".
    kind: String,
    /// In order of precedence.
    pub(super) digests: Vec<String>,
}

/// The name of an entry.
pub(crate) struct Key {
    pub(super) sources: Sources,
    pub(super) set: String,
    pub(crate) name: String,
}

impl Key {
    /// `item` tells apart the entries made from the same files, and must suit a file name.
    pub(crate) fn new(kind: &str, digests: Vec<String>, item: &str) -> Key {
        let identity = format!("{ALGORITHM} {kind} {}", digests.join(" "));
        let set = format!("{SETS}/{}", blake3::hash(identity.as_bytes()));
        let sources = Sources { algorithm: ALGORITHM, kind: kind.to_owned(), digests };
        Key { name: format!("{set}/{item}"), set, sources }
    }
}

impl Sources {
    /// Whether these are the same files and more, as when another month joins a year.
    pub(super) fn supersedes(&self, older: &Sources) -> bool {
        self.kind == older.kind
            && self.digests.len() > older.digests.len()
            && older.digests.iter().all(|digest| self.digests.contains(digest))
    }
}
