//! The text of a config, and its syntax.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use offing_core::{Error, Result};
use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::overrides::{self, MOST_OVERRIDES};
use super::tree::{Node, Origin, Place};
use super::windows_paths::with_forward_slashes;

/// Room for the most zones allowed, written as rectangles.
const MOST_BYTES: u64 = 2_000_000;

pub(super) struct Source {
    path: PathBuf,
    text: String,
    line_starts: Vec<usize>,
}

impl Source {
    pub(super) fn read(path: &Path) -> Result<Source> {
        offing_probe::probe(path)?;
        let mut bytes = Vec::new();
        let read =
            File::open(path).and_then(|file| file.take(MOST_BYTES + 1).read_to_end(&mut bytes));
        if read.map_err(|error| Error::reading(path, &error))? as u64 > MOST_BYTES {
            return Err(Error::input(
                format!("the file is over the limit of {} MB for a config", MOST_BYTES / 1_000_000),
                "Name the study's TOML file. Put many zones in a vector file.",
            )
            .in_file(path));
        }
        let text = offing_sheet::decode_text(&bytes).map_err(|_| {
            Error::input("this is not a text file", "Name the study's TOML file.").in_file(path)
        })?;
        Ok(Source::new(path, &text))
    }

    pub(super) fn new(path: &Path, text: &str) -> Source {
        let text = text.replace("\r\n", "\n").replace('\r', "\n");
        let text = with_forward_slashes(&with_plain_spaces(&text));
        let line_starts = text.match_indices('\n').map(|(index, _)| index + 1).collect();
        Source { path: path.to_owned(), text, line_starts }
    }

    /// With the argument of each `--set` applied in turn.
    pub(super) fn parse(&self, overrides: &[String]) -> Result<Node> {
        if overrides.len() > MOST_OVERRIDES {
            let cause = format!("there are more of --set than the limit of {MOST_OVERRIDES}");
            return Err(Error::input(cause, "Put the values in the config."));
        }
        let mut config = self.parse_file()?;
        for assignment in overrides {
            let origin = Origin { file: self.path.clone(), place: Place::Set(assignment.clone()) };
            overrides::apply(&mut config, assignment).map_err(|error| origin.blame(error))?;
        }
        Ok(config)
    }

    fn parse_file(&self) -> Result<Node> {
        let table = DeTable::parse(&self.text).map_err(|error| {
            let line = self.line_of(error.span().map_or(0, |span| span.start));
            let typed: String = self
                .text
                .lines()
                .nth(line - 1)
                .unwrap_or_default()
                .trim()
                .chars()
                .take(70)
                .collect();
            let remedy = match typed.starts_with('[') && error.message().contains("duplicate") {
                true => "A section may stand only once. Move these keys under its first heading.",
                false => {
                    "Write one key = value on each line, text in straight quotes, numbers with a \
                     decimal point, and each key once in its section."
                }
            };
            Error::input(format!("`{typed}` is not valid TOML: {}", error.message().trim()), remedy)
                .at(format!("line {line}"))
                .in_file(&self.path)
        })?;
        let table = Spanned::new(table.span(), DeValue::Table(table.into_inner()));
        Ok(Node::of(&table, &self.text, &|offset| Place::Line(self.line_of(offset))))
    }

    pub(super) fn path(&self) -> &Path {
        &self.path
    }

    pub(super) fn text(&self) -> &str {
        &self.text
    }

    pub(super) fn stem(&self) -> String {
        self.path.file_stem().unwrap_or_default().to_string_lossy().into_owned()
    }

    fn line_of(&self, offset: usize) -> usize {
        self.line_starts.partition_point(|start| *start <= offset) + 1
    }

    /// A typed path, relative to the config's folder. A backslash separates folders, unless there is
    /// a file with one in its name. `None` for a Windows drive that is not mounted.
    pub(super) fn resolve(&self, typed: &str) -> Option<PathBuf> {
        let folder = self.path.parent().unwrap_or(Path::new(""));
        if folder.join(typed).exists() {
            return Some(folder.join(typed));
        }
        let typed = typed.replace('\\', "/");
        match (typed.as_bytes(), std::env::home_dir()) {
            ([b'~', b'/', ..], Some(home)) => Some(home.join(&typed[2..])),
            // On Windows itself, a drive needs no mounting.
            _ if Path::new(&typed).is_absolute() => Some(typed.into()),
            ([drive, b':', b'/', ..], _) if drive.is_ascii_alphabetic() => {
                // Where the Windows Subsystem for Linux mounts it.
                let mount = PathBuf::from(format!("/mnt/{}", drive.to_ascii_lowercase() as char));
                mount.is_dir().then(|| mount.join(&typed[3..]))
            }
            _ => Some(folder.join(typed)),
        }
    }
}

/// A line copied from a web page may have no-break spaces, which TOML refuses and nobody can see.
/// Those from a line's first quote to its last are kept, since they may be part of a name.
fn with_plain_spaces(text: &str) -> String {
    const QUOTES: [char; 2] = ['"', '\''];
    let plain = |part: &str| part.replace(['\u{a0}', '\u{202f}'], " ");
    let of_line = |line: &str| match line.find(QUOTES).zip(line.rfind(QUOTES)) {
        Some((first, last)) => plain(&line[..first]) + &line[first..last] + &plain(&line[last..]),
        None => plain(line),
    };
    text.split_inclusive('\n').map(of_line).collect()
}
