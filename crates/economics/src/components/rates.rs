//! The model's prices and times. Money is in US dollars of 2024, as ORBIT 1.3.1 has it.

use crate::coefficients::{
    FIXED_OPEX, FLOATING_OPEX, MAX_FIXED_DEPTH, OPERATION_FACTOR, TURBINE_SCALING, money, number,
};
use crate::{Coefficient, Costing};

#[rustfmt::skip]
pub(crate) const COEFFICIENTS: [Coefficient; 36] = [
    money("turbine_per_kw", &[1300.0], "The price per kW of a 15 MW turbine with a 240 m rotor and a 150 m hub, from which other turbines are scaled (ORBIT)"),
    TURBINE_SCALING,
    MAX_FIXED_DEPTH,
    number("design_wind_ms", &[10.0], "The mean wind speed whose gusts a monopile is sized for (IEC class I)"),
    money("monopile_per_t", &[4008.0], "The price per tonne of monopile steel (ORBIT's 3,636, which it charges by the short ton)"),
    money("transition_piece_per_t", &[10_942.0], "The price per tonne of a transition piece (ORBIT's 9,926, which it charges by the short ton)"),
    money("rock_per_t", &[40.0], "The price per tonne of rock for scour protection (ORBIT's examples)"),
    money("floater_steel_terms", &[3961.0, 7935.0, 7935.0, 9205.0], "The prices per tonne of a semi-submersible's columns, truss, heave plates and fittings (ORBIT)"),
    number("mooring_lines", &[4.0], "The number of mooring lines of each floater (ORBIT)"),
    money("mooring_chain_terms", &[507.0, 915.0, 1381.0], "The prices per metre of mooring chain, for turbines up to 3 MW, up to 6.2 MW, and larger (ORBIT)"),
    money("anchor_cost", &[150_000.0], "The price of a suction pile anchor that holds 1,250 t. Other sizes scale with the square root of the chain's strength (ORBIT)"),
    number("cable_slack_share", &[0.0], "The slack in array cables, as a share of their length on the seabed (ORBIT)"),
    number("dynamic_cable_factor", &[1.2], "Multiplies the price of floaters' array cables (ORBIT)"),
    money("jack_up_per_day", &[400_000.0], "The day rate of the jack-up vessel that installs monopiles and turbines (ORBIT)"),
    number("monopile_h", &[38.0], "The jack-up's hours to load and set a monopile and its transition piece (ORBIT)"),
    number("erection_h", &[62.0, 0.055], "The jack-up's hours to load and erect a turbine, as a polynomial in the hub height in m (ORBIT)"),
    money("rock_vessel_per_day", &[149_907.0], "The day rate of the vessel that places scour protection (ORBIT)"),
    money("cable_vessel_per_day", &[241_171.0], "The day rate of the vessel that lays array cables (ORBIT)"),
    number("cable_laying_h", &[27.0, 16.0], "The hours to lay, bury and connect one array cable link, as a polynomial in its length in km (ORBIT)"),
    money("mooring_vessel_per_day", &[122_699.0], "The day rate of the vessel that lays moorings (ORBIT)"),
    money("tugs_per_day", &[182_219.0], "The combined day rate of the two tugs and the anchor handler that tow floaters out (ORBIT)"),
    number("floater_assembly_h", &[147.0], "The hours to erect a turbine on its floater at the quay (ORBIT)"),
    money("port_per_month", &[2_498_449.0], "The port's monthly rent, charged for each vessel's time (ORBIT)"),
    number("weather_factor", &[1.0], "Multiplies all installation times, to allow for waiting on weather. The default allows none"),
    money("project_cost", &[355_000_000.0], "The cost of the lease, surveys and plans of one farm (ORBIT)"),
    number("project_full_mw", &[300.0], "The capacity below which a farm pays `project_cost` in proportion to its size. The default is Offing's assumption; ORBIT's is 0"),
    number("insurance_share", &[0.0207], "Insurance, as a share of the equipment, installation and project costs (ORBIT)"),
    number("commissioning_share", &[0.0115], "Commissioning, as a share of the equipment, installation and project costs (ORBIT)"),
    number("procurement_contingency_share", &[0.0575], "The procurement contingency, as a share of the equipment and project costs (ORBIT)"),
    number("installation_contingency_share", &[0.345], "The installation contingency, as a share of the installation cost (ORBIT)"),
    number("decommissioning_share", &[0.2], "Decommissioning, as a share of the installation cost (ORBIT)"),
    number("financing_share", &[0.1046], "Interest during construction, as a share of all other CAPEX except the project cost (ORBIT's schedule, at 6.5 % less tax)"),
    number("scour_layer_m", &[1.0], "The thickness of the scour protection around a monopile (ORBIT)"),
    FIXED_OPEX,
    FLOATING_OPEX,
    OPERATION_FACTOR,
];

