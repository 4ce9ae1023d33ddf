//! The errors that a turbine's yield and cost may hold, and how far zones share each.

use offing_climate::Bias;
use offing_core::{Notices, Period};
use offing_farm::{Doubts, ENERGY_DOUBTS, Uncertainty, Variation};
use offing_ranking::{Doubt, Lever};

use super::appraisal::{TurbineAppraisal, uncertainty_of};
use crate::config::{Assumptions, RankErrors, USUAL_LIFETIME_YEARS};
use crate::design::TurbineDesign;
use crate::survey::ZoneSurvey;

/// For a wind that no Weibull distribution fits: about that of a windy sea.
const USUAL_SENSITIVITY: f64 = 1.0;

/// One turbine of one zone, as far as the steps have taken it.
#[derive(Clone, Copy)]
pub(crate) struct Appraised<'a> {
    pub(crate) zone: &'a ZoneSurvey,
    /// All of that zone's, which its farm may be made of.
    pub(crate) turbines: &'a [TurbineDesign],
    pub(crate) design: &'a TurbineDesign,
    pub(crate) appraisal: &'a TurbineAppraisal,
}

impl Appraised<'_> {
    /// Those of its yield, then those of its cost if it has one.
    pub(crate) fn doubts(self, assumptions: &Assumptions) -> Vec<Doubt> {
        let errors = assumptions.rank_errors;
        let of_energy = self.uncertainty(assumptions).0.into_iter().map(|part| {
            let doubt = Doubt::new(part.name, Lever::Energy, part.sigma);
            match part.name {
                Uncertainty::SPEED => of_speed(part.sigma, errors),
                name if Uncertainty::OF_YEARS.contains(&name) => {
                    doubt.shared(errors.years_shared, 0.0)
                }
                _ => doubt.shared(errors.energy_shared, 0.0),
            }
        });
        let of_cost = [
            Doubt::new("capex", Lever::Capital, errors.capex_sigma)
                .shared(errors.capex_shared, 0.0),
            Doubt::new("opex", Lever::Operation, errors.opex_sigma).shared(errors.opex_shared, 0.0),
        ];
        of_energy.chain(of_cost.into_iter().filter(|_| self.appraisal.price.is_some())).collect()
    }

    /// Its farm's. A turbine alone has no P90, but the same errors.
    pub(super) fn uncertainty(self, assumptions: &Assumptions) -> Uncertainty {
        if let Some(farm) = &self.appraisal.farm {
            return farm.uncertainty.clone();
        }
        let doubts = match &assumptions.farm {
            Some(assumed) => assumed.doubts(self.speed_sigma(assumptions)),
            None => Doubts {
                speed: self.speed_sigma(assumptions),
                interannual: None,
                energy: ENERGY_DOUBTS.to_vec(),
                lifetime_years: (assumptions.costs.as_ref())
                    .map_or(USUAL_LIFETIME_YEARS, |own| own.costing.finance.lifetime_years)
                    .into(),
            },
        };
        let periods = self.zone.climates().iter().zip(&self.design.yields);
        let years =
            periods.filter(|(own, _)| own.complete && matches!(own.period, Period::Year(_)));
        let yearly_kw: Vec<f64> = years.map(|(_, own)| own.operation.power_kw).collect();
        let record_years = yearly_kw.len().max(1) as f64;
        let variation = Variation { sensitivity: self.sensitivity(), yearly_kw, record_years };
        uncertainty_of(self.zone, self.design, &doubts, &variation, &mut Notices::default())
    }

    /// Of the mean speed, as a share of it.
    pub(crate) fn speed_sigma(self, assumptions: &Assumptions) -> f64 {
        let surveyed = self.zone.wind.as_ref().map(|wind| wind.speed_sigma);
        given_speed_sigma(assumptions).or(surveyed).unwrap_or_default()
    }

    /// By how many per cent its yield grows with 1 % of speed.
    pub(super) fn sensitivity(self) -> f64 {
        let alone = || {
            self.design.yields[0].sensitivity(self.design.turbine(), self.zone.climates().first()?)
        };
        let of_farm = self.design.farm.as_ref().map(|farm| farm.made.variation.sensitivity);
        of_farm.or_else(alone).unwrap_or(USUAL_SENSITIVITY)
    }
}

/// The one error of a zone that the atlas's speed ranks.
pub(crate) fn doubt_of_atlas(assumptions: &Assumptions) -> Doubt {
    let sigma = given_speed_sigma(assumptions).unwrap_or(Bias::ATLAS_SPEED_DOUBT);
    of_speed(sigma, assumptions.rank_errors)
}

fn given_speed_sigma(assumptions: &Assumptions) -> Option<f64> {
    assumptions.farm.as_ref()?.speed_sigma
}

fn of_speed(sigma: f64, errors: RankErrors) -> Doubt {
    Doubt::new(Uncertainty::SPEED, Lever::Energy, sigma)
        .shared(errors.speed_shared, errors.cell_shared)
}
