//! The part of a boundary that a map needs wind for.

use offing_bathymetry::Bathymetry;
use offing_core::{Bounds, Notices, widened};
use offing_geodata::{Features, Region};

use crate::config::{Config, Limit};
use crate::inputs::locate::rasters_on_disk;

const MOST_PIXELS: usize = 4_000_000;
/// A pixel blends the four ERA5 cells round it.
const MARGIN_KM: f64 = 15.0;

/// The box round the sea that is within the depth limit. Without depths, it is round all of it.
pub(crate) fn worth_wind(config: &Config, boundary: Region) -> Option<Bounds> {
    let whole = boundary.bounds()?;
    Some(shallow(config, boundary, whole).map_or(whole, |own| widened(own, MARGIN_KM)))
}

fn shallow(config: &Config, boundary: Region, whole: Bounds) -> Option<Bounds> {
    let (deepest_m, own) = (config.criteria.bound(Limit::MaxDepth)?, config.bathymetry.as_ref()?);
    let tiles = rasters_on_disk(&own.tiles).ok()?;
    let depths = Bathymetry::open(&tiles, own.settings, &mut Notices::default()).ok()?;
    let depths_m = depths.mosaic().clip(whole, MOST_PIXELS, &[whole]).ok()??;
    let (grid, inside) = (depths_m.grid, Features::of_region(boundary).covered(&depths_m.grid));
    let is_open = |at: &usize| {
        inside[*at] && (f64::MIN_POSITIVE..=deepest_m).contains(&depths_m.values[*at].into())
    };
    let places = (0..grid.pixels())
        .filter(is_open)
        .map(|at| grid.centre(at % grid.columns, at / grid.columns));
    places
        .map(|own| [own.lon, own.lat, own.lon, own.lat])
        .reduce(|a, b| [a[0].min(b[0]), a[1].min(b[1]), a[2].max(b[2]), a[3].max(b[3])])
}
