//! What the design gives.

use std::collections::BTreeMap;
use std::ops::Range;

use offing_core::LonLat;
use offing_extremes::Extremes;
use offing_farm::{Kind, Losses, Output, PeriodYield, Production, Variation, Wake};
use offing_market::Capture;
use offing_turbine::{Operation, Turbine};
use offing_yield::{GrossYield, Installed, PowerDuration};

use super::cabling::Cabling;
use super::selling::Market;

/// Turbines are in the order of the config.
#[derive(Clone)]
pub(crate) struct Design {
    pub(crate) zones: Vec<ZoneDesign>,
    pub(crate) stations: Vec<Vec<TurbineDesign>>,
    /// Those that a zone's farm reaches, by their indices in the config.
    pub(crate) neighbours: BTreeMap<usize, NeighbourDesign>,
    /// With viewpoints: the study's turbines on their usual hubs, for the view of a zone without wind.
    pub(crate) listed: Vec<Installed>,
}

/// It is empty for a zone without wind.
#[derive(Clone, Default)]
pub(crate) struct ZoneDesign {
    pub(crate) turbines: Vec<TurbineDesign>,
    /// At 100 m, then at each other hub height.
    pub(crate) extreme_winds: Vec<ExtremeWinds>,
    /// What turns those into ten-minute means.
    pub(crate) ten_minute_factor: Option<f64>,
    /// Whether the wakes of a zone near it are left out.
    pub(crate) is_taken_alone: bool,
}

/// One kind of turbine at a zone or a station.
#[derive(Clone)]
pub(crate) struct TurbineDesign {
    pub(crate) installed: Installed,
    pub(crate) make: Make,
    /// Its index among the `[[turbine]]`s, if it is one of them.
    pub(crate) listed: Option<usize>,
    /// Of one turbine in each of the survey's periods. `all` comes first.
    pub(crate) yields: Vec<GrossYield>,
    pub(crate) crest_gap_m: Option<f64>,
    /// With `[farm]`, if there is room for it.
    pub(crate) farm: Option<FarmDesign>,
    /// With `[hydrogen]`.
    pub(crate) power_duration: Option<PowerDuration>,
    /// With hourly prices, and without `[farm]`.
    pub(crate) capture_alone: Option<Capture>,
}

/// How a turbine stands to its zone's farms.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Make {
    /// It makes a farm of its own.
    Single,
    /// It is one kind in a mixed farm, and is not offered alone.
    Part,
    /// The mean turbine of a mixed farm. It follows its parts.
    Mix,
}

#[derive(Clone)]
pub(crate) struct FarmDesign {
    pub(crate) wake: Wake,
    /// Which of its zone's turbines it is made of.
    pub(crate) kinds: Range<usize>,
    pub(crate) towers: Vec<Tower>,
    /// At each tower, where the grid has sea there.
    pub(crate) depths_m: Vec<Option<f64>>,
    /// Each tower's mean speed at its hub, without wakes.
    pub(crate) free_speeds_ms: Vec<f64>,
    pub(crate) made: Made,
    pub(crate) waked_by: Vec<Waking>,
    /// Of an optimised layout over the grid, with the zone taken alone.
    pub(crate) layout_gain: Option<f64>,
    /// With `[cables]`.
    pub(crate) cabling: Option<Cabling>,
}

/// One turbine of a farm.
#[derive(Clone, Copy)]
pub(crate) struct Tower {
    pub(crate) place: LonLat,
    /// Its index among the farm's kinds.
    pub(crate) kind: usize,
    /// If the wind follows the atlas, and that has a value here.
    pub(crate) atlas_ms: Option<f64>,
}

/// What a farm makes after the wakes, and no other loss.
#[derive(Clone)]
pub(crate) struct Made {
    pub(crate) waked: Output,
    pub(crate) variation: Variation,
    pub(crate) periods: Vec<PeriodYield>,
    /// See [`Production::peakiness`].
    pub(crate) peakiness: f64,
    /// With hourly prices.
    pub(crate) capture: Option<Capture>,
}

/// A zone's best farm or a neighbour, by its index in the config.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum FarmId {
    Zone(usize),
    Neighbour(usize),
}

/// What another farm takes from one.
#[derive(Clone, Copy)]
pub(crate) struct Waking {
    pub(crate) source: FarmId,
    /// As a share of what the farm's own wakes leave.
    pub(crate) loss: f64,
}

#[derive(Clone)]
pub(crate) struct NeighbourDesign {
    pub(crate) waked: Losses,
    pub(crate) waked_by: Vec<Waking>,
}

impl Made {
    /// Of a farm of those `kinds`.
    pub(super) fn of(production: Production, kinds: &[Kind], market: Option<Market>) -> Made {
        let capture = market.map(|own| own.capture(production.powers_kw(kinds)));
        let Production { output, variation, periods, peakiness, .. } = production;
        Made { waked: output, variation, periods, peakiness, capture }
    }
}

#[derive(Clone)]
pub(crate) struct ExtremeWinds {
    pub(crate) height_m: f64,
    pub(crate) levels: Extremes,
}

impl ZoneDesign {
    pub(crate) fn kinds_of(&self, farm: &FarmDesign) -> impl Iterator<Item = &Installed> {
        self.turbines[farm.kinds.clone()].iter().map(|own| &own.installed)
    }

    pub(crate) fn wind50_ms(&self, height_m: f64) -> Option<f64> {
        self.extreme_winds.iter().find(|winds| winds.height_m == height_m)?.levels.fifty_year()
    }
}

impl TurbineDesign {
    pub(crate) fn turbine(&self) -> &Turbine {
        &self.installed.turbine
    }

    /// The capacity of its farm, or without one its own.
    pub(crate) fn priced_kw(&self) -> f64 {
        let of_farm = self.farm.as_ref().map(|farm| farm.made.waked.capacity_mw * 1000.0);
        of_farm.unwrap_or(self.turbine().rated_kw())
    }

    /// Of the hourly prices, likewise.
    pub(crate) fn capture(&self) -> Option<Capture> {
        self.farm.as_ref().map_or(self.capture_alone, |farm| farm.made.capture)
    }

    /// Over `all`.
    pub(crate) fn operation(&self) -> Operation {
        self.yields[0].operation
    }
}
