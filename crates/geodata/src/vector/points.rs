//! The positions of a farm's turbines.

mod filter;
mod substations;
mod table;

use offing_core::{Error, LonLat, Notices, Result, wrap_lon_deg};

use super::VectorSource;
use super::layer::{self, Need};

/// What a config says of a layout besides its [`VectorSource`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct LayoutKeys {
    /// What the keys start with, for messages: `layout_` in a zone.
    pub prefix: &'static str,
    /// A table's columns of longitude and latitude, or of x and y.
    pub columns: Option<[String; 2]>,
}

/// The points of a vector file, or of a table with columns `lon` and `lat`, in the file's order.
pub fn read_points(source: &VectorSource, notices: &mut Notices) -> Result<Vec<LonLat>> {
    read_layout(source, &LayoutKeys::default(), notices)
}

/// The same, with the keys that name a table's columns.
pub fn read_layout(
    source: &VectorSource,
    keys: &LayoutKeys,
    notices: &mut Notices,
) -> Result<Vec<LonLat>> {
    let ending = source.path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    let points = match ending.as_str() {
        "csv" | "tsv" | "txt" | "xlsx" => table::read(source, keys, notices),
        _ => {
            if keys.columns.is_some() {
                let (key, path) = (keys.name("columns"), source.path.display());
                notices.note(format!("{key}: no effect on {path}, which is not a table."));
            }
            from_layer(source, notices)
        }
    };
    points.map_err(|error| keys.spell(error).in_file(&source.path))
}

impl LayoutKeys {
    fn name(&self, key: &str) -> String {
        format!("{}{key}", self.prefix)
    }

    /// Readers of vector files speak of `where`, `crs` and `layer`.
    fn spell(&self, error: Error) -> Error {
        let is_named =
            |key: &&str| [error.cause(), error.remedy()].concat().contains(&format!("`{key}`"));
        match ["where", "crs", "layer"]
            .into_iter()
            .find(is_named)
            .filter(|_| !self.prefix.is_empty())
        {
            Some(key) => error.and_remedy(&format!("Here that key is {}.", self.name(key))),
            None => error,
        }
    }
}

fn from_layer(source: &VectorSource, notices: &mut Notices) -> Result<Vec<LonLat>> {
    let mut points = Vec::new();
    for record in layer::read(source, Need::Outlines, notices)?.records {
        if !record.parts.polygons.is_empty()
            || record.parts.lines.iter().any(|line| line.len() != 1)
        {
            let error = Error::input(
                "it is a line or a polygon, not a point",
                "Give one point for each turbine.",
            );
            return Err(error.at(format!("feature {}", record.number)));
        }
        points.extend(
            record
                .parts
                .lines
                .iter()
                .map(|line| LonLat { lon: wrap_lon_deg(line[0].x), lat: line[0].y }),
        );
    }
    Ok(points)
}
