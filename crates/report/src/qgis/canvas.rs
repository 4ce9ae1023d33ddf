//! The project's coordinate system, and what it shows on opening.

use maud::{Markup, html};
use offing_core::{Bounds, LonLat, Result};
use offing_geodata::MapProjection;

use crate::Results;
use crate::view::{SHAPES, joined, shaped};

const WGS84: u32 = 4326;

pub(super) struct Canvas {
    pub(super) crs: Markup,
    pub(super) crs_name: String,
    pub(super) is_true_to_scale: bool,
    /// That of every layer.
    pub(super) wgs84: Markup,
    /// In metres.
    pub(super) extent: Bounds,
}

impl Canvas {
    pub(super) fn of(results: &Results) -> Result<Canvas> {
        let projection = MapProjection::suiting(results.frame())?;
        // A box in degrees is no box in metres. The view stays inside the rasters' own, so that no
        // blank wedge shows, but for what it must take in.
        let inner = sides(&projection, results.mapped())
            .map(|[west, south, east, north]| [west[2], south[3], east[0], north[1]]);
        let outer = |bounds| sides(&projection, bounds)?.into_iter().reduce(joined);
        let is_a_box = |own: &Bounds| own[0] < own[2] && own[1] < own[3];
        let inner = inner.filter(is_a_box).or_else(|| outer(results.mapped()));
        let whole = inner.into_iter().chain(results.essentials().and_then(outer)).reduce(joined);
        Ok(Canvas {
            crs: crs(projection.wkt(), projection.epsg()),
            crs_name: projection.name().to_owned(),
            is_true_to_scale: projection.is_true_to_scale(),
            wgs84: crs(&offing_geodata::crs_wkt(WGS84)?, Some(WGS84)),
            extent: shaped(whole.unwrap_or([-1.7e7, -8.5e6, 1.7e7, 8.5e6]), SHAPES),
        })
    }
}

/// The boxes in metres round the west, south, east and north sides of one in degrees.
fn sides(projection: &MapProjection, [west, south, east, north]: Bounds) -> Option<[Bounds; 4]> {
    const STEPS: u8 = 16;
    let side = |[lon, lat, to_lon, to_lat]: Bounds| {
        let along = |step: u8| {
            let share = f64::from(step) / f64::from(STEPS);
            LonLat { lon: lon + (to_lon - lon) * share, lat: lat + (to_lat - lat) * share }
                .on_earth()
        };
        let points = projection.project(&(0..=STEPS).map(along).collect::<Vec<_>>())?;
        points.into_iter().map(|[x, y]| [x, y, x, y]).reduce(joined)
    };
    Some([
        side([west, south, west, north])?,
        side([west, south, east, south])?,
        side([east, south, east, north])?,
        side([west, north, east, north])?,
    ])
}

/// A project needs the text as well as the code.
fn crs(wkt: &str, epsg: Option<u32>) -> Markup {
    html! { spatialrefsys { wkt { (wkt) } @if let Some(code) = epsg { authid { "EPSG:" (code) } } } }
}
