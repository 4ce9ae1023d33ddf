//! A block of the map.

use offing_climate::AreaBias;
use offing_core::{PixelGrid, Result};
use offing_economics::{Caveats, Setting, Tariff};
use offing_geodata::{Features, Mosaic, pixel_area_km2};
use offing_route::CostSurface;
use rayon::prelude::*;

use crate::exports::{Exports, Unrouted};
use crate::nearness::distances_km;
use crate::rules::{LAND, Samples};
use crate::windfield::Size;
use crate::{AtlasYields, CableLosses, Terrain, WindField};

/// All that a pixel's figures come from.
pub struct Model<'a> {
    /// The sea and its rules.
    pub terrain: Terrain<'a>,
    /// The atlas's mean speed.
    pub atlas: Option<&'a Mosaic>,
    /// Whether the wind is scaled to it.
    pub is_scaled: bool,
    /// The hourly wind.
    pub wind: Option<&'a WindField>,
    /// For each turbine, its rating if it may be a pixel's best. Empty without the wind.
    pub ratings_kw: Vec<Option<f64>>,
    /// The costs.
    pub costs: Option<Costs<'a>>,
}

/// What a map may have beside its [`Model`]. The default adds nothing.
#[derive(Clone, Copy, Default)]
#[non_exhaustive]
pub struct Additions<'a> {
    /// Gives each pixel's export cable the length of its route.
    pub routes: Option<&'a CostSurface>,
    /// Replaces the electrical loss that the wind was tabulated with.
    pub losses: Option<&'a CableLosses>,
    /// Gives the yields, in place of the hourly wind.
    pub atlas_yields: Option<&'a AtlasYields<'a>>,
}

/// What a pixel's costs come from.
pub struct Costs<'a> {
    /// For each turbine.
    pub tariffs: Vec<Tariff>,
    /// What the export cable runs to, and what vessels sail from.
    pub targets: [Option<&'a Features>; 2],
    /// The figures that stand in for those unknown.
    pub fallback: Setting,
}

/// What makes one pixel, or one turbine on it, better than another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Merit {
    /// A low cost of energy.
    Cost,
    /// A high capacity factor.
    CapacityFactor,
    /// A high yield.
    Energy,
    /// A high mean speed.
    Speed,
}

/// The figures of some pixels, row by row; NaN where unknown, and on land.
pub struct Block {
    /// The pixels.
    pub grid: PixelGrid,
    pub(crate) flags: Vec<u64>,
    /// The depth.
    pub depth_m: Vec<f32>,
    /// Empty until a [`Scoring`](crate::Scoring) adds them.
    pub(crate) scores: Vec<f32>,
    slopes_deg: Vec<f32>,
    exports: Option<Exports>,
    /// What counts as sea only because no input calls it land.
    pub(crate) unsure_km2: f64,
    pub(crate) sums: Sums,
    figures: Vec<f32>,
    order: Order,
}

/// How a pixel's figures follow each other: the mean speed, the capacity factors by size and turbine,
/// each turbine's cost, and with cables what they do to each one's yield.
#[derive(Clone, Copy)]
struct Order {
    turbines: usize,
    /// See [`WindField::unwaked_share`].
    unwaked_share: Option<f32>,
    has_cable_losses: bool,
}

/// A pixel's best turbine.
#[derive(Clone, Copy)]
pub(crate) struct Best {
    pub(crate) turbine: usize,
    /// Higher is better.
    pub(crate) merit: f32,
    /// Of its farm, where there are farms.
    pub(crate) net_cf: f32,
    pub(crate) lcoe_per_mwh: f32,
}

impl Order {
    fn net_cf(self, size: Size, turbine: usize) -> usize {
        1 + size as usize * self.turbines + turbine
    }

    /// The capacity factor that pays.
    fn delivered_cf(self, turbine: usize) -> usize {
        self.net_cf(if self.unwaked_share.is_some() { Size::Farm } else { Size::Turbine }, turbine)
    }

    fn lcoe(self, turbine: usize) -> usize {
        let sizes = if self.unwaked_share.is_some() { Size::ALL.len() } else { 1 };
        1 + sizes * self.turbines + turbine
    }

    fn cable_factor(self, turbine: usize) -> Option<usize> {
        self.has_cable_losses.then(|| self.lcoe(self.turbines) + turbine)
    }

