//! `where` for a table. OGR applies it, so that it means the same as for a vector file.

use std::collections::HashSet;

use gdal::DriverManager;
use gdal::errors::GdalError;
use gdal::vector::{Feature, LayerAccess, LayerOptions, OGRFieldType};
use offing_core::text::list;
use offing_core::{Error, Result};
use offing_sheet::{Heading, Table};

use crate::library::take_complaints;

/// A column that the filter may use, as numbers if it holds only those.
struct Field<'a> {
    name: &'a str,
    column: usize,
    numbers: Option<Vec<Option<f64>>>,
}

/// The rows that match. Call it under `with_gdal`.
pub(super) fn rows(table: &Table, filter: &str) -> Result<Vec<usize>> {
    let (headings, lower) = (table.headings(), filter.to_lowercase());
    // A heading that is repeated is no field, so a filter that uses it is refused.
    let is_used = |own: &Heading| own.is_distinct() && lower.contains(&own.text().to_lowercase());
    let field = |column: usize| {
        let numbers = table.sheet().numbers(column, table.rows()).ok();
        let numbers = numbers.filter(|all| all.iter().any(Option::is_some));
        Field { name: headings[column].text(), column, numbers }
    };
    let fields: Vec<Field> =
        (0..headings.len()).filter(|at| is_used(&headings[*at])).map(field).collect();
    let refuse = |cause: String| {
        let remedy = format!(
            "Write it as SQL, with text in single quotes: id <> 'OSS'. The columns are: {}.",
            list(headings, 40)
        );
        Error::input(cause, remedy)
    };
    take_complaints();
    let matching = select(table, &fields, filter);
    match (matching, take_complaints().first_failure) {
        (_, Some(reason)) => Err(refuse(format!("`where` cannot be applied: {reason}"))),
        (Err(reason), _) => Err(refuse(format!("`where` cannot be applied: {reason}"))),
        (Ok(rows), _) if rows.is_empty() => {
            Err(refuse(format!("no row matches `where`, {filter}")))
        }
        (Ok(rows), _) => Ok(rows),
    }
}

fn select(table: &Table, fields: &[Field], filter: &str) -> Result<Vec<usize>, GdalError> {
    // GDAL 3.11 moved layers in memory to the driver MEM.
    let has_layers =
        gdal::version::VersionInfo::version_num().parse().is_ok_and(|own: u32| own >= 3_110_000);
    let driver = DriverManager::get_driver_by_name(if has_layers { "MEM" } else { "Memory" })?;
    let mut dataset = driver.create_vector_only("")?;
    let mut layer = dataset.create_layer(LayerOptions::default())?;
    for Field { name, numbers, .. } in fields {
        let kind = if numbers.is_some() { OGRFieldType::OFTReal } else { OGRFieldType::OFTString };
        layer.create_defn_fields(&[(name, kind)])?;
    }
    let mut ids = Vec::new();
    for (index, row) in table.rows().iter().enumerate() {
        let mut feature = Feature::new(layer.defn())?;
        for (at, Field { column, numbers, .. }) in fields.iter().enumerate() {
            match numbers.as_ref().map(|all| all[index]) {
                Some(Some(number)) => feature.set_field_double(at, number)?,
                Some(None) => {}
                None => feature.set_field_string(at, table.sheet().cell(*row, *column))?,
            }
        }
        feature.create(&layer)?;
        ids.push(feature.fid());
    }
    layer.set_attribute_filter(filter)?;
    let matching: HashSet<Option<u64>> = layer.features().map(|feature| feature.fid()).collect();
    let rows = table.rows().iter().zip(ids).filter(|(_, id)| matching.contains(id));
    Ok(rows.map(|(row, _)| *row).collect())
}
