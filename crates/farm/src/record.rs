//! The wind at one kind of rotor, month by month.

use offing_core::{CalendarPeriod, Mean, Record, WindYear};
use offing_turbine::Curve;

use crate::Step;

/// A record of the speeds that a power curve sees.
#[derive(Clone, Debug)]
pub struct RotorWind {
    pub(crate) years: Vec<RotorYear>,
    /// Whether the pooled years are complete ones.
    pub(crate) is_complete: bool,
    pub(crate) is_dated: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct RotorYear {
    pub(crate) period: CalendarPeriod,
    pub(crate) is_pooled: bool,
    pub(crate) coverage: f64,
    pub(crate) months: Vec<RotorMonth>,
}

#[derive(Clone, Debug)]
pub(crate) struct RotorMonth {
    pub(crate) period: CalendarPeriod,
    pub(crate) steps: Vec<Step>,
}

impl RotorWind {
    /// `speeds_ms` gives a year's speeds at the rotor, one for each of its steps.
    pub fn of(record: &Record<WindYear>, speeds_ms: impl Fn(&WindYear) -> Vec<f64>) -> RotorWind {
        let pooled: Vec<i32> = record.pooled().map(|year| year.year).collect();
        let years = record.0.iter().map(|year| {
            let (speeds_ms, directions_deg) = (speeds_ms(&year.series), &year.series.direction_deg);
            let months = year.sampling.months.iter().filter_map(|month| {
                let step = |step: usize| (directions_deg[step], speeds_ms[step], month.step_h);
                let period = CalendarPeriod::month(year.year, month.month)?;
                Some(RotorMonth { period, steps: month.steps.clone().map(step).collect() })
            });
            RotorYear {
                period: CalendarPeriod::year(year.year),
                is_pooled: pooled.contains(&year.year),
                coverage: year.sampling.coverage,
                months: months.collect(),
            }
        });
        RotorWind {
            years: years.collect(),
            is_complete: record.is_complete(),
            is_dated: record.is_dated(),
        }
    }

    /// The steps that the long-term yield is from.
    pub fn pooled_steps(&self) -> impl Iterator<Item = Step> + Clone + '_ {
        self.pooled().flat_map(RotorYear::steps)
    }

    pub(crate) fn pooled(&self) -> impl Iterator<Item = &RotorYear> + Clone {
        self.years.iter().filter(|year| year.is_pooled)
    }

    /// Each month, and whether its year is pooled.
    pub(crate) fn months(&self) -> impl Iterator<Item = (&RotorMonth, bool)> {
        self.years.iter().flat_map(|year| year.months.iter().map(|month| (month, year.is_pooled)))
    }

    pub(crate) fn mean_ms(&self) -> f64 {
        Mean::of(self.pooled_steps().map(|(_, speed_ms, hours)| (speed_ms, hours)))
            .value()
            .unwrap_or(0.0)
    }
}

impl RotorYear {
    pub(crate) fn steps(&self) -> impl Iterator<Item = Step> + Clone + '_ {
        self.months.iter().flat_map(|month| month.steps.iter().copied())
    }
}

impl RotorMonth {
    pub(crate) fn hours(&self) -> f64 {
        self.steps.iter().map(|(_, _, hours)| hours).sum()
    }

    /// What a turbine without wakes makes, with each speed multiplied by `speed_ratio`.
    pub(crate) fn energy_kwh(&self, curve: &Curve, speed_ratio: f64) -> f64 {
        self.steps
            .iter()
            .map(|(_, speed_ms, hours)| curve.power_kw(speed_ms * speed_ratio) * hours)
            .sum()
    }
}
