//! How often each zone comes first, and which zones the data cannot tell apart.

use offing_core::solve::quantile;
use rayon::prelude::*;

use crate::contender::Contender;
use crate::draws::Draws;

/// So many draws settle most pairs: a share from them has a deviation under 0.011 near the limit.
const FIRST_DRAWS: usize = 1000;
const SETTLING_MARGIN: f64 = 0.06;

/// How sure one zone's place is.
///
/// ```
/// use offing_ranking::{Confidence, Contender, Doubt, Lever, Response};
///
/// let zones = [("A", 0.50), ("B", 0.49), ("C", 0.40)].map(|(id, net_cf)| {
///     let mut zone = Contender::new(id, id.to_owned(), Some(true));
///     zone.merit = Some(Response::of_energy(net_cf));
///     zone.doubts.push(Doubt::new("wind", Lever::Energy, 0.03));
///     zone
/// });
/// let sure = Confidence::of(&zones, 10_000);
/// assert_eq!(sure.iter().map(|own| &own.tied_with[..]).collect::<Vec<_>>(), [&[1][..], &[0], &[]]);
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Confidence {
    /// The share of the draws in which it is first. Equals split a draw.
    pub first_share: Option<f64>,
    /// The share in which the first zone is ahead of it, unless screening settles that.
    pub behind_first_share: Option<f64>,
    /// The indices of the zones with which neither is ahead often enough.
    pub tied_with: Vec<usize>,
    /// The 10th and 90th percentiles of its cost.
    pub cost_range: Option<[f64; 2]>,
}

/// A zone's merit in each draw. Single precision makes equal what differs only by rounding.
struct Drawn {
    index: usize,
    passes: Option<bool>,
    merits: Vec<f32>,
}

impl Confidence {
    /// A zone is clear of another if it is ahead in this share of the draws.
    const CLEAR_SHARE: f64 = 0.9;
    /// Pairs grow with the square of the zones, so only the best so many are compared.
    pub const MOST_COMPARED: usize = 500;

    /// For each of some zones, which are in the order of their ranks.
    pub fn of(zones: &[Contender], draws: usize) -> Vec<Confidence> {
        let draws = Draws::new(draws, zones);
        let draw = |(index, zone): (usize, &Contender)| {
            let merit = zone.merit.as_ref().filter(|_| index < Self::MOST_COMPARED);
            if merit.is_none() && zone.cost.is_none() {
                return (Confidence::default(), None);
            }
            let (mut merits, mut costs) = (Vec::new(), Vec::new());
            for factors in draws.factors(zone) {
                merits.extend(merit.map(|own| own.merit(factors) as f32));
                costs.extend(zone.cost.as_ref().map(|own| -own.merit(factors)));
            }
            let cost_range = quantile(&mut costs, 0.1).zip(quantile(&mut costs, 0.9));
            let drawn = merit.map(|_| Drawn { index, passes: zone.passes, merits });
            (Confidence { cost_range: cost_range.map(Into::into), ..Confidence::default() }, drawn)
        };
        let (mut all, drawn): (Vec<_>, Vec<_>) = zones.par_iter().enumerate().map(draw).unzip();
        let drawn: Vec<Drawn> = drawn.into_iter().flatten().collect();
        if let [first, _, ..] = &drawn[..]
            && first.index == 0
        {
            share_first_place(&drawn, &mut all);
        }
        for [one, other] in ties(&drawn) {
            all[one].tied_with.push(other);
            all[other].tied_with.push(one);
        }
        all
    }
}

fn share_first_place(drawn: &[Drawn], all: &mut [Confidence]) {
    let first = &drawn[0];
    let (rivals, others): (Vec<&Drawn>, Vec<&Drawn>) =
        drawn.iter().partition(|own| own.passes == first.passes);
    let (mut best, mut winners) = (first.merits.clone(), vec![0.0; first.merits.len()]);
    for zone in &rivals {
        best.iter_mut().zip(&zone.merits).for_each(|(best, own)| *best = best.max(*own));
    }
    for zone in &rivals {
        let wins = zone.merits.iter().zip(&best).map(|(own, best)| f64::from(own == best));
        winners.iter_mut().zip(wins).for_each(|(count, win)| *count += win);
    }
    for zone in rivals {
        let won = (0..best.len()).filter(|draw| zone.merits[*draw] == best[*draw]);
        let won = won.fold(0.0, |sum, draw| sum + 1.0 / winners[draw]);
        all[zone.index].first_share = Some(won / best.len() as f64);
        all[zone.index].behind_first_share =
            (zone.index > 0).then(|| ahead_share(&first.merits, &zone.merits));
    }
    others.into_iter().for_each(|zone| all[zone.index].first_share = Some(0.0));
}

/// Each pair once, in order.
fn ties(drawn: &[Drawn]) -> Vec<[usize; 2]> {
    let is_tied = |one: &Drawn, other: &Drawn| {
        let clearness = |draws: usize| {
            let share = ahead_share(&one.merits[..draws], &other.merits[..draws]);
            share.max(1.0 - share) - Confidence::CLEAR_SHARE
        };
        let early = clearness(FIRST_DRAWS.min(one.merits.len()));
        (if early.abs() > SETTLING_MARGIN { early } else { clearness(one.merits.len()) }) < 0.0
    };
    let of_zone = |(place, one): (usize, &Drawn)| -> Vec<[usize; 2]> {
        let later = drawn[place + 1..].iter().filter(|other| other.passes == one.passes);
        later.filter(|other| is_tied(one, other)).map(|other| [one.index, other.index]).collect()
    };
    drawn.par_iter().enumerate().flat_map_iter(of_zone).collect()
}

/// Equal merits count half.
fn ahead_share(one: &[f32], other: &[f32]) -> f64 {
    let halves = one.iter().zip(other).map(|(a, b)| u32::from(a > b) + u32::from(a >= b));
    f64::from(halves.sum::<u32>()) / (2 * one.len()) as f64
}
