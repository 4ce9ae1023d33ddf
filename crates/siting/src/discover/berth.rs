//! The distance that a new zone keeps from those already found.

use offing_core::{KM_PER_DEG, LonLat, wrap_lon_deg};

use super::Wanted;
use crate::Rectangle;
use crate::rectangle::Flat;

/// Covers the flat map's error in a gap.
const SLACK: f64 = 1.002;

pub(super) fn is_apart(own: &Rectangle, found: &[Rectangle], wanted: &Wanted) -> bool {
    let [length_km, width_km] = wanted.size_km;
    found.iter().all(|other| {
        let rough_km = rough_km(own.centre, other.centre);
        let clear_km = rough_km - wanted.min_separation_km;
        // The exact gap is dear, and needed only in a ring about the other.
        clear_km - 0.02 * rough_km > length_km.hypot(width_km)
            || (clear_km + 0.02 * rough_km > length_km.min(width_km)
                && own.gap_km(other) > wanted.min_separation_km * SLACK)
    })
}

/// The found zones as seen from one place, to rule out the centres near that at little cost.
pub(super) struct Berths {
    place: LonLat,
    reach_km: f64,
    /// How many of the found zones it has looked at.
    known: usize,
    /// Those of them that matter here.
    zones: Vec<Seen>,
    separation_km: f64,
}

struct Seen {
    shape: Flat,
    /// From the place to the zone's centre, and back, each on its own flat map.
    there_km: [f64; 2],
    back_km: [f64; 2],
    /// By what share a step from the place differs between those maps and the grid.
    distortion: f64,
}

impl Berths {
    /// For centres within `reach_km` of a place.
    pub(super) fn around(place: LonLat, reach_km: f64, wanted: &Wanted) -> Berths {
        let separation_km = wanted.min_separation_km;
        Berths { place, reach_km, known: 0, zones: Vec::new(), separation_km }
    }

    /// Takes in the zones that were found since it last did.
    pub(super) fn catch_up(&mut self, found: &[Rectangle], wanted: &Wanted) {
        let Berths { place, reach_km, .. } = *self;
        let new = &found[std::mem::replace(&mut self.known, found.len())..];
        let [length_km, width_km] = wanted.size_km;
        let furthest_km = reach_km + wanted.min_separation_km + length_km.hypot(width_km);
        let see = |zone: &Rectangle| {
            let [there_km, back_km] = [place.offset_m(zone.centre), zone.centre.offset_m(place)]
                .map(|offset_m| offset_m.map(|metres| metres / 1000.0));
            let apart_rad = (rough_km(place, zone.centre) + reach_km) / 6371.0;
            let steepest_rad = place.lat.abs().max(zone.centre.lat.abs()).to_radians();
            let distortion = 0.005 + 2.0 * apart_rad * (1.0 + steepest_rad.tan());
            Seen { shape: zone.flat(), there_km, back_km, distortion }
        };
        let near = new.iter().filter(|zone| rough_km(place, zone.centre) < furthest_km);
        self.zones.extend(near.map(see));
    }

    /// Whether a shape is sure to be too near, wherever within `radius_km` of a point it is centred.
    /// The point is in km east and north of the place.
    pub(super) fn rule_out(&self, shape: &Flat, [east, north]: [f64; 2], radius_km: f64) -> bool {
        let step_km = (east * east + north * north).sqrt();
        self.zones.iter().any(|zone| {
            let there_km = [zone.there_km[0] - east, zone.there_km[1] - north];
            let back_km = [zone.back_km[0] + east, zone.back_km[1] + north];
            let room_km = match shape.clearance_km(&zone.shape, there_km, back_km) {
                gap_km if gap_km > 0.0 => self.separation_km - gap_km,
                // Where they part, the two maps may show a small gap at once.
                overlap_km => self.separation_km / 2.0 - overlap_km,
            };
            radius_km + (step_km + radius_km) * zone.distortion < room_km
        })
    }
}

fn rough_km(a: LonLat, b: LonLat) -> f64 {
    let shrink = a.lat.midpoint(b.lat).to_radians().cos();
    (wrap_lon_deg(a.lon - b.lon) * shrink).hypot(a.lat - b.lat) * KM_PER_DEG
}
