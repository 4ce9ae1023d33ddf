//! Every key that a config may hold.

/// The top level has the empty name.
pub(crate) const SECTIONS: &[(&str, &[&str])] = &[
    ("", &["name", "out", "rank_by", "allow", "synthetic"]),
    ("atlas", &["speed", "power_density", "height_m", "nodata"]),
    ("bathymetry", &["path", "positive", "shallow_m", "deep_m", "nodata"]),
    ("era5", &["paths", "first_year", "last_year", "max_cell_km", "bias_correction", "shear"]),
    (
        "waves",
        &["paths", "hs99_m", "max_cell_km", "min_air_gap_m", "lon", "lat", "tide_m", "surge_m"],
    ),
    ("boundary", VECTOR),
    ("shore", VECTOR),
    ("power_grid", VECTOR),
    ("port", VECTOR),
    (
        "screening",
        &[
            "min_speed_ms",
            "min_power_density_wm2",
            "max_depth_m",
            "max_grid_km",
            "min_shore_km",
            "max_shore_km",
            "max_land_share",
        ],
    ),
    (
        "losses",
        &[
            "total",
            "wake",
            "blockage",
            "availability",
            "electrical",
            "turbine",
            "environmental",
            "curtailment",
        ],
    ),
    (
        "zone",
        &[
            "id",
            "lon",
            "lat",
            "length_km",
            "width_km",
            "bearing_deg",
            "path",
            "layer",
            "where",
            "crs",
            "id_field",
            "layout",
        ],
    ),
    (
        "fetch",
        &["bounds", "era5_dir", "waves_dir", "atlas_country", "waves_dataset", "wait_minutes"],
    ),
    ("map", &["bounds", "resolution_m", "capacity_density_mw_km2"]),
    ("exclusion", &["name", "path", "layer", "where", "crs", "buffer_km", "min", "max"]),
    ("discover", &["count", "length_km", "width_km", "min_separation_km"]),
    ("cache", &["dir"]),
    (
        "slurm",
        &[
            "partition",
            "account",
            "time",
            "memory",
            "cpus",
            "concurrency",
            "max_tasks",
            "options",
            "run_options",
        ],
    ),
    ("export", &["hourly", "tab"]),
    (
        "turbine",
        &[
            "id",
            "model",
            "curve",
            "rated_kw",
            "diameter_m",
            "hub_height_m",
            "price",
            "shape",
            "cut_in_ms",
            "rated_ms",
            "cut_out_ms",
        ],
    ),
    (
        "station",
        &[
            "id",
            "path",
            "height_m",
            "speed_unit",
            "speed_column",
            "direction_column",
            "temperature_column",
            "pressure_column",
            "time_column",
            "date_order",
            "utc_offset_h",
            "missing",
            "lon",
            "lat",
            "altitude_m",
            "to_height_m",
            "shear",
            "weibull",
        ],
    ),
    ("weibull", &["shape", "scale_ms", "calm_share", "period"]),
    (
        "hydrogen",
        &[
            "kwh_per_kg",
            "converter_efficiency",
            "electrolyser_share",
            "capex_per_kw",
            "operation_share",
            "replacement_share",
            "replacement_years",
            "electrolyser_cost_per_kg",
            "levelised",
        ],
    ),
    ("pumping", &["head_m", "efficiency"]),
    (
        "rotor",
        &[
            "out",
            "radius_m",
            "hub_radius_m",
            "blades",
            "tip_speed_ratio",
            "elements",
            "polar",
            "design_lift",
            "drag",
            "blade",
            "aerodyn",
            "plain_chord_m",
            "plain_twist_deg",
            "tip_loss",
            "hub_loss",
            "wind_ms",
            "rated_kw",
            "cut_in_ms",
            "cut_out_ms",
            "efficiency",
            "max_tip_speed_ms",
        ],
    ),
    (
        "farm",
        &[
            "turbines",
            "capacity_mw",
            "capacity_density_mw_km2",
            "rows",
            "spacing_d",
            "min_spacing_d",
            "wake",
            "wake_expansion",
            "turbulence_intensity",
        ],
    ),
    ("neighbour", &["layout", "turbine", "hub_height_m", "layer", "where", "crs"]),
    (
        "uncertainty",
        &[
            "speed",
            "interannual",
            "wake",
            "availability",
            "electrical",
            "turbine",
            "environmental",
            "lifetime_years",
        ],
    ),
    ("access", &["window_h", "crew_hs_m", "lift_hs_m", "lift_wind_ms"]),
    (
        "costs",
        &[
            "model",
            "discount_rate",
            "fixed_charge_rate",
            "lifetime_years",
            "currency",
            "price_year",
            "depth_m",
            "grid_km",
            "port_km",
            "hs_mean_m",
        ],
    ),
];

const VECTOR: &[&str] = &["path", "layer", "where", "crs"];

/// The keys whose values are paths.
pub(super) const PATH_KEYS: &[&str] = &[
    "out",
    "path",
    "paths",
    "speed",
    "power_density",
    "curve",
    "dir",
    "era5_dir",
    "waves_dir",
    "layout",
    "polar",
    "blade",
    "aerodyn",
];

/// The sections that come once for each item.
const REPEATED: &[&str] = &["zone", "turbine", "neighbour", "exclusion", "station"];

/// The keys of a section. Those of the top level include the sections.
pub(crate) fn of(section: &str) -> Vec<&'static str> {
    let own = SECTIONS.iter().filter(|known| known.0 == section).flat_map(|known| known.1);
    let sections = SECTIONS
        .iter()
        .map(|known| &known.0)
        .filter(|name| section.is_empty() && !["", "weibull"].contains(name));
    let models = offing_economics::MODELS.into_iter().filter(|_| section == "costs");
    own.chain(sections)
        .copied()
        .chain(models.flat_map(|model| model.coefficients).map(|pair| pair.0))
        .collect()
}

/// A section as it is written in a config.
pub(crate) fn heading(section: &str) -> String {
    match section {
        "" => "the top level".to_owned(),
        "weibull" => "a station's weibull".to_owned(),
        _ if REPEATED.contains(&section) => format!("[[{section}]]"),
        _ => format!("[{section}]"),
    }
}
