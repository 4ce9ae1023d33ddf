//! What a farm and each of its turbines yield.

use offing_core::time::YEAR_H;
use offing_core::{Headway, Mean};
use offing_turbine::annual_energy_gwh;

use crate::cluster::{Cluster, Flow};
use crate::losses::unless_rounding;
use crate::{Losses, Placed, Stand, Step, Surroundings, Wake, WindTable};

/// The speeds at which wakes are worked out.
pub(crate) const SPEEDS: usize = 32;

/// A farm's yield.
#[derive(Clone, Debug)]
pub struct Output {
    /// Its rated power.
    pub capacity_mw: f64,
    /// Of the whole farm.
    pub losses: Losses,
    /// Of each turbine, in the order of the layout.
    pub turbines: Vec<Losses>,
}

/// A whole farm's power in all its wakes, by the free wind.
#[derive(Clone, Debug)]
pub struct FarmCurve {
    wind: WindTable<SPEEDS>,
    totals_kw: Vec<[f32; SPEEDS]>,
    /// Without wakes, at each speed.
    free_kw: [f32; SPEEDS],
}

/// A farm before its wakes.
pub(crate) struct FreeFarm<'a> {
    pub(crate) stands: &'a [Stand<'a>],
    /// Each one's mean power, from the hours themselves.
    pub(crate) gross_kw: &'a [f64],
    pub(crate) capacity_mw: f64,
}

/// The same after them.
pub(crate) struct Waked {
    pub(crate) output: Output,
    pub(crate) curve: FarmCurve,
    /// For each other farm, its share of what the farm's own wakes leave.
    pub(crate) taken: Vec<f64>,
}

impl FreeFarm<'_> {
    /// Over the speeds at which any of its turbines runs.
    pub(crate) fn table(&self, steps: impl Iterator<Item = Step> + Clone) -> WindTable<SPEEDS> {
        let running = self
            .stands
            .iter()
            .map(|own| own.placed.machine.running_ms.map(|ms| ms / own.speed_ratio));
        let span_ms =
            running.fold([f64::MAX, f64::MIN], |all, own| [all[0].min(own[0]), all[1].max(own[1])]);
        WindTable::spanning(span_ms, steps)
    }

    /// The table gives each turbine's losses as shares, and those are taken from its gross power.
    pub(crate) fn waked(
        &self,
        wake: Wake,
        wind: WindTable<SPEEDS>,
        others: &Surroundings,
        headway: Headway,
    ) -> Waked {
        let by_speed: [f64; SPEEDS] =
            std::array::from_fn(|lane| wind.shares.iter().map(|row| row[lane]).sum());
        let (mut free_kw, mut worths) = ([0.0; SPEEDS], Vec::new());
        for (Stand { placed, speed_ratio }, gross_kw) in self.stands.iter().zip(self.gross_kw) {
            let powers_kw =
                wind.speeds_ms.map(|ms| placed.machine.at(ms as f32 * *speed_ratio as f32)[0]);
            free_kw.iter_mut().zip(powers_kw).for_each(|(sum, own)| *sum += own);
            let mean_kw: f64 =
                powers_kw.iter().zip(by_speed).map(|(own, share)| f64::from(*own) * share).sum();
            worths.push(if mean_kw > 0.0 { gross_kw / mean_kw } else { 0.0 });
        }
        let Flow { alone_kw, among_kw, totals_kw, taken_kw } =
            Cluster { wake, own: self.stands, worths: &worths, others }.flow(&wind, headway);
        let of_turbine = |index: usize| {
            [self.gross_kw[index], alone_kw[index] * worths[index], among_kw[index] * worths[index]]
        };
        let turbines_kw: Vec<[f64; 3]> = (0..worths.len()).map(of_turbine).collect();
        let farm_kw: [f64; 3] =
            std::array::from_fn(|stage| turbines_kw.iter().map(|own| own[stage]).sum());
        let losses =
            |powers_kw: [f64; 3]| Losses::of_wakes(annual_energy_gwh(powers_kw[0]), powers_kw);
        Waked {
            output: Output {
                capacity_mw: self.capacity_mw,
                losses: losses(farm_kw),
                turbines: turbines_kw.into_iter().map(losses).collect(),
            },
            curve: FarmCurve { wind, totals_kw, free_kw },
            taken: taken_kw
                .into_iter()
                .map(|own_kw| unless_rounding(own_kw / farm_kw[1]))
                .collect(),
        }
    }
}

impl FarmCurve {
    /// The mean power over some of the steps that it was made from.
    pub fn mean_kw(&self, steps: impl Iterator<Item = Step>) -> Option<f64> {
        Mean::of(self.powers_kw(steps)).value()
    }

