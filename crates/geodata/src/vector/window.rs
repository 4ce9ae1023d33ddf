//! Lets a file's own spatial index pass over what lies far from a study.

use gdal::vector::{Layer, LayerAccess, LayerCaps};
use geo::{BoundingRect, Coord, LineString, Rect};
use offing_core::Bounds;

use crate::crs::Crs;
use crate::geometry::longitude::turns_to_meet;

/// A smaller layer is read whole, so that its faults are named wherever they lie.
const LEAST_FEATURES: u64 = 10_000;

/// Sets a filter that passes at least what reaches into `window`, if there is an index and such a
/// filter is certain. Says whether it did.
pub(super) fn narrow(layer: &mut Layer, crs: &Crs, window: Bounds) -> bool {
    let is_worth_it = layer.has_capability(LayerCaps::OLCFastSpatialFilter)
        && layer.try_feature_count().is_some_and(|count| count >= LEAST_FEATURES);
    let Some(filter) = is_worth_it.then(|| in_own_coordinates(layer, crs, window)).flatten() else {
        return false;
    };
    layer.set_spatial_filter_rect(filter.min().x, filter.min().y, filter.max().x, filter.max().y);
    true
}

fn in_own_coordinates(
    layer: &Layer,
    crs: &Crs,
    [west, south, east, north]: Bounds,
) -> Option<Rect> {
    const STEPS: u8 = 20;
    let share = |step: u8| f64::from(step) / f64::from(STEPS);
    let lattice = (0..=STEPS).flat_map(|across| {
        (0..=STEPS).map(move |up| Coord {
            x: west + (east - west) * share(across),
            y: south + (north - south) * share(up),
        })
    });
    // Far from its centre, a projection may fold or tear.
    let projected = crs.project(lattice.collect()).filter(|_| east - west < 60.0)?;
    let own = LineString(projected).bounding_rect()?;
    let margin = Coord { x: own.width(), y: own.height() } / f64::from(STEPS);
    let own = Rect::new(own.min() - margin, own.max() + margin);
    if crs.full_turn.is_none() {
        return Some(own);
    }
    // An index takes an edge across 180 degrees the long way round, and a wide layer may have one.
    let extent = layer.try_get_extent().ok()??;
    let extent = Rect::new((extent.MinX, extent.MinY), (extent.MaxX, extent.MaxY));
    let shift_deg = turns_to_meet(own, extent).next()?;
    let shift = Coord { x: shift_deg, y: 0.0 };
    (extent.width() < 180.0 && own.width() < 180.0 && crs.full_turn == Some(360.0))
        .then(|| Rect::new(own.min() + shift, own.max() + shift))
}
