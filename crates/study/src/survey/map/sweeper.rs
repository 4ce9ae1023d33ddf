//! The map's unit of work: one year of a batch of cells, summed into the cache.

use std::ops::Range;

use offing_climate::DensitySource;
use offing_core::{LonLat, Notices, Result, Sampling, Weather};
use offing_cube::{Sink, Span, Swept};
use offing_era5::Archive;
use offing_siting::{CellYears, Kernel, Sources, Surface, TileSums};
use offing_yield::Installed;
use rayon::prelude::*;

use crate::config::Config;
use crate::inputs::cache::Key;
use crate::inputs::store::{Reader, batch_codec};

/// Cells merged at once where the files cannot be swept: about 300 MB.
const CELLS_MERGED: usize = 600;

pub(crate) struct Sweeper<'a> {
    era5: &'a Archive,
    reader: Reader<'a>,
    shear: Option<f64>,
    mean_height_m: f64,
    pub(super) kernel: Kernel,
}

impl<'a> Sweeper<'a> {
    pub(crate) fn new(
        config: &Config,
        era5: &'a Archive,
        turbines: &[Installed],
        reader: Reader<'a>,
    ) -> Self {
        let rotors = turbines.iter().map(|own| [own.hub.height_m, own.turbine.diameter_m()]);
        let shear = config.era5.as_ref().and_then(|era5| era5.settings.shear);
        let mean_height_m = config.atlas.height_m;
        Sweeper { era5, reader, shear, mean_height_m, kernel: Kernel::new(rotors, mean_height_m) }
    }

    /// The name of a unit in the cache.
    pub(crate) fn key(&self, batch: &[LonLat], year: i32) -> Key {
        let digests = self
            .era5
            .catalog()
            .sources_in(batch, year)
            .into_iter()
            .map(|path| self.reader.digests.of(path));
        let shear = self.shear;
        let identity = blake3::hash(
            format!("{} {shear:?} {}", self.kernel.identity(), name_of(batch)).as_bytes(),
        );
        let revision = self.era5.catalog().revision();
        Key::new(
            "map",
            digests.collect(),
            &format!("{year}_{}{revision}", &identity.to_hex()[..32]),
        )
    }

    /// Stands for all but the files that some cells' mean speeds depend on.
    pub(super) fn name_of_speeds(&self, cells: &[LonLat]) -> String {
        let identity = format!("{} {:?} {}", self.mean_height_m, self.shear, name_of(cells));
        blake3::hash(identity.as_bytes()).to_hex()[..12].to_owned()
    }

    /// Some years of a batch, from the cache or into it. Each goes to `take` as soon as it is whole,
    /// so in no fixed order.
    pub(crate) fn years(
        &self,
        batch: &[LonLat],
        years: &[i32],
        take: impl Fn(i32, &CellYears) + Sync,
        notices: &mut Notices,
    ) -> Result<()> {
        let Reader { cache, digests, progress } = self.reader;
        let files = |year| self.era5.catalog().sources_in(batch, year);
        let deliver = |year, (cells, said): (CellYears, Notices)| {
            take(year, &cells);
            progress.advance();
            ((), said)
        };
        let finish = |year, key: &Key, swept| {
            let unit = self.merge_rest(batch, year, swept);
            for path in files(year) {
                digests.confirm_unchanged(path)?;
                digests.mark_read(path);
            }
            if let (Ok(unit), true) = (&unit, cache.is_open()) {
                cache.put(key, &batch_codec::encode(unit, &files(year)));
            }
            unit.map(|unit| deliver(year, unit))
        };
        let begin = |&year: &i32| {
            let key = self.key(batch, year);
            if let Some(unit) = cache
                .get(&key)
                .and_then(|bytes| batch_codec::decode(&bytes, batch.len(), &files(year)))
            {
                return Begun::Done(Ok(deliver(year, unit)));
            }
            match self.sweep(batch, year) {
                swept if swept.iter().any(Vec::is_empty) => Begun::ToMerge(year, key, swept),
                swept => Begun::Done(finish(year, &key, swept)),
            }
        };
        // Merging takes much memory, so it waits until here and goes a year at a time.
        let end = |begun| match begun {
            Begun::Done(outcome) => outcome,
            Begun::ToMerge(year, key, swept) => finish(year, &key, swept),
        };
        let begun: Vec<Begun> = years.par_iter().map(begin).collect();
        notices.gather(begun.into_iter().map(end).collect()).map(drop)
    }

    fn sweep(&self, batch: &[LonLat], year: i32) -> CellYears {
        let mut cells = vec![Vec::new(); batch.len()];
        let start = |times_s: &[i64], places| Tile {
            sums: TileSums::new(&self.kernel, Sampling::of(year, times_s), places),
            source: DensitySource::Standard,
        };
        for Swept { sink, cells: places } in self.era5.sweep(batch, year, start) {
            for (cell, place) in places {
                cells[cell] = sink.sums.bytes_of(place, Sources::of([sink.source]));
            }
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
        let mut said = Vec::new();
        let left: Vec<usize> = (0..batch.len()).filter(|cell| cells[*cell].is_empty()).collect();
        for some in left.chunks(CELLS_MERGED) {
            let wanted: Vec<_> = some.iter().map(|cell| (batch[*cell], Span::Year(year))).collect();
            let merged = self.era5.catalog().read(&wanted, &|_| ())?;
            let summed = merged
                .into_par_iter()
                .zip(wanted)
                .map(|(merged, (cell, _))| self.sum_merged(cell, year, &merged));
            for (cell, outcome) in some.iter().zip(summed.collect::<Vec<_>>()) {
                let (bytes, notices) = outcome?;
                cells[*cell] = bytes;
                said.push((batch[*cell], notices));
            }
        }
        Ok((cells, Notices::of_cells(said)))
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
        // Only speeds count, so they may as well be eastward.
        let calm = vec![0.0; high.len()];
        let mut sums = TileSums::new(&self.kernel, own.sampling, 1);
        sums.add(
            0..high.len(),
            &Surface {
                wind_ms: [&high, &calm, &low, &calm],
                weather: weather.each_ref().map(Vec::as_slice),
            },
        );
        let sources = Sources::of(wind.weather.iter().copied().map(DensitySource::of));
        Ok((sums.bytes_of(0, sources), notices))
    }
}

/// A year after its sweep.
enum Begun {
    Done(Result<((), Notices)>),
    ToMerge(i32, Key, CellYears),
}

struct Tile<'a> {
    sums: TileSums<'a>,
    /// One for all, since a cell with a gap in any variable is left to be merged.
    source: DensitySource,
}

impl Sink for Tile<'_> {
    fn take(&mut self, steps: Range<usize>, values: &[Vec<f32>]) {
        let (wind_ms, weather) = Archive::wind_and_weather(values);
        let [temperature_k, dew_point_k, pressure_pa] =
            weather.map(|own| if own.is_empty() { f32::NAN } else { 0.0 });
        self.source = DensitySource::of(Weather { temperature_k, dew_point_k, pressure_pa });
        self.sums.add(steps, &Surface { wind_ms, weather });
    }
}

pub(super) fn name_of(cells: &[LonLat]) -> String {
    let bytes: Vec<u8> = cells
        .iter()
        .flat_map(|cell| [cell.lon + 0.0, cell.lat + 0.0])
        .flat_map(f64::to_le_bytes)
        .collect();
    blake3::hash(&bytes).to_hex()[..32].to_owned()
}
