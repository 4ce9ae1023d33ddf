//! The text of a config, and its syntax.

use std::ops::Range;
use std::path::{Path, PathBuf};

use offing_core::{Error, Result};
use toml::de::DeTable;

pub(super) struct Source {
    path: PathBuf,
    text: String,
    line_starts: Vec<usize>,
}

impl Source {
    pub(super) fn read(path: &Path) -> Result<Source> {
        offing_probe::probe(path)?;
        let text = std::fs::read_to_string(path).map_err(|error| Error::reading(path, &error))?;
        Ok(Source::new(path, text.trim_start_matches('\u{feff}')))
    }

    pub(super) fn new(path: &Path, text: &str) -> Source {
        let line_starts = text.match_indices('\n').map(|(index, _)| index + 1).collect();
        Source { path: path.to_owned(), text: text.to_owned(), line_starts }
    }

    pub(super) fn parse(&self) -> Result<DeTable<'_>> {
        DeTable::parse(&self.text).map(toml::Spanned::into_inner).map_err(|error| {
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
            Error::input(
                format!("`{typed}` is not valid TOML: {}", error.message().trim()),
                "Write one key = value on each line, text in straight quotes, numbers with a \
                 decimal point, and each key once in its section.",
            )
            .at(format!("line {line}"))
            .in_file(&self.path)
        })
    }

    pub(super) fn path(&self) -> &Path {
        &self.path
    }

    pub(super) fn line_of(&self, offset: usize) -> usize {
        self.line_starts.partition_point(|start| *start <= offset) + 1
    }

    pub(super) fn excerpt(&self, span: Range<usize>) -> &str {
        self.text.get(span).unwrap_or_default()
    }

    /// A typed path, relative to the config's folder.
    pub(super) fn resolve(&self, typed: &str) -> PathBuf {
        match (typed.strip_prefix("~/"), std::env::home_dir()) {
            (Some(rest), Some(home)) => home.join(rest),
            _ => self.path.parent().unwrap_or(Path::new("")).join(typed),
        }
    }
}
