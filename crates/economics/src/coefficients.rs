//! The cost models' numbers. A list is a polynomial by rising power, unless its key ends in `_terms`.

use std::collections::HashMap;

use crate::components;

/// A cost model and its defaults.
#[derive(Debug, PartialEq)]
pub struct Model {
    /// Its name in the config and the results.
    pub name: &'static str,
    /// The currency of its figures.
    pub currency: &'static str,
    /// The year of its prices.
    pub price_year: i32,
    /// The yearly rate at which money is discounted.
    pub discount_rate: f64,
    /// The years of operation.
    pub lifetime_years: i32,
    /// Each key with its default.
    pub coefficients: &'static [(&'static str, &'static [f64])],
}

/// A cost model's formulas.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum CostModel {
    /// NREL's NRWAL offshore equations, reduced to dollars a kW for a 600 MW farm. The array
    /// terms are its own for 50 turbines.
    Nrel2023,
    /// The Danish Energy Agency's technology catalogue, with the grid of PyPSA's technology-data.
    Dea2022,
    /// Douak and Settou (2015), from the turbine's price.
    Douak2015,
    /// Each part of the designed plant, counted and priced as in NREL's ORBIT.
    Components,
}

/// One of a model's numbers, which a config may replace.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Coefficient {
    /// Its key under `[costs]`.
    pub key: &'static str,
    /// One number, or several.
    pub default: &'static [f64],
    /// What it is.
    pub help: &'static str,
    /// Whether it is an amount in the model's currency.
    pub is_money: bool,
}

impl Coefficient {
    /// Its default in other money, of which `factor` make one of the model's.
    pub fn converted_default(&self, factor: f64) -> Vec<f64> {
        // The last of these terms is an exponent.
        let amounts = if self.key == INSTALLATION_TERMS { 3 } else { self.default.len() };
        let convert = |(index, number): (usize, &f64)| match self.is_money && index < amounts {
            true => number * factor,
            false => *number,
        };
        self.default.iter().enumerate().map(convert).collect()
    }
}

impl CostModel {
    /// The default first.
    pub const ALL: &[CostModel] =
        &[CostModel::Nrel2023, CostModel::Dea2022, CostModel::Douak2015, CostModel::Components];

    /// Its name, currency, rates and numbers.
    pub const fn defaults(self) -> &'static Model {
        match self {
            CostModel::Nrel2023 => &NREL,
            CostModel::Dea2022 => &DEA,
            CostModel::Douak2015 => &DOUAK,
            CostModel::Components => &COMPONENTS,
        }
    }

    /// Its numbers, explained.
    pub fn coefficients(self) -> &'static [Coefficient] {
        match self {
            CostModel::Nrel2023 => &NREL_COEFFICIENTS,
            CostModel::Dea2022 => &DEA_COEFFICIENTS,
            CostModel::Douak2015 => &DOUAK_COEFFICIENTS,
            CostModel::Components => &components::COEFFICIENTS,
        }
    }
}

/// The first three models. [`CostModel::ALL`] has every one.
pub const MODELS: [&Model; 3] = [&NREL, &DEA, &DOUAK];

pub(crate) const NREL: Model = Model {
    name: "nrel-2023",
    currency: "USD",
    price_year: 2022,
    // Over the lifetime, this is NREL's fixed charge rate of 6.48 %.
    discount_rate: 0.041_161_175,
    lifetime_years: 25,
    coefficients: &defaults_of(NREL_COEFFICIENTS),
};

pub(crate) const DEA: Model = Model {
    name: "dea-2022",
    currency: "EUR",
    price_year: 2020,
    discount_rate: 0.07,
    lifetime_years: 25,
    coefficients: &defaults_of(DEA_COEFFICIENTS),
};

const DOUAK: Model = Model {
    name: "douak-2015",
    currency: "USD",
    price_year: 2015,
    discount_rate: 0.15,
    lifetime_years: 20,
    coefficients: &defaults_of(DOUAK_COEFFICIENTS),
};

const COMPONENTS: Model = Model {
    name: "components",
    price_year: 2024,
    coefficients: &defaults_of(components::COEFFICIENTS),
    ..NREL
};

#[rustfmt::skip]
const NREL_COEFFICIENTS: [Coefficient; 14] = [
    money("turbine_per_kw", &[1500.0], "The price per kW of a 15 MW turbine with a 240 m rotor and a 150 m hub, from which other turbines are scaled"),
    TURBINE_SCALING,
    MAX_FIXED_DEPTH,
    money("fixed_foundation_per_kw", &[278.92, 5.4267], "The price per kW of a fixed foundation, as a polynomial in the depth in m"),
    money("fixed_array_per_kw", &[384.0, 0.3605, -6.04e-5], "The price per kW of array cables for fixed foundations, as a polynomial in the depth in m"),
    money("fixed_export_per_kw", &[280.3, 7.469, -0.021_84, 3.01e-5], "The price per kW of the grid connection for fixed foundations, as a polynomial in its length in km"),
    number("fixed_factor", &[1.67], "Multiplies the equipment cost of a fixed-bottom turbine, to add installation and soft costs"),
    FIXED_OPEX,
    money("floating_foundation_per_kw", &[1320.69, 0.406_35], "The price per kW of a floater with its moorings, as a polynomial in the depth in m"),
    money("floating_array_per_kw", &[503.7, 0.4545, -7.62e-5], "The price per kW of array cables for floaters, as a polynomial in the depth in m"),
    money("floating_export_per_kw", &[315.3, 7.416, -0.0205, 2.85e-5], "The price per kW of the grid connection for floaters, as a polynomial in its length in km"),
    number("floating_factor", &[1.57], "Multiplies the equipment cost of a floating turbine, to add installation and soft costs"),
    FLOATING_OPEX,
    OPERATION_FACTOR,
];

