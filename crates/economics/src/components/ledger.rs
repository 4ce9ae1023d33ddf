//! A plant's quantities, priced line by line.

use offing_transmission::{Bill, Item};

use super::rates::Rates;
use super::takeoff::Takeoff;
use crate::{Breakdown, Cost, Part};

// The days that are paid to bring a vessel to the port, in ORBIT.
const LARGE_MOBILISATION_DAYS: f64 = 7.0;
const MOBILISATION_DAYS: f64 = 1.5;

/// Every line of a plant's capital, grouped as in a [`Breakdown`]. Some are empty.
pub(super) struct Ledger {
    turbine: Part,
    foundation: [Part; 6],
    array: Part,
    export: [Part; 6],
    vessels: [Part; 8],
    port: Part,
    project: Part,
    /// These are shares of other lines, and their quantity is that share in per cent.
    soft: [Part; 6],
}

/// A ledger's sums, for each kW.
#[derive(Clone, Copy)]
pub(super) struct PerKw {
    capital: Breakdown,
    opex_per_kw_year: f64,
}

impl PerKw {
    #[inline]
    pub(super) fn cost(self, rates: &Rates, foundation: &'static str) -> Cost {
        let PerKw { capital, opex_per_kw_year } = self;
        Cost {
            foundation: Some(foundation),
            capital,
            opex_per_kw_year,
            present_value_per_kw: capital.total() + opex_per_kw_year * rates.annuity,
            annuity: rates.annuity,
            lifetime_years: rates.lifetime_years,
        }
    }
}

impl Ledger {
    #[inline]
    pub(super) fn of(rates: &Rates, own: &Takeoff, connection: &Bill) -> Ledger {
        let steel = |name, tonnes: f64, per_t: f64| Part::new(name, tonnes, "t", tonnes * per_t);
        let turbine = Part::new("turbine", own.turbines(), "each", own.turbine_cost);
        let foundation = [
            steel("monopile", own.pile_t, rates.monopile_per_t),
            steel("transition_piece", own.transition_piece_t, rates.transition_piece_per_t),
            steel("scour_protection", own.rock_t, rates.rock_per_t),
            Part::new("floater", own.floater_t, "t", own.floater_cost),
            Part::new("mooring_line", own.chain_m * 1e-3, "km", own.chain_cost),
            Part::new("anchor", own.floating * rates.mooring_lines, "each", own.anchor_cost),
        ];
        let array = Part::new("array_cable", own.array_m * 1e-3, "km", own.array_cost);
        let export = connection.equipment().map(|item| scaled(item, 1.0));
        let vessels = vessels(rates, own, connection);
        let port_days: f64 = vessels.iter().map(|part| part.quantity).sum();
        let port = Part::new("port", port_days, "days", port_days * rates.port_per_day);
        let projects = (own.capacity_kw / rates.project_full_kw).min(1.0);
        let project = Part::new("project", projects, "each", projects * rates.project_cost);
        let equipment = turbine.cost + sum(&foundation) + array.cost + sum(&export);
        let soft = soft_costs(rates, equipment, sum(&vessels) + port.cost, project.cost);
        Ledger { turbine, foundation, array, export, vessels, port, project, soft }
    }

    #[inline]
    pub(super) fn per_kw(&self, own: &Takeoff) -> PerKw {
        let per_kw = 1.0 / own.capacity_kw;
        let other = sum(&self.vessels) + self.port.cost + self.project.cost + sum(&self.soft);
        let capital = Breakdown {
            turbine: self.turbine.cost * per_kw,
            foundation: sum(&self.foundation) * per_kw,
            array: self.array.cost * per_kw,
            export: sum(&self.export) * per_kw,
            other: other * per_kw,
        };
        PerKw { capital, opex_per_kw_year: own.opex_per_year * per_kw }
    }

    /// The lines that are not empty.
    pub(super) fn parts(&self) -> Vec<Part> {
        let groups: [&[Part]; 7] = [
            &[self.turbine],
            &self.foundation,
            &[self.array],
            &self.export,
            &self.vessels,
            &[self.port, self.project],
            &self.soft,
        ];
        groups
            .concat()
            .into_iter()
            .filter(|part| part.quantity != 0.0 || part.cost != 0.0)
            .collect()
    }
}

#[inline]
fn vessels(rates: &Rates, own: &Takeoff, connection: &Bill) -> [Part; 8] {
    let hire = |name, hours: f64, mobilisation_days: f64, per_day: f64| {
        let calm_days = if hours == 0.0 { 0.0 } else { hours * (1.0 / 24.0) + mobilisation_days };
        let days = calm_days * rates.weather_factor;
        Part::new(name, days, "days", days * per_day)
    };
    let (long, short) = (LARGE_MOBILISATION_DAYS, MOBILISATION_DAYS);
    let [export, substations] = connection.installation(own.mean_port_km());
    [
        hire("monopile_installation", own.monopile_h, long, rates.jack_up_per_day),
        hire("scour_installation", own.rock_h, short, rates.rock_vessel_per_day),
        hire("turbine_installation", own.erection_h, long, rates.jack_up_per_day),
        hire("mooring_installation", own.mooring_h, long, rates.mooring_vessel_per_day),
        hire("floater_installation", own.towing_h, short, rates.tugs_per_day),
        hire("array_installation", own.array_h, short, rates.cable_vessel_per_day),
        scaled(export, rates.weather_factor),
        scaled(substations, rates.weather_factor),
    ]
}

#[inline]
fn soft_costs(rates: &Rates, equipment: f64, installation: f64, project: f64) -> [Part; 6] {
    let share = |name, share: f64, of: f64| Part::new(name, share * 100.0, "%", share * of);
    let (bought, all) = (equipment + project, equipment + project + installation);
    let before @ [insurance, commissioning, procurement, contingency, decommissioning] = [
        share("insurance", rates.insurance_share, all),
        share("commissioning", rates.commissioning_share, all),
        share("procurement_contingency", rates.procurement_contingency_share, bought),
        share("installation_contingency", rates.installation_contingency_share, installation),
        share(Part::DECOMMISSIONING, rates.decommissioning_share, installation),
    ];
    let financed = equipment + installation + sum(&before);
    let financing = share(Part::FINANCING, rates.financing_share, financed);
    [insurance, commissioning, procurement, contingency, decommissioning, financing]
}

#[inline]
fn scaled(item: Item, factor: f64) -> Part {
    Part::new(item.name, item.quantity * factor, item.unit, item.cost * factor)
}

#[inline]
fn sum(parts: &[Part]) -> f64 {
    parts.iter().map(|part| part.cost).sum()
}