    fn width(self) -> usize {
        self.cable_factor(self.turbines).unwrap_or(self.lcoe(self.turbines))
    }
}

/// What is summed for the map's warnings.
#[derive(Clone, Default)]
pub(crate) struct Sums {
    pub(crate) bias: AreaBias,
    /// For each turbine, over the eligible sea.
    pub(crate) caveats: Vec<Caveats>,
    /// The other sea on which some turbine's cost has one.
    pub(crate) caveats_elsewhere_km2: f64,
    pub(crate) unrouted: Option<Unrouted>,
    /// The eligible sea whose yield is from the atlas's speed and an assumed shape.
    pub(crate) assumed_shape_km2: f64,
}

impl Sums {
    pub(crate) fn merge(&mut self, other: &Sums) {
        self.bias.merge(&other.bias);
        self.caveats.resize(other.caveats.len().max(self.caveats.len()), Caveats::default());
        self.caveats.iter_mut().zip(&other.caveats).for_each(|(sum, more)| sum.merge(more));
        self.caveats_elsewhere_km2 += other.caveats_elsewhere_km2;
        self.assumed_shape_km2 += other.assumed_shape_km2;
        self.unrouted = self.unrouted.into_iter().chain(other.unrouted).reduce(Unrouted::and);
    }
}

