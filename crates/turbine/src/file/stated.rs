//! What a file says about a turbine, and the steps from there to a curve at standard density.

use offing_core::{Error, Notices, Result};

use crate::{CURVE_DENSITY, Curve, Point, STANDARD_DENSITY_KGM3};

/// Values by wind speed in m/s.
pub(super) type Series = Vec<(f64, f64)>;

pub(super) const MOST_POINTS: usize = 10_000;

#[derive(Default)]
pub(super) struct Stated {
    /// In kW, unless `power_lacks_unit`.
    pub power: Series,
    pub power_lacks_unit: bool,
    pub thrust: Series,
    /// In kW, unless `rating_lacks_unit`.
    pub rated_kw: Option<f64>,
    pub rating_lacks_unit: bool,
    pub diameter_m: Option<f64>,
    pub cut_in_ms: Option<f64>,
    pub cut_out_ms: Option<f64>,
    pub density_kgm3: Option<f64>,
}

impl Stated {
    pub(super) fn check_size(&self) -> Result<()> {
        check_count(self.power.len().max(self.thrust.len()))
    }

    /// A number that has lost a digit still parses, but falls far below the row before it.
    pub(super) fn check_last_number(&self) -> Result<()> {
        match self.power[..] {
            [.., before, last] if last.0 > before.0 && last.1 > 0.0 && last.1 < before.1 / 4.0 => {
                Err(Error::input(
                    format!(
                        "the file seems cut short in its last number: the power falls from {} to {}",
                        before.1, last.1
                    ),
                    "Copy the file again. If that row is right, end it with a line break.",
                ))
            }
            _ => Ok(()),
        }
    }

    /// W, kW and MW lie so far apart that only one of them fits a rotor.
    pub(super) fn settle_units(
        &mut self,
        id: &str,
        diameter_m: f64,
        rated_kw: Option<f64>,
        notices: &mut Notices,
    ) {
        const UNITS: [(&str, f64); 3] = [("W", 1e-3), ("kW", 1.0), ("MW", 1e3)];
        if self.power_lacks_unit {
            let (peak, area_m2) = (peak(&self.power), area_m2(diameter_m));
            // A curve that peaks at 1 may be in shares of the rating.
            let is_shares = (0.9..1.1).contains(&peak)
                && !rated_kw.is_some_and(|kw| (900.0..1100.0).contains(&kw));
            let fits = |to_kw: f64| (100.0..1500.0).contains(&(1e3 * peak * to_kw / area_m2));
            let found = UNITS.into_iter().find(|unit| fits(unit.1) && !is_shares);
            let (unit, to_kw) = found.unwrap_or(UNITS[1]);
            self.power.iter_mut().for_each(|point| point.1 = scaled(point.1, to_kw));
            notices.note(format!(
                "The curve of turbine {id} states no unit of power. It is read as {unit}, which \
                 suits a rotor of {diameter_m} m."
            ));
        }
        if let Some(rating) = self.rated_kw.filter(|_| self.rating_lacks_unit) {
            let mut in_kw = UNITS.into_iter().map(|unit| scaled(rating, unit.1));
            let peak_kw = peak(&self.power);
            self.rated_kw = in_kw.find(|kw| (0.5..2.0).contains(&(kw / peak_kw))).or(Some(rating));
        }
    }

    /// The power curve at standard density, from the stated cut-in to the stated cut-out.
    pub(super) fn curve(&self, id: &str, notices: &mut Notices) -> Result<Curve> {
        let table = curve_of(&self.power)?;
        let factor = self.speed_factor()?;
        let mut power: Series =
            table.points().iter().map(|point| (point.speed_ms * factor, point.power_kw)).collect();
        if let Some(density) = self.density_kgm3.filter(|_| factor != 1.0) {
            let message = format!(
                "The curve of turbine {id} is for an air density of {density} kg/m3. Its speeds \
                 are scaled to {STANDARD_DENSITY_KGM3} kg/m3 by the cube root of the ratio, which \
                 is approximate near rated power. Prefer the maker's curve for that density."
            );
            notices.warn(CURVE_DENSITY, message);
        }
        // A turbine stops at a speed, whatever the density.
        let cut_out_ms = self.cut_out_ms.or((factor != 1.0).then(|| table.cut_out_ms()));
        if let Some(cut_out_ms) = cut_out_ms {
            if !(cut_out_ms > self.cut_in_ms.unwrap_or(0.0) && cut_out_ms <= 100.0) {
                return Err(Error::input(
                    format!("the file states a cut-out speed of {cut_out_ms} m/s"),
                    "Correct it: it lies above the cut-in speed, usually at 25 m/s.",
                ));
            }
            if factor != 1.0 {
                power.truncate(power.iter().rposition(|point| point.1 > 0.0).map_or(0, |i| i + 1));
            }
            let table_end_ms = self.power.iter().map(|point| point.0).fold(0.0, f64::max);
            end_at(&mut power, cut_out_ms, factor != 1.0);
            if cut_out_ms > table_end_ms && power.last().is_some_and(|last| last.0 == cut_out_ms) {
                notices.note(format!(
                    "The table of turbine {id} ends at {table_end_ms} m/s. Its last power is held \
                     up to the cut-out that the file states."
                ));
            }
        }
        if let Some(cut_in_ms) = self.cut_in_ms {
            start_at(&mut power, cut_in_ms * factor);
        }
        curve_of(&power)
    }

