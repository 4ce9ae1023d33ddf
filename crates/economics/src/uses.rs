//! What a turbine's power can make: hydrogen, and lifted water.

use offing_core::Mean;
use offing_core::time::YEAR_H;

use crate::{Cost, Finance};

/// An electrolyser on one turbine.
#[derive(Clone, Copy, Debug)]
pub struct Electrolyser {
    /// The electricity that a kg takes, its efficiency included.
    pub kwh_per_kg: f64,
    /// The share of the turbine's power that reaches it.
    pub converter_efficiency: f64,
    /// Its rating over the turbine's.
    pub rating_share: f64,
    /// Its price.
    pub capex_per_kw: f64,
    /// A year's operation, as a share of that.
    pub operation_share: f64,
    /// A new stack, as a share of that.
    pub replacement_share: f64,
    /// The years that a stack lasts.
    pub replacement_years: i32,
    /// A cost that stands in for those three.
    pub given_cost_per_kg: Option<f64>,
    /// Whether the hydrogen is discounted as the money is.
    pub is_levelised: bool,
}

/// A year's hydrogen.
#[derive(Clone, Copy, Debug)]
pub struct Hydrogen {
    /// The electrolyser's rating.
    pub electrolyser_kw: f64,
    /// The mass.
    pub tonnes_per_year: f64,
    /// The share of the energy that is above the rating, and lost.
    pub spilled_share: f64,
    /// For a kg: the turbine, then the electrolyser's capital, operation and stacks.
    pub costs_per_kg: Option<[f64; 4]>,
}

impl Electrolyser {
    /// From each step's gross power and its length. The losses that leave `net_cf` are spread evenly,
    /// and the turbine's whole cost falls on the hydrogen.
    pub fn assess(
        &self,
        steps: impl Iterator<Item = (f64, f64)>,
        [mean_gross_kw, rated_kw]: [f64; 2],
        net_cf: f64,
        cost: Option<(&Cost, Finance)>,
    ) -> Hydrogen {
        let kept = if mean_gross_kw > 0.0 {
            net_cf * rated_kw / mean_gross_kw * self.converter_efficiency
        } else {
            0.0
        };
        let electrolyser_kw = rated_kw * self.rating_share;
        let [mut offered, mut taken] = [Mean::default(); 2];
        for (power_kw, hours) in steps {
            offered.add(power_kw * kept, hours);
            taken.add((power_kw * kept).min(electrolyser_kw), hours);
        }
        let [offered_kw, taken_kw] = [offered, taken].map(|mean| mean.value().unwrap_or(0.0));
        let kg_per_year = taken_kw * YEAR_H / self.kwh_per_kg;
        let costs_per_kg = cost.map(|(cost, finance)| {
            let kg = kg_per_year
                * if self.is_levelised { finance.annuity() } else { finance.lifetime_years.into() };
            let stacks = (1..finance.lifetime_years)
                .filter(|year| year % self.replacement_years == 0)
                .map(|year| finance.worth(year));
            let shares = [
                1.0,
                self.operation_share * finance.annuity(),
                self.replacement_share * stacks.fold(0.0, |sum, worth| sum + worth),
            ];
            let own = self.given_cost_per_kg.map_or(
                shares.map(|share| share * self.capex_per_kw * electrolyser_kw / kg),
                |given| [given, 0.0, 0.0],
            );
            [cost.present_value_per_kw * rated_kw / kg, own[0], own[1], own[2]]
        });
        Hydrogen {
            electrolyser_kw,
            tonnes_per_year: kg_per_year / 1000.0,
            spilled_share: 1.0 - taken_kw / offered_kw,
            costs_per_kg,
        }
    }
}

/// The fresh water that a mean power lifts in a day.
///
/// ```
/// assert!((offing_economics::flow_m3_per_day(9.81, 0.5, 50.0) - 864.0).abs() < 1e-9);
/// ```
pub fn flow_m3_per_day(power_kw: f64, efficiency: f64, head_m: f64) -> f64 {
    86_400.0 * efficiency * power_kw / (9.81 * head_m)
}
