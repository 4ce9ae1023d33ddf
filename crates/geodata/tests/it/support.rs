use std::path::{Path, PathBuf};

use gdal::vector::{Geometry, LayerAccess, LayerOptions};
use gdal::{DriverManager, spatial_ref::SpatialRef};
use offing_core::{Error, ErrorKind, LonLat, Notices, Result};
use offing_geodata::{RasterKind, Shape, VectorSource, read_zones};

pub(crate) const ANY: RasterKind = RasterKind { noun: "values", names: &[] };

pub(crate) struct Folder(tempfile::TempDir);

impl Folder {
    pub(crate) fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn text(&self, name: &str, text: &str) -> PathBuf {
        std::fs::write(self.path(name), text).unwrap();
        self.path(name)
    }

    /// A GeoJSON file of features named f1, f2 and so on.
    pub(crate) fn geojson(&self, wkts: &[&str]) -> VectorSource {
        let feature = |(wkt, number): (&&str, usize)| {
            let geometry = Geometry::from_wkt(wkt).unwrap().json().unwrap();
            format!(
                r#"{{"type":"Feature","properties":{{"name":"f{number}"}},"geometry":{geometry}}}"#
            )
        };
        let features = wkts.iter().zip(1..).map(feature).collect::<Vec<_>>().join(",");
        let text = format!(r#"{{"type":"FeatureCollection","features":[{features}]}}"#);
        source(&self.text("features.geojson", &text))
    }

    /// A file with the same features in each of the layers.
    pub(crate) fn layers(
        &self,
        name: &str,
        layers: &[&str],
        epsg: u32,
        wkts: &[&str],
    ) -> VectorSource {
        let driver = match name.rsplit('.').next() {
            Some("shp") => "ESRI Shapefile",
            Some("kml") => "KML",
            _ => "GPKG",
        };
        let driver = DriverManager::get_driver_by_name(driver).unwrap();
        let mut dataset = driver.create_vector_only(self.path(name)).unwrap();
        let mut system = SpatialRef::from_epsg(epsg).unwrap();
        system
            .set_axis_mapping_strategy(gdal::spatial_ref::AxisMappingStrategy::TraditionalGisOrder);
        for &name in layers {
            let options = LayerOptions { name, srs: Some(&system), ..Default::default() };
            let mut layer = dataset.create_layer(options).unwrap();
            for wkt in wkts {
                layer.create_feature(Geometry::from_wkt(wkt).unwrap()).unwrap();
            }
        }
        source(&self.path(name))
    }
}

pub(crate) fn source(path: &Path) -> VectorSource {
    VectorSource { path: path.to_owned(), ..VectorSource::default() }
}

pub(crate) fn zones(source: &VectorSource) -> Result<Vec<(String, Shape)>> {
    read_zones(source, None, &mut Notices::default())
}

pub(crate) fn shape(wkt: &str) -> Shape {
    zones(&Folder::new().geojson(&[wkt])).unwrap().remove(0).1
}

pub(crate) fn box_wkt(west: f64, south: f64, east: f64, north: f64) -> String {
    format!("POLYGON(({west} {south},{east} {south},{east} {north},{west} {north},{west} {south}))")
}

pub(crate) fn zone_at(lon: f64, lat: f64) -> Shape {
    Shape::rectangle(LonLat { lon, lat }, 6.7, 3.0, 90.0).unwrap()
}

pub(crate) fn cut_short(path: &Path, share: f64) {
    let bytes = std::fs::read(path).unwrap();
    std::fs::write(path, &bytes[..(bytes.len() as f64 * share) as usize]).unwrap();
}

#[track_caller]
pub(crate) fn assert_refused<T: std::fmt::Debug>(outcome: Result<T, Error>, words: &str) {
    let error = outcome.unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Input);
    assert!(error.to_string().contains(words), "no \"{words}\" in: {error}");
}
