//! Figures and users' text in QGIS's expressions, legends and layouts.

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
    let lines = textwrap::wrap(text, LEGEND_LETTERS);
    inert(&lines.join(&format!(" {LINE_BREAK}")))
}

/// An expression for a column as the report shows it, whatever the user's locale.
pub(super) fn figure(shown: Shown) -> String {
    let column = shown.column;
    match shown.unit {
        _ if column == column::fails => {
            let names = LIMITS.map(|limit| quoted(&format!(";{};", limit.name))).join(",");
            let words = LIMITS.map(|limit| quoted(&format!(";{};", limit.failure))).join(",");
            let in_words =
                format!("replace(';' || {column} || ';', array({names}), array({words}))");
            format!("array_to_string(array_remove_all(string_to_array({in_words}, ';'), ''), ', ')")
        }
        "" => column.to_string(),
        _ => {
            let number =
                format!("format_number({column} * {}, {}, 'en')", shown.factor(), shown.decimals);
            format!("if({column} IS NULL, NULL, replace({number}, ',', ''))")
        }
    }
}

/// An expression for how a zone came out of screening.
pub(super) fn screening() -> String {
    let fails = figure(crate::shown::shown(column::fails, "", "", 0));
    let passes = column::passes;
    format!(
        "CASE WHEN {passes} IS NULL THEN 'untested' WHEN {passes} THEN 'passes' ELSE {fails} END"
    )
}
