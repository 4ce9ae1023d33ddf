//! The quantities of a plant: steel, cable and each vessel's hours in calm weather.

use offing_core::solve::polynomial;

use super::machine::{Machine, Monopile, mooring_line_m};
use super::rates::Rates;
use crate::Setting;

// The loads, speeds and times of ORBIT's example vessels. A turbine pays for the share of a voyage
// that it fills, so that no cost jumps with the depth.
const JACK_UP: Vessel = Vessel { cargo_t: 8000.0, kmh: 10.0, loading_h: 0.0 };
const JACK_UP_DECK_M2: f64 = 4000.0;
const ROCK_VESSEL: Vessel = Vessel { cargo_t: 10_000.0, kmh: 6.0, loading_h: 4.0 };
const PLACING_ROCK_H: f64 = 10.0;
const CABLE_VESSEL: Vessel = Vessel { cargo_t: 13_000.0, kmh: 11.5, loading_h: 6.0 };
const MOORING_VESSEL: Vessel = Vessel { cargo_t: 5000.0, kmh: 10.0, loading_h: 0.0 };
const LOADING_MOORINGS_H: f64 = 5.0;
/// To survey, set an anchor and lay its line, by the depth in m.
const MOORING_LINE_H: [f64; 2] = [17.0, 0.01];
const ANCHOR_T: f64 = 50.0;
/// To ballast a floater and hook it up.
const HOOK_UP_H: f64 = 40.0;
/// Out at 6 km/h, and back at 14.
const TOWING_H_PER_KM: f64 = 1.0 / 6.0 + 1.0 / 14.0;

/// A floater's cable hangs to the seabed 0.3 depths away. That curve is 1.09 depths long.
const HANGING_CABLE_DEPTHS: f64 = 1.09 - 0.3;
/// By the mm², through ORBIT's two cables of 66 kV.
const CABLE_T_PER_KM: [f64; 2] = [19.3, 0.0369];

struct Vessel {
    cargo_t: f64,
    kmh: f64,
    loading_h: f64,
}

/// A [`Setting`] that has all that a turbine needs.
#[derive(Clone, Copy, Debug)]
pub(super) struct Site {
    pub(super) depth_m: f64,
    pub(super) port_km: f64,
    hs_mean_m: f64,
}

/// Some array cables of one kind, all of one length on the chart.
#[derive(Clone, Copy, Debug)]
pub(super) struct Links {
    pub(super) count: f64,
    pub(super) length_m: f64,
    pub(super) price_per_m: f64,
    pub(super) mm2: f64,
}

/// Sums over the whole plant.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Takeoff {
    pub(super) capacity_kw: f64,
    pub(super) fixed: f64,
    pub(super) floating: f64,
    pub(super) turbine_cost: f64,
    pub(super) pile_t: f64,
    pub(super) transition_piece_t: f64,
    pub(super) rock_t: f64,
    pub(super) floater_t: f64,
    pub(super) floater_cost: f64,
    pub(super) chain_m: f64,
    pub(super) chain_cost: f64,
    pub(super) anchor_cost: f64,
    pub(super) array_m: f64,
    pub(super) array_cost: f64,
    pub(super) monopile_h: f64,
    pub(super) rock_h: f64,
    pub(super) erection_h: f64,
    pub(super) mooring_h: f64,
    pub(super) towing_h: f64,
    pub(super) array_h: f64,
    pub(super) opex_per_year: f64,
    /// These two are summed over the turbines.
    riser_m: f64,
    port_km: f64,
}

impl Site {
    #[inline]
    pub(super) fn of(setting: &Setting) -> Option<Site> {
        let known = |figure: Option<f64>| Some(figure.filter(|own| own.is_finite())?.max(0.0));
        Some(Site {
            depth_m: known(setting.depth_m)?,
            port_km: known(setting.port_km)?,
            hs_mean_m: known(setting.hs_mean_m)?,
        })
    }
}

impl Vessel {
    /// The hours to fetch so many full loads.
    #[inline]
    fn voyages_h(&self, loads: f64, port_km: f64) -> f64 {
        loads * (self.loading_h + port_km * (2.0 / self.kmh))
    }

    #[inline]
    fn carrying_h(&self, tonnes: f64, port_km: f64) -> f64 {
        self.voyages_h(tonnes * (1.0 / self.cargo_t), port_km)
    }
}

