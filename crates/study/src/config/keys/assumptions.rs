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
    losses = once("losses", "Energy losses, as fractions. Give `total`, or separate losses, each of which applies to the energy that the others leave. \
        A single turbine's yield, and the map, take `total` or only the separate losses that are given. \
        A farm models its wakes, so it ignores `total` and `wake`, and takes every other loss, given or default.")
        .needs(&[Need::Yields]);
    TOTAL: f64 = key("total", "The total loss of a single turbine, as a share of its gross energy").range(0.0, 0.99).or(0.15)
        .needs(&[Need::NoFarms]);
    WAKE: Option<f64> = small_share("wake", "The wake loss applied to a single turbine's yield, as a share of the energy. A farm models its own wakes instead").needs(&[Need::NoFarms]);
    BLOCKAGE: f64 = usual(USUAL_LOSSES[0], "The blockage loss: the share of energy lost as the wind slows ahead of a farm");
    AVAILABILITY: f64 = usual(USUAL_LOSSES[1], "The availability loss: the share of energy lost to downtime");
    ELECTRICAL: f64 = usual(USUAL_LOSSES[2], "The electrical loss: the share of energy lost in cables and transformers. With `[cables]`, it is computed for each farm and pixel unless it is given");
    TURBINE: f64 = usual(USUAL_LOSSES[3], "The turbine performance loss: the share of energy lost by running below the power curve");
    ENVIRONMENTAL: f64 = usual(USUAL_LOSSES[4], "The environmental loss: the share of energy lost to ice, dirt and wear");
    CURTAILMENT: f64 = usual(USUAL_LOSSES[5], "The curtailment loss: the share of energy lost to orders from the grid");
}

section! {
    uncertainty = once("uncertainty", "The uncertainties behind P75, P90 and the confidence in the ranking. Each is a standard deviation, as a fraction. \
        Keys that end in `_shared` are shares of a variance. [Rank confidence](confidence.md#the-errors) gives the source of each default.")
        .needs(&[Need::ZoneYields]).switch();
    SPEED: Option<f64> = key("speed", "The standard deviation of the long-term mean wind speed, as a fraction")
        .range(0.0, 0.5).otherwise("0.06 with atlas scaling, 0.08 uncorrected or from the atlas alone, or a station's own");
    INTERANNUAL: Option<f64> = key("interannual", "The interannual variability: the standard deviation of one year's energy, as a fraction").range(0.0, 0.5).otherwise("That of the wind record");
    WAKE: f64 = usual(ENERGY_DOUBTS[0], "The standard deviation of the energy due to the wake model, as a fraction");
    AVAILABILITY: f64 = usual(ENERGY_DOUBTS[1], "The standard deviation of the energy due to availability, as a fraction");
    ELECTRICAL: f64 = usual(ENERGY_DOUBTS[2], "The standard deviation of the energy due to electrical losses, as a fraction");
    TURBINE: f64 = usual(ENERGY_DOUBTS[3], "The standard deviation of the energy due to the power curve, as a fraction");
    ENVIRONMENTAL: f64 = usual(ENERGY_DOUBTS[4], "The standard deviation of the energy due to ice, dirt and wear, as a fraction");
    CAPEX: f64 = small_share("capex", "The standard deviation of CAPEX, as a fraction").or(0.15).needs(&[Need::Costs]);
    OPEX: f64 = small_share("opex", "The standard deviation of OPEX, as a fraction").or(0.2).needs(&[Need::Costs]);
    SPEED_SHARED: f64 = shared("speed_shared", 0.5, "The share of the wind speed's error variance that is common to all zones");
    CELL_SHARED: f64 = shared("cell_shared", 0.8, "Of the wind speed's error variance that is not common to all zones, the share that is common to the zones in one ERA5 cell");
    YEARS_SHARED: f64 = shared("years_shared", 1.0, "The share of the interannual variance that is common to all zones");
    ENERGY_SHARED: f64 = shared("energy_shared", 0.9, "The share of variance that is common to all zones, for the `wake`, `availability`, `electrical`, `turbine` and `environmental` uncertainties");
    CAPEX_SHARED: f64 = shared("capex_shared", 0.95, "The share of the CAPEX variance that is common to all zones").needs(&[Need::Costs]);
    OPEX_SHARED: f64 = shared("opex_shared", 0.95, "The share of the OPEX variance that is common to all zones").needs(&[Need::Costs]);
    DRAWS: usize = key("draws", "The number of Monte Carlo draws").range(1000.0, 100_000.0).or(20_000.0);
    LIFETIME_YEARS: Option<f64> = key("lifetime_years", "The number of years over which the P75 and P90 yields are averaged")
        .range(1.0, 100.0).unit("years").otherwise("That of `[costs]`, or 25");
}

