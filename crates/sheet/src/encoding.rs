use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use offing_core::{Error, Result};

/// Reads UTF-8 or UTF-16, with or without a byte-order mark, and anything else as Windows-1252.
///
/// ```
/// assert_eq!(offing_sheet::decode_text(b"20 \xb0C")?, "20 °C");
/// assert!(offing_sheet::decode_text(b"\x89PNG\r\n\x1a\n\0\0\0\r").is_err());
/// # Ok::<(), offing_core::Error>(())
/// ```
pub fn decode_text(bytes: &[u8]) -> Result<String> {
    let (stated, body) = match Encoding::for_bom(bytes) {
        Some((encoding, mark)) => (Some(encoding), &bytes[mark..]),
        None => (unmarked_utf16(bytes), bytes),
    };
    let strict = stated.unwrap_or(UTF_8).decode_without_bom_handling_and_without_replacement(body);
    let text = match (strict, stated) {
        (Some(text), _) => text,
        (None, None) => WINDOWS_1252.decode_without_bom_handling(body).0,
        (None, Some(encoding)) => {
            return Err(Error::input(
                format!("the file starts as {} text, but is cut short or damaged", encoding.name()),
                "Copy it again, or save it as UTF-8.",
            ));
        }
    };
    // DOS programs end a file with Ctrl-Z, and a file saved twice can have two marks.
    let text = text.trim_end_matches('\u{1a}').trim_start_matches('\u{feff}');
    let is_control = |byte: u8| byte < b' ' && !(b'\t'..=b'\r').contains(&byte);
    if text.bytes().fold(false, |found, byte| found | is_control(byte)) {
        return Err(Error::input(
            "this is a binary or damaged file, not text",
            "Check that it is the right file, and save it as text in UTF-8.",
        ));
    }
    Ok(text.to_owned())
}

/// Digits and Latin letters in UTF-16 have a zero as every other byte.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let start = &bytes[..bytes.len().min(4096)];
    let mostly = |pattern: [bool; 2]| {
        let pairs = start.chunks_exact(2);
        4 * pairs.filter(|pair| [pair[0] == 0, pair[1] == 0] == pattern).count() > start.len()
    };
    mostly([false, true]).then_some(UTF_16LE).or(mostly([true, false]).then_some(UTF_16BE))
}
