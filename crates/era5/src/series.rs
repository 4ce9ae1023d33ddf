//! The files' wind into speed and direction, step by step and before any averaging.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use offing_core::solve::flat_runs;
use offing_core::time::DAY_S;
use offing_core::{Weather, WindYear};
use offing_cube::CellYear;

use crate::variables::{
    AZIMUTH, COMPONENTS, DEW_POINT, DIRECTION_10M, DIRECTION_100M, PRESSURE, SHEAR, SPEED_10M,
    SPEED_100M, TEMPERATURE, U10, U100, V10, V100, WINDS,
};

/// A year's wind, and the steps that could not be used.
pub(crate) struct Converted {
    pub(crate) wind: WindYear,
    /// The steps that have some of the wind's variables but not enough of them.
    pub(crate) partial_steps: usize,
    /// The steps that got a height from the assumed shear.
    pub(crate) assumed_steps: usize,
    /// The variables that the partial steps lack.
    pub(crate) lacking: BTreeSet<usize>,
}

/// With `shear`, a step that has one height gets the other by the power law. Either every step
/// with wind has a direction, or none has.
pub(crate) fn convert(merged: &CellYear, shear: Option<f64>) -> Converted {
    let ratio = shear.map_or(f64::NAN, |shear| 10f64.powf(shear));
    let has_directions = [U100, U10, DIRECTION_100M, DIRECTION_10M, AZIMUTH]
        .into_iter()
        .any(|variable| holds(merged, variable));
    let steps = merged.times_s.len();
    let mut wind = WindYear {
        times_s: Vec::with_capacity(steps),
        speed_100m_ms: Vec::with_capacity(steps),
        speed_10m_ms: Vec::with_capacity(steps),
        assumed_10m: false,
        direction_deg: Vec::with_capacity(steps),
        weather: Vec::with_capacity(steps),
        provisional: Vec::with_capacity(steps),
    };
    let (mut partial_steps, mut assumed_steps, mut lacking) = (0, 0, BTreeSet::new());
    for step in 0..steps {
        let given = Given { merged, step };
        let (high_ms, low_ms) = given.speeds_ms();
        let (at_100m, at_10m) = match (high_ms.is_nan(), low_ms.is_nan()) {
            (false, false) => (high_ms, low_ms),
            (false, true) => (high_ms, high_ms / ratio),
            (true, _) => (low_ms * ratio, low_ms),
        };
        let direction_deg = given.direction_deg();
        let lacks_direction = direction_deg.is_none() && has_directions && at_100m > 0.0;
        if (at_100m + at_10m).is_nan() || lacks_direction {
            if WINDS.iter().any(|variable| !given.value(*variable).is_nan()) {
                partial_steps += 1;
                lacking.extend(given.lacking());
            }
            continue;
        }
        wind.times_s.push(merged.times_s[step]);
        wind.speed_100m_ms.push(at_100m);
        wind.speed_10m_ms.push(at_10m);
        assumed_steps += usize::from((high_ms + low_ms).is_nan());
        wind.assumed_10m |= low_ms.is_nan();
        wind.direction_deg.push(direction_deg.filter(|_| at_100m > 0.0).unwrap_or(f32::NAN));
        wind.provisional.push(merged.provisional[step]);
        wind.weather.push(Weather {
            temperature_k: given.value(TEMPERATURE),
            dew_point_k: given.value(DEW_POINT),
            pressure_pa: given.value(PRESSURE),
        });
    }
    Converted { wind, partial_steps, assumed_steps, lacking }
}

/// What the files give at one step. Components come before a speed or a direction.
struct Given<'a> {
    merged: &'a CellYear,
    step: usize,
}

impl Given<'_> {
    fn value(&self, variable: usize) -> f32 {
        let values = self.merged.values.get(variable);
        values.and_then(|values| values.get(self.step)).copied().unwrap_or(f32::NAN)
    }

    fn known(&self, variable: usize) -> Option<f32> {
        Some(self.value(variable)).filter(|value| !value.is_nan())
    }

    /// At 100 m and at 10 m; NaN where there is none.
    fn speeds_ms(&self) -> (f64, f64) {
        let at_height = |east, north, speed| {
            let components = self.known(east).zip(self.known(north));
            components.map(speed_ms).or_else(|| Some(self.known(speed)?.max(0.0).into()))
        };
        let high_ms = at_height(U100, V100, SPEED_100M);
        let by_exponent = || Some(high_ms? / 10f64.powf(self.known(SHEAR)?.into()));
        let low_ms = at_height(U10, V10, SPEED_10M).or_else(by_exponent);
        (high_ms.unwrap_or(f64::NAN), low_ms.unwrap_or(f64::NAN))
    }

    /// At 100 m, or failing that at 10 m. It is NaN where the components show a calm.
    fn direction_deg(&self) -> Option<f32> {
        let of_components =
            |east, north| self.known(east).zip(self.known(north)).map(direction_deg);
        let stated = |variable| Some(self.known(variable)?.rem_euclid(360.0));
        of_components(U100, V100)
            .or_else(|| stated(DIRECTION_100M))
            .or_else(|| Some((self.known(AZIMUTH)?.to_degrees() + 180.0).rem_euclid(360.0)))
            .or_else(|| of_components(U10, V10))
            .or_else(|| stated(DIRECTION_10M))
    }

    /// The variables that it would need, in the form that the year's wind has.
    fn lacking(&self) -> impl Iterator<Item = usize> {
        let is_of_speeds = holds(self.merged, SPEED_100M) || holds(self.merged, SPEED_10M);
        let is_expected = move |variable: &usize| match is_of_speeds {
            true => holds(self.merged, *variable) || [SPEED_100M, SPEED_10M].contains(variable),
            false => COMPONENTS.contains(variable),
        };
        let candidates = WINDS.into_iter().chain(SHEAR..=AZIMUTH).filter(is_expected);
        let has_low = !self.speeds_ms().1.is_nan();
        candidates.filter(move |own| self.known(*own).is_none() && !(*own == SPEED_10M && has_low))
    }
}

