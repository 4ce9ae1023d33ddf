//! What a farm and each of its turbines yield.

use std::ops::Range;

use offing_core::time::YEAR_H;
use offing_core::{Headway, Mean};
use offing_turbine::annual_energy_gwh;

use crate::flow::Flow;
use crate::{Losses, Placed, Step, Wake, WindTable};

/// The speeds at which wakes are worked out.
const SPEEDS: usize = 32;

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
}

impl FarmCurve {
    /// The mean power over some of the steps that it was made from.
    pub fn mean_kw(&self, steps: impl Iterator<Item = Step>) -> Option<f64> {
        let power_kw = |(row, above, beyond): (usize, usize, f64)| {
            let [from, to] = [above - 1, above].map(|node| f64::from(self.totals_kw[row][node]));
            from + (to - from) * beyond
        };
        let powers_kw = steps.map(|(direction_deg, speed_ms, hours)| {
            (self.wind.locate(direction_deg, speed_ms).map_or(0.0, power_kw), hours)
        });
        Mean::of(powers_kw).value()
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
        let each = headway.each_of(1 + usize::from(placed.len() > own));
        let wind = WindTable::<SPEEDS>::of(placed[0].machine, steps);
        let free_kw = wind.free_power_kw(placed[0].machine);
        let Flow { means_kw: among_kw, totals_kw } = Flow::of(wake, (placed, own), &wind, each);
        let alone_kw = match placed.len() > own {
            true => Flow::of(wake, (&placed[..own], own), &wind, each).means_kw,
            false => among_kw.clone(),
        };
        let losses = |turbines: Range<usize>| {
            let [alone_kw, among_kw] = [&alone_kw, &among_kw]
                .map(|powers_kw| powers_kw[turbines.clone()].iter().sum::<f64>());
            let count = turbines.len() as f64;
            Losses::of_farm(
                annual_energy_gwh(mean_gross_kw) * count,
                [free_kw * count, alone_kw, among_kw],
                other_losses,
            )
        };
        let output = Output {
            capacity_mw: own as f64 * rated_kw / 1000.0,
            losses: losses(0..own),
            turbines: (0..own).map(|index| losses(index..index + 1)).collect(),
        };
        (output, FarmCurve { wind, totals_kw })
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
