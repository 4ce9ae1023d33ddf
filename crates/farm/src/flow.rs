//! The wind of one direction through some turbines, from upwind to downwind.

use std::ops::Range;

use multiversion::multiversion;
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

/// A placed machine in a wind of its own.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Stand<'a> {
    /// What and where it is.
    pub placed: Placed<'a>,
    /// Its free speed over that of the farm's record.
    pub speed_ratio: f64,
}

impl<'a> Placed<'a> {
    /// With a free speed of `speed_ratio` times that of the farm's record.
    pub fn in_wind(self, speed_ratio: f64) -> Stand<'a> {
        Stand { placed: self, speed_ratio }
    }
}

/// Each turbine's mean power in the wakes of all the others.
pub fn mean_powers_kw<const N: usize>(
    wake: Wake,
    farm: &[Placed],
    wind: &WindTable<N>,
) -> Vec<f64> {
    let in_direction = |row: usize| {
        let bearing = Bearing::of(wake, wind, row);
        let line = bearing.own(farm.iter().map(|placed| placed.in_wind(1.0)));
        bearing.pass(line, farm.len(), 0..0).powers_kw
    };
    let rows = (0..wind.shares.len()).into_par_iter().filter(|row| wind.blows[*row]);
    let by_direction: Vec<Vec<f64>> = rows.map(in_direction).collect();
    (0..farm.len()).map(|turbine| by_direction.iter().map(|own| own[turbine]).sum()).collect()
}

/// One direction of a table's wind.
pub(crate) struct Bearing<'a, const N: usize> {
    pub(crate) wake: Wake,
    sin_cos: (f64, f64),
    speeds_ms: &'a [f64; N],
    shares: &'a [f64; N],
}

/// A turbine as that wind meets it.
#[derive(Clone, Copy)]
pub(crate) struct Met<'a> {
    pub(crate) downwind_m: f32,
    pub(crate) across_m: f32,
    pub(crate) machine: &'a Machine,
    speed_ratio: f32,
    owner: Owner,
}

#[derive(Clone, Copy)]
pub(crate) enum Owner {
    /// The farm in question, with the turbine's index in it.
    Own(usize),
    /// Another, with that farm's index.
    Other(usize),
}

/// What the farm's own turbines make of one direction.
#[derive(Clone)]
pub(crate) struct Passage<const N: usize> {
    /// What it adds to each one's mean power.
    pub(crate) powers_kw: Vec<f64>,
    /// Of all together, at each speed.
    pub(crate) totals_kw: [f32; N],
    /// For each one, and each farm that is watched: that farm's part in the sum of its wakes.
    pub(crate) shade: Vec<f64>,
}

impl<'a, const N: usize> Bearing<'a, N> {
    pub(crate) fn of(wake: Wake, wind: &'a WindTable<N>, row: usize) -> Self {
        let sin_cos = libm::sincos(wind.direction_rad(row));
        Bearing { wake, sin_cos, speeds_ms: &wind.speeds_ms, shares: &wind.shares[row] }
    }

    pub(crate) fn meet<'m>(&self, stand: Stand<'m>, owner: Owner) -> Met<'m> {
        let ((sin, cos), Placed { at: [east, north], machine }) = (self.sin_cos, stand.placed);
        Met {
            downwind_m: (-east * sin - north * cos) as f32,
            across_m: (east * cos - north * sin) as f32,
            machine,
            speed_ratio: stand.speed_ratio as f32,
            owner,
        }
    }

    pub(crate) fn own<'m>(&self, farm: impl Iterator<Item = Stand<'m>>) -> Vec<Met<'m>> {
        farm.enumerate().map(|(index, stand)| self.meet(stand, Owner::Own(index))).collect()
    }

    /// `own` of the turbines are the farm's. The other farms that are `watched` get a `shade`.
    pub(crate) fn pass(&self, mut line: Vec<Met>, own: usize, watched: Range<usize>) -> Passage<N> {
        line.sort_by(|a, b| a.downwind_m.total_cmp(&b.downwind_m));
        pass(self, &line, own, watched)
    }
}

/// Turbines this nearly abreast do not shade each other.
const ABREAST_M: f32 = 0.01;

#[multiversion(targets("x86_64+avx2", "aarch64+neon"))]
fn pass<const N: usize>(
    &Bearing { wake, speeds_ms, shares, .. }: &Bearing<'_, N>,
    line: &[Met],
    own: usize,
    watched: Range<usize>,
) -> Passage<N> {
    let largest_radius_m =
        line.iter().map(|met| met.machine.diameter_m as f32 / 2.0).fold(0.0, f32::max);
    let [first_reach, widening] = wake.reach();
    let mut sums = vec![[0.0f32; N]; line.len()];
    let (mut powers_kw, mut totals_kw) = (vec![0.0; own], [0.0; N]);
    let mut shade = vec![0.0; own * watched.len()];
    for (rank, met) in line.iter().enumerate() {
        let (mut thrust, mut speed_shares) = ([0.0; N], sums[rank]);
        for share in &mut speed_shares {
            *share = wake.speed_share(*share, met.speed_ratio);
        }
        for lane in 0..N {
            let free_ms = speeds_ms[lane] as f32 * met.speed_ratio;
            let [power_kw, coefficient] = met.machine.in_wake(free_ms, speed_shares[lane]);
            if let Owner::Own(turbine) = met.owner {
                powers_kw[turbine] += f64::from(power_kw) * shares[lane];
                totals_kw[lane] += power_kw;
            }
            thrust[lane] = coefficient;
        }
        let source = wake.source(thrust, speed_shares, met.speed_ratio);
        let diameter_m = met.machine.diameter_m as f32;
        let reach_m = first_reach * diameter_m + largest_radius_m;
        for (other, sums) in line.iter().zip(&mut sums).skip(rank + 1) {
            let downwind_m = other.downwind_m - met.downwind_m;
            let across_m = other.across_m - met.across_m;
            if !(across_m.abs() < reach_m + widening * downwind_m && downwind_m > ABREAST_M) {
                continue;
            }
            let [from_m, to_m] = [met, other].map(|own| own.machine.hub_height_m);
            let target = Target {
                downwind: downwind_m / diameter_m,
                across: across_m / diameter_m,
                rises: [to_m - from_m, to_m + from_m].map(|rise_m| rise_m as f32 / diameter_m),
                radius: other.machine.diameter_m as f32 / 2.0 / diameter_m,
            };
            let before = *sums;
            wake.add(&source, &target, sums);
            if let (Owner::Other(farm), Owner::Own(turbine)) = (met.owner, other.owner)
                && watched.contains(&farm)
            {
                let added = (0..N).map(|lane| f64::from(sums[lane] - before[lane]) * shares[lane]);
                shade[turbine * watched.len() + farm - watched.start] += added.sum::<f64>();
            }
        }
    }
    Passage { powers_kw, totals_kw, shade }
}
