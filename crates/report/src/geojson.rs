use std::io::Write;

use offing_core::{LonLat, Result, Table, Value};
use serde_json::{Map, json};

use crate::ResultsFolder;

/// The geometry of each row of a table, on WGS 84.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Geometry {
    /// For each row, polygons of closed rings, cut at 180 degrees and wound as RFC 7946 asks.
    Areas(Vec<Vec<Vec<Vec<LonLat>>>>),
}

/// Stages a table as `<name>.geojson`, one feature to a line.
pub fn write_geojson(folder: &ResultsFolder, table: &Table, geometry: &Geometry) -> Result<()> {
    folder.write(&format!("{}.geojson", table.name), |file| {
        write!(file, r#"{{"type":"FeatureCollection","name":{},"features":["#, json!(table.name))?;
        for (index, (row, geometry)) in table.rows.iter().zip(geometry.to_json()).enumerate() {
            let names = table.columns.iter().map(|column| column.name.to_owned());
            let properties: Map<_, _> = names.zip(row.iter().map(property)).collect();
            let feature =
                json!({"type": "Feature", "properties": properties, "geometry": geometry});
            write!(file, "{}\n{feature}", if index == 0 { "" } else { "," })?;
        }
        writeln!(file, "\n]}}")
    })
}

impl Geometry {
    fn to_json(&self) -> Vec<serde_json::Value> {
        let Geometry::Areas(areas) = self;
        // A layer with one geometry type loads as one layer.
        let multi = areas.iter().any(|polygons| polygons.len() != 1);
        let ring = |ring: &Vec<LonLat>| ring.iter().map(position).collect::<Vec<_>>();
        let polygon = |rings: &Vec<Vec<LonLat>>| rings.iter().map(ring).collect::<Vec<_>>();
        let area = |polygons: &Vec<_>| match multi {
            true => {
                json!({"type": "MultiPolygon", "coordinates": polygons.iter().map(polygon).collect::<Vec<_>>()})
            }
            false => json!({"type": "Polygon", "coordinates": polygon(&polygons[0])}),
        };
        areas.iter().map(area).collect()
    }
}

/// To a centimetre.
fn position(point: &LonLat) -> [f64; 2] {
    [point.lon, point.lat].map(|degrees| (degrees * 1e7).round() / 1e7)
}

/// A real keeps its decimal point even when whole, or GDAL would type its column as integer.
fn property(value: &Value) -> serde_json::Value {
    match value {
        Value::Empty => serde_json::Value::Null,
        Value::Text(text) => json!(text),
        Value::Integer(number) => json!(number),
        Value::Real(number) => json!(number),
        Value::Boolean(flag) => json!(flag),
    }
}
