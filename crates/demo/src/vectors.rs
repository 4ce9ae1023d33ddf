//! The maritime boundary, the power grid and the port, as GeoJSON.

use offing_core::LonLat;
use serde_json::{Value, json};

use crate::LABEL;
use crate::coast::Place;

/// The waters from the shoreline to a limit far out at sea.
pub(crate) fn boundary() -> String {
    let shoreline = (4..=230).map(|step| Place::on_shore(f64::from(step) * 0.5));
    let limit = [(115.0, 76.0), (85.0, 81.0), (40.0, 80.0), (2.0, 68.0)].map(place);
    let ring: Vec<_> = shoreline.chain(limit).chain([Place::on_shore(2.0)]).map(position).collect();
    collection([("Synthetic waters", json!({"type": "Polygon", "coordinates": [ring]}))])
}

/// A line along the coast, with a spur to a substation on the cape.
pub(crate) fn power_grid() -> String {
    let line = |points_km: &[(f64, f64)]| {
        let positions: Vec<_> = points_km.iter().map(|&km| position(place(km))).collect();
        json!({"type": "LineString", "coordinates": positions})
    };
    let (junction, cape) = ((49.0, 14.0), (50.0, 35.0));
    let coastal = [(1.0, 16.0), (14.0, 16.0), (30.0, 8.0), junction, (82.0, 6.0), (116.0, 15.0)];
    collection([
        ("Synthetic 400 kV line", line(&coastal)),
        ("Synthetic 220 kV spur", line(&[junction, cape])),
        ("Synthetic substation", json!({"type": "Point", "coordinates": position(place(cape))})),
    ])
}

/// A reserve off the cape, and a shipping lane from the harbour.
pub(crate) fn restrictions() -> String {
    let positions = |points_km: &[(f64, f64)]| {
        points_km.iter().map(|&km| position(place(km))).collect::<Vec<_>>()
    };
    let reserve = [(60.0, 50.0), (74.0, 48.0), (78.0, 62.0), (63.0, 66.0), (60.0, 50.0)];
    collection([
        ("Synthetic reserve", json!({"type": "Polygon", "coordinates": [positions(&reserve)]})),
        (
            "Synthetic lane",
            json!({"type": "LineString", "coordinates": positions(&[(29.0, 16.0), (24.0, 36.0), (18.0, 104.0)])}),
        ),
    ])
}

/// A harbour at the head of the western bay.
pub(crate) fn port() -> String {
    let quay = position(Place::on_shore(30.0));
    collection([("Synthetic harbour", json!({"type": "Point", "coordinates": quay}))])
}

fn place((east_km, north_km): (f64, f64)) -> Place {
    Place { east_km, north_km }
}

fn position(place: Place) -> [f64; 2] {
    let LonLat { lon, lat } = place.lon_lat();
    [lon, lat].map(|deg| (deg * 1e5).round() / 1e5)
}

fn collection<const N: usize>(features: [(&str, Value); N]) -> String {
    let features = Vec::from(features.map(|(name, geometry)| {
        json!({"type": "Feature", "properties": {"name": name}, "geometry": geometry})
    }));
    format!(
        "{}\n",
        json!({"type": "FeatureCollection", "description": LABEL, "features": features})
    )
}
