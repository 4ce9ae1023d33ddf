//! Users' text in places that cannot take every character.

use std::collections::HashMap;

const LONGEST_STEM_BYTES: usize = 80;
const RESERVED_BY_WINDOWS: [&str; 6] = ["con", "prn", "aux", "nul", "com", "lpt"];

/// A file name's stem for each id, safe on any system and distinct even where case is ignored.
///
/// An id of letters, digits, `_`, and after its start `-`, dots and spaces, is its own stem. In any other, the rest
/// become `_` and a digest of the id is added.
pub fn file_stems<'a>(ids: impl IntoIterator<Item = &'a str>) -> Vec<String> {
    let ids: Vec<&str> = ids.into_iter().collect();
    let mut uses: HashMap<String, usize> = HashMap::new();
    ids.iter().for_each(|id| *uses.entry(id.to_lowercase()).or_default() += 1);
    let stem = |id: &str| {
        let is_safe = |at: usize, c: char| c.is_alphanumeric() || (at > 0 && "-. ".contains(c));
        let kept = id.char_indices().take_while(|(at, _)| *at < LONGEST_STEM_BYTES);
        let safe: String = kept.map(|(at, c)| if is_safe(at, c) { c } else { '_' }).collect();
        let lower = id.to_lowercase();
        let word = lower.split('.').next().unwrap_or_default().trim_end_matches(char::is_numeric);
        match safe == id
            && !id.is_empty()
            && uses[&lower] == 1
            && !RESERVED_BY_WINDOWS.contains(&word)
        {
            true => safe,
            false => {
                format!("{}-{}", safe.replace('.', "_"), &blake3::hash(id.as_bytes()).to_hex()[..8])
            }
        }
    };
    ids.iter().map(|id| stem(id)).collect()
}

/// XML and HTML have no way to write most control characters.
pub(crate) fn without_controls(markup: &str) -> String {
    let is_banned =
        |c: char| (c.is_control() && !"\n\t\r".contains(c)) || matches!(c, '\u{fffe}' | '\u{ffff}');
    markup.replace(is_banned, "\u{fffd}")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn plain_ids_are_kept_and_no_two_stems_meet() {
        let ids = ["Z1", "V164-8.0", "وهران", "a/b", "a\\b", "..", "Cap", "cap", "NUL", "-rf", ""];
        let stems = file_stems(ids);
        assert_eq!(stems[..3], ids[..3]);
        assert!(stems[3..].iter().zip(&ids[3..]).all(|(stem, id)| stem != id));
        assert!(stems.iter().all(|stem| !stem.contains(['/', '\\']) && !stem.starts_with('.')));
        let folded: std::collections::HashSet<_> = stems.iter().map(|s| s.to_lowercase()).collect();
        assert_eq!(folded.len(), ids.len());
    }
}