/// A direction that should be in degrees, but wanders for days without leaving the first six.
pub(crate) fn seems_in_radians(merged: &CellYear) -> Option<usize> {
    [DIRECTION_100M, DIRECTION_10M].into_iter().find(|variable| {
        let values = merged.values.get(*variable).map_or(&[][..], Vec::as_slice);
        let [least, most] =
            [f32::min, f32::max].map(|pick| values.iter().copied().fold(f32::NAN, pick));
        values.len() >= 48 && least > -6.3 && most < 6.3 && most - least > 1.0
    })
}

/// The first and last instant of the longest time for which the wind stands still, if that is
/// longer than weather allows. A steady wind all year is a test case, not a filled gap.
pub(crate) fn stuck_s(wind: &WindYear) -> Option<[i64; 2]> {
    let speeds_ms = &wind.speed_100m_ms;
    let longest = flat_runs(speeds_ms).min_by_key(|run| Reverse(run.len()))?;
    let times_s = &wind.times_s[longest.clone()];
    let ends_s = [*times_s.first()?, *times_s.last()?];
    let is_test_case = longest.len() == speeds_ms.len() && speeds_ms[0] > 0.0;
    (times_s.len() >= 12 && ends_s[1] - ends_s[0] >= 3 * DAY_S && !is_test_case).then_some(ends_s)
}

/// Whether any step of a year could give a wind speed.
pub(crate) fn holds_wind(merged: &CellYear) -> bool {
    let holds = |variable| holds(merged, variable);
    (holds(U100) && holds(V100))
        || (holds(U10) && holds(V10))
        || holds(SPEED_100M)
        || holds(SPEED_10M)
}

fn holds(merged: &CellYear, variable: usize) -> bool {
    merged.values.get(variable).is_some_and(|values| !values.is_empty())
}

fn speed_ms((east, north): (f32, f32)) -> f64 {
    (f64::from(east).powi(2) + f64::from(north).powi(2)).sqrt()
}

/// Where the wind comes from, clockwise from north.
fn direction_deg((east, north): (f32, f32)) -> f32 {
    if east == 0.0 && north == 0.0 {
        return f32::NAN;
    }
    let degrees = (-east).atan2(-north).to_degrees();
    if degrees < 0.0 { degrees + 360.0 } else { degrees }
}

#[cfg(test)]
mod tests {
    use offing_testkit::assert_close;

    use super::*;

    #[test]
    fn direction_is_where_the_wind_comes_from() {
        let compass = [(0.0, -1.0), (-1.0, 0.0), (0.0, 1.0), (1.0, 0.0)].map(direction_deg);
        assert_eq!(compass, [0.0, 90.0, 180.0, 270.0]);
        assert!(direction_deg((0.0, 0.0)).is_nan());
    }

    #[test]
    fn a_step_with_one_height_needs_an_assumed_shear() {
        let nan = f32::NAN;
        let mut values = vec![vec![6.0, 6.0, nan], vec![8.0; 3], vec![3.0, nan, 3.0], vec![4.0; 3]];
        values.resize(8, Vec::new());
        let merged =
            CellYear { times_s: vec![0, 1, 2], values, provisional: vec![false; 3], flaws: vec![] };

        let strict = convert(&merged, None);
        assert_eq!((strict.wind.speed_100m_ms, strict.partial_steps), (vec![10.0], 2));
        assert_eq!(strict.lacking, [U100, U10].into());

        let assumed = convert(&merged, Some(0.1)).wind;
        assert_eq!(assumed.speed_10m_ms[0], 5.0);
        assert_close(assumed.speed_10m_ms[1], 7.943_282, 1e-6);
        assert_close(assumed.speed_100m_ms[2], 6.294_627, 1e-6);
    }
}