/// The coefficients by name, read once so that a pixel looks nothing up.
#[derive(Clone, Copy, Debug)]
pub(super) struct Rates {
    pub(super) max_fixed_depth_m: f64,
    pub(super) monopile_per_t: f64,
    pub(super) transition_piece_per_t: f64,
    pub(super) rock_per_t: f64,
    pub(super) scour_layer_m: f64,
    pub(super) mooring_lines: f64,
    pub(super) cable_slack_share: f64,
    pub(super) dynamic_cable_factor: f64,
    pub(super) jack_up_per_day: f64,
    pub(super) monopile_h: f64,
    pub(super) rock_vessel_per_day: f64,
    pub(super) cable_vessel_per_day: f64,
    pub(super) cable_laying_h: [f64; 4],
    pub(super) mooring_vessel_per_day: f64,
    pub(super) tugs_per_day: f64,
    pub(super) floater_assembly_h: f64,
    pub(super) port_per_day: f64,
    pub(super) weather_factor: f64,
    pub(super) project_cost: f64,
    pub(super) project_full_kw: f64,
    pub(super) insurance_share: f64,
    pub(super) commissioning_share: f64,
    pub(super) procurement_contingency_share: f64,
    pub(super) installation_contingency_share: f64,
    pub(super) decommissioning_share: f64,
    pub(super) financing_share: f64,
    /// These two are a kW's year, in the km to port times the mean wave height.
    pub(super) fixed_operation: [f64; 4],
    pub(super) floating_operation: [f64; 4],
    pub(super) annuity: f64,
    pub(super) lifetime_years: f64,
}

impl Rates {
    pub(super) fn of(costing: &Costing) -> Rates {
        let of = &costing.coefficients;
        let operation = |key: &str| of.terms(key).map(|term| term * of.one("operation_factor"));
        Rates {
            max_fixed_depth_m: of.one("max_fixed_depth_m"),
            monopile_per_t: of.one("monopile_per_t"),
            transition_piece_per_t: of.one("transition_piece_per_t"),
            rock_per_t: of.one("rock_per_t"),
            scour_layer_m: of.one("scour_layer_m"),
            mooring_lines: of.one("mooring_lines"),
            cable_slack_share: of.one("cable_slack_share"),
            dynamic_cable_factor: of.one("dynamic_cable_factor"),
            jack_up_per_day: of.one("jack_up_per_day"),
            monopile_h: of.one("monopile_h"),
            rock_vessel_per_day: of.one("rock_vessel_per_day"),
            cable_vessel_per_day: of.one("cable_vessel_per_day"),
            cable_laying_h: of.terms("cable_laying_h"),
            mooring_vessel_per_day: of.one("mooring_vessel_per_day"),
            tugs_per_day: of.one("tugs_per_day"),
            floater_assembly_h: of.one("floater_assembly_h"),
            port_per_day: of.one("port_per_month") * 12.0 / 365.0,
            weather_factor: of.one("weather_factor"),
            project_cost: of.one("project_cost"),
            project_full_kw: of.one("project_full_mw") * 1000.0,
            insurance_share: of.one("insurance_share"),
            commissioning_share: of.one("commissioning_share"),
            procurement_contingency_share: of.one("procurement_contingency_share"),
            installation_contingency_share: of.one("installation_contingency_share"),
            decommissioning_share: of.one("decommissioning_share"),
            financing_share: of.one("financing_share"),
            fixed_operation: operation("fixed_opex_per_kw_year"),
            floating_operation: operation("floating_opex_per_kw_year"),
            annuity: costing.finance.annuity(),
            lifetime_years: costing.finance.lifetime_years.into(),
        }
    }

    #[inline]
    pub(super) fn is_fixed(&self, depth_m: f64) -> bool {
        depth_m <= self.max_fixed_depth_m
    }

    #[inline]
    pub(super) fn foundation(&self, depth_m: f64) -> &'static str {
        if self.is_fixed(depth_m) { "fixed" } else { "floating" }
    }
}
