//! The config's limits and exclusions as rules for pixels.

use offing_core::{Bounds, Field, Notices, Result, widened};
use offing_geodata::Features;
use offing_siting::{Rule, Terrain, Test};

use crate::config::{Config, Limit};
use crate::inputs::{Excluded, Layers};
use crate::warnings::{COARSE_SHORE, UNTESTED_LIMIT};

/// Beyond this from the map, the depth grid is not searched for a shore to lay cables to.
const SHORE_FOR_COSTS_KM: f64 = 200.0;

/// The edges, near some area, of the rasters that distances are measured from.
pub(crate) struct Fringes {
    /// With half its pixel.
    land: Option<(Features, f64)>,
    /// For each exclusion that is a raster with a buffer: its outline.
    excluded: Vec<Option<Features>>,
}

impl Fringes {
    pub(super) fn near_zone(config: &Config, layers: &Layers, bounds: Bounds) -> Result<Fringes> {
        Fringes::near(config, layers, bounds, None)
    }

    /// A map's pixels may also need the shore for their costs.
    pub(crate) fn near_map(config: &Config, layers: &Layers, bounds: Bounds) -> Result<Fringes> {
        let is_known =
            |layer: &Option<Features>, given_km: Option<f64>| layer.is_some() || given_km.is_some();
        let needs_shore = config.assumptions.costs.as_ref().is_some_and(|costs| {
            !(is_known(&layers.power_grid, costs.fallback.export_km)
                && is_known(&layers.port, costs.fallback.port_km))
        });
        Fringes::near(config, layers, bounds, needs_shore.then_some(SHORE_FOR_COSTS_KM))
    }

    fn near(
        config: &Config,
        layers: &Layers,
        bounds: Bounds,
        shore_for_costs_km: Option<f64>,
    ) -> Result<Fringes> {
        let limits_km = [Limit::MinShore, Limit::MaxShore]
            .map(|limit| config.criteria.bound(limit).filter(|_| config.has_siting()));
        let reach_km = (limits_km.into_iter().flatten().chain(shore_for_costs_km))
            .reduce(f64::max)
            .filter(|_| layers.shore.is_none());
        let land = match (&layers.bathymetry, reach_km) {
            (Some(grid), Some(reach_km)) => {
                grid.mosaic().fringe(widened(bounds, reach_km + 1.0), |depth_m| depth_m <= 0.0)?
            }
            _ => None,
        };
        let excluded =
            config.exclusions.iter().zip(&layers.exclusions).map(|(entry, layer)| {
                match (layer, entry.range) {
                    (Excluded::Raster(mosaic), Some([min, max])) if entry.buffer_km > 0.0 => mosaic
                        .outline(widened(bounds, entry.buffer_km + 1.0), |value| {
                            (min as f32..=max as f32).contains(&value)
                        }),
                    _ => Ok(None),
                }
            });
        Ok(Fringes { land, excluded: excluded.collect::<Result<_>>()? })
    }

    pub(crate) fn shore<'a>(&'a self, layers: &'a Layers) -> Option<&'a Features> {
        layers.shore.as_ref().or(self.land.as_ref().map(|land| &land.0))
    }

