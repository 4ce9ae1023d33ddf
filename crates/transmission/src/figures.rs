//! Every rating and price of a connection. Money is in US dollars of 2024, as ORBIT 1.3.1 has it.

use std::convert::Infallible;

use crate::bill::Vessels;
use crate::class::Class;

/// One rating or price, which a config may replace.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Figure {
    /// Its key under `[cables]`.
    pub key: &'static str,
    /// Its value unless another is given.
    pub default: f64,
    /// Empty for money and for shares.
    pub unit: &'static str,
    /// The least and the most that it may be.
    pub range: [f64; 2],
    /// What it is, and where the default comes from.
    pub help: &'static str,
    /// Whether it is an amount of money.
    pub is_money: bool,
}

/// The kinds of connection that can be built, with their ratings and prices.
#[derive(Clone, Debug, PartialEq)]
pub struct Transmission {
    /// Of two that cost the same, the earlier is chosen.
    pub(crate) classes: [Class; 4],
    pub(crate) vessels: Vessels,
    pub(crate) direct_max_mw: f64,
    pub(crate) direct_max_km: f64,
    pub(crate) loss_value_per_kw: f64,
    pub(crate) land_factor: f64,
    pub(crate) given_cables: Option<usize>,
}

impl Transmission {
    /// The most export cables that [`Self::with_cables`] takes.
    pub const MOST_CABLES: usize = 200;

