//! One turbine's costs as polynomials in its setting, quick enough for every pixel of a map.

use offing_core::solve::polynomial;
use offing_core::time::YEAR_H;

use crate::caveats::LONGEST_EXPORT_KM;
use crate::components::Notional;

/// What the costs depend on, besides the turbine.
#[derive(Clone, Copy, Debug, Default)]
pub struct Setting {
    /// The depth.
    pub depth_m: Option<f64>,
    /// The length of the export cable.
    pub export_km: Option<f64>,
    /// The distance that vessels sail.
    pub port_km: Option<f64>,
    /// The mean significant wave height.
    pub hs_mean_m: Option<f64>,
}

/// The ways in which a turbine can be built.
#[derive(Clone, Debug)]
pub struct Tariff {
    pub(crate) designs: Vec<Design>,
    /// In place of those, for `components`.
    pub(crate) notional: Option<Box<Notional>>,
    /// Beyond this depth the model is an extrapolation.
    pub(crate) deepest_m: f64,
    pub(crate) needs_site: bool,
    pub(crate) needs_sailing: bool,
    pub(crate) annuity: f64,
    pub(crate) lifetime_years: f64,
}

type Cubic = [f64; 4];

/// All per kW.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Design {
    pub(crate) foundation_kind: Option<&'static str>,
    pub(crate) max_depth_m: Option<f64>,
    pub(crate) turbine: f64,
    /// These three are in the depth.
    pub(crate) foundation: Cubic,
    pub(crate) array: Cubic,
    pub(crate) other: Cubic,
    /// In the cable's length. The cheaper counts.
    pub(crate) exports: [Cubic; 2],
    /// Of the parts but `other`, and added to that.
    pub(crate) markup: f64,
    /// In the distance to port times the wave height.
    pub(crate) operation: Cubic,
    /// These two are shares of the capital.
    pub(crate) operation_share: f64,
    pub(crate) discounted_scrap_share: f64,
}

/// Capital cost a kW, by part.
#[derive(Clone, Copy, Debug)]
pub struct Breakdown {
    /// The turbine itself.
    pub turbine: f64,
    /// Its foundation or floater.
    pub foundation: f64,
    /// The cables between turbines.
    pub array: f64,
    /// The connection to the grid.
    pub export: f64,
    /// Installation and soft costs.
    pub other: f64,
}

/// The costs of a kW.
#[derive(Clone, Copy, Debug)]
pub struct Cost {
    /// `fixed` or `floating`, where the model has foundations; for a farm that has both, `mixed`.
    pub foundation: Option<&'static str>,
    /// Capital.
    pub capital: Breakdown,
    /// Operation and maintenance.
    pub opex_per_kw_year: f64,
    /// Capital and operation over the lifetime, less the scrap value.
    pub present_value_per_kw: f64,
    pub(crate) annuity: f64,
    pub(crate) lifetime_years: f64,
}

/// A cost, checked against its model's range.
#[derive(Clone, Copy, Debug)]
pub struct Quote {
    pub(crate) cost: Option<Cost>,
    /// The depth, where no foundation of the model suits it.
    pub(crate) no_foundation_m: Option<f64>,
    pub(crate) deep_mooring_m: Option<f64>,
    pub(crate) long_export_km: Option<f64>,
    /// The export's length, where AC is wanted and cannot span it.
    pub(crate) beyond_ac_km: Option<f64>,
    pub(crate) has_negative_part: bool,
}

impl Setting {
    /// Each figure that this lacks is taken from `other`.
    #[inline]
    #[must_use]
    pub fn or(self, other: &Setting) -> Setting {
        Setting {
            depth_m: self.depth_m.or(other.depth_m),
            export_km: self.export_km.or(other.export_km),
            port_km: self.port_km.or(other.port_km),
            hs_mean_m: self.hs_mean_m.or(other.hs_mean_m),
        }
    }
}

impl Quote {
    pub(crate) const NONE: Quote = Quote {
        cost: None,
        no_foundation_m: None,
        deep_mooring_m: None,
        long_export_km: None,
        beyond_ac_km: None,
        has_negative_part: false,
    };

    /// `None` if a figure is lacking, no foundation suits, or a part would be negative.
    #[inline]
    pub fn cost(&self) -> Option<Cost> {
        self.cost.filter(|_| !self.has_negative_part)
    }

    /// Whether the setting lies outside what the model was made for.
    #[inline]
    pub fn has_caveat(&self) -> bool {
        self.has_negative_part
            || self.beyond_ac_km.is_some()
            || self.no_foundation_m.or(self.deep_mooring_m).or(self.long_export_km).is_some()
    }
}

impl Tariff {
    /// The one price of a turbine in a setting, whether of a zone, a pixel or a station.
    #[inline]
    pub fn quote(&self, setting: &Setting) -> Quote {
        self.quote_routed(setting, 0.0)
    }

