//! The project's layers, their groups, and the themes that switch between them.

use std::io::Write;

use maud::{Markup, html};
use offing_core::{Geometry, Result};

use super::aliases::aliases;
use super::style;
use super::symbols::options;
use super::text::for_legend;
use crate::draw::Classes;
use crate::layers::Subject;
use crate::ranking::{Basis, Ranking};
use crate::results::GEOPACKAGE;
use crate::{Quantity, RasterLayer, Results, ResultsFolder, Theme, VectorLayer};

pub(super) const DEPTH_THEME: &str = "Depth";
const GROUPS: [&str; 4] = ["Results", "Context", "Rasters", "Tables"];

pub(super) struct Entry<'a> {
    pub(super) id: String,
    pub(super) title: String,
    pub(super) source: String,
    pub(super) content: Content<'a>,
    /// A layer in a project ignores its default style.
    pub(super) style: Markup,
}

#[derive(Clone, Copy)]
pub(super) enum Content<'a> {
    Vector(&'a VectorLayer),
    Raster(&'a RasterLayer),
    Table,
}

/// What is switched on.
#[derive(Clone, Copy)]
pub(super) struct View<'a> {
    raster: Option<&'a RasterLayer>,
    /// The one among the layers that would crowd any other view.
    extra: Option<Subject>,
}

impl<'a> View<'a> {
    pub(super) fn on_opening(results: &'a Results) -> View<'a> {
        View { raster: results.backdrop(), extra: None }
    }

    pub(super) fn shows(&self, entry: &Entry) -> bool {
        match entry.content {
            Content::Vector(layer) => match layer.subject() {
                own @ (Subject::Era5Cells | Subject::WaveCells | Subject::Sights) => {
                    self.extra == Some(own)
                }
                Subject::ExclusionOutlines => false,
                _ => true,
            },
            Content::Raster(layer) => self.raster.is_some_and(|own| own.file == layer.file),
            Content::Table => false,
        }
    }
}

impl Entry<'_> {
    pub(super) fn is(&self, subject: Subject) -> bool {
        matches!(self.content, Content::Vector(layer) if layer.subject() == subject)
    }

    /// `None` for a raster.
    pub(super) fn geometry(&self) -> Option<&'static str> {
        match self.content {
            Content::Vector(VectorLayer { geometry: Geometry::Points(_), .. }) => Some("Point"),
            Content::Vector(VectorLayer { geometry: Geometry::Lines(_), .. }) => Some("Line"),
            Content::Vector(VectorLayer { geometry: Geometry::Areas(_), .. }) => Some("Polygon"),
            Content::Table => Some("No geometry"),
            Content::Raster(_) => None,
        }
    }

    fn group(&self) -> &'static str {
        match self.content {
            Content::Vector(layer) if layer.subject().is_result() => GROUPS[0],
            Content::Vector(_) => GROUPS[1],
            Content::Raster(_) => GROUPS[2],
            Content::Table => GROUPS[3],
        }
    }

    /// How a printed legend shows it.
    fn legend(&self, results: &Results) -> Markup {
        match self.content {
            Content::Raster(_) if self.source.ends_with(".vrt") => {
                options(&[("legend/title-style", "hidden"), ("legend/node-order", "empty")])
            }
            Content::Raster(layer) => {
                // The first node only says "Band 1", and the layer of land has a key of its own.
                let first = if matches!(layer.theme, Theme::Depth { .. }) { 2 } else { 1 };
                let nodes =
                    (first..=Classes::of_raster(layer).0.len()).map(|node| node.to_string());
                let nodes = nodes.collect::<Vec<_>>().join(",");
                options(&[
                    ("legend/title-label", &for_legend(&layer.title)),
                    ("legend/node-order", &nodes),
                ])
            }
            Content::Vector(_) if self.is(Subject::Zones) => {
                let ranking = Ranking::of(results);
                let by =
                    ranking.colours().map(|own| format!(" by {}", own.figure.title.to_lowercase()));
                options(&[
                    ("legend/title-label", &format!("Zones{}", by.unwrap_or_default())),
                    ("legend/title-style", "subgroup"),
                ])
            }
            Content::Vector(_) if self.is(Subject::Exclusions) || self.is(Subject::Cables) => {
                options(&[("legend/title-style", "hidden")])
            }
            Content::Vector(_) if self.is(Subject::Stops) => {
                options(&[("legend/title-label", "Connection"), ("legend/title-style", "subgroup")])
            }
            Content::Vector(_) if self.is(Subject::Turbines) || self.is(Subject::Sights) => {
                options(&[("legend/title-style", "subgroup")])
            }
            Content::Vector(_) | Content::Table => options(&[]),
        }
    }
}

