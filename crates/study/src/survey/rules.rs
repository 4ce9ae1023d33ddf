//! The config's limits, exclusions and neighbours as rules for pixels.

use offing_core::{Bounds, Field, Headway, Result, widened};
use offing_geodata::{Features, Mosaic};
use offing_siting::{Footprint, Rule, Terrain, Test};

use super::coast::Coast;
use crate::config::{Config, Exclusion, Limit};
use crate::inputs::{Excluded, Layers};

pub(super) const UNKNOWN_DEPTH: &str = "unknown_depth";

/// All that the rules for some area are made from.
pub(crate) struct Rules<'a> {
    pub(super) config: &'a Config,
    pub(super) layers: &'a Layers,
    pub(crate) coast: Coast<'a>,
    /// For each exclusion that is a raster with a buffer: its outline near the area.
    outlines: Vec<Option<Features>>,
}

impl<'a> Rules<'a> {
    pub(super) fn for_zone(config: &'a Config, layers: &'a Layers, bounds: Bounds) -> Result<Self> {
        Rules::new(
            config,
            layers,
            bounds,
            Coast::for_zone(config, layers, bounds)?,
            Headway::UNSEEN,
        )
    }

    pub(crate) fn for_map(
        config: &'a Config,
        layers: &'a Layers,
        bounds: Bounds,
        headway: Headway,
    ) -> Result<Self> {
        let coast = Coast::for_map(config, layers, bounds, headway.part(0.7))?;
        Rules::new(config, layers, bounds, coast, headway.part(0.3))
    }

    /// With a depth grid, the map does not take ground without a depth to be eligible sea.
    pub(crate) fn map_terrain<'t>(
        &'t self,
        neighbours: &[&'t Footprint],
        land_share: Option<&'t Field>,
    ) -> Terrain<'t> {
        Terrain { land_share, ..self.terrain(neighbours, true) }
    }

    /// In a zone, such ground counts unless there is a limit on depth or slope.
    pub(super) fn zone_terrain<'t>(&'t self, neighbours: &[&'t Footprint]) -> Terrain<'t> {
        self.terrain(neighbours, self.limits().any(|(limit, _)| limit.is_of_the_seabed()))
    }

    /// What rules a pixel out by a limit; `None` if there is no data to test it.
    pub(super) fn tests(&self, limit: Limit, bound: f64) -> Option<Vec<Test<'_>>> {
        let (layers, depth) = (self.layers, self.depth());
        // Pixels are in single precision, where 7.1 is under 7.1.
        let lowest = f64::from(bound as f32).min(bound);
        let above = [(bound as f32).next_up().into(), f64::MAX];
        let at_least = |layer: &'a Option<offing_atlas::Layer>| {
            Some(vec![Test::NotBetween(layer.as_ref()?.mosaic(), [lowest, f64::MAX])])
        };
        match limit {
            Limit::MinSpeed => at_least(&layers.speed),
            Limit::MinPowerDensity => at_least(&layers.power_density),
            Limit::MaxDepth => Some(vec![Test::Between(depth?, above)]),
            Limit::MinDepth => {
                Some(vec![Test::Between(depth?, [f64::MIN, (bound as f32).next_down().into()])])
            }
            Limit::MaxSlope => Some(vec![Test::Between(layers.slopes.as_ref()?.mosaic(), above)]),
            Limit::MaxGrid => Some(vec![Test::Further(layers.power_grid.as_ref()?, bound)]),
            Limit::MinShore => match self.coast.edge() {
                Some(shore) => Some(vec![Test::Nearer(shore, bound)]),
                // Without land in reach, every pixel is far from it.
                None => depth.map(|_| Vec::new()),
            },
            Limit::MaxShore => match self.coast.shore() {
                Some(shore) => Some(vec![Test::Further(shore, bound)]),
                None if self.coast.may_hide_land_within(bound) => None,
                None => Some(vec![Test::Between(depth?, [0.0, f64::MAX])]),
            },
            // No pixel of land is eligible in any case.
            Limit::MaxLandShare => depth.map(|_| Vec::new()),
        }
    }

    /// Those that are applied pixel by pixel.
    pub(super) fn limits(&self) -> impl Iterator<Item = (Limit, f64)> {
        self.config.criteria.limits.iter().copied().filter(|_| self.config.has_siting())
    }

    pub(super) fn depth(&self) -> Option<&'a Mosaic> {
        self.layers.bathymetry.as_ref().map(|grid| grid.mosaic())
    }

    fn new(
        config: &'a Config,
        layers: &'a Layers,
        bounds: Bounds,
        coast: Coast<'a>,
        headway: Headway,
    ) -> Result<Self> {
        let each = headway.each_of(config.exclusions.len());
        let outline = |(entry, layer): (&Exclusion, &Excluded)| match (layer, entry.range) {
            (Excluded::Raster(mosaic), Some([min, max])) if entry.buffer_km > 0.0 => {
                let is_excluded = |value| (min as f32..=max as f32).contains(&value);
                mosaic.tracer(each).outline(widened(bounds, entry.buffer_km + 1.0), is_excluded)
            }
            _ => Ok(None),
        };
        let outlines = config.exclusions.iter().zip(&layers.exclusions).map(outline);
        Ok(Rules { config, layers, coast, outlines: outlines.collect::<Result<_>>()? })
    }

    fn terrain<'t>(&'t self, neighbours: &[&'t Footprint], needs_depth: bool) -> Terrain<'t> {
        let Rules { config, layers, outlines, .. } = self;
        let limit = |name: &str, tests| Rule { name: name.to_owned(), is_exclusion: false, tests };
        let exclusion = |name: &str, tests| Rule { is_exclusion: true, ..limit(name, tests) };
        let mut rules: Vec<Rule> = (self.limits().filter(|(own, _)| *own != Limit::MaxLandShare))
            .filter_map(|(own, bound)| Some(limit(own.name(), self.tests(own, bound)?)))
            .collect();
        let boundary = layers.boundary_outline.as_ref();
        rules.extend(boundary.map(|boundary| limit("boundary", vec![Test::Outside(boundary)])));
        for ((entry, layer), outline) in
            config.exclusions.iter().zip(&layers.exclusions).zip(outlines)
        {
            let (inside, outline) = match layer {
                Excluded::Vector(layer) => (Test::Inside(layer.features()), Some(layer.features())),
                Excluded::Raster(mosaic) => {
                    (Test::Between(mosaic, entry.range.unwrap_or_default()), outline.as_ref())
                }
            };
            let buffer = outline.filter(|_| entry.buffer_km > 0.0);
            let near = buffer.map(|outline| Test::Nearer(outline, entry.buffer_km));
            rules.push(exclusion(&entry.name, [inside].into_iter().chain(near).collect()));
        }
        if !neighbours.is_empty() {
            rules
                .push(exclusion("neighbours", neighbours.iter().map(|farm| farm.test()).collect()));
        }
        let known_depth = self.depth().filter(|_| needs_depth);
        rules.extend(known_depth.map(|depth| limit(UNKNOWN_DEPTH, vec![no_value(depth)])));
        Terrain { depth: self.depth(), boundary, land_share: None, rules }
    }
}

pub(super) fn no_value(raster: &Mosaic) -> Test<'_> {
    Test::NotBetween(raster, [f64::MIN, f64::MAX])
}
