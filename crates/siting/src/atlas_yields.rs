//! Capacity factor anywhere from the atlas alone: a table by Weibull shape, where ERA5 has one by cell.

use offing_climate::AtlasAssumptions;
use offing_core::{Field, LonLat, Notices};
use offing_geodata::Mosaic;
use offing_turbine::Turbine;
use offing_weibull::Weibull;
use rayon::prelude::*;

use crate::windfield::Blend;
use crate::{CellWind, Kernel, MapFarms, Pooled, Sources, Surface, Tally, TileSums};

/// Evenly spaced in the logarithm of the pattern factor, in which capacity factor is nearly straight.
const SHAPES: usize = 33;
/// Pixels scale the tabulated wind to their own mean, which may be 2.4 times this.
const TABULATED_MS: f64 = 10.0;

/// What a map without ERA5 takes its yields from.
pub struct AtlasYields<'a> {
    pub(crate) power_density: Option<&'a Mosaic>,
    pub(crate) table: ByShape,
}

pub(crate) struct ByShape {
    assumed: AtlasAssumptions,
    /// From the steadiest wind to the most variable.
    winds: Vec<CellWind>,
    /// Those of the first and the last.
    log_factors: [f64; 2],
    assumed_log_factor: f64,
    pub(crate) hs_mean_m: Option<Field>,
}

impl<'a> AtlasYields<'a> {
    /// Each turbine comes with its hub height. `loss` is the flat loss of one turbine alone.
    pub fn new(
        assumed: AtlasAssumptions,
        power_density: Option<&'a Mosaic>,
        turbines: &[(&Turbine, f64)],
        loss: f64,
        farms: Option<&MapFarms>,
    ) -> AtlasYields<'a> {
        let shapes = AtlasAssumptions::SHAPES;
        let log_factors @ [least, most] = [*shapes.end(), *shapes.start()].map(log_factor);
        let rotors = turbines.iter().map(|(turbine, hub_m)| [*hub_m, turbine.diameter_m()]);
        let kernel = Kernel::new(rotors, assumed.height_m());
        let of_node = |node: usize| {
            let factor = (least + (most - least) * node as f64 / (SHAPES - 1) as f64).exp();
            pooled(&kernel, assumed, Weibull::shape_of_pattern_factor(factor))
        };
        let pooled: Vec<Pooled> = (0..SHAPES).into_par_iter().map(of_node).collect();
        let nowhere = [LonLat { lon: 0.0, lat: 0.0 }; SHAPES];
        let winds = CellWind::of_farms(&nowhere, &pooled, (&kernel, turbines), loss, true, farms);
        AtlasYields {
            power_density,
            table: ByShape {
                assumed,
                winds,
                log_factors,
                assumed_log_factor: log_factor(assumed.shape()),
                hs_mean_m: None,
            },
        }
    }

    /// With the mean significant wave height, for costs that depend on it.
    #[must_use]
    pub fn with_waves(mut self, hs_mean_m: Field) -> Self {
        self.table.hs_mean_m = Some(hs_mean_m);
        self
    }

    /// Warns if the shape had to be assumed on over 1 % of the eligible sea.
    pub fn review(&self, tally: &Tally, notices: &mut Notices) {
        let share = tally.sums.assumed_shape_km2 / tally.eligible_km2;
        if share > 0.01 {
            self.table.assumed.warn_of_map(share, self.power_density.is_some(), notices);
        }
    }
}

impl ByShape {
    pub(crate) fn unwaked_share(&self) -> Option<f32> {
        self.winds.first()?.unwaked_share
    }

    /// The two shapes round a pixel's, and whether that had to be assumed. `None` without a speed.
    #[inline]
    pub(crate) fn blend(&self, mean_ms: f32, power_density_wm2: f32) -> Option<(Blend<'_>, bool)> {
        let [least, most] = self.log_factors;
        let own = self.assumed.pattern_factor(mean_ms.into(), power_density_wm2.into()).ln();
        let is_assumed = !(least..=most).contains(&own);
        let log = if is_assumed { self.assumed_log_factor } else { own };
        let at = (log - least) / (most - least) * (SHAPES - 1) as f64;
        let below = (at as usize).min(SHAPES - 2);
        let blend =
            Blend::between(&self.winds[below], &self.winds[below + 1], (at - below as f64) as f32);
        (!mean_ms.is_nan()).then_some((blend, is_assumed))
    }
}

fn log_factor(shape: f64) -> f64 {
    Weibull::with_mean(TABULATED_MS, shape).pattern_factor().ln()
}

/// The steps that a zone would get, summed as a cell's hours are.
fn pooled(kernel: &Kernel, assumed: AtlasAssumptions, shape: f64) -> Pooled {
    let mut pooled = Pooled::default();
    for year in assumed.wind(TABULATED_MS, shape).record().0 {
        let [high, low] = [&year.series.speed_100m_ms, &year.series.speed_10m_ms]
            .map(|speeds| speeds.iter().map(|speed| *speed as f32).collect::<Vec<_>>());
        let (calm, mut sums) = (vec![0.0; high.len()], TileSums::new(kernel, year.sampling, 1));
        sums.add(
            0..high.len(),
            &Surface { wind_ms: [&high, &calm, &low, &calm], weather: [&[]; 3] },
        );
        pooled.add(year.year, &sums.bytes_of(0, Sources::of([])), kernel.rotor_count());
    }
    pooled
}
