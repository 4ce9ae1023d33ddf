//! Tells when values that release 0.1 merged from the same files no longer hold.

use super::Catalog;
use crate::header::Storage;

/// The most variables that it read from any file.
const RELEASED_VARIABLES: usize = 8;

impl Catalog {
    /// A suffix for the names of stored values. It is empty where release 0.1 read the files alike,
    /// so that its caches stay in use.
    pub fn revision(&self) -> &'static str {
        let is_read_anew = self.entries.iter().any(|entry| {
            entry.variable >= RELEASED_VARIABLES
                || matches!(&self.field(entry).storage, Storage::NetCdf(slab) if slab.valid.is_some())
        });
        if is_read_anew { "_2" } else { "" }
    }
}
