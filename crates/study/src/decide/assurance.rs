//! How sure a decision is: its ranks under drawn errors and under open weights, and each zone's cost
//! under moved inputs.

use offing_core::Notices;
use offing_ranking::{Confidence, Contender, Doubt, Response};
use rayon::prelude::*;

use super::decision::Decision;
use super::{merit, sway};
use crate::appraise::{Appraisal, Appraised, Swing, doubt_of_atlas};
use crate::config::{Basis, Config, Suitability};
use crate::design::Design;
use crate::survey::{Survey, ZoneSurvey};

/// ERA5's grid, for a zone that has no cell of it.
const CELL_DEG: f64 = 0.25;

pub(crate) struct Assurance {
    /// In the order of the config.
    pub(crate) zones: Vec<ZoneAssurance>,
    /// The first zone's errors, if it has a rival.
    pub(crate) errors: Vec<RankError>,
}

#[derive(Default)]
pub(crate) struct ZoneAssurance {
    pub(crate) confidence: Confidence,
    /// The ids of the zones that it is tied with, by rank.
    pub(crate) tied_with: Vec<String>,
    /// Of its best turbine.
    pub(crate) swings: Vec<Swing>,
    /// Of all sets of weights, those under which it scores highest.
    pub(crate) weights_first_share: Option<f64>,
    /// Whether no other zone beats it on both cost and score.
    pub(crate) is_unbeaten: Option<bool>,
}

pub(crate) struct RankError {
    pub(crate) doubt: Doubt,
    /// The zone that most often beats the first.
    pub(crate) rival: String,
    /// What it adds to the doubt in the lead over that one.
    pub(crate) lead_sigma: Option<f64>,
}

pub(crate) fn assure(
    survey: &Survey,
    design: &Design,
    appraisal: &Appraisal,
    decision: &Decision,
    Config { assumptions, criteria, .. }: &Config,
    notices: &mut Notices,
) -> Assurance {
    let best = |index: usize| {
        let (best, turbines) = (decision.zones[index].best_turbine?, &design.zones[index].turbines);
        let (zone, appraisal) = (&survey.zones[index], &appraisal.zones[index][best]);
        Some(Appraised { zone, turbines, design: &turbines[best], appraisal })
    };
    let mut by_rank: Vec<usize> = (0..survey.zones.len()).collect();
    by_rank.sort_by_key(|index| decision.zones[*index].rank);
    let by_score = criteria.suitability.as_ref().filter(|_| decision.basis == Basis::Score);
    if by_score.is_some_and(|own| !sway::is_swayed(own)) && by_rank.len() > 1 {
        notices.note(
            "first_share and tied_with are empty, since no error of wind, yield or cost is drawn for \
             this score. weights_first_share tells how far the order rests on the weights.",
        );
    }
    let contender = |index: &usize| {
        let (zone, passes) = (&survey.zones[*index], decision.zones[*index].verdict.passes());
        let mut own = Contender::new(zone.id(), cell(zone), passes);
        if let Some(best) = best(*index) {
            own.merit = merit::response(decision.basis, best.appraisal);
            own.cost = merit::response(Basis::Lcoe, best.appraisal);
            own.doubts = best.doubts(assumptions);
        }
        let rating = &decision.zones[*index].rating;
        if let Some(suitability) =
            by_score.filter(|own| rating.score.is_some() && sway::is_swayed(own))
        {
            let (best, of_atlas) = (best(*index), doubt_of_atlas(assumptions));
            own.doubts.extend(best.is_none().then_some(of_atlas));
            let speed_sigma = best.map_or(of_atlas.sigma, |own| own.speed_sigma(assumptions));
            let turbine = best.map(|own| own.appraisal);
            own.merit = Some(sway::response(
                suitability,
                &rating.values,
                turbine,
                &own.doubts,
                speed_sigma,
            ));
        }
        own
    };
    let mut contenders: Vec<Contender> = by_rank.par_iter().map(contender).collect();
    let mut confidences = Confidence::of(&contenders, assumptions.rank_errors.draws);
    if decision.basis == Basis::AtlasSpeed {
        // The ranks then rest on the speed alone, and the costs on all the errors.
        for (own, index) in contenders.iter_mut().zip(&by_rank) {
            own.merit = survey.zones[*index].site.atlas_speed_ms().map(Response::of_energy);
            (own.cost, own.doubts) = (None, vec![doubt_of_atlas(assumptions)]);
        }
        let of_costs = confidences;
        confidences = Confidence::of(&contenders, assumptions.rank_errors.draws);
        confidences.iter_mut().zip(of_costs).for_each(|(own, of)| own.cost_range = of.cost_range);
    }
    if contenders.len() > Confidence::MOST_COMPARED {
        let most = Confidence::MOST_COMPARED;
        notices.note(format!("Only the best {most} zones have a first_share and a tied_with."));
    }
    let cost = |index: usize| best(index)?.appraisal.lcoe_per_mwh();
    let open = criteria.suitability.as_ref().map(|own| OpenWeights::of(own, decision, cost));
    let of_zone = |index: usize| {
        let confidence = confidences[decision.zones[index].rank - 1].clone();
        ZoneAssurance {
            tied_with: confidence
                .tied_with
                .iter()
                .map(|own| contenders[*own].id.to_owned())
                .collect(),
            confidence,
            weights_first_share: open.as_ref().and_then(|own| own.first_shares[index]),
            is_unbeaten: open.as_ref().and_then(|own| own.are_unbeaten[index]),
            swings: best(index).and_then(|own| own.swings(assumptions)).unwrap_or_default(),
        }
    };
    Assurance {
        zones: (0..by_rank.len()).into_par_iter().map(of_zone).collect(),
        errors: errors_of_first(&contenders, &confidences),
    }
}

