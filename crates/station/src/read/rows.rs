//! The rows below the header, into a series.

use offing_core::text::{count, list};
use offing_core::{Error, Notices, Result};
use offing_sheet::{Heading, Times, is_missing, is_number, warn_of_zone};

use super::heading::{is_speed, speed_unit};
use super::{Reader, stuck};
use crate::{STUCK_SENSOR, Series};

impl Reader<'_> {
    pub(super) fn series(&self, id: &str, notices: &mut Notices) -> Result<Series> {
        let (speeds, times) = (self.speed_columns()?, self.table.times(&self.time_keys())?);
        let (main, height_m) = speeds[0];
        let unit_ms = self.unit_ms(main)?;
        let all = self.table.rows();
        self.check_one_table(main)?;
        let mut timed = self.aligned(all)?;
        timed.retain(|row| times.as_ref().is_none_or(|times| times.is_in(*row)));
        let times_s = times.as_ref().map(|times| times.instants(&timed)).transpose()?;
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
            let cause =
                format!("no row has both a time and a usable speed under {}", self.headings[main]);
            return Err(Error::input(cause, "Check speed_column, time_column and speed_unit."));
        }
        self.name_columns(id, &speeds, times.as_ref(), notices);
        let rows: Vec<usize> = kept.iter().map(|index| timed[*index]).collect();
        let read = |&(column, _): &(usize, f64)| {
            self.speeds_ms(column, self.unit_ms(column).unwrap_or(unit_ms), &rows)
        };
        let mut sensors: Vec<Vec<f64>> = speeds.iter().map(read).collect::<Result<_>>()?;
        for ((column, _), dead) in
            speeds.iter().zip(stuck::blank_dead(&mut sensors)).filter(|pair| pair.1 > 0)
        {
            let name = &self.headings[*column];
            notices.warn(STUCK_SENSOR, format!("Station {id}: {name} stands still for {dead} rows while another height moves. They count as missing."));
        }
        let alive: Vec<usize> =
            (0..rows.len()).filter(|index| !sensors[0][*index].is_nan()).collect();
        if alive.is_empty() {
            let cause = format!("{} never moves", self.headings[main]);
            return Err(Error::input(cause, "Set speed_column to a sensor that works."));
        }
        let of_alive =
            |speeds_ms: &Vec<f64>| alive.iter().map(|index| speeds_ms[*index]).collect::<Vec<_>>();
        let rows: Vec<usize> = alive.iter().map(|index| rows[*index]).collect();
        let times_s: Vec<i64> = times_s.map_or(Vec::new(), |times_s| {
            alive.iter().map(|index| times_s[kept[*index]]).collect()
        });
        let speeds_ms = of_alive(&sensors[0]);
        self.review_mean(id, main, &speeds_ms, notices)?;
        if let Some(steps) = stuck::suspect_run(&speeds_ms, &times_s) {
            let (speed_ms, from) =
                (speeds_ms[steps.start], offing_core::time::iso(times_s[steps.start]));
            notices.warn(STUCK_SENSOR, format!("Station {id} reads {speed_ms:.1} m/s for {} steps from {from}. They are kept: blank them if the sensor was dead.", steps.len()));
        }
        let mut doubts = Vec::new();
        let vane = self.direction_column(height_m, times.as_ref(), &mut doubts)?;
        let air = self.air_sensors(height_m, &mut doubts)?;
        doubts.iter().for_each(|doubt| notices.note(format!("Station {id}: {doubt}")));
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
            weather: self.weather(id, air, &rows, notices)?,
            rejected_rows: all.len() - rows.len(),
            is_buoy: self.is_buoy(main),
        })
    }

    /// Whether the column is the speed of one of NOAA's buoys.
    pub(super) fn is_buoy(&self, column: usize) -> bool {
        self.headings[0].is("yy yyyy") && self.headings[column].is("wspd")
    }

    fn name_columns(
        &self,
        id: &str,
        speeds: &[(usize, f64)],
        times: Option<&Times>,
        notices: &mut Notices,
    ) {
        let at_height = |(column, height_m): &(usize, f64)| {
            let heading = &self.headings[*column];
            match heading.height_m().filter(|own_m| own_m != height_m) {
                Some(own_m) => format!(
                    "{heading}, at {height_m} m by height_m, though its heading says {own_m} m"
                ),
                None => format!("{heading}, at {height_m} m"),
            }
        };
        notices.note(format!("Station {id} is read from {}.", at_height(&speeds[0])));
        if speeds.len() > 1 {
            let others = list(speeds[1..].iter().map(|own| &self.headings[own.0]), 40);
            notices.note(format!("The other speeds at station {id}, for its shear, are from {others}. A list in speed_column chooses them."));
        }
        notices.note(match times {
            Some(times) => format!("The times at station {id} are from {times}."),
            None => format!("Station {id} has no times, so it has no months or years. If a column holds them, set time_column."),
        });
        if let Some(zone) = times.and_then(Times::unknown_zone) {
            warn_of_zone(&format!("Station {id}"), zone, notices);
        }
        if let Some(left_out) = self.table.left_out() {
            notices.note(format!("Station {id}: {left_out}"));
        }
    }

    /// Files that were joined may repeat their headings, but not change them.
    fn check_one_table(&self, speed_column: usize) -> Result<()> {
        let sheet = self.sheet;
        let starts_table = |row: usize| {
            let heads_speeds = |(column, cell): (usize, &str)| {
                let heading = Heading::new(cell, "");
                (is_speed(&heading) || speed_unit(&heading).is_some())
                    && (row + 1..row + 3).any(|below| {
                        is_number(sheet.cell(below, column))
                            && sheet.row(below).len() == sheet.row(row).len()
                    })
            };
            !is_number(sheet.cell(row, speed_column))
                && !sheet.row(row).any(|cell| is_number(cell) || offing_sheet::is_instant(cell))
                && sheet.row(row).enumerate().any(heads_speeds)
        };
        // Comments are looked at too, since a buoy's headings start with a #.
        let mut below = self.table.subheadings().end..sheet.len();
        match below.find(|row| starts_table(*row) && !self.table.is_repeat(*row)) {
            None => Ok(()),
            Some(row) => Err(Error::input(
                "another table starts here, with other headings or units",
                "Give all the rows the same columns and units, under one row of headings.",
            )
            .at(sheet.place(row))),
        }
    }

    /// The rows whose cells stand under their headings.
    fn aligned(&self, rows: &[usize]) -> Result<Vec<usize>> {
        let width = self.headings.len();
        // ISD-Lite has more columns than it is given headings for.
        let is_wide = |row: &usize| self.step == 1.0 && self.table.spare_cells(*row).any(is_number);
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

    /// Says so if some of a column's cells are neither numbers nor plainly missing.
    pub(super) fn note_text(
        &self,
        id: &str,
        column: usize,
        rows: impl Iterator<Item = usize>,
        notices: &mut Notices,
    ) {
        let cell = |row: usize| self.sheet.cell(row, column);
        let mut texts = rows.filter(|row| !is_number(cell(*row)) && !is_missing(cell(*row)));
        let Some(first) = texts.next() else { return };
        notices.note(format!(
            "Station {id}: {} has text in {}, such as \"{:.40}\" at {}. That counts as missing.",
            self.headings[column],
            count(texts.count() + 1, "row"),
            cell(first),
            self.sheet.place(first)
        ));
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
}
