//! The reading that a study needs, cut into units of one year of a batch of cells.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use offing_core::text::count;
use offing_core::{LonLat, Notices, Result};
use offing_cube::{Catalog, Span};
use offing_yield::Installed;
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use crate::config::{Config, Correction};
use crate::inputs::store::{Dataset, Reader, Store, sort_by_place};
use crate::inputs::{Layers, Plan};
use crate::survey::cell_maps::CellMaps;
use crate::survey::cells::{review_era5_cells, sea_cells};
use crate::survey::map::{Sweeper, Winds, grid};
use crate::survey::sea::FIRST_CELLS;
use crate::survey::waves_for_costs;

/// Hourly series in a unit. They are read in smaller batches, so this bounds time and not memory.
const CELLS_A_UNIT: usize = 2000;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Kind {
    /// ERA5's series at the zones and stations.
    Wind,
    Waves,
    /// The map's sums.
    Map,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) struct Unit {
    batch: usize,
    year: i32,
}

#[derive(Debug, Default, Serialize, Deserialize)]
pub(crate) struct Work {
    batches: Vec<(Kind, Vec<LonLat>)>,
    /// Batch by batch, so that tasks that run at once have different years and checksum no file twice.
    pub(crate) units: Vec<Unit>,
}

/// Does units, and tells which are done.
pub(crate) struct Worker<'a> {
    reader: Reader<'a>,
    wind: Option<(Store<'a>, Sweeper<'a>)>,
    waves: Option<Store<'a>>,
}

impl Work {
    /// All that can be foreseen. The run itself reads the rest, such as the cells of zones that it finds.
    pub(crate) fn list(
        config: &Config,
        plan: &Plan,
        layers: &Layers,
        map_turbines: &[Installed],
        reader: Reader,
        notices: &mut Notices,
    ) -> Result<Work> {
        let mut work = Work::default();
        let zones: Vec<LonLat> = plan.zones.iter().map(|zone| zone.shape.centre()).collect();
        let winds = match &config.map {
            Some(map) => Winds::new(
                config,
                plan,
                layers,
                map_turbines,
                reader,
                grid(map, plan, layers, notices)?.bounds(),
            )?,
            None => None,
        };
        if let Some(era5) = &plan.era5 {
            winds
                .iter()
                .flat_map(|winds| &winds.batches)
                .for_each(|batch| work.add(Kind::Map, batch, era5.years()));
            let stations = plan.stations.iter().filter_map(|own| own.place);
            let correcting = stations.filter(|_| config.correction() == Correction::Station);
            let places: Vec<LonLat> = zones.iter().copied().chain(correcting).collect();
            let store = Store::new(era5.catalog(), Dataset::ERA5, reader);
            let cell_maps = CellMaps::near_zones(config, plan, layers, notices)?;
            let nearest: Vec<_> = sea_cells(era5, &store, &cell_maps, &places)?
                .iter()
                .map(|cells| cells.first().copied())
                .collect();
            review_era5_cells(config, plan, era5, &nearest, notices)?;
            work.add_series(
                Kind::Wind,
                nearest.iter().flatten().map(|cell| cell.near.centre).collect(),
                era5.years(),
            );
        }
        if let Some(waves) = plan.waves.as_ref().map(|waves| &waves.archive) {
            let near = |place: &LonLat, most: usize| {
                waves.cells_near(*place).into_iter().take(most).map(|cell| cell.centre)
            };
            let mut cells: Vec<LonLat> =
                zones.iter().flat_map(|place| near(place, FIRST_CELLS)).collect();
            for batch in winds
                .iter()
                .filter(|_| waves_for_costs(config, plan).is_some())
                .flat_map(|winds| &winds.batches)
            {
                cells.par_extend(batch.par_iter().flat_map_iter(|place| near(place, 1)));
            }
            let years: Vec<i32> = waves.spans().into_iter().filter_map(Span::year).collect();
            work.add_series(Kind::Waves, cells, &years);
        }
        Ok(work)
    }

