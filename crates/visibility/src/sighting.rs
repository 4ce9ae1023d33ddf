//! A whole farm from one place.

use offing_core::LonLat;

use crate::Eye;

/// Some turbines, or the places where they might stand.
#[derive(Clone, Debug)]
pub struct Skyline {
    centre: LonLat,
    masts: Vec<Mast>,
}

#[derive(Clone, Copy, Debug)]
struct Mast {
    place: LonLat,
    /// East and north of the centre.
    offset_m: [f64; 2],
    hub_m: f64,
    tip_m: f64,
}

/// One turbine whose tip shows.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Seen {
    /// Clockwise from north.
    pub bearing_deg: f64,
    /// From the viewpoint.
    pub distance_km: f64,
    /// Of its hub above the horizon or its waterline; negative where that is hidden.
    pub hub_deg: f64,
    /// The same for its highest tip.
    pub tip_deg: f64,
}

/// What shows of a skyline.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Sighting {
    /// Where the nearest turbine stands.
    pub nearest: LonLat,
    /// How far away that is.
    pub nearest_km: f64,
    /// Which way, clockwise from north.
    pub bearing_deg: f64,
    /// The height that the sea hides there.
    pub hidden_m: f64,
    /// Of the turbine that looks tallest.
    pub vertical_deg: f64,
    /// The narrowest sector that holds the towers whose tips show.
    pub horizontal_deg: f64,
    /// How many tips show.
    pub tips_seen: usize,
    /// How many hubs do, where the lights are at night.
    pub hubs_seen: usize,
}

impl Skyline {
    /// With nothing yet, about the middle of a farm.
    pub fn around(centre: LonLat) -> Skyline {
        Skyline { centre, masts: Vec::new() }
    }

    /// Adds a turbine.
    pub fn add(&mut self, place: LonLat, hub_height_m: f64, diameter_m: f64) {
        let (offset_m, tip_m) = (self.centre.offset_m(place), hub_height_m + diameter_m / 2.0);
        self.masts.push(Mast { place, offset_m, hub_m: hub_height_m, tip_m });
    }

    /// `None` if it is empty.
    pub fn sighting(&self, viewpoint: LonLat, eye: Eye) -> Option<Sighting> {
        // On the farm's own flat map the nearest is found at a fraction of a geodesic's cost.
        let [east, north] = self.centre.offset_m(viewpoint);
        let squared_m2 =
            |own: &Mast| (own.offset_m[0] - east).powi(2) + (own.offset_m[1] - north).powi(2);
        let nearest = self.masts.iter().min_by(|a, b| squared_m2(a).total_cmp(&squared_m2(b)))?;
        let Seen { bearing_deg, distance_km: nearest_km, .. } = nearest.seen(viewpoint, eye);
        let hidden_m = eye.hidden_m(nearest_km);
        let may_show = self.masts.iter().any(|own| own.tip_m > hidden_m);
        let seen = if may_show { self.seen(viewpoint, eye) } else { Vec::new() };
        Some(Sighting {
            nearest: nearest.place,
            nearest_km,
            bearing_deg,
            hidden_m,
            vertical_deg: seen.iter().map(|own| own.tip_deg).fold(0.0, f64::max),
            horizontal_deg: seen.first().zip(seen.last()).map_or(0.0, |(left, right)| {
                (right.bearing_deg - left.bearing_deg).rem_euclid(360.0)
            }),
            tips_seen: seen.len(),
            hubs_seen: seen.iter().filter(|own| own.hub_deg > 0.0).count(),
        })
    }

    /// The turbines whose tips show, from left to right.
    pub fn seen(&self, viewpoint: LonLat, eye: Eye) -> Vec<Seen> {
        let all = self.masts.iter().map(|own| own.seen(viewpoint, eye));
        let mut seen: Vec<Seen> = all.filter(|own| own.tip_deg > 0.0).collect();
        seen.sort_by(|a, b| a.bearing_deg.total_cmp(&b.bearing_deg));
        // The farm begins after the widest stretch of empty horizon, which may hold north or not.
        let gap_before_deg = |index: usize| match index {
            0 => seen[0].bearing_deg + 360.0 - seen[seen.len() - 1].bearing_deg,
            _ => seen[index].bearing_deg - seen[index - 1].bearing_deg,
        };
        let first =
            (0..seen.len()).max_by(|a, b| gap_before_deg(*a).total_cmp(&gap_before_deg(*b)));
        seen.rotate_left(first.unwrap_or(0));
        seen
    }
}

impl Mast {
    fn seen(&self, viewpoint: LonLat, eye: Eye) -> Seen {
        let [east, north] = viewpoint.offset_m(self.place);
        let distance_km = libm::hypot(east, north) / 1000.0;
        Seen {
            bearing_deg: libm::atan2(east, north).to_degrees().rem_euclid(360.0),
            distance_km,
            hub_deg: eye.angle_deg(self.hub_m, distance_km),
            tip_deg: eye.angle_deg(self.tip_m, distance_km),
        }
    }
}