impl Model<'_> {
    /// Works out a block.
    pub fn block(&self, grid: PixelGrid) -> Result<Block> {
        self.block_with(grid, Additions::default())
    }

    /// The same, with each pixel's own cables or a yield from the atlas.
    pub fn block_with<'b>(&'b self, grid: PixelGrid, additions: Additions<'b>) -> Result<Block> {
        let Additions { routes, losses, atlas_yields } = additions;
        let mut samples = Samples::new(grid);
        let mut flags = self.terrain.flags(&mut samples)?;
        let mut sample = |mosaic| -> Result<Vec<f32>> {
            Ok(match mosaic {
                Some(mosaic) => samples.of(mosaic)?.to_vec(),
                None => vec![f32::NAN; grid.pixels()],
            })
        };
        let (mut depth_m, atlas_ms) = (sample(self.terrain.depth)?, sample(self.atlas)?);
        let by_shape = atlas_yields.map(|own| &own.table);
        let power_densities_wm2 = atlas_yields.map(|own| sample(own.power_density)).transpose()?;
        depth_m.iter_mut().filter(|depth_m| **depth_m <= 0.0).for_each(|land| *land = f32::NAN);
        let has_sea = flags.iter().any(|flags| flags & LAND == 0);
        let (costs, wind, is_scaled) =
            (self.costs.as_ref().filter(|_| has_sea), self.wind, self.is_scaled);
        let straight_km = |index: usize| Some(distances_km(costs?.targets[index]?, &grid));
        let mut exports = routes.map(|routes| Exports::of(routes, &grid, &self.terrain, &flags));
        let (export_km, port_km) =
            (exports.is_none().then(|| straight_km(0)).flatten(), straight_km(1));

        let (turbines, has_atlas) = (self.ratings_kw.len(), self.atlas.is_some());
        let unwaked_share =
            wind.and_then(WindField::unwaked_share).or_else(|| by_shape?.unwaked_share());
        let losses = losses.filter(|_| unwaked_share.is_some());
        let order = Order { turbines, unwaked_share, has_cable_losses: losses.is_some() };
        let width = order.width();
        let mut figures = vec![f32::NAN; grid.pixels() * width];
        let caveats = vec![Caveats::default(); costs.map_or(0, |costs| costs.tariffs.len())];
        let mut by_row = vec![Sums { caveats, ..Sums::default() }; grid.rows];
        let rows = figures.par_chunks_mut(grid.columns * width).zip(&mut by_row);
        rows.enumerate().for_each(|(row, (figures, sums))| {
            let km2 = pixel_area_km2(&grid, row);
            let shrink = grid.centre(0, row).lat.to_radians().cos();
            for (column, figures) in figures.chunks_exact_mut(width).enumerate() {
                let pixel = row * grid.columns + column;
                if flags[pixel] & LAND != 0 {
                    continue;
                }
                figures[0] = atlas_ms[pixel];
                let (place, is_eligible) = (grid.centre(column, row), flags[pixel] == 0);
                let blend = if let Some((table, wm2)) = by_shape.zip(power_densities_wm2.as_ref()) {
                    let Some((blend, is_assumed)) = table.blend(atlas_ms[pixel], wm2[pixel]) else {
                        continue;
                    };
                    sums.assumed_shape_km2 += if is_assumed && is_eligible { km2 } else { 0.0 };
                    blend
                } else {
                    let Some(blend) = wind.and_then(|wind| wind.blend(place, shrink)) else {
                        continue;
                    };
                    if !has_atlas {
                        figures[0] = blend.mean_speed_ms();
                    } else if is_eligible && turbines > 0 {
                        sums.bias.add(f64::from(atlas_ms[pixel] / blend.mean_speed_ms()), km2);
                    }
                    blend
                };
                let (others, lcoe) = figures.split_at_mut(order.lcoe(0));
                blend.net_cf(is_scaled.then_some(atlas_ms[pixel]), &mut others[1..]);
                let route = exports.as_ref().map(|own| own.at(pixel));
                if let Some(losses) = losses {
                    let route_km = route.flatten().map(|own| [own.sea_km, own.land_km]);
                    for (turbine, factor) in lcoe[turbines..].iter_mut().enumerate() {
                        let [farm, cluster] =
                            [Size::Farm, Size::Cluster].map(|size| order.net_cf(size, turbine));
                        *factor = losses.factor(turbine, others[farm], route_km);
                        others[farm] *= *factor;
                        others[cluster] *= *factor;
                    }
                }
                let net_cf = &others[order.delivered_cf(0)..];
                let Some(Costs { tariffs, fallback, .. }) = costs else { continue };
                let known = |values: Option<&Vec<f32>>| {
                    values.map(|own| f64::from(own[pixel])).filter(|value| !value.is_nan())
                };
                let (export_km, land_km) = match route {
                    Some(Some(length)) => (Some(length.sea_km + length.land_km), length.land_km),
                    Some(None) => continue,
                    None => (known(export_km.as_ref()), 0.0),
                };
                let setting = Setting {
                    depth_m: known(Some(&depth_m)),
                    export_km,
                    port_km: known(port_km.as_ref()),
                    hs_mean_m: (blend.hs_mean_m())
                        .or_else(|| by_shape?.hs_mean_m.as_ref()?.at(place).map(f64::from)),
                }
                .or(fallback);
                let mut has_caveat = false;
                for turbine in (0..turbines.min(tariffs.len())).filter(|own| net_cf[*own] > 0.0) {
                    let quote = tariffs[turbine].quote_routed(&setting, land_km);
                    lcoe[turbine] = (quote.cost())
                        .map_or(f32::NAN, |cost| cost.lcoe_per_mwh(net_cf[turbine].into()) as f32);
                    has_caveat |= quote.has_caveat();
                    if is_eligible && quote.has_caveat() {
                        sums.caveats[turbine].add(&quote, km2);
                    }
                }
                if !is_eligible && has_caveat {
                    sums.caveats_elsewhere_km2 += km2;
                }
            }
        });
        // Ground of which no input says anything is not known to be sea.
        let is_bounded = self.terrain.boundary.map(|boundary| boundary.covered(&grid));
        let mut unsure_km2 = 0.0;
        for (row, figures) in figures.chunks(grid.columns * width).enumerate() {
            let mut unsure = 0;
            for (column, figures) in figures.chunks_exact(width).enumerate() {
                let pixel = row * grid.columns + column;
                if !depth_m[pixel].is_nan() || is_bounded.as_ref().is_some_and(|own| own[pixel]) {
                    continue;
                }
                if (has_atlas || wind.is_some() || self.terrain.depth.is_some())
                    && figures.iter().all(|figure| figure.is_nan())
                {
                    flags[pixel] |= LAND;
                }
                let mask = self.terrain.land_share;
                let is_masked = || mask.and_then(|own| own.at(grid.centre(column, row))).is_some();
                unsure += u32::from(flags[pixel] & LAND == 0 && !is_masked());
            }
            if unsure > 0 {
                unsure_km2 += f64::from(unsure) * pixel_area_km2(&grid, row);
            }
        }
        let mut sums = Sums::default();
        by_row.iter().for_each(|row| sums.merge(row));
        sums.unrouted = exports.as_mut().and_then(|own| own.settle(&grid, &flags));
        let (scores, slopes_deg) = Default::default();
        Ok(Block {
            grid,
            flags,
            depth_m,
            scores,
            slopes_deg,
            exports,
            unsure_km2,
            sums,
            figures,
            order,
        })
    }
}

