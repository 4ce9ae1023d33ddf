//! Every ERA5 cell under the map, through the cache.

use std::sync::Mutex;

use offing_climate::CellAtlas;
use offing_core::{Bounds, Error, Field, LonLat, Notices, PixelGrid, Result, widened};
use offing_cube::Span;
use offing_era5::{Archive, MOST_LAND_SHARE};
use offing_siting::{CellWind, CellYears, MapFarms, Pooled, WindField};
use offing_yield::Installed;
use rayon::prelude::*;

use super::records::{MapYears, Records};
use super::sweeper::{Sweeper, name_of};
use crate::config::{Config, Correction};
use crate::inputs::cache::{Key, locked};
use crate::inputs::store::Reader;
use crate::inputs::{Layers, Plan};
use crate::survey::cell_maps::CellMaps;
use crate::survey::sea::{mean_heights_m, waves_for_costs};

/// Histograms held at once: about 150 MB when pooled, and half of that for each year being read.
const HISTOGRAMS: usize = 24_576;

pub(crate) struct Winds<'a> {
    config: &'a Config,
    plan: &'a Plan,
    era5: &'a Archive,
    reader: Reader<'a>,
    lattice: PixelGrid,
    sweeper: Sweeper<'a>,
    pub(crate) batches: Vec<Vec<LonLat>>,
    turbines: &'a [Installed],
    pub(crate) land_share: Option<Field>,
    cell_maps: CellMaps,
    /// Of the choice of cells.
    said: Notices,
}

impl<'a> Winds<'a> {
    /// `None` without ERA5.
    pub(crate) fn new(
        config: &'a Config,
        plan: &'a Plan,
        layers: &Layers,
        turbines: &'a [Installed],
        reader: Reader<'a>,
        bounds: Bounds,
    ) -> Result<Option<Winds<'a>>> {
        let Some(era5) = &plan.era5 else { return Ok(None) };
        let Some(lattice) = era5.lattice(widened(bounds, era5.reach_km() + 40.0)) else {
            return Ok(None);
        };
        let nodes = era5.cells_of(&lattice);
        let held: Vec<LonLat> = nodes.iter().flatten().copied().collect();
        let maps = |cells: &[LonLat]| -> Result<Vec<f32>> {
            let wanted: Vec<_> = cells.iter().map(|cell| (*cell, Span::Timeless)).collect();
            Ok(era5
                .catalog()
                .read(&wanted, &|_| ())?
                .iter()
                .map(|maps| Archive::land_share(maps).unwrap_or(f32::NAN))
                .collect())
        };
        let mut shares = land_shares(era5, reader, &held, maps)?.into_iter();
        let values: Vec<f32> =
            nodes.iter().map(|node| node.and_then(|_| shares.next()).unwrap_or(f32::NAN)).collect();
        let mut at_sea: Vec<LonLat> = nodes
            .iter()
            .zip(&values)
            .filter(|pair| pair.1.is_nan() || *pair.1 < MOST_LAND_SHARE)
            .filter_map(|pair| *pair.0)
            .collect();
        if at_sea.is_empty() {
            let remedy = "Download ERA5 for the map's area, or check bounds under [map]: west, south, east, north.";
            return Err(Error::input("the files hold no cell at sea near the map", remedy)
                .at("[era5]")
                .in_file(&config.path));
        }
        let mut said = Notices::default();
        let cell_maps =
            CellMaps::of(config, era5, layers, at_sea.iter().copied(), "the map", &mut said)?;
        let is_at_sea = |cell: &LonLat| !cell_maps.at(*cell).is_land();
        if at_sea.iter().any(is_at_sea) {
            at_sea.retain(is_at_sea);
        } else {
            offing_era5::warn_of_map_on_land(&mut said);
        }
        let sweeper = Sweeper::new(config, era5, turbines, reader);
        let batches = halved(at_sea, HISTOGRAMS / sweeper.kernel.rotor_count().max(1));
        let land_share = Some(Field { grid: lattice, values }).filter(Field::has_values);
        Ok(Some(Winds {
            config,
            plan,
            era5,
            reader,
            lattice,
            sweeper,
            batches,
            turbines,
            land_share,
            cell_maps,
            said,
        }))
    }

    pub(crate) fn field(
        &self,
        farms: Option<&MapFarms>,
        notices: &mut Notices,
    ) -> Result<(WindField, MapYears)> {
        notices.append(self.said.clone());
        let years = self.era5.years();
        self.reader.progress.begin("Mapping the wind", self.batches.len() * years.len());
        let (mut cells, mut records) = (Vec::new(), Records::default());
        let on_hubs: Vec<_> =
            self.turbines.iter().map(|own| (&*own.turbine, own.hub.height_m)).collect();
        for batch in &self.batches {
            let pooled = self.pool(batch, years, notices)?;
            batch.iter().zip(&pooled).for_each(|(cell, pooled)| records.add(*cell, pooled));
            cells.extend(CellWind::of_farms(
                batch,
                &pooled,
                (&self.sweeper.kernel, &on_hubs),
                self.config.assumptions.flat_loss,
                self.config.correction().applies_atlas(),
                farms,
            ));
        }
        if self.config.correction() == Correction::AtlasRatio {
            cells = self.by_atlas_ratio(cells, notices);
        }
        records.review(self.era5, !self.turbines.is_empty(), notices);
        if let Some(waves) = waves_for_costs(self.config, self.plan) {
            let places: Vec<LonLat> = cells.iter().map(|cell| cell.centre).collect();
            let heights_m = mean_heights_m(waves, self.reader, &places)?;
            cells.iter_mut().zip(heights_m).for_each(|(cell, height_m)| cell.hs_mean_m = height_m);
        }
        let years = records.years(&self.sweeper.name_of_speeds(&self.batches.concat()));
        Ok((WindField::new(self.lattice, cells, self.era5.reach_km()), years))
    }

    /// A cell beyond the atlas gives way to the nearest within it.
    fn by_atlas_ratio(&self, cells: Vec<CellWind>, notices: &mut Notices) -> Vec<CellWind> {
        let atlas = |cell: &CellWind| self.cell_maps.at(cell.centre).atlas;
        CellAtlas::review_map(
            cells.iter().filter_map(|cell| Some((cell.centre, atlas(cell)?))),
            notices,
        );
        let by_ratio = |cell: CellWind| atlas(&cell).map(|own| cell.by_atlas_ratio(own.mean_ms()));
        cells.into_iter().filter_map(by_ratio).collect()
    }

    fn pool(&self, batch: &[LonLat], years: &[i32], notices: &mut Notices) -> Result<Vec<Pooled>> {
        let rotors = self.sweeper.kernel.rotor_count();
        let pooled: Vec<Mutex<Pooled>> = batch.iter().map(|_| Mutex::default()).collect();
        let add = |year, cells: &CellYears| {
            pooled.par_iter().zip(cells).for_each(|(pooled, bytes)| {
                locked(pooled).add(year, bytes, rotors);
            });
        };
        let at_once = (2 * HISTOGRAMS / (batch.len() * rotors.max(4)))
            .clamp(1, 5 * rayon::current_num_threads());
        for years in years.chunks(at_once) {
            self.sweeper.years(batch, years, add, notices)?;
        }
        Ok(pooled.iter().map(|cell| std::mem::take(&mut *locked(cell))).collect())
    }
}

