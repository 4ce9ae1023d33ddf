//! A cell-year as bytes.

use offing_cube::CellYear;

/// Each part is its length in bytes, then its little-endian content.
pub(super) fn encode(year: &CellYear) -> Vec<u8> {
    encode_first(year.values.len(), year)
}

/// The same with only the first so many `variables`.
fn encode_first(variables: usize, year: &CellYear) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut part = |content: &[u8]| {
        bytes.extend((content.len() as u64).to_le_bytes());
        bytes.extend(content);
    };
    part(&serde_json::to_vec(&year.flaws).unwrap_or_default());
    part(year.times_s.iter().map(|time| time.to_le_bytes()).collect::<Vec<_>>().as_flattened());
    part(&year.provisional.iter().map(|flag| u8::from(*flag)).collect::<Vec<_>>());
    for values in year.values.iter().take(variables) {
        part(values.iter().map(|value| value.to_le_bytes()).collect::<Vec<_>>().as_flattened());
    }
    bytes
}

pub(super) fn decode(mut bytes: &[u8]) -> Option<CellYear> {
    let mut parts = Vec::new();
    while let Some((length, rest)) = bytes.split_first_chunk() {
        let (content, rest) =
            rest.split_at_checked(usize::try_from(u64::from_le_bytes(*length)).ok()?)?;
        parts.push(content);
        bytes = rest;
    }
    let [flaws, times, provisional, values @ ..] = &parts[..] else { return None };
    let floats =
        |part: &&[u8]| part.as_chunks().0.iter().map(|bytes| f32::from_le_bytes(*bytes)).collect();
    Some(CellYear {
        flaws: serde_json::from_slice(flaws).ok()?,
        times_s: times.as_chunks().0.iter().map(|bytes| i64::from_le_bytes(*bytes)).collect(),
        provisional: provisional.iter().map(|flag| *flag != 0).collect(),
        values: values.iter().map(floats).collect(),
    })
}

/// Short text that changes when any value does.
pub(crate) fn fingerprint(year: &CellYear) -> String {
    // A variable that release 0.1 did not read counts only where it has values.
    let held = year.values.iter().rposition(|own| !own.is_empty()).map_or(0, |last| last + 1);
    blake3::hash(&encode_first(held.max(offing_era5::VARIABLES.len()), year)).to_hex()[..12]
        .to_owned()
}
