//! Paths pasted from Windows. In TOML's double quotes `"data\gebco.nc"` is a syntax error, and
//! `"era5\new.nc"` silently holds a line break.

use super::declare::Kind;
use super::keys::top;

/// The config with `/` for each lone backslash in a double-quoted path. Its length is unchanged, so
/// positions in it still hold.
pub(super) fn with_forward_slashes(text: &str) -> String {
    let keys = top::SECTION.and_within().into_iter().flat_map(|section| section.keys);
    let path_keys: Vec<&str> =
        keys.filter(|key| matches!(key.kind, Kind::Path)).map(|key| key.name).collect();
    let mut bytes = text.as_bytes().to_vec();
    let (mut at, mut in_path) = (0, false);
    while let Some(&byte) = bytes.get(at) {
        let rest = &text.as_bytes()[at..];
        let until = |skip: usize, end: &[u8]| {
            rest[skip..]
                .windows(end.len())
                .position(|window| window == end)
                .map_or(rest.len(), |found| skip + found + end.len())
        };
        at += match byte {
            b'#' => until(1, b"\n"),
            b'"' | b'\'' if rest.starts_with(&[byte; 3]) => until(3, &[byte; 3]),
            b'\'' => until(1, b"'"),
            b'"' => scan_string(&mut bytes[at..], in_path),
            b'=' => {
                let before = text[..at].trim_end().trim_end_matches(['"', '\'']);
                let key = before.rsplit(|c: char| !c.is_alphanumeric() && c != '_').next();
                in_path = key.is_some_and(|key| path_keys.contains(&key));
                1
            }
            _ => 1,
        };
    }
    String::from_utf8(bytes).unwrap_or_else(|_| text.to_owned())
}

/// The length of the string that `bytes` start with. In a path, only `\\`, `\uXXXX` and a `\"` that
/// cannot end it are escapes.
fn scan_string(bytes: &mut [u8], is_path: bool) -> usize {
    let mut at = 1;
    loop {
        match &bytes[at.min(bytes.len())..] {
            [] | [b'"' | b'\n', ..] => return at + 1,
            [b'\\', rest @ ..] if is_path && !is_escape(rest) => {
                bytes[at] = b'/';
                at += 1;
            }
            [b'\\', ..] => at += 2,
            _ => at += 1,
        }
    }
}

fn is_escape(after_backslash: &[u8]) -> bool {
    match after_backslash {
        [b'\\', ..] => true,
        [b'u', digits @ ..] => {
            digits.get(..4).is_some_and(|four| four.iter().all(u8::is_ascii_hexdigit))
        }
        [b'"', rest @ ..] => {
            let next = rest.iter().find(|byte| !b" \t".contains(byte));
            next.is_some_and(|byte| !b",]}#\r\n".contains(byte))
        }
        _ => false,
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn only_lone_backslashes_in_paths_change() {
        for (typed, expected) in [
            (r#"path = "data\new\gebco.nc""#, r#"path = "data/new/gebco.nc""#),
            (
                "paths = [\n \"era5\\\", # it's\n \"a\\u100.nc\"]",
                "paths = [\n \"era5/\", # it's\n \"a/u100.nc\"]",
            ),
            (r#"curve = "a\\b \u00e9 \"c\".csv""#, r#"curve = "a\\b \u00e9 \"c\".csv""#),
            (
                r#"zone = [{ path = "a\b", id = "x\ty" }]"#,
                r#"zone = [{ path = "a/b", id = "x\ty" }]"#,
            ),
        ] {
            assert_eq!(with_forward_slashes(typed), expected);
        }
    }

    proptest! {
        #![proptest_config(offing_testkit::seeded(2000))]

        #[test]
        fn nothing_but_backslashes_ever_changes(text in r#"(path=|["'\\\n#=éu0 ]){0,30}"#) {
            prop_assert_eq!(with_forward_slashes(&text).replace('\\', "/"), text.replace('\\', "/"));
        }
    }
}
