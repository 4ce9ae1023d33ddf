//! Results go to stdout; notes, warnings and errors go to stderr.

use std::io::{self, IsTerminal, Write};

use offing_core::{Error, Notices, Result};

use crate::layout::{hanging, one_line};

/// How much of the notices to print.
#[derive(Clone, Copy)]
pub(crate) struct Verbosity {
    pub(crate) notes: bool,
    /// Whether to stop after a few warnings of each code, and a few notes about zones.
    pub(crate) abridged: bool,
}

/// A reader that has gone away, as `head` does, is no error.
pub(crate) fn print(text: &str) -> Result<()> {
    match io::stdout().write_all(text.as_bytes()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Error::writing("standard output".as_ref(), &error))
        }
        _ => Ok(()),
    }
}

pub(crate) fn print_notices(notices: &Notices, verbosity: Verbosity) {
    let mut groups: Vec<(String, Vec<&str>)> = Vec::new();
    let mut lines = Vec::new();
    if verbosity.notes {
        // The others say how an input was read or where an edit went, which nobody may miss.
        let (of_zones, others): (Vec<_>, Vec<_>) =
            notices.each_note().partition(|note| note.subject.names_zones());
        lines.extend(others.iter().map(|note| format!("note: {}", note.message)));
        groups.push(("note".to_owned(), of_zones.iter().map(|note| note.message).collect()));
    }
    for warning in notices.warnings() {
        let label = format!("warning[{}]", warning.code);
        match groups.iter_mut().find(|group| group.0 == label) {
            Some(group) => group.1.push(&warning.message),
            None => groups.push((label, vec![&warning.message])),
        }
    }
    let most = if verbosity.abridged { 8 } else { usize::MAX };
    for (label, messages) in groups {
        lines.extend(messages.iter().take(most).map(|message| format!("{label}: {message}")));
        if messages.len() > most {
            lines.push(format!("{label}: run.json has {} more.", messages.len() - most));
        }
    }
    print_lines(lines);
}

pub(crate) fn print_notes(notes: &[String]) {
    print_lines(notes.iter().map(|note| format!("note: {note}")).collect());
}

pub(crate) fn print_error(error: &Error) {
    let remedy = error.remedy().lines().map(|line| format!("  {line}"));
    print_lines(std::iter::once(format!("error: {}", error.summary())).chain(remedy).collect());
}

/// Wrapped for a person; one line each for a log, where they are searched.
fn print_lines(lines: Vec<String>) {
    let mut stderr = io::stderr().lock();
    let for_person = stderr.is_terminal();
    let mut text = if for_person && !lines.is_empty() { "\n".to_owned() } else { String::new() };
    for line in lines.iter().map(|line| one_line(line)) {
        text += &if for_person { hanging(&line, "  ") } else { line + "\n" };
    }
    // There is nowhere left to report a failure to.
    stderr.write_all(text.as_bytes()).ok();
}
