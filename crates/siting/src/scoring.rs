//! Each pixel's score, from the criteria that score the zones.

use offing_core::time::YEAR_H;
use offing_core::{Notices, PixelGrid, Result};
use offing_geodata::{Features, pixel_area_km2};
use offing_suitability::Weighting;
use offing_visibility::Eye;
use rayon::prelude::*;

use crate::block::Best;
use crate::gauge::Closeness;
use crate::nearness::{Accuracy, distances_km};
use crate::rules::LAND;
use crate::{Block, Gauge, MAP_COVERAGE, Merit, Model, Tally};

/// Of one criterion on a whole map, unless that leaves a pixel fewer than the fewest each way.
const MOST_SAMPLES: usize = 64_000_000;
const FEWEST_PARTS: usize = 4;
/// Of a distance, over the way from its best to its worst.
const ERROR_IN_A_SCALE: f64 = 0.01;

/// Where a criterion's value on a pixel comes from. Yields and costs are those of its best turbine.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum PixelValue<'a> {
    /// A layer.
    Layer(Gauge<'a>),
    /// Its depth.
    DepthM,
    /// The atlas's mean speed, or without an atlas ERA5's.
    SpeedMs,
    /// ERA5's own mean speed.
    Era5SpeedMs,
    /// Of one turbine with the flat loss.
    NetCf,
    /// Likewise.
    NetAepGwh,
    /// Of its farm.
    FarmNetCf,
    /// Its cost of energy.
    LcoePerMwh,
    /// How tall a turbine there looks from where it looks tallest.
    ViewDeg {
        /// Points, each set with its eye.
        viewpoints: Vec<(&'a Features, Eye)>,
        /// Of each turbine. Without yields to choose by, the highest counts.
        tips_m: Vec<f64>,
    },
}

/// The criteria of a map.
pub struct Scoring<'a> {
    weighting: Weighting,
    /// In the weighting's order. One that has weight has a value.
    values: Vec<Option<PixelValue<'a>>>,
    most_parts: usize,
    /// For each, the eligible sea on which it has no value.
    lacking_km2: Vec<f64>,
}

