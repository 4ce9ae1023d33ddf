//! Spares reading an unchanged file.

use std::path::PathBuf;

use offing_platform::Stamp;
use serde::{Deserialize, Serialize};

/// A file's digest, good for as long as its stamp holds.
#[derive(Serialize, Deserialize)]
pub(super) struct Remembered {
    pub(super) path: PathBuf,
    pub(super) stamp: Stamp,
    pub(super) digest: String,
}

impl Remembered {
    pub(super) fn holds(&self) -> bool {
        Stamp::of(&self.path).is_ok_and(|stamp| stamp == self.stamp)
    }
}
