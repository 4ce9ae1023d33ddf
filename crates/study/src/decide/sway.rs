//! How a zone's score follows the errors in its wind, yield and cost. Other criteria are taken as exact.

use offing_ranking::{Doubt, Lever, Response};
use offing_suitability::Method;

use super::merit;
use crate::appraise::TurbineAppraisal;
use crate::config::{Basis, Suitability};

/// What moves a figure.
#[derive(Clone, Copy)]
enum Sway {
    /// It goes with this power of the mean speed.
    Wind(i32),
    Energy,
    /// As the figure of that basis does.
    Money(Basis),
}

impl Sway {
    fn of(figure: &str) -> Option<Sway> {
        Some(match figure {
            "atlas_speed_ms"
            | "atlas_speed_top10_ms"
            | "mean_speed_ms"
            | "hub_speed_ms"
            | "era5_speed_ms" => Sway::Wind(1),
            "atlas_power_density_wm2" | "atlas_power_density_top10_wm2" => Sway::Wind(3),
            "net_cf" | "net_aep_gwh" | "farm_net_cf" | "farm_p50_gwh" | "farm_p90_gwh" => {
                Sway::Energy
            }
            "lcoe_per_mwh" => Sway::Money(Basis::Lcoe),
            "npv" => Sway::Money(Basis::Npv),
            "irr" => Sway::Money(Basis::Irr),
            _ => return None,
        })
    }
}

/// For the figures of wind, yield and money, about which nobody differs.
pub(super) fn is_more_better(figure: &str) -> Option<bool> {
    Sway::of(figure).map(|own| !matches!(own, Sway::Money(Basis::Lcoe)))
}

/// Whether the draws can move the score at all. That of TOPSIS is no zone's own.
pub(super) fn is_swayed(suitability: &Suitability) -> bool {
    suitability.weighting.method() != Method::Topsis
        && suitability.has_figure(|own| Sway::of(own).is_some())
}

/// Of a zone that has those `values` and `doubts`, and a mean speed that is `speed_sigma` in doubt.
pub(super) fn response(
    suitability: &Suitability,
    values: &[f64],
    best: Option<&TurbineAppraisal>,
    doubts: &[Doubt],
    speed_sigma: f64,
) -> Response {
    // The draws move the energy, so the speed moves with that by as much as its own doubt allows.
    let of_energy = doubts.iter().filter(|own| own.lever == Lever::Energy);
    let energy_sigma = of_energy.map(|own| own.sigma.powi(2)).sum::<f64>().sqrt();
    let speed_share = if energy_sigma > 0.0 { speed_sigma / energy_sigma } else { 0.0 };
    let weighting = suitability.weighting.clone();
    let part = |index: usize| {
        let sway = suitability.criteria[index].figure().and_then(Sway::of);
        let of_money = if let Some(Sway::Money(basis)) = sway {
            best.and_then(|own| merit::response(basis, own))
        } else {
            None
        };
        (index, values[index], sway, of_money)
    };
    let parts: Vec<_> = weighting.weighed().map(part).collect();
    Response::of_any(move |factors @ [energy, ..]| {
        let terms = parts.iter().map(|(index, value, sway, of_money)| {
            let moved = match (sway, of_money) {
                (Some(Sway::Wind(power)), _) => {
                    value * (1.0 + speed_share * (energy - 1.0)).powi(*power)
                }
                (Some(Sway::Energy), _) => value * energy,
                (Some(Sway::Money(Basis::Lcoe)), Some(own)) => -own.merit(factors),
                (_, Some(own)) => own.merit(factors),
                (_, None) => *value,
            };
            weighting.term(*index, moved)
        });
        weighting.of_terms(terms.sum())
    })
}
