use std::path::Path;

use gdal::cpl::CslStringList;
use gdal::errors::GdalError;
use gdal::spatial_ref::SpatialRef;
use gdal::vector::{
    Feature, FieldDefn, LayerAccess, LayerOptions, OGRFieldType, OGRwkbGeometryType, ToGdal,
};
use gdal::{Dataset, DriverManager};
use geo::{LineString, MultiLineString, MultiPolygon, Point, Polygon};
use offing_core::{Geometry, Headway, Kind, LonLat, Result, Rings, Table, Value};

use crate::geometry::ellipsoid::coord;
use crate::library::write_with_gdal;

/// Writes tables, each with its geometry if it has one, as the layers of a new GeoPackage. The
/// geometry column is `geom`.
pub fn write_geopackage(path: &Path, layers: &[(&Table, Option<&Geometry>)]) -> Result<()> {
    write_geopackage_with(path, layers, Headway::UNSEEN)
}

/// The same, and says how far it has come.
pub fn write_geopackage_with(
    path: &Path,
    layers: &[(&Table, Option<&Geometry>)],
    headway: Headway,
) -> Result<()> {
    let each_row = headway.each_of(layers.iter().map(|layer| layer.0.rows.len()).sum());
    write_with_gdal(path, |path| {
        // A newer GDAL would write 1.4, of which an older QGIS warns.
        let options = CslStringList::from_iter(["VERSION=1.2"]);
        let mut dataset = DriverManager::get_driver_by_name("GPKG")?
            .create_with_band_type_with_options::<u8, _>(path, 0, 0, 0, &options)?;
        let wgs84 = SpatialRef::from_epsg(4326)?;
        let mut transaction = dataset.start_transaction()?;
        for (table, geometry) in layers {
            add_layer(&mut transaction, table, *geometry, &wgs84, each_row)?;
        }
        transaction.commit()?;
        dataset.close()
    })
}

fn add_layer(
    dataset: &mut Dataset,
    table: &Table,
    geometry: Option<&Geometry>,
    wgs84: &SpatialRef,
    each_row: Headway,
) -> Result<(), GdalError> {
    let layer = dataset.create_layer(LayerOptions {
        name: table.name,
        srs: geometry.map(|_| wgs84),
        ty: match geometry {
            None => OGRwkbGeometryType::wkbNone,
            Some(Geometry::Points(_)) => OGRwkbGeometryType::wkbPoint,
            Some(Geometry::Lines(_)) => OGRwkbGeometryType::wkbMultiLineString,
            Some(Geometry::Areas(_)) => OGRwkbGeometryType::wkbMultiPolygon,
        },
        options: None,
    })?;
    for column in &table.columns {
        let field = match column.kind {
            Kind::Integer => FieldDefn::new(column.name, OGRFieldType::OFTInteger64)?,
            Kind::Real => FieldDefn::new(column.name, OGRFieldType::OFTReal)?,
            Kind::Boolean => {
                crate::library::add_boolean_field(&layer, column.name);
                continue;
            }
            _ => FieldDefn::new(column.name, OGRFieldType::OFTString)?,
        };
        field.add_to_layer(&layer)?;
    }
    for (index, row) in table.rows.iter().enumerate() {
        let mut feature = Feature::new(layer.defn())?;
        for (field, value) in row.iter().enumerate() {
            match value {
                Value::Empty => {}
                Value::Text(text) => feature.set_field_string(field, &text.replace('\0', ""))?,
                Value::Integer(number) => feature.set_field_integer64(field, *number)?,
                Value::Real(number) => feature.set_field_double(field, *number)?,
                Value::Boolean(flag) => feature.set_field_integer(field, (*flag).into())?,
            }
        }
        if let Some(geometry) = geometry {
            feature.set_geometry(of_row(geometry, index)?)?;
        }
        feature.create(&layer)?;
        each_row.complete();
    }
    Ok(())
}

fn of_row(geometry: &Geometry, row: usize) -> Result<gdal::vector::Geometry, GdalError> {
    let line = |places: &Vec<LonLat>| places.iter().copied().map(coord).collect::<LineString>();
    let polygon =
        |rings: &Rings| Polygon::new(line(&rings[0]), rings[1..].iter().map(line).collect());
    match geometry {
        Geometry::Points(points) => Point(coord(points[row])).to_gdal(),
        Geometry::Lines(lines) => MultiLineString(lines[row].iter().map(line).collect()).to_gdal(),
        Geometry::Areas(areas) => MultiPolygon(areas[row].iter().map(polygon).collect()).to_gdal(),
    }
}
