//! The limits that the map cannot test, wholly or on some of its sea.

use offing_core::{Notices, Result};
use offing_geodata::Features;
use offing_siting::{Block, Tally, Terrain, Test, Untested};

use crate::config::Limit;
use crate::survey::rules::{Rules, UNKNOWN_DEPTH, no_value};
use crate::warnings::{COARSE_SHORE, UNTESTED_LIMIT};

/// Less of the sea than this is the ragged edge of any raster.
const LEAST_SHARE: f64 = 0.005;

/// For each limit its lacks, the gravest first.
pub(crate) struct UntestedLimits<'a>(Vec<(Limit, Vec<Lack<'a>>)>);

struct Lack<'a> {
    sea: Untested<'a>,
    /// What is lacking there, and what to do.
    why: String,
    /// Every grid ends somewhere, so that alone is no reason for a warning.
    is_grave: bool,
}

impl<'a> UntestedLimits<'a> {
    /// Warns at once of those for which there is no data at all.
    pub(crate) fn new(rules: &'a Rules, terrain: &Terrain, notices: &mut Notices) -> Self {
        let mut partly = Vec::new();
        for (limit, bound) in rules.limits() {
            if rules.tests(limit, bound).is_some() {
                partly.push((limit, lacks(limit, bound, rules, terrain)));
                review_shore_pixels(limit, bound, rules, notices);
            } else {
                let (name, needs) = (limit.name(), limit.needs());
                let message =
                    format!("The map has no data to test {name} (needs {needs}), and ignores it.");
                notices.warn(UNTESTED_LIMIT, message);
            }
        }
        UntestedLimits(partly)
    }

    pub(crate) fn add(&mut self, block: &Block) -> Result<()> {
        self.0.iter_mut().flat_map(|limit| &mut limit.1).try_for_each(|lack| lack.sea.add(block))
    }

    pub(crate) fn review(&self, tally: &Tally, notices: &mut Notices) {
        let is_notable = |lack: &&Lack| lack.sea.area_km2() > LEAST_SHARE * tally.eligible_km2;
        for (limit, lacks) in &self.0 {
            let Some(Lack { sea, why, is_grave }) = lacks.iter().find(is_notable) else { continue };
            let message = format!(
                "The map cannot test {} on {:.0} of its {:.0} km² of sea, {why}",
                limit.name(),
                sea.area_km2(),
                tally.sea_km2
            );
            if *is_grave { notices.warn(UNTESTED_LIMIT, message) } else { notices.note(message) }
        }
    }
}

fn lacks<'a>(limit: Limit, bound: f64, rules: &'a Rules, terrain: &Terrain) -> Vec<Lack<'a>> {
    let by_raster = [Limit::MinSpeed.name(), Limit::MinPowerDensity.name(), UNKNOWN_DEPTH];
    let blank = |rule: &str, alike: &[&str], raster, noun: &str| {
        Some(Lack {
            sea: Untested::ruled_out(terrain, rule, alike, no_value(raster?))?,
            why: format!(
                "where {noun} has no value, and rules that out. Use one that covers the map, or \
                 narrow the map by bounds or a [boundary]."
            ),
            is_grave: true,
        })
    };
    let atlas = |layer: &'a Option<offing_atlas::Layer>| {
        let raster = layer.as_ref().map(|layer| layer.mosaic());
        blank(limit.name(), &by_raster[..2], raster, "the atlas").into_iter().collect()
    };
    match limit {
        Limit::MinSpeed => atlas(&rules.layers.speed),
        Limit::MinPowerDensity => atlas(&rules.layers.power_density),
        Limit::MinDepth | Limit::MaxDepth | Limit::MaxSlope => {
            blank(UNKNOWN_DEPTH, &by_raster, rules.depth(), "the depth grid").into_iter().collect()
        }
        Limit::MinShore | Limit::MaxShore => hidden_land(limit, bound, rules, terrain),
        Limit::MaxGrid | Limit::MaxLandShare => Vec::new(),
    }
}

/// Land that the depth grid does not show would be nearer than the limit.
fn hidden_land<'a>(limit: Limit, km: f64, rules: &'a Rules, terrain: &Terrain) -> Vec<Lack<'a>> {
    let lack = |edges: &'a Option<Features>, what: &str, is_grave: bool| {
        let near = Test::Nearer(edges.as_ref()?, km);
        let (sea, outcome) = match limit == Limit::MinShore {
            true => (Untested::eligible(near), "lets that pass"),
            false => (Untested::ruled_out(terrain, limit.name(), &[], near)?, "rules that out"),
        };
        let why = format!(
            "and {outcome}: the depth grid {what} within {km} km of it, where there may be land. \
             Give a coastline under [shore], or a wider grid that has land too."
        );
        Some(Lack { sea, why, is_grave })
    };
    let coast = &rules.coast;
    let lacks = match coast.shore().or(coast.edge()) {
        Some(_) => {
            [lack(&coast.gaps, "lacks values", true), lack(&coast.data_edges, "ends", false)]
        }
        None => [lack(&coast.data_edges, "shows no shore, and ends or lacks values", true), None],
    };
    lacks.into_iter().flatten().collect()
}

fn review_shore_pixels(limit: Limit, least_km: f64, rules: &Rules, notices: &mut Notices) {
    let half_km = rules.coast.half_pixel_km;
    if limit == Limit::MinShore && half_km > least_km / 5.0 {
        let message = format!(
            "min_shore_km is measured from the edges of land pixels, and the true shore may be \
             {half_km:.1} km nearer. Give a coastline under [shore], or a finer depth grid."
        );
        notices.warn(COARSE_SHORE, message);
    }
}