impl Takeoff {
    /// Adds `count` turbines. `monopile` sizes their foundation, if they are fixed.
    #[inline]
    pub(super) fn add_turbines(
        &mut self,
        rates: &Rates,
        machine: &Machine,
        site: Site,
        count: f64,
        monopile: impl FnOnce(f64) -> Monopile,
    ) {
        let operation = if rates.is_fixed(site.depth_m) {
            self.add_fixed(rates, machine, site, count, monopile(site.depth_m));
            &rates.fixed_operation
        } else {
            self.add_floating(rates, machine, site, count);
            &rates.floating_operation
        };
        let capacity_kw = count * machine.rated_kw;
        self.capacity_kw += capacity_kw;
        self.turbine_cost += count * machine.price;
        self.opex_per_year += capacity_kw * polynomial(operation, site.port_km * site.hs_mean_m);
        self.port_km += count * site.port_km;
    }

    #[inline]
    fn add_fixed(
        &mut self,
        rates: &Rates,
        machine: &Machine,
        site: Site,
        count: f64,
        own: Monopile,
    ) {
        let Site { depth_m, port_km, .. } = site;
        let (steel_t, rock_t) =
            (own.pile_t + own.transition_piece_t, own.rock_t_per_m * rates.scour_layer_m);
        let decks = machine.deck_m2 * (1.0 / JACK_UP_DECK_M2);
        self.fixed += count;
        self.pile_t += count * own.pile_t;
        self.transition_piece_t += count * own.transition_piece_t;
        self.rock_t += count * rock_t;
        self.monopile_h += count * (rates.monopile_h + JACK_UP.carrying_h(steel_t, port_km));
        self.rock_h += count * (PLACING_ROCK_H + ROCK_VESSEL.carrying_h(rock_t, port_km));
        self.erection_h += count * (machine.erection_h + JACK_UP.voyages_h(decks, port_km));
        self.riser_m += count * depth_m;
    }

    #[inline]
    fn add_floating(&mut self, rates: &Rates, machine: &Machine, site: Site, count: f64) {
        let (Site { depth_m, port_km, .. }, lines) = (site, rates.mooring_lines);
        let chain_m = lines * mooring_line_m(depth_m);
        let moorings_t = chain_m * machine.chain_t_per_m + lines * ANCHOR_T;
        self.floating += count;
        self.floater_t += count * machine.floater_t;
        self.floater_cost += count * machine.floater_cost;
        self.chain_m += count * chain_m;
        self.chain_cost += count * chain_m * machine.chain_per_m;
        self.anchor_cost += count * lines * machine.anchor_cost;
        self.mooring_h += count
            * (LOADING_MOORINGS_H
                + lines * polynomial(&MOORING_LINE_H, depth_m)
                + MOORING_VESSEL.carrying_h(moorings_t, port_km));
        // The tugs wait for the quay, or the quay for them.
        self.towing_h +=
            count * rates.floater_assembly_h.max(HOOK_UP_H + port_km * TOWING_H_PER_KM);
        self.riser_m += count * depth_m * HANGING_CABLE_DEPTHS;
    }

    /// Call it after all the turbines are added: each end of a link rises as at their mean, and is
    /// dynamic by the share of them that float.
    #[inline]
    pub(super) fn add_links(&mut self, rates: &Rates, links: Links) {
        let per_turbine = 1.0 / self.turbines();
        let laid_m =
            links.length_m * (1.0 + rates.cable_slack_share) + 2.0 * self.riser_m * per_turbine;
        let dearer = 1.0 + (rates.dynamic_cable_factor - 1.0) * self.floating * per_turbine;
        let (laid_km, port_km) = (laid_m * 1e-3, self.port_km * per_turbine);
        let tonnes = laid_km * polynomial(&CABLE_T_PER_KM, links.mm2);
        self.array_m += links.count * laid_m;
        self.array_cost += links.count * laid_m * links.price_per_m * dearer;
        self.array_h += links.count
            * (polynomial(&rates.cable_laying_h, laid_km)
                + CABLE_VESSEL.carrying_h(tonnes, port_km));
    }

    #[inline]
    pub(super) fn turbines(&self) -> f64 {
        self.fixed + self.floating
    }

    #[inline]
    pub(super) fn mean_port_km(&self) -> f64 {
        self.port_km / self.turbines()
    }
}
