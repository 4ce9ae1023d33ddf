use std::f64::consts::FRAC_PI_4;

use offing_core::Notices;
use offing_core::text::list;
use offing_core::time::YEAR_H;
use offing_turbine::Turbine;

use crate::coefficients::{DEA, DOUAK, NREL};
use crate::{COST_MISSING, COST_RANGE, Coefficients, Finance, Model};

/// A cost model, ready to use.
#[derive(Clone, Debug)]
pub struct Costing {
    /// Which it is.
    pub model: &'static Model,
    /// Its numbers.
    pub coefficients: Coefficients,
    /// Its discounting.
    pub finance: Finance,
}

/// What the costs depend on.
#[derive(Clone, Copy, Debug)]
pub struct Site<'a> {
    /// The zone's id.
    pub id: &'a str,
    /// The turbine.
    pub turbine: &'a Turbine,
    /// Its hub height.
    pub hub_height_m: f64,
    /// The price of one.
    pub price: Option<f64>,
    /// The mean depth.
    pub depth_m: Option<f64>,
    /// The length of the export cable.
    pub export_km: Option<f64>,
    /// The distance that vessels sail.
    pub port_km: Option<f64>,
    /// The mean significant wave height.
    pub hs_mean_m: Option<f64>,
}

/// Capital cost a kW, by part.
#[derive(Clone, Copy, Debug, Default)]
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
    /// `fixed` or `floating`, where the model has foundations.
    pub foundation: Option<&'static str>,
    /// Capital.
    pub capital: Breakdown,
    /// Operation and maintenance.
    pub opex_per_kw_year: f64,
    /// Capital and operation over the lifetime, less the scrap value.
    pub present_value_per_kw: f64,
    finance: Finance,
}

impl Breakdown {
    /// All the parts.
    pub fn total(&self) -> f64 {
        self.turbine + self.foundation + self.array + self.export + self.other
    }
}

impl Cost {
    /// The levelised cost, with the energy discounted as the money is.
    pub fn lcoe_per_mwh(&self, net_cf: f64) -> f64 {
        self.present_value_per_kw / (self.finance.annuity() * net_cf * YEAR_H / 1000.0)
    }

    /// The present value over the lifetime's energy, undiscounted.
    pub fn simple_cost_per_mwh(&self, net_cf: f64) -> f64 {
        self.present_value_per_kw
            / (f64::from(self.finance.lifetime_years) * net_cf * YEAR_H / 1000.0)
    }
}

impl Costing {
    /// The cost, with warnings of what is missing or out of the model's range.
    pub fn assess(&self, site: &Site, notices: &mut Notices) -> Option<Cost> {
        let (zone, turbine, model) = (site.id, site.turbine.id(), self.model.name);
        let needs = [
            (site.price.is_none() && *self.model == DOUAK, format!("the price of turbine {turbine} (price under [[turbine]])")),
            (site.depth_m.is_none() && *self.model != DOUAK, "its depth ([bathymetry], or depth_m under [costs])".to_owned()),
            (site.export_km.is_none() && *self.model != DOUAK, "its distance to the grid or shore ([power_grid], [shore], or grid_km under [costs])".to_owned()),
            (site.port_km.is_none() && *self.model == NREL, "its distance to a port or shore ([port], [shore], or port_km under [costs])".to_owned()),
            (site.hs_mean_m.is_none() && *self.model == NREL, "its mean wave height (a series under [waves], or hs_mean_m under [costs])".to_owned()),
        ];
        let missing = list(needs.into_iter().filter(|need| need.0).map(|need| need.1), usize::MAX);
        if !missing.is_empty() {
            notices
                .warn(COST_MISSING, format!("Zone {zone} has no cost: {model} needs {missing}."));
            return None;
        }
        if *self.model == NREL && site.turbine.rated_kw() < 8000.0 {
            let message = format!(
                "{model} prices foundations, cables and operation for 15 MW turbines, so it flatters those \
                 under 8 MW. Use larger turbines, your own coefficients, or model = \"{}\".",
                DEA.name
            );
            notices.warn(COST_RANGE, message);
        }
        let (cost, depth_m) = (self.cost(site), site.depth_m.unwrap_or(0.0));
        if cost.is_none() {
            let message = format!(
                "Zone {zone} has no cost: it is {depth_m:.0} m deep, and {model} has only fixed foundations. Use model = \"{}\".",
                NREL.name
            );
            notices.warn(COST_RANGE, message);
        } else if *self.model == NREL && depth_m > DEEPEST_MOORING_M {
            notices.warn(COST_RANGE, format!("Zone {zone} is {depth_m:.0} m deep. Beyond {DEEPEST_MOORING_M} m its cost is an extrapolation."));
        }
        cost
    }

