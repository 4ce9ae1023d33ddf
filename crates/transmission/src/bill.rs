//! What a connection is made of, summed over its legs: quantities, prices and losses.

use crate::class::{Class, Loss, Station};
use crate::figures::Values;
use crate::{Leg, Transmission};

// The times, speeds and loads of ORBIT's example vessels.
/// What is paid to bring a vessel to the port.
const MOBILISATION_DAYS: f64 = 1.5;
const CAROUSEL_T: f64 = 13_000.0;
const LOADING_H: f64 = 6.0;
/// To pull in and terminate both ends of a cable.
const CABLE_ENDS_H: f64 = 26.0;
const CABLE_VESSEL_KMH: f64 = 11.5;
/// To load a platform, and set its foundation and its topside.
const PLATFORM_H: f64 = 54.0;
const CRANE_VESSEL_KMH: f64 = 7.0;

/// One line of a bill.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Item {
    /// What is bought, such as `export_cable_sea`.
    pub name: &'static str,
    /// How much of it, which may be 0.
    pub quantity: f64,
    /// The quantity's unit.
    pub unit: &'static str,
    /// The price of it all.
    pub cost: f64,
}

/// The quantities, prices and losses of a connection.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Bill {
    vessels: Vessels,
    capacity_mw: f64,
    cables: f64,
    /// These two count every cable.
    sea_km: f64,
    land_km: f64,
    carousel_loads: f64,
    platforms: f64,
    onshore_stations: f64,
    converter_pairs: f64,
    sea_cost: f64,
    land_cost: f64,
    offshore_cost: f64,
    offshore_converter_cost: f64,
    onshore_cost: f64,
    onshore_converter_cost: f64,
    loss_mw: Loss,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Vessels {
    cable_per_day: f64,
    laying_days_per_km: f64,
    platform_per_day: f64,
}

/// What is built along one leg.
#[derive(Clone, Copy)]
pub(crate) struct Built {
    pub(crate) circuits: f64,
    pub(crate) stations: f64,
}

impl Vessels {
    pub(crate) fn of(values: &Values) -> Vessels {
        Vessels {
            cable_per_day: values.get("export_vessel_per_day"),
            laying_days_per_km: values.get("export_h_per_km") / 24.0,
            platform_per_day: values.get("platform_vessels_per_day"),
        }
    }
}

impl Bill {
    #[inline]
    pub(crate) fn empty(transmission: &Transmission) -> Bill {
        Bill { vessels: transmission.vessels, ..Bill::default() }
    }

    #[inline]
    pub(crate) fn add(&mut self, class: &Class, leg: Leg, built: Built, land_factor: f64) {
        let (circuit, Built { circuits, stations }) = (&class.circuit, built);
        let (cables, per_km) = (circuits * circuit.cables, circuit.price_per_m * 1000.0);
        let laying_per_km = self.vessels.laying_days_per_km * self.vessels.cable_per_day;
        let mvar = circuits * circuit.charging_mvar_per_km * leg.length_km();
        let price = |end: &Station| {
            end.each * stations
                + end.per_mw * leg.capacity_mw
                + end.per_circuit * circuits
                + end.per_mvar * mvar
        };
        self.capacity_mw += leg.capacity_mw;
        self.cables += cables;
        self.sea_km += cables * leg.sea_km;
        self.land_km += cables * leg.land_km;
        self.carousel_loads +=
            cables * (leg.sea_km * circuit.tonnes_per_km * (1.0 / CAROUSEL_T)).max(1.0);
        self.platforms += if class.has_platform { stations } else { 0.0 };
        self.onshore_stations += stations;
        self.converter_pairs += if class.system == crate::System::Dc { stations } else { 0.0 };
        self.sea_cost += cables * leg.sea_km * per_km;
        self.land_cost += cables * leg.land_km * land_factor * (per_km + laying_per_km);
        self.offshore_cost += price(&class.offshore);
        self.offshore_converter_cost += stations * class.offshore.converter;
        self.onshore_cost += price(&class.onshore);
        self.onshore_converter_cost += stations * class.onshore.converter;
        self.loss_mw.add(circuit.loss(leg.capacity_mw, leg.length_km(), circuits), 1.0);
        self.loss_mw.add(class.station_loss, leg.capacity_mw);
    }

    /// The cables and substations. The cable on land is priced as laid.
    #[inline]
    pub fn equipment(&self) -> [Item; 6] {
        let item = |name, quantity, unit, cost| Item { name, quantity, unit, cost };
        [
            item("export_cable_sea", self.sea_km, "km", self.sea_cost),
            item("export_cable_land", self.land_km, "km", self.land_cost),
            item("offshore_substation", self.platforms, "each", self.offshore_cost),
            item("offshore_converter", self.converter_pairs, "each", self.offshore_converter_cost),
            item("onshore_substation", self.onshore_stations, "each", self.onshore_cost),
            item("onshore_converter", self.converter_pairs, "each", self.onshore_converter_cost),
        ]
    }

    /// The days and hire of the vessels that lay the cables and set the platforms, in calm weather.
    #[inline]
    pub fn installation(&self, port_km: f64) -> [Item; 2] {
        let hire = |name, working_days: f64, per_day: f64| {
            let days = if working_days > 0.0 { working_days + MOBILISATION_DAYS } else { 0.0 };
            Item { name, quantity: days, unit: "days", cost: days * per_day }
        };
        let load_h = LOADING_H + port_km * (2.0 / CABLE_VESSEL_KMH);
        let cable_days = (self.cables * CABLE_ENDS_H + self.carousel_loads * load_h) * (1.0 / 24.0)
            + self.sea_km * self.vessels.laying_days_per_km;
        let platform_days =
            self.platforms * (PLATFORM_H + port_km * (2.0 / CRANE_VESSEL_KMH)) * (1.0 / 24.0);
        [
            hire("export_installation", cable_days, self.vessels.cable_per_day),
            hire("substation_installation", platform_days, self.vessels.platform_per_day),
        ]
    }

    /// The share of the energy that is lost between the farm's substations and the grid. `mean`
    /// and `mean_square` are those of the hourly power, as shares of the capacity.
    #[inline]
    pub fn loss_share(&self, mean: f64, mean_square: f64) -> f64 {
        let (Loss { idle, linear, square }, sent_mw) = (self.loss_mw, mean * self.capacity_mw);
        let lost_mw = idle + linear * mean + square * mean_square;
        if sent_mw > 0.0 { (lost_mw / sent_mw).min(1.0) } else { 0.0 }
    }
}
