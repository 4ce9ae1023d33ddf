//! The section that says how a farm is connected.

use std::path::PathBuf;

use offing_array::{CABLES_66_KV, DEFAULT_KV, DEFAULT_POWER_FACTOR};
use offing_transmission::{Figure, System, Transmission};

use crate::config::choices::ExportChoice;
use crate::config::declare::{Key, KeySpec, SectionSpec, key, once, section};
use crate::config::needs::Need;

/// One figure of each of the default array cables.
macro_rules! of_array_cables {
    ($figure:ident) => {
        &[CABLES_66_KV[0].$figure, CABLES_66_KV[1].$figure]
    };
}

section! {
    cables = SectionSpec { more_keys: every_figure, ..once("cables", "Designs each farm's array cables, substations and export route, and gives the map routed export lengths. It implies `[farm]`. A zone's `substations`, or the cost model `components`, implies this section. Prices are in the currency of `[costs]`; the defaults are US dollars of 2024.") }
        .needs(&[Need::FarmsOrMapYields]).switch();
    ARRAY_KV: f64 = key("array_kv", "The voltage of the array cables between turbines").range(10.0, 300.0).or(DEFAULT_KV).unit("kV");
    ARRAY_MM2: Vec<f64> = key("array_mm2", "The conductor cross-section of each array cable type to choose from. The defaults are ORBIT's two 66 kV cables")
        .range(1.0, 1e4).or_list(of_array_cables!(mm2)).unit("mm²");
    ARRAY_AMPS: Vec<f64> = key("array_amps", "The rated current of each array cable type").range(1.0, 1e4).or_list(of_array_cables!(amps)).unit("A");
    ARRAY_OHM_PER_KM: Vec<f64> = key("array_ohm_per_km", "The resistance of each array cable type, when hot")
        .range(0.0, 20.0).or_list(of_array_cables!(ohm_per_km)).unit("Ω/km");
    ARRAY_PER_M: Vec<f64> = key("array_per_m", "The price per metre of each array cable type").range(0.0, 1e9).or_list(of_array_cables!(price_per_m))
        .needs(&[Need::CablePrices]);
    POWER_FACTOR: f64 = key("power_factor", "The power factor at which array cables are rated and their losses are computed").range(0.5, 1.0).or(DEFAULT_POWER_FACTOR);
    TURBINES_PER_STRING: Option<usize> = key("turbines_per_string", "The most turbines on one string of array cable into a substation")
        .range(1.0, 100.0).otherwise("What the largest array cable carries");
    EXPORT: ExportChoice = key("export", "The export system, AC or DC. `auto` takes the cheaper").or_text("auto");
    EXPORT_CABLES: Option<usize> = key("export_cables", "The number of export cables of a farm; a DC pair counts as two. It does not affect the choice between AC and DC").range(1.0, Transmission::MOST_CABLES as f64)
        .otherwise("The fewest that carry the farm's power");
    LAND_FACTOR: f64 = key("land_factor", "The cost of a km of export cable on land, divided by that of a km laid at sea").range(0.1, 100.0).or(2.0);
    LANDFALLS: Option<PathBuf> = key("landfalls", "The only places where an export cable may come ashore: a file of points, in the same formats as a layout")
        .otherwise("Anywhere");
    LANDFALLS_LAYER: Option<String> = key("landfalls_layer", "The layer of the `landfalls` file, if it has several");
    LANDFALLS_WHERE: Option<String> = key("landfalls_where", "An OGR filter of the rows or features of the `landfalls` file");
    LANDFALLS_CRS: Option<String> = key("landfalls_crs", "The CRS of the `landfalls` file; only for a file that states none");
}

/// The key of a rating or a price of the export system.
pub(crate) fn figure(own: &Figure) -> KeySpec {
    let spec = key(own.key, own.help).range(own.range[0], own.range[1]).unit(own.unit);
    let spec = spec.needs(match (own.key.split('_').next(), own.is_money) {
        (Some("ac" | "direct"), true) => &[Need::Export(System::Ac), Need::CablePrices],
        (Some("ac" | "direct"), false) => &[Need::Export(System::Ac)],
        (Some("dc"), true) => &[Need::Export(System::Dc), Need::CablePrices],
        (Some("dc"), false) => &[Need::Export(System::Dc)],
        (_, true) => &[Need::CablePrices],
        (_, false) => &[],
    });
    match own.key {
        DIRECT_KV => Key::<Option<f64>>::new(spec.otherwise("`array_kv`")).spec,
        _ => Key::<f64>::new(spec.or(own.default)).spec,
    }
}

/// A farm without a platform has no transformer at sea.
pub(crate) const DIRECT_KV: &str = "direct_kv";

fn every_figure() -> Vec<KeySpec> {
    Transmission::FIGURES.iter().map(figure).collect()
}
