//! The two text formats named `.pow`. Both start with a line of description.

use offing_core::{Error, Result};

use super::stated::{Stated, scaled};
use super::{finite, quoted};

/// `None` if the text has neither layout.
pub(super) fn parse(text: &str, is_named_pow: bool) -> Result<Option<Stated>> {
    let text = if text.contains('\n') { text.into() } else { text.replace('\r', "\n") };
    let lines = (1..).zip(text.lines()).skip(1).filter(|line| !line.1.trim().is_empty());
    let rows: Vec<Line> = lines.map(|(number, text)| Line::new(number, text)).collect();
    let widths: Vec<usize> = rows.iter().take(8).map(|row| row.values.len()).collect();
    if widths == [1; 8] && rows[0].values[0] > 0.0 && rows[2].values[0] > rows[3].values[0] {
        return one_value_a_line(&rows).map(Some);
    }
    // Other text tables start with two speeds; here the second line's is a factor.
    match &rows[..] {
        [sizes, factors, points @ ..]
            if matches!(sizes.values[..], [hub_m] | [hub_m, _] if hub_m >= 10.0)
                && matches!(factors.values[..], [to_ms, to_w]
                    if to_ms > 0.0 && to_ms <= 1.0
                        && (is_named_pow || [1.0, 1e3, 1e6].contains(&to_w))) =>
        {
            wasp(sizes, factors, points).map(Some)
        }
        _ => Ok(None),
    }
}

struct Line<'a> {
    number: usize,
    text: &'a str,
    /// Empty unless the line holds only numbers.
    values: Vec<f64>,
}

impl<'a> Line<'a> {
    fn new(number: usize, text: &'a str) -> Self {
        let words = text.split([' ', '\t', ',', '"', '\r']).filter(|word| !word.is_empty());
        Self { number, text, values: words.map(finite).collect::<Option<_>>().unwrap_or_default() }
    }

    fn refuse(&self, expected: &str) -> Error {
        Error::input(
            format!("{} is not {expected}", quoted(self.text)),
            "Correct it. If the file was cut short, copy it again.",
        )
        .at(format!("line {}", self.number))
    }
}

/// The Wind Power Program's: diameter, an unused value, cut-out, cut-in, kW at 1, 2, ... m/s, notes.
fn one_value_a_line(rows: &[Line]) -> Result<Stated> {
    let values: Vec<f64> =
        rows.iter().map_while(|row| (row.values.len() == 1).then(|| row.values[0])).collect();
    let power: Vec<(f64, f64)> = (1..).map(f64::from).zip(values[4..].iter().copied()).collect();
    let cut_out_ms = values[2];
    if (power.len() as f64) < cut_out_ms.floor().min(30.0) {
        let row = rows.get(values.len()).unwrap_or(&rows[values.len() - 1]);
        return Err(
            row.refuse(&format!("followed by powers up to the cut-out at {cut_out_ms} m/s"))
        );
    }
    Ok(Stated {
        power,
        diameter_m: Some(values[0]),
        cut_in_ms: Some(values[3]),
        cut_out_ms: Some(cut_out_ms),
        ..Stated::default()
    })
}

/// WAsP's: hub height and diameter, the factors to m/s and to W, then speed, power and thrust.
fn wasp(sizes: &Line, factors: &Line, points: &[Line]) -> Result<Stated> {
    let (to_ms, to_kw) = (factors.values[0], factors.values[1] / 1e3);
    let mut stated = Stated { diameter_m: sizes.values.get(1).copied(), ..Stated::default() };
    for point in points {
        let (speed, power, thrust) = match point.values[..] {
            _ if point.values.len() != points[0].values.len() => None,
            [speed, power] => Some((speed, power, None)),
            [speed, power, thrust] => Some((speed, power, Some(thrust))),
            _ => None,
        }
        .ok_or_else(|| point.refuse("a row of speed, power and thrust like the others"))?;
        let speed_ms = scaled(speed, to_ms);
        stated.power.push((speed_ms, scaled(power, to_kw)));
        stated.thrust.extend(thrust.map(|thrust| (speed_ms, thrust)));
    }
    Ok(stated)
}
