//! Where the map lies, and on which pixels.

use offing_core::{Bounds, Error, Notices, PixelGrid, Result};
use offing_geodata::{Mosaic, bounds_of};

use crate::config;
use crate::inputs::{Excluded, Layers, Plan};

const MOST_PIXELS: usize = 2_000_000_000;

/// The atlas's pixels, else ERA5's, else the depth grid's.
pub(crate) fn grid(
    settings: &config::Map,
    plan: &Plan,
    layers: &Layers,
    notices: &mut Notices,
) -> Result<PixelGrid> {
    let refuse = |cause: &str, remedy: &str| settings.origin.blame(Error::input(cause, remedy));
    let atlas = layers.speed.as_ref().or(layers.power_density.as_ref()).map(|layer| layer.mosaic());
    let depth = layers.bathymetry.as_ref().map(|grid| grid.mosaic());
    let bounds = (settings.bounds)
        .or_else(|| layers.boundary.as_ref()?.bounds())
        .or_else(|| atlas?.bounds())
        .or_else(|| bounds_of(plan.era5.as_ref()?.extents()))
        .or_else(|| depth?.bounds());
    if atlas.is_none() && plan.era5.is_none() && depth.is_none() {
        return Err(refuse("a map has nothing to show", "Add [atlas], [era5] or [bathymetry]."));
    }
    let grid = bounds.and_then(|bounds| match (atlas, &plan.era5) {
        (Some(atlas), _) => atlas.grid_over(bounds),
        (None, Some(era5)) => era5.lattice(bounds),
        (None, None) => depth?.grid_over(bounds),
    });
    let (grid, bounds) = grid.zip(bounds).ok_or_else(|| {
        refuse(
            "the map's bounds lie outside the raster whose pixels it takes",
            "Give bounds as [west, south, east, north], or use a file that covers them.",
        )
    })?;
    if settings.resolution_m.is_some_and(|metres| grid.subdivided(metres / 1000.0) == grid) {
        notices.note(format!(
            "[map] resolution_m: no effect, since it only splits pixels, and the map's are {:.0} m high.",
            grid.widest_pixel_km()[1] * 1000.0
        ));
    }
    let mut grid = (settings.resolution_m)
        .map_or(grid, |metres| grid.subdivided(metres / 1000.0).clipped(bounds));
    if let Some(most) = settings.max_pixels.filter(|most| grid.pixels() > *most) {
        grid = grid.coarsened(most);
        notices.note(format!(
            "The map's pixels are {:.0} m high, to keep within [map] max_pixels.",
            grid.widest_pixel_km()[1] * 1000.0
        ));
    }
    grid.columns = grid.columns.min((360.0 / grid.lon_step_deg - 1e-6).ceil() as usize);
    if grid.columns.saturating_mul(grid.rows) > MOST_PIXELS {
        let ((key, remedy), billions) = (settings.key_for_size(), MOST_PIXELS / 1_000_000_000);
        let cause = format!(
            "with {key}, the map would have {} by {} pixels, over the limit of {billions} billion",
            grid.columns, grid.rows
        );
        return Err(settings.blame_size(Error::input(cause, remedy)));
    }
    Ok(grid)
}

/// The height of the finest pixels among the rasters that rule sea out.
pub(crate) fn finest_km(layers: &Layers, bounds: Bounds) -> f64 {
    let excluded = layers
        .exclusions
        .iter()
        .filter_map(|layer| if let Excluded::Raster(mosaic) = layer { Some(mosaic) } else { None });
    let rasters = layers.bathymetry.iter().map(|grid| grid.mosaic()).chain(excluded);
    rasters
        .filter_map(|mosaic: &Mosaic| Some(mosaic.grid_over(bounds)?.widest_pixel_km()[1]))
        .fold(f64::MAX, f64::min)
}
