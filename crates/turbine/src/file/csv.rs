use csv::{ByteRecord, ReaderBuilder, Trim};
use offing_core::{Error, Result, text};

use crate::Point;

/// The rows of a comma-separated curve, in the file's order. Other columns are ignored.
pub(super) fn parse(bytes: &[u8]) -> Result<Vec<Point>> {
    let mut reader = ReaderBuilder::new().flexible(true).trim(Trim::All).from_reader(bytes);
    let unreadable = |error| Error::input(format!("this is not CSV: {error}"), LAYOUT);
    let header = reader.byte_headers().map_err(unreadable)?.clone();
    let speed = required_column(&header, SPEED)?;
    let power = required_column(&header, POWER)?;
    let thrust = column(&header, THRUST)?;

    let mut points = Vec::new();
    for row in reader.byte_records() {
        let row = row.map_err(unreadable)?;
        if row.iter().all(<[u8]>::is_empty) {
            continue;
        }
        let point = || {
            check_width(&row, &header)?;
            let thrust = thrust.filter(|&index| !row[index].is_empty());
            Ok(Point {
                speed_ms: number(&row[speed], SPEED)?,
                power_kw: number(&row[power], POWER)?,
                thrust_coefficient: thrust.map(|index| number(&row[index], THRUST)).transpose()?,
            })
        };
        points.push(point().map_err(|error: Error| error.at(line_of(&row, bytes)))?);
    }
    check_last_number(bytes, &points)?;
    Ok(points)
}

const SPEED: &str = "wind_speed_ms";
const POWER: &str = "power_kw";
const THRUST: &str = "thrust_coefficient";
const LAYOUT: &str = "Save it as CSV with commas and decimal points, under the header \
    wind_speed_ms,power_kw (in m/s and kW), with thrust_coefficient if you have it.";

fn column(header: &ByteRecord, name: &str) -> Result<Option<usize>> {
    let mut found = (0..header.len()).filter(|&i| header[i].eq_ignore_ascii_case(name.as_bytes()));
    match (found.next(), found.next()) {
        (first, None) => Ok(first),
        _ => Err(Error::input(format!("two columns are named {name}"), "Keep one of them.")),
    }
}

fn required_column(header: &ByteRecord, name: &str) -> Result<usize> {
    column(header, name)?.ok_or_else(|| {
        let found = text::list(header.iter().map(quoted), 5);
        Error::input(format!("there is no column {name}; the header has {found}"), LAYOUT)
    })
}

fn check_width(row: &ByteRecord, header: &ByteRecord) -> Result<()> {
    let remedy = if row.len() < header.len() {
        "Fill in the row. If the file was cut short, copy it again."
    } else if row.iter().skip(header.len()).any(|cell| !cell.is_empty()) {
        "Write numbers with a decimal point and no thousands separator."
    } else {
        return Ok(());
    };
    let cells = text::count(row.len(), "cell");
    Err(Error::input(format!("the row has {cells}, but the header has {}", header.len()), remedy))
}

fn number(cell: &[u8], column: &str) -> Result<f64> {
    let parsed = str::from_utf8(cell).ok().and_then(|text| text.parse::<f64>().ok());
    parsed.filter(|value| value.is_finite()).ok_or_else(|| {
        Error::input(
            format!("{column} is {}, which is not a number", quoted(cell)),
            "Write a plain number, such as 1250.5. If the file was cut short, copy it again.",
        )
    })
}

/// A number that has lost a digit still parses, but falls far below the row before it.
fn check_last_number(bytes: &[u8], points: &[Point]) -> Result<()> {
    let ends_in_a_number = bytes.last().is_some_and(u8::is_ascii_digit);
    match points {
        [.., before, last]
            if ends_in_a_number
                && last.speed_ms > before.speed_ms
                && last.power_kw > 0.0
                && last.power_kw < before.power_kw / 4.0 =>
        {
            Err(Error::input(
                format!(
                    "the file seems cut short in its last number: the power falls from {} to {} kW",
                    before.power_kw, last.power_kw
                ),
                "Copy the file again. If that row is right, end it with a line break.",
            ))
        }
        _ => Ok(()),
    }
}

/// The reader's own line count is off after a blank line or a carriage return.
fn line_of(row: &ByteRecord, bytes: &[u8]) -> String {
    let start = row.position().map_or(0, |position| position.byte() as usize);
    let breaks = bytes.iter().skip(start).take_while(|byte| b"\r\n".contains(byte)).count();
    let before = bytes.iter().take(start + breaks);
    format!("line {}", before.filter(|&&byte| byte == b'\n').count() + 1)
}

fn quoted(cell: &[u8]) -> String {
    format!("{:?}", String::from_utf8_lossy(&cell[..cell.len().min(40)]))
}
