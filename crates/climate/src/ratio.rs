//! Moves a reanalysis's wind from its cell to a site by the atlas, and leaves its level alone.

use offing_core::{LonLat, Notices, Subject};

use crate::bias::{LARGE_SCALING, UNSCALED_SPEED_DOUBT};
use crate::{LARGE_CORRECTION, UNCORRECTED};

/// The atlas's speed over one cell of the reanalysis, land included.
#[derive(Clone, Copy, Debug)]
pub struct CellAtlas {
    mean_ms: f64,
    coverage: f64,
}

/// With less, the missing part may be the land that slows the cell's wind.
const LEAST_COVERAGE: f64 = 0.9;

impl CellAtlas {
    /// The standard deviation of a moved wind's mean speed, as a share of it. The reanalysis's own
    /// bias stays in that wind, so it is no surer than one that was left alone.
    pub const SPEED_DOUBT: f64 = UNSCALED_SPEED_DOUBT;

    /// From evenly spread samples, which are NaN where the atlas has no value. `None` if all are.
    pub fn of(samples_ms: &[f32]) -> Option<CellAtlas> {
        let known = samples_ms.iter().filter(|own| !own.is_nan()).map(|own| f64::from(*own));
        let (sum_ms, count) = known.fold((0.0, 0.0), |(sum, count), own| (sum + own, count + 1.0));
        (count > 0.0).then(|| CellAtlas {
            mean_ms: sum_ms / count,
            coverage: count / samples_ms.len() as f64,
        })
    }

    /// Over the part of the cell that the atlas covers.
    pub fn mean_ms(&self) -> f64 {
        self.mean_ms
    }

    /// Notes the cells under a map that the atlas covers only in part. Any map has some at its edge.
    pub fn review_map(cells: impl Iterator<Item = (LonLat, CellAtlas)>, notices: &mut Notices) {
        let partial: Vec<LonLat> = cells.filter(|own| !own.1.is_whole()).map(|own| own.0).collect();
        if !partial.is_empty() {
            notices.note(format!(
                "The atlas covers only part of {} of ERA5, so the map's atlas_ratio rests on that part there.",
                offing_core::text::some_cells(&partial)
            ));
        }
    }

    fn is_whole(&self) -> bool {
        self.coverage >= LEAST_COVERAGE
    }

    /// What a zone's speeds are multiplied by: the atlas there over the atlas in its `cell`. `None`,
    /// with a warning, if either is lacking.
    pub fn ratio(
        zone_id: &str,
        zone_speed_ms: Option<f64>,
        cell: LonLat,
        in_cell: Option<CellAtlas>,
        notices: &mut Notices,
    ) -> Option<f64> {
        let mut warn = |code, what: String| {
            notices.warn_about(Subject::zone(zone_id), code, format!("Zone {zone_id}: {what}"))
        };
        let Some((zone_ms, in_cell)) = zone_speed_ms.zip(in_cell) else {
            let place =
                zone_speed_ms.map_or("in it".to_owned(), |_| format!("in its ERA5 cell at {cell}"));
            warn(
                UNCORRECTED,
                format!(
                    "the atlas has no speed {place}, so its wind is ERA5's own. Use an atlas that covers both the zone and the cell."
                ),
            );
            return None;
        };
        let ratio = zone_ms / in_cell.mean_ms;
        if !in_cell.is_whole() {
            let percent = (in_cell.coverage * 100.0).floor();
            warn(
                UNCORRECTED,
                format!(
                    "the atlas covers {percent} % of its ERA5 cell at {cell}, and atlas_ratio ({ratio:.3}) rests on that part alone. Use an atlas that covers the cell, its land too."
                ),
            );
        }
        if (ratio - 1.0).abs() > LARGE_SCALING {
            warn(
                LARGE_CORRECTION,
                format!(
                    "ERA5's speeds are multiplied by {ratio:.2} to move them from the cell at {cell}. Check that the cell is at sea."
                ),
            );
        }
        Some(ratio)
    }
}
