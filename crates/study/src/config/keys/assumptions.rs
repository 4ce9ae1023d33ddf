//! The sections that turn a design into energy, money and water.

use offing_economics::{Coefficient, CostModel};
use offing_farm::{ENERGY_DOUBTS, USUAL_LOSSES};

use crate::config::declare::{Key, KeySpec, SectionSpec, key, once, section};
use crate::config::needs::Need;

/// A share over a half is nearly always an efficiency, given in place of its loss.
const fn small_share(name: &'static str, help: &'static str) -> KeySpec {
    key(name, help)
        .range(0.0, 0.5)
        .hint("Give the share that is lost or in doubt: 0.05 for an availability of 95 %.")
}

/// One whose name and default the farm's crate gives.
const fn usual(share: (&'static str, f64), help: &'static str) -> KeySpec {
    small_share(share.0, help).or(share.1)
}

const fn shared(name: &'static str, default: f64, help: &'static str) -> KeySpec {
    key(name, help).range(0.0, 1.0).or(default)
}

section! {
    losses = once("losses", "Give `total`, or parts, each of which takes its share of what the others leave. \
        One turbine's yield, and the map, lose `total` or just the parts that are given. \
        A farm models its wakes, so it passes over `total` and `wake`, and takes every other part, given or default.")
        .needs(&[Need::Yields]);
    TOTAL: f64 = key("total", "All of one turbine's losses").range(0.0, 0.99).or(0.15)
        .needs(&[Need::NoFarms]);
    WAKE: Option<f64> = small_share("wake", "To wakes").needs(&[Need::NoFarms]);
    BLOCKAGE: f64 = usual(USUAL_LOSSES[0], "To the slowing of the wind ahead of a farm");
    AVAILABILITY: f64 = usual(USUAL_LOSSES[1], "To standstill");
    ELECTRICAL: f64 = usual(USUAL_LOSSES[2], "In cables and transformers. With `[cables]`, it is computed for each farm and pixel, unless it is given");
    TURBINE: f64 = usual(USUAL_LOSSES[3], "To running under the power curve");
    ENVIRONMENTAL: f64 = usual(USUAL_LOSSES[4], "To ice, dirt and wear");
    CURTAILMENT: f64 = usual(USUAL_LOSSES[5], "To orders from the grid");
}

section! {
    uncertainty = once("uncertainty", "What P75, P90 and the confidence in the ranks rest on. Each key up to `opex` is a standard deviation, as a share. \
        Those that end in `_shared` are shares of a variance. [Rank confidence](confidence.md#the-errors) gives the source of each default.")
        .needs(&[Need::ZoneYields]).switch();
    SPEED: Option<f64> = key("speed", "Of the long-term mean speed")
        .range(0.0, 0.5).otherwise("0.06 with atlas scaling, 0.08 uncorrected or from the atlas alone, or a station's own");
    INTERANNUAL: Option<f64> = key("interannual", "Of one year's energy").range(0.0, 0.5).otherwise("The record's own");
    WAKE: f64 = usual(ENERGY_DOUBTS[0], "Of the energy, from the wake model");
    AVAILABILITY: f64 = usual(ENERGY_DOUBTS[1], "Of the energy, from standstill");
    ELECTRICAL: f64 = usual(ENERGY_DOUBTS[2], "Of the energy, from electrical losses");
    TURBINE: f64 = usual(ENERGY_DOUBTS[3], "Of the energy, from the power curve");
    ENVIRONMENTAL: f64 = usual(ENERGY_DOUBTS[4], "Of the energy, from ice, dirt and wear");
    CAPEX: f64 = small_share("capex", "Of the capital cost").or(0.15).needs(&[Need::Costs]);
    OPEX: f64 = small_share("opex", "Of the cost of operation").or(0.2).needs(&[Need::Costs]);
    SPEED_SHARED: f64 = shared("speed_shared", 0.5, "How much of the speed's error moves all zones together");
    CELL_SHARED: f64 = shared("cell_shared", 0.8, "How much of the rest moves the zones on one ERA5 cell together");
    YEARS_SHARED: f64 = shared("years_shared", 1.0, "How much of the spread between years moves all zones together");
    ENERGY_SHARED: f64 = shared("energy_shared", 0.9, "The same for the five errors of the energy");
    CAPEX_SHARED: f64 = shared("capex_shared", 0.95, "The same for the capital cost").needs(&[Need::Costs]);
    OPEX_SHARED: f64 = shared("opex_shared", 0.95, "The same for the cost of operation").needs(&[Need::Costs]);
    DRAWS: usize = key("draws", "How often the errors are drawn").range(1000.0, 100_000.0).or(20_000.0);
    LIFETIME_YEARS: Option<f64> = key("lifetime_years", "The years over which P75 and P90 are means")
        .range(1.0, 100.0).unit("years").otherwise("That of `[costs]`, or 25");
}

section! {
    costs = SectionSpec {
        more_keys: every_coefficient,
        ..once("costs", "The cost of energy. Every coefficient of the model is a key too. \
            A list of them is a polynomial by rising power, unless its key ends in `_terms`.")
    }.needs(&[Need::Yields]).switch();
    MODEL: CostModel = key("model", "`components` prices the designed plant part by part, and implies `[cables]`. `douak-2015` needs each turbine's `price`").or_text(CostModel::ALL[0].defaults().name);
    DISCOUNT_RATE: Option<f64> = key("discount_rate", "Real, except in `douak-2015`").range(0.0, 0.5).otherwise("The model's");
    FIXED_CHARGE_RATE: Option<f64> = key("fixed_charge_rate", "In place of that. NREL's default amounts to 0.0648").range(0.01, 1.0);
    LIFETIME_YEARS: Option<i32> = key("lifetime_years", "Of operation").range(1.0, 100.0).unit("years").otherwise("The model's");
    CURRENCY: Option<String> = key("currency", "That of your own coefficients, and of the results. It converts nothing").otherwise("The model's");
    PRICE_YEAR: Option<i32> = key("price_year", "A label likewise").range(1950.0, 2200.0).otherwise("The model's")
        .needs(&[Need::OwnPrices]);
    PRICE_FACTOR_TO_CURRENCY: Option<f64> = key("price_factor_to_currency", "Converts the model's default prices into that currency and year. Prices that you give are left as they are")
        .range(1e-6, 1e6).needs(&[Need::DefaultMoney]);
    DEPTH_M: Option<f64> = key("depth_m", "Where `[bathymetry]` gives no depth").range(0.0, 11_000.0).unit("m")
        .needs(&[Need::SiteCosts, Need::NoBathymetry]);
    GRID_KM: Option<f64> = key("grid_km", "For a study without `[power_grid]`")
        .range(0.0, 2000.0).unit("km").otherwise("The distance to shore").needs(&[Need::SiteCosts, Need::NoPowerGrid]);
    PORT_KM: Option<f64> = key("port_km", "For a study without `[port]`")
        .range(0.0, 2000.0).unit("km").otherwise("The distance to shore").needs(&[Need::SailingCosts, Need::NoPort]);
    HS_MEAN_M: Option<f64> = key("hs_mean_m", "The mean wave height, where there is no wave series").range(0.0, 10.0).unit("m")
        .needs(&[Need::SailingCosts, Need::NoWaveFiles]);
}

pub(crate) const INFLATION_RATE: &str = "inflation_rate";

/// The key of a cost model's number.
pub(crate) fn coefficient(own: &Coefficient) -> KeySpec {
    let spec = key(own.key, own.help).needs(match own.key {
        INFLATION_RATE => &[Need::NoFixedChargeRate],
        name if name.starts_with("turbine_") => &[Need::UnpricedTurbine],
        _ => &[],
    });
    match own.default {
        [default] => {
            let is_share = own.key.ends_with("_rate") || own.key.ends_with("_share");
            Key::<f64>::new(spec.range(0.0, if is_share { 1.0 } else { 1e9 }).or(*default)).spec
        }
        default => Key::<Vec<f64>>::new(spec.range(-1e9, 1e9).or_list(default)).spec,
    }
}

fn every_coefficient() -> Vec<KeySpec> {
    let mut keys: Vec<KeySpec> = Vec::new();
    for own in CostModel::ALL.iter().flat_map(|model| model.coefficients()) {
        if keys.iter().all(|key| key.name != own.key) {
            keys.push(coefficient(own));
        }
    }
    keys
}

// The defaults are those of Douak and Settou (2015).
section! {
    hydrogen = once("hydrogen", "The hydrogen that each turbine's power could make instead.")
        .needs(&[Need::YieldsOffTheMap]).switch();
    KWH_PER_KG: f64 = key("kwh_per_kg", "The electrolyser's use, its efficiency included").range(33.3, 200.0).or(52.5).unit("kWh/kg");
    ELECTROLYSER_SHARE: f64 = key("electrolyser_share", "Its rating over the turbine's").range(0.01, 2.0).or(1.0);
    CONVERTER_EFFICIENCY: f64 = key("converter_efficiency", "Between the two").range(0.3, 1.0).or(1.0);
    CAPEX_PER_KW: f64 = key("capex_per_kw", "Its price, in the currency of `[costs]`. The default is in dollars").range(0.0, 1e9).or(368.0)
        .needs(&[Need::Costs]);
    OPERATION_SHARE: f64 = key("operation_share", "Of that price, each year").range(0.0, 1.0).or(0.02)
        .needs(&[Need::Costs]);
    REPLACEMENT_SHARE: f64 = key("replacement_share", "Of that price, for each new stack").range(0.0, 1.0).or(0.25)
        .needs(&[Need::Costs]);
    REPLACEMENT_YEARS: i32 = key("replacement_years", "How long a stack lasts").range(1.0, 100.0).or(7.0).unit("years")
        .needs(&[Need::Costs]);
    COST_PER_KG: Option<f64> = key("electrolyser_cost_per_kg", "In place of those four").range(0.0, 1e6)
        .needs(&[Need::Costs]);
    LEVELISED: bool = key("levelised", "`false` leaves the hydrogen undiscounted, as some papers do").or_flag(true)
        .needs(&[Need::Costs]);
}

section! {
    pumping = once("pumping", "The water that each turbine's power could lift instead.")
        .needs(&[Need::YieldsOffTheMap]);
    HEAD_M: Vec<f64> = key("head_m", "The heights to lift it").range(0.1, 3000.0).unit("m").required().example("[25, 45]");
    EFFICIENCY: f64 = key("efficiency", "The pump's").range(0.01, 1.0).or(0.55);
}
