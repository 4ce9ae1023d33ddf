//! Anemometers that are dead or iced. They log one value, often 0 or their calibration's offset.

use std::ops::Range;

use offing_core::solve::flat_runs;
use offing_core::time::DAY_S;

/// Sets to NaN each run in which a sensor stands still while another moves. Returns how many steps
/// each lost.
pub(super) fn blank_dead(sensors: &mut [Vec<f64>]) -> Vec<usize> {
    const FEWEST_STEPS: usize = 6;
    const MOVES_MS: f64 = 3.0;
    let dead_runs = |own: &Vec<f64>| -> Vec<Range<usize>> {
        let moves = |steps: &Range<usize>, other: &Vec<f64>| {
            let speeds_ms = other[steps.clone()].iter().copied();
            let fastest_ms = speeds_ms.clone().fold(f64::NAN, f64::max);
            let from_ms =
                if own[steps.start] < 0.5 { 1.0 } else { speeds_ms.fold(f64::NAN, f64::min) };
            fastest_ms - from_ms > MOVES_MS
        };
        flat_runs(own)
            .filter(|steps| {
                steps.len() >= FEWEST_STEPS && sensors.iter().any(|other| moves(steps, other))
            })
            .collect()
    };
    let dead: Vec<_> = sensors.iter().map(dead_runs).collect();
    for (own, runs) in sensors.iter_mut().zip(&dead) {
        runs.iter().for_each(|steps| own[steps.clone()].fill(f64::NAN));
    }
    dead.iter().map(|runs| runs.iter().map(Range::len).sum()).collect()
}

/// The longest run of a dozen steps or more that lasts a day, or three days for a calm.
pub(super) fn suspect_run(speeds_ms: &[f64], times_s: &[i64]) -> Option<Range<usize>> {
    let is_suspect = |steps: &Range<usize>| {
        let least_s = if speeds_ms[steps.start] == 0.0 { 3 * DAY_S } else { DAY_S };
        let times_s = times_s.get(steps.clone()).unwrap_or_default();
        // A gap in the record is not time spent still.
        let lasts_s: i64 = times_s.windows(2).map(|pair| (pair[1] - pair[0]).min(DAY_S / 4)).sum();
        steps.len() >= 12 && lasts_s >= least_s
    };
    flat_runs(speeds_ms).filter(is_suspect).max_by_key(Range::len)
}
