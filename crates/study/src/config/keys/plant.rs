//! The sections that say what to build.

use std::path::PathBuf;

use super::data::vector;
use super::siting::{USUAL_DENSITY_MW_KM2, capacity_density};
use crate::config::choices::{LayoutKind, Rise, WakeModel};
use crate::config::declare::{Key, KeySpec, SectionSpec, key, once, repeated, section};
use crate::config::needs::Need;

const TOO_CLOSE: &str = "It is in rotor diameters, and turbines cannot stand closer than one.";

const fn hub_height(help: &'static str) -> KeySpec {
    key("hub_height_m", help).range(5.0, 400.0).unit("m")
}

const fn speed(name: &'static str, help: &'static str) -> KeySpec {
    key(name, help).range(0.1, 50.0).unit("m/s")
}

section! {
    turbine = repeated("turbine", 200, "A turbine to try: a built-in `model`, your own power `curve`, or one made from cut-in, rated and cut-out speeds.")
        .needs(&[Need::Yields]);
    ID: Option<String> = key("id", "The turbine's id, unique in the study").otherwise("The model, or the file's stem");
    MODEL: Option<String> = key("model", "The name of a built-in turbine model")
        .example("\"IEA-15-240\" (`offing turbines` lists them), or give a curve");
    CURVE: Option<PathBuf> = key("curve", "The power curve: a CSV file with the columns wind_speed_ms and power_kw, or another power curve format");
    MODE: Option<String> = key("mode", "The operating mode, if `curve` is IEC 61400-16 JSON or a `.wtg` file").otherwise("The file's default");
    RATED_KW: Option<f64> = key("rated_kw", "The rated power, for a turbine that is not built in")
        .range(0.01, 100_000.0).unit("kW").otherwise("The file's, else the curve's peak").example("1500");
    DIAMETER_M: Option<f64> = key("diameter_m", "The rotor diameter, for a turbine that is not built in")
        .range(0.5, 500.0).unit("m").otherwise("The file's; without a power curve, an estimate");
    HUB_HEIGHT_M: Option<f64> = hub_height("The hub height. To compare two heights, list a model twice with different ids")
        .otherwise("From the waves");
    PRICE: Option<f64> = key("price", "The price of one turbine, for `[costs]`").range(1.0, 1e12)
        .needs(&[Need::Costs]);
    CUT_IN_MS: Option<f64> = speed("cut_in_ms", "The cut-in wind speed, for a turbine without a power curve").example("3");
    RATED_MS: Option<f64> = speed("rated_ms", "The rated wind speed, for a turbine without a power curve").example("12");
    CUT_OUT_MS: Option<f64> = speed("cut_out_ms", "The cut-out wind speed, for a turbine without a power curve").example("25");
    SHAPE: Rise = key("shape", "How power rises from cut-in to rated speed, for a turbine without a power curve").or_text("cubic");
}

section! {
    farm = once("farm", "Lays out a farm of each turbine in each zone, and gives the map a farm's wakes. A `layout`, `metered`, `[cables]`, `[[neighbour]]` or `[uncertainty]` implies this section.")
        .needs(&[Need::FarmsOrMapYields]).switch();
    CAPACITY_DENSITY: f64 = capacity_density("The farm's capacity per km² of the zone's usable area").or(USUAL_DENSITY_MW_KM2);
    CAPACITY_MW: Option<f64> = key("capacity_mw", "The farm's capacity, instead of a capacity density").range(0.001, 1e5).unit("MW");
    TURBINES: Option<usize> = key("turbines", "The number of turbines in the farm, instead of a capacity or a capacity density").range(1.0, offing_farm::MOST_TURBINES as f64);
    LAYOUT: LayoutKind = key("layout", "The kind of layout. `optimised` moves each turbine freely, for the lowest LCOE with `[costs]` and otherwise for the most energy")
        .or_text("grid").needs(&[Need::Farms]);
    EFFORT: f64 = key("effort", "Multiplies the search time for an optimised layout. At 1, a farm of 70 turbines takes about ten seconds on two cores")
        .range(0.01, 100.0).or(1.0).needs(&[Need::OptimisedLayout]);
    ROWS: Option<usize> = key("rows", "The number of straight rows of turbines. Two rows of five are `turbines = 10` and `rows = 2`").range(1.0, 200.0)
        .needs(&[Need::Farms]);
    SPACING_D: Vec<f64> = key("spacing_d", "The exact turbine spacing, in rotor diameters: one number, or two for along the rows and between them")
        .range(1.0, 100.0).unit("diameters").hint(TOO_CLOSE).needs(&[Need::Farms]);
    MIN_SPACING_D: f64 = key("min_spacing_d", "The smallest turbine spacing that Offing may choose if `spacing_d` is not set, in rotor diameters")
        .range(1.0, 100.0).or(3.0).unit("diameters").hint(TOO_CLOSE);
    WAKE: WakeModel = key("wake", "The wake model. `iea37` is for comparing with IEA Task 37").or_text("turbopark");
    WAKE_EXPANSION: Option<f64> = key("wake_expansion", "The wake expansion coefficient: how fast a wake widens downwind")
        .range(0.005, 0.2).otherwise("0.04; 0.0324555 for `gaussian` and `iea37`");
    TURBULENCE_INTENSITY: f64 = key("turbulence_intensity", "The ambient turbulence intensity. Only the TurbOPark wake model uses it").range(0.01, 0.4).or(0.06)
        .needs(&[Need::TurbOPark]);
    TOGETHER: bool = key("together", "Builds every zone that does not fail screening, each with its best turbine, so that they wake each other")
        .or_flag(false).needs(&[Need::Farms]);
}

