//! ERA5 over a whole area, for maps.

use std::collections::BTreeSet;

use offing_core::text::years;
use offing_core::{Bounds, LonLat, Notices, PixelGrid};
use offing_cube::{Sink, Swept};

use crate::archive::warn_if_short;
use crate::variables::{DEW_POINT, PRESSURE, TEMPERATURE, WINDS};
use crate::{Archive, INCOMPLETE_YEAR, MISSING_YEAR, NO_COMPLETE_YEAR};

impl Archive {
    /// How far a place's cell may be.
    pub fn reach_km(&self) -> f64 {
        self.settings.max_cell_km
    }

    /// The boxes that the files' wind covers.
    pub fn extents(&self) -> Vec<Bounds> {
        self.catalog().extents(&WINDS)
    }

    /// The files' grid, carried over a box.
    pub fn lattice(&self, bounds: Bounds) -> Option<PixelGrid> {
        self.catalog().lattice(&WINDS, bounds)
    }

    /// For each pixel of a lattice, its cell if the files have it.
    pub fn cells_of(&self, lattice: &PixelGrid) -> Vec<Option<LonLat>> {
        let centres = (0..lattice.pixels())
            .map(|pixel| lattice.centre(pixel % lattice.columns, pixel / lattice.columns));
        self.catalog().cells_at(&WINDS, centres)
    }

    /// The tiles of a year that can be read straight from the files: see [`offing_cube::Catalog::sweep`].
    pub fn sweep<S: Sink>(
        &self,
        cells: &[LonLat],
        year: i32,
        start: impl Fn(&[i64], usize) -> S + Sync,
    ) -> Vec<Swept<S>> {
        self.catalog().sweep((cells, year), &WINDS, start).unwrap_or_default()
    }

    /// What a sink is given, as u and v at 100 m and at 10 m, and temperature, dew point and pressure.
    pub fn wind_and_weather(values: &[Vec<f32>]) -> ([&[f32]; 4], [&[f32]; 3]) {
        (
            WINDS.map(|variable| &values[variable][..]),
            [TEMPERATURE, DEW_POINT, PRESSURE].map(|variable| &values[variable][..]),
        )
    }

    /// Warns about a map's years, given each distinct record among its cells: whether it is of
    /// complete years, and which.
    pub fn review_map(&self, records: &BTreeSet<(bool, Vec<i32>)>, notices: &mut Notices) {
        let held: Vec<_> = records.iter().filter(|record| !record.1.is_empty()).collect();
        let left_out = |record: &[i32]| years(self.span().filter(|year| !record.contains(year)));
        match held[..] {
            [] => notices.warn(MISSING_YEAR, "No ERA5 cell under the map has usable wind at both heights."),
            [(true, own)] if !left_out(own).is_empty() => {
                notices.warn(INCOMPLETE_YEAR, format!("The map leaves out {}, for which ERA5 is missing or incomplete.", left_out(own)));
            }
            [_] => {}
            _ => notices.warn(MISSING_YEAR, "The map's cells have different years, so its parts are not alike. Download the same area and variables for every year."),
        }
        if held.iter().any(|record| !record.0) {
            notices.warn(
                NO_COMPLETE_YEAR,
                "Some of the map has no complete year of ERA5, so the missing seasons bias it.",
            );
        }
        held.iter()
            .map(|record| record.1.len())
            .min()
            .into_iter()
            .for_each(|fewest| warn_if_short(fewest, notices));
    }
}