impl Block {
    /// 1 on eligible sea, else 0.
    pub fn eligible(&self) -> Vec<f32> {
        self.flags.iter().map(|flags| f32::from(*flags == 0)).collect()
    }

    /// One turbine's net capacity factor, with the flat loss.
    pub fn net_cf(&self, turbine: usize) -> Vec<f32> {
        self.figure(self.order.net_cf(Size::Turbine, turbine))
    }

    /// That of its farm; or the same, if the wind was tabulated without farms.
    pub fn farm_net_cf(&self, turbine: usize) -> Vec<f32> {
        self.figure(self.order.delivered_cf(turbine))
    }

    /// One turbine's cost of energy.
    pub fn lcoe_per_mwh(&self, turbine: usize) -> Vec<f32> {
        self.figure(self.order.lcoe(turbine))
    }

    /// The length of the export route, at sea and on land together.
    pub fn export_km(&self) -> Vec<f32> {
        let length = |pixel| self.exports.as_ref()?.at(pixel);
        let km = |pixel| length(pixel).map_or(f32::NAN, |own| (own.sea_km + own.land_km) as f32);
        (0..self.grid.pixels()).map(km).collect()
    }

    /// The scores, once a [`Scoring`](crate::Scoring) has added them.
    pub fn scores(&self) -> &[f32] {
        &self.scores
    }

    /// Gives each pixel the slope under its centre, which is what a limit tests.
    pub fn add_slopes(&mut self, slopes_deg: &Mosaic) -> Result<()> {
        self.slopes_deg = slopes_deg.resample(self.grid)?.values;
        Ok(())
    }

    /// Those, once they are added.
    pub fn slopes_deg(&self) -> &[f32] {
        &self.slopes_deg
    }

    /// Whether routes were looked for, and this pixel has none.
    pub(crate) fn is_unrouted(&self, pixel: usize) -> bool {
        self.exports.as_ref().is_some_and(|own| own.at(pixel).is_none())
    }

    pub(crate) fn speed_ms(&self, pixel: usize) -> f32 {
        self.figures[pixel * self.order.width()]
    }

    pub(crate) fn flat_net_cf(&self, pixel: usize, turbine: usize) -> f32 {
        self.figures[pixel * self.order.width() + self.order.net_cf(Size::Turbine, turbine)]
    }

    /// With farms: a turbine's net capacity factor without wakes, in its farm, and in the largest cluster.
    #[inline]
    pub(crate) fn net_cf_by_size(&self, pixel: usize, turbine: usize) -> Option<[f32; 3]> {
        let (unwaked_share, figures) =
            (self.order.unwaked_share?, &self.figures[pixel * self.order.width()..]);
        let [flat, farm, cluster] = Size::ALL.map(|size| figures[self.order.net_cf(size, turbine)]);
        let cables = self.order.cable_factor(turbine).map_or(1.0, |index| figures[index]);
        Some([flat * unwaked_share * cables, farm, cluster])
    }

    #[inline]
    pub(crate) fn best(&self, pixel: usize, merit: Merit, ratings_kw: &[Option<f64>]) -> Best {
        let (order, figures) = (self.order, &self.figures[pixel * self.order.width()..]);
        let mut best =
            Best { turbine: 0, merit: f32::NAN, net_cf: f32::NAN, lcoe_per_mwh: f32::NAN };
        for (turbine, rated_kw) in ratings_kw.iter().enumerate() {
            let Some(rated_kw) = rated_kw else { continue };
            let (net_cf, lcoe_per_mwh) =
                (figures[order.delivered_cf(turbine)], figures[order.lcoe(turbine)]);
            let own = match merit {
                Merit::Cost => -lcoe_per_mwh,
                Merit::Energy => net_cf * *rated_kw as f32,
                Merit::CapacityFactor | Merit::Speed => net_cf,
            };
            if own > best.merit
                || (best.merit.is_nan()
                    && (!own.is_nan() || best.net_cf.is_nan() || net_cf > best.net_cf))
            {
                best = Best { turbine, merit: own, net_cf, lcoe_per_mwh };
            }
        }
        if merit == Merit::Speed { Best { merit: figures[0], ..best } } else { best }
    }

    fn figure(&self, index: usize) -> Vec<f32> {
        self.figures.chunks_exact(self.order.width()).map(|figures| figures[index]).collect()
    }
}
