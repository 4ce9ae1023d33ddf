//! Works out each pixel's yield and cost.

use offing_core::{PixelGrid, Result};
use offing_economics::{Caveats, Setting, Tariff};
use offing_geodata::{Features, Mosaic, pixel_area_km2};
use offing_route::CostSurface;
use rayon::prelude::*;

use crate::block::{Block, Order, Sums};
use crate::exports::Exports;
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
