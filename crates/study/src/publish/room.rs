//! Whether the disk has room for large results, asked before the work begins.

use offing_core::{Error, Result};
use offing_report::ResultsFolder;

use crate::progress::Progress;

/// Less than this needs no warning in advance.
const NOTABLE_BYTES: f64 = 1e9;

/// Some results that may be large.
pub(crate) struct Bulk {
    /// With the keys that make them so, as a sentence's subject.
    pub(super) what: String,
    pub(super) bytes: f64,
    /// How to make them smaller.
    pub(super) remedy: &'static str,
}

impl Bulk {
    pub(crate) fn require_room(
        &self,
        folder: &ResultsFolder,
        progress: &dyn Progress,
    ) -> Result<()> {
        let (Bulk { what, bytes, remedy }, free) =
            (self, folder.free_bytes().map(|free| free as f64));
        let needs = format!("{what} can take {} while being written", in_units(*bytes));
        if let Some(free) = free.filter(|free| free < bytes) {
            return Err(Error::input(
                format!("{needs}, and the results' disk has {} free", in_units(free)),
                format!("{remedy} Or make room, or name a folder on another disk with --out."),
            ));
        }
        if *bytes > NOTABLE_BYTES {
            progress.announce(&format!("The results are large: {needs}. {remedy}"));
        }
        Ok(())
    }
}

fn in_units(bytes: f64) -> String {
    if bytes < 1e9 { format!("{:.1} MB", bytes / 1e6) } else { format!("{:.1} GB", bytes / 1e9) }
}
