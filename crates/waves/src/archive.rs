use std::collections::BTreeSet;

use offing_core::{Error, LonLat, Notices, Record, Result, SampledYear, Sampling, Subject};
use offing_cube::{Catalog, CellYear, Measure, NearCell, Span, Timing, Variable};

use crate::{Calm, NO_WAVE_CELL, SeaState, WAVE_GAPS};

/// The variables that Offing reads from wave files: a series, or the 99th-percentile map.
pub const VARIABLES: &[Variable] = &[
    height(
        &[
            "VHM0",
            "swh",
            "Hs",
            "Hm0",
            "WVHT",
            "significant_height_of_combined_wind_waves_and_swell",
        ],
        Timing::Series,
        30.0,
    ),
    height(&["swh_percentile99_mean"], Timing::Map, 20.0),
];
const SERIES: usize = 0;
const MAP: usize = 1;

/// Wave files that are known to hold significant wave height.
pub struct Archive {
    catalog: Catalog,
    max_cell_km: f64,
    variable: usize,
}

/// A cell's significant wave heights. A map has no years.
pub struct Heights {
    /// Each year's heights.
    pub record: Record<Vec<f32>>,
    /// Each year's instants.
    pub times_s: Vec<Vec<i64>>,
}

impl Archive {
    /// Checks that a catalog of [`VARIABLES`] holds one of them. A series is preferred to the map.
    pub fn new(catalog: Catalog, max_cell_km: f64, notices: &mut Notices) -> Result<Archive> {
        let Some(variable) = [SERIES, MAP].into_iter().find(|variable| catalog.holds(*variable))
        else {
            return Err(Error::input(
                format!(
                    "the files hold no significant wave height ({})",
                    catalog.describe_contents()
                ),
                "Download VHM0, swh or swh_percentile99_mean. A partition (VHM0_WW, VHM0_SW1) is \
                 only part of the sea, and an anomaly is not a wave height. In a table, set \
                 height_column to its heading.",
            )
            .at("[waves]"));
        };
        catalog.note_unused(notices);
        if variable == SERIES && catalog.holds(MAP) {
            notices
                .note("The wave files hold a series and the percentile map; the series is used.");
        }
        Ok(Archive { catalog, max_cell_km, variable })
    }

    /// The files.
    pub fn catalog(&self) -> &Catalog {
        &self.catalog
    }

    /// What there is to read of each cell.
    pub fn spans(&self) -> Vec<Span> {
        match self.variable {
            MAP => vec![Span::Timeless],
            _ => self.catalog.years(&[SERIES]).into_iter().map(Span::Year).collect(),
        }
    }

    /// The cells within reach of a place, nearest first. Those on land hold no values.
    pub fn cells_near(&self, place: LonLat) -> Vec<NearCell> {
        self.catalog.cells_near(place, self.max_cell_km, &[self.variable])
    }

    /// Warns about each zone without a cell. It is an error when none has one.
    pub fn review_cells(
        &self,
        zones: &[(&str, LonLat, Option<NearCell>)],
        notices: &mut Notices,
    ) -> Result<()> {
        let reach_km = self.max_cell_km;
        for (id, place, _) in zones.iter().filter(|zone| zone.2.is_none()) {
            let why = match self.catalog.cell_towards(*place, &[self.variable]) {
                Some(cell) if cell.distance_km > reach_km => format!(
                    "the nearest wave cell, at {}, is {:.0} km from {place} (max_cell_km is {reach_km})",
                    cell.centre, cell.distance_km
                ),
                _ => format!("no wave cell within {reach_km} km holds values"),
            };
            if zones.iter().all(|zone| zone.2.is_none()) {
                return Err(Error::input(
                    format!("the files cover no zone. For zone {id}, {why}"),
                    "Download an area that holds the zones, raise max_cell_km, or give hs99_m \
                     instead of paths.",
                )
                .at("[waves]"));
            }
            notices.warn_about(
                Subject::zone(id),
                NO_WAVE_CELL,
                format!("Zone {id} has no waves or air gap: {why}."),
            );
        }
        Ok(())
    }

