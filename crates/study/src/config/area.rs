//! A box of west, south, east and north.

use offing_core::{Bounds, Result};

use super::declare::Key;
use super::section::Section;

/// As it was typed: an east below the west crosses 180.
pub(super) fn read(section: &Section, key: Key<Vec<f64>>) -> Result<Option<Bounds>> {
    let name = key.name;
    if !section.has(name) {
        return Ok(None);
    }
    let bounds = section.get(key)?.try_into().ok().filter(|bounds| is_area(*bounds));
    bounds.map(Some).ok_or_else(|| {
        let remedy = "Give west, south, east and north in degrees, such as [7, 55, 8.5, 56].";
        section.error(name, format!("{name} is not an area"), remedy)
    })
}

/// A box that runs more than half the globe eastwards across 180 has its west and east exchanged.
pub(crate) fn is_area([west, south, east, north]: Bounds) -> bool {
    let is_lon = |lon: f64| (-180.0..=360.0).contains(&lon);
    let across_180 = east + 360.0 - west;
    (is_lon(west) && is_lon(east) && (east > west || (0.0 < across_180 && across_180 < 180.0)))
        && (-90.0 <= south && south < north && north <= 90.0)
}
