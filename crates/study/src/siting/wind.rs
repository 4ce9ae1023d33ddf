//! Every ERA5 cell under the map, through the cache. The unit of work is a batch of cells for a year.

use std::ops::Range;

use offing_core::{Bounds, Error, Field, LonLat, Notices, PixelGrid, Result, Sampling, widened};
use offing_cube::{Sink, Span};
use offing_era5::Archive;
use offing_siting::{CellWind, CellYears, Kernel, Pooled, Surface, TileSums, WindField};
use offing_turbine::{Hub, Turbine};
use rayon::prelude::*;

use crate::cache::Key;
use crate::config::{Config, WaveSource};
use crate::plan::Plan;
use crate::store::{Dataset, Reader, Store, batch_codec};

/// Histograms held at once: about 150 MB when pooled, and half of that for each year being read.
const HISTOGRAMS: usize = 24_576;
/// Cells merged at once where the files cannot be swept: about 300 MB.
const CELLS_MERGED: usize = 600;
const MOST_WARNINGS_A_UNIT: usize = 3;

pub(crate) struct Winds<'a> {
    config: &'a Config,
    plan: &'a Plan,
    era5: &'a Archive,
    reader: Reader<'a>,
    lattice: PixelGrid,
    kernel: Kernel,
    pub(crate) batches: Vec<Vec<LonLat>>,
    /// Each with its hub height.
    pub(crate) turbines: Vec<(&'a Turbine, f64)>,
    pub(crate) land_share: Option<Field>,
}