#[rustfmt::skip]
const DEA_COEFFICIENTS: [Coefficient; 13] = [
    TURBINE_FORMULA,
    MAX_FIXED_DEPTH,
    number("turbine_factor", &[1.1], "Multiplies the turbine price from `turbine_terms`, for use at sea"),
    money("foundation_per_kw", &[30.0, 8.0], "The price per kW of the foundation, as a polynomial in the depth in m"),
    number("foundation_rotor_terms", &[0.003, 350.0, 400.0], "The terms a, b and c of the share that is added to the foundation's price: a × (b - min(c, specific power))"),
    money(INSTALLATION_TERMS, &[2.5, 300.0, 600.0, -0.6], "The terms a to d of the installation cost per kW: a × depth + (b + c) × MW^d. Here b is for the turbine and c for its foundation"),
    money("cable_per_m", &[500.0], "The price per metre of array cable"),
    number("cable_length_d", &[8.0], "The length of array cable per turbine, in rotor diameters"),
    money("other_per_kw", &[300.0], "The cost per kW of development and all other CAPEX"),
    number("price_factor", &[1.02], "Multiplies all CAPEX except the grid connection"),
    money("ac_export_per_kw", &[676.03, 3.587], "The price per kW of an AC grid connection, as a polynomial in its length in km"),
    money("dc_export_per_kw", &[851.01, 2.561], "The price per kW of a DC grid connection, as a polynomial in its length in km"),
    number("operation_share", &[0.023], "Yearly OPEX, as a share of CAPEX"),
];

#[rustfmt::skip]
const DOUAK_COEFFICIENTS: [Coefficient; 4] = [
    number("inflation_rate", &[0.12], "The yearly growth of prices"),
    number("installation_share", &[0.2], "Installation, as a share of the turbine's price"),
    number("lifetime_operation_share", &[0.25], "The whole lifetime's OPEX, as a share of the turbine's price"),
    number("scrap_share", &[0.1], "The share of the investment that comes back as scrap"),
];

const INSTALLATION_TERMS: &str = "installation_terms";
const TURBINE_FORMULA: Coefficient = money(
    "turbine_terms",
    &[750.0, 0.6, 0.53, 5500.0],
    "The terms a to d of the Danish formula for a turbine's price per kW: a - b × specific power + (c × hub height × rotor area + d) / rated kW",
);
/// Where it only scales `turbine_per_kw` to other turbines.
pub(crate) const TURBINE_SCALING: Coefficient = Coefficient { is_money: false, ..TURBINE_FORMULA };
pub(crate) const FIXED_OPEX: Coefficient = money(
    "fixed_opex_per_kw_year",
    &[66.763, 0.005_757_4],
    "Yearly OPEX per kW of a fixed-bottom turbine, as a polynomial in the km to port times the mean wave height (NRWAL)",
);
pub(crate) const FLOATING_OPEX: Coefficient = money(
    "floating_opex_per_kw_year",
    &[57.835, 0.022_448],
    "Yearly OPEX per kW of a floating turbine, as a polynomial in the km to port times the mean wave height (NRWAL)",
);
pub(crate) const OPERATION_FACTOR: Coefficient = number(
    "operation_factor",
    &[1.25],
    "Multiplies the OPEX of both fixed-bottom and floating turbines (NRWAL)",
);
pub(crate) const MAX_FIXED_DEPTH: Coefficient =
    number("max_fixed_depth_m", &[60.0], "The deepest water for a fixed foundation");

pub(crate) const fn number(
    key: &'static str,
    default: &'static [f64],
    help: &'static str,
) -> Coefficient {
    Coefficient { key, default, help, is_money: false }
}

pub(crate) const fn money(
    key: &'static str,
    default: &'static [f64],
    help: &'static str,
) -> Coefficient {
    Coefficient { key, default, help, is_money: true }
}

const fn defaults_of<const N: usize>(all: [Coefficient; N]) -> [(&'static str, &'static [f64]); N] {
    let (mut pairs, mut index) = ([("", [].as_slice()); N], 0);
    while index < N {
        pairs[index] = (all[index].key, all[index].default);
        index += 1;
    }
    pairs
}

/// A model's coefficients, with the user's in place of the defaults.
#[derive(Clone, Debug)]
pub struct Coefficients(HashMap<&'static str, Vec<f64>>);

impl Coefficients {
    /// Asks `choose` for each key's value, given its default. A list that is short ends in zeros.
    pub fn of<E>(
        model: &Model,
        mut choose: impl FnMut(&'static str, &'static [f64]) -> Result<Vec<f64>, E>,
    ) -> Result<Self, E> {
        let chosen =
            model.coefficients.iter().map(|&(key, default)| Ok((key, choose(key, default)?)));
        chosen.collect::<Result<_, E>>().map(Coefficients)
    }

    /// A key that the model lacks gives NaN, and so no result.
    pub(crate) fn terms<const N: usize>(&self, key: &str) -> [f64; N] {
        std::array::from_fn(|index| {
            self.0.get(key).map_or(f64::NAN, |own| own.get(index).copied().unwrap_or(0.0))
        })
    }

    pub(crate) fn one(&self, key: &str) -> f64 {
        self.terms::<1>(key)[0]
    }
}
