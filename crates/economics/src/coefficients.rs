//! The cost models' numbers. A list is a polynomial, by rising power, unless its comment says not.

use std::collections::HashMap;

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

/// The models, the default first.
pub const MODELS: [&Model; 3] = [&NREL, &DEA, &DOUAK];

/// NREL's NRWAL offshore equations, reduced to dollars a kW for a 600 MW farm.
pub(crate) const NREL: Model = Model {
    name: "nrel-2023",
    currency: "USD",
    price_year: 2022,
    // Over the lifetime, this is NREL's fixed charge rate of 6.48 %.
    discount_rate: 0.041_161_175,
    lifetime_years: 25,
    coefficients: &[
        ("turbine_per_kw", &[1500.0]),
        TURBINE_FORMULA,
        MAX_FIXED_DEPTH,
        ("fixed_foundation_per_kw", &[278.92, 5.4267]),
        ("fixed_array_per_kw", &[384.0, 0.3605, -6.04e-5]),
        ("fixed_export_per_kw", &[280.3, 7.469, -0.021_84, 3.01e-5]),
        ("fixed_factor", &[1.67]),
        ("fixed_opex_per_kw_year", &[66.763, 0.005_757_4]),
        ("floating_foundation_per_kw", &[1320.69, 0.406_35]),
        ("floating_array_per_kw", &[503.7, 0.4545, -7.62e-5]),
        ("floating_export_per_kw", &[315.3, 7.416, -0.0205, 2.85e-5]),
        ("floating_factor", &[1.57]),
        ("floating_opex_per_kw_year", &[57.835, 0.022_448]),
        ("operation_factor", &[1.25]),
    ],
};

/// The Danish Energy Agency's technology catalogue, with the grid of PyPSA's technology-data.
pub(crate) const DEA: Model = Model {
    name: "dea-2022",
    currency: "EUR",
    price_year: 2020,
    discount_rate: 0.07,
    lifetime_years: 25,
    coefficients: &[
        TURBINE_FORMULA,
        MAX_FIXED_DEPTH,
        ("turbine_factor", &[1.1]),
        ("foundation_per_kw", &[30.0, 8.0]),
        // a (b - min(c, specific power)) is added as a share.
        ("foundation_rotor_terms", &[0.003, 350.0, 400.0]),
        // a depth + (b + c) MW^d: b is for the turbine, c for its foundation.
        ("installation_terms", &[2.5, 300.0, 600.0, -0.6]),
        ("cable_per_m", &[500.0]),
        ("cable_length_d", &[8.0]),
        ("other_per_kw", &[300.0]),
        ("price_factor", &[1.02]),
        ("ac_export_per_kw", &[850.0, 4.51]),
        ("dc_export_per_kw", &[1070.0, 3.22]),
        ("operation_share", &[0.023]),
    ],
};

/// Douak and Settou (2015), from the turbine's price.
pub(crate) const DOUAK: Model = Model {
    name: "douak-2015",
    currency: "USD",
    price_year: 2015,
    discount_rate: 0.15,
    lifetime_years: 20,
    coefficients: &[
        ("inflation_rate", &[0.12]),
        ("installation_share", &[0.2]),
        ("lifetime_operation_share", &[0.25]),
        ("scrap_share", &[0.1]),
    ],
};

/// a - b specific power + (c hub area + d) / kW
const TURBINE_FORMULA: (&str, &[f64]) = ("turbine_terms", &[750.0, 0.6, 0.53, 5500.0]);
const MAX_FIXED_DEPTH: (&str, &[f64]) = ("max_fixed_depth_m", &[60.0]);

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
