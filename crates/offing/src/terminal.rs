//! Results go to stdout; notes, warnings and errors go to stderr.

use std::io::{self, IsTerminal, Write};

use offing_core::{Error, Notice, Notices, Result, join_alike};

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
    let most = if verbosity.abridged { 8 } else { usize::MAX };
    let mut lines = Vec::new();
    if verbosity.notes {
        // The others say how an input was read or where an edit went, which nobody may miss.
        let (of_zones, others): (Vec<_>, Vec<_>) =
            notices.each_note().partition(|note| note.subject.names_zones());
        lines.extend(labelled("note", &others, usize::MAX));
        lines.extend(labelled("note", &of_zones, most));
    }
    let mut by_code: Vec<Vec<Notice>> = Vec::new();
    for warning in notices.each_warning() {
        match by_code.iter_mut().find(|group| group[0].code == warning.code) {
            Some(group) => group.push(warning),
            None => by_code.push(vec![warning]),
        }
    }
    for group in by_code {
        let label = format!("warning[{}]", group[0].code.unwrap_or_default());
        lines.extend(labelled(&label, &group, most));
    }
    print_lines(lines);
}

/// At most `most` lines and one for the rest. Notices that are alike share a line.
fn labelled(label: &str, notices: &[Notice], most: usize) -> Vec<String> {
    let mut messages = join_alike(notices.iter().map(|own| (own.message, own.subject)), most);
    if messages.len() > most {
        let rest = messages.drain(most..).len();
        messages.push(format!("run.json has at least {rest} more."));
    }
    messages.iter().map(|message| format!("{label}: {message}")).collect()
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