/// For each zone, in the order of the config.
struct OpenWeights {
    first_shares: Vec<Option<f64>>,
    are_unbeaten: Vec<Option<bool>>,
}

impl OpenWeights {
    /// A zone that screening puts behind another is first under no weights, and beats none.
    fn of(
        suitability: &Suitability,
        decision: &Decision,
        cost: impl Fn(usize) -> Option<f64>,
    ) -> OpenWeights {
        let zones = &decision.zones;
        let standing = zones.iter().find(|own| own.rank == 1).map(|own| own.verdict.passes());
        let is_rival = |index: usize| Some(zones[index].verdict.passes()) == standing;
        let unknown = vec![f64::NAN; suitability.criteria.len()];
        let values =
            |index: usize| if is_rival(index) { &zones[index].rating.values[..] } else { &unknown };
        let shares =
            suitability.weighting.first_shares(&(0..zones.len()).map(values).collect::<Vec<_>>());
        let scored = zones.iter().filter(|own| own.rating.score.is_some()).count();
        let share = |(index, share): (usize, Option<f64>)| {
            let has_others = zones[index].rating.score.is_some() && scored > 1;
            share.or(has_others.then_some(f64::from(is_rival(index))))
        };
        let both = |index: usize| Some([cost(index)?, zones[index].rating.score?]);
        let of_rivals: Vec<_> =
            (0..zones.len()).map(|own| both(own).filter(|_| is_rival(own))).collect();
        let unbeaten = offing_suitability::unbeaten(&of_rivals).into_iter().enumerate();
        OpenWeights {
            first_shares: shares.into_iter().enumerate().map(share).collect(),
            are_unbeaten: unbeaten.map(|(index, own)| own.or(both(index).map(|_| false))).collect(),
        }
    }
}

fn errors_of_first(contenders: &[Contender], confidences: &[Confidence]) -> Vec<RankError> {
    let rivals = contenders.iter().zip(confidences);
    let rivals = rivals.filter_map(|(zone, own)| Some((zone, own.behind_first_share?)));
    let Some((rival, _)) = rivals.min_by(|a, b| a.1.total_cmp(&b.1)) else { return Vec::new() };
    let error = |doubt: &Doubt| RankError {
        doubt: *doubt,
        rival: rival.id.to_owned(),
        lead_sigma: contenders[0].lead_sigma(doubt, rival),
    };
    contenders[0].doubts.iter().map(error).collect()
}

fn cell(zone: &ZoneSurvey) -> String {
    let centre = zone.zone.shape.centre();
    let [lon, lat] = [centre.lon, centre.lat].map(|own| (own / CELL_DEG).round() * CELL_DEG);
    zone.era5().map_or(offing_core::LonLat { lon, lat }, |wind| wind.cell.near.centre).to_string()
}
