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
    /// The column or field that names each position's turbine.
    pub turbine_field: Option<String>,
    /// Whether the file is read for its substations. A table that calls some rows so gives just those.
    pub are_substations: bool,
    /// What the points are if they are no part of a farm, such as `landfall`. Every row then counts,
    /// whatever it is called, and the key of `turbine_field` is `id_field`.
    pub other_noun: Option<&'static str>,
    /// Columns or fields to read if the file has them. Only their letters and digits must match.
    pub optional_fields: &'static [&'static str],
}

/// One turbine of a layout.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct LayoutPoint {
    /// Where it stands.
    pub place: LonLat,
    /// What [`LayoutKeys::turbine_field`] holds for it, if that is given.
    pub turbine: Option<String>,
    /// What each of [`LayoutKeys::optional_fields`] holds for it; empty without that field.
    pub optional: Vec<String>,
    /// Where an editor shows it, such as `line 12`.
    pub row: String,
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
    Ok(read_layout_points(source, keys, notices)?.into_iter().map(|point| point.place).collect())
}

/// The same, with each position's turbine.
pub fn read_layout_points(
    source: &VectorSource,
    keys: &LayoutKeys,
    notices: &mut Notices,
) -> Result<Vec<LayoutPoint>> {
    let ending = source.path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    let points = match ending.as_str() {
        "csv" | "tsv" | "txt" | "xlsx" => table::read(source, keys, notices),
        _ => {
            if keys.columns.is_some() {
                let (key, path) = (keys.name("columns"), source.path.display());
                notices.note(format!("{key}: no effect on {path}, which is not a table."));
            }
            from_layer(source, keys, notices)
        }
    };
    points.map_err(|error| keys.spell(error).in_file(&source.path))
}

impl LayoutKeys {
    fn name(&self, key: &str) -> String {
        format!("{}{key}", self.prefix)
    }

    /// The index of each of `optional_fields` among a file's.
    fn find_optional<'a>(&self, names: impl Iterator<Item = &'a str>) -> Vec<Option<usize>> {
        let bare = |name: &str| name.to_lowercase().replace(|own: char| !own.is_alphanumeric(), "");
        let names: Vec<String> = names.map(bare).collect();
        self.optional_fields
            .iter()
            .map(|wanted| names.iter().position(|own| *own == bare(wanted)))
            .collect()
    }

    fn field_key(&self) -> String {
        self.name(if self.other_noun.is_some() { "id_field" } else { "turbine_field" })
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

fn from_layer(
    source: &VectorSource,
    keys: &LayoutKeys,
    notices: &mut Notices,
) -> Result<Vec<LayoutPoint>> {
    let has_fields = keys.turbine_field.is_some() || !keys.optional_fields.is_empty();
    let need = if has_fields { Need::NamedOutlines } else { Need::Outlines };
    let (selection, mut points) = (layer::read(source, need, notices)?, Vec::new());
    let field = keys.turbine_field.as_ref().map(|name| selection.field(&keys.field_key(), name));
    let field = field.transpose()?;
    let optional = keys.find_optional(selection.field_names.iter().map(String::as_str));
    for record in selection.records {
        let row = format!("feature {}", record.number);
        if !record.parts.polygons.is_empty()
            || record.parts.lines.iter().any(|line| line.len() != 1)
        {
            let of_farm = if keys.are_substations { "substation" } else { "turbine" };
            let remedy = format!("Give one point for each {}.", keys.other_noun.unwrap_or(of_farm));
            let error = Error::input("it is a line or a polygon, not a point", remedy);
            return Err(error.at(row));
        }
        let text = |field: usize| record.fields[field].trim().to_owned();
        points.extend(record.parts.lines.iter().map(|line| LayoutPoint {
            place: LonLat { lon: wrap_lon_deg(line[0].x), lat: line[0].y },
            turbine: field.map(text),
            optional: optional.iter().map(|own| own.map(text).unwrap_or_default()).collect(),
            row: row.clone(),
        }));
    }
    Ok(points)
}
