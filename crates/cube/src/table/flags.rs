//! A table's quality flags.

use std::collections::BTreeSet;

use offing_core::text::{count, list};
use offing_core::{Error, Result};
use offing_sheet::{Heading, Table};

use crate::variable::BAD_QUALITY;

const BAD_WORDS: [&str; 6] = ["bad", "fail", "suspect", "missing", "invalid", "reject"];
const GOOD_WORDS: [&str; 6] = ["", "good", "ok", "pass", "passed", "valid"];
/// Good, and probably good or unchecked, in the codes of both IODE and QARTOD.
const GOOD_CODES: [f64; 2] = [1.0, 2.0];

/// The column of flags for a column of values: one that names it, or else one that names none.
pub(super) fn column_of(table: &Table, values: usize, rows: &[usize]) -> Result<Option<usize>> {
    let headings = table.headings();
    let name_words = words(&headings[values]);
    let rank = |column: usize| {
        let (all, rest) = (words(&headings[column]), flagged_name(&headings[column]));
        let kinds = [rest == name_words, rest.starts_with(&name_words), rest.is_empty()];
        let kind = kinds.iter().position(|is_it| *is_it).filter(|_| rest.len() < all.len());
        Some((kind?, column))
    };
    let Some((_, column)) = (0..headings.len()).filter_map(rank).min() else { return Ok(None) };
    let heading = headings[column].name();
    if !is_copernicus(&headings[column], &headings[values])
        && says_yes_and_no(rows.iter().map(|row| table.sheet().cell(*row, column)))
    {
        return Err(Error::input(
            "its flags are only 0 and 1, or yes and no, and either could mark the bad rows",
            "Write them as good and bad, or remove the bad rows and this column.",
        )
        .at(format!("column {heading}")));
    }
    Ok(Some(column))
}

/// The end of a sentence on the flags that are read, or else on those that are not.
pub(super) fn describe(table: &Table, column: Option<usize>, rows: &[usize]) -> Option<String> {
    let headings = table.headings();
    let Some(column) = column else {
        let unread = list(headings.iter().filter(|own| own.is_flag() || own.has("status")), 4);
        return (!unread.is_empty()).then(|| format!(", without regard to {unread}"));
    };
    let bad = rows.iter().filter(|row| is_bad(table.sheet().cell(**row, column))).count();
    Some(format!(", less {} that {} marks as bad", count(bad, "row"), headings[column]))
}

/// Names the flags that set apart some of the rows that count.
pub(super) fn unread(
    table: &Table,
    values: usize,
    column: Option<usize>,
    rows: &[usize],
) -> Option<String> {
    let headings = table.headings();
    let Some(column) = column else {
        let others = || headings.iter().enumerate().filter(|(other, _)| *other != values);
        let is_anothers = |flags: &Heading| {
            flags.is_flag() && others().any(|(_, other)| words(other) == flagged_name(flags))
        };
        let names = list(table.varying_flags(rows).into_iter().filter(|own| !is_anothers(own)), 4);
        return (!names.is_empty()).then(|| format!("the flags under {names}"));
    };
    let all: BTreeSet<&str> = rows.iter().map(|row| table.sheet().cell(*row, column)).collect();
    let kept: Vec<&str> = all.into_iter().filter(|flag| !is_bad(flag)).collect();
    let is_copernicus = is_copernicus(&headings[column], &headings[values]);
    let is_good = |flag: &str| match code(flag) {
        Some(code) => is_copernicus || GOOD_CODES.contains(&code),
        None => GOOD_WORDS.contains(&&flag.to_lowercase()[..]),
    };
    let unknown = kept.iter().filter(|flag| !is_good(flag));
    let unknown = list(unknown.map(|flag| format!("\"{flag:.20}\"")), 4);
    (kept.len() > 1 && !unknown.is_empty())
        .then(|| format!("flags such as {unknown} under {}", headings[column]))
}

/// Under Copernicus Marine's own headings every code is known: 0 is unchecked and 1 is good.
fn is_copernicus(flags: &Heading, values: &Heading) -> bool {
    flags.name() == format!("{}_QC", values.name())
        || ["value_qc", "valueQc"].contains(&flags.name())
}

fn words(heading: &Heading) -> Vec<String> {
    heading.without_unit().words().to_vec()
}

/// The words of a heading of flags that say what they are for.
fn flagged_name(flags: &Heading) -> Vec<String> {
    words(flags).into_iter().filter(|word| !Heading::new(word, "").is_flag()).collect()
}

fn code(flag: &str) -> Option<f64> {
    flag.replace(',', ".").parse().ok().filter(|code: &f64| code.is_finite())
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
    code(flag).is_some_and(|code| BAD_QUALITY.contains(&code))
        || BAD_WORDS.iter().any(|word| flag.to_lowercase().contains(word))
}
