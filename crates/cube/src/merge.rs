//! The one rule by which files become a series.
//!
//! For each variable, cell and instant, a valid value beats a missing one, a final one beats
//! ERA5T, and a finer packing beats a coarser. Among equals the first file wins.

use offing_core::LONGEST_STEP_S;
use serde::{Deserialize, Serialize};

use crate::steps::Step;
use crate::variable::Variable;

/// One UTC year of one cell, merged across files. A timeless map is one step at time 0.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct CellYear {
    /// The ascending instants at which any variable has a value.
    pub times_s: Vec<i64>,
    /// For each variable, its value at each instant (NaN where missing), or nothing if it has none.
    pub values: Vec<Vec<f32>>,
    /// For each instant, whether any value comes from ERA5T.
    pub provisional: Vec<bool>,
    /// What was wrong with the values.
    pub flaws: Vec<Flaw>,
}

/// Values of one variable that are in doubt.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Flaw {
    /// What is wrong.
    pub kind: FlawKind,
    /// The variable's index.
    pub variable: usize,
    /// How many values.
    pub count: usize,
    /// When the first one is.
    pub first_s: i64,
    /// The first implausible value, or the first leap, or the largest disagreement.
    pub example: f32,
}

/// What can be wrong with a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum FlawKind {
    /// Two final values disagree by more than their packing explains.
    Conflict,
    /// The value cannot occur in nature, and was taken as missing.
    Implausible,
    /// Most of a file's values cannot occur in nature, so its unit must be wrong.
    WrongUnit,
    /// Packed values leap across nearly all their range, as they do when they overflowed it.
    Overflow,
}

/// What one field has for one cell and year.
pub(crate) struct Contribution<'a> {
    pub(crate) variable: usize,
    pub(crate) quantum: f64,
    /// The span of a packing that would wrap round if a value passed it.
    pub(crate) wrap: Option<f32>,
    /// Each step with its index into `values`.
    pub(crate) steps: &'a [(usize, Step)],
    pub(crate) values: &'a [f32],
}

pub(crate) fn merge(variables: &[Variable], contributions: &[Contribution]) -> CellYear {
    let times_s = all_instants(contributions);
    let mut year = CellYear { provisional: vec![false; times_s.len()], ..CellYear::default() };
    for (index, variable) in variables.iter().enumerate() {
        let mut best = Vec::new();
        for contribution in contributions.iter().filter(|c| c.variable == index) {
            best.resize(times_s.len(), Candidate::MISSING);
            offer(variable, contribution, &times_s, &mut best, &mut year.flaws);
        }
        if best.iter().all(|candidate| candidate.value.is_nan()) {
            best.clear();
        }
        for (flag, candidate) in year.provisional.iter_mut().zip(&best) {
            *flag |= candidate.provisional;
        }
        year.values.push(best.iter().map(|candidate| candidate.value).collect());
    }
    year.times_s = times_s;
    year.drop_empty_instants();
    year
}

#[derive(Clone, Copy)]
struct Candidate {
    value: f32,
    provisional: bool,
    quantum: f32,
}

impl Candidate {
    const MISSING: Candidate = Candidate { value: f32::NAN, provisional: false, quantum: 0.0 };
}

fn all_instants(contributions: &[Contribution]) -> Vec<i64> {
    let mut times_s: Vec<i64> = Vec::new();
    for contribution in contributions {
        let own = || contribution.steps.iter().map(|(_, step)| step.time_s);
        if !own().eq(times_s.iter().copied()) {
            times_s.extend(own());
        }
    }
    times_s.sort();
    times_s.dedup();
    times_s
}

fn offer(
    variable: &Variable,
    contribution: &Contribution,
    times_s: &[i64],
    best: &mut [Candidate],
    flaws: &mut Vec<Flaw>,
) {
    let mut record = |kind, first_s, example, count| {
        Flaw { kind, variable: contribution.variable, count, first_s, example }.add_to(flaws);
    };
    let quantum = contribution.quantum as f32;
    let (mut plausible, mut implausible) = (0, Vec::new());
    let mut slot = 0;
    for &(index, Step { time_s, provisional }) in contribution.steps {
        if times_s.get(slot) != Some(&time_s) {
            slot = times_s.partition_point(|earlier| *earlier < time_s);
        }
        let (value, held) = (contribution.values[index], &mut best[slot]);
        slot += 1;
        if !variable.plausible.contains(&value) {
            implausible.extend((!value.is_nan()).then_some((time_s, value)));
            continue;
        }
        plausible += 1;
        let gap = (value - held.value).abs();
        if !provisional && !held.provisional && gap > variable.noise + quantum + held.quantum {
            record(FlawKind::Conflict, time_s, gap, 1);
        }
        if held.value.is_nan() || (provisional, quantum) < (held.provisional, held.quantum) {
            *held = Candidate { value, provisional, quantum };
        }
    }
    for (time_s, leap) in leaps(variable, contribution) {
        record(FlawKind::Overflow, time_s, leap, 1);
    }
    if let Some(&(first_s, example)) = implausible.first() {
        // A fill value repeats; values in the wrong unit vary.
        let varied = implausible.iter().any(|(_, value)| *value != example);
        let wrong_unit = varied && implausible.len() * 4 > plausible;
        let kind = if wrong_unit { FlawKind::WrongUnit } else { FlawKind::Implausible };
        record(kind, first_s, example, implausible.len());
    }
}

