//! The columns that the report and the QGIS styles read. They can name no other, and a test in
//! `study` holds these to the tables' declarations.
#![allow(non_upper_case_globals, reason = "each is spelt as its column is")]

use std::fmt;

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Column(&'static str);

impl Column {
    pub(crate) fn name(self) -> &'static str {
        self.0
    }
}

/// As a QGIS expression names it.
impl fmt::Display for Column {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\"{}\"", self.0)
    }
}

macro_rules! columns {
    ($($name:ident)+) => {
        $(pub(crate) const $name: Column = Column(stringify!($name));)+
        /// Their names, for that test.
        pub const COLUMNS_READ: &[&str] = &[$(stringify!($name)),+];
    };
}

columns! {
    ad_p air_gap_m area_km2 array_km array_loss array_per_kw atlas_ratio atlas_scale atlas_speed_ms
    attack_deg axial_induction bearing_deg behind_first_share best best_turbine blade buffer_km
    built_out_twh cable_factor cables calm_share capacity_gw capacity_mw capex_per_kw capex_total
    capture_price_per_mwh capture_rate chord_m clears complete consistency_ratio cost cost_per_kg cp
    crest_gap_m criterion ct currency deep_share density_source depth_m depth_max_m depth_mean_m
    depth_min_m diameter_m direction_deg electrical_loss electrolyser_cost_per_kg electrolyser_kw
    energy_cost_per_kg energy_twh equity_flow era5_speed_ms error exclusion export_land_km
    export_loss export_per_kw export_sea_km export_system external_wake_loss eye_m fails
    farm_net_cf farm_p50_gwh farm_p75_gwh farm_p90_gwh farm_turbine first_share fit_mean_speed_ms
    fit_power_density_wm2 flow_m3_per_day foundation foundation_per_kw free_speed_ms grid_km
    grid_point gross_aep_gwh head_m height_m hidden_m high horizontal_deg hs50_m hs99_m hub_deg
    hub_height_m hub_speed_ms hubs_seen iec_class inferred input intermediate_share irr is_best kind
    ks_p lat layout_gain lcoe_high_per_mwh lcoe_low_per_mwh lcoe_per_mwh lead_sigma length_km limit
    lon loss lost_gwh lost_net_gwh low lower mean_speed_ms mean_wait_h measure metered_cf method
    min_dscr model modelled_cf name nearest_km neighbour net_aep_gwh net_aep_weibull_gwh net_cf
    no_irr_reason normal_n_per_m npv only_km2 operation_cost_per_kg opex_per_kw_year other_per_kw
    own_share part passes payback_years period pitch_deg platforms port_km port_sea_km
    power_density_wm2 power_kw price_year priced_depth_m priced_foundation r2 radius_m rank
    rank_basis rated_kw record_years rejected_rows remaining_gwh replacement_cost_per_kg
    return_years rival scale scenario score shallow_share share shared_by_all shared_by_cell shear
    shore_edge_km shore_km sigma size_mm2 slope_deg slope_max_deg sold_share source source_kind
    speed_from_ms speed_to_ms spilled_share station station_scale steps strike_per_mwh substation
    taken_alone tangential_n_per_m target target_kind tied_with tied_with_first tip_deg tip_m
    tip_speed_ratio tonnes_per_year total_loss turbine turbine_per_kw turbines turbines_seen
    twist_deg unbeaten unit untested upper usable_area_km2 used_rows value variable vertical_deg
    viewpoint voltage_kv wake_loss wake_model wave_cell_km weibull3_share weibull_a_ms weibull_k
    weibull_location_ms weibull_share weight weights_first_share wind50_10min_ms wind50_ms
    wind_class wind_speed_ms window_h worst year yield_source zone
}
