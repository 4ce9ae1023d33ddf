//! Capacity factor anywhere, from the cells around.

use offing_core::{KM_PER_DEG, LonLat, PixelGrid, wrap_lon_deg};
use offing_turbine::Turbine;
use rayon::prelude::*;

use crate::histograms::{BINS, BINS_PER_MS, GROUP, before_zeros};
use crate::{Kernel, MapFarms, Pooled};

/// Scales run from 0 in steps of 1 / 40, between which a straight line errs by about 2e-4.
const STEPS_PER_SCALE: usize = 40;
const SCALES: usize = 97;

/// What pixels need of one cell.
#[derive(Clone, Debug)]
pub struct CellWind {
    /// Its centre.
    pub centre: LonLat,
    /// The mean significant wave height there.
    pub hs_mean_m: Option<f64>,
    mean_speed_ms: f32,
    /// Net capacity factor, by scale, size and turbine.
    net_cf: Vec<f32>,
    first_scale: usize,
    /// With farms: the capacity factor of one without wakes, over that with the flat loss.
    pub(crate) unwaked_share: Option<f32>,
}

/// What a capacity factor is of.
#[derive(Clone, Copy)]
pub(crate) enum Size {
    /// With the flat loss.
    Turbine,
    Farm,
    /// The largest whose wakes count.
    Cluster,
}

impl Size {
    pub(crate) const ALL: [Size; 3] = [Size::Turbine, Size::Farm, Size::Cluster];
}

impl CellWind {
    /// The cells that have wind. Each turbine comes with its hub height. `is_scaled` is whether
    /// pixels will ask for any scale but 1.
    pub fn of(
        cells: &[LonLat],
        pooled: &[Pooled],
        (kernel, turbines): (&Kernel, &[(&Turbine, f64)]),
        loss: f64,
        is_scaled: bool,
    ) -> Vec<CellWind> {
        CellWind::of_farms(cells, pooled, (kernel, turbines), loss, is_scaled, None)
    }

    /// The same, and with `farms` their capacity factors beside those of one turbine with the flat `loss`.
    pub fn of_farms(
        cells: &[LonLat],
        pooled: &[Pooled],
        (kernel, turbines): (&Kernel, &[(&Turbine, f64)]),
        loss: f64,
        is_scaled: bool,
        farms: Option<&MapFarms>,
    ) -> Vec<CellWind> {
        let sizes = if farms.is_some() { &Size::ALL[..] } else { &Size::ALL[..1] };
        let by_bin = |(scale, size, index): (usize, Size, usize)| {
            let (turbine, hub_m) = turbines[index];
            let factor = scale as f64 / (STEPS_PER_SCALE * BINS_PER_MS) as f64;
            let rotor =
                kernel.rotors.iter().position(|rotor| *rotor == [hub_m, turbine.diameter_m()]);
            let net_cf = |bin: usize| {
                // Two points in each bin, so that a cut-out on a bin's centre takes half of it.
                let [lower_kw, upper_kw] = [-0.25, 0.25]
                    .map(|side| turbine.curve().power_kw((bin as f64 + side) * factor));
                let (gross_kw, speed_ms) = ((lower_kw + upper_kw) / 2.0, bin as f64 * factor);
                let net_kw = match (size, farms.map(|own| (&own.turbines[index].squares, own.kept)))
                {
                    (Size::Farm, Some((own, kept))) => {
                        (gross_kw - own.farm_loss_kw(speed_ms)).max(0.0) * kept
                    }
                    (Size::Cluster, Some((own, kept))) => {
                        (gross_kw - own.cluster_loss_kw(speed_ms)).max(0.0) * kept
                    }
                    _ => gross_kw * (1.0 - loss),
                };
                (net_kw / turbine.rated_kw()) as f32
            };
            (
                rotor.unwrap_or(0),
                before_zeros(&(0..BINS).map(net_cf).collect::<Vec<f32>>()).to_vec(),
            )
        };
        let scales = if is_scaled { 0..SCALES } else { STEPS_PER_SCALE..STEPS_PER_SCALE + 2 };
        let first_scale = scales.start;
        let of_scale = |scale| {
            sizes
                .iter()
                .flat_map(move |size| (0..turbines.len()).map(move |index| (scale, *size, index)))
        };
        let figures: Vec<_> = scales.flat_map(of_scale).collect();
        let curves: Vec<(usize, Vec<f32>)> = figures.into_par_iter().map(by_bin).collect();
        let unwaked_share = farms.map(|farms| (farms.kept / (1.0 - loss)) as f32);
        let tabulate = |(centre, pooled): (&LonLat, &Pooled)| {
            let mean_speed_ms = pooled.mean_speed_ms()? as f32;
            let total_h = pooled.hours.iter().take(BINS).sum::<u32>() as f32;
            let shares: Vec<f32> =
                pooled.hours.iter().map(|hours| *hours as f32 / total_h).collect();
            let shares: Vec<&[f32]> = shares.chunks(BINS).map(before_zeros).collect();
            let net_cf = curves.iter().map(|(rotor, curve)| dot(shares[*rotor], curve)).collect();
            Some(CellWind {
                centre: *centre,
                hs_mean_m: None,
                mean_speed_ms,
                net_cf,
                first_scale,
                unwaked_share,
            })
        };
        cells.par_iter().zip(pooled).filter_map(tabulate).collect()
    }

    /// Has a pixel scale its wind by the atlas there over `atlas_ms`, the atlas's mean in this cell,
    /// and not over the cell's own mean speed.
    #[must_use]
    pub fn by_atlas_ratio(self, atlas_ms: f64) -> CellWind {
        CellWind { mean_speed_ms: atlas_ms as f32, ..self }
    }
}