impl<'a> Winds<'a> {
    /// `None` without ERA5.
    pub(crate) fn new(
        config: &'a Config,
        plan: &'a Plan,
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
        let at_sea: Vec<LonLat> = nodes
            .iter()
            .zip(&values)
            .filter(|pair| pair.1.is_nan() || *pair.1 < 0.5)
            .filter_map(|pair| *pair.0)
            .collect();
        if at_sea.is_empty() {
            let remedy = "Download ERA5 for the map's area, or check bounds under [map]: west, south, east, north.";
            return Err(Error::input("the files hold no cell at sea near the map", remedy)
                .at("[era5]")
                .in_file(&config.path));
        }
        let allowance_m = match config.waves.source {
            Some(WaveSource::Given { hs99_m }) => {
                Some(offing_waves::SeaState::given(hs99_m).allowance_m())
            }
            _ => None,
        };
        let on_hub = |machine: &'a crate::plan::Machine| {
            Ok((
                &machine.turbine,
                Hub::choose(
                    &machine.turbine,
                    machine.hub_height_m,
                    allowance_m,
                    config.waves.min_air_gap_m,
                )?
                .height_m,
            ))
        };
        let turbines: Vec<_> = plan.machines.iter().map(on_hub).collect::<Result<_>>()?;
        let kernel = Kernel::new(
            turbines.iter().map(|(turbine, hub_m)| [*hub_m, turbine.diameter_m()]),
            config.atlas.height_m,
        );
        let batches = halved(at_sea, HISTOGRAMS / kernel.rotor_count().max(1));
        let land_share = Some(Field { grid: lattice, values }).filter(Field::has_values);
        Ok(Some(Winds {
            config,
            plan,
            era5,
            reader,
            lattice,
            kernel,
            batches,
            turbines,
            land_share,
        }))
    }

    pub(crate) fn field(&self, notices: &mut Notices) -> Result<WindField> {
        let years = self.era5.years();
        self.reader.progress.begin("Mapping the wind", self.batches.len() * years.len());
        let (mut cells, mut records) = (Vec::new(), std::collections::BTreeSet::new());
        for batch in &self.batches {
            let mut pooled = vec![Pooled::default(); batch.len()];
            let at_once = (2 * HISTOGRAMS / (batch.len() * self.kernel.rotor_count().max(4)))
                .clamp(1, 5 * rayon::current_num_threads());
            for years in years.chunks(at_once) {
                let read = self.units(batch, years, notices)?;
                pooled.par_iter_mut().enumerate().for_each(|(cell, pooled)| {
                    for (year, cells) in years.iter().zip(&read) {
                        pooled.add(*year, &cells[cell], self.kernel.rotor_count());
                    }
                });
            }
            records.extend(pooled.iter().map(|cell| (cell.is_complete, cell.years())));
            cells.extend(CellWind::of(
                batch,
                &pooled,
                (&self.kernel, &self.turbines),
                self.config.loss,
            ));
        }
        self.era5.review_map(&records, notices);
        if let Some((waves, dataset)) = self.wave_series() {
            let places: Vec<LonLat> = cells.iter().map(|cell| cell.centre).collect();
            let heights_m = crate::stages::sea::mean_heights_m(
                waves,
                &Store::new(waves.catalog(), *dataset, self.reader),
                &places,
            )?;
            cells.iter_mut().zip(heights_m).for_each(|(cell, height_m)| cell.hs_mean_m = height_m);
        }
        Ok(WindField::new(self.lattice, cells, self.era5.reach_km()))
    }

    /// The waves, if the costs need them and they are a series.
    pub(crate) fn wave_series(&self) -> Option<&(offing_waves::Archive, Dataset)> {
        let is_needed =
            self.config.costs.as_ref().is_some_and(|costs| costs.costing.needs_sailing());
        self.plan.waves.as_ref().filter(|(waves, _)| is_needed && waves.spans() != [Span::Timeless])
    }

    /// The name of a unit in the cache.
    pub(crate) fn key(&self, batch: &[LonLat], year: i32) -> Key {
        let digests = self
            .era5
            .catalog()
            .sources_in(batch, year)
            .into_iter()
            .map(|path| self.reader.digests.of(path));
        let shear = self.config.era5.as_ref().and_then(|era5| era5.settings.shear);
        let identity = blake3::hash(
            format!("{} {shear:?} {}", self.kernel.identity(), name_of(batch)).as_bytes(),
        );
        Key::new("map", digests.collect(), &format!("{year}_{}", &identity.to_hex()[..32]))
    }

    /// Some years of a batch, from the cache or into it.
    pub(crate) fn units(
        &self,
        batch: &[LonLat],
        years: &[i32],
        notices: &mut Notices,
    ) -> Result<Vec<CellYears>> {
        let Reader { cache, digests, progress } = self.reader;
        let begin = |&year: &i32| {
            let key = self.key(batch, year);
            let held = cache.get(&key).and_then(|bytes| batch_codec::decode(&bytes, batch.len()));
            (year, held.ok_or_else(|| (key, self.sweep(batch, year))))
        };
        // Merging takes much memory, so it waits until here and goes a year at a time.
        let finish = |(year, held): (i32, Result<_, (Key, CellYears)>)| {
            progress.advance();
            held.or_else(|(key, swept)| {
                let unit = self.merge_rest(batch, year, swept);
                for path in self.era5.catalog().sources_in(batch, year) {
                    digests.confirm_unchanged(path)?;
                    digests.mark_read(path);
                }
                if let (Ok(unit), true) = (&unit, cache.is_open()) {
                    cache.put(&key, &batch_codec::encode(unit));
                }
                unit
            })
        };
        notices.gather(
            years.par_iter().map(begin).collect::<Vec<_>>().into_iter().map(finish).collect(),
        )
    }

    fn sweep(&self, batch: &[LonLat], year: i32) -> CellYears {
        let mut cells = vec![Vec::new(); batch.len()];
        let start = |times_s: &[i64], places| {
            Tile(TileSums::new(&self.kernel, Sampling::of(year, times_s), places))
        };
        for tile in self.era5.sweep(batch, year, start) {
            tile.cells.iter().for_each(|&(cell, place)| cells[cell] = tile.sink.0.bytes_of(place));
        }
        cells
    }

    /// The cells that could not be swept are merged as a zone's are.
    fn merge_rest(
        &self,
        batch: &[LonLat],
        year: i32,
        mut cells: CellYears,
    ) -> Result<(CellYears, Notices)> {
        let mut notices = Notices::default();
        let left: Vec<usize> = (0..batch.len()).filter(|cell| cells[*cell].is_empty()).collect();
        for some in left.chunks(CELLS_MERGED) {
            let wanted: Vec<_> = some.iter().map(|cell| (batch[*cell], Span::Year(year))).collect();
            let merged = self.era5.catalog().read(&wanted, &|_| ())?;
            let summed = merged
                .into_par_iter()
                .zip(wanted)
                .map(|(merged, (cell, _))| self.sum_merged(cell, year, &merged));
            some.iter()
                .zip(notices.gather(summed.collect())?)
                .for_each(|(cell, bytes)| cells[*cell] = bytes);
        }
        Ok((cells, notices.abridged(MOST_WARNINGS_A_UNIT)))
    }

    fn sum_merged(
        &self,
        cell: LonLat,
        year: i32,
        merged: &offing_cube::CellYear,
    ) -> Result<(Vec<u8>, Notices)> {
        let mut notices = Notices::default();
        let Some(own) = self.era5.wind_year(cell, year, merged, &mut notices)? else {
            return Ok((Vec::new(), notices));
        };
        let wind = &own.series;
        let [high, low] = [&wind.speed_100m_ms, &wind.speed_10m_ms]
            .map(|speeds| speeds.iter().map(|speed| *speed as f32).collect::<Vec<_>>());
        let weather = [0, 1, 2].map(|part| {
            wind.weather
                .iter()
                .map(|at| [at.temperature_k, at.dew_point_k, at.pressure_pa][part])
                .collect::<Vec<_>>()
        });
        let mut sums = TileSums::new(&self.kernel, own.sampling, 1);
        sums.add(
            0..high.len(),
            &Surface {
                speed_100m_ms: &high,
                speed_10m_ms: &low,
                weather: weather.each_ref().map(Vec::as_slice),
            },
        );
        Ok((sums.bytes_of(0), notices))
    }
}

struct Tile<'a>(TileSums<'a>);

impl Sink for Tile<'_> {
    fn take(&mut self, steps: Range<usize>, values: &[Vec<f32>]) {
        let (wind, weather) = Archive::wind_and_weather(values);
        self.0.add_components(steps, wind, weather);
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

fn name_of(cells: &[LonLat]) -> String {
    let bytes: Vec<u8> = cells
        .iter()
        .flat_map(|cell| [cell.lon + 0.0, cell.lat + 0.0])
        .flat_map(f64::to_le_bytes)
        .collect();
    blake3::hash(&bytes).to_hex()[..32].to_owned()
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
