//! A table's quality flags.

use std::collections::BTreeSet;

use offing_core::text::list;
use offing_core::{Error, Result};
use offing_sheet::{Heading, Table};

use crate::variable::BAD_QUALITY;

/// The column of flags for a column of values: one that names it, or else one that names none.
pub(super) fn column_of(table: &Table, values: usize, rows: &[usize]) -> Result<Option<usize>> {
    let headings = table.headings();
    let words = |heading: &Heading| Heading::new(heading.name(), "").words().to_vec();
    let (name, name_words) = (headings[values].name(), words(&headings[values]));
    let rank = |column: usize| {
        let all = words(&headings[column]);
        let rest: Vec<String> =
            all.iter().filter(|word| !Heading::new(word, "").is_flag()).cloned().collect();
        let kinds = [rest == name_words, rest.starts_with(&name_words), rest.is_empty()];
        let kind = kinds.iter().position(|is_it| *is_it).filter(|_| rest.len() < all.len());
        Some((kind?, column))
    };
    let Some((_, column)) = (0..headings.len()).filter_map(rank).min() else { return Ok(None) };
    // Under Copernicus Marine's own headings, 0 is unchecked and 1 is good.
    let heading = headings[column].name();
    let is_copernicus =
        heading == format!("{name}_QC") || ["value_qc", "valueQc"].contains(&heading);
    if !is_copernicus && says_yes_and_no(rows.iter().map(|row| table.sheet().cell(*row, column))) {
        return Err(Error::input(
            "its flags are only 0 and 1, or yes and no, and either could mark the bad rows",
            "Write them as good and bad, or remove the bad rows and this column.",
        )
        .at(format!("column {heading}")));
    }
    Ok(Some(column))
}

/// The end of a sentence on the flags that are read, or else on those that are not.
pub(super) fn describe(table: &Table, column: Option<usize>) -> Option<String> {
    let headings = table.headings();
    let unread = list(headings.iter().filter(|own| own.is_flag() || own.has("status")), 4);
    match column {
        Some(column) => Some(format!(", less what {} marks as bad", headings[column])),
        None => (!unread.is_empty()).then(|| format!(", without regard to {unread}")),
    }
}

fn says_yes_and_no<'a>(flags: impl Iterator<Item = &'a str>) -> bool {
    let answer = |flag: &str| match &flag.to_lowercase()[..] {
        "" => None,
        "0" | "0.0" | "0,0" | "false" | "no" | "n" => Some(Some(false)),
        "1" | "1.0" | "1,0" | "true" | "yes" | "y" => Some(Some(true)),
        _ => Some(None),
    };
    flags.filter_map(answer).collect::<BTreeSet<_>>() == [Some(false), Some(true)].into()
}

pub(super) fn is_bad(flag: &str) -> bool {
    flag.replace(',', ".").parse().is_ok_and(|code| BAD_QUALITY.contains(&code))
        || ["bad", "fail", "suspect", "missing"]
            .iter()
            .any(|word| flag.to_lowercase().contains(word))
}
