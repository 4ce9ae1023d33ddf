//! A station's file into a series. What is ambiguous is refused, naming the key that settles it.

use std::path::PathBuf;

use offing_core::text::{count, list};
use offing_core::{Error, Notices, Result, Weather};
use offing_sheet::{Clock, DateOrder, Sheet, is_number};

use crate::columns::Heading;
use crate::{REJECTED_ROWS, Series};

/// Each name of a unit of speed, with its size in m/s.
pub const SPEED_UNITS: [(&str, f64); 9] = [
    ("m/s", 1.0),
    ("knots", KNOT_MS),
    ("km/h", 1.0 / 3.6),
    ("mph", 0.447_04),
    ("ms", 1.0),
    ("kt", KNOT_MS),
    ("kn", KNOT_MS),
    ("knot", KNOT_MS),
    ("kmh", 1.0 / 3.6),
];
const KNOT_MS: f64 = 1852.0 / 3600.0;

/// A station's file, and what the config says of it. What it leaves out is found in the file.
#[derive(Clone, Debug, Default)]
pub struct StationFile {
    /// A text table, gzipped or not, or a workbook.
    pub path: PathBuf,
    /// Headings. The first is the station's speed, and any others give its shear.
    pub speed_columns: Vec<String>,
    /// Their heights.
    pub heights_m: Vec<f64>,
    /// The size of their unit in m/s.
    pub unit_ms: Option<f64>,
    /// A heading.
    pub direction_column: Option<String>,
    /// One heading, or a date's and a time's, or a year's, month's, day's, hour's and minute's.
    pub time_columns: Vec<String>,
    /// The order of day, month and year.
    pub date_order: Option<DateOrder>,
    /// How far its clock is ahead of UTC.
    pub utc_offset_h: f64,
    /// Numbers that mean missing, besides the usual ones.
    pub missing: Vec<f64>,
    /// Of the ground, which carries a sea-level pressure up to it.
    pub altitude_m: Option<f64>,
}

const MOST_BYTES: u64 = 500 << 20;
const MOST_TITLE_ROWS: usize = 400;
const FASTEST_MS: f64 = 75.0;
/// NOAA's ISD-Lite has no headings. Its figures are in tenths, and its wind is at 10 m.
const ISD_LITE: [&str; 9] = [
    "year",
    "month",
    "day",
    "hour",
    "temperature",
    "dew point",
    "sea level pressure",
    "direction",
    "speed 10 m (m/s)",
];

struct Table<'a> {
    file: &'a StationFile,
    sheet: &'a Sheet,
    headings: Vec<Heading>,
    first_row: usize,
    /// What the speeds and the weather are stored as multiples of.
    step: f64,
}

impl StationFile {
    /// Reads it, counting the rows that it cannot use.
    pub fn read(&self, id: &str, notices: &mut Notices) -> Result<Series> {
        let sheet = Sheet::read_where(&self.path, MOST_BYTES, |sheet| self.table(sheet).is_ok())?;
        let series = self
            .table(&sheet)
            .and_then(|table| table.series(id, notices))
            .map_err(|error| error.in_file(&self.path))?;
        let (rejected, all) = (series.rejected_rows, series.rejected_rows + series.speeds_ms.len());
        let message = format!(
            "Station {id}: {rejected} of {} left out for a missing, impossible or repeated time or speed.",
            count(all, "row")
        );
        match rejected {
            0 => {}
            _ if rejected * 20 > all => notices.warn(REJECTED_ROWS, message),
            _ => notices.note(message),
        }
        Ok(series)
    }

