//! `study.qgz`. Its paths are relative, so the results folder can move.

use std::io::Write;

use maud::html;
use offing_core::Result;
use zip::write::SimpleFileOptions;

use super::canvas::Canvas;
use super::layout::layouts;
use super::{VERSION, document, tree};
use crate::{Results, ResultsFolder};

pub(crate) fn write_project(folder: &ResultsFolder, results: &Results) -> Result<()> {
    let (canvas, entries) = (Canvas::of(results)?, tree::entries(folder, results)?);
    let [left, bottom, right, top] = canvas.extent;
    let project = html! {
        qgis version=(VERSION) projectname=(results.title()) {
            title { (results.title()) }
            projectCrs { (canvas.crs) }
            (tree::layer_tree(results, &entries))
            mapcanvas name="theMapCanvas" {
                units { "meters" }
                extent { xmin { (left) } ymin { (bottom) } xmax { (right) } ymax { (top) } }
                destinationsrs { (canvas.crs) }
            }
            projectlayers {
                @for entry in &entries {
                    maplayer type=(entry.geometry().map_or("raster", |_| "vector")) geometry=[entry.geometry()] labelsEnabled="1" {
                        id { (entry.id) }
                        datasource { "./" (entry.source) }
                        layername { (entry.title) }
                        srs { (canvas.wgs84) }
                        provider encoding="UTF-8" { (entry.geometry().map_or("gdal", |_| "ogr")) }
                        map-layer-style-manager current="default" { map-layer-style name="default" {} }
                        (entry.style)
                    }
                }
            }
            properties {
                SpatialRefSys { ProjectionsEnabled type="int" { "1" } }
                Paths { Absolute type="bool" { "false" } }
                Measure { Ellipsoid type="QString" { "EPSG:7030" } }
                // A label that the map's edge would cut goes elsewhere.
                PAL { ShowingPartialsLabels type="bool" { "false" } }
            }
            (tree::themes(results, &entries))
            Layouts { (layouts(results, &canvas, &entries)) }
            ProjectViewSettings {
                DefaultViewExtent xmin=(left) ymin=(bottom) xmax=(right) ymax=(top) { (canvas.crs) }
            }
        }
    };
    folder.write("study.qgz", |file| {
        let mut archive = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
        archive.start_file("study.qgs", SimpleFileOptions::default())?;
        archive.write_all(document(&project).as_bytes())?;
        file.write_all(archive.finish()?.get_ref())
    })
}