/// A packing spans a file's extremes, which no weather crosses from one step to the next, unless
/// the file has only a few steps.
fn leaps(
    variable: &Variable,
    Contribution { wrap, steps, values, .. }: &Contribution,
) -> Vec<(i64, f32)> {
    let Some(wrap) = wrap.filter(|_| steps.len() > 100) else { return Vec::new() };
    let leap = |&[(from, earlier), (to, later)]: &[(usize, Step); 2]| {
        let leap = (values[to] - values[from]).abs();
        let is_leap = leap > 0.8 * wrap
            && (1..=LONGEST_STEP_S).contains(&(later.time_s - earlier.time_s))
            && [from, to].iter().all(|index| variable.plausible.contains(&values[*index]));
        is_leap.then_some((later.time_s, leap))
    };
    steps.array_windows().filter_map(leap).collect()
}

impl Flaw {
    /// Adds this to the flaw of its kind and variable, or to the list if there is none.
    pub(crate) fn add_to(self, flaws: &mut Vec<Flaw>) {
        match flaws.iter_mut().find(|f| (f.kind, f.variable) == (self.kind, self.variable)) {
            Some(known) => {
                known.count += self.count;
                if self.kind == FlawKind::Conflict {
                    known.example = known.example.max(self.example);
                }
            }
            None => flaws.push(self),
        }
    }
}

impl CellYear {
    fn drop_empty_instants(&mut self) {
        let holds_value =
            |i: usize| self.values.iter().any(|v| v.get(i).is_some_and(|x| !x.is_nan()));
        let kept: Vec<bool> = (0..self.times_s.len()).map(holds_value).collect();
        if kept.contains(&false) {
            retain(&mut self.times_s, &kept);
            retain(&mut self.provisional, &kept);
            self.values.iter_mut().for_each(|values| retain(values, &kept));
        }
    }
}

fn retain<T>(items: &mut Vec<T>, kept: &[bool]) {
    let mut kept = kept.iter();
    items.retain(|_| kept.next() == Some(&true));
    items.shrink_to_fit();
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Measure;

    const WIND: [Variable; 1] = [Variable {
        names: &["u"],
        measure: Measure::Speed,
        plausible: -150.0..=150.0,
        noise: 0.01,
        timing: crate::Timing::Series,
    }];

    /// A packing, whether the values are provisional, and (hour, value) pairs.
    type Source<'a> = (f64, bool, &'a [(i64, f32)]);

    fn merged(sources: &[Source]) -> CellYear {
        let split: Vec<(Vec<_>, Vec<f32>)> = (sources.iter())
            .map(|&(_, provisional, pairs)| {
                let step = |hour| Step { time_s: hour * 3600, provisional };
                pairs.iter().enumerate().map(|(i, pair)| ((i, step(pair.0)), pair.1)).unzip()
            })
            .collect();
        let contributions: Vec<_> = (sources.iter().zip(&split))
            .map(|(source, (steps, values))| Contribution {
                variable: 0,
                quantum: source.0,
                wrap: None,
                steps,
                values,
            })
            .collect();
        merge(&WIND, &contributions)
    }

    #[test]
    fn valid_beats_missing_final_beats_provisional_and_float_beats_packed() {
        let early: Source = (0.0, true, &[(0, 9.0), (1, 9.0), (2, 9.0), (3, 9.0)]);
        let packed: Source = (0.1, false, &[(2, f32::NAN), (1, 2.0), (0, 1.0)]);
        let float: Source = (0.0, false, &[(1, 2.04), (1, 2.04), (4, f32::NAN)]);
        for order in [[early, packed, float], [float, packed, early], [packed, early, float]] {
            let year = merged(&order);
            assert_eq!(year.times_s, [0, 3600, 7200, 10800]);
            assert_eq!(year.values[0], [1.0, 2.04, 9.0, 9.0]);
            assert_eq!(year.provisional, [false, false, true, true]);
            assert_eq!(year.flaws, []);
        }
    }

    #[test]
    fn final_values_that_disagree_are_flagged() {
        let year = merged(&[(0.0, false, &[(0, 1.0), (1, 2.0)]), (0.1, false, &[(1, 2.5)])]);
        let flaw =
            Flaw { kind: FlawKind::Conflict, variable: 0, count: 1, first_s: 3600, example: 0.5 };
        assert_eq!(year.flaws, [flaw]);
    }

    #[test]
    fn a_fill_value_is_missing_and_a_wrong_unit_is_told_from_it() {
        let filled = merged(&[(0.0, false, &[(0, -999.0), (1, 2.0), (2, -999.0)])]);
        assert_eq!(
            (&filled.times_s[..], filled.flaws[0].kind),
            (&[3600][..], FlawKind::Implausible)
        );
        let centimetres = merged(&[(0.0, false, &[(0, 720.0), (1, 90.0), (2, 410.0)])]);
        assert_eq!(centimetres.flaws[0].kind, FlawKind::WrongUnit);
    }
}
