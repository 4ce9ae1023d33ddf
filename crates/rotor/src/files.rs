//! AeroDyn's files, and plain tables of the same.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use offing_core::{Error, Result};

use crate::{Blade, Polar, Section};

const LARGEST_BYTES: u64 = 10 << 20;

/// The first table of angles, lift and drag in a file of AeroDyn 13 or 15, XFOIL or a spreadsheet.
pub fn read_polar(path: &Path) -> Result<Polar> {
    let text = read(path)?;
    let mut lines = text.lines().zip(text.lines().skip(1));
    let order = lines.find_map(|(line, next)| polar_columns(line, next)).unwrap_or([0, 1, 2]);
    let (mut rows, mut last_line): (Vec<[f64; 3]>, usize) = (Vec::new(), 0);
    for row in numeric_rows(&text, order.into_iter().fold(2, usize::max) + 1) {
        let (line, numbers) = row.map_err(|error| error.in_file(path))?;
        let own @ [angle_deg, lift, drag] = order.map(|column| numbers[column]);
        let follows = std::mem::replace(&mut last_line, line) + 1 == line;
        match rows.last() {
            Some(last) if angle_deg == last[0] => {}
            Some(last) if angle_deg < last[0] && !follows => break,
            _ if angle_deg.abs() > 180.001 || lift.abs() > 5.0 || !(0.0..=5.0).contains(&drag) => {
                let error = Error::input(
                    "this is not an angle, a lift and a drag coefficient",
                    "Put those three first on each row, the angle in degrees.",
                );
                return Err(error.at(format!("line {line}")).in_file(path));
            }
            _ => rows.push(own),
        }
    }
    // XFOIL lists its sweeps in the order in which they were run.
    rows.sort_by(|a, b| a[0].total_cmp(&b[0]));
    let disagrees =
        |pair: &&[[f64; 3]]| pair[0][0] == pair[1][0] && (pair[0][1] - pair[1][1]).abs() > 0.01;
    if let Some(pair) = rows.windows(2).find(disagrees) {
        let cause = format!("it gives more than one lift at {}°", pair[0][0]);
        return Err(Error::input(cause, "Keep one polar, for one Reynolds number, to a file.")
            .in_file(path));
    }
    rows.dedup_by_key(|row| row[0]);
    match rows[..] {
        [first, .., last] if last[0] - first[0] > 6.3 => Ok(Polar::Table(rows)),
        _ => Err(Error::input(
            "it has no table that spans some degrees of attack",
            "Give rows of angle, lift and drag, the angle in degrees and not radians.",
        )
        .in_file(path)),
    }
}

/// Where a line of headings puts the angle, the lift and the drag.
fn polar_columns(line: &str, next: &str) -> Option<[usize; 3]> {
    let line = line.to_lowercase().replace(['!', '#', '_'], "");
    let values = cells(next);
    // Where a table has separators, a heading may have several words or none.
    let mut headings: Vec<String> = line.split([',', ';', '\t']).map(str::to_owned).collect();
    if headings.len() != values.len() {
        headings = cells(&line);
        headings.retain(|cell| !cell.starts_with(['(', '[']));
    }
    let find = |names: &[&str]| {
        headings.iter().position(|cell| {
            let mut words = cell.split(['(', '[', ' ', '"']).filter(|word| !word.is_empty());
            words.next().is_some_and(|first| names.contains(&first))
        })
    };
    let order = [
        find(&["alpha", "alphadeg", "alfa", "aoa", "angle"])?,
        find(&["cl", "lift"])?,
        find(&["cd", "drag"])?,
    ];
    // A sentence in a comment has other words before and among them.
    let is_table = values.len() == headings.len()
        && (line.contains([',', ';', '\t'])
            || values.iter().all(|cell| cell.parse::<f64>().is_ok()));
    (is_table || (order.contains(&0) && order.iter().all(|column| *column < 4))).then_some(order)
}

/// The blade's file and the polars' files that an AeroDyn 15 main file names.
pub fn aerodyn_files(path: &Path) -> Result<(PathBuf, Vec<PathBuf>)> {
    let text = read(path)?;
    let lines: Vec<&str> = text.lines().collect();
    let find =
        |key: &str| lines.iter().position(|line| line.split_whitespace().any(|word| word == key));
    let file = |line: &&str| Some(path.parent()?.join(line.split('"').nth(1)?.replace('\\', "/")));
    let named = || {
        let count: usize = lines[find("NumAFfiles")?].split_whitespace().next()?.parse().ok()?;
        let polars =
            lines[find("AFNames")?..].iter().take(count).map(file).collect::<Option<_>>()?;
        Some((file(&lines[find("ADBlFile(1)")?])?, polars))
    };
    named().ok_or_else(|| {
        Error::input(
            "it lacks NumAFfiles, AFNames or ADBlFile(1)",
            "Give AeroDyn 15's main file, or set blade and polar instead.",
        )
        .in_file(path)
    })
}

