//! Appraises each turbine at each zone and station.

use offing_core::{Notices, Subject};
use offing_economics::{Cost, Hydrogen, Price};
use offing_farm::{
    Compared, Doubts, Output, PeriodYield, Uncertainty, Variation, compare_with_meter,
};
use offing_finance::Returns;
use offing_turbine::Energy;
use offing_yield::NetYield;

use super::business::{Books, Business};
use super::electrical::{Electrical, other_losses, review_electrical};
use super::pricing::Pricing;
use crate::config::{Assumptions, FarmAssumptions};
use crate::design::{Design, FarmDesign, Make, TurbineDesign};
use crate::inputs::Zone;
use crate::survey::{Survey, ZoneSurvey};

/// For each zone and each station, its turbines in the order of the design.
pub(crate) struct Appraisal {
    pub(crate) zones: Vec<Vec<TurbineAppraisal>>,
    pub(crate) stations: Vec<Vec<TurbineAppraisal>>,
    /// The share of what its wakes leave that a neighbour loses otherwise.
    pub(crate) other_farm_loss: f64,
}

pub(crate) struct TurbineAppraisal {
    /// Of one turbine with the flat loss, in each of the survey's periods. `all` comes first.
    pub(crate) yields: Vec<NetYield>,
    pub(crate) farm: Option<FarmAppraisal>,
    /// The capacity factor that pays: with `[farm]` the farm's, if there is room for it.
    pub(crate) delivered_cf: Option<f64>,
    pub(crate) price: Option<Price>,
    pub(crate) hydrogen: Option<Hydrogen>,
    /// With `[finance]`, in a zone.
    pub(crate) business: Option<Business>,
}

pub(crate) struct FarmAppraisal {
    /// After every loss.
    pub(crate) output: Output,
    /// The share of what its wakes leave that it loses otherwise.
    pub(crate) other_loss: f64,
    /// What its cables lose, even where a given loss is applied.
    pub(crate) electrical: Option<Electrical>,
    pub(crate) uncertainty: Uncertainty,
    /// Of the mean speed, as it was applied.
    pub(crate) speed_sigma: f64,
    /// Net, in each year and month of the record.
    pub(crate) periods: Vec<PeriodYield>,
    pub(crate) metered: Vec<Compared>,
}

/// What the turbine's power is sold as.
enum Seller {
    /// Itself, with the flat loss.
    Turbine,
    /// A farm, if there is room for one.
    Farm(Option<FarmAppraisal>),
}

pub(crate) fn appraise(
    survey: &Survey,
    design: &Design,
    assumptions: &Assumptions,
    notices: &mut Notices,
) -> Appraisal {
    let (mut zones, mut said) = (Vec::new(), Vec::new());
    for (zone, design) in survey.zones.iter().zip(&design.zones) {
        let mut of_zone = Notices::default();
        zones.push(at_zone(zone, &design.turbines, assumptions, &mut of_zone));
        said.extend(zone.wind.is_some().then_some((zone.id(), of_zone)));
    }
    notices.append_by_zone(said);
    let stations = (survey.stations.iter().zip(&design.stations))
        .map(|(survey, turbines)| at_station(&survey.station.id, turbines, assumptions, notices));
    let other_farm_loss = assumptions.farm.as_ref().map_or(0.0, FarmAssumptions::other_loss);
    Appraisal { zones, stations: stations.collect(), other_farm_loss }
}

fn at_zone(
    zone: &ZoneSurvey,
    turbines: &[TurbineDesign],
    assumptions: &Assumptions,
    notices: &mut Notices,
) -> Vec<TurbineAppraisal> {
    let Some(wind) = &zone.wind else { return Vec::new() };
    if let Some(era5) = zone.era5().filter(|own| own.is_scaled_to_atlas())
        && !zone.zone.meter.is_empty()
    {
        offing_farm::warn_of_meter_in_scaled_wind(zone.id(), era5.record_years, notices);
    }
    let appraise = |design: &TurbineDesign| {
        let seller = assumptions.farm.as_ref().map_or(Seller::Turbine, |assumed| {
            let appraise = |farm: &FarmDesign| {
                let sigmas = assumed.doubts(wind.speed_sigma);
                let uncertainty =
                    uncertainty_of(zone, design, &sigmas, &farm.made.variation, notices);
                FarmAppraisal::of(&zone.zone, farm, assumed, uncertainty, sigmas.speed, notices)
            };
            Seller::Farm(design.farm.as_ref().map(appraise))
        });
        let price = Pricing::of(assumptions).filter(|_| design.make != Make::Part);
        let price = price.and_then(|by| by.zone(zone, turbines, design, notices));
        let own = TurbineAppraisal::of(design, seller, price, assumptions);
        let books = assumptions.financing.as_ref().zip(assumptions.costs.as_ref());
        let business = books.and_then(|(financing, costs)| {
            Books { financing, costs }.business(
                design,
                own.price.as_ref()?,
                own.delivered_cf?,
                notices,
            )
        });
        TurbineAppraisal { business, ..own }
    };
    turbines.iter().map(appraise).collect()
}