    /// Every rating and price.
    #[rustfmt::skip]
    pub const FIGURES: &[Figure] = &[
        rating("frequency_hz", 50.0, "Hz", [10.0, 60.0], "The grid frequency. At 60 Hz an AC cable's charging current is a fifth greater than at 50 Hz"),
        rating("ac_kv", 220.0, "kV", KV, "The voltage of an AC export cable (ORBIT)"),
        rating("ac_mm2", 1000.0, "mm²", MM2, "The conductor cross-section of an AC export cable, used only as a label (ORBIT)"),
        rating("ac_amps", 825.0, "A", AMPS, "The rated current of an AC export cable (ORBIT)"),
        rating("ac_nf_per_km", 190.0, "nF/km", NF, "The capacitance of an AC export cable (ORBIT)"),
        rating("ac_ohm_per_km", 0.0273, "Ω/km", OHM, "The resistance of each conductor of an AC export cable (Hardy's economics.jl)"),
        money("ac_per_m", 1500.902, "The price per metre of an AC export cable (ORBIT)"),
        rating("ac_platform_mw", 1200.0, "MW", [10.0, 10_000.0], "The greatest capacity of one offshore AC platform (ORBIT)"),
        money("ac_platform_cost", 193_140_000.0, "The price of the topside of one offshore AC platform (ORBIT)"),
        money("ac_transformer_cost", 2_992_926.0, "The price of one transformer. Each AC export cable has one at each end (ORBIT)"),
        money("ac_switchgear_cost", 4_171_326.0, "The price of offshore switchgear, per AC export cable (ORBIT)"),
        money("ac_reactor_per_mvar", 10_428.0, "The price of offshore reactors, per Mvar of the AC export cables' total charging power (ORBIT)"),
        money("ac_onshore_cost", 5_214_158.0, "The price of the site of an onshore AC substation, per platform (ORBIT)"),
        money("ac_onshore_switchgear_cost", 9_729_618.0, "The price of onshore switchgear, per AC export cable (ORBIT)"),
        money("ac_onshore_compensation_cost", 32_640_626.0, "The price of onshore reactive power compensation, per AC export cable (ORBIT)"),
        money("ac_onshore_reactor_per_mvar", 13_557.0, "The price of onshore reactors, per Mvar of the AC export cables' total charging power (ORBIT)"),
        rating("dc_kv", 320.0, "kV", KV, "The voltage of each pole of the smaller DC export system (ORBIT)"),
        rating("dc_mm2", 2000.0, "mm²", MM2, "The conductor cross-section in the smaller DC export system, used only as a label (ORBIT)"),
        rating("dc_amps", 1900.0, "A", AMPS, "The rated current of the smaller DC export system. A cable pair and its platform carry twice `dc_kv` times this (ORBIT)"),
        rating("dc_ohm_per_km", 0.0115, "Ω/km", OHM, "The resistance of each cable of the smaller DC export system (Hardy's economics.jl)"),
        money("dc_per_m", 900.0, "The price per metre of each cable of a pair, in the smaller DC export system (ORBIT)"),
        money("dc_platform_cost", 529_200_000.0, "The price of one platform's topside, in the smaller DC export system (ORBIT)"),
        money("dc_converter_cost", 228_600_000.0, "The price of one offshore converter, in the smaller DC export system (ORBIT)"),
        money("dc_onshore_cost", 91_039_190.0, "The price of the site and halls of one onshore converter, in the smaller DC export system (ORBIT)"),
        money("dc_onshore_converter_cost", 163_724_546.0, "The price of one onshore converter, in the smaller DC export system (ORBIT)"),
        rating("dc_large_kv", 525.0, "kV", KV, "The voltage of each pole of the larger DC export system (ORBIT)"),
        rating("dc_large_mm2", 2500.0, "mm²", MM2, "The conductor cross-section in the larger DC export system, used only as a label (ORBIT)"),
        rating("dc_large_amps", 1905.0, "A", AMPS, "The rated current of the larger DC export system. A cable pair and its platform carry twice `dc_large_kv` times this (ORBIT)"),
        rating("dc_large_ohm_per_km", 0.0092, "Ω/km", OHM, "The resistance of each cable of the larger DC export system (Hardy's economics.jl)"),
        money("dc_large_per_m", 1500.902, "The price per metre of each cable of a pair, in the larger DC export system (ORBIT)"),
        money("dc_large_platform_cost", 856_800_000.0, "The price of one platform's topside, in the larger DC export system (ORBIT)"),
        money("dc_large_converter_cost", 532_800_000.0, "The price of one offshore converter, in the larger DC export system (ORBIT)"),
        money("dc_large_onshore_cost", 104_283_150.0, "The price of the site and halls of one onshore converter, in the larger DC export system (ORBIT)"),
        money("dc_large_onshore_converter_cost", 364_991_025.0, "The price of one onshore converter, in the larger DC export system (ORBIT)"),
        money("dc_breaker_cost", 10_949_731.0, "The price of a DC breaker, per cable of either DC export system (ORBIT)"),
        rating("direct_max_mw", 200.0, "MW", [0.0, 2000.0], "The largest farm that may connect directly, without a platform; 0 for none. The default has the same current as the 100 MW at 33 kV in Wind Energy - The Facts"),
        rating("direct_max_km", 60.0, "km", [0.0, 200.0], "The longest route for a direct connection, without a platform; a farm below one cable's rating may go proportionally further. At equal power, the default loses as much as the 15 km at 33 kV in Wind Energy - The Facts"),
        rating("direct_kv", 66.0, "kV", KV, "The export cable voltage of a direct connection, without a platform (ORBIT's larger array cable)"),
        rating("direct_mm2", 630.0, "mm²", MM2, "The conductor cross-section of a direct connection's export cable, used only as a label (ORBIT)"),
        rating("direct_amps", 775.0, "A", AMPS, "The rated current of a direct connection's export cable (ORBIT)"),
        rating("direct_nf_per_km", 300.0, "nF/km", NF, "The capacitance of a direct connection's export cable (ORBIT)"),
        rating("direct_ohm_per_km", 0.04, "Ω/km", OHM, "The resistance of each conductor of a direct connection's export cable (ORBIT)"),
        money("direct_per_m", 650.0, "The price per metre of a direct connection's export cable (ORBIT)"),
        money("platform_services_cost", 7_570_751.0, "The price of the generator, workshop and other services on each AC or DC platform (ORBIT)"),
        rating("platform_assembly_share", 0.075, "", [0.0, 1.0], "The cost of fitting a platform's services, switchgear and reactors, as a share of their price (ORBIT)"),
        money("platform_steel_per_t", 3785.0, "The price per tonne of the steel in a platform's foundation (ORBIT)"),
        money("platform_vessels_per_day", 771_851.0, "The day rate of the crane vessel and barge that install a platform (ORBIT)"),
        money("export_vessel_per_day", 241_171.0, "The day rate of the vessel that lays and buries export cables (ORBIT)"),
        rating("export_h_per_km", 5.0, "h/km", [0.0, 1000.0], "The vessel time to lay and then bury a km of export cable (ORBIT)"),
        rating("insulation_loss_share", 0.001, "", LOSS, "The loss in an AC cable's insulation, as a share of its charging power (tan δ). The default is Offing's assumption, a round figure for XLPE"),
        rating("transformer_idle_loss_share", 0.000_55, "", LOSS, "A transformer's no-load loss, as a share of its rating (pandapower's 220 kV type)"),
        rating("transformer_load_loss_share", 0.0026, "", LOSS, "A transformer's additional loss at full load, as a share of its rating (pandapower's 220 kV type)"),
        rating("converter_loss_share", 0.01, "", LOSS, "The share of the power that each DC converter station loses (PyPSA-Eur has 2 % for the two)"),
        money("loss_value_per_kw", 5700.0, "The lifetime value of a kW of farm, for choosing the export system: a 1 % energy loss costs 1 % of this. The default is about the CAPEX plus lifetime OPEX that `components` gives for a 1 GW farm"),
    ];