    /// As [`Self::quote`], where `land_km` of the setting's `export_km` are on land. Only
    /// `components` prices those differently.
    #[inline]
    pub fn quote_routed(&self, setting: &Setting, land_km: f64) -> Quote {
        if let Some(notional) = &self.notional {
            return notional.quote(setting, land_km);
        }
        let cost = self.cheapest_design(setting);
        let suits = |depth_m: &f64| self.designs.iter().any(|design| design.suits(*depth_m));
        let is_priced = self.needs_site && cost.is_some();
        Quote {
            cost,
            no_foundation_m: setting.depth_m.filter(|depth_m| !suits(depth_m)),
            deep_mooring_m: setting.depth_m.filter(|own_m| is_priced && *own_m > self.deepest_m),
            long_export_km: setting.export_km.filter(|km| is_priced && *km > LONGEST_EXPORT_KM),
            beyond_ac_km: None,
            has_negative_part: cost.is_some_and(|cost| cost.has_negative_part()),
        }
    }

    /// The cheapest design's cost, if one suits the depth and the setting has all that is needed.
    /// [`Self::quote`] also checks it.
    #[inline]
    pub fn cost(&self, setting: &Setting) -> Option<Cost> {
        match &self.notional {
            Some(notional) => notional.quote(setting, 0.0).cost,
            None => self.cheapest_design(setting),
        }
    }

    #[inline(always)]
    fn cheapest_design(&self, setting: &Setting) -> Option<Cost> {
        let (depth_m, export_km) =
            if self.needs_site { (setting.depth_m?, setting.export_km?) } else { (0.0, 0.0) };
        let sailing = if self.needs_sailing { setting.port_km? * setting.hs_mean_m? } else { 0.0 };
        let cost = |design: &Design| {
            let mut capital = Breakdown {
                turbine: design.turbine,
                foundation: polynomial(&design.foundation, depth_m),
                // NREL's parabola turns down beyond this.
                array: polynomial(&design.array, depth_m.min(2950.0)),
                export: polynomial(&design.exports[0], export_km)
                    .min(polynomial(&design.exports[1], export_km)),
                other: 0.0,
            };
            capital.other = capital.total() * design.markup + polynomial(&design.other, depth_m);
            let opex_per_kw_year =
                polynomial(&design.operation, sailing) + capital.total() * design.operation_share;
            Cost {
                foundation: design.foundation_kind,
                capital,
                opex_per_kw_year,
                present_value_per_kw: capital.total() * (1.0 - design.discounted_scrap_share)
                    + opex_per_kw_year * self.annuity,
                annuity: self.annuity,
                lifetime_years: self.lifetime_years,
            }
        };
        let allowed = self.designs.iter().filter(|design| design.suits(depth_m));
        allowed.map(cost).min_by(|a, b| a.present_value_per_kw.total_cmp(&b.present_value_per_kw))
    }
}

impl Design {
    fn suits(&self, depth_m: f64) -> bool {
        self.max_depth_m.is_none_or(|most_m| depth_m <= most_m)
    }
}

impl Breakdown {
    /// All the parts.
    #[inline]
    pub fn total(&self) -> f64 {
        self.turbine + self.foundation + self.array + self.export + self.other
    }
}

impl Cost {
    /// Of turbines of one finance, each weighted by its share of the capacity.
    pub(crate) fn mean(costs: &[(Cost, f64)]) -> Option<Cost> {
        let (first, whole) = (costs.first()?.0, costs.iter().map(|own| own.1).sum::<f64>());
        let mean = |part: fn(&Cost) -> f64| {
            costs.iter().map(|(cost, weight)| part(cost) * weight).sum::<f64>() / whole
        };
        let is_mixed = costs.iter().any(|(cost, _)| cost.foundation != first.foundation);
        Some(Cost {
            foundation: if is_mixed { Some("mixed") } else { first.foundation },
            capital: Breakdown {
                turbine: mean(|cost| cost.capital.turbine),
                foundation: mean(|cost| cost.capital.foundation),
                array: mean(|cost| cost.capital.array),
                export: mean(|cost| cost.capital.export),
                other: mean(|cost| cost.capital.other),
            },
            opex_per_kw_year: mean(|cost| cost.opex_per_kw_year),
            present_value_per_kw: mean(|cost| cost.present_value_per_kw),
            ..first
        })
    }

    #[inline]
    pub(crate) fn has_negative_part(&self) -> bool {
        let Breakdown { turbine, foundation, array, export, other } = self.capital;
        [turbine, foundation, array, export, other, self.opex_per_kw_year]
            .iter()
            .any(|part| *part < 0.0)
    }

    /// The levelised cost, with the energy discounted as the money is.
    #[inline]
    pub fn lcoe_per_mwh(&self, net_cf: f64) -> f64 {
        self.present_value_per_kw / (self.annuity * net_cf * YEAR_H / 1000.0)
    }

    /// With its capital and its operation each multiplied by a factor.
    #[must_use]
    pub fn scaled(&self, capital: f64, operation: f64) -> Cost {
        let Breakdown { turbine, foundation, array, export, other } = self.capital;
        let [turbine, foundation, array, export, other] =
            [turbine, foundation, array, export, other].map(|part| part * capital);
        let of_operation = self.opex_per_kw_year * self.annuity;
        Cost {
            capital: Breakdown { turbine, foundation, array, export, other },
            opex_per_kw_year: self.opex_per_kw_year * operation,
            present_value_per_kw: (self.present_value_per_kw - of_operation) * capital
                + of_operation * operation,
            ..*self
        }
    }

    /// The present value over the lifetime's energy, undiscounted.
    pub fn simple_cost_per_mwh(&self, net_cf: f64) -> f64 {
        self.lcoe_per_mwh(net_cf) * self.annuity / self.lifetime_years
    }
}
