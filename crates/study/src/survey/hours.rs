//! An ERA5 cell's hours, out of the store.

use std::collections::BTreeMap;

use offing_core::{LonLat, Notices, Record, Result, WindYear};
use offing_cube::Span;
use offing_era5::{Archive, WindCell};
use rayon::prelude::*;

use super::cell_maps::CellMaps;
use super::cells::{Search, sea_cells};
use crate::inputs::store::{Store, fingerprint};

/// Of each year's values, so that the next run can tell which were revised.
pub(crate) type Fingerprints = BTreeMap<i32, String>;

#[derive(Clone, Copy)]
pub(super) struct Era5Store<'a> {
    pub(super) era5: &'a Archive,
    pub(super) store: &'a Store<'a>,
    pub(super) cell_maps: &'a CellMaps,
}

/// A cell's wind as ERA5 has it.
pub(super) struct CellHours {
    pub(super) record: Record<WindYear>,
    pub(super) fingerprints: Fingerprints,
}

impl Era5Store<'_> {
    /// Finds the cell that serves each place, and reads it into the store.
    pub(super) fn cells_for(&self, places: &[LonLat]) -> Result<Vec<Option<WindCell>>> {
        let Era5Store { era5, store, cell_maps } = *self;
        let spans: Vec<Span> = era5.years().iter().copied().map(Span::Year).collect();
        Search { store, spans: &spans, holds: Archive::holds_wind, first_round: 1 }
            .first_holding(&sea_cells(era5, store, cell_maps, places)?, |cell| cell.near.centre)
    }

    pub(super) fn hours(&self, cell: LonLat, notices: &mut Notices) -> Result<CellHours> {
        let of_year = |&year: &i32| {
            let mut notices = Notices::default();
            let merged = self.store.get(cell, Span::Year(year))?;
            let wind = self.era5.wind_year(cell, year, &merged, &mut notices)?;
            Ok((wind.map(|wind| (wind, (year, fingerprint(&merged)))), notices))
        };
        let years = notices.gather(self.era5.years().par_iter().map(of_year).collect())?;
        let (years, fingerprints) = years.into_iter().flatten().unzip();
        let record = Record(years);
        self.era5.review_record(cell, &record, notices)?;
        Ok(CellHours { record, fingerprints })
    }
}
