//! A unit of the map as bytes: its warnings as JSON, then each cell's sums, each after its length.
//!
//! Warnings name files, so a unit that has any holds only while its files keep their paths.

use std::path::Path;

use offing_core::Notices;
use offing_siting::CellYears;

use crate::warnings::all_warnings;

pub(crate) fn encode((cells, notices): &(CellYears, Notices), files: &[&Path]) -> Vec<u8> {
    let warnings: Vec<_> =
        notices.warnings().iter().map(|warning| (warning.code, &warning.message)).collect();
    let said = serde_json::to_vec(&(names(files), warnings)).unwrap_or_default();
    let mut bytes = Vec::new();
    for part in std::iter::once(&said).chain(cells) {
        bytes.extend((part.len() as u32).to_le_bytes());
        bytes.extend(part);
    }
    bytes
}

pub(crate) fn decode(
    mut bytes: &[u8],
    cells: usize,
    files: &[&Path],
) -> Option<(CellYears, Notices)> {
    let mut next = || {
        let (length, rest) = bytes.split_first_chunk()?;
        let part;
        (part, bytes) = rest.split_at_checked(u32::from_le_bytes(*length) as usize)?;
        Some(part.to_vec())
    };
    let (named, warnings): (Vec<String>, Vec<(String, String)>) =
        serde_json::from_slice(&next()?).ok()?;
    if !warnings.is_empty() && named != names(files) {
        return None;
    }
    let mut notices = Notices::default();
    for (name, message) in warnings {
        notices.warn(all_warnings().into_iter().find(|code| code.name == name)?, message);
    }
    Some(((0..cells).map(|_| next()).collect::<Option<_>>()?, notices))
}

fn names(files: &[&Path]) -> Vec<String> {
    files.iter().map(|path| path.display().to_string()).collect()
}