section! {
    neighbour = repeated("neighbour", 200, "A neighbouring farm. Its ground is neither eligible nor usable, and wakes are modelled between it and the zones. Give its `turbine`, or describe one here with the keys of a `[[turbine]]`; that one is not tried in the zones.")
        .needs(&[Need::Sea]);
    ID: Option<String> = key("id", "The neighbouring farm's name in the results").otherwise("The layout's stem");
    LAYOUT: PathBuf = key("layout", "The neighbouring farm's turbine positions, in the same formats as a zone's `layout`. A zone with the same layout ignores this neighbour").example("\"farm.csv\"");
    LAYER: Option<String> = vector::LAYER.spec;
    WHERE: Option<String> = vector::WHERE.spec;
    CRS: Option<String> = vector::CRS.spec;
    COLUMNS: Vec<String> = key("columns", "The headings or numbers of a table's two coordinate columns: east, then north").otherwise("Detected from the file");
    TURBINE: Option<String> = key("turbine", "The neighbouring farm's turbine: the id of a `[[turbine]]`, or a built-in model")
        .example("\"IEA-15-240\", or the id of a [[turbine]]; or give a curve");
    MODEL: Option<String> = turbine::MODEL.spec;
    CURVE: Option<PathBuf> = turbine::CURVE.spec;
    MODE: Option<String> = turbine::MODE.spec;
    RATED_KW: Option<f64> = turbine::RATED_KW.spec;
    DIAMETER_M: Option<f64> = turbine::DIAMETER_M.spec;
    CUT_IN_MS: Option<f64> = turbine::CUT_IN_MS.spec;
    RATED_MS: Option<f64> = turbine::RATED_MS.spec;
    CUT_OUT_MS: Option<f64> = turbine::CUT_OUT_MS.spec;
    SHAPE: Rise = turbine::SHAPE.spec;
    HUB_HEIGHT_M: Option<f64> = hub_height("The hub height of the neighbouring farm's turbines").otherwise("That of its turbine")
        .needs(&[Need::ZoneYields]);
}

section! {
    access = once("access", "Weather windows for a crew vessel and for heavy lift.").needs(&[Need::Zones]).switch();
    WINDOW_H: Vec<usize> = key("window_h", "The lengths of weather window to look for").range(1.0, 2000.0).or_list(&[6.0, 12.0, 24.0, 48.0]).unit("h");
    CREW_HS_M: f64 = key("crew_hs_m", "The highest significant wave height in which a crew vessel can work").range(0.1, 20.0).or(1.5).unit("m");
    LIFT_HS_M: f64 = key("lift_hs_m", "The highest significant wave height for a heavy lift").range(0.1, 20.0).or(2.0).unit("m");
    LIFT_WIND_MS: f64 = key("lift_wind_ms", "The highest wind speed at 100 m for a heavy lift").range(1.0, 100.0).or(10.0).unit("m/s");
}
