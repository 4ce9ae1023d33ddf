//! Plain text that reads well in 80 columns.

use unicode_width::UnicodeWidthStr;

const WIDTH: usize = 80;
const GAP: &str = "  ";

/// Lines up rows, the first `headings` of which name the columns.
///
/// Numbers go right; the widest text gives way if room is short.
pub(crate) fn table(rows: &[Vec<String>], headings: usize) -> String {
    let rows: Vec<Vec<String>> =
        rows.iter().map(|row| row.iter().map(|cell| one_line(cell)).collect()).collect();
    let columns = rows.first().map_or(0, Vec::len);
    let cells = |column: usize| rows.iter().map(move |row| row[column].as_str());
    let is_number = |cell: &str| {
        let first = cell.split(' ').next().unwrap_or_default();
        first.is_empty() || first == "-" || first.parse::<f64>().is_ok()
    };
    let numeric: Vec<bool> =
        (0..columns).map(|column| cells(column).skip(headings).all(is_number)).collect();
    let mut widths: Vec<usize> =
        (0..columns).map(|column| cells(column).map(str::width).max().unwrap_or(0)).collect();
    while widths.iter().sum::<usize>() + GAP.len() * columns.saturating_sub(1) > WIDTH {
        let Some(widest) = widths.iter_mut().max() else { break };
        *widest -= 1;
    }
    let line = |row: &Vec<String>| {
        let padded = row.iter().enumerate().map(|(column, cell)| {
            let cell = shortened(cell, widths[column]);
            let padding = " ".repeat(widths[column].saturating_sub(cell.width()));
            if numeric[column] { padding + &cell } else { cell + &padding }
        });
        format!("{}\n", padded.collect::<Vec<_>>().join(GAP).trim_end())
    };
    rows.iter().map(line).collect()
}

/// Wraps text and ends it with a newline.
pub(crate) fn paragraph(text: &str) -> String {
    hanging(&one_line(text), "")
}

/// Sentences under a heading, each on lines of its own.
pub(crate) fn indented(lines: &[String]) -> String {
    lines.iter().map(|line| hanging(&one_line(&format!("  {line}")), "    ")).collect()
}

/// Wraps one line of text, indenting what runs over. Paths stay whole.
pub(crate) fn hanging(text: &str, indent: &str) -> String {
    let options = textwrap::Options::new(WIDTH)
        .subsequent_indent(indent)
        .break_words(false)
        .word_splitter(textwrap::WordSplitter::NoHyphenation);
    textwrap::fill(text, options) + "\n"
}

/// A name from a file must not move the cursor or change the colours.
pub(crate) fn one_line(text: &str) -> String {
    text.replace(char::is_control, " ")
}

/// Keeps both ends, since names often differ only in their last letters.
fn shortened(text: &str, width: usize) -> String {
    let letters: Vec<char> = text.chars().collect();
    let keeping = |kept: usize| {
        let (head, tail) = (&letters[..kept - kept / 3], &letters[letters.len() - kept / 3..]);
        head.iter().chain(&['…']).chain(tail).collect::<String>()
    };
    match text.width() <= width {
        true => text.to_owned(),
        false => (0..letters.len().min(width))
            .rev()
            .map(keeping)
            .find(|cut| cut.width() <= width)
            .unwrap_or_default(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn long_and_wide_names_give_way_to_the_numbers() {
        let long = format!("{} east", "風".repeat(60));
        let rows = [["Zone", "m/s"], [&long, "9.5"], ["a\x1b[2J", "10.25"]]
            .map(|row| row.map(str::to_owned).to_vec());
        let text = table(&rows, 1);
        assert!(text.lines().all(|line| line.width() == WIDTH), "{text}");
        assert!(text.contains("east") && text.ends_with("10.25\n") && !text.contains('\x1b'));
    }
}