/// Each cell's share of land, or NaN, as one entry of the cache.
fn land_shares(
    era5: &Archive,
    reader: Reader,
    cells: &[LonLat],
    read: impl Fn(&[LonLat]) -> Result<Vec<f32>>,
) -> Result<Vec<f32>> {
    let paths: std::collections::BTreeSet<_> =
        cells.iter().flat_map(|cell| era5.catalog().sources(*cell, Span::Timeless)).collect();
    let key = Key::new(
        "map",
        paths.iter().map(|path| reader.digests.of(path)).collect(),
        &format!("land_{}", name_of(cells)),
    );
    if paths.is_empty() {
        return Ok(Vec::new());
    }
    if let Some(bytes) = reader.cache.get(&key) {
        return Ok(bytes.as_chunks().0.iter().copied().map(f32::from_le_bytes).collect());
    }
    let shares = cells.chunks(2000).map(read).collect::<Result<Vec<_>>>()?.concat();
    for path in paths {
        reader.digests.confirm_unchanged(path)?;
        reader.digests.mark_read(path);
    }
    reader
        .cache
        .put(&key, &shares.iter().flat_map(|share| share.to_le_bytes()).collect::<Vec<u8>>());
    Ok(shares)
}

/// Halves the cells along their longer side, as files' chunks are, until each part is small enough.
fn halved(mut cells: Vec<LonLat>, most: usize) -> Vec<Vec<LonLat>> {
    if cells.len() <= most {
        return vec![cells];
    }
    let spread = |of: fn(&LonLat) -> f64| {
        cells.iter().map(of).fold(f64::MIN, f64::max)
            - cells.iter().map(of).fold(f64::MAX, f64::min)
    };
    let along: fn(&LonLat) -> f64 = if spread(|cell| cell.lon) > spread(|cell| cell.lat) {
        |cell| cell.lon
    } else {
        |cell| cell.lat
    };
    cells.sort_by(|a, b| along(a).total_cmp(&along(b)));
    let second = cells.split_off(cells.len() / 2);
    [halved(cells, most), halved(second, most)].concat()
}
