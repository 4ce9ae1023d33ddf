use std::f64::consts::FRAC_PI_4;

use offing_turbine::Turbine;

use crate::caveats::DEEPEST_MOORING_M;
use crate::components::Notional;
use crate::tariff::Design;
use crate::{Coefficients, CostModel, Finance, Model, NotionalFarm, Tariff};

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
    /// Whose formulas it uses.
    pub fn kind(&self) -> CostModel {
        let named = CostModel::ALL.iter().find(|kind| kind.defaults().name == self.model.name);
        named.copied().unwrap_or(CostModel::Nrel2023)
    }

    /// A turbine's costs in any setting; `None` if the model needs a price that it lacks.
    /// `components` prices it as one of [`NotionalFarm::default`].
    pub fn tariff(&self, plant: &Plant) -> Option<Tariff> {
        self.tariff_in(plant, None)
    }

    /// As [`Self::tariff`], for a turbine of some farm. Only `components` depends on that.
    pub fn notional_tariff(&self, plant: &Plant, farm: &NotionalFarm) -> Option<Tariff> {
        self.tariff_in(plant, Some(farm))
    }

    pub(crate) fn tariff_in(&self, plant: &Plant, farm: Option<&NotionalFarm>) -> Option<Tariff> {
        let mut notional = None;
        let price_per_kw = plant.price.map(|price| price / plant.turbine.rated_kw());
        let (mut designs, deepest_m) = match self.kind() {
            CostModel::Nrel2023 => {
                (vec![self.nrel(plant, "fixed"), self.nrel(plant, "floating")], DEEPEST_MOORING_M)
            }
            CostModel::Dea2022 => (vec![self.danish(plant)], f64::INFINITY),
            CostModel::Douak2015 => (vec![self.douak(price_per_kw?)], f64::INFINITY),
            CostModel::Components => {
                let farm = farm.cloned().unwrap_or_default();
                notional = Some(Box::new(Notional::of(self, plant, &farm)));
                (Vec::new(), DEEPEST_MOORING_M)
            }
        };
        for design in &mut designs {
            design.turbine = price_per_kw.unwrap_or(design.turbine);
            design.max_depth_m = (design.foundation_kind == Some("fixed"))
                .then(|| self.coefficients.one("max_fixed_depth_m"));
        }
        Some(Tariff {
            designs,
            notional,
            deepest_m,
            needs_site: self.needs_site(),
            needs_sailing: self.needs_sailing(),
            annuity: self.finance.annuity(),
            lifetime_years: self.finance.lifetime_years.into(),
        })
    }

    /// Whether the costs depend on the depth and the distance to the grid.
    pub fn needs_site(&self) -> bool {
        match self.kind() {
            CostModel::Nrel2023 | CostModel::Dea2022 | CostModel::Components => true,
            CostModel::Douak2015 => false,
        }
    }

    /// Whether the costs depend on the distance to port and the waves.
    pub fn needs_sailing(&self) -> bool {
        match self.kind() {
            CostModel::Nrel2023 | CostModel::Components => true,
            CostModel::Dea2022 | CostModel::Douak2015 => false,
        }
    }

    /// Whether its capital holds interest during construction, and a provision for decommissioning.
    pub fn has_soft_costs(&self) -> bool {
        match self.kind() {
            CostModel::Nrel2023 | CostModel::Components => true,
            CostModel::Dea2022 | CostModel::Douak2015 => false,
        }
    }

    /// The share of the capital that comes back as scrap in the last year.
    pub fn scrap_share(&self) -> f64 {
        match self.kind() {
            CostModel::Douak2015 => self.coefficients.one("scrap_share"),
            CostModel::Nrel2023 | CostModel::Dea2022 | CostModel::Components => 0.0,
        }
    }

    /// `turbine_per_kw`, scaled to this turbine by the Danish formula.
    pub(crate) fn scaled_turbine_per_kw(&self, Plant { turbine, hub_height_m, .. }: &Plant) -> f64 {
        let scale = self.turbine_formula(turbine.rated_kw(), turbine.diameter_m(), *hub_height_m)
            / self.turbine_formula(15_000.0, 240.0, 150.0);
        self.coefficients.one("turbine_per_kw") * scale
    }

    fn nrel(&self, plant: &Plant, kind: &'static str) -> Design {
        let (of, own) =
            (&self.coefficients, |part: &str| self.coefficients.terms(&format!("{kind}_{part}")));
        Design {
            foundation_kind: Some(kind),
            turbine: self.scaled_turbine_per_kw(plant),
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
            discounted_scrap_share: self.scrap_share() * self.finance.worth(years),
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

#[cfg(test)]
mod tests {
    use offing_testkit::assert_close;

    use super::*;
    use crate::coefficients::{DEA, NREL};
    use crate::{Cost, Setting};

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

    /// NRWAL gives a fixed farm's dollars by depth, and scales them by its number of turbines.
    #[test]
    fn the_array_terms_are_nrwals_for_fifty_turbines() {
        let nrwal_per_kw = |depth_m: f64, turbines: f64| {
            let dollars = -34.8 * depth_m * depth_m + 207_619.8 * depth_m + 221_197_699.89;
            dollars * (1.0 + (turbines - 100.0) / 300.0) * 1.25 / 600_000.0
        };
        for depth_m in [15.0, 55.0] {
            let own_per_kw = cost(&NREL, depth_m, 50.0).unwrap().capital.array;
            assert_close(own_per_kw, nrwal_per_kw(depth_m, 50.0), 1e-4);
        }
    }

    #[test]
    fn the_danish_catalogue_without_its_grid() {
        for (depth_m, capex) in [(20.0, 1695.0), (30.0, 1807.0), (50.0, 2030.0)] {
            let capital = cost(&DEA, depth_m, 200.0).unwrap().capital;
            assert_close(capital.total() - capital.export, capex, 1e-3);
            assert_close(capital.export, 851.01 + 200.0 * 2.561, 1e-9);
        }
        assert_close(cost(&DEA, 20.0, 50.0).unwrap().capital.export, 676.03 + 50.0 * 3.587, 1e-9);
        assert!(cost(&DEA, 61.0, 10.0).is_none());
    }
}
