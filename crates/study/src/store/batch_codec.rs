//! A unit of the map as bytes: its warnings as JSON, then each cell's sums, each after its length.

use offing_core::Notices;
use offing_siting::CellYears;

pub(crate) fn encode((cells, notices): &(CellYears, Notices)) -> Vec<u8> {
    let warnings: Vec<_> =
        notices.warnings().iter().map(|warning| (warning.code, &warning.message)).collect();
    let mut bytes = Vec::new();
    for part in std::iter::once(&serde_json::to_vec(&warnings).unwrap_or_default()).chain(cells) {
        bytes.extend((part.len() as u32).to_le_bytes());
        bytes.extend(part);
    }
    bytes
}

pub(crate) fn decode(mut bytes: &[u8], cells: usize) -> Option<(CellYears, Notices)> {
    let mut next = || {
        let (length, rest) = bytes.split_first_chunk()?;
        let part;
        (part, bytes) = rest.split_at_checked(u32::from_le_bytes(*length) as usize)?;
        Some(part.to_vec())
    };
    let mut notices = Notices::default();
    for (name, message) in serde_json::from_slice::<Vec<(String, String)>>(&next()?).ok()? {
        notices.warn(crate::all_warnings().into_iter().find(|code| code.name == name)?, message);
    }
    Some(((0..cells).map(|_| next()).collect::<Option<_>>()?, notices))
}