    fn table<'a>(&'a self, sheet: &'a Sheet) -> Result<Table<'a>> {
        if sheet.row(0).len() == 12
            && sheet.row(0).all(|cell| cell.parse::<i32>().is_ok())
            && sheet.cell(0, 0).len() == 4
        {
            let headings = ISD_LITE.map(|text| Heading::new(text, "")).to_vec();
            return Ok(Table { file: self, sheet, headings, first_row: 0, step: 0.1 });
        }
        let is_speed = |cell: &str| {
            self.speed_columns
                .first()
                .map_or_else(|| Heading::new(cell, "").is_speed(), |name| is_named(cell, name))
        };
        // A title may speak of speed too, but has no run of numbers right below it.
        let heads_data = |row: &usize| {
            let width = sheet.row(*row).len();
            let below = |column| {
                (row + 1..sheet.len().min(row + 200)).filter(move |own| {
                    is_number(sheet.cell(*own, column))
                        && sheet.row(*own).len().abs_diff(width) <= 1
                })
            };
            sheet
                .row(*row)
                .enumerate()
                .any(|(column, cell)| is_speed(cell) && below(column).next().is_some())
        };
        let last = (0..sheet.len().min(MOST_TITLE_ROWS))
            .filter(heads_data)
            .max_by_key(|row| (sheet.row(*row).filter(|cell| !cell.is_empty()).count(), *row));
        let Some(header) = last else {
            let widest = (0..sheet.len().min(20))
                .rev()
                .max_by_key(|row| sheet.row(*row).filter(|cell| !is_number(cell)).count());
            let seen = list(widest.into_iter().flat_map(|row| sheet.row(row)), 12);
            let wanted = self
                .speed_columns
                .first()
                .map_or("of wind speeds".to_owned(), |name| format!("\"{name}\""));
            return Err(Error::input(
                format!("there is no column {wanted} with numbers under it (found: {seen})"),
                "Set speed_column to its heading.",
            ));
        };
        let is_data = |row: &usize| {
            sheet.row(*row).any(|cell| is_number(cell) || offing_sheet::is_instant(cell))
        };
        let first_row = (header + 1..sheet.len()).find(is_data).unwrap_or(sheet.len());
        let unit =
            |column| if first_row > header + 1 { sheet.cell(header + 1, column) } else { "" };
        let headings = sheet
            .row(header)
            .enumerate()
            .map(|(column, cell)| Heading::new(cell, unit(column)))
            .collect();
        Ok(Table { file: self, sheet, headings, first_row, step: 1.0 })
    }
}

