//! What each turbine of a farm would make in its own wind, without wakes.

use std::collections::{BTreeMap, BTreeSet};

use rayon::prelude::*;

use crate::{Kind, Position};

/// The hours are run at speed ratios this far apart, between which a straight line errs by 1e-5.
const STEPS_PER_RATIO: f64 = 200.0;

pub(crate) struct Gross {
    /// Each turbine's mean power over the pooled years.
    pub(crate) means_kw: Vec<f64>,
    /// The whole farm's energy in each month of the record.
    pub(crate) months_kwh: Vec<f64>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Run {
    kind: usize,
    step: u32,
}

impl Gross {
    /// The kinds' records have the same months.
    pub(crate) fn of(kinds: &[Kind], positions: &[Position]) -> Gross {
        let runs: BTreeSet<Run> = positions.iter().flat_map(blend).map(|(run, _)| run).collect();
        let by_month = |run: Run| {
            let (Kind { turbine, wind, .. }, ratio) =
                (&kinds[run.kind], f64::from(run.step) / STEPS_PER_RATIO);
            (
                run,
                wind.months().map(|(month, _)| month.energy_kwh(turbine.curve(), ratio)).collect(),
            )
        };
        let runs: BTreeMap<Run, Vec<f64>> = runs.into_par_iter().map(by_month).collect();
        let months: Vec<_> =
            kinds[0].wind.months().map(|(own, is_pooled)| (own.hours(), is_pooled)).collect();
        let pooled_h: f64 = months.iter().filter(|month| month.1).map(|month| month.0).sum();
        let mut gross =
            Gross { means_kw: vec![0.0; positions.len()], months_kwh: vec![0.0; months.len()] };
        for (position, mean_kw) in positions.iter().zip(&mut gross.means_kw) {
            for (run, weight) in blend(position) {
                for (index, energy_kwh) in runs[&run].iter().map(|own| own * weight).enumerate() {
                    gross.months_kwh[index] += energy_kwh;
                    *mean_kw += if months[index].1 { energy_kwh / pooled_h } else { 0.0 };
                }
            }
        }
        gross
    }
}

/// The runs on either side of a turbine's ratio, with their weights.
fn blend(
    &Position { kind, speed_ratio, .. }: &Position,
) -> impl Iterator<Item = (Run, f64)> + use<> {
    let at = speed_ratio * STEPS_PER_RATIO;
    let sides = [(at as u32, 1.0 - at.fract()), (at as u32 + 1, at.fract())];
    sides
        .into_iter()
        .filter(|side| side.1 > 0.0)
        .map(move |(step, weight)| (Run { kind, step }, weight))
}
