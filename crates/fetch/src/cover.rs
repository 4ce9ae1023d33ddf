//! Which cells a zone may use, and the boxes that hold them.

use offing_core::{LonLat, wrap_lon_deg};

use crate::Area;

/// Boxes are joined up to this many ERA5 cells, about 250 MB a year. The store's queue charges by
/// the hour and not by the cell, so one larger box comes sooner than two small ones.
const MOST_JOINED_CELLS: u64 = 2000;

/// The cells of a regular grid within reach of a place, nearest first; at least the nearest.
pub fn cells_near(place: LonLat, reach_km: f64, spacing_deg: f64) -> Vec<LonLat> {
    let reach_deg = reach_km / 110.0 + spacing_deg;
    let narrowest = (place.lat.abs() + reach_deg).min(89.0).to_radians().cos();
    let along = |centre: f64, reach: f64| {
        let (first, last) = ((centre - reach) / spacing_deg, (centre + reach) / spacing_deg);
        (first.ceil() as i32..=last.floor() as i32).map(move |step| f64::from(step) * spacing_deg)
    };
    let mut cells: Vec<(f64, LonLat)> = along(place.lat, reach_deg)
        .filter(|lat| lat.abs() <= 90.0)
        .flat_map(|lat| {
            along(place.lon, (reach_deg / narrowest).min(180.0))
                .map(move |lon| LonLat { lon: wrap_lon_deg(lon), lat })
        })
        .map(|cell| (place.distance_km(cell), cell))
        .collect();
    // Rounded and stable, so that ties go to the south-west as they do in a run.
    cells.sort_by_key(|cell| (cell.0 * 1e6).round() as i64);
    let within = cells.iter().take_while(|cell| cell.0 <= reach_km).count().max(1);
    cells.into_iter().take(within).map(|cell| cell.1).collect()
}

/// The least box around a place and some cells.
pub fn around(place: LonLat, cells: &[LonLat]) -> Area {
    let (mut west, mut south, mut east, mut north) = (0f64, place.lat, 0f64, place.lat);
    for cell in cells {
        let offset = wrap_lon_deg(cell.lon - place.lon);
        (west, east) = (west.min(offset), east.max(offset));
        (south, north) = (south.min(cell.lat), north.max(cell.lat));
    }
    Area::around([place.lon + west, south, place.lon + east, north])
}

/// Few boxes that together hold all of `areas`, each whole in one of them.
pub fn joined(areas: impl IntoIterator<Item = Area>) -> Vec<Area> {
    let cells = |area: Area| area.cell_count(0.25);
    let mut boxes: Vec<Area> = Vec::new();
    for mut area in areas {
        while let Some(index) = boxes.iter().position(|other| {
            cells(other.union(area)) <= MOST_JOINED_CELLS.max(cells(*other) + cells(area))
        }) {
            area = boxes.remove(index).union(area);
        }
        boxes.push(area);
    }
    boxes
}

#[cfg(test)]
mod tests {
    use super::*;

    fn zone(lon: f64, lat: f64) -> Area {
        let place = LonLat { lon, lat };
        around(place, &cells_near(place, 40.0, 0.25))
    }

    #[test]
    fn a_zone_gets_the_cells_within_reach_and_no_more() {
        // 40 km is 0.36 degrees of latitude, and at 55.5 N 0.63 of longitude.
        assert_eq!(zone(7.84, 55.49).bounds(), [7.0, 55.0, 8.5, 56.0]);
        assert_eq!(zone(359.95, 0.0).bounds(), [-0.5, -0.5, 0.5, 0.5]);
        assert_eq!(zone(-179.95, 0.0).bounds(), [179.5, -0.5, 180.5, 0.5]);
    }

    #[test]
    fn neighbours_share_a_box_and_distant_zones_do_not() {
        let boxes = joined([zone(179.0, 0.0), zone(7.84, 55.49), zone(-179.0, 0.0)]);
        let bounds: Vec<_> = boxes.iter().map(|area| area.bounds()).collect();
        assert_eq!(bounds, [[7.0, 55.0, 8.5, 56.0], [178.5, -0.5, 181.5, 0.5]]);
    }
}
