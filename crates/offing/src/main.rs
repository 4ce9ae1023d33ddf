//! The `offing` command: arguments, progress, what is printed and the exit status.

mod arguments;
mod commands;
mod layout;
mod manual;
mod progress;
mod ranking;
mod terminal;

use std::process::ExitCode;

use clap::Parser;
use offing_core::{ErrorKind, Notices};

use crate::arguments::Arguments;

fn main() -> ExitCode {
    let command = Arguments::parse().command;
    let mut notices = Notices::default();
    let outcome = commands::execute(&command, &mut notices);
    terminal::print_notices(&notices, command.verbosity(outcome.is_ok()));
    let Err(error) = outcome else { return ExitCode::SUCCESS };
    terminal::print_error(&error);
    ExitCode::from(match error.kind() {
        ErrorKind::Input => 2,
        ErrorKind::TryLater => 75,
        _ => 1,
    })
}
