//! Where the wind comes from, in degrees, however a logger writes it.

use offing_core::{Notices, Result};
use offing_sheet::Clock;

use super::Table;
use crate::IMPLAUSIBLE_DIRECTION;

const COMPASS: [&str; 16] = [
    "N", "NNE", "NE", "ENE", "E", "ESE", "SE", "SSE", "S", "SSW", "SW", "WSW", "W", "WNW", "NW",
    "NNW",
];

impl Table<'_> {
    /// The vane nearest a height. `DD` may head one, or the day of the month.
    pub(super) fn direction_column(
        &self,
        height_m: f64,
        clock: Option<&Clock>,
    ) -> Result<Option<usize>> {
        if let Some(name) = &self.file.direction_column {
            return self.named(name, "direction_column").map(Some);
        }
        let away_m = |column: &usize| {
            (self.headings[*column].height_m().unwrap_or(height_m) - height_m).abs()
        };
        let vanes = (0..self.headings.len()).filter(|column| {
            self.headings[*column].is_direction()
                && clock.is_none_or(|clock| !clock.columns().contains(column))
        });
        Ok(vanes.min_by(|a, b| away_m(a).total_cmp(&away_m(b))))
    }

    /// NaN where missing, and throughout without a column.
    pub(super) fn directions_deg(
        &self,
        id: &str,
        column: Option<usize>,
        rows: &[usize],
        notices: &mut Notices,
    ) -> Result<Vec<f32>> {
        let Some(column) = column else { return Ok(vec![f32::NAN; rows.len()]) };
        let heading = &self.headings[column];
        let (unit_deg, turn_deg) = (heading.direction_unit_deg(), heading.turn_deg());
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
        let known = || all_deg.iter().filter(|own_deg| !own_deg.is_nan());
        let name = &heading.text;
        if known().next().is_none() {
            notices.note(format!("Station {id} has no wind rose: \"{name}\" holds no direction."));
        } else if known().count() >= 200
            && known().all(|own_deg| *own_deg <= 36.0)
            && known().any(|own_deg| Some(own_deg) != known().next())
        {
            let message = format!(
                "Station {id}: \"{name}\" never passes 36 degrees, so its wind rose is in doubt. If \
                 it is in tens of degrees or radians, add \"(10s deg)\" or \"(rad)\" to the heading."
            );
            notices.warn(IMPLAUSIBLE_DIRECTION, message);
        } else {
            notices.note(format!("The directions at station {id} are from \"{name}\"."));
        }
        Ok(all_deg)
    }
}
