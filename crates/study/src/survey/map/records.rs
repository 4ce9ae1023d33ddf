//! What the map's cells rest on: their years, and their sources of air density.

use std::collections::BTreeMap;

use offing_climate::DensitySource;
use offing_core::{LonLat, Mean, Notices};
use offing_era5::Archive;
use offing_siting::{Densities, Pooled};

use crate::survey::hours::Fingerprints;

/// The map as one more cell, for the next run to compare itself with.
pub(crate) struct MapYears {
    pub(crate) name: String,
    pub(crate) fingerprints: Fingerprints,
}

#[derive(Default)]
pub(super) struct Records {
    /// By whether their years are complete, and which they are.
    cells: BTreeMap<(bool, Vec<i32>), Vec<LonLat>>,
    densities: Densities,
    speeds_ms: BTreeMap<i32, Mean>,
}

impl Records {
    pub(super) fn add(&mut self, cell: LonLat, pooled: &Pooled) {
        self.cells.entry((pooled.is_complete, pooled.years())).or_default().push(cell);
        self.densities.add(cell, pooled);
        for (year, speed_ms, hours) in pooled.yearly_speeds_ms() {
            self.speeds_ms.entry(year).or_default().add(speed_ms, hours);
        }
    }

    /// The air matters only to yields.
    pub(super) fn review(&self, era5: &Archive, has_yields: bool, notices: &mut Notices) {
        era5.review_map(&self.cells, notices);
        match self.densities.finest().filter(|_| has_yields) {
            Some(DensitySource::Standard) => era5.explain_standard_air(notices),
            Some(_) => self.densities.review(notices),
            None => {}
        }
    }

    /// `name` changes with all else that a mean speed depends on.
    pub(super) fn years(&self, name: &str) -> MapYears {
        let speeds = (self.speeds_ms.iter())
            .filter_map(|(year, mean)| Some((*year, format!("{:.5} m/s", mean.value()?))));
        MapYears { name: format!("map {name}"), fingerprints: speeds.collect() }
    }
}
