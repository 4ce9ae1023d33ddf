//! Whether a cell is land, where the files have no mask to say so.

use offing_core::{Mean, Notices, Record, Subject, WindYear};

use crate::variables::LAND_SHARE;
use crate::{Archive, COASTAL_CELL, WindCell};

/// A cell with more land than this serves no zone.
pub const MOST_LAND_SHARE: f32 = 0.5;
/// The side of ERA5's own cells. A download on another grid only interpolates between them.
pub const CELL_SIDE_DEG: f64 = 0.25;

/// That of a neutral wind between 10 and 100 m over a roughness of 1 cm. The open sea's is 0.2 mm.
const HIGHEST_SHEAR_AT_SEA: f64 = 0.125;

/// Warns that a map has no cells but those that the depth grid calls land.
pub fn warn_of_map_on_land(notices: &mut Notices) {
    let message = "The map: every ERA5 cell near it is over half land on the depth grid, which slows the \
                   wind and raises the shear. Download cells at sea too.";
    notices.warn(COASTAL_CELL, message);
}

impl Archive {
    /// Whether the files hold a land-sea mask.
    pub fn has_land_mask(&self) -> bool {
        self.catalog().holds(LAND_SHARE)
    }

    /// Warns if nothing tells whether a zone's cell is land, and its wind has the shear of land.
    pub fn review_shear(
        &self,
        zone_id: &str,
        cell: WindCell,
        record: &Record<WindYear>,
        notices: &mut Notices,
    ) {
        if cell.land_share.is_some() || self.has_land_mask() {
            return;
        }
        let [mut high, mut low] = [Mean::default(); 2];
        for year in record.pooled().filter(|year| !year.series.assumed_10m) {
            for (step, hours) in year.weights() {
                high.add(year.series.speed_100m_ms[step], hours);
                low.add(year.series.speed_10m_ms[step], hours);
            }
        }
        let shear =
            high.value().zip(low.value()).map(|(high_ms, low_ms)| (high_ms / low_ms).log10());
        if let Some(shear) = shear.filter(|shear| *shear > HIGHEST_SHEAR_AT_SEA) {
            let message = format!(
                "Zone {zone_id}: its ERA5 cell at {} has a shear of {shear:.2}, where the open sea has \
                 about 0.09. The cell may be partly land, and its wind too slow for the zone. Download \
                 lsm or add a [bathymetry] to tell, or move the wind with an atlas.",
                cell.near.centre
            );
            notices.warn_about(Subject::zone(zone_id), COASTAL_CELL, message);
        }
    }
}