impl<'a> Scoring<'a> {
    /// The others share the weight of a criterion that has no value. `None` if none is left.
    pub fn new(
        weighting: &Weighting,
        values: Vec<Option<PixelValue<'a>>>,
        map: &PixelGrid,
    ) -> Option<Scoring<'a>> {
        Some(Scoring {
            weighting: weighting.without(|own| values[own].is_none())?,
            most_parts: (MOST_SAMPLES / map.pixels()).isqrt().max(FEWEST_PARTS),
            lacking_km2: vec![0.0; values.len()],
            values,
        })
    }

    /// Whether a criterion has weight here.
    pub fn heeds(&self, criterion: usize) -> bool {
        self.weighting.weight(criterion) > 0.0
    }

    /// Gives a block of the map its scores. `merit` picks each pixel's turbine.
    pub fn add(&mut self, block: &mut Block, model: &Model, merit: Merit) -> Result<()> {
        let mut lacking_km2 = std::mem::take(&mut self.lacking_km2);
        let tally = |criterion: usize, values: &[f32]| {
            let rows =
                values.chunks(block.grid.columns).zip(block.flags.chunks(block.grid.columns));
            for (row, (values, flags)) in rows.enumerate() {
                let lacking = values.iter().zip(flags).filter(|own| own.0.is_nan() && *own.1 == 0);
                if let count @ 1.. = lacking.count() {
                    lacking_km2[criterion] += count as f64 * pixel_area_km2(&block.grid, row);
                }
            }
        };
        block.scores = self.scores(block, model, merit, tally)?;
        self.lacking_km2 = lacking_km2;
        Ok(())
    }

    /// Warns of the eligible sea that has no score, with the criteria's `names`.
    pub fn review(&self, names: &[&str], tally: &Tally, notices: &mut Notices) {
        let lacks = names.iter().zip(&self.lacking_km2);
        for (name, km2) in lacks.filter(|lack| *lack.1 > 0.005 * tally.eligible_km2) {
            let message = format!(
                "{km2:.0} of the {:.0} km² of eligible sea have no value for the criterion \"{name}\", and \
                 so no score. No zone is looked for there by score.",
                tally.eligible_km2
            );
            notices.warn(MAP_COVERAGE, message);
        }
    }

    /// NaN on land, and where a value is lacking. Each criterion's values pass through `inspect`.
    pub(crate) fn scores(
        &self,
        block: &Block,
        model: &Model,
        merit: Merit,
        mut inspect: impl FnMut(usize, &[f32]),
    ) -> Result<Vec<f32>> {
        let at_sea = |flags: &u64| if flags & LAND == 0 { 0.0 } else { f64::NAN };
        let mut sums: Vec<f64> = block.flags.iter().map(at_sea).collect();
        let (has_sea, columns) = (sums.contains(&0.0), block.grid.columns);
        for criterion in self.weighting.weighed().filter(|_| has_sea) {
            let values = self.values(criterion, &Pixels { block, model, merit })?;
            inspect(criterion, &values);
            let weighting = &self.weighting;
            sums.par_chunks_mut(columns).zip(values.par_chunks(columns)).for_each(
                |(sums, values)| {
                    let pixels = sums.iter_mut().zip(values);
                    pixels.for_each(|(sum, value)| {
                        *sum += weighting.term(criterion, (*value).into())
                    });
                },
            );
        }
        Ok(sums.into_iter().map(|sum| self.weighting.of_terms(sum) as f32).collect())
    }

    fn values(&self, criterion: usize, pixels: &Pixels) -> Result<Vec<f32>> {
        let (Pixels { block, model, .. }, scale) = (*pixels, self.weighting.scale(criterion));
        let (all, ratings_kw) = (0..block.grid.pixels(), &model.ratings_kw);
        Ok(match &self.values[criterion] {
            None => vec![f32::NAN; all.len()],
            Some(PixelValue::Layer(gauge)) => {
                let of_distances = Accuracy {
                    within_km: ERROR_IN_A_SCALE * (scale.best - scale.worst).abs(),
                    up_to_km: scale.best.max(scale.worst),
                };
                gauge.on_pixels(
                    &block.grid,
                    Closeness { most_parts: self.most_parts, of_distances },
                )?
            }
            Some(PixelValue::DepthM) => block.depth_m.clone(),
            Some(PixelValue::SpeedMs) => all.map(|pixel| block.speed_ms(pixel)).collect(),
            Some(PixelValue::Era5SpeedMs) => all.map(|pixel| pixels.era5_speed_ms(pixel)).collect(),
            Some(PixelValue::NetCf) => {
                pixels.of_best(|pixel, best| block.flat_net_cf(pixel, best.turbine))
            }
            Some(PixelValue::NetAepGwh) => pixels.of_best(|pixel, best| {
                let rated_gw = ratings_kw[best.turbine].unwrap_or(f64::NAN) / 1e6;
                block.flat_net_cf(pixel, best.turbine) * (rated_gw * YEAR_H) as f32
            }),
            Some(PixelValue::FarmNetCf) => pixels.of_best(|_, best| best.net_cf),
            Some(PixelValue::LcoePerMwh) => pixels.of_best(|_, best| best.lcoe_per_mwh),
            Some(PixelValue::ViewDeg { viewpoints, tips_m }) => pixels.view_deg(viewpoints, tips_m),
        })
    }
}

/// A block, with what picks each pixel's turbine.
#[derive(Clone, Copy)]
struct Pixels<'a> {
    block: &'a Block,
    model: &'a Model<'a>,
    merit: Merit,
}

impl Pixels<'_> {
    fn of_best(&self, figure: impl Fn(usize, Best) -> f32 + Sync) -> Vec<f32> {
        let (block, merit, ratings_kw) = (self.block, self.merit, &self.model.ratings_kw);
        let of_pixel = |pixel| match block.best(pixel, merit, ratings_kw) {
            best if best.net_cf.is_nan() => f32::NAN,
            best => figure(pixel, best),
        };
        (0..block.grid.pixels()).into_par_iter().map(of_pixel).collect()
    }

    fn era5_speed_ms(&self, pixel: usize) -> f32 {
        let grid = &self.block.grid;
        let place = grid.centre(pixel % grid.columns, pixel / grid.columns);
        let blend = self.model.wind.and_then(|own| own.blend(place, place.lat.to_radians().cos()));
        blend.map_or(f32::NAN, |own| own.mean_speed_ms())
    }

    fn view_deg(&self, viewpoints: &[(&Features, Eye)], tips_m: &[f64]) -> Vec<f32> {
        let highest_m = tips_m.iter().copied().fold(0.0, f64::max);
        let own_tips_m = self.of_best(|_, best| tips_m[best.turbine] as f32);
        let mut angles_deg = vec![0.0_f32; own_tips_m.len()];
        for (points, eye) in viewpoints {
            let pixels = angles_deg.par_iter_mut().zip(&own_tips_m);
            pixels.zip(distances_km(points, &self.block.grid)).for_each(
                |((angle_deg, tip_m), km)| {
                    let tip_m = if tip_m.is_nan() { highest_m } else { f64::from(*tip_m) };
                    *angle_deg = angle_deg.max(eye.angle_deg(tip_m, km.into()) as f32);
                },
            );
        }
        angles_deg
    }
}
