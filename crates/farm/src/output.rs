//! What a farm and each of its turbines yield.

use std::ops::Range;

use offing_core::time::YEAR_H;
use offing_turbine::annual_energy_gwh;

use crate::flow::mean_powers_kw;
use crate::{Losses, Placed, Wake, WindTable};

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

impl Output {
    /// The first `own` of `placed` are the farm's, and the rest its neighbours'. Each of its turbines
    /// has the rating and the mean power without wakes that are given.
    pub fn of<const SPEEDS: usize>(
        (wake, wind): (Wake, &WindTable<SPEEDS>),
        (placed, own): (&[Placed], usize),
        [rated_kw, mean_gross_kw]: [f64; 2],
        other_losses: &[(&'static str, f64)],
    ) -> Output {
        let free_kw = placed.first().map_or(0.0, |first| wind.free_power_kw(first.machine));
        let alone_kw = mean_powers_kw(wake, &placed[..own], wind);
        let among_kw =
            if placed.len() > own { mean_powers_kw(wake, placed, wind) } else { alone_kw.clone() };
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
        Output {
            capacity_mw: own as f64 * rated_kw / 1000.0,
            losses: losses(0..own),
            turbines: (0..own).map(|index| losses(index..index + 1)).collect(),
        }
    }

    /// The capacity factor at P50.
    pub fn net_cf(&self) -> f64 {
        self.losses.net_gwh() * 1000.0 / (self.capacity_mw * YEAR_H)
    }
}
