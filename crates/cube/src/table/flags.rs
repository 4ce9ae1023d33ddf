//! A table's quality flags.

use std::collections::BTreeSet;

use offing_core::{Error, Result};
use offing_sheet::Table;

use crate::variable::BAD_QUALITY;

/// The column of flags for a column of values: one that names it, or else one that names none.
pub(super) fn column_of(table: &Table, values: usize, rows: &[usize]) -> Result<Option<usize>> {
    const FLAG: [&str; 4] = ["qc", "flag", "flags", "quality"];
    let headings = table.headings();
    let name = headings[values].name();
    let flags_for = |variable: Option<&str>| {
        headings.iter().position(|heading| {
            let heading = heading.name().to_lowercase();
            let (flag, rest): (Vec<_>, Vec<_>) =
                heading.split(SEPARATORS).partition(|word| FLAG.contains(word));
            let is_its = |variable: &str| {
                rest.first() == Some(&variable)
                    || rest.iter().copied().eq(variable.split(SEPARATORS))
            };
            !flag.is_empty() && variable.map_or(rest.is_empty(), is_its)
        })
    };
    let Some(column) = flags_for(Some(&name.to_lowercase())).or(flags_for(None)) else {
        return Ok(None);
    };
    // Under Copernicus Marine's own headings, 0 is unchecked and 1 is good.
    let heading = headings[column].name();
    let is_copernicus = heading == format!("{name}_QC") || heading == "value_qc";
    if !is_copernicus && says_yes_and_no(rows.iter().map(|row| table.sheet().cell(*row, column))) {
        return Err(Error::input(
            "its flags are only 0 and 1, or yes and no, and either could mark the bad rows",
            "Write them as good and bad, or remove the bad rows and this column.",
        )
        .at(format!("column {heading}")));
    }
    Ok(Some(column))
}

const SEPARATORS: [char; 4] = ['_', '-', ' ', '.'];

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
