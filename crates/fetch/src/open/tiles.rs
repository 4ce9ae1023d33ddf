//! One tile of a grid, from ERDDAP or a Web Coverage Service.

use std::path::Path;

use offing_core::{Error, PixelGrid, Result};

use super::sources::Protocol;
use super::{Pieces, Source};

impl Pieces {
    /// What `read` makes of a source's file for a tile. The tile lies within -180 to 180, and each of
    /// its pixels is an odd number of the source's across, so that their centres coincide.
    pub fn tile<T>(
        &self,
        source: &Source,
        tile: &PixelGrid,
        read: &dyn Fn(&Path) -> Result<T>,
    ) -> Result<T> {
        let mut url = source.address()?;
        match source.protocol {
            Protocol::Erddap { pixels_per_deg } => {
                let stride = (tile.lat_step_deg * f64::from(pixels_per_deg)).round();
                let (first, last) =
                    (tile.centre(0, tile.rows - 1), tile.centre(tile.columns - 1, 0));
                let axis = |from: f64, to: f64| format!("%5B({from:.6}):{stride}:({to:.6})%5D");
                let (lats, lons) = (axis(first.lat, last.lat), axis(first.lon, last.lon));
                url.set_query(Some(&format!("z{lats}{lons}")));
            }
            Protocol::Wcs { coverage, time, .. } => {
                let bbox = tile.bounds().map(|degrees| format!("{degrees:.9}")).join(",");
                let steps = [("resx", tile.lon_step_deg), ("resy", tile.lat_step_deg)];
                url.query_pairs_mut()
                    .extend_pairs([("service", "WCS"), ("version", "1.0.0")])
                    .extend_pairs([("request", "GetCoverage"), ("coverage", coverage)])
                    .extend_pairs([("crs", "EPSG:4326"), ("bbox", &bbox), ("format", "image/tiff")])
                    .extend_pairs(steps.map(|(name, step_deg)| (name, step_deg.to_string())))
                    .extend_pairs(time.map(|time| ("time", time)));
            }
            _ => {
                let cause = format!("{} are features, and have no tiles", source.title);
                return Err(Error::failure(cause, "Ask for features."));
            }
        }
        self.get(&url, read)
    }
}
