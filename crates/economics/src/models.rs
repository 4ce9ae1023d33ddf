use std::f64::consts::FRAC_PI_4;

use offing_core::Notices;
use offing_core::text::list;
use offing_turbine::Turbine;

use crate::coefficients::{DEA, DOUAK, NREL};
use crate::tariff::Design;
use crate::{COST_MISSING, COST_RANGE, Coefficients, Cost, Finance, Model, Setting, Tariff};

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

/// What is built.
#[derive(Clone, Copy, Debug)]
pub struct Plant<'a> {
    /// The turbine.
    pub turbine: &'a Turbine,
    /// Its hub height.
    pub hub_height_m: f64,
    /// The price of one.
    pub price: Option<f64>,
}

impl Costing {
    /// The cost, with warnings of what is missing or out of the model's range. `subject` starts a
    /// sentence, as "Zone A" does.
    pub fn assess(
        &self,
        subject: &str,
        plant: &Plant,
        setting: &Setting,
        notices: &mut Notices,
    ) -> Option<Cost> {
        let model = self.model.name;
        let Some(tariff) = self.tariff(plant) else {
            let message = format!(
                "Turbine {} has no cost: {model} needs its price under [[turbine]].",
                plant.turbine.id()
            );
            notices.warn(COST_MISSING, message);
            return None;
        };
        let needs = [
            (
                tariff.needs_site,
                setting.depth_m,
                "its depth ([bathymetry], or depth_m under [costs])",
            ),
            (
                tariff.needs_site,
                setting.export_km,
                "its distance to the grid or shore ([power_grid], [shore], or grid_km under [costs])",
            ),
            (
                tariff.needs_sailing,
                setting.port_km,
                "its distance to a port or shore ([port], [shore], or port_km under [costs])",
            ),
            (
                tariff.needs_sailing,
                setting.hs_mean_m,
                "its mean wave height (a series under [waves], or hs_mean_m under [costs])",
            ),
        ];
        let missing = list(
            needs.into_iter().filter(|need| need.0 && need.1.is_none()).map(|need| need.2),
            usize::MAX,
        );
        if !missing.is_empty() {
            notices.warn(COST_MISSING, format!("{subject} has no cost: {model} needs {missing}."));
            return None;
        }
        let is_nrel = self.model.name == NREL.name;
        if is_nrel && plant.turbine.rated_kw() < 8000.0 {
            let message = format!(
                "{model} prices foundations, cables and operation for 15 MW turbines, so it flatters \
                 those under 8 MW. Use larger turbines, your own coefficients, or model = \"{}\".",
                DEA.name
            );
            notices.warn(COST_RANGE, message);
        }
        let (cost, depth_m) = (tariff.cost(setting), setting.depth_m.unwrap_or(0.0));
        if cost.is_none() {
            let message = format!(
                "{subject} has no cost: it is {depth_m:.0} m deep, and {model} has only fixed foundations. Use model = \"{}\".",
                NREL.name
            );
            notices.warn(COST_RANGE, message);
        } else if is_nrel && depth_m > DEEPEST_MOORING_M {
            notices.warn(COST_RANGE, format!("{subject} is {depth_m:.0} m deep. Beyond {DEEPEST_MOORING_M} m its cost is an extrapolation."));
        }
        if let Some(price_per_kw) =
            plant.price.map(|price| price / plant.turbine.rated_kw()).filter(|own| *own < 50.0)
        {
            let message = format!(
                "The price of turbine {} is {price_per_kw:.2} a kW. Give it in whole units of money, for one turbine.",
                plant.turbine.id()
            );
            notices.warn(COST_RANGE, message);
        }
        if let Some(km) =
            setting.export_km.filter(|km| tariff.needs_site && *km > LONGEST_EXPORT_KM)
        {
            notices.warn(COST_RANGE, format!("{subject} is {km:.0} km from the grid. Beyond {LONGEST_EXPORT_KM} km its cost is an extrapolation."));
        }
        if cost.is_some_and(|cost| cost.has_negative_part()) {
            notices.warn(COST_RANGE, format!("{subject} has no cost: the coefficients under [costs] make a part of it negative."));
            return None;
        }
        cost
    }

    /// A turbine's costs in any setting; `None` if the model needs a price that it lacks.
    pub fn tariff(&self, plant: &Plant) -> Option<Tariff> {
        let price_per_kw = plant.price.map(|price| price / plant.turbine.rated_kw());
        let mut designs = match self.model.name {
            name if name == DOUAK.name => vec![self.douak(price_per_kw?)],
            name if name == DEA.name => vec![self.danish(plant)],
            _ => vec![self.nrel(plant, "fixed"), self.nrel(plant, "floating")],
        };
        for design in &mut designs {
            design.turbine = price_per_kw.unwrap_or(design.turbine);
            design.max_depth_m = (design.foundation_kind == Some("fixed"))
                .then(|| self.coefficients.one("max_fixed_depth_m"));
        }
        Some(Tariff {
            designs,
            needs_site: self.model.name != DOUAK.name,
            needs_sailing: self.needs_sailing(),
            annuity: self.finance.annuity(),
            lifetime_years: self.finance.lifetime_years.into(),
        })
    }

