//! The wind through a farm, from upwind to downwind.

use multiversion::multiversion;
use offing_core::Headway;
use rayon::prelude::*;

use crate::wake::Target;
use crate::{Machine, Point, Wake, WindTable};

/// A machine and where it stands.
#[derive(Clone, Copy, Debug)]
pub struct Placed<'a> {
    /// Its position.
    pub at: Point,
    /// What it is.
    pub machine: &'a Machine,
}

/// What a farm makes of a table's wind.
pub(crate) struct Flow<const N: usize> {
    /// Each turbine's mean power.
    pub(crate) means_kw: Vec<f64>,
    /// The farm's own turbines together, at each direction that has wind and each speed.
    pub(crate) totals_kw: Vec<[f32; N]>,
}

impl<const N: usize> Flow<N> {
    /// The first `own` turbines are the farm's. The free speed is the same at every hub.
    pub(crate) fn of(
        wake: Wake,
        (farm, own): (&[Placed], usize),
        wind: &WindTable<N>,
        headway: Headway,
    ) -> Self {
        let each = headway.each_of(wind.shares.len());
        let (by_direction, totals_kw): (Vec<Vec<f64>>, _) = (wind.shares.par_iter().enumerate())
            .map(|(index, shares)| {
                let blowing = if shares.iter().any(|share| *share > 0.0) { farm } else { &[] };
                let from_rad = wind.direction_rad(index);
                let flow = one_direction(wake, (blowing, own), from_rad, &wind.speeds_ms, shares);
                each.complete();
                flow
            })
            .unzip();
        let mean_kw = |turbine: usize| -> f64 {
            by_direction.iter().filter_map(|powers_kw| powers_kw.get(turbine)).sum()
        };
        Flow { means_kw: (0..farm.len()).map(mean_kw).collect(), totals_kw }
    }
}

/// Each turbine's mean power in the wakes of all the others.
pub fn mean_powers_kw<const N: usize>(
    wake: Wake,
    farm: &[Placed],
    wind: &WindTable<N>,
) -> Vec<f64> {
    Flow::of(wake, (farm, farm.len()), wind, Headway::UNSEEN).means_kw
}

/// Turbines this nearly abreast do not shade each other.
const ABREAST_M: f32 = 0.01;

#[multiversion(targets("x86_64+avx2", "aarch64+neon"))]
fn one_direction<const N: usize>(
    wake: Wake,
    (farm, own): (&[Placed], usize),
    from_rad: f64,
    speeds_ms: &[f64; N],
    shares: &[f64; N],
) -> (Vec<f64>, [f32; N]) {
    let (sin, cos) = libm::sincos(from_rad);
    let turned = |Placed { at: [east, north], .. }: &Placed| {
        [-east * sin - north * cos, east * cos - north * sin].map(|m| m as f32)
    };
    let mut order: Vec<([f32; 2], usize)> = farm.iter().map(turned).zip(0..).collect();
    order.sort_by(|a, b| a.0[0].total_cmp(&b.0[0]));
    let largest_radius_m =
        farm.iter().map(|placed| placed.machine.diameter_m as f32 / 2.0).fold(0.0, f32::max);
    let [first_reach, widening] = wake.reach();

    let mut sums = vec![[0.0f32; N]; farm.len()];
    let (mut powers_kw, mut totals_kw) = (vec![0.0; farm.len()], [0.0; N]);
    for (rank, &([x, y], turbine)) in order.iter().enumerate() {
        let machine = farm[turbine].machine;
        let (mut thrust, mut speed_shares) = ([0.0; N], sums[rank]);
        for share in &mut speed_shares {
            *share = wake.speed_share(*share);
        }
        for lane in 0..N {
            let [power_kw, coefficient] = machine.at(speeds_ms[lane] as f32 * speed_shares[lane]);
            powers_kw[turbine] += f64::from(power_kw) * shares[lane];
            totals_kw[lane] += if turbine < own { power_kw } else { 0.0 };
            thrust[lane] = coefficient;
        }
        let source = wake.source(thrust, speed_shares);
        let diameter_m = machine.diameter_m as f32;
        let reach_m = first_reach * diameter_m + largest_radius_m;
        for (&([other_x, other_y], other), sums) in order.iter().zip(&mut sums).skip(rank + 1) {
            let (downwind_m, across_m) = (other_x - x, other_y - y);
            if across_m.abs() < reach_m + widening * downwind_m && downwind_m > ABREAST_M {
                let other = farm[other].machine;
                let rises_m = [
                    other.hub_height_m - machine.hub_height_m,
                    other.hub_height_m + machine.hub_height_m,
                ];
                let target = Target {
                    downwind: downwind_m / diameter_m,
                    across: across_m / diameter_m,
                    rises: rises_m.map(|rise_m| rise_m as f32 / diameter_m),
                    radius: other.diameter_m as f32 / 2.0 / diameter_m,
                };
                wake.add(&source, &target, sums);
            }
        }
    }
    (powers_kw, totals_kw)
}
