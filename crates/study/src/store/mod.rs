//! Merged cell-years, read from the files once and then handed out cell by cell.
//!
//! Files are laid out by time and zones are assessed by place. This is the transposition between
//! the two, in bounded memory.

mod codec;
mod scratch;

use std::collections::BTreeSet;

use offing_core::{LonLat, Result};
use offing_cube::{Catalog, CellYear, Span};
use rayon::prelude::*;

use self::scratch::Scratch;
use crate::Progress;

/// Cell-years read at once: about 90 MB with all of ERA5's variables.
const BATCH: usize = 160;

pub(crate) struct Store<'a> {
    catalog: &'a Catalog,
    label: &'static str,
    progress: &'a dyn Progress,
    scratch: Scratch,
}

impl<'a> Store<'a> {
    /// `label` names the reading in the progress display.
    pub(crate) fn new(
        catalog: &'a Catalog,
        label: &'static str,
        progress: &'a dyn Progress,
    ) -> Self {
        Store { catalog, label, progress, scratch: Scratch::default() }
    }

    /// Reads whatever is not yet held of some cells and spans.
    pub(crate) fn prepare(&self, cells: &[LonLat], spans: &[Span]) -> Result<()> {
        let mut cells = cells.to_vec();
        // Neighbours share chunks, so they should share a batch.
        cells.sort_by(|a, b| a.lon.total_cmp(&b.lon).then(a.lat.total_cmp(&b.lat)));
        cells.dedup();
        let mut batches: Vec<Vec<(LonLat, Span)>> = Vec::new();
        for &span in spans {
            let lacking = cells.iter().filter(|cell| !self.scratch.has(&self.key(**cell, span)));
            let lacking: Vec<_> = lacking.map(|cell| (*cell, span)).collect();
            for part in lacking.chunks(if span == Span::Timeless { 100 * BATCH } else { BATCH }) {
                match batches.last_mut() {
                    Some(batch) if batch.len() + part.len() <= BATCH => batch.extend(part),
                    _ => batches.push(part.to_vec()),
                }
            }
        }
        let files = |batch: &Vec<(LonLat, Span)>| {
            batch
                .iter()
                .flat_map(|(cell, span)| self.catalog.sources(*cell, *span))
                .collect::<BTreeSet<_>>()
                .len()
        };
        self.progress.begin(self.label, batches.iter().map(files).sum());
        for batch in &batches {
            let years = self.catalog.read(batch, &|_| self.progress.advance())?;
            let pairs = batch.par_iter().zip(years);
            pairs.for_each(|(&(cell, span), year)| {
                self.scratch.put(self.key(cell, span), codec::encode(&year))
            });
        }
        Ok(())
    }

    /// A cell-year, from the files if it is not held.
    pub(crate) fn get(&self, cell: LonLat, span: Span) -> Result<CellYear> {
        match self.scratch.get(&self.key(cell, span)).and_then(|bytes| codec::decode(&bytes)) {
            Some(year) => Ok(year),
            None => Ok(self.catalog.read(&[(cell, span)], &|_| ())?.swap_remove(0)),
        }
    }

    fn key(&self, cell: LonLat, span: Span) -> blake3::Hash {
        blake3::hash(format!("{} {} {span:?}", cell.lon, cell.lat).as_bytes())
    }
}
