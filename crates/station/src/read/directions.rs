//! Where the wind comes from, in degrees, however a logger writes it.

use offing_core::{Notices, Result};
use offing_sheet::{Times, Wanted};

use super::Reader;
use super::heading::{direction_unit_deg, is_direction, is_stand_in, remoteness, turn_deg};
use crate::IMPLAUSIBLE_DIRECTION;

const COMPASS: [&str; 16] = [
    "N", "NNE", "NE", "ENE", "E", "ESE", "SE", "SSE", "S", "SSW", "SW", "WSW", "W", "WNW", "NW",
    "NNW",
];

impl Reader<'_> {
    /// The vane nearest a height. `DD` may head one, or the day of the month.
    pub(super) fn direction_column(
        &self,
        height_m: f64,
        times: Option<&Times>,
        doubts: &mut Vec<String>,
    ) -> Result<Option<usize>> {
        let rank = |column: usize| {
            let heading = &self.headings[column];
            let is_time = times.is_some_and(|times| times.columns().contains(&column));
            (is_direction(heading) && !is_time)
                .then(|| (is_stand_in(heading), remoteness(heading, height_m), heading.is("dd")))
        };
        let wanted = Wanted::new("the direction", "direction_column");
        wanted.named(self.file.direction_column.as_deref()).first_among(self.headings, rank, doubts)
    }

    /// NaN where missing, and throughout without a column.
    pub(super) fn directions_deg(
        &self,
        id: &str,
        column: Option<usize>,
        rows: &[usize],
        notices: &mut Notices,
    ) -> Result<Vec<f32>> {
        let Some(column) = column else {
            notices.note(format!("Station {id} has no wind rose, since no column seems to be of directions. If one is, set direction_column."));
            return Ok(vec![f32::NAN; rows.len()]);
        };
        let heading = &self.headings[column];
        let (unit_deg, turn_deg) = (direction_unit_deg(heading), turn_deg(heading));
        let direction_deg = |(stored, row): (f64, &usize)| {
            let cell = self.sheet.cell(*row, column);
            let point = || COMPASS.iter().position(|name| name.eq_ignore_ascii_case(cell));
            let own_deg = match stored * unit_deg {
                own_deg if (0.0..=360.01).contains(&own_deg) => own_deg,
                _ => point().map_or(f64::NAN, |point| point as f64 * 22.5),
            };
            ((own_deg + turn_deg) % 360.0) as f32
        };
        let stored = self.numbers(Some(column), rows)?;
        let all_deg: Vec<f32> = stored.into_iter().zip(rows).map(direction_deg).collect();
        let unknown = rows.iter().zip(&all_deg).filter(|(_, own_deg)| own_deg.is_nan());
        self.note_text(id, column, unknown.map(|(row, _)| *row), notices);
        let known = || all_deg.iter().filter(|own_deg| !own_deg.is_nan());
        if known().next().is_none() {
            notices.note(format!("Station {id} has no wind rose: {heading} holds no direction."));
        } else if known().count() >= 200
            && known().all(|own_deg| *own_deg <= 36.0)
            && known().any(|own_deg| Some(own_deg) != known().next())
        {
            let message = format!(
                "Station {id}: {heading} never passes 36 degrees, so its wind rose is in doubt. If \
                 it is in tens of degrees or radians, add \"(10s deg)\" or \"(rad)\" to the heading."
            );
            notices.warn(IMPLAUSIBLE_DIRECTION, message);
        } else {
            notices.note(format!("The directions at station {id} are from {heading}."));
        }
        Ok(all_deg)
    }
}
