//! Merged cell-years, read from the files once and then handed out cell by cell.
//!
//! Files are laid out by time and zones are assessed by place. This is the transposition between
//! the two, in bounded memory: through the cache, or where that cannot be written, through scratch.

pub(crate) mod batch_codec;
mod codec;
mod reader;
mod scratch;

use std::collections::BTreeSet;
use std::path::Path;

use offing_core::{LonLat, Result};
use offing_cube::{Catalog, CellYear, Span};
use rayon::prelude::*;

pub(crate) use self::codec::fingerprint;
pub(crate) use self::reader::{Dataset, Reader};
use self::scratch::Scratch;
use crate::inputs::cache::Key;
use crate::progress::under_bar;

/// Cell-years read at once: about 90 MB with all of ERA5's variables.
const BATCH: usize = 160;

type Unit = (LonLat, Span);

pub(crate) struct Store<'a> {
    catalog: &'a Catalog,
    dataset: Dataset<'a>,
    reader: Reader<'a>,
    scratch: Scratch,
}

impl<'a> Store<'a> {
    pub(crate) fn new(catalog: &'a Catalog, dataset: Dataset<'a>, reader: Reader<'a>) -> Self {
        Store { catalog, dataset, reader, scratch: Scratch::default() }
    }

    /// Reads whatever is not yet held of some cells and spans.
    pub(crate) fn prepare(&self, cells: &[LonLat], spans: &[Span]) -> Result<()> {
        let mut cells = cells.to_vec();
        sort_by_place(&mut cells);
        let mut batches: Vec<Vec<Unit>> = Vec::new();
        for &span in spans {
            let lacking: Vec<Unit> = cells
                .par_iter()
                .map(|cell| (*cell, span))
                .filter(|unit| self.lacks(*unit))
                .collect();
            for part in lacking.chunks(if span == Span::Timeless { 100 * BATCH } else { BATCH }) {
                match batches.last_mut() {
                    Some(batch) if batch.len() + part.len() <= BATCH => batch.extend(part),
                    _ => batches.push(part.to_vec()),
                }
            }
        }
        let files = batches.iter().map(|batch| self.files(batch).len()).sum();
        under_bar(self.reader.progress, self.dataset.label, |headway| {
            for batch in &batches {
                let years = self.read(batch, &|_| headway.each_of(files).complete())?;
                batch.par_iter().zip(years).for_each(|(unit, year)| self.keep(*unit, &year));
            }
            Ok(())
        })
    }

    /// Whether the cache has a cell-year, or there is nothing to keep of it.
    pub(crate) fn is_cached(&self, cell: LonLat, span: Span) -> bool {
        self.key((cell, span)).is_none_or(|key| self.reader.cache.has(&key))
    }

    /// A cell-year, from the files if it is not held.
    pub(crate) fn get(&self, cell: LonLat, span: Span) -> Result<CellYear> {
        let held = self.key((cell, span)).and_then(|key| match self.scratch.get(&key.name) {
            Some(bytes) => codec::decode(&bytes),
            None => codec::decode(&self.reader.cache.get(&key)?),
        });
        match held {
            Some(year) => Ok(year),
            None => Ok(self.read(&[(cell, span)], &|_| ())?.swap_remove(0)),
        }
    }

    fn read(&self, units: &[Unit], on_file: &(dyn Fn(&Path) + Sync)) -> Result<Vec<CellYear>> {
        let years = self.catalog.read(units, on_file);
        for path in self.files(units) {
            self.reader.digests.confirm_unchanged(path)?;
            self.reader.digests.mark_read(path);
        }
        years
    }

    /// A cached entry is read through here, so that damaged ones are made again in one pass.
    fn lacks(&self, unit: Unit) -> bool {
        self.key(unit).is_some_and(|key| {
            !self.scratch.has(&key.name) && self.reader.cache.get(&key).is_none()
        })
    }

    fn keep(&self, unit: Unit, year: &CellYear) {
        let bytes = codec::encode(year);
        if let Some(key) = self.key(unit).filter(|key| !self.reader.cache.put(key, &bytes)) {
            self.scratch.put(key.name, bytes);
        }
    }

    fn files(&self, units: &[Unit]) -> BTreeSet<&Path> {
        units.iter().flat_map(|(cell, span)| self.catalog.sources(*cell, *span)).collect()
    }

    /// `None` when no file touches the unit, so that there is nothing to read or keep.
    fn key(&self, (cell, span): Unit) -> Option<Key> {
        let digests: Vec<String> = self
            .catalog
            .sources(cell, span)
            .into_iter()
            .map(|path| self.reader.digests.of(path))
            .collect();
        let when = span.year().map_or("map".to_owned(), |year| year.to_string());
        let ending = self.dataset.ending(|| self.catalog.reads_table(cell, span));
        let revision = self.catalog.revision();
        let item = format!("{when}_{}_{}{ending}{revision}", cell.lon + 0.0, cell.lat + 0.0);
        (!digests.is_empty()).then(|| Key::new(self.dataset.kind, digests, &item))
    }
}

/// Also drops repeats. Neighbours share chunks, so they should share a batch.
pub(crate) fn sort_by_place(cells: &mut Vec<LonLat>) {
    cells.sort_by(|a, b| a.lon.total_cmp(&b.lon).then(a.lat.total_cmp(&b.lat)));
    cells.dedup();
}
