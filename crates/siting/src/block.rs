//! The figures of a block of the map, as the rasters, the sums and the searches read them.

use offing_climate::AreaBias;
use offing_core::{PixelGrid, Result};
use offing_economics::Caveats;
use offing_geodata::Mosaic;

use crate::exports::{Exports, Unrouted};
use crate::windfield::Size;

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
    pub(crate) slopes_deg: Vec<f32>,
    pub(crate) exports: Option<Exports>,
    /// What counts as sea only because no input calls it land.
    pub(crate) unsure_km2: f64,
    pub(crate) sums: Sums,
    pub(crate) figures: Vec<f32>,
    pub(crate) order: Order,
}

/// How a pixel's figures follow each other: the mean speed, the capacity factors by size and turbine,
/// each turbine's cost, and with cables what they do to each one's yield.
#[derive(Clone, Copy)]
pub(crate) struct Order {
    pub(crate) turbines: usize,
    /// See [`WindField::unwaked_share`].
    pub(crate) unwaked_share: Option<f32>,
    pub(crate) has_cable_losses: bool,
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
    pub(crate) fn net_cf(self, size: Size, turbine: usize) -> usize {
        1 + size as usize * self.turbines + turbine
    }

    /// The capacity factor that pays.
    pub(crate) fn delivered_cf(self, turbine: usize) -> usize {
        self.net_cf(if self.unwaked_share.is_some() { Size::Farm } else { Size::Turbine }, turbine)
    }

    pub(crate) fn lcoe(self, turbine: usize) -> usize {
        let sizes = if self.unwaked_share.is_some() { Size::ALL.len() } else { 1 };
        1 + sizes * self.turbines + turbine
    }

    pub(crate) fn cable_factor(self, turbine: usize) -> Option<usize> {
        self.has_cable_losses.then(|| self.lcoe(self.turbines) + turbine)
    }

    pub(crate) fn width(self) -> usize {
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
