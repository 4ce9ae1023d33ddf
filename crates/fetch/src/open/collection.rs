//! GeoJSON as the providers send it, and as it is saved.

use std::fs::{self, File};
use std::io::{BufWriter, Write};
use std::path::Path;

use offing_core::{Bounds, Error, Result};
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

/// One feature. Its geometry is kept as text, which takes a tenth of the memory of its tree.
#[derive(Deserialize)]
#[serde(from = "Parsed")]
pub(super) struct Feature {
    pub(super) id: Option<String>,
    pub(super) properties: Value,
    pub(super) geometry: String,
    /// `None` without a geometry.
    pub(super) bounds: Option<Bounds>,
}

#[derive(Deserialize)]
struct Parsed {
    #[serde(default)]
    id: Value,
    #[serde(default)]
    properties: Value,
    #[serde(default)]
    geometry: Value,
}

/// A feature collection, with the counts that a WFS adds.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Page {
    pub(super) features: Vec<Feature>,
    /// A number, or "unknown".
    #[serde(default)]
    number_matched: Value,
    #[serde(default)]
    total_features: Value,
    number_returned: Option<usize>,
}

impl From<Parsed> for Feature {
    fn from(Parsed { id, properties, geometry }: Parsed) -> Feature {
        let id = (!id.is_null()).then(|| id.to_string());
        Feature { id, ..Feature::new(properties, &geometry) }
    }
}

impl Feature {
    pub(super) fn new(properties: Value, geometry: &Value) -> Feature {
        Feature { id: None, properties, geometry: geometry.to_string(), bounds: extent(geometry) }
    }

    /// A field's text; empty if it has none.
    pub(super) fn text(&self, field: &str) -> &str {
        self.properties[field].as_str().unwrap_or_default()
    }

    /// What tells it from another. A layer without a key gets new ids in each answer.
    pub(super) fn content(&self) -> u64 {
        use std::hash::{DefaultHasher, Hash, Hasher};
        let mut hasher = DefaultHasher::new();
        (self.properties.to_string(), &self.geometry).hash(&mut hasher);
        hasher.finish()
    }

    /// Each polygon as a feature of its own.
    pub(super) fn polygons(self) -> Vec<Feature> {
        let geometry: Value = serde_json::from_str(&self.geometry).unwrap_or_default();
        match geometry["coordinates"].as_array().filter(|_| geometry["type"] == "MultiPolygon") {
            None => vec![self],
            Some(polygons) => (polygons.iter())
                .map(|rings| json!({"type": "Polygon", "coordinates": rings}))
                .map(|polygon| Feature::new(self.properties.clone(), &polygon))
                .collect(),
        }
    }
}

impl Page {
    pub(super) fn read(path: &Path) -> Result<Page> {
        let page: Page = read_json(path)?;
        let held = page.features.len();
        if let Some(stated) = page.number_returned.filter(|stated| *stated != held) {
            return Err(flaw(format!("a page that states {stated} features holds {held}")));
        }
        let is_off_earth = |[west, south, east, north]: Bounds| {
            west < -360.0 || east > 360.0 || south < -90.001 || north > 90.001
        };
        if page.features.iter().filter_map(|feature| feature.bounds).any(is_off_earth) {
            return Err(flaw("its coordinates are not longitude and latitude, in that order"));
        }
        Ok(page)
    }

    /// How many features the server says that all pages hold.
    pub(super) fn matched(&self) -> Option<usize> {
        self.number_matched.as_u64().or(self.total_features.as_u64()).map(|all| all as usize)
    }
}

/// A file of the whole world, which cannot rightly be empty.
pub(super) fn read_file(path: &Path) -> Result<Vec<Feature>> {
    let features = Some(Page::read(path)?.features).filter(|all| !all.is_empty());
    features.ok_or_else(|| flaw("it holds no feature"))
}

/// The first value of a file. The World Bank's is in Windows-1252, with stray text after its end.
pub(super) fn read_json<T: DeserializeOwned>(path: &Path) -> Result<T> {
    let bytes = fs::read(path).map_err(|error| Error::reading(path, &error))?;
    let text = offing_sheet::decode_text(&bytes)?;
    T::deserialize(&mut serde_json::Deserializer::from_str(&text)).map_err(|error| {
        match error.is_eof() {
            true => flaw("it is cut short"),
            false => flaw(format!("it is not the JSON that was asked for ({error})")),
        }
    })
}

pub(super) fn write(path: &Path, features: &[Feature]) -> Result<()> {
    let write = || {
        let mut file = BufWriter::new(File::create(path)?);
        write!(file, r#"{{"type":"FeatureCollection","features":["#)?;
        for (index, Feature { properties, geometry, .. }) in features.iter().enumerate() {
            writeln!(file, "{}", if index == 0 { "" } else { "," })?;
            write!(
                file,
                r#"{{"type":"Feature","properties":{properties},"geometry":{geometry}}}"#
            )?;
        }
        writeln!(file, "\n]}}")?;
        file.flush()
    };
    write().map_err(|error| Error::writing(path, &error))
}

/// Why an answer is refused. `Pieces` adds who sent it, and the remedy.
pub(super) fn flaw(cause: impl Into<String>) -> Error {
    Error::failure(cause, "")
}

/// The box round every position in a geometry.
fn extent(value: &Value) -> Option<Bounds> {
    let Some(items) = value.as_array() else {
        return extent(value.get("coordinates").or(value.get("geometries"))?);
    };
    if let Some(lon) = items.first()?.as_f64() {
        let lat = items.get(1)?.as_f64()?;
        return Some([lon, lat, lon, lat]);
    }
    let join =
        |a: Bounds, b: Bounds| [a[0].min(b[0]), a[1].min(b[1]), a[2].max(b[2]), a[3].max(b[3])];
    items.iter().filter_map(extent).reduce(join)
}

/// How far apart two boxes are, east to west and south to north; 0 or less where they overlap.
pub(super) fn gap_deg(a: Bounds, b: Bounds) -> [f64; 2] {
    [0, 1].map(|axis| {
        let between = a[axis].midpoint(a[axis + 2]) - b[axis].midpoint(b[axis + 2]);
        let between = if axis == 0 { offing_core::wrap_lon_deg(between) } else { between };
        between.abs() - (a[axis + 2] - a[axis] + b[axis + 2] - b[axis]) / 2.0
    })
}

/// An area as boxes within -180 to 180.
pub(super) fn cut_at_180([west, south, east, north]: Bounds) -> Vec<Bounds> {
    let turned = [-360.0, 0.0, 360.0]
        .map(|turn| [(west + turn).max(-180.0), south, (east + turn).min(180.0), north]);
    turned.into_iter().filter(|own| own[0] < own[2]).collect()
}