    /// The cost, if the model has all that it needs and a foundation for the depth.
    pub fn cost(&self, site: &Site) -> Option<Cost> {
        let allows_fixed = || Some(site.depth_m? <= self.coefficients.one("max_fixed_depth_m"));
        match self.model.name {
            name if name == DOUAK.name => self.douak(site),
            name if name == DEA.name => allows_fixed()?.then(|| self.danish(site))?,
            _ => {
                let floating = self.nrel(site, "floating", FLOATING_KEYS)?;
                let fixed = allows_fixed()?.then(|| self.nrel(site, "fixed", FIXED_KEYS)).flatten();
                Some(
                    fixed
                        .filter(|fixed| fixed.present_value_per_kw <= floating.present_value_per_kw)
                        .unwrap_or(floating),
                )
            }
        }
    }

    fn nrel(
        &self,
        site: &Site,
        kind: &'static str,
        [foundation, array, export, factor, operation]: [&str; 5],
    ) -> Option<Cost> {
        let (of, depth_m) = (&self.coefficients, site.depth_m?);
        let own = self.turbine_formula(
            site.turbine.rated_kw(),
            site.turbine.diameter_m(),
            site.hub_height_m,
        );
        let mut capital = Breakdown {
            turbine: price_per_kw(site).unwrap_or(
                of.one("turbine_per_kw") * own / self.turbine_formula(15_000.0, 240.0, 150.0),
            ),
            foundation: of.at(foundation, depth_m),
            // The parabola turns down beyond this.
            array: of.at(array, depth_m.min(2950.0)),
            export: of.at(export, site.export_km?),
            other: 0.0,
        };
        capital.other = capital.total() * (of.one(factor) - 1.0);
        let opex = of.one("operation_factor") * of.at(operation, site.port_km? * site.hs_mean_m?);
        Some(self.discounted(Some(kind), capital, opex, 0.0))
    }

    fn danish(&self, site: &Site) -> Option<Cost> {
        let (of, turbine, depth_m, export_km) =
            (&self.coefficients, site.turbine, site.depth_m?, site.export_km?);
        let [slope, usual_wm2, most_wm2] = of.terms("foundation_rotor_terms");
        let [by_depth, for_turbine, for_foundation, exponent] = of.terms("installation_terms");
        let installation = by_depth * depth_m
            + (for_turbine + for_foundation) * libm::pow(turbine.rated_kw() / 1000.0, exponent);
        let own = self.turbine_formula(turbine.rated_kw(), turbine.diameter_m(), site.hub_height_m);
        let factor = of.one("price_factor");
        let capital = Breakdown {
            turbine: price_per_kw(site).unwrap_or(factor * of.one("turbine_factor") * own),
            foundation: factor
                * of.at("foundation_per_kw", depth_m)
                * (1.0 + slope * (usual_wm2 - turbine.specific_power_wm2().min(most_wm2))),
            array: factor * of.one("cable_per_m") * of.one("cable_length_d") * turbine.diameter_m()
                / turbine.rated_kw(),
            export: of.at("ac_export_per_kw", export_km).min(of.at("dc_export_per_kw", export_km)),
            other: factor * (installation + of.one("other_per_kw")),
        };
        Some(self.discounted(
            Some("fixed"),
            capital,
            capital.total() * of.one("operation_share"),
            0.0,
        ))
    }

    fn douak(&self, site: &Site) -> Option<Cost> {
        let (of, turbine) = (&self.coefficients, price_per_kw(site)?);
        let capital = Breakdown {
            turbine,
            other: turbine * of.one("installation_share"),
            ..Breakdown::default()
        };
        let opex =
            turbine * of.one("lifetime_operation_share") / f64::from(self.finance.lifetime_years);
        Some(self.discounted(None, capital, opex, capital.total() * of.one("scrap_share")))
    }