/// From the atlas alone it is wider, by what had to be assumed.
pub(super) fn uncertainty_of(
    zone: &ZoneSurvey,
    design: &TurbineDesign,
    doubts: &Doubts,
    variation: &Variation,
    notices: &mut Notices,
) -> Uncertainty {
    let Some(atlas) = zone.atlas_wind() else { return Uncertainty::of(doubts, variation, notices) };
    let assumed_sigma = atlas.yield_doubt(design.installed.hub.height_m, variation.sensitivity);
    Uncertainty::of_atlas(doubts, variation.sensitivity, assumed_sigma)
}

fn at_station(
    station_id: &str,
    turbines: &[TurbineDesign],
    assumptions: &Assumptions,
    notices: &mut Notices,
) -> Vec<TurbineAppraisal> {
    let subject = Subject::station(station_id);
    let appraise = |design: &TurbineDesign| {
        let price = Pricing::of(assumptions).and_then(|by| by.station(&subject, design, notices));
        TurbineAppraisal::of(design, Seller::Turbine, price, assumptions)
    };
    turbines.iter().map(appraise).collect()
}

impl TurbineAppraisal {
    fn of(
        design: &TurbineDesign,
        seller: Seller,
        price: Option<Price>,
        assumptions: &Assumptions,
    ) -> TurbineAppraisal {
        let turbine = design.turbine();
        let yields: Vec<NetYield> =
            design.yields.iter().map(|gross| gross.net(turbine, assumptions.flat_loss)).collect();
        let (delivered_cf, farm) = match seller {
            Seller::Turbine => (Some(yields[0].hourly.net_cf), None),
            Seller::Farm(farm) => (farm.as_ref().map(|farm| farm.output.net_cf()), farm),
        };
        let hydrogen = assumptions.hydrogen.as_ref().and_then(|electrolyser| {
            let finance = assumptions.costs.as_ref().map(|costs| costs.costing.finance);
            Some(electrolyser.assess(
                design.power_duration.as_ref()?.classes(),
                [design.operation().power_kw, turbine.rated_kw()],
                delivered_cf?,
                price.as_ref().map(|price| &price.cost).zip(finance),
            ))
        });
        TurbineAppraisal { yields, farm, delivered_cf, price, hydrogen, business: None }
    }

    /// Of one turbine over `all`.
    pub(crate) fn energy(&self) -> Energy {
        self.yields[0].hourly
    }

    pub(crate) fn cost(&self) -> Option<&Cost> {
        Some(&self.price.as_ref()?.cost)
    }

    pub(crate) fn returns(&self) -> Option<&Returns> {
        Some(&self.business.as_ref()?.returns)
    }

    pub(crate) fn lcoe_per_mwh(&self) -> Option<f64> {
        Some(self.cost()?.lcoe_per_mwh(self.delivered_cf?)).filter(|cost| cost.is_finite())
    }
}

impl FarmAppraisal {
    fn of(
        zone: &Zone,
        farm: &FarmDesign,
        assumed: &FarmAssumptions,
        uncertainty: Uncertainty,
        speed_sigma: f64,
        notices: &mut Notices,
    ) -> FarmAppraisal {
        let (made, electrical) = (&farm.made, Electrical::of(farm));
        review_electrical(&zone.id, farm, electrical, assumed, notices);
        let losses = other_losses(assumed, electrical);
        let other_loss = offing_turbine::combined_loss(losses.iter().map(|(_, share)| *share));
        let periods: Vec<_> = made.periods.iter().map(|own| own.after(other_loss)).collect();
        FarmAppraisal {
            metered: compare_with_meter(
                &zone.id,
                &zone.meter,
                &periods,
                made.waked.capacity_mw,
                notices,
            ),
            periods,
            output: made.waked.after(&losses),
            other_loss,
            electrical,
            uncertainty,
            speed_sigma,
        }
    }

    pub(crate) fn p50_gwh(&self) -> f64 {
        self.output.losses.net_gwh()
    }

    /// The mean over the lifetime that lies `z` deviations below the P50.
    pub(crate) fn lifetime_gwh(&self, z: f64) -> f64 {
        self.uncertainty.below(self.p50_gwh(), z)[0]
    }

    /// The same for any one year.
    pub(crate) fn one_year_gwh(&self, z: f64) -> f64 {
        self.uncertainty.below(self.p50_gwh(), z)[1]
    }
}
