//! A farm of one or several kinds of turbine, each in its own wind, run through a record.

use offing_core::{CalendarPeriod, Headway, Sampling};
use offing_turbine::Turbine;

use crate::gross::Gross;
use crate::output::{FreeFarm, Waked};
use crate::{
    FarmCurve, Machine, Output, Placed, Point, RotorWind, Stand, Surroundings, Variation, Wake,
};

/// One kind of turbine in a farm.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Kind<'a> {
    /// What it is.
    pub turbine: &'a Turbine,
    /// The same on its hub.
    pub machine: Machine,
    /// The wind at its rotor.
    pub wind: RotorWind,
}

/// Where one turbine stands.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Position {
    /// Its place.
    pub at: Point,
    /// Its index among the farm's kinds.
    pub kind: usize,
    /// Its free speed over that of its kind's record.
    pub speed_ratio: f64,
}

/// What a farm makes after its wakes, and before any other loss.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Production {
    /// In the long term.
    pub output: Output,
    /// How that varies.
    pub variation: Variation,
    /// Each year of the record, followed by its months.
    pub periods: Vec<PeriodYield>,
    /// For each other farm, the share that it takes of what the farm's own wakes leave.
    pub taken: Vec<f64>,
    /// The mean square of its hourly power over the square of the mean. A cable's losses grow with it.
    pub peakiness: f64,
    curve: FarmCurve,
    /// The index of the kind whose wind that curve is by.
    leading: usize,
}

/// A farm's energy in one year or month.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct PeriodYield {
    /// Which it is.
    pub period: CalendarPeriod,
    /// Those of its hours that the record holds.
    pub hours: f64,
    /// The energy of those hours.
    pub energy_gwh: f64,
}

impl<'a> Kind<'a> {
    /// All the kinds of a farm have their wind from the same record.
    pub fn new(turbine: &'a Turbine, machine: Machine, wind: RotorWind) -> Kind<'a> {
        Kind { turbine, machine, wind }
    }
}

impl Position {
    /// A turbine of the farm's `kind`, whose free speed is `speed_ratio` times that kind's.
    pub fn new(at: Point, kind: usize, speed_ratio: f64) -> Position {
        Position { at, kind, speed_ratio }
    }
}

impl Production {
    /// Wakes are worked out in the wind of the kind with most capacity, and the speed ratios of the
    /// `others` are to that.
    ///
    /// # Panics
    ///
    /// If there is no position, or one names a kind that is not there.
    pub fn of(
        wake: Wake,
        kinds: &[Kind],
        positions: &[Position],
        others: &Surroundings,
        headway: Headway,
    ) -> Production {
        let capacity_kw = |kind: &usize| {
            positions.iter().filter(|own| own.kind == *kind).count() as f64
                * kinds[*kind].turbine.rated_kw()
        };
        let leading = (0..kinds.len()).max_by(|a, b| capacity_kw(a).total_cmp(&capacity_kw(b)));
        let leading = leading.unwrap_or_default();
        let wind = &kinds[leading].wind;
        let by_height = |index: usize| match index == leading {
            true => 1.0,
            false => Some(kinds[index].wind.mean_ms() / wind.mean_ms())
                .filter(|own| own.is_normal())
                .unwrap_or(1.0),
        };
        let by_height: Vec<f64> = (0..kinds.len()).map(by_height).collect();
        let stand = |&Position { at, kind, speed_ratio }: &Position| {
            Placed { at, machine: &kinds[kind].machine }.in_wind(speed_ratio * by_height[kind])
        };
        let stands: Vec<Stand> = positions.iter().map(stand).collect();
        let Gross { means_kw, months_kwh } = Gross::of(kinds, positions);
        let rated_kw: f64 = (0..kinds.len()).map(|kind| capacity_kw(&kind)).sum();
        let free =
            FreeFarm { stands: &stands, gross_kw: &means_kw, capacity_mw: rated_kw / 1000.0 };
        let mut table = free.table(wind.pooled_steps());
        table.cover(wind.years.iter().filter(|year| !year.is_pooled).flat_map(|year| year.steps()));
        let Waked { output, curve, taken } = free.waked(wake, table, others, headway);
        let complete = wind.pooled().filter(|_| wind.is_complete);
        let variation = Variation {
            sensitivity: curve.sensitivity(wind.pooled_steps()),
            yearly_kw: complete.filter_map(|year| curve.mean_kw(year.steps())).collect(),
            record_years: wind.pooled().map(|year| year.coverage).sum(),
        };
        let periods = match wind.is_dated {
            true => periods(wind, &months_kwh, &curve, output.losses.net_gwh()),
            false => Vec::new(),
        };
        Production {
            output,
            variation,
            periods,
            taken,
            peakiness: curve.peakiness(wind.pooled_steps()),
            curve,
            leading,
        }
    }

    /// The farm's power in each step that its record samples, in order. `kinds` are those that it
    /// was made of.
    pub fn powers_kw(&self, kinds: &[Kind]) -> Vec<f64> {
        let steps = kinds[self.leading].wind.years.iter().flat_map(|year| year.steps());
        self.curve.powers_kw(steps).map(|(power_kw, _)| power_kw).collect()
    }
}

/// Each month's gross energy, less the wakes of its own hours.
fn periods(
    wind: &RotorWind,
    gross_kwh: &[f64],
    curve: &FarmCurve,
    yearly_gwh: f64,
) -> Vec<PeriodYield> {
    let (mut months, mut pooled) = (Vec::new(), [0.0; 2]);
    for ((month, is_pooled), gross_kwh) in wind.months().zip(gross_kwh) {
        let energy_gwh = gross_kwh / 1e6 * curve.efficiency(&month.steps);
        months.push(PeriodYield { period: month.period, hours: month.hours(), energy_gwh });
        if is_pooled {
            pooled = [pooled[0] + energy_gwh, pooled[1] + month.hours()];
        }
    }
    // The table of speeds errs a little otherwise in each month. This makes their mean the farm's yield.
    let mean_gwh = pooled[0] / pooled[1] * offing_core::time::YEAR_H;
    let scale = if mean_gwh > 0.0 { yearly_gwh / mean_gwh } else { 1.0 };
    months.iter_mut().for_each(|month| month.energy_gwh *= scale);
    let (mut months, mut periods) = (months.into_iter(), Vec::new());
    for year in &wind.years {
        let own: Vec<PeriodYield> = months.by_ref().take(year.months.len()).collect();
        let sum = |of: fn(&PeriodYield) -> f64| own.iter().map(of).sum();
        periods.push(PeriodYield {
            period: year.period,
            hours: sum(|own| own.hours),
            energy_gwh: sum(|own| own.energy_gwh),
        });
        periods.extend(own);
    }
    periods
}

impl PeriodYield {
    /// After a further loss, which is the same share in every hour.
    #[must_use]
    pub fn after(self, loss: f64) -> PeriodYield {
        PeriodYield { energy_gwh: self.energy_gwh * (1.0 - loss), ..self }
    }

    /// Over the hours that the record holds.
    pub fn capacity_factor(&self, capacity_mw: f64) -> f64 {
        self.energy_gwh * 1000.0 / (capacity_mw * self.hours)
    }

    /// Whether the record holds 98 % of the period.
    pub fn is_complete(&self) -> bool {
        self.hours >= Sampling::COMPLETE * self.period.hours()
    }
}
