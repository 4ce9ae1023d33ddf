//! A farm among others: what it loses to itself, and to each of them.

use std::ops::Range;

use offing_core::Headway;
use rayon::prelude::*;

use crate::flow::{Bearing, Met, Owner, Passage};
use crate::{Stand, Wake, WindTable};

/// The other farms about one, in the order in which they were added.
#[derive(Clone, Debug, Default)]
pub struct Surroundings<'a> {
    /// Those that exist come first.
    farms: Vec<Vec<Stand<'a>>>,
    existing: usize,
    is_one_at_a_time: bool,
}

impl<'a> Surroundings<'a> {
    /// Farms that stand already.
    pub fn existing(farms: Vec<Vec<Stand<'a>>>) -> Self {
        Surroundings { existing: farms.len(), farms, is_one_at_a_time: false }
    }

    /// With new farms, which are all built. They share the loss that they add to the existing ones'.
    #[must_use]
    pub fn and_together(mut self, new: Vec<Vec<Stand<'a>>>) -> Self {
        self.farms.extend(new);
        self
    }

    /// With new farms that are alternatives. Each is told the loss that it alone would add, and none
    /// lowers the yield.
    #[must_use]
    pub fn and_each_alone(self, new: Vec<Vec<Stand<'a>>>) -> Self {
        Surroundings { is_one_at_a_time: true, ..self.and_together(new) }
    }
}

/// What a farm's turbines make of a table's wind.
pub(crate) struct Flow<const N: usize> {
    /// Each one's mean power in the farm's own wakes.
    pub(crate) alone_kw: Vec<f64>,
    /// The same in the other farms' too.
    pub(crate) among_kw: Vec<f64>,
    /// Of all together among the others, at each direction and speed.
    pub(crate) totals_kw: Vec<[f32; N]>,
    /// What each other farm takes.
    pub(crate) taken_kw: Vec<f64>,
}

/// A farm, and all that wakes it.
pub(crate) struct Cluster<'a> {
    pub(crate) wake: Wake,
    pub(crate) own: &'a [Stand<'a>],
    /// For each of its turbines: the true power without wakes over the table's.
    pub(crate) worths: &'a [f64],
    pub(crate) others: &'a Surroundings<'a>,
}

impl<'a> Cluster<'a> {
    pub(crate) fn flow<const N: usize>(&self, wind: &WindTable<N>, headway: Headway) -> Flow<N> {
        /// Bounds the turbines' powers in memory.
        const DIRECTIONS_AT_ONCE: usize = 60;
        let mut flow = Flow {
            alone_kw: vec![0.0; self.own.len()],
            among_kw: vec![0.0; self.own.len()],
            totals_kw: vec![[0.0; N]; wind.shares.len()],
            taken_kw: vec![0.0; self.others.farms.len()],
        };
        let rows: Vec<usize> = (0..wind.shares.len()).filter(|row| wind.blows[*row]).collect();
        let each = headway.each_of(rows.len());
        for rows in rows.chunks(DIRECTIONS_AT_ONCE) {
            let parts = rows.par_iter().map(|row| self.part(&Bearing::of(self.wake, wind, *row)));
            let parts: Vec<Flow<N>> = parts.inspect(|_| each.complete()).collect();
            for (row, part) in rows.iter().zip(parts) {
                add(&mut flow.alone_kw, &part.alone_kw);
                add(&mut flow.among_kw, &part.among_kw);
                add(&mut flow.taken_kw, &part.taken_kw);
                flow.totals_kw[*row] = part.totals_kw[0];
            }
        }
        flow
    }

    /// One direction: the farm alone, then with the existing farms, then with the new ones.
    fn part<const N: usize>(&self, bearing: &Bearing<N>) -> Flow<N> {
        let Surroundings { farms, existing, is_one_at_a_time } = self.others;
        let own = bearing.own(self.own.iter().copied());
        let (strip, mut taken_kw) = (Strip::of(self.wake, &own), vec![0.0; farms.len()]);
        let mut with = |(line, before): &(Vec<Met<'a>>, Passage<N>), added: Range<usize>| {
            let met = added.clone().flat_map(|farm| {
                farms[farm].iter().map(move |stand| bearing.meet(*stand, Owner::Other(farm)))
            });
            let wider: Vec<Met> =
                line.iter().copied().chain(met.filter(|met| strip.holds(met))).collect();
            (wider.len() > line.len()).then(|| {
                let after = bearing.pass(wider.clone(), self.own.len(), added.clone());
                self.blame(before, &after, &mut taken_kw[added]);
                (wider, after)
            })
        };
        let alone = bearing.pass(own.clone(), own.len(), 0..0);
        let (alone_kw, mut built) = (alone.powers_kw.clone(), (own, alone));
        built = with(&built, 0..*existing).unwrap_or(built);
        if *is_one_at_a_time {
            (*existing..farms.len()).for_each(|farm| drop(with(&built, farm..farm + 1)));
        } else {
            built = with(&built, *existing..farms.len()).unwrap_or(built);
        }
        Flow { alone_kw, among_kw: built.1.powers_kw, totals_kw: vec![built.1.totals_kw], taken_kw }
    }

    /// Shares each turbine's further loss by the farms' parts in its wakes. One that they reach only
    /// through its own farm's thrust follows the farm as a whole.
    fn blame<const N: usize>(&self, before: &Passage<N>, after: &Passage<N>, taken_kw: &mut [f64]) {
        let mut of_farm = vec![0.0; taken_kw.len()];
        after.shade.chunks(taken_kw.len()).for_each(|own| add(&mut of_farm, own));
        for (turbine, own) in after.shade.chunks(taken_kw.len()).enumerate() {
            let parts = if own.iter().any(|part| *part > 0.0) { own } else { &of_farm };
            let lost_kw =
                (before.powers_kw[turbine] - after.powers_kw[turbine]) * self.worths[turbine];
            let whole = parts.iter().sum::<f64>().max(f64::MIN_POSITIVE);
            taken_kw.iter_mut().zip(parts).for_each(|(sum, part)| *sum += lost_kw * (part / whole));
        }
    }
}

fn add(sums: &mut [f64], more: &[f64]) {
    sums.iter_mut().zip(more).for_each(|(sum, own)| *sum += own);
}

/// The sea upwind of a farm from which a wake can reach it.
struct Strip {
    across_m: [f32; 2],
    last_m: f32,
    largest_radius_m: f32,
    reach: [f32; 2],
}

impl Strip {
    fn of(wake: Wake, own: &[Met]) -> Strip {
        let most = |of: fn(&Met) -> f32| own.iter().map(of).fold(f32::MIN, f32::max);
        Strip {
            across_m: [-most(|met| -met.across_m), most(|met| met.across_m)],
            last_m: most(|met| met.downwind_m),
            largest_radius_m: most(|met| met.machine.diameter_m as f32 / 2.0),
            reach: wake.reach(),
        }
    }

    /// It is twice a wake's reach wider than the farm, so as to hold the turbines that shade those
    /// that shade the farm, and so change their thrust.
    fn holds(&self, met: &Met) -> bool {
        let (upwind_m, [first, widening]) = (self.last_m - met.downwind_m, self.reach);
        let reach_m =
            first * met.machine.diameter_m as f32 + self.largest_radius_m + widening * upwind_m;
        let [left_m, right_m] = self.across_m;
        upwind_m > 0.0 && (left_m - 2.0 * reach_m..right_m + 2.0 * reach_m).contains(&met.across_m)
    }
}