    /// Whether the costs depend on the distance to port and the waves.
    pub fn needs_sailing(&self) -> bool {
        self.model.name == NREL.name
    }

    fn nrel(&self, Plant { turbine, hub_height_m, .. }: &Plant, kind: &'static str) -> Design {
        let (of, own) =
            (&self.coefficients, |part: &str| self.coefficients.terms(&format!("{kind}_{part}")));
        let scale = self.turbine_formula(turbine.rated_kw(), turbine.diameter_m(), *hub_height_m)
            / self.turbine_formula(15_000.0, 240.0, 150.0);
        Design {
            foundation_kind: Some(kind),
            turbine: of.one("turbine_per_kw") * scale,
            foundation: own("foundation_per_kw"),
            array: own("array_per_kw"),
            exports: [own("export_per_kw"); 2],
            markup: own("factor")[0] - 1.0,
            operation: own("opex_per_kw_year").map(|term| term * of.one("operation_factor")),
            ..Design::default()
        }
    }

    fn danish(&self, Plant { turbine, hub_height_m, .. }: &Plant) -> Design {
        let of = &self.coefficients;
        let [slope, usual_wm2, most_wm2] = of.terms("foundation_rotor_terms");
        let [by_depth, for_turbine, for_foundation, exponent] = of.terms("installation_terms");
        let installation =
            (for_turbine + for_foundation) * libm::pow(turbine.rated_kw() / 1000.0, exponent);
        let (factor, rotor) = (
            of.one("price_factor"),
            1.0 + slope * (usual_wm2 - turbine.specific_power_wm2().min(most_wm2)),
        );
        Design {
            foundation_kind: Some("fixed"),
            turbine: factor
                * of.one("turbine_factor")
                * self.turbine_formula(turbine.rated_kw(), turbine.diameter_m(), *hub_height_m),
            foundation: of.terms("foundation_per_kw").map(|term| term * factor * rotor),
            array: [
                factor * of.one("cable_per_m") * of.one("cable_length_d") * turbine.diameter_m()
                    / turbine.rated_kw(),
                0.0,
                0.0,
                0.0,
            ],
            other: [installation + of.one("other_per_kw"), by_depth, 0.0, 0.0]
                .map(|term| term * factor),
            exports: [of.terms("ac_export_per_kw"), of.terms("dc_export_per_kw")],
            operation_share: of.one("operation_share"),
            ..Design::default()
        }
    }

    fn douak(&self, price_per_kw: f64) -> Design {
        let (of, years) = (&self.coefficients, self.finance.lifetime_years);
        Design {
            markup: of.one("installation_share"),
            operation: [
                price_per_kw * of.one("lifetime_operation_share") / f64::from(years),
                0.0,
                0.0,
                0.0,
            ],
            discounted_scrap_share: of.one("scrap_share") * self.finance.worth(years),
            ..Design::default()
        }
    }

    fn turbine_formula(&self, rated_kw: f64, diameter_m: f64, hub_height_m: f64) -> f64 {
        let [base, by_loading, by_size, fixed] = self.coefficients.terms("turbine_terms");
        let area_m2 = FRAC_PI_4 * diameter_m * diameter_m;
        base - by_loading * rated_kw * 1000.0 / area_m2
            + (by_size * hub_height_m * area_m2 + fixed) / rated_kw
    }
}

/// NREL's assessments of floating wind stop here.
const DEEPEST_MOORING_M: f64 = 1300.0;

const LONGEST_EXPORT_KM: f64 = 300.0;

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
        let setting = Setting {
            depth_m: Some(depth_m),
            export_km: Some(export_km),
            port_km: Some(50.0),
            hs_mean_m: Some(2.0),
        };
        costing(model)
            .tariff(&Plant { turbine: &turbine, hub_height_m: 150.0, price: None })?
            .cost(&setting)
    }

    #[test]
    fn the_examples_of_nrel_waves() {
        for (depth_m, export_km, capex, opex, net_mwh, lcoe) in [
            (34.0, 50.0, 4950.0, 59.42, 2_295_546.0, 99.36),
            (739.0, 36.0, 7028.0, 62.31, 2_541_196.0, 122.24),
        ] {
            let own = cost(&NREL, depth_m, export_km).unwrap();
            assert_close(own.capital.total(), capex, 1e-3);
            let with_their_opex =
                Cost { present_value_per_kw: own.capital.total() + opex * own.annuity, ..own };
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