    /// The mean square of the power over the square of its mean; 1 if there is no power.
    pub(crate) fn peakiness(&self, steps: impl Iterator<Item = Step>) -> f64 {
        let [mut mean, mut square] = [Mean::default(); 2];
        for (power_kw, hours) in self.powers_kw(steps) {
            mean.add(power_kw, hours);
            square.add(power_kw * power_kw, hours);
        }
        let ratio = mean.value().zip(square.value()).map(|(mean, square)| square / (mean * mean));
        ratio.filter(|ratio| ratio.is_finite()).unwrap_or(1.0)
    }

    /// In each step, with its hours.
    pub(crate) fn powers_kw(
        &self,
        steps: impl Iterator<Item = Step>,
    ) -> impl Iterator<Item = (f64, f64)> {
        let power_kw = |(row, above, beyond): (usize, usize, f64)| {
            between(&self.totals_kw[row], above, beyond)
        };
        steps.map(move |(direction_deg, speed_ms, hours)| {
            (self.wind.locate(direction_deg, speed_ms).map_or(0.0, power_kw), hours)
        })
    }

    /// The share of some steps' energy that the wakes leave.
    pub(crate) fn efficiency(&self, steps: &[Step]) -> f64 {
        let (mut waked_kwh, mut free_kwh) = (0.0, 0.0);
        for &(direction_deg, speed_ms, hours) in steps {
            if let Some((row, above, beyond)) = self.wind.locate(direction_deg, speed_ms) {
                waked_kwh += between(&self.totals_kw[row], above, beyond) * hours;
                free_kwh += between(&self.free_kw, above, beyond) * hours;
            }
        }
        if free_kwh > 0.0 { waked_kwh / free_kwh } else { 1.0 }
    }

    /// By how many per cent the energy grows when each speed grows by 1 %. Wakes keep turbines
    /// under their rating, so this is more than for one that stands alone.
    pub fn sensitivity(&self, steps: impl Iterator<Item = Step> + Clone) -> f64 {
        let [slower_kw, faster_kw] = [0.98, 1.02].map(|factor| {
            let scaled = steps.clone().map(|step| (step.0, step.1 * factor, step.2));
            self.mean_kw(scaled).unwrap_or(0.0)
        });
        (faster_kw - slower_kw) / (faster_kw + slower_kw).max(f64::MIN_POSITIVE) / 0.02
    }
}

fn between(powers_kw: &[f32; SPEEDS], above: usize, beyond: f64) -> f64 {
    let [from, to] = [above - 1, above].map(|node| f64::from(powers_kw[node]));
    from + (to - from) * beyond
}

impl Output {
    /// The first `own` of `placed` are the farm's, and the rest its neighbours'. Each of its turbines
    /// has the rating and the mean power without wakes that are given.
    pub fn of(
        wind: (Wake, impl Iterator<Item = Step> + Clone),
        farm: (&[Placed], usize),
        powers_kw: [f64; 2],
        other_losses: &[(&'static str, f64)],
    ) -> (Output, FarmCurve) {
        Output::of_with(wind, farm, powers_kw, other_losses, Headway::UNSEEN)
    }

    /// The same, and says how far it has come.
    pub fn of_with(
        (wake, steps): (Wake, impl Iterator<Item = Step> + Clone),
        (placed, own): (&[Placed], usize),
        [rated_kw, mean_gross_kw]: [f64; 2],
        other_losses: &[(&'static str, f64)],
        headway: Headway,
    ) -> (Output, FarmCurve) {
        let stands: Vec<Stand> = placed.iter().map(|placed| placed.in_wind(1.0)).collect();
        let (stands, neighbours) = stands.split_at(own);
        let capacity_mw = own as f64 * rated_kw / 1000.0;
        let free = FreeFarm { stands, gross_kw: &vec![mean_gross_kw; own], capacity_mw };
        let others = Surroundings::existing(vec![neighbours.to_vec()]);
        let Waked { output, curve, .. } = free.waked(wake, free.table(steps), &others, headway);
        (output.after(other_losses), curve)
    }

    /// The same farm after further losses, which every turbine has alike.
    #[must_use]
    pub fn after(&self, others: &[(&'static str, f64)]) -> Output {
        let after = |losses: &Losses| {
            let own = losses.items.iter().map(|loss| (loss.name, loss.share));
            Losses::of(losses.gross_gwh, own.chain(others.iter().copied()))
        };
        Output {
            capacity_mw: self.capacity_mw,
            losses: after(&self.losses),
            turbines: self.turbines.iter().map(after).collect(),
        }
    }

    /// The capacity factor at P50.
    pub fn net_cf(&self) -> f64 {
        self.losses.net_gwh() * 1000.0 / (self.capacity_mw * YEAR_H)
    }
}