section! {
    costs = SectionSpec {
        more_keys: every_coefficient,
        ..once("costs", "The levelised cost of energy (LCOE). Every coefficient of the cost model is a key too. \
            A list of coefficients is a polynomial, constant first, unless its key ends in `_terms`.")
    }.needs(&[Need::Yields]).switch();
    MODEL: CostModel = key("model", "The cost model. `components` prices the designed plant part by part and implies `[cables]`, and `douak-2015` needs each turbine's `price`").or_text(CostModel::ALL[0].defaults().name);
    DISCOUNT_RATE: Option<f64> = key("discount_rate", "The discount rate of the LCOE. It is a real rate, except in `douak-2015`").range(0.0, 0.5).otherwise("That of the cost model");
    FIXED_CHARGE_RATE: Option<f64> = key("fixed_charge_rate", "The yearly charge on CAPEX, instead of `discount_rate`. NREL's default amounts to 0.0648").range(0.01, 1.0);
    LIFETIME_YEARS: Option<i32> = key("lifetime_years", "The farm's operating lifetime").range(1.0, 100.0).unit("years").otherwise("That of the cost model");
    CURRENCY: Option<String> = key("currency", "The currency of the prices that you give, and of the results. It is a label, and converts nothing").otherwise("That of the cost model");
    PRICE_YEAR: Option<i32> = key("price_year", "The price year of the prices that you give, and of the results. It is a label, and converts nothing").range(1950.0, 2200.0).otherwise("That of the cost model")
        .needs(&[Need::OwnPrices]);
    PRICE_FACTOR_TO_CURRENCY: Option<f64> = key("price_factor_to_currency", "Converts the cost model's default prices into `currency` and `price_year`. Prices that you give are left as they are")
        .range(1e-6, 1e6).needs(&[Need::DefaultMoney]);
    DEPTH_M: Option<f64> = key("depth_m", "The water depth used for costs where `[bathymetry]` gives none").range(0.0, 11_000.0).unit("m")
        .needs(&[Need::SiteCosts, Need::NoBathymetry]);
    GRID_KM: Option<f64> = key("grid_km", "The distance to the grid used for costs in a study without `[power_grid]`")
        .range(0.0, 2000.0).unit("km").otherwise("The distance to shore").needs(&[Need::SiteCosts, Need::NoPowerGrid]);
    PORT_KM: Option<f64> = key("port_km", "The distance to port used for costs in a study without `[port]`")
        .range(0.0, 2000.0).unit("km").otherwise("The distance to shore").needs(&[Need::SailingCosts, Need::NoPort]);
    HS_MEAN_M: Option<f64> = key("hs_mean_m", "The mean significant wave height used for costs where there is no wave series").range(0.0, 10.0).unit("m")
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
    KWH_PER_KG: f64 = key("kwh_per_kg", "The electricity that the electrolyser uses per kg of hydrogen, its efficiency included").range(33.3, 200.0).or(52.5).unit("kWh/kg");
    ELECTROLYSER_SHARE: f64 = key("electrolyser_share", "The electrolyser's rated power divided by the turbine's").range(0.01, 2.0).or(1.0);
    CONVERTER_EFFICIENCY: f64 = key("converter_efficiency", "The efficiency of the converter between the turbine and the electrolyser").range(0.3, 1.0).or(1.0);
    CAPEX_PER_KW: f64 = key("capex_per_kw", "The electrolyser's CAPEX per kW, in the currency of `[costs]`. The default is in US dollars").range(0.0, 1e9).or(368.0)
        .needs(&[Need::Costs]);
    OPERATION_SHARE: f64 = key("operation_share", "The electrolyser's yearly OPEX, as a share of its CAPEX").range(0.0, 1.0).or(0.02)
        .needs(&[Need::Costs]);
    REPLACEMENT_SHARE: f64 = key("replacement_share", "The cost of each replacement stack, as a share of the electrolyser's CAPEX").range(0.0, 1.0).or(0.25)
        .needs(&[Need::Costs]);
    REPLACEMENT_YEARS: i32 = key("replacement_years", "The lifetime of an electrolyser stack").range(1.0, 100.0).or(7.0).unit("years")
        .needs(&[Need::Costs]);
    COST_PER_KG: Option<f64> = key("electrolyser_cost_per_kg", "A fixed electrolyser cost per kg of hydrogen, instead of `capex_per_kw`, `operation_share`, `replacement_share` and `replacement_years`").range(0.0, 1e6)
        .needs(&[Need::Costs]);
    LEVELISED: bool = key("levelised", "Whether the hydrogen output is discounted in the cost per kg. Some papers leave it undiscounted").or_flag(true)
        .needs(&[Need::Costs]);
}

section! {
    pumping = once("pumping", "The water that each turbine's power could lift instead.")
        .needs(&[Need::YieldsOffTheMap]);
    HEAD_M: Vec<f64> = key("head_m", "The pumping heads: the heights to which the water is lifted").range(0.1, 3000.0).unit("m").required().example("[25, 45]");
    EFFICIENCY: f64 = key("efficiency", "The pump's efficiency").range(0.01, 1.0).or(0.55);
}
