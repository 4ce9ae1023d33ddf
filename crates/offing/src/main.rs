//! The `offing` command: arguments, progress, what is printed and the exit status.

mod arguments;
mod commands;
mod events;
mod layout;
mod manual;
mod plugin;
mod progress;
mod ranking;
mod terminal;

use std::process::ExitCode;

use clap::Parser;
use offing_core::{Error, ErrorKind, Notices};

use crate::arguments::{Arguments, Format};

fn main() -> ExitCode {
    let command = match Arguments::try_parse() {
        Ok(arguments) => arguments.command,
        Err(usage) if usage.use_stderr() && arguments::asks_for_json() => {
            return fail(&arguments::as_error(&usage), Format::Json);
        }
        Err(usage) => usage.exit(),
    };
    let format = command.format();
    // Without the watch a signal still ends the process, and the next run tidies up.
    offing_interrupt::watch(move |signal| report_signal(signal, format)).ok();
    let mut notices = Notices::default();
    let outcome = commands::execute(&command, &mut notices);
    offing_interrupt::finish();
    let verbosity = command.verbosity(outcome.is_ok());
    match format {
        Format::Text => terminal::print_notices(&notices, verbosity),
        Format::Json => events::notices(&notices, verbosity.notes),
    }
    match outcome {
        Ok(done) => {
            done.into_iter().for_each(events::done);
            ExitCode::SUCCESS
        }
        Err(error) => fail(&error, format),
    }
}

fn fail(error: &Error, format: Format) -> ExitCode {
    let status = match error.kind() {
        ErrorKind::Input => 2,
        ErrorKind::TryLater => 75,
        _ => 1,
    };
    report(error, status, format);
    ExitCode::from(status)
}

fn report_signal(signal: i32, format: Format) {
    // Held to the end, so that no other thread writes after this.
    std::mem::forget(std::io::stdout().lock());
    let error = Error::failure(
        "stopped on request, and nothing is left half written",
        "Run it again to go on. What was cached or downloaded is kept.",
    );
    report(&error, 128 + signal as u8, format);
}

fn report(error: &Error, status: u8, format: Format) {
    match format {
        Format::Text => terminal::print_error(error),
        Format::Json => events::error(error, status),
    }
}