    /// With a depth grid, the map does not take ground without a depth to be eligible sea.
    pub(crate) fn terrain_for_map<'a>(
        &'a self,
        config: &Config,
        layers: &'a Layers,
        land_share: Option<&'a Field>,
        notices: &mut Notices,
    ) -> Terrain<'a> {
        let mut terrain = Terrain { land_share, ..self.terrain(config, layers, notices) };
        let least_km = config.criteria.bound(Limit::MinShore);
        if let Some(((_, half_km), _)) =
            self.land.as_ref().zip(least_km).filter(|(land, least_km)| land.1 > least_km / 5.0)
        {
            let message = format!(
                "min_shore_km is measured from the centres of land pixels, whose edges are {half_km:.1} km nearer. Give a coastline under [shore], or a finer depth grid."
            );
            notices.warn(COARSE_SHORE, message);
        }
        terrain.rules.extend(unknown_depth(&terrain));
        terrain
    }

    /// In a zone, ground without a depth counts unless there is a limit on depth.
    pub(super) fn terrain_for_zone<'a>(
        &'a self,
        config: &Config,
        layers: &'a Layers,
    ) -> Terrain<'a> {
        // `decide` warns of the limits that cannot be tested.
        let mut terrain = self.terrain(config, layers, &mut Notices::default());
        if config.has_siting() && config.criteria.bound(Limit::MaxDepth).is_some() {
            terrain.rules.extend(unknown_depth(&terrain));
        }
        terrain
    }

    fn terrain<'a>(
        &'a self,
        config: &Config,
        layers: &'a Layers,
        notices: &mut Notices,
    ) -> Terrain<'a> {
        let depth = layers.bathymetry.as_ref().map(|grid| grid.mosaic());
        let mut rules = Vec::new();
        let mut add_limit = |name: &str, tests| {
            rules.push(Rule { name: name.to_owned(), is_exclusion: false, tests })
        };
        for &(limit, bound) in config.criteria.limits.iter().filter(|_| config.has_siting()) {
            // Pixels are in single precision, where 7.1 is under 7.1.
            let lowest = f64::from(bound as f32).min(bound);
            let at_least = |layer: &'a Option<offing_atlas::Layer>| {
                Some(vec![Test::NotBetween(layer.as_ref()?.mosaic(), [lowest, f64::MAX])])
            };
            let tests = match limit {
                Limit::MinSpeed => at_least(&layers.speed),
                Limit::MinPowerDensity => at_least(&layers.power_density),
                Limit::MaxDepth => depth.map(|depth| {
                    vec![Test::Between(depth, [(bound as f32).next_up().into(), f64::MAX])]
                }),
                Limit::MaxGrid => {
                    layers.power_grid.as_ref().map(|lines| vec![Test::Further(lines, bound)])
                }
                // Without land in reach, every pixel is far from it.
                Limit::MinShore => self
                    .shore(layers)
                    .map(|shore| vec![Test::Nearer(shore, bound)])
                    .or(depth.map(|_| Vec::new())),
                Limit::MaxShore => self
                    .shore(layers)
                    .map(|shore| vec![Test::Further(shore, bound)])
                    .or(depth.map(|depth| vec![Test::Between(depth, [0.0, f64::MAX])])),
                Limit::MaxLandShare => continue,
            };
            match tests {
                Some(tests) => add_limit(limit.name(), tests),
                None => notices.warn(
                    UNTESTED_LIMIT,
                    format!(
                        "The map has no data to test {} (needs {}), and ignores it.",
                        limit.name(),
                        limit.needs()
                    ),
                ),
            }
        }
        if let Some(boundary) = &layers.boundary_outline {
            add_limit("boundary", vec![Test::Outside(boundary)]);
        }
        for ((entry, layer), fringe) in
            config.exclusions.iter().zip(&layers.exclusions).zip(&self.excluded)
        {
            let (inside, near) = match layer {
                Excluded::Vector(features) => (
                    Test::Inside(features),
                    (entry.buffer_km > 0.0).then_some(Test::Nearer(features, entry.buffer_km)),
                ),
                Excluded::Raster(mosaic) => (
                    Test::Between(mosaic, entry.range.unwrap_or_default()),
                    fringe.as_ref().map(|outline| Test::Nearer(outline, entry.buffer_km)),
                ),
            };
            rules.push(Rule {
                name: entry.name.clone(),
                is_exclusion: true,
                tests: [inside].into_iter().chain(near).collect(),
            });
        }
        Terrain { depth, boundary: layers.boundary_outline.as_ref(), land_share: None, rules }
    }
}

fn unknown_depth<'a>(terrain: &Terrain<'a>) -> Option<Rule<'a>> {
    let tests = vec![Test::NotBetween(terrain.depth?, [f64::MIN, f64::MAX])];
    Some(Rule { name: "unknown_depth".to_owned(), is_exclusion: false, tests })
}