    /// Adds the thrust, with a point at each of its own speeds, so that neither curve changes.
    pub(super) fn with_thrust(&self, curve: &Curve) -> Result<Curve> {
        if self.thrust.is_empty() {
            return Ok(curve.clone());
        }
        let factor = self.speed_factor()?;
        let mut thrust: Series = self.thrust.iter().map(|&(ms, ct)| (ms * factor, ct)).collect();
        if thrust[0].0 > thrust[thrust.len() - 1].0 {
            thrust.reverse();
        }
        if !thrust.is_sorted_by(|a, b| a.0 <= b.0) {
            return Err(Error::input(
                "the speeds of the thrust curve are out of order",
                "Sort them by speed.",
            ));
        }
        let power: Series = curve.points().iter().map(|p| (p.speed_ms, p.power_kw)).collect();
        let range = power[0].0..=power[power.len() - 1].0;
        let mut speeds: Vec<f64> = power.iter().chain(&thrust).map(|point| point.0).collect();
        speeds.retain(|speed| range.contains(speed));
        speeds.sort_by(f64::total_cmp);
        speeds.dedup();
        let mut points = Vec::new();
        for speed_ms in speeds {
            let (powers, thrusts) = (values_at(&power, speed_ms), values_at(&thrust, speed_ms));
            let nearest_ms = speed_ms.clamp(thrust[0].0, thrust[thrust.len() - 1].0);
            let is_covered =
                (speed_ms / factor - nearest_ms / factor).abs() <= 1.0 || factor != 1.0;
            for step in 0..powers.len().max(thrusts.len()) {
                let power_kw = powers[step.min(powers.len() - 1)];
                let thrust_coefficient = match is_covered {
                    true => Some(thrusts[step.min(thrusts.len() - 1)]),
                    false => (power_kw == 0.0).then_some(0.0),
                };
                points.push(Point { speed_ms, power_kw, thrust_coefficient });
            }
        }
        Curve::new(points)
    }

    /// Equal power in the wind means equal density times speed cubed (IEC 61400-12-1).
    fn speed_factor(&self) -> Result<f64> {
        match self.density_kgm3 {
            None => Ok(1.0),
            Some(density) if is_standard(density) => Ok(1.0),
            Some(density) if (0.7..=1.6).contains(&density) => {
                Ok(libm::cbrt(density / STANDARD_DENSITY_KGM3))
            }
            Some(density) => Err(Error::input(
                format!("the curve is stated for an air density of {density}"),
                "Give the density in kg/m3; the standard is 1.225.",
            )),
        }
    }
}

pub(super) fn check_count(points: usize) -> Result<()> {
    if points > MOST_POINTS {
        return Err(Error::input(
            format!("there are {points} points, over the limit of {MOST_POINTS} for a power curve"),
            "Check that curve names the right file. Average measurements into bins of speed first.",
        ));
    }
    Ok(())
}

pub(super) fn is_standard(density_kgm3: f64) -> bool {
    (density_kgm3 - STANDARD_DENSITY_KGM3).abs() < 0.001
}

pub(super) fn area_m2(diameter_m: f64) -> f64 {
    std::f64::consts::FRAC_PI_4 * diameter_m * diameter_m
}

pub(super) fn peak(series: &[(f64, f64)]) -> f64 {
    series.iter().map(|point| point.1).fold(0.0, f64::max)
}

/// A value in another unit, to 12 digits, so that 2.867 MW is exactly 2867 kW.
pub(super) fn scaled(value: f64, factor: f64) -> f64 {
    if factor == 1.0 {
        value
    } else {
        format!("{:.11e}", value * factor).parse().unwrap_or(f64::NAN)
    }
}

/// The values at a speed: several on a step, the nearest beyond the ends. The series is sorted.
pub(super) fn values_at(series: &[(f64, f64)], speed_ms: f64) -> Vec<f64> {
    let from = series.partition_point(|point| point.0 < speed_ms);
    let to = series.partition_point(|point| point.0 <= speed_ms);
    match (series[..from].last(), series[to..].first()) {
        _ if from < to => series[from..to].iter().map(|point| point.1).collect(),
        (Some(low), Some(high)) => {
            vec![low.1 + (high.1 - low.1) * (speed_ms - low.0) / (high.0 - low.0)]
        }
        (low, high) => vec![low.or(high).map_or(0.0, |point| point.1)],
    }
}

pub(super) fn curve_of(power: &[(f64, f64)]) -> Result<Curve> {
    let point = |&(speed_ms, power_kw)| Point { speed_ms, power_kw, thrust_coefficient: None };
    Curve::new(power.iter().map(point).collect())
}

/// A table that ends on its plateau before the cut-out holds that power up to it.
fn end_at(power: &mut Series, cut_out_ms: f64, always_hold: bool) {
    let at_cut_out_kw = values_at(power, cut_out_ms)[0];
    let is_level = matches!(power[..], [.., before, last]
        if last.1 > 0.0 && (last.1 - before.1).abs() <= 0.01 * last.1);
    if is_level || always_hold || power.last().is_some_and(|last| last.0 >= cut_out_ms) {
        power.retain(|point| point.0 < cut_out_ms);
        power.push((cut_out_ms, at_cut_out_kw));
    }
}

fn start_at(power: &mut Series, cut_in_ms: f64) {
    if power.first().is_some_and(|first| first.0 < cut_in_ms) {
        let at_cut_in_kw = values_at(power, cut_in_ms).into_iter().fold(0.0, f64::max);
        power.retain(|point| point.0 > cut_in_ms);
        power.insert(0, (cut_in_ms, at_cut_in_kw));
    }
}