    /// Asks `choose` for the value of each of [`Self::FIGURES`], which must be within its range.
    pub fn of<E>(choose: impl FnMut(&Figure) -> Result<f64, E>) -> Result<Self, E> {
        let values = Values(Self::FIGURES.iter().map(choose).collect::<Result<_, E>>()?);
        Ok(Transmission {
            classes: Class::all(&values),
            vessels: Vessels::of(&values),
            direct_max_mw: values.get("direct_max_mw"),
            direct_max_km: values.get("direct_max_km"),
            loss_value_per_kw: values.get("loss_value_per_kw"),
            land_factor: 2.0,
            given_cables: None,
        })
    }

    /// A km on land costs as much as so many km at sea, bought and laid. The default is 2.
    #[must_use]
    pub fn with_land_factor(self, land_factor: f64) -> Self {
        Transmission { land_factor, ..self }
    }

    /// The farm has so many export cables, up to [`Self::MOST_CABLES`], whether or not they can
    /// carry its power: see [`crate::Connection::is_overloaded`]. DC cables come in pairs, and each
    /// platform has at least one cable or pair, so more may be built.
    #[must_use]
    pub fn with_cables(self, cables: usize) -> Self {
        Transmission { given_cables: Some(cables.min(Self::MOST_CABLES)), ..self }
    }
}

impl Default for Transmission {
    fn default() -> Self {
        let Ok(own) = Transmission::of(|figure| Ok::<_, Infallible>(figure.default));
        own
    }
}

/// The value of each of [`Transmission::FIGURES`].
pub(crate) struct Values(Vec<f64>);

impl Values {
    /// A key that is no figure's gives NaN, and so no result.
    pub(crate) fn get(&self, key: &str) -> f64 {
        let index = Transmission::FIGURES.iter().position(|figure| figure.key == key);
        index.map_or(f64::NAN, |index| self.0[index])
    }
}

const KV: [f64; 2] = [10.0, 1100.0];
const MM2: [f64; 2] = [10.0, 10_000.0];
const AMPS: [f64; 2] = [50.0, 10_000.0];
const NF: [f64; 2] = [0.0, 1000.0];
const OHM: [f64; 2] = [0.0, 1.0];
const LOSS: [f64; 2] = [0.0, 0.1];

const fn rating(
    key: &'static str,
    default: f64,
    unit: &'static str,
    range: [f64; 2],
    help: &'static str,
) -> Figure {
    Figure { key, default, unit, range, help, is_money: false }
}

/// The range leaves room for a currency of small units.
const fn money(key: &'static str, default: f64, help: &'static str) -> Figure {
    Figure { key, default, unit: "", range: [0.0, 1e14], help, is_money: true }
}
