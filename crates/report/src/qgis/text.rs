//! Figures and users' text in QGIS's expressions, legends and layouts.

use textwrap::{Options, WordSplitter};

use crate::column;
use crate::shown::{LIMITS, Shown};

/// Where a printed legend breaks a line. It has no width, so the list of layers does not show it.
pub(super) const LINE_BREAK: &str = "\u{200b}";
/// The letters that fit across a printed legend.
const LEGEND_LETTERS: usize = 34;

/// A text in an expression.
pub(super) fn quoted(text: &str) -> String {
    format!("'{}'", text.replace('\\', "\\\\").replace('\'', "''"))
}

/// A layout would run whatever stands between `[%` and `%]`, and fill in `$CURRENT_DATE`.
pub(super) fn inert(text: &str) -> String {
    text.replace("[%", "[\u{2060}%").replace("$CURRENT", "$\u{2060}CURRENT")
}

pub(super) fn for_legend(text: &str) -> String {
    let lines = textwrap::wrap(
        text,
        Options::new(LEGEND_LETTERS).word_splitter(WordSplitter::NoHyphenation),
    );
    inert(&lines.join(&format!(" {LINE_BREAK}")))
}

/// An expression for a figure as the report shows it, whatever the user's locale.
pub(super) fn figure_with_unit(shown: Shown) -> String {
    let (column, factor, decimals) = (shown.column, shown.factor(), shown.decimals);
    let number = format!("replace(format_number({column} * {factor}, {decimals}, 'en'), ',', '')");
    format!("if({column} IS NULL, NULL, {number} || {})", quoted(&format!(" {}", shown.unit)))
}

/// An expression for the limits that a zone misses, in words.
pub(super) fn fails() -> String {
    let names = LIMITS.map(|limit| quoted(&format!(";{};", limit.name))).join(",");
    let words = LIMITS.map(|limit| quoted(&format!(";{};", limit.failure))).join(",");
    let in_words =
        format!("replace(';' || {} || ';', array({names}), array({words}))", column::fails);
    format!("array_to_string(array_remove_all(string_to_array({in_words}, ';'), ''), ', ')")
}

/// An expression for a text, cut to so many letters.
pub(super) fn shortened(text: &str, letters: usize) -> String {
    format!("if(length({text}) > {letters}, left({text}, {}) || '…', {text})", letters - 1)
}
