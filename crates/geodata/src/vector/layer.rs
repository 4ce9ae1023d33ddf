//! Reads the features that a source selects.

use gdal::Dataset;
use gdal::spatial_ref::{AxisMappingStrategy, SpatialRef};
use gdal::vector::{Layer, LayerAccess};
use offing_core::{Error, Notices, Result, text};

use super::parts::{Converter, Parts};
use super::{MOST_ZONES, VectorSource};
use crate::SKIPPED_FEATURES;
use crate::crs::{self, Crs};
use crate::library::{Content, damaged, locate, open, take_complaints, with_gdal};

/// What the caller will do with the geometry.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Need {
    /// Measure areas: only polygons count, and they must be valid.
    Areas,
    /// As areas, and no more of them than a study may have.
    Zones,
    /// Measure distances: anything counts.
    Outlines,
}

/// At least one feature, each with a geometry that meets the need.
pub(super) struct Selection {
    pub(super) field_names: Vec<String>,
    pub(super) records: Vec<Record>,
}

pub(super) struct Record {
    /// The feature's place in the selection, from 1.
    pub(super) number: usize,
    /// The fields as text, in the order of their names. Empty unless areas are needed.
    pub(super) fields: Vec<String>,
    pub(super) parts: Parts,
}

pub(super) fn read(source: &VectorSource, need: Need, notices: &mut Notices) -> Result<Selection> {
    with_gdal(|| {
        let dataset = open(&locate(&source.path, Content::Vector)?, Content::Vector)?;
        source.check_sidecars()?;
        super::text::check(&source.path, &dataset.driver().short_name())?;
        let mut layer = choose_layer(&dataset, source.layer.as_deref())?;
        let crs = choose_crs(&dataset, &layer, source, notices)?;
        let selection = read_layer(&mut layer, source, need, &crs, notices)?;
        keep_usable(selection, source, need, notices)
    })
    .map_err(|error| error.in_file(&source.path))
}

fn choose_layer<'a>(dataset: &'a Dataset, wanted: Option<&str>) -> Result<Layer<'a>> {
    let mut layers: Vec<Layer> =
        dataset.layers().filter(|layer| layer.defn().geom_fields().next().is_some()).collect();
    let names: Vec<String> = layers.iter().map(Layer::name).collect();
    let listed = text::list(&names, 12);
    match (wanted, names.len()) {
        (_, 0) => Err(Error::input(
            "the file holds no layer with geometry",
            "Export the features again. A CSV file needs columns named lon and lat in its first row.",
        )),
        (None, 1) => Ok(layers.remove(0)),
        (None, _) => Err(Error::input(
            format!("the file holds several layers: {listed}"),
            "Choose one with `layer`.",
        )),
        (Some(wanted), _) => match names.iter().position(|name| name == wanted) {
            Some(index) => Ok(layers.remove(index)),
            None => Err(Error::input(
                format!("there is no layer \"{wanted}\""),
                format!("Set `layer` to one of: {listed}."),
            )),
        },
    }
}

fn choose_crs(
    dataset: &Dataset,
    layer: &Layer,
    source: &VectorSource,
    notices: &mut Notices,
) -> Result<Crs> {
    let stated = layer.spatial_ref().filter(crs::is_stated);
    let given = source.crs.as_deref().map(parse_crs).transpose()?;
    // GDAL reports WGS 84 for a GeoJSON file that says nothing.
    let is_default =
        |stated| dataset.driver().short_name().starts_with("GeoJSON") && crs::is_wgs84(stated);
    let is_same = |a: &SpatialRef, b: &SpatialRef| {
        a == b || a.authority().is_ok_and(|code| b.authority().is_ok_and(|other| code == other))
    };
    match (&stated, &given) {
        (Some(stated), Some(given)) if !is_default(stated) && !is_same(stated, given) => {
            Err(Error::input(
                format!(
                    "the file states the coordinate system {}, but `crs` says {}",
                    crs::name(stated),
                    crs::name(given)
                ),
                "Remove `crs`, which is for files that state none, or correct the file.",
            ))
        }
        (_, Some(system)) | (Some(system), None) => Crs::new(system),
        (None, None) => {
            notices.note(format!(
                "{} states no coordinate system, so it is read as degrees on WGS 84.",
                source.path.display()
            ));
            Ok(Crs::WGS84)
        }
    }
}

