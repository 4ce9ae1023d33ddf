//! The config that `offing init` writes.

use offing_core::{Error, Result, wrap_lon_deg};

use crate::config::is_area;

/// A commented config for an area given as west, south, east and north. An east that is less than
/// the west means that the area crosses 180 degrees.
pub fn template([west, south, east, north]: [f64; 4]) -> Result<String> {
    let width = if east < west { east + 360.0 - west } else { east - west };
    if !is_area([west, south, east, north]) {
        return Err(Error::input(
            format!("{west},{south},{east},{north} is not an area"),
            "Give west, south, east and north in degrees, such as --bounds 7,55,8.5,56.",
        )
        .at("--bounds"));
    }
    let rounded = |degrees: f64| (degrees * 1e4).round() / 1e4 + 0.0;
    // Rounded outwards to ERA5's wave grid, so that no cell is interpolated or dropped.
    let outward =
        [(north * 2.0).ceil(), (west * 2.0).floor(), (south * 2.0).floor(), (east * 2.0).ceil()];
    let [n, w, s, e] = outward.map(|halves| halves / 2.0 + 0.0);
    Ok(include_str!("template.toml")
        .replace("{area}", &format!("west {west}, south {south}, east {east}, north {north}"))
        .replace("{bounds}", &format!("{west}, {south}, {east}, {north}"))
        .replace("{era5_area}", &format!("north {n}, west {w}, south {s}, east {e}"))
        .replace("{lon}", &format!("{:?}", rounded(wrap_lon_deg(west + width / 2.0))))
        .replace("{lat}", &format!("{:?}", rounded((south + north) / 2.0))))
}