    fn turbine_formula(&self, rated_kw: f64, diameter_m: f64, hub_height_m: f64) -> f64 {
        let [base, by_loading, by_size, fixed] = self.coefficients.terms("turbine_terms");
        let area_m2 = FRAC_PI_4 * diameter_m * diameter_m;
        base - by_loading * rated_kw * 1000.0 / area_m2
            + (by_size * hub_height_m * area_m2 + fixed) / rated_kw
    }

    fn discounted(
        &self,
        foundation: Option<&'static str>,
        capital: Breakdown,
        opex_per_kw_year: f64,
        scrap: f64,
    ) -> Cost {
        let finance = self.finance;
        let present_value_per_kw = capital.total() + opex_per_kw_year * finance.annuity()
            - scrap * finance.worth(finance.lifetime_years);
        Cost { foundation, capital, opex_per_kw_year, present_value_per_kw, finance }
    }
}

/// NREL's assessments of floating wind stop here.
const DEEPEST_MOORING_M: f64 = 1300.0;
const FIXED_KEYS: [&str; 5] = [
    "fixed_foundation_per_kw",
    "fixed_array_per_kw",
    "fixed_export_per_kw",
    "fixed_factor",
    "fixed_operation_per_kw_year",
];
const FLOATING_KEYS: [&str; 5] = [
    "floating_foundation_per_kw",
    "floating_array_per_kw",
    "floating_export_per_kw",
    "floating_factor",
    "floating_operation_per_kw_year",
];

fn price_per_kw(site: &Site) -> Option<f64> {
    Some(site.price? / site.turbine.rated_kw())
}

#[cfg(test)]
mod tests {
    use offing_testkit::assert_close;

    use super::*;

    fn costing(model: &'static Model) -> Costing {
        let coefficients =
            Coefficients::of(model, |_, default| Ok::<_, ()>(default.to_vec())).unwrap();
        Costing {
            model,
            coefficients,
            finance: Finance::new(model.discount_rate, 0.0, model.lifetime_years),
        }
    }

    fn cost(model: &'static Model, depth_m: f64, export_km: f64) -> Option<Cost> {
        let turbine =
            offing_turbine::Turbine::idealised("15 MW", 15_000.0, 240.0, [3.0, 11.0, 25.0], None)
                .unwrap();
        let site = Site {
            id: "A",
            turbine: &turbine,
            hub_height_m: 150.0,
            price: None,
            depth_m: Some(depth_m),
            export_km: Some(export_km),
            port_km: Some(50.0),
            hs_mean_m: Some(2.0),
        };
        costing(model).cost(&site)
    }

    #[test]
    fn the_examples_of_nrel_waves() {
        for (depth_m, export_km, capex, opex, net_mwh, lcoe) in [
            (34.0, 50.0, 4950.0, 59.42, 2_295_546.0, 99.36),
            (739.0, 36.0, 7028.0, 62.31, 2_541_196.0, 122.24),
        ] {
            let own = cost(&NREL, depth_m, export_km).unwrap();
            assert_close(own.capital.total(), capex, 1e-3);
            let with_their_opex = costing(&NREL).discounted(None, own.capital, opex, 0.0);
            assert_close(with_their_opex.lcoe_per_mwh(net_mwh / 600.0 / 8760.0), lcoe, 1e-3);
        }
        assert_close(cost(&NREL, 34.0, 50.0).unwrap().opex_per_kw_year, 84.173_425, 1e-9);
        assert_close(1.0 / costing(&NREL).finance.annuity(), 0.0648, 1e-6);
    }

    #[test]
    fn the_danish_catalogue_without_its_grid() {
        for (depth_m, capex) in [(20.0, 1695.0), (30.0, 1807.0), (50.0, 2030.0)] {
            let capital = cost(&DEA, depth_m, 200.0).unwrap().capital;
            assert_close(capital.total() - capital.export, capex, 1e-3);
            assert_close(capital.export, 1714.0, 1e-9);
        }
        assert!(cost(&DEA, 61.0, 10.0).is_none());
    }
}