fn parse_crs(definition: &str) -> Result<SpatialRef> {
    let mut system =
        SpatialRef::from_definition(definition).ok().filter(crs::is_stated).ok_or_else(|| {
            Error::input(
                format!("`crs` is \"{definition}\", which PROJ does not know as a map's system"),
                "Give an EPSG code, such as \"EPSG:25832\".",
            )
        })?;
    system.set_axis_mapping_strategy(AxisMappingStrategy::TraditionalGisOrder);
    Ok(system)
}

fn read_layer(
    layer: &mut Layer,
    source: &VectorSource,
    need: Need,
    crs: &Crs,
    notices: &mut Notices,
) -> Result<Selection> {
    let field_names: Vec<String> = layer.defn().fields().map(|field| field.name()).collect();
    let filter_error = |cause: String| {
        let remedy = format!(
            "Write it as SQL, with text in single quotes: name = 'North'. The fields are: {}.",
            if field_names.is_empty() { "none".to_owned() } else { text::list(&field_names, 40) }
        );
        Error::input(cause, remedy)
    };
    take_complaints();
    if let Some(filter) = &source.filter {
        let outcome = layer.set_attribute_filter(filter);
        if let Some(reason) =
            take_complaints().first_failure.or(outcome.err().map(|e| e.to_string()))
        {
            return Err(filter_error(format!("`where` cannot be applied: {reason}")));
        }
    }
    let read_failure = || match take_complaints().first_failure {
        // SQLite looks at a filter only when the first feature is fetched.
        Some(reason) if source.filter.is_some() && reason.contains("prepare") => {
            Err(filter_error(format!("`where` cannot be applied: {reason}")))
        }
        Some(reason) => Err(damaged(&reason)),
        None => Ok(()),
    };

    let mut converter = Converter::new(crs, &source.path);
    let (mut records, mut areas) = (Vec::new(), 0);
    for (feature, number) in layer.features().zip(1..) {
        read_failure()?;
        let mut parts = Parts::default();
        if let Ok(geometry) = feature.geometry_by_index(0) {
            converter.add(geometry, &mut parts).map_err(|e| e.at(format!("feature {number}")))?;
        }
        converter.warn_of_long_edge(number, notices);
        let mut fields = Vec::new();
        if need != Need::Outlines {
            converter.repair(&mut parts, number, notices)?;
            let text = |index| feature.field_as_string(index).ok().flatten().unwrap_or_default();
            fields.extend((0..field_names.len()).map(text));
        }
        areas += usize::from(!parts.polygons.is_empty());
        if need == Need::Zones && areas > MOST_ZONES {
            let cause = format!("it has more zones than the limit of {MOST_ZONES}");
            return Err(Error::input(cause, "Select fewer with `where`."));
        }
        records.push(Record { number, fields, parts });
        take_complaints();
    }
    read_failure()?;
    match &source.filter {
        _ if !records.is_empty() => Ok(Selection { field_names, records }),
        Some(filter) => Err(filter_error(format!("no feature matches `where`, {filter}"))),
        None => Err(Error::input("the layer holds no features", "Export it again.")),
    }
}

fn keep_usable(
    selection: Selection,
    source: &VectorSource,
    need: Need,
    notices: &mut Notices,
) -> Result<Selection> {
    let (records, skipped): (Vec<_>, Vec<_>) = selection.records.into_iter().partition(|record| {
        !record.parts.polygons.is_empty()
            || (need == Need::Outlines && !record.parts.lines.is_empty())
    });
    let (lacking, remedy) = match need {
        Need::Areas | Need::Zones => ("polygon", "Give polygons, not points or lines."),
        Need::Outlines => ("geometry", "Export the features again, with their geometry."),
    };
    if records.is_empty() {
        return Err(Error::input(format!("no feature has a {lacking}"), remedy));
    }
    if !skipped.is_empty() {
        notices.warn(
            SKIPPED_FEATURES,
            format!(
                "{}: left out {} without a {lacking} (number {}). Correct the file, or select \
                 with `where`.",
                source.path.display(),
                text::count(skipped.len(), "feature"),
                text::list(skipped.iter().map(|record| record.number), 5),
            ),
        );
    }
    Ok(Selection { records, ..selection })
}
