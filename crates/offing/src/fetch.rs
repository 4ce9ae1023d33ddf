use std::path::Path;

use offing_core::{Notices, Result};

use crate::layout::one_line;
use crate::terminal::print;

pub(crate) fn fetch(config: &Path, dry_run: bool, notices: &mut Notices) -> Result<()> {
    // A log that cannot be written is no reason to abandon a download.
    let say = |line: &str| drop(print(&format!("{}\n", one_line(line))));
    offing_study::fetch(config, dry_run, &say, notices)
}