/// A blade from AeroDyn 15's blade file, whose spans start at the root, or from a table with the
/// headings `radius_m`, `chord_m`, `twist_deg` and perhaps `airfoil`. Airfoils count from 1.
pub fn read_blade(path: &Path, root_m: Option<f64>, polars: &[Arc<Polar>]) -> Result<Blade> {
    let refuse = |cause: &str, remedy: &str| Error::input(cause, remedy).in_file(path);
    let text = read(path)?;
    let column = |names: &[&str]| {
        text.lines().find_map(|line| {
            cells(line).iter().position(|cell| names.contains(&cell.to_lowercase().as_str()))
        })
    };
    let columns = [
        column(&["blspn", "radius_m"]),
        column(&["blchord", "chord_m"]),
        column(&["bltwist", "twist_deg"]),
    ];
    let [Some(span), Some(chord), Some(twist)] = columns else {
        return Err(refuse(
            "it is not a blade's table",
            "Give AeroDyn 15's blade file, or columns radius_m, chord_m and twist_deg.",
        ));
    };
    let offset_m = match column(&["blspn"]) {
        Some(_) => root_m.ok_or_else(|| {
            refuse(
                "AeroDyn's spans start at the root, whose radius is not known",
                "Set hub_radius_m under [rotor].",
            )
        })?,
        None => 0.0,
    };
    if polars.len() > 1 && column(&["blafid", "airfoil"]).is_none() {
        return Err(refuse(
            "it does not say which of the polars each section has",
            "Add a column airfoil that counts the polars from 1, or give one polar.",
        ));
    }
    let stated = text
        .lines()
        .find(|line| line.contains("NumBlNds"))
        .and_then(|line| line.split_whitespace().next()?.parse().ok());
    let mut sections: Vec<Section> = Vec::new();
    for row in
        numeric_rows(&text, span.max(chord).max(twist) + 1).take(stated.unwrap_or(usize::MAX))
    {
        let (line, numbers) = row.map_err(|error| error.in_file(path))?;
        let number =
            column(&["blafid", "airfoil"]).map_or(Some(1.0), |own| numbers.get(own).copied());
        let polar = number.and_then(|number| polars.get((number as usize).checked_sub(1)?));
        let polar = polar.ok_or_else(|| {
            refuse(
                "its airfoil's number has no polar",
                "List every airfoil's file, in order, under polar.",
            )
            .at(format!("line {line}"))
        })?;
        let own = Section {
            radius_m: offset_m + numbers[span],
            span_m: 0.0,
            chord_m: numbers[chord],
            twist_deg: numbers[twist],
            polar: Arc::clone(polar),
        };
        if own.chord_m <= 0.0 || own.radius_m <= sections.last().map_or(0.0, |last| last.radius_m) {
            return Err(refuse(
                "its chord is not above 0, or its radius does not rise",
                "List the sections from root to tip.",
            )
            .at(format!("line {line}")));
        }
        sections.push(own);
    }
    if sections.len() < stated.unwrap_or(3).max(3) {
        return Err(refuse(
            "it has too few sections",
            "Give three or more, and as many as NumBlNds says. Was the file cut short?",
        ));
    }
    let radii_m: Vec<f64> = sections.iter().map(|own| own.radius_m).collect();
    for (index, own) in sections.iter_mut().enumerate() {
        own.span_m =
            (radii_m[(index + 1).min(radii_m.len() - 1)] - radii_m[index.saturating_sub(1)]) / 2.0;
    }
    Ok(Blade { radii_m: [radii_m[0], radii_m[radii_m.len() - 1]], sections })
}

fn read(path: &Path) -> Result<String> {
    let failed = |error| Error::reading(path, &error);
    if path.metadata().map_err(failed)?.len() > LARGEST_BYTES {
        return Err(Error::input(
            "it is over 10 MB, too large for a blade or a polar",
            "Check the path.",
        )
        .in_file(path));
    }
    let text = offing_sheet::decode_text(&std::fs::read(path).map_err(failed)?);
    let text = text.map_err(|error| error.in_file(path))?;
    Ok(text.replace("\r\n", "\n").replace('\r', "\n").replace('\u{2212}', "-"))
}

/// With semicolons or tabs between the cells, a comma is a decimal mark.
fn cells(line: &str) -> Vec<String> {
    let line = if line.contains([';', '\t']) { line.replace(',', ".") } else { line.to_owned() };
    // An empty cell between others must not shift them.
    let line = line.trim_matches([',', ';']).replace(",,", ",?,").replace(";;", ";?;");
    line.split([' ', '\t', ',', ';', '"'])
        .filter(|cell| !cell.is_empty())
        .map(str::to_owned)
        .collect()
}

/// Each line, counted from 1, that starts with at least so many numbers. One beside those that has
/// all but one of them is a damaged row.
fn numeric_rows(text: &str, least: usize) -> impl Iterator<Item = Result<(usize, Vec<f64>)>> {
    let parse = |line: &str| -> Vec<Option<f64>> {
        // A spreadsheet's error is no comment.
        let errors = ["#N/A", "#VALUE!", "#DIV/0!", "#REF!", "#NUM!", "#NAME?"];
        let line = errors.iter().fold(line.to_owned(), |line, error| line.replace(error, "?"));
        let data = line.split(['!', '#']).next().unwrap_or_default();
        cells(data)
            .iter()
            .map(|cell| cell.parse().ok().filter(|own: &f64| own.is_finite()))
            .collect()
    };
    let lines: Vec<_> = text.lines().map(parse).collect();
    (0..lines.len()).filter_map(move |index| {
        let held = |index: usize| {
            lines.get(index).map_or(0, |cells| cells.iter().take(least).flatten().count())
        };
        let is_beside_rows = held(index + 1) == least || held(index.wrapping_sub(1)) == least;
        if held(index) + 1 == least && is_beside_rows {
            let error = Error::input(
                "a number is missing or cannot be read",
                "Write a plain number, such as -0.4, in every column.",
            );
            return Some(Err(error.at(format!("line {}", index + 1))));
        }
        (held(index) == least)
            .then(|| Ok((index + 1, lines[index].iter().map_while(|cell| *cell).collect())))
    })
}
