//! The man pages and shell completions that a package installs.

use std::path::Path;

use clap::CommandFactory;
use clap_complete::Shell;
use offing_core::{Error, Result};

use crate::arguments::Arguments;
use crate::terminal::print;

pub(crate) fn completions(shell: Shell) -> Result<()> {
    let mut script = Vec::new();
    clap_complete::generate(
        shell,
        &mut without_hidden(&Arguments::command()),
        "offing",
        &mut script,
    );
    print(&String::from_utf8_lossy(&script))
}

pub(crate) fn man_pages(folder: &Path) -> Result<()> {
    std::fs::create_dir_all(folder)
        .and_then(|()| clap_mangen::generate_to(Arguments::command(), folder))
        .map_err(|error| Error::writing(folder, &error))
}

/// clap completes hidden commands and flags too.
fn without_hidden(command: &clap::Command) -> clap::Command {
    let mut shown = clap::Command::new(command.get_name().to_owned())
        .args(command.get_arguments().filter(|own| !own.is_hide_set()).cloned())
        .subcommands(
            command.get_subcommands().filter(|own| !own.is_hide_set()).map(without_hidden),
        );
    if let Some(about) = command.get_about() {
        shown = shown.about(about.clone());
    }
    match command.get_version() {
        Some(version) => shown.version(version.to_owned()),
        None => shown,
    }
}
