use std::io::Write;

use offing_core::{Geometry, LonLat, Result, Rings, Table};
use serde_json::{Map, json};

use crate::ResultsFolder;

/// Stages a table as `<name>.geojson`, one feature to a line.
pub(crate) fn write_geojson(
    folder: &ResultsFolder,
    table: &Table,
    geometry: &Geometry,
) -> Result<()> {
    folder.write(&format!("{}.geojson", table.name), |file| {
        write!(file, r#"{{"type":"FeatureCollection","name":{},"features":["#, json!(table.name))?;
        for (index, (row, geometry)) in table.rows.iter().zip(geometries(geometry)).enumerate() {
            let names = table.columns.iter().map(|column| column.name.to_owned());
            // A real keeps its decimal point even when whole, or GDAL would type it as an integer.
            let properties: Map<_, _> = names.zip(row.iter().map(|value| json!(value))).collect();
            let feature =
                json!({"type": "Feature", "properties": properties, "geometry": geometry});
            write!(file, "{}\n{feature}", if index == 0 { "" } else { "," })?;
        }
        writeln!(file, "\n]}}")
    })
}

fn geometries(geometry: &Geometry) -> Vec<serde_json::Value> {
    let line = |line: &Vec<LonLat>| line.iter().map(position).collect::<Vec<_>>();
    let lines = |lines: &Rings| lines.iter().map(line).collect::<Vec<_>>();
    let of = |kind: &str, coordinates| json!({"type": kind, "coordinates": coordinates});
    match geometry {
        Geometry::Points(points) => {
            points.iter().map(|point| of("Point", json!(position(point)))).collect()
        }
        Geometry::Lines(rows) => {
            rows.iter().map(|row| of("MultiLineString", json!(lines(row)))).collect()
        }
        // A layer with one geometry type loads as one layer.
        Geometry::Areas(rows) if rows.iter().all(|row| row.len() == 1) => {
            rows.iter().map(|row| of("Polygon", json!(lines(&row[0])))).collect()
        }
        Geometry::Areas(rows) => rows
            .iter()
            .map(|row| {
                of("MultiPolygon", row.iter().map(lines).map(|polygon| json!(polygon)).collect())
            })
            .collect(),
    }
}

/// To a centimetre.
fn position(point: &LonLat) -> [f64; 2] {
    [point.lon, point.lat].map(|degrees| (degrees * 1e7).round() / 1e7)
}
