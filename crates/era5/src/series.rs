//! Wind components into speed and direction, step by step and before any averaging.

use std::cmp::Reverse;

use offing_core::solve::flat_runs;
use offing_core::time::DAY_S;
use offing_core::{Weather, WindYear};
use offing_cube::CellYear;

use crate::variables::{DEW_POINT, PRESSURE, TEMPERATURE, U10, U100, V10, V100, WINDS};

/// A year's wind, and the steps that could not be used.
pub(crate) struct Converted {
    pub(crate) wind: WindYear,
    /// The steps that have some wind component but not enough of them.
    pub(crate) partial_steps: usize,
    /// The steps that got a height from the assumed shear.
    pub(crate) assumed_steps: usize,
    /// Which of [`WINDS`] the partial steps lack.
    pub(crate) lacking: [bool; 4],
}

/// With `shear`, a step that has one height gets the other by the power law.
pub(crate) fn convert(merged: &CellYear, shear: Option<f64>) -> Converted {
    let ratio = shear.map_or(f64::NAN, |shear| 10f64.powf(shear));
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
    let (mut partial_steps, mut assumed_steps, mut lacking) = (0, 0, [false; 4]);
    for step in 0..steps {
        let value =
            |variable: usize| merged.values[variable].get(step).copied().unwrap_or(f32::NAN);
        let (high, low) = ((value(U100), value(V100)), (value(U10), value(V10)));
        let (high_ms, low_ms) = (speed_ms(high), speed_ms(low));
        let (at_100m, at_10m, components) = match (high_ms.is_nan(), low_ms.is_nan()) {
            (false, false) => (high_ms, low_ms, high),
            (false, true) => (high_ms, high_ms / ratio, high),
            (true, _) => (low_ms * ratio, low_ms, low),
        };
        if (at_100m + at_10m).is_nan() {
            let absent = WINDS.map(|variable| value(variable).is_nan());
            if absent.contains(&false) {
                partial_steps += 1;
                lacking.iter_mut().zip(absent).for_each(|(flag, absent)| *flag |= absent);
            }
            continue;
        }
        wind.times_s.push(merged.times_s[step]);
        wind.speed_100m_ms.push(at_100m);
        wind.speed_10m_ms.push(at_10m);
        assumed_steps += usize::from((high_ms + low_ms).is_nan());
        wind.assumed_10m |= low_ms.is_nan();
        wind.direction_deg.push(direction_deg(components));
        wind.provisional.push(merged.provisional[step]);
        wind.weather.push(Weather {
            temperature_k: value(TEMPERATURE),
            dew_point_k: value(DEW_POINT),
            pressure_pa: value(PRESSURE),
        });
    }
    Converted { wind, partial_steps, assumed_steps, lacking }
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
    let holds = |variable: usize| !merged.values[variable].is_empty();
    (holds(U100) && holds(V100)) || (holds(U10) && holds(V10))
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
        assert_eq!(strict.lacking, [true, false, true, false]);

        let assumed = convert(&merged, Some(0.1)).wind;
        assert_eq!(assumed.speed_10m_ms[0], 5.0);
        assert_close(assumed.speed_10m_ms[1], 7.943_282, 1e-6);
        assert_close(assumed.speed_100m_ms[2], 6.294_627, 1e-6);
    }
}
