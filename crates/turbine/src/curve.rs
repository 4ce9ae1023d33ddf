use std::fmt;
use std::sync::Arc;

use offing_core::{Error, Result};

/// One row of a power curve.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Point {
    /// The wind speed.
    pub speed_ms: f64,
    /// The electrical power.
    pub power_kw: f64,
    /// The thrust coefficient, which a curve has at all its points or at none.
    pub thrust_coefficient: Option<f64>,
}

/// Power against wind speed: linear between its points and 0 outside them.
///
/// A repeated speed is a step. On the step itself the higher power holds, so a cut-out reads the
/// same with or without a closing row of 0. Clones share their data.
#[derive(Clone, PartialEq)]
pub struct Curve {
    points: Arc<[Point]>,
    /// Each point, with the slope from it to the next.
    pieces: Arc<[Piece]>,
    /// For each of [`CELLS`] equal ranges of speed, the last piece that starts below it.
    piece_of_cell: Arc<[u32]>,
    cells_per_ms: f64,
}

impl Curve {
    /// A curve from points in rising or falling order of speed.
    pub fn new(mut points: Vec<Point>) -> Result<Self> {
        if points.first().map(|first| first.speed_ms) > points.last().map(|last| last.speed_ms)
            && points.is_sorted_by(|a, b| a.speed_ms >= b.speed_ms)
        {
            points.reverse();
        }
        validate(&points)?;
        let pieces = pieces(&points);
        let cells_per_ms = CELLS as f64 / pieces[pieces.len() - 1].from_ms;
        let piece_of_cell = (0..=CELLS).map(|cell| {
            let below = pieces.partition_point(|piece| piece.from_ms * cells_per_ms < cell as f64);
            below.saturating_sub(1) as u32
        });
        Ok(Self {
            piece_of_cell: piece_of_cell.collect(),
            points: points.into(),
            pieces: pieces.into(),
            cells_per_ms,
        })
    }

    /// The points, by rising speed.
    pub fn points(&self) -> &[Point] {
        &self.points
    }

    /// Each speed with its thrust coefficient, if the curve has them. No rotor makes power without
    /// thrust, so a column that is mostly zeros only holds their place.
    pub fn thrust_coefficients(&self) -> Option<Vec<[f64; 2]>> {
        let running = self.points.iter().filter(|point| point.power_kw > 0.0);
        let zeros = running.clone().filter(|point| point.thrust_coefficient == Some(0.0));
        if 2 * zeros.count() > running.count() {
            return None;
        }
        self.points.iter().map(|point| Some([point.speed_ms, point.thrust_coefficient?])).collect()
    }

    /// The highest power.
    pub fn peak_kw(&self) -> f64 {
        self.points.iter().map(|point| point.power_kw).fold(0.0, f64::max)
    }

    /// The speed of the last point that has power.
    pub fn cut_out_ms(&self) -> f64 {
        self.points.iter().rfind(|point| point.power_kw > 0.0).map_or(0.0, |point| point.speed_ms)
    }

    /// The power at one speed. A speed that is NaN gives NaN.
    #[inline]
    pub fn power_kw(&self, speed_ms: f64) -> f64 {
        if speed_ms < self.pieces[0].from_ms
            || speed_ms > self.pieces[self.pieces.len() - 1].from_ms
        {
            return 0.0;
        }
        let cell = ((speed_ms * self.cells_per_ms) as u32 as usize).min(CELLS);
        let mut index = self.piece_of_cell[cell] as usize;
        while self.pieces.get(index + 1).is_some_and(|next| next.from_ms <= speed_ms) {
            index += 1;
        }
        let piece = &self.pieces[index];
        if speed_ms == piece.from_ms {
            return piece.highest_kw;
        }
        piece.from_kw + piece.slope_kw_per_ms * (speed_ms - piece.from_ms)
    }

