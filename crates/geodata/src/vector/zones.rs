use std::collections::HashMap;

use offing_core::{Error, Notices, Result, Subject};

use super::VectorSource;
use super::layer::{self, Need, Selection};
use crate::geometry::ellipsoid::{chord_km, coord, position};
use crate::{SCATTERED_ZONE, Shape};

/// The most zones in a study.
pub const MOST_ZONES: usize = 10_000;

/// One zone for each feature that has a polygon, in the file's order, with its id.
///
/// Without `id_field` the ids come from the first of the fields `zone`, `name` and `id` that
/// tells every feature apart, or else from the file's name: `leases-1`, `leases-2`.
pub fn read_zones(
    source: &VectorSource,
    id_field: Option<&str>,
    notices: &mut Notices,
) -> Result<Vec<(String, Shape)>> {
    let selection = layer::read(source, Need::Zones, notices)?;
    let in_file = |error: Error| error.in_file(&source.path);
    let ids = match id_field {
        Some(field) => ids_from(&selection, field).map_err(in_file)?,
        None => default_ids(&selection, source),
    };
    let zones = ids.into_iter().zip(selection.records).map(|(id, record)| {
        let shape = Shape::from_parts(record.parts.polygons).ok_or_else(|| {
            let error = Error::input("its polygon has no area", "Correct it or remove it.");
            in_file(error.at(format!("feature {}", record.number)))
        })?;
        warn_if_scattered(&id, &shape, notices);
        Ok((id, shape))
    });
    zones.collect()
}

fn warn_if_scattered(id: &str, shape: &Shape, notices: &mut Notices) {
    const FAR_KM: f64 = 5.0;
    let centre = coord(shape.centre());
    if shape.contains(shape.centre()) {
        return;
    }
    let away_km = chord_km(position(centre), shape.outline().nearest(position(centre)));
    if away_km > FAR_KM {
        let message = format!(
            "Zone {id} has its centroid {away_km:.0} km outside itself, and its wind, waves and \
             distances are those of that point. Split it into its parts."
        );
        notices.warn_about(Subject::zone(id), SCATTERED_ZONE, message);
    }
}

fn default_ids(selection: &Selection, source: &VectorSource) -> Vec<String> {
    let named = ["zone", "name", "id"].iter().find_map(|field| ids_from(selection, field).ok());
    named.unwrap_or_else(|| {
        let stem = source.path.file_stem().unwrap_or_default().to_string_lossy();
        selection.records.iter().map(|record| format!("{stem}-{}", record.number)).collect()
    })
}

fn ids_from(selection: &Selection, field: &str) -> Result<Vec<String>> {
    let index = selection.field("id_field", field)?;
    let mut seen = HashMap::new();
    let ids = selection.records.iter().map(|record| {
        let id = record.fields[index].trim();
        let cause = match seen.insert(id, record.number) {
            _ if id.is_empty() => format!("its {field} is empty"),
            Some(first) => format!("its {field}, \"{id}\", is also that of feature {first}"),
            None => return Ok(id.to_owned()),
        };
        let remedy = "Set `id_field` to a field that tells the zones apart, or remove it.";
        Err(Error::input(cause, remedy).at(format!("feature {}", record.number)))
    });
    ids.collect()
}
