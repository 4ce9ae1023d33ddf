//! `study.qgz`. Its paths are relative, so the results folder can move.

use std::io::Write;

use maud::{Markup, html};
use offing_core::{Bounds, Geometry, Result};
use zip::write::SimpleFileOptions;

use super::{VERSION, document, style};
use crate::results::GEOPACKAGE;
use crate::{RasterLayer, Results, ResultsFolder, Role, Theme};

const WGS84: u32 = 4326;
/// Mercator about 150 E, which has no seam at 180.
const PACIFIC_MERCATOR: u32 = 3832;
const GROUPS: [&str; 4] = ["Results", "Context", "Rasters", "Tables"];

struct Entry {
    group: &'static str,
    title: String,
    source: String,
    /// `None` for a raster.
    geometry: Option<&'static str>,
    is_visible: bool,
    /// A layer in a project ignores its default style.
    style: Markup,
}

pub(crate) fn write_project(folder: &ResultsFolder, results: &Results) -> Result<()> {
    let is_across_180 = results.view[2] > 180.0;
    let (epsg, view) = match is_across_180 {
        true => (PACIFIC_MERCATOR, in_pacific_mercator(results.view)),
        false => (WGS84, results.view),
    };
    let (project_crs, layer_crs) = (crs(epsg)?, crs(WGS84)?);
    let entries = entries(folder, results)?;
    // QGIS drops a layer whose id has under 11 characters.
    let id = |index: usize| format!("offing_layer_{index:03}");
    let checked = |is_on: bool| if is_on { "Qt::Checked" } else { "Qt::Unchecked" };
    let project = html! {
        qgis version=(VERSION) projectname=(results.title()) {
            title { (results.title()) }
            projectCrs { (project_crs) }
            layer-tree-group {
                @for group in GROUPS.into_iter().filter(|group| entries.iter().any(|entry| entry.group == *group)) {
                    layer-tree-group name=(group) checked=(checked(true)) expanded=(u8::from(group != "Tables")) {
                        @for (index, entry) in entries.iter().enumerate().filter(|(_, entry)| entry.group == group) {
                            layer-tree-layer id=(id(index)) name=(entry.title) checked=(checked(entry.is_visible)) expanded=(u8::from(entry.is_visible)) {}
                        }
                    }
                }
            }
            mapcanvas name="theMapCanvas" {
                extent { xmin { (view[0]) } ymin { (view[1]) } xmax { (view[2]) } ymax { (view[3]) } }
                destinationsrs { (project_crs) }
            }
            projectlayers {
                @for (index, entry) in entries.iter().enumerate() {
                    maplayer type=(entry.geometry.map_or("raster", |_| "vector")) geometry=[entry.geometry] labelsEnabled="1" {
                        id { (id(index)) }
                        datasource { "./" (entry.source) }
                        layername { (entry.title) }
                        srs { (layer_crs) }
                        provider encoding="UTF-8" { (entry.geometry.map_or("gdal", |_| "ogr")) }
                        (entry.style)
                    }
                }
            }
            properties {
                SpatialRefSys { ProjectionsEnabled type="int" { "1" } }
                Paths { Absolute type="bool" { "false" } }
                Measure { Ellipsoid type="QString" { "EPSG:7030" } }
            }
            ProjectViewSettings {
                DefaultViewExtent xmin=(view[0]) ymin=(view[1]) xmax=(view[2]) ymax=(view[3]) { (project_crs) }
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

fn entries(folder: &ResultsFolder, results: &Results) -> Result<Vec<Entry>> {
    let source = |name: &str| format!("{GEOPACKAGE}|layername={name}");
    let vectors = results.vectors.iter().map(|layer| Entry {
        group: if layer.role.is_result() { GROUPS[0] } else { GROUPS[1] },
        title: match (layer.role, results.synthetic) {
            (Role::Zones, true) => "Zones (synthetic data)".to_owned(),
            (role, _) => role.title().to_owned(),
        },
        source: source(layer.table.name),
        geometry: Some(match layer.geometry {
            Geometry::Points(_) => "Point",
            Geometry::Lines(_) => "Line",
            Geometry::Areas(_) => "Polygon",
        }),
        is_visible: true,
        style: style::vector(layer),
    });
    let shown = results.raster_to_show(|theme| theme != Theme::Cost);
    let mut rasters = Vec::new();
    for layer in &results.rasters {
        let entry = |title: String, source: String| Entry {
            group: GROUPS[2],
            title,
            source,
            geometry: None,
            is_visible: shown.is_some_and(|shown| shown.file == layer.file),
            style: style::raster(layer),
        };
        rasters.push(entry(layer.title.clone(), layer.file.clone()));
        if results.view[2] > 180.0 {
            rasters
                .push(entry(format!("{}, across 180°", layer.title), write_turned(folder, layer)?));
        }
    }
    let tables = results.plain_tables().map(|table| Entry {
        group: GROUPS[3],
        title: table.name.to_owned(),
        source: source(table.name),
        geometry: Some("No geometry"),
        is_visible: true,
        style: style::aliases(table),
    });
    Ok(vectors.chain(rasters).chain(tables).collect())
}

/// QGIS leaves out the part of a raster that lies past 180, so this shows it a turn away.
fn write_turned(folder: &ResultsFolder, layer: &RasterLayer) -> Result<String> {
    let (grid, name) = (layer.grid, format!("{}.vrt", layer.file.trim_end_matches(".tif")));
    let west_deg = grid.west_deg - 360f64.copysign(grid.west_deg);
    let turned = html! {
        VRTDataset rasterXSize=(grid.columns) rasterYSize=(grid.rows) {
            SRS { "EPSG:" (WGS84) }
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

/// A project needs the text as well as the code.
fn crs(epsg: u32) -> Result<Markup> {
    let wkt = offing_geodata::crs_wkt(epsg)?;
    Ok(html! { spatialrefsys { wkt { (wkt) } authid { "EPSG:" (epsg) } } })
}

/// Snyder (1987), equations 7-6 and 7-7.
fn in_pacific_mercator([west, south, east, north]: Bounds) -> Bounds {
    const RADIUS_M: f64 = 6_378_137.0;
    const ECCENTRICITY: f64 = 0.081_819_190_8;
    let x = |lon: f64| RADIUS_M * (lon - 150.0).to_radians();
    let y = |lat: f64| {
        let sin = lat.clamp(-85.0, 85.0).to_radians().sin();
        RADIUS_M * (sin.atanh() - ECCENTRICITY * (ECCENTRICITY * sin).atanh())
    };
    [x(west), y(south), x(east), y(north)]
}
