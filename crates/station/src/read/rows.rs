//! The rows below the header, into a series.

use offing_core::text::list;
use offing_core::{Error, Notices, Result};
use offing_sheet::is_number;

use super::{Heading, Table, is_named, stuck};
use crate::{STUCK_SENSOR, Series};

impl Table<'_> {
    pub(super) fn series(&self, id: &str, notices: &mut Notices) -> Result<Series> {
        let (speeds, clock) = (self.speed_columns()?, self.clock()?);
        let (main, height_m) = speeds[0];
        let unit_ms = self.unit_ms(main)?;
        let all = self.data_rows(main)?;
        let mut timed = self.aligned(&all)?;
        timed.retain(|row| clock.as_ref().is_none_or(|clock| self.sheet.has_instant(clock, *row)));
        let offset_s = clock.as_ref().map_or(Ok(0), |clock| self.offset_s(clock, &timed))?;
        let times_s = (clock.as_ref())
            .map(|clock| self.sheet.instants_by(clock, self.file.date_order, &timed))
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
        let read = |&(column, _): &(usize, f64)| {
            self.speeds_ms(column, self.unit_ms(column).unwrap_or(unit_ms), &rows)
        };
        let mut sensors: Vec<Vec<f64>> = speeds.iter().map(read).collect::<Result<_>>()?;
        for ((column, _), dead) in
            speeds.iter().zip(stuck::blank_dead(&mut sensors)).filter(|pair| pair.1 > 0)
        {
            let name = &self.headings[*column].text;
            notices.warn(STUCK_SENSOR, format!("Station {id}: \"{name}\" stands still for {dead} rows while another height moves. They count as missing."));
        }
        let alive: Vec<usize> =
            (0..rows.len()).filter(|index| !sensors[0][*index].is_nan()).collect();
        if alive.is_empty() {
            let cause = format!("\"{}\" never moves", self.headings[main].text);
            return Err(Error::input(cause, "Set speed_column to a sensor that works."));
        }
        let of_alive =
            |speeds_ms: &Vec<f64>| alive.iter().map(|index| speeds_ms[*index]).collect::<Vec<_>>();
        let rows: Vec<usize> = alive.iter().map(|index| rows[*index]).collect();
        let times_s: Vec<i64> = times_s.map_or(Vec::new(), |times_s| {
            alive.iter().map(|index| times_s[kept[*index]] - offset_s).collect()
        });
        let speeds_ms = of_alive(&sensors[0]);
        self.review_mean(id, main, &speeds_ms, notices)?;
        if let Some(steps) = stuck::suspect_run(&speeds_ms, &times_s) {
            let (speed_ms, from) =
                (speeds_ms[steps.start], offing_core::time::iso(times_s[steps.start]));
            notices.warn(STUCK_SENSOR, format!("Station {id} reads {speed_ms:.1} m/s for {} steps from {from}. They are kept: blank them if the sensor was dead.", steps.len()));
        }
        let vane = self.direction_column(height_m, clock.as_ref())?;
        Ok(Series {
            height_m,
            times_s,
            speeds_ms,
            directions_deg: self.directions_deg(id, vane, &rows, notices)?,
            other_heights: speeds
                .iter()
                .zip(&sensors)
                .skip(1)
                .map(|(own, speeds_ms)| (own.1, of_alive(speeds_ms)))
                .collect(),
            weather: self.weather(id, &rows, notices)?,
            rejected_rows: all.len() - rows.len(),
            is_buoy: self.is_buoy(main),
        })
    }

    /// Whether the column is the speed of one of NOAA's buoys.
    pub(super) fn is_buoy(&self, column: usize) -> bool {
        self.headings[0].is("yy yyyy") && self.headings[column].is("wspd")
    }

    /// Without comments, and without the titles and headings that joined files repeat.
    fn data_rows(&self, speed_column: usize) -> Result<Vec<usize>> {
        let (sheet, mut rows) = (self.sheet, Vec::new());
        for row in self.first_row..sheet.len() {
            if !is_number(sheet.cell(row, speed_column)) {
                if (0..self.first_row).any(|above| sheet.row(above).eq(sheet.row(row))) {
                    continue;
                }
                let heads_speeds = |(column, cell): (usize, &str)| {
                    let heading = Heading::new(cell, "");
                    (heading.is_speed() || heading.speed_unit().is_some())
                        && (row + 1..row + 3).any(|below| {
                            is_number(sheet.cell(below, column))
                                && sheet.row(below).len() == sheet.row(row).len()
                        })
                };
                if !sheet.row(row).any(|cell| is_number(cell) || offing_sheet::is_instant(cell))
                    && sheet.row(row).enumerate().any(heads_speeds)
                {
                    let error = Error::input(
                        "another table starts here, with other headings or units",
                        "Give all the rows the same columns and units, under one row of headings.",
                    );
                    return Err(error.at(sheet.place(row)));
                }
            }
            rows.extend((!sheet.cell(row, 0).starts_with('#')).then_some(row));
        }
        Ok(rows)
    }

    /// The rows whose cells stand under their headings.
    fn aligned(&self, rows: &[usize]) -> Result<Vec<usize>> {
        let width = if self.step == 1.0 { self.headings.len() } else { usize::MAX };
        let is_wide = |row: &usize| self.sheet.row(*row).skip(width).any(is_number);
        if rows.iter().filter(|row| is_wide(row)).count() * 2 > rows.len() {
            return Err(Error::input(
                format!("most rows have more cells than the {width} headings"),
                "Give every column a heading. With decimal commas, put semicolons between the cells.",
            ));
        }
        // A last row that is cut short may have lost digits.
        let is_cut = |row: &usize| {
            self.sheet.ends_mid_line()
                && row + 1 == self.sheet.len()
                && self.sheet.row(*row).len() < self.headings.len()
        };
        Ok(rows.iter().copied().filter(|row| !is_wide(row) && !is_cut(row)).collect())
    }

    /// NaN for text and for a missing code, and throughout without a column.
    pub(super) fn numbers(&self, column: Option<usize>, rows: &[usize]) -> Result<Vec<f64>> {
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

    pub(super) fn named(&self, name: &str, key: &str) -> Result<usize> {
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