#[multiversion::multiversion(targets("x86_64+avx2", "aarch64+neon"))]
fn dot(a: &[f32], b: &[f32]) -> f32 {
    let mut sums = [0.0; GROUP];
    for (a, b) in a.as_chunks::<GROUP>().0.iter().zip(b.as_chunks::<GROUP>().0) {
        sums = std::array::from_fn(|lane| sums[lane] + a[lane] * b[lane]);
    }
    sums.iter().sum()
}

/// Cells on their lattice. A node on land, or beyond the files, borrows the nearest cell at sea,
/// so that blending four nodes is smooth everywhere.
pub struct WindField {
    lattice: PixelGrid,
    cells: Vec<CellWind>,
    /// For each node, its cell.
    nodes: Vec<Option<u32>>,
    reach_km: f64,
}

/// The cells around a place, with their weights.
pub(crate) struct Blend<'a>([(&'a CellWind, f32); 4]);

impl WindField {
    /// A place has wind if a cell lies within `reach_km` of it.
    pub fn new(lattice: PixelGrid, cells: Vec<CellWind>, reach_km: f64) -> WindField {
        let mut nearest = vec![(f64::MAX, None); lattice.pixels()];
        for (index, cell) in cells.iter().enumerate() {
            let [x, y] = lattice.locate(cell.centre).map(|at| at as usize);
            let shrink = cell.centre.lat.to_radians().cos().max(0.05);
            let [across, down] = [lattice.lon_step_deg * shrink, lattice.lat_step_deg]
                .map(|step| (reach_km / (step * KM_PER_DEG)) as usize + 2);
            for row in y.saturating_sub(down)..lattice.rows.min(y + down + 1) {
                for column in x.saturating_sub(across)..lattice.columns.min(x + across + 1) {
                    let (km2, node) = (
                        squared_km(cell.centre, lattice.centre(column, row), shrink),
                        &mut nearest[row * lattice.columns + column],
                    );
                    if km2 < node.0 {
                        *node = (km2, Some(index as u32));
                    }
                }
            }
        }
        WindField {
            lattice,
            cells,
            nodes: nearest.into_iter().map(|node| node.1).collect(),
            reach_km,
        }
    }

    /// With farms: the capacity factor of one without wakes, over that with the flat loss.
    pub(crate) fn unwaked_share(&self) -> Option<f32> {
        self.cells.first()?.unwaked_share
    }

    /// `shrink` is the cosine of the place's latitude.
    #[inline]
    pub(crate) fn blend(&self, place: LonLat, shrink: f64) -> Option<Blend<'_>> {
        let [x, y] = self.lattice.locate(place).map(|at| at - 0.5);
        let (column, row) = (x as usize, y as usize);
        if x < 0.0 || y < 0.0 || column + 1 >= self.lattice.columns || row + 1 >= self.lattice.rows
        {
            return None;
        }
        let (east, south) = ((x - column as f64) as f32, (y - row as f64) as f32);
        let node = |right: usize, down: usize| {
            Some(
                &self.cells
                    [self.nodes[(row + down) * self.lattice.columns + column + right]? as usize],
            )
        };
        let blend = [
            (node(0, 0)?, (1.0 - east) * (1.0 - south)),
            (node(1, 0)?, east * (1.0 - south)),
            (node(0, 1)?, (1.0 - east) * south),
            (node(1, 1)?, east * south),
        ];
        blend
            .iter()
            .any(|(cell, _)| squared_km(cell.centre, place, shrink) <= self.reach_km.powi(2))
            .then_some(Blend(blend))
    }
}

impl<'a> Blend<'a> {
    /// Of two winds, with the share `beyond` of the second.
    pub(crate) fn between(first: &'a CellWind, second: &'a CellWind, beyond: f32) -> Blend<'a> {
        Blend([(first, 1.0 - beyond), (second, beyond), (first, 0.0), (first, 0.0)])
    }

    /// The net capacity factors by size and turbine, with the wind scaled to a mean speed if one is given.
    #[inline]
    pub(crate) fn net_cf(&self, mean_speed_ms: Option<f32>, out: &mut [f32]) {
        out.fill(0.0);
        for (cell, weight) in self.0 {
            let at = mean_speed_ms.map_or(1.0, |speed_ms| speed_ms / cell.mean_speed_ms)
                * STEPS_PER_SCALE as f32
                - cell.first_scale as f32;
            let step = at as u16 as usize;
            let pair = cell.net_cf.get(step * out.len()..(step + 2) * out.len());
            let Some(pair) = pair.filter(|_| at >= 0.0) else { return out.fill(f32::NAN) };
            let (below, above) = pair.split_at(out.len());
            for (sum, (below, above)) in out.iter_mut().zip(below.iter().zip(above)) {
                *sum += weight * (below + (above - below) * (at - step as f32));
            }
        }
    }

    pub(crate) fn mean_speed_ms(&self) -> f32 {
        self.0.iter().map(|(cell, weight)| cell.mean_speed_ms * weight).sum()
    }

    pub(crate) fn hs_mean_m(&self) -> Option<f64> {
        let known = self
            .0
            .iter()
            .filter_map(|(cell, weight)| Some((cell.hs_mean_m?, f64::from(*weight) + 1e-9)));
        offing_core::Mean::of(known).value()
    }
}

#[inline]
fn squared_km(a: LonLat, b: LonLat, shrink: f64) -> f64 {
    ((wrap_lon_deg(a.lon - b.lon) * shrink).powi(2) + (a.lat - b.lat).powi(2))
        * KM_PER_DEG
        * KM_PER_DEG
}