    /// Leaves the units that the cache lacks.
    pub(crate) fn drop_done(&mut self, worker: &Worker) {
        self.units =
            self.units.par_iter().copied().filter(|unit| !worker.is_done(self, *unit)).collect();
    }

    pub(crate) fn describe(&self, unit: Unit) -> String {
        let (kind, cells) = &self.batches[unit.batch];
        let what = match kind {
            Kind::Wind => "ERA5",
            Kind::Waves => "waves",
            Kind::Map => "the map",
        };
        format!("{what}, {}, {}", unit.year, count(cells.len(), "cell"))
    }

    fn add_series(&mut self, kind: Kind, mut cells: Vec<LonLat>, years: &[i32]) {
        sort_by_place(&mut cells);
        cells.chunks(CELLS_A_UNIT).for_each(|batch| self.add(kind, batch, years));
    }

    fn add(&mut self, kind: Kind, cells: &[LonLat], years: &[i32]) {
        self.units.extend(years.iter().map(|&year| Unit { batch: self.batches.len(), year }));
        self.batches.push((kind, cells.to_vec()));
    }

    /// The files that a unit reads, in ERA5 and in the waves.
    pub(crate) fn sources(&self, unit: Unit, plan: &Plan) -> [Vec<PathBuf>; 2] {
        let (kind, cells) = &self.batches[unit.batch];
        let within = |catalog: &Catalog| {
            let paths: BTreeSet<&Path> = match kind {
                Kind::Map => catalog.sources_in(cells, unit.year).into_iter().collect(),
                _ => cells
                    .iter()
                    .flat_map(|cell| catalog.sources(*cell, Span::Year(unit.year)))
                    .collect(),
            };
            paths.into_iter().map(Path::to_owned).collect()
        };
        let era5 = plan.era5.as_ref().filter(|_| *kind != Kind::Waves).map(|own| own.catalog());
        let waves =
            plan.waves.as_ref().filter(|_| *kind == Kind::Waves).map(|own| own.archive.catalog());
        [era5, waves].map(|catalog| catalog.map(within).unwrap_or_default())
    }
}

impl<'a> Worker<'a> {
    pub(crate) fn new(
        config: &Config,
        plan: &'a Plan,
        map_turbines: &[Installed],
        reader: Reader<'a>,
    ) -> Worker<'a> {
        let wind = plan.era5.as_ref().map(|era5| {
            let sweeper = Sweeper::new(config, era5, map_turbines, reader);
            (Store::new(era5.catalog(), Dataset::ERA5, reader), sweeper)
        });
        Worker { reader, wind, waves: plan.waves.as_ref().map(|waves| waves.store(reader)) }
    }

    /// Puts a unit in the cache. Its warnings go there too, for the run to give.
    pub(crate) fn fill(&self, work: &Work, unit: Unit) -> Result<()> {
        let (kind, cells) = &work.batches[unit.batch];
        match (self.store(*kind), &self.wind) {
            (Some(store), _) => store.prepare(cells, &[Span::Year(unit.year)])?,
            (None, Some((_, sweeper))) => {
                sweeper.years(cells, &[unit.year], |_, _| (), &mut Notices::default())?;
            }
            (None, None) => {}
        }
        self.reader.cache.require_writable()
    }

    fn is_done(&self, work: &Work, unit: Unit) -> bool {
        let (kind, cells) = &work.batches[unit.batch];
        match (self.store(*kind), &self.wind) {
            (Some(store), _) => {
                cells.iter().all(|cell| store.is_cached(*cell, Span::Year(unit.year)))
            }
            (None, Some((_, sweeper))) => self.reader.cache.has(&sweeper.key(cells, unit.year)),
            (None, None) => true,
        }
    }

    fn store(&self, kind: Kind) -> Option<&Store<'a>> {
        match kind {
            Kind::Wind => self.wind.as_ref().map(|wind| &wind.0),
            Kind::Waves => self.waves.as_ref(),
            Kind::Map => None,
        }
    }
}