impl Table<'_> {
    fn series(&self, id: &str, notices: &mut Notices) -> Result<Series> {
        let (speeds, clock) = (self.speed_columns()?, self.clock()?);
        let (main, height_m) = speeds[0];
        let unit_ms = self.unit_ms(main)?;
        let all: Vec<usize> = (self.first_row..self.sheet.len())
            .filter(|row| !self.sheet.cell(*row, 0).starts_with('#'))
            .collect();
        // A last row that is cut short may have lost digits.
        let is_whole = |row: &usize| {
            !(self.sheet.ends_mid_line()
                && row + 1 == self.sheet.len()
                && self.sheet.row(*row).len() < self.headings.len())
        };
        let timed: Vec<usize> = all
            .iter()
            .copied()
            .filter(|row| {
                is_whole(row)
                    && clock.as_ref().is_none_or(|clock| self.sheet.has_instant(clock, *row))
            })
            .collect();
        let times_s = clock
            .map(|clock| self.sheet.instants_by(&clock, self.file.date_order, &timed))
            .transpose();
        let times_s = times_s
            .map_err(|error| error.and_remedy("Or set date_order to \"dmy\" or \"mdy\"."))?;
        let usable = self.speeds_ms(main, unit_ms, &timed)?;
        let mut kept: Vec<usize> =
            (0..timed.len()).filter(|index| !usable[*index].is_nan()).collect();
        if let Some(times_s) = &times_s {
            kept.sort_by_key(|index| times_s[*index]);
            kept.dedup_by_key(|index| times_s[*index]);
        }
        if kept.len() * 10 < usable.iter().filter(|speed_ms| !speed_ms.is_nan()).count() * 6 {
            return Err(Error::input(
                "most times come more than once",
                "Give the date's and the time's headings in time_column, and keep one station and height to a file.",
            ));
        }
        if kept.is_empty() {
            let cause = format!(
                "no row has both a time and a usable speed under \"{}\"",
                self.headings[main].text
            );
            return Err(Error::input(cause, "Check speed_column, time_column and speed_unit."));
        }
        notices.note(format!(
            "Station {id} is read from \"{}\", at {height_m} m.",
            self.headings[main].text
        ));
        let rows: Vec<usize> = kept.iter().map(|index| timed[*index]).collect();
        let offset_s = (self.file.utc_offset_h * 3600.0) as i64;
        let other = |&(column, height_m): &(usize, f64)| {
            Ok((height_m, self.speeds_ms(column, self.unit_ms(column).unwrap_or(unit_ms), &rows)?))
        };
        let directions_deg = self.numbers(self.direction_column(height_m)?, &rows)?;
        Ok(Series {
            height_m,
            times_s: times_s.map_or(Vec::new(), |times_s| {
                kept.iter().map(|index| times_s[*index] - offset_s).collect()
            }),
            speeds_ms: kept.iter().map(|index| usable[*index]).collect(),
            directions_deg: directions_deg
                .into_iter()
                .map(|own| if (0.0..=360.0).contains(&own) { own as f32 } else { f32::NAN })
                .collect(),
            other_heights: speeds[1..].iter().map(other).collect::<Result<_>>()?,
            weather: self.weather(&rows)?,
            rejected_rows: all.len() - kept.len(),
            is_buoy: self.headings[0].is("yy yyyy") && self.headings[main].is("wspd"),
        })
    }

    /// Each with its height, the station's own first.
    fn speed_columns(&self) -> Result<Vec<(usize, f64)>> {
        let file = self.file;
        let mut found: Vec<usize> = file
            .speed_columns
            .iter()
            .map(|name| self.named(name, "speed_column"))
            .collect::<Result<_>>()?;
        let stated_m = |column: &usize| self.headings[*column].height_m();
        let all: Vec<usize> =
            (0..self.headings.len()).filter(|column| self.headings[*column].is_speed()).collect();
        if found.is_empty() {
            let wanted_m = file
                .heights_m
                .first()
                .copied()
                .or(all.iter().filter_map(stated_m).reduce(f64::max));
            found = all
                .iter()
                .copied()
                .filter(|column| all.len() == 1 || stated_m(column) == wanted_m)
                .collect();
            if found.len() != 1 {
                let names = list(
                    all.iter().map(|column| format!("\"{}\"", self.headings[*column].text)),
                    12,
                );
                return Err(Error::input(
                    format!("it is not clear which column is the speed: {names}"),
                    "Set speed_column, or height_m to one of theirs.",
                ));
            }
        }
        let with_height = |(index, column): (usize, &usize)| {
            let cause = format!("the height of \"{}\" is not known", self.headings[*column].text);
            let height_m = file.heights_m.get(index).copied().or(stated_m(column));
            Ok((
                *column,
                height_m.ok_or_else(|| {
                    Error::input(cause, "Set height_m, with a height for each speed_column.")
                })?,
            ))
        };
        let mut columns: Vec<(usize, f64)> =
            found.iter().enumerate().map(with_height).collect::<Result<_>>()?;
        if columns.len() == 1 && stated_m(&columns[0].0) == Some(columns[0].1) {
            columns.extend(
                all.iter()
                    .filter(|column| **column != found[0])
                    .filter_map(|column| Some((*column, stated_m(column)?))),
            );
        }
        Ok(columns)
    }

    fn unit_ms(&self, column: usize) -> Result<f64> {
        let heading = &self.headings[column];
        let stated = SPEED_UNITS.into_iter().find(|unit| Some(unit.0) == heading.speed_unit());
        match (self.file.unit_ms, stated) {
            (Some(given_ms), Some((name, own_ms))) if given_ms != own_ms => Err(Error::input(
                format!("\"{}\" is in {name}, which speed_unit contradicts", heading.text),
                "Remove speed_unit, or correct the file.",
            )),
            (Some(unit_ms), _) | (None, Some((_, unit_ms))) => Ok(unit_ms),
            (None, None) => Err(Error::input(
                format!("the unit of \"{}\" is not known", heading.text),
                "Set speed_unit to \"m/s\", \"knots\", \"km/h\" or \"mph\".",
            )),
        }
    }

    fn direction_column(&self, height_m: f64) -> Result<Option<usize>> {
        let away_m = |column: &usize| {
            (self.headings[*column].height_m().unwrap_or(height_m) - height_m).abs()
        };
        let vanes = (0..self.headings.len()).filter(|column| self.headings[*column].is_direction());
        let given = self
            .file
            .direction_column
            .as_ref()
            .map(|name| self.named(name, "direction_column"))
            .transpose()?;
        Ok(given.or(vanes.min_by(|a, b| away_m(a).total_cmp(&away_m(b)))))
    }

    /// `None` for a plain list of speeds.
    fn clock(&self) -> Result<Option<Clock>> {
        let given: Vec<usize> = self
            .file
            .time_columns
            .iter()
            .map(|name| self.named(name, "time_column"))
            .collect::<Result<_>>()?;
        let mut after = 0;
        let mut next = |names: &str| {
            let column =
                (after..self.headings.len()).find(|column| self.headings[*column].is(names))?;
            after = column + 1;
            Some(column)
        };
        let fields: Vec<usize> =
            ["year yy yyyy yr", "month mm mo", "day dd dy", "hour hh hr", "minute min mm mn"]
                .into_iter()
                .map_while(&mut next)
                .collect();
        let early = || self.first_row..self.sheet.len().min(self.first_row + 20);
        let holding = |test: &dyn Fn(&str) -> bool| {
            (0..self.headings.len())
                .find(|column| early().any(|row| test(self.sheet.cell(row, *column))))
        };
        let date = holding(&offing_sheet::is_instant);
        let has_own_time = date
            .is_some_and(|column| early().any(|row| self.sheet.cell(row, column).contains(':')));
        let is_time = |cell: &str| {
            cell.contains(':')
                && cell.len() <= 11
                && cell.starts_with(char::is_numeric)
                && !offing_sheet::is_instant(cell)
        };
        let hour =
            (0..self.headings.len()).find(|column| self.headings[*column].is("hour hh hr heure"));
        Ok(match (given.len(), date) {
            (1 | 2, _) => Some(Clock::Text(given)),
            (3.., _) => Some(Clock::Fields(given)),
            _ if fields.len() >= 3 => Some(Clock::Fields(fields)),
            (_, Some(date)) => Some(Clock::Text(
                [date]
                    .into_iter()
                    .chain(holding(&is_time).or(hour).filter(|_| !has_own_time))
                    .collect(),
            )),
            (_, None) => match self
                .headings
                .iter()
                .find(|heading| heading.has("time timestamp date datetime"))
            {
                Some(heading) => {
                    return Err(Error::input(
                        format!("\"{}\" holds no dates that can be read", heading.text),
                        "Write them as 2020-01-31 23:00, or set time_column.",
                    ));
                }
                None => None,
            },
        })
    }

    /// NaN where missing or impossible.
    fn speeds_ms(&self, column: usize, unit_ms: f64, rows: &[usize]) -> Result<Vec<f64>> {
        let speed_ms = |(stored, row): (f64, &usize)| {
            // Only in km/h is 99 a likely speed.
            let is_code =
                [99.0, 99.9, 99.99].contains(&stored) && self.step == 1.0 && unit_ms > 0.3;
            match stored * self.step * unit_ms {
                _ if self.sheet.cell(*row, column).eq_ignore_ascii_case("calm") => 0.0,
                own_ms if (0.0..=FASTEST_MS).contains(&own_ms) && !is_code => own_ms,
                _ => f64::NAN,
            }
        };
        Ok(self.numbers(Some(column), rows)?.into_iter().zip(rows).map(speed_ms).collect())
    }

    /// A unit is taken from the size of the values, and what fits none is missing.
    fn weather(&self, rows: &[usize]) -> Result<Vec<Weather>> {
        let column = |names: &str, others: &str| {
            self.headings.iter().position(|own| own.has(names) && !own.has(others) && own.is_mean())
        };
        let pressure = column("pres pressure baro bp slp pression", "tendency vapour vapor");
        let is_at_sea_level =
            pressure.is_some_and(|column| self.headings[column].has("sea slp msl qnh"));
        let thinning = match self.file.altitude_m {
            _ if !is_at_sea_level => 1.0,
            altitude_m => altitude_m.map_or(f64::NAN, offing_climate::standard_pressure_share),
        };
        let kelvin = |own: f64| {
            [own + 273.15, own]
                .into_iter()
                .find(|kelvin| (213.0..=333.0).contains(kelvin))
                .unwrap_or(f64::NAN)
        };
        let pascals = |own: f64| {
            [100.0, 1000.0, 1.0]
                .map(|unit| own * unit)
                .into_iter()
                .find(|pascals| (55e3..=108.5e3).contains(pascals))
                .unwrap_or(f64::NAN)
        };
        let [temperatures, dew_points, pressures] = [
            column("atmp temp temperature température", "water sea dew sst f degf fahrenheit"),
            column("dewp dew", "f degf fahrenheit"),
            pressure,
        ]
        .map(|column| self.numbers(column, rows));
        let weather = |((temperature, dew_point), pressure): ((f64, f64), f64)| Weather {
            temperature_k: kelvin(temperature * self.step) as f32,
            dew_point_k: kelvin(dew_point * self.step) as f32,
            pressure_pa: (pascals(pressure * self.step) * thinning) as f32,
        };
        Ok(temperatures?.into_iter().zip(dew_points?).zip(pressures?).map(weather).collect())
    }

    /// NaN for text and for a missing code, and throughout without a column.
    fn numbers(&self, column: Option<usize>, rows: &[usize]) -> Result<Vec<f64>> {
        let mut numbers = vec![f64::NAN; rows.len()];
        let Some(column) = column else { return Ok(numbers) };
        let (indices, own): (Vec<usize>, Vec<usize>) = rows
            .iter()
            .enumerate()
            .filter(|pair| is_number(self.sheet.cell(*pair.1, column)))
            .unzip();
        for (index, number) in indices.into_iter().zip(self.sheet.numbers(column, &own)?) {
            numbers[index] =
                number.filter(|number| !self.file.missing.contains(number)).unwrap_or(f64::NAN);
        }
        Ok(numbers)
    }

    fn named(&self, name: &str, key: &str) -> Result<usize> {
        let exact = self.headings.iter().position(|own| own.text == name);
        exact.or_else(|| self.headings.iter().position(|own| is_named(&own.text, name))).ok_or_else(
            || {
                let remedy = format!(
                    "Set {key} to one of: {}.",
                    list(self.headings.iter().map(|own| &own.text), 30)
                );
                Error::input(format!("there is no column \"{name}\""), remedy)
            },
        )
    }
}

fn is_named(cell: &str, name: &str) -> bool {
    cell.trim_start_matches('#').trim().to_lowercase()
        == name.trim_start_matches('#').trim().to_lowercase()
}
