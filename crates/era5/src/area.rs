//! ERA5 over a whole area, for maps.

use std::collections::BTreeMap;

use offing_core::text::{some_cells, years};
use offing_core::{Bounds, LonLat, Notices, PixelGrid};
use offing_cube::{Sink, Swept};

use crate::archive::warn_if_short;
use crate::variables::{COMPONENTS, DEW_POINT, PRESSURE, TEMPERATURE, WINDS};
use crate::{Archive, INCOMPLETE_YEAR, MISSING_YEAR, NO_COMPLETE_YEAR, WEATHER_ELSEWHERE};

/// Whether a cell's years are complete, and which they are.
type Years = (bool, Vec<i32>);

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
        self.catalog().sweep((cells, year), &COMPONENTS, start).unwrap_or_default()
    }

    /// What a sink is given, as u and v at 100 m and at 10 m, and temperature, dew point and pressure.
    pub fn wind_and_weather(values: &[Vec<f32>]) -> ([&[f32]; 4], [&[f32]; 3]) {
        (
            COMPONENTS.map(|variable| &values[variable][..]),
            [TEMPERATURE, DEW_POINT, PRESSURE].map(|variable| &values[variable][..]),
        )
    }

    /// Warns about a map's years, given the cells that have each distinct set of them.
    pub fn review_map(&self, records: &BTreeMap<Years, Vec<LonLat>>, notices: &mut Notices) {
        let (empty, held): (Vec<_>, Vec<_>) = records.iter().partition(|own| own.0.1.is_empty());
        let Some(&((is_complete, fullest), _)) =
            held.iter().max_by_key(|(own, _)| (own.0, own.1.len()))
        else {
            return notices
                .warn(MISSING_YEAR, "No ERA5 cell under the map has usable wind at both heights.");
        };
        let is_unused = |year: &i32| records.keys().all(|own| !own.1.contains(year));
        let left_out = years(self.span().filter(is_unused));
        if *is_complete && !left_out.is_empty() {
            notices.warn(
                INCOMPLETE_YEAR,
                format!("The map leaves out {left_out}, for which ERA5 is missing or incomplete."),
            );
        }
        let cells_where = |is_met: &dyn Fn(&Years) -> bool| -> Vec<LonLat> {
            held.iter().filter(|own| is_met(own.0)).flat_map(|own| own.1).copied().collect()
        };
        let unlike = cells_where(&|own| (own.0, &own.1) != (*is_complete, fullest));
        if !unlike.is_empty() {
            let message = format!(
                "The map's parts are not alike: it uses {}, but not all of that at {}. Download the \
                 same area and variables for every year.",
                years(fullest.iter().copied()),
                some_cells(&unlike)
            );
            notices.warn(MISSING_YEAR, message);
        }
        let partial = cells_where(&|own| !own.0);
        if !partial.is_empty() {
            let place =
                if *is_complete { format!(" at {}", some_cells(&partial)) } else { String::new() };
            let message = format!(
                "The map has no complete year of ERA5{place}, so the missing seasons bias it."
            );
            notices.warn(NO_COMPLETE_YEAR, message);
        }
        for (_, cells) in empty {
            notices.note(format!(
                "ERA5 has no usable wind at {}. There the map takes the nearest cell that has, if it \
                 is within max_cell_km.",
                some_cells(cells)
            ));
        }
        warn_if_short(held.iter().map(|own| own.0.1.len()).min().unwrap_or(0), notices);
    }

    /// Says why every cell of a map has the standard air density.
    pub fn explain_standard_air(&self, notices: &mut Notices) {
        if self.catalog().holds(TEMPERATURE) && self.catalog().holds(PRESSURE) {
            notices.warn(
                WEATHER_ELSEWHERE,
                "The files do not have both t2m and sp under the map, so its air density is \
                 standard. Download them for the same area and hours as the wind.",
            );
        } else {
            notices.note("The map's air density is standard, since the files lack t2m or sp.");
        }
    }
}
