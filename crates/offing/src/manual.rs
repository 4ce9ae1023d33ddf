//! The man pages and shell completions that a package installs.

use std::path::Path;

use clap::CommandFactory;
use clap_complete::Shell;
use offing_core::{Error, Result};

use crate::arguments::Arguments;
use crate::terminal::print;

pub(crate) fn completions(shell: Shell) -> Result<()> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "offing", &mut script);
    print(&String::from_utf8_lossy(&script))
}

pub(crate) fn man_pages(folder: &Path) -> Result<()> {
    std::fs::create_dir_all(folder)
        .and_then(|()| clap_mangen::generate_to(Arguments::command(), folder))
        .map_err(|error| Error::writing(folder, &error))
}