    /// The sea state of a cell, from its values for each of [`Archive::spans`].
    pub fn sea_state(
        &self,
        cell: LonLat,
        values: impl Iterator<Item = Result<(Span, CellYear)>>,
        notices: &mut Notices,
    ) -> Result<Option<(SeaState, Heights)>> {
        let mut heights = Heights { record: Record(Vec::new()), times_s: Vec::new() };
        for item in values {
            let (span, mut merged) = item?;
            self.catalog.vet(cell, span, &merged, notices)?;
            let mut series = std::mem::take(&mut merged.values[self.variable]);
            if let Some(fill_m) = fill_among(&series) {
                let message = format!(
                    "The waves at {cell} hold {fill_m} m like a fill value. It counts as missing."
                );
                notices.warn(WAVE_GAPS, message);
                let steps = merged.times_s.iter().copied().zip(series);
                (merged.times_s, series) = steps.filter(|step| step.1 != fill_m).unzip();
            }
            match span {
                _ if series.is_empty() => {}
                Span::Timeless => return Ok(Some((SeaState::given(series[0].into()), heights))),
                Span::Year(year) => {
                    let sampling = Sampling::of(year, &merged.times_s);
                    heights.record.0.push(SampledYear { year, sampling, series });
                    heights.times_s.push(merged.times_s);
                }
            }
        }
        self.review_gaps(cell, &heights.record, notices);
        Ok(SeaState::of(&heights.record, notices).map(|state| (state, heights)))
    }

    /// When a cell's heights keep each limit. It spans the time axes of the files that give them,
    /// so that ice at the start or the end of the record counts.
    pub fn calms(&self, cell: LonLat, heights: &Heights, limits_m: [f64; 2]) -> [Calm; 2] {
        let files = |year: i32| self.catalog.sources_of(cell, Span::Year(year), SERIES);
        let used: BTreeSet<_> = heights.record.0.iter().flat_map(|year| files(year.year)).collect();
        let axes: Vec<SampledYear<Vec<i64>>> = (self.catalog.years(&[SERIES]).into_iter())
            .filter(|year| files(*year).iter().any(|file| used.contains(file)))
            .map(|year| {
                let series = self.catalog.holding(cell, year, SERIES).times_s;
                SampledYear { year, sampling: Sampling::of(year, &series), series }
            })
            .collect();
        let axis = Calm::of(
            axes.iter().map(|year| (year, &year.series[..], vec![false; year.series.len()])),
        );
        limits_m.map(|limit_m| {
            let years = heights.record.0.iter().zip(&heights.times_s).map(|(year, times_s)| {
                let is_kept = year.series.iter().map(|height_m| *height_m <= limit_m as f32);
                (year, &times_s[..], is_kept.collect())
            });
            Calm::of(years).across(&axis)
        })
    }

    /// A last year that is still running is no gap.
    fn review_gaps(&self, cell: LonLat, record: &Record<Vec<f32>>, notices: &mut Notices) {
        let mut years = self.catalog.years(&[SERIES]);
        years.pop_if(|last| record.0.iter().any(|held| held.year == *last));
        years.retain(|year| !record.pooled().any(|used| used.year == *year));
        if !years.is_empty() {
            notices.warn(
                WAVE_GAPS,
                format!(
                    "The wave cell at {cell} lacks all or part of {}, which hs99_m leaves out. \
                     Sea ice does this, as do files of different areas.",
                    offing_core::text::years(years)
                ),
            );
        }
    }

    /// Whether a cell has waves. Some models write land as zeros, and a sea is never always flat.
    pub fn holds_waves(merged: &CellYear) -> bool {
        merged.values.iter().flatten().any(|height_m| *height_m > 0.0)
    }
}

/// A run of nines that is commoner than all the heights within a metre of it.
fn fill_among(heights_m: &[f32]) -> Option<f32> {
    [9.9, 9.99, 9.999].into_iter().find(|fill_m| {
        let near = || heights_m.iter().filter(|height_m| (*height_m - fill_m).abs() < 1.0);
        let equal = near().filter(|height_m| *height_m == fill_m).count();
        equal >= 3 && 2 * equal > near().count()
    })
}

/// The highest significant wave height on record is about 20 m.
const fn height(names: &'static [&'static str], timing: Timing, highest_m: f32) -> Variable {
    Variable { names, measure: Measure::Length, plausible: 0.0..=highest_m, noise: 0.01, timing }
}