/// The topmost first. Stages any file that only the project needs.
pub(super) fn entries<'a>(folder: &ResultsFolder, results: &'a Results) -> Result<Vec<Entry<'a>>> {
    let mut entries = Vec::new();
    let mut add = |title, source, content, style| {
        // QGIS drops a layer whose id has under 11 characters.
        let id = format!("offing_layer_{:03}", entries.len());
        entries.push(Entry { id, title, source, content, style });
    };
    let in_package = |name: &str| format!("{GEOPACKAGE}|layername={name}");
    let mut vectors: Vec<&VectorLayer> = results.vectors.iter().collect();
    vectors.sort_by_key(|layer| layer.subject());
    for layer in vectors {
        let title = match layer.subject() {
            Subject::Zones if results.synthetic => "Zones (synthetic data)",
            _ => layer.title(),
        };
        add(
            title.to_owned(),
            in_package(layer.table.name),
            Content::Vector(layer),
            style::vector(results, layer),
        );
    }
    for layer in &results.rasters {
        add(layer.title.clone(), layer.file.clone(), Content::Raster(layer), style::raster(layer));
        if results.view[2] > 180.0 {
            let title = format!("{}, across 180°", layer.title);
            add(title, write_turned(folder, layer)?, Content::Raster(layer), style::raster(layer));
        }
    }
    for table in results.plain_tables() {
        add(table.name.to_owned(), in_package(table.name), Content::Table, aliases(table));
    }
    Ok(entries)
}

pub(super) fn layer_tree(results: &Results, entries: &[Entry]) -> Markup {
    let view = View::on_opening(results);
    html! {
        layer-tree-group {
            @for group in groups(entries) {
                layer-tree-group name=(group) checked="Qt::Checked" expanded=(u8::from(group != GROUPS[3])) {
                    customproperties { (options(&[("legend/title-style", if group == GROUPS[1] { "group" } else { "hidden" })])) }
                    @for entry in entries.iter().filter(|entry| entry.group() == group) {
                        @let is_on = view.shows(entry);
                        layer-tree-layer id=(entry.id) name=(entry.title) checked=(if is_on { "Qt::Checked" } else { "Qt::Unchecked" }) expanded=(u8::from(is_on)) {
                            customproperties { (entry.legend(results)) }
                        }
                    }
                }
            }
        }
    }
}

/// Those for which the study has something to show.
pub(super) fn themes(results: &Results, entries: &[Entry]) -> Markup {
    let ranking = Ranking::of(results);
    let theme = |name, raster: Option<_>, extra, is_shown_by_vectors: bool| {
        (raster.is_some() || is_shown_by_vectors).then_some((name, View { raster, extra }))
    };
    let has_cells = results.layers(Subject::Era5Cells).next().is_some();
    let themes = [
        theme("Wind", results.wind_raster(), Some(Subject::Era5Cells), has_cells),
        theme(DEPTH_THEME, results.depth_raster(), Some(Subject::WaveCells), false),
        theme("Eligibility", results.raster(Theme::Eligible), None, !ranking.zones.is_empty()),
        theme("Capacity factor", results.raster(Theme::CapacityFactor), None, false),
        theme("Cost", results.raster(Theme::Cost), None, ranking.basis == Basis::Cost),
        theme("Export route", results.raster_of(Quantity::ExportKm), None, false),
        theme(
            "Suitability",
            results.raster_of(Quantity::Score),
            None,
            ranking.basis == Basis::Score,
        ),
        theme("Slope", results.raster_of(Quantity::SlopeDeg), None, false),
        theme(
            "Visibility",
            None,
            Some(Subject::Sights),
            results.layers(Subject::Sights).next().is_some(),
        ),
    ];
    html! {
        visibility-presets {
            @for (name, view) in themes.into_iter().flatten() {
                visibility-preset name=(name) has-checked-group-info="1" {
                    @for entry in entries.iter().filter(|entry| view.shows(entry)) {
                        layer id=(entry.id) style="default" visible="1" {}
                    }
                    checked-group-nodes { @for group in groups(entries) { checked-group-node id=(group) {} } }
                }
            }
        }
    }
}

fn groups(entries: &[Entry]) -> impl Iterator<Item = &'static str> {
    GROUPS.into_iter().filter(|group| entries.iter().any(|entry| entry.group() == *group))
}

/// QGIS leaves out the part of a raster that lies past 180, so this shows it a turn away.
fn write_turned(folder: &ResultsFolder, layer: &RasterLayer) -> Result<String> {
    let (grid, name) = (layer.grid, format!("{}.vrt", layer.file.trim_end_matches(".tif")));
    let west_deg = grid.west_deg - 360f64.copysign(grid.west_deg);
    let turned = html! {
        VRTDataset rasterXSize=(grid.columns) rasterYSize=(grid.rows) {
            SRS { "EPSG:4326" }
            GeoTransform { (west_deg) "," (grid.lon_step_deg) ",0," (grid.north_deg) ",0," (-grid.lat_step_deg) }
            VRTRasterBand dataType="Float32" band="1" {
                NoDataValue { "nan" }
                SimpleSource {
                    SourceFilename relativeToVRT="1" { (layer.file.rsplit('/').next().unwrap_or_default()) }
                }
            }
        }
    };
    folder.write(&name, |file| file.write_all(turned.0.as_bytes()))?;
    Ok(name)
}