    /// The mean power under a distribution of speed, summed in 0.5 m/s bins centred on 0, 0.5, ...
    pub fn mean_power_kw(&self, cdf: impl Fn(f64) -> f64) -> f64 {
        const BIN_MS: f64 = 0.5;
        let last_bin = (self.pieces[self.pieces.len() - 1].from_ms / BIN_MS) as u32;
        let mut below = cdf(-BIN_MS / 2.0);
        let mut mean_kw = 0.0;
        for centre_ms in (0..=last_bin).map(|bin| f64::from(bin) * BIN_MS) {
            let up_to = cdf(centre_ms + BIN_MS / 2.0);
            mean_kw += self.power_kw(centre_ms) * (up_to - below);
            below = up_to;
        }
        mean_kw
    }
}

impl fmt::Debug for Curve {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Curve").field(&self.points).finish()
    }
}

const CELLS: usize = 1024;
/// Room for any curve in km/h, so that it can be refused for its unit.
const FASTEST_MS: f64 = 400.0;
/// Real curves reach about 1.2 near cut-in. Percentages and kilonewtons go far higher.
const HIGHEST_THRUST_COEFFICIENT: f64 = 2.0;

/// The curve from one distinct speed to the next.
#[derive(Clone, Copy, PartialEq)]
struct Piece {
    from_ms: f64,
    from_kw: f64,
    slope_kw_per_ms: f64,
    /// Of the points at `from_ms`.
    highest_kw: f64,
}

fn pieces(points: &[Point]) -> Vec<Piece> {
    let mut groups = points.chunk_by(|a, b| a.speed_ms == b.speed_ms).peekable();
    let mut pieces = Vec::new();
    while let Some(group) = groups.next() {
        let from = group[group.len() - 1];
        let slope = |to: Point| (to.power_kw - from.power_kw) / (to.speed_ms - from.speed_ms);
        pieces.push(Piece {
            from_ms: from.speed_ms,
            from_kw: from.power_kw,
            slope_kw_per_ms: groups.peek().map_or(0.0, |next| slope(next[0])),
            highest_kw: group.iter().map(|point| point.power_kw).fold(0.0, f64::max),
        });
    }
    pieces
}

fn validate(points: &[Point]) -> Result<()> {
    let has_thrust = points.iter().any(|point| point.thrust_coefficient.is_some());
    points.iter().try_for_each(|point| validate_point(point, has_thrust))?;
    if let Some(pair) = points.windows(2).find(|pair| pair[1].speed_ms < pair[0].speed_ms) {
        return Err(Error::input(
            format!(
                "the speeds are out of order: {} follows {}",
                pair[1].speed_ms, pair[0].speed_ms
            ),
            "Sort the rows by speed, and keep one curve in the file.",
        ));
    }
    if points.first().map(|first| first.speed_ms) == points.last().map(|last| last.speed_ms) {
        return Err(Error::input(
            "the power curve has fewer than two speeds",
            "Give a row for each speed from cut-in to cut-out. If the file was cut short, copy it again.",
        ));
    }
    if points.iter().all(|point| point.power_kw == 0.0) {
        return Err(Error::input(
            "the power is 0 at every speed",
            "Give the turbine's power in kW. If the file was cut short, copy it again.",
        ));
    }
    Ok(())
}

fn validate_point(point: &Point, has_thrust: bool) -> Result<()> {
    let Point { speed_ms, power_kw, thrust_coefficient } = *point;
    if !(0.0..=FASTEST_MS).contains(&speed_ms) {
        return Err(Error::input(
            format!("{speed_ms} is not a wind speed in m/s"),
            "Correct it, and check that the speed and power columns are not swapped.",
        ));
    }
    if !(power_kw.is_finite() && power_kw >= 0.0) {
        return Err(Error::input(
            format!("the power at {speed_ms} m/s is {power_kw}"),
            "Give a power of 0 kW or more. Count the turbine's own consumption under [losses].",
        ));
    }
    match thrust_coefficient {
        None if has_thrust => Err(Error::input(
            format!("the thrust coefficient at {speed_ms} m/s is missing"),
            "Give one in every row, or remove the column.",
        )),
        Some(thrust) if !(0.0..=HIGHEST_THRUST_COEFFICIENT).contains(&thrust) => Err(Error::input(
            format!("the thrust coefficient at {speed_ms} m/s is {thrust}"),
            "Give the coefficient, from 0 to about 1, and not a percentage or a force.",
        )),
        _ => Ok(()),
    }
}
