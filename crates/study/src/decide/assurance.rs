//! How sure a decision is: its ranks under drawn errors, and each zone's cost under moved inputs.

use offing_core::Notices;
use offing_ranking::{Confidence, Contender, Doubt, Response};
use rayon::prelude::*;

use super::decision::Decision;
use super::merit;
use crate::appraise::{Appraisal, Appraised, Swing, doubt_of_atlas};
use crate::config::{Assumptions, Basis};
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

pub(crate) struct ZoneAssurance {
    pub(crate) confidence: Confidence,
    /// The ids of the zones that it is tied with, by rank.
    pub(crate) tied_with: Vec<String>,
    /// Of its best turbine.
    pub(crate) swings: Vec<Swing>,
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
    assumptions: &Assumptions,
    notices: &mut Notices,
) -> Assurance {
    let best = |index: usize| {
        let (best, turbines) = (decision.zones[index].best_turbine?, &design.zones[index].turbines);
        let (zone, appraisal) = (&survey.zones[index], &appraisal.zones[index][best]);
        Some(Appraised { zone, turbines, design: &turbines[best], appraisal })
    };
    let mut by_rank: Vec<usize> = (0..survey.zones.len()).collect();
    by_rank.sort_by_key(|index| decision.zones[*index].rank);
    let contender = |index: &usize| {
        let (zone, passes) = (&survey.zones[*index], decision.zones[*index].verdict.passes());
        let mut own = Contender::new(zone.id(), cell(zone), passes);
        if let Some(best) = best(*index) {
            own.merit = merit::response(decision.basis, best.appraisal);
            own.cost = merit::response(Basis::Lcoe, best.appraisal);
            own.doubts = best.doubts(assumptions);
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
    let of_zone = |index: usize| {
        let confidence = confidences[decision.zones[index].rank - 1].clone();
        ZoneAssurance {
            tied_with: confidence
                .tied_with
                .iter()
                .map(|own| contenders[*own].id.to_owned())
                .collect(),
            confidence,
            swings: best(index).and_then(|own| own.swings(assumptions)).unwrap_or_default(),
        }
    };
    Assurance {
        zones: (0..by_rank.len()).into_par_iter().map(of_zone).collect(),
        errors: errors_of_first(&contenders, &confidences),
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
    zone.wind
        .as_ref()
        .map_or(offing_core::LonLat { lon, lat }, |wind| wind.cell.near.centre)
        .to_string()
}
